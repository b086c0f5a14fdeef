//! `tm2pvs export` and `tm2pvs lib`: folders that PVS proves without tm2pvs.

use super::prove;
use crate::stage::cli::args::{Files, Proving};
use crate::stage::cli::compute::{self, Unit};
use crate::stage::cli::console::{self, shown};
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::own::{self, Own};
use crate::stage::cli::{inputs, outputs, reports};
use crate::stage::prover::own::declared;
use crate::stage::prover::{self, Start, library};
use std::collections::BTreeMap;
use std::path::Path;

const TOP: &str = "top.pvs";

fn top(theories: &[&str]) -> String {
    let mut context = tera::Context::new();
    context.insert("theories", theories);
    let template = include_str!("../../../templates/top.pvs.tera");
    tera::Tera::one_off(template, &context, false).expect("the template is valid")
}

/// Whether a text is the `top.pvs` of some export.
fn is_top(text: &str) -> bool {
    let imports = text
        .lines()
        .filter_map(|l| l.trim().strip_prefix("IMPORTING "));
    text == top(&imports.collect::<Vec<&str>>())
}

/// Sets the time at which each proof was made to a fixed one, so that the bytes stay the same.
fn undated(proofs: &str) -> String {
    let words: Vec<&str> = proofs.split_inclusive(char::is_whitespace).collect();
    let mut before: [&str; 2] = ["", ""];
    let mut text = String::new();
    for word in words {
        let bare = word.trim_end();
        let after_name = before[0].starts_with('(') && before[0].contains('-');
        let is_number = bare.len() == 10 && bare.bytes().all(|b| b.is_ascii_digit());
        match is_number && after_name && before[1].eq_ignore_ascii_case("nil") {
            true => text += &word.replace(bare, "3900000000"),
            false => text += word,
        }
        if !bare.is_empty() {
            before = [before[1], bare];
        }
    }
    text
}

/// Ends the copy of a theory that the user wrote, and says whether that has been edited since.
fn mark(text: &str) -> String {
    format!(
        "\n% Copied by tm2pvs export. SHA-256 of the rest: {}\n",
        prover::digest([text])
    )
}

/// Copies a user's file into the folder, with what it needs from its own. `copies` has those so far.
fn copy(
    own: &Own,
    folder: &Path,
    copies: &mut BTreeMap<String, String>,
    force: bool,
) -> Result<(), String> {
    let is_copy = |old: &str| {
        old.rsplit_once("\n% Copied")
            .is_some_and(|(text, _)| old == text.to_owned() + &mark(text))
    };
    for (name, text) in own
        .workspace
        .files
        .iter()
        .filter(|(name, _)| !name.ends_with(".prf"))
    {
        let path = folder.join(name);
        if name == TOP
            || copies
                .insert(name.clone(), text.clone())
                .is_some_and(|other| other != *text)
        {
            return Err(format!(
                "another file of the export is named {name}; rename one"
            ));
        }
        let text = if name.ends_with(".pvs") {
            text.clone() + &mark(text)
        } else {
            text.clone()
        };
        let is_original =
            inputs::identity(&own.path.with_file_name(name)) == inputs::identity(&path);
        if !is_original && outputs::is_due(&path, &text, |old| force || is_copy(old))? {
            outputs::write(&path, &text)?;
        }
    }
    Ok(())
}

pub fn run(files: &Files, proving: &Proving) -> Ending {
    let folder = files.out_dir.as_deref().ok_or("export needs --out-dir")?;
    let top_path = folder.join(TOP);
    let replaceable = |old: &str| files.force || is_top(old);
    outputs::is_due(&top_path, &top(&[]), replaceable)?;
    let (mut own, files) = own::split(files)?;
    let files = &files;
    let mut inputs = reports::inputs(files)?;
    for input in &mut inputs {
        if input.output.as_deref().map(inputs::caseless) == Some(inputs::caseless(&top_path)) {
            input.fault = Some(format!(
                "{TOP} lists the library's theories; rename this file"
            ));
        }
    }
    let mut units = compute::all(inputs, files);
    outputs::write_all(&mut units, files.force);
    let mut copies: BTreeMap<String, String> = BTreeMap::new();
    for own in own.iter_mut().filter(|own| own.fault.is_none()) {
        own.fault = copy(own, folder, &mut copies, files.force).err();
    }
    // A file that is bad input today must not drop out of the library.
    if let Some(works) = units.iter().map(Unit::sound).collect::<Option<Vec<_>>>()
        && own.iter().all(|own| own.fault.is_none())
    {
        let mut names: Vec<&str> = works.iter().map(|work| work.theory.name.as_str()).collect();
        names.extend(own.iter().flat_map(|own| declared(&own.source)));
        names.sort_unstable();
        if outputs::is_due(&top_path, &top(&names), replaceable)? {
            outputs::write(&top_path, &top(&names))?;
        }
    }
    let options = prover::Options {
        save_proofs: true,
        ..proving.options()
    };
    let exit = prove::with_new_prover(&mut units, &mut own, files, proving, Start::Ready, options);
    for unit in &units {
        let proofs = unit
            .checked
            .as_ref()
            .and_then(|checked| checked.proofs.as_ref());
        if let (Some(proofs), Some(output)) = (proofs, &unit.input.output) {
            outputs::write_proofs(&output.with_extension("prf"), &undated(proofs))?;
        }
    }
    for (name, proofs) in own.iter().flat_map(|own| &own.proofs) {
        let is_original = own.iter().any(|own| {
            inputs::identity(&own.path.with_file_name(name)) == inputs::identity(&folder.join(name))
        });
        if !is_original {
            outputs::write_proofs(&folder.join(name), &undated(proofs))?;
        }
    }
    exit
}

/// Writes all of the library, or nothing if that would overwrite a file that differs.
pub fn library(parent: &Path, force: bool) -> Ending {
    let folder = parent.join(library::NAME);
    let (proofs, mut sources): (Vec<_>, Vec<_>) = (library::FILES.iter())
        .map(|&(name, text)| (folder.join(name), text))
        .partition(|(path, _)| path.extension().is_some_and(|end| end == "prf"));
    let due = sources
        .iter()
        .map(|(path, text)| outputs::is_due(path, text, |_| force));
    let mut due = due.collect::<Result<Vec<bool>, String>>()?.into_iter();
    sources.retain(|_| due.next() == Some(true));
    for (path, text) in sources {
        outputs::write(&path, text)?;
    }
    for (path, text) in proofs {
        outputs::write_proofs(&path, text)?;
    }
    let (folder, parent) = (shown(&folder), shown(parent));
    console::out(&format!(
        "Wrote {folder}. For PVS to find it, put {parent} on PVS_LIBRARY_PATH.\n"
    ))?;
    Ok(Exit::Success)
}
