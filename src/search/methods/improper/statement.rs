//! Decides a statement by its proper form, with ever narrower rests until they do not matter.

use super::planned::Plans;
use super::split::{Splitter, under_binder};
use super::survey::{Survey, has_infinite_end, samples};
use crate::Rat;
use crate::big::Abs;
use crate::stage::kernel::Unreadable;
use crate::stage::kernel::reals::{Ratio, from_rat, ratio, to_rat};
use crate::stage::search::budget::{
    CLAIM_DIGITS, FIRST_POINT_BITS, LOOSE_REST_DIGITS, MAX_REST_STEP_DIGITS, MODEL_REST_DIGITS,
    REST_ROUNDS, RULES_WORK, SUSPECT_WORK, THOROUGH,
};
use crate::stage::search::cover::{Looseness, Tolerance};
use crate::stage::search::methods::method::{
    Accuracy, Around, Enclosed, Expansion, Method, Proved, Run,
};
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::numbers::{midpoint, power_of_ten};
use crate::stage::search::options::Options;
use crate::stage::search::outcome::expressions::number;
use crate::stage::search::outcome::{
    Evidence, Note, Outcome, Reason, Reduction, Refutation, Split, Unsettled, Violation,
};
use crate::stage::search::rules::Cause;
use crate::stage::search::witness::{Position, Spot};
use crate::stage::syntax::{Claim, Expr, Interval, Relation, Statement, Task};
use std::cell::RefCell;

/// Whether the claim has an equation, which no cut can settle.
fn has_equation(claim: &Claim) -> bool {
    match claim {
        Claim::Implies(_, conclusion) => has_equation(conclusion),
        _ => {
            matches!(claim, Claim::Compare(Relation::Eq, ..))
                || claim.parts().into_iter().any(has_equation)
        }
    }
}

/// How good an outcome is. A plan that fails tells less than a cut that does, unless it names a tail.
fn rank(outcome: &Outcome) -> u8 {
    match outcome {
        Outcome::Computed { notes, .. }
            if notes.iter().any(|note| matches!(note, Note::Loose(_))) =>
        {
            3
        }
        Outcome::Computed { .. } | Outcome::Refuted { .. } => 4,
        Outcome::Undefined {
            violation: Violation::AtEnd(_),
            ..
        } => 0,
        Outcome::Undefined { .. } => 4,
        Outcome::Undecided(
            Reason::Tail { .. } | Reason::TightIntegral(_) | Reason::OperandIntegral,
        ) => 2,
        Outcome::Undecided(Reason::BeyondBoxes) => 0,
        Outcome::Undecided(_) => 1,
    }
}

/// Tries cuts, and then each kind of plan.
pub fn run(statement: &Statement, options: &Options, task: Run) -> Result<Outcome, Unsettled> {
    let inquiry = &Inquiry::new(statement, options);
    let settled = |found: Result<Outcome, Unsettled>| found.unwrap_or_else(|outcome| *outcome);
    let has_integral = statement
        .task
        .expressions()
        .iter()
        .any(|e| !e.integrals().is_empty());
    let is_planned =
        has_integral && !matches!(statement.task, Task::Exists(_) | Task::Roots { .. });
    let plans = is_planned.then(|| Plans::new(inquiry)).flatten();
    let by_plan = |way: &dyn Fn(&Plans) -> Result<Outcome, Unsettled>| {
        let outcome = settled(plans.as_ref().map_or(Err(Reason::BeyondBoxes.into()), way));
        if rank(&outcome) > 1 {
            outcome
        } else {
            Outcome::Undecided(Reason::BeyondBoxes)
        }
    };
    let mut ways: [&dyn Fn() -> Outcome; 4] = [
        &|| settled(by_cuts(inquiry, task)),
        &|| by_plan(&|plans| plans.exact(task)),
        &|| by_plan(&|plans| plans.compared(task)),
        &|| by_plan(&|plans| plans.numeric(task)),
    ];
    if matches!(&statement.task, Task::Prove(claim) if has_equation(&claim.inline())) {
        ways.swap(0, 1);
    } else if plans.as_ref().is_some_and(Plans::has_hard_root) {
        ways.rotate_left(1);
    }
    let mut best = ways[0]();
    for way in &ways[1..] {
        if rank(&best) < 4
            && let next = way()
            && rank(&next) > rank(&best)
        {
            best = next;
        }
    }
    Ok(best)
}

