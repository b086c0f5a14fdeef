//! Interval arithmetic with proofs, in which an end may be missing.

use super::boxes::{on_box, rational, value_at};
use super::derive::{
    as_form, back, cite, cite_with, equal, reflexive, replace, restate_over, sides, without_abs,
};
use super::goal::{Bound, Found, Goal, Side, is_unknown, unknowns};
use super::signs::{by_form, signs_of};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::{CONSTANT_BITS, EXP_REACH, QUICK_WORK};
use crate::stage::search::evaluate::{Span, Tape};
use crate::stage::search::numbers::{lg, power_of_two, roundest};
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// The functions that a known fact shows to rise.
pub const RISING: [(Unary, Known); 6] = [
    (Unary::Exp, Known::ExpRises),
    (Unary::Ln, Known::LnRises),
    (Unary::Sqrt, Known::SqrtRises),
    (Unary::Atan, Known::AtanRises),
    (Unary::Cbrt, Known::CbrtRises),
    (Unary::Erf, Known::ErfRises),
];

pub struct Ranges<'a> {
    goal: &'a Goal<'a>,
    found: HashMap<(Term, Side), Option<Bound>>,
}

/// The sign that a bound gives its term, if it gives one.
pub fn sign_from(goal: &Goal, term: &Term, side: Side, bound: &Bound) -> Found<Option<Theorem>> {
    if side.prefers(&Ratio::ZERO, &bound.value) {
        return Ok(None);
    }
    let form = bound.theorem.term() + num(bound.value.clone());
    as_form(goal, term, &form, &[&bound.theorem], &[term]).map(Some)
}

/// The bound `value` of `term`, since the term less it equals `form`.
fn shown(
    goal: &Goal,
    term: &Term,
    value: Ratio,
    form: &Term,
    given: &[&Theorem],
    wholes: &[&Term],
) -> Found<Option<Bound>> {
    let theorem = as_form(goal, &(term - num(value.clone())), form, given, wholes)?;
    Ok(Some(Bound { value, theorem }))
}

/// A bound that is no better.
pub fn loosened(goal: &Goal, term: &Term, bound: &Bound, value: Ratio) -> Found<Option<Bound>> {
    let form = bound.theorem.term() + num(&bound.value - &value);
    shown(goal, term, value, &form, &[&bound.theorem], &[term])
}

/// A short number a little past `value`, on the side of a bound.
fn outward(value: &Ratio, side: Side, margin: Ratio) -> Ratio {
    let (near, far) = (margin.clone(), margin * Ratio::from(2));
    match side {
        Side::Lower => roundest(&(value - far), &(value - near), 2),
        Side::Upper => roundest(&(value + near), &(value + far), 2),
    }
}

impl<'a> Ranges<'a> {
    pub fn new(goal: &'a Goal<'a>) -> Self {
        Self {
            goal,
            found: HashMap::new(),
        }
    }

    /// The best of the goal's own bound, that from the operands, and 0 where the sign gives it.
    pub fn bound(&mut self, term: &Term, side: Side) -> Found<Option<Bound>> {
        if let Some(found) = self.found.get(&(term.clone(), side)) {
            return Ok(found.clone());
        }
        let goal = self.goal;
        let mut best = goal.bound(term, side).cloned();
        if !is_unknown(term) {
            let computed = goal
                .attempt(u64::MAX, || self.of_operands(term, side))?
                .flatten();
            let better = |new: &Bound| {
                best.as_ref()
                    .is_none_or(|old| side.prefers(&new.value, &old.value))
            };
            best = computed.filter(better).or(best);
        }
        let is_weak = |old: &Bound| {
            side.prefers(&Ratio::ZERO, &old.value) || old.value.is_zero() && !old.is_strict()
        };
        if best.as_ref().is_none_or(is_weak)
            && let Some(sign) = by_form(goal, &Fact::new(term, side.signs()), &[])?
        {
            let theorem = restate_over(goal, &sign, &(term - int(0)), &[term])?;
            best = Some(Bound {
                value: Ratio::ZERO,
                theorem,
            });
        }
        self.found.insert((term.clone(), side), best.clone());
        Ok(best)
    }

