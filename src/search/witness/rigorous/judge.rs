//! The value of a term and the truth of a claim at a point, rigorously. The precision rises until
//! the answer shows, and a part is evaluated only where the parts to its left leave it needed.

use super::functions::Functions;
use super::integrals::{Integrals, NewEvaluator};
use super::interval::Interval;
use super::spot::{Position, Spot};
use super::value::{Lack, Value};
use crate::stage::kernel::Region;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Signs, Term};
use crate::stage::search::budget::{Budget, FIRST_POINT_BITS, MAX_BITS, point_step_work};
use crate::stage::search::evaluate::{Exact, Shared};
use crate::stage::search::numbers::length;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// Why a term has no value, and the subterm that is to blame.
#[derive(Clone, Debug)]
pub struct Fault {
    pub lack: Lack,
    pub term: Term,
}

#[derive(Clone, Debug)]
pub enum Truth {
    True,
    False,
    /// This subterm has an operand outside its domain.
    Undefined(Term),
    Unknown,
}

pub struct Judge {
    pub variables: usize,
    functions: Functions,
    pub integrals: Integrals,
}

impl Judge {
    pub fn new(variables: usize, effort: u32, shared: &Shared, new: NewEvaluator) -> Self {
        Self {
            variables,
            functions: Functions::new(effort),
            integrals: Integrals::new(shared, new),
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.functions.budget
    }

    pub fn is_spent(&self) -> bool {
        self.budget().left() == 0
    }

    /// Runs `search` on at most so much of the work that is left.
    pub fn within<T>(&self, work: u64, search: impl FnOnce() -> T) -> T {
        let budget = self.budget();
        let kept = budget.left().saturating_sub(work);
        budget.set(budget.left() - kept);
        let found = search();
        budget.set(budget.left() + kept);
        found
    }

    /// The value at one precision.
    pub fn value_at(&self, term: &Term, spot: &Spot, bits: usize) -> Result<Value, Fault> {
        Pass {
            judge: self,
            spot,
            bits,
            done: HashMap::new(),
        }
        .value(term)
    }

    /// The first value that is `enough`, or else the best that can be had.
    pub fn value(
        &self,
        term: &Term,
        spot: &Spot,
        enough: impl Fn(&Value) -> bool,
    ) -> Result<Value, Fault> {
        // More bits do not narrow what the width of a range leaves open.
        let ranges = spot.positions.iter().filter_map(Position::range);
        let useful = ranges
            .map(|(lo, hi)| length(lo).max(length(hi)) + 2 * FIRST_POINT_BITS)
            .max();
        let most = useful.unwrap_or(self.budget().limit(MAX_BITS));
        let mut bits = FIRST_POINT_BITS;
        let mut best = self.value_at(term, spot, bits);
        while bits < most
            && !self.is_spent()
            && best
                .as_ref()
                .map_or_else(|fault| fault.lack == Lack::Unsure, |value| !enough(value))
        {
            bits *= 4;
            best = match (self.value_at(term, spot, bits), best) {
                (Err(fault), Ok(value)) if fault.lack != Lack::Undefined => return Ok(value),
                (next, _) => next,
            };
        }
        best
    }

    /// The value to so many bits of its size, if they can be had.
    pub fn accurate(&self, term: &Term, spot: &Spot, bits: usize) -> Result<Value, Fault> {
        self.value(term, spot, |value| {
            let range = &value.range;
            value.signs == Signs::ZERO || range.width().top() + bits as i128 <= range.top()
        })
    }

    /// The sign of a term that is defined at the spot, if it can be told.
    pub fn sign(&self, term: &Term, spot: &Spot) -> Option<Signs> {
        let is_single = |value: &Value| value.signs.each().count() == 1;
        let value = self.value(term, spot, is_single).ok()?;
        is_single(&value).then_some(value.signs)
    }

    pub fn truth(&self, claim: &Term, spot: &Spot) -> Truth {
        match self.value(claim, spot, |value| value.may_hold() != value.may_fail()) {
            Ok(value) if !value.may_fail() => Truth::True,
            Ok(value) if !value.may_hold() => Truth::False,
            Err(Fault {
                lack: Lack::Undefined,
                term,
            }) => Truth::Undefined(term),
            Ok(_) | Err(_) => Truth::Unknown,
        }
    }

    /// The subterm that is undefined at the spot, if that can be shown of one.
    pub fn fault(&self, term: &Term, spot: &Spot) -> Option<Term> {
        let fault = self.value(term, spot, |_| true).err()?;
        (fault.lack == Lack::Undefined).then_some(fault.term)
    }

    pub fn holds(&self, claim: &Term, spot: &Spot) -> bool {
        matches!(self.truth(claim, spot), Truth::True)
    }

    /// A range for each variable, to so many bits where it is an irrational constant.
    pub fn region(&self, spot: &Spot, bits: usize) -> Option<Region> {
        let range = |position: &Position| match position {
            Position::Rational(x) => Some((x.clone(), x.clone())),
            Position::Constant(c) => self.accurate(c, &Spot::default(), bits).ok()?.ends(),
            Position::Zero { lo, hi, .. } | Position::Between(lo, hi) => {
                Some((lo.clone(), hi.clone()))
            }
        };
        spot.positions.iter().map(range).collect()
    }
}

/// One evaluation at one precision.
struct Pass<'a> {
    judge: &'a Judge,
    spot: &'a Spot,
    bits: usize,
    done: HashMap<Term, Value>,
}

