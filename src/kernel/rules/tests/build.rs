//! Derivations written by hand. A step is kept whether or not its rule applies.

use crate::stage::kernel::certificate::{Certificate, Plan, Setting};
use crate::stage::kernel::rules::boxes::Coordinate;
use crate::stage::kernel::rules::exists::Root;
use crate::stage::kernel::rules::sequent::{Fact, Signs};
use crate::stage::kernel::rules::signs::operands;
use crate::stage::kernel::rules::steps::{Rule, Theorem};
use crate::stage::kernel::rules::syntax::{Op, Term, int};
use crate::stage::syntax::Relation::{Eq, Ge, Gt, Le, Lt, Ne};

/// A claim with what is offered as its derivation. It is existential if there are roots.
pub struct Offer {
    pub claim: Term,
    pub last: Theorem,
    pub roots: Vec<Root>,
}

pub fn x() -> Term {
    Term::var(0)
}

pub fn y() -> Term {
    Term::var(1)
}

pub fn has(term: Term, signs: Signs) -> Fact {
    Fact::new(&term, signs)
}

pub fn by(rule: Rule, premises: &[Theorem]) -> Theorem {
    Theorem::forced(rule, premises.to_vec())
}

pub fn assume(fact: &Fact) -> Theorem {
    by(Rule::Assume(fact.clone()), &[])
}

/// The rule `signs`, with hints for the first operands.
pub fn signs(fact: Fact, hints: &[(Signs, bool)], premises: &[Theorem]) -> Theorem {
    let hints = [0, 1, 2].map(|i| hints.get(i).copied().unwrap_or((Signs::ANY, false)));
    by(Rule::Signs(fact, hints), premises)
}

pub fn piece(degree: u32) -> Certificate {
    Certificate::Piece(Setting::new(30, degree), Plan::Direct, Plan::Direct)
}

pub fn coordinate(term: Term, lo: i64, hi: i64) -> Coordinate {
    Coordinate {
        term,
        lo: lo.into(),
        hi: hi.into(),
    }
}

pub fn root(term: Term, lo: i64, hi: i64) -> Root {
    Root {
        term,
        lo: lo.into(),
        hi: hi.into(),
        certificates: [4, 4, 4].map(piece),
    }
}

/// For a term that is defined by its form.
pub fn defined(term: &Term) -> Theorem {
    let own = |term: &Term| term.number().map_or(Signs::ANY, Signs::of);
    let operands = operands(term);
    let hints: Vec<_> = operands.iter().map(|a| (own(a), true)).collect();
    let premises: Vec<_> = operands.iter().map(defined).collect();
    signs(Fact::defined(term, own(term)), &hints, &premises)
}

/// The fact as a comparison with 0.
fn comparison(fact: &Fact) -> Term {
    let relations = [Lt, Le, Gt, Ge, Ne, Eq];
    let relation = relations
        .into_iter()
        .find(|r| Signs::holding(*r) == fact.signs);
    fact.term.join(Op::Compare(relation.unwrap()), &int(0))
}

/// That the comparison of `fact` has the `truth`, as `proof` is to give its term the `known` signs.
fn decided(fact: &Fact, truth: Signs, known: Signs, proof: Theorem) -> Theorem {
    let term = &fact.term;
    let both = Rule::Meet(Fact::new(term, known), Fact::defined(term, Signs::ANY));
    let difference = signs(
        Fact::defined(&(term - int(0)), known),
        &[(known, true), (Signs::ZERO, true)],
        &[by(both, &[proof, defined(term)]), defined(&int(0))],
    );
    signs(
        Fact::defined(&comparison(fact), truth),
        &[(known, true)],
        &[difference],
    )
}

/// Claims that the `given` facts imply `claim`. `last` is to show it, and may assume them.
pub fn offer(given: &[Fact], claim: Term, last: Theorem) -> Offer {
    let (claim, last) = given.iter().fold((claim, last), |(rest, last), fact| {
        let whole = comparison(fact).join(Op::Implies, &rest);
        let goal = Fact::defined(&whole, Signs::TRUE);
        let case =
            |truth, known| decided(fact, truth, known, assume(&Fact::new(&fact.term, known)));
        let holds = [case(Signs::TRUE, fact.signs), last];
        let holds = signs(goal.clone(), &[(Signs::TRUE, true); 2], &holds);
        let fails = [case(Signs::FALSE, !fact.signs)];
        let fails = signs(goal.clone(), &[(Signs::FALSE, true)], &fails);
        (
            whole,
            by(Rule::Cases(fact.clone(), holds, fails, goal), &[]),
        )
    });
    Offer {
        claim,
        last,
        roots: Vec::new(),
    }
}

/// Claims that the `given` facts imply `goal`. All their terms are defined by their form.
pub fn implying(given: &[Fact], goal: Fact, proof: Theorem) -> Offer {
    offer(
        given,
        comparison(&goal),
        decided(&goal, Signs::TRUE, goal.signs, proof),
    )
}

/// Claims that `term` is defined where the `given` facts hold.
pub fn defining(given: &[Fact], term: &Term, proof: Theorem) -> Offer {
    let claim = term.under(Op::Any);
    let last = signs(
        Fact::defined(&claim, Signs::TRUE),
        &[(Signs::ANY, true)],
        &[proof],
    );
    offer(given, claim, last)
}
