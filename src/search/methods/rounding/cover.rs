//! Cuts the domain into pieces, the worst first.

use super::cuts;
use super::points::{Region, excess, lg, unsure};
use super::posed::{Goal, Posed};
use super::sums::Sums;
use super::work::Work;
use crate::stage::kernel::rounding::{
    Dyadic, Halt, Id, Node, Part, Proof, Range, Step, Table, Test,
};
use crate::stage::search::budget::MAX_FLOAT_CUTS;

#[derive(Clone)]
struct Cut {
    node: Id,
    at: Dyadic,
    is_above: bool,
}

#[derive(Clone, Debug)]
pub enum State {
    /// No point of it meets the hypotheses.
    Vacant,
    Holds,
    /// The range of a bound's subject, with its ends in floating point.
    Bounded(Range, [f64; 2]),
    /// The logarithm of the amount by which the claim may fail.
    Open(f64),
    /// An operation may have no value, by this condition, or a number is too large.
    Unsure(Option<Test>),
}

#[derive(Clone)]
pub struct Piece {
    cuts: Vec<Cut>,
    steps: Vec<Step>,
    empty: Id,
    pub state: State,
    /// The work of its steps, which PVS repeats.
    pub work: u64,
    /// Where it was cut, and the places of its halves.
    halves: Option<(Id, Dyadic, [usize; 2])>,
}

pub struct Cover<'a> {
    pub posed: &'a Posed,
    pub root: Work<'a>,
    foci: Vec<Id>,
    sums: Sums,
    jumps: Vec<(Id, Id)>,
    /// The nodes to cut.
    axes: Vec<Id>,
    /// Each comes after the piece that it is a half of.
    pub pieces: Vec<Piece>,
    /// The least and the greatest value that no cut is expected to bound more closely.
    pub reach: [f64; 2],
}

impl Piece {
    pub fn depth(&self) -> usize {
        self.cuts.len()
    }
}

impl<'a> Cover<'a> {
    /// `sums` may be cut beside the variables.
    pub fn new(posed: &'a Posed, root: Work<'a>, sums: &[Id]) -> Self {
        let sums = Sums::new(&root, sums);
        let mut cover = Self {
            posed,
            root,
            foci: super::piece::foci(posed),
            jumps: cuts::jumps(posed),
            axes: [&posed.inputs[..posed.variables], &sums.exact].concat(),
            sums,
            pieces: Vec::new(),
            reach: [f64::INFINITY, f64::NEG_INFINITY],
        };
        cover.pieces.push(cover.evaluate(Vec::new()).0);
        cover
    }

    fn enter(&self, cuts: &[Cut]) -> (Work<'a>, Result<(), Halt>) {
        let mut work = Work {
            table: self.root.table.clone(),
            claim: self.root.claim,
            steps: Vec::new(),
        };
        let entered = cuts
            .iter()
            .try_for_each(|cut| work.table.cut(cut.node, &cut.at, cut.is_above));
        (work, entered)
    }

    fn state(&self, table: &Table) -> State {
        for (conditions, hypothesis) in &self.posed.stages {
            if let Some(atom) = unsure(table, conditions) {
                return State::Unsure(Some(atom.clone()));
            } else if table.is_sure(hypothesis, false) {
                return State::Vacant;
            }
        }
        if let Some(atom) = unsure(table, &self.posed.conditions) {
            return State::Unsure(Some(atom.clone()));
        }
        match &self.posed.goal {
            Goal::Range(subject) => match table.range(*subject) {
                range @ Range::Span(lo, hi) => State::Bounded(
                    range.clone(),
                    [lo, hi].map(|end| end.estimate().clamp(-1e307, 1e307)),
                ),
                Range::Any => State::Unsure(None),
            },
            Goal::Holds(test) if table.is_sure(test, true) => State::Holds,
            Goal::Holds(test) => {
                let amount = |atom: &Test| match *atom {
                    Test::Compare(relation, .., d) if table.truth(atom).is_none() => Some(
                        excess(relation, table.range(d))
                            .or(table.range(d).most())
                            .map_or(1e5, |amount| lg(&amount)),
                    ),
                    _ => None,
                };
                State::Open(
                    test.atoms()
                        .into_iter()
                        .filter_map(amount)
                        .fold(-1e5, f64::max),
                )
            }
        }
    }

