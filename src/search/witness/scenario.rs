//! The ways in which a claim can be true, false or undefined, each as a list of signs.
//!
//! They only steer the search for a point. What is found is judged by the claim itself.

use crate::stage::kernel::rules::{Op, Signs, Term, int};
use crate::stage::search::budget::MAX_SCENARIOS;
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Unary};
use std::collections::{HashMap, HashSet};

/// A term, and the signs that it should have.
pub type Literal = (Term, Signs);

/// Literals that hold together. Each may be undefined where an earlier one fails.
pub type Scenario = Vec<Literal>;

/// The scenarios in which the claim has this truth value.
pub fn scenarios(claim: &Term, holds: bool) -> Vec<Scenario> {
    Expander::default().expand(claim, holds)
}

/// The scenarios in which an operation of the term is reached with an operand outside its domain.
pub fn faults(term: &Term) -> Vec<Scenario> {
    let mut expander = Expander::default();
    expander.walk(term, &[Vec::new()], &mut HashSet::new());
    expander.faults
}

/// The numbers of the variables that a term uses, in order.
pub fn variables(term: &Term) -> Vec<usize> {
    let own = |part: Term| match part.op() {
        Op::Var(i) => vec![*i],
        Op::Integral(integral) => integral.variables().collect(),
        _ => Vec::new(),
    };
    let mut found: Vec<usize> = term.subterms(|_| false).into_iter().flat_map(own).collect();
    found.sort_unstable();
    found.dedup();
    found
}

fn both(first: &[Scenario], second: &[Scenario]) -> Vec<Scenario> {
    let joined = first
        .iter()
        .flat_map(|a| second.iter().map(move |b| [&a[..], b].concat()));
    joined.take(MAX_SCENARIOS + 1).collect()
}

/// The scenarios that put an operand of the operation outside its domain.
fn outside(term: &Term) -> Vec<Scenario> {
    let below = |a: Term, strict| {
        vec![(
            a,
            if strict {
                Signs::NONPOSITIVE
            } else {
                Signs::NEGATIVE
            },
        )]
    };
    let zero = |a: &Term| (a - int(0), Signs::ZERO);
    if let Some(divisor) = term.divisor() {
        let may_vanish = divisor.number().is_none_or(|c| c.is_zero());
        return Vec::from_iter(may_vanish.then(|| vec![zero(divisor)]));
    }
    match (term.op(), term.args()) {
        (Op::Binary(Binary::Pow), [a, b]) => {
            vec![
                below(a - int(0), false),
                vec![(b - int(0), Signs::NONPOSITIVE), zero(a)],
            ]
        }
        (Op::Binary(Binary::Atan2), [y, x]) => vec![vec![zero(y), zero(x)]],
        (Op::Unary(function), [a]) => match function.row().domain {
            Domain::Reals => Vec::new(),
            Domain::From { end, strict } => vec![below(a - int(end.into()), strict)],
            Domain::Unit { strict } => vec![below(a - int(-1), strict), below(int(1) - a, strict)],
            Domain::OffPoles => vec![vec![zero(&a.call(Unary::Cos))]],
        },
        (Op::Integral(_), _) => vec![Vec::new()],
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Expander {
    done: HashMap<(Term, bool), Vec<Scenario>>,
    faults: Vec<Scenario>,
    steps: u32,
}

/// The most subterms that are searched for faults. Shared ones count again on each path.
const MAX_STEPS: u32 = 100_000;

impl Expander {
    /// A claim with too many scenarios stays one literal.
    fn expand(&mut self, claim: &Term, holds: bool) -> Vec<Scenario> {
        let key = (claim.clone(), holds);
        if let Some(found) = self.done.get(&key) {
            return found.clone();
        }
        let whole = || {
            vec![vec![(
                claim.clone(),
                if holds { Signs::TRUE } else { Signs::FALSE },
            )]]
        };
        let found = self
            .split(claim, holds)
            .filter(|found| found.len() <= MAX_SCENARIOS)
            .unwrap_or_else(whole);
        self.done.insert(key, found.clone());
        found
    }

    fn split(&mut self, claim: &Term, holds: bool) -> Option<Vec<Scenario>> {
        let mut of = |part, holds| self.expand(part, holds);
        Some(match (claim.op(), claim.args(), holds) {
            (Op::Compare(relation), [a, b], _) => {
                let signs = Signs::holding(*relation);
                vec![vec![(a - b, if holds { signs } else { !signs })]]
            }
            (Op::Within, [z, lo, hi], true) => {
                vec![vec![
                    (z - lo, Signs::NONNEGATIVE),
                    (z - hi, Signs::NONPOSITIVE),
                ]]
            }
            (Op::Within, [z, lo, hi], false) => {
                vec![
                    vec![(z - lo, Signs::NEGATIVE)],
                    vec![(z - hi, Signs::POSITIVE)],
                ]
            }
            (Op::Any, _, true) => vec![Vec::new()],
            (Op::Any, _, false) => Vec::new(),
            (Op::Not, [a], _) => of(a, !holds),
            (Op::And, [a, b], true) | (Op::Or, [a, b], false) => both(&of(a, holds), &of(b, holds)),
            (Op::And, [a, b], false) | (Op::Or, [a, b], true) => {
                [of(a, holds), of(b, holds)].concat()
            }
            (Op::Implies, [a, b], true) => [of(a, false), of(b, true)].concat(),
            (Op::Implies, [a, b], false) => both(&of(a, true), &of(b, false)),
            (Op::Iff, [a, b], _) => [
                both(&of(a, true), &of(b, holds)),
                both(&of(a, false), &of(b, !holds)),
            ]
            .concat(),
            _ => return None,
        })
    }

    /// `path` says how the term is reached, and `seen` holds what has been searched on that path.
    fn walk(&mut self, term: &Term, path: &[Scenario], seen: &mut HashSet<Term>) {
        self.steps += 1;
        if self.steps > MAX_STEPS
            || self.faults.len() >= MAX_SCENARIOS
            || !seen.insert(term.clone())
        {
            return;
        }
        let guarded: &[bool] = match term.op() {
            Op::And | Op::Implies => &[true],
            Op::Or => &[false],
            Op::If => &[true, false],
            _ => &[],
        };
        let (always, branches) = term.args().split_at(term.args().len() - guarded.len());
        always.iter().for_each(|arg| self.walk(arg, path, seen));
        for (branch, &holds) in branches.iter().zip(guarded) {
            let path = both(path, &self.expand(&always[0], holds));
            self.walk(branch, &path, &mut HashSet::new());
        }
        self.faults.extend(both(path, &outside(term)));
    }
}