    pub fn both(&mut self, term: &Term) -> Found<Option<[Bound; 2]>> {
        let lower = self.bound(term, Side::Lower)?;
        Ok(lower
            .zip(self.bound(term, Side::Upper)?)
            .map(<[Bound; 2]>::from))
    }

    /// That the term is not negative, or not positive, with the side of 0.
    pub fn sign(&mut self, term: &Term) -> Found<Option<(Side, Theorem)>> {
        for side in Side::BOTH {
            if let Some(bound) = self.bound(term, side)?
                && let Some(sign) = sign_from(self.goal, term, side, &bound)?
            {
                return Ok(Some((side, sign)));
            }
        }
        Ok(None)
    }

    /// The bound that the operands give, whatever the goal says of the term itself.
    pub fn of_operands(&mut self, term: &Term, side: Side) -> Found<Option<Bound>> {
        let goal = self.goal;
        let other = side.flipped_if(true);
        let direct = match (term.op(), term.args()) {
            (Op::Num(c), _) => Some(Bound {
                value: c.clone(),
                theorem: reflexive(goal, term)?,
            }),
            _ if unknowns([term]).is_empty() => return constant(goal, term, side),
            (Op::Unary(Unary::Neg), [a]) => match self.bound(a, other)? {
                Some(x) => shown(
                    goal,
                    term,
                    -&x.value,
                    &-x.theorem.term(),
                    &[&x.theorem],
                    &[a],
                )?,
                None => None,
            },
            (Op::Binary(operator @ (Binary::Add | Binary::Sub)), [a, b]) => {
                let minus = *operator == Binary::Sub;
                let Some((x, y)) = self
                    .bound(a, side)?
                    .zip(self.bound(b, side.flipped_if(minus))?)
                else {
                    return Ok(None);
                };
                let value = if minus {
                    &x.value - &y.value
                } else {
                    &x.value + &y.value
                };
                let form = x
                    .theorem
                    .term()
                    .join(Op::Binary(*operator), y.theorem.term());
                shown(goal, term, value, &form, &[&x.theorem, &y.theorem], &[a, b])?
            }
            (Op::Binary(Binary::Mul), [a, b]) => self.product(term, [a, b], side)?,
            (Op::Binary(Binary::Div), [a, b]) if *a == int(1) => self.reciprocal(term, b, side)?,
            (Op::Binary(Binary::Div), [a, b]) => {
                let inverse = b
                    .number()
                    .filter(|c| !c.is_zero())
                    .map_or(int(1) / b, |c| num(Ratio::ONE / c));
                self.by_way_of(term, &(a * inverse), &[a, b], side)?
            }
            (Op::Power(n), [a]) => {
                let power = |n: i64| if n == 1 { a.clone() } else { a.power(n) };
                let product = match n {
                    ..0 => int(1) / power(-n),
                    0 => int(1),
                    1 => a.clone(),
                    _ => power(n / 2) * power(n - n / 2),
                };
                self.by_way_of(term, &product, &[a], side)?
            }
            (Op::Unary(function), [a]) => self.call(term, *function, a, side)?,
            _ => None,
        };
        match direct {
            Some(bound) => Ok(Some(bound)),
            None => self.by_checker(term, side),
        }
    }

    fn by_way_of(
        &mut self,
        term: &Term,
        equal: &Term,
        wholes: &[&Term],
        side: Side,
    ) -> Found<Option<Bound>> {
        let Some(Bound { value, theorem }) = self.bound(equal, side)? else {
            return Ok(None);
        };
        let theorem = restate_over(self.goal, &theorem, &(term - num(value.clone())), wholes)?;
        Ok(Some(Bound { value, theorem }))
    }

