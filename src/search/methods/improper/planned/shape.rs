//! What kind of integral it is: which ends are singular, and which integral it holds.

use super::prover::Prover;
use super::terms::{T, is_free, linear};
use crate::stage::kernel::rules::{Op, Term, Terms};
use crate::stage::syntax::{Binary, Binder, Claim, Expr, Kind, Relation, Unary};
use std::collections::HashMap;

pub struct Shape {
    pub integral: Expr,
    /// The names of the inner integral's value and of the variable of integration, then the parameters.
    pub names: Vec<String>,
    /// In that variable.
    pub body: Expr,
    pub ends: [Expr; 2],
    /// Which ends the integral only approaches.
    pub is_open: [bool; 2],
    pub is_improper: bool,
    /// Whether it goes upwards, if it always goes one way.
    pub is_upwards: Option<bool>,
    /// The one integral in the body.
    pub inner: Option<Box<Shape>>,
}

/// The integrals of an expression that no other holds, each once.
pub fn outermost<'a>(roots: impl IntoIterator<Item = &'a Expr>) -> Vec<Expr> {
    let found = std::cell::RefCell::new(indexmap::IndexMap::new());
    for root in roots {
        let _ = root.with_integrals(&|integral| {
            found
                .borrow_mut()
                .entry(integral.to_string())
                .or_insert_with(|| integral.clone());
            Some(integral.clone())
        });
    }
    found.into_inner().into_values().collect()
}

/// That one point lies before another. Either may be infinite.
pub fn before(a: &Expr, is_strict: bool, b: &Expr) -> Option<Claim> {
    let relation = if is_strict {
        Relation::Lt
    } else {
        Relation::Le
    };
    (a.infinity().or(b.infinity()).is_none())
        .then(|| Claim::Compare(relation, a.clone(), b.clone()))
}

pub fn both(a: &Claim, b: Option<Claim>) -> Claim {
    b.map_or(a.clone(), |b| Claim::And(vec![a.clone(), b]))
}

impl Shape {
    pub fn new(
        prover: &Prover,
        parameters: &[String],
        guard: &Claim,
        integral: &Expr,
    ) -> Option<Self> {
        let Kind::Bind {
            binder: Binder::Integral,
            body,
            variable,
            from,
            to,
        } = integral.kind()
        else {
            return None;
        };
        let mut name = variable.clone();
        while parameters.contains(&name) {
            name.push('\'');
        }
        let ends = [from.clone(), to.clone()];
        if ends
            .iter()
            .any(|end| end.infinity().is_none() && end.jumps())
            || from.infinity().is_some() && from.infinity() == to.infinity()
        {
            return None;
        }
        let goes = |a, b| {
            before(a, false, b).is_some_and(|claim| prover.follows(parameters, guard, claim))
        };
        let mut shape = Self {
            integral: integral.clone(),
            body: body.substitute(&HashMap::from([(variable.clone(), Expr::variable(&name))])),
            names: [&[format!("{name}#"), name], parameters].concat(),
            is_open: [true; 2],
            is_improper: true,
            is_upwards: (to.infinity().or(from.infinity().map(|is_above| !is_above))).or_else(
                || {
                    [(true, from, to), (false, to, from)]
                        .into_iter()
                        .find(|way| goes(way.1, way.2))
                        .map(|way| way.0)
                },
            ),
            ends,
            inner: None,
        };
        if let [inner] = &outermost([&shape.body])[..] {
            shape.inner =
                Self::new(prover, &shape.names[1..], &shape.zone(guard), inner).map(Box::new);
        }
        let is_regular =
            |guard: &Claim| [0, 1].map(|side| shape.is_regular(prover, guard, &shape.ends[side]));
        let regular = is_regular(guard);
        let apart = (regular != [true; 2] && shape.may_meet(prover, guard))
            .then(|| both(guard, shape.apart()));
        shape.is_open = apart
            .map_or(regular, |apart| is_regular(&apart))
            .map(|is| !is);
        shape.is_improper = regular != [true; 2];
        Some(shape)
    }

    pub fn variable(&self) -> Expr {
        Expr::variable(&self.names[1])
    }

    /// That the ends differ, if both are finite.
    pub fn apart(&self) -> Option<Claim> {
        let [a, b] = self.ends.clone();
        (a.infinity().or(b.infinity()).is_none()).then_some(Claim::Compare(Relation::Ne, a, b))
    }

    pub fn may_meet(&self, prover: &Prover, guard: &Claim) -> bool {
        self.apart()
            .is_some_and(|apart| !prover.follows(&self.names[2..], guard, apart))
    }

    /// Whether neither the checker of boxes nor the rules take it as it stands.
    pub fn needs_plan(&self) -> bool {
        self.is_improper
            || self.body.jumps()
            || self.inner.as_ref().is_some_and(|inner| inner.needs_plan())
    }

    pub fn has_hard_root(&self) -> bool {
        let is_hard = |part: &Term| match (part.op(), part.args()) {
            (Op::Binary(Binary::Pow), [base, _]) => linear(base, T).is_none(),
            (Op::Unary(Unary::Sqrt), [base]) => base
                .subterms(is_free)
                .iter()
                .any(|one| !is_free(one) && matches!(one.op(), Op::Unary(_))),
            _ => false,
        };
        let body = Terms::new(self.names.clone()).expr(&self.body);
        (0..2).any(|side| self.is_open[side] && self.ends[side].infinity().is_none())
            && body.is_ok_and(|body| body.subterms(is_free).iter().any(is_hard))
    }

    /// The range without its open ends, under the guard.
    pub fn zone(&self, guard: &Claim) -> Claim {
        self.range(guard, self.is_open)
    }

    pub fn range(&self, guard: &Claim, is_open: [bool; 2]) -> Claim {
        let t = self.variable();
        let rising = |low: usize| {
            let above = before(&self.ends[low], is_open[low], &t);
            Claim::all(
                above
                    .into_iter()
                    .chain(before(&t, is_open[1 - low], &self.ends[1 - low]))
                    .collect(),
            )
        };
        let range = match self.is_upwards {
            Some(is_upwards) => rising(usize::from(!is_upwards)),
            None => Some(Claim::Or([0, 1].into_iter().filter_map(rising).collect())),
        };
        both(guard, range)
    }

    /// The body with a variable for the inner integral.
    pub fn hollow(&self) -> Expr {
        let value = Expr::variable(&self.names[0]);
        self.body
            .with_integrals(&|_| self.inner.is_some().then(|| value.clone()))
    }

    /// Whether the integrand is defined on the zone, with the inner integral as regular as it is inside.
    fn is_defined(&self, prover: &Prover, zone: &Claim) -> bool {
        let Some(inner) = &self.inner else {
            return prover.follows(&self.names[1..], zone, Claim::Defined(self.body.clone()));
        };
        let rest = match inner.needs_plan() {
            true => self.hollow(),
            false => self.body.clone(),
        };
        !(inner.is_improper && inner.may_meet(prover, zone))
            && inner.is_defined(prover, &inner.zone(zone))
            && prover.follows(&self.names, zone, Claim::Defined(rest))
    }

    fn is_regular(&self, prover: &Prover, guard: &Claim, end: &Expr) -> bool {
        let there = Claim::Compare(Relation::Eq, self.variable(), end.clone());
        end.infinity().is_none()
            && (self.body.is_total() || self.is_defined(prover, &both(guard, Some(there))))
    }
}
