//! Decides statements, and finds the certificates that PVS checks.
//!
//! ```
//! use tm2pvs::search::{Answer, Options, Outcome, decide};
//! use tm2pvs::syntax::{Item, parse};
//!
//! let program = parse("var x in [0, 1]\nbound swing = x * (1 - x)").unwrap();
//! let Item::Statement(swing) = &program.items[0] else { unreachable!() };
//! let outcome = decide(swing, &Options::default());
//! let Outcome::Computed { answer: Answer::Range(lo, hi), .. } = outcome else { unreachable!() };
//! assert_eq!(format!("[{lo}, {hi}]"), "[0, 1/4]");
//! ```

mod cuts;
mod decide;
mod degree;
mod descent;
mod engine;
mod exact;
mod explain;
mod mesh;
mod messages;
mod model;
mod numbers;
mod outcome;
mod pieces;
mod planner;
mod polynomial;
mod probe;
mod prove;
mod range;
mod shape;
mod space;
mod taylor;
mod twin;
mod undefined;
mod validate;
mod values;
mod zeros;

pub use decide::{decide, decide_on_box};
pub use outcome::*;
pub use twin::{accepts, enclose};
pub use validate::validate;
pub use values::{defined, sample};

/// How hard the search tries.
#[derive(Clone, Debug)]
pub struct Options {
    /// Multiplies the budget of work, and the limits on precision and on a certificate's size.
    pub effort: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { effort: 1 }
    }
}
