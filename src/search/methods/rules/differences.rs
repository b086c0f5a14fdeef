//! Taylor coefficients from differences of values just beside the center, where the term itself
//! need not be defined. Nothing rests on them: the remainder is proved for whatever comes out.

use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{CENTER_DIGITS, CERTAINTY_BITS, DIFFERENCE_BITS};
use crate::stage::search::methods::method::Terms;
use crate::stage::search::numbers::{
    length, lg, power_of_two, round_down_to_digits, roundest, simplest,
};
use crate::stage::search::witness::{Judge, Spot};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The powers of each variable, up to a total degree.
fn monomials(variables: usize, degree: u32) -> Vec<Vec<u32>> {
    (0..variables).fold(vec![Vec::new()], |all, _| {
        let longer = |powers: Vec<u32>| {
            (0..=degree - powers.iter().sum::<u32>()).map(move |k| [&powers[..], &[k]].concat())
        };
        all.into_iter().flat_map(longer).collect()
    })
}

/// The divided differences on a grid with these steps. It starts a step or so off the center, by
/// another amount in each variable, so that it meets no diagonal.
fn divided(
    judge: &Judge,
    term: &Term,
    center: &[Ratio],
    steps: &[Ratio],
    degree: u32,
) -> Option<BTreeMap<Vec<u32>, Ratio>> {
    let bits = (DIFFERENCE_BITS as usize + 8) * (degree as usize + 1);
    let value = |powers: Vec<u32>| {
        let place =
            |i: usize| &center[i] + &steps[i] * (Ratio::from(powers[i]) + ratio(32 + i, 32));
        let spot = Spot::at(&(0..center.len()).map(place).collect::<Vec<_>>());
        // A removable singularity cancels some more.
        Some((
            powers,
            judge
                .value_at(term, &spot, bits + 8 * DIFFERENCE_BITS as usize)
                .ok()?
                .ends()?
                .0,
        ))
    };
    let mut table: BTreeMap<_, _> = monomials(center.len(), degree)
        .into_iter()
        .map(value)
        .collect::<Option<_>>()?;
    let keys: Vec<Vec<u32>> = table.keys().rev().cloned().collect();
    for (i, step) in steps.iter().enumerate() {
        for order in 1..=degree {
            for powers in keys.iter().filter(|powers| powers[i] >= order) {
                let mut lower = powers.clone();
                lower[i] -= 1;
                let difference = (&table[powers] - &table[&lower]) / (step * Ratio::from(order));
                judge
                    .budget()
                    .spend((length(&difference) as u64 / 64).pow(2) / 4);
                (!judge.is_spent()).then_some(())?;
                table.insert(powers.clone(), difference);
            }
        }
    }
    Some(table)
}

/// The terms by rising total degree, and whether all were found. Each of `reaches` is about the
/// distance to the far end of a variable, with its sign.
pub fn expansion(
    judge: &Judge,
    term: &Term,
    center: &[Ratio],
    reaches: &[Ratio],
    degree: u32,
) -> (Terms, bool) {
    let grid = |bits: i64| {
        let step = |reach: &Ratio| {
            reach.signum() * power_of_two(lg(reach).max(-1e4) as i64 - bits)
                + Ratio::from(u8::from(reach.is_zero()))
        };
        divided(
            judge,
            term,
            center,
            &reaches.iter().map(step).collect::<Vec<_>>(),
            degree,
        )
    };
    let (Some(fine), Some(coarse)) = (grid(DIFFERENCE_BITS), grid(DIFFERENCE_BITS - 4)) else {
        return (Vec::new(), false);
    };
    let (mut terms, mut is_complete) = (Vec::new(), true);
    for (powers, c) in fine {
        // The error shrinks with the step, so the two differ by more than it.
        let doubt =
            (&c - &coarse[&powers]).abs() + c.clone().abs() * power_of_two(-DIFFERENCE_BITS);
        let (lo, hi) = (&c - &doubt, &c + &doubt);
        let (fraction, known_bits) = (simplest(&lo, &hi), lg(&c) - lg(&doubt));
        if c.is_zero() || known_bits < CERTAINTY_BITS as f64 {
            is_complete &= c.clone().abs() <= coarse[&powers].clone().abs()
                || lg(&c) < -(DIFFERENCE_BITS as f64);
        } else if ((length(&fraction) + CERTAINTY_BITS) as f64) < known_bits {
            terms.push((powers, fraction));
        } else {
            terms.push((
                powers,
                round_down_to_digits(&roundest(&lo, &hi, 10), CENTER_DIGITS.max(degree.into())),
            ));
        }
    }
    terms.sort_by_key(|(powers, _)| (powers.iter().sum::<u32>(), Reverse(powers.clone())));
    (terms, is_complete)
}
