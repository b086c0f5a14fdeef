//! A claim by a set that solutions cannot leave. They start in it, or tubes lead into it.

use super::blame::blame;
use super::ladder::{Attempt, climb};
use super::posed::Posed;
use crate::stage::kernel::flow::{
    Argument, Certificate, Chart, Piece, System, Trap, digits, is_timer, is_total, put,
};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Derivation, Op, Term, Theorem, int, num};
use crate::stage::search::budget::{
    FENCE_DEGREES, FLOW_WORK, LEAD_UNITS, TRAP_CLAIM_PARTS, TRAP_SPEED_FACTOR, TRAP_WORK,
};
use crate::stage::search::flow::{
    Formula, Goal, Orbits, Shape, arithmetic, cover, own, short, variables,
};
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::outcome::{Checked, Outcome, Reason, Unsettled};
use crate::stage::syntax::{Binary, Call, Claim, Statement, Task, Variable};

/// How far the search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Only the claim's own sides, from the start.
    Own,
    All,
}

/// The degree of each fitted barrier, the room around the solutions, and its decay in their unit of time.
const SHAPES: &[(usize, f64, f64)] = &[
    (2, 2.0, 0.25),
    (2, 4.0, 0.02),
    (4, 1.5, 0.25),
    (4, 2.0, 0.02),
    (6, 1.5, 0.25),
    (8, 1.5, 0.25),
];

/// The system with a call of each state at the one time of the claim, and where those are.
fn with_all_states(posed: &Posed) -> Option<(System, Vec<usize>, Vec<Call>)> {
    let (mut system, mut more) = (posed.course.system.clone(), Vec::new());
    let (time, first) = (system.calls.first()?.1.clone(), posed.flow.calls.first()?);
    system
        .calls
        .iter()
        .all(|(_, own)| *own == time)
        .then_some(())?;
    let place = |state: usize| {
        let known = system.calls.iter().position(|call| call.0 == state);
        known.unwrap_or_else(|| {
            system.calls.push((state, time.clone()));
            more.push(Call {
                name: format!("{}({})", posed.flow.equations[state].name, first.time),
                function: state,
                ..first.clone()
            });
            system.calls.len() - 1
        })
    };
    let places = (0..posed.flow.equations.len()).map(place).collect();
    Some((system, places, more))
}

struct Trapper<'a> {
    posed: &'a Posed<'a>,
    /// With as many variables as any claim of a trap has.
    rules: &'a Inquiry<'a>,
    orbits: &'a Orbits<'a>,
    /// With its domain.
    claim: &'a Term,
}

/// A certificate for the claim, which is given without its domain. Fails with a counterexample, if tubes meet one.
pub fn by_trap(posed: &Posed, claim: &Term, reach: Reach) -> Result<Option<Checked>, Unsettled> {
    let Some((system, places, more_calls)) = with_all_states(posed) else {
        return Ok(None);
    };
    let at = arithmetic(&system, 0, 0);
    let region = posed.region()?;
    let empty = Trap {
        system: &system,
        region: &region,
        places: &places,
        barriers: Vec::new(),
        margin: ratio(1, 1 << 20),
        since: None,
        limit: None,
    };
    if !empty.is_plain() || posed.flow.is_eased || may_jump(posed) {
        return Ok(None);
    }
    let count = system.first_parameter() + system.width + system.calls.len();
    let variables = (0..count).map(|i| Variable::unbounded(format!("v{i}")));
    let space = Statement::unnamed(variables.collect(), Task::Prove(Claim::constant(true)));
    let rules = Inquiry::new(&space, &posed.inquiry.options);
    rules.allow(TRAP_WORK);
    let orbits = Orbits::new(&system, &posed.piece(&at)?.ranges);
    let trapper = Trapper {
        posed,
        rules: &rules,
        orbits: &orbits,
        claim: &posed.whole(claim),
    };
    let mut found = trapper.search(&empty, &on_curve(&system, claim), reach)?;
    // A claim that ends at some time needs no barrier, though existence for all time does.
    let early = posed.piece(&at)?;
    let early = early.on(posed.conclusion(&early, claim).0);
    if found.is_none()
        && system.is_endless
        && let Ok(time) = posed.course.enclose(&early, empty.time())
    {
        let since = Some(Ratio::from(at.scale.value(&time.hi).ceil()));
        found = trapper.attempt(Trap { since, ..empty }, &[])?;
    }
    Ok(found.map(|checked| Checked {
        more_calls,
        ..checked
    }))
}

