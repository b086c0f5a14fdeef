//! Chooses the instances of a claim's slots. Each counterexample to one choice guides the next.

use super::candidates::{Choice, Context};
use super::ground::{Fact, Ground, Opener, Slot, source_name};
use crate::Rat;
use crate::big::Zero;
use crate::stage::kernel::reals::{from_rat, to_rat};
use crate::stage::kernel::rules::Derivation;
use crate::stage::search::budget::{
    CHOICE_WORK, MAX_BRANCHES, MAX_CANDIDATES, MAX_FAILED_CHOICES, MAX_GROUND_SIZE,
    MAX_REFINEMENTS, RULES_WORK, SIDE_PROOF_SHARE,
};
use crate::stage::search::methods::Method;
use crate::stage::search::methods::rules::Inquiry;
use crate::stage::search::numbers::simplest;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::expressions::number;
use crate::stage::search::outcome::{
    Answer, Evidence, Instantiated, Outcome, Reason, Refutation, Unsettled,
};
use crate::stage::search::rules::Cause;
use crate::stage::search::tasks::exists::decide_exists;
use crate::stage::search::tasks::sample::Sampler;
use crate::stage::syntax::{Claim, Expr, Sort, Statement, Task, Variable, domain_claim, limits};
use indexmap::IndexSet;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A variable that is not in it is 0.
pub type Point = BTreeMap<String, Rat>;

/// The number of a slot, and of one of its choices.
type Pick = (usize, usize);

/// One search, for claims over the variables of a statement.
pub struct Chooser<'a> {
    pub variables: &'a [Variable],
    pub options: &'a Options,
    /// What the rules may still spend at effort 1, and the work of evaluating so far.
    left: &'a Cell<u64>,
    sampled: Cell<u64>,
}

/// The choices of each slot, and whether each serves at each counterexample.
struct Table {
    slots: Vec<Slot>,
    choices: Vec<Vec<Choice>>,
    points: Vec<Point>,
    serves: HashMap<(Pick, usize), bool>,
    failed: BTreeSet<Pick>,
}

pub fn arguments(facts: &[Fact]) -> HashMap<String, Expr> {
    facts.iter().flat_map(|fact| fact.values.clone()).collect()
}

/// The claim under the facts, with these instances in its slots.
pub fn open(
    facts: &[Fact],
    claim: &Claim,
    chosen: &dyn Fn(usize) -> Vec<Ground>,
) -> (Ground, Vec<Slot>) {
    let values = arguments(facts);
    let mut opener = Opener::new("", &values, chosen);
    (opener.sequent(facts, claim), opener.slots)
}

fn at(claim: &Claim, point: &Point) -> Claim {
    let value = |(name, x): (&String, &Rat)| (name.clone(), claim.fitting(name, number(x)));
    claim.substitute(&point.iter().map(value).collect())
}

fn reals(names: &[String], task: Task) -> Statement {
    Statement::unnamed(
        names.iter().cloned().map(Variable::unbounded).collect(),
        task,
    )
}

impl<'a> Chooser<'a> {
    pub fn new(variables: &'a [Variable], options: &'a Options, left: &'a Cell<u64>) -> Self {
        Self {
            variables,
            options,
            left,
            sampled: Cell::new(0),
        }
    }

    /// That the variables lie in their domains, and that the integers are whole.
    pub fn domain(&self) -> Option<Claim> {
        let integers = self
            .variables
            .iter()
            .filter(|variable| variable.sort == Sort::Integer);
        let whole = integers.map(|variable| Claim::whole(&variable.name));
        Claim::all(
            domain_claim(self.variables)
                .into_iter()
                .chain(whole)
                .collect(),
        )
    }

    /// The statement's variables and those that the claim brings in, and the integers among them.
    pub fn names(&self, ground: &Ground) -> (Vec<String>, Vec<String>) {
        let own = self.variables.iter().map(|v| (v.name.clone(), v.sort));
        let all =
            IndexSet::<(String, Sort)>::from_iter(own.chain(ground.variables.iter().cloned()));
        let integers = all.iter().filter(|(_, sort)| *sort == Sort::Integer);
        (
            all.iter().map(|(name, _)| name.clone()).collect(),
            integers.map(|(name, _)| name.clone()).collect(),
        )
    }

