//! How a command ends.

/// The exit codes. The greatest that applies is the run's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    Unsettled = 1,
    BadInput = 2,
    NoPvs = 3,
}

/// A command's exit code, or the message of a fault that ends it with [`Exit::BadInput`].
pub type Ending = Result<Exit, String>;
