//! Writes what `fl_read` reads: a certificate in prefix form.

use super::checker::Certificate;
use super::syntax::Arithmetic;
use super::tube::Segment;
use crate::stage::kernel::rules::{Derivation, Stream};

pub(crate) fn digits(at: &Arithmetic, certificate: &Certificate) -> String {
    let mut out = Stream::default();
    out.natural(&at.factor);
    out.naturals(&[at.bits as usize, at.degree]);
    write(certificate, &mut out);
    out.0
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
        Certificate::Flow(tube, next) => {
            out.naturals(&[7, tube.segments().len()]);
            tube.segments().iter().for_each(|step| hint(step, out));
            write(next, out);
        }
        Certificate::Rules(theorem, next) => {
            out.natural(8);
            out.0.push_str(Derivation::written(theorem, &[]).digits());
            write(next, out);
        }
    }
}

fn hint(step: &Segment, out: &mut Stream) {
    out.natural(&step.length);
    out.naturals(&[step.rounds, step.walls.len()]);
    step.walls.iter().for_each(|wall| out.natural(wall));
    out.natural(step.axes.len());
    for row in &step.axes {
        out.natural(row.len());
        row.iter().for_each(|&entry| out.integer(entry));
    }
}