    /// A guess. The claim's calls are inlined.
    pub fn truth(&self, claim: &Claim, point: &Point) -> Option<bool> {
        (self.sampled.get() < CHOICE_WORK * u64::from(self.options.effort)).then_some(())?;
        let names = claim.free_variables();
        let values = Vec::from_iter(
            names
                .iter()
                .map(|name| point.get(name).cloned().unwrap_or_else(Rat::zero)),
        );
        let mut sampler = Sampler::new(names.into_iter());
        let truth = sampler.holds(claim, &values, &[]);
        self.sampled.update(|work| work + sampler.work());
        truth
    }

    /// Runs a search by the rules, with one part in so many of the work.
    fn ask<T>(&self, statement: &Statement, parts: u64, search: impl FnOnce(&Inquiry) -> T) -> T {
        let (inquiry, share) = (
            Inquiry::new(statement, self.options),
            self.left.get() / parts,
        );
        inquiry.allow(share);
        let found = search(&inquiry);
        let spent = (inquiry.spent() / u64::from(self.options.effort)).min(share);
        self.left.update(|left| left - spent);
        found
    }

    /// Shows a claim without quantifiers for all reals.
    pub fn derive(
        &self,
        names: &[String],
        claim: &Claim,
        parts: u64,
    ) -> Result<Derivation, Unsettled> {
        let size = claim
            .expressions()
            .iter()
            .fold(0, |size, e| e.size().saturating_add(size));
        if names.len() > limits::VARIABLES || size > MAX_GROUND_SIZE {
            return Err(Reason::TooManyInstances.into());
        }
        let statement = reals(names, Task::Prove(claim.clone()));
        match self
            .ask(&statement, parts, |inquiry| inquiry.prove(claim, &[]))?
            .evidence
        {
            Evidence::Rules(derived) => Ok(derived.derivation),
            _ => Err(Reason::Rejected.into()),
        }
    }

    /// Shows the ground claim on the domain.
    pub fn show(
        &self,
        ground: Ground,
        facts: &[Fact],
        parts: u64,
    ) -> Result<Instantiated, Unsettled> {
        if ground.branches > MAX_BRANCHES {
            return Err(Reason::TooManyInstances.into());
        }
        let (variables, _) = self.names(&ground);
        let claim = ground.claim.given(Vec::from_iter(self.domain()));
        let derivation = self.derive(&variables, &claim, parts)?;
        let cited = facts.iter().map(|fact| fact.citation.clone()).collect();
        Ok(Instantiated {
            variables,
            claim,
            derivation,
            cited,
            instances: ground.instances,
        })
    }

    fn serves(&self, table: &mut Table, pick: Pick, point: usize) -> bool {
        let wanted = Some(table.slots[pick.0].is_goal());
        let holds = |test: &Claim| self.truth(test, &table.points[point]) == wanted;
        *(table.serves.entry((pick, point)))
            .or_insert_with(|| table.choices[pick.0][pick.1].tests.iter().all(holds))
    }

