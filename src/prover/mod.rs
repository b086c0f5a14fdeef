//! Has the user's own PVS prove theories, through `proveit`, and believes only its summary.
//!
//! Each module uses only those above it.

mod error;
mod event;
pub(crate) mod importings;
pub mod library;
mod links;
mod lisp;
mod options;
mod system;

mod slices;

mod install;

mod cache;
mod output;

mod process;

mod driver;

mod batch;
mod bundle;
pub(crate) mod own;

mod statements;

pub use batch::Checked;
pub use driver::Prover;
pub use error::Error;
pub use event::Event;
pub use install::places::Install;
pub use options::Options;
pub use output::summary;
pub use output::verdict::{Verdict, judge};
pub use process::session::Run;
pub use system::cleanup;
pub use system::digest::digest;

pub(crate) use bundle::flattened;
pub(crate) use cache::root as cache_root;
pub(crate) use event::News;
pub(crate) use links::Linked;
pub(crate) use process::setup::Start;
pub(crate) use system::leftovers;
