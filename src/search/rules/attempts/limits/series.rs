//! Writes each function of a small unknown as the first terms of its series and a bounded tail.

use super::far_erf::far_erf;
use super::growth::Limit;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Fact, Known, Op, Series, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::QUICK_WORK;
use crate::stage::search::rules::algebra::{Fraction, polynomial_term, quotient};
use crate::stage::search::rules::attempts::piecewise::is_kink;
use crate::stage::search::rules::identities::{
    ln_times, root_as, settle_sign, simplify, split_off,
};
use crate::stage::search::rules::steps::boxes::{frame, on_box};
use crate::stage::search::rules::steps::derive::{
    as_form, chain, cite, cite_with, obtain, restate, rewritten, sides, symmetric, then_replace,
    without_abs,
};
use crate::stage::search::rules::steps::facts::set_bound;
use crate::stage::search::rules::steps::goal::{
    Bound, Cause, Found, Goal, Side, depends, unknowns,
};
use crate::stage::search::rules::steps::normal::{fraction_of, with_argument};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::syntax::Unary;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

/// Series to one order in one unknown.
pub struct Expansion {
    small: Term,
    order: u32,
    tails: RefCell<Vec<Term>>,
    /// Set when a leading term is lost in a tail, so that a higher order may do.
    pub too_short: Cell<bool>,
    /// Set when this root of the unknown turns up, so that the series has to be in that root.
    pub root: Cell<Option<Unary>>,
}

fn set_both(goal: &mut Goal, unknown: &Term, limits: [Theorem; 2], most: &Ratio) -> Found<()> {
    for (side, limit) in Side::BOTH.into_iter().zip(limits) {
        let value = if side == Side::Lower {
            -most
        } else {
            most.clone()
        };
        let theorem = restate(goal, &limit, &(unknown - num(value.clone())))?;
        set_bound(goal, unknown, side, Bound { value, theorem })?;
    }
    Ok(())
}

impl Expansion {
    pub fn new(small: &Term, order: u32) -> Self {
        Self {
            small: small.clone(),
            order,
            tails: RefCell::default(),
            too_short: Cell::new(false),
            root: Cell::new(None),
        }
    }

    /// Fails if the term, which is to be a leading one, holds a tail.
    pub fn check_known(&self, lead: &Term) -> Found<()> {
        let lost = unknowns([lead])
            .iter()
            .any(|unknown| self.tails.borrow().contains(unknown));
        self.too_short.set(self.too_short.get() | lost);
        if lost { Err(Cause::Series) } else { Ok(()) }
    }

