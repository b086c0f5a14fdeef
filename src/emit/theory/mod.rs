//! Gathers the declarations of a theory, and fills in the templates.

mod definitions;
mod solutions;

use super::checks::check::{Check, Checker};
use super::checks::improper;
use super::formula::Formula;
use super::imports::{Exports, Import, Lemma};
use super::logic::{GAP_LEMMA, Way};
use super::names::{Names, theory_name};
use super::number::{computed, number};
use super::output::Theory;
use super::page::{Declaration, Page, Proofs};
use super::plain::Printer;
use super::record::Record;
use super::seal::{self, Format};
use super::{floats, render, uses};
use crate::stage::search::{
    Answer, Argument, Citation, Constants, Evidence, Model, Outcome, Witnessed, within,
};
use crate::stage::syntax::{
    Arithmetic, Binary, Claim, ClosedVariable, Def, Expr, Kind, Program, Quantifier, Statement,
    Task,
};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

struct Builder<'a> {
    printer: Printer,
    page: Page,
    constants: &'a Constants,
    /// The names of statements. The expression that one stands for is called `NAME_fun`.
    subjects: HashSet<&'a str>,
    /// The definitions met so far. Holding them keeps their addresses distinct.
    met: HashMap<*const Def, Arc<Def>>,
    /// The check that each constant's TCCs rest on.
    checks: HashMap<String, String>,
    imports: &'a [Import<'a>],
    /// By the name of the statement.
    lemmas: HashMap<String, Lemma>,
    /// By the text of each lemma that a solution exists: the formulas that it rests on.
    solutions: HashMap<String, Vec<String>>,
}

/// The theory for `file_stem.tm`, given one outcome for each statement of the program.
pub fn theory(
    file_stem: &str,
    program: &Program,
    outcomes: &[Outcome],
    constants: &Constants,
) -> Theory {
    theory_among(file_stem, program, outcomes, constants, &[]).0
}

/// As [`theory`], for a file that imports others, or that others import.
pub fn theory_among(
    file_stem: &str,
    program: &Program,
    outcomes: &[Outcome],
    constants: &Constants,
    imports: &[Import],
) -> (Theory, Exports) {
    let may_use_rules = may_use_rules(program, outcomes, constants);
    let has_flow = program.statements().any(|s| s.flow.is_some());
    let has_calculus = uses::expressions(program).iter().any(|e| e.has_calculus());
    let names = Names::new(
        &uses::names(program),
        &uses::functions(program),
        (
            may_use_rules,
            has_flow,
            uses::has_integers(program),
            has_calculus,
        ),
        program
            .statements()
            .any(|s| s.arithmetic() != Arithmetic::Real),
    );
    let mut builder = Builder {
        printer: Printer::new(names),
        page: Page {
            name: theory_name(file_stem),
            ..Page::default()
        },
        constants,
        subjects: program.statements().map(|s| s.name.as_str()).collect(),
        met: HashMap::new(),
        checks: HashMap::new(),
        imports,
        lemmas: HashMap::new(),
        solutions: HashMap::new(),
    };
    imports.iter().for_each(|import| builder.import(import));
    let rests_on = program
        .statements()
        .zip(outcomes)
        .map(|(statement, outcome)| builder.statement(statement, outcome))
        .collect();
    let exports = builder.exports(program);
    let page = builder.page;
    let format = match page.checkers.last() {
        _ if !imports.is_empty() => Format::Fourth,
        Some(
            Checker::Crossing
            | Checker::Logic
            | Checker::Control
            | Checker::Floats
            | Checker::Sums
            | Checker::Calculus
            | Checker::CalculusExists
            | Checker::System
            | Checker::Integral,
        ) => Format::Fourth,
        Some(Checker::Improper | Checker::Digits | Checker::Cases) => Format::Third,
        Some(Checker::Rules | Checker::Exists) => Format::Rules,
        Some(Checker::Algebraic | Checker::Exponential | Checker::Elementary) | None => {
            Format::Boxes
        }
    };
    let text = seal::sealed(format, &render::render(&page));
    (
        Theory {
            text,
            name: page.name,
            rests_on,
        },
        exports,
    )
}

