//! Checks a claim about the solutions of a system, by a certificate that cuts its domain and takes
//! it apart.

use super::call::Piece;
use super::enclose::Stuck;
use super::ranges::{Ranges, orders_of};
use super::syntax::{Arithmetic, System};
use super::tube::Tube;
use crate::stage::kernel::Plan;
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::{Derivation, Op, Term, Theorem};
use crate::stage::syntax::{Relation, Unary};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) enum Certificate {
    /// The claim's enclosure is true.
    Value,
    /// A comparison, by a plan for its [`gap`].
    Plan(Plan),
    Cut(usize, Ratio, Box<[Self; 2]>),
    /// One for each of the claim's [`parts`].
    Parts(Box<[Self; 2]>),
    /// An implication, on the ranges that its hypothesis leaves.
    Narrowing(Box<Self>),
    /// The right side of an implication or a disjunction.
    Conclusion(Box<Self>),
    /// This variable has no value.
    Emptiness(usize),
    /// The rules derive the claim from one premise, which the rest shows.
    Rules(Theorem, Box<Self>),
}

/// The lesser and the greater side of an inequality, and the least that their difference may be.
pub(crate) fn gap(claim: &Term) -> Option<(&Term, &Term, Int)> {
    let (Op::Compare(relation), [a, b]) = (claim.op(), claim.args()) else {
        return None;
    };
    match relation {
        Relation::Lt => Some((a, b, Int::ONE)),
        Relation::Le => Some((a, b, Int::ZERO)),
        Relation::Gt => Some((b, a, Int::ONE)),
        Relation::Ge => Some((b, a, Int::ZERO)),
        Relation::Ne | Relation::Eq => None,
    }
}

/// Two claims from which this one follows. A bound on `abs(z)` is two bounds on `z`, which has no kink.
pub(crate) fn parts(claim: &Term) -> Option<[Term; 2]> {
    let signed = |side: &Term| match (side.op(), side.args()) {
        (Op::Unary(Unary::Abs), [z]) => Some([z.clone(), -z]),
        _ => None,
    };
    let (op, at_most) = (claim.op(), Op::Compare(Relation::Le));
    match (op, claim.args()) {
        (Op::And, [a, b]) => Some([a.clone(), b.clone()]),
        (Op::Compare(Relation::Lt | Relation::Le), [a, b]) => {
            Some(signed(a)?.map(|z| z.join(op.clone(), b)))
        }
        (Op::Compare(Relation::Gt | Relation::Ge), [a, b]) => {
            Some(signed(b)?.map(|z| a.join(op.clone(), &z)))
        }
        (Op::Within, [z, lo, hi]) => Some([lo.join(at_most.clone(), z), z.join(at_most, hi)]),
        _ => None,
    }
}

impl<'a> Piece<'a> {
    /// All points, and no tube.
    pub fn new(system: &'a System, at: &'a Arithmetic) -> Self {
        Self {
            system,
            at,
            tube: None,
            ranges: Ranges::everywhere(system.width + system.calls.len()),
            orders: Rc::new([]),
        }
    }

    pub fn on(&self, ranges: Ranges) -> Self {
        Self {
            ranges,
            ..self.clone()
        }
    }

    pub fn with(&self, tube: &Rc<Tube<'a>>) -> Self {
        Self {
            tube: Some(tube.clone()),
            ..self.clone()
        }
    }

    /// Below and above the cut.
    pub fn cut(&self, i: usize, x: &Ratio) -> [Self; 2] {
        [Ranges::under, Ranges::above].map(|side| self.on(side(self.ranges.clone(), i, x)))
    }

    /// With what follows from the hypothesis by its form.
    pub fn narrowed(&self, hypothesis: &Term) -> Result<Self, Stuck> {
        let orders = orders_of(hypothesis);
        Ok(Self {
            ranges: self.ranges.clone().narrowed(&orders, self.at)?,
            orders: [&orders, &*self.orders].concat().into(),
            ..self.clone()
        })
    }

    /// Whether the claim is defined and true on the piece, for every solution.
    pub fn check(&self, claim: &Term, certificate: &Certificate) -> bool {
        let is_defined = |term: &Term| self.encloser().is_defined(term);
        match (certificate, claim.op(), claim.args()) {
            (Certificate::Value, ..) => {
                (self.encloser().enclose(claim)).is_ok_and(|value| value.is_positive())
            }
            (Certificate::Plan(plan), ..) => gap(claim).is_some_and(|(a, b, need)| {
                let mut encloser = self.encloser();
                let sides = encloser.enclose(a).ok().zip(encloser.enclose(b).ok());
                sides.is_some_and(|(a, b)| b.sub(&a).least(plan) >= need)
            }),
            (Certificate::Cut(i, x, sides), ..) => {
                (self.cut(*i, x).iter().zip(&**sides)).all(|(piece, side)| piece.check(claim, side))
            }
            (Certificate::Parts(each), ..) => parts(claim).is_some_and(|parts| {
                (parts.iter().zip(&**each)).all(|(part, own)| self.check(part, own))
            }),
            (Certificate::Narrowing(next), Op::Implies, [hypothesis, _]) => {
                is_defined(hypothesis)
                    && (self.narrowed(hypothesis)).is_ok_and(|piece| piece.check(claim, next))
            }
            (Certificate::Conclusion(next), Op::Implies | Op::Or, [left, right]) => {
                is_defined(left) && self.check(right, next)
            }
            (Certificate::Narrowing(_) | Certificate::Conclusion(_), ..) => false,
            (Certificate::Emptiness(i), ..) => {
                self.ranges.bounded(*i).is_some_and(|(lo, hi)| hi < lo)
            }
            (Certificate::Rules(theorem, next), ..) => Derivation::premise(claim, theorem)
                .is_some_and(|premise| self.check(&premise, next)),
        }
    }
}
