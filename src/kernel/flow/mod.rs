//! The twin of the checker of differential equations. Each file mirrors the theory `fl_` of its
//! name, and `ranges` mirrors `fl_box`.
//!
//! A [`Tube`] grows only by a step that has passed, so a certificate's tubes need no second run.

mod call;
mod checker;
mod enclose;
mod poly;
mod ranges;
mod read;
mod step;
mod syntax;
mod tube;
mod turn;

pub(crate) use call::Piece;
pub(crate) use checker::{Certificate, gap, parts};
pub(crate) use enclose::{Encloser, Obstacle, Stuck};
pub(crate) use ranges::Ranges;
pub(crate) use read::digits;
pub(crate) use step::Step;
pub(crate) use syntax::{Arithmetic, System};
pub(crate) use tube::{Segment, Tube};
pub(crate) use turn::{AXIS_UNIT, Axes};
