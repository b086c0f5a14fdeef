//! How to run PVS.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Clone, Debug)]
pub struct Options {
    /// Where `proveit` is, if not in `PVS_DIR` or on `PATH`.
    pub proveit: Option<PathBuf>,
    /// How many PVS processes run at once. By default that depends on the work and the cores.
    pub jobs: Option<usize>,
    /// The time that each theory gets.
    pub timeout: Duration,
    /// Whether a theory that an earlier run proved counts as proved.
    pub reuse: bool,
    /// Whether PVS stays loaded from one [`Prover::prove`](super::Prover::prove) to the next.
    pub resident: bool,
    /// Whether to collect `.prf` files. The theories must then have different names.
    pub save_proofs: bool,
    /// Where the cache is, if not where the environment says.
    pub cache: Option<PathBuf>,
    /// Further environment variables for PVS.
    pub environment: Vec<(String, OsString)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            proveit: None,
            jobs: None,
            timeout: Duration::from_secs(600),
            reuse: true,
            resident: false,
            save_proofs: false,
            cache: None,
            environment: Vec::new(),
        }
    }
}
