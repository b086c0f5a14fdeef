//! A goal as a claim that a person can read, and run.

use super::goal::{Goal, Side, is_unknown, unknowns};
use super::trace::Part;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::{Op, Signs, Term, Theorem};
use crate::stage::search::budget::MAX_WRITTEN_NODES;
use crate::stage::syntax::{Binary, Claim, End, Expr, Interval, Kind, Relation, Variable};

struct Writer(Vec<(Term, String)>);

fn node(kind: Kind) -> Expr {
    Expr::new(kind, 0..0)
}

fn number(c: &Ratio) -> Expr {
    node(Kind::Number(to_rat(c)))
}

fn is_claim(term: &Term) -> bool {
    use Op::{And, Any, Compare, Iff, Implies, Not, Or, Within};
    matches!(
        term.op(),
        Compare(_) | Within | Any | Not | And | Or | Implies | Iff
    )
}

impl Writer {
    fn expr(&self, term: &Term) -> Option<Expr> {
        if is_unknown(term) {
            let (_, name) = self.0.iter().find(|(unknown, _)| unknown == term)?;
            return Some(node(Kind::Var(name.clone())));
        }
        let arg = |i: usize| self.expr(&term.args()[i]);
        Some(match term.op() {
            Op::Num(c) => number(c),
            Op::Integral(integral) => integral.expr.clone(),
            Op::Pi => node(Kind::Pi),
            Op::E => node(Kind::E),
            Op::Unary(function) => node(Kind::Unary(*function, arg(0)?)),
            Op::Power(n) => node(Kind::Binary(Binary::Pow, arg(0)?, number(&(*n).into()))),
            Op::Binary(operator) => node(Kind::Binary(*operator, arg(0)?, arg(1)?)),
            Op::If => node(Kind::If(self.claim(&term.args()[0])?, arg(1)?, arg(2)?)),
            _ => return None,
        })
    }

    fn claim(&self, term: &Term) -> Option<Claim> {
        let (expr, part) = (
            |i: usize| self.expr(&term.args()[i]),
            |i: usize| self.claim(&term.args()[i]),
        );
        Some(match term.op() {
            Op::Compare(relation) => Claim::Compare(*relation, expr(0)?, expr(1)?),
            Op::Within => Claim::Within(expr(0)?, Interval::between(expr(1)?, expr(2)?)),
            Op::Any => Claim::Compare(Relation::Eq, expr(0)?, expr(0)?),
            Op::Not => Claim::Not(part(0)?.into()),
            Op::And => Claim::And(vec![part(0)?, part(1)?]),
            Op::Or => Claim::Or(vec![part(0)?, part(1)?]),
            Op::Implies => Claim::Implies(part(0)?.into(), part(1)?.into()),
            Op::Iff => Claim::Iff(part(0)?.into(), part(1)?.into()),
            _ => self.signs(term, Signs::TRUE)?,
        })
    }

    /// That the term has one of the signs.
    fn signs(&self, term: &Term, signs: Signs) -> Option<Claim> {
        use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        if is_claim(term) {
            let claim = self.claim(term)?;
            return Some(match signs.meets(Signs::TRUE) {
                true => claim,
                false => Claim::Not(claim.into()),
            });
        }
        let relation =
            ([Lt, Le, Gt, Ge, Ne, Eq].into_iter()).find(|r| Signs::holding(*r) == signs)?;
        let (a, b) = match term.sides() {
            Some((a, b)) => (self.expr(a)?, self.expr(b)?),
            None => (self.expr(term)?, number(&Ratio::ZERO)),
        };
        Some(Claim::Compare(relation, a, b))
    }

    /// That the facts do not all hold: the newest fails where the others hold.
    fn denial(&self, facts: &[&Theorem]) -> Option<Claim> {
        let (last, others) = facts.split_last()?;
        let others = others.iter().map(|f| self.signs(f.term(), f.signs()));
        let contrary = self.signs(last.term(), !last.signs())?;
        Some(match Claim::all(others.collect::<Option<_>>()?) {
            Some(all) => Claim::Implies(all.into(), contrary.into()),
            None => contrary,
        })
    }
}

/// A term in the variables of these names, as an expression.
pub fn expression(term: &Term, names: &[String]) -> Option<Expr> {
    Writer((0..).map(Term::var).zip(names.iter().cloned()).collect()).expr(term)
}

/// The unknowns that the search has brought in are named `u1`, `u2` and so on.
pub fn written(goal: &Goal) -> Part {
    let facts = Vec::from_iter(goal.choices.iter().chain(&goal.literals));
    let names = &goal.search.watch.names;
    let mut fresh = (1..)
        .map(|i| format!("u{i}"))
        .filter(|u| !names.contains(u));
    let named = |unknown: Term| {
        let name = match unknown.op() {
            Op::Var(i) => names.get(*i).cloned(),
            _ => None,
        };
        (unknown, name.or_else(|| fresh.next()).unwrap_or_default())
    };
    let all = unknowns(facts.iter().map(|fact| fact.term()));
    let writer = Writer(all.into_iter().map(named).collect());
    let variable = |(unknown, name): &(Term, String)| {
        let [lo, hi] = Side::BOTH.map(|side| match goal.bound(unknown, side) {
            Some(bound) if bound.is_strict() => End::Open(number(&bound.value)),
            Some(bound) => End::Closed(number(&bound.value)),
            None => End::Missing,
        });
        Variable::real(name.clone(), 0..0, Interval { lo, hi })
    };
    let size: u64 = facts.iter().map(|fact| u64::from(fact.term().size())).sum();
    Part {
        variables: writer.0.iter().map(variable).collect(),
        claim: (size <= MAX_WRITTEN_NODES)
            .then(|| writer.denial(&facts))
            .flatten(),
        is_case: goal.depth.side_conditions == 0 && !goal.depth.has_names,
    }
}

/// As [`expression`], for a claim.
pub fn claim_of(term: &Term, names: &[String]) -> Option<Claim> {
    Writer((0..).map(Term::var).zip(names.iter().cloned()).collect()).claim(term)
}
