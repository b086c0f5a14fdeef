//! What a panel shows of a curve, in exact numbers.

use super::curve::{Bound, Curve, difference};
use super::survey::{Sample, Survey};
use super::window::{Window, integer};
use crate::Rat;
use crate::big::{Signed, Zero};
use crate::stage::kernel::Certificate;
use crate::stage::report::number::{self, readable};
use crate::stage::report::run::StatementReport;
use crate::stage::search::{Answer, Outcome};
use crate::stage::syntax::{Expr, Kind, Task};

const LINE_SAMPLES: u32 = 300;
/// The most pieces that are sampled in their middle too, which finds a narrow spike.
const SAMPLED_PIECES: usize = 200;
/// The most and the fewest rows of a map, which has twice as many columns.
const MOST_ROWS: usize = 50;
const FEWEST_ROWS: usize = 5;
/// The work that the cells of a map may take, about a second.
const MAP_WORK: u64 = 60_000_000;
/// The samples along each variable that tell how much the curve varies with it.
const TRIAL_SAMPLES: u32 = 8;
/// A curve that stays within one part in so many of a bound is drawn as its distance from it.
const LEVEL_PARTS: i64 = 1000;

pub struct Figure {
    pub curve: String,
    pub bounds: Vec<Bound>,
    /// One variable for a line, and two for a map.
    pub axes: Vec<(String, Window)>,
    /// The values of the other variables, in words.
    pub slice: String,
    pub marks: Option<Marks>,
    /// The certificate's cuts, each as its two corners.
    pub cuts: Vec<[Vec<Rat>; 2]>,
    pub samples: Samples,
}

pub enum Samples {
    /// By rising abscissa. `jumps` tells that the curve need not be continuous.
    Line {
        points: Vec<(Rat, Sample)>,
        jumps: bool,
    },
    /// The rows from the bottom up. They part the windows evenly.
    Map(Vec<Vec<Sample>>),
}

/// Points of interest, with a coordinate for each axis.
pub struct Marks {
    pub kind: Mark,
    pub points: Vec<Vec<Rat>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// A counterexample, or a point where the statement is undefined.
    Failure,
    Witness,
    Root,
    /// The sample with the least room.
    Worst,
}

/// The points that the outcome names, with a coordinate for each variable.
fn named_points(result: &StatementReport) -> Option<Marks> {
    let middle = |(lo, hi): &(Rat, Rat)| (lo + hi) / integer(2);
    let (kind, mut points) = match result.outcome {
        Outcome::Computed {
            answer: Answer::Exists(ranges),
            ..
        } => (Mark::Witness, vec![ranges.iter().map(middle).collect()]),
        Outcome::Computed {
            answer: Answer::Roots(ranges),
            ..
        } => (
            Mark::Root,
            ranges.iter().map(|range| vec![middle(range)]).collect(),
        ),
        _ => (Mark::Failure, vec![result.point()?.to_vec()]),
    };
    points.retain(|point: &Vec<Rat>| point.len() == result.statement.variables.len());
    (!points.is_empty()).then_some(Marks { kind, points })
}

