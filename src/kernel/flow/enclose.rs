//! Encloses a term of the rules. A claim's enclosure says whether it is true, false or open.

use crate::big::Abs;
use crate::stage::kernel::reals::{Int, Ratio, is_negative, log2, ratio};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::kernel::{Enclosure, Fault, Scale};
use crate::stage::syntax::{Binary, Relation, Unary};
use std::collections::HashMap;
use std::rc::Rc;

/// The subterm that has no enclosure, and why.
#[derive(Clone, Debug)]
pub(crate) struct Stuck {
    pub term: Term,
    pub obstacle: Obstacle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Fault(Fault),
    /// A variable that has no enclosure, or a term of a kind that has none.
    Unknown,
    /// The term is the time of a call, and may lie outside the time's domain.
    OutOfTime,
    /// The term is the time of a call, and no one step of the tube holds all its values.
    Straddles,
}

impl Stuck {
    pub fn unknown(variable: usize) -> Self {
        Self {
            term: Term::var(variable),
            obstacle: Obstacle::Unknown,
        }
    }

    /// Whether PVS gets no enclosure either.
    pub(super) fn is_shared(&self) -> bool {
        !matches!(
            self.obstacle,
            Obstacle::Fault(Fault::TooLarge | Fault::Exhausted)
        )
    }
}

pub(super) type Enclosed = Result<Rc<Enclosure>, Stuck>;

/// Encloses terms over one set of variables, each subterm once.
pub(crate) struct Encloser<'a> {
    variable: Box<dyn Fn(usize) -> Enclosed + 'a>,
    d: usize,
    s: &'a Scale,
    known: HashMap<Term, Rc<Enclosure>>,
    /// Each `if`, `floor`, `ceil`, `sign` and `atan2` that may change its case.
    pub jumps: Vec<Term>,
}

impl Enclosure {
    fn truth(surely: bool, possibly: bool, s: &Scale) -> Self {
        let value = |holds: bool| s.one() * u8::from(holds);
        Self::range(value(surely), value(possibly))
    }

    pub fn is_false(&self) -> bool {
        self.hi <= Int::ZERO
    }

    fn not(&self, s: &Scale) -> Self {
        Self::truth(self.is_false(), !self.is_positive(), s)
    }

    fn both(&self, other: &Self, s: &Scale) -> Self {
        let surely = self.is_positive() && other.is_positive();
        Self::truth(surely, !(self.is_false() || other.is_false()), s)
    }

    fn either(&self, other: &Self, s: &Scale) -> Self {
        let surely = self.is_positive() || other.is_positive();
        Self::truth(surely, !(self.is_false() && other.is_false()), s)
    }

    fn below(&self, other: &Self, strict: bool, s: &Scale) -> Self {
        let gap = other.sub(self);
        let passes = |end: &Int| !(is_negative(end) || strict && end.is_zero());
        Self::truth(passes(&gap.lo), passes(&gap.hi), s)
    }

    fn compare(&self, relation: Relation, other: &Self, s: &Scale) -> Self {
        let up = |strict| self.below(other, strict, s);
        let down = |strict| other.below(self, strict, s);
        match relation {
            Relation::Lt => up(true),
            Relation::Le => up(false),
            Relation::Gt => down(true),
            Relation::Ge => down(false),
            Relation::Ne => up(true).either(&down(true), s),
            Relation::Eq => up(false).both(&down(false), s),
        }
    }

    /// The angle of the point `(x, self)`, away from the cut along the negative axis.
    fn atan2(&self, x: &Self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if x.is_positive() {
            return self.div(x, d, s)?.atan(d, s);
        }
        let half = ratio(if self.is_positive() { 1 } else { -1 }, 2);
        let turned = x.div(self, d, s)?.atan(d, s)?;
        Ok(Self::pi(s)?.scale(&half).sub(&turned))
    }

    fn power(&self, n: u64, d: usize, s: &Scale) -> Result<Self, Fault> {
        let power = match n {
            0 => Self::one(s),
            1 => self.clone(),
            _ if n.is_multiple_of(2) => self.power(n / 2, d, s)?.square(d, s),
            _ => self.mul(&self.power(n - 1, d, s)?, d, s),
        };
        s.admit(&power.lo).and(s.admit(&power.hi)).map(|()| power)
    }

    /// A rising function to the integers, given on numbers over the scale.
    fn stairs(&self, step: impl Fn(&Int) -> Int, s: &Scale) -> Self {
        Self::range(step(&self.lo) * s.one(), step(&self.hi) * s.one())
    }
}

impl<'a> Encloser<'a> {
    pub(super) fn new(variable: impl Fn(usize) -> Enclosed + 'a, d: usize, s: &'a Scale) -> Self {
        Self {
            variable: Box::new(variable),
            d,
            s,
            known: HashMap::new(),
            jumps: Vec::new(),
        }
    }

    pub fn of_constants(d: usize, s: &'a Scale) -> Self {
        Self::new(|i| Err(Stuck::unknown(i)), d, s)
    }

