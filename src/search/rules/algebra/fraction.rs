//! Rational functions of atoms, with their denominators kept in factors.

use super::polynomial::{content, monic, polynomial_term, quotient};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Polynomial, Term};
use crate::stage::syntax::{Binary, Unary};
use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};

/// Each factor of the bottom is an atom, or monic and divisible by none. None divides the top.
/// An operation gives `None` on a division by 0, or when it takes too much work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub top: Polynomial,
    pub bottom: BTreeMap<Polynomial, u32>,
}

impl From<Polynomial> for Fraction {
    fn from(top: Polynomial) -> Self {
        Self {
            top,
            bottom: BTreeMap::new(),
        }
    }
}

impl Fraction {
    /// Gives up once `work` has passed `limit`.
    pub fn of(term: &Term, work: &Cell<u64>, limit: u64) -> Option<Self> {
        let mut done: HashMap<Term, Self> = HashMap::new();
        for part in term.subterms(Term::is_atom) {
            let fraction = match (part.op(), part.args()) {
                _ if part.is_atom() => Polynomial::atom(&part).into(),
                (Op::Num(c), _) => Polynomial::constant(c.clone()).into(),
                (Op::Unary(Unary::Neg), [a]) => done[a].scaled(&-Ratio::ONE),
                (Op::Power(n), [a]) if *n < 0 => {
                    Self::inverse_of(a, &done, work)?.power(n.unsigned_abs(), work)?
                }
                (Op::Power(n), [a]) => done[a].power(n.unsigned_abs(), work)?,
                (Op::Binary(Binary::Add), [a, b]) => done[a].plus(&done[b], work)?,
                (Op::Binary(Binary::Sub), [a, b]) => done[a].minus(&done[b], work)?,
                (Op::Binary(Binary::Mul), [a, b]) => done[a].times(&done[b], work)?,
                (Op::Binary(Binary::Div), [a, b]) => {
                    done[a].times(&Self::inverse_of(b, &done, work)?, work)?
                }
                _ => return None,
            };
            work.set(work.get() + 20 * (1 + fraction.top.len() as u64));
            if work.get() > limit {
                return None;
            }
            done.insert(part, fraction);
        }
        done.remove(term)
    }

    /// Keeps the factors that the divisor was written with.
    fn inverse_of(divisor: &Term, done: &HashMap<Term, Self>, work: &Cell<u64>) -> Option<Self> {
        match (divisor.op(), divisor.args()) {
            (Op::Binary(Binary::Mul), [a, b]) => {
                Self::inverse_of(a, done, work)?.times(&Self::inverse_of(b, done, work)?, work)
            }
            (Op::Power(n @ 1..), [a]) => {
                Self::inverse_of(a, done, work)?.power(n.unsigned_abs(), work)
            }
            _ => done[divisor].inverse(work),
        }
    }

    pub fn polynomial(&self) -> Option<&Polynomial> {
        self.bottom.is_empty().then_some(&self.top)
    }

    pub fn number(&self) -> Option<Ratio> {
        self.polynomial()?.number()
    }

    pub fn scaled(&self, c: &Ratio) -> Self {
        Self {
            top: self.top.scaled(c),
            bottom: self.bottom.clone(),
        }
    }

    fn reduced(mut self, work: &Cell<u64>) -> Self {
        for (factor, power) in &mut self.bottom {
            while let Some(top) = (*power > 0)
                .then(|| quotient(&self.top, factor, work))
                .flatten()
            {
                self.top = top;
                *power -= 1;
            }
        }
        self.bottom.retain(|_, power| *power > 0);
        self
    }

    pub fn plus(&self, other: &Self, work: &Cell<u64>) -> Option<Self> {
        let mut bottom = self.bottom.clone();
        for (factor, power) in &other.bottom {
            let common = bottom.entry(factor.clone()).or_default();
            *common = (*common).max(*power);
        }
        let raised = |own: &Self| {
            bottom
                .iter()
                .try_fold(own.top.clone(), |top, (factor, power)| {
                    match power - own.bottom.get(factor).unwrap_or(&0) {
                        0 => Some(top),
                        missing => top.times(&factor.power(missing.into(), work)?, work),
                    }
                })
        };
        let top = raised(self)?.plus(&raised(other)?);
        Some(Self { top, bottom }.reduced(work))
    }

    pub fn minus(&self, other: &Self, work: &Cell<u64>) -> Option<Self> {
        self.plus(&other.scaled(&-Ratio::ONE), work)
    }

    pub fn times(&self, other: &Self, work: &Cell<u64>) -> Option<Self> {
        let mut bottom = self.bottom.clone();
        for (factor, power) in &other.bottom {
            *bottom.entry(factor.clone()).or_default() += power;
        }
        let top = self.top.times(&other.top, work)?;
        Some(Self { top, bottom }.reduced(work))
    }

    pub fn over(&self, other: &Self, work: &Cell<u64>) -> Option<Self> {
        self.times(&other.inverse(work)?, work)
    }

    pub fn inverse(&self, work: &Cell<u64>) -> Option<Self> {
        if self.top.is_zero() {
            return None;
        }
        let content = content(&self.top);
        let (leading, rest) = monic(&quotient(
            &self.top,
            &Polynomial::monomial(content.clone()),
            work,
        )?);
        let atoms = content
            .powers()
            .iter()
            .map(|(atom, n)| (Polynomial::atom(atom), *n));
        let mut top = Polynomial::constant(Ratio::ONE / leading);
        for (factor, power) in &self.bottom {
            top = top.times(&factor.power((*power).into(), work)?, work)?;
        }
        let bottom = atoms
            .chain(rest.number().is_none().then_some((rest, 1)))
            .collect();
        Some(Self { top, bottom })
    }

    pub fn power(&self, n: u64, work: &Cell<u64>) -> Option<Self> {
        let top = self.top.power(n, work)?;
        let raised = |(factor, power): (&Polynomial, &u32)| {
            Some((factor.clone(), power.checked_mul(n as u32)?))
        };
        let bottom = self
            .bottom
            .iter()
            .filter(|_| n > 0)
            .map(raised)
            .collect::<Option<_>>()?;
        Some(Self { top, bottom })
    }

    /// The product of the bottom's factors, if it has any.
    pub fn bottom_term(&self) -> Option<Term> {
        let power = |(factor, n): (&Polynomial, &u32)| match n {
            1 => polynomial_term(factor),
            _ => polynomial_term(factor).power((*n).into()),
        };
        self.bottom.iter().map(power).reduce(|a, b| a * b)
    }

    /// Equal fractions give the same term.
    pub fn term(&self) -> Term {
        let top = polynomial_term(&self.top);
        self.bottom_term()
            .map_or(top.clone(), |bottom| top / bottom)
    }
}
