//! Cuts text into statements, and those into tokens.

use super::literal::{self, MINUS_SIGNS};
use super::{Relation, Span, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Name,
    Number,
    /// An exponent in raised digits.
    Raised,
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Relation(Relation),
    Equals,
    Colon,
    Comma,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    In,
    And,
    With,
    /// A character that the language does not use.
    Stray,
    /// Follows the last token of each statement.
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: Symbol,
    pub span: Span,
}

pub const STATEMENTS: [&str; 5] = ["var", "def", "model", "bound", "prove"];
pub const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl Symbol {
    /// Whether a line that ends in this goes on.
    pub fn continues(self) -> bool {
        use Symbol::*;
        matches!(
            self,
            Plus | Minus
                | Times
                | Over
                | Caret
                | Relation(_)
                | Equals
                | Colon
                | Comma
                | In
                | And
                | With
        )
    }
}

/// White space, and the invisible marks that come along with pasted text.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}'
        )
}

fn starts_name(c: char) -> bool {
    c == '_'
        || (c.is_alphabetic()
            && c != 'π'
            && !matches!(c, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | 'ⁱ' | 'ⁿ'))
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The token that starts the text, whose first character is given, and its length.
fn scan(text: &str, first: char) -> (Symbol, usize) {
    if let Some(length) = literal::length(text) {
        return (Symbol::Number, length);
    }
    if starts_name(first) {
        let length = run(text, |c| {
            starts_name(c) || c.is_ascii_digit() || matches!(c, '₀'..='₉')
        });
        let keywords = [
            ("in", Symbol::In),
            ("and", Symbol::And),
            ("with", Symbol::With),
        ];
        let keyword = keywords
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(&text[..length]));
        return (keyword.map_or(Symbol::Name, |keyword| keyword.1), length);
    }
    let unsigned = text.strip_prefix(['⁻', '⁺']).unwrap_or(text);
    if let digits @ 1.. = run(unsigned, |c| RAISED_DIGITS.contains(&c)) {
        return (Symbol::Raised, text.len() - unsigned.len() + digits);
    }
    match text.get(..2) {
        Some("**") => return (Symbol::Caret, 2),
        Some("<=") => return (Symbol::Relation(Relation::Le), 2),
        Some(">=") => return (Symbol::Relation(Relation::Ge), 2),
        Some("/=" | "!=") => return (Symbol::Relation(Relation::Ne), 2),
        _ => {}
    }
    let symbol = match first {
        'π' | '√' => Symbol::Name,
        '+' => Symbol::Plus,
        c if MINUS_SIGNS.contains(&c) => Symbol::Minus,
        '*' | '×' | '·' | '⋅' | '∙' | '∗' => Symbol::Times,
        '/' | '÷' | '∕' | '⁄' => Symbol::Over,
        '^' | 'ˆ' => Symbol::Caret,
        '<' => Symbol::Relation(Relation::Lt),
        '>' => Symbol::Relation(Relation::Gt),
        '≤' | '⩽' | '≦' => Symbol::Relation(Relation::Le),
        '≥' | '⩾' | '≧' => Symbol::Relation(Relation::Ge),
        '≠' => Symbol::Relation(Relation::Ne),
        '=' => Symbol::Equals,
        ':' => Symbol::Colon,
        ',' => Symbol::Comma,
        '(' => Symbol::Open,
        ')' => Symbol::Close,
        '[' => Symbol::OpenSquare,
        ']' => Symbol::CloseSquare,
        '∈' => Symbol::In,
        '∧' => Symbol::And,
        _ => Symbol::Stray,
    };
    (symbol, first.len_utf8())
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// Passes blanks and comments, and says whether a line ended among them.
    fn skip(&mut self) -> bool {
        let start = self.at;
        loop {
            self.at += run(&self.text[self.at..], is_blank);
            if !self.text[self.at..].starts_with(['%', '#']) {
                return self.text[start..self.at].contains(['\n', '\r']);
            }
            self.at += run(&self.text[self.at..], |c| c != '\n' && c != '\r');
        }
    }

    fn token(&mut self) -> Option<Token> {
        let rest = &self.text[self.at..];
        let (symbol, length) = scan(rest, rest.chars().next()?);
        self.at += length;
        Some(Token {
            symbol,
            span: self.at - length..self.at,
        })
    }

    /// A keyword and a name can only start a statement, so an open bracket does not swallow the file.
    fn is_at_statement(&self) -> bool {
        let mut ahead = self.clone();
        let is_keyword = |token: Token| {
            STATEMENTS
                .iter()
                .any(|word| word.eq_ignore_ascii_case(&self.text[token.span.clone()]))
        };
        ahead.token().is_some_and(is_keyword)
            && !ahead.skip()
            && ahead
                .token()
                .is_some_and(|token| token.symbol == Symbol::Name)
    }

    /// The tokens of the next statement: at least one, and then [`Symbol::End`].
    /// Only one token past the limit is kept.
    pub fn statement(&mut self) -> Option<Vec<Token>> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut open: usize = 0;
        loop {
            if self.skip()
                && let Some(last) = tokens.last()
                && ((open == 0 && !last.symbol.continues()) || self.is_at_statement())
            {
                break;
            }
            let Some(token) = self.token() else { break };
            match token.symbol {
                Symbol::Open | Symbol::OpenSquare => open += 1,
                Symbol::Close | Symbol::CloseSquare => open = open.saturating_sub(1),
                _ => {}
            }
            if tokens.len() <= limits::TOKENS {
                tokens.push(token);
            }
        }
        let end = tokens.last()?.span.end;
        tokens.push(Token {
            symbol: Symbol::End,
            span: end..end,
        });
        Some(tokens)
    }
}
