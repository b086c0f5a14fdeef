//! How large a term is as an unknown `u` falls to 0. It only picks the steps to take.

use crate::stage::kernel::rules::{Monomial, Op, Polynomial, Term};
use crate::stage::search::budget::FAST_GROWTH_AT;
use crate::stage::search::evaluate::Tape;
use crate::stage::search::rules::algebra::{Fraction, atoms};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, depends, unknowns};
use crate::stage::search::rules::steps::survey::inner_point;
use crate::stage::syntax::Unary;
use std::cmp::Ordering;

/// A term that is like `exp(fast) * u^-pole * |ln(u)|^log`, where `fast` outgrows `ln(u)`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Growth {
    pub fast: f64,
    pub pole: f64,
    pub log: f64,
}

impl Growth {
    fn plus(self, other: Self, times: f64) -> Self {
        let add = |a: f64, b: f64| match a + times * b {
            sum if sum.abs() <= 1e-12 * a.abs() => 0.0,
            sum => sum,
        };
        Self {
            fast: add(self.fast, other.fast),
            pole: add(self.pole, other.pole),
            log: add(self.log, other.log),
        }
    }

    pub fn over(self, other: Self) -> Self {
        self.plus(other, -1.0)
    }

    /// `Greater` if the term goes to infinity, `Less` if it goes to 0.
    pub fn trend(self) -> Ordering {
        let first = [self.fast, self.pole, self.log]
            .into_iter()
            .find(|&x| x != 0.0);
        first.map_or(Ordering::Equal, |x| x.total_cmp(&0.0))
    }
}

pub struct Limit<'a> {
    pub goal: &'a Goal<'a>,
    pub small: &'a Term,
}

impl Limit<'_> {
    /// The value where the unknown is small, and the others are nothing special.
    fn estimate(&self, term: &Term) -> f64 {
        let all = unknowns([term]);
        let mut point = inner_point(self.goal, &all, 0);
        for (x, _) in point
            .iter_mut()
            .zip(&all)
            .filter(|(_, unknown)| *unknown == self.small)
        {
            *x = FAST_GROWTH_AT;
        }
        let tape = Tape::new([term], &all);
        let span = tape.at(&point)[tape.position(term)];
        if span.lo > 0.0 { span.lo } else { span.hi }
    }

    pub fn of_atom(&self, atom: &Term) -> Growth {
        let none = Growth::default();
        let (Op::Unary(function), [a], true) = (atom.op(), atom.args(), depends(atom, self.small))
        else {
            return Growth {
                pole: if atom == self.small { -1.0 } else { 0.0 },
                ..none
            };
        };
        let inner = self
            .goal
            .fraction(a)
            .map_or(none, |fraction| self.of(&fraction));
        let is_like_log = inner.fast == 0.0 && inner.pole == 0.0;
        match function {
            Unary::Sqrt => none.plus(inner, 1.0 / 2.0),
            Unary::Cbrt => none.plus(inner, 1.0 / 3.0),
            Unary::Abs | Unary::Floor if inner.trend().is_gt() => inner,
            Unary::Ln if inner.trend().is_ne() => Growth {
                log: if is_like_log { 1e-6 } else { 1.0 },
                ..none
            },
            Unary::Exp if is_like_log && inner.log == 1.0 => Growth {
                pole: -self.estimate(a) / libm::log(FAST_GROWTH_AT),
                ..none
            },
            Unary::Exp if is_like_log && inner.log > 0.0 && inner.log < 1.0 => Growth {
                log: 1e-3 * self.estimate(a),
                ..none
            },
            Unary::Exp if inner.trend().is_gt() => Growth {
                fast: self.estimate(a),
                ..none
            },
            _ => none,
        }
    }

    /// The growth of each term of the polynomial.
    pub fn of_terms<'p>(&self, p: &'p Polynomial) -> Vec<(&'p Monomial, Growth)> {
        let each: Vec<(Term, Growth)> = atoms(p)
            .into_iter()
            .map(|atom| (atom.clone(), self.of_atom(&atom)))
            .collect();
        let of = |monomial: &Monomial| {
            (each.iter()).fold(Growth::default(), |all, (atom, growth)| {
                all.plus(*growth, monomial.degree(atom).into())
            })
        };
        p.terms()
            .map(|(monomial, _)| (monomial, of(monomial)))
            .collect()
    }

    /// The terms that outgrow the others, and their growth.
    pub fn leading(&self, p: &Polynomial) -> (Polynomial, Growth) {
        let terms = self.of_terms(p);
        let most = terms
            .iter()
            .map(|(_, growth)| *growth)
            .max_by(|a, b| a.over(*b).trend())
            .unwrap_or_default();
        let first = terms
            .into_iter()
            .filter(|(_, growth)| growth.over(most).trend().is_eq());
        (
            first
                .map(|(monomial, _)| (monomial.clone(), p.coefficient(monomial)))
                .collect(),
            most,
        )
    }

    pub fn of(&self, fraction: &Fraction) -> Growth {
        let below = fraction.bottom.iter();
        below.fold(self.leading(&fraction.top).1, |all, (factor, n)| {
            all.plus(self.leading(factor).1, -f64::from(*n))
        })
    }

    /// The quotient of the leading terms.
    pub fn lead(&self, fraction: &Fraction) -> Found<Fraction> {
        let work = &self.goal.search.spent;
        let divide = |lead: Fraction, (factor, n): (&Polynomial, &u32)| {
            lead.times(
                &Fraction::from(self.leading(factor).0)
                    .inverse(work)?
                    .power((*n).into(), work)?,
                work,
            )
        };
        fraction
            .bottom
            .iter()
            .try_fold(self.leading(&fraction.top).0.into(), divide)
            .ok_or(Cause::TooLarge)
    }
}
