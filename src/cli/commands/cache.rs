//! `tm2pvs clear-cache`, and what `doctor` says of the cache.

use crate::stage::cli::console::{self, shown};
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::prover::{Prover, cache_root};
use std::path::Path;

fn shown_size(bytes: u64) -> String {
    format!("{} MB", bytes.div_ceil(1_000_000))
}

/// Why the cache is not used, and what to do, if others could have written it.
pub fn refusal(prover: &Prover) -> Option<String> {
    Some(format!(
        "the cache is refused, as {}; this run typechecks the library anew. Remove the cache, or \
         set TM2PVS_CACHE_DIR to a folder that only you can write to",
        prover.cache_refusal()?
    ))
}

pub fn describe(prover: &Prover) -> String {
    if let Some(refusal) = refusal(prover) {
        return refusal;
    }
    match prover.cache_folder().and_then(Path::parent) {
        Some(root) => format!(
            "{}, {}; `tm2pvs clear-cache` empties it",
            shown(root),
            shown_size(cache_root::size(root))
        ),
        None => {
            "none, so each run typechecks the library; set TM2PVS_CACHE_DIR to a writable folder"
                .to_owned()
        }
    }
}

pub fn describe_image(prover: &Prover) -> Option<String> {
    let (bytes, theories) = prover.image_size()?;
    Some(format!(
        "{}, with {theories} theories loaded",
        shown_size(bytes)
    ))
}

pub fn clear() -> Ending {
    let root = cache_root::find().ok_or("there is no cache: HOME is not set")?;
    let (freed, in_use) = (cache_root::clear(&root))
        .map_err(|error| format!("cannot clear {}: {error}", shown(&root)))?;
    let (freed, root) = (shown_size(freed), shown(&root));
    console::out(&format!("Removed {freed} from {root}.\n"))?;
    if in_use > 0 {
        console::note("what a running tm2pvs is using was left");
    }
    Ok(Exit::Success)
}
