//! Cuts for a piece on which the model says no more than the plain interval.
//!
//! An oscillation or a steep exponential has no useful polynomial until the pieces are tiny, and
//! yet its interval is sharp. Then only the cuts count that bring the interval nearer to its floors.

use super::cuts::{cut_point, middle_cuts};
use super::narrow::has_removable_kink;
use super::piece::{Cut, Floor, Piece, Target, Verdict};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Id, Plan, Setting};
use crate::stage::search::budget::{
    EDGE_PENALTY, IMMEDIATE_WEIGHT, LEAST_INTERVAL_GAIN, MAX_CUTS, SLICING_ROUNDS, SLICING_WORK,
    USELESS_MARGIN_BITS, USELESS_MODEL_BITS,
};
use crate::stage::search::evaluate::{
    Enclosed, Estimator, Evaluator, Span, Stop, to_float, to_spans,
};
use crate::stage::search::numbers::lg_int;

/// A piece that passes without polynomials is far cheaper, here and in PVS.
pub fn pass_by_intervals(
    evaluator: &Evaluator,
    target: &mut dyn Target,
    piece: &mut Piece,
) -> Result<Option<(Plan, Plan)>, Stop> {
    let setting = plain(&piece.setting);
    if let Ok(enclosed) = evaluator.enclose(&target.roots(), &piece.region, &setting)
        && overshoot(&target.floors(), &enclosed).is_zero()
        && let Verdict::Pass(low, high) = target.judge(evaluator, piece, &enclosed)?
    {
        piece.setting = setting;
        return Ok(Some((low, high)));
    }
    Ok(None)
}

/// A cut that helps the plain interval, where the model is useless. With one variable there is
/// nothing to choose, and an integral has no plain interval worth the name.
pub fn cut_without_model(
    evaluator: &Evaluator,
    target: &mut dyn Target,
    piece: &Piece,
    enclosed: &Enclosed,
) -> Result<Option<Cut>, Stop> {
    let roots = target.roots();
    let shape = evaluator.shape(&roots);
    if shape.dimension() < 2
        || shape.has_integral
        || shape.degree.is_some()
        || !is_model_useless(&target.floors(), enclosed)
    {
        return Ok(None);
    }
    target.explore(evaluator, piece)?;
    let floors = target.floors();
    if !is_model_useless(&floors, enclosed)
        || has_removable_kink(evaluator, enclosed, &piece.region)
    {
        return Ok(None);
    }
    let cut = cut_for_intervals(evaluator, &roots, &floors, piece);
    Ok(cut.filter(|cut| piece.times_cut[cut.0] < MAX_CUTS))
}

/// How far the intervals of the roots reach past their floors, in units of the scale.
fn overshoot(floors: &[Floor], enclosed: &Enclosed) -> Int {
    floors.iter().map(|floor| floor.overshoot(enclosed)).sum()
}

/// Whether the model of the root that misses most is too wide to be worth a plan.
fn is_model_useless(floors: &[Floor], enclosed: &Enclosed) -> bool {
    let misses = floors
        .iter()
        .map(|floor| (floor.overshoot(enclosed), floor.root));
    misses.max().is_some_and(|(overshoot, root)| {
        let value = &enclosed.values[root];
        let radius = lg_int(&value.model.err);
        overshoot > Int::ZERO
            && radius > lg_int(&(&value.hi - &value.lo)) - USELESS_MODEL_BITS
            && radius > lg_int(&overshoot) - USELESS_MARGIN_BITS
    })
}

/// The same arithmetic without polynomials.
fn plain(setting: &Setting) -> Setting {
    Setting {
        degree: 0,
        ..setting.clone()
    }
}

/// The cut that promises most for the plain interval, unless none does much.
///
/// One cut may gain nothing where several do, as on two periods of a sine. So each variable is
/// judged by what is left on thin slices across it, and then cut where the halves are best.
fn cut_for_intervals(
    evaluator: &Evaluator,
    roots: &[Id],
    floors: &[Floor],
    piece: &Piece,
) -> Option<Cut> {
    let mut estimator = Estimator::new(evaluator, roots);
    let values: Vec<f64> = floors.iter().map(|floor| to_float(&floor.value)).collect();
    let mut region = to_spans(&piece.region);
    let mut overshoot_on = |region: &[Span]| {
        let estimates = estimator.estimate(region);
        let of_floor = |(floor, value): (&Floor, &f64)| {
            let Span { lo, hi } = estimates[roots[floor.root]];
            (value - if floor.negated { -hi } else { lo }).max(0.0)
        };
        floors.iter().zip(&values).map(of_floor).sum::<f64>()
    };
    let whole = Some(overshoot_on(&region)).filter(|whole| whole.is_normal())?;
    let mut best: Option<(f64, Cut)> = None;
    for (i, _) in middle_cuts(&evaluator.shape(roots), piece) {
        let mut ends = slices(&piece.region[i]);
        evaluator.budget.spend(SLICING_WORK);
        let floats: Vec<f64> = ends.iter().map(to_float).collect();
        let (count, range) = (ends.len() - 1, region[i]);
        // The part of the overshoot that is left between two ends.
        let mut left = |from: usize, to: usize| {
            region[i] = Span::new(floats[from], floats[to]);
            (overshoot_on(&region) / whole).min(1.0)
        };
        let on_slices = (0..count).map(|k| left(k, k + 1)).sum::<f64>() / count as f64;
        let on_halves = |k: usize| {
            let share = k as f64 / count as f64;
            let mean = share * left(0, k) + (1.0 - share) * left(k, count);
            (mean + EDGE_PENALTY * (2.0 * share - 1.0).abs(), k)
        };
        let (on_halves, k) = (1..count)
            .map(on_halves)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        region[i] = range;
        let gain = 1.0 - IMMEDIATE_WEIGHT * on_halves - (1.0 - IMMEDIATE_WEIGHT) * on_slices;
        if gain > best.as_ref().map_or(LEAST_INTERVAL_GAIN, |best| best.0) {
            best = Some((gain, (i, ends.swap_remove(k))));
        }
    }
    best.map(|(_, cut)| cut)
}

/// The ends of the slices that some rounds of cuts make of a range.
fn slices((lo, hi): &(Ratio, Ratio)) -> Vec<Ratio> {
    let mut ends = vec![lo.clone(), hi.clone()];
    for _ in 0..SLICING_ROUNDS {
        let halves = ends
            .windows(2)
            .flat_map(|pair| [cut_point(&pair[0], &pair[1]), pair[1].clone()]);
        ends = [lo.clone()].into_iter().chain(halves).collect();
    }
    ends
}
