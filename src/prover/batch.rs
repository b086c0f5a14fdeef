//! Proves many theories in few processes, so that a bad one costs the others nothing but time.

use super::bundle;
use super::cache::image::Image;
use super::driver::Prover;
use super::error::Error;
use super::event::{Event, News};
use super::library;
use super::output::verdict::{Uses, Verdict, judge_by};
use super::process::saving::{self, Holds};
use super::process::session::{Request, Run, Session};
use super::process::setup::Mode;
use crate::stage::emit::Theory;
use std::collections::BTreeSet;
use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError};
use std::time::Duration;
use std::{panic, thread};

/// Unless told otherwise, a further worker is started from an image for each this many theories.
const THEORIES_PER_IMAGE: usize = 4;
/// The same for workers that have to load the libraries.
const THEORIES_PER_WORKER: usize = 16;
/// Beside workers that are loaded already, a further one pays only for this many.
const THEORIES_PER_LOAD: usize = 64;
/// Unless told otherwise. Each takes more than a gigabyte.
const MAX_WORKERS: usize = 4;
/// The most bytes of theory names in one argument: Linux takes 128 KB.
const MAX_NAME_BYTES: usize = 60_000;
/// Into how many parts a failed batch is cut when the log blames no theory.
const PARTS: usize = 8;

/// What PVS made of one theory.
#[derive(Clone, Debug, Default)]
pub struct Checked {
    /// One for each statement.
    pub verdicts: Vec<Verdict>,
    /// Whether the verdicts are those of an earlier run.
    pub cached: bool,
    pub time: Duration,
    /// PVS's output, if a statement failed.
    pub log: Option<Arc<str>>,
    /// The text of the theory's `.prf` file, under [`Options::save_proofs`](super::Options).
    pub proofs: Option<String>,
}

type Progress<'a> = &'a (dyn Fn(News) + Sync);

fn alike(theory: &Theory, verdict: &Verdict) -> Vec<Verdict> {
    let each = |names: &Vec<String>| match names.is_empty() {
        true => Verdict::Skipped,
        false => verdict.clone(),
    };
    theory.rests_on.iter().map(each).collect()
}

impl Prover {
    /// Gives each theory its verdicts, from the cache or from PVS.
    pub fn prove(
        &self,
        theories: &[&Theory],
        progress: &(dyn Fn(Event) + Sync),
    ) -> Result<Vec<Checked>, Error> {
        self.prove_with_news(theories, &|news| {
            if let News::Batch(event) = news {
                progress(event);
            }
        })
    }

    pub(crate) fn prove_with_news(
        &self,
        theories: &[&Theory],
        progress: Progress,
    ) -> Result<Vec<Checked>, Error> {
        let may_reuse = self.may_reuse();
        let mut results = vec![Checked::default(); theories.len()];
        let mut pending: Vec<usize> = Vec::new();
        for (place, (theory, result)) in theories.iter().zip(&mut results).enumerate() {
            let has_lemmas = theory.rests_on.iter().any(|names| !names.is_empty());
            result.cached = may_reuse && self.setup.cache.is_proved(theory);
            if result.cached || !has_lemmas {
                result.verdicts = alike(theory, &Verdict::Proved);
            } else {
                pending.push(place);
            }
        }
        progress(News::Batch(Event::Settled(theories.len() - pending.len())));
        if pending.is_empty() {
            return Ok(results);
        }
        // A resident PVS loads what it lacks sooner than a larger image is saved.
        let is_cold = self.idle().is_empty();
        let imports = (pending.iter()).flat_map(|&place| library::imports(&theories[place].text));
        let imports = imports.filter(|import| is_cold || !self.setup.cache.key.covers(import));
        let image = saving::image_for(&self.setup, &imports.collect(), Holds::Checker, progress)?;
        let image = image.as_ref();
        let workers = self.workers(pending.len(), image.is_some());
        thread::scope(|scope| {
            let shares = (0..workers).map(|worker| {
                let share = pending[worker..].iter().step_by(workers).copied().collect();
                scope.spawn(move || self.work(theories, share, image, progress))
            });
            for share in shares.collect::<Vec<_>>() {
                for (place, checked) in share.join().unwrap_or_else(|p| panic::resume_unwind(p))? {
                    results[place] = checked;
                }
            }
            Ok(results)
        })
    }

    /// Whether the next batch may take verdicts from the cache.
    pub(super) fn may_reuse(&self) -> bool {
        let options = &self.setup.options;
        // A resident PVS is there to be quick later on, so the cache must not keep it from loading.
        let must_run = options.save_proofs || (options.resident && self.idle().is_empty());
        options.reuse && !must_run
    }

    /// How many processes share this many theories.
    fn workers(&self, theories: usize, has_image: bool) -> usize {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let from_cold = theories.div_ceil(THEORIES_PER_WORKER);
        let worthwhile = match self.idle().len() {
            0 if has_image => theories.div_ceil(THEORIES_PER_IMAGE),
            0 => from_cold,
            loaded => from_cold.min(loaded.max(theories.div_ceil(THEORIES_PER_LOAD))),
        };
        let workers = (self.setup.options.jobs).unwrap_or(worthwhile.min(cores).min(MAX_WORKERS));
        workers.max(1).min(theories)
    }

