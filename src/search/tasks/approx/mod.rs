//! An `approx`: its polynomial, which is only a guess, and the range of its error, which is proved.

mod floats;
mod lattice;
mod problem;
mod real;
mod remez;

use crate::Rat;
use crate::big::{Abs, Zero};
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::search::budget::{
    FIT_GUARD_BITS, LAST_FIT_BITS, LEVEL_BITS, on_large_stack, remainder_tolerance,
};
use crate::stage::search::cover::Tolerance;
use crate::stage::search::methods::{Accuracy, Method};
use crate::stage::search::numbers::{roundest, simplest};
use crate::stage::search::outcome::{Answer, Model, Note, Outcome, Reason, Unsettled};
use crate::stage::syntax::approx::{Approximation, Request, Unfit};
use crate::stage::syntax::{self, Claim, Expr, Format, Program};
use problem::Problem;
use real::exact;
use remez::Best;

/// Parses a text that stands alone, and finds the polynomial of each `approx`.
pub fn parse(text: &str) -> Result<Program, Vec<syntax::Error>> {
    syntax::parse_fitted(text, fit)
}

/// The coefficients of the best polynomial, from the constant term to the degree.
pub fn fit(request: &Request) -> Result<Vec<Rat>, Unfit> {
    on_large_stack(|| {
        let mut coefficients = match request.format {
            Some(format) => in_floats(request, format)?,
            None => {
                let (problem, best) = solved(request)?;
                problem.expanded(&shortened(&problem, &best))
            }
        };
        coefficients.resize(request.degree as usize + 1, Ratio::ZERO);
        Ok(coefficients.iter().map(to_rat).collect())
    })
}

fn solved(request: &Request) -> Result<(Problem<'_>, Best), Unfit> {
    let mut problem = Problem::new(request)?;
    while problem.bits < LAST_FIT_BITS && !remez::is_resolved(&mut problem)? {
        problem.bits *= 2;
    }
    let best = remez::best(&mut problem)?;
    Ok((problem, best))
}

/// High degrees need large coefficients, which are coarse. So a lower one may do better, as long
/// as its error with real coefficients is less.
fn in_floats(request: &Request, format: Format) -> Result<Vec<Ratio>, Unfit> {
    let (problem, best) = solved(request)?;
    let (mut found, mut degree) = (floats::nearest(&problem, &best, format), request.degree);
    let mut least = best.error;
    while degree > 0 && !best.is_exact && found.error > least << 1 {
        degree = degree * 3 / 4;
        let lower = Request {
            degree,
            ..request.clone()
        };
        let Ok((problem, best)) = solved(&lower) else {
            break;
        };
        if best.error < found.error {
            let next = floats::nearest(&problem, &best, format);
            found = std::cmp::min_by(found, next, |a, b| a.error.cmp(&b.error));
        }
        least = best.error;
    }
    let fits = |c: &Ratio| c.clone().abs() <= format.largest().ratio();
    (found
        .coefficients
        .iter()
        .all(fits)
        .then_some(found.coefficients))
    .ok_or(Unfit::Overflow)
}

/// The shortest decimals that leave the error as it is. Without an error, the simplest fractions.
fn shortened(problem: &Problem, best: &Best) -> Vec<Ratio> {
    let spare = LEVEL_BITS + best.coefficients.len().ilog2() as isize + 1;
    let allowed = match best.is_exact {
        true => best.size.clone() >> (problem.bits - 2 * FIT_GUARD_BITS) as isize,
        false => best.error.clone() >> spare,
    };
    let each = best.coefficients.iter().zip(best.reaches());
    each.map(|(c, reach)| {
        let (c, slack) = (exact(c), exact(&(&allowed / reach)));
        let (lo, hi) = (&c - &slack, &c + &slack);
        match best.is_exact {
            true => simplest(&lo, &hi),
            false => roundest(&lo, &hi, 10),
        }
    })
    .collect()
}

/// Encloses the error. The answer is that of a model around 0.
pub fn decide_approx(
    method: &dyn Method,
    approx: &Approximation,
    error: &Expr,
) -> Result<Outcome, Unsettled> {
    let polynomial = approx.polynomial.as_ref().map_err(|cause| {
        let fault = method.prove(&Claim::Defined(error.clone()), &[]).err();
        (fault.filter(|fault| matches!(**fault, Outcome::Undefined { .. })))
            .unwrap_or_else(|| Reason::NoPolynomial(*cause).into())
    })?;
    let (wished, required) = remainder_tolerance(1);
    let accuracy = Accuracy {
        tolerance: Tolerance {
            wished: ratio(wished, 1_000_000),
            required: ratio(required, 1_000_000),
        },
        order: Some(approx.request.degree),
    };
    let range = method.enclose(error, None, &accuracy)?;
    let terms = (0..)
        .zip(&polynomial.coefficients)
        .filter(|(_, c)| !c.is_zero());
    Ok(Outcome::Computed {
        answer: Answer::Model(Model {
            center: vec![Rat::zero()],
            terms: terms.map(|(power, c)| (vec![power], c.clone())).collect(),
            polynomial: polynomial.def.body.clone(),
            remainder: (to_rat(&range.lo), to_rat(&range.hi)),
        }),
        evidence: range.evidence,
        notes: Vec::from_iter(range.looseness.map(Note::Loose)),
    })
}
