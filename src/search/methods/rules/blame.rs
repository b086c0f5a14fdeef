//! Turns a point at which a claim is false or undefined into a finding.

use super::inquiry::{Inquiry, Miss};
use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::{Op, Signs, Term};
use crate::stage::search::budget::{
    BRACKET_BITS, FINDING_SHARE, FIRST_POINT_BITS, MISS_BITS, OPERAND_BITS, SUSPECT_WORK, THOROUGH,
};
use crate::stage::search::evaluate::{Aim, Exact, Stop};
use crate::stage::search::methods::boxes::explain::{operand_violation, span};
use crate::stage::search::numbers::midpoint;
use crate::stage::search::outcome::{
    Location, Outcome, Reason, Refutation, Unsettled, Value, Violation,
};
use crate::stage::search::witness::{Judge, Spot, Truth, simplified, variables};
use crate::stage::syntax::{Binary, Expr, Span, Unary};

/// The outcome for a claim that has no proof.
pub fn blame(inquiry: &Inquiry, claim: &Term, miss: Miss) -> Outcome {
    match miss {
        Miss::False(spot) => refuted(inquiry, claim, &spot),
        Miss::Undefined(spot, part) => undefined(inquiry, claim, &spot, &part),
        Miss::Unproved(unproved) => Outcome::Undecided(unproved.into()),
    }
}

/// What is undecided may be so because the term has no value somewhere: a long search looks for that.
pub fn unless_undefined(inquiry: &Inquiry, term: &Term, outcome: Unsettled) -> Unsettled {
    let near = match &*outcome {
        Outcome::Undecided(Reason::NoRule { near, .. }) => near.as_deref(),
        Outcome::Undecided(_) => None,
        Outcome::Computed { .. } | Outcome::Refuted { .. } | Outcome::Undefined { .. } => {
            return outcome;
        }
    };
    match inquiry.find_fault(term, THOROUGH, near) {
        Some((spot, part)) => undefined(inquiry, term, &spot, &part).into(),
        None => outcome,
    }
}

/// A shorter point that serves too, if this one is rational.
pub fn shortest(inquiry: &Inquiry, spot: &Spot, serves: impl Fn(&Spot) -> bool) -> Spot {
    let shorter =
        |point: Vec<Ratio>| Spot::at(&simplified(&point, |point| serves(&Spot::at(point))));
    inquiry.with_points(SUSPECT_WORK, || {
        spot.point().map_or_else(|| spot.clone(), shorter)
    })
}

fn refuted(inquiry: &Inquiry, claim: &Term, spot: &Spot) -> Outcome {
    let judge = &inquiry.judge;
    let spot = shortest(inquiry, spot, |spot| {
        matches!(judge.truth(claim, spot), Truth::False)
    });
    inquiry.with_points(SUSPECT_WORK, || {
        match (spot.point(), judge.region(&spot, FIRST_POINT_BITS)) {
            (Some(point), _) => Outcome::Refuted {
                point: point.iter().map(to_rat).collect(),
                refutation: refutation(judge, claim, &spot).unwrap_or(Refutation::Fails),
            },
            (None, Some(region)) => Outcome::Refuted {
                point: Vec::new(),
                refutation: Refutation::Within(region),
            },
            (None, None) => Outcome::Undecided(Reason::NoValue),
        }
    })
}

/// How the one comparison fails that makes the claim false, if there is one.
fn refutation(judge: &Judge, claim: &Term, spot: &Spot) -> Option<Refutation> {
    let gap = match (claim.op(), claim.args()) {
        (Op::And, [a, _]) if matches!(judge.truth(a, spot), Truth::False) => {
            return refutation(judge, a, spot);
        }
        (Op::And | Op::Implies, [_, b]) => return refutation(judge, b, spot),
        (Op::Compare(_), [a, b]) => a - b,
        (Op::Within, [z, lo, _]) if judge.sign(&(z - lo), spot) == Some(Signs::NEGATIVE) => z - lo,
        (Op::Within, [z, _, hi]) => z - hi,
        _ => return None,
    };
    let value = judge.accurate(&gap, spot, MISS_BITS as usize).ok()?;
    if value.signs == Signs::ZERO {
        return Some(Refutation::Equal);
    }
    let (lo, hi) = value.ends().filter(|(lo, hi)| lo * hi > Ratio::ZERO)?;
    Some(Refutation::MissesBy {
        amount: midpoint(&lo, &hi).abs(),
        exact: lo == hi,
    })
}

