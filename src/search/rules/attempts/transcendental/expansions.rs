//! Equations that give sines, cosines and exponentials by those of a few arguments: each is a
//! monomial times the greatest number of which all its multiples in the goal are whole ones.

use super::inverses;
use crate::big::{Abs, Gcd};
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio};
use crate::stage::kernel::rules::{Known, Op, Polynomial, Term, Theorem};
use crate::stage::search::budget::{MAX_MULTIPLE, SIDE_WORK};
use crate::stage::search::rules::algebra::Fraction;
use crate::stage::search::rules::attempts::polynomial::constant_bounds;
use crate::stage::search::rules::identities::{simplify, split_off};
use crate::stage::search::rules::steps::derive::{cite, replace};
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::normal::{exp_inverse, fraction_of, with_argument};
use crate::stage::syntax::Unary;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Angle,
    Exponent,
}

impl Kind {
    fn functions(self) -> &'static [Unary] {
        match self {
            Self::Angle => &[Unary::Sin, Unary::Cos],
            Self::Exponent => &[Unary::Exp],
        }
    }

    /// Whether the functions of this kind undo the term.
    pub fn undoes(self, term: &Term) -> bool {
        match (self, term.op()) {
            (Self::Angle, Op::Unary(f)) => matches!(f, Unary::Atan | Unary::Asin | Unary::Acos),
            (Self::Exponent, Op::Unary(f)) => {
                matches!(f, Unary::Ln | Unary::Asinh | Unary::Acosh | Unary::Atanh)
            }
            _ => false,
        }
    }
}

/// The greatest number of which both are whole multiples.
pub fn common_measure(a: &Ratio, b: &Ratio) -> Ratio {
    let (p, q) = (
        a.numerator() * denominator(b),
        b.numerator() * denominator(a),
    );
    ratio(Int::from(p.gcd(q)), denominator(a) * denominator(b))
}

#[derive(Clone, Default)]
pub struct Expansions {
    /// For each monomial in an argument, the multiple of it that the others are written in.
    pub units: BTreeMap<(Kind, Term), Ratio>,
}

impl Expansions {
    /// The relations of an atom, but for those whose side conditions cannot be shown.
    pub fn of(&mut self, goal: &Goal, atom: &Term) -> Found<Vec<Theorem>> {
        let found = goal.attempt(SIDE_WORK, || self.relations(goal, atom))?;
        Ok(found.unwrap_or_default())
    }

    fn relations(&mut self, goal: &Goal, atom: &Term) -> Found<Vec<Theorem>> {
        let kind = match atom.op() {
            Op::Unary(Unary::Sin | Unary::Cos) => Some(Kind::Angle),
            Op::Unary(Unary::Exp) => Some(Kind::Exponent),
            Op::Unary(Unary::Ln) => None,
            Op::Pi => return constant_bounds(goal, atom),
            Op::Unary(Unary::Atan | Unary::Asin) => return inverses::range(goal, atom),
            _ => return inverses::defined(goal, atom).map(Vec::from_iter),
        };
        let a = fraction_of(goal, &atom.args()[0])?;
        if a.term() != atom.args()[0] {
            return Ok(vec![with_argument(goal, atom, &a.term())?]);
        }
        // A power of a logarithm's argument comes out below, in step with its roots.
        let simpler = match kind {
            Some(Kind::Exponent) if !a.top.is_zero() => None,
            Some(Kind::Angle) if Kind::Angle.undoes(&a.term()) => None,
            _ => simplify(&mut goal.clone(), atom)?,
        };
        let (None, Some(kind), Some((monomial, c))) = (&simpler, kind, a.top.terms().next_back())
        else {
            return Ok(Vec::from_iter(simpler));
        };
        let base = Fraction {
            top: Polynomial::monomial(monomial.clone()),
            bottom: a.bottom.clone(),
        };
        if a.top.len() > 1 {
            Ok(vec![split_off(goal, atom, &base.scaled(c).term())?])
        } else if *c < Ratio::ZERO {
            let opposite = base.scaled(&-c).term();
            let flipped = with_argument(goal, atom, &-&opposite)?;
            Ok(vec![flipped, exp_inverse(goal, &opposite)?])
        } else {
            self.multiple(goal, atom, kind, &base, c)
        }
    }

    /// The atom's argument is `c > 0` times the base.
    fn multiple(
        &mut self,
        goal: &Goal,
        atom: &Term,
        kind: Kind,
        base: &Fraction,
        c: &Ratio,
    ) -> Found<Vec<Theorem>> {
        let (key, mut found) = (base.term(), Vec::new());
        let is_undone = kind.undoes(&key);
        if is_undone && !matches!(key.op(), Op::Unary(Unary::Ln | Unary::Atan | Unary::Asin)) {
            let defined = inverses::defined(goal, &key)?;
            return defined
                .iter()
                .map(|equation| replace(goal, atom, &[equation]))
                .collect();
        }
        let first = if is_undone { Ratio::ONE } else { c.clone() };
        let unit = self.units.entry((kind, key.clone())).or_insert(first);
        let finer = common_measure(unit, c);
        let halved = |atom: &Term, c: &Ratio| {
            let half = Ratio::from((c / &finer / Ratio::from(2)).floor()) * &finer;
            split_off(goal, atom, &base.scaled(&half).term())
        };
        let is_near = |c: &Ratio| (c / &finer).abs() <= Ratio::from(MAX_MULTIPLE);
        let is_related = is_near(c) && is_near(unit);
        if is_related && finer != *unit {
            for function in kind.functions() {
                found.push(halved(&base.scaled(unit).term().call(*function), unit)?);
            }
            *unit = finer.clone();
        }
        if is_undone && c.is_one() {
            found.push(inverses::undone(goal, atom)?);
        }
        if is_related && finer != *c {
            found.push(halved(atom, c)?);
        } else if kind == Kind::Angle && !(is_undone && c.is_one()) {
            found.push(cite(goal, Known::Pythagoras, &[&atom.args()[0]])?);
        }
        Ok(found)
    }
}
