//! Names the cause and the fix of mistakes in grammar. A fix is offered only if it keeps the meaning.

use super::declared::Declared;
use super::keyword::Keyword;
use super::lexer::{STATEMENTS, Symbol, Token};
use crate::stage::syntax::ast::Span;
use crate::stage::syntax::builtin::{Builtin, constant};
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::spelling::nearest;

/// What the parser expects in the places that have hints of their own.
pub const A_RELATION: &str = "`<`, `<=`, `=`, `/=`, `>=`, `>` or `in`";
pub const AN_INTERVAL: &str = "`[` or `(`";
pub const AN_END: &str = "`]` or `)`";
pub const THE_END: &str = "the end of the statement";

const NOT_A_NUMBER: &str = "a claim is not a number: write `if c then 1 else 0`";
const CONDITIONAL: &str = "write a choice as `if c then a else b`";

/// One error for each character of a statement that the language does not use.
pub fn strays(text: &str, tokens: &[Token]) -> Vec<Error> {
    let mut seen: Vec<&str> = Vec::new();
    let mut errors = Vec::new();
    for token in tokens.iter().filter(|token| token.symbol == Symbol::Stray) {
        let sign = &text[token.span.clone()];
        if seen.len() < 4 && !seen.contains(&sign) {
            seen.push(sign);
            errors.push(stray(text, token.span.clone()));
        }
    }
    errors
}

fn stray(text: &str, span: Span) -> Error {
    let (before, rest) = text.split_at(span.start);
    let c = rest.chars().next().unwrap_or_default();
    let message = match c {
        '!'..='~' => format!("unexpected character `{c}`"),
        _ => format!(
            "unexpected character `{}` (U+{:04X})",
            c.escape_debug(),
            u32::from(c)
        ),
    };
    let help = match c {
        _ if rest.starts_with("||") && before.ends_with(' ') && rest[2..].starts_with(' ') => {
            "join alternatives with `or`"
        }
        '\\' if rest.starts_with("\\/") => "join alternatives with `or`",
        '\\' if before.ends_with('/') => "join claims with `and`",
        '!' if !before.ends_with(|c: char| c.is_alphanumeric() || c == ')') => {
            "negate a claim with `not`"
        }
        '~' if rest.starts_with("~=") => {
            "write `/=` for values that differ, or `abs(a - b) <= c` for values that are near"
        }
        '~' => "negate a claim with `not`",
        '→' | '⟶' => "write an implication as `implies`",
        '↔' | '⟷' => "write an equivalence as `iff`",
        '∀' => "a claim is about all values of its variables: declare each with `var`",
        '∉' => "write `not x in [a, b]`",
        '≈' => "write `abs(a - b) <= c`",
        '?' => CONDITIONAL,
        '⌊' | '⌋' => "write `floor(x)`",
        '⌈' | '⌉' => "write `ceil(x)`",
        '∛' => "write `cbrt(x)`",
        '∑' | '∏' => "there is no sum or product over an index: write out its terms",
        '|' | '∣' => "write an absolute value as `abs(x)`",
        ';' => "a statement ends with its line, and a domain is written `[a, b]`",
        '\x1b' => "this starts a terminal's colour code: copy the text without colours",
        '&' => "join claims with `and`",
        '{' | '}' => "group with `(` and `)`",
        '.' => "a number has one decimal point, and a domain is written `[a, b]`",
        '!' => "there is no factorial: write its value",
        '\\' => "to go on in the next line, end this one with an operator or leave a bracket open",
        '±' => "write `abs(a - b) <= c` or `a in [b - c, b + c]`",
        '°' => "angles are in radians: multiply by `pi/180`",
        '∫' => "write `integral(e, x, a, b)`",
        '—' => "write a minus sign as `-`",
        '¼'..='¾' | '⅐'..='⅞' => "write a fraction as `1/2`",
        '\'' | '′' | '’' => {
            "a name has only letters, digits and `_`, and a number has no separators; a derivative stands only on the left of an equation of an `ode`"
        }
        _ => "remove it, or put it in a comment after `%`",
    };
    Error::new(span, message).with_help(help)
}