fn may_use_rules(program: &Program, outcomes: &[Outcome], constants: &Constants) -> bool {
    let of_statements = outcomes.iter().filter_map(|outcome| match outcome {
        Outcome::Computed { evidence, .. } => Some(evidence),
        Outcome::Refuted { .. } | Outcome::Undefined { .. } | Outcome::Undecided(_) => None,
    });
    let definitions = uses::definitions(&uses::expressions(program));
    let of_constants = definitions.iter().filter_map(|def| constants.evidence(def));
    (of_statements.chain(of_constants)).any(|evidence| evidence.on_box().is_none())
}

/// `def` applied to its own parameters.
fn applied(def: &Arc<Def>) -> Expr {
    let variable = |name: &String| Expr::new(Kind::Var(name.clone()), 0..0);
    let arguments = def.parameters.iter().map(variable).collect();
    Expr::new(Kind::Call(def.clone(), arguments), 0..0)
}

/// Each method that adds a statement returns the formulas that it rests on, its own lemma first.
impl Builder<'_> {
    fn statement(&mut self, statement: &Statement, outcome: &Outcome) -> Vec<String> {
        let name = self.printer.names.written(&statement.name);
        let status = match outcome {
            Outcome::Computed {
                answer, evidence, ..
            } => {
                self.printer.improper = evidence.improper().to_vec();
                let (claim, first) = (
                    outcome.stated(&statement.task),
                    self.page.declarations.len(),
                );
                let rests_on = match (&statement.flow, evidence, answer) {
                    (Some(flow), Evidence::Flow(traced), Answer::Exists(_) | Answer::Roots(_)) => {
                        Some(self.about_solutions(name, (statement, flow), None, traced))
                    }
                    _ => claim
                        .and_then(|claim| self.computed(name, statement, &claim, answer, evidence)),
                };
                let lemma = self.page.declarations[first..]
                    .iter()
                    .find_map(Declaration::lemma);
                self.lemmas
                    .extend(lemma.map(|lemma| (statement.name.clone(), lemma)));
                return rests_on.unwrap_or_default();
            }
            Outcome::Refuted { .. } => "refuted",
            Outcome::Undefined { .. } => "undefined",
            Outcome::Undecided { .. } => "undecided",
        };
        self.page.add(Declaration::Omitted { name, status });
        Vec::new()
    }

    fn computed(
        &mut self,
        name: String,
        statement: &Statement,
        claim: &Claim,
        answer: &Answer,
        evidence: &Evidence,
    ) -> Option<Vec<String>> {
        match &statement.task {
            Task::Prove(_) | Task::Bound { .. } => {
                Some(self.universal(name, statement, claim, evidence))
            }
            Task::Model {
                subject, degree, ..
            } => (answer.model())
                .map(|model| self.model(name, statement, subject, *degree, model, evidence)),
            Task::Exists(_) => {
                (evidence.witnessed()).map(|found| self.existential(name, statement, found))
            }
            Task::Roots { .. } => self.roots(name, statement, evidence),
        }
    }

    fn roots(
        &mut self,
        name: String,
        statement: &Statement,
        evidence: &Evidence,
    ) -> Option<Vec<String>> {
        let Evidence::Roots { all, each } = evidence else {
            return None;
        };
        let mut rests_on = self.universal(name.clone(), statement, &all.claim, evidence);
        for (number, witnessed) in (1..).zip(each) {
            if let Some(witnessed) = witnessed {
                let name = self.printer.names.fresh(&format!("{name}_{number}"));
                rests_on.extend(self.existential(name, statement, witnessed));
            }
        }
        let mut seen = HashSet::new();
        rests_on.retain(|formula| seen.insert(formula.clone()));
        Some(rests_on)
    }

    fn model(
        &mut self,
        name: String,
        statement: &Statement,
        subject: &Arc<Def>,
        degree: u32,
        model: &Model,
        evidence: &Evidence,
    ) -> Vec<String> {
        let polynomial = Arc::new(Def {
            name: subject.name.clone(),
            span: 0..0,
            parameters: statement.variables.iter().map(|v| v.name.clone()).collect(),
            body: model.polynomial.clone(),
            is_claim: false,
        });
        // What calls a solution is no function of the variables alone.
        let function = match statement.flow {
            Some(_) => subject.body.clone(),
            None => applied(subject),
        };
        self.define_all(&[&function]);
        let polynomial_name = self.printer.names.fresh(&format!("{}_poly", subject.name));
        self.define(&polynomial, polynomial_name);

        let error = Kind::Binary(Binary::Sub, function, applied(&polynomial));
        let (lo, hi) = &model.remainder;
        let claim = within(Expr::new(error, 0..0), lo, hi);
        let mut rests_on = self.universal(name, statement, &claim, evidence);

        if let (Evidence::Box(_), Some([variable]), Some(check)) = (
            evidence,
            statement.closed_variables().as_deref(),
            rests_on.get(1).cloned(),
        ) {
            rests_on.push(self.record(check, variable, subject, degree, model));
        }
        rests_on
    }

    /// Returns the lemma of its containment.
    fn record(
        &mut self,
        check: String,
        variable: &ClosedVariable,
        subject: &Arc<Def>,
        degree: u32,
        model: &Model,
    ) -> String {
        let expand = self.define_all(&[&applied(subject), &variable.lo, &variable.hi]);
        let mut coefficients = vec!["0".to_owned(); degree as usize + 1];
        for (powers, coefficient) in &model.terms {
            coefficients[powers[0] as usize] = number(coefficient, false).text;
        }
        let (lo, hi) = &model.remainder;
        let mut record = Record::new(&mut self.printer, variable, &model.center[0], subject);
        record.check = check;
        record.degree = degree;
        record.coefficients = coefficients;
        record.remainder = self.printer.interval(&computed(lo), &computed(hi));
        record.expand = [expand, vec![record.domain_name.clone()]].concat();
        let containment = record.containment.clone();
        self.page.records.push(record);
        containment
    }

    fn universal(
        &mut self,
        name: String,
        statement: &Statement,
        claim: &Claim,
        evidence: &Evidence,
    ) -> Vec<String> {
        if let Evidence::Floats(rounded) = evidence {
            let (check, at, formula) =
                floats::lemma(&mut self.printer.names, &name, statement, rounded);
            let cited = rounded.cited.iter().filter_map(|(statement, nodes)| {
                Some((
                    self.cited(&Citation::Statement(statement.clone()))?.name,
                    nodes.clone(),
                ))
            });
            return self.add_lemma(
                name,
                formula,
                Proofs {
                    cited: cited.collect(),
                    checks: vec![check],
                    at,
                    ..Proofs::default()
                },
            );
        }
        let formula = Formula::new(Quantifier::Forall, statement, claim);
        if let (Some(flow), Evidence::Flow(traced)) = (&statement.flow, evidence) {
            return self.about_solutions(name, (statement, flow), Some(claim), traced);
        }
        if let Evidence::Logic(argument) = evidence {
            return self.by_instances(name, statement, &formula, argument);
        }
        let expand = self.define_all(&formula.expressions());
        let printer = &mut self.printer;
        let check = printer.names.fresh(&format!("{name}_check"));
        let check = match evidence {
            Evidence::Box(evidence) => {
                let Some((variables, atoms)) = statement.closed_variables().zip(claim.atoms())
                else {
                    return Vec::new();
                };
                Check::on_box(printer, check, &variables, &atoms, evidence)
            }
            Evidence::Cases { ends, cover } => {
                let variables = statement.closed_variables().unwrap_or_default();
                Check::by_cases(printer, check, &variables, claim, (ends, cover))
            }
            Evidence::Rules(derived) | Evidence::Roots { all: derived, .. } => {
                let (variables, whole) = (&formula.variables, formula.whole());
                Check::everywhere(printer, check, variables, &whole, &derived.derivation)
            }
            Evidence::Improper(reduction, derivation) => {
                improper::check(printer, check, (statement, claim), reduction, derivation)
            }
            Evidence::Exists(_) | Evidence::Flow(_) | Evidence::Logic(_) | Evidence::Floats(_) => {
                return Vec::new();
            }
        };
        self.lemma(name, &formula, vec![check], Some(0), expand)
    }

    fn cited(&self, citation: &Citation) -> Option<Lemma> {
        let Citation::Statement(statement) = citation else {
            return Some(Lemma {
                name: GAP_LEMMA.to_owned(),
                expand: Vec::new(),
            });
        };
        let imported = || {
            self.imports
                .iter()
                .find_map(|import| import.exports.lemma(statement))
        };
        self.lemmas.get(statement).cloned().or_else(imported)
    }

    fn by_instances(
        &mut self,
        name: String,
        statement: &Statement,
        formula: &Formula,
        argument: &Argument,
    ) -> Vec<String> {
        let mut expand = IndexSet::<String>::from_iter(
            self.define_all(&[formula.expressions(), statement.arguments().collect()].concat()),
        );
        let (mut checks, mut crossings, mut ways) = (Vec::new(), Vec::new(), Vec::new());
        for (shown, ending) in [Some(&argument.claim), argument.defined.as_ref()]
            .into_iter()
            .flatten()
            .zip(["check", "defined"])
        {
            let cited: Option<Vec<Lemma>> = shown
                .cited
                .iter()
                .map(|citation| self.cited(citation))
                .collect();
            let Some(cited) = cited else {
                return Vec::new();
            };
            expand.extend(cited.iter().flat_map(|lemma| lemma.expand.clone()));
            let (printer, using) = (
                &mut self.printer,
                cited.into_iter().map(|lemma| lemma.name).collect(),
            );
            let check = printer.names.fresh(&format!("{name}_{ending}"));
            checks.push(Check::everywhere(
                printer,
                check,
                &shown.variables,
                &shown.claim,
                &shown.derivation,
            ));
            ways.push(Way::new(printer, &name, shown, using, &mut crossings));
        }
        checks.append(&mut crossings);
        let (at, formula) = formula.print(&mut self.printer);
        let proofs = Proofs {
            checks,
            tccs_from: argument.defined.as_ref().and(Some(1)),
            at,
            expand: Vec::from_iter(expand),
            ways,
            ..Proofs::default()
        };
        self.add_lemma(name, formula, proofs)
    }

    fn existential(
        &mut self,
        name: String,
        statement: &Statement,
        witnessed: &Witnessed,
    ) -> Vec<String> {
        let formula = Formula::new(Quantifier::Exists, statement, &witnessed.claim);
        let expand = self.define_all(&formula.expressions());
        let (printer, variables, whole) = (&mut self.printer, &formula.variables, formula.whole());
        let check = printer.names.fresh(&format!("{name}_check"));
        let mut checks = vec![Check::somewhere(
            printer, check, variables, &whole, witnessed,
        )];
        let is_partial = !formula.expressions().into_iter().all(Expr::is_total);
        if is_partial {
            let check = printer.names.fresh(&format!("{name}_defined"));
            let found = &witnessed.defined;
            checks.push(Check::defined(printer, check, variables, &whole, found));
        }
        self.lemma(name, &formula, checks, is_partial.then_some(1), expand)
    }

    fn lemma(
        &mut self,
        name: String,
        formula: &Formula,
        checks: Vec<Check>,
        tccs_from: Option<usize>,
        expand: Vec<String>,
    ) -> Vec<String> {
        let (at, formula) = formula.print(&mut self.printer);
        let proofs = Proofs {
            checks,
            tccs_from,
            at,
            expand,
            ..Proofs::default()
        };
        self.add_lemma(name, formula, proofs)
    }

    /// It rests on its checks, and on those of the constants that it uses.
    fn add_lemma(&mut self, name: String, formula: String, proofs: Proofs) -> Vec<String> {
        let own = proofs.checks.iter().map(|check| &check.name);
        let of_constants = proofs.expand.iter().filter_map(|def| self.checks.get(def));
        let rests_on = [&name].into_iter().chain(own).chain(of_constants);
        let rests_on = rests_on.cloned().collect();
        self.page.add(Declaration::Lemma {
            name,
            formula,
            proofs,
        });
        rests_on
    }
}
