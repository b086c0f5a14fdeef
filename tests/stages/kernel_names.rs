//! The twin has the names of the PVS theories, and the table of functions those of the library.

use crate::function;

use function::{Term, Tier, Unary};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// What the checker runs in PVS, and the twin has no function for.
const WITHOUT_TWIN: &[&str] = &[
    // Casts into a subtype.
    "nat_part",
    "positive",
    // Steps over Horner trees, where the twin has vectors.
    "p_low",
    "p_high",
    "p_size",
    "p_add_scaled",
    "p_tail",
    // Variables as lists and functions, where the twin has vectors.
    "ck_position",
    "ck_lookup",
    "ck_moved",
    "ck_zero",
    // The printer chooses the extent of an integral by these, so they always pass.
    "ck_total?",
    "total_function?",
];

/// Twins that are not where their prefix says, since they do more at once.
const ELSEWHERE: &[(&str, &str, &str)] = &[
    ("p_product", "Poly", "mul"),
    ("p_add_product", "Poly", "add_product"),
    ("p_slope", "Poly", "face"),
    ("enc_power", "Graph", "power"),
    ("enc_integral", "Encloser", "integral"),
    ("ck_enclose_on", "Encloser", "new"),
];

fn files(folder: &str, extension: &str) -> BTreeMap<String, String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        (stem, fs::read_to_string(path).unwrap())
    };
    let wanted = paths.filter(|path| path.extension().is_some_and(|e| e == extension));
    wanted.map(read).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let apart = |c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '?');
    text.split(apart).filter(|word| !word.is_empty())
}

struct Declaration {
    theory: String,
    text: String,
    is_function: bool,
}

/// The declarations of the checker's theories. Each starts at an indent of two.
fn declarations() -> BTreeMap<String, Declaration> {
    let mut found = BTreeMap::new();
    let theories = files("pvs-lib/taylor_models", "pvs").into_iter();
    for (theory, text) in
        theories.filter(|(name, _)| name.starts_with("ck_") || name.starts_with("check_"))
    {
        let mut blocks: Vec<String> = vec![String::new()];
        for line in text.lines().map(|line| line.split('%').next().unwrap()) {
            let rest = line.strip_prefix("  ").unwrap_or_default();
            if rest.starts_with(|c: char| c.is_ascii_lowercase()) {
                blocks.push(String::new());
            }
            *blocks.last_mut().unwrap() += &format!("{}\n", line.trim());
        }
        for text in blocks.into_iter().skip(1) {
            let name = words(&text).next().unwrap().to_owned();
            let is_function = text[name.len()..].starts_with('(');
            if is_function || name.ends_with("_operations") && !text.contains("TYPE") {
                let theory = theory.clone();
                found.insert(
                    name,
                    Declaration {
                        theory,
                        text,
                        is_function,
                    },
                );
            }
        }
    }
    found
}

/// Each function of the kernel's files: the type that it belongs to, if any, its name, its file.
fn twins() -> BTreeSet<(String, String, String)> {
    let mut found = BTreeSet::new();
    let folders = ["src/kernel", "src/kernel/functions"];
    for (file, text) in folders.into_iter().flat_map(|folder| files(folder, "rs")) {
        let mut owner = "";
        for line in text.lines().filter(|line| !line.trim().starts_with("//")) {
            if line.starts_with("impl") {
                owner = words(line)
                    .find(|word| word.starts_with(char::is_uppercase))
                    .unwrap();
            } else if line == "}" {
                owner = "";
            } else if let Some(name) = words(line).skip_while(|&word| word != "fn").nth(1) {
                found.insert((owner.to_owned(), name.to_owned(), file.clone()));
            }
        }
    }
    found
}

/// The type and the name that a twin must have. A name of another prefix may be on any type.
fn twin_of(name: &str) -> (Option<&str>, &str) {
    if let Some(&(_, owner, twin)) = ELSEWHERE.iter().find(|entry| entry.0 == name) {
        return (Some(owner), twin);
    }
    let (owner, rest) = match name.split_once('_') {
        Some(("p", rest)) => (Some("Poly"), rest),
        Some(("m", rest)) => (Some("Model"), rest),
        Some(("enc", rest)) => (Some("Enclosure"), rest),
        Some(("ck", rest)) => (None, rest),
        _ => (None, name),
    };
    (owner, if rest == "const" { "constant" } else { rest })
}

#[test]
fn all_that_the_checker_runs_has_a_twin_of_its_name() {
    let (declarations, twins) = (declarations(), twins());
    let mut run = BTreeSet::new();
    let mut pending = vec!["ck_check", "elementary_operations"];
    while let Some(name) = pending.pop() {
        if let Some(declaration) = declarations.get(name)
            && run.insert(name)
        {
            pending.extend(words(&declaration.text));
        }
    }
    assert!(run.len() > 100, "{run:?}");
    let has_twin = |name: &str| {
        let (wanted, twin) = twin_of(name);
        let spellings = match twin.strip_suffix('?') {
            Some(stem) => vec![stem.to_owned(), format!("is_{stem}")],
            None => vec![twin.to_owned()],
        };
        let theory = &declarations[name].theory;
        let anywhere = theory == "ck_checker" || ELSEWHERE.iter().any(|entry| entry.0 == name);
        twins.iter().any(|(owner, twin, file)| {
            wanted.is_none_or(|wanted| wanted == owner)
                && spellings.contains(twin)
                && (anywhere || *theory == format!("ck_{file}"))
        })
    };
    run.retain(|&name| declarations[name].is_function && !has_twin(name));
    assert_eq!(run, WITHOUT_TWIN.iter().copied().collect());
}

#[test]
fn the_library_has_each_row_of_the_table() {
    let declarations = declarations();
    let text = |name: &str| declarations[name].text.replace('\n', " ");
    let tables = [
        (Tier::Algebraic, "algebraic"),
        (Tier::Exponential, "exponential"),
        (Tier::Elementary, "elementary"),
    ];
    for function in Unary::ALL {
        let row = function.row();
        if let Some(theory) = row.theory.strip_prefix("taylor_models@") {
            assert_eq!(declarations[row.pvs].theory, theory);
        }
        let Term::Call(constructor, least) = row.term else {
            continue;
        };
        let case = format!("{constructor}:");
        let partial = text("total_function?").contains(&format!("{constructor}?(f)"));
        assert_eq!(partial, !function.is_total(), "{case}");
        for (tier, table) in tables {
            let has = |part: &str, entry: &str| text(&format!("{table}_{part}")).contains(entry);
            let value = format!("{case} {}(x)", row.pvs);
            assert_eq!(has("value", &value), tier >= least, "{table} {case}");
            assert_eq!(has("call", &case), tier >= least, "{table} {case}");
            assert_eq!(
                has("domain", &case),
                tier >= least && partial,
                "{table} {case}"
            );
        }
    }
}
