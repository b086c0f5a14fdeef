//! The brackets, words and strings of an FPCore file.

use crate::stage::syntax::ast::Span;
use crate::stage::syntax::error::Error;
use crate::stage::syntax::limits;

#[derive(Debug)]
pub enum Shape<'a> {
    /// A number or a symbol.
    Word(&'a str),
    Text(String),
    List(Vec<Datum<'a>>),
}

#[derive(Debug)]
pub struct Datum<'a> {
    pub shape: Shape<'a>,
    pub span: Span,
}

impl<'a> Datum<'a> {
    pub fn word(&self) -> Option<&'a str> {
        if let Shape::Word(word) = self.shape {
            Some(word)
        } else {
            None
        }
    }

    pub fn list(&self) -> Option<&[Datum<'a>]> {
        if let Shape::List(items) = &self.shape {
            Some(items)
        } else {
            None
        }
    }
}

/// The contents of the string that opens `rest`, and its length with both quotes.
fn string(rest: &str) -> Option<(String, usize)> {
    let (mut contents, mut characters) = (String::new(), rest.char_indices().skip(1));
    loop {
        match characters.next()? {
            (at, '"') => return Some((contents, at + 1)),
            (_, '\\') => contents.push(characters.next()?.1),
            (_, other) => contents.push(other),
        }
    }
}

/// All that stands in `text` from `start` on.
pub fn read(text: &str, start: usize) -> Result<Vec<Datum<'_>>, Error> {
    let (mut at, mut items) = (start, Vec::new());
    // For each open bracket: its place, and the items before it.
    let mut open: Vec<(usize, Vec<Datum>)> = Vec::new();
    while let Some(first) = text[at..].chars().next() {
        let (rest, here) = (&text[at..], at..at + first.len_utf8());
        let (shape, from, length) = match first {
            _ if first.is_whitespace() => (None, at, first.len_utf8()),
            ';' => (None, at, rest.find(['\n', '\r']).unwrap_or(rest.len())),
            '(' | '[' if open.len() >= limits::FPCORE_NESTING => {
                return Err(Error::new(
                    here,
                    format!(
                        "brackets are nested past the limit of {}",
                        limits::FPCORE_NESTING
                    ),
                ));
            }
            '(' | '[' => {
                open.push((at, std::mem::take(&mut items)));
                (None, at, 1)
            }
            ')' | ']' => {
                let (from, before) = open.pop().ok_or_else(|| {
                    Error::new(here.clone(), format!("this `{first}` closes nothing"))
                })?;
                let wanted = if text[from..].starts_with('(') {
                    ')'
                } else {
                    ']'
                };
                if first != wanted {
                    return Err(Error::new(
                        here,
                        format!("expected `{wanted}`, found `{first}`"),
                    ));
                }
                (
                    Some(Shape::List(std::mem::replace(&mut items, before))),
                    from,
                    1,
                )
            }
            '"' => {
                let (contents, length) =
                    string(rest).ok_or_else(|| Error::new(here, "this string is never closed"))?;
                (Some(Shape::Text(contents)), at, length)
            }
            _ => {
                let length = rest
                    .find(|c: char| c.is_whitespace() || "()[];\"".contains(c))
                    .unwrap_or(rest.len());
                (Some(Shape::Word(&rest[..length])), at, length)
            }
        };
        at += length;
        items.extend(shape.map(|shape| Datum {
            shape,
            span: from..at,
        }));
    }
    match open.pop() {
        Some((from, _)) => Err(Error::new(from..from + 1, "this bracket is never closed")),
        None => Ok(items),
    }
}

/// The `:name value` pairs in front, and what follows them.
pub fn properties<'d, 'a>(
    items: &'d [Datum<'a>],
) -> (Vec<(&'a str, &'d Datum<'a>)>, &'d [Datum<'a>]) {
    let (mut found, mut rest) = (Vec::new(), items);
    while let [key, value, after @ ..] = rest
        && let Some(key) = key.word().and_then(|word| word.strip_prefix(':'))
    {
        found.push((key, value));
        rest = after;
    }
    (found, rest)
}
