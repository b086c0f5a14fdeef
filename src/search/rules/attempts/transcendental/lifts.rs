//! Carries what is known of sums of angles and of exponents over to their sines and exponentials.
//!
//! The expansions make those polynomials in the other atoms. So `a < b` gives `exp(a) < exp(b)`, and
//! an identity of arctangents or of logarithms becomes one of algebra.

use super::expansions::{Expansions, Kind, common_measure};
use super::inverses::positive_cosine;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{
    Known, Monomial, Op, Polynomial, Signs, Term, Theorem, int, num,
};
use crate::stage::search::budget::{CERTIFICATE_WORK, HALF_TURNS, MAX_LIFTS, MAX_MULTIPLE};
use crate::stage::search::rules::algebra::{monomial_term, polynomial_term};
use crate::stage::search::rules::attempts::polynomial::{
    Finish, Plan, Row, System, extend, form, normal, solve, stated,
};
use crate::stage::search::rules::steps::derive::{as_form, chain, cite_with};
use crate::stage::search::rules::steps::goal::{Found, Goal, depends};
use crate::stage::search::rules::steps::rewriting::congruence;
use crate::stage::syntax::Unary;

/// A sum of angles or of exponents, in whole multiples of their units.
#[derive(Clone, PartialEq)]
struct Lift {
    kind: Kind,
    sum: Polynomial,
}

fn turns(c: Ratio) -> Polynomial {
    Polynomial::atom(&Term::pi()).scaled(&c)
}

impl Lift {
    /// The least multiple of `p` that is such a sum. An angle may have twelfths of `pi` added.
    fn of(kind: Kind, p: &Polynomial, expansions: &Expansions) -> Option<Self> {
        let pi = Monomial::new([(Term::pi(), 1)]);
        let is_shift = |m: &Monomial| match kind {
            Kind::Angle => *m == pi,
            Kind::Exponent => m.powers().is_empty(),
        };
        // Beside an inverse, an unknown may be the argument of a function inside it.
        let has_inverse = p.terms().any(|(m, _)| kind.undoes(&monomial_term(m)));
        let multiple = |(m, c): (&Monomial, &Ratio)| {
            let term = monomial_term(m);
            let unit = expansions.units.get(&(kind, term.clone())).cloned();
            let is_inner = |m: &Monomial| {
                has_inverse
                    && p.terms()
                        .any(|(other, _)| other != m && depends(&monomial_term(other), &term))
            };
            Some(c / unit.or_else(|| (kind.undoes(&term) || is_inner(m)).then_some(Ratio::ONE))?)
        };
        let p = &normal(p).1;
        let multiples = p.terms().filter(|(m, _)| !is_shift(m)).map(multiple);
        let multiples: Vec<Ratio> = multiples.collect::<Option<_>>()?;
        let measure =
            (multiples.iter()).fold(multiples.first()?.clone(), |all, c| common_measure(&all, c));
        let most = Ratio::from(MAX_MULTIPLE).pow(2);
        multiples
            .iter()
            .all(|c| (c / &measure).pow(2) <= most)
            .then_some(())?;
        let mut sum = p.scaled(&(Ratio::ONE / measure));
        if kind == Kind::Angle {
            let shift = sum.coefficient(&pi);
            (&shift * Ratio::from(12)).is_int().then_some(())?;
            sum = sum.minus(&turns(shift.trunc().into()));
        }
        Some(Self { kind, sum })
    }
}

/// The sums whose signs the goal states, and then the others that may matter.
fn lifts(stated: &System, whole: &System, expansions: &Expansions) -> [Vec<Lift>; 2] {
    let own = stated.rows.iter().flat_map(|row| {
        [Kind::Angle, Kind::Exponent].map(|kind| Lift::of(kind, &row.polynomial, expansions))
    });
    let mut bases: Vec<(Kind, Polynomial)> = Vec::new();
    for atom in whole.atoms() {
        match atom.op() {
            Op::Unary(Unary::Ln) => bases.push((Kind::Exponent, Polynomial::atom(&atom))),
            Op::Unary(Unary::Asin) => bases.push((Kind::Angle, Polynomial::atom(&atom))),
            _ => {}
        }
    }
    for ((kind, key), unit) in expansions
        .units
        .iter()
        .filter(|((kind, key), _)| !kind.undoes(key))
    {
        let fraction = whole.goal.fraction(key);
        let base = fraction
            .as_ref()
            .and_then(|f| f.polynomial())
            .filter(|p| p.number().is_none());
        bases.extend(base.map(|p| (*kind, p.scaled(unit))));
    }
    let mut others = Vec::new();
    for (i, (kind, p)) in bases.iter().enumerate() {
        let second = match kind {
            Kind::Angle => vec![turns(ratio(1, 2))],
            Kind::Exponent => {
                let is_log = |p: &Polynomial| kind.undoes(&polynomial_term(p));
                let alike = bases[..i]
                    .iter()
                    .filter(|(other, q)| other == kind && is_log(p) == is_log(q));
                alike.map(|(_, q)| q.clone()).collect()
            }
        };
        others.push(Lift::of(*kind, p, expansions));
        others.extend(
            second
                .iter()
                .map(|q| Lift::of(*kind, &p.clone().minus(q), expansions)),
        );
    }
    let mut seen: Vec<Lift> = Vec::new();
    [own.collect(), others].map(|all: Vec<Option<Lift>>| {
        let from = seen.len();
        for lift in all.into_iter().flatten() {
            let is_same = |old: &Lift| {
                let gap = old.sum.clone().minus(&lift.sum);
                let shift = gap.coefficient(&Monomial::new([(Term::pi(), 1)]));
                old.kind == lift.kind && shift.is_int() && gap == turns(shift)
            };
            if seen.len() < MAX_LIFTS && !seen.iter().any(is_same) {
                seen.push(lift);
            }
        }
        seen[from..].to_vec()
    })
}

