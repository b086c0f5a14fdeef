//! Writes `f(x) - f(y)` as `x - y` times a slope, which shows monotonicity and Lipschitz bounds.
//! The slope is exact for arithmetic. A function's lies between two terms, at a place that is a
//! new unknown.

mod functions;

pub use functions::ln_tangent;

use super::walls::tighten;
use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem, int};
use crate::stage::search::budget::MAX_SPLIT_POWER;
use crate::stage::search::rules::identities::definition;
use crate::stage::search::rules::steps::derive::{
    as_form, back, cases, obtain, restate, right, sides, zero,
};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{
    Cause, Found, Goal, depends, parts, refute, unknowns,
};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::search::rules::steps::substitute::{substitute, with_values};
use crate::stage::search::rules::steps::survey::seen_signs;
use crate::stage::syntax::{Binary, Unary};
use functions::{
    between, exp_tangent, exp_trapezoid, of_atan, of_cube_root, of_root, of_wave, rises, roughened,
    slope,
};

/// A difference of one term at two unknowns.
pub struct Difference {
    whole: Term,
    x: Term,
    y: Term,
}

/// One that has a function in it, and so no factor `x - y` that algebra finds.
pub fn difference(goal: &Goal) -> Option<Difference> {
    let read = |whole: Term| {
        let (a, b) = whole.sides()?;
        let only = |a: &Term, b: &Term| unknowns([a]).into_iter().find(|x| !depends(b, x));
        let (x, y) = (only(a, b)?, only(b, a)?);
        let is_function = |part: &Term| part.is_atom() && *part != x && depends(part, &x);
        let is_it =
            parts(a).iter().any(is_function) && with_values(a, &[(x.clone(), y.clone())]) == *b;
        is_it.then(|| Difference {
            whole: whole.clone(),
            x,
            y,
        })
    };
    let all = goal
        .literals
        .iter()
        .flat_map(|literal| parts(literal.term()));
    all.filter(|part| part.sides().is_some()).find_map(read)
}

pub fn by_slopes(goal: &Goal, Difference { whole, x, y }: &Difference) -> Found<Theorem> {
    let step = x - y;
    let with_slope = |mut goal: Goal, is_rough: bool| {
        tighten(&mut goal)?;
        if goal.contradiction.is_none() {
            let mut slopes = Slopes {
                goal,
                x,
                y,
                is_rough,
            };
            let equation = slopes.of(&whole.args()[0])?;
            goal = slopes.goal;
            by_equations(vec![equation]).facts(&mut goal)?;
        }
        refute(goal)
    };
    let has_exp = parts(whole).iter().any(|part| {
        matches!(
            part.op(),
            Op::Unary(Unary::Exp | Unary::Sinh | Unary::Cosh | Unary::Tanh)
        )
    });
    let sloped = |goal: Goal| {
        let roughly = || goal.attempt(goal.left() / 8, || with_slope(goal.inner(), true));
        match has_exp.then(roughly).transpose()?.flatten() {
            Some(theorem) => Ok(theorem),
            None => with_slope(goal, false),
        }
    };
    // A slope often changes its sign, or is greatest, at 0.
    let by_signs = |goal: &Goal| {
        cases(goal, x, Signs::NONNEGATIVE, |mut goal, first| {
            assume(&mut goal, &first)?;
            cases(&goal, y, Signs::NONNEGATIVE, |mut goal, second| {
                assume(&mut goal, &second)?;
                match first.signs().meets(second.signs()) {
                    true => sloped(goal),
                    false => refute(goal),
                }
            })
        })
    };
    let apart = |mut goal: Goal, case: Theorem| {
        assume(&mut goal, &case)?;
        if [x, y].iter().all(|z| signs_of(&goal, z) != Signs::ANY) {
            return sloped(goal);
        }
        let whole = goal.attempt(goal.left() / 4 * 3, || sloped(goal.inner()))?;
        whole.map_or_else(|| by_signs(&goal), Ok)
    };
    cases(goal, &step, Signs::ZERO, |mut goal, case| {
        if case.signs() == Signs::ZERO {
            substitute(&mut goal, &case, true)?;
            return refute(goal);
        }
        cases(&goal, &step, Signs::POSITIVE, apart)
    })
}

struct Slopes<'a, 't> {
    /// It gets the bounds of the new unknowns.
    goal: Goal<'a>,
    x: &'t Term,
    y: &'t Term,
    /// Whether an exponential's slope is only some positive unknown, which is then a common factor.
    is_rough: bool,
}

impl Slopes<'_, '_> {
    fn moved(&self, term: &Term) -> Term {
        with_values(term, &[(self.x.clone(), self.y.clone())])
    }

