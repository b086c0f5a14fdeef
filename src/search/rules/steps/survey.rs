//! Estimates of a goal's facts, on its whole box and at sample points.

use super::goal::{Goal, Side, unknowns};
use crate::stage::kernel::rules::{Signs, Term, Theorem};
use crate::stage::search::budget::{CORNER_UNKNOWNS, INNER_SAMPLES, NODE_WORK, WIDE_RATIO};
use crate::stage::search::evaluate::{Span, Tape};

/// Estimates on the whole box, narrowed by each bound that the goal has.
pub struct Spans {
    pub tape: Tape,
    pub unknowns: Vec<Term>,
    spans: Vec<Span>,
}

impl Spans {
    pub fn new(goal: &Goal, roots: &[&Term]) -> Self {
        let unknowns = unknowns(roots.iter().copied());
        let mut spans = Self {
            tape: Tape::new(roots.iter().copied(), &unknowns),
            unknowns,
            spans: Vec::new(),
        };
        spans.spans = spans.with(goal, &[]);
        spans
    }

    /// On the box, with other ranges for some unknowns.
    pub fn with(&self, goal: &Goal, ranges: &[(&Term, Span)]) -> Vec<Span> {
        let range = |x: &Term| {
            ranges
                .iter()
                .find(|(y, _)| *y == x)
                .map_or_else(|| goal.span(x), |(_, span)| *span)
        };
        let inputs: Vec<Span> = self.unknowns.iter().map(range).collect();
        goal.charge(NODE_WORK * self.tape.terms.len() as u64);
        self.tape
            .over(&inputs, |term, span| span.within(goal.span(term)))
    }

    pub fn of(&self, term: &Term) -> Span {
        self.spans[self.tape.position(term)]
    }
}

pub fn span_of(goal: &Goal, term: &Term) -> Span {
    Spans::new(goal, &[term]).of(term)
}

/// The value that stands at a fraction of the way through an unknown's range. The way goes by
/// orders of magnitude where the range spans many. An open end is missed by a little.
fn place(goal: &Goal, unknown: &Term, way: f64) -> f64 {
    let Span { lo, hi } = goal.span(unknown);
    let open = |side: Side| {
        goal.bound(unknown, side)
            .is_none_or(|bound| bound.is_strict())
    };
    let inset = |side: Side| if open(side) { 1e-7 } else { 0.0 };
    let way = way.clamp(inset(Side::Lower), 1.0 - inset(Side::Upper));
    let far = |way: f64| (way / (1.0 - way)).powi(2);
    let wide = |lo: f64, hi: f64| lo > 0.0 && hi > WIDE_RATIO * lo;
    let x = match (lo.is_finite(), hi.is_finite()) {
        (true, true) if way == 0.0 || way == 1.0 => {
            if way == 0.0 {
                lo
            } else {
                hi
            }
        }
        (true, true) if wide(lo, hi) => libm::pow(lo, 1.0 - way) * libm::pow(hi, way),
        (true, true) if wide(-hi, -lo) => -libm::pow(-lo, 1.0 - way) * libm::pow(-hi, way),
        (true, true) => lo * (1.0 - way) + hi * way,
        (true, false) => lo + far(way) * lo.abs().max(1.0),
        (false, true) => hi - far(1.0 - way) * hi.abs().max(1.0),
        (false, false) => far(way) - far(1.0 - way),
    };
    x.max(lo).min(hi)
}

/// Point number `k` of a sequence that spreads evenly over the inside of the box, and hits nothing
/// special: Roberts's additive sequence.
pub fn inner_point(goal: &Goal, unknowns: &[Term], k: usize) -> Vec<f64> {
    let root = (0..12).fold(2.0, |x, _| {
        libm::pow(1.0 + x, 1.0 / (unknowns.len() as f64 + 1.0))
    });
    let way = |i: usize| (0.77 + (k + 1) as f64 / f64::powi(root, i as i32 + 1)).fract();
    (unknowns.iter().enumerate())
        .map(|(i, x)| place(goal, x, way(i)))
        .collect()
}

fn sample_points(goal: &Goal, unknowns: &[Term]) -> Vec<Vec<f64>> {
    if unknowns.is_empty() {
        return vec![Vec::new()];
    }
    let mut points: Vec<Vec<f64>> = (0..INNER_SAMPLES)
        .map(|k| inner_point(goal, unknowns, k))
        .collect();
    for k in 0..1u64 << unknowns.len().min(CORNER_UNKNOWNS) {
        let scrambled = k | k.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32 << CORNER_UNKNOWNS;
        let end = |(i, x): (usize, &Term)| place(goal, x, (scrambled >> (i % 32) & 1) as f64);
        points.push(unknowns.iter().enumerate().map(end).collect());
    }
    points
}

/// The value of each literal and each choice at sample points.
pub struct Survey {
    pub spans: Spans,
    pub points: Vec<Vec<f64>>,
    values: Vec<Vec<Span>>,
}

impl Survey {
    pub fn new(goal: &Goal) -> Self {
        let facts = goal.literals.iter().chain(&goal.choices);
        Self::of(goal, &facts.map(Theorem::term).collect::<Vec<_>>())
    }

    pub fn of(goal: &Goal, terms: &[&Term]) -> Self {
        let spans = Spans::new(goal, terms);
        let points = sample_points(goal, &spans.unknowns);
        goal.charge((points.len() * spans.tape.terms.len()) as u64);
        let values = points.iter().map(|point| spans.tape.at(point)).collect();
        Self {
            spans,
            points,
            values,
        }
    }

    pub fn values(&self, term: &Term) -> impl Iterator<Item = Span> + Clone {
        let position = self.spans.tape.position(term);
        self.values.iter().map(move |values| values[position])
    }

    pub fn value(&self, point: usize, term: &Term) -> Span {
        self.values[point][self.spans.tape.position(term)]
    }

    /// Whether the fact holds at the point beyond doubt.
    pub fn holds(&self, point: usize, fact: &Theorem) -> bool {
        self.value(point, fact.term()).signs().within(fact.signs())
    }

    pub fn fails(&self, point: usize, fact: &Theorem) -> bool {
        !self.value(point, fact.term()).signs().meets(fact.signs())
    }

    /// The signs that the term has beyond doubt at some of these points.
    pub fn seen(&self, term: &Term, points: impl IntoIterator<Item = usize>) -> Signs {
        let signs = points
            .into_iter()
            .map(|point| self.value(point, term).signs());
        let sure = signs.filter(|signs| signs.each().count() == 1);
        sure.fold(Signs::NONE, |all, signs| all | signs)
    }
}

/// The signs that the term is seen to have at sample points where no literal fails.
pub fn seen_signs(goal: &Goal, term: &Term) -> Signs {
    let terms: Vec<&Term> = goal
        .literals
        .iter()
        .map(Theorem::term)
        .chain([term])
        .collect();
    let survey = Survey::of(goal, &terms);
    let possible = |point: &usize| {
        !goal
            .literals
            .iter()
            .any(|literal| survey.fails(*point, literal))
    };
    match survey.seen(term, (0..survey.points.len()).filter(possible)) {
        Signs::NONE => survey.seen(term, 0..survey.points.len()),
        seen => seen,
    }
}
