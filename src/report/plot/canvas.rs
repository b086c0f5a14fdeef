//! What lines and maps have in common: colours, the frame and the legend.

use super::axis::Axis;
use super::curve::Bound;
use super::figure::{Figure, Mark, Marks, brief};
use crate::big::Zero;
use crate::stage::report::number::readable;
use crate::stage::report::run::Status;
use crate::stage::report::style::shortened;
use crate::stage::syntax::Relation;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

pub const FONT: &str = "sans-serif";
/// In pixels: the room for the labels left of a chart and below it, and for the legend above.
pub const LEFT: u32 = 100;
pub const BELOW: u32 = 50;
pub const ABOVE: u32 = 86;
/// What stays free at the edge of the page.
const EDGE: u32 = 8;

pub const CURVE: RGBColor = RGBColor(0, 90, 181);
pub const FAILURE: RGBColor = RGBColor(205, 30, 40);
pub const CUT: RGBColor = RGBColor(185, 185, 185);
pub const EXCLUDED: RGBColor = RGBColor(226, 226, 226);
pub const ESTABLISHED: RGBColor = RGBColor(0, 140, 95);
const CLAIMED: RGBColor = RGBColor(215, 130, 0);
const POINT: RGBColor = RGBColor(200, 0, 160);

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
pub type Entry = (RGBColor, String);

/// A chart with its ticks and labels, and so many pixels free on its right.
pub fn frame<'a, 'b>(
    area: &'a Area<'b>,
    figure: &Figure,
    [across, up]: [&Axis; 2],
    right: u32,
) -> Drawn<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(area)
        .margin_top(ABOVE)
        .margin_right(right)
        .margin_left(EDGE)
        .x_label_area_size(BELOW)
        .y_label_area_size(LEFT - EDGE)
        .build_cartesian_2d(across.range.clone(), up.range.clone())?;
    let label = |i: usize, axis: &Axis| {
        let (name, window) = figure.axes.get(i)?;
        let more = if window.goes_on == [false; 2] {
            ""
        } else {
            " (part of its domain)"
        };
        Some(axis.label(name) + more)
    };
    let slice = match figure.slice.as_str() {
        "" => String::new(),
        slice => format!(", at {}", shortened(slice, 90)),
    };
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style((FONT, 15))
        .x_labels(9)
        .y_labels(8)
        .x_label_formatter(&|x| across.tick(*x))
        .y_label_formatter(&|y| up.tick(*y))
        .x_desc(label(0, across).unwrap_or_default() + &slice)
        .y_desc(label(1, up).unwrap_or_default())
        .draw()?;
    Ok(chart)
}

pub fn bounds_entry(figure: &Figure, status: Status) -> Entry {
    let (colour, word) = if status.is_success() {
        (ESTABLISHED, status.name())
    } else {
        (CLAIMED, "claimed")
    };
    let plural = if figure.bounds.len() > 1 { "s" } else { "" };
    let is_zero =
        matches!(&figure.bounds[..], [Bound { relation: Relation::Eq, value }] if value.is_zero());
    (
        colour,
        if is_zero {
            "0".to_owned()
        } else {
            format!("{word} bound{plural}")
        },
    )
}

pub fn marks_entry(marks: &Marks, status: Status) -> Entry {
    let show = if marks.kind == Mark::Failure {
        readable
    } else {
        brief
    };
    let point: Vec<String> = marks.points[0].iter().map(show).collect();
    let point = match &point[..] {
        [x] => x.clone(),
        _ => format!("({})", point.join(", ")),
    };
    match (marks.kind, marks.points.len()) {
        (Mark::Failure, _) => (FAILURE, format!("{} at {point}", status.name())),
        (Mark::Witness, _) => (POINT, format!("witness at {point}")),
        (Mark::Worst, _) => (POINT, format!("worst sample at {point}")),
        (Mark::Root, 1) => (POINT, format!("root near {point}")),
        (Mark::Root, count) => (POINT, format!("{count} roots")),
    }
}

pub fn cuts_entry(figure: &Figure) -> Option<Entry> {
    let count = figure.cuts.len();
    (count > 0).then(|| (CUT, format!("{} pieces", count + 1)))
}

pub fn excluded_entry() -> Entry {
    (EXCLUDED, "hypotheses fail".to_owned())
}

/// Above the chart, where it hides nothing: the curve in one row, and the rest in the next.
pub fn draw_legend(area: &Area, entries: &[Entry]) -> Drawn {
    let (mut x, mut y) = (LEFT as i32, 47);
    for (k, (colour, label)) in entries.iter().enumerate() {
        let label = shortened(label, 100);
        area.draw(&PathElement::new(
            [(x, y), (x + 18, y)],
            colour.stroke_width(5),
        ))?;
        area.draw(&Text::new(label.as_str(), (x + 24, y - 6), (FONT, 15)))?;
        x += 44 + 7 * label.chars().count() as i32;
        if k == 0 {
            (x, y) = (LEFT as i32, y + 20);
        }
    }
    Ok(())
}
