//! Picks the remedy for a piece whose model is too wide.

use super::cuts::{cut_at_zero, cut_through};
use super::degree::Degrees;
use super::piece::{Advice, Piece, Shortfall};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Id, Setting};
use crate::stage::search::budget::{DEGREE_SHARE, LIKELY_ROUNDING_BITS, ROUNDING_BITS};
use crate::stage::search::evaluate::{Enclosed, Evaluator, corner};
use crate::stage::search::numbers::lg_int;

/// The cheapest remedy for a model that is too wide: precision, exactness, degree, or a cut.
pub fn narrow(
    evaluator: &Evaluator,
    root: Id,
    short: &Shortfall,
    enclosed: &Enclosed,
    piece: &Piece,
    degrees: &mut Degrees,
    widened: &mut bool,
) -> Advice {
    let region = &piece.region;
    let mut setting = piece.setting.clone();
    let units = lg_int(&enclosed.values[short.root].model.err);
    let noise = short.probe.as_ref().map_or(0.0, |probe| probe.noise);
    let informed = short
        .probe
        .as_ref()
        .is_some_and(|probe| probe.inform(&mut setting, short.threshold.allowed));
    if informed && (units < noise + ROUNDING_BITS || evaluator.shapes[root].has_integral) {
        degrees.restart(setting.degree);
        return Advice::Retry(setting);
    }
    for guard in enclosed
        .kinks
        .iter()
        .filter_map(|&kink| evaluator.shapes[kink].guard)
    {
        if let Some(cut) = cut_at_zero(evaluator, guard, region) {
            return Advice::CutAt(cut);
        }
        if vanishes_at_corner(evaluator, guard, region)
            && evaluator.make_exact(&mut setting, guard, region, &Ratio::ZERO)
        {
            degrees.restart(setting.degree);
            return Advice::Retry(setting);
        }
    }
    let halve = Advice::Halve {
        node: root,
        point: short.point.clone(),
        touch: short.touch,
    };
    if short.touch {
        let value = &short.threshold.floor;
        if evaluator.make_exact(&mut setting, root, region, value) {
            return Advice::Retry(setting);
        }
        let through = cut_through(region, &short.point, |i| evaluator.shapes[root].uses(i));
        return through
            .filter(|_| evaluator.exact_rational(root, &short.point).as_ref() == Some(value))
            .map_or(halve, Advice::CutAt);
    }
    let error = units - lg_int(enclosed.scale.one());
    if short.long_plan && error < short.threshold.allowed {
        return halve;
    }
    let whole = evaluator.shapes[root]
        .degree
        .is_some_and(|degree| degree <= setting.degree);

    if !whole
        && let Some(degree) = degrees.next(
            setting.degree,
            error,
            short.threshold.allowed,
            enclosed.work,
            evaluator.budget.left() / DEGREE_SHARE,
        )
    {
        return Advice::Retry(Setting { degree, ..setting });
    }
    // Rounding can take more from a model than from a point.
    if !informed
        && !*widened
        && (whole || units < noise + LIKELY_ROUNDING_BITS)
        && error > short.threshold.allowed - 4.0
        && short.threshold.allowed.is_finite()
    {
        *widened = true;
        setting.bits =
            (setting.bits + 16 + (error - short.threshold.allowed) as u32).next_multiple_of(8);
    }
    if setting == piece.setting {
        return halve;
    }
    setting.degree = degrees.settled;
    degrees.restart(setting.degree);
    Advice::Retry(setting)
}

/// Whether a cut can rid the piece of a kink, and so bring back its polynomial.
pub fn has_removable_kink(
    evaluator: &Evaluator,
    enclosed: &Enclosed,
    region: &[(Ratio, Ratio)],
) -> bool {
    let mut guards = enclosed
        .kinks
        .iter()
        .filter_map(|&kink| evaluator.shapes[kink].guard);
    guards.any(|guard| cut_at_zero(evaluator, guard, region).is_some())
}

fn vanishes_at_corner(evaluator: &Evaluator, node: Id, region: &[(Ratio, Ratio)]) -> bool {
    let value = |top| evaluator.exact_rational(node, &corner(region, top));
    [false, true]
        .into_iter()
        .filter_map(value)
        .any(|value| value.is_zero())
}