    fn evaluate(&self, cuts: Vec<Cut>) -> (Piece, Table<'a>) {
        let (mut work, entered) = self.enter(&cuts);
        let before = work.table.arithmetic.work.get();
        let (state, empty) =
            match entered.and_then(|()| work.settle(self.posed, &self.foci, &self.sums)) {
                Ok(()) => (self.state(&work.table), 0),
                Err(Halt::Empty(i)) => (State::Vacant, i),
                Err(Halt::TooLarge) => (State::Unsure(None), 0),
            };
        let spent = work.table.arithmetic.work.get() - before;
        (
            Piece {
                cuts,
                steps: work.steps,
                empty,
                state,
                work: spent,
                halves: None,
            },
            work.table,
        )
    }

    pub fn table(&self, place: usize) -> Table<'a> {
        self.evaluate(self.pieces[place].cuts.clone()).1
    }

    /// The ranges of the variables on a piece.
    pub fn region(&self, place: usize) -> Region {
        let table = self.enter(&self.pieces[place].cuts).0.table;
        let ends = |&i: &Id| {
            table
                .range(i)
                .ends()
                .map(|(lo, hi)| (lo.clone(), hi.max(lo).clone()))
        };
        self.posed.inputs[..self.posed.variables]
            .iter()
            .filter_map(ends)
            .collect()
    }

    /// The logarithm of how far a piece is from being good enough.
    pub fn badness(&self, piece: &Piece) -> f64 {
        match piece.state {
            State::Vacant | State::Holds => f64::NEG_INFINITY,
            State::Bounded(_, [lo, hi]) if self.reach[0] > self.reach[1] => (hi - lo).log2(),
            State::Bounded(_, [lo, hi]) => {
                (hi - self.reach[1]).max(self.reach[0] - lo).max(0.0).log2()
            }
            State::Open(amount) => amount,
            State::Unsure(_) => 1e6,
        }
    }

    /// The pieces that are not cut, if only the first `count` had been made.
    pub fn leaves(&self, count: usize) -> impl Iterator<Item = (usize, &Piece)> {
        let is_whole = move |piece: &Piece| {
            piece
                .halves
                .as_ref()
                .is_none_or(|(.., [below, _])| *below >= count)
        };
        self.pieces[..count]
            .iter()
            .enumerate()
            .filter(move |(_, piece)| is_whole(piece))
    }

    /// Of equals, the latest.
    pub fn worst(&self) -> usize {
        let leaves = self
            .leaves(self.pieces.len())
            .map(|(place, piece)| (self.badness(piece), place));
        leaves
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |(_, place)| place)
    }

    /// A tiny part of a piece: well inside it, or at the corner that its cuts have led towards.
    pub fn tiny(&self, place: usize, is_corner: bool) -> State {
        let mut cuts = self.pieces[place].cuts.clone();
        for (&node, (lo, hi)) in self.posed.inputs.iter().zip(self.region(place)) {
            let side = cuts
                .iter()
                .rfind(|cut| cut.node == node)
                .filter(|_| is_corner)
                .map(|cut| cut.is_above);
            let width = &hi - &lo;
            let inside = &lo
                + &(&width
                    * &Dyadic::new(
                        side.map_or(
                            1_737_339,
                            |is_above| if is_above { (1 << 22) - 2 } else { 1 },
                        ),
                        -22,
                    ));
            // At one float the roundings are known, and say nothing of its neighbours.
            let few_floats = self
                .root
                .table
                .at(node)
                .format()
                .map(|format| Dyadic::power(format.ulp(&inside) + 2));
            let step = width.scaled(-22).max(few_floats.unwrap_or_default());
            let from = inside.min(&hi - &step);
            cuts.push(Cut {
                node,
                at: &from + &step,
                is_above: false,
            });
            cuts.push(Cut {
                node,
                at: from,
                is_above: true,
            });
        }
        let (piece, table) = self.evaluate(cuts);
        // A test that is open here may yet be settled between adjacent floats.
        let is_open =
            |node: &Node| matches!(node, Node::If(test, ..) if table.truth(test).is_none());
        match piece.state {
            State::Bounded(..)
                if table.program.nodes[self.posed.body.clone()]
                    .iter()
                    .any(is_open) =>
            {
                State::Unsure(None)
            }
            state => state,
        }
    }

    fn halves(&self, piece: &Piece, node: Id, at: &Dyadic) -> [Piece; 2] {
        [false, true].map(|is_above| {
            self.evaluate(
                [
                    &piece.cuts[..],
                    &[Cut {
                        node,
                        at: at.clone(),
                        is_above,
                    }],
                ]
                .concat(),
            )
            .0
        })
    }

    /// Makes the cut that leaves the least to do, if there is one.
    pub fn split(&mut self, place: usize) -> bool {
        let piece = &self.pieces[place];
        let table = self.enter(&piece.cuts).0.table;
        let mut options: Vec<(Id, Dyadic, f64)> = Vec::new();
        let jump = self
            .jumps
            .iter()
            .find_map(|&jump| Some((jump.1, cuts::at_jump(&table, self.posed, jump)?, -0.7)));
        options.extend(jump);
        for &node in &self.axes {
            // Where no single cut helps, the variables take turns.
            let turns = piece.cuts.iter().filter(|cut| cut.node == node).count();
            let is_inner = |at: &Dyadic| {
                table
                    .range(node)
                    .ends()
                    .is_some_and(|(lo, hi)| lo < at && at < hi)
            };
            let mut points = cuts::points(table.range(node));
            points.retain(is_inner);
            // A range of two floats has no short number inside.
            if points.is_empty()
                && let Some((lo, hi)) = table.range(node).ends().filter(|(lo, hi)| lo < hi)
            {
                points.push((lo + hi).scaled(-1));
            }
            options.extend(points.into_iter().map(|at| (node, at, 0.01 * turns as f64)));
        }
        let whole = self.badness(piece);
        let left = |half: &Piece| match self.badness(half) {
            f64::NEG_INFINITY => 0.0,
            badness => 0.2 + (badness - whole).min(1.0).exp2(),
        };
        let tried = options
            .into_iter()
            .take_while(|_| piece.depth() < MAX_FLOAT_CUTS)
            .map(|(node, at, penalty)| {
                let halves = self.halves(piece, node, &at);
                let [a, b] = [left(&halves[0]), left(&halves[1])];
                (a.max(b) + 0.7 * a.min(b) + penalty, node, at, halves)
            });
        let Some((_, node, at, halves)) = tried.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return false;
        };
        self.pieces[place].halves = Some((node, at, [self.pieces.len(), self.pieces.len() + 1]));
        self.pieces.extend(halves);
        true
    }

    /// The certificate with only the first `count` pieces.
    pub fn proof(&self, count: usize) -> Proof {
        let part = |piece: &Piece| match piece
            .halves
            .clone()
            .filter(|(.., [below, _])| *below < count)
        {
            Some(cut) => Part {
                cut: Some(cut),
                ..Part::default()
            },
            None => Part {
                steps: piece.steps.clone(),
                empty: piece.empty,
                cut: None,
            },
        };
        let mut parts: Vec<Part> = self.pieces[..count].iter().map(part).collect();
        parts[0].steps.splice(0..0, self.root.steps.iter().cloned());
        Proof { parts }
    }
}
