//! Where a term in solutions changes its sign, as one variable goes through its range.

use super::course::Course;
use super::cuts::middle;
use crate::stage::kernel::flow::Piece;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{MAX_SIGN_PROBES, SIGN_PROBES_PER_STEP};
use crate::stage::search::numbers::roundest;

/// The pieces together have all values of the other variables.
pub struct Scan<'s, 'a> {
    pub course: &'s Course<'s>,
    pub pieces: &'s [Piece<'a>],
    pub variable: usize,
}

impl<'a> Scan<'_, 'a> {
    pub fn between(&self, piece: &Piece<'a>, lo: &Ratio, hi: &Ratio) -> Piece<'a> {
        piece.on((piece.ranges.clone().above(self.variable, lo)).under(self.variable, hi))
    }

    /// Whether the term is positive, if it has one sign on all pieces there.
    pub fn sign(&self, term: &Term, x: &Ratio) -> Option<bool> {
        let sign = |piece: &Piece<'a>| {
            let value = self.course.enclose(&self.between(piece, x, x), term).ok()?;
            (value.is_positive() || value.neg().is_positive()).then(|| value.is_positive())
        };
        let first = sign(self.pieces.first()?);
        first.filter(|_| self.pieces[1..].iter().all(|piece| sign(piece) == first))
    }

    /// Short numbers, some for each step of a tube, with the ends of the range.
    pub fn probes(&self) -> Vec<Ratio> {
        let Some((piece, (lo, hi))) = (self.pieces.first())
            .and_then(|piece| Some((piece, piece.ranges.bounded(self.variable)?)))
        else {
            return Vec::new();
        };
        let steps = piece.tube.as_ref().map_or(1, |tube| tube.segments().len());
        let count = ((steps + 8) * SIGN_PROBES_PER_STEP).min(MAX_SIGN_PROBES) as i64;
        let at = |quarters: i64| lo + (hi - lo) * ratio(quarters, 4 * count);
        let inner = (1..count).map(|k| roundest(&at(4 * k - 1), &at(4 * k + 1), 10));
        [lo.clone()]
            .into_iter()
            .chain(inner)
            .chain([hi.clone()])
            .collect()
    }

    /// The ranges at whose ends the term has different signs, in rising order.
    pub fn changes(&self, term: &Term) -> Vec<[Ratio; 2]> {
        let signed = |x: Ratio| Some((self.sign(term, &x)?, x));
        let signs: Vec<(bool, Ratio)> = self.probes().into_iter().filter_map(signed).collect();
        let changes = signs.array_windows().filter(|[a, b]| a.0 != b.0);
        changes.map(|[a, b]| [a.1.clone(), b.1.clone()]).collect()
    }

    /// Moves each end of such a range inward, until it is within `width` of a point of another sign or of none.
    pub fn narrowed(&self, term: &Term, [mut lo, mut hi]: [Ratio; 2], width: &Ratio) -> [Ratio; 2] {
        let (first, piece) = (self.sign(term, &lo), &self.pieces[0]);
        let inside =
            |a: &Ratio, b: &Ratio| middle(&self.between(piece, a, b).ranges, self.variable);
        let mut above = hi.clone();
        while &above - &lo > *width {
            let x = inside(&lo, &above);
            if self.sign(term, &x) == first {
                lo = x
            } else {
                above = x
            }
        }
        let mut below = lo.clone();
        while &hi - &below > *width {
            let x = inside(&below, &hi);
            if self.sign(term, &x) == first.map(|sign| !sign) {
                hi = x
            } else {
                below = x
            }
        }
        // Shorter ends, if they have the same signs.
        let outer = [
            roundest(&(&lo - width), &lo, 10),
            roundest(&hi, &(&hi + width), 10),
        ];
        let is_inside = piece
            .ranges
            .bounded(self.variable)
            .is_some_and(|(a, b)| *a <= outer[0] && outer[1] <= *b);
        let signs = outer.each_ref().map(|x| self.sign(term, x));
        if is_inside && signs == [first, first.map(|sign| !sign)] {
            outer
        } else {
            [lo, hi]
        }
    }
}