    /// Few choices with which the claim holds at every counterexample, or a point at which none do.
    fn pick(&self, table: &mut Table, facts: &[Fact], claim: &Claim) -> Result<Vec<Pick>, usize> {
        let (points, mut picks) = (0..table.points.len(), Vec::<Pick>::new());
        let holds = |table: &mut Table, picks: &[Pick], point: usize| {
            let served = Vec::from_iter(
                picks
                    .iter()
                    .filter(|pick| self.serves(table, **pick, point))
                    .map(|pick| pick.0),
            );
            let truth = |slot: usize| {
                Claim::constant(table.slots[slot].is_goal() == served.contains(&slot))
            };
            let (ground, _) = open(facts, claim, &|slot| vec![Ground::plain(truth(slot))]);
            self.truth(&ground.claim.inline(), &table.points[point]) == Some(true)
        };
        for point in points.clone() {
            for slot in (0..table.slots.len()).rev() {
                if holds(table, &picks, point) {
                    break;
                }
                let mut all =
                    Vec::from_iter((0..table.choices[slot].len()).map(|choice| (slot, choice)));
                all.retain(|pick| !table.failed.contains(pick) && self.serves(table, *pick, point));
                let misses = |pick: &Pick| {
                    points
                        .clone()
                        .filter(|other| !self.serves(table, *pick, *other))
                        .count()
                };
                picks.extend(
                    all.into_iter()
                        .min_by_key(misses)
                        .filter(|pick| !picks.contains(pick)),
                );
            }
            if !holds(table, &picks, point) {
                return Err(point);
            }
        }
        for pick in picks.clone() {
            let others = Vec::from_iter(picks.iter().copied().filter(|other| *other != pick));
            if points.clone().all(|point| holds(table, &others, point)) {
                picks = others;
            }
        }
        Ok(picks)
    }

    /// Numbers for the slot, and for those of its kind right inside it, that serve at the point.
    fn numbers(&self, slot: &Slot, point: &Point) -> Option<Choice> {
        let (mut chain, mut whole) = (vec![slot.quantified.clone()], Vec::new());
        while let Some(inner) = chain
            .last()?
            .body
            .quantified()
            .filter(|inner| inner.quantifier == slot.quantified.quantifier)
        {
            chain.push(inner);
        }
        let names = Vec::from_iter(chain.iter().map(|one| one.variable.clone()));
        whole.extend(
            chain
                .iter()
                .filter(|one| one.sort == Sort::Integer)
                .map(|one| Claim::whole(&one.variable)),
        );
        let body = &chain
            .last()
            .filter(|last| last.body.quantifiers() == 0)?
            .body;
        let outer = Point::from_iter(
            point
                .clone()
                .into_iter()
                .filter(|(name, _)| !names.contains(name)),
        );
        let there = at(body, &outer);
        whole.push(if slot.is_goal() {
            there
        } else {
            Claim::Not(there.into())
        });
        let wanted = Claim::all(whole)?;
        let statement = reals(&names, Task::Exists(wanted.clone()));
        let found = self.ask(&statement, 2 * SIDE_PROOF_SHARE, |inquiry| {
            decide_exists(inquiry, &wanted)
        });
        let Ok(Outcome::Computed {
            answer: Answer::Exists(region),
            ..
        }) = found
        else {
            return None;
        };
        let mut ground = Ground::plain(body.clone());
        for (depth, (quantified, (lo, hi))) in chain.into_iter().zip(region).enumerate().rev() {
            let place = if depth == 0 { slot.place } else { 0 };
            let value = to_rat(&simplest(&from_rat(&lo), &from_rat(&hi)));
            let value = if quantified.sort == Sort::Integer {
                value.round()
            } else {
                value
            };
            ground = ground.at(
                &Slot {
                    place,
                    quantified,
                    guards: Vec::new(),
                },
                number(&value),
            );
        }
        Some(Choice {
            tests: vec![ground.claim.clone()],
            ground,
        })
    }

    /// Whether the claim is shown to be false at the point.
    fn fails_at(&self, claim: &Claim, point: &Point) -> bool {
        let is_own = |name: &String| self.variables.iter().any(|variable| variable.name == *name);
        let (own, others): (Point, Point) = point
            .clone()
            .into_iter()
            .partition(|(name, _)| is_own(name));
        let hints = Vec::from_iter(others.values().map(number));
        let left = Cell::new(RULES_WORK / SIDE_PROOF_SHARE);
        let denial = Claim::Not(at(claim, &own).into());
        let is_inside = self.domain().is_none_or(|domain| {
            self.derive(&[], &at(&domain, &own), SIDE_PROOF_SHARE)
                .is_ok()
        });
        is_inside
            && Chooser::new(&[], self.options, &left)
                .settle(&[], &denial, Some(&hints))
                .is_ok()
    }