/// It does not take a statement without an improper integral.
fn by_cuts(inquiry: &Inquiry, task: Run) -> Result<Outcome, Unsettled> {
    let statement = inquiry.statement;
    let survey = match Survey::new(inquiry) {
        Ok(survey) if !survey.integrals.is_empty() => survey,
        Err(outcome) if has_infinite_end(statement) => return Err(outcome),
        Ok(_) | Err(_) => return Err(Reason::BeyondBoxes.into()),
    };
    if matches!(statement.task, Task::Exists(_) | Task::Roots { .. }) {
        return Err(Unreadable::new("`exists` and `roots` take no improper integral").into());
    }
    let samples = samples(inquiry, &survey.guard)?;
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
    let splitters = RefCell::new(splitters.collect::<Result<Vec<_>, _>>()?);
    let reduce = |accuracy: &Ratio| {
        let mut splitters = splitters.borrow_mut();
        let cuts = splitters
            .iter_mut()
            .map(|splitter| splitter.split(accuracy));
        let splits = cuts.map(|cut| cut.map(|cut| Split::Cut(Box::new(cut))));
        Ok(Reduction {
            guard: survey.guard.clone(),
            spans: survey.spans.clone(),
            splits: splits.collect::<Result<_, _>>()?,
        })
    };
    task(&Reducer {
        inquiry,
        samples: &samples,
        reduce: &reduce,
        is_fixed: false,
    })
}

/// From the evidence for the proper form.
fn evidence(reduction: Reduction, proper: Evidence) -> Result<Evidence, Unsettled> {
    let Evidence::Rules(derived) = proper else {
        return Err(Reason::Rejected.into());
    };
    Ok(Evidence::Improper(Box::new(reduction), derived.derivation))
}

pub struct Reducer<'a> {
    pub inquiry: &'a Inquiry<'a>,
    /// Points where the integrals have to converge.
    pub samples: &'a [Vec<Ratio>],
    /// Gives a proper form with rests of about this size.
    pub reduce: &'a dyn Fn(&Ratio) -> Result<Reduction, Unsettled>,
    /// Whether that is the same for each size.
    pub is_fixed: bool,
}

impl Reducer<'_> {
    /// How much the rests move the subject at the samples, and its largest magnitude there.
    fn blur(&self, reduction: &Reduction, subject: &Expr) -> Option<(Ratio, Ratio)> {
        let proper = reduction.statement(self.inquiry.statement);
        let inquiry = Inquiry::new(&proper, &self.inquiry.options);
        let term = inquiry.expr(&reduction.expr(subject)).ok()?;
        let rests: Vec<(Ratio, Ratio)> = reduction.rests().collect();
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
}

