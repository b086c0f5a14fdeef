//! Runs a program exactly at single points, for its largest value and for counterexamples.

use super::posed::{Goal, Posed};
use super::work::FINE_BITS;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rounding::{Arithmetic, Dyadic, Id, Range, Step, Table, Test, truths};
use crate::stage::search::outcome::{Outcome, Refutation, Unsettled, Violation};
use crate::stage::syntax::{Binary, Expr, Format, Kind, Relation, Sort, Variable};

pub type Region = Vec<(Dyadic, Dyadic)>;

/// The binary logarithm of a magnitude.
pub fn lg(x: &Dyadic) -> f64 {
    if x.is_zero() {
        f64::NEG_INFINITY
    } else {
        x.binade() as f64 + x.abs().scaled(-x.binade()).estimate().log2()
    }
}

/// How far the difference may lie on a side that the relation forbids. It is negative if there is room.
pub fn excess(relation: Relation, difference: &Range) -> Option<Dyadic> {
    let (lo, hi) = difference.ends()?;
    let [below, _, above] = truths(relation);
    [(!below).then(|| -lo), (!above).then(|| hi.clone())]
        .into_iter()
        .flatten()
        .max()
}

/// The first atom of the conditions that is not sure to hold.
pub fn unsure<'t>(table: &Table, conditions: &'t [Test]) -> Option<&'t Test> {
    fn inside<'t>(table: &Table, test: &'t Test) -> &'t Test {
        match test {
            Test::And(p, _) if !table.is_sure(p, true) => inside(table, p),
            Test::And(_, q) | Test::Implies(_, q) => inside(table, q),
            _ => test,
        }
    }
    conditions
        .iter()
        .find(|test| !table.is_sure(test, true))
        .map(|test| inside(table, test))
}

pub struct Runner<'a> {
    /// Its library rounds correctly, which every `libm` allows.
    posed: &'a Posed,
    variables: &'a [Variable],
    constants: Table<'a>,
    random: fastrand::Rng,
    /// The point that comes nearest to failing, or has the largest value, with that amount.
    pub best: Option<(Dyadic, Vec<Dyadic>, Range)>,
    /// Whether some point has met the hypotheses.
    pub is_inhabited: bool,
    pub runs: Vec<(f64, f64)>,
}

pub fn ratios(point: &[Dyadic]) -> Vec<Ratio> {
    point.iter().map(Dyadic::ratio).collect()
}

/// Computes nodes at a point.
pub fn compute(table: &mut Table, nodes: std::ops::Range<Id>) -> Option<()> {
    table
        .take(
            &Test::Float(Format::Binary64, 0),
            &Step::Compute(nodes.start, nodes.len(), FINE_BITS),
        )
        .ok()
}

impl<'a> Runner<'a> {
    pub fn new(posed: &'a Posed, variables: &'a [Variable], arithmetic: &'a Arithmetic) -> Self {
        let mut constants = Table::new(&posed.program, arithmetic);
        compute(&mut constants, 0..posed.constants.end);
        Self {
            posed,
            variables,
            constants,
            random: fastrand::Rng::with_seed(754),
            best: None,
            is_inhabited: false,
            runs: Vec::new(),
        }
    }

    fn undefined(&self, table: &Table, atom: &Test, point: &[Dyadic]) -> Unsettled {
        let term = self
            .posed
            .guarded
            .get(atom)
            .and_then(|node| self.posed.sources.get(node))
            .cloned();
        let operand = table
            .range(atom.operands()[0])
            .ends()
            .map_or(Ratio::ZERO, |(lo, _)| lo.ratio());
        let overflow = if let Test::Finite(format, _) = atom {
            Some(*format)
        } else {
            None
        };
        let names = self.variables.iter().map(|variable| variable.name.clone());
        Box::new(Outcome::Undefined {
            span: term.as_ref().map_or(0..0, |term| term.span()),
            point: Some(ratios(point).iter().map(to_rat).collect()),
            violation: Violation::Computed {
                term,
                overflow,
                operand,
                point: names.zip(ratios(point)).collect(),
            },
        })
    }

    /// Whether the conditions are sure to hold. One that is sure to fail is an error.
    fn has_value(
        &self,
        table: &Table,
        conditions: &[Test],
        point: &[Dyadic],
    ) -> Result<bool, Unsettled> {
        let Some(atom) = unsure(table, conditions) else {
            return Ok(true);
        };
        let overflows = |table: &Table| match atom {
            Test::Finite(format, i) => table.range(*i).least() > format.largest(),
            _ => false,
        };
        // A real power is computed through a logarithm, but may itself have a value at 0.
        let source = self
            .posed
            .guarded
            .get(atom)
            .and_then(|node| self.posed.sources.get(node));
        if let Test::Compare(Relation::Gt, base, ..) = atom
            && matches!(source.map(Expr::kind), Some(Kind::Binary(Binary::Pow, ..)))
            && !table.range(*base).is_nonzero()
        {
            return Ok(false);
        }
        let is_reached = |test: &Test| is_reached(table, test, atom);
        match (table.is_sure(atom, false) || overflows(table)) && conditions.iter().any(is_reached)
        {
            true => Err(self.undefined(table, atom, point)),
            false => Ok(false),
        }
    }

