//! What the parser knows of names: enough to tell one from a keyword, and to word a hint.

use super::lexer::{Symbol, Token};
use std::collections::HashSet;

/// How a name can be used.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub alone: bool,
    pub with_arguments: bool,
    pub as_claim: bool,
}

/// The names that one statement can use.
pub struct Declared<'a, 't> {
    global: &'t dyn Fn(&str) -> Uses,
    /// Its parameters and variables of integration, wherever in it they are bound.
    local: HashSet<&'a str>,
}

impl<'a, 't> Declared<'a, 't> {
    pub fn new(text: &'a str, tokens: &[Token], global: &'t dyn Fn(&str) -> Uses) -> Self {
        let word = |token: &Token| &text[token.span.clone()];
        let mut local = HashSet::new();
        if word(&tokens[0]).eq_ignore_ascii_case("def") {
            let head = tokens
                .iter()
                .skip(2)
                .take_while(|token| token.symbol != Symbol::Equals);
            local.extend(head.filter(|token| token.symbol == Symbol::Name).map(word));
        }
        // An integral names its variable after the integrand, alone between two commas.
        let between_commas = tokens.windows(3).filter(|three| {
            [0, 1, 2].map(|at| three[at].symbol) == [Symbol::Comma, Symbol::Name, Symbol::Comma]
        });
        local.extend(between_commas.map(|three| word(&three[1])));
        Self { global, local }
    }

    pub fn uses(&self, name: &str) -> Uses {
        let mut uses = (self.global)(name);
        uses.alone |= self.local.contains(name);
        uses
    }

    pub fn contains(&self, name: &str) -> bool {
        let uses = self.uses(name);
        uses.alone || uses.with_arguments
    }
}
