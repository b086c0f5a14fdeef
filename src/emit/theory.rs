//! Gathers the declarations of a theory, and fills in the templates.

use super::conditions::conditions;
use super::names::{Names, theory_name};
use super::number::number;
use super::plain::Printer;
use super::record::Record;
use super::term::{Terms, certificate};
use super::{Theory, render, seal};
use crate::Rat;
use crate::stage::search::{Answer, BoxEvidence, Constants, Evidence, Model, Outcome};
use crate::stage::syntax::function::Tier;
use crate::stage::syntax::{
    Atom, Binary, ClosedVariable, Def, Expr, Item, Kind, Program, Statement, Task,
};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

/// The lemma that runs the checker.
#[derive(Serialize)]
struct Check {
    name: String,
    tier: Tier,
    domain: String,
    claim: String,
    certificate: String,
}

#[derive(Serialize)]
struct Range {
    variable: String,
    interval: String,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Declaration {
    Definition {
        name: String,
        parameters: Vec<String>,
        conditions: Vec<String>,
        body: String,
        /// Shows that a constant is defined.
        check: Option<Check>,
        expand: Vec<String>,
    },
    Lemma {
        name: String,
        ranges: Vec<Range>,
        atoms: Vec<String>,
        check: Check,
        expand: Vec<String>,
    },
    Omitted {
        name: String,
        status: &'static str,
    },
}

#[derive(Serialize)]
struct Page {
    name: String,
    tiers: BTreeSet<Tier>,
    declarations: Vec<Declaration>,
    records: Vec<Record>,
}

struct Builder {
    printer: Printer,
    page: Page,
    /// The names of models and bounds, whose expressions are called `NAME_fun`.
    subjects: HashSet<String>,
    /// The definitions met so far. Holding them keeps their addresses distinct.
    met: HashMap<*const Def, Arc<Def>>,
    /// The check that each constant's TCCs rest on.
    checks: HashMap<String, String>,
    constants: Constants,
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
    let mut builder = Builder {
        printer: Printer::new(Names::new(program.items.iter().flat_map(written_names))),
        page: Page {
            name: theory_name(file_stem),
            tiers: BTreeSet::new(),
            declarations: Vec::new(),
            records: Vec::new(),
        },
        subjects: statements.clone().map(|s| s.name.clone()).collect(),
        met: HashMap::new(),
        checks: HashMap::new(),
        constants: constants.clone(),
    };
    let rests_on = statements
        .zip(outcomes)
        .map(|(statement, outcome)| builder.statement(statement, outcome))
        .collect();
    Theory {
        text: seal::sealed(&render::render(&builder.page)),
        name: builder.page.name,
        rests_on,
    }
}

fn written_names(item: &Item) -> Vec<&str> {
    let (name, variables): (&str, Vec<&str>) = match item {
        Item::Def(def) => (&def.name, def.parameters.iter().map(|p| &**p).collect()),
        Item::Statement(s) => (&s.name, s.variables.iter().map(|v| &*v.name).collect()),
    };
    [vec![name], variables].concat()
}

pub fn computed(value: &Rat) -> Expr {
    Expr::new(Kind::Number(value.clone()), 0..0)
}

/// `def` applied to its own parameters.
fn applied(def: &Arc<Def>) -> Expr {
    let variable = |name: &String| Expr::new(Kind::Var(name.clone()), 0..0);
    let arguments = def.parameters.iter().map(variable).collect();
    Expr::new(Kind::Call(def.clone(), arguments), 0..0)
}

fn expressions<'a>(variables: &'a [ClosedVariable], atoms: &'a [Atom]) -> Vec<&'a Expr> {
    let ends = variables.iter().flat_map(|v| [&v.lo, &v.hi]);
    let sides = atoms.iter().flat_map(|atom| match atom {
        Atom::Compare(_, a, b) => vec![a, b],
        Atom::Within(e, lo, hi) => vec![e, lo, hi],
        Atom::Defined(e) => vec![e],
    });
    ends.chain(sides).collect()
}

/// The definitions that `roots` use, directly or not, each after those that it uses.
fn definitions_of(roots: &[&Expr]) -> Vec<Arc<Def>> {
    fn visit(e: &Expr, seen: &mut HashSet<*const Def>, found: &mut Vec<Arc<Def>>) {
        if let Kind::Call(def, _) = e.kind()
            && seen.insert(Arc::as_ptr(def))
        {
            visit(&def.body, seen, found);
            found.push(def.clone());
        }
        for child in e.children() {
            visit(child, seen, found);
        }
    }
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    for root in roots {
        visit(root, &mut seen, &mut found);
    }
    found
}

impl Builder {
    /// Adds a statement, and returns the formulas that it rests on.
    fn statement(&mut self, statement: &Statement, outcome: &Outcome) -> Vec<String> {
        let name = self.printer.names.written(&statement.name);
        let status = match outcome {
            Outcome::Computed {
                answer,
                evidence: Evidence::Box(evidence),
                ..
            } => return self.computed(name, statement, answer, evidence),
            Outcome::Computed { .. } => "undecided",
            Outcome::Refuted { .. } => "refuted",
            Outcome::Undefined { .. } => "undefined",
            Outcome::Undecided { .. } => "undecided",
        };
        let omitted = Declaration::Omitted { name, status };
        self.page.declarations.push(omitted);
        Vec::new()
    }

