//! The parser's place in the tokens of a statement.

use super::declared::Declared;
use super::hints;
use super::keyword::Keyword;
use super::lexer::{Symbol, Token};
use super::tree::{Form, Name, Tree};
use crate::stage::syntax::ast::Span;
use crate::stage::syntax::error::Error;
use crate::stage::syntax::limits;

pub type Parsed<T> = Result<T, Error>;

pub struct Parser<'a, 't> {
    pub text: &'a str,
    /// They end in [`Symbol::End`].
    pub tokens: &'t [Token],
    pub at: usize,
    pub declared: Declared<'a, 't>,
    nesting: u32,
}

pub fn tree(form: Form<'_>, span: Span) -> Parsed<Tree<'_>> {
    let depth = 1 + form
        .children()
        .iter()
        .map(|child| child.depth)
        .max()
        .unwrap_or(0);
    if depth > limits::DEPTH {
        return Err(limits::too_deep(span));
    }
    Ok(Tree { form, span, depth })
}

impl<'a, 't> Parser<'a, 't> {
    pub fn new(text: &'a str, tokens: &'t [Token], declared: Declared<'a, 't>) -> Self {
        Self {
            text,
            tokens,
            at: 0,
            declared,
            nesting: 0,
        }
    }

    pub fn peek(&self) -> Symbol {
        self.tokens[self.at].symbol
    }

    pub fn span(&self) -> Span {
        self.tokens[self.at].span.clone()
    }

    pub fn word(&self) -> &'a str {
        &self.text[self.span()]
    }

    pub fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.peek() == symbol;
        self.at += usize::from(found);
        found
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        hints::unexpected(self.text, self.tokens, self.at, expected, &self.declared)
    }

    pub fn expect(&mut self, symbol: Symbol, expected: &str) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    pub fn close(&mut self, opening: Span) -> Parsed<()> {
        if self.eat(Symbol::Close) {
            Ok(())
        } else {
            Err(self.unclosed(opening, "`)`"))
        }
    }

    /// The error where the match of the bracket at `opening` should be.
    pub fn unclosed(&self, opening: Span, expected: &str) -> Error {
        if self.peek() == Symbol::End {
            Error::new(opening, "this bracket is never closed").with_help(format!("add {expected}"))
        } else {
            self.unexpected(expected)
        }
    }

    /// A node that runs from `start` to the last token read, so with the brackets of its operands.
    pub fn node(&self, form: Form<'a>, start: usize) -> Parsed<Tree<'a>> {
        tree(form, start..self.tokens[self.at - 1].span.end)
    }

    pub fn name(&mut self) -> Parsed<Name<'a>> {
        let name = Name {
            text: self.word(),
            span: self.span(),
        };
        self.expect(Symbol::Name, "a name")?;
        if name.text.chars().count() > limits::NAME_CHARACTERS {
            let message = format!(
                "this name is longer than the limit of {} characters",
                limits::NAME_CHARACTERS
            );
            return Err(Error::new(name.span, message));
        }
        Ok(name)
    }

    pub fn names(&mut self, names: &mut Vec<Name<'a>>) -> Parsed<()> {
        names.push(self.name()?);
        while self.eat(Symbol::Comma) {
            names.push(self.name()?);
        }
        Ok(())
    }

    pub fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting > limits::NESTING {
            let message = format!(
                "the nesting is deeper than the limit of {} levels",
                limits::NESTING
            );
            return Err(Error::new(self.span(), message));
        }
        self.nesting += 1;
        let parsed = part(self);
        self.nesting -= 1;
        parsed
    }

    /// Whether the keyword comes next. Before an operand its word could be a name, and a name of
    /// the user's wins wherever it can stand.
    pub fn is_at(&self, keyword: Keyword) -> bool {
        if self.tokens[self.at].keyword != Some(keyword) {
            return false;
        }
        if keyword.follows_operand()
            || self.peek() == Symbol::Logic
            || !self.declared.contains(self.word())
        {
            return true;
        }
        let (uses, next) = (self.declared.uses(self.word()), &self.tokens[self.at + 1]);
        match next.symbol {
            Symbol::Open => !uses.with_arguments || self.brackets_a_claim(keyword),
            Symbol::Plus | Symbol::Minus => !uses.alone,
            Symbol::Number => true,
            Symbol::Name | Symbol::Logic => {
                !uses.alone || !next.keyword.is_some_and(Keyword::follows_operand)
            }
            _ => false,
        }
    }

    /// Whether the bracket after `keyword` has a relation that no `if` in it accounts for, so that
    /// it holds no arguments. It looks no further than the next such word, so the work is linear.
    fn brackets_a_claim(&self, keyword: Keyword) -> bool {
        let mut open: usize = 0;
        for token in &self.tokens[self.at + 1..] {
            match token.symbol {
                Symbol::Relation(_) | Symbol::Equals | Symbol::In => return true,
                Symbol::Open => open += 1,
                Symbol::Close => open -= 1,
                _ => {}
            }
            if open == 0 || [Some(keyword), Some(Keyword::If)].contains(&token.keyword) {
                break;
            }
        }
        false
    }

    pub fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        let found = self.is_at(keyword);
        self.at += usize::from(found);
        found
    }
}
