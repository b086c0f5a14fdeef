//! What the proofs of each theory of the library depend on, as one digest.

use crate::importings::importings;
use std::collections::{BTreeMap, BTreeSet};
use tm2pvs::prover::digest;

/// The library's files, by name.
pub struct Sources<'a>(pub BTreeMap<&'a str, &'a str>);

/// Everything that `next` leads to from `start`, which is among it.
fn closure<'a>(start: Vec<&'a str>, next: impl Fn(&str) -> Vec<&'a str>) -> BTreeSet<&'a str> {
    let (mut pending, mut found) = (start, BTreeSet::new());
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            pending.extend(next(name));
        }
    }
    found
}

/// Lisp's symbols, whose case does not count.
fn symbols(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| c.is_whitespace() || "()'`,\"#|".contains(c));
    // `(step$)` is the form of `(step)` that shows its work.
    words.map(|word| word.trim_end_matches('$').to_lowercase())
}

impl<'a> Sources<'a> {
    fn text(&self, stem: &str, ending: &str) -> &'a str {
        (self.0.get(&*format!("{stem}{ending}"))).map_or("", |text| text)
    }

    pub fn theories(&self) -> Vec<&'a str> {
        let names = self.0.keys().filter_map(|name| name.strip_suffix(".pvs"));
        names.collect()
    }

    /// The theory, and all that it imports, directly or not.
    pub fn imported(&self, theory: &'a str) -> BTreeSet<&'a str> {
        closure(vec![theory], |name| importings(self.text(name, ".pvs")))
    }

    /// The Lisp files that define a symbol of a text.
    fn defining(&self, text: &str) -> Vec<&'a str> {
        let used: BTreeSet<String> = symbols(text).collect();
        let defines_one = |lisp: &str| {
            let definitions = lisp.lines().filter(|line| line.starts_with("(def"));
            let mut names = definitions.filter_map(|l| symbols(l).filter(|s| !s.is_empty()).nth(1));
            names.any(|name| used.contains(&name))
        };
        let is_lisp = |name: &str| name.ends_with(".lisp") || name == "pvs-strategies";
        let files = (self.0.iter()).filter(|(name, text)| is_lisp(name) && defines_one(text));
        files.map(|(&name, _)| name).collect()
    }

    /// The files of the proof commands that a theory's proofs call, and the file that loads them.
    fn strategy_files(&self, theory: &str) -> BTreeSet<&'a str> {
        let called = self.defining(self.text(theory, ".prf"));
        let mut files = closure(called, |file| self.defining(self.text(file, "")));
        if !files.is_empty() {
            files.insert("pvs-strategies");
        }
        files
    }

    /// For each theory, a digest of its text, its proofs, their strategy files, and the declarations
    /// that it imports. The comments and the proofs of an imported theory cannot reach it.
    pub fn keys(&self) -> BTreeMap<&'a str, String> {
        let declarations: BTreeMap<&str, String> = (self.theories().into_iter())
            .map(|theory| {
                let lines = self.text(theory, ".pvs").lines();
                let is_code = |line: &&str| !matches!(line.trim().chars().next(), None | Some('%'));
                (theory, digest(lines.filter(is_code)))
            })
            .collect();
        let key = |theory: &'a str| {
            let own = [".pvs", ".prf"].map(|ending| self.text(theory, ending));
            let imported = self.imported(theory).into_iter();
            let imported = imported.filter_map(|name| Some(&**declarations.get(name)?));
            let lisp = self.strategy_files(theory).into_iter();
            let lisp = lisp.map(|file| self.text(file, ""));
            (theory, digest(own.into_iter().chain(imported).chain(lisp)))
        };
        self.theories().into_iter().map(key).collect()
    }
}

#[test]
fn a_change_reaches_what_depends_on_it_and_nothing_else() {
    let files = BTreeMap::from([
        ("a.pvs", "a: THEORY BEGIN\nc: real = 1\nEND a"),
        ("a.prf", "(assert)"),
        ("b.pvs", "b: THEORY BEGIN IMPORTING reals@sq, a END b"),
        ("b.prf", "(then (TM-STEP$) (assert))"),
        ("c.pvs", "c: THEORY BEGIN IMPORTING b[real] END c"),
        ("d.pvs", "d: THEORY BEGIN a: real END d"),
        ("pvs-strategies", "(load \"step\")"),
        ("step.lisp", "(defstep tm-step () (tm--help))"),
        ("help.lisp", "(defun tm--help () 1)"),
        ("other.lisp", "(defstep tm-other () (tm-step))"),
    ]);
    let cases = [
        ("a.pvs", "\nz: real", "a b c"),
        ("a.pvs", "\n% A comment\n\n%|- (lemma \"l\")", "a"),
        ("a.prf", " ", "a"),
        ("b.pvs", "\nz: real", "b c"),
        ("d.pvs", "\nz: real", "d"),
        ("step.lisp", " ", "b"),
        ("help.lisp", " ", "b"),
        ("pvs-strategies", " ", "b"),
        ("other.lisp", " ", ""),
        ("other.lisp", "\n(defstep assert () (skip))", "a b"),
    ];
    let before = Sources(files.clone()).keys();
    for (file, added, expected) in cases {
        let (text, mut files) = (format!("{}{added}", files[file]), files.clone());
        files.insert(file, &text);
        let mut reached = Sources(files).keys();
        reached.retain(|theory, key| before[theory] != *key);
        let reached: Vec<&str> = reached.into_keys().collect();
        assert_eq!(reached.join(" "), expected, "{file} + {added}");
    }
}
