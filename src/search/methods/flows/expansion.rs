//! Taylor coefficients of an expression in solutions, read off a tube on a tiny box around the center.

use super::posed::Posed;
use crate::big::Abs;
use crate::stage::kernel::flow::{Obstacle, Piece, Ranges};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{
    COEFFICIENT_DIGITS, EXPANSION_BITS_PER_DEGREE, EXPANSION_BOX_BITS, MAX_FLOW_CUTS, flow_degrees,
    step_accuracy,
};
use crate::stage::search::flow::{arithmetic, whole_tube};
use crate::stage::search::methods::method::{Around, Expansion, Terms};
use crate::stage::search::numbers::{lg, midpoint, power_of_ten, power_of_two, roundest, simplest};
use crate::stage::search::outcome::{Reason, Unsettled};
use crate::stage::syntax::Expr;
use std::rc::Rc;

pub fn expand(
    posed: &Posed,
    subject: &Expr,
    around: &[Around],
    degree: u32,
) -> Result<Expansion, Unsettled> {
    let first = arithmetic(posed.course.system, 0, 0);
    let hull = posed.piece(&first)?.ranges;
    let ends = (0..posed.course.system.width).map(|i| hull.bounded(i));
    let ends: Vec<(&Ratio, &Ratio)> = ends.collect::<Option<_>>().ok_or(Reason::BeyondBoxes)?;
    let center: Vec<Ratio> = around.iter().map(|one| one.center.clone()).collect();
    let terms = expansion(posed, &posed.inquiry.expr(subject)?, degree, &ends, &center)?;
    Ok(Expansion {
        complete: terms.is_some(),
        terms: terms.unwrap_or_default(),
    })
}

/// None if the subject has no model near the center.
fn expansion(
    posed: &Posed,
    subject: &Term,
    degree: u32,
    ends: &[(&Ratio, &Ratio)],
    center: &[Ratio],
) -> Result<Option<Terms>, Unsettled> {
    let course = &posed.course;
    // A box with the center at one corner stays inside the domain.
    let around = |ranges: &Ranges, bits: i64| {
        (0..ends.len()).fold(ranges.clone(), |ranges, i| {
            let ((lo, hi), c) = (ends[i], &center[i]);
            let reach = (hi - lo) * power_of_two(-bits);
            if c <= &midpoint(lo, hi) {
                ranges.above(i, c).under(i, &(c + reach))
            } else {
                ranges.above(i, &(c - reach)).under(i, c)
            }
        })
    };
    let parameters = posed.uncertain()?;
    let order = match parameters {
        0 => flow_degrees(0)[1].max(2 * degree as usize),
        _ => flow_degrees(parameters)[0].max(degree as usize + 2),
    };
    let at = arithmetic(
        course.system,
        order,
        EXPANSION_BITS_PER_DEGREE * (degree + 1),
    );
    let hull = posed.piece(&at)?;
    let tube = whole_tube(course, &at, around(&hull.ranges, EXPANSION_BOX_BITS));
    let hull: Piece = hull.with(&Rc::new(tube.map_err(|halt| posed.halted(halt))?));
    for bits in (EXPANSION_BOX_BITS..).take(MAX_FLOW_CUTS) {
        let mut poly = match course.enclose(&hull.on(around(&hull.ranges, bits)), subject) {
            Ok(value) => value.model.poly.clone(),
            Err(stuck) if stuck.obstacle == Obstacle::Straddles => continue,
            Err(_) => break,
        };
        for (i, (lo, hi)) in ends.iter().enumerate() {
            poly.recenter(i, center[i] > midpoint(lo, hi));
        }
        // Each term as its value at the whole width of each variable's domain.
        let mut terms = Terms::new();
        poly.for_each_term(&mut |powers, c: &Int| {
            let mut powers = powers.to_vec();
            powers.resize(ends.len(), 0);
            let total: u32 = powers.iter().sum();
            if total <= degree + 2 {
                terms.push((
                    powers,
                    at.scale.value(c) * power_of_two((bits + 1) * i64::from(total)),
                ));
            }
        });
        return Ok(Some(shortened(terms, degree, step_accuracy(order), ends)));
    }
    Ok(None)
}

/// The terms up to the degree as short coefficients, by rising total degree. They are rounded well
/// below the last terms, but not below what the tube can tell.
fn shortened(terms: Terms, degree: u32, accuracy: u32, ends: &[(&Ratio, &Ratio)]) -> Terms {
    let total = |powers: &[u32]| powers.iter().sum::<u32>();
    let size = |(powers, value): &(Vec<u32>, Ratio)| {
        value.clone().abs() * power_of_two(-i64::from(total(powers)))
    };
    let largest = |degrees: std::ops::RangeInclusive<u32>| {
        let sizes = terms
            .iter()
            .filter(|(powers, _)| degrees.contains(&total(powers)))
            .map(size);
        sizes.max().unwrap_or_default()
    };
    let noise = largest(0..=degree.min(1)) * power_of_two(8 - i64::from(accuracy));
    let last = largest(degree.saturating_sub(1)..=degree).min(largest(0..=1).max(Ratio::ONE));
    let slack = (last * power_of_ten(-COEFFICIENT_DIGITS)).max(noise);
    let coefficient = |(powers, value): &(Vec<u32>, Ratio)| {
        let widths = powers
            .iter()
            .zip(ends)
            .map(|(&k, (lo, hi))| (*hi - *lo).pow(k as isize));
        let width = widths.fold(Ratio::ONE, |all, width| all * width);
        let width = Some(width).filter(|width| !width.is_zero() && total(powers) <= degree)?;
        let (lo, hi) = ((value - &slack) / &width, (value + &slack) / &width);
        // A fraction is believed if it is far shorter than the interval is narrow.
        let fraction = simplest(&lo, &hi);
        let is_likely =
            2.0 * lg(&Ratio::from(fraction.denominator().clone())) + 10.0 < -lg(&(&hi - &lo));
        let c = if is_likely {
            fraction
        } else {
            roundest(&lo, &hi, 10)
        };
        (!c.is_zero()).then(|| (powers.clone(), c))
    };
    let mut short: Terms = terms.iter().filter_map(coefficient).collect();
    short.sort_by_key(|(powers, _)| (total(powers), std::cmp::Reverse(powers.clone())));
    short
}
