//! Certificates of the Positivstellensatz: products of facts times squares, whose sum is 0 by the
//! equations. Floats only pick the certificate, and all of it is exact.

mod echelon;
mod grading;
mod ideal;
mod interior;
mod matrix;
mod meter;
mod packed;
mod point;
mod program;
mod rounding;
mod shapes;
mod simplex;

pub use echelon::{Echelon, Equation};
pub use meter::Meter;

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Polynomial, Signs, Term};
use crate::stage::search::budget::{BASIS_WORK, MAX_SQUARED_TERMS};
use ideal::{Cofactors, Ideal};
use packed::{Packed, Powers, Ring};
use program::{Product, Square};
use shapes::Shapes;
use std::collections::BTreeMap;

/// Pairs of any polynomial and one that is 0. It stands for the sum of their products.
pub type Combination = Vec<(Polynomial, Polynomial)>;

/// A number times powers of polynomials.
pub struct Summand {
    pub weight: Ratio,
    pub factors: Vec<(Polynomial, u32)>,
}

/// Either no summand is negative, or there is one, which is not 0.
pub struct Certificate {
    /// Consequences of the equations, each from those before it.
    pub lemmas: Vec<(Polynomial, Combination)>,
    pub summands: Vec<Summand>,
    /// What the sum equals.
    pub zero: Combination,
}

/// Polynomials with their signs.
pub struct Facts {
    ring: Ring,
    facts: Vec<(Packed, Signs)>,
}

impl Facts {
    /// Each atom has the degree that it counts for. The equations do away with the first atoms
    /// where they can. `None` if there are too many, or a degree is too high.
    pub fn new<'a>(
        atoms: Vec<(Term, u8)>,
        facts: impl IntoIterator<Item = (&'a Polynomial, Signs)>,
    ) -> Option<Self> {
        let ring = Ring::new(atoms)?;
        let pack = |(p, signs): (&Polynomial, Signs)| Some((ring.pack(p)?, signs));
        let facts = facts.into_iter().map(pack).collect::<Option<_>>()?;
        Some(Self { ring, facts })
    }

    /// Whether floating point finds a point where they all hold, with room.
    pub fn seem_consistent(&self, meter: Meter) -> bool {
        point::exists(self.ring.len(), &self.facts, meter).is_some()
    }

    /// With `multiplies` unset, it tries only the equations and sums of the facts themselves.
    pub fn certificate(&self, multiplies: bool, meter: Meter) -> Option<Certificate> {
        let equations = self.facts.iter().filter(|(_, signs)| *signs == Signs::ZERO);
        let equations = equations.map(|(p, _)| p.clone()).collect();
        let ideal = Ideal::new(
            &self.ring,
            equations,
            meter.at_most(BASIS_WORK.min(meter.left() / 3)),
        );
        if let Some(factors) = self.vanishing(&ideal, meter.at_most(meter.left() / 4)) {
            return self.written(&ideal, vec![(Ratio::ONE, factors)], meter);
        }
        let mut facts = Vec::new();
        for (i, (p, signs)) in self.facts.iter().enumerate() {
            let mut value = Packed::default();
            match *signs {
                Signs::NONZERO if p.0.len() <= MAX_SQUARED_TERMS => value = p.times(p, meter)?,
                Signs::ZERO | Signs::NONZERO => continue,
                _ => value.add(&self.orientation(i), &Powers::default(), p, meter)?,
            }
            facts.push(Product {
                factors: vec![i],
                value: ideal.reduce(value, meter)?,
                is_strict: !signs.meets(Signs::ZERO),
            });
        }
        let mut shapes = Shapes::new(&self.ring, &ideal, facts, meter);
        let squares = (shapes.linear()).or_else(|| multiplies.then(|| shapes.nonlinear())?)?;
        let summands = squares.into_iter().map(|square| self.summand(square));
        self.written(&ideal, summands.collect(), meter)
    }

    fn orientation(&self, fact: usize) -> Ratio {
        match self.facts[fact].1.meets(Signs::POSITIVE) {
            true => Ratio::ONE,
            false => -Ratio::ONE,
        }
    }

    fn summand(&self, square: Square) -> (Ratio, Vec<(Packed, u32)>) {
        let (mut weight, mut factors) = (square.weight, vec![(square.root, 2)]);
        for &i in &square.product.factors {
            let (p, signs) = &self.facts[i];
            weight *= self.orientation(i);
            factors.push((p.clone(), 1 + u32::from(*signs == Signs::NONZERO)));
        }
        (weight, factors)
    }

    /// At most two facts that are not 0, though their product is by the equations.
    fn vanishing(&self, ideal: &Ideal, meter: Meter) -> Option<Vec<(Packed, u32)>> {
        ideal.members.first()?;
        let (one, strict) = (
            Packed::one(),
            self.facts
                .iter()
                .filter(|(_, signs)| !signs.meets(Signs::ZERO)),
        );
        let all = Vec::from_iter([&one].into_iter().chain(strict.map(|(p, _)| p)));
        for (i, first) in all.iter().enumerate() {
            for second in &all[i..] {
                if ideal.reduce(first.times(second, meter)?, meter)?.is_zero() {
                    return Some(vec![((*first).clone(), 1), ((*second).clone(), 1)]);
                }
            }
        }
        None
    }

    fn written(
        &self,
        ideal: &Ideal,
        summands: Vec<(Ratio, Vec<(Packed, u32)>)>,
        meter: Meter,
    ) -> Option<Certificate> {
        let mut sum = Packed::default();
        for (weight, factors) in summands.iter().filter(|_| !ideal.members.is_empty()) {
            let mut each = factors
                .iter()
                .flat_map(|(p, n)| std::iter::repeat_n(p, *n as usize));
            let product = each.try_fold(Packed::one(), |all, p| all.times(p, meter))?;
            sum.add(weight, &Powers::default(), &product, meter)?;
        }
        let (quotients, _) = ideal.divide(sum, meter)?;
        let member = |i: usize| self.ring.unpack(&ideal.members[i].polynomial);
        let combination = |cofactors: &Cofactors| -> Combination {
            (cofactors
                .iter()
                .map(|(i, p)| (self.ring.unpack(p), member(*i))))
            .collect()
        };
        let (mut open, mut lemmas) = (Vec::from_iter(quotients.keys().copied()), BTreeMap::new());
        while let Some(i) = open.pop() {
            let origin = &ideal.members[i].origin;
            if !origin.is_empty() && !lemmas.contains_key(&i) {
                lemmas.insert(i, (member(i), combination(origin)));
                open.extend(origin.keys());
            }
        }
        let summand = |(weight, factors): (Ratio, Vec<(Packed, u32)>)| Summand {
            weight,
            factors: (factors.iter().map(|(p, n)| (self.ring.unpack(p), *n))).collect(),
        };
        Some(Certificate {
            lemmas: lemmas.into_values().collect(),
            summands: summands.into_iter().map(summand).collect(),
            zero: combination(&quotients),
        })
    }
}