pub fn not_a_statement(text: &str, tokens: &[Token]) -> Error {
    let (first, word) = (&tokens[0], &text[tokens[0].span.clone()]);
    let help = if text[first.span.start..].starts_with("//")
        || text[first.span.start..].starts_with("/*")
    {
        "a comment starts with `%` or `#`".to_owned()
    } else if text[first.span.end..].starts_with(['\'', '′', '’']) {
        "equations follow the word `ode`, with a comma after each but the last".to_owned()
    } else if first.symbol.continues() {
        format!(
            "to go on with the line above, move {} to its end",
            quote(word)
        )
    } else if let Some(keyword) = nearest(word, STATEMENTS.into_iter().chain(["import"])) {
        format!("did you mean `{keyword}`?")
    } else {
        "a statement starts with `import`, `var`, `def`, `ode`, `model`, `approx`, `bound`, `roots` or `prove`, and a comment with `%`"
            .to_owned()
    };
    Error::new(
        first.span.clone(),
        format!("expected a statement, found {}", quote(word)),
    )
    .with_help(help)
}

/// The error for the first comma between two digits within `span`, which has too many commas.
pub fn decimal_comma(text: &str, span: Span) -> Option<Error> {
    let part = &text[span.clone()];
    let is_digit = |c: char| c.is_ascii_digit();
    part.match_indices(',').find_map(|(at, _)| {
        let before = part[..at].trim_end_matches(is_digit);
        let end = part.len() - part[at + 1..].trim_start_matches(is_digit).len();
        let is_number = before.len() < at
            && end > at + 1
            && !before.ends_with(|c: char| c.is_alphabetic() || c == '_');
        let written = &part[before.len()..end];
        is_number.then(|| {
            let mut help = format!("write {} with a point", quote(&written.replace(',', ".")));
            if end - at == 4 {
                help += &format!(
                    ", or {} without a separator",
                    quote(&written.replace(',', ""))
                );
            }
            let message = format!(
                "{} looks like a number with a decimal comma",
                quote(written)
            );
            Error::new(span.start + before.len()..span.start + end, message).with_help(help)
        })
    })
}

/// The error for two signs at `tokens[at]` that together are a relation or a connective elsewhere.
pub fn misspelt_relation(text: &str, tokens: &[Token], at: usize) -> Option<Error> {
    let rest = &text[tokens[at].span.start..];
    let (written, help) = [
        ("==>", "write `=>` or `implies`"),
        ("<==>", "write `<=>` or `iff`"),
        ("<->", "write `<=>` or `iff`"),
        ("==", "write `=`"),
        ("=<", "write `<=`"),
        ("<>", "write `/=`"),
        ("->", "write `=>` or `implies`"),
        ("< =", "write `<=` without a space"),
        ("> =", "write `>=` without a space"),
    ]
    .into_iter()
    .find(|(written, _)| rest.starts_with(written))?;
    let span = tokens[at].span.start..tokens[at].span.start + written.len();
    Some(Error::new(span, format!("`{written}` is not an operator")).with_help(help))
}