    /// `term - moved(term) = (x - y) * slope`.
    fn of(&mut self, term: &Term) -> Found<Theorem> {
        let (other, step) = (self.moved(term), self.x - self.y);
        let wanted = |slope: Term| term - &other - &step * slope;
        if other == *term || term == self.x {
            let slope = int((term == self.x).into());
            return restate(&self.goal, &zero(&self.goal)?, &wanted(slope));
        }
        let (slope, form, given) = match (term.op(), term.args()) {
            (Op::Unary(Unary::Neg), [a]) => {
                let p = self.of(a)?;
                (-slope(&p), -p.term(), vec![p])
            }
            (Op::Binary(operator), [a, b]) if !term.is_atom() => {
                let (p, q, c, d) = (self.of(a)?, self.of(b)?, self.moved(a), self.moved(b));
                let combine = |p: &Term, q: &Term| match operator {
                    Binary::Mul => p * b + &c * q,
                    Binary::Div => (p * &d - &c * q) / (b * &d),
                    _ => p.join(Op::Binary(*operator), q),
                };
                (
                    combine(slope(&p), slope(&q)),
                    combine(p.term(), q.term()),
                    vec![p, q],
                )
            }
            (Op::Power(n), [a]) if n.unsigned_abs() <= MAX_SPLIT_POWER.into() => {
                let (p, c, m) = (self.of(a)?, self.moved(a), n.abs());
                let mut factor =
                    (0..m).fold(int(0), |sum, i| sum + a.power(i) * c.power(m - 1 - i));
                if *n < 0 {
                    factor = -factor / (a.power(m) * c.power(m));
                }
                (slope(&p) * &factor, p.term() * factor, vec![p])
            }
            _ => match (
                definition(&self.goal, term)?,
                definition(&self.goal, &other)?,
            ) {
                (Some(here), Some(there)) => {
                    let p = self.of(right(&here))?;
                    let form = p.term() + here.term() - there.term();
                    (slope(&p).clone(), form, vec![p, here, there])
                }
                _ => {
                    let (Op::Unary(function), [a]) = (term.op(), term.args()) else {
                        return Err(Cause::SidesMeet);
                    };
                    let p = self.of(a)?;
                    let (own, sign) = self.of_function(*function, a, &p)?;
                    let form = int(sign) * own.term() + p.term() * slope(&own);
                    (slope(&p) * slope(&own), form, vec![p, own])
                }
            },
        };
        as_form(
            &self.goal,
            &wanted(slope),
            &form,
            &Vec::from_iter(&given),
            &[],
        )
    }

    /// `f(a) - f(b) = (a - b) * slope`, where `a` is the greater of the argument and its moved
    /// form. The number is -1 if that is the moved one.
    fn of_function(
        &mut self,
        function: Unary,
        argument: &Term,
        inner: &Theorem,
    ) -> Found<(Theorem, i64)> {
        let seen = seen_signs(&self.goal, slope(inner)) & Signs::NONZERO;
        if !matches!(seen, Signs::POSITIVE | Signs::NEGATIVE) {
            return Err(Cause::SidesMeet);
        }
        let (mut ordered, step) = (self.goal.bare(), self.x - self.y);
        ordered.literals.extend(self.goal.recall(&step));
        obtain(&ordered, &Fact::new(slope(inner), seen))?;
        let signs = signs_of(&self.goal, right(inner));
        let order = back(
            &self.goal,
            inner,
            &obtain(&self.goal, &Fact::new(right(inner), signs))?,
        )?;
        let (a, b, sign) = match signs {
            Signs::POSITIVE => (argument.clone(), self.moved(argument), 1),
            _ => (self.moved(argument), argument.clone(), -1),
        };
        let (goal, width) = (&mut self.goal, &a - &b);
        goal.remember(&as_form(
            goal,
            &width,
            &(int(sign) * order.term()),
            &[&order],
            &[],
        )?)?;
        let equation = match function {
            Unary::Exp => {
                let limits = [exp_tangent(goal, &a, &b)?, exp_trapezoid(goal, &a, &b)?];
                let rising = rises(goal, Known::ExpRises, &a, &b)?;
                let (high, low) = sides(&rising);
                let ends = [low.clone(), (high + low) / int(2)];
                let half = rising.term() / int(2);
                goal.remember(&as_form(goal, &(&ends[1] - low), &half, &[&rising], &[])?)?;
                let exact = between(goal, [&a, &b], function, ends, limits)?;
                match self.is_rough {
                    true => roughened(goal, &exact)?,
                    false => exact,
                }
            }
            Unary::Ln => {
                let limits = [ln_tangent(goal, &b, &a)?, ln_tangent(goal, &a, &b)?];
                let ends = [int(1) / &a, int(1) / &b];
                let spread = as_form(
                    goal,
                    &(&ends[1] - &ends[0]),
                    &(&width / (&a * &b)),
                    &[],
                    &[&a, &b],
                )?;
                goal.remember(&spread)?;
                between(goal, [&a, &b], function, ends, limits)?
            }
            Unary::Sqrt => of_root(goal, &a, &b)?,
            Unary::Cbrt => of_cube_root(goal, &a, &b)?,
            Unary::Sin | Unary::Cos => of_wave(goal, function, &a, &b)?,
            Unary::Atan => of_atan(goal, &a, &b)?,
            _ => return Err(Cause::SidesMeet),
        };
        Ok((equation, sign))
    }
}
