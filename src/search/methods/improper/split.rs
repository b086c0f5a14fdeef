//! Cuts the tails off one improper integral, and has the rules bound them.

use super::decay::Profile;
use crate::stage::kernel::Unreadable;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::{
    Convergence, Decay, Integrand, Signs, Term, Theorem, Weight, num,
};
use crate::stage::search::budget::{
    FIRST_POINT_BITS, FIRST_TAIL_SLACK, LEAST_SIZE_BITS, QUICK, TAIL_ATTEMPTS, TAIL_SLACK_GROWTH,
    TAIL_WORK, THOROUGH,
};
use crate::stage::search::methods::rules::blame::blame;
use crate::stage::search::methods::rules::inquiry::{Inquiry, Miss};
use crate::stage::search::numbers::{lg, power_of_two};
use crate::stage::search::outcome::Cut;
use crate::stage::search::outcome::expressions::{binary, number};
use crate::stage::search::outcome::{Divergence, Outcome, Reason, Unsettled};
use crate::stage::search::witness::Spot;
use crate::stage::syntax::{
    Binary, Binder, Claim, End, Expr, Interval, Kind, Statement, Unary, Variable,
};
use std::collections::HashMap;

/// The statement, with the integral's variable before its own.
pub fn under_binder(statement: &Statement, integral: &Expr) -> Statement {
    let mut name = match integral.kind() {
        Kind::Bind {
            binder: Binder::Integral,
            variable,
            ..
        } => variable.clone(),
        _ => String::new(),
    };
    while statement.variables.iter().any(|known| known.name == name) {
        name.push('\'');
    }
    let mut statement = statement.clone();
    let domain = Interval {
        lo: End::Missing,
        hi: End::Missing,
    };
    let span = integral.span();
    statement
        .variables
        .insert(0, Variable::real(name, span, domain));
    statement
}

/// What is known of one end, from earlier attempts too.
struct Tail {
    end: Expr,
    /// The integrand as a function of the gap.
    integrand: Term,
    /// Those that are still worth a try.
    weights: Vec<Weight>,
    /// The rung before which no cut will do.
    first: i64,
    slack: Ratio,
}

pub struct Splitter<'a> {
    /// About the statement [`under_binder`].
    inquiry: Inquiry<'a>,
    integral: &'a Expr,
    integrand: Integrand,
    inside: Theorem,
    samples: Vec<Vec<Ratio>>,
    tails: [Tail; 2],
    /// A rough size of the integral.
    size: Ratio,
}

impl<'a> Splitter<'a> {
    /// `samples` are points of the guard.
    pub fn new(
        inquiry: Inquiry<'a>,
        integral: &'a Expr,
        guard: &Claim,
        samples: &[Vec<Ratio>],
    ) -> Result<Self, Unsettled> {
        let Kind::Bind {
            binder: Binder::Integral,
            body,
            variable,
            from,
            to,
        } = integral.kind()
        else {
            return Err(Reason::Rejected.into());
        };
        if body.jumps() {
            return Err(Unreadable::jump_in_integral().into());
        }
        let t = Expr::new(Kind::Var(inquiry.names()[0].to_owned()), 0..0);
        let at = |t: Expr| inquiry.expr(&body.substitute(&HashMap::from([(variable.clone(), t)])));
        let point = |end: &Expr| {
            end.infinity()
                .is_none()
                .then(|| inquiry.expr(end))
                .transpose()
        };
        let points = [point(from)?, point(to)?];
        let going = |is_upwards| {
            let integrand = Integrand::new(
                inquiry.claim(guard)?,
                at(t.clone())?,
                points.clone(),
                is_upwards,
            );
            let cause = "the ends and the domain of an improper integral may hold no integral";
            Ok::<_, Unsettled>(integrand.ok_or_else(|| Unreadable::new(cause))?)
        };
        let integrand = match direction(&inquiry, integral, [from, to], &points, samples) {
            Ok(is_upwards) => going(is_upwards)?,
            // A point between the ends where the integrand has no value is the greater fault.
            Err(reason) => {
                let fault = |is_upwards| {
                    defined_inside(&inquiry, &going(is_upwards).ok()?.inside_claim()).err()
                };
                let mut faults = [true, false].into_iter().filter_map(fault);
                let undefined = faults.find(|fault| matches!(**fault, Outcome::Undefined { .. }));
                return Err(undefined.unwrap_or_else(|| reason.into()));
            }
        };
        let tail = |side: usize, end: &Expr| {
            Ok::<_, Unsettled>(Tail {
                integrand: at(at_gap(end, integrand.ends[side].is_upwards, t.clone()))?,
                end: end.clone(),
                weights: Vec::new(),
                first: 1,
                slack: FIRST_TAIL_SLACK.into(),
            })
        };
        let tails = [tail(0, from)?, tail(1, to)?];
        let mut splitter = Self {
            inside: defined_inside(&inquiry, &integrand.inside_claim())?,
            inquiry,
            integral,
            integrand,
            samples: samples.to_vec(),
            tails,
            size: Ratio::ONE,
        };
        splitter.study()?;
        let sizes = [0, 1].map(|side| splitter.ask(side, |at| at.size(splitter.tails[side].first)));
        splitter.size = power_of_two(sizes[0].max(sizes[1]).clamp(LEAST_SIZE_BITS, 1e3) as i64);
        Ok(splitter)
    }

