//! `--plot`: a panel of SVG for each curve.

use super::figure::{self, Figure};
use super::number;
use super::run::{FileReport, StatementReport, Status};
use super::style::{printable, shortened};
use crate::Rat;
use crate::decimal::Rounding;
use num_traits::{Signed, Zero};
use plotters::coord::Shift;
use plotters::prelude::*;

const WIDTH: u32 = 900;
const PANEL_HEIGHT: u32 = 400;
const FOOTER_HEIGHT: u32 = 30;
const MOST_PANELS: usize = 16;
const FONT: &str = "sans-serif";

const CURVE: RGBColor = RGBColor(0, 90, 181);
const ESTABLISHED: RGBColor = RGBColor(0, 140, 95);
const CLAIMED: RGBColor = RGBColor(215, 130, 0);
const COUNTEREXAMPLE: RGBColor = RGBColor(205, 30, 40);
const CUT: RGBColor = RGBColor(185, 185, 185);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// An SVG document with the curves of all statements, or the reason that there is none.
pub fn plot(files: &[FileReport]) -> Result<String, String> {
    let results = files
        .iter()
        .flat_map(|file| file.results.iter().map(move |result| (file, result)));
    let mut curves = results.flat_map(|(file, result)| {
        figure::curves(result)
            .into_iter()
            .map(move |curve| (file, result, curve))
    });
    let figures = curves
        .by_ref()
        .filter_map(|(file, result, curve)| Some((file, result, curve.figure(result)?)));
    let panels: Vec<(&FileReport, &StatementReport, Figure)> = figures.take(MOST_PANELS).collect();
    if panels.is_empty() {
        return Err(
            "there is nothing to plot: no statement has a variable that ranges over an interval"
                .to_owned(),
        );
    }
    let left_out = curves.count();
    let height = PANEL_HEIGHT * panels.len() as u32;
    let mut svg = String::new();
    let draw = |svg: &mut String| -> Drawn {
        let size = (WIDTH, height + if left_out > 0 { FOOTER_HEIGHT } else { 0 });
        let page = SVGBackend::with_string(svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let (top, footer) = page.split_vertically(height);
        for (area, (file, result, figure)) in
            top.split_evenly((panels.len(), 1)).iter().zip(&panels)
        {
            let title = format!(
                "{} in {}: {}",
                result.statement.name,
                printable(&file.input),
                result.status().name()
            );
            panel(area, &title, result.status(), figure)?;
        }
        if left_out > 0 {
            footer.draw(&Text::new(
                format!("{left_out} more are not drawn"),
                (20, 5),
                (FONT, 16),
            ))?;
        }
        page.present()
    };
    draw(&mut svg).map_err(|error| format!("cannot draw the plot: {error}"))?;
    Ok(svg)
}

/// Maps exact values to floating point, which has neither their range nor their precision.
struct Axis {
    origin: Rat,
    exponent: i64,
    range: std::ops::Range<f64>,
}

impl Axis {
    fn new<'a>(values: impl Iterator<Item = &'a Rat> + Clone, margin: f64) -> Self {
        let zero = Rat::zero();
        let (lo, hi) = (
            values.clone().min().unwrap_or(&zero),
            values.max().unwrap_or(&zero),
        );
        let is_narrow = lo < hi && (hi - lo) * Rat::from_integer(10_000.into()) < lo.abs();
        let origin = if is_narrow { lo.clone() } else { Rat::zero() };
        let exponent = crate::decimal::exponent(&(lo - &origin).abs().max((hi - &origin).abs()));
        let [lo, hi] = [lo, hi].map(|end| number::scaled(&(end - &origin), exponent));
        let margin = if lo < hi { margin * (hi - lo) } else { 1.0 };
        Self {
            origin,
            exponent,
            range: lo - margin..hi + margin,
        }
    }

    fn at(&self, value: &Rat) -> f64 {
        number::scaled(&(value - &self.origin), self.exponent)
    }

    fn tick(&self, position: f64) -> String {
        let mantissa = Rat::new(
            ((position * 1e9).round() as i64).into(),
            1_000_000_000.into(),
        );
        let scale = Rat::from_integer(10.into()).pow(self.exponent as i32);
        number::rounded(&(mantissa * scale), 8, Rounding::Nearest)
    }

    fn label(&self, name: &str) -> String {
        if self.origin.is_zero() {
            return name.to_owned();
        }
        let sign = if self.origin.is_negative() { "+" } else { "-" };
        format!(
            "{name} {sign} {}",
            number::rounded(&self.origin.abs(), 30, Rounding::Nearest)
        )
    }
}

