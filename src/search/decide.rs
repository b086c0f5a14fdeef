//! Decides one statement.

use super::engine::Engine;
use super::explain::constant_miss;
use super::messages::at_irrational_end;
use super::numbers::{lg, power_of_ten, round_down_to_digits};
use super::polynomial::number;
use super::prove::Proof;
use super::range::{Range, Tolerance};
use super::space::{END_BITS, Space};
use super::{Answer, Evidence, Options, Outcome};
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::{self, Certificate, Claim, Domain, Goal, Id, Unreadable};
use crate::stage::syntax::{Atom, ClosedVariable, Expr, Statement, Task};

const STACK_BYTES: usize = 64 << 20;

/// Why an attempt gave no answer.
pub enum Miss {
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

pub struct Job<'a> {
    pub variables: &'a [ClosedVariable],
    pub names: Vec<&'a str>,
    domain: Domain,
    pub space: Space,
    pub effort: u32,
}

/// Establishes a statement, or says why not. The same input always gives the same outcome.
pub fn decide(statement: &Statement, options: &Options) -> Outcome {
    decide_on_box(statement, options)
}

/// Decides a statement by the checker of boxes alone.
pub fn decide_on_box(statement: &Statement, options: &Options) -> Outcome {
    on_large_stack(|| match statement.closed_variables() {
        Some(variables) => decide_task(&variables, &statement.task, options),
        None => beyond_boxes(),
    })
}

fn beyond_boxes() -> Outcome {
    Outcome::Undecided {
        message: "the checker reads only conjunctions of inequalities on closed domains".into(),
    }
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

pub fn decide_task(variables: &[ClosedVariable], task: &Task, options: &Options) -> Outcome {
    let digits = if let Task::Bound { digits, .. } = task {
        *digits
    } else {
        0
    };
    let attempt = |bits: f64| {
        let job = Job::new(variables, bits + 3.4 * f64::from(digits), options.effort)?;
        match task {
            Task::Prove(claim) => job.prove(&claim.atoms().ok_or_else(beyond_boxes)?),
            Task::Exists(_)
            | Task::Roots { .. }
            | Task::Bound {
                condition: Some(_), ..
            } => Err(beyond_boxes().into()),
            Task::Bound {
                subject,
                digits,
                condition: None,
            } => job.bound(&subject.body, *digits),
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

fn names(variables: &[ClosedVariable]) -> Vec<&str> {
    variables
        .iter()
        .map(|variable| variable.name.as_str())
        .collect()
}

/// An engine for one expression, and its node.
pub fn load(
    variables: &[ClosedVariable],
    e: &Expr,
    effort: u32,
) -> Result<(Engine, Id), Unreadable> {
    let claim = Claim::new(variables, &[Atom::Defined(e.clone())])?;
    Ok((Engine::new(claim.graph, effort), claim.goals[0].roots()[0]))
}

impl<'a> Job<'a> {
    fn new(variables: &'a [ClosedVariable], bits: f64, effort: u32) -> Result<Self, Miss> {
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

    /// `order` is a degree up to which the terms of `e` cancel.
    pub fn range(&self, e: &Expr, tolerance: Tolerance, order: u32) -> Result<Range, Miss> {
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

    pub fn finish(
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
}
