//! The steps that are taken once, and those that are taken on each piece of the domain.

use super::laws::Candidate;
use super::posed::{Goal, Posed, differences};
use super::sums::Sums;
use super::work::{CALL_BITS, FINE_BITS, Work, width};
use crate::stage::kernel::rounding::{
    Dyadic, Halt, Id, Modelling, Node, Op1, Op2, Range, Step, Test,
};
use crate::stage::search::budget::{MAX_SIGN_TRIALS, MODEL_DEGREES};
use crate::stage::syntax::Relation;

/// Narrows the inputs by the hypotheses, and computes what every piece shares.
pub fn start(work: &mut Work, posed: &Posed) -> Result<(), Halt> {
    work.compute(0..posed.constants.start)?;
    for i in 0..posed.constants.start {
        if let Some(c) = work.table.range(i).single() {
            work.take(Step::Divisor(
                i,
                if c.is_zero() { 1024 } else { c.lowest_place() },
            ))?;
        }
    }
    if !posed.constants.is_empty() {
        work.take(Step::Compute(
            posed.constants.start,
            posed.constants.len(),
            3 * CALL_BITS,
        ))?;
    }
    work.take(Step::Hypotheses)?;
    let mut simple = [
        posed.domain.iter().flat_map(differences).collect(),
        posed.constraints(),
    ]
    .concat();
    simple.retain(|d| (posed.constants.end..posed.body.start).contains(d));
    if !simple.is_empty() {
        work.compute(posed.constants.end..posed.body.start)?;
        work.take(Step::Hypotheses)?;
        simple
            .iter()
            .try_for_each(|&d| work.take(Step::Operands(d)))?;
    }
    work.compute(posed.constants.end..posed.body.end)?;
    work.constrain(posed)
}

/// Finds the signs that the constraints give to sums, and returns those sums.
pub fn find_signs(work: &mut Work, posed: &Posed) -> Result<Vec<Id>, Halt> {
    let mut constraints = posed.constraints();
    constraints.retain(|d| posed.body.contains(d));
    let program = work.table.program;
    let sums = posed
        .body
        .clone()
        .filter(|&i| matches!(program.nodes[i], Node::Binary(Op2::Add | Op2::Sub, ..)));
    let (exact, inexact): (Vec<Id>, Vec<Id>) = sums.partition(|&i| program.ideals[i] == i);
    let mut found = Vec::new();
    if constraints.is_empty() || exact.len() * constraints.len() > MAX_SIGN_TRIALS {
        return Ok(found);
    }
    for i in exact.into_iter().chain(inexact) {
        if work.find_sign(i, &constraints)? {
            work.compute(posed.body.clone())?;
            found.push(i);
        }
    }
    Ok(found)
}

/// Cites each law that says something new. Returns whether there was one.
pub fn cite_laws(work: &mut Work, posed: &Posed, candidates: &[Candidate]) -> Result<bool, Halt> {
    let (extra, constraints) = (
        posed.body.end..work.table.program.nodes.len(),
        posed.constraints(),
    );
    let mut is_used = false;
    for candidate in candidates {
        if let Ok(Some(better)) = work.with_law(candidate, extra.clone(), &constraints) {
            *work = better;
            work.compute(candidate.node + 1..posed.body.end)?;
            is_used = true;
        }
    }
    Ok(is_used)
}

