//! `--plot`: a panel of SVG for each curve of each statement.

mod axis;
mod canvas;
mod curve;
mod figure;
mod line;
mod map;
mod page;
mod runs;
mod survey;
mod tube;
mod window;

pub use page::plot;