/// A field that jumps need have no solution, and a lemma about all of them would then say nothing.
fn may_jump(posed: &Posed) -> bool {
    let System { fields, breaks, .. } = posed.course.system;
    let has_cases = |part: &Term| match part.op() {
        Op::Unary(function) => function.jumps(),
        Op::If => !is_timer(breaks, &part.args()[0]),
        op => matches!(op, Op::Binary(Binary::Atan2)),
    };
    let parts = fields.iter().flat_map(|field| field.subterms(|_| false));
    (posed.course.real_jump)(&Vec::from_iter(parts.filter(has_cases))).is_some()
}

/// The least and the largest value of a term on some simulated solutions.
pub fn simulated_range(posed: &Posed, term: &Term) -> Option<[Ratio; 2]> {
    let (system, ..) = with_all_states(posed)?;
    let at = arithmetic(&system, 0, 0);
    let orbits = Orbits::new(&system, &posed.piece(&at).ok()?.ranges);
    let formula = Formula::new(&on_curve(&system, term));
    let values = || orbits.points.iter().map(|point| formula.at(point));
    let ends = [
        values().fold(f64::MAX, f64::min),
        values().fold(f64::MIN, f64::max),
    ];
    let [lo, hi] = ends.map(|end| Ratio::try_from(end).ok());
    Some([lo?, hi?])
}

/// The term in the variables of a barrier. All calls are at one time.
fn on_curve(system: &System, term: &Term) -> Term {
    let System { width, calls, .. } = system;
    put(term, &|i| match i.checked_sub(*width) {
        Some(call) => Term::var(1 + calls[call].0),
        None if calls[0].1 == Term::var(i) => Term::var(0),
        None => Term::var(1 + system.fields.len() + i),
    })
}

