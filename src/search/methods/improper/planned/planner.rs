//! The plan of one integral: its inner integral first, then the cases of its ends.

use super::compared::Bounds;
use super::prover::Prover;
use super::shape::{Shape, both};
use super::site::Site;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::plans::{Judge, Parts, Plan, Planned, Scene, Tail, sides};
use crate::stage::search::budget::INNER_ACCURACY;
use crate::stage::search::outcome::expressions::binary;
use crate::stage::search::outcome::{Reason, Unsettled};
use crate::stage::syntax::{Binary, Claim, Expr, Kind, Relation};

/// Where the antiderivatives of a plan come from.
#[derive(Clone, Copy)]
pub enum Mode<'a> {
    /// From the table, so that there is no error.
    Exact,
    /// From the bounds that a claim gives the integral.
    Compared(&'a Bounds),
    /// From weights at the singular ends, with quadrature between, for an error of about this size.
    Numeric(&'a Ratio),
}

/// A plan, with what it shows.
pub struct Estimate {
    pub plan: Plan,
    pub value: Expr,
    pub error: Expr,
}

/// Plans one case.
type Branch<'a> = &'a dyn Fn(&Planner) -> Result<Estimate, Unsettled>;

pub fn declined() -> Unsettled {
    Reason::BeyondBoxes.into()
}

fn choice(test: &Claim, a: Expr, b: Expr) -> Expr {
    match a.to_string() == b.to_string() {
        true => a,
        false => Expr::new(Kind::If(test.clone(), a, b), 0..0),
    }
}

impl Estimate {
    /// From one for where the test holds, and one for where it fails.
    fn joined(test: &Claim, [a, b]: [Self; 2], join: impl FnOnce(Box<[Plan; 2]>) -> Plan) -> Self {
        Self {
            plan: join(Box::new([a.plan, b.plan])),
            value: choice(test, a.value, b.value),
            error: choice(test, a.error, b.error),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub prover: &'a Prover<'a>,
    pub shape: &'a Shape,
    pub scene: Scene<'a>,
    pub mode: Mode<'a>,
    pub is_inner: bool,
}

/// The twin has accepted the plan.
pub fn plan(
    prover: &Prover,
    shape: &Shape,
    guard: &Claim,
    is_inner: bool,
    mode: Mode,
) -> Result<Planned, Unsettled> {
    let with = |inner: Option<Planned>| {
        let prove = |names: &[String], claim: &_| prover.derive(names, claim);
        let judge = &Judge::new(&prove);
        let (body, zone) = match inner {
            Some(_) => (shape.hollow(), shape.zone(guard)),
            None => (shape.body.clone(), guard.clone()),
        };
        let scene = Scene {
            judge,
            names: &shape.names,
            guard,
            zone: &zone,
            inner: inner.as_ref(),
            body: &body,
        };
        let found = Planner {
            prover,
            shape,
            scene,
            mode,
            is_inner,
        }
        .by_ends()?;
        let planned = Planned {
            integral: shape.integral.clone(),
            is_improper: shape.is_improper,
            names: shape.names.clone(),
            body,
            inner: inner.map(Box::new),
            zone,
            estimate: found.value,
            error: found.error,
            plan: found.plan,
        };
        judge
            .checks(guard, is_inner, &planned)
            .ok_or_else(declined)?;
        Ok(planned)
    };
    let Some(inner) = &shape.inner else {
        return with(None);
    };
    let of_inner = |mode| plan(prover, inner, &shape.zone(guard), true, mode);
    match (
        of_inner(Mode::Exact).and_then(|inner| with(Some(inner))),
        mode,
    ) {
        (Err(_), Mode::Numeric(_)) if !inner.needs_plan() => with(None),
        (Err(_), Mode::Numeric(tolerance)) => with(Some(of_inner(Mode::Numeric(
            &(tolerance / Ratio::from(INNER_ACCURACY)),
        ))?)),
        (planned, _) => planned,
    }
}

impl Planner<'_> {
    fn under(&self, test: Claim, then: Branch) -> Result<Estimate, Unsettled> {
        let guard = &both(self.scene.guard, Some(test));
        then(&Planner {
            scene: Scene {
                guard,
                ..self.scene
            },
            ..*self
        })
    }

    fn by_cases(&self, test: Claim, each: [Branch; 2]) -> Result<Estimate, Unsettled> {
        let both = [
            self.under(test.clone(), each[0])?,
            self.under(Claim::Not(test.clone().into()), each[1])?,
        ];
        Ok(Estimate::joined(&test, both, |plans| {
            Plan::Cases(test.clone(), plans)
        }))
    }

    /// Plans for where the edge is at most 0, and for the rest.
    pub fn by_sides(&self, edge: Expr, each: [Branch; 2]) -> Result<Estimate, Unsettled> {
        let [below, above] = sides(&edge);
        if !self.is_inner {
            return self.by_cases(below, each);
        }
        let both = [
            self.under(below.clone(), each[0])?,
            self.under(above, each[1])?,
        ];
        Ok(Estimate::joined(&below, both, |plans| {
            Plan::Sides(edge, plans)
        }))
    }

    fn by_ends(&self) -> Result<Estimate, Unsettled> {
        let [a, b] = self.shape.ends.clone();
        if !self.shape.is_improper || !self.shape.may_meet(self.prover, self.scene.guard) {
            return self.by_direction();
        }
        if self.is_inner {
            return Err(Reason::EndsMeet(self.shape.integral.clone()).into());
        }
        let empty = |_: &Planner| {
            let parts = Parts {
                lowest: Tail::Closed,
                start: a.clone(),
                middle: Vec::new(),
                highest: Tail::Closed,
            };
            Ok(Estimate {
                plan: Plan::Parts {
                    is_upwards: true,
                    parts: Box::new(parts),
                },
                value: Expr::whole_number(0),
                error: Expr::whole_number(0),
            })
        };
        self.by_cases(
            Claim::Compare(Relation::Eq, a.clone(), b),
            [&empty, &|this| this.by_direction()],
        )
    }

    fn by_direction(&self) -> Result<Estimate, Unsettled> {
        let going = |is_upwards| move |this: &Planner| Site::new(this, is_upwards)?.estimate();
        if let Some(is_upwards) = self.shape.is_upwards {
            return going(is_upwards)(self);
        }
        let [a, b] = self.shape.ends.clone();
        self.by_sides(binary(Binary::Sub, a, b), [&going(true), &going(false)])
    }
}
