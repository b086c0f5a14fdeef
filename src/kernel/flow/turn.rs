//! Between steps, the errors become new variables along axes that turn with the flow, as in
//! Lohner's method.

use crate::stage::kernel::reals::{Divisor, Int};
use crate::stage::kernel::{Enclosure, Model, Poly};

/// What stands for 1 in [`Axes`].
pub(crate) const AXIS_UNIT: i64 = 1 << 20;

/// The rows of a matrix whose columns are the axes. It need not be orthogonal: what it lacks of
/// that joins the radius.
pub(crate) type Axes = Vec<Vec<i64>>;

/// The variables from `k` on are new, one for each axis. They take up the radii, their own old
/// terms, and those of the `dropped` variables after them.
pub(super) fn turn(models: &[Model], k: usize, dropped: usize, axes: &Axes) -> Vec<Enclosure> {
    let (n, unit) = (models.len(), Divisor::new(AXIS_UNIT.into()));
    let kept = |model: &Model| Model::exact(model.poly.outside(k, n + dropped));
    let left: Vec<Model> = models.iter().map(|m| m.clone().sub(&kept(m))).collect();
    let sizes: Vec<Int> = left.iter().map(Model::magnitude).collect();
    let radius = |j: usize| {
        let terms = (0..n).map(|l| left[l].times(&axes[l][j].into()));
        let sum = terms.fold(Model::exact(Poly::ZERO), |sum, term| sum.add(&term));
        unit.ceiling(sum.magnitude())
    };
    let radii: Vec<Int> = (0..n).map(radius).collect();
    let state = |i: usize| {
        let terms = (0..n).map(|j| Poly::linear(k + j, &radii[j] * axes[i][j]));
        let along = terms.fold(Poly::ZERO, |sum, term| sum.add(&term));
        let skew = |l: usize| {
            let product: i64 = axes[i].iter().zip(&axes[l]).map(|(a, b)| a * b).sum();
            &sizes[l] * (i64::from(l == i) * AXIS_UNIT * AXIS_UNIT - product).abs()
        };
        let errors = Model::round(along, unit.ceiling((0..n).map(skew).sum()), &unit);
        Enclosure::whole(kept(&models[i]).add(&errors))
    };
    (0..n).map(state).collect()
}
