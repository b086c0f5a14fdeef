//! Decides a statement by its proper form, with ever narrower rests until they do not matter.

use super::split::{Splitter, under_binder};
use super::survey::{Survey, has_infinite_end};
use crate::Rat;
use crate::big::Abs;
use crate::stage::kernel::Unreadable;
use crate::stage::kernel::reals::{Ratio, from_rat, ratio, to_rat};
use crate::stage::search::budget::{
    CLAIM_DIGITS, FIRST_POINT_BITS, LOOSE_REST_DIGITS, MAX_REST_STEP_DIGITS, MODEL_REST_DIGITS,
    REST_ROUNDS, RULES_WORK, SUSPECT_WORK, THOROUGH, remainder_tolerance,
};
use crate::stage::search::cover::Looseness;
use crate::stage::search::numbers::{midpoint, power_of_ten};
use crate::stage::search::options::Options;
use crate::stage::search::rules::Cause;
use crate::stage::search::tasks::extent::{Extent, find_extent};
use crate::stage::search::tasks::finding::{Note, Reason, Refutation, Violation};
use crate::stage::search::tasks::inquiry::Inquiry;
use crate::stage::search::tasks::job::Unsettled;
use crate::stage::search::tasks::open_model::open_polynomial;
use crate::stage::search::tasks::outcome::{Answer, Evidence, Outcome};
use crate::stage::search::tasks::polynomial::{binary, number};
use crate::stage::search::tasks::reduction::Reduction;
use crate::stage::search::tasks::universal::decide_universal;
use crate::stage::search::witness::{Position, Spot};
use crate::stage::syntax::{Binary, Claim, Expr, Interval, Statement, Task};

/// `None` if the statement has no improper integral.
pub fn decide_improper(statement: &Statement, options: &Options) -> Option<Outcome> {
    let inquiry = Inquiry::new(statement, options);
    let outcome = match Survey::new(&inquiry) {
        Ok(survey) if survey.integrals.is_empty() => return None,
        Ok(survey) => decide(&inquiry, survey),
        Err(_) if !has_infinite_end(statement) => return None,
        Err(outcome) => Err(outcome),
    };
    Some(outcome.unwrap_or_else(|outcome| *outcome))
}

fn decide(inquiry: &Inquiry, survey: Survey) -> Result<Outcome, Unsettled> {
    let statement = inquiry.statement;
    let unsupported = || Unreadable::new("`exists` and `roots` take no improper integral").into();
    if matches!(statement.task, Task::Exists(_) | Task::Roots { .. }) {
        return Err(unsupported());
    }
    let samples = survey.samples(inquiry)?;
    let inner: Vec<Statement> = (survey.integrals.iter())
        .map(|integral| under_binder(statement, integral))
        .collect();
    let splitters = (inner.iter().zip(&survey.integrals)).map(|(inner, integral)| {
        Splitter::new(
            Inquiry::new(inner, &inquiry.options),
            integral,
            &survey.guard,
            &samples,
        )
    });
    let mut reducer = Reducer {
        inquiry,
        survey: &survey,
        samples: &samples,
        splitters: splitters.collect::<Result<_, _>>()?,
    };
    match &statement.task {
        Task::Prove(claim) => reducer.claim(claim),
        Task::Bound {
            subject,
            digits,
            condition,
        } => {
            let tolerance = power_of_ten(-i64::from(*digits));
            let (reduction, extent) =
                reducer.extent(&subject.body, condition.as_ref(), tolerance)?;
            let answer = Answer::Range(to_rat(&extent.lo), to_rat(&extent.hi));
            Ok(ranged(answer, reduction, extent, Vec::new()))
        }
        Task::Model {
            subject,
            degree,
            center,
        } => reducer.model(&subject.body, *degree, center.as_deref()),
        Task::Exists(_) | Task::Roots { .. } => Err(unsupported()),
    }
}

fn ranged(answer: Answer, reduction: Reduction, extent: Extent, mut notes: Vec<Note>) -> Outcome {
    notes.extend(extent.looseness.map(Note::Loose));
    Outcome::Computed {
        answer,
        evidence: Evidence::Improper(Box::new(reduction), extent.derived.derivation),
        notes,
    }
}

struct Reducer<'a> {
    inquiry: &'a Inquiry<'a>,
    survey: &'a Survey,
    samples: &'a [Vec<Ratio>],
    splitters: Vec<Splitter<'a>>,
}

