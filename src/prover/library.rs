//! The PVS library that the binary carries.

/// The library's folder, and its name in an `IMPORTING`.
pub const NAME: &str = "taylor_models";

/// The name and text of each file, sorted by name.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The theories, each in the file of its name. A datatype in a file of its own is none.
pub fn theories() -> Vec<&'static str> {
    let files = FILES.iter().filter(|(_, text)| text.contains(": THEORY"));
    let names = files.filter_map(|(name, _)| name.strip_suffix(".pvs"));
    names.collect()
}

/// The library theories that a PVS text names, as `library@theory`.
pub(super) fn imports(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter_map(|line| line.split('%').next())
        .flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && !"_@?".contains(c)))
        .filter(|word| word.contains('@'))
}
