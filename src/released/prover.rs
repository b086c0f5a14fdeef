//! Has the user's own PVS prove theories.

pub use crate::stage::prover::{
    Checked, Error, Event, Install, Options, Prover, Run, Verdict, cleanup, digest, judge, library,
    summary,
};