/// The help for a keyword, or a word of another language, that cannot stand where it does.
fn misplaced(token: &Token, word: &str, expected: &str) -> Option<&'static str> {
    Some(match (token.keyword, word) {
        (_, "=>") if expected == A_RELATION => {
            "`=>` means `implies`, and needs a claim before it; \"at least\" is `>=`"
        }
        (Some(Keyword::Or | Keyword::Implies | Keyword::Iff), _) if expected == A_RELATION => {
            "each side of a connective is a whole claim, as in `x < 0 or x > 1`"
        }
        (Some(Keyword::Not), _) if expected == A_RELATION => {
            "`not` stands before the whole claim, as in `not x in [0, 1]`"
        }
        (Some(Keyword::Or | Keyword::Implies | Keyword::Iff | Keyword::Not), _) => {
            "this belongs in a claim: `not` stands before one, and a connective between two"
        }
        (Some(Keyword::Exists | Keyword::Forall), _) => {
            "a quantifier stands before a claim, as in `x > 0 implies (exists y: y^2 = x)`"
        }
        (Some(Keyword::Then), _) if expected == A_RELATION => {
            "a condition is a claim, such as `x /= 0`"
        }
        (Some(Keyword::Where), _) if expected == THE_END => {
            "only a `bound` has a `where`, and before its `with`; in a `prove`, write `hypothesis implies claim`"
        }
        (
            Some(Keyword::If | Keyword::Then | Keyword::Elsif | Keyword::Else | Keyword::Endif),
            _,
        ) => CONDITIONAL,
        (_, "elif" | "elseif") => "write `elsif` or `else if`",
        (_, "xor") => "write `not (a iff b)`",
        (_, "mod" | "rem" | "div") => {
            "there is no such operator; `a - b*floor(a/b)` is the remainder with the sign of `b`"
        }
        (_, "using") if expected == THE_END => {
            "only a `prove` or a `bound` has a `using`, after its `where` and before its `with`"
        }
        (_, "for") => "a claim is about all values of its variables: declare each with `var`",
        _ => return None,
    })
}

