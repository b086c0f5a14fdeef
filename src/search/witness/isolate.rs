//! Candidates for all zeros of a term in one variable. That none is missing is left to the rules.

use super::algebraic::critical_spots;
use super::axis::{Axis, Shortening, from_f64, multiple_of_pi, to_f64};
use super::bracket::{Line, factors};
use super::rigorous::float::{Float, Toward};
use super::rigorous::judge::{Judge, Truth};
use super::rigorous::spot::{Position, Spot};
use super::rigorous::value::Value;
use super::scenario::scenarios;
use super::terrain::Terrain;
use super::univariate::Univariate;
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::{Op, Signs, Term};
use crate::stage::search::budget::{
    ESTIMATE_STEP_WORK, FIRST_POINT_BITS, MAX_ROOTS, ROOT_CUTS, UNSURE_POINTS,
};
use crate::stage::search::evaluate::{Span, Tape};
use crate::stage::search::numbers::{lg, midpoint, simplest};
use std::collections::BinaryHeap;

/// Why the zeros cannot be listed.
#[derive(Clone, Debug)]
pub enum Excess {
    TooMany,
    /// The term seems to be 0 all the way between the two.
    Stretch(Ratio, Ratio),
}

/// Ranges that estimates cannot rule out are cut. Those near 1 in size go first, since far from it
/// rounding and overflow may leave no end of them.
fn priority(lo: f64, hi: f64) -> f64 {
    let (least, most) = (lo.max(-hi).max(0.0), hi.max(-lo));
    let decades = libm::log10(least.max(1.0 / most).max(1.0));
    (hi / 2.0 - lo / 2.0) / most / (1.0 + decades).powi(3)
}

fn cut(lo: f64, hi: f64) -> f64 {
    match (lo, hi) {
        (..0.0, ..=0.0) => -cut(-hi, -lo),
        (..0.0, _) => 0.0,
        (0.0, 2.0..) => 1.0,
        (0.0, _) => hi * hi.min(0.25),
        _ if hi > 16.0 * lo => lo.sqrt() * hi.sqrt(),
        _ => lo / 2.0 + hi / 2.0,
    }
}

/// The ends of the ranges that may hold a zero, in runs of ranges that touch.
fn clusters(judge: &Judge, tape: &Tape, (lo, hi): (f64, f64)) -> Vec<Vec<f64>> {
    let has_integral = tape
        .terms
        .iter()
        .any(|term| matches!(term.op(), Op::Integral(_)));
    let (mut open, mut pieces) = (BinaryHeap::new(), Vec::new());
    let mut pending = vec![(lo, hi)];
    for _ in 0..if has_integral {
        ROOT_CUTS / 100
    } else {
        ROOT_CUTS
    } {
        for (lo, hi) in pending.drain(..) {
            judge
                .budget()
                .spend(ESTIMATE_STEP_WORK * tape.terms.len() as u64);
            let spans = tape.over(&[Span::new(lo, hi)], |_, span| span);
            if spans
                .last()
                .is_none_or(|span| span.signs().meets(Signs::ZERO))
            {
                open.push((priority(lo, hi).to_bits(), pieces.len()));
                pieces.push(Some((lo, hi)));
            }
        }
        let Some((_, k)) = open.pop().filter(|_| !judge.is_spent()) else {
            break;
        };
        if let Some((lo, hi)) =
            pieces[k].take_if(|(lo, hi)| *hi - *lo > 1e-12 * hi.abs().max(1e-140))
        {
            pending = vec![(lo, cut(lo, hi)), (cut(lo, hi), hi)];
        }
    }
    let mut pieces: Vec<(f64, f64)> = pieces.into_iter().flatten().chain(pending).collect();
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let ends = |run: &[(f64, f64)]| {
        [run[0].0]
            .into_iter()
            .chain(run.iter().map(|piece| piece.1))
            .collect()
    };
    pieces.chunk_by(|a, b| a.1 == b.0).map(ends).collect()
}

struct Isolator<'a> {
    line: Line<'a>,
    tape: Tape,
    bits: usize,
    found: Vec<Spot>,
}

/// A point with the sign there, if it can be told, and about the magnitude.
type Reading = (Ratio, Option<Signs>, Float);