impl Trapper<'_> {
    fn search(
        &self,
        empty: &Trap,
        claim: &Term,
        reach: Reach,
    ) -> Result<Option<Checked>, Unsettled> {
        let (orbits, start) = (self.orbits, self.orbits.start());
        let with = |barriers: Vec<Term>, since: Option<Ratio>| Trap {
            barriers,
            since,
            ..empty.clone()
        };
        let (own, mut traps) = (own(claim), Vec::new());
        traps.extend(orbits.keep(&own, start).then(|| with(own.clone(), None)));
        let conserved = orbits.conserved(empty, &self.posed.course.parameters());
        let levels: Vec<Term> = conserved.iter().flat_map(|h| [h.clone(), -h]).collect();
        traps.extend((!levels.is_empty()).then(|| with(levels, None)));
        for trap in traps {
            if let Some(checked) = self.attempt(trap, &[])? {
                return Ok(Some(checked));
            }
        }
        if reach == Reach::Own {
            return Ok(None);
        }
        let is_constant = variables(empty.time()).is_empty();
        let goal = Goal {
            claim: Formula::new(claim),
            time: is_constant.then(|| Formula::new(empty.time()).at(&[])),
        };
        if let Some(time) = orbits.first_failure(&goal) {
            return self.refuted_by(empty, 1.25 * time - 0.25 * start + orbits.unit);
        }
        for (barriers, margin) in FENCE_DEGREES
            .iter()
            .filter_map(|&degree| orbits.fences(&goal, degree))
        {
            if let Some(checked) = self.attempt(
                Trap {
                    margin,
                    ..with(barriers, None)
                },
                &[],
            )? {
                return Ok(Some(checked));
            }
        }
        let leads = LEAD_UNITS.map(|units| start + units * orbits.unit);
        let leads = leads
            .into_iter()
            .filter(|time| time - start < (orbits.end - start) / 4.0);
        let leads = leads.filter_map(|time| short(time, (time - start) / 8.0));
        let timed = [false, true]
            .into_iter()
            .take(1 + usize::from(!empty.system.is_endless));
        for since in [None].into_iter().chain(leads.map(Some)) {
            let first = since.as_ref().map_or(start, |time| time.to_f64().value());
            if since.is_some()
                && orbits.keep(&own, first)
                && let Some(checked) = self.attempt(with(own.clone(), since.clone()), &[])?
            {
                return Ok(Some(checked));
            }
            for (&(degree, room, decay), is_timed) in SHAPES
                .iter()
                .flat_map(|s| timed.clone().map(move |t| (s, t)))
            {
                let shape = Shape {
                    degree,
                    is_timed,
                    room,
                    decay: decay / orbits.unit,
                };
                let Some(fitted) = orbits.fitted(&goal, first, &shape) else {
                    continue;
                };
                let mut trap = with(fitted.walls, since.clone());
                trap.margin = fitted.margin;
                let decays = trap.decaying(&fitted.barrier, &fitted.decay);
                trap.barriers.push(fitted.barrier);
                if let Some(checked) = self.attempt(trap, &[decays])? {
                    return Ok(Some(checked));
                }
            }
        }
        Ok(None)
    }

    /// Fails if tubes up to about that time hold a counterexample.
    fn refuted_by(&self, empty: &Trap, time: f64) -> Result<Option<Checked>, Unsettled> {
        let since = short(time, (time - self.orbits.start()) / 16.0);
        match since.filter(|_| empty.system.is_endless) {
            None => Ok(None),
            since => self
                .lead(
                    &Trap {
                        since,
                        ..empty.clone()
                    },
                    &[],
                )
                .map(|_| None),
        }
    }

    fn derived(&self, claim: &Term) -> Option<Theorem> {
        let proof = self.rules.derive(claim, TRAP_CLAIM_PARTS).ok()?;
        Derivation::universal(claim, &proof.theorem).and(Some(proof.theorem))
    }

    /// The `helps` are claims from which the last barrier's falling follows.
    fn attempt(&self, mut trap: Trap, helps: &[Term]) -> Result<Option<Checked>, Unsettled> {
        let Some(proofs) = self.proofs(&mut trap, helps) else {
            return Ok(None);
        };
        let digits = match trap.since {
            Some(_) => self.lead(&trap, &proofs)?,
            None => {
                let (trap, proofs, lead) = (&trap, &proofs[..], None);
                digits(
                    &arithmetic(trap.system, 0, 0),
                    &Argument::Trap { trap, proofs, lead },
                )
            }
        };
        Ok(digits.map(|digits| Checked {
            digits,
            more_calls: Vec::new(),
            is_eased: false,
            is_solvable: trap.limit.is_some() && trap.system.rough_part().is_none(),
        }))
    }

    /// Sets the limit of the fields, if the rules show one.
    fn proofs(&self, trap: &mut Trap, helps: &[Term]) -> Option<Vec<Theorem>> {
        (trap.is_plain() && trap.barriers.iter().all(is_total)).then_some(())?;
        let claims = trap.claims(self.claim);
        let lemmas: Vec<Theorem> = helps
            .iter()
            .map(|help| self.derived(help))
            .collect::<Option<_>>()?;
        let falls = |(k, claim): (usize, &Term)| match k == 0 && !lemmas.is_empty() {
            true => Some(self.rules.conclude(claim, &lemmas).ok()?.theorem),
            false => self.derived(claim),
        };
        let falling = claims[3..].iter().rev().enumerate().map(falls);
        let mut falling: Vec<Theorem> = falling.collect::<Option<_>>()?;
        falling.reverse();
        let first = vec![self.derived(&claims[0])?, self.derived(&claims[1])?];
        let limit = TRAP_SPEED_FACTOR * (1.0 + self.orbits.speed());
        trap.limit = short(limit, limit / 2.0).map(|limit| limit.ceil());
        let tame = self.derived(&trap.tameness()).or_else(|| {
            trap.limit = None;
            self.derived(&trap.tameness())
        })?;
        Some([first, vec![tame], falling].concat())
    }

    /// The digits, if tubes show the claim up to the trap's first time and end in it.
    fn lead(&self, trap: &Trap, proofs: &[Theorem]) -> Result<Option<String>, Unsettled> {
        let stop = num(trap.since.clone().unwrap_or_default());
        let (system, early) = (trap.system.until(stop.clone()), trap.early(self.claim));
        let ends = System {
            calls: (0..system.fields.len())
                .map(|i| (i, stop.clone()))
                .collect(),
            ..system.clone()
        };
        let inside = trap.beneath(
            &trap.in_claim(&stop, |i| Term::var(system.width + i)),
            &int(0),
        );
        let posed = self.posed.on(&system, Some(trap.region.clone()));
        let budget = &posed.course.evaluator.budget;
        let before = budget.left();
        budget.set(FLOW_WORK / 4 * u64::from(posed.inquiry.effort.max(1)));
        let found = climb(
            &posed,
            |_| true,
            |atlas, hull| {
                let tubes: Chart = match cover(&posed.course, atlas, hull, &early) {
                    Ok(tubes) => tubes,
                    Err(miss) => return Ok(blame(&posed, atlas, hull, &early, miss)),
                };
                hull.at.scale.allow(u64::MAX);
                let enters = atlas.leaves().into_iter().all(|tube| {
                    let piece = Piece::new(&ends, hull.at).on(tube.ranges().clone());
                    piece.with(tube).check(&inside, &Certificate::Value)
                });
                let lead = Some(&tubes).filter(|tubes| enters && tubes.shows(hull, &early));
                let digits =
                    lead.and_then(|_| digits(hull.at, &Argument::Trap { trap, proofs, lead }));
                let failure = Err(Reason::NoInvariant.into());
                Ok(match digits {
                    None if !system.inputs.is_empty() => Attempt::Coarse(failure),
                    digits => Attempt::Final(digits.map_or(failure, Ok)),
                })
            },
        );
        budget.set(before);
        match found {
            Err(outcome) if !matches!(*outcome, Outcome::Undecided(_)) => Err(outcome),
            found => Ok(found.ok()),
        }
    }
}