    /// With the sign of `y` known, `x*y - x0*y0` is `(x - x0)*y + x0*(y - y0)`.
    fn product(&mut self, term: &Term, [a, b]: [&Term; 2], side: Side) -> Found<Option<Bound>> {
        for (x, y) in [(b, a), (a, b)] {
            let Some((y_side, sign)) = self.sign(y)? else {
                continue;
            };
            let Some(x0) = self.bound(x, side.flipped_if(y_side == Side::Upper))? else {
                continue;
            };
            let first = x0.theorem.term() * y;
            if x0.value.is_zero() {
                return shown(
                    self.goal,
                    term,
                    Ratio::ZERO,
                    &first,
                    &[&x0.theorem, &sign],
                    &[a, b],
                );
            }
            if let Some(y0) = self.bound(y, side.flipped_if(x0.value < Ratio::ZERO))? {
                let form = first + num(x0.value.clone()) * y0.theorem.term();
                let given = [&x0.theorem, &sign, &y0.theorem];
                return shown(
                    self.goal,
                    term,
                    &x0.value * &y0.value,
                    &form,
                    &given,
                    &[a, b],
                );
            }
        }
        Ok(None)
    }

    /// `1/b - 1/b0` is `-(b - b0)/(b*b0)`.
    fn reciprocal(&mut self, term: &Term, b: &Term, side: Side) -> Found<Option<Bound>> {
        let Some((_, sign)) = self
            .sign(b)?
            .filter(|(_, sign)| !sign.signs().meets(Signs::ZERO))
        else {
            return Ok(None);
        };
        self.goal.remember(&sign)?;
        let end = self.bound(b, side.flipped_if(true))?;
        let Some(b0) = end.filter(|end| Signs::of(&end.value) == sign.signs()) else {
            return Ok(None);
        };
        let form = -b0.theorem.term() / (b * num(b0.value.clone()));
        shown(
            self.goal,
            term,
            Ratio::ONE / &b0.value,
            &form,
            &[&b0.theorem, &sign],
            &[b],
        )
    }

    fn call(&mut self, term: &Term, function: Unary, a: &Term, side: Side) -> Found<Option<Bound>> {
        let limited = [
            (Unary::Sin, Known::SinRange),
            (Unary::Cos, Known::CosRange),
            (Unary::Atan, Known::AtanRange),
            (Unary::Erf, Known::ErfRange),
        ];
        let fact = |table: &[(Unary, Known)]| {
            table
                .iter()
                .find(|(f, _)| *f == function)
                .map(|(_, known)| *known)
        };
        if let Some(rises) = fact(&RISING)
            && let Some(bound) = self.monotone(term, rises, a, side)?
        {
            return Ok(Some(bound));
        }
        if function == Unary::Abs
            && let Some((a_side, sign)) = self.sign(a)?
        {
            let known = [Known::AbsAbove, Known::AbsBelow][a_side as usize];
            let equation = cite_with(self.goal, known, 0, &[a], &[&sign])?;
            return self.through(&equation, side);
        }
        let Some(range) = fact(&limited) else {
            return Ok(None);
        };
        let narrow = self
            .both(a)?
            .is_some_and(|[lo, hi]| hi.value - lo.value < Ratio::from(6));
        if let Some(bound) = if narrow {
            self.by_checker(term, side)?
        } else {
            None
        } {
            return Ok(Some(bound));
        }
        let limits = without_abs(self.goal, &cite(self.goal, range, &[a])?)?;
        let limit = &limits[side as usize];
        let Some(most) = self.bound(&limit.term().args()[1], Side::Upper)? else {
            return Ok(None);
        };
        let (value, form) = match side {
            Side::Lower => (-&most.value, limit.term() - most.theorem.term()),
            Side::Upper => (most.value.clone(), limit.term() + most.theorem.term()),
        };
        shown(self.goal, term, value, &form, &[limit, &most.theorem], &[])
    }

    /// A bound of the equation's left side, from that of its right.
    pub fn through(&mut self, equation: &Theorem, side: Side) -> Found<Option<Bound>> {
        let (a, b) = sides(equation);
        let Some(Bound { value, theorem }) = self.bound(b, side)? else {
            return Ok(None);
        };
        let shifted = replace(self.goal, &(a - num(value.clone())), &[equation])?;
        Ok(Some(Bound {
            theorem: back(self.goal, &shifted, &theorem)?,
            value,
        }))
    }

