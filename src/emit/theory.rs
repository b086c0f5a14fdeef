//! Gathers the declarations of a theory, and fills in the templates.

use super::checks::check::{Check, Checker};
use super::checks::improper;
use super::conditions::conditions;
use super::formula::{Formula, Quantifier};
use super::names::{Names, theory_name};
use super::number::{computed, number};
use super::output::Theory;
use super::page::{Declaration, Page, Proofs};
use super::plain::Printer;
use super::record::Record;
use super::seal::{self, Format};
use super::{flow, render, uses};
use crate::stage::search::{Answer, Constants, Evidence, Model, Outcome, Witnessed, definedness};
use crate::stage::syntax::{
    Atom, Binary, Claim, ClosedVariable, Def, Expr, Flow, Interval, Item, Kind, Program, Statement,
    Task,
};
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
}

/// The theory for `file_stem.tm`, given one outcome for each statement of the program.
pub fn theory(
    file_stem: &str,
    program: &Program,
    outcomes: &[Outcome],
    constants: &Constants,
) -> Theory {
    let statements = program.items.iter().filter_map(|item| match item {
        Item::Statement(statement) => Some(statement),
        Item::Def(_) => None,
    });
    let may_use_rules = may_use_rules(program, outcomes, constants);
    let has_flow = program.statements().any(|s| s.flow.is_some());
    let names = Names::new(
        &uses::names(program),
        &uses::functions(program),
        (may_use_rules, has_flow),
    );
    let mut builder = Builder {
        printer: Printer::new(names),
        page: Page {
            name: theory_name(file_stem),
            ..Page::default()
        },
        constants,
        subjects: statements.clone().map(|s| s.name.as_str()).collect(),
        met: HashMap::new(),
        checks: HashMap::new(),
    };
    let rests_on = statements
        .zip(outcomes)
        .map(|(statement, outcome)| builder.statement(statement, outcome))
        .collect();
    let page = builder.page;
    let format = match page.checkers.last() {
        Some(Checker::Improper | Checker::Flow | Checker::Digits | Checker::Cases) => Format::Third,
        Some(Checker::Rules | Checker::Exists) => Format::Rules,
        Some(Checker::Algebraic | Checker::Exponential | Checker::Elementary) | None => {
            Format::Boxes
        }
    };
    Theory {
        text: seal::sealed(format, &render::render(&page)),
        name: page.name,
        rests_on,
    }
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
                return self.computed(name, statement, answer, evidence);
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
        answer: &Answer,
        evidence: &Evidence,
    ) -> Vec<String> {
        let stated = match &statement.task {
            Task::Prove(claim) => Some(self.universal(name, statement, claim, evidence)),
            Task::Bound {
                subject, condition, ..
            } => answer.range().map(|(lo, hi)| {
                let range = Interval::between(computed(lo), computed(hi));
                let within = Claim::Within(subject.body.clone(), range);
                let claim = condition.iter().fold(within, |claim, condition| {
                    Claim::Implies(Arc::new(condition.clone()), Arc::new(claim))
                });
                self.universal(name, statement, &claim, evidence)
            }),
            Task::Model {
                subject, degree, ..
            } => (answer.model())
                .map(|model| self.model(name, statement, subject, *degree, model, evidence)),
            Task::Exists(_) => {
                (evidence.witnessed()).map(|found| self.existential(name, statement, found))
            }
            Task::Roots { .. } => self.roots(name, statement, evidence),
        };
        stated.unwrap_or_default()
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
        let remainder = Interval::between(computed(lo), computed(hi));
        let claim = Claim::Within(Expr::new(error, 0..0), remainder);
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
        let formula = Formula::new(Quantifier::Forall, statement, claim);
        if let (Some(flow), Evidence::Flow(digits)) = (&statement.flow, evidence) {
            return self.about_solutions(name, (statement, flow), &formula, digits);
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
            Evidence::Exists(_) | Evidence::Flow(_) => return Vec::new(),
        };
        self.lemma(name, &formula, vec![check], Some(0), expand)
    }

    fn about_solutions(
        &mut self,
        name: String,
        (statement, flow): (&Statement, &Flow),
        formula: &Formula,
        digits: &str,
    ) -> Vec<String> {
        let expand =
            self.define_all(&[formula.expressions(), flow.expressions().collect()].concat());
        let printer = &mut self.printer;
        let check = printer.names.fresh(&format!("{name}_check"));
        let checks = vec![flow::check(
            printer,
            check,
            (statement, flow),
            formula,
            digits,
        )];
        let printed = flow::lemma(printer, flow, formula);
        let proofs = Proofs {
            checks,
            tccs_from: Some(0),
            at: printed.at,
            functions: printed.functions,
            calls: printed.calls,
            expand,
        };
        self.add_lemma(name, printed.text, proofs)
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
        let found = &witnessed.derivation;
        let mut checks = vec![Check::somewhere(printer, check, variables, &whole, found)];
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

    /// Declares the definitions that `roots` use and the theory still lacks. Returns the names
    /// of all that they use.
    fn define_all(&mut self, roots: &[&Expr]) -> Vec<String> {
        let used = uses::definitions(roots);
        for def in &used {
            if !self.met.contains_key(&Arc::as_ptr(def)) {
                let name = if self.subjects.contains(def.name.as_str()) {
                    self.printer.names.fresh(&format!("{}_fun", def.name))
                } else {
                    self.printer.names.written(&def.name)
                };
                self.define(def, name);
            }
        }
        let declared = used.iter().filter_map(|def| self.printer.declared(def));
        declared.cloned().collect()
    }

    /// A constant has no parameter to carry its conditions, so it gets a check of its own. If
    /// the search found none, the constant is not declared, and is written out where it is used.
    fn define(&mut self, def: &Arc<Def>, name: String) {
        self.met.insert(Arc::as_ptr(def), def.clone());
        let (parameters, (mut conditions, body)) = self.printer.under(&def.parameters, |printer| {
            (conditions(printer, &def.body), printer.show(&def.body))
        });
        let mut checks = Vec::new();
        if parameters.is_empty() && !std::mem::take(&mut conditions).is_empty() {
            let Some(check) = self.constant_check(def, &name) else {
                return;
            };
            self.checks.insert(name.clone(), check.name.clone());
            checks.push(check);
        }
        let proofs = Proofs {
            tccs_from: (!checks.is_empty()).then_some(0),
            checks,
            expand: self.define_all(&[&def.body]),
            ..Proofs::default()
        };
        self.page.add(Declaration::Definition {
            name: name.clone(),
            parameters,
            conditions,
            body,
            proofs,
        });
        self.printer.declare(def, name);
    }

    fn constant_check(&mut self, def: &Def, owner: &str) -> Option<Check> {
        let (printer, evidence) = (&mut self.printer, self.constants.evidence(def)?);
        let (taken, shown) = (printer.improper_in(def), evidence.improper());
        if taken.iter().any(|span| !shown.contains(span))
            || shown.iter().any(|span| !taken.contains(span))
        {
            return None;
        }
        let name = printer.names.fresh(&format!("{owner}_check"));
        match evidence {
            Evidence::Box(evidence) => {
                let atom = Atom::Defined(def.body.clone());
                Some(Check::on_box(printer, name, &[], &[atom], evidence))
            }
            Evidence::Rules(derived) => {
                let (claim, derivation) = (&derived.claim, &derived.derivation);
                Some(Check::everywhere(printer, name, &[], claim, derivation))
            }
            Evidence::Improper(reduction, derivation) => {
                let statement = definedness(&def.body);
                let defined = (&statement, &Claim::Defined(def.body.clone()));
                Some(improper::check(
                    printer, name, defined, reduction, derivation,
                ))
            }
            Evidence::Cases { .. }
            | Evidence::Exists(_)
            | Evidence::Flow(_)
            | Evidence::Roots { .. } => None,
        }
    }
}
