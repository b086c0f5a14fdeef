//! Proves only the statements that have changed since PVS proved them.

use super::batch::Checked;
use super::driver::Prover;
use super::error::Error;
use super::event::News;
use super::links::{Linked, Links};
use super::output::verdict::Verdict;
use super::process::setup::Start;
use super::slices::Slices;
use crate::stage::emit::Theory;
use rayon::prelude::*;

/// What is left to prove of a theory.
struct Rest {
    whole: Theory,
    /// For each statement with a lemma, what stands for it in the cache. Empty if the whole is there.
    keys: Vec<Option<Theory>>,
    is_cached: Vec<bool>,
    /// Absent if no statement is cached.
    slice: Option<Theory>,
}

impl Prover {
    fn rest(&self, links: &Links, place: usize, theory: &Theory, may_reuse: bool) -> Rest {
        let (cache, slices) = (&self.setup.cache, &links.slices[place]);
        let is_as_written = self.setup.start == Start::Plain || self.setup.options.save_proofs;
        let whole = links.bundle(place, &slices.all(), theory.clone(), is_as_written);
        let bundle = |(theory, blocks)| links.bundle(place, &blocks, theory, false);
        let key = |(at, names): (usize, &Vec<String>)| {
            (!names.is_empty()).then(|| bundle(slices.key(at)))
        };
        let keys: Vec<Option<Theory>> = match may_reuse && cache.is_proved(&whole) {
            true => Vec::new(),
            false => theory.rests_on.iter().enumerate().map(key).collect(),
        };
        let is_proved = |key: &Option<Theory>| key.as_ref().is_some_and(|k| cache.is_proved(k));
        let is_cached: Vec<bool> = keys.iter().map(|key| may_reuse && is_proved(key)).collect();
        Rest {
            slice: (is_cached.contains(&true)).then(|| bundle(slices.slice(|at| !is_cached[at]))),
            whole,
            keys,
            is_cached,
        }
    }

    /// Puts the cached verdicts among the new ones, and records the new ones.
    fn complete(&self, rest: Rest, checked: &mut Checked) -> Vec<bool> {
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
            cache.set_proved(&rest.whole, !failed);
        }
        let is_cached = |at: usize| checked.cached || rest.is_cached.get(at) == Some(&true);
        (0..checked.verdicts.len()).map(is_cached).collect()
    }

    /// As [`Prover::prove`], for emitted theories. Also says of each verdict whether it is cached.
    /// A theory that is imported has further verdicts, for its definitions.
    pub(crate) fn prove_changes(
        &self,
        linked: &[Linked],
        progress: &(dyn Fn(News) + Sync),
    ) -> Result<Vec<(Checked, Vec<bool>)>, Error> {
        let may_reuse = self.may_reuse();
        let theories: Vec<Theory> = linked.par_iter().map(Linked::extended).collect();
        let links = Links {
            linked,
            slices: theories.par_iter().map(Slices::of).collect(),
        };
        let rest = |(place, theory)| self.rest(&links, place, theory, may_reuse);
        let rests: Vec<Rest> = theories.par_iter().enumerate().map(rest).collect();
        let pending = rests
            .iter()
            .map(|rest| rest.slice.as_ref().unwrap_or(&rest.whole));
        let results = self.prove_with_news(&pending.collect::<Vec<_>>(), progress)?;
        let complete = |(rest, mut checked)| {
            let is_cached = self.complete(rest, &mut checked);
            (checked, is_cached)
        };
        let mut results: Vec<(Checked, _)> = rests.into_iter().zip(results).map(complete).collect();
        links.spread_failures(&mut Vec::from_iter(
            results.iter_mut().map(|(checked, _)| &mut checked.verdicts),
        ));
        Ok(results)
    }
}
