//! Looks for the inputs and the point at which a term is least, by simulation.

use super::course::{Course, variables};
use super::simulate::{Formula, Simulator, float};
use crate::stage::kernel::flow::{Ranges, System, put};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, num};
use crate::stage::search::budget::{STEER_PASSES, STEER_PIECES, STEER_STEPS, STEER_TIMES};
use crate::stage::syntax::Relation;

/// A point of the domain, and the values of each input with the times from which it has them.
pub struct Steering {
    pub point: Vec<Ratio>,
    pub schedules: Vec<Vec<(Ratio, Ratio)>>,
}

impl Steering {
    /// The system whose fields have these inputs written in.
    pub fn system(&self, system: &System) -> System {
        let input = |schedule: &Vec<(Ratio, Ratio)>| {
            let first = num(schedule[0].1.clone());
            schedule[1..].iter().fold(first, |earlier, (from, value)| {
                let test = Term::var(0).join(Op::Compare(Relation::Lt), &num(from.clone()));
                Term::new(Op::If, vec![test, earlier, num(value.clone())])
            })
        };
        let inputs: Vec<Term> = self.schedules.iter().map(input).collect();
        let written = |term: &Term, held: usize| {
            let first = 1 + system.fields.len() + held;
            put(term, &|i| match i.checked_sub(first) {
                None => Term::var(i),
                Some(k) => (inputs.get(k).cloned()).unwrap_or_else(|| Term::var(i - inputs.len())),
            })
        };
        let count = system.holds.len();
        let hold =
            |(j, (term, h)): (usize, &(Term, Ratio))| (written(term, count - j - 1), h.clone());
        let switches = self
            .schedules
            .iter()
            .flatten()
            .map(|(from, _)| from.clone());
        System {
            fields: system
                .fields
                .iter()
                .map(|field| written(field, count))
                .collect(),
            holds: system.holds.iter().enumerate().map(hold).collect(),
            inputs: Vec::new(),
            breaks: system.breaks.iter().cloned().chain(switches).collect(),
            ..system.clone()
        }
    }
}

/// Each input is at one of its ends on each of some pieces of the time, and each parameter at one of
/// its own. One after another they change to the other end, if that helps.
pub fn steer(course: &Course, ranges: &Ranges, term: &Term) -> Option<Steering> {
    let (system, formula) = (course.system, Formula::new(term));
    let (simulator, parameters) = (Simulator::new(system), course.parameters());
    let span = Formula::new(&system.stop).at(&[]) - simulator.start;
    let piece =
        super::barriers::short(span / STEER_PIECES as f64, span / 8.0 / STEER_PIECES as f64)?;
    let pieces = (span / float(&piece)).ceil().min(2.0 * STEER_PIECES as f64) as usize;
    let (h, steps) = (float(&piece) / STEER_STEPS as f64, pieces * STEER_STEPS);
    let times: Vec<Formula> = system
        .calls
        .iter()
        .map(|(_, time)| Formula::new(time))
        .collect();
    let is_timed = system
        .calls
        .iter()
        .any(|(_, time)| !variables(time).is_empty());
    let moments = if is_timed { 0..=STEER_TIMES } else { 0..=0 };
    let point = |choices: &[bool], moment: i64| {
        let coordinate = |i: usize| match (ranges.bounded(i), parameters.contains(&i)) {
            (Some((lo, hi)), true) => {
                if choices[i] {
                    hi.clone()
                } else {
                    lo.clone()
                }
            }
            (Some((lo, hi)), false) => lo + (hi - lo) * ratio(moment, STEER_TIMES),
            (None, _) => ranges.end(i),
        };
        Vec::from_iter((0..system.width).map(coordinate))
    };
    let level = |choices: &[bool], k: usize, piece: usize| {
        &system.inputs[k][usize::from(choices[system.width + k * pieces + piece])]
    };
    let floats = |point: Vec<Ratio>| Vec::from_iter(point.iter().map(float));
    let grid: Vec<Vec<f64>> = moments
        .map(|m| floats(point(&vec![false; system.width], m)))
        .collect();
    let least = |choices: &[bool]| {
        let levels = |piece| {
            Vec::from_iter((0..system.inputs.len()).map(|k| float(level(choices, k, piece))))
        };
        let (levels, fixed) = (
            Vec::from_iter((0..pieces).map(levels)),
            floats(point(choices, 0)),
        );
        let path = simulator.run(&fixed, (h, steps), &|step| {
            levels[step / STEER_STEPS].clone()
        });
        let value = |(moment, point): (usize, &Vec<f64>)| {
            let mut point = point.clone();
            parameters.iter().for_each(|&i| point[i] = fixed[i]);
            for ((state, _), time) in system.calls.iter().zip(&times) {
                let step = ((time.at(&point) - simulator.start) / h).round() as usize;
                point.push(path[step.min(steps)][*state]);
            }
            (formula.at(&point), moment as i64)
        };
        let values = grid
            .iter()
            .enumerate()
            .map(value)
            .filter(|(x, _)| !x.is_nan());
        values
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or((f64::INFINITY, 0))
    };
    let descend = |first: bool| {
        let mut choices = vec![first; system.width + system.inputs.len() * pieces];
        let (mut best, count) = (least(&choices), choices.len());
        for k in (0..STEER_PASSES).flat_map(|_| (0..count).rev()) {
            choices[k] ^= true;
            match least(&choices) {
                other if other.0 < best.0 => best = other,
                _ => choices[k] ^= true,
            }
        }
        (best, choices)
    };
    (pieces > 0).then_some(())?;
    let found = [false, true].map(descend).into_iter();
    let ((_, moment), choices) = found.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
    let start = super::barriers::short(simulator.start, h / 1024.0)?;
    let schedule = |k: usize| {
        let from = |at: usize| {
            (
                &start + &piece * Ratio::from(at),
                level(&choices, k, at).clone(),
            )
        };
        let mut schedule = Vec::from_iter((0..pieces).map(from));
        schedule.dedup_by(|later, earlier| later.1 == earlier.1);
        schedule
    };
    Some(Steering {
        point: point(&choices, moment),
        schedules: (0..system.inputs.len()).map(schedule).collect(),
    })
}