    /// The rule for the normaliser.
    pub fn rule(&self, goal: &mut Goal, atom: &Term) -> Found<Option<Theorem>> {
        let moves = |a: &Term| {
            depends(a, &self.small)
                || unknowns([a])
                    .iter()
                    .any(|x| self.tails.borrow().contains(x))
        };
        // An argument that tends to 1 is ready for its series, and must keep its divisor.
        let tends_to_one = |a: &Term| {
            Ok::<bool, Cause>(
                Limit {
                    goal,
                    small: &self.small,
                }
                .lead(&fraction_of(goal, a)?)?
                .term()
                    == int(1),
            )
        };
        let is_ready = match (atom.op(), atom.args()) {
            (Op::Unary(Unary::Ln | Unary::Sqrt | Unary::Cbrt), [a]) => moves(a) && tends_to_one(a)?,
            _ => false,
        };
        let simpler = if is_ready {
            None
        } else {
            simplify(goal, atom)?
        };
        if simpler.is_some() || !moves(atom) {
            return Ok(simpler);
        }
        let (Op::Unary(function), [a]) = (atom.op(), atom.args()) else {
            return if is_kink(atom) {
                Err(Cause::TooWide)
            } else {
                Ok(None)
            };
        };
        let fraction = fraction_of(goal, a)?;
        let limit = Limit {
            goal,
            small: &self.small,
        };
        let (trend, lead) = (limit.of(&fraction).trend(), limit.lead(&fraction)?.term());
        let by_lead = matches!(function, Unary::Ln | Unary::Sqrt | Unary::Cbrt);
        if trend.is_ge() || by_lead {
            self.check_known(&lead)?;
        }
        let pole = limit.of(&fraction).pole;
        let whole_powers = [(Unary::Sqrt, 2.0), (Unary::Cbrt, 3.0)]
            .map(|(root, k)| *function != root || pole % k == 0.0);
        if whole_powers.contains(&false) && pole.fract() == 0.0 {
            self.root.set(Some(*function));
            return Err(Cause::Series);
        }
        let is_lead = fraction_of(goal, &(a - &lead))?.top.is_zero();
        let rest = || fraction_of(goal, &(a - int(1)));
        let equation = match (function, trend) {
            (Unary::Exp, Ordering::Less) => self.series(goal, Series::Exp, &fraction)?,
            (Unary::Sin, Ordering::Less) => self.series(goal, Series::Sin, &fraction)?,
            (Unary::Cos, Ordering::Less) => self.series(goal, Series::Cos, &fraction)?,
            (Unary::Atan, Ordering::Less) => self.series(goal, Series::Atan, &fraction)?,
            (Unary::Atan, Ordering::Greater) => inverted_atan(goal, atom)?,
            (Unary::Erf, Ordering::Less) => self.series(goal, Series::Erf, &fraction)?,
            (Unary::Erf, Ordering::Greater) => {
                let far = far_erf(goal, atom, self.order.div_ceil(2))?;
                set_both(goal, &far.tail, far.limits, &Ratio::ONE)?;
                self.tails.borrow_mut().push(far.tail);
                far.equation
            }
            (Unary::Abs, _) => return Err(Cause::TooWide),
            _ if is_lead => return Ok(None),
            (Unary::Exp, _) | (Unary::Sin | Unary::Cos, Ordering::Equal) => {
                split_off(goal, atom, &lead)?
            }
            (Unary::Atan, Ordering::Equal) => cite(goal, Known::AtanDifference, &[a, &lead])?,
            (Unary::Ln | Unary::Sqrt | Unary::Cbrt, _) if lead == int(1) => {
                let w = rest()?;
                let moved = with_argument(goal, atom, &(int(1) + w.term()))?;
                let series = match function {
                    Unary::Ln => self.series(goal, Series::Ln, &w)?,
                    _ => self.root_series(goal, *function, &w)?,
                };
                chain(goal, &moved, &series)?
            }
            (Unary::Ln, _) => {
                obtain(goal, &Fact::new(&lead, Signs::POSITIVE))?;
                ln_times(goal, atom, &(int(1) / &lead))?
            }
            (Unary::Sqrt | Unary::Cbrt, _) => {
                let signs = if *function == Unary::Sqrt {
                    Signs::POSITIVE
                } else {
                    Signs::NONZERO
                };
                obtain(goal, &Fact::new(&lead, signs))?;
                root_as(goal, atom, &int(1), &[lead.clone(), a / &lead])?
            }
            _ => return Ok(None),
        };
        Ok(Some(equation))
    }

    /// The terms of a series in `w` that reach the order.
    fn length(&self, goal: &Goal, w: &Fraction) -> u32 {
        let growth = Limit {
            goal,
            small: &self.small,
        }
        .of(w);
        let power = if growth.fast == 0.0 && growth.pole < 0.0 {
            (-growth.pole).max(0.5)
        } else {
            2.0
        };
        ((f64::from(self.order) / power).ceil() as u32).max(1)
    }

    fn series(&self, goal: &mut Goal, series: Series, w: &Fraction) -> Found<Theorem> {
        let (n, w) = (self.length(goal, w), w.term());
        let (expansion, range) = series.facts();
        let limits = without_abs(goal, &cite_with(goal, range, n.into(), &[&w], &[])?)?;
        set_both(goal, &series.tail(n, &w), limits, &series.tail_bound(n))?;
        self.tails.borrow_mut().push(series.tail(n, &w));
        cite_with(goal, expansion, n.into(), &[&w], &[])
    }