/// Where errors cancel: the differences, outside the program itself, that the goal is computed from.
pub fn foci(posed: &Posed) -> Vec<Id> {
    let nodes = &posed.program.nodes;
    let mut found = Vec::new();
    let roots = match &posed.goal {
        Goal::Holds(test) => differences(test),
        Goal::Range(subject) => vec![*subject],
    };
    for root in roots {
        let (mut pending, mut seen, before) = (
            nodes[root].operands(),
            std::collections::HashSet::new(),
            found.len(),
        );
        while let Some(i) = pending.pop() {
            if posed.program.ideals[i] != i && nodes[i].rounding().is_none() && seen.insert(i) {
                found
                    .extend(matches!(nodes[i], Node::Binary(Op2::Sub | Op2::Add, ..)).then_some(i));
                pending.extend(nodes[i].operands());
            }
        }
        let is_size = |a: Id| matches!(nodes[a], Node::Unary(Op1::Abs, _));
        if found.len() == before || !nodes[root].operands().into_iter().any(is_size) {
            found.push(root);
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

impl Work<'_> {
    /// Narrows the sides of each hypothesis about the body, and what a side takes the size of.
    fn constrain(&mut self, posed: &Posed) -> Result<(), Halt> {
        let mut constraints = posed.constraints();
        constraints.retain(|d| posed.body.contains(d));
        if constraints.is_empty() {
            return Ok(());
        }
        self.take(Step::Hypotheses)?;
        let nodes = &self.table.program.nodes;
        for d in constraints {
            let is_size = |&a: &Id| matches!(nodes[a], Node::Unary(Op1::Abs, _));
            let sizes = nodes[d].operands().into_iter().filter(is_size);
            [d].into_iter()
                .chain(sizes)
                .try_for_each(|i| self.take(Step::Operands(i)))?;
        }
        self.compute(posed.constants.end..posed.body.end)
    }

    /// Narrows a node by a Taylor model, of the least degree that brings it down to `wanted` or that helps.
    fn approximate(&mut self, i: Id, wanted: &Dyadic) -> Result<(), Halt> {
        let (Some(atoms), false) = (self.atoms(&[i]), wanted.is_zero()) else {
            return Ok(());
        };
        let operands = self.table.program.nodes[i].operands();
        let size = operands
            .iter()
            .filter_map(|&a| self.table.range(a).most())
            .map(|most| most.binade())
            .max();
        let bits = (size.unwrap_or(0).max(0) - wanted.binade() + 16).max(32) as u32;
        let (mut best, mut chosen, mut last) = (width(self.table.range(i)), None, None::<Dyadic>);
        for &degree in MODEL_DEGREES
            .iter()
            .filter(|&&degree| degree <= 3 || degree as usize * atoms.len().pow(2) <= 40)
        {
            if best.as_ref().is_some_and(|best| best <= wanted) {
                break;
            }
            let how = Modelling {
                terms: Vec::new(),
                atoms: atoms.clone(),
                bits,
                degree,
            };
            let Some(found) = self.table.residue(i, &how).ok().as_ref().and_then(width) else {
                break;
            };
            let with_margin = &found + &found.scaled(-3);
            if best.as_ref().is_none_or(|best| with_margin < *best) {
                (best, chosen) = (Some(found.clone()), Some(how));
            }
            if last.replace(found).is_some_and(|last| last < with_margin) {
                break;
            }
        }
        chosen.map_or(Ok(()), |how| self.take(Step::Model(i, how)))
    }

    fn focus(&mut self, i: Id, is_equation: bool) -> Result<(), Halt> {
        if is_equation
            && let Some(how) = self.exact_model(i, Vec::new())
            && self
                .table
                .residue(i, &how)
                .is_ok_and(|residue| residue.is_zero())
        {
            return self.take(Step::Model(i, how));
        }
        let ideal = self.table.program.ideals[i];
        if !self.table.range(ideal).is_zero() {
            let charges = if ideal == i {
                Vec::new()
            } else {
                self.table.charges(i, CALL_BITS)?
            };
            let error = charges
                .iter()
                .fold(Range::ZERO, |sum, (_, part)| sum.plus(part))
                .most();
            let operands = self.table.program.nodes[ideal].operands();
            let ranges = || operands.iter().map(|&a| self.table.range(a));
            let size = (ranges().map(Range::least).max().filter(Dyadic::is_positive))
                .or_else(|| ranges().filter_map(Range::most).max());
            // What is far below an ulp of the operands is of no use either.
            let wanted = error
                .map(|error| error.scaled(-6))
                .max(size.map(|size| size.scaled(-62)));
            wanted.map_or(Ok(()), |wanted| self.approximate(ideal, &wanted))?;
        }
        if ideal == i {
            Ok(())
        } else {
            self.take(Step::Errors(i, CALL_BITS))
        }
    }

    /// Notes each `2^k` of one value under a rounding as a power of two, by which scaling is exact.
    fn note_powers(&mut self, posed: &Posed) -> Result<(), Halt> {
        let nodes = &self.table.program.nodes;
        for i in posed.body.clone() {
            if let Node::Unary(Op1::Rounded(_), exact) = nodes[i]
                && let Some(a) = (nodes[exact].operands().into_iter().chain([exact]))
                    .find(|&a| matches!(nodes[a], Node::Unary(Op1::Two, _)))
                && let Some(power) = self.table.range(a).single()
            {
                self.take(Step::Divisor(a, power.lowest_place()))?;
                self.compute(i..posed.body.end)?;
            }
        }
        Ok(())
    }

    /// Whether the node is an `if` that is sure to take another branch than its ideal.
    fn has_turned(&self, i: Id) -> bool {
        let program = self.table.program;
        let truth = |i: Id| {
            let Node::If(test, ..) = &program.nodes[i] else {
                return None;
            };
            self.table.truth(test)
        };
        (truth(i).zip(truth(program.ideals[i]))).is_some_and(|(computed, ideal)| computed != ideal)
    }

    /// All the steps of a piece, whose cuts have been made.
    pub fn settle(&mut self, posed: &Posed, foci: &[Id], sums: &Sums) -> Result<(), Halt> {
        self.compute(posed.constants.end..posed.body.end)?;
        sums.narrow(self, posed.body.end)?;
        self.note_powers(posed)?;
        // Where a test goes the other way, the error is the difference of two ranges.
        if posed.body.clone().any(|i| self.has_turned(i)) {
            self.take(Step::Compute(posed.body.start, posed.body.len(), FINE_BITS))?;
        }
        if posed
            .stages
            .iter()
            .any(|(conditions, _)| !conditions.is_empty())
        {
            self.take(Step::Hypotheses)?;
            self.constrain(posed)?;
        }
        let is_equation = |i: Id| match &posed.goal {
            Goal::Holds(test) => test
                .atoms()
                .iter()
                .any(|atom| matches!(atom, Test::Compare(Relation::Eq, .., d) if *d == i)),
            Goal::Range(_) => false,
        };
        let last = match &posed.goal {
            Goal::Holds(test) => differences(test).into_iter().max().unwrap_or(0),
            Goal::Range(subject) => *subject,
        };
        for &i in foci {
            if matches!(posed.goal, Goal::Holds(_)) && self.table.is_sure(self.claim, true) {
                break;
            }
            self.focus(i, is_equation(i))?;
            self.compute(i + 1..last + 1)?;
        }
        Ok(())
    }
}
