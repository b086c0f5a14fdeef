//! A statement and its equations as terms, and findings about them as outcomes.

use super::continuity::Continuity;
use crate::stage::kernel::flow::{
    Argument, Arithmetic, Certificate, Chart, Piece, Ranges, System, digits,
};
use crate::stage::kernel::reals::{Ratio, from_rat, to_rat};
use crate::stage::kernel::rules::{Op, Term, Terms, int, num};
use crate::stage::kernel::{Graph, Unreadable};
use crate::stage::search::budget::{
    ENDLESS_HORIZONS, FLOW_WORK, MANY_UNKNOWNS, MAX_FLOW_TERM, SUSPECT_WORK,
};
use crate::stage::search::cover::new_evaluator;
use crate::stage::search::evaluate::{Exact, Shared};
use crate::stage::search::flow::{Course, Halt, arithmetic, variables};
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{
    Checked, Location, Outcome, Reason, Unsettled, Value, Violation,
};
use crate::stage::search::rules::Cause;
use crate::stage::search::witness::{Spot, Truth};
use crate::stage::syntax::{Claim, Expr, Flow, Hold, Relation, Statement, Variable};

pub struct Posed<'a> {
    pub statement: &'a Statement,
    pub flow: &'a Flow,
    /// About the statement with its calls as variables.
    pub inquiry: &'a Inquiry<'a>,
    pub course: Course<'a>,
    /// That the variables lie in their domains, unless none has an end.
    domain: Option<Term>,
    fields: &'a Terms,
}

/// The statement with a variable for each call.
fn flattened(statement: &Statement, flow: &Flow) -> Statement {
    let calls = flow.calls.iter().map(|call| Variable {
        span: call.span.clone(),
        ..Variable::unbounded(call.name.clone())
    });
    Statement {
        variables: statement.variables.iter().cloned().chain(calls).collect(),
        flow: None,
        ..statement.clone()
    }
}

impl Posed<'_> {
    pub fn run<T>(
        statement: &Statement,
        flow: &Flow,
        options: &Options,
        progress: &dyn Fn(f64),
        search: impl FnOnce(&Posed) -> Result<T, Unsettled>,
    ) -> Result<T, Unsettled> {
        let flat = flattened(statement, flow);
        let inquiry = Inquiry::new(&flat, options);
        let effort = options.effort;
        let names = statement.field_variables(flow);
        let (watch, mut fields) = (options.watch(names.clone()), Terms::new(names.clone()));
        let read = |e: &Expr| inquiry.expr(e);
        let hold = |(j, hold): (usize, &Hold)| {
            let term = Terms::new(flow.held_variables(&names, j)).expr(&hold.term)?;
            check_size(&term).map(|()| (term, from_rat(&hold.period)))
        };
        let system = System {
            is_endless: flow.is_endless,
            holds: (flow.holds.iter().enumerate().map(hold)).collect::<Result<_, _>>()?,
            inputs: (flow.inputs.iter().map(|d| d.ends.each_ref().map(from_rat))).collect(),
            breaks: flow.breaks().iter().map(from_rat).collect(),
            start: read(&flow.start)?,
            stop: read(&flow.stop)?,
            fields: (flow.equations.iter().map(|one| fields.expr(&one.field)))
                .collect::<Result<_, _>>()?,
            initials: (flow.equations.iter().map(|one| read(&one.initial)))
                .collect::<Result<_, _>>()?,
            width: statement.variables.len(),
            calls: (flow
                .calls
                .iter()
                .map(|call| Ok((call.function, read(&call.time)?))))
            .collect::<Result<_, Unsettled>>()?,
        };
        system.fields.iter().try_for_each(check_size)?;
        let domain = (statement.domain_claim().map(|_| inquiry.region(None))).transpose()?;
        let is_inside = |point: &[Ratio]| {
            let mut point = point.to_vec();
            point.resize(flat.variables.len(), Ratio::ZERO);
            let truth = |domain| inquiry.judge.truth(domain, &Spot::at(&point));
            inquiry.with_points(SUSPECT_WORK, || {
                (domain.as_ref()).is_none_or(|domain| matches!(truth(domain), Truth::True))
            })
        };
        let shared = Shared::new(effort);
        let continuity = Continuity::new(&system.fields, &watch, &shared, effort);
        let real_jump = |jumps: &[Term]| continuity.real_jump(jumps);
        let evaluator = new_evaluator(Graph::default(), &shared);
        let course = Course {
            system: &system,
            evaluator: &evaluator,
            is_inside: &is_inside,
            real_jump: &real_jump,
            is_eased: flow.is_eased,
            progress,
        };
        let unknowns = system.fields.len() + course.parameters().len();
        let work = FLOW_WORK << u8::from(unknowns >= MANY_UNKNOWNS);
        evaluator.budget.set(work * u64::from(effort.max(1)));
        search(&Posed {
            statement,
            flow,
            inquiry: &inquiry,
            course,
            domain: domain.clone(),
            fields: &fields,
        })
    }
}

fn check_size(term: &Term) -> Result<(), Unsettled> {
    if term.size() > MAX_FLOW_TERM {
        let cause = Cause::TooLarge;
        return Err(Reason::NoRule { cause, near: None }.into());
    }
    Ok(())
}

