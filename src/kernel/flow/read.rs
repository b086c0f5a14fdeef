//! Writes what `check_control` reads: an argument in prefix form.

use super::chart::Chart;
use super::checker::Certificate;
use super::syntax::Arithmetic;
use super::trap::Trap;
use super::tube::Segment;
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::{Derivation, Fact, Rejection, Rule, Signs, Stream, Theorem};
use std::cell::Cell;

pub(crate) enum Argument<'a> {
    Tubes(&'a Chart<'a>),
    Trap {
        trap: &'a Trap<'a>,
        /// Of the trap's [`claims`](Trap::claims).
        proofs: &'a [Theorem],
        lead: Option<&'a Chart<'a>>,
    },
}

pub(crate) fn digits(at: &Arithmetic, argument: &Argument) -> Option<String> {
    let mut out = Stream::default();
    out.natural(&at.factor);
    out.naturals(&[at.bits as usize, at.degree]);
    match *argument {
        Argument::Tubes(tubes) => {
            out.natural(tubes.speed_limit());
            out.naturals(&[1, 0]);
            chart(tubes, &mut out);
        }
        Argument::Trap { trap, proofs, lead } => {
            let of_lead = lead.map_or(Int::ONE, Chart::speed_limit);
            let limit = trap.limit.as_ref().unwrap_or(&of_lead);
            (*limit >= of_lead).then(|| out.natural(limit))?;
            out.naturals(&[trap.limit.is_some().into(), 1 + usize::from(lead.is_some())]);
            out.rational(&trap.margin);
            out.rational(trap.since.as_ref().unwrap_or(&Ratio::ZERO));
            out.natural(trap.barriers.len());
            for barrier in &trap.barriers {
                let carrier = Rule::Assume(Fact::new(barrier, Signs::TRUE));
                let carrier = Theorem::apply::<Rejection>(carrier, &Cell::new(0), |_| Ok(None));
                derivation(&carrier.ok()?, &mut out);
            }
            out.natural(trap.places.len());
            out.naturals(trap.places);
            out.natural(proofs.len());
            proofs.iter().for_each(|proof| derivation(proof, &mut out));
            lead.inspect(|tubes| chart(tubes, &mut out));
        }
    }
    Some(out.0)
}

fn derivation(theorem: &Theorem, out: &mut Stream) {
    out.0.push_str(Derivation::written(theorem, &[]).digits());
}

fn chart(tubes: &Chart, out: &mut Stream) {
    match tubes {
        Chart::Leaf(tube, certificate) => {
            out.naturals(&[0, tube.segments().len()]);
            tube.segments().iter().for_each(|step| hint(step, out));
            write(certificate, out);
        }
        Chart::Halves(i, x, sides) => {
            out.naturals(&[1, *i]);
            out.rational(x);
            sides.iter().for_each(|side| chart(side, out));
        }
    }
}

fn write(certificate: &Certificate, out: &mut Stream) {
    match certificate {
        Certificate::Value => out.natural(0),
        Certificate::Plan(plan) => {
            out.natural(1);
            out.plan(plan);
        }
        Certificate::Cut(i, x, sides) => {
            out.naturals(&[2, *i]);
            out.rational(x);
            sides.iter().for_each(|side| write(side, out));
        }
        Certificate::Parts(each) => {
            out.natural(3);
            each.iter().for_each(|part| write(part, out));
        }
        Certificate::Narrowing(next) => {
            out.natural(4);
            write(next, out);
        }
        Certificate::Conclusion(next) => {
            out.natural(5);
            write(next, out);
        }
        Certificate::Emptiness(i) => out.naturals(&[6, *i]),
        Certificate::Rules(theorem, next) => {
            out.natural(8);
            derivation(theorem, out);
            write(next, out);
        }
    }
}

fn hint(step: &Segment, out: &mut Stream) {
    out.natural(&step.length);
    out.naturals(&[step.handover.rounds, step.walls.len()]);
    step.walls.iter().for_each(|wall| out.natural(wall));
    out.natural(step.axes.len());
    for row in &step.axes {
        out.natural(row.len());
        row.iter().for_each(|&entry| out.integer(entry));
    }
    let next = &step.handover;
    out.naturals(&[next.parts.into(), next.carried, next.slot, next.dropped]);
}
