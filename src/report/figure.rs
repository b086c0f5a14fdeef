//! What a plot shows of a statement, in exact numbers.

use super::number::{self, readable};
use super::run::StatementReport;
use super::style::shortened;
use crate::Rat;
use crate::stage::kernel::Certificate;
use crate::stage::search::{self, Answer, Outcome};
use crate::stage::syntax::{Atom, Binary, Expr, Kind, Relation, Task};
use num_traits::{Signed, Zero};
use rayon::prelude::*;

const SAMPLES: u32 = 300;
/// The most pieces that are sampled in their middle too, which finds a narrow spike.
const SAMPLED_PIECES: usize = 200;

/// A curve over one variable.
pub struct Figure {
    pub variable: String,
    /// The values of the other variables, in words.
    pub slice: String,
    pub curve: String,
    /// By rising abscissa, from one end of the domain to the other. Undefined values are missing.
    pub samples: Vec<(Rat, Option<Rat>)>,
    pub bounds: Vec<Rat>,
    pub cuts: Vec<Rat>,
    /// The abscissa of the counterexample, or of the point where the statement is undefined.
    pub marked: Option<Rat>,
}

/// An expression to draw, and the constants that it is compared with.
pub struct Curve {
    label: String,
    expr: Expr,
    bounds: Vec<Rat>,
}

fn value(constant: &Expr) -> Option<Rat> {
    constant
        .rational()
        .cloned()
        .or_else(|| search::sample(constant, &[]))
}

fn difference(a: &Expr, b: &Expr) -> Expr {
    Expr::new(Kind::Binary(Binary::Sub, a.clone(), b.clone()), 0..0)
}

fn curve(expr: Expr, bounds: impl IntoIterator<Item = Rat>) -> Curve {
    Curve {
        label: shortened(&expr.to_string(), 60),
        expr,
        bounds: bounds.into_iter().collect(),
    }
}

/// The curves of a statement that depend on a variable.
pub fn curves(result: &StatementReport) -> Vec<Curve> {
    let answer = if let Outcome::Computed { answer, .. } = result.outcome {
        Some(answer)
    } else {
        None
    };
    let mut curves = match (&result.statement.task, answer) {
        (Task::Model { subject, .. }, Some(Answer::Model(model))) => vec![Curve {
            label: format!("{} - P", subject.name),
            expr: difference(&subject.body, &model.polynomial),
            bounds: vec![model.remainder.0.clone(), model.remainder.1.clone()],
        }],
        (Task::Bound { subject, .. }, Some(Answer::Range(lo, hi))) => {
            vec![curve(subject.body.clone(), [lo.clone(), hi.clone()])]
        }
        (
            Task::Model { subject, .. } | Task::Bound { subject, .. } | Task::Roots { subject, .. },
            _,
        ) => {
            vec![curve(subject.body.clone(), None)]
        }
        (Task::Prove(claim) | Task::Exists(claim), _) => {
            compared(&claim.atoms().unwrap_or_default())
        }
    };
    curves.retain(|curve| !curve.expr.free_variables().is_empty());
    curves
}

/// A side against a constant, or the difference of two sides against 0. A chain shares its middle.
fn compared(atoms: &[Atom]) -> Vec<Curve> {
    let mut curves: Vec<Curve> = Vec::new();
    let mut add = |a: &Expr, b: &Expr| {
        let (expr, bound) = match (a.free_variables().is_empty(), b.free_variables().is_empty()) {
            (_, true) => (a.clone(), value(b)),
            (true, _) => (b.clone(), value(a)),
            _ => (difference(a, b), Some(Rat::zero())),
        };
        match curves
            .iter_mut()
            .find(|known| known.expr.address() == expr.address())
        {
            Some(known) => known.bounds.extend(bound),
            None => curves.push(curve(expr, bound)),
        }
    };
    for atom in atoms {
        match atom {
            Atom::Compare(Relation::Lt | Relation::Le, a, b) => add(b, a),
            Atom::Compare(_, a, b) => add(a, b),
            Atom::Within(e, lo, hi) => {
                add(e, lo);
                add(hi, e);
            }
            Atom::Defined(_) => {}
        }
    }
    curves
}

