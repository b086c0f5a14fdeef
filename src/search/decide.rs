//! Decides one statement.

use super::cuts::simple_point;

use super::engine::{Engine, Stop};
use super::messages::at_irrational_end;
use super::numbers::{length, lg, midpoint, power_of_ten, round_down_to_digits, roundest};
use super::pieces::Defined;
use super::polynomial::{binary, number, polynomial};
use super::probe::Aim;
use super::prove::Proof;
use super::range::{Range, Tolerance};
use super::space::{END_BITS, Space};
use super::undefined::Place;
use super::{Answer, Evidence, Model, Options, Outcome};
use crate::kernel::reals::{Ratio, ratio, to_rat};
use crate::kernel::{self, Certificate, Claim, Domain, Gap, Goal, Id, Setting, Unreadable};
use crate::syntax::{Atom, Binary, Expr, Statement, Task, Variable, limits};

const STACK_BYTES: usize = 64 << 20;

/// Why an attempt gave no answer.
enum Miss {
    Final(Box<Outcome>),
    /// The statement fails at this point, between an irrational end and its rational bound.
    PastEnd(Vec<Ratio>),
}

impl From<Outcome> for Miss {
    fn from(outcome: Outcome) -> Self {
        Self::Final(Box::new(outcome))
    }
}

impl From<Unreadable> for Miss {
    fn from(error: Unreadable) -> Self {
        Outcome::Undecided {
            message: error.to_string(),
        }
        .into()
    }
}

struct Job<'a> {
    variables: &'a [Variable],
    names: Vec<&'a str>,
    domain: Domain,
    space: Space,
    effort: u32,
}

/// Establishes a statement, or says why not. The same input always gives the same outcome.
pub fn decide(statement: &Statement, options: &Options) -> Outcome {
    on_large_stack(|| decide_task(&statement.variables, &statement.task, options))
}

/// Runs `work` with room for the deepest expression that the parser accepts.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

pub fn decide_task(variables: &[Variable], task: &Task, options: &Options) -> Outcome {
    let digits = if let Task::Bound { digits, .. } = task {
        *digits
    } else {
        0
    };
    let attempt = |bits: f64| {
        let job = Job::new(variables, bits + 3.4 * f64::from(digits), options.effort)?;
        match task {
            Task::Prove(atoms) => job.prove(atoms),
            Task::Bound { subject, digits } => job.bound(&subject.body, *digits),
            Task::Model {
                subject,
                degree,
                center,
            } => job.model(&subject.body, *degree, center.as_deref()),
        }
    };
    let result = match attempt(END_BITS) {
        Err(Miss::PastEnd(_)) => attempt(8.0 * END_BITS),
        result => result,
    };
    result.unwrap_or_else(|miss| match miss {
        Miss::Final(outcome) => *outcome,
        Miss::PastEnd(point) => at_irrational_end(&names(variables), &point),
    })
}

fn names(variables: &[Variable]) -> Vec<&str> {
    variables
        .iter()
        .map(|variable| variable.name.as_str())
        .collect()
}

/// An engine for one expression, and its node.
pub fn load(variables: &[Variable], e: &Expr, effort: u32) -> Result<(Engine, Id), Unreadable> {
    let claim = Claim::new(variables, &[Atom::Defined(e.clone())])?;
    Ok((Engine::new(claim.graph, effort), claim.goals[0].roots()[0]))
}

