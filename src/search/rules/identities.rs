//! The known facts that make an atom simpler: definitions, exact values, shifts and factors.

use super::algebra::{Fraction, atoms, content, factors, polynomial_term};
use super::derive::{
    as_form, chain, cite, cite_with, equal, obtain, replace, rewritten, sides, symmetric,
    then_equal, then_replace,
};
use super::goal::{Cause, Found, Goal};
use super::normal::{argument, fraction_of, with_argument};
use super::piecewise::{case_for, is_kink, jumps, resolve};
use super::signs::signs_of;
use super::survey::seen_signs;
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio};
use crate::stage::kernel::rules::{
    Fact, Known, Monomial, Op, Polynomial, Signs, Term, Theorem, int, num,
};
use crate::stage::search::budget::{FRACTION_WORK, MAX_SPLIT_POWER, SIDE_WORK};
use crate::stage::syntax::{Binary, Unary};
use dashu_int::ops::UnsignedAbs;

/// The functions that the rules know by their definitions in others.
const DEFINITIONS: [(Unary, Known); 11] = [
    (Unary::Sinh, Known::SinhExp),
    (Unary::Cosh, Known::CoshExp),
    (Unary::Tanh, Known::TanhExp),
    (Unary::Log2, Known::Log2Ln),
    (Unary::Log10, Known::Log10Ln),
    (Unary::Asinh, Known::AsinhLn),
    (Unary::Acosh, Known::AcoshLn),
    (Unary::Atanh, Known::AtanhLn),
    (Unary::Tan, Known::TanQuotient),
    (Unary::Asin, Known::AsinAtan),
    (Unary::Acos, Known::AcosAsin),
];

/// The primes that are taken out of a logarithm or a root.
const PRIMES: [u8; 10] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