    fn computed(
        &mut self,
        name: String,
        statement: &Statement,
        answer: &Answer,
        evidence: &BoxEvidence,
    ) -> Vec<String> {
        let Some(variables) = &statement.closed_variables() else {
            return Vec::new();
        };
        let atoms = match (&statement.task, answer) {
            (
                Task::Model {
                    subject, degree, ..
                },
                Answer::Model(model),
            ) => {
                return self.model(name, variables, subject, *degree, model, evidence);
            }
            (Task::Bound { subject, .. }, Answer::Range(lo, hi)) => {
                vec![Atom::Within(
                    subject.body.clone(),
                    computed(lo),
                    computed(hi),
                )]
            }
            (Task::Prove(claim), _) => match claim.atoms() {
                Some(atoms) => atoms,
                None => return Vec::new(),
            },
            _ => return Vec::new(),
        };
        self.lemma(name, variables, &atoms, evidence)
    }

    fn model(
        &mut self,
        name: String,
        variables: &[ClosedVariable],
        subject: &Arc<Def>,
        degree: u32,
        model: &Model,
        evidence: &BoxEvidence,
    ) -> Vec<String> {
        let polynomial = Arc::new(Def {
            name: subject.name.clone(),
            span: 0..0,
            parameters: subject.parameters.clone(),
            body: model.polynomial.clone(),
        });
        let function = applied(subject);
        self.define_all(&[&function]);
        let polynomial_name = self.printer.names.fresh(&format!("{}_poly", subject.name));
        self.define(&polynomial, polynomial_name);

        let error = Kind::Binary(Binary::Sub, function.clone(), applied(&polynomial));
        let (lo, hi) = &model.remainder;
        let atom = Atom::Within(Expr::new(error, 0..0), computed(lo), computed(hi));
        let mut rests_on = self.lemma(name, variables, &[atom], evidence);

        if let ([variable], [center]) = (variables, &model.center[..]) {
            let expand = self.define_all(&[&function, &variable.lo, &variable.hi]);
            let mut coefficients = vec!["0".to_owned(); degree as usize + 1];
            for (powers, coefficient) in &model.terms {
                coefficients[powers[0] as usize] = number(coefficient, false).text;
            }
            let mut record = Record::new(&mut self.printer, variable, center, subject);
            record.check = rests_on[1].clone();
            record.degree = degree;
            record.coefficients = coefficients;
            record.remainder = self.printer.interval(&computed(lo), &computed(hi));
            record.expand = [expand, vec![record.domain_name.clone()]].concat();
            rests_on.push(record.containment.clone());
            self.page.records.push(record);
        }
        rests_on
    }

    /// Returns the lemma, its check, and the checks of the constants that it uses.
    fn lemma(
        &mut self,
        name: String,
        variables: &[ClosedVariable],
        atoms: &[Atom],
        evidence: &BoxEvidence,
    ) -> Vec<String> {
        let expand = self.define_all(&expressions(variables, atoms));
        let check = self.check(&name, variables, atoms, evidence);
        let mut rests_on = vec![name.clone(), check.name.clone()];
        rests_on.extend(
            expand
                .iter()
                .filter_map(|def| self.checks.get(def).cloned()),
        );
        let range = |v: &ClosedVariable| Range {
            variable: self.printer.names.written(&v.name),
            interval: self.printer.interval(&v.lo, &v.hi),
        };
        let ranges = variables.iter().map(range).collect();
        self.page.declarations.push(Declaration::Lemma {
            name,
            ranges,
            atoms: atoms.iter().map(|atom| self.printer.atom(atom)).collect(),
            check,
            expand,
        });
        rests_on
    }

    fn check(
        &mut self,
        owner: &str,
        variables: &[ClosedVariable],
        atoms: &[Atom],
        evidence: &BoxEvidence,
    ) -> Check {
        let name = self.printer.names.fresh(&format!("{owner}_check"));
        let mut terms = Terms::new(&mut self.printer, variables);
        let (domain, claim) = (terms.domain(variables), terms.claim(atoms));
        self.page.tiers.insert(terms.tier);
        Check {
            name,
            tier: terms.tier,
            domain,
            claim,
            certificate: certificate(evidence),
        }
    }

    /// Declares the definitions that `roots` use and the theory still lacks. Returns the names
    /// of all that they use.
    fn define_all(&mut self, roots: &[&Expr]) -> Vec<String> {
        let used = definitions_of(roots);
        for def in &used {
            if !self.met.contains_key(&Arc::as_ptr(def)) {
                let name = if self.subjects.contains(&def.name) {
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
    /// the search finds none, the constant is not declared, and is written out where it is used.
    fn define(&mut self, def: &Arc<Def>, name: String) {
        self.met.insert(Arc::as_ptr(def), def.clone());
        let mut conditions = conditions(&mut self.printer, &def.body);
        let mut check = None;
        if def.parameters.is_empty() && !std::mem::take(&mut conditions).is_empty() {
            let Some(Evidence::Box(evidence)) = self.constants.evidence(def).cloned() else {
                return;
            };
            let own = self.check(&name, &[], &[Atom::Defined(def.body.clone())], &evidence);
            self.checks.insert(name.clone(), own.name.clone());
            check = Some(own);
        }
        let expand = self.define_all(&[&def.body]);
        let parameters = def.parameters.iter();
        self.page.declarations.push(Declaration::Definition {
            name: name.clone(),
            parameters: parameters.map(|p| self.printer.names.written(p)).collect(),
            conditions,
            body: self.printer.show(&def.body),
            check,
            expand,
        });
        self.printer.declare(def, name);
    }
}