    fn run(&mut self, point: Vec<Dyadic>, is_plotted: bool) -> Result<(), Unsettled> {
        let (posed, mut table) = (self.posed, self.constants.clone());
        posed
            .inputs
            .iter()
            .zip(&point)
            .for_each(|(&i, x)| table.pin(i, x));
        // What is not reached stays unknown, and so decides nothing.
        compute(&mut table, posed.constants.end..posed.body.end);
        let is_inside = |atom: &&Test| matches!(atom, Test::Float(..)) || table.is_sure(atom, true);
        if !posed
            .domain
            .iter()
            .flat_map(Test::atoms)
            .all(|atom| is_inside(&atom))
        {
            return Ok(());
        }
        for (conditions, hypothesis) in &posed.stages {
            if !(self.has_value(&table, conditions, &point)? && table.is_sure(hypothesis, true)) {
                return Ok(());
            }
        }
        self.is_inhabited = true;
        if !self.has_value(&table, &posed.conditions, &point)? {
            return Ok(());
        }
        let (amount, value) = match &posed.goal {
            Goal::Range(subject) => (
                table
                    .range(*subject)
                    .ends()
                    .map(|_| table.range(*subject).least()),
                table.range(*subject).clone(),
            ),
            Goal::Holds(test) => {
                let miss = |atom: &Test| match *atom {
                    Test::Compare(relation, .., d) => excess(relation, table.range(d)),
                    _ => None,
                };
                if table.is_sure(test, false) {
                    let refutation = match miss(test).filter(Dyadic::is_positive) {
                        Some(amount) => Refutation::MissesBy {
                            amount: amount.ratio(),
                            exact: false,
                        },
                        None => Refutation::Fails,
                    };
                    return Err(Box::new(Outcome::Refuted {
                        point: ratios(&point).iter().map(to_rat).collect(),
                        refutation,
                    }));
                }
                (test.atoms().into_iter().filter_map(miss).max(), Range::Any)
            }
        };
        let height = value.ends().map(|(lo, _)| lo).or(amount.as_ref());
        if let Some((x, y)) = point.first().zip(height).filter(|_| is_plotted) {
            self.runs.push((x.estimate(), y.estimate()));
        }
        if let Some(amount) =
            amount.filter(|amount| self.best.as_ref().is_none_or(|(best, ..)| amount > best))
        {
            self.best = Some((amount, point, value));
        }
        Ok(())
    }

    fn fraction(&mut self) -> Dyadic {
        Dyadic::new(self.random.u64(..), -64)
    }

    /// Anywhere, or at an end, near one, or in any binade.
    fn coordinate(&mut self, (lo, hi): &(Dyadic, Dyadic), is_even: bool) -> Dyadic {
        let step = &(hi - lo) * &self.fraction();
        match self.random.u8(..8) {
            _ if is_even => lo + &step,
            0 => [lo, hi][self.random.usize(..2)].clone(),
            1 | 2 => lo + &step.scaled(-self.random.i64(0..24)),
            3 | 4 => hi - &step.scaled(-self.random.i64(0..24)),
            5 => (lo + &step)
                .scaled(-self.random.i64(0..1100) >> self.random.u8(..6))
                .clamp(lo.clone(), hi.clone()),
            _ => lo + &step,
        }
    }

    /// The ends of a variable's range are of its sort, so rounding stays inside.
    fn typed(&self, point: Vec<Dyadic>) -> Vec<Dyadic> {
        let typed = |(x, variable): (Dyadic, &Variable)| match variable.sort {
            Sort::Float(format) => format.round(&x),
            Sort::Integer => x.nearest(0),
            Sort::Real => x,
        };
        point.into_iter().zip(self.variables).map(typed).collect()
    }

    /// Runs the program at points of the region, or for so much work. `is_even` spreads them evenly.
    pub fn scatter(
        &mut self,
        region: &Region,
        (count, work): (usize, u64),
        is_even: bool,
    ) -> Result<(), Unsettled> {
        let until = self.constants.arithmetic.work.get() + work;
        for _ in 0..if region.is_empty() { 1 } else { count } {
            let point = region
                .iter()
                .map(|range| self.coordinate(range, is_even))
                .collect();
            self.run(self.typed(point), is_even)?;
            if self.constants.arithmetic.work.get() > until {
                break;
            }
        }
        Ok(())
    }

    /// Runs it ever again near the best point.
    pub fn climb(&mut self, domain: &Region, (count, work): (usize, u64)) -> Result<(), Unsettled> {
        let until = self.constants.arithmetic.work.get() + work;
        for _ in 0..count {
            let Some((_, best, _)) = self
                .best
                .clone()
                .filter(|_| self.constants.arithmetic.work.get() <= until)
            else {
                break;
            };
            let places = self.random.i64(3..24);
            let near = |(x, (lo, hi)): (&Dyadic, &(Dyadic, Dyadic))| {
                let reach = (hi - lo).min(x.abs().scaled(4)).scaled(-places);
                ((x - &reach).max(lo.clone()), (x + &reach).min(hi.clone()))
            };
            let region: Region = best.iter().zip(domain).map(near).collect();
            let point = region
                .iter()
                .map(|range| self.coordinate(range, true))
                .collect();
            self.run(self.typed(point), false)?;
        }
        Ok(())
    }
}

/// Whether the atom stands in the condition, under guards that are all sure to hold.
fn is_reached(table: &Table, condition: &Test, atom: &Test) -> bool {
    match condition {
        Test::And(p, q) => is_reached(table, p, atom) || is_reached(table, q, atom),
        Test::Implies(guard, q) => table.is_sure(guard, true) && is_reached(table, q, atom),
        _ => std::ptr::eq(condition, atom),
    }
}