/// The outcome when an expression without variables has no value.
fn constant_miss(engine: &Engine, stop: Stop) -> Miss {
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

impl<'a> Job<'a> {
    fn new(variables: &'a [Variable], bits: f64, effort: u32) -> Result<Self, Miss> {
        let domain = Domain::new(variables)?;
        let engine = Engine::new(domain.graph.clone(), effort);
        let space =
            Space::new(&engine, &domain, bits).map_err(|stop| constant_miss(&engine, stop))?;
        if let Some(i) = space.hull.iter().position(|(lo, hi)| lo > hi) {
            return Err(Outcome::Undecided {
                message: format!("the domain of `{}` is empty", variables[i].name),
            }
            .into());
        }
        Ok(Self {
            variables,
            names: names(variables),
            domain,
            space,
            effort,
        })
    }

    fn prove(&self, atoms: &[Atom]) -> Result<Outcome, Miss> {
        let claim = Claim::new(self.variables, atoms)?;
        let engine = Engine::new(claim.graph.clone(), self.effort);
        let (mut certificates, mut rooms, mut miss) = (Vec::new(), Vec::new(), None);
        for goal in &claim.goals {
            // After a miss, the other atoms are only searched for a counterexample.
            engine.refill(if miss.is_some() {
                2 * claim.goals.len() as u64
            } else {
                1
            });
            let mut proof = Proof::new(goal);
            match engine.cover(
                &mut proof,
                self.space.hull.clone(),
                engine.first_setting(&goal.roots()),
            ) {
                Ok(certificate) => certificates.push(certificate),
                Err(stop) => {
                    let found = self.explain_claim(&engine, goal, stop, &proof);
                    let settled = matches!(&found, Miss::Final(outcome) if !matches!(**outcome, Outcome::Undecided { .. }));
                    miss = if settled {
                        Some(found)
                    } else {
                        miss.or(Some(found))
                    };
                    if settled {
                        break;
                    }
                }
            }
            rooms.extend(proof.room);
        }
        if let Some(miss) = miss {
            let roots: Vec<Id> = claim.goals.iter().flat_map(Goal::roots).collect();
            return Err(self.unless_undefined(&engine, &roots, miss));
        }
        let each = |rest, first| Certificate::Each(Box::new(first), Box::new(rest));
        let certificate = certificates.into_iter().rev().reduce(each);
        let certificate = certificate.ok_or(Outcome::Undecided {
            message: "the claim is empty".into(),
        })?;
        let room = rooms
            .into_iter()
            .min()
            .map(|room| to_rat(&round_down_to_digits(&room, 2)));
        self.finish(&claim, certificate, Answer::Holds { room }, None)
    }

    fn bound(&self, subject: &Expr, digits: u32) -> Result<Outcome, Miss> {
        let required = power_of_ten(-i64::from(digits));
        let range = self.range(
            subject,
            Tolerance {
                wished: required.clone(),
                required,
            },
            0,
        )?;
        let (lo, hi) = (to_rat(&range.lo), to_rat(&range.hi));
        let claim = Claim::new(
            self.variables,
            &[Atom::Within(subject.clone(), number(&lo), number(&hi))],
        )?;
        self.finish(&claim, range.certificate, Answer::Range(lo, hi), range.note)
    }

    fn model(&self, subject: &Expr, degree: u32, center: Option<&[Expr]>) -> Result<Outcome, Miss> {
        let (engine, node) = load(self.variables, subject, self.effort)?;
        let (hull, shape) = (&self.space.hull, engine.shapes[node]);
        if let Err(stop) = engine.cover(
            &mut Defined(vec![node]),
            hull.clone(),
            engine.first_setting(&[node]),
        ) {
            return Err(self.unless_undefined(&engine, &[node], self.explain(&engine, stop)));
        }

        let mut notes: Vec<String> = Vec::new();
        let center = match center {
            Some(center) => center
                .iter()
                .map(|c| self.given_center(c, &mut notes))
                .collect::<Result<_, _>>()?,
            None => (0..hull.len())
                .map(|i| self.default_center(i))
                .collect::<Vec<_>>(),
        };
        let expansion = engine.expand(node, hull, &center, degree);
        if expansion.terms.len() > limits::DEPTH as usize {
            let (count, limit) = (expansion.terms.len(), limits::DEPTH);
            let message = format!(
                "the polynomial has {count} terms, and the limit is {limit}; lower the degree"
            );
            return Err(Outcome::Undecided { message }.into());
        }
        if !expansion.complete {
            notes.push("the Taylor expansion at the center does not exist to this degree, or is too hard to find; the polynomial holds what was found".into());
        }
        let center: Vec<_> = center.iter().map(to_rat).collect();
        let terms: Vec<_> = expansion
            .terms
            .into_iter()
            .map(|(powers, c)| (powers, to_rat(&c)))
            .collect();
        let polynomial = polynomial(&self.names, &center, &terms);
        let error = binary(Binary::Sub, subject.clone(), polynomial.clone());
        let (wished, required) = match shape.dimension() {
            0 | 1 => (ratio(1, 50_000), ratio(6, 1000)),
            2 | 3 => (ratio(8, 1000), ratio(8, 1000)),
            4 | 5 => (ratio(8, 1000), ratio(4, 100)),
            _ => (ratio(4, 100), ratio(4, 100)),
        };
        let range = self.range(
            &error,
            Tolerance { wished, required },
            if expansion.complete { degree } else { 0 },
        )?;
        let remainder = (to_rat(&range.lo), to_rat(&range.hi));
        let claim = Claim::new(
            self.variables,
            &[Atom::Within(
                error,
                number(&remainder.0),
                number(&remainder.1),
            )],
        )?;
        notes.extend(range.note);
        let note = (!notes.is_empty()).then(|| notes.join("; "));
        self.finish(
            &claim,
            range.certificate,
            Answer::Model(Model {
                center,
                terms,
                polynomial,
                remainder,
            }),
            note,
        )
    }

    /// The midpoint, or a short decimal near an irrational one.
    fn default_center(&self, i: usize) -> Ratio {
        let (lo, hi) = &self.space.hull[i];
        if let [Some(a), Some(b)] = &self.space.exact[i]
            && (&a.pis + &b.pis).is_zero()
            && let middle = midpoint(&a.plain, &b.plain)
            && length(&middle) <= 256
        {
            return middle;
        }
        let (middle, reach) = (midpoint(lo, hi), (hi - lo) / ratio(200, 1));
        roundest(&(&middle - &reach), &(middle + reach), 10)
    }

    fn given_center(&self, c: &Expr, notes: &mut Vec<String>) -> Result<Ratio, Miss> {
        let (engine, node) = load(&[], c, self.effort)?;
        let aim = Aim {
            absolute: -1000.0,
            ..Aim::relative(64.0)
        };
        let probe = engine.probe(node, &[], &aim, &engine.first_setting(&[node]));
        let probe = probe.map_err(|stop| constant_miss(&engine, stop))?;
        Ok(engine.exact_rational(node, &[]).unwrap_or_else(|| {
            notes.push(format!("the center `{c}` is rounded to a decimal"));
            round_down_to_digits(&roundest(&probe.lo, &probe.hi, 10), 16)
        }))
    }

    /// `order` is a degree up to which the terms of `e` cancel.
    fn range(&self, e: &Expr, tolerance: Tolerance, order: u32) -> Result<Range, Miss> {
        let (engine, node) = load(self.variables, e, self.effort)?;
        let mut setting = engine.first_setting(&[node]);
        if engine.shapes[node].degree.is_none() && order > 0 {
            let extra = if self.names.len() > 1 {
                2
            } else {
                4 + order / 8
            };
            setting.degree = setting.degree.max(order + extra);
        }
        setting.bits = setting.bits.max(16 + -lg(&tolerance.wished) as u32);
        let range = engine.range(node, self.space.hull.clone(), tolerance, setting);
        range.map_err(|stop| self.unless_undefined(&engine, &[node], self.explain(&engine, stop)))
    }

    fn finish(
        &self,
        claim: &Claim,
        certificate: Certificate,
        answer: Answer,
        note: Option<String>,
    ) -> Result<Outcome, Miss> {
        let ends = self.space.setting.clone();
        if !kernel::check(&self.domain, claim, &ends, &certificate) {
            let message = "the checker rejects the certificate that the search found; this is a bug in tm2pvs".into();
            return Err(Outcome::Undecided { message }.into());
        }
        Ok(Outcome::Computed {
            answer,
            evidence: Evidence { ends, certificate },
            note,
        })
    }

    fn explain(&self, engine: &Engine, stop: Stop) -> Miss {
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

    fn explain_claim(&self, engine: &Engine, goal: &Goal, stop: Stop, proof: &Proof) -> Miss {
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
    fn unless_undefined(&self, engine: &Engine, roots: &[Id], miss: Miss) -> Miss {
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
