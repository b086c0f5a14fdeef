//! Converts between the syntax tree of release 0.1 and the stage's.
//!
//! Each node and each definition is converted once, so what was shared stays shared. The walks
//! keep their own stack, as they run on the caller's thread.

use super::tree::{
    Atom, Binary, Def, Expr, Item, Kind, Program, Relation, Statement, Task, Unary, Variable,
};
use crate::stage::syntax as stage;
use std::collections::HashMap;
use std::sync::Arc;

/// From the released tree to the stage's. The tables go by address, and hold both sides so that
/// no address is used again.
#[derive(Default)]
pub struct Inward {
    exprs: HashMap<usize, (Expr, stage::Expr)>,
    defs: HashMap<*const Def, (Arc<Def>, Arc<stage::Def>)>,
}

impl Inward {
    pub fn expr(&mut self, root: &Expr) -> stage::Expr {
        let mut pending = vec![(root, false)];
        while let Some((e, is_ready)) = pending.pop() {
            if self.exprs.contains_key(&e.address()) {
                continue;
            }
            if is_ready {
                let staged = self.node(e);
                self.exprs.insert(e.address(), (e.clone(), staged));
                continue;
            }
            pending.push((e, true));
            pending.extend(e.children().into_iter().map(|child| (child, false)));
            if let Kind::Call(def, _) = e.kind() {
                pending.push((&def.body, false));
            }
        }
        self.known(root)
    }

    fn known(&self, e: &Expr) -> stage::Expr {
        self.exprs[&e.address()].1.clone()
    }

    /// One node, whose operands are known.
    fn node(&mut self, e: &Expr) -> stage::Expr {
        if let Kind::Call(def, _) = e.kind() {
            self.def(def);
        } else if (e.children().into_iter().zip(e.facts().children()))
            .all(|(child, own)| self.known(child).address() == own.address())
        {
            return e.facts().clone();
        }
        let def = |def: &Arc<Def>| self.defs[&Arc::as_ptr(def)].1.clone();
        stage::Expr::new(e.kind().staged(|child| self.known(child), def), e.span())
    }

    fn def(&mut self, def: &Arc<Def>) -> Arc<stage::Def> {
        let body = self.expr(&def.body);
        let entry = self.defs.entry(Arc::as_ptr(def));
        entry
            .or_insert_with(|| (def.clone(), def.staged(body)))
            .1
            .clone()
    }

    pub fn variables(&mut self, variables: &[Variable]) -> Vec<stage::ClosedVariable> {
        let closed = |variable: &Variable| stage::ClosedVariable {
            name: variable.name.clone(),
            span: variable.span.clone(),
            lo: self.expr(&variable.lo),
            hi: self.expr(&variable.hi),
        };
        variables.iter().map(closed).collect()
    }

    pub fn atoms(&mut self, atoms: &[Atom]) -> Vec<stage::Atom> {
        let atom = |atom: &Atom| match atom {
            Atom::Compare(relation, a, b) => {
                stage::Atom::Compare((*relation).into(), self.expr(a), self.expr(b))
            }
            Atom::Within(e, lo, hi) => {
                stage::Atom::Within(self.expr(e), self.expr(lo), self.expr(hi))
            }
            Atom::Defined(e) => stage::Atom::Defined(self.expr(e)),
        };
        atoms.iter().map(atom).collect()
    }

    pub fn statement(&mut self, statement: &Statement) -> stage::Statement {
        let task = match &statement.task {
            Task::Model {
                subject,
                degree,
                center,
            } => stage::Task::Model {
                subject: self.def(subject),
                degree: *degree,
                center: (center.as_ref())
                    .map(|center| center.iter().map(|c| self.expr(c)).collect()),
            },
            Task::Bound { subject, digits } => stage::Task::Bound {
                subject: self.def(subject),
                digits: *digits,
                condition: None,
            },
            Task::Prove(atoms) => {
                let parts = self.atoms(atoms).into_iter().map(Into::into).collect();
                stage::Task::Prove(
                    stage::Claim::all(parts).unwrap_or(stage::Claim::And(Vec::new())),
                )
            }
        };
        let variables = self.variables(&statement.variables);
        stage::Statement {
            using: Vec::new(),
            libm: None,
            refusal: None,
            flow: None,
            name: statement.name.clone(),
            span: statement.span.clone(),
            variables: variables.into_iter().map(Into::into).collect(),
            task,
        }
    }

    pub fn program(&mut self, program: &Program) -> stage::Program {
        let item = |item: &Item| match item {
            Item::Def(def) => stage::Item::Def(self.def(def)),
            Item::Statement(statement) => stage::Item::Statement(self.statement(statement)),
        };
        stage::Program {
            items: program.items.iter().map(item).collect(),
        }
    }
}

/// From the stage's tree to the released one. `None` stands for what that cannot hold.
#[derive(Default)]
pub struct Outward {
    exprs: HashMap<usize, (stage::Expr, Option<Expr>)>,
    defs: HashMap<*const stage::Def, (Arc<stage::Def>, Arc<Def>)>,
}

/// The way back, on which what came in goes out as the same nodes and definitions.
impl From<Inward> for Outward {
    fn from(Inward { exprs, defs }: Inward) -> Self {
        Self {
            exprs: exprs
                .into_values()
                .map(|(old, new)| (new.address(), (new, Some(old))))
                .collect(),
            defs: defs
                .into_values()
                .map(|(old, new)| (Arc::as_ptr(&new), (new, old)))
                .collect(),
        }
    }
}