    /// Shows the claim, whose calls are inlined. With `hints` for its slots it does not try to refute it.
    pub fn settle(
        &self,
        facts: &[Fact],
        claim: &Claim,
        hints: Option<&[Expr]>,
    ) -> Result<Instantiated, Unsettled> {
        let (bare, slots) = open(facts, claim, &|_| Vec::new());
        if slots.is_empty() {
            return self.show(bare, facts, 1);
        }
        let (variables, integers) = self.names(&bare);
        let context = Context {
            claim: &bare.claim,
            variables: &variables,
            integers: &integers,
            values: &arguments(facts),
            hints: hints.unwrap_or_default(),
            walks: Cell::new(0),
        };
        let choices = slots
            .iter()
            .map(|slot| context.choices(slot, MAX_CANDIDATES))
            .collect();
        let mut table = Table {
            slots,
            choices,
            points: Vec::new(),
            serves: HashMap::new(),
            failed: BTreeSet::new(),
        };
        let (mut stuck_at, mut cause, mut failures) = (BTreeSet::new(), None, 0);
        for _ in 0..MAX_REFINEMENTS {
            let picks = match self.pick(&mut table, facts, claim) {
                Ok(picks) => picks,
                Err(point) if stuck_at.insert(point) => {
                    let point = &table.points[point];
                    if hints.is_none() && self.fails_at(claim, point) {
                        let point = self
                            .variables
                            .iter()
                            .map(|v| point[&v.name].clone())
                            .collect();
                        return Err(Box::new(Outcome::Refuted {
                            point,
                            refutation: Refutation::Fails,
                        }));
                    }
                    for (slot, choices) in table.slots.iter().zip(&mut table.choices) {
                        let crossing = (stuck_at.len() == 1)
                            .then(|| self.crossing(slot, &variables, &table.points));
                        choices.extend(crossing.flatten().or_else(|| self.numbers(slot, point)));
                    }
                    continue;
                }
                Err(_) => break,
            };
            let chosen = |slot: usize| {
                let own = picks.iter().filter(|pick| pick.0 == slot);
                own.map(|pick| table.choices[slot][pick.1].ground.clone())
                    .collect()
            };
            let (ground, _) = open(facts, claim, &chosen);
            let (names, _) = self.names(&ground);
            let outcome = match self.show(
                ground,
                facts,
                if picks.is_empty() {
                    SIDE_PROOF_SHARE
                } else {
                    2
                },
            ) {
                Ok(shown) => return Ok(shown),
                Err(outcome) => outcome,
            };
            let found = match &*outcome {
                Outcome::Refuted {
                    refutation: Refutation::Within(region),
                    ..
                } => Some(
                    region
                        .iter()
                        .map(|(lo, hi)| to_rat(&simplest(lo, hi)))
                        .collect(),
                ),
                Outcome::Refuted { point, .. } => Some(point.clone()),
                Outcome::Computed { .. } | Outcome::Undefined { .. } | Outcome::Undecided(_) => {
                    None
                }
            };
            let point =
                found.map(|values: Vec<Rat>| Point::from_iter(names.into_iter().zip(values)));
            match (
                point.filter(|point| !table.points.contains(point)),
                picks.last(),
            ) {
                (Some(point), _) => table.points.push(point),
                (None, Some(&last)) if failures < MAX_FAILED_CHOICES => {
                    failures += 1;
                    table.failed.insert(last);
                    cause = cause.or(Some(outcome));
                }
                (None, _) => break,
            }
        }
        let is_limit = |outcome: &Unsettled| {
            matches!(
                **outcome,
                Outcome::Undecided(
                    Reason::NoRule {
                        cause: Cause::OutOfWork,
                        ..
                    } | Reason::TooManyInstances
                )
            )
        };
        if let Some(limit) = cause.filter(is_limit) {
            return Err(limit);
        }
        let last = table.points.last().into_iter();
        let point = last.flat_map(|point| self.variables.iter().map(|v| from_rat(&point[&v.name])));
        let name = table
            .slots
            .last()
            .map_or("", |slot| source_name(&slot.quantified.variable));
        Err(Reason::NoInstance(name.to_owned(), point.collect()).into())
    }
}
