//! What a flow needs of polynomials and models. Variable 0 is the time within a step.

use crate::big::Abs;
use crate::stage::kernel::reals::{Divisor, Int};
use crate::stage::kernel::{Enclosure, Model, Poly, Scale};

fn sum(parts: Vec<Poly>) -> Poly {
    if parts.is_empty() {
        return Poly::ZERO;
    }
    let mut poly = Poly::Sum(parts);
    poly.trim();
    poly
}

impl Poly {
    /// The terms up to total degree `d`.
    pub(super) fn truncated(&self, d: usize) -> Self {
        let Self::Sum(parts) = self else {
            return self.clone();
        };
        let kept = parts.iter().zip((0..=d).rev());
        sum(kept.map(|(part, left)| part.truncated(left)).collect())
    }

    /// The terms in the first `k` variables alone.
    pub fn upto(&self, k: usize) -> Self {
        match self {
            Self::Sum(parts) if k > 0 => sum(parts.iter().map(|part| part.upto(k - 1)).collect()),
            _ => Self::Const(self.constant().clone()),
        }
    }

    /// The terms that have none of the `n` variables from `k` on.
    pub fn outside(&self, k: usize, n: usize) -> Self {
        match self {
            Self::Sum(parts) if k > 0 => sum(parts.iter().map(|p| p.outside(k - 1, n)).collect()),
            Self::Sum(parts) if n > 0 => sum(vec![parts[0].outside(0, n - 1)]),
            Self::Sum(_) | Self::Const(_) => self.clone(),
        }
    }

    pub(super) fn derivative(&self) -> Self {
        let term = |(j, part): (usize, &Self)| part.clone().scale(&j.into());
        sum(self.parts().iter().enumerate().skip(1).map(term).collect())
    }

    /// About `c / S` times the primitive that is 0 where variable 0 is.
    pub(super) fn primitive(&self, c: &Int, s: &Scale) -> Self {
        let term = |(j, part): (usize, &Self)| {
            let mut part = part.clone().scale(c);
            part.round(&Divisor::new(s.one() * (j + 1)));
            part
        };
        let terms = self.parts().iter().enumerate().map(term);
        sum([Self::ZERO].into_iter().chain(terms).collect())
    }

    /// Where variable 0 is 0.
    pub(super) fn at_start(&self) -> Self {
        sum(vec![self.parts()[0].clone()])
    }
}

impl Model {
    /// Without rounding.
    pub(super) fn times(&self, c: &Int) -> Self {
        Self {
            poly: self.poly.clone().scale(c),
            err: &self.err * c.abs(),
        }
    }

    /// Where variable 0 is `above / below`.
    pub(super) fn at_time(&self, above: u8, below: u8) -> Self {
        let (mut value, mut weight) = (Poly::ZERO, Int::ONE);
        for part in self.poly.parts().iter().rev() {
            weight *= below;
            value = value.scale(&above.into()).add(&part.clone().scale(&weight));
        }
        Self::round_down(sum(vec![value]), &self.err * &weight, &weight)
    }

    /// The polynomial with the `images` in the place of its variables, and [-1, 1] for the others.
    pub(super) fn compose(poly: &Poly, images: &[Self], d: usize, s: &Scale) -> Self {
        let Poly::Sum(parts) = poly else {
            return Self::exact(poly.clone());
        };
        let unknown = Self::unknown(s);
        let (image, inner) = images.split_first().unwrap_or((&unknown, &[]));
        let composed = parts.iter().rev().map(|p| Self::compose(p, inner, d, s));
        let horner = |higher: Self, part: Self| part.add(&image.mul(&higher, d, s));
        composed.reduce(horner).unwrap_or(Self::exact(Poly::ZERO))
    }

    /// Holds every number of [-1, 1].
    pub(super) fn unknown(s: &Scale) -> Self {
        Self {
            poly: Poly::ZERO,
            err: s.one().clone(),
        }
    }
}

impl Enclosure {
    pub(super) fn whole(model: Model) -> Self {
        let (lo, hi) = (model.lower(), model.upper());
        Self { model, lo, hi }
    }
}
