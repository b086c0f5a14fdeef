//! Names the cause and the fix of the mistakes that people make.

use super::error::quote;
use super::lexer::{STATEMENTS, Symbol, Token};
use super::scope::{Builtin, constant};
use super::{Error, Span, Unary};

/// The candidate that the word is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let allowed = ((word.len() + 1) / 4).min(2);
    candidates
        .filter(|candidate| word.len() <= 40 && candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// One error for each character of a statement that the language does not use.
pub fn strays(text: &str, tokens: &[Token]) -> Vec<Error> {
    let mut seen: Vec<&str> = Vec::new();
    let mut errors = Vec::new();
    for token in tokens.iter().filter(|token| token.symbol == Symbol::Stray) {
        let sign = &text[token.span.clone()];
        if seen.len() < 4 && !seen.contains(&sign) {
            seen.push(sign);
            errors.push(stray(sign, token.span.clone()));
        }
    }
    errors
}

fn stray(sign: &str, span: Span) -> Error {
    let c = sign.chars().next().unwrap_or_default();
    let message = match c {
        '!'..='~' => format!("unexpected character `{c}`"),
        _ => format!(
            "unexpected character `{}` (U+{:04X})",
            c.escape_debug(),
            u32::from(c)
        ),
    };
    let help = match c {
        '|' | '∣' => "write an absolute value as `abs(x)`",
        ';' => "a statement ends with its line, and a domain is written `[a, b]`",
        '\x1b' => "this starts a terminal's colour code: copy the text without colours",
        '&' => "join claims with `and`",
        '{' | '}' => "group with `(` and `)`",
        '.' => "a number has one decimal point, and a domain is written `[a, b]`",
        '!' => "there is no factorial: write its value",
        '\\' => "to go on in the next line, end this one with an operator or leave a bracket open",
        '∞' => "domains and bounds must be finite",
        '±' => "write `abs(a - b) <= c` or `a in [b - c, b + c]`",
        '°' => "angles are in radians: multiply by `pi/180`",
        '∫' => "write `integral(e, x, a, b)`",
        '—' => "write a minus sign as `-`",
        '¼'..='¾' | '⅐'..='⅞' => "write a fraction as `1/2`",
        '\'' | '′' | '’' => {
            "a name has only letters, digits and `_`, and a number has no separators"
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
    } else if first.symbol.continues() {
        format!(
            "to go on with the line above, move {} to its end",
            quote(word)
        )
    } else if let Some(keyword) = nearest(word, STATEMENTS.into_iter()) {
        format!("did you mean `{keyword}`?")
    } else {
        "a statement starts with `var`, `def`, `model`, `bound` or `prove`, and a comment with `%`"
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

/// The error for `tokens[at]`, which is not the first of its statement.
pub fn unexpected(text: &str, tokens: &[Token], at: usize, expected: &str) -> Error {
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
        let opening = tokens[..at]
            .iter()
            .rfind(|token| token.symbol == OpenSquare)?;
        decimal_comma(text, opening.span.start..next.span.end)
            .filter(|_| matches!(found, "," | ";") && expected == "`]`")
    };
    if let Some(error) = in_domain().or(comma) {
        return error;
    }
    let shown = if next.symbol == End {
        "the end of the statement".to_owned()
    } else {
        quote(found)
    };
    let error = Error::new(
        next.span.clone(),
        format!("expected {expected}, found {shown}"),
    );
    let in_expression = tokens[..at]
        .iter()
        .any(|token| matches!(token.symbol, Equals | Colon | OpenSquare));
    let word = found.to_ascii_lowercase();
    let help = match (last.symbol, next.symbol) {
        (_, In | And | With) if expected == "a name" => {
            format!("`{found}` is a keyword: choose another name")
        }
        (_, Open | CloseSquare) if expected == "`[`" => {
            "an interval is closed, and written `[a, b]`".to_owned()
        }
        (_, Close | OpenSquare) if expected == "`]`" => {
            "an interval is closed, and written `[a, b]`".to_owned()
        }
        (_, Open) if expected == "`=`" => {
            "only a `def` has parameters: declare the variables with `var`".to_owned()
        }
        (_, Number | Minus) if !in_expression => {
            "a name starts with a letter, and has only letters, digits and `_`".to_owned()
        }
        _ if !in_expression => return error,
        (_, Name) if ["degree", "center", "digits"].contains(&word.as_str()) => {
            "options follow `with`, with commas between them: `with degree 5, center 0`".to_owned()
        }
        (_, Name) if STATEMENTS.contains(&word.as_str()) => {
            "start each statement on a line of its own".to_owned()
        }
        (_, Name) if word == "or" => "claims can only be joined by `and`".to_owned(),
        (Name, Name | Number | OpenSquare) if Builtin::named(before).is_some() => {
            format!("put the argument in round brackets: `{before}(x)`")
        }
        (Number, Number) => {
            "put an operator between the numbers, or write one number without spaces".to_owned()
        }
        (Number, Name) if found.starts_with('_') => "write a number without separators".to_owned(),
        (Number | Name | Close | Raised, Name | Number | Open) => {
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
        (_, Equals)
            if tokens[at + 1].span.start == next.span.end
                && matches!(tokens[at + 1].symbol, Relation(_)) =>
        {
            "write `<=` or `>=`".to_owned()
        }
        (_, Equals) if expected.contains("`<=`") => {
            "an equation cannot be claimed: bound the difference, as in `abs(a - b) <= 1e-9`"
                .to_owned()
        }
        (Name, Equals) => "leave out the `=`, as in `with degree 5`".to_owned(),
        (Relation(_), Equals) => "write `<=` or `>=` without a space".to_owned(),
        (Over, Over | Times) => "a comment starts with `%` or `#`".to_owned(),
        (_, OpenSquare) => "group with `(` and `)`: square brackets make an interval".to_owned(),
        (_, Close) if expected.starts_with("the end") => "no bracket is open here".to_owned(),
        (_, Relation(_)) if expected.starts_with("the end") => {
            "a claim belongs in `prove`, and `and` joins two".to_owned()
        }
        _ => return error,
    };
    error.with_help(help)
}

/// Whether the tokens end in `sin`, `sin^` or `sin^-`, for any function.
fn names_a_function(text: &str, tokens: &[Token]) -> bool {
    let name = tokens
        .iter()
        .rfind(|token| !matches!(token.symbol, Symbol::Caret | Symbol::Minus));
    name.is_some_and(|token| Builtin::named(&text[token.span.clone()]).is_some())
}

/// The error for a name that nothing declares. `known` holds those that something does.
pub fn unknown<'a>(
    name: &str,
    span: Span,
    is_call: bool,
    known: impl Iterator<Item = &'a str>,
) -> Error {
    let lower = name.to_ascii_lowercase();
    if lower == "log" && is_call {
        return Error::new(
            span,
            format!("`{name}` is ambiguous: its base could be e, 2 or 10"),
        )
        .with_help("write `ln(x)` for the natural logarithm, or `ln(x)/ln(10)` for base 10");
    }
    let instead = match lower.as_str() {
        _ if !is_call => None,
        "lg" => Some("log10(x)"),
        "log1p" => Some("ln(1 + x)"),
        "expm1" => Some("exp(x) - 1"),
        "exp2" => Some("2^x"),
        "pow" | "power" | "expt" => Some("x^y"),
        "sq" | "sqr" => Some("x^2"),
        "hypot" => Some("sqrt(x^2 + y^2)"),
        "fabs" => Some("abs(x)"),
        "arcsin" => Some("asin(x)"),
        "arccos" => Some("acos(x)"),
        "arctan" => Some("atan(x)"),
        "sec" => Some("1/cos(x)"),
        "csc" => Some("1/sin(x)"),
        "cot" => Some("cos(x)/sin(x)"),
        "erf" => Some("2/sqrt(pi)*integral(exp(-t^2), t, 0, x)"),
        "int" | "integrate" => Some("integral(e, x, a, b)"),
        _ => None,
    };
    let functions = Unary::functions()
        .map(|f| -> &str { f.name() })
        .chain(["min", "max", "integral"]);
    let mut candidates: Vec<&str> = known.collect();
    let declared = |part: &str| candidates.contains(&part) || constant(part).is_some();
    let mut cuts = name
        .char_indices()
        .skip(1)
        .take(8)
        .map(|(at, _)| name.split_at(at));
    let product = cuts.find(|(a, b)| declared(a) && declared(b));
    candidates.extend(functions.filter(|_| is_call));
    let help = if let Some(instead) = instead {
        format!("write `{instead}`")
    } else if ["inf", "infinity"].contains(&lower.as_str()) {
        "domains and bounds must be finite".to_owned()
    } else if let Some(near) = nearest(name, candidates.into_iter()) {
        format!("did you mean `{near}`?")
    } else if let Some((a, b)) = product {
        format!("for a product, write `{a}*{b}`")
    } else if is_call {
        format!("define it before its use, as in `def {name}(u) = ...`")
    } else {
        format!("declare it before its use, as in `var {name} in [0, 1]` or `def {name} = ...`")
    };
    let noun = if is_call { "function" } else { "name" };
    Error::new(span, format!("unknown {noun} {}", quote(name))).with_help(help)
}
