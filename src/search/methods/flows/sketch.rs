//! The tubes of a statement in floating point, for drawing.

use super::posed::Posed;
use crate::stage::kernel::flow::{Segment, Tube};
use crate::stage::kernel::reals::Int;
use crate::stage::kernel::rules::int;
use crate::stage::kernel::{Model, Scale};
use crate::stage::search::budget::{
    ENDLESS_HORIZONS, MAX_PARAMETER_CUTS, SKETCH_SLICES, on_large_stack,
};
use crate::stage::search::flow::{Atlas, Survey, Tree, arithmetic, integrate};
use crate::stage::search::options::Options;
use crate::stage::syntax::Statement;

/// Boxes that together hold every solution, as far as the tubes get. Each has the range of the
/// time, and then of each state.
pub struct Sketch {
    pub boxes: Vec<Vec<[f64; 2]>>,
    pub reaches_end: bool,
}

pub fn sketch(statement: &Statement) -> Option<Sketch> {
    let flow = statement.flow.as_ref()?;
    let draw = |posed: &Posed| {
        let course = &posed.course;
        let at = arithmetic(course.system, course.degrees(posed.uncertain()?)[1], 0);
        let ranges = posed.piece(&at)?.ranges;
        let Ok((tube, halt)) = integrate(course, &at, ranges.clone()) else {
            return Ok(None);
        };
        let cuts = (&Tree::Leaf(()), MAX_PARAMETER_CUTS);
        let atlas =
            (halt.as_ref()).and_then(|_| Survey::new(course, &at).atlas(&ranges, cuts, None).ok());
        let tubes = atlas.iter().flat_map(Atlas::leaves).map(|tube| &**tube);
        let tubes = tubes.chain(atlas.is_none().then_some(&tube));
        Ok(Some(Sketch {
            boxes: tubes.flat_map(|tube| boxes(tube, &at.scale)).collect(),
            reaches_end: halt.is_none() || atlas.is_some(),
        }))
    };
    // Of a system without an end, the drawing shows the first part.
    let first_part = |posed: &Posed| match posed.course.system {
        system if system.is_endless => {
            let stop = &system.start + int(ENDLESS_HORIZONS[1]);
            draw(&posed.on(&system.until(stop), Some(posed.region()?)))
        }
        _ => draw(posed),
    };
    on_large_stack(|| Posed::run(statement, flow, &Options::default(), &|_| {}, first_part).ok()?)
}

/// Each step is halved until the tube has enough slices.
fn boxes(tube: &Tube, s: &Scale) -> Vec<Vec<[f64; 2]>> {
    let float = |n: &Int| s.value(n).to_f64().value();
    let (start, span) = (float(&tube.origin().lo), float(&tube.span()));
    let slices = |step: &Segment| {
        let (from, length) = (start + float(&step.from), float(&step.length));
        let upper = step.states.iter().map(|state| state.model.half(0, true));
        let mut slices: Vec<Vec<Model>> = vec![upper.collect()];
        while length / slices.len() as f64 * f64::from(SKETCH_SLICES) > span && span > 0.0 {
            let halves = |models: &Vec<Model>| {
                [false, true].map(|top| models.iter().map(|m| m.half(0, top)).collect())
            };
            slices = slices.iter().flat_map(halves).collect();
        }
        let width = length / slices.len() as f64;
        let ranges = |(k, models): (usize, &Vec<Model>)| {
            let time = [k, k + 1].map(|end| from + width * end as f64);
            let states = models
                .iter()
                .map(|m| [float(&m.lower()), float(&m.upper())]);
            [time].into_iter().chain(states).collect()
        };
        slices.iter().enumerate().map(ranges).collect::<Vec<_>>()
    };
    tube.segments().iter().flat_map(slices).collect()
}
