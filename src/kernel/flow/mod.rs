//! The twin of the checker of differential equations. Each file mirrors the theory `fl_` of its
//! name, and `ranges` mirrors `fl_box`.
//!
//! A [`Tube`] grows only by a step that has passed, so a certificate's tubes need no second run.

mod call;
mod chart;
mod checker;
mod enclose;
mod lie;
mod poly;
mod ranges;
mod read;
mod signals;
mod smooth;
mod step;
mod syntax;
mod trap;
mod tube;
mod turn;

pub(crate) use call::Piece;
pub(crate) use chart::Chart;
pub(crate) use checker::{Certificate, gap, parts};
pub(crate) use enclose::{Encloser, Obstacle, Stuck};
pub(crate) use lie::{is_analytic, put, replaced};
pub(crate) use ranges::Ranges;
pub(crate) use read::{Argument, digits};
pub(crate) use smooth::{is_smooth, is_timer, is_total};
pub(crate) use step::Step;
pub(crate) use syntax::{Arithmetic, System};
pub(crate) use trap::Trap;
pub(crate) use tube::{Handover, Segment, Tube};
pub(crate) use turn::{AXIS_UNIT, Axes};
