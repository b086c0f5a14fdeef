//! Which integrals of a statement are improper, and where they have to converge.

use super::split::under_binder;
use crate::stage::kernel::Unreadable;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{PARAMETER_POINTS, QUICK, SIDE_WORK};
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::outcome::expressions::number;
use crate::stage::search::outcome::{Reason, Unsettled};
use crate::stage::search::witness::{Spot, hunt, scenarios};
use crate::stage::syntax::{Binder, Claim, Expr, Kind, Relation, Span, Statement, Task};
use std::collections::{HashMap, HashSet};

pub fn has_infinite_end(statement: &Statement) -> bool {
    let mut integrals = statement
        .task
        .expressions()
        .into_iter()
        .flat_map(Expr::integrals);
    integrals.any(Expr::has_infinite_end)
}

/// The domain, and the first hypotheses up to one that holds an integral.
pub fn guard(statement: &Statement) -> Claim {
    let mut hypotheses = Vec::new();
    match &statement.task {
        Task::Prove(claim) => {
            let mut claim = claim;
            while let Claim::Implies(hypothesis, rest) = claim {
                hypotheses.push(&**hypothesis);
                claim = rest;
            }
        }
        Task::Bound { condition, .. } => hypotheses.extend(condition),
        Task::Model { .. } | Task::Exists(_) | Task::Roots { .. } => {}
    }
    let conjuncts = hypotheses.into_iter().flat_map(|claim| match claim {
        Claim::And(parts) => &parts[..],
        _ => std::slice::from_ref(claim),
    });
    let is_plain = |claim: &&Claim| claim.expressions().iter().all(|e| e.integrals().is_empty());
    let plain = conjuncts.take_while(is_plain).cloned();
    Claim::all(statement.domain_claim().into_iter().chain(plain).collect())
        .unwrap_or_else(|| Claim::Defined(number(&Default::default())))
}

pub struct Survey {
    /// The integrals must converge wherever it holds.
    pub guard: Claim,
    /// Where the improper integrals are written. All uses of one in a `def` are taken as improper.
    pub spans: Vec<Span>,
    /// Each of them once, without calls.
    pub integrals: Vec<Expr>,
}

impl Survey {
    pub fn new(inquiry: &Inquiry) -> Result<Self, Unsettled> {
        let statement = inquiry.statement;
        let mut survey = Self {
            guard: guard(statement),
            spans: Vec::new(),
            integrals: Vec::new(),
        };
        let mut all = statement.task.expressions();
        all.retain(|e| !e.integrals().is_empty());
        let inlined: Vec<Expr> = all.into_iter().map(Expr::inline).collect();
        let integrals: Vec<&Expr> = inlined.iter().flat_map(Expr::integrals).collect();
        // Inside another integral, a name may stand for that one's variable.
        let bound: HashSet<usize> = integrals.iter().flat_map(|e| using_binder(e)).collect();
        for integral in integrals.iter().rev() {
            let is_improper = integral.has_infinite_end()
                || !bound.contains(&integral.address())
                    && !survey.is_within(integral)
                    && survey.is_singular(inquiry, integral);
            if is_improper && !survey.spans.contains(&integral.span()) {
                survey.spans.push(integral.span());
            }
        }
        let mut texts = HashSet::new();
        for integral in integrals {
            if !survey.spans.contains(&integral.span()) {
                continue;
            }
            if bound.contains(&integral.address()) || survey.is_within(integral) {
                return Err(Unreadable::new(
                    "an inner improper integral was not shown to converge all along the one around it",
                )
                .into());
            }
            if texts.insert(integral.to_string()) {
                survey.integrals.push(integral.clone());
            }
        }
        Ok(survey)
    }

    /// Whether an improper integral lies within this one.
    fn is_within(&self, integral: &Expr) -> bool {
        let mut inner = integral.children().into_iter().flat_map(Expr::integrals);
        inner.any(|inner| self.spans.contains(&inner.span()))
    }

    /// Whether the rules fail to show that the integrand is defined at both ends.
    fn is_singular(&self, inquiry: &Inquiry, integral: &Expr) -> bool {
        let Kind::Bind {
            binder: Binder::Integral,
            body,
            variable,
            from,
            to,
        } = integral.kind()
        else {
            return false;
        };
        if body.is_total() {
            return false;
        }
        let statement = under_binder(inquiry.statement, integral);
        let inquiry = Inquiry::new(&statement, &inquiry.options);
        let t = Expr::new(Kind::Var(statement.variables[0].name.clone()), 0..0);
        let body = body.substitute(&HashMap::from([(variable.clone(), t.clone())]));
        let may_fail = |end: &&Expr| {
            let there = Claim::Compare(Relation::Eq, t.clone(), (*end).clone());
            let given = Claim::And(vec![self.guard.clone(), there]);
            let claim = Claim::Implies(given.into(), Claim::Defined(body.clone()).into());
            inquiry.allow(SIDE_WORK);
            (inquiry.claim(&claim)).is_ok_and(|term| inquiry.derive(&term, 1).is_err())
        };
        [from, to].iter().any(may_fail)
    }
}

/// A few points of the guard: the first that is found, and the outermost in each variable.
pub fn samples(inquiry: &Inquiry, guard: &Claim) -> Result<Vec<Vec<Ratio>>, Unsettled> {
    let (guard, variables) = (inquiry.claim(guard)?, inquiry.judge.variables);
    if variables == 0 {
        return Ok(vec![Vec::new()]);
    }
    let mut points: Vec<Vec<Ratio>> = Vec::new();
    let mut accept = |spot: &Spot| {
        points.extend(spot.point().filter(|_| inquiry.judge.holds(&guard, spot)));
        points.len() >= PARAMETER_POINTS
    };
    inquiry.with_points(QUICK.work, || {
        hunt(
            &inquiry.judge,
            &scenarios(&guard, true),
            QUICK,
            None,
            &mut accept,
        )
    });
    let outermost = (0..variables).flat_map(|i| {
        [
            points.iter().min_by_key(|point| &point[i]),
            points.iter().max_by_key(|point| &point[i]),
        ]
    });
    let mut samples = vec![points.first().ok_or(Reason::NoValue)?.clone()];
    for point in outermost.flatten() {
        if !samples.contains(point) {
            samples.push(point.clone());
        }
    }
    Ok(samples)
}

/// The addresses of the integrals in the integrand that use its variable.
fn using_binder(integral: &Expr) -> Vec<usize> {
    let Kind::Bind {
        binder: Binder::Integral,
        body,
        variable,
        ..
    } = integral.kind()
    else {
        return Vec::new();
    };
    let inner = body.integrals().into_iter();
    let using = inner.filter(|inner| inner.free_variables().contains(variable));
    using.map(Expr::address).collect()
}
