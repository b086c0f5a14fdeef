//! No name is captured in an emitted theory, however the names of a source clash.
//!
//! Each random program is written twice: with names from a small pool, and with a name of its own
//! for each declaration. In the two theories, each name must refer to the same place.

use crate::common::Folder;
use fastrand::Rng;
use std::collections::HashMap;

/// Names that clash with each other, with those that tm2pvs derives, and with PVS's.
const POOL: [&str; 12] = [
    "x", "x_", "x__", "x_1", "c", "c_", "c_check", "t", "real", "real_", "log_2", "f_log2",
];

#[derive(Clone)]
struct Declared {
    pooled: &'static str,
    distinct: String,
    is_function: bool,
}

/// Both spellings of a program.
struct Writer {
    rng: Rng,
    texts: [String; 2],
    /// Those that no later declaration hides.
    visible: Vec<Declared>,
    count: usize,
}

impl Writer {
    fn put(&mut self, text: &str) {
        self.texts.iter_mut().for_each(|own| *own += text);
    }

    fn name(&mut self, declared: &Declared) {
        self.texts[0] += declared.pooled;
        self.texts[1] += &declared.distinct;
    }

    fn declare(&mut self, pooled: &'static str, is_function: bool) -> Declared {
        self.count += 1;
        Declared {
            pooled,
            distinct: format!("n{}n", self.count),
            is_function,
        }
    }

    /// Writes under a new local variable, which `write` is given.
    fn local(&mut self, write: impl FnOnce(&mut Self, &Declared)) -> Declared {
        // Half of them take a name that is in use.
        let pooled = match self.rng.choice(&self.visible) {
            Some(declared) if self.rng.bool() => declared.pooled,
            _ => self.rng.choice(POOL).unwrap(),
        };
        let (local, outer) = (self.declare(pooled, false), self.visible.clone());
        self.visible.retain(|declared| declared.pooled != pooled);
        self.visible.push(local.clone());
        write(self, &local);
        self.visible = outer;
        local
    }

    fn pick(&mut self, is_function: bool) -> Option<Declared> {
        let fitting = self.visible.iter().filter(|d| d.is_function == is_function);
        self.rng.choice(fitting.cloned().collect::<Vec<_>>())
    }

    fn leaf(&mut self) {
        match self.pick(false) {
            Some(declared) => self.name(&declared),
            None => self.put("1"),
        }
    }

    /// An expression that is not negative. Its numbers differ, so no two conditions are alike.
    fn expression(&mut self, depth: u32, integrals: bool) {
        self.count += 1;
        let number = self.count + 1;
        match (depth, self.rng.u8(..5), self.pick(true)) {
            (0, ..) => self.leaf(),
            (_, 0 | 1, Some(function)) => {
                self.name(&function);
                self.put("(");
                self.expression(depth - 1, false);
                self.put(")");
            }
            (_, 2, _) if integrals => {
                self.put(&format!("integral({number} + "));
                let variable = self.local(|w, variable| {
                    w.name(variable);
                    w.put("*");
                    w.expression(depth - 1, false);
                });
                self.put(", ");
                self.name(&variable);
                self.put(", 0, ");
                self.leaf();
                self.put(")");
            }
            (_, kind, _) => {
                let function = if kind == 0 { "log2" } else { "ln" };
                self.put(&format!("{function}({number} + "));
                self.leaf();
                self.put(" + ");
                self.expression(depth - 1, integrals);
                self.put(")");
            }
        }
    }

    fn item(&mut self, keyword: &str, pooled: &'static str, rest: impl FnOnce(&mut Self)) {
        let declared = self.declare(pooled, keyword == "function");
        self.put(keyword.replace("function", "def").as_str());
        self.put(" ");
        self.name(&declared);
        rest(self);
        self.put("\n");
        if keyword != "prove" {
            self.visible.push(declared);
        }
    }
}

fn program(seed: u64) -> [String; 2] {
    let mut w = Writer {
        rng: Rng::with_seed(seed),
        texts: Default::default(),
        visible: Vec::new(),
        count: 0,
    };
    let mut names = POOL;
    w.rng.shuffle(&mut names);
    w.item("def", names[0], |w| w.put(" = 1/10"));
    w.item("def", names[1], |w| w.put(" = ln(2)"));
    w.item("var", names[2], |w| w.put(" in [0, 1/4]"));
    for (name, integrals) in [(names[3], false), (names[4], seed.is_multiple_of(4))] {
        w.item("function", name, |w| {
            w.local(|w, parameter| {
                w.put("(");
                w.name(parameter);
                w.put(") = ");
                w.name(parameter);
                w.put(" + ");
                w.expression(2, integrals);
            });
        });
    }
    w.item("prove", names[5], |w| {
        w.put(": ");
        w.expression(2, !seed.is_multiple_of(4));
        w.put(" + ");
        w.expression(1, false);
        w.put(" > -1000");
    });
    w.texts
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic())
}

