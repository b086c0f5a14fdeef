//! Long certificates as the digits that `check_digits` and `check_cases` read, in the format of
//! `rl_stream` and `rl_read_core`.

use super::certificate::{Certificate, Cover, Mesh, Mixture, Plan};
use crate::Rat;
use num_traits::Signed;
use std::fmt::Display;

/// The most digits of a number whose length is written in one digit.
const SHORT: usize = 8;

#[derive(Default)]
struct Digits(String);

impl Certificate {
    /// The number of further comparisons, and then a certificate for each. `None` if it takes
    /// a conjunction apart anywhere but at the top.
    pub(crate) fn digits(&self) -> Option<String> {
        let (mut each, mut last) = (Vec::new(), self);
        while let Self::Each(first, rest) = last {
            each.push(&**first);
            last = rest;
        }
        let mut digits = Digits::default();
        digits.natural(each.len());
        (each.into_iter().chain([last])).try_for_each(|part| digits.certificate(part))?;
        Some(digits.0)
    }
}

impl Cover {
    pub(crate) fn digits(&self) -> String {
        let mut digits = Digits::default();
        digits.cover(self);
        digits.0
    }
}

impl Digits {
    /// Its length, then its digits.
    fn natural(&mut self, n: impl Display) {
        let text = n.to_string();
        let digits = text.trim_start_matches('0');
        if digits.len() > SHORT {
            self.0.push('9');
            self.natural(digits.len());
        } else {
            self.0.push_str(&digits.len().to_string());
        }
        self.0.push_str(digits);
    }

    fn naturals(&mut self, numbers: &[usize]) {
        numbers.iter().for_each(|n| self.natural(n));
    }

    fn cut(&mut self, i: usize, at: &Rat) {
        self.naturals(&[1, i]);
        self.natural(at.numer().abs() * 2 - u8::from(at.is_negative()));
        self.natural(at.denom());
    }

    fn certificate(&mut self, certificate: &Certificate) -> Option<()> {
        match certificate {
            Certificate::Piece(setting, low, high) => {
                self.natural(0);
                self.natural(&setting.factor);
                self.natural(setting.bits);
                self.natural(setting.degree);
                self.mesh(&setting.mesh);
                self.plan(low);
                self.plan(high);
                Some(())
            }
            Certificate::Cut(i, at, below, above) => {
                self.cut(*i, at);
                self.certificate(below)?;
                self.certificate(above)
            }
            Certificate::Each(..) => None,
        }
    }

    fn mesh(&mut self, mesh: &Mesh) {
        match mesh {
            Mesh::Whole => self.natural(0),
            Mesh::Bisect(first, second) => {
                self.natural(1);
                self.mesh(first);
                self.mesh(second);
            }
        }
    }

    fn plan(&mut self, plan: &Plan) {
        match plan {
            Plan::Direct => self.natural(0),
            Plan::Halve(i, lower, upper) => {
                self.naturals(&[1, *i]);
                self.plan(lower);
                self.plan(upper);
            }
            Plan::Face(i, top, next) => {
                self.naturals(&[2, *i, usize::from(*top)]);
                self.plan(next);
            }
        }
    }

    fn cover(&mut self, cover: &Cover) {
        match cover {
            Cover::Piece {
                bits,
                degree,
                count,
                mixture,
            } => {
                self.naturals(&[0, *bits as usize, *degree as usize, *count]);
                self.mixture(mixture);
            }
            Cover::Cut(i, at, below, above) => {
                self.cut(*i, at);
                self.cover(below);
                self.cover(above);
            }
        }
    }

    fn mixture(&mut self, mixture: &Mixture) {
        match mixture {
            Mixture::Weights(weights, plan) => {
                self.naturals(&[0, weights.len()]);
                weights.iter().for_each(|weight| self.natural(weight));
                self.plan(plan);
            }
            Mixture::Parts(i, lower, upper) => {
                self.naturals(&[1, *i]);
                self.mixture(lower);
                self.mixture(upper);
            }
        }
    }
}
