//! Long certificates as the digits that `check_digits` and `check_cases` read, in the format of
//! `rl_stream` and `rl_read_core`.

use super::certificate::{Certificate, Cover, Mixture};
use super::reals::from_rat;
use super::rules::Stream;

impl Certificate {
    /// The number of further comparisons, and then a certificate for each. `None` if it takes
    /// a conjunction apart anywhere but at the top.
    pub(crate) fn digits(&self) -> Option<String> {
        let (mut each, mut last) = (Vec::new(), self);
        while let Self::Each(first, rest) = last {
            each.push(&**first);
            last = rest;
        }
        let mut out = Stream::default();
        out.natural(each.len());
        for part in each.into_iter().chain([last]) {
            out.certificate(Some(part).filter(|part| part.is_for_one())?);
        }
        Some(out.0)
    }

    fn is_for_one(&self) -> bool {
        match self {
            Self::Piece(..) => true,
            Self::Cut(_, _, below, above) => below.is_for_one() && above.is_for_one(),
            Self::Each(..) => false,
        }
    }
}

impl Cover {
    pub(crate) fn digits(&self) -> String {
        let mut out = Stream::default();
        self.write(&mut out);
        out.0
    }

    fn write(&self, out: &mut Stream) {
        match self {
            Self::Piece {
                bits,
                degree,
                count,
                mixture,
            } => {
                out.naturals(&[0, *bits as usize, *degree as usize, *count]);
                mixture.write(out);
            }
            Self::Cut(i, at, below, above) => {
                out.naturals(&[1, *i]);
                out.rational(&from_rat(at));
                below.write(out);
                above.write(out);
            }
        }
    }
}

impl Mixture {
    fn write(&self, out: &mut Stream) {
        match self {
            Self::Weights(weights, plan) => {
                out.naturals(&[0, weights.len()]);
                weights.iter().for_each(|weight| out.natural(weight));
                out.plan(plan);
            }
            Self::Parts(i, lower, upper) => {
                out.naturals(&[1, *i]);
                lower.write(out);
                upper.write(out);
            }
        }
    }
}