/// A line for a curve in one variable, and otherwise a map. With more than two it goes through the
/// point that the outcome names, or else through the worst one.
pub fn figure(curve: Curve, result: &StatementReport) -> Option<Figure> {
    let variables = &result.statement.variables;
    let mut marks = named_points(result);
    let named = marks.as_ref().map_or(&[][..], |marks| &marks.points);
    let mut survey = Survey::new(curve, variables, named)?;
    let hypotheses = survey
        .curve
        .hypotheses
        .iter()
        .flat_map(|claim| claim.expressions());
    let drawn: Vec<&Expr> = hypotheses.chain([&survey.curve.expr]).collect();
    let is_used = |i: &usize| {
        drawn
            .iter()
            .any(|e| e.free_variables().contains(&variables[*i].name))
    };
    let used: Vec<usize> = (0..variables.len()).filter(is_used).collect();
    let mut axes = used.clone();
    axes.retain(|&i| survey.windows[i].lo < survey.windows[i].hi);
    if axes.is_empty() {
        return None;
    }
    let mut values = survey.scattered();
    if level(&mut survey.curve, &values) {
        values = survey.scattered();
    }
    if marks.is_none() && axes.len() > 1 && !matches!(result.statement.task, Task::Exists(_)) {
        marks = survey.worst(&values).map(|point| Marks {
            kind: Mark::Worst,
            points: vec![point],
        });
    }
    let through = marks
        .as_ref()
        .map_or_else(|| survey.middle(), |marks| marks.points[0].clone());
    if axes.len() > 2 {
        axes.sort_by_cached_key(|&i| -variation(&mut survey, &through, i));
        axes.truncate(2);
        axes.sort_unstable();
    }
    let on_axes = |point: &Vec<Rat>| axes.iter().map(|&i| point[i].clone()).collect();
    let marks = marks.map(|Marks { kind, points }| Marks {
        kind,
        points: points.iter().map(on_axes).collect(),
    });
    let cuts = match result.outcome {
        Outcome::Computed { evidence, .. } => evidence.on_box(),
        _ => None,
    };
    let cuts = cuts.map_or(Vec::new(), |evidence| {
        cuts_in_slice(&evidence.certificate, &survey.windows, &axes, &through)
    });
    let samples = match axes[..] {
        [across, up] => map(&mut survey, &through, across, up),
        _ => line(&mut survey, &through, axes[0], &cuts, marks.as_ref()),
    };
    let others = used.iter().filter(|i| !axes.contains(i));
    let slice: Vec<String> = others
        .map(|&i| format!("{} = {}", variables[i].name, brief(&through[i])))
        .collect();
    Some(Figure {
        axes: axes
            .iter()
            .map(|&i| (variables[i].name.clone(), survey.windows[i].clone()))
            .collect(),
        curve: survey.curve.label,
        bounds: survey.curve.bounds,
        slice: slice.join(", "),
        marks,
        cuts,
        samples,
    })
}

/// A coordinate, to about a pixel.
pub fn brief(x: &Rat) -> String {
    number::exact(x, 7).unwrap_or_else(|| number::rounded(x, 4, crate::decimal::Rounding::Nearest))
}

/// A sample has six digits, so a curve that stays near a bound becomes its distance from it.
/// Returns whether it has.
fn level(curve: &mut Curve, values: &[(Vec<Rat>, Rat)]) -> bool {
    let bounds = || curve.bounds.iter().map(|bound| &bound.value);
    let Some(level) = bounds().min().filter(|level| !level.is_zero()).cloned() else {
        return false;
    };
    let mut seen = values.iter().map(|(_, y)| y).chain(bounds());
    if !seen.all(|y| (y - &level).abs() * integer(LEVEL_PARTS) < level.abs()) {
        return false;
    }
    let shown = number::exact(&level.abs(), 30).unwrap_or_else(|| readable(&level.abs()));
    let sign = if level.is_negative() { "+" } else { "-" };
    curve.label = format!("({}) {sign} {shown}", curve.label);
    curve
        .bounds
        .iter_mut()
        .for_each(|bound| bound.value -= &level);
    curve.expr = difference(&curve.expr, &Expr::new(Kind::Number(level), 0..0));
    true
}

/// The spread of the values along one variable.
fn variation(survey: &mut Survey, through: &[Rat], i: usize) -> Rat {
    let mut point = through.to_vec();
    let mut values = Vec::from_iter(survey.sample(through).value().cloned());
    for k in 0..=TRIAL_SAMPLES {
        point[i] = survey.windows[i].at(f64::from(k) / f64::from(TRIAL_SAMPLES));
        values.extend(survey.sample(&point).value().cloned());
    }
    let ends = values.iter().min().zip(values.iter().max());
    ends.map_or(Rat::zero(), |(lo, hi)| hi - lo)
}

