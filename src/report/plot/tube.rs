//! Draws the tube of a system: each state against the time, and two states against each other.

use super::canvas::{ABOVE, Area, BELOW, CURVE, Drawn, FONT, LEFT, draw_legend};
use crate::stage::search::{Sketch, sketch};
use crate::stage::syntax::Statement;
use plotters::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// The room right of a chart, in pixels.
const RIGHT: u32 = 30;

/// Two coordinates of a sketch's boxes.
pub struct Projection {
    sketch: Arc<Sketch>,
    axes: [(usize, String); 2],
}

/// What tells one system from another.
pub fn functions(statement: &Statement) -> Vec<&str> {
    let equations = statement.flow.iter().flat_map(|flow| &flow.equations);
    equations.map(|one| one.name.as_str()).collect()
}

pub fn projections(statement: &Statement) -> Vec<Projection> {
    let (Some(flow), Some(sketch)) = (&statement.flow, sketch(statement)) else {
        return Vec::new();
    };
    let is_finite = sketch
        .boxes
        .iter()
        .flatten()
        .flatten()
        .all(|x| x.is_finite());
    if sketch.boxes.is_empty() || !is_finite {
        return Vec::new();
    }
    let names = [vec![flow.time.as_str()], functions(statement)].concat();
    let against_time = (1..names.len()).map(|state| [0, state]);
    let (sketch, phase) = (Arc::new(sketch), (names.len() >= 3).then_some([1, 2]));
    let projection = |axes: [usize; 2]| Projection {
        sketch: sketch.clone(),
        axes: axes.map(|i| (i, names[i].to_owned())),
    };
    against_time.chain(phase).map(projection).collect()
}

impl Projection {
    pub fn title(&self) -> String {
        format!("{} against {}", self.axes[1].1, self.axes[0].1)
    }

    fn range(&self, axis: usize) -> Range<f64> {
        let i = self.axes[axis].0;
        let ends = self.sketch.boxes.iter().flat_map(|ranges| ranges[i]);
        let (lo, hi) = ends.fold((f64::MAX, f64::MIN), |(lo, hi), x| (lo.min(x), hi.max(x)));
        let margin = if i == 0 { 0.0 } else { (hi - lo) / 20.0 };
        let least = 1e-9 * lo.abs().max(hi.abs()).max(1e-200);
        lo - margin.max(least)..hi + margin.max(least)
    }

    pub fn draw(&self, area: &Area) -> Drawn {
        let mut chart = ChartBuilder::on(area)
            .margin_top(ABOVE)
            .margin_right(RIGHT)
            .x_label_area_size(BELOW)
            .y_label_area_size(LEFT)
            .build_cartesian_2d(self.range(0), self.range(1))?;
        let [(across, x_name), (up, y_name)] = &self.axes;
        chart
            .configure_mesh()
            .disable_mesh()
            .label_style((FONT, 15))
            .x_desc(x_name)
            .y_desc(y_name)
            .draw()?;
        // A box thinner than a pixel still has its outline.
        let outline = |ranges: &Vec<[f64; 2]>| {
            let ([left, right], [bottom, top]) = (ranges[*across], ranges[*up]);
            vec![
                (left, bottom),
                (right, bottom),
                (right, top),
                (left, top),
                (left, bottom),
            ]
        };
        let outlines = || self.sketch.boxes.iter().map(outline);
        chart.draw_series(outlines().map(|corners| Polygon::new(corners, CURVE.filled())))?;
        chart.draw_series(outlines().map(|corners| PathElement::new(corners, CURVE)))?;
        let reach = if self.sketch.reaches_end {
            ""
        } else {
            ", as far as it gets"
        };
        draw_legend(
            area,
            &[(CURVE, format!("enclosure of all solutions{reach}"))],
        )
    }
}
