//! Draws a curve in two variables as colours.

use super::axis::Axis;
use super::canvas::{self, ABOVE, Area, BELOW, Drawn, EXCLUDED, FAILURE, FONT};
use super::figure::Figure;
use super::survey::Sample;
use crate::Rat;
use crate::big::Signed;
use crate::stage::report::run::Status;
use crate::stage::syntax::Relation;
use plotters::prelude::*;

/// The steps of the colour scale. Their borders read as contours.
const SHADES: usize = 24;
/// From low to high, ever lighter, so that they read in grey too.
const COLOURS: [[f64; 3]; 4] = [
    [25.0, 30.0, 95.0],
    [30.0, 110.0, 165.0],
    [95.0, 190.0, 160.0],
    [250.0, 240.0, 140.0],
];
/// In pixels: the room on the right for the colour scale.
const SCALE_WIDTH: u32 = 130;

fn shade(step: usize) -> RGBColor {
    let along = (step as f64 + 0.5) / SHADES as f64 * (COLOURS.len() - 1) as f64;
    let (below, above) = (COLOURS[along as usize], COLOURS[along as usize + 1]);
    let [r, g, b] = [0, 1, 2].map(|i| (below[i] + along.fract() * (above[i] - below[i])) as u8);
    RGBColor(r, g, b)
}

pub fn draw_map(area: &Area, status: Status, figure: &Figure, rows: &[Vec<Sample>]) -> Drawn {
    let [across, up] = [0, 1].map(|i| Axis::of(&figure.axes[i].1));
    let values = rows.iter().flatten().filter_map(Sample::value);
    let scale = Axis::around(
        values.chain(figure.bounds.iter().map(|bound| &bound.value)),
        0.0,
    );
    let mut chart = canvas::frame(area, figure, [&across, &up], SCALE_WIDTH)?;
    // A sample has few digits, so it is blamed only where the statement does fail.
    let fails = |y: &Rat| {
        let mut bounds = figure
            .bounds
            .iter()
            .filter(|bound| bound.relation != Relation::Eq);
        status == Status::Refuted && bounds.any(|bound| bound.room(y).is_negative())
    };
    let colour = |sample: &Sample| match sample {
        Sample::Value(y) if fails(y) => FAILURE,
        Sample::Value(y) => {
            let share = (scale.at(y) - scale.range.start) / (scale.range.end - scale.range.start);
            shade(((share * SHADES as f64) as usize).min(SHADES - 1))
        }
        Sample::Excluded => EXCLUDED,
        Sample::Undefined => WHITE,
    };
    for (j, row) in rows.iter().enumerate() {
        let corner = |i: usize, j: usize| {
            (
                across.along(i as f64 / row.len() as f64),
                up.along(j as f64 / rows.len() as f64),
            )
        };
        let (colours, mut i): (Vec<RGBColor>, usize) = (row.iter().map(colour).collect(), 0);
        chart.draw_series(colours.chunk_by(|a, b| a == b).map(|run| {
            i += run.len();
            Rectangle::new(
                [corner(i - run.len(), j + 1), corner(i, j)],
                run[0].filled(),
            )
        }))?;
    }
    let place = |point: &Vec<Rat>| (across.at(&point[0]), up.at(&point[1]));
    let cut =
        |[from, to]: &[Vec<Rat>; 2]| PathElement::new([place(from), place(to)], WHITE.mix(0.6));
    chart.draw_series(figure.cuts.iter().map(cut))?;

    let mut legend = vec![(shade(SHADES / 2), scale.label(&figure.curve))];
    let is_excluded = rows
        .iter()
        .flatten()
        .any(|sample| *sample == Sample::Excluded);
    legend.extend(is_excluded.then(canvas::excluded_entry));
    legend.extend((!figure.bounds.is_empty()).then(|| canvas::bounds_entry(figure, status)));
    legend.extend(canvas::cuts_entry(figure));
    if let Some(marks) = &figure.marks {
        let entry = canvas::marks_entry(marks, status);
        for (radius, colour) in [(7, WHITE), (5, entry.0)] {
            chart.draw_series(
                marks
                    .points
                    .iter()
                    .map(|point| Circle::new(place(point), radius, colour.filled())),
            )?;
        }
        legend.push(entry);
    }
    draw_scale(area, status, figure, &scale)?;
    canvas::draw_legend(area, &legend)
}

/// The colours beside their values, with the bounds across them.
fn draw_scale(area: &Area, status: Status, figure: &Figure, scale: &Axis) -> Drawn {
    let (_, column) = area.split_horizontally(area.dim_in_pixel().0 - SCALE_WIDTH);
    let mut chart = ChartBuilder::on(&column)
        .margin_top(ABOVE)
        .margin_bottom(BELOW)
        .margin_left(16)
        .right_y_label_area_size(SCALE_WIDTH - 46)
        .build_cartesian_2d(0.0..1.0, scale.range.clone())?;
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style((FONT, 15))
        .y_labels(8)
        .y_label_formatter(&|y| scale.tick(*y))
        .draw()?;
    let height = |step: usize| scale.along(step as f64 / SHADES as f64);
    chart.draw_series((0..SHADES).map(|step| {
        Rectangle::new(
            [(0.25, height(step + 1)), (1.0, height(step))],
            shade(step).filled(),
        )
    }))?;
    let style = canvas::bounds_entry(figure, status).0.stroke_width(3);
    let levels = figure.bounds.iter().map(|bound| scale.at(&bound.value));
    chart.draw_series(levels.map(|y| PathElement::new([(0.0, y), (1.0, y)], style)))?;
    Ok(())
}