impl Method for Reducer<'_> {
    fn prove(&self, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
        let (statement, options) = (self.inquiry.statement, &self.inquiry.options);
        let count = statement.variables.len();
        let mut reached = None;
        for digits in CLAIM_DIGITS
            .into_iter()
            .take(if self.is_fixed { 1 } else { usize::MAX })
        {
            let reduction = match (self.reduce)(&power_of_ten(-digits)) {
                Err(_) if reached.is_some() => break,
                reduction => reduction?,
            };
            let (proper, claim) = (reduction.statement(statement), reduction.claim(claim));
            let inquiry = Inquiry::new(&proper, options);
            if reached.is_some() {
                inquiry.allow(RULES_WORK / 2);
            }
            let hypotheses = Vec::from_iter(hypotheses.iter().map(|one| reduction.claim(one)));
            let outcome = match inquiry.prove(&claim, &hypotheses) {
                Ok(proved) => {
                    let evidence = evidence(reduction, proved.evidence)?;
                    return Ok(Proved { evidence, ..proved });
                }
                Err(outcome) => *outcome,
            };
            match outcome {
                Outcome::Refuted { point, refutation } if refutation.has_point() => {
                    if !may_hold(&inquiry, &reduction, &claim, &point[..count])
                        && fails_at(&proper, &claim, &point[..count], options)
                    {
                        return Err(Box::new(Outcome::Refuted {
                            point: point[..count].to_vec(),
                            refutation: Refutation::Fails,
                        }));
                    }
                }
                undefined @ Outcome::Undefined { .. } => {
                    if let Some(undefined) = for_all_rests(&inquiry, &reduction, &claim, undefined)
                    {
                        return Err(undefined.into());
                    }
                }
                Outcome::Refuted { .. }
                | Outcome::Undecided(Reason::NoRule {
                    cause: Cause::SeemsFalse | Cause::Counterexample,
                    ..
                }) => {}
                Outcome::Undecided(_) if reached.is_some() => break,
                outcome => return Err(outcome.into()),
            }
            reached = Some(digits);
        }
        if self.is_fixed {
            return Err(Reason::BeyondBoxes.into());
        }
        Err(Reason::TightIntegral(reached.unwrap_or_default()).into())
    }

    /// The rests get a quarter of the tolerance, and the range of the proper form gets the others.
    fn enclose(
        &self,
        subject: &Expr,
        condition: Option<&Claim>,
        accuracy: &Accuracy,
    ) -> Result<Enclosed, Unsettled> {
        let tolerance = accuracy.tolerance.required.clone();
        let first = &tolerance / Ratio::from(32);
        let mut failure = None;
        for (mut accuracy, rounds) in [(first, REST_ROUNDS), (power_of_ten(-LOOSE_REST_DIGITS), 1)]
        {
            let mut found = None;
            for _ in 0..rounds {
                let reduction = match (self.reduce)(&accuracy) {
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
            let required = &tolerance * ratio(5, 8);
            let share = Accuracy {
                tolerance: Tolerance {
                    wished: required.clone(),
                    required,
                },
                order: None,
            };
            match inquiry.enclose(&reduction.expr(subject), condition.as_ref(), &share) {
                Ok(mut extent) => {
                    extent.looseness = match (extent.looseness, looseness) {
                        (Some(Looseness::OffBy(a)), Some(Looseness::OffBy(b))) => {
                            Some(Looseness::OffBy(a + b))
                        }
                        (own, of_rests) => own.or(of_rests),
                    };
                    extent.evidence = evidence(reduction, extent.evidence)?;
                    return Ok(extent);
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

    fn expand(
        &self,
        subject: &Expr,
        around: &[Around],
        degree: u32,
    ) -> Result<Expansion, Unsettled> {
        let [fine, coarse] = MODEL_REST_DIGITS.map(|digits| power_of_ten(-digits));
        let reduction = (self.reduce)(&fine).or_else(|_| (self.reduce)(&coarse))?;
        let middles = reduction.rests().enumerate().map(|(i, (lo, hi))| {
            (
                Reduction::rest_name(i),
                number(&to_rat(&midpoint(&lo, &hi))),
            )
        });
        let proper = reduction.expr(subject).substitute(&middles.collect());
        self.inquiry.expand(&proper, around, degree)
    }
}

/// Whether the claim is seen to hold at the point with the rests in their middles or at their ends.
fn may_hold(inquiry: &Inquiry, reduction: &Reduction, claim: &Claim, point: &[Rat]) -> bool {
    let holds = |halves: i64| {
        let rests = reduction
            .rests()
            .map(|(lo, hi)| &lo + (hi - &lo) * ratio(halves, 2));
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
    negation.is_ok_and(|negation| inquiry.derive(&negation, 4).is_ok())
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
    let ranges = reduction.rests();
    (spot.positions).extend(ranges.map(|(lo, hi)| Position::Between(lo, hi)));
    let term = inquiry.claim(claim).ok()?;
    inquiry.with_points(THOROUGH.work, || inquiry.judge.fault(&term, &spot))?;
    Some(Outcome::Undefined {
        span,
        point: Some(point),
        violation,
    })
}