    fn ask<T>(&self, side: usize, question: impl FnOnce(&Profile) -> T) -> T {
        self.inquiry.with_points(THOROUGH.work, || {
            question(&Profile {
                judge: &self.inquiry.judge,
                end: &self.integrand.ends[side],
                integrand: &self.tails[side].integrand,
                samples: &self.samples,
            })
        })
    }

    fn unsettled(&self, side: usize, cause: Divergence) -> Unsettled {
        let (integral, end) = (self.integral.clone(), self.tails[side].end.clone());
        Reason::Tail {
            integral,
            end,
            cause,
        }
        .into()
    }

    /// Picks the weights, and keeps each cut well short of the other end, by the samples.
    fn study(&mut self) -> Result<(), Unsettled> {
        for side in [0, 1] {
            let weights = self.ask(side, |at| at.weights());
            self.tails[side].weights = weights.map_err(|cause| self.unsettled(side, cause))?;
            let ends = &self.integrand.ends;
            let Some(other) = &ends[1 - side].point else {
                continue;
            };
            for sample in &self.samples {
                let gap = value(&self.inquiry, &ends[side].gap(other), sample);
                if let Some(gap) = gap.filter(|gap| *gap > Ratio::ZERO) {
                    let rung = if ends[side].point.is_some() {
                        -lg(&gap)
                    } else {
                        lg(&gap)
                    };
                    self.tails[side].first = self.tails[side].first.max(rung.floor() as i64 + 2);
                }
            }
        }
        Ok(())
    }

    fn guess(&mut self, side: usize, tolerance: &Ratio) -> Result<Decay, Unsettled> {
        let tail = &self.tails[side];
        let found = tail.weights.iter().enumerate().find_map(|(i, weight)| {
            let decay = self.ask(side, |at| {
                at.decay(weight, tail.first, tolerance, &tail.slack)
            });
            Some((i, decay?))
        });
        let (skipped, decay) = found.ok_or_else(|| self.unsettled(side, Divergence::Slow))?;
        self.tails[side].weights.drain(..skipped);
        Ok(decay)
    }

    /// Makes the next guess better than the one that failed so.
    fn learn(&mut self, side: usize, miss: Miss, failures: usize) -> Result<(), Unsettled> {
        let point = match &miss {
            Miss::False(spot) | Miss::Undefined(spot, _) => spot.point(),
            Miss::Unproved(_) => None,
        };
        if let Some((t, sample)) = point.as_ref().and_then(|point| point.split_first()) {
            if !self.samples.iter().any(|known| known == sample) {
                self.samples.push(sample.to_vec());
                self.study()?;
            }
            let end = &self.integrand.ends[side];
            let gap = end.gap(&num(t.clone()));
            // The ladder has missed a bump, or the height of a wave.
            if let Some(gap) = value(&self.inquiry, &gap, sample).filter(|_| failures > 0) {
                let rung = if end.point.is_some() {
                    -lg(&gap)
                } else {
                    lg(&gap)
                };
                let first = &mut self.tails[side].first;
                *first = (*first).max((rung.clamp(0.0, 64.0) as i64) + 1);
            }
        }
        let tail = &mut self.tails[side];
        if matches!(miss, Miss::Unproved(_)) && failures % 2 == 1 && tail.weights.len() > 1 {
            tail.weights.remove(0);
        } else {
            tail.slack *= Ratio::from(TAIL_SLACK_GROWTH);
        }
        Ok(())
    }