impl Reducer<'_> {
    fn reduction(&mut self, accuracy: &Ratio) -> Result<Reduction, Unsettled> {
        let splits = self
            .splitters
            .iter_mut()
            .map(|splitter| splitter.split(accuracy));
        Ok(Reduction {
            guard: self.survey.guard.clone(),
            spans: self.survey.spans.clone(),
            splits: splits.collect::<Result<_, _>>()?,
        })
    }

    fn claim(&mut self, claim: &Claim) -> Result<Outcome, Unsettled> {
        let (statement, options) = (self.inquiry.statement, &self.inquiry.options);
        let count = statement.variables.len();
        let mut reached = None;
        for digits in CLAIM_DIGITS {
            let reduction = match self.reduction(&power_of_ten(-digits)) {
                Err(_) if reached.is_some() => break,
                reduction => reduction?,
            };
            let (proper, claim) = (reduction.statement(statement), reduction.claim(claim));
            let inquiry = Inquiry::new(&proper, options);
            if reached.is_some() {
                inquiry.allow(RULES_WORK / 2);
            }
            match decide_universal(&inquiry, &claim).unwrap_or_else(|outcome| *outcome) {
                Outcome::Computed {
                    answer,
                    evidence: Evidence::Rules(derived),
                    notes,
                } => {
                    let evidence = Evidence::Improper(Box::new(reduction), derived.derivation);
                    return Ok(Outcome::Computed {
                        answer,
                        evidence,
                        notes,
                    });
                }
                Outcome::Refuted { point, refutation } if refutation.has_point() => {
                    if !may_hold(&inquiry, &reduction, &claim, &point[..count])
                        && fails_at(&proper, &claim, &point[..count], options)
                    {
                        return Ok(Outcome::Refuted {
                            point: point[..count].to_vec(),
                            refutation: Refutation::Fails,
                        });
                    }
                }
                undefined @ Outcome::Undefined { .. } => {
                    if let Some(undefined) = for_all_rests(&inquiry, &reduction, &claim, undefined)
                    {
                        return Ok(undefined);
                    }
                }
                Outcome::Refuted { .. }
                | Outcome::Undecided(Reason::NoRule {
                    cause: Cause::SeemsFalse | Cause::Counterexample,
                    ..
                }) => {}
                Outcome::Undecided(_) if reached.is_some() => break,
                outcome => return Ok(outcome),
            }
            reached = Some(digits);
        }
        Err(Reason::TightIntegral(reached.unwrap_or_default()).into())
    }

    /// How much the rests move the subject at the samples, and its largest magnitude there.
    fn blur(&self, reduction: &Reduction, subject: &Expr) -> Option<(Ratio, Ratio)> {
        let proper = reduction.statement(self.inquiry.statement);
        let inquiry = Inquiry::new(&proper, &self.inquiry.options);
        let term = inquiry.expr(&reduction.expr(subject)).ok()?;
        let rests: Vec<&(Ratio, Ratio)> = reduction.rests().collect();
        let at_sample = |sample: &Vec<Ratio>| {
            let lowest = sample.iter().chain(rests.iter().map(|rest| &rest.0));
            let spot = Spot::at(&Vec::from_iter(lowest.cloned()));
            // At one precision the proper parts have one enclosure, which drops out of a difference.
            let bits =
                (inquiry.judge.accurate(&term, &spot, 4).ok()?.range.bits).max(FIRST_POINT_BITS);
            let value = |spot: &Spot| {
                let (lo, hi) = inquiry.judge.value_at(&term, spot, bits).ok()?.ends()?;
                Some(midpoint(&lo, &hi))
            };
            let (base, mut blur) = (value(&spot)?, Ratio::ZERO);
            for (i, (_, hi)) in rests.iter().enumerate() {
                let moved = spot.with(sample.len() + i, Position::Rational(hi.clone()));
                blur += (value(&moved)? - &base).abs();
            }
            Some((blur, base.abs()))
        };
        inquiry.with_points(THOROUGH.work, || {
            let found = self.samples.iter().filter_map(at_sample);
            found.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)))
        })
    }

    /// The rests get a quarter of the tolerance, and the range of the proper form gets the others.
    fn extent(
        &mut self,
        subject: &Expr,
        condition: Option<&Claim>,
        tolerance: Ratio,
    ) -> Result<(Reduction, Extent), Unsettled> {
        let first = &tolerance / Ratio::from(32);
        let mut failure = None;
        for (mut accuracy, rounds) in [(first, REST_ROUNDS), (power_of_ten(-LOOSE_REST_DIGITS), 1)]
        {
            let mut found = None;
            for _ in 0..rounds {
                let reduction = match self.reduction(&accuracy) {
                    Ok(reduction) => reduction,
                    Err(outcome) => {
                        failure.get_or_insert(outcome);
                        break;
                    }
                };
                let Some((blur, magnitude)) = self.blur(&reduction, subject) else {
                    found = Some((reduction, Some(Looseness::Unknown)));
                    break;
                };
                let allowed = magnitude * &tolerance / Ratio::from(4);
                if blur <= allowed {
                    found = Some((reduction, None));
                    break;
                }
                accuracy *=
                    (allowed / &blur / Ratio::from(2)).max(power_of_ten(-MAX_REST_STEP_DIGITS));
                found = Some((reduction, Some(Looseness::OffBy(blur * ratio(2, 1)))));
            }
            let Some((reduction, looseness)) = found else {
                continue;
            };
            let proper = reduction.statement(self.inquiry.statement);
            let inquiry = Inquiry::new(&proper, &self.inquiry.options);
            let condition = condition.map(|condition| reduction.claim(condition));
            let share = &tolerance * ratio(5, 8);
            match find_extent(
                &inquiry,
                &reduction.expr(subject),
                condition.as_ref(),
                share,
            ) {
                Ok(mut extent) => {
                    extent.looseness = match (extent.looseness, looseness) {
                        (Some(Looseness::OffBy(a)), Some(Looseness::OffBy(b))) => {
                            Some(Looseness::OffBy(a + b))
                        }
                        (own, of_rests) => own.or(of_rests),
                    };
                    return Ok((reduction, extent));
                }
                Err(outcome) if matches!(*outcome, Outcome::Undefined { .. }) => {
                    let defined = Claim::Defined(reduction.expr(subject));
                    let claim = (condition.into_iter()).fold(defined, |claim, condition| {
                        Claim::Implies(condition.into(), claim.into())
                    });
                    let undefined = for_all_rests(&inquiry, &reduction, &claim, *outcome);
                    return Err(undefined.map_or(Reason::OperandIntegral.into(), Box::new));
                }
                Err(outcome) => drop(failure.get_or_insert(outcome)),
            }
        }
        Err(failure.unwrap_or_else(|| Reason::NoValue.into()))
    }

    fn model(
        &mut self,
        subject: &Expr,
        degree: u32,
        center: Option<&[Expr]>,
    ) -> Result<Outcome, Unsettled> {
        let [fine, coarse] = MODEL_REST_DIGITS.map(|digits| power_of_ten(-digits));
        let reduction = self.reduction(&fine).or_else(|_| self.reduction(&coarse))?;
        let middles = reduction
            .rests()
            .enumerate()
            .map(|(i, (lo, hi))| (Reduction::rest_name(i), number(&to_rat(&midpoint(lo, hi)))));
        let proper = reduction.expr(subject).substitute(&middles.collect());
        let (mut model, notes) = open_polynomial(self.inquiry, &proper, degree, center)?;
        let error = binary(Binary::Sub, subject.clone(), model.polynomial.clone());
        let (_, required) = remainder_tolerance(self.inquiry.judge.variables as u32);
        let (reduction, extent) = self.extent(&error, None, ratio(required, 1_000_000))?;
        model.remainder = (to_rat(&extent.lo), to_rat(&extent.hi));
        Ok(ranged(Answer::Model(model), reduction, extent, notes))
    }
}

