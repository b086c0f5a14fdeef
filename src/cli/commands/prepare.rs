//! `tm2pvs prepare`.

use super::{cache, prove};
use crate::stage::cli::args::Pvs;
use crate::stage::cli::console::{self, Progress};
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::logs::Logs;
use crate::stage::prover::{Error, Prover};

pub fn run(pvs: &Pvs) -> Ending {
    match prepare(pvs) {
        Ok(Some(image)) => console::out(&format!("The image is ready: {image}.\n"))?,
        Ok(None) => {
            console::error("no image was saved, so each run has to load PVS's libraries");
            console::help("a note above names the cause, unless TM2PVS_NO_IMAGE is set");
            return Ok(Exit::NoPvs);
        }
        Err(error) => return Ok(prove::explain(&error)),
    }
    Ok(Exit::Success)
}

/// Describes the image, if there can be one.
fn prepare(pvs: &Pvs) -> Result<Option<String>, Error> {
    let prover = Prover::new(pvs.options())?;
    prover.check_install()?;
    prove::note_limits(&prover);
    let progress = Progress::new(1);
    let has_image = prover.prepare(&prove::reporter(&progress))?;
    drop(progress);
    if pvs.prove_library && prover.library_totals().is_none() {
        prove::prove_library(&prover, Logs::default())?;
    }
    Ok(cache::describe_image(&prover).filter(|_| has_image))
}