impl<'a> Posed<'a> {
    /// The same statement about another system, on another domain.
    pub fn on<'b>(&self, system: &'b System, domain: Option<Term>) -> Posed<'b>
    where
        'a: 'b,
    {
        Posed {
            course: Course {
                system,
                ..self.course
            },
            domain,
            ..*self
        }
    }

    /// Runs a search on the system. One without an end is cut off, ever later until the search succeeds.
    pub fn within_reach<T>(
        &self,
        search: impl Fn(&Posed) -> Result<T, Unsettled>,
    ) -> Result<T, Unsettled> {
        let system = self.course.system;
        if !system.is_endless {
            return search(self);
        }
        let up_to = |span: i64| {
            let stop = match system.start.number() {
                Some(start) => num(start + Ratio::from(span)),
                None => &system.start + int(span),
            };
            let is_early = |(_, time): &(usize, Term)| time.join(Op::Compare(Relation::Le), &stop);
            let domain = self
                .domain
                .iter()
                .cloned()
                .chain(system.calls.iter().map(is_early));
            let domain = domain.reduce(|a, b| a.join(Op::And, &b));
            search(&self.on(&system.until(stop), domain))
        };
        let [first, later @ ..] = ENDLESS_HORIZONS;
        (later.into_iter()).fold(up_to(first), |found, span| found.or_else(|_| up_to(span)))
    }

    /// That the parameters lie in their domains.
    pub fn region(&self) -> Result<Term, Unsettled> {
        let region = self.flow.region(self.statement);
        region.map_or(Ok(int(0).under(Op::Any)), |claim| {
            self.inquiry.claim(&claim)
        })
    }

    /// The ranges that the claim's hypotheses leave, and the claim without those that have no call.
    pub fn conclusion(&self, hull: &Piece, claim: &Term) -> (Ranges, Term) {
        match (claim.op(), claim.args()) {
            (Op::Implies, [given, rest])
                if variables(given).iter().all(|&i| i < hull.system.width) =>
            {
                self.conclusion(&hull.narrowed(given).unwrap_or(hull.clone()), rest)
            }
            _ => (hull.ranges.clone(), claim.clone()),
        }
    }

    /// The part of a field that keeps a solution from being shown to exist.
    pub fn rough_part(&self) -> Option<Expr> {
        let part = self.course.system.rough_part()?;
        let held = || self.flow.holds.first().map(|hold| hold.term.clone());
        self.fields.source(&part).cloned().or_else(held)
    }

    /// The claim without its domain.
    pub fn claim(&self, claim: &Claim) -> Result<Term, Unsettled> {
        let whole = self.inquiry.universal(claim)?;
        check_size(&whole)?;
        Ok(match self.domain {
            Some(_) => whole.args()[1].clone(),
            None => whole,
        })
    }

    /// The hull of the domain.
    pub fn piece<'b>(&self, at: &'b Arithmetic) -> Result<Piece<'b>, Unsettled>
    where
        'a: 'b,
    {
        let all = Piece::new(self.course.system, at);
        let Some(domain) = &self.domain else {
            return Ok(all);
        };
        let hull = (all.narrowed(domain).ok()).filter(|_| all.encloser().is_defined(domain));
        let hull = hull.ok_or_else(|| Unreadable::new("an end of a domain has no value"))?;
        match hull.ranges.empty() {
            Some(i) => Err(Reason::EmptyDomain(self.statement.variables[i].name.clone()).into()),
            None => Ok(hull),
        }
    }

    /// How many parameters range over more than a point.
    pub fn uncertain(&self) -> Result<usize, Unsettled> {
        let at = arithmetic(self.course.system, 0, 0);
        Ok(self.course.uncertain(&self.piece(&at)?.ranges).len())
    }

    pub fn whole(&self, claim: &Term) -> Term {
        (self.domain.iter()).fold(claim.clone(), |claim, domain| {
            domain.join(Op::Implies, &claim)
        })
    }

    /// From a certificate on the hull to one of the [`whole`](Self::whole) claim.
    pub fn under_domain<'b>(&self, inner: Chart<'b>) -> Chart<'b> {
        match self.domain {
            Some(_) => inner.map(&|inner| {
                Certificate::Narrowing(Box::new(Certificate::Conclusion(Box::new(inner))))
            }),
            None => inner,
        }
    }

    /// The digits, once the twin has accepted the tubes for the whole claim.
    pub fn checked<'b>(
        &self,
        hull: &Piece<'b>,
        claim: &Term,
        tubes: &Chart<'b>,
    ) -> Result<Checked, Unsettled> {
        let at = hull.at;
        at.scale.allow(u64::MAX);
        let passes = tubes.shows(hull, &self.whole(claim));
        at.scale.take_work();
        let digits = digits(at, &Argument::Tubes(tubes)).filter(|_| passes);
        Ok(Checked {
            digits: digits.ok_or(Reason::Rejected)?,
            more_calls: Vec::new(),
            is_eased: self.flow.is_eased,
            is_solvable: !self.flow.is_eased && hull.system.rough_part().is_none(),
        })
    }

    pub fn halted(&self, halt: Halt) -> Unsettled {
        let source =
            |term: Term| (self.fields.source(&term).cloned()).or(self.inquiry.source(&term));
        Reason::Halted {
            time: self.flow.time.clone(),
            halt: halt.map(source),
        }
        .into()
    }

    /// `value` is that of the term's first operand.
    pub fn undefined(&self, point: &[Ratio], term: &Term, value: Value) -> Outcome {
        let call = match term.op() {
            Op::Var(i) => (i.checked_sub(point.len())).and_then(|k| self.flow.calls.get(k)),
            _ => None,
        };
        let source = self.inquiry.source(term);
        let names = self.statement.variables.iter().map(|v| v.name.clone());
        Outcome::Undefined {
            span: source.as_ref().map_or(0..0, Expr::span),
            point: Some(point.iter().map(to_rat).collect()),
            violation: match call {
                Some(call) => Violation::OutOfTime(call.name.clone()),
                None => Violation::Operand {
                    term: source,
                    value,
                    names: names.collect(),
                    location: Location::At(point.iter().cloned().map(Exact::from).collect()),
                },
            },
        }
    }
}
