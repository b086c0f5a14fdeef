//! The grammar of an `ode`: equations and initial values, in any order.

use super::cursor::{Parsed, Parser};
use super::lexer::{Symbol, Token};
use super::tree::{Body, Clause, Name};
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::limits;

const SHAPE: &str = "write `ode x'(t) = y, y'(t) = -x, x(0) = 1, y(0) = 0`";

/// The most tokens of a statement that a help writes out again.
const MAX_REWRITTEN: usize = 400;

/// How many derivatives a character stands for.
fn primes(word: &str) -> usize {
    match word {
        "'" | "′" | "’" | "‘" | "´" | "ʹ" => 1,
        "\"" | "″" | "”" => 2,
        "‴" => 3,
        _ => 0,
    }
}

pub fn is_prime(text: &str, token: &Token) -> bool {
    token.symbol == Symbol::Stray && primes(&text[token.span.clone()]) > 0
}

/// The names that an `ode` differentiates, even if it is faulty.
pub fn unknown_functions<'a>(text: &'a str, tokens: &[Token]) -> Vec<Name<'a>> {
    let is_primed = |pair: &&[Token]| pair[0].symbol == Symbol::Name && is_prime(text, &pair[1]);
    let name = |pair: &[Token]| Name {
        text: &text[pair[0].span.clone()],
        span: pair[0].span.clone(),
    };
    tokens.windows(2).filter(is_primed).map(name).collect()
}

impl<'a> Parser<'a, '_> {
    /// Whether what follows the word `var` is a name with an argument.
    pub fn is_input(&self) -> bool {
        let symbols = self.tokens[self.at..].iter().map(|token| token.symbol);
        symbols.take(2).eq([Symbol::Name, Symbol::Open])
    }

    pub fn input(&mut self, names: &mut Vec<Name<'a>>) -> Parsed<Body<'a>> {
        names.push(self.name()?);
        let opening = self.span();
        self.eat(Symbol::Open);
        let time = self.name()?;
        self.close(opening)?;
        self.expect(
            Symbol::In,
            "`in` and its bounds, as in `var d(t) in [-1, 1]`",
        )?;
        Ok(Body::Input(time, self.interval()?))
    }

    /// What follows the word `ode`.
    pub fn clauses(&mut self) -> Parsed<Vec<Clause<'a>>> {
        let mut clauses = vec![self.clause()?];
        while [Symbol::Comma, Symbol::And, Symbol::With]
            .iter()
            .any(|&s| self.eat(s))
        {
            clauses.push(self.clause()?);
        }
        Ok(clauses)
    }

    fn order(&mut self) -> usize {
        let mut order = 0;
        while is_prime(self.text, &self.tokens[self.at]) {
            order += primes(self.word());
            self.at += 1;
        }
        order
    }

    fn clause(&mut self) -> Parsed<Clause<'a>> {
        let name = self.name()?;
        let (order, opening) = (self.order(), self.span());
        let argument = if self.eat(Symbol::Open) {
            let argument = self.sum()?;
            self.close(opening)?;
            Some(argument)
        } else {
            None
        };
        let span = name.span.start..self.tokens[self.at - 1].span.end;
        if order > 1 {
            let time = argument.map_or("t", |tree| &self.text[tree.span]);
            let message =
                format!("an equation has to be of first order, and this is of order {order}");
            return Err(
                Error::new(span, message).with_help(self.first_order(name.text, order, time))
            );
        }
        if order == 0 && argument.is_none() || !self.eat(Symbol::Equals) {
            let found = quote(&self.text[span.start..self.span().end]);
            let message = format!("expected an equation or an initial value, found {found}");
            return Err(Error::new(span.start..self.span().end, message).with_help(SHAPE));
        }
        let value = self.sum()?;
        if is_prime(self.text, &self.tokens[self.at]) {
            let message = "a derivative cannot stand on the right of an equation";
            return Err(Error::new(self.span(), message)
                .with_help("write the right side of its own equation there"));
        }
        Ok(Clause {
            name,
            span,
            is_equation: order == 1,
            argument,
            value,
        })
    }

    /// The whole statement, with a new function for each derivative of `name` below its order.
    fn first_order(&self, name: &str, order: usize, time: &str) -> String {
        let word = |token: &Token| &self.text[token.span.clone()];
        let lower = |k: usize| {
            let mut lower = format!("{}{name}", "d".repeat(k));
            while k > 0
                && (self.declared.contains(&lower) || self.tokens.iter().any(|t| word(t) == lower))
            {
                lower.push('_');
            }
            lower
        };
        if order > limits::EQUATIONS || self.tokens.len() > MAX_REWRITTEN {
            return SHAPE.to_owned();
        }
        let (mut system, mut end, mut at) = (String::new(), 0, 0);
        while at + 1 < self.tokens.len() {
            let token = &self.tokens[at];
            let marks = self.tokens[at + 1..]
                .iter()
                .take_while(|t| is_prime(self.text, t));
            let (count, k) = marks.fold((0, 0), |(count, k), t| (count + 1, k + primes(word(t))));
            if at > 0 && token.span.start > end {
                system.push(' ');
            }
            if word(token) != name || k == 0 || k > order {
                system += word(token);
            } else {
                if k == order {
                    system.extend(
                        (1..order).map(|k| format!("{}'({time}) = {}, ", lower(k - 1), lower(k))),
                    );
                }
                system += &(lower(k.min(order - 1)) + if k == order { "'" } else { "" });
                at += count;
            }
            end = self.tokens[at].span.end;
            at += 1;
        }
        format!("as a system of first order it is `{system}`")
    }
}
