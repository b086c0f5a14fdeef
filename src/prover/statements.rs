//! Proves only the statements that have changed since PVS proved them.

use super::batch::Checked;
use super::driver::Prover;
use super::error::Error;
use super::event::News;
use super::output::verdict::Verdict;
use super::slices::Slices;
use crate::stage::emit::Theory;
use rayon::prelude::*;

/// What is left to prove of a theory that is not in the cache whole.
struct Rest {
    /// For each statement with a lemma, what stands for it in the cache.
    keys: Vec<Option<Theory>>,
    is_cached: Vec<bool>,
    /// Absent if no statement is cached.
    slice: Option<Theory>,
}

impl Prover {
    fn rest(&self, theory: &Theory, may_reuse: bool) -> Option<Rest> {
        let cache = &self.setup.cache;
        if may_reuse && cache.is_proved(theory) {
            return None;
        }
        let slices = Slices::of(theory);
        let key = |(at, names): (usize, &Vec<String>)| (!names.is_empty()).then(|| slices.key(at));
        let keys: Vec<Option<Theory>> = theory.rests_on.iter().enumerate().map(key).collect();
        let is_proved = |key: &Option<Theory>| key.as_ref().is_some_and(|k| cache.is_proved(k));
        let is_cached: Vec<bool> = keys.iter().map(|key| may_reuse && is_proved(key)).collect();
        Some(Rest {
            slice: (is_cached.contains(&true)).then(|| slices.slice(|at| !is_cached[at])),
            keys,
            is_cached,
        })
    }

    /// Puts the cached verdicts among the new ones, and records the new ones.
    fn complete(&self, theory: &Theory, rest: Rest, checked: &mut Checked) -> Vec<bool> {
        let cache = &self.setup.cache;
        let statements = rest.keys.iter().zip(&rest.is_cached);
        for ((key, &is_cached), verdict) in statements.zip(&mut checked.verdicts) {
            if is_cached {
                *verdict = Verdict::Proved;
            } else if let Some(key) = key {
                cache.set_proved(key, *verdict == Verdict::Proved);
            }
        }
        if let Some(slice) = &rest.slice {
            // Its own entry would outlive a later failure of one of its statements.
            cache.set_proved(slice, false);
            let failed = (checked.verdicts.iter()).any(|v| matches!(v, Verdict::Failed(_)));
            cache.set_proved(theory, !failed);
        }
        let is_cached = rest.is_cached.into_iter();
        is_cached
            .map(|is_cached| is_cached || checked.cached)
            .collect()
    }

    /// As [`Prover::prove`], for emitted theories. Also says of each verdict whether it is cached.
    pub(crate) fn prove_changes(
        &self,
        theories: &[&Theory],
        progress: &(dyn Fn(News) + Sync),
    ) -> Result<Vec<(Checked, Vec<bool>)>, Error> {
        let may_reuse = self.may_reuse();
        let rests: Vec<Option<Rest>> = (theories
            .par_iter()
            .map(|theory| self.rest(theory, may_reuse)))
        .collect();
        let slices = rests.iter().map(|rest| rest.as_ref()?.slice.as_ref());
        let pending = slices
            .zip(theories)
            .map(|(slice, whole)| slice.unwrap_or(whole));
        let results = self.prove_with_news(&pending.collect::<Vec<_>>(), progress)?;
        let each = theories.iter().zip(rests).zip(results);
        let completed = each.map(|((theory, rest), mut checked)| {
            let is_cached = match rest {
                Some(rest) => self.complete(theory, rest, &mut checked),
                None => vec![checked.cached; checked.verdicts.len()],
            };
            (checked, is_cached)
        });
        Ok(completed.collect())
    }
}