fn panel(area: &Area, title: &str, status: Status, figure: &Figure) -> Drawn {
    let across = Axis::new(figure.samples.iter().map(|(x, _)| x), 0.0);
    let up = Axis::new(
        figure
            .samples
            .iter()
            .filter_map(|(_, y)| y.as_ref())
            .chain(&figure.bounds),
        0.07,
    );
    let (left, right, bottom, top) = (
        across.range.start,
        across.range.end,
        up.range.start,
        up.range.end,
    );
    area.draw(&Text::new(shortened(title, 80), (100, 12), (FONT, 20)))?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(66)
        .margin_right(40)
        .x_label_area_size(50)
        .y_label_area_size(100)
        .build_cartesian_2d(across.range.clone(), up.range.clone())?;
    let slice = if figure.slice.is_empty() {
        String::new()
    } else {
        format!(", at {}", shortened(&figure.slice, 100))
    };
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style((FONT, 15))
        .x_labels(9)
        .y_labels(8)
        .x_label_formatter(&|x| across.tick(*x))
        .y_label_formatter(&|y| up.tick(*y))
        .x_desc(across.label(&figure.variable) + &slice)
        .draw()?;

    let mut legend: Vec<(RGBColor, String)> = vec![(CURVE, up.label(&figure.curve))];
    let upright = |x: &Rat, colour: RGBColor| {
        PathElement::new([(across.at(x), bottom), (across.at(x), top)], colour)
    };
    chart.draw_series(figure.cuts.iter().map(|x| upright(x, CUT)))?;
    let (colour, word) = if status.is_success() {
        (ESTABLISHED, status.name())
    } else {
        (CLAIMED, "claimed")
    };
    let level = |y: &Rat| {
        PathElement::new(
            [(left, up.at(y)), (right, up.at(y))],
            colour.stroke_width(2),
        )
    };
    chart.draw_series(figure.bounds.iter().map(level))?;
    if !figure.bounds.is_empty() {
        legend.push((
            colour,
            format!(
                "{word} bound{}",
                if figure.bounds.len() > 1 { "s" } else { "" }
            ),
        ));
    }
    if !figure.cuts.is_empty() {
        legend.push((CUT, format!("{} pieces", figure.cuts.len() + 1)));
    }
    for stretch in figure.samples.split(|(_, y)| y.is_none()) {
        let points = stretch
            .iter()
            .filter_map(|(x, y)| Some((across.at(x), up.at(y.as_ref()?))));
        chart.draw_series(LineSeries::new(points, CURVE.stroke_width(2)))?;
    }
    if let Some(x) = &figure.marked {
        chart.draw_series([upright(x, COUNTEREXAMPLE)])?;
        let value = figure
            .samples
            .iter()
            .find(|(at, _)| at == x)
            .and_then(|(_, y)| y.as_ref());
        chart.draw_series(
            value.map(|y| Circle::new((across.at(x), up.at(y)), 5, COUNTEREXAMPLE.filled())),
        )?;
        legend.push((
            COUNTEREXAMPLE,
            format!("{} at {}", status.name(), number::readable(x)),
        ));
    }
    draw_legend(area, &legend)
}

/// In a row above the chart, where it hides nothing.
fn draw_legend(area: &Area, entries: &[(RGBColor, String)]) -> Drawn {
    let mut x: i32 = 100;
    for (colour, label) in entries {
        let label = shortened(label, 52);
        area.draw(&PathElement::new(
            [(x, 47), (x + 18, 47)],
            colour.stroke_width(3),
        ))?;
        area.draw(&Text::new(label.as_str(), (x + 24, 41), (FONT, 15)))?;
        x += 44 + 7 * label.chars().count() as i32;
    }
    Ok(())
}
