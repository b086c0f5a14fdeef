//! Has the user's own PVS prove theories, through `proveit`, and believes only its summary.

mod batch;
mod binaries;
mod cache;
pub(crate) mod cache_root;
pub mod cleanup;
mod digest;
mod driver;
mod error;
mod event;
mod faults;
mod files;
mod identity;
mod image;
mod install;
mod key;
pub mod library;
mod monitor;
mod options;
mod samples;
mod saving;
mod session;
mod setup;
pub mod summary;
mod tail;
mod verdict;

pub use batch::Checked;
pub use digest::digest;
pub use driver::Prover;
pub use error::Error;
pub use event::Event;
pub use install::Install;
pub use options::Options;
pub use session::Run;
pub use verdict::{Verdict, judge};

pub(crate) use event::News;
pub(crate) use setup::Start;
