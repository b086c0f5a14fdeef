//! What all searches along one system have in common, and why a tube stops short.

use crate::big::Gcd;
use crate::stage::kernel::flow::{Arithmetic, Obstacle, Piece, Ranges, Stuck, System};
use crate::stage::kernel::reals::{Int, Ratio, denominator, to_biguint};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::kernel::{Enclosure, Fault};
use crate::stage::search::budget::{
    FLOW_GUARD_BITS, INPUT_DEGREES, MAX_EXACT_START, MAX_EXACT_TIME, flow_degrees, step_accuracy,
};
use crate::stage::search::evaluate::Evaluator;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Course<'a> {
    pub system: &'a System,
    /// It has the budget.
    pub evaluator: &'a Evaluator,
    /// Whether a point of the hull of the domain lies in the domain.
    pub is_inside: &'a dyn Fn(&[Ratio]) -> bool,
    /// Of the terms that may change their case, one at which a field was not shown to be continuous.
    pub real_jump: &'a dyn Fn(&[Term]) -> Option<Term>,
    /// Whether the fields have `max(radicand, 0)` under their roots. A tube then has to keep each radicand from
    /// falling below 0, since the lemma would say nothing otherwise.
    pub is_eased: bool,
    /// Is told which share of the time a tube has covered.
    pub progress: &'a dyn Fn(f64),
}

/// A tube that does not reach the end of the time's domain.
#[derive(Clone, Debug)]
pub struct Halted<T> {
    /// How far it got.
    pub time: Ratio,
    pub cause: Hindrance<T>,
}

#[derive(Clone, Debug)]
pub enum Hindrance<T> {
    BlowsUp,
    /// The steps shrink to nothing.
    Steep,
    TooWide,
    /// An operand of this term may leave its domain.
    Domain(T),
    /// This term may change its case, and the field may jump there.
    Jump(T),
    /// This term has no enclosure: an unbounded parameter, or an integral.
    Unknown(T),
    OutOfWork,
}

pub type Halt = Halted<Term>;
pub type HaltCause = Hindrance<Term>;

impl From<Stuck> for HaltCause {
    fn from(Stuck { term, obstacle }: Stuck) -> Self {
        match obstacle {
            Obstacle::Fault(Fault::Domain) => Self::Domain(term),
            Obstacle::Fault(Fault::TooLarge) => Self::BlowsUp,
            Obstacle::Fault(Fault::Exhausted) => Self::OutOfWork,
            Obstacle::Unknown | Obstacle::OutOfTime | Obstacle::Straddles => Self::Unknown(term),
        }
    }
}

impl Halt {
    pub fn map<T>(self, change: impl FnOnce(Term) -> T) -> Halted<T> {
        let cause = match self.cause {
            HaltCause::BlowsUp => Hindrance::BlowsUp,
            HaltCause::Steep => Hindrance::Steep,
            HaltCause::TooWide => Hindrance::TooWide,
            HaltCause::Domain(term) => Hindrance::Domain(change(term)),
            HaltCause::Jump(term) => Hindrance::Jump(change(term)),
            HaltCause::Unknown(term) => Hindrance::Unknown(change(term)),
            HaltCause::OutOfWork => Hindrance::OutOfWork,
        };
        Halted {
            time: self.time,
            cause,
        }
    }
}

impl Course<'_> {
    /// Pays for the arithmetic so far, and says whether any work is left.
    pub fn pay(&self, at: &Arithmetic) -> bool {
        let budget = &self.evaluator.budget;
        budget.spend(at.scale.take_work());
        at.scale.allow(budget.left());
        budget.left() > 0
    }

    pub fn enclose(&self, piece: &Piece, term: &Term) -> Result<Rc<Enclosure>, Stuck> {
        let value = piece.encloser().enclose(term);
        self.pay(piece.at);
        value
    }

    /// The degrees to try, for so many uncertain parameters.
    pub fn degrees(&self, parameters: usize) -> &'static [usize] {
        match self.system.inputs.is_empty() {
            true => flow_degrees(parameters),
            false => INPUT_DEGREES,
        }
    }

    /// The parameters that range over more than a point.
    pub fn uncertain(&self, ranges: &Ranges) -> Vec<usize> {
        let is_wide = |i: &usize| ranges.bounded(*i).is_some_and(|(lo, hi)| lo < hi);
        self.parameters().into_iter().filter(is_wide).collect()
    }

    /// The claim's variables that the fields or the initial values use.
    pub fn parameters(&self) -> Vec<usize> {
        let System {
            fields, initials, ..
        } = self.system;
        let held = self.system.holds.iter().map(|(term, _)| term).zip(1..);
        let own = |(law, unseen): (&Term, usize)| {
            let first = self.system.first_parameter() - unseen;
            variables(law)
                .into_iter()
                .filter_map(move |i| i.checked_sub(first))
        };
        let laws = fields.iter().map(|field| (field, 0)).chain(held);
        let mut used: Vec<usize> = (laws.flat_map(own))
            .chain(initials.iter().flat_map(variables))
            .collect();
        used.sort_unstable();
        used.dedup();
        used
    }
}

pub fn variables(term: &Term) -> Vec<usize> {
    let index = |part: &Term| match part.op() {
        Op::Var(i) => Some(*i),
        _ => None,
    };
    term.subterms(|_| false).iter().filter_map(index).collect()
}

/// Its scale holds short initial values exactly, so that a claim may reach them. It also holds the
/// times at which steps end without overlap.
pub fn arithmetic(system: &System, degree: usize, more_bits: u32) -> Arithmetic {
    let join = |most: u64| {
        move |factor: Int, c: &Ratio| {
            let odd = denominator(c) >> denominator(c).trailing_zeros().unwrap_or(0);
            let joined = &factor * &odd / Int::from((&factor).gcd(&odd));
            if joined <= most.into() {
                joined
            } else {
                factor
            }
        }
    };
    let initials = system.initials.iter().filter_map(Term::number);
    let mut factor = initials.fold(Int::ONE, join(MAX_EXACT_START.into()));
    let periods = || system.holds.iter().map(|(_, period)| period);
    if system.first_parameter() > 1 + system.fields.len() || !system.breaks.is_empty() {
        let times = [&system.start]
            .into_iter()
            .chain(system.calls.iter().map(|(_, time)| time));
        factor =
            (periods().chain(times.filter_map(Term::number))).fold(factor, join(MAX_EXACT_TIME));
    }
    let bits = step_accuracy(degree) + FLOW_GUARD_BITS + more_bits;
    Arithmetic::new(to_biguint(&factor), bits, degree)
}
