//! Looks in floating point for a point where all facts hold, since then there is no certificate.

use super::matrix::{add_multiple, dot};
use super::meter::Meter;
use super::packed::Packed;
use crate::stage::kernel::rules::Signs;
use crate::stage::search::budget::{POINT_STARTS, POINT_SWEEPS};

/// Relative to the size of a fact's terms: the error up to which an equation holds, and the room
/// that the other facts need, with equations and without.
const EQUAL: f64 = 1e-13;
const ROOM: [f64; 2] = [1e-9, 2e-3];

struct Fact {
    terms: Vec<(f64, Vec<(usize, u8)>)>,
    signs: Signs,
}

impl Fact {
    /// The value and the size of its terms. The gradient is written to `slopes`.
    fn at(&self, x: &[f64], slopes: &mut [f64]) -> (f64, f64) {
        slopes.fill(0.0);
        let (mut value, mut size) = (0.0, 0.0);
        for (c, powers) in &self.terms {
            let raised =
                |term: f64, &(i, n): &(usize, u8)| (0..n).fold(term, |term, _| term * x[i]);
            let term = powers.iter().fold(*c, raised);
            (powers.iter()).for_each(|&(i, n)| slopes[i] += f64::from(n) * term / x[i]);
            (value, size) = (value + term, size + term.abs());
        }
        (value, size)
    }

    /// The value to move to, unless the fact holds.
    fn aim(&self, value: f64, size: f64, room: f64, push: f64) -> Option<f64> {
        let (holds, aim) = match self.signs {
            Signs::ZERO => (value.abs() < EQUAL * size, 0.0),
            Signs::NONZERO => (value.abs() > room * size, push),
            signs if signs.meets(Signs::POSITIVE) => (value > room * size, push),
            _ => (value < -room * size, -push),
        };
        (!holds || !size.is_normal()).then_some(aim * size)
    }
}

/// From random starts, takes Newton's step for each fact that fails, in turn.
pub fn exists(atoms: usize, facts: &[(Packed, Signs)], meter: Meter) -> Option<()> {
    let float = |(p, signs): &(Packed, Signs)| Fact {
        terms: (p
            .0
            .iter()
            .map(|(m, c)| (c.to_f64().value(), m.each().collect())))
        .collect(),
        signs: *signs,
    };
    let facts: Vec<Fact> = facts.iter().map(float).collect();
    let room = ROOM[usize::from(facts.iter().any(|fact| fact.signs == Signs::ZERO))];
    let (mut random, mut slopes) = (fastrand::Rng::with_seed(1), vec![0.0; atoms]);
    for start in 0..POINT_STARTS {
        let (reach, push) = ([2.0, 8.0, 0.5][start % 3], [0.2, 0.01][start % 2]);
        let mut x = Vec::from_iter((0..atoms).map(|_| reach * (2.0 * random.f64() - 1.0)));
        for _ in 0..POINT_SWEEPS {
            let mut all_hold = true;
            for fact in &facts {
                meter.spend(1 + fact.terms.len())?;
                let (value, size) = fact.at(&x, &mut slopes);
                if let Some(aim) = fact.aim(value, size, room, push) {
                    add_multiple(&mut x, (aim - value) / dot(&slopes, &slopes), &slopes);
                    all_hold = false;
                }
            }
            if all_hold {
                return Some(());
            }
            if !x.iter().all(|x| x.is_normal()) {
                break;
            }
        }
    }
    None
}
