//! The algebraic part of the language, written as SMT-LIB.

use std::collections::HashMap;
use std::fmt::Write;

/// Each infix operator with its name in SMT-LIB, its level, and that of its right side.
#[rustfmt::skip]
const INFIX: [(&str, &str, u8, u8); 14] = [
    ("implies", "=>", 1, 1), ("or", "or", 2, 3), ("and", "and", 3, 4),
    ("<=", "<=", 5, 6), (">=", ">=", 5, 6), ("<", "<", 5, 6), (">", ">", 5, 6),
    ("=", "=", 5, 6), ("/=", "distinct", 5, 6),
    ("+", "+", 6, 7), ("-", "-", 6, 7), ("*", "*", 7, 8), ("/", "/", 7, 8), ("^", "^", 9, 8),
];
const PRELUDE: &str = "(define-fun min ((a Real) (b Real)) Real (ite (< a b) a b))
(define-fun max ((a Real) (b Real)) Real (ite (< a b) b a))
(define-fun sqrt ((a Real)) Real (^ a 0.5))
";

fn tokens(text: &str) -> Vec<String> {
    let code = text.lines().flat_map(|line| line.split('%').take(1));
    let mut tokens: Vec<String> = Vec::new();
    let is_word = |c: char| c.is_alphanumeric() || "._".contains(c);
    let mut previous = ' ';
    for c in code.flat_map(|line| line.chars().chain([' '])) {
        let last = tokens.last().map_or("", String::as_str);
        let in_exponent = last.starts_with(char::is_numeric) && last.contains('e');
        let continues = (is_word(c) && (is_word(previous) || (in_exponent && last.ends_with('-'))))
            || (c == '-' && previous == 'e' && in_exponent)
            || (c == '=' && "<>/".contains(previous));
        match tokens.last_mut().filter(|_| continues) {
            Some(token) => token.push(c),
            None if c.is_whitespace() => {}
            None => tokens.push(c.into()),
        }
        previous = c;
    }
    tokens.reverse();
    tokens
}

struct Reader {
    /// The last comes next.
    tokens: Vec<String>,
    /// That each variable lies in its domain.
    domains: HashMap<String, String>,
    /// The parameters and the body of each `def`.
    defs: HashMap<String, (Vec<String>, String)>,
}

impl Reader {
    fn eat(&mut self, wanted: &str) -> bool {
        self.tokens.pop_if(|token| token == wanted).is_some()
    }

    fn list(&mut self, item: fn(&mut Self) -> Option<String>) -> Option<Vec<String>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn names(&mut self) -> Option<Vec<String>> {
        self.list(|reader| reader.tokens.pop())
    }

    fn call(&mut self, name: String) -> Option<String> {
        let mut arguments = Vec::new();
        if self.eat("(") {
            arguments = self.list(|reader| reader.term(0))?;
            self.eat(")").then_some(())?;
        }
        match self.defs.get(&name) {
            Some((_, body)) if arguments.is_empty() => Some(body.clone()),
            Some((parameters, body)) => {
                let pairs = parameters.iter().zip(arguments);
                let bindings = String::from_iter(pairs.map(|(p, a)| format!("({p} {a})")));
                Some(format!("(let ({bindings}) {body})"))
            }
            None if arguments.is_empty() => Some(name),
            None => (["abs", "min", "max", "sqrt"].contains(&&*name))
                .then(|| format!("({name} {})", arguments.join(" "))),
        }
    }

    fn operand(&mut self) -> Option<String> {
        let token = self.tokens.pop()?;
        match &*token {
            "(" => self.term(0).filter(|_| self.eat(")")),
            "-" => Some(format!("(- {})", self.term(8)?)),
            "not" => Some(format!("(not {})", self.term(4)?)),
            "exists" | "forall" => {
                let names = self.names().filter(|_| self.eat(":"))?;
                let joint = if token == "exists" { "and" } else { "=>" };
                names.iter().try_fold(self.term(0)?, |body, name| {
                    let domain = self.domains.get(name)?;
                    Some(format!(
                        "({token} (({name} Real)) ({joint} {domain} {body}))"
                    ))
                })
            }
            _ if token.starts_with(char::is_numeric) => Some(match token.split_once("e-") {
                Some((digits, places)) => {
                    format!("(/ {digits} 1{}.0)", "0".repeat(places.parse().ok()?))
                }
                None if token.contains('.') => token,
                None => token + ".0",
            }),
            _ => self.call(token),
        }
    }

    fn term(&mut self, least: u8) -> Option<String> {
        let mut left = self.operand()?;
        while let Some((_, name, _, right)) =
            (INFIX.iter()).find(|(sign, _, level, _)| *level >= least && self.eat(sign))
        {
            left = format!("({name} {left} {})", self.term(*right)?);
        }
        Some(left)
    }

    /// The declarations of a `var`.
    fn variables(&mut self) -> Option<String> {
        let names = self.names()?;
        let is_integer = self.eat(":") && self.eat("int");
        self.eat("in").then_some(())?;
        let from = if self.tokens.pop()? == "[" { "<=" } else { "<" };
        let ends = self.list(|reader| reader.term(6))?;
        let to = if self.tokens.pop()? == "]" { "<=" } else { "<" };
        let mut text = String::new();
        for name in names {
            let facts = [
                (!ends[0].contains("inf")).then(|| format!("({from} {} {name})", ends[0])),
                (!ends.get(1)?.contains("inf")).then(|| format!("({to} {name} {})", ends[1])),
                is_integer.then(|| format!("(is_int {name})")),
            ];
            let domain = format!(
                "(and true {})",
                String::from_iter(facts.into_iter().flatten())
            );
            writeln!(text, "(declare-const {name} Real) (assert {domain})").ok()?;
            self.domains.insert(name, domain);
        }
        Some(text)
    }
}

/// A script that is unsatisfiable just if the file's first claim is true. None if the claim has a
/// function that SMT-LIB lacks. The script does not ask whether the claim is defined.
pub fn script(text: &str) -> Option<String> {
    let mut reader = Reader {
        tokens: tokens(text),
        domains: HashMap::new(),
        defs: HashMap::new(),
    };
    let mut script = PRELUDE.to_owned();
    loop {
        if reader.eat("var") {
            script += &reader.variables()?;
        } else if reader.eat("def") {
            let name = reader.tokens.pop()?;
            let parameters = match reader.eat("(") {
                true => reader.names().filter(|_| reader.eat(")"))?,
                false => Vec::new(),
            };
            let body = reader.eat("=").then(|| reader.term(0))??;
            reader.defs.insert(name, (parameters, body));
        } else {
            let is_claim = reader.eat("prove") && reader.names().is_some() && reader.eat(":");
            let claim = is_claim.then(|| reader.term(0))??;
            return Some(format!("{script}(assert (not {claim}))\n(check-sat)\n"));
        }
    }
}
