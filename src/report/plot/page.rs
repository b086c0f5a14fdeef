//! Stacks the panels into one document.

use super::canvas::{Area, Drawn, FONT, LEFT};
use super::curve::curves;
use super::figure::{Figure, Samples, figure};
use super::line::draw_line;
use super::map::draw_map;
use super::runs::Runs;
use super::tube::{Projection, functions, projections};
use crate::stage::report::run::{FileReport, Status};
use crate::stage::report::style::{printable, shortened};
use crate::stage::search::on_large_stack;
use crate::stage::syntax::Arithmetic;
use plotters::prelude::*;
use rayon::prelude::*;
use std::collections::HashSet;

const WIDTH: u32 = 900;
const PANEL_HEIGHT: u32 = 436;
const FOOTER_HEIGHT: u32 = 30;
const MOST_PANELS: usize = 16;

struct Panel {
    title: String,
    content: Content,
}

enum Content {
    Curve(Status, Box<Figure>),
    Tube(Projection),
    Runs(Runs),
}

/// The panels of each system that a statement of the file calls.
fn tubes(file: &FileReport) -> Vec<Panel> {
    let mut seen = HashSet::new();
    let statements = file.results.iter().map(|result| result.statement);
    let statements = statements.filter(|statement| seen.insert(functions(statement)));
    let panel = |projection: Projection| Panel {
        title: format!("{} in {}", projection.title(), printable(&file.input)),
        content: Content::Tube(projection),
    };
    statements.flat_map(projections).map(panel).collect()
}

/// A panel for each floating-point program whose statement is established.
fn programs(file: &FileReport) -> Vec<Panel> {
    let panel = |result| {
        Some(Panel {
            content: Content::Runs(Runs::of(result)?),
            title: format!(
                "{} in {}: {}",
                result.statement.name,
                printable(&file.input),
                result.status().name()
            ),
        })
    };
    file.results.iter().filter_map(panel).collect()
}

/// An SVG document with the curves of all statements, or the reason that there is none.
pub fn plot(files: &[FileReport]) -> Result<String, String> {
    let results =
        (files.iter()).flat_map(|file| file.results.iter().map(move |result| (file, result)));
    let results = results.filter(|(_, result)| {
        result.statement.flow.is_none() && result.statement.arithmetic() == Arithmetic::Real
    });
    let mut curves = results.flat_map(|(file, result)| {
        let curves = on_large_stack(|| curves(result));
        curves.into_iter().map(move |curve| (file, result, curve))
    });
    let mut panels: Vec<Panel> = files
        .iter()
        .flat_map(tubes)
        .chain(files.iter().flat_map(programs))
        .collect();
    let left_out = panels.split_off(panels.len().min(MOST_PANELS)).len();
    while panels.len() < MOST_PANELS {
        let next: Vec<_> = curves.by_ref().take(MOST_PANELS - panels.len()).collect();
        if next.is_empty() {
            break;
        }
        panels.par_extend(next.into_par_iter().filter_map(|(file, result, curve)| {
            let (name, status) = (&result.statement.name, result.status());
            Some(Panel {
                title: format!("{name} in {}: {}", printable(&file.input), status.name()),
                content: Content::Curve(
                    status,
                    Box::new(on_large_stack(|| figure(curve.clone(), result))?),
                ),
            })
        }));
    }
    let mut statements = files
        .iter()
        .flat_map(|file| &file.results)
        .map(|result| result.statement);
    if panels.is_empty() && statements.any(|statement| statement.arithmetic() != Arithmetic::Real) {
        return Err("there is nothing to plot: a floating-point statement is drawn only if it is computed and has a variable".to_owned());
    }
    if panels.is_empty() {
        return Err(
            "there is nothing to plot: no statement has a variable that ranges over an interval"
                .to_owned(),
        );
    }
    let mut svg = String::new();
    draw_page(&mut svg, &panels, left_out + curves.count())
        .map_err(|error| format!("cannot draw the plot: {error}"))?;
    // Smoothing would leave seams between the cells of a map.
    Ok(svg.replace("<rect ", "<rect shape-rendering=\"crispEdges\" "))
}

fn draw_page(svg: &mut String, panels: &[Panel], left_out: usize) -> Drawn {
    let height = PANEL_HEIGHT * panels.len() as u32;
    let size = (WIDTH, height + if left_out > 0 { FOOTER_HEIGHT } else { 0 });
    let page = SVGBackend::with_string(svg, size).into_drawing_area();
    page.fill(&WHITE)?;
    let (top, footer) = page.split_vertically(height);
    for (area, panel) in top.split_evenly((panels.len(), 1)).iter().zip(panels) {
        draw_panel(area, panel)?;
    }
    if left_out > 0 {
        footer.draw(&Text::new(
            format!("{left_out} more are not drawn"),
            (20, 5),
            (FONT, 16),
        ))?;
    }
    page.present()
}

fn draw_panel(area: &Area, Panel { title, content }: &Panel) -> Drawn {
    area.draw(&Text::new(
        shortened(title, 80),
        (LEFT as i32, 12),
        (FONT, 20),
    ))?;
    let (status, figure) = match content {
        Content::Curve(status, figure) => (status, figure),
        Content::Runs(runs) => return runs.draw(area),
        Content::Tube(projection) => return projection.draw(area),
    };
    match &figure.samples {
        Samples::Line { points, jumps } => draw_line(area, *status, figure, points, *jumps),
        Samples::Map(rows) => draw_map(area, *status, figure, rows),
    }
}
