//! Cuts text into statements, and those into tokens.

use super::keyword::Keyword;
use super::literal::{self, MINUS_SIGNS};
use crate::stage::syntax::ast::{Relation, Span};
use crate::stage::syntax::limits;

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
    /// A [`Keyword`] written as a sign, which cannot be a name.
    Logic,
    /// What follows `import`, with its quotes.
    Path,
    /// A character that the language does not use.
    Stray,
    /// Follows the last token of each statement.
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: Symbol,
    pub span: Span,
    /// The keyword that a name or a sign spells.
    pub keyword: Option<Keyword>,
}

pub const STATEMENTS: [&str; 8] = [
    "var", "def", "model", "approx", "bound", "prove", "roots", "ode",
];
/// The quotes around a path, as an editor or a word processor writes them.
pub const QUOTES: [char; 7] = ['"', '“', '”', '„', '\'', '‘', '’'];
pub const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl Symbol {
    /// Whether something must follow.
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

impl Token {
    /// Whether a line that ends in this goes on.
    fn continues(&self) -> bool {
        self.symbol.continues()
            || self
                .keyword
                .is_some_and(|keyword| ![Keyword::Endif, Keyword::Forall].contains(&keyword))
    }

    /// Whether a line that starts with this belongs to the one above.
    fn resumes(&self) -> bool {
        matches!(self.symbol, Symbol::And | Symbol::With)
            || self.keyword.is_some_and(Keyword::follows_operand)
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
    if let Some((_, length)) = Keyword::signed(text) {
        return (Symbol::Logic, length);
    }
    match text.get(..2) {
        Some("**") => return (Symbol::Caret, 2),
        Some("<=") => return (Symbol::Relation(Relation::Le), 2),
        Some(">=") => return (Symbol::Relation(Relation::Ge), 2),
        Some("/=" | "!=") => return (Symbol::Relation(Relation::Ne), 2),
        _ => {}
    }
    let symbol = match first {
        'π' | '√' | '∞' => Symbol::Name,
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
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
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
            keyword: match symbol {
                Symbol::Name => Keyword::named(&rest[..length]),
                Symbol::Logic => Keyword::signed(rest).map(|(keyword, _)| keyword),
                _ => None,
            },
        })
    }

    fn is_word(&self, token: &Token, word: &str) -> bool {
        self.text[token.span.clone()].eq_ignore_ascii_case(word)
    }

    /// From a quote to the next of its kind, or to the end of the line.
    fn path(&mut self) -> Option<Token> {
        let (start, inner) = (self.at, self.text[self.at..].strip_prefix(QUOTES)?);
        let (double, single) = QUOTES.split_at(4);
        let closing = if self.text[start..].starts_with(double) {
            double
        } else {
            single
        };
        let line = &inner[..run(inner, |c| c != '\n' && c != '\r')];
        let length = line.split_inclusive(closing).next().map_or(0, str::len);
        self.at = self.text.len() - inner.len() + length;
        Some(Token {
            symbol: Symbol::Path,
            span: start..self.at,
            keyword: None,
        })
    }

    /// A keyword and a name can only start a statement, so an open bracket does not swallow the file.
    fn is_at_statement(&self) -> bool {
        let mut ahead = self.clone();
        let Some(first) = ahead.token() else {
            return false;
        };
        let word = self.text[first.span].to_ascii_lowercase();
        if word == "import" {
            return !ahead.skip() && ahead.path().is_some();
        }
        if !STATEMENTS.contains(&word.as_str()) || ahead.skip() {
            return false;
        }
        let Some(name) = ahead.token().filter(|token| token.symbol == Symbol::Name) else {
            return false;
        };
        if !name.resumes() {
            return true;
        }
        // In `bound or x < 1`, the first word is a variable.
        ahead.skip();
        match ahead.token().map(|token| token.symbol) {
            Some(Symbol::Equals | Symbol::Colon | Symbol::In | Symbol::Comma) => true,
            next => word == "def" && next == Some(Symbol::Open),
        }
    }

    /// Whether the statement ends at the line break just passed, given its last token.
    fn is_at_end(&self, last: &Token, open_brackets: usize) -> bool {
        let resumes = |next: Token| next.resumes() || self.is_word(&next, "using");
        let goes_on = open_brackets > 0
            || last.continues()
            || self.is_word(last, "using")
            || self.clone().token().is_some_and(resumes);
        !goes_on || self.is_at_statement()
    }

    /// The tokens of the next statement: at least one, and then [`Symbol::End`].
    /// Only one token past the limit is kept.
    pub fn statement(&mut self) -> Option<Vec<Token>> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut open: usize = 0;
        loop {
            if self.skip()
                && let Some(last) = tokens.last()
                && self.is_at_end(last, open)
            {
                break;
            }
            let is_import = matches!(&tokens[..], [first] if self.is_word(first, "import"));
            let path = is_import.then(|| self.path()).flatten();
            let Some(token) = path.or_else(|| self.token()) else {
                break;
            };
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
            keyword: None,
        });
        Some(tokens)
    }
}