fn line(
    survey: &mut Survey,
    through: &[Rat],
    axis: usize,
    cuts: &[[Vec<Rat>; 2]],
    marks: Option<&Marks>,
) -> Samples {
    let window = &survey.windows[axis];
    let mut abscissas: Vec<Rat> = (0..=LINE_SAMPLES)
        .map(|k| window.at(f64::from(k) / f64::from(LINE_SAMPLES)))
        .collect();
    for piece in cuts.windows(2).step_by(1 + cuts.len() / SAMPLED_PIECES) {
        let (lo, hi) = (&piece[0][0][0], &piece[1][0][0]);
        abscissas.extend([lo.clone(), (lo + hi) / integer(2)]);
    }
    abscissas.extend(
        marks
            .iter()
            .flat_map(|marks| &marks.points)
            .map(|point| point[0].clone()),
    );
    abscissas.sort();
    abscissas.dedup();
    let mut point = through.to_vec();
    let jumps = survey.curve.expr.jumps();
    let sample = |x: Rat| {
        point[axis] = x.clone();
        (x, survey.sample(&point))
    };
    Samples::Line {
        points: abscissas.into_iter().map(sample).collect(),
        jumps,
    }
}

/// A costly curve gets fewer cells.
fn map(survey: &mut Survey, through: &[Rat], across: usize, up: usize) -> Samples {
    let mut grid = |rows: usize| {
        let before = survey.sampler.work();
        let middles = |i: usize, count: usize| -> Vec<Rat> {
            (0..count)
                .map(|k| survey.windows[i].at((k as f64 + 0.5) / count as f64))
                .collect()
        };
        let (xs, ys) = (middles(across, 2 * rows), middles(up, rows));
        let mut point = through.to_vec();
        let mut cell = |x: &Rat, y: &Rat| {
            (point[across], point[up]) = (x.clone(), y.clone());
            survey.sample(&point)
        };
        let cells: Vec<Vec<Sample>> = ys
            .iter()
            .map(|y| xs.iter().map(|x| cell(x, y)).collect())
            .collect();
        (cells, survey.sampler.work() - before)
    };
    let (_, work) = grid(FEWEST_ROWS);
    let rows = FEWEST_ROWS as f64 * (MAP_WORK as f64 / work.max(1) as f64).sqrt();
    Samples::Map(grid((rows as usize).clamp(FEWEST_ROWS, MOST_ROWS)).0)
}

/// The cuts of the line or the plane through a point along the axes, in rising order.
fn cuts_in_slice(
    certificate: &Certificate,
    windows: &[Window],
    axes: &[usize],
    through: &[Rat],
) -> Vec<[Vec<Rat>; 2]> {
    let corner = |end: fn(&Window) -> &Rat| {
        axes.iter()
            .map(|&i| end(&windows[i]).clone())
            .collect::<Vec<_>>()
    };
    let mut pending = vec![(
        certificate,
        [corner(|window| &window.lo), corner(|window| &window.hi)],
    )];
    let mut found = Vec::new();
    while let Some((certificate, corners)) = pending.pop() {
        match certificate {
            Certificate::Cut(variable, at, below, above) => {
                let Some(axis) = axes.iter().position(|axis| axis == variable) else {
                    let is_below = through.get(*variable).is_some_and(|x| x <= at);
                    pending.push((if is_below { below } else { above }, corners));
                    continue;
                };
                let (mut lower, mut upper) = (corners.clone(), corners);
                (lower[1][axis], upper[0][axis]) = (at.clone(), at.clone());
                found.push([upper[0].clone(), lower[1].clone()]);
                pending.extend([(&**below, lower), (&**above, upper)]);
            }
            Certificate::Each(first, second) => {
                pending.extend([(&**first, corners.clone()), (&**second, corners)])
            }
            Certificate::Piece(..) => {}
        }
    }
    found.sort();
    found.dedup();
    found
}