    /// A split whose rest is known to about `accuracy` times the size of the integral.
    pub fn split(&mut self, accuracy: &Ratio) -> Result<Cut, Unsettled> {
        let tolerance = accuracy * &self.size;
        let (mut failures, mut attempts) = ([0, 0], 0);
        'attempts: loop {
            let decays = [self.guess(0, &tolerance)?, self.guess(1, &tolerance)?];
            let cuts = [0, 1].map(|side| {
                let reach = number(&to_rat(&decays[side].reach));
                let cut = at_gap(
                    &self.tails[side].end,
                    self.integrand.ends[side].is_upwards,
                    reach,
                );
                cut.rational().map_or(cut.clone(), number)
            });
            let terms = [self.inquiry.expr(&cuts[0])?, self.inquiry.expr(&cuts[1])?];
            let mut theorems = Vec::new();
            for side in [0, 1] {
                let claim = self.integrand.tail_claim(side, &terms, &decays[side]);
                match prove(&self.inquiry, &claim) {
                    Ok(theorem) => theorems.push(theorem),
                    Err(miss) => {
                        attempts += 1 + usize::from(matches!(miss, Miss::Unproved(_)));
                        if attempts >= TAIL_ATTEMPTS {
                            return Err(self.unsettled(side, Divergence::Unknown));
                        }
                        self.learn(side, miss, failures[side])?;
                        failures[side] += 1;
                        continue 'attempts;
                    }
                }
            }
            let tails = [0, 1].map(|side| (&decays[side], &theorems[side]));
            let convergence = Convergence::new(&self.integrand, &terms, &self.inside, tails);
            return Ok(Cut {
                integral: self.integral.clone(),
                cuts,
                convergence: convergence.ok_or(Reason::Rejected)?,
            });
        }
    }
}

/// The point that has this gap from an end, which lies upwards of it or not.
pub fn at_gap(end: &Expr, is_upwards: bool, gap: Expr) -> Expr {
    match (end.infinity(), is_upwards) {
        (None, true) => binary(Binary::Sub, end.clone(), gap),
        (None, false) => binary(Binary::Add, end.clone(), gap),
        (Some(_), true) => gap,
        (Some(_), false) => Expr::new(Kind::Unary(Unary::Neg, gap), 0..0),
    }
}

fn spot(sample: &[Ratio]) -> Spot {
    Spot::at(&[&[Ratio::ZERO], sample].concat())
}

/// About the value of a term that does not use the integral's variable.
fn value(inquiry: &Inquiry, term: &Term, sample: &[Ratio]) -> Option<Ratio> {
    let bits = FIRST_POINT_BITS / 4;
    let value = inquiry.with_points(QUICK.work, || {
        inquiry.judge.accurate(term, &spot(sample), bits)
    });
    Some(value.ok()?.ends()?.0)
}

/// Whether the integral goes upwards.
fn direction(
    inquiry: &Inquiry,
    integral: &Expr,
    [from, to]: [&Expr; 2],
    points: &[Option<Term>; 2],
    samples: &[Vec<Ratio>],
) -> Result<bool, Reason> {
    let [Some(a), Some(b)] = points else {
        return Ok(to.infinity().unwrap_or(from.infinity() == Some(false)));
    };
    let sign = |sample: &Vec<Ratio>| {
        inquiry.with_points(QUICK.work, || inquiry.judge.sign(&(b - a), &spot(sample)))
    };
    match (samples.iter().filter_map(sign)).fold(Signs::NONE, |all, sign| all | sign) {
        Signs::POSITIVE => Ok(true),
        Signs::NEGATIVE => Ok(false),
        _ => Err(Reason::EndsMeet(integral.clone())),
    }
}

fn prove(inquiry: &Inquiry, claim: &Term) -> Result<Theorem, Miss> {
    if let Some(miss) = inquiry.find_miss(claim, QUICK, None, &mut Vec::new()) {
        return Err(miss);
    }
    inquiry.allow(TAIL_WORK);
    inquiry.derive(claim, 1).map(|proof| proof.theorem)
}

/// The claim says that the integrand is defined between its ends.
pub fn defined_inside(inquiry: &Inquiry, claim: &Term) -> Result<Theorem, Unsettled> {
    let miss = match prove(inquiry, claim) {
        Ok(theorem) => return Ok(theorem),
        Err(Miss::Unproved(unproved)) => inquiry
            .find_fault(claim, THOROUGH, unproved.near.as_deref())
            .map_or(Miss::Unproved(unproved), |(spot, part)| {
                Miss::Undefined(spot, part)
            }),
        Err(miss) => miss,
    };
    Err(Box::new(match blame(inquiry, claim, miss) {
        Outcome::Undefined {
            span,
            point,
            violation,
        } => Outcome::Undefined {
            span,
            point: point.map(|point| point[1..].to_vec()),
            violation,
        },
        _ => Outcome::Undecided(Reason::Integrand(
            inquiry.statement.variables[0].name.clone(),
        )),
    }))
}
