//! From such a statement and the lemmas that it uses to its outcome.

use super::choice::{Chooser, open};
use super::definedness::Definedness;
use super::ground::{Fact, Ground, source_name};
use super::integers::{gaps, rounded};
use crate::stage::search::budget::{MAX_BRANCHES, MAX_GROUND_SIZE, RULES_WORK, SIDE_PROOF_SHARE};
use crate::stage::search::methods::rules::Inquiry;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{
    Answer, Argument, Citation, Evidence, Instantiated, Note, Outcome, Reason, Refutation,
    Unsettled, within,
};
use crate::stage::search::tasks::bound::decide_bound;
use crate::stage::search::tasks::prove::hypotheses;
use crate::stage::syntax::{
    Claim, Expr, Quantifier, Sort, Statement, Task, Unary, Use, Variable, limits,
};
use std::cell::Cell;
use std::collections::HashMap;

/// The lemma of the statement that is used, which says `claim` of each point, with new names.
fn fact(number: usize, used: &Use, claim: &Claim, integers: &[String]) -> Fact {
    let Statement {
        name,
        variables,
        task,
        ..
    } = &*used.statement;
    let renamed = Vec::from_iter(variables.iter().map(|v| Variable {
        name: format!("{}·fact{number}", v.name),
        ..v.clone()
    }));
    let names = variables
        .iter()
        .zip(&renamed)
        .map(|(old, new)| (old.name.clone(), Expr::variable(&new.name)));
    let quantifier = if matches!(task, Task::Exists(_)) {
        Quantifier::Exists
    } else {
        Quantifier::Forall
    };
    let value = |(variable, argument): (&Variable, &Option<Expr>)| {
        let value = match variable.sort {
            Sort::Integer => rounded(Unary::Floor, argument.as_ref()?, integers),
            _ => argument.clone()?,
        };
        Some((variable.name.clone(), value))
    };
    Fact {
        citation: Citation::Statement(name.clone()),
        claim: claim
            .substitute(&names.collect())
            .over(quantifier, &renamed, &(0..0))
            .inline(),
        values: renamed
            .iter()
            .zip(&used.arguments)
            .filter_map(value)
            .collect::<HashMap<_, _>>(),
    }
}

/// How many comparisons are left once each `iff` with a quantifier is two implications.
fn spread(claim: &Claim) -> u32 {
    let parts = claim.quantified().map_or(1, |found| spread(&found.body));
    let size = claim
        .parts()
        .into_iter()
        .map(spread)
        .fold(parts, u32::saturating_add);
    size.saturating_mul(
        if matches!(claim, Claim::Iff(..)) && claim.quantifiers() > 0 {
            2
        } else {
            1
        },
    )
}

/// That the claim is defined: by itself, or else where the facts hold.
fn defined(
    chooser: &Chooser,
    facts: &[Fact],
    claim: &Claim,
) -> Result<Option<Instantiated>, Unsettled> {
    let whole = claim.clone().given(Vec::from_iter(chooser.domain()));
    let mut definedness = Definedness::default();
    let Some(needed) = definedness.of(&whole) else {
        return Ok(None);
    };
    let show = |facts: &[Fact], parts: u64| -> Result<Instantiated, Unsettled> {
        let (mut ground, _) = open(facts, &needed, &|_| Vec::new());
        ground.variables.extend(
            definedness
                .variables
                .iter()
                .map(|name| (name.clone(), Sort::Real)),
        );
        let (variables, _) = chooser.names(&ground);
        let derivation = chooser.derive(&variables, &ground.claim, parts)?;
        let cited = facts.iter().map(|fact| fact.citation.clone()).collect();
        Ok(Instantiated {
            variables,
            claim: ground.claim,
            derivation,
            cited,
            instances: ground.instances,
        })
    };
    let total = Vec::from_iter(
        facts
            .iter()
            .filter(|fact| fact.values.values().all(Expr::is_total))
            .cloned(),
    );
    let found = match show(
        &[],
        if total.is_empty() {
            2
        } else {
            SIDE_PROOF_SHARE
        },
    ) {
        Err(outcome) if !total.is_empty() && matches!(*outcome, Outcome::Undecided(_)) => {
            show(&total, 2)
        }
        found => found,
    };
    found.map(Some).map_err(|outcome| match *outcome {
        Outcome::Undefined { .. } if definedness.is_strict => Reason::QuantifiedGuard.into(),
        _ => outcome,
    })
}

fn prove(
    chooser: &Chooser,
    facts: &[Fact],
    claim: &Claim,
) -> Result<(Answer, Instantiated, Vec<Note>), Unsettled> {
    let (bare, _) = open(facts, claim, &|_| Vec::new());
    let gaps = gaps(&bare.claim, &chooser.names(&bare).1);
    // Each gap doubles the cases, so the claim first gets a short turn without them.
    let left = Cell::new(RULES_WORK / SIDE_PROOF_SHARE);
    let brief = Chooser::new(chooser.variables, chooser.options, &left);
    let first = if gaps.is_empty() { chooser } else { &brief };
    let shown = match first.settle(facts, claim, None) {
        Err(outcome) if !gaps.is_empty() && matches!(*outcome, Outcome::Undecided(_)) => {
            chooser.settle(&[facts, &gaps].concat(), claim, None)
        }
        found => found,
    }?;
    Ok((
        Answer::Holds { room: None },
        shown,
        Vec::from_iter(warning(chooser, claim)),
    ))
}