/// Whether the claim is seen to hold at the point with the rests in their middles or at their ends.
fn may_hold(inquiry: &Inquiry, reduction: &Reduction, claim: &Claim, point: &[Rat]) -> bool {
    let holds = |halves: i64| {
        let rests = reduction
            .rests()
            .map(|(lo, hi)| lo + (hi - lo) * ratio(halves, 2));
        let spot = Spot::at(&Vec::from_iter(point.iter().map(from_rat).chain(rests)));
        (inquiry.claim(claim)).is_ok_and(|claim| inquiry.judge.holds(&claim, &spot))
    };
    inquiry.with_points(SUSPECT_WORK, || [1, 0, 2].into_iter().any(holds))
}

/// Whether the rules show that the claim is false at the point, whatever the rests are.
fn fails_at(proper: &Statement, claim: &Claim, point: &[Rat], options: &Options) -> bool {
    let mut there = proper.clone();
    for (variable, x) in there.variables.iter_mut().zip(point) {
        variable.domain = Interval::between(number(x), number(x));
    }
    let inquiry = Inquiry::new(&there, options);
    let negation = inquiry.universal(&Claim::Not(claim.clone().into()));
    negation.is_ok_and(|negation| inquiry.prove(&negation, 4).is_ok())
}

/// The outcome without the rests, if it is an operation that is undefined whatever they are.
fn for_all_rests(
    inquiry: &Inquiry,
    reduction: &Reduction,
    claim: &Claim,
    outcome: Outcome,
) -> Option<Outcome> {
    let Outcome::Undefined {
        span,
        point: Some(mut point),
        violation,
    } = outcome
    else {
        return None;
    };
    point.truncate(point.len() - reduction.splits.len());
    let own = &inquiry.names()[point.len()..];
    if matches!(&violation, Violation::Operand { names, .. } if names.iter().any(|name| own.contains(&name.as_str())))
    {
        return None;
    }
    let mut spot = Spot::at(&Vec::from_iter(point.iter().map(from_rat)));
    let ranges = reduction.rests().cloned();
    (spot.positions).extend(ranges.map(|(lo, hi)| Position::Between(lo, hi)));
    let term = inquiry.claim(claim).ok()?;
    inquiry.with_points(THOROUGH.work, || inquiry.judge.fault(&term, &spot))?;
    Some(Outcome::Undefined {
        span,
        point: Some(point),
        violation,
    })
}
