//! Where steps have to end, and how each hands its errors on to the next.

use crate::big::Abs;
use crate::stage::kernel::Enclosure;
use crate::stage::kernel::flow::{Arithmetic, Handover, Step, System, Tube};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::search::budget::{Fineness, fineness};
use crate::stage::search::flow::course::variables;
use crate::stage::syntax::{Binary, Unary};

pub struct Pace<'a> {
    system: &'a System,
    /// In units of the scale, as all times here are.
    periods: Vec<Int>,
    /// Just before and just after each break. A tiny step takes the jump between them.
    marks: Vec<Int>,
    /// For a system with inputs.
    pub fineness: Option<Fineness>,
    /// Whether steps have to overlap, since no cut falls exactly between two.
    overlaps: bool,
    /// The group of variables that takes up the errors, and how many steps it has taken.
    slot: (usize, usize),
}

/// Whether no product or function has two factors or an operand that a solution moves.
fn is_linear(term: &Term, moves: &dyn Fn(&Term) -> bool) -> bool {
    term.subterms(|_| false).iter().all(|part| {
        let moving = part.args().iter().filter(|arg| moves(arg)).count();
        match part.op() {
            Op::Binary(Binary::Add | Binary::Sub) | Op::Unary(Unary::Neg) => true,
            Op::Binary(Binary::Mul) => moving < 2,
            Op::Binary(Binary::Div) | Op::If => {
                !moves(&part.args()[usize::from(part.args().len() == 2)])
            }
            _ => moving == 0,
        }
    })
}

impl<'a> Pace<'a> {
    pub fn new(system: &'a System, at: &Arithmetic, origin: &Enclosure) -> Self {
        let scaled = |x: &Ratio| x * Ratio::from(at.scale.one().clone());
        let around = |c: &Ratio| {
            [
                scaled(c).floor() - &origin.hi - 1,
                scaled(c).ceil() - &origin.lo + 1,
            ]
        };
        let moving = 1..=system.fields.len() + system.holds.len();
        let moves = |term: &Term| variables(term).iter().any(|i| moving.contains(i));
        let mut laws = system
            .fields
            .iter()
            .chain(system.holds.iter().map(|(term, _)| term));
        let is_linear = laws.all(|law| is_linear(law, &moves));
        let is_plain = |time: &Term| matches!(time.op(), Op::Var(_) | Op::Num(_));
        let has_inputs = !system.inputs.is_empty();
        let is_exact =
            origin.lo == origin.hi && system.calls.iter().all(|(_, time)| is_plain(time));
        Self {
            system,
            periods: system
                .holds
                .iter()
                .map(|(_, h)| scaled(h).floor().max(Int::ONE))
                .collect(),
            marks: system.breaks.iter().flat_map(around).collect(),
            fineness: has_inputs.then(|| fineness(at.degree, is_linear)),
            overlaps: !(has_inputs && is_exact),
            slot: (0, 0),
        }
    }

    /// The length of the longest step from a time on.
    pub fn room(&self, from: &Int) -> Option<Int> {
        let samples = self.periods.iter().map(|period| period - from % period);
        let marks = self.marks.iter().filter(|mark| *mark > from);
        samples.chain(marks.map(|mark| mark - from)).min()
    }

    /// The size of what a group of variables holds in the states.
    fn weight(&self, states: &[Enclosure], slot: usize, size: usize) -> Int {
        let first = self.system.width + 1 + slot * size;
        let own = |state: &Enclosure| {
            let poly = &state.model.poly;
            (poly.norm() - poly.outside(first, size).norm()).abs()
        };
        states.iter().map(own).sum()
    }

    pub fn handover(&mut self, tube: &Tube, step: &Step) -> Handover {
        let (end, states) = (&step.from + &step.length, tube.front().1);
        let is_stopped = self.room(&step.from).as_ref() == Some(&step.length) || end > tube.span();
        let overlaps = self.overlaps && !is_stopped && (&step.length % Tube::PARTS) == 0;
        let goes_on = |period: &Int| overlaps || !(&end % period).is_zero();
        let carried = self.periods.iter().rposition(goes_on).map_or(0, |j| j + 1);
        let size = states.len() + self.periods.len();
        if let Some(fineness) = self.fineness.filter(|f| self.slot.1 >= f.steps_per_slot) {
            let slots = 0..(fineness.generators / size).max(1);
            let lightest = slots.min_by_key(|&slot| self.weight(states, slot, size));
            self.slot = (lightest.unwrap_or(0), 0);
        }
        self.slot.1 += 1;
        Handover {
            // Rounds matter only where a state starts at an exact value.
            rounds: usize::from(tube.segments().is_empty()) * states.len(),
            parts: Tube::PARTS - u8::from(overlaps),
            carried,
            slot: self.slot.0 * size,
            dropped: self.periods.len() - carried,
        }
    }
}