/// The definition of the term's function, if the rules have no facts of its own for it.
pub fn definition(goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
    let known = match term.op() {
        Op::E => Known::EExp,
        Op::Binary(Binary::Pow) => Known::RealPowerExp,
        Op::Unary(function) => match DEFINITIONS.iter().find(|(defined, _)| defined == function) {
            Some((_, known)) => *known,
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    goal.attempt(SIDE_WORK, || {
        cite(goal, known, &Vec::from_iter(term.args()))
    })
}

/// Proves the one sign that samples show the term to have, if there is one, 0 aside.
pub fn settle_sign(goal: &Goal, term: &Term) -> Found<Signs> {
    let known = signs_of(goal, term);
    let seen = if known.meets(Signs::POSITIVE) && known.meets(Signs::NEGATIVE) {
        seen_signs(goal, term)
    } else {
        Signs::NONE
    };
    if matches!(seen & Signs::NONZERO, Signs::POSITIVE | Signs::NEGATIVE) {
        goal.attempt(SIDE_WORK, || {
            obtain(goal, &Fact::new(term, seen | Signs::ZERO))
        })?;
    }
    Ok(signs_of(goal, term))
}

pub fn simplify(goal: &mut Goal, atom: &Term) -> Found<Option<Theorem>> {
    if is_kink(atom) || jumps(atom) {
        if let Some((guard, _)) = case_for(goal, atom).filter(|_| is_kink(atom)) {
            settle_sign(goal, &guard)?;
        }
        return resolve(goal, atom);
    }
    let (Op::Unary(function), [a]) = (atom.op(), atom.args()) else {
        return definition(goal, atom);
    };
    let fraction = fraction_of(goal, a)?;
    match function {
        Unary::Exp => exponential(goal, atom, &fraction),
        Unary::Ln => logarithm(goal, atom, &fraction),
        Unary::Sqrt => root(goal, atom, &fraction, 2),
        Unary::Cbrt => root(goal, atom, &fraction, 3),
        Unary::Sin | Unary::Cos => wave(goal, atom, &fraction),
        Unary::Atan if fraction.number() == Some(Ratio::ONE) => {
            cite(goal, Known::AtanOne, &[]).map(Some)
        }
        Unary::Atan if leans_negative(&fraction) => {
            mirrored(goal, atom, &fraction, Known::AtanNeg).map(Some)
        }
        Unary::Atan => tangent_undone(goal, atom, &fraction),
        _ => definition(goal, atom),
    }
}

/// The atom as its function of `a + b`, by the fact for a sum.
pub fn of_sum(goal: &Goal, atom: &Term, a: &Term, b: &Term) -> Found<Theorem> {
    let known = match atom.op() {
        Op::Unary(Unary::Sin) => Known::SinSum,
        Op::Unary(Unary::Cos) => Known::CosSum,
        _ => Known::ExpSum,
    };
    chain(
        goal,
        &with_argument(goal, atom, &(a + b))?,
        &cite(goal, known, &[a, b])?,
    )
}

/// The atom with the part of its argument split off.
pub fn split_off(goal: &Goal, atom: &Term, part: &Term) -> Found<Theorem> {
    of_sum(
        goal,
        atom,
        part,
        &fraction_of(goal, &(&atom.args()[0] - part))?.term(),
    )
}

fn exponential(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    if a.top.is_zero() {
        return cite(goal, Known::ExpZero, &[]).map(Some);
    }
    for (monomial, c) in a.polynomial().into_iter().flat_map(Polynomial::terms) {
        if let [(log, 1)] = monomial.powers()
            && let Some(b) = argument(log, Unary::Ln)
            && c.is_int()
            && c.numerator().unsigned_abs() <= MAX_SPLIT_POWER.into()
        {
            let undone = cite(goal, Known::ExpLn, &[b])?;
            if *c > Ratio::ZERO {
                return then_replace(goal, &split_off(goal, atom, log)?, &[&undone]).map(Some);
            }
            let (whole, raised) = (
                &atom.args()[0],
                fraction_of(goal, &(&atom.args()[0] + log))?
                    .term()
                    .call(Unary::Exp),
            );
            let product = then_replace(goal, &of_sum(goal, &raised, whole, log)?, &[&undone])?;
            let form = -product.term() / b;
            return as_form(goal, &(atom - raised / b), &form, &[&product], &[b]).map(Some);
        }
    }
    Ok(None)
}

/// `ln(a) = ln(a*q) - ln(q)`.
pub fn ln_times(goal: &Goal, atom: &Term, q: &Term) -> Found<Theorem> {
    let a = &atom.args()[0];
    let product = cite(goal, Known::LnProduct, &[a, q])?;
    let wanted = atom - ((a * q).call(Unary::Ln) - q.call(Unary::Ln));
    as_form(goal, &wanted, &-product.term(), &[&product], &[])
}

fn logarithm(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    let whole = &atom.args()[0];
    if let Some(exponent) = argument(whole, Unary::Exp) {
        return cite(goal, Known::LnExp, &[exponent]).map(Some);
    }
    let is_positive = |term: &Term| signs_of(goal, term) == Signs::POSITIVE;
    let multiplier = match a.number() {
        Some(c) if c.is_one() => {
            let one = symmetric(goal, &cite(goal, Known::ExpZero, &[])?)?;
            return chain(
                goal,
                &replace(goal, atom, &[&one])?,
                &cite(goal, Known::LnExp, &[&int(0)])?,
            )
            .map(Some);
        }
        Some(c)
            if c <= Ratio::ZERO
                || c.numerator().unsigned_abs() * c.denominator() > u32::MAX.into() =>
        {
            None
        }
        Some(c) if !c.is_int() => Some(num(denominator(&c).clone().into())),
        Some(c) => (PRIMES.iter().map(|&p| Ratio::from(p)))
            .find(|p| *p != c && (&c / p).is_int())
            .map(|p| num(Ratio::ONE / p)),
        None => {
            let below = a
                .bottom
                .iter()
                .filter(|(_, n)| **n <= MAX_SPLIT_POWER)
                .map(|(factor, _)| polynomial_term(factor));
            let content = content(&a.top);
            let above = content
                .powers()
                .iter()
                .filter(|(factor, n)| factor != whole && *n <= MAX_SPLIT_POWER);
            below
                .chain(above.map(|(factor, _)| int(1) / factor))
                .find(is_positive)
        }
    };
    match (multiplier, argument(whole, Unary::Sqrt)) {
        (Some(q), _) => ln_times(goal, atom, &q).map(Some),
        (_, Some(square)) => {
            let product = cite(goal, Known::LnProduct, &[whole, whole])?;
            let squared = then_replace(
                goal,
                &equal(goal, &(whole * whole), &whole.power(2))?,
                &[&cite(goal, Known::SqrtSquare, &[square])?],
            )?;
            let doubled = rewritten(goal, &product, &[&squared])?;
            let wanted = atom - square.call(Unary::Ln) / int(2);
            as_form(goal, &wanted, &(doubled.term() / int(-2)), &[&doubled], &[]).map(Some)
        }
        _ => Ok(None),
    }
}

/// A square or cube root as a product: of `plain`, and of the roots of the radicands.
pub fn root_as(goal: &Goal, atom: &Term, plain: &Term, radicands: &[Term]) -> Found<Theorem> {
    let (n, power, unique) = match argument(atom, Unary::Sqrt) {
        Some(_) => (2, Known::SqrtSquare, Known::SqrtUnique),
        None => (3, Known::CbrtCube, Known::CbrtUnique),
    };
    let roots = radicands
        .iter()
        .map(|radicand| radicand.under(atom.op().clone()));
    let product = roots
        .clone()
        .fold(plain.clone(), |product, root| product * root);
    let spread = roots.fold(plain.power(n), |product, root| product * root.power(n));
    let undone: Vec<Theorem> = radicands
        .iter()
        .map(|radicand| cite(goal, power, &[radicand]))
        .collect::<Found<_>>()?;
    let raised = then_replace(
        goal,
        &equal(goal, &product.power(n), &spread)?,
        &Vec::from_iter(&undone),
    )?;
    let raised = then_equal(goal, &raised, &atom.args()[0])?;
    cite_with(goal, unique, 0, &[&atom.args()[0], &product], &[&raised])
}

/// The greatest number found whose `n`th power divides the integer.
fn integer_root(whole: &Int, n: u32) -> Int {
    let (mut rest, mut root) = (whole.unsigned_abs(), Int::ONE);
    for p in PRIMES {
        let power = dashu_int::UBig::from(p).pow(n as usize);
        while !rest.is_zero() && (&rest % &power).is_zero() {
            (rest, root) = (rest / &power, root * p);
        }
    }
    let last = rest.nth_root(n as usize);
    if last.pow(n as usize) == rest {
        root * last
    } else {
        root
    }
}

fn root(goal: &Goal, atom: &Term, a: &Fraction, n: u32) -> Found<Option<Theorem>> {
    let work = &goal.search.spent;
    let whole = &atom.args()[0];
    if let Some(exponent) = argument(whole, Unary::Exp).filter(|_| n == 2) {
        let half = (exponent / int(2)).call(Unary::Exp);
        let product = of_sum(goal, whole, &half.args()[0], &half.args()[0])?;
        let squared = symmetric(goal, &then_equal(goal, &product, &half.power(2))?)?;
        return cite_with(goal, Known::SqrtUnique, 0, &[whole, &half], &[&squared]).map(Some);
    }
    let above = factors(&a.top, work, work.get() + FRACTION_WORK)
        .into_iter()
        .map(|(factor, k)| (factor, i64::from(k / n)));
    let below = a
        .bottom
        .iter()
        .filter(|(factor, k)| factor.len() == 1 || **k >= n);
    let below = below.map(|(factor, k)| (factor.clone(), -i64::from(k.div_ceil(n))));
    let mut taken = Vec::new();
    for (factor, k) in above.chain(below).filter(|(_, k)| *k != 0) {
        let factor = polynomial_term(&factor);
        match if n == 3 || k % 2 == 0 {
            Signs::POSITIVE
        } else {
            settle_sign(goal, &factor)?
        } {
            signs if signs.within(Signs::NONNEGATIVE) => taken.push(factor.power(k)),
            signs if signs.within(Signs::NONPOSITIVE) => taken.push((-factor).power(k)),
            _ => {}
        }
    }
    if let (1, Some((_, c))) = (a.top.len(), a.top.terms().next()) {
        let whole = c.numerator() * denominator(c).pow(n as usize - 1);
        let sign = if n == 3 && *c < Ratio::ZERO { -1 } else { 1 };
        let number = ratio(integer_root(&whole, n) * sign, denominator(c).clone());
        taken.extend((!number.is_one() || a.number() == Some(Ratio::ONE)).then(|| num(number)));
    }
    let Some(plain) = taken.into_iter().reduce(|a, b| a * b) else {
        return Ok(None);
    };
    let rest = a
        .over(&fraction_of(goal, &plain.power(n.into()))?, work)
        .ok_or(Cause::TooLarge)?
        .term();
    let radicands = Vec::from_iter((rest != int(1)).then_some(rest));
    goal.attempt(SIDE_WORK, || root_as(goal, atom, &plain, &radicands))
}

fn leans_negative(a: &Fraction) -> bool {
    a.top
        .terms()
        .next_back()
        .is_some_and(|(_, c)| *c < Ratio::ZERO)
}

/// The atom by the fact for a negated argument.
fn mirrored(goal: &Goal, atom: &Term, a: &Fraction, known: Known) -> Found<Theorem> {
    let opposite = a.scaled(&-Ratio::ONE).term();
    chain(
        goal,
        &with_argument(goal, atom, &-&opposite)?,
        &cite(goal, known, &[&opposite])?,
    )
}

fn tangent_undone(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    let angle = atoms(&a.top)
        .into_iter()
        .find_map(|sine| argument(&sine, Unary::Sin).cloned());
    match angle.filter(|angle| atom.args()[0] == angle.call(Unary::Sin) / angle.call(Unary::Cos)) {
        Some(angle) => goal.attempt(SIDE_WORK, || cite(goal, Known::AtanTan, &[&angle])),
        None => Ok(None),
    }
}

/// Sines and cosines: a multiple of `pi/2` goes from the argument, and what is left leans positive.
fn wave(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    let pick = |facts: [Known; 2]| facts[usize::from(argument(atom, Unary::Cos).is_some())];
    let pi = Monomial::new([(Term::pi(), 1)]);
    let turns = a
        .polynomial()
        .map(|p| p.coefficient(&pi))
        .unwrap_or_default();
    let quarters = (&turns * Ratio::from(2) - ratio(1, 2)).ceil();
    if let Some(k) = i64::try_from(quarters)
        .ok()
        .filter(|&k| k != 0 || a.top.is_zero())
    {
        let shift = num(ratio(k, 2)) * Term::pi();
        let values =
            [Known::SinQuarter, Known::CosQuarter].map(|known| cite_with(goal, known, k, &[], &[]));
        let [sine, cosine] = values;
        let split = match fraction_of(goal, &(&atom.args()[0] - &shift))?
            .top
            .is_zero()
        {
            true => with_argument(goal, atom, &shift)?,
            false => split_off(goal, atom, &shift)?,
        };
        return then_replace(goal, &split, &[&sine?, &cosine?]).map(Some);
    }
    if leans_negative(a) && turns != ratio(1, 4) {
        return mirrored(goal, atom, a, pick([Known::SinNeg, Known::CosNeg])).map(Some);
    }
    let exact = [
        (6, [Known::SinSixth, Known::CosSixth]),
        (4, [Known::SinFourth, Known::CosFourth]),
    ];
    if let Some((_, facts)) = exact
        .into_iter()
        .find(|(d, _)| a.top.len() == 1 && turns == ratio(1, *d))
    {
        let value = cite(goal, pick(facts), &[])?;
        return chain(
            goal,
            &with_argument(goal, atom, &sides(&value).0.args()[0])?,
            &value,
        )
        .map(Some);
    }
    let tangent = argument(&atom.args()[0], Unary::Atan);
    tangent
        .map(|t| cite(goal, pick([Known::SinAtan, Known::CosAtan]), &[t]))
        .transpose()
}

/// As [`simplify`], and sines and cosines of sums and multiples are multiplied out.
pub fn expand_waves(goal: &mut Goal, atom: &Term) -> Found<Option<Theorem>> {
    let simpler = simplify(goal, atom)?;
    let angle = argument(atom, Unary::Sin).or(argument(atom, Unary::Cos));
    let (None, Some(angle)) = (&simpler, angle) else {
        return Ok(simpler);
    };
    let a = fraction_of(goal, angle)?;
    let Some((monomial, c)) = a.top.terms().next_back() else {
        return Ok(None);
    };
    let share = match (a.top.len(), u32::try_from(c.numerator())) {
        (2.., _) => c.clone(),
        (_, Ok(n @ 2..=MAX_SPLIT_POWER)) => ratio(n / 2, denominator(c).clone()),
        _ => return Ok(None),
    };
    let part = Fraction {
        top: [(monomial.clone(), share)].into_iter().collect(),
        bottom: a.bottom.clone(),
    };
    split_off(goal, atom, &part.term()).map(Some)
}