/// A contradiction among the linear rows, which rules out most places of an angle.
fn linear(system: &System) -> Found<Option<Theorem>> {
    let mut flat = system.clone();
    flat.rows.retain(Row::is_linear);
    system.goal.attempt(u64::MAX, || solve(flat, Plan::Glance))
}

/// Takes the cases of where the angle is among the multiples of `pi`, going outwards from `k*pi`.
/// `found` gets what that says of its sine.
fn place(
    system: &System,
    angle: &Polynomial,
    k: i64,
    found: &dyn Fn(System, Vec<Theorem>) -> Found<Theorem>,
) -> Found<Theorem> {
    let past = |k: i64| angle.clone().minus(&turns(k.into()));
    let placed: Finish = &|system| {
        if let Some(contradiction) = linear(&system)? {
            return Ok(contradiction);
        }
        let goal = &system.goal.clone();
        let side = match system.signs(&past(k)) {
            Signs::ZERO => {
                let (h, zero) = (polynomial_term(&past(k)), num(Ratio::ZERO) * Term::pi());
                let equation = as_form(goal, &(&h - zero), &form(&past(k)), &[], &[])?;
                let value = |(function, known): (Unary, Known)| {
                    let moved = congruence(goal, &h.call(function), &[Some(equation.clone())])?;
                    chain(goal, &moved, &cite_with(goal, known, 0, &[], &[])?)
                };
                let values = [
                    (Unary::Sin, Known::SinQuarter),
                    (Unary::Cos, Known::CosQuarter),
                ];
                return found(system, values.into_iter().map(value).collect::<Found<_>>()?);
            }
            Signs::POSITIVE => 1,
            _ => -1,
        };
        if k * side >= HALF_TURNS {
            return found(system, Vec::new());
        }
        if k * side >= 0 {
            return place(&system, angle, k + side, found);
        }
        let low = k.min(k + side);
        let h = polynomial_term(&past(low).minus(&turns(ratio(1, 2))));
        let cosine = positive_cosine(goal, &h, [form(&past(low)), -form(&past(low + 1))])?;
        found(system, vec![cosine])
    };
    system.each_sign(&past(k), placed)
}

/// `exp(sum) - exp(0)` has the signs that the sum is known to have.
fn raised(system: &System, sum: &Polynomial) -> Found<Theorem> {
    let (goal, term) = (&system.goal, polynomial_term(sum));
    let order = as_form(goal, &(&term - int(0)), &form(sum), &[], &[])?;
    let signs = order.signs().code().into();
    cite_with(goal, Known::ExpRises, signs, &[&term, &int(0)], &[&order])
}

/// Lifts each sum of the first stage, and goes on to the next only if algebra then fails.
fn lifted(system: System, expansions: &Expansions, stages: [&[Lift]; 2]) -> Found<Theorem> {
    let [stage, later] = stages;
    let Some((lift, rest)) = stage.split_first() else {
        if later.is_empty() {
            return solve(system, Plan::Eliminate);
        }
        let early = || solve(system.clone(), Plan::Eliminate);
        let found = system.goal.attempt(2 * CERTIFICATE_WORK, early)?;
        return found.map_or_else(|| lifted(system, expansions, [later, &[]]), Ok);
    };
    if let Some(theorem) = system
        .goal
        .attempt(u64::MAX, || solve(system.clone(), Plan::Glance))?
    {
        return Ok(theorem);
    }
    let with = |mut system: System, theorems: Vec<Theorem>| {
        let mut expansions = expansions.clone();
        extend(&mut system, theorems, &mut |goal, atom| {
            expansions.of(goal, atom)
        })?;
        lifted(system, &expansions, [rest, later])
    };
    let with_exponential = |system: System| {
        let theorem = raised(&system, &lift.sum)?;
        with(system, vec![theorem])
    };
    match lift.kind {
        Kind::Angle => place(&system, &lift.sum, 0, &with),
        Kind::Exponent if system.signs(&lift.sum) != Signs::ANY => with_exponential(system),
        Kind::Exponent => system.each_sign(&lift.sum, &with_exponential),
    }
}

pub fn refute(goal: &Goal) -> Found<Theorem> {
    let (own, mut expansions) = (stated(goal)?, Expansions::default());
    let mut system = own.clone();
    extend(&mut system, Vec::new(), &mut |goal, atom| {
        expansions.of(goal, atom)
    })?;
    let [first, later] = lifts(&own, &system, &expansions);
    // An identity of the values alone needs no case.
    if !first.is_empty()
        && let Some(theorem) =
            goal.attempt(CERTIFICATE_WORK, || solve(system.clone(), Plan::Eliminate))?
    {
        return Ok(theorem);
    }
    lifted(system, &expansions, [&first, &later])
}
