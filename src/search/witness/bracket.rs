//! A zero of a term in one of its variables, between two points at which it has opposite signs.

use super::rigorous::float::Toward;
use super::rigorous::judge::Judge;
use super::rigorous::spot::{Position, Spot};
use super::rigorous::value::Value;
use super::univariate::Univariate;
use crate::big::Abs;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Signs, Term, num};
use crate::stage::search::budget::{BRACKET_BITS, MAX_BRACKET_STEPS};
use crate::stage::search::numbers::{length, lg, power_of_two, simplest};
use crate::stage::syntax::{Binary, Unary};

/// Terms whose zeros are zeros of this one. Unlike a square, each may change its sign there.
pub fn factors(term: &Term) -> Vec<Term> {
    let parts = |term: &Term| match (term.op(), term.args()) {
        (Op::Binary(Binary::Sub), [a, b] | [b, a]) if b.number().is_some_and(Ratio::is_zero) => {
            vec![a.clone()]
        }
        (Op::Binary(Binary::Mul), [a, b]) => vec![a.clone(), b.clone()],
        (Op::Binary(Binary::Div), [a, _])
        | (Op::Power(1..) | Op::Unary(Unary::Neg | Unary::Abs | Unary::Sqrt), [a]) => {
            vec![a.clone()]
        }
        _ => Vec::new(),
    };
    let (mut found, mut pending, mut seen) = (
        Vec::new(),
        vec![term.clone()],
        std::collections::HashSet::new(),
    );
    while let Some(term) = pending.pop() {
        match parts(&term) {
            _ if term.number().is_some() || !seen.insert(term.clone()) => {}
            parts if parts.is_empty() => found.push(term),
            parts => pending.extend(parts),
        }
    }
    found
}

/// One variable of a spot, which no known sign depends on, and a term in it.
pub struct Line<'a> {
    pub judge: &'a Judge,
    pub spot: &'a Spot,
    pub variable: usize,
    pub term: &'a Term,
}

