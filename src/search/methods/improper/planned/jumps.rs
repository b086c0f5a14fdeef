//! Cuts a range where its integrand jumps. Values at one sample suggest the cuts, and the rules check them.

use super::terms::{T, changed, graph, is_free, linear, minus, over, times};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::search::numbers::{length, simplest};
use crate::stage::search::witness::from_f64;
use crate::stage::syntax::{Binary, Relation, Unary};

const MAX_PIECES: usize = 128;
/// How many points of a piece are looked at for a jump.
const GRID: u32 = 1024;
/// The most bits of a number that is believed from a root in floating point.
const SHORT_BITS: usize = 24;

/// The integrand is `form` up to `stop`, or up to the end.
#[derive(Clone)]
pub struct Segment {
    pub form: Term,
    /// The same, with an estimate for the inner integral.
    pub model: Term,
    pub stop: Option<Term>,
    /// A point of it, at the sample.
    pub inside: f64,
}

/// The point at a share of the way from `a` to `b`, which may be infinite.
pub fn along([a, b]: [f64; 2], share: f64) -> f64 {
    match (a.is_finite(), b.is_finite()) {
        (true, true) => a + (b - a) * share,
        (true, false) => a + share / (1.0 - share),
        (false, true) => b - (1.0 - share) / share,
        (false, false) => (share - 0.5) / (share * (1.0 - share)),
    }
}

/// The term whose sign, or whose whole part, decides a jump or a kink.
fn cause(term: &Term, takes_kinks: bool) -> Option<(Term, bool)> {
    match (term.op(), term.args()) {
        (Op::Unary(Unary::Floor | Unary::Ceil), [a]) => Some((a.clone(), true)),
        (Op::Unary(Unary::Sign), [a]) => Some((a.clone(), false)),
        (Op::Compare(_), [a, b]) => Some((minus(a, b), false)),
        (Op::Unary(Unary::Abs), [a]) if takes_kinks && !is_free(a) => Some((a.clone(), false)),
        (Op::Binary(Binary::Min | Binary::Max), [a, b]) if takes_kinks && !is_free(term) => {
            Some((minus(a, b), false))
        }
        _ => None,
    }
}

/// Where the term has the value `level`, near `t`.
fn root(term: &Term, level: i64, t: f64) -> Option<Term> {
    if let Some([a, b]) = linear(term, T) {
        return Some(over(&minus(&int(level), &b), &a));
    }
    let short = |x: f64| {
        let near = x
            .is_finite()
            .then(|| [-1e-11, 1e-11].map(|off| from_f64(x + off * x.abs().max(1.0))))?;
        Some(simplest(&near[0], &near[1]))
            .filter(|c| length(c) <= SHORT_BITS)
            .map(num)
    };
    let signed = |term: Term| times(&int(t.signum() as i64), &term);
    (short(t))
        .or_else(|| Some(times(&short(t / std::f64::consts::PI)?, &Term::pi())))
        .or_else(|| Some(signed(short(t * t)?.call(Unary::Sqrt))))
        .or_else(|| Some(short(t.powi(3))?.call(Unary::Cbrt)))
        .or_else(|| Some(short(t.ln())?.call(Unary::Exp)))
        .or_else(|| Some(short(t.exp()).filter(|c| *c != int(0))?.call(Unary::Ln)))
}

pub struct Cutter<'a> {
    pub sample: &'a [Ratio],
    /// Whether `abs`, `min` and `max` count too.
    pub takes_kinks: bool,
}

impl Cutter<'_> {
    /// The first point of the range where the sign or the whole part of the term changes.
    fn crossing(&self, term: &Term, is_stepped: bool, range: [f64; 2]) -> Option<(i64, f64)> {
        let f = graph(term, self.sample);
        let step = |t: f64| {
            if is_stepped {
                f(t).floor()
            } else {
                f64::from(u8::from(f(t) >= 0.0)) - 1.0
            }
        };
        let shares = (1..GRID).map(|i| (f64::from(i) - 0.381) / f64::from(GRID - 1));
        let shares = [1e-7].into_iter().chain(shares).chain([1.0 - 1e-7]);
        let mut points = shares
            .map(|share| along(range, share))
            .filter(|t| f(*t).is_finite());
        let mut lo = points.next()?;
        let first = step(lo);
        let mut hi = points.find(|t| step(*t) != first)?;
        for _ in 0..200 {
            let middle = lo.midpoint(hi);
            *if step(middle) == first {
                &mut lo
            } else {
                &mut hi
            } = middle;
        }
        Some((first.max(step(hi)) as i64, hi))
    }

    /// The term with the branch that one of its nodes takes at `t`.
    fn branch(&self, form: &Term, node: &Term, t: f64) -> Option<Term> {
        let value = |term: &Term| Some(graph(term, self.sample)(t)).filter(|x| x.is_finite());
        let taken = match (node.op(), node.args()) {
            (Op::Unary(Unary::Abs), [a]) => times(&int(value(a)?.signum() as i64), a),
            (Op::Binary(operator), [a, b]) => {
                if (value(a)? < value(b)?) == (*operator == Binary::Min) {
                    a
                } else {
                    b
                }
                .clone()
            }
            _ => int(value(node)?.round() as i64),
        };
        Some(changed(form, &|part| (part == node).then(|| taken.clone())))
    }

    /// The term with each `if` whose condition is settled replaced by its branch.
    fn pruned(&self, form: &Term, t: f64) -> Term {
        changed(form, &|part| match (part.op(), part.args()) {
            (Op::If, [test, a, b])
                if test
                    .subterms(|_| false)
                    .iter()
                    .all(|one| !matches!(one.op(), Op::Compare(_))) =>
            {
                Some(self.pruned(
                    if graph(test, self.sample)(t) > 0.5 {
                        a
                    } else {
                        b
                    },
                    t,
                ))
            }
            _ => None,
        })
    }

    /// The segments of a range, from its lower end on.
    pub fn segments(
        &self,
        [integrand, model]: &[Term; 2],
        range: [f64; 2],
    ) -> Option<Vec<Segment>> {
        let (mut done, mut pending) = (
            Vec::new(),
            vec![(spelled(&integrand.join(Op::And, model)), range, None)],
        );
        while let Some((form, range, stop)) = pending.pop() {
            let inside = along(range, 0.47);
            let parts = form.subterms(|_| false);
            let first = parts
                .iter()
                .find_map(|part| Some((part, cause(part, self.takes_kinks)?)));
            if done.len() + pending.len() >= MAX_PIECES {
                return None;
            }
            match first {
                None => {
                    let [form, model] = [0, 1].map(|i| form.args()[i].clone());
                    done.push(Segment {
                        form,
                        model,
                        stop,
                        inside,
                    });
                }
                Some((node, (cause, is_stepped))) => match self.crossing(&cause, is_stepped, range)
                {
                    None => pending.push((
                        self.pruned(&self.branch(&form, node, inside)?, inside),
                        range,
                        stop,
                    )),
                    Some((level, t)) => {
                        let cut = root(&cause, level, t)?;
                        pending.push((form.clone(), [t, range[1]], stop));
                        pending.push((form, [range[0], t], Some(cut)));
                    }
                },
            }
        }
        Some(done)
    }
}

/// The term with two comparisons for each `in`.
fn spelled(term: &Term) -> Term {
    let at_most = |a: &Term, b: &Term| spelled(a).join(Op::Compare(Relation::Le), &spelled(b));
    changed(term, &|part| match (part.op(), part.args()) {
        (Op::Within, [a, lo, hi]) => Some(at_most(lo, a).join(Op::And, &at_most(a, hi))),
        _ => None,
    })
}