    /// A result shows that the term is defined.
    pub fn enclose(&mut self, term: &Term) -> Result<Rc<Enclosure>, Stuck> {
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        let value = match (term.op(), term.args()) {
            (Op::Var(i), _) => (self.variable)(*i)?,
            (Op::And | Op::Or | Op::Implies | Op::If, [test, rest @ ..]) => {
                let test = self.enclose(test)?;
                let settled = |holds| Rc::new(Enclosure::truth(holds, holds, self.s));
                match (term.op(), test.is_positive(), test.is_false()) {
                    (Op::And, _, true) => settled(false),
                    (Op::Implies, _, true) | (Op::Or, true, _) => settled(true),
                    (Op::If, true, _) => self.enclose(&rest[0])?,
                    (Op::If, _, true) => self.enclose(&rest[1])?,
                    _ => self.strictly(term)?,
                }
            }
            _ => self.strictly(term)?,
        };
        self.known.insert(term.clone(), value.clone());
        Ok(value)
    }

    /// From the enclosures of all operands.
    fn strictly(&mut self, term: &Term) -> Enclosed {
        let operands = term.args().iter().map(|operand| self.enclose(operand));
        let operands: Vec<Rc<Enclosure>> = operands.collect::<Result<_, _>>()?;
        let stuck = |obstacle| Stuck {
            term: term.clone(),
            obstacle,
        };
        let s = self.s;
        let value = (self.node(term, &operands))
            .ok_or_else(|| stuck(Obstacle::Unknown))?
            .and_then(|value| s.admit(&value.lo).and(s.admit(&value.hi)).map(|()| value))
            .map_err(|fault| stuck(Obstacle::Fault(fault)))?;
        s.charge_sums(20 + 6 * value.model.poly.size(), log2(&value.hi));
        let may_jump = match term.op() {
            Op::Unary(function) => function.jumps() && value.lo != value.hi,
            // The angle jumps from pi to -pi across the negative x axis.
            Op::Binary(Binary::Atan2) => {
                let (y, x) = (&operands[0], &operands[1]);
                x.lo < Int::ZERO && y.lo < Int::ZERO && y.hi >= Int::ZERO
            }
            op => matches!(op, Op::If),
        };
        if may_jump {
            self.jumps.push(term.clone());
        }
        Ok(Rc::new(value))
    }

    fn node(&self, term: &Term, x: &[Rc<Enclosure>]) -> Option<Result<Enclosure, Fault>> {
        let (d, s) = (self.d, self.s);
        let number = |i: usize| term.args()[i].number();
        Some(match term.op() {
            Op::Num(c) => Ok(Enclosure::constant(c, s)),
            Op::Pi => Enclosure::pi(s),
            Op::E => Enclosure::one(s).unary(Unary::Exp, d, s),
            Op::Unary(Unary::Floor) => Ok(x[0].stairs(|end| s.unit.floor(end.clone()), s)),
            Op::Unary(Unary::Ceil) => Ok(x[0].stairs(|end| s.unit.ceiling(end.clone()), s)),
            Op::Unary(Unary::Sign) => Ok(x[0].stairs(Int::signum, s)),
            Op::Unary(function) => x[0].unary(*function, d, s),
            Op::Power(n @ 0..) => x[0].power(n.unsigned_abs(), d, s),
            Op::Power(n) => (x[0].reciprocal(d, s)).and_then(|y| y.power(n.unsigned_abs(), d, s)),
            Op::Binary(Binary::Atan2) => x[0].atan2(&x[1], d, s),
            Op::Binary(operator) => match (operator, number(0), number(1)) {
                (Binary::Mul, Some(c), _) => Ok(x[1].scale(c)),
                (Binary::Div, _, Some(c)) if !c.is_zero() => Ok(x[0].scale(&(Ratio::ONE / c))),
                _ => x[0].binary(*operator, &x[1], d, s),
            },
            Op::Compare(relation) => Ok(x[0].compare(*relation, &x[1], s)),
            Op::Within => Ok((x[1].below(&x[0], false, s)).both(&x[0].below(&x[2], false, s), s)),
            Op::Any => Ok(Enclosure::truth(true, true, s)),
            Op::Not => Ok(x[0].not(s)),
            Op::And => Ok(x[0].both(&x[1], s)),
            Op::Or => Ok(x[0].either(&x[1], s)),
            Op::Implies => Ok(x[0].not(s).either(&x[1], s)),
            Op::Iff => Ok((x[0].both(&x[1], s)).either(&x[0].not(s).both(&x[1].not(s), s), s)),
            Op::If => Ok(Enclosure::range(
                (&x[1].lo).min(&x[2].lo).clone(),
                (&x[1].hi).max(&x[2].hi).clone(),
            )),
            Op::Var(_) | Op::Integral(_) | Op::Opaque | Op::Tail(..) => return None,
        })
    }

    /// Comparisons and connectives are defined by their form, also of variables with no enclosure.
    pub fn is_defined(&mut self, term: &Term) -> bool {
        let is_total = match term.op() {
            Op::Binary(operator) => !matches!(operator, Binary::Div | Binary::Pow | Binary::Atan2),
            Op::Unary(function) => *function == Unary::Neg,
            Op::Num(_) | Op::Var(_) | Op::Compare(_) | Op::Within | Op::Any | Op::If => true,
            Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff => true,
            Op::Pi | Op::E | Op::Power(_) | Op::Integral(_) | Op::Opaque | Op::Tail(..) => false,
        };
        is_total && term.args().iter().all(|operand| self.is_defined(operand))
            || self.enclose(term).is_ok()
    }
}

impl Enclosure {
    /// The larger magnitude of its ends.
    pub fn reach(&self) -> Int {
        (&self.lo).abs().max((&self.hi).abs())
    }
}
