//! Results for people and for programs: text, diagnostics, JSON, JUnit XML and plots.
//!
//! The text holds ANSI styles. Write it through `anstream`, which drops them off a terminal.

mod approx;
mod diagnostic;
mod finding;
mod flow;
mod json;
mod junit;
mod location;
mod number;
mod plot;
mod polynomial;
mod rounding;
mod run;
mod style;
mod table;
mod text;
mod trace;

pub use diagnostic::diagnostics;
pub use finding::{message, note};
pub use json::json;
pub use junit::junit;
pub use plot::plot;
pub use run::{FileReport, FormulaReport, Library, Run, Source, StatementReport, Verdict};
pub use table::table;
pub use text::text;
pub use trace::trace;