impl Isolator<'_> {
    fn read(&self, x: Ratio) -> Option<Reading> {
        // Where the term is 0 throughout, no precision would tell.
        let is_enough = |value: &Value| {
            let range = &value.range;
            value.signs == Signs::ZERO
                || range.width().top() + 12 <= range.top()
                || range.bits > 8 * self.bits.max(FIRST_POINT_BITS)
        };
        let spot = Spot::at(std::slice::from_ref(&x));
        let value = self
            .line
            .judge
            .value(self.line.term, &spot, is_enough)
            .ok()?;
        let sign = Some(value.signs).filter(|signs| signs.each().count() == 1);
        Some((x, sign, value.range.abs().hi))
    }

    /// Estimates where they tell the sign, and rigorous values at some of the other points.
    fn readings(&self, points: &[f64]) -> Vec<Reading> {
        let estimate = |&x: &f64| {
            let span = self
                .tape
                .at(&[x])
                .pop()
                .filter(|span| span.width() < span.magnitude() / 64.0)?;
            let size = Float::from_ratio(&from_f64(span.magnitude()), 53, Toward::Up);
            Some((from_f64(x), Some(span.signs()), size))
        };
        let estimates: Vec<Option<Reading>> = points.iter().map(estimate).collect();
        let stride = 1 + estimates
            .iter()
            .filter(|estimate| estimate.is_none())
            .count()
            / UNSURE_POINTS;
        let is_chosen =
            |k: usize| k.is_multiple_of(stride) || k + 1 == points.len() || points[k] == 0.0;
        let rigorous = |k: usize| {
            is_chosen(k)
                .then(|| self.read(from_f64(points[k])))
                .flatten()
        };
        estimates
            .into_iter()
            .enumerate()
            .filter_map(|(k, estimate)| estimate.or_else(|| rigorous(k)))
            .collect()
    }

    fn cross(&mut self, lo: &Ratio, hi: &Ratio) {
        self.found.extend(self.line.zero_between(lo, hi, self.bits));
    }

    /// Follows a dip of the magnitude down, for as long as it may reach 0.
    fn dip(&mut self, mut three: [Reading; 3]) -> Option<()> {
        loop {
            let [(lo, sign, left), (x, _, least), (hi, _, right)] = &three;
            let (is_left, skew) = (x - lo > hi - x, (lg(&(x - lo)) - lg(&(hi - x))).abs());
            if skew < 3.0 && least.shifted(4) > left.max(right).times(&Float::from(Int::from(15))) {
                return None;
            }
            if lg(&(hi - lo)) < lg(x).max(-300.0) - self.bits as f64 {
                let touch = self.touch(lo, hi);
                self.found.push(touch);
                return Some(());
            }
            let next = self.read(midpoint(x, if is_left { lo } else { hi }))?;
            if next.1 != *sign {
                let (lo, hi) = (lo.clone(), hi.clone());
                self.cross(&lo, &next.0);
                self.cross(&next.0, &hi);
                return Some(());
            }
            let [a, b, c] = three;
            three = match (is_left, next.2 < b.2) {
                (true, true) => [a, next, b],
                (true, false) => [next, b, c],
                (false, true) => [b, next, c],
                (false, false) => [a, b, next],
            };
        }
    }

    /// The zero at a contact, if it is a simple number or a factor crosses there, and else the range.
    fn touch(&self, lo: &Ratio, hi: &Ratio) -> Spot {
        let (line, at) = (&self.line, |position| Spot {
            positions: vec![position],
            known: Vec::new(),
        });
        let simple = [
            Some(Position::Rational(simplest(lo, hi))),
            multiple_of_pi(to_f64(lo)),
        ];
        let exact = (simple.into_iter().flatten().map(at))
            .find(|spot| line.judge.sign(line.term, spot) == Some(Signs::ZERO));
        let crossing = |term: &Term| {
            let mut spot = Line { term, ..*line }.zero_between(lo, hi, self.bits)?;
            spot.known.push((line.term.clone(), Signs::ZERO));
            Some(spot)
        };
        (exact.or_else(|| factors(line.term).iter().find_map(crossing)))
            .unwrap_or_else(|| at(Position::Between(lo.clone(), hi.clone())))
    }

    fn search(&mut self, points: &[f64]) -> Result<(), Excess> {
        let readings = self.readings(points);
        let seems_zero =
            |(x, sign, _): &Reading| sign.map_or(lg(x).abs() < 10.0, |sign| sign == Signs::ZERO);
        let mut runs = readings.chunk_by(|a, b| seems_zero(a) && seems_zero(b));
        if let Some([first, _, .., last]) = runs.find(|run| run.len() > 2) {
            let inside = &first.0 + (&last.0 - &first.0) * from_f64(std::f64::consts::FRAC_1_PI);
            if self
                .read(inside)
                .is_some_and(|(_, sign, _)| sign.is_none_or(|sign| sign == Signs::ZERO))
            {
                return Err(Excess::Stretch(first.0.clone(), last.0.clone()));
            }
        }
        let signed: Vec<&Reading> = readings
            .iter()
            .filter(|reading| reading.1.is_some())
            .collect();
        for (k, (x, sign, size)) in signed.iter().copied().enumerate() {
            let (before, after) = (
                k.checked_sub(1).map(|k| signed[k]),
                signed.get(k + 1).copied(),
            );
            match (before, after) {
                _ if *sign == Some(Signs::ZERO) => {
                    self.found.push(Spot::at(std::slice::from_ref(x)))
                }
                (_, Some(b)) if b.1 == sign.map(|sign| -sign) => self.cross(x, &b.0),
                (Some(a), Some(b))
                    if a.1 == *sign && b.1 == *sign && a.2 > *size && b.2 >= *size =>
                {
                    self.dip([a.clone(), signed[k].clone(), b.clone()]);
                }
                _ => {}
            }
            if self.found.len() > 2 * MAX_ROOTS {
                return Err(Excess::TooMany);
            }
        }
        Ok(())
    }
}

