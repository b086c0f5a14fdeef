//! Where to cut a piece: between the steps of its tube, or along what its values vary with most.

use super::course::{Course, variables};
use crate::big::Abs;
use crate::stage::kernel::Poly;
use crate::stage::kernel::flow::{Encloser, Piece, Ranges, Segment};
use crate::stage::kernel::reals::{Int, Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::search::numbers::{midpoint, roundest, simplest};

/// Every so many cuts, the variables take turns. A model that has lost its polynomial names none.
const TURN: usize = 4;

/// For each of the first `count` variables, its share of the terms from a degree on.
pub fn influences(poly: &Poly, count: usize, degree: usize) -> Vec<Int> {
    let mut sums = vec![Int::ZERO; count];
    poly.for_each_term(&mut |powers, c| {
        if powers.iter().sum::<u32>() as usize >= degree {
            (sums.iter_mut().zip(powers)).for_each(|(sum, &power)| *sum += c.abs() * power);
        }
    });
    sums
}

/// A short number near the middle of a bounded variable.
pub fn middle(ranges: &Ranges, i: usize) -> Ratio {
    let Some((lo, hi)) = ranges.bounded(i) else {
        return Ratio::ZERO;
    };
    let (center, reach) = (midpoint(lo, hi), (hi - lo) / ratio(16, 1));
    roundest(&(&center - &reach), &(center + reach), 2)
}

/// A point near the middle of a piece, with 0 for each variable that has no range.
pub fn center(piece: &Piece) -> Vec<Ratio> {
    let variables = 0..piece.system.width;
    variables.map(|i| middle(&piece.ranges, i)).collect()
}

/// The difference of the sides of each comparison in the claim that is open.
pub fn open_gaps(encloser: &mut Encloser, claim: &Term) -> Vec<Poly> {
    let gap = |part: &Term| match (part.op(), part.args()) {
        (Op::Compare(_) | Op::Within, [a, b, ..]) => {
            encloser
                .enclose(part)
                .ok()
                .filter(|truth| truth.lo != truth.hi)?;
            Some(encloser.enclose(&(a - b)).ok()?.model.poly.clone())
        }
        _ => None,
    };
    claim.subterms(|_| false).iter().filter_map(gap).collect()
}

/// The variables of the piece that the term depends on, also through its calls, and that have a range to cut.
fn cuttable(course: &Course, piece: &Piece, term: &Term) -> Vec<usize> {
    let system = course.system;
    let through = |i: usize| match i.checked_sub(system.width) {
        None => vec![i],
        Some(call) => [variables(&system.calls[call].1), course.parameters()].concat(),
    };
    let mut used: Vec<usize> = variables(term).into_iter().flat_map(through).collect();
    used.sort_unstable();
    used.dedup();
    used.retain(|&i| piece.ranges.bounded(i).is_some_and(|(lo, hi)| lo < hi));
    used
}

/// A cut that narrows the term, given the polynomials that are too wide and the cuts so far.
pub fn narrowing_cut(
    course: &Course,
    piece: &Piece,
    term: &Term,
    polys: &[Poly],
    depth: usize,
) -> Option<(usize, Ratio)> {
    let (used, width) = (cuttable(course, piece, term), course.system.width);
    let mut shares = vec![Ratio::ZERO; width];
    for poly in polys {
        let own = influences(poly, width, 1);
        let whole: Int = own.iter().sum::<Int>() + 1;
        (shares.iter_mut().zip(own)).for_each(|(share, own)| *share += ratio(own, whole.clone()));
    }
    let strongest = *used.iter().max_by_key(|&&i| &shares[i])?;
    let i = if shares[strongest].is_zero() {
        used[depth % used.len()]
    } else if depth % TURN == TURN - 1 && depth > 2 * TURN {
        used[depth / TURN % used.len()]
    } else {
        strongest
    };
    Some((i, middle(&piece.ranges, i)))
}

/// For the time of a call that straddles steps: a cut where the middle two of them overlap.
pub fn step_cut(course: &Course, piece: &Piece, time: &Term) -> Option<(usize, Ratio)> {
    let tube = piece.tube.as_ref()?;
    let elapsed = course.enclose(piece, time).ok()?.sub(tube.origin());
    let poly = &elapsed.model.poly;
    let (i, fallback) = narrowing_cut(course, piece, time, std::slice::from_ref(poly), 0)?;
    let steps = tube.segments();
    let end = |step: &Segment| &step.from + &step.length;
    let first = steps.partition_point(|step| step.from <= elapsed.lo).max(1);
    let last = steps
        .partition_point(|step| end(step) < elapsed.hi)
        .max(first);
    let next = ((first + last) / 2).min(steps.len() - 1);
    // The slope in that variable alone, if the time is linear and has no other.
    let (mut slope, mut is_linear) = (Int::ZERO, true);
    poly.for_each_term(&mut |powers, c| match powers.iter().sum::<u32>() {
        0 => {}
        1 if powers.get(i) == Some(&1) => slope = c.clone(),
        _ => is_linear = false,
    });
    let (lo, hi) = piece.ranges.bounded(i)?;
    if !is_linear || slope.is_zero() || next == 0 {
        return Some((i, fallback));
    }
    let (from, overlap) = (&steps[next].from, end(&steps[next - 1]) - &steps[next].from);
    let place = |quarters: u8| {
        let unit = ratio(
            from + &overlap * quarters / 4u8 - poly.constant(),
            slope.clone(),
        );
        midpoint(lo, hi) + unit * (hi - lo) / ratio(2, 1)
    };
    if overlap.is_zero() {
        // Only a cut at the very time leaves each side in one step.
        let x = match time.op() {
            Op::Var(_) => piece.at.scale.value(&(from + &tube.origin().lo)),
            _ => {
                let slack = (hi - lo) * ratio(8, slope.clone().abs());
                simplest(&(place(0) - &slack), &(place(0) + slack))
            }
        };
        return Some((i, x)).filter(|(_, x)| lo < x && x < hi);
    }
    let (a, b) = (place(1), place(3));
    let x = roundest((&a).min(&b), (&a).max(&b), 2);
    Some((i, if *lo < x && x < *hi { x } else { fallback }))
}