fn tokens(line: &str) -> Vec<&str> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let (mut rest, mut found) = (line.trim_start(), Vec::new());
    while !rest.is_empty() {
        let end = rest.find(|c| !in_word(c)).unwrap_or(rest.len()).max(1);
        found.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    found
}

/// The tokens of a theory, with each declared name replaced by the number of its declaration.
/// A binder reaches to the end of the brackets that it stands in, or of its declaration.
fn resolved(theory: &str) -> Vec<String> {
    let body = &theory[theory.find("BEGIN").unwrap()..theory.rfind("END").unwrap()];
    let (mut globals, mut found) = (HashMap::new(), Vec::new());
    for paragraph in body.split("\n\n") {
        let code = paragraph.split("%|-").next().unwrap();
        let tokens = tokens(code);
        let (own, mut depth) = (found.len(), 0);
        let mut bound: Vec<(&str, usize, i32)> = Vec::new();
        for (i, &token) in tokens.iter().enumerate() {
            depth += i32::from(token == "(") - i32::from(token == ")");
            bound.retain(|&(.., reach)| reach <= depth);
            if i > 0 && tokens[i + 1..].starts_with(&[":", "real"]) {
                bound.push((token, found.len(), depth - 1));
            }
            let local = bound.iter().rfind(|binder| binder.0 == token);
            let place = local.map(|binder| binder.1).or(globals.get(token).copied());
            found.push(match place {
                _ if i == 0 => "declared".to_owned(),
                Some(place) if is_name(token) => format!("#{place}"),
                _ => token.to_owned(),
            });
        }
        if tokens.len() > 2 && tokens[2] != "LEMMA" {
            globals.insert(tokens[0], own);
        }
    }
    found
}

#[test]
fn the_oracle_sees_a_capture() {
    let theory = |parameter| {
        let text = format!("BEGIN\n\nc: real = 2\n\ng({parameter}: real): real = c\n\nEND");
        resolved(&text)
    };
    assert_eq!(theory("u"), theory("v"));
    assert_ne!(theory("u"), theory("c"));
}

#[test]
fn clashing_names_refer_to_what_distinct_ones_do() {
    let (folder, seeds) = (Folder::with(&[]), 0..200);
    for seed in seeds.clone() {
        let [pooled, distinct] = program(seed);
        folder.write(&format!("a{seed}.tm"), &pooled);
        folder.write(&format!("b{seed}.tm"), &distinct);
    }
    folder.tm2pvs(&["."]).exits(0);
    for seed in seeds {
        let [pooled, distinct] = ["a", "b"].map(|n| folder.read(&format!("{n}{seed}.pvs")));
        let source = &program(seed)[0];
        assert!(
            resolved(&pooled) == resolved(&distinct),
            "{source}\n{pooled}\n{distinct}"
        );
    }
}

const CAPTURES: [(&str, &str); 3] = [
    (
        "def x_ = 1/10\nprove p: integral(x*x_, x, 0, x) <= 0.06",
        "LAMBDA (x__: real): x__ * x_)",
    ),
    (
        "def c = 2\ndef h(u) = ln(u + c)\ndef g(c) = h(c)\nprove p: g(x) < 2",
        "g(c_: real | c_ + c > 0): real = h(c_)",
    ),
    (
        "def log_2(u) = u\ndef asinh(u) = u\nprove p: log2(1 + x) + log_2(x) + asinh(x) < 4",
        "log_2(1 + x) + log_2_(x) + asinh(x) < 4",
    ),
];

fn captures() -> Folder {
    let folder = Folder::with(&[]);
    for (i, (source, _)) in CAPTURES.iter().enumerate() {
        folder.write(&format!("k{i}.tm"), &format!("var x in [0, 1]\n{source}"));
    }
    folder
}

#[test]
fn only_a_name_that_would_capture_changes() {
    let folder = captures();
    folder.write("kept.tm", "def c = 2\ndef g(c) = ln(c)\nprove p: g(c) < 1");
    folder.tm2pvs(&["."]).exits(0);
    for (i, (_, expected)) in CAPTURES.iter().enumerate() {
        let text = folder.read(&format!("k{i}.pvs"));
        let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(flat.contains(expected), "{text}");
    }
    assert!(folder.read("kept.pvs").contains("g(c: real | c > 0)"));
}

#[test]
#[ignore = "needs PVS"]
fn real_pvs_proves_a_sample() {
    let folder = captures();
    for seed in 0..24 {
        folder.write(&format!("a{seed}.tm"), &program(seed)[0]);
    }
    let done = folder.tm2pvs(&["prove", ".", "--json", "--no-cache"]);
    assert_eq!(done.exits(0).statuses(), ["proved"; 27]);
}
