//! Plans for `check_integral`: for integrands that jump or hold an improper integral, for ends that
//! meet, and for exact values.

mod compared;
mod jumps;
mod peeled;
mod planner;
mod primitive;
mod prover;
mod shape;
mod site;
mod tails;
mod terms;
#[cfg(test)]
mod tests;

use super::split::{defined_inside, under_binder};
use super::statement::Reducer;
use super::survey::{guard, samples};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::plans::{Judge, Planned};
use crate::stage::search::methods::method::Run;
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::outcome::{Outcome, Reason, Unsettled};
use crate::stage::search::outcome::{Reduction, Split};
use crate::stage::syntax::{Claim, Task};
use compared::Bounds;
use planner::{Mode, declined, plan};
use prover::Prover;
use shape::{Shape, outermost};

/// The integrals of a statement.
pub struct Plans<'a> {
    inquiry: &'a Inquiry<'a>,
    prover: Prover<'a>,
    guard: Claim,
    shapes: Vec<Shape>,
}

impl<'a> Plans<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>) -> Option<Self> {
        let (statement, prover) = (inquiry.statement, Prover::new(&inquiry.options));
        let (guard, names) = (
            guard(statement).inline(),
            Vec::from_iter(statement.variables.iter().map(|v| v.name.clone())),
        );
        let integrals = outermost(statement.task.expressions());
        let shapes = integrals
            .iter()
            .map(|integral| Shape::new(&prover, &names, &guard, integral));
        Some(Self {
            shapes: shapes.collect::<Option<_>>()?,
            inquiry,
            prover,
            guard,
        })
    }

    fn reduction(&self, mode: Mode) -> Result<Reduction, Unsettled> {
        let prove = |names: &[String], claim: &_| self.prover.derive(names, claim);
        let (mut spans, mut proper, mut splits) = (Vec::new(), Vec::new(), Vec::new());
        for shape in &self.shapes {
            if matches!(mode, Mode::Numeric(_)) && !shape.needs_plan() {
                proper.push(shape.integral.span());
                continue;
            }
            let planned = match mode {
                Mode::Numeric(_) if self.shapes.len() > 1 => self
                    .plan(shape, Mode::Exact)
                    .or_else(|_| self.plan(shape, mode))?,
                Mode::Exact | Mode::Compared(_) | Mode::Numeric(_) => self.plan(shape, mode)?,
            };
            for one in std::iter::successors(Some(&planned), |one| one.inner.as_deref()) {
                if one.is_improper {
                    &mut spans
                } else {
                    &mut proper
                }
                .push(one.integral.span());
            }
            let proofs = Judge::new(&prove)
                .shown(&self.guard, &planned)
                .ok_or(Reason::Rejected)?;
            splits.push(Split::Planned(Box::new(planned), proofs));
        }
        // All uses of an integral in a `def` have one text.
        if splits.is_empty() || proper.iter().any(|span| spans.contains(span)) {
            return Err(declined());
        }
        Ok(Reduction {
            guard: self.guard.clone(),
            spans,
            splits,
        })
    }

    fn plan(&self, shape: &Shape, mode: Mode) -> Result<Planned, Unsettled> {
        plan(&self.prover, shape, &self.guard, false, mode)
    }

    fn run(
        &self,
        task: Run,
        is_fixed: bool,
        reduce: &dyn Fn(&Ratio) -> Result<Reduction, Unsettled>,
    ) -> Result<Outcome, Unsettled> {
        let samples = &samples(self.inquiry, &self.guard)?;
        task(&Reducer {
            inquiry: self.inquiry,
            samples,
            reduce,
            is_fixed,
        })
    }

    /// Whether an integrand has a root of more than a line at a singular end, where cuts mostly fail.
    pub fn has_hard_root(&self) -> bool {
        self.shapes.iter().any(Shape::has_hard_root)
    }

    /// By antiderivatives from the table.
    pub fn exact(&self, task: Run) -> Result<Outcome, Unsettled> {
        let reduction = self.reduction(Mode::Exact)?;
        self.run(task, true, &|_| Ok(reduction.clone()))
    }

    /// By the derivatives of the bounds that the claim gives its one integral.
    pub fn compared(&self, task: Run) -> Result<Outcome, Unsettled> {
        let (Task::Prove(claim), [shape]) = (&self.inquiry.statement.task, &self.shapes[..]) else {
            return Err(declined());
        };
        let reduction = self.reduction(Mode::Compared(&Bounds::new(claim, &shape.names[0])))?;
        self.run(task, true, &|_| Ok(reduction.clone()))
    }

    /// By weights and quadrature.
    pub fn numeric(&self, task: Run) -> Result<Outcome, Unsettled> {
        // No other method has looked between the ends of an integrand that jumps.
        for shape in self
            .shapes
            .iter()
            .filter(|shape| shape.body.jumps() && shape.inner.is_none())
        {
            let statement = under_binder(self.inquiry.statement, &shape.integral);
            let inquiry = Inquiry::new(&statement, &self.inquiry.options);
            let defined =
                Claim::Defined(shape.body.clone()).given(vec![shape.range(&self.guard, [true; 2])]);
            defined_inside(&inquiry, &inquiry.claim(&defined)?)?;
        }
        let is_fixed = !self
            .shapes
            .iter()
            .any(|shape| shape.integral.integrals().len() > 1 || shape.is_improper);
        self.run(task, is_fixed, &|accuracy| {
            self.reduction(Mode::Numeric(accuracy))
        })
    }
}