/// The cuts across the line through `point` along `axis`.
fn cuts(certificate: &Certificate, axis: usize, point: &[Rat]) -> Vec<Rat> {
    let (mut found, mut pending): (Vec<Rat>, Vec<&Certificate>) = (Vec::new(), vec![certificate]);
    while let Some(certificate) = pending.pop() {
        match certificate {
            Certificate::Cut(variable, at, below, above) if *variable == axis => {
                found.push(at.clone());
                pending.extend([&**below, &**above]);
            }
            Certificate::Cut(variable, at, below, above) => {
                pending.push(if point.get(*variable).is_some_and(|x| x <= at) {
                    below
                } else {
                    above
                });
            }
            Certificate::Each(first, second) => pending.extend([&**first, &**second]),
            Certificate::Piece(..) => {}
        }
    }
    found.sort();
    found.dedup();
    found
}

impl Curve {
    /// A sample has six digits, so a curve that stays near a level is drawn as its distance from it.
    fn levelled(mut self, point: &[(String, Rat)], axis: usize, ends: [&Rat; 2]) -> Self {
        let at = |x: &Rat| {
            let mut point = point.to_vec();
            point[axis].1 = x.clone();
            search::sample(&self.expr, &point)
        };
        let mut seen: Vec<Rat> = self.bounds.clone();
        seen.extend(
            [ends[0], &point[axis].1, ends[1]]
                .into_iter()
                .filter_map(at),
        );
        let Some(level) = self
            .bounds
            .iter()
            .min()
            .filter(|level| !level.is_zero())
            .cloned()
        else {
            return self;
        };
        if seen
            .iter()
            .all(|y| (y - &level).abs() * Rat::from_integer(1000.into()) < level.abs())
        {
            let shown = number::exact(&level.abs(), 30).unwrap_or_else(|| readable(&level.abs()));
            self.label = format!(
                "({}) {} {shown}",
                self.label,
                if level.is_negative() { "+" } else { "-" }
            );
            self.bounds.iter_mut().for_each(|bound| *bound -= &level);
            self.expr = difference(&self.expr, &Expr::new(Kind::Number(level), 0..0));
        }
        self
    }

    /// Along the first variable that has a range, through the counterexample or else the middle of the domain.
    pub fn figure(self, result: &StatementReport) -> Option<Figure> {
        let variables = &result.statement.variables;
        let ends: Vec<(Rat, Rat)> = variables
            .iter()
            .map(|v| value(v.domain.lo.expr()?).zip(value(v.domain.hi.expr()?)))
            .collect::<Option<_>>()?;
        let is_used = |at: &usize| self.expr.free_variables().contains(&variables[*at].name);
        let axis = (0..variables.len())
            .filter(is_used)
            .find(|&at| ends[at].0 < ends[at].1)?;
        let others = (0..variables.len())
            .filter(is_used)
            .filter(|&at| at != axis);
        let middle = |a: &Rat, b: &Rat| (a + b) / Rat::from_integer(2.into());
        let through: Vec<Rat> = result.point().map_or_else(
            || ends.iter().map(|(lo, hi)| middle(lo, hi)).collect(),
            <[Rat]>::to_vec,
        );
        let slice: Vec<String> = others
            .map(|at| format!("{} = {}", variables[at].name, readable(&through[at])))
            .collect();
        let cuts = match result.outcome {
            Outcome::Computed {
                evidence: search::Evidence::Box(evidence),
                ..
            } => cuts(&evidence.certificate, axis, &through),
            _ => Vec::new(),
        };
        let ((lo, hi), marked) = (&ends[axis], result.point().map(|point| point[axis].clone()));
        let step = (hi - lo) / Rat::from_integer(SAMPLES.into());
        let mut abscissas: Vec<Rat> = (0..=SAMPLES)
            .map(|k| lo + &step * Rat::from_integer(k.into()))
            .collect();
        let pieces = cuts.windows(2).step_by(1 + cuts.len() / SAMPLED_PIECES);
        abscissas.extend(pieces.flat_map(|piece| [piece[0].clone(), middle(&piece[0], &piece[1])]));
        abscissas.extend(marked.clone());
        abscissas.sort();
        abscissas.dedup();
        let point: Vec<(String, Rat)> = variables
            .iter()
            .map(|variable| variable.name.clone())
            .zip(through)
            .collect();
        let Self {
            label,
            expr,
            bounds,
        } = self.levelled(&point, axis, [lo, hi]);
        let sample = |x: Rat| {
            let mut point = point.clone();
            point[axis].1 = x.clone();
            (x, search::sample(&expr, &point))
        };
        Some(Figure {
            variable: variables[axis].name.clone(),
            slice: slice.join(", "),
            curve: label,
            samples: abscissas.into_par_iter().map(sample).collect(),
            bounds,
            cuts,
            marked,
        })
    }
}