/// The warning for the first hypothesis that is shown to hold nowhere.
fn warning(chooser: &Chooser, claim: &Claim) -> Option<Note> {
    let (_, slots) = open(&[], claim, &|_| Vec::new());
    let (ground, _) = open(&[], claim, &|slot| {
        vec![Ground::plain(slots[slot].quantified.clone().claim(0..0))]
    });
    let inner = ground
        .variables
        .iter()
        .map(|(name, _)| Variable::unbounded(name.clone()));
    let variables = Vec::from_iter(chooser.variables.iter().cloned().chain(inner));
    let left = Cell::new(RULES_WORK / SIDE_PROOF_SHARE);
    let whole = chooser
        .domain()
        .map(|_| (Claim::constant(true), Note::Vacuous { is_whole: true }));
    let is_empty = |(hypothesis, _): &(Claim, Note)| {
        let denial = Claim::Not(hypothesis.clone().into());
        Chooser::new(&variables, chooser.options, &left)
            .settle(&[], &denial, Some(&[]))
            .is_ok()
    };
    whole
        .into_iter()
        .chain(hypotheses(&ground.claim))
        .find(is_empty)
        .map(|(_, note)| note)
}

fn bound(
    chooser: &Chooser,
    facts: &[Fact],
    subject: &Expr,
    condition: Option<&Claim>,
    digits: u32,
) -> Result<(Answer, Instantiated, Vec<Note>), Unsettled> {
    // The conclusion stands in for the range, and all that leads to it is the condition.
    let pattern = Claim::constant(false).given(Vec::from_iter(condition.map(Claim::inline)));
    let (ground, _) = open(facts, &pattern, &|_| Vec::new());
    let (mut hypotheses, mut rest) = (Vec::from_iter(chooser.domain()), &ground.claim);
    while let Claim::Implies(hypothesis, next) = rest {
        hypotheses.push(Claim::clone(hypothesis));
        rest = next;
    }
    let (variables, _) = chooser.names(&ground);
    // Without all its instances, the range would be that of a larger set.
    if let Some(slot) = open(&[], &pattern, &|_| Vec::new()).1.first() {
        return Err(Reason::NoInstance(
            source_name(&slot.quantified.variable).to_owned(),
            Vec::new(),
        )
        .into());
    }
    if variables.len() > limits::VARIABLES || ground.branches > MAX_BRANCHES {
        return Err(Reason::TooManyInstances.into());
    }
    let condition = Claim::all(hypotheses).unwrap_or(Claim::constant(true));
    let reals = variables.iter().cloned().map(Variable::unbounded).collect();
    let statement = Statement::unnamed(reals, Task::Prove(condition.clone()));
    let inquiry = Inquiry::new(&statement, chooser.options);
    let Outcome::Computed {
        answer: Answer::Range(lo, hi),
        evidence: Evidence::Rules(derived),
        notes,
    } = decide_bound(&inquiry, subject, Some(&condition), digits)?
    else {
        return Err(Reason::Rejected.into());
    };
    let shown = Instantiated {
        variables,
        claim: within(subject.clone(), &lo, &hi).given(vec![condition]),
        derivation: derived.derivation,
        cited: facts.iter().map(|fact| fact.citation.clone()).collect(),
        instances: ground.instances,
    };
    Ok((Answer::Range(lo, hi), shown, notes))
}

fn decide(
    statement: &Statement,
    lemmas: &[Option<Claim>],
    options: &Options,
) -> Result<Outcome, Unsettled> {
    let left = Cell::new(RULES_WORK);
    let chooser = Chooser::new(&statement.variables, options, &left);
    let (_, integers) = chooser.names(&Ground::plain(Claim::constant(true)));
    let mut facts = Vec::new();
    for (number, (used, claim)) in statement.using.iter().zip(lemmas).enumerate() {
        let claim = claim
            .as_ref()
            .ok_or_else(|| Reason::Unsupported(used.statement.name.clone()))?;
        facts.push(fact(number, used, claim, &integers));
    }
    let claim = match statement.task.parts() {
        (Some(subject), condition) => {
            Claim::Defined(subject.body.clone()).given(Vec::from_iter(condition.cloned()))
        }
        (None, claim) => claim.ok_or(Reason::EmptyClaim)?.clone(),
    };
    let whole = claim.inline();
    if facts
        .iter()
        .map(|fact| &fact.claim)
        .chain([&whole])
        .any(|claim| spread(claim) > MAX_GROUND_SIZE / 20)
    {
        return Err(Reason::TooManyInstances.into());
    }
    let defined = defined(&chooser, &facts, &claim)?;
    let (answer, claim, notes) = match &statement.task {
        Task::Prove(_) => prove(&chooser, &facts, &whole),
        Task::Bound {
            subject,
            digits,
            condition,
        } => bound(&chooser, &facts, &subject.body, condition.as_ref(), *digits),
        Task::Model { .. } | Task::Roots { .. } | Task::Exists(_) => {
            Err(Reason::BeyondBoxes.into())
        }
    }?;
    Ok(Outcome::Computed {
        answer,
        evidence: Evidence::Logic(Box::new(Argument { claim, defined })),
        notes,
    })
}

/// `lemmas` has what each statement that it uses says of a point, if that one is computed.
pub fn decide_logic(statement: &Statement, lemmas: &[Option<Claim>], options: &Options) -> Outcome {
    let mut outcome = decide(statement, lemmas, options).unwrap_or_else(|outcome| *outcome);
    // The variables that were brought in come last.
    let own = statement.variables.len();
    match &mut outcome {
        Outcome::Refuted {
            refutation: Refutation::Within(region),
            ..
        } => region.truncate(own),
        Outcome::Refuted { point, .. }
        | Outcome::Undefined {
            point: Some(point), ..
        } => point.truncate(own),
        Outcome::Computed { .. } | Outcome::Undefined { .. } | Outcome::Undecided(_) => {}
    }
    outcome
}
