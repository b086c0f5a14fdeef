//! From the floats of a semidefinite program to exact squares.
//!
//! Definite matrices survive rounding (Peyrl and Parrilo). A claim that is tight has only singular
//! ones, so the roots are first narrowed to the range of the matrices, and the program solved again.

use super::echelon::Echelon;
use super::ideal::Ideal;
use super::interior;
use super::matrix::Matrix;
use super::meter::Meter;
use super::packed::{Packed, Powers, work_with};
use super::program::{Block, Entry, Program, Scales, Square};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{GRAM_BITS, MAX_FACES};
use crate::stage::search::numbers::{power_of_two, round_nearest, simplest};

/// A pivot under the first number may stand for 0. One under the second does.
const SUSPECT: f64 = 2e-2;
const NOISE: f64 = 1e-9;

fn exact(x: f64) -> Option<Ratio> {
    Ratio::try_from(x).ok()
}

/// The block as weighted squares, if its matrix, of which this is the lower triangle, is semidefinite.
/// The least root goes last, where a constant stays alone.
fn squares(block: &Block, mut lower: Vec<Vec<Ratio>>, meter: Meter) -> Option<Vec<Square>> {
    let mut found = Vec::new();
    while let Some(mut row) = lower.pop() {
        let weight = row.pop()?;
        if weight.is_zero() && row.iter().all(Ratio::is_zero) {
            continue;
        }
        (weight > Ratio::ZERO).then_some(())?;
        let mut root = block.roots[row.len()].clone();
        for (i, c) in row.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let share = c / &weight;
            meter.spend((i + 1) * work_with(&share))?;
            root.add(&share, &Powers::default(), &block.roots[i], meter)?;
            (lower[i].iter_mut().zip(&row)).for_each(|(own, d)| *own -= &share * d);
        }
        let product = block.product.clone();
        found.push(Square {
            product,
            weight,
            root,
        });
    }
    Some(found)
}

/// Rounds the free entries ever more finely, and solves for the others.
fn rounded(program: &Program, scales: &Scales, x: &[Matrix], meter: Meter) -> Option<Vec<Square>> {
    let sizes = Vec::from_iter(program.entries.iter().map(|entry| scales.of(entry)));
    let echelon = Echelon::new(program.equations(&program.entries), &sizes, meter)?;
    GRAM_BITS.iter().find_map(|bits| {
        let value = |entry: &Entry| {
            let scaled = exact(x[entry.block][entry.i][entry.j])?;
            Some(
                round_nearest(&scaled, &power_of_two(-bits))
                    * power_of_two(scales.of(entry) as i64),
            )
        };
        let mut values: Vec<Ratio> = program.entries.iter().map(value).collect::<Option<_>>()?;
        echelon.complete(&mut values, meter)?;
        let (mut values, mut found) = (values.into_iter(), Vec::new());
        for block in &program.blocks {
            let lower = (1..=block.roots.len()).map(|n| values.by_ref().take(n).collect());
            found.extend(squares(block, lower.collect(), meter)?);
        }
        (!found.is_empty()).then_some(found)
    })
}

/// The pivots on either side of the widest gap among the small ones.
fn widest_gap(x: &[Matrix]) -> Option<(f64, f64)> {
    let mut sizes = Vec::new();
    for x in x {
        let pivots = x.clone().pivots(NOISE);
        sizes.extend((pivots.len() < x.size).then_some(NOISE));
        sizes.extend(pivots.into_iter().map(|(_, size, _)| size));
    }
    sizes.sort_by(f64::total_cmp);
    let gaps = sizes.windows(2).map(|pair| (pair[0], pair[1]));
    (gaps.filter(|(small, _)| *small < SUSPECT)).max_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)))
}

/// The blocks without the roots whose own entry is under `least`, if there are any. That needs no guess.
fn thinned(program: &Program, x: &[Matrix], least: f64) -> Option<Vec<Block>> {
    let thin = |(block, x): (&Block, &Matrix)| Block {
        product: block.product.clone(),
        roots: (0..x.size)
            .filter(|&i| x[i][i] > least)
            .map(|i| block.roots[i].clone())
            .collect(),
    };
    let is_thinner = x.iter().any(|x| (0..x.size).any(|i| x[i][i] <= least));
    is_thinner.then(|| program.blocks.iter().zip(x).map(thin).collect())
}

/// The blocks with roots that span the range of each matrix, as the simplest fractions near it.
fn narrowed(
    program: &Program,
    scales: &Scales,
    x: &[Matrix],
    (least, tolerance): (f64, f64),
    meter: Meter,
) -> Option<Vec<Block>> {
    let mut blocks = Vec::new();
    for ((block, x), scales) in program.blocks.iter().zip(x).zip(&scales.roots) {
        let mut roots = Vec::new();
        for (pivot, _, row) in x.clone().pivots(least) {
            let mut root = Packed::default();
            for (i, c) in row.iter().enumerate().filter(|(_, c)| c.abs() > tolerance) {
                let scale = libm::exp2(scales[i] - scales[pivot]);
                let [lo, hi] = [c - tolerance, c + tolerance].map(|end| exact(end * scale));
                let c = if i == pivot {
                    Ratio::ONE
                } else {
                    simplest(&lo?, &hi?)
                };
                root.add(&c, &Powers::default(), &block.roots[i], meter)?;
            }
            roots.push(root);
        }
        roots.sort_by_key(Packed::leading);
        let product = block.product.clone();
        blocks.push(Block { product, roots });
    }
    Some(blocks)
}

fn on_face(program: &Program, ideal: &Ideal, faces: u32, meter: Meter) -> Option<Vec<Square>> {
    if program.entries.is_empty() || faces > MAX_FACES {
        return None;
    }
    let scales = program.scales();
    let x = interior::solve(program, &scales, meter)?;
    let Some((small, large)) = widest_gap(&x) else {
        return rounded(program, &scales, &x, meter);
    };
    let is_definite = x
        .iter()
        .all(|x| x.clone().pivots(100.0 * NOISE).len() == x.size);
    if is_definite && let Some(found) = rounded(program, &scales, &x, meter) {
        return Some(found);
    }
    let again = |blocks| {
        on_face(
            &Program::new(blocks, ideal, meter)?,
            ideal,
            faces + 1,
            meter,
        )
    };
    let (least, error) = ((small * large).sqrt(), (small / large).sqrt());
    if let Some(blocks) = thinned(program, &x, least) {
        return again(blocks);
    }
    let mut tried: Vec<Vec<Packed>> = Vec::new();
    [3.0 * error, error / 30.0, 60.0 * error]
        .into_iter()
        .find_map(|tolerance| {
            let blocks = narrowed(program, &scales, &x, (least, tolerance.min(0.05)), meter)?;
            let roots = Vec::from_iter(blocks.iter().flat_map(|block| block.roots.clone()));
            (!tried.contains(&roots)).then(|| tried.push(roots))?;
            again(blocks)
        })
}

pub fn solve(program: &Program, ideal: &Ideal, meter: Meter) -> Option<Vec<Square>> {
    on_face(program, ideal, 0, meter)
}