impl Pass<'_> {
    fn value(&mut self, term: &Term) -> Result<Value, Fault> {
        if let Some(value) = self.done.get(term) {
            return Ok(value.clone());
        }
        if self.judge.is_spent() {
            return Err(Fault {
                lack: Lack::OutOfReach,
                term: term.clone(),
            });
        }
        let mut value = self.step(term)?;
        let exact_bits = value.rational().map_or(0, length);
        self.judge
            .budget()
            .spend(point_step_work(self.bits, exact_bits));
        for (known, signs) in &self.spot.known {
            match known.sides() {
                _ if known == term => value = self.narrowed(value, *signs),
                Some((a, b)) if a == term => match b.number() {
                    Some(c) if *signs == Signs::ZERO => value = Value::number(c, self.bits),
                    Some(c) if c.is_zero() => value = self.narrowed(value, *signs),
                    Some(_) | None => {}
                },
                Some(_) | None => {}
            }
        }
        self.done.insert(term.clone(), value.clone());
        Ok(value)
    }

    fn narrowed(&self, value: Value, signs: Signs) -> Value {
        match value.signs & signs {
            Signs::ZERO => Value::number(&Ratio::ZERO, self.bits),
            signs => Value { signs, ..value },
        }
    }

    fn step(&mut self, term: &Term) -> Result<Value, Fault> {
        let (functions, bits) = (&self.judge.functions, self.bits);
        let truth = |may_hold, may_fail| Ok(Value::truth(may_hold, may_fail, bits));
        let among = |signs: Signs, wanted: Signs| (signs.meets(wanted), signs.meets(!wanted));
        let value = match (term.op(), term.args()) {
            (Op::Num(c), _) => Ok(Value::number(c, bits)),
            (Op::Var(i), _) => return self.variable(*i),
            (Op::Integral(_), _) => {
                let region = self
                    .judge
                    .region(self.spot, bits / 2)
                    .ok_or(Lack::OutOfReach);
                region.and_then(|region| {
                    self.judge
                        .integrals
                        .value(term, &region, bits, self.judge.budget())
                })
            }
            (Op::Pi, _) => (functions.pi(bits).ok_or(Lack::OutOfReach)).map(|pi| Value {
                exact: Some(Exact::pi_times(Ratio::ONE)),
                ..pi.into()
            }),
            (Op::E, _) => Value::number(&Ratio::ONE, bits).unary(Unary::Exp, functions),
            (Op::Unary(Unary::Tan), [a])
                if self.value(&a.call(Unary::Cos))?.signs == Signs::ZERO =>
            {
                Err(Lack::Undefined)
            }
            (Op::Unary(function), [a]) => self.value(a)?.unary(*function, functions),
            (Op::Power(n), [a]) => self.value(a)?.power(*n, functions),
            (Op::Opaque, [a]) => Ok(self.value(a)?),
            (Op::Binary(Binary::Sub), [a, b]) => return self.difference(a, b),
            (Op::Binary(operator), [a, b]) => {
                self.value(a)?.binary(*operator, &self.value(b)?, functions)
            }
            (Op::Compare(relation), [a, b]) => {
                let (may_hold, may_fail) =
                    among(self.difference(a, b)?.signs, Signs::holding(*relation));
                truth(may_hold, may_fail)
            }
            (Op::Within, [z, lo, hi]) => {
                let above = among(self.difference(z, lo)?.signs, Signs::NONNEGATIVE);
                let below = among(self.difference(z, hi)?.signs, Signs::NONPOSITIVE);
                truth(above.0 && below.0, above.1 || below.1)
            }
            (Op::Any, [a]) => self.value(a).map(|_| truth(true, false))?,
            (Op::Not, [a]) => self.value(a).map(|a| truth(a.may_fail(), a.may_hold()))?,
            (Op::Iff, [a, b]) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                truth(
                    a.signs.meets(b.signs),
                    a.may_hold() && b.may_fail() || a.may_fail() && b.may_hold(),
                )
            }
            (Op::And, [a, b]) => return self.choice(a, Ok(b), Err(false)),
            (Op::Or, [a, b]) => return self.choice(a, Err(true), Ok(b)),
            (Op::Implies, [a, b]) => return self.choice(a, Ok(b), Err(true)),
            (Op::If, [test, a, b]) => return self.choice(test, Ok(a), Ok(b)),
            // No statement has the tail of a series.
            _ => Err(Lack::OutOfReach),
        };
        value.map_err(|lack| Fault {
            lack,
            term: term.clone(),
        })
    }

    fn variable(&mut self, i: usize) -> Result<Value, Fault> {
        match &self.spot.positions[i] {
            Position::Rational(x) => Ok(Value::number(x, self.bits)),
            Position::Constant(c) => self.value(c),
            Position::Zero { lo, hi, .. } | Position::Between(lo, hi) => {
                Ok(Interval::between(lo, hi, self.bits).into())
            }
        }
    }

    /// The term that a variable stands for, or else the term itself.
    fn meaning<'t>(&'t self, term: &'t Term) -> &'t Term {
        match term.op() {
            Op::Var(i) => match &self.spot.positions[*i] {
                Position::Constant(c) => c,
                Position::Rational(_) | Position::Zero { .. } | Position::Between(..) => term,
            },
            _ => term,
        }
    }

    fn difference(&mut self, a: &Term, b: &Term) -> Result<Value, Fault> {
        let value = self
            .value(a)?
            .binary(Binary::Sub, &self.value(b)?, &self.judge.functions);
        let value = value.map_err(|lack| Fault { lack, term: a - b })?;
        let of_known = |(known, signs): &(Term, Signs)| match known.sides() {
            Some(sides) if sides == (a, b) => *signs,
            Some(sides) if sides == (b, a) => -*signs,
            Some(_) | None => Signs::ANY,
        };
        let own = if self.meaning(a) == self.meaning(b) {
            Signs::ZERO
        } else {
            Signs::ANY
        };
        let signs = self.spot.known.iter().map(of_known).fold(own, |a, b| a & b);
        Ok(self.narrowed(value, signs))
    }

    /// `if`, whose branches are terms or truth values.
    fn choice(
        &mut self,
        test: &Term,
        yes: Result<&Term, bool>,
        no: Result<&Term, bool>,
    ) -> Result<Value, Fault> {
        let test = self.value(test)?;
        let mut branch = |branch: Result<&Term, bool>| match branch {
            Ok(term) => self.value(term),
            Err(holds) => Ok(Value::truth(holds, !holds, self.bits)),
        };
        if test.may_hold() != test.may_fail() {
            return branch(if test.may_hold() { yes } else { no });
        }
        // A branch that is undefined may not be the one that is taken.
        let unsure = |fault| Fault {
            lack: Lack::Unsure,
            ..fault
        };
        let (yes, no) = (branch(yes).map_err(unsure)?, branch(no).map_err(unsure)?);
        let range = yes.range.hull(&no.range);
        Ok(Value {
            is_continuous: range.is_point(),
            ..range.into()
        })
    }
}