pub fn undefined(inquiry: &Inquiry, whole: &Term, spot: &Spot, part: &Term) -> Outcome {
    let judge = &inquiry.judge;
    let spot = shortest(inquiry, spot, |spot| {
        judge.fault(whole, spot).as_ref() == Some(part)
    });
    let point = spot.point().map(|point| point.iter().map(to_rat).collect());
    if let Some((span, violation)) = in_integrand(inquiry, part, &spot) {
        return Outcome::Undefined {
            span,
            point,
            violation,
        };
    }
    if matches!(part.op(), Op::Integral(_)) {
        let (term, region) = (inquiry.source(part), Vec::new());
        return Outcome::Undecided(Reason::Domain { term, region });
    }
    let (source, used, names) = (inquiry.source(part), variables(part), inquiry.names());
    let violation = inquiry.with_points(SUSPECT_WORK, || Violation::Operand {
        value: operand(judge, part, &spot),
        location: location(judge, &spot, &used),
        names: used.iter().map(|&i| names[i].to_owned()).collect(),
        term: source.clone(),
    });
    Outcome::Undefined {
        span: source.as_ref().map_or(0..0, Expr::span),
        point,
        violation,
    }
}

/// The operation inside an integral that is undefined.
fn in_integrand(inquiry: &Inquiry, part: &Term, spot: &Spot) -> Option<(Span, Violation)> {
    let loaded = inquiry.judge.integrals.load(part)?;
    let (evaluator, node) = (&loaded.0, loaded.1);
    let used = variables(part);
    let unused = |i: usize| (!used.contains(&i)).then_some(Ratio::ZERO);
    let point: Vec<Ratio> = (spot.positions.iter().enumerate())
        .map(|(i, x)| x.rational().cloned().or_else(|| unused(i)))
        .collect::<Option<_>>()?;
    evaluator.budget.refill(FINDING_SHARE);
    match evaluator.probe(node, &point, &Aim::any(), &evaluator.first_setting(&[node])) {
        Err(Stop::Undefined(found)) => Some((
            span(evaluator, &found),
            operand_violation(evaluator, &inquiry.names(), &found),
        )),
        Ok(_) | Err(Stop::False { .. } | Stop::Stuck(_)) => None,
    }
}

fn operand(judge: &Judge, part: &Term, spot: &Spot) -> Value {
    if let Op::Binary(Binary::Div | Binary::Atan2) | Op::Power(_) | Op::Unary(Unary::Tan) =
        part.op()
    {
        return Value::Edge;
    }
    let value = part
        .args()
        .first()
        .and_then(|a| judge.accurate(a, spot, OPERAND_BITS as usize).ok());
    let ends = value.as_ref().and_then(|value| value.ends());
    match (value.and_then(|value| value.exact), ends) {
        (Some(exact), _) => Value::Exact(exact),
        (None, Some((lo, hi))) => Value::About(midpoint(&lo, &hi)),
        (None, None) => Value::Outside,
    }
}

fn location(judge: &Judge, spot: &Spot, used: &[usize]) -> Location {
    let exact = |&i: &usize| match spot.positions[i].rational() {
        Some(x) => Some(Exact::from(x.clone())),
        None => {
            judge
                .value_at(&Term::var(i), spot, FIRST_POINT_BITS)
                .ok()?
                .exact
        }
    };
    let region = judge.region(spot, BRACKET_BITS).unwrap_or_default();
    let near = || {
        Location::Near(
            used.iter()
                .filter_map(|&i| region.get(i).cloned())
                .collect(),
        )
    };
    used.iter()
        .map(exact)
        .collect::<Option<_>>()
        .map_or_else(near, Location::At)
}
