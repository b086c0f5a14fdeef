//! Writes `f(x) - f(y)` as `x - y` times a slope, which shows monotonicity and Lipschitz bounds.
//! The slope is exact for arithmetic. A function's lies between two terms, at a place that is a
//! new unknown.

use super::charts::Refute;
use super::derive::{
    as_form, back, cases, cite, cite_with, obtain, replace, restate, rewritten, right, sides,
    then_replace, without_abs, zero,
};
use super::facts::{assume, note};
use super::goal::{Cause, Found, Goal, Side, depends, parts, unknowns};
use super::identities::{definition, of_sum};
use super::ranges::Ranges;
use super::rewriting::by_equations;
use super::signs::signs_of;
use super::substitute::{substitute, with_values};
use super::survey::seen_signs;
use super::walls::tighten;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::MAX_SPLIT_POWER;
use crate::stage::syntax::{Binary, Unary};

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

pub fn by_slopes(
    goal: &Goal,
    Difference { whole, x, y }: &Difference,
    refute: Refute,
) -> Found<Theorem> {
    let step = x - y;
    let sloped = |mut goal: Goal| {
        tighten(&mut goal)?;
        if goal.contradiction.is_none() {
            let mut slopes = Slopes { goal, x, y };
            let equation = slopes.of(&whole.args()[0])?;
            goal = slopes.goal;
            by_equations(vec![equation]).facts(&mut goal)?;
        }
        refute(goal)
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
}

/// The last factor of an equation's right side.
fn slope(equation: &Theorem) -> &Term {
    &right(equation).args()[1]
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
                between(goal, [&a, &b], function, ends, limits)?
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

/// Remembers that the function is greater at `a`.
fn rises(goal: &Goal, known: Known, a: &Term, b: &Term) -> Found<Theorem> {
    goal.remember(&cite_with(
        goal,
        known,
        Signs::POSITIVE.code().into(),
        &[a, b],
        &[],
    )?)
}

/// `exp(a) - exp(at) - (a - at)*exp(at)`, which is not negative.
fn exp_tangent(goal: &Goal, a: &Term, at: &Term) -> Found<Theorem> {
    let (value, base) = (a.call(Unary::Exp), at.call(Unary::Exp));
    let product = of_sum(goal, &value, &(a - at), at)?;
    let above = cite(goal, Known::ExpTangent, &[&(a - at)])?;
    let form = product.term() + above.term() * &base;
    as_form(
        goal,
        &(value - &base - (a - at) * base),
        &form,
        &[&product, &above],
        &[],
    )
}

/// `(a - b)*(exp(a) + exp(b))/2 - (exp(a) - exp(b))`, which is not negative if `a` is the greater.
fn exp_trapezoid(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
    let excess =
        |width: &Term, high: &Term, low: &Term| width * (high + low) / int(2) - (high - low);
    let (width, high, low) = (a - b, a.call(Unary::Exp), b.call(Unary::Exp));
    let from_zero = |u: &Term| excess(u, &u.call(Unary::Exp), &int(1));
    let shown = for_positive(goal, &width, from_zero, Signs::NONNEGATIVE)?;
    let product = of_sum(goal, &high, &width, b)?;
    let form = shown.term() * &low + product.term() * (&width / int(2) - int(1));
    as_form(
        goal,
        &excess(&width, &high, &low),
        &form,
        &[&shown, &product],
        &[],
    )
}

/// `(a - at)/at - (ln(a) - ln(at))`, which is not negative.
pub fn ln_tangent(goal: &Goal, a: &Term, at: &Term) -> Found<Theorem> {
    let [log, base] = [a, at].map(|x| x.call(Unary::Ln));
    let [whole, part] = [a, at].map(|x| cite(goal, Known::ExpLn, &[x]));
    let above = rewritten(goal, &exp_tangent(goal, &log, &base)?, &[&whole?, &part?])?;
    let sign = obtain(goal, &Fact::new(at, Signs::POSITIVE))?;
    as_form(
        goal,
        &((a - at) / at - (log - base)),
        &(above.term() / at),
        &[&above, &sign],
        &[],
    )
}

/// A new unknown for the term, with the bounds that the theorems give the term less a number.
fn named(goal: &mut Goal, term: &Term, bounds: &[Theorem]) -> Found<Theorem> {
    let name = cite(goal, Known::Opaque, &[term])?;
    for bound in bounds {
        let shifted = replace(goal, &(sides(&name).0 - sides(bound).1), &[&name])?;
        assume(goal, &back(goal, &shifted, bound)?)?;
    }
    Ok(name)
}

/// The slope from `lo` to `hi`, which is greater. The limits say by how much the function's
/// difference is above the width times `lo`, and below the width times `hi`.
fn between(
    goal: &mut Goal,
    [a, b]: [&Term; 2],
    function: Unary,
    [lo, hi]: [Term; 2],
    limits: [Theorem; 2],
) -> Found<Theorem> {
    let (width, spread) = (a - b, &hi - &lo);
    let (both, given) = (&width * &spread, Vec::from_iter(&limits));
    let share = limits[0].term() / &both;
    let bounds = [
        as_form(goal, &(&share - int(0)), &share, &given, &[])?,
        as_form(
            goal,
            &(&share - int(1)),
            &-(limits[1].term() / &both),
            &given,
            &[],
        )?,
    ];
    let name = named(goal, &share, &bounds)?;
    let place = sides(&name).0;
    let slope = (int(1) - place) * &lo + place * hi;
    let positive = as_form(goal, &slope, &(lo + place * spread), &[], &[])?;
    note(goal, &positive)?;
    let wanted = a.call(function) - b.call(function) - width * slope;
    as_form(goal, &wanted, &-(name.term() * both), &[&name], &[])
}

fn of_root(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
    let [upper, lower] = [a, b].map(|x| cite(goal, Known::SqrtSquare, &[x]));
    let (upper, lower, rising) = (upper?, lower?, rises(goal, Known::SqrtRises, a, b)?);
    let (p, q) = sides(&rising);
    let sum = as_form(
        goal,
        &(p + q),
        &(rising.term() + int(2) * q),
        &[&rising],
        &[],
    )?;
    goal.remember(&sum)?;
    let form = (upper.term() - lower.term()) / sum.term();
    as_form(
        goal,
        &(p - q - (a - b) * (int(1) / sum.term())),
        &form,
        &[&upper, &lower],
        &[],
    )
}

fn of_cube_root(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
    let [upper, lower] = [a, b].map(|x| cite(goal, Known::CbrtCube, &[x]));
    let (upper, lower, rising) = (upper?, lower?, rises(goal, Known::CbrtRises, a, b)?);
    let (p, q) = sides(&rising);
    let divisor = (int(3) * (p + q).power(2) + (p - q).power(2)) / int(4);
    let form = (upper.term() - lower.term()) / &divisor;
    let wanted = p - q - (a - b) * (int(1) / divisor);
    as_form(goal, &wanted, &form, &[&upper, &lower], &[])
}

/// That `f(z) - c*z` has the signs, for a positive `z`.
fn against_line(goal: &Goal, function: Unary, z: &Term, c: Ratio, signs: Signs) -> Found<Theorem> {
    for_positive(goal, z, |u| u.call(function) - num(c) * u, signs)
}

/// That a term in a positive `z` has the signs: shown of a new unknown, in its range.
fn for_positive(
    goal: &Goal,
    z: &Term,
    term: impl FnOnce(&Term) -> Term,
    signs: Signs,
) -> Found<Theorem> {
    let mut own = goal.bare().inner();
    let positive = obtain(goal, &Fact::new(z, Signs::POSITIVE))?;
    let mut bounds = vec![restate(goal, &positive, &(z - int(0)))?];
    let most = Ranges::new(goal).bound(z, Side::Upper)?;
    bounds.extend(most.map(|bound| bound.theorem));
    let name = named(&mut own, z, &bounds)?;
    let shown = obtain(&own, &Fact::new(&term(sides(&name).0), signs))?;
    by_equations(vec![name.clone()]).theorem(&own, &shown)
}

/// A new unknown for `f(z)/z`, from the signs of `f(z) - c*z` for some numbers `c`.
fn flatness(
    goal: &mut Goal,
    function: Unary,
    z: &Term,
    lines: &[(Ratio, Theorem)],
) -> Found<Theorem> {
    let quotient = z.call(function) / z;
    let bound = |(c, line): &(Ratio, Theorem)| {
        as_form(
            goal,
            &(&quotient - num(c.clone())),
            &(line.term() / z),
            &[line],
            &[z],
        )
    };
    let bounds: Vec<Theorem> = lines.iter().map(bound).collect::<Found<_>>()?;
    named(goal, &quotient, &bounds)
}

/// By the middle `m` and half the width `h`, as in `sin(a) - sin(b) = 2*cos(m)*sin(h)`.
fn of_wave(goal: &mut Goal, function: Unary, a: &Term, b: &Term) -> Found<Theorem> {
    let (m, h) = ((a + b) / int(2), (a - b) / int(2));
    obtain(goal, &Fact::new(&h, Signs::POSITIVE))?;
    let mirrors = [
        cite(goal, Known::SinNeg, &[&h])?,
        cite(goal, Known::CosNeg, &[&h])?,
    ];
    let upper = of_sum(goal, &a.call(function), &m, &h)?;
    let lower = then_replace(
        goal,
        &of_sum(goal, &b.call(function), &m, &-&h)?,
        &Vec::from_iter(&mirrors),
    )?;
    let [above, below] = without_abs(goal, &cite(goal, Known::SinBelow, &[&h])?)?;
    let mut lines = vec![(-Ratio::ONE, above), (Ratio::ONE, below)];
    // sin(h) >= h - h^3/6, which is positive up to about 2.4.
    let reach = Ranges::new(goal).bound(&h, Side::Upper)?;
    let least = reach.map(|bound| ratio(63, 64) - &bound.value * &bound.value / Ratio::from(6));
    if let Some(c) = least.filter(|c| *c > Ratio::ZERO) {
        lines.push((
            c.clone(),
            against_line(goal, Unary::Sin, &h, c, Signs::POSITIVE)?,
        ));
    }
    let name = flatness(goal, Unary::Sin, &h, &lines)?;
    let factor = match function {
        Unary::Sin => m.call(Unary::Cos),
        _ => -m.call(Unary::Sin),
    };
    let wanted = a.call(function) - b.call(function) - (a - b) * (&factor * sides(&name).0);
    let form = upper.term() - lower.term() - (a - b) * factor * name.term();
    as_form(goal, &wanted, &form, &[&upper, &lower, &name], &[])
}

/// The slope lies in `(0, 1]`.
fn of_atan(goal: &mut Goal, a: &Term, b: &Term) -> Found<Theorem> {
    let (rising, width) = (rises(goal, Known::AtanRises, a, b)?, a - b);
    let excess = rising.term() - &width;
    let under =
        |goal: &Goal, z: &Term| against_line(goal, Unary::Atan, z, Ratio::ONE, Signs::NONPOSITIVE);
    let flat = cases(goal, &(a * b), Signs::NONNEGATIVE, |goal, case| {
        if case.signs().within(Signs::NONNEGATIVE) {
            let angle = cite(&goal, Known::AtanDifference, &[a, b])?;
            let z = &right(&angle).args()[1].args()[0];
            let line = under(&goal, z)?;
            let form = angle.term() + line.term() - z * (a * b);
            return as_form(&goal, &excess, &form, &[&angle, &line, &case], &[]);
        }
        let positive = as_form(&goal, a, &((a.power(2) - a * b) / &width), &[&case], &[]);
        let negative = as_form(&goal, b, &((a * b - b.power(2)) / &width), &[&case], &[]);
        goal.remember(&positive?)?;
        goal.remember(&negative?)?;
        let (high, low) = (under(&goal, a)?, under(&goal, &-b)?);
        let odd = cite(&goal, Known::AtanNeg, &[b])?;
        as_form(
            &goal,
            &excess,
            &(high.term() + low.term() - odd.term()),
            &[&high, &low, &odd],
            &[],
        )
    })?;
    let share = rising.term() / &width;
    let bounds = [
        as_form(goal, &(&share - int(0)), &share, &[&rising], &[])?,
        as_form(
            goal,
            &(&share - int(1)),
            &(flat.term() / &width),
            &[&flat],
            &[],
        )?,
    ];
    let name = named(goal, &share, &bounds)?;
    let wanted = rising.term() - &width * sides(&name).0;
    as_form(goal, &wanted, &-(name.term() * width), &[&name], &[])
}
