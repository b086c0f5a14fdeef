//! Shows that one of several models is positive at each point of the unit box.

use super::certificate::Mixture;
use super::model::Model;
use super::poly::Poly;
use super::reals::{Int, ratio};

pub(crate) fn weighted(models: &[Model], weights: &[u64]) -> Model {
    let used = models.iter().zip(weights).filter(|(_, w)| **w > 0);
    used.fold(Model::exact(Poly::ZERO), |sum, (model, &w)| {
        sum.add(&model.clone().scale(&ratio(w, 1)))
    })
}

pub(crate) fn halved(models: &[Model], i: usize, top: bool) -> Vec<Model> {
    models.iter().map(|model| model.half(i, top)).collect()
}

/// PVS would read further numbers as the weights that are missing, so none may be.
pub(super) fn mixes(models: &[Model], mixture: &Mixture) -> bool {
    match mixture {
        Mixture::Weights(weights, plan) => {
            weights.len() >= models.len() && weighted(models, weights).least(plan) > Int::ZERO
        }
        Mixture::Parts(i, lower, upper) => {
            mixes(&halved(models, *i, false), lower) && mixes(&halved(models, *i, true), upper)
        }
    }
}
