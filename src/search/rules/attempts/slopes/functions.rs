//! The slope of each function between two points, and the lines that bound it.

use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Fact, Known, Signs, Term, Theorem, int, num};
use crate::stage::search::rules::identities::of_sum;
use crate::stage::search::rules::steps::derive::{
    as_form, back, cases, cite, cite_with, obtain, replace, restate, rewritten, right, sides,
    symmetric, then_replace, without_abs,
};
use crate::stage::search::rules::steps::facts::{assume, note};
use crate::stage::search::rules::steps::goal::{Found, Goal, Side};
use crate::stage::search::rules::steps::ranges::Ranges;
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::syntax::Unary;

/// The last factor of an equation's right side.
pub(super) fn slope(equation: &Theorem) -> &Term {
    &right(equation).args()[1]
}

/// Remembers that the function is greater at `a`.
pub(super) fn rises(goal: &Goal, known: Known, a: &Term, b: &Term) -> Found<Theorem> {
    goal.remember(&cite_with(
        goal,
        known,
        Signs::POSITIVE.code().into(),
        &[a, b],
        &[],
    )?)
}

/// `exp(a) - exp(at) - (a - at)*exp(at)`, which is not negative.
pub(super) fn exp_tangent(goal: &Goal, a: &Term, at: &Term) -> Found<Theorem> {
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
pub(super) fn exp_trapezoid(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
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
pub(super) fn between(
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

/// The equation with a new unknown for its slope, which is positive.
pub(super) fn roughened(goal: &mut Goal, equation: &Theorem) -> Found<Theorem> {
    let positive = obtain(goal, &Fact::new(slope(equation), Signs::POSITIVE))?;
    let bound = restate(goal, &positive, &(slope(equation) - int(0)))?;
    let name = named(goal, slope(equation), &[bound])?;
    then_replace(goal, equation, &[&symmetric(goal, &name)?])
}

pub(super) fn of_root(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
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

pub(super) fn of_cube_root(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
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
pub(super) fn of_wave(goal: &mut Goal, function: Unary, a: &Term, b: &Term) -> Found<Theorem> {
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
pub(super) fn of_atan(goal: &mut Goal, a: &Term, b: &Term) -> Found<Theorem> {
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