    /// For the `k`th root `s` of `1 + w` and the first terms `p` of its series, `s - p` is
    /// `(1 + w - p^k) / (s^(k-1) + ... + p^(k-1))`, whose top has a power of `w` as a factor.
    fn root_series(&self, goal: &mut Goal, function: Unary, w: &Fraction) -> Found<Theorem> {
        let (n, w) = (self.length(goal, w), w.term());
        let near = without_abs(
            goal,
            &obtain(
                goal,
                &Fact::new(&(num(ratio(1, 2)) - w.call(Unary::Abs)), Signs::NONNEGATIVE),
            )?,
        )?;
        let named = cite(goal, Known::Opaque, &[&w])?;
        let (v, wrap) = (sides(&named).0.clone(), symmetric(goal, &named)?);
        let mut own = goal.bare().inner();
        let [lo, hi] = near.map(|limit| rewritten(goal, &limit, &[&wrap]));
        set_both(&mut own, &v, [lo?, hi?], &ratio(1, 2))?;

        let (k, power) = if function == Unary::Sqrt {
            (2, Known::SqrtSquare)
        } else {
            (3, Known::CbrtCube)
        };
        let (mut p, mut c) = (int(0), Ratio::ONE);
        for i in 0..i64::from(n) {
            p = p + num(c.clone()) * v.power(i);
            c *= (ratio(1, k) - Ratio::from(i)) / Ratio::from(i + 1);
        }
        let s = (int(1) + &v).call(function);
        let cofactor = if k == 2 {
            &s + &p
        } else {
            s.power(2) + &s * &p + p.power(2)
        };
        let [excess, divisor] =
            [int(1) + &v - p.power(k), v.power(n.into())].map(|term| fraction_of(goal, &term));
        let top =
            quotient(&excess?.top, &divisor?.top, &goal.search.spent).ok_or(Cause::TooLarge)?;
        let named_tail = cite(&own, Known::Opaque, &[&(polynomial_term(&top) / &cofactor)])?;
        let (tail, value) = sides(&named_tail);

        let frame = frame(&own, std::slice::from_ref(&v)).ok_or(Cause::TooWide)?;
        let bounded =
            |fact: Fact| on_box(&own, &fact, &frame, QUICK_WORK)?.map_err(|_| Cause::TooWide);
        let limits = without_abs(
            &own,
            &bounded(Fact::new(
                &(int(1) - value.call(Unary::Abs)),
                Signs::NONNEGATIVE,
            ))?,
        )?;
        let unwrap_tail = symmetric(&own, &named_tail)?;
        let [lo, hi] = limits.map(|limit| rewritten(&own, &limit, &[&unwrap_tail]));
        set_both(goal, tail, [lo?, hi?], &Ratio::ONE)?;
        self.tails.borrow_mut().push(tail.clone());

        let (undone, positive) = (
            cite(&own, power, &[&(int(1) + &v)])?,
            bounded(Fact::new(&cofactor, Signs::POSITIVE))?,
        );
        own.remember(&positive)?;
        let wanted = &s - (&p + v.power(n.into()) * value);
        let exact = as_form(
            &own,
            &wanted,
            &(undone.term() / &cofactor),
            &[&undone, &positive],
            &[],
        )?;
        let with_tail = then_replace(&own, &exact, &[&unwrap_tail])?;
        by_equations(vec![named.clone()]).theorem(&own, &with_tail)
    }
}

/// `atan(a)` by way of `1/a`, for an argument that keeps its sign.
fn inverted_atan(goal: &Goal, atom: &Term) -> Found<Theorem> {
    let a = &atom.args()[0];
    if !settle_sign(goal, a)?.within(Signs::NONPOSITIVE) {
        return cite(goal, Known::AtanInverse, &[a]);
    }
    let mirrored = chain(
        goal,
        &with_argument(goal, atom, &-(-a))?,
        &cite(goal, Known::AtanNeg, &[&-a])?,
    )?;
    then_replace(goal, &mirrored, &[&cite(goal, Known::AtanInverse, &[&-a])?])
}
