//! Faults of the installation.

/// Why nothing can be proved. A theory that fails is a [`Verdict`], not an error.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("PVS was not found: {0}")]
    NoPvs(String),
    #[error("NASALib was not found: {0}")]
    NoNasalib(String),
    #[error("PVS does not work: {0}")]
    Broken(String),
    #[error("cannot prepare a folder for PVS: {0}")]
    Io(#[from] std::io::Error),
}

impl Error {
    /// What the user can do about it.
    pub fn help(&self) -> &'static str {
        match self {
            Self::NoPvs(_) => {
                "install PVS 8.1 (https://pvs.csl.sri.com) and NASALib \
                 (https://github.com/nasa/pvslib), then put PVS's folder on PATH or in PVS_DIR, \
                 or pass --proveit PATH"
            }
            Self::NoNasalib(_) => {
                "get all of NASALib (https://github.com/nasa/pvslib), and put its folder in \
                 PVS_LIBRARY_PATH"
            }
            Self::Broken(_) => {
                "check that `pvs -raw` starts and that PVS is version 8.1 or 8.0, with NASALib 8.0; \
                 if PVS was moved, run `./install-sh` in its folder"
            }
            Self::Io(_) => "point TMPDIR and TM2PVS_CACHE_DIR at writable folders with free space",
        }
    }
}
