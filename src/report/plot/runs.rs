//! Draws the values that a floating-point program was seen to have, under its bound.

use super::axis::Axis;
use super::canvas::{ABOVE, Area, BELOW, CURVE, Drawn, ESTABLISHED, FONT, LEFT, draw_legend};
use crate::Rat;
use crate::big::Zero;
use crate::stage::report::run::StatementReport;
use crate::stage::search::{Evidence, Outcome};
use plotters::prelude::*;

/// The room right of a chart, in pixels.
const RIGHT: u32 = 30;

pub struct Runs {
    points: Vec<[Rat; 2]>,
    bounds: Vec<Rat>,
    /// The names of the two axes, and of the bounds.
    labels: [String; 3],
}

impl Runs {
    pub fn of(result: &StatementReport) -> Option<Self> {
        let Outcome::Computed {
            answer,
            evidence: Evidence::Floats(rounded),
            ..
        } = result.outcome
        else {
            return None;
        };
        let exact = |&(x, y): &(f64, f64)| Some([Rat::from_float(x)?, Rat::from_float(y)?]);
        let points: Vec<[Rat; 2]> = rounded.runs.iter().filter_map(exact).collect();
        let (bounds, height) = match answer.range() {
            Some((lo, hi)) => (vec![lo.clone(), hi.clone()], result.statement.name.clone()),
            None => (vec![Rat::zero()], "excess over the bound".to_owned()),
        };
        let labels = [
            result.statement.variables.first()?.name.clone(),
            height,
            format!("{} bound", result.status().name()),
        ];
        (!points.is_empty()).then_some(Self {
            points,
            bounds,
            labels,
        })
    }

    pub fn draw(&self, area: &Area) -> Drawn {
        let across = Axis::around(self.points.iter().map(|[x, _]| x), 0.01);
        let up = Axis::around(self.points.iter().map(|[_, y]| y).chain(&self.bounds), 0.05);
        let mut chart = ChartBuilder::on(area)
            .margin_top(ABOVE)
            .margin_right(RIGHT)
            .x_label_area_size(BELOW)
            .y_label_area_size(LEFT)
            .build_cartesian_2d(across.range.clone(), up.range.clone())?;
        chart
            .configure_mesh()
            .disable_mesh()
            .label_style((FONT, 15))
            .x_label_formatter(&|x| across.tick(*x))
            .y_label_formatter(&|y| up.tick(*y))
            .x_desc(across.label(&self.labels[0]))
            .y_desc(up.label(&self.labels[1]))
            .draw()?;
        chart.draw_series(
            self.points
                .iter()
                .map(|[x, y]| Circle::new((across.at(x), up.at(y)), 1, CURVE.filled())),
        )?;
        let level = |y: &Rat| {
            PathElement::new(
                [across.range.start, across.range.end].map(|x| (x, up.at(y))),
                ESTABLISHED.stroke_width(2),
            )
        };
        chart.draw_series(self.bounds.iter().map(level))?;
        let seen = format!("{} runs of the program", self.points.len());
        draw_legend(
            area,
            &[(CURVE, seen), (ESTABLISHED, self.labels[2].clone())],
        )
    }
}
