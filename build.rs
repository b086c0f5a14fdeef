//! Lists the sources of the PVS library, for the binary to carry.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const LIBRARY: &str = "pvs-lib/taylor_models";

/// Leaves out what PVS generates when it is run in the folder.
fn is_source(name: &str) -> bool {
    let generated = ["_adt.pvs", "_codt.pvs", "orphaned-proofs.prf"];
    let kept = [".pvs", ".prf", ".lisp", ".md", "pvs-strategies"];
    !name.starts_with('.')
        && kept.iter().any(|end| name.ends_with(end))
        && !generated.iter().any(|end| name.ends_with(end))
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={LIBRARY}");
    let mut names: Vec<String> = Vec::new();
    for entry in fs::read_dir(LIBRARY)? {
        names.extend(entry?.file_name().into_string());
    }
    names.retain(|name| is_source(name) && Path::new(LIBRARY).join(name).is_file());
    names.sort();
    let entries: String = names
        .iter()
        .map(|name| {
            let path = format!("/{LIBRARY}/{name}");
            format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n")
        })
        .collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("library.rs"), format!("&[\n{entries}]"))
}
