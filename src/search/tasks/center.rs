//! The point around which a `model` is expanded.

use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, from_rat, ratio};
use crate::stage::search::budget::{
    CENTER_BITS, CENTER_DIGITS, CENTER_SHIFT_PARTS, FIRST_POINT_BITS, MAX_CENTER_BITS,
    SMALLEST_CENTER_BITS,
};
use crate::stage::search::evaluate::{Aim, Exact};
use crate::stage::search::methods::Around;
use crate::stage::search::methods::boxes::{load, without_value};
use crate::stage::search::methods::rules::Inquiry;
use crate::stage::search::numbers::{length, midpoint, round_down_to_digits, roundest};
use crate::stage::search::outcome::{Note, Unsettled};
use crate::stage::search::witness::Spot;
use crate::stage::syntax::{End, Expr, Variable};

/// What is known of an end of a domain.
struct Near {
    about: Ratio,
    exact: Option<Exact>,
}

type Ends = [Option<Near>; 2];

fn ends(inquiry: &Inquiry, variable: &Variable) -> Ends {
    let near = |end: &End| {
        let e = end.expr()?;
        if let Some(c) = e.rational().map(from_rat) {
            return Some(Near {
                about: c.clone(),
                exact: Some(c.into()),
            });
        }
        let term = inquiry.expr(e).ok()?;
        let value = (inquiry.judge)
            .accurate(&term, &Spot::default(), 4 * FIRST_POINT_BITS)
            .ok()?;
        let (lo, hi) = value.ends()?;
        Some(Near {
            about: midpoint(&lo, &hi),
            exact: value.exact,
        })
    };
    [&variable.domain.lo, &variable.domain.hi].map(near)
}

/// The midpoint or a short decimal near it. Without one it is the only end, or else 0.
fn default_center(ends: &Ends) -> Ratio {
    let (lo, hi, width) = match ends {
        [Some(lo), Some(hi)] => (lo, hi, &hi.about - &lo.about),
        [Some(end), None] | [None, Some(end)] => (end, end, Ratio::ONE),
        [None, None] => return Ratio::ZERO,
    };
    if let (Some(a), Some(b)) = (&lo.exact, &hi.exact)
        && (&a.pis + &b.pis).is_zero()
        && let middle = midpoint(&a.plain, &b.plain)
        && length(&middle) <= MAX_CENTER_BITS
    {
        return middle;
    }
    let (middle, reach) = (
        midpoint(&lo.about, &hi.about),
        width.abs() / ratio(CENTER_SHIFT_PARTS, 1),
    );
    roundest(&(&middle - &reach), &(middle + reach), 10)
}

/// From the center into the domain: to its upper end, unless it lies there.
fn reach(center: &Ratio, ends: &Ends) -> Ratio {
    let to = |end: &Option<Near>, missing: i8| {
        end.as_ref()
            .map_or(missing.into(), |end| &end.about - center)
    };
    let (down, up) = (to(&ends[0], -1), to(&ends[1], 1));
    if &up * ratio(CENTER_SHIFT_PARTS, 1) > -&down {
        up
    } else {
        down
    }
}

fn given_center(c: &Expr, effort: u32, notes: &mut Vec<Note>) -> Result<Ratio, Unsettled> {
    let (evaluator, node) = load(&[], c, effort)?;
    let aim = Aim {
        absolute: -SMALLEST_CENTER_BITS,
        ..Aim::relative(CENTER_BITS)
    };
    let probe = evaluator.probe(node, &[], &aim, &evaluator.first_setting(&[node]));
    let probe = probe.map_err(|stop| without_value(&evaluator, stop))?;
    Ok(evaluator.exact_rational(node, &[]).unwrap_or_else(|| {
        notes.push(Note::RoundedCenter(c.clone()));
        round_down_to_digits(&roundest(&probe.lo, &probe.hi, 10), CENTER_DIGITS)
    }))
}

/// For each variable: the center that was given, or the default.
pub fn around(
    inquiry: &Inquiry,
    given: Option<&[Expr]>,
    notes: &mut Vec<Note>,
) -> Result<Vec<Around>, Unsettled> {
    let one = |(i, variable): (usize, &Variable)| {
        let ends = ends(inquiry, variable);
        let center = match given.and_then(|given| given.get(i)) {
            Some(c) => given_center(c, inquiry.effort, notes)?,
            None => default_center(&ends),
        };
        Ok(Around {
            reach: reach(&center, &ends),
            center,
        })
    };
    inquiry
        .statement
        .variables
        .iter()
        .enumerate()
        .map(one)
        .collect()
}