/// The one of the released values that converts to `new`.
fn among<Old: Copy + Into<New>, New: Copy + PartialEq>(
    all: impl IntoIterator<Item = Old>,
    new: New,
) -> Option<Old> {
    all.into_iter().find(|&old| old.into() == new)
}

impl Outward {
    pub fn expr(&mut self, root: &stage::Expr) -> Option<Expr> {
        let mut pending = vec![(root, false)];
        while let Some((e, is_ready)) = pending.pop() {
            if self.exprs.contains_key(&e.address()) {
                continue;
            }
            if is_ready {
                let old = self.kind(e).map(|kind| Expr::paired(kind, e.clone()));
                self.exprs.insert(e.address(), (e.clone(), old));
                continue;
            }
            pending.push((e, true));
            pending.extend(e.children().into_iter().map(|child| (child, false)));
            if let stage::Kind::Call(def, _) = e.kind() {
                pending.push((&def.body, false));
            }
        }
        self.exprs[&root.address()].1.clone()
    }

    fn all(&mut self, exprs: &[stage::Expr]) -> Option<Vec<Expr>> {
        exprs.iter().map(|e| self.expr(e)).collect()
    }

    /// One node, whose operands are known.
    fn kind(&mut self, e: &stage::Expr) -> Option<Kind> {
        use Binary::{Add, Div, Max, Min, Mul, Pow, Sub};
        Some(match e.kind() {
            stage::Kind::Number(value) => Kind::Number(value.clone()),
            stage::Kind::Var(name) => Kind::Var(name.clone()),
            stage::Kind::Pi => Kind::Pi,
            stage::Kind::E => Kind::E,
            stage::Kind::Unary(function, a) => {
                let all = Unary::FUNCTIONS.into_iter().chain([Unary::Neg]);
                Kind::Unary(among(all, *function)?, self.expr(a)?)
            }
            stage::Kind::Binary(operator, a, b) => {
                let operator = among([Add, Sub, Mul, Div, Pow, Min, Max], *operator)?;
                Kind::Binary(operator, self.expr(a)?, self.expr(b)?)
            }
            stage::Kind::Call(def, arguments) => Kind::Call(self.def(def)?, self.all(arguments)?),
            stage::Kind::Bind {
                binder: stage::Binder::Integral,
                body,
                variable,
                from,
                to,
            } => Kind::Integral {
                body: self.expr(body)?,
                variable: variable.clone(),
                from: self.expr(from)?,
                to: self.expr(to)?,
            },
            stage::Kind::Bind { .. }
            | stage::Kind::Machine(..)
            | stage::Kind::If(..)
            | stage::Kind::Infinity { .. } => return None,
        })
    }

    fn def(&mut self, def: &Arc<stage::Def>) -> Option<Arc<Def>> {
        let body = self.expr(&def.body)?;
        let (_, old) = self.defs.entry(Arc::as_ptr(def)).or_insert_with(|| {
            let old = Def {
                name: def.name.clone(),
                span: def.span.clone(),
                parameters: def.parameters.clone(),
                body,
            };
            (def.clone(), Arc::new(old))
        });
        Some(old.clone())
    }

    fn variable(&mut self, variable: &stage::Variable) -> Option<Variable> {
        let stage::ClosedVariable { name, span, lo, hi } = variable.closed()?;
        Some(Variable {
            name,
            span,
            lo: self.expr(&lo)?,
            hi: self.expr(&hi)?,
        })
    }

    fn atom(&mut self, atom: &stage::Atom) -> Option<Atom> {
        use Relation::{Ge, Gt, Le, Lt, Ne};
        Some(match atom {
            stage::Atom::Compare(relation, a, b) => Atom::Compare(
                among([Lt, Le, Gt, Ge, Ne], *relation)?,
                self.expr(a)?,
                self.expr(b)?,
            ),
            stage::Atom::Within(e, lo, hi) => {
                Atom::Within(self.expr(e)?, self.expr(lo)?, self.expr(hi)?)
            }
            stage::Atom::Defined(e) => Atom::Defined(self.expr(e)?),
        })
    }

    fn task(&mut self, task: &stage::Task) -> Option<Task> {
        Some(match task {
            stage::Task::Model {
                subject,
                degree,
                center,
            } => Task::Model {
                subject: self.def(subject)?,
                degree: *degree,
                center: match center {
                    Some(center) => Some(self.all(center)?),
                    None => None,
                },
            },
            stage::Task::Bound {
                subject,
                digits,
                condition: None,
            } => Task::Bound {
                subject: self.def(subject)?,
                digits: *digits,
            },
            stage::Task::Prove(claim) => Task::Prove(
                (claim.atoms()?.iter())
                    .map(|atom| self.atom(atom))
                    .collect::<Option<_>>()?,
            ),
            stage::Task::Bound {
                condition: Some(_), ..
            }
            | stage::Task::Exists(_)
            | stage::Task::Roots { .. } => return None,
        })
    }

    pub fn item(&mut self, item: &stage::Item) -> Option<Item> {
        Some(match item {
            stage::Item::Def(def) => Item::Def(self.def(def)?),
            stage::Item::Statement(statement)
                if statement.flow.is_some() || statement.has_logic() =>
            {
                return None;
            }
            stage::Item::Statement(statement) => Item::Statement(Statement {
                name: statement.name.clone(),
                span: statement.span.clone(),
                variables: (statement.variables.iter())
                    .map(|variable| self.variable(variable))
                    .collect::<Option<_>>()?,
                task: self.task(&statement.task)?,
            }),
        })
    }
}
