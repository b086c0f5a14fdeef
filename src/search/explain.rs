//! Turns a search that has stopped into a verdict on the true domain.

use super::cuts::simple_point;

use super::Outcome;
use super::engine::{Engine, Stop};
use super::pieces::Defined;
use super::prove::Proof;
use super::undefined::Place;
use crate::stage::kernel::{Gap, Goal, Id, Setting};

use super::decide::{Job, Miss};

/// The outcome when an expression without variables has no value.
pub fn constant_miss(engine: &Engine, stop: Stop) -> Miss {
    match stop {
        Stop::Undefined(found) => match engine.undefined(&[], &found) {
            Outcome::Undefined { span, message, .. } => Outcome::Undefined {
                span,
                point: None,
                message,
            },
            other => other,
        },
        Stop::Stuck(stuck) => engine.stuck(&[], &stuck, None),
        Stop::False { .. } => unreachable!("only a claim can be false"),
    }
    .into()
}

impl Job<'_> {
    pub fn explain(&self, engine: &Engine, stop: Stop) -> Miss {
        engine.refill(8);
        match stop {
            Stop::Undefined(found) if self.space.holds(&found.place) => {
                engine.undefined(&self.names, &found).into()
            }
            Stop::Undefined(found) => Miss::PastEnd(match found.place {
                Place::At(point) => point[found.integrals.len()..]
                    .iter()
                    .map(|x| x.bounds().0)
                    .collect(),
                Place::Between(point, _) => point[found.integrals.len()..].to_vec(),
            }),
            Stop::False { point, .. } => Miss::PastEnd(point),
            Stop::Stuck(stuck) => engine.stuck(&self.names, &stuck, None).into(),
        }
    }

    pub fn explain_claim(&self, engine: &Engine, goal: &Goal, stop: Stop, proof: &Proof) -> Miss {
        engine.refill(4);
        if let Stop::Stuck(stuck) = &stop {
            let found = engine.stumble(goal, &self.space.inner);
            engine.refill(4);
            let refuted = found.and_then(|stop| self.refute(engine, goal, &stop));
            return refuted
                .unwrap_or_else(|| engine.stuck(&self.names, stuck, proof.tightest.as_ref()))
                .into();
        }
        if let Some(refuted) = self.refute(engine, goal, &stop) {
            return refuted.into();
        }
        let miss = self.explain(engine, stop);
        if matches!(miss, Miss::PastEnd(_)) && self.space.has_interior() {
            // The claim may also fail inside the domain.
            let inside = engine.cover(
                &mut Proof::new(goal),
                self.space.inner.clone(),
                engine.first_setting(&goal.roots()),
            );
            if let Some(refuted) = inside
                .err()
                .and_then(|stop| self.refute(engine, goal, &stop))
            {
                return refuted.into();
            }
        }
        miss
    }

    /// A counterexample in the domain, as simple as can be found near the one that stopped the search.
    fn refute(&self, engine: &Engine, goal: &Goal, stop: &Stop) -> Option<Outcome> {
        let Stop::False { gap, point } = stop else {
            return None;
        };
        let gap: Option<&Gap> = if let Goal::Gaps(gaps) = goal {
            gaps.get(*gap)
        } else {
            None
        };
        let setting: Setting = engine.first_setting(&goal.roots());
        let simpler = gap
            .filter(|_| self.space.has_interior() && !point.is_empty())
            .and_then(|gap| {
                let closeness = (3..16)
                    .chain((16..64).step_by(4))
                    .chain((64..400).step_by(32));
                let mut candidates: Vec<_> = closeness
                    .map(|bits| simple_point(&self.space.inner, point, bits))
                    .collect();
                candidates.dedup();
                candidates
                    .into_iter()
                    .find(|candidate| engine.violation(gap, candidate, &setting).is_some())
            });
        let point = simpler.or_else(|| self.space.contains(point).then(|| point.clone()))?;
        engine.refill(8);
        Some(engine.refuted(&self.names, gap, &point))
    }

    /// A statement that is undefined somewhere is that, whatever else is wrong with it.
    pub fn unless_undefined(&self, engine: &Engine, roots: &[Id], miss: Miss) -> Miss {
        if matches!(&miss, Miss::Final(outcome) if matches!(**outcome, Outcome::Undefined { .. })) {
            return miss;
        }
        engine.refill(4);
        let at_vertices = self
            .space
            .vertices()
            .into_iter()
            .filter_map(|vertex| engine.check_exactly(roots, &vertex).err());
        let inside = std::iter::once_with(|| {
            let region = Some(self.space.inner.clone()).filter(|_| self.space.has_interior())?;
            engine
                .cover(
                    &mut Defined(roots.to_vec()),
                    region,
                    engine.first_setting(roots),
                )
                .err()
        });
        let holds =
            |stop: &Stop| matches!(stop, Stop::Undefined(found) if self.space.holds(&found.place));
        at_vertices
            .chain(inside.flatten())
            .find(holds)
            .map_or(miss, |stop| self.explain(engine, stop))
    }
}