    fn work(
        &self,
        theories: &[&Theory],
        share: Vec<usize>,
        image: Option<&Image>,
        progress: Progress,
    ) -> Result<Vec<(usize, Checked)>, Error> {
        let longest = share.iter().map(|&place| theories[place].name.len()).max();
        let size = (MAX_NAME_BYTES / (longest.unwrap_or(0) + 16)).max(1);
        let mut batches: Vec<Vec<usize>> = share.chunks(size).map(Vec::from).collect();
        let mut done: Vec<(usize, Checked)> = Vec::new();
        while let Some(mut batch) = batches.pop() {
            let alone = batch.len() == 1 && !self.setup.options.resident;
            let copies: Vec<Theory> = (batch.iter())
                .map(|&place| self.scratch_copy(theories[place], alone))
                .collect();
            let mut session = self.session(&copies, image, progress)?;
            let run = self.run_batch(&mut session, &copies, &|news| match news {
                News::Batch(Event::Proving(at)) => progress(News::Batch(Event::Proving(batch[at]))),
                other => progress(other),
            })?;
            let settled = match run.culprit {
                _ if run.summary.is_ok() || batch.len() == 1 => 0..batch.len(),
                Some(culprit) => culprit..culprit + 1,
                None => 0..0,
            };
            let log: Arc<str> = run.log.as_str().into();
            for at in settled.clone() {
                let verdicts = verdicts(&run, &copies[at]);
                let failed = verdicts.iter().any(|v| matches!(v, Verdict::Failed(_)));
                self.setup.cache.set_proved(theories[batch[at]], !failed);
                let checked = Checked {
                    verdicts,
                    cached: false,
                    time: run.spent[at],
                    log: failed.then(|| log.clone()),
                    proofs: (self.setup.options.save_proofs)
                        .then(|| session.proofs(&copies[at].name))
                        .flatten(),
                };
                done.push((batch[at], checked));
            }
            if settled.is_empty() {
                batches.extend(batch.chunks(batch.len().div_ceil(PARTS)).map(Vec::from));
            } else if settled.len() < batch.len() {
                // Those that had their turn go last, so the next fault does not waste them again.
                batch.rotate_left(settled.end);
                batch.pop();
                batches.push(batch);
            }
            if session.is_waiting() {
                self.idle().push(session);
            }
        }
        Ok(done)
    }

    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<Session>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The waiting PVS that has loaded most of what `theories` import, or else a new one.
    fn session(
        &self,
        theories: &[Theory],
        image: Option<&Image>,
        progress: Progress,
    ) -> Result<Session, Error> {
        let mut idle = self.idle();
        idle.retain_mut(Session::is_waiting);
        if idle.len() > 1 {
            let imports = theories.iter().flat_map(|t| library::imports(&t.text));
            let imports: BTreeSet<&str> = imports.collect();
            idle.sort_by_key(|session| imports.iter().filter(|i| session.has_imported(i)).count());
        }
        if let Some(session) = idle.pop() {
            return Ok(session);
        }
        drop(idle);
        progress(News::Batch(Event::Loading(theories.len())));
        Ok(Session::new(Mode {
            resident: self.setup.options.resident,
            save_proofs: self.setup.options.save_proofs,
            image: image.cloned(),
            ..Mode::default()
        })?)
    }

    /// Theories that share a process get names that no other theory in it has.
    fn scratch_copy(&self, theory: &Theory, alone: bool) -> Theory {
        if alone || self.setup.options.save_proofs {
            return bundle::renamed(theory, str::to_owned);
        }
        let serial = self.serial.fetch_add(1, Ordering::Relaxed);
        let names = Vec::from_iter(
            bundle::parts(theory)
                .into_iter()
                .rev()
                .map(|(name, _)| name),
        );
        bundle::renamed(theory, |name| {
            let stem: String = name.chars().take(100).collect();
            match names.iter().position(|other| *other == name) {
                None | Some(0) => format!("{stem}__tm{serial}"),
                Some(place) => format!("{stem}__tm{serial}_{place}"),
            }
        })
    }

    fn run_batch(
        &self,
        session: &mut Session,
        theories: &[Theory],
        progress: &dyn Fn(News),
    ) -> Result<Run, Error> {
        let names: Vec<String> = theories.iter().map(|theory| theory.name.clone()).collect();
        let files: Vec<(String, &str)> = (theories.iter().flat_map(bundle::parts))
            .map(|(name, text)| (format!("{name}.pvs"), text))
            .collect();
        let request = Request {
            files: &files,
            theories: &names,
            target: None,
            timeout: self.setup.options.timeout,
        };
        session.run(&self.setup, &request, progress)
    }
}

fn verdicts(run: &Run, theory: &Theory) -> Vec<Verdict> {
    let cause = match run.summary.as_ref().map(|all| all.theory(&theory.name)) {
        Ok(Some(summary)) => {
            let uses = run.uses.get(&theory.name);
            return judge_by(summary, uses.unwrap_or(&Uses::new()), &theory.rests_on);
        }
        Ok(None) => format!("proveit's summary lacks theory `{}`", theory.name),
        Err(cause) => cause.clone(),
    };
    alike(theory, &Verdict::Failed(cause))
}