    fn monotone(
        &mut self,
        term: &Term,
        rises: Known,
        a: &Term,
        side: Side,
    ) -> Found<Option<Bound>> {
        let goal = self.goal;
        let Some(mut end) = self.bound(a, side)? else {
            return Ok(None);
        };
        let reach = Ratio::from(EXP_REACH);
        if rises == Known::ExpRises && (end.value > reach || end.value < -&reach) {
            let value = end.value.clone().clamp(-&reach, reach);
            match side.prefers(&end.value, &value) {
                true => end = loosened(goal, a, &end, value)?.unwrap_or(end),
                false => return Ok(None),
            }
        }
        if matches!(rises, Known::LnRises | Known::SqrtRises) {
            if end.value <= Ratio::ZERO {
                return Ok(None);
            }
            self.sign(a)?
                .map(|(_, sign)| goal.remember(&sign))
                .transpose()?;
        }
        let at = num(end.value.clone());
        let signs = end.theorem.signs().code().into();
        let moved = cite_with(goal, rises, signs, &[a, &at], &[&end.theorem])?;
        let Some(there) = constant(goal, &at.under(term.op().clone()), side)? else {
            return Ok(None);
        };
        let form = moved.term() + there.theorem.term();
        shown(
            goal,
            term,
            there.value.clone(),
            &form,
            &[&moved, &there.theorem],
            &[],
        )
    }

    /// Takes each operand as a variable over its range.
    fn by_checker(&mut self, term: &Term, side: Side) -> Found<Option<Bound>> {
        let operands = match term.op() {
            Op::Integral(_) => unknowns([term]),
            _ => term
                .args()
                .iter()
                .filter(|a| a.number().is_none())
                .cloned()
                .collect(),
        };
        let mut frame = Vec::new();
        for operand in &operands {
            let Some(bounds) = self.both(operand)? else {
                return Ok(None);
            };
            frame.push((operand.clone(), bounds));
        }
        frame.dedup_by(|a, b| a.0 == b.0);
        let terms: Vec<Term> = frame.iter().map(|(term, _)| term.clone()).collect();
        let inputs: Vec<Span> = frame
            .iter()
            .map(|(_, [lo, hi])| Span::of(&lo.value).hull(Span::of(&hi.value)))
            .collect();
        let tape = Tape::new([term], &terms);
        let span = tape.over(&inputs, |_, span| span)[tape.position(term)];
        if !span.is_finite() {
            return Ok(None);
        }
        let value = outward(
            &rational(side.of(span)),
            side,
            rational(span.magnitude() * 1e-6 + 1e-200),
        );
        let fact = Fact::new(&(term - num(value.clone())), side.signs());
        let theorem = on_box(self.goal, &fact, &frame, QUICK_WORK)?.ok();
        Ok(theorem.map(|theorem| Bound { value, theorem }))
    }
}

/// A bound of a term without unknowns: its value where that is rational by its form, and else a
/// number very near it.
pub fn constant(goal: &Goal, term: &Term, side: Side) -> Found<Option<Bound>> {
    if let Some(value) = goal.fraction(term).and_then(|fraction| fraction.number()) {
        return Ok(Some(Bound {
            theorem: equal(goal, term, &num(value.clone()))?,
            value,
        }));
    }
    if signs_of(goal, term) == Signs::ZERO {
        return Ok(None);
    }
    for bits in [2 * CONSTANT_BITS, 8 * CONSTANT_BITS] {
        let Some((lo, hi)) = value_at(goal, term, &[], &[], bits) else {
            continue;
        };
        let size = lg(&lo).max(lg(&hi)).max(-f64::from(bits));
        let margin = power_of_two(size as i64 - i64::from(CONSTANT_BITS));
        if &hi - &lo > margin && bits < 8 * CONSTANT_BITS {
            continue;
        }
        let margin = margin.max(&hi - &lo);
        let value = outward([&lo, &hi][side as usize], side, margin);
        let fact = Fact::new(&(term - num(value.clone())), side.signs() & Signs::NONZERO);
        let theorem = on_box(goal, &fact, &Vec::new(), QUICK_WORK)?.ok();
        return Ok(theorem.map(|theorem| Bound { value, theorem }));
    }
    Ok(None)
}
