//! The text of a theory with those of its imports before it.
//!
//! The cache takes a bundle as one text, so a verdict is keyed on all of it. PVS gets a file for each
//! theory, in one folder, and proves only the last.

use crate::stage::emit::Theory;
use std::collections::HashMap;

/// The theory of another file that a line of an emitted one imports.
pub(super) fn imported(line: &str) -> Option<&str> {
    let name = line
        .strip_prefix("  IMPORTING ")
        .filter(|name| !name.starts_with("taylor_models@"))?;
    name.rsplit('@').next()
}

/// An emitted theory with these imports, from its own folder, in place of its own.
pub(super) fn importing(text: &str, names: &[&str]) -> String {
    let mut list = Some(
        names
            .iter()
            .map(|name| format!("  IMPORTING {name}\n"))
            .collect::<String>(),
    );
    let lines = text.lines().filter(|line| !line.contains(": LIBRARY = \""));
    lines
        .map(|line| {
            imported(line).map_or_else(|| format!("{line}\n"), |_| list.take().unwrap_or_default())
        })
        .collect()
}

/// An emitted theory for a folder that holds all its imports.
pub(crate) fn flattened(text: &str) -> String {
    importing(text, &Vec::from_iter(text.lines().filter_map(imported)))
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_?".contains(c)
}

/// The name and text of each theory.
pub(super) fn parts(bundle: &Theory) -> Vec<(&str, &str)> {
    let (mut found, mut start, mut end) = (Vec::new(), 0, 0);
    for line in bundle.text.split_inclusive('\n') {
        end += line.len();
        if let Some(name) = line
            .strip_prefix("END ")
            .map(str::trim_end)
            .filter(|name| *name != bundle.name)
        {
            found.push((name, &bundle.text[start..end]));
            start = end;
        }
    }
    found.push((&bundle.name, &bundle.text[start..]));
    found
}

/// The bundle with new names for all its theories.
pub(super) fn renamed(bundle: &Theory, rename: impl Fn(&str) -> String) -> Theory {
    let parts = parts(bundle);
    if parts.len() == 1 {
        return bundle.renamed(&rename(&bundle.name));
    }
    let names: HashMap<&str, String> = parts
        .iter()
        .map(|(name, _)| (*name, rename(name)))
        .collect();
    let line = |line: &str| {
        let is_frame = imported(line).is_some() || !line.starts_with([' ', '%']);
        let word = |piece: &str| {
            let word = piece.trim_end_matches(|c| !is_in_name(c));
            let new = names
                .get(word)
                .filter(|_| is_frame || piece[word.len()..] == *".");
            new.map_or_else(
                || piece.to_owned(),
                |new| format!("{new}{}", &piece[word.len()..]),
            )
        };
        line.split_inclusive(|c| !is_in_name(c))
            .map(word)
            .collect::<String>()
            + "\n"
    };
    Theory {
        name: rename(&bundle.name),
        text: bundle.text.lines().map(line).collect(),
        rests_on: bundle.rests_on.clone(),
    }
}