impl Line<'_> {
    fn at(&self, x: &Ratio) -> Spot {
        self.spot.with(self.variable, Position::Rational(x.clone()))
    }

    pub fn sign(&self, x: &Ratio) -> Option<Signs> {
        self.judge.sign(self.term, &self.at(x))
    }

    fn value(&self, x: &Ratio, bits: usize) -> Option<Value> {
        let value = self.judge.accurate(self.term, &self.at(x), bits).ok()?;
        (value.signs.each().count() == 1).then_some(value)
    }

    /// Narrows a change of sign to so many bits of its size, or as far as signs can be told. A
    /// secant picks one of `2^k` parts, and `k` doubles while it picks the right one.
    fn narrow(&self, lo: &Ratio, hi: &Ratio, bits: usize) -> Option<(Ratio, Ratio)> {
        let mut k = 2;
        let mut ends = [
            (lo.clone(), self.value(lo, 8)?),
            (hi.clone(), self.value(hi, 8)?),
        ];
        for _ in 0..MAX_BRACKET_STEPS + bits {
            let [(lo, below), (hi, above)] = &ends;
            let (width, straddles) = (hi - lo, *lo < Ratio::ZERO && *hi > Ratio::ZERO);
            let missing = lg(&width) - lg(lo).max(lg(hi)) + bits as f64;
            if missing <= 0.0 {
                break;
            }
            k = k.min(missing as usize + 2);
            let share = below.range.over(&below.range.minus(&above.range))?;
            let step = &width * power_of_two(-(k as i64));
            let first = lo + &step * Ratio::from(share.lo.in_units(-(k as i128), Toward::Down));
            let cuts = if straddles {
                vec![Ratio::ZERO]
            } else {
                vec![first.clone(), first + &step]
            };
            for cut in cuts {
                if cut <= ends[0].0 || cut >= ends[1].0 {
                    continue;
                }
                let Some(value) = self.value(&cut, 2 * k + 8) else {
                    return Some((ends[0].0.clone(), ends[1].0.clone()));
                };
                if value.signs == Signs::ZERO {
                    return Some((cut.clone(), cut));
                }
                let side = usize::from(value.signs != ends[0].1.signs);
                ends[side] = (cut, value);
            }
            k = if &ends[1].0 - &ends[0].0 <= step {
                2 * k
            } else {
                (k / 2).max(1)
            };
        }
        let [(lo, _), (hi, _)] = ends;
        Some((lo, hi))
    }

    /// A zero between the two, if the signs there differ and no jump or pole is to blame.
    pub fn zero_between(&self, lo: &Ratio, hi: &Ratio, bits: usize) -> Option<Spot> {
        let rises = match (self.sign(lo)?, self.sign(hi)?) {
            (Signs::ZERO, _) => return Some(self.at(lo)),
            (_, Signs::ZERO) => return Some(self.at(hi)),
            (below, above) if below == above => return None,
            (below, _) => below == Signs::NEGATIVE,
        };
        let (lo, hi) = self.narrow(lo, hi, bits)?;
        let simple = simplest(&lo, &hi);
        if (lo == hi || length(&simple) < bits) && self.sign(&simple) == Some(Signs::ZERO) {
            return Some(self.at(&simple));
        }
        let across = self
            .spot
            .with(self.variable, Position::Between(lo.clone(), hi.clone()));
        let value = self
            .judge
            .value(self.term, &across, |value| value.is_continuous)
            .ok()?;
        let term = if rises { self.term.clone() } else { -self.term };
        let mut spot = self
            .spot
            .with(self.variable, Position::Zero { term, lo, hi });
        spot.known.push((self.term.clone(), Signs::ZERO));
        value.is_continuous.then_some(spot)
    }

    /// A zero within about a thousandth of the guess, which is tried ever farther from it.
    fn zero_near(&self, guess: &Ratio) -> Option<Spot> {
        let size = if guess.is_zero() {
            Ratio::ONE
        } else {
            guess.clone().abs()
        };
        let around = |bits: i64| {
            let reach = &size * power_of_two(-bits);
            self.zero_between(&(guess - &reach), &(guess + reach), BRACKET_BITS)
        };
        [44, 24, 10].into_iter().find_map(around)
    }

    /// The term with each of its roots once, if it is a rational function on this line.
    fn square_free(&self, term: &Term) -> Option<Term> {
        let others = self
            .spot
            .positions
            .iter()
            .enumerate()
            .filter(|(i, _)| *i != self.variable);
        let fixed: Vec<_> = others
            .filter_map(|(i, x)| Some((Term::var(i), num(x.rational()?.clone()))))
            .collect();
        let (top, _) =
            Univariate::fraction(&term.replaced(&fixed), self.variable, self.judge.budget())?;
        Some(top.square_free(self.judge.budget())?.term(self.variable))
    }

    /// A zero near the guess, also where the term only touches 0 but a factor of it crosses.
    pub fn solve(&self, guess: &Ratio) -> Option<Spot> {
        let of = |term: &Term| Line { term, ..*self }.zero_near(guess);
        let mut spot = of(self.term).or_else(|| {
            let parts = factors(self.term).into_iter();
            parts
                .flat_map(|factor| [self.square_free(&factor), Some(factor)])
                .flatten()
                .find_map(|term| of(&term))
        })?;
        spot.known.push((self.term.clone(), Signs::ZERO));
        Some(spot)
    }
}

/// The same point or another zero in its ranges, with each range narrowed to so many bits. A range
/// that another depends on stays as it is.
pub fn narrowed(judge: &Judge, spot: &Spot, bits: usize) -> Spot {
    let mut found = spot.clone();
    let bare = Spot {
        known: Vec::new(),
        ..spot.clone()
    };
    for (variable, position) in spot.positions.iter().enumerate() {
        let Position::Zero { term, lo, hi } = position else {
            continue;
        };
        let line = Line {
            judge,
            spot: &bare,
            variable,
            term,
        };
        if let Some(finer) = line.zero_between(lo, hi, bits) {
            found.positions[variable] = finer.positions[variable].clone();
        }
    }
    found
}