/// The error for `tokens[at]`, which is not the first of its statement.
pub fn unexpected(
    text: &str,
    tokens: &[Token],
    at: usize,
    expected: &str,
    declared: &Declared,
) -> Error {
    use Symbol::*;
    let (last, next) = (&tokens[at - 1], &tokens[at]);
    let (before, found) = (&text[last.span.clone()], &text[next.span.clone()]);
    let both = last.span.start..next.span.end;
    let comma = match (last.symbol, next.symbol) {
        (Number, Comma) => decimal_comma(text, last.span.start..tokens[at + 1].span.end),
        (Comma, Number) => {
            decimal_comma(text, tokens[at.saturating_sub(2)].span.start..next.span.end)
        }
        _ => None,
    };
    let in_domain = || {
        let opening = tokens[..at].iter().rfind(|token| token.symbol == In)?;
        decimal_comma(text, opening.span.start..next.span.end)
            .filter(|_| matches!(found, "," | ";") && expected == AN_END)
    };
    let arrow = || misspelt_relation(text, tokens, at - 1).filter(|_| last.symbol == Minus);
    if let Some(error) = in_domain().or(comma).or_else(arrow) {
        return error;
    }
    let shown = if next.symbol == End {
        THE_END.to_owned()
    } else {
        quote(found)
    };
    let error = Error::new(
        next.span.clone(),
        format!("expected {expected}, found {shown}"),
    );
    let in_expression = tokens[..at]
        .iter()
        .any(|token| matches!(token.symbol, Equals | Colon | In));
    let word = found.to_ascii_lowercase();
    let is_known = |name: &str| {
        declared.contains(name) || constant(name).is_some() || Builtin::named(name).is_some()
    };
    let is_operand = |token: &Token| token.symbol != Name || is_known(&text[token.span.clone()]);
    if in_expression {
        let earlier = || {
            misplaced(last, &before.to_ascii_lowercase(), expected)
                .filter(|_| last.keyword.is_none() && !is_known(before))
        };
        if let Some(help) = misplaced(next, &word, expected).or_else(earlier) {
            return error.with_help(help);
        }
    }
    let help = match (last.symbol, next.symbol) {
        (_, In | And | With) if expected == "a name" => {
            format!("`{found}` is a keyword: choose another name")
        }
        _ if expected == AN_INTERVAL || (expected == AN_END && next.symbol == OpenSquare) => {
            "write an interval as `[a, b]`, with a round bracket at an open end: `(a, b]`, `[a, inf)`".to_owned()
        }
        (_, Open) if expected == "`=`" => {
            "only a `def` has parameters: declare the variables with `var`".to_owned()
        }
        (_, Number | Minus) if !in_expression => {
            "a name starts with a letter, and has only letters, digits and `_`".to_owned()
        }
        _ if !in_expression => return error,
        (_, Name) if is_option(found) => {
            "options follow `with`, with commas between them: `with degree 5, center 0`".to_owned()
        }
        (_, Name) if STATEMENTS.contains(&word.as_str()) => {
            "start each statement on a line of its own".to_owned()
        }
        (Name, Name | Number | OpenSquare) if Builtin::named(before).is_some() => {
            format!("put the argument in round brackets: `{before}(x)`")
        }
        (_, Name) if !is_known(found) && word.starts_with("impl") => "did you mean `implies`?".to_owned(),
        (_, Name | Number) if expected == "`then`" => CONDITIONAL.to_owned(),
        (_, Comma) if tokens[..at].iter().any(|token| token.keyword == Some(Keyword::If)) && expected == "`)`" => CONDITIONAL.to_owned(),
        (_, End | Close) if expected == A_RELATION => "a claim compares two expressions, also on each side of a connective".to_owned(),
        (_, Equals) if text[tokens[0].span.clone()].eq_ignore_ascii_case("roots") && !is_option(before) => "for the solutions of `a = b`, write `roots r = a - b`".to_owned(),
        (Close, Plus | Minus | Times | Over | Caret) => NOT_A_NUMBER.to_owned(),
        (Number, Number) => {
            "put an operator between the numbers, or write one number without spaces".to_owned()
        }
        (Number, Name) if found.starts_with('_') => "write a number without separators".to_owned(),
        (Number | Name | Close | Raised, Name | Number | Open) if is_operand(last) && is_operand(next) => {
            let rest = if next.symbol == Open { "(...)" } else { found };
            let help = match (last.symbol, next.symbol) {
                (Number | Raised, Open) if names_a_function(text, &tokens[..at - 1]) => {
                    "write the power of a function as `sin(x)^2`, and its inverse as `asin(x)`"
                        .to_owned()
                }
                _ => format!(
                    "for a product, write {}",
                    quote(&format!("{before}*{rest}"))
                ),
            };
            let message = format!(
                "an operator is missing between {} and {}",
                quote(before),
                quote(found)
            );
            return Error::new(both, message).with_help(help);
        }
        (Name, Equals) if is_option(before) => {
            "leave out the `=`, as in `with degree 5`".to_owned()
        }
        (_, Relation(_) | Equals | In) if expected == "`else`" => {
            "a branch of `if` is a number; for a choice of claims, write `(c implies a) and (not c implies b)`".to_owned()
        }
        (Over, Over | Times) => "a comment starts with `%` or `#`".to_owned(),
        (_, OpenSquare) => "group with `(` and `)`: square brackets make an interval".to_owned(),
        (_, Close) if expected == THE_END => "no bracket is open here".to_owned(),
        (_, Relation(_) | Equals | In) if expected == THE_END => {
            "a claim belongs after `prove`, `where` or `if`, and `and` joins two".to_owned()
        }
        (_, Relation(_) | Equals | In) if expected == "`)`" => {
            NOT_A_NUMBER.to_owned()
        }
        _ => return error,
    };
    error.with_help(help)
}

fn is_option(word: &str) -> bool {
    ["degree", "center", "centre", "digits"]
        .iter()
        .any(|option| option.eq_ignore_ascii_case(word))
}

/// Whether the tokens end in `sin`, `sin^` or `sin^-`, for any function.
fn names_a_function(text: &str, tokens: &[Token]) -> bool {
    let name = tokens
        .iter()
        .rfind(|token| !matches!(token.symbol, Symbol::Caret | Symbol::Minus));
    name.is_some_and(|token| Builtin::named(&text[token.span.clone()]).is_some())
}
