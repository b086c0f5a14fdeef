//! Proves numeric bounds in PVS with Taylor models.
//!
//! A [`Problem`] is read from the text of a `.tm` file. Its [`Solution`] has a result for each
//! statement, and gives the PVS [`Theory`] that states them. Nothing here runs PVS: the `tm2pvs`
//! command does that, and so can `proveit`.
//!
//! ```
//! use tm2pvs::{Answer, Options, Problem, Status};
//!
//! let problem = Problem::parse(
//!     "var x in [0, 1]
//!      bound swing = x*(1 - x)
//!      prove small: log2(1 + x) < 1.01",
//! )?;
//! let solution = problem.solve(&Options::default());
//!
//! let Some(Answer::Range { lo, hi, .. }) = solution.results()[0].answer() else { panic!() };
//! assert_eq!(format!("[{lo}, {hi}]"), "[0, 1/4]");
//! assert_eq!(solution.result("small").unwrap().status(), Status::Computed);
//!
//! let theory = solution.theory("logistic");
//! assert!(theory.text().contains("swing: LEMMA"));
//! # Ok::<(), tm2pvs::InputErrors>(())
//! ```

/// The stages, in the order in which data moves.
#[path = "."]
mod stage {
    pub mod syntax;

    pub mod kernel;

    pub mod search;

    pub mod emit;

    pub mod prover;

    pub mod report;

    pub mod cli;
}

mod api;
mod big;
mod decimal;
mod released;

pub use api::{
    Answer, InputError, InputErrors, Model, Options, Problem, Solution, StatementResult, Status,
    Theory,
};
#[doc(hidden)]
pub use released::{cli, emit, kernel, prover, report, search, syntax};

/// An exact rational number.
pub type Rat = crate::big::BigRational;
