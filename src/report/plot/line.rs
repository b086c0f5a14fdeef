//! Draws a curve in one variable.

use super::axis::Axis;
use super::canvas::{self, Area, CURVE, CUT, Drawn, EXCLUDED};
use super::figure::Figure;
use super::survey::Sample;
use crate::Rat;
use crate::stage::report::run::Status;
use plotters::prelude::*;

/// A step is a jump when it is so many times as high as each step beside it.
const JUMP_FACTOR: f64 = 4.0;

pub fn draw_line(
    area: &Area,
    status: Status,
    figure: &Figure,
    points: &[(Rat, Sample)],
    jumps: bool,
) -> Drawn {
    let across = Axis::of(&figure.axes[0].1);
    let bounds = figure.bounds.iter().map(|bound| &bound.value);
    let up = Axis::around(
        points
            .iter()
            .filter_map(|(_, y)| y.value())
            .chain(bounds.clone()),
        0.07,
    );
    let (left, right, bottom, top) = (
        across.range.start,
        across.range.end,
        up.range.start,
        up.range.end,
    );
    let mut chart = canvas::frame(area, figure, [&across, &up], 40)?;
    let mut legend = vec![(CURVE, up.label(&figure.curve))];

    let stretches =
        || points.chunk_by(|a, b| std::mem::discriminant(&a.1) == std::mem::discriminant(&b.1));
    let band = |stretch: &[(Rat, Sample)]| {
        let (first, last) = (&stretch[0].0, &stretch[stretch.len() - 1].0);
        Rectangle::new(
            [(across.at(first), top), (across.at(last), bottom)],
            EXCLUDED.filled(),
        )
    };
    let bands: Vec<_> = stretches()
        .filter(|stretch| stretch[0].1 == Sample::Excluded)
        .map(band)
        .collect();
    legend.extend((!bands.is_empty()).then(canvas::excluded_entry));
    chart.draw_series(bands)?;

    let upright = |x: &Rat, colour: RGBColor| {
        PathElement::new([(across.at(x), bottom), (across.at(x), top)], colour)
    };
    chart.draw_series(figure.cuts.iter().map(|cut| upright(&cut[0][0], CUT)))?;
    if !figure.bounds.is_empty() {
        let entry = canvas::bounds_entry(figure, status);
        let level = |y: &Rat| {
            PathElement::new(
                [(left, up.at(y)), (right, up.at(y))],
                entry.0.stroke_width(2),
            )
        };
        chart.draw_series(bounds.map(level))?;
        legend.push(entry);
    }
    legend.extend(canvas::cuts_entry(figure));

    let place = |(x, y): &(Rat, Sample)| Some((across.at(x), up.at(y.value()?)));
    for stretch in stretches() {
        let stretch: Vec<(f64, f64)> = stretch.iter().filter_map(place).collect();
        for part in continuous_parts(&stretch, jumps) {
            match part {
                [] => continue,
                [alone] => chart.draw_series([Circle::new(*alone, 2, CURVE.filled())])?,
                _ => chart.draw_series(LineSeries::new(part.to_vec(), CURVE.stroke_width(2)))?,
            };
        }
    }
    if let Some(marks) = &figure.marks {
        let entry = canvas::marks_entry(marks, status);
        for x in marks.points.iter().map(|point| &point[0]) {
            chart.draw_series([upright(x, entry.0)])?;
            let on_curve = points.iter().find(|(at, _)| at == x).and_then(place);
            chart.draw_series(on_curve.map(|point| Circle::new(point, 5, entry.0.filled())))?;
        }
        legend.push(entry);
    }
    canvas::draw_legend(area, &legend)
}

/// The points, parted at each jump of a curve that can have one.
fn continuous_parts(points: &[(f64, f64)], jumps: bool) -> Vec<&[(f64, f64)]> {
    let step = |k: usize| Some((points.get(k)?.1 - points[k.checked_sub(1)?].1).abs());
    let is_jump = |&k: &usize| {
        let beside = step(k - 1)
            .into_iter()
            .chain(step(k + 1))
            .fold(0.0, f64::max);
        jumps && step(k).is_some_and(|step| step > JUMP_FACTOR * beside)
    };
    let mut starts = vec![0];
    starts.extend((1..points.len()).filter(is_jump));
    starts.push(points.len());
    starts
        .windows(2)
        .map(|ends| &points[ends[0]..ends[1]])
        .collect()
}