fn numerically(judge: &Judge, term: &Term, axis: &Axis, bits: usize) -> Result<Vec<Spot>, Excess> {
    let origin = Spot::at(&[Ratio::ZERO]);
    let line = Line {
        judge,
        spot: &origin,
        variable: 0,
        term,
    };
    let mut isolator = Isolator {
        line,
        tape: Tape::new([term], &[Term::var(0)]),
        bits,
        found: Vec::new(),
    };
    let (lo, hi) = axis.ends();
    for (limit, end) in axis.limits.iter().zip([lo, hi]) {
        let spot = origin.with(0, axis.shorten(end, Shortening::Constant));
        let may_vanish = || {
            judge
                .accurate(term, &spot, 1)
                .is_ok_and(|value| value.signs.meets(Signs::ZERO))
        };
        if limit.as_ref().is_some_and(|limit| !limit.is_open) && may_vanish() {
            isolator.found.push(spot);
        }
    }
    for mut points in clusters(judge, &isolator.tape, (lo, hi)) {
        // A dip at the edge of a cluster needs a point on its other side.
        let (first, last) = (points[0], points[points.len() - 1]);
        let margin = (points[1] - first).min(last - points[points.len() - 2]);
        points.insert(0, axis.clamp(first - margin));
        points.push(axis.clamp(last + margin));
        points.dedup();
        isolator.search(&points)?;
    }
    Ok(isolator.found)
}

/// Points where `domain` may hold and the term is 0, or ranges where it comes too near to tell.
/// Some may be found twice.
pub fn candidate_zeros(
    judge: &Judge,
    domain: &Term,
    term: &Term,
    bits: usize,
) -> Result<Vec<Spot>, Excess> {
    let scenarios = scenarios(domain, true);
    let Some(terrain) = scenarios
        .first()
        .and_then(|scenario| Terrain::new(judge, scenario, None))
    else {
        return Ok(Vec::new());
    };
    let is_rational =
        Univariate::fraction(term, 0, judge.budget()).is_some_and(|(top, _)| !top.is_zero());
    let terms: Vec<Term> = scenarios[0]
        .iter()
        .map(|(term, _)| term)
        .chain([term])
        .cloned()
        .collect();
    let exact = || {
        judge.within(judge.budget().left() / 2, || {
            critical_spots(&terms, judge.budget())
        })
    };
    let found = match is_rational.then(exact).flatten() {
        Some(spots) => {
            let is_zero = |spot: &Spot| match spot.point() {
                Some(_) => judge.sign(term, spot) == Some(Signs::ZERO),
                None => spot.known.contains(&(term.clone(), Signs::ZERO)),
            };
            spots
                .into_iter()
                .skip(1)
                .step_by(2)
                .filter(is_zero)
                .collect()
        }
        None => numerically(judge, term, &terrain.axes[0], bits)?,
    };
    Ok(found
        .into_iter()
        .filter(|spot| !matches!(judge.truth(domain, spot), Truth::False))
        .collect())
}
