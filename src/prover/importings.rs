//! Reads from a PVS text which theories it imports, without PVS.

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || "_?@".contains(c)
}

/// The words and signs of a text, without its comments and strings. `library@theory` is one word.
pub fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let mut is_escaped = true;
        let ends_string = |c: char| {
            let was_escaped = std::mem::take(&mut is_escaped);
            is_escaped = c == '\\' && !was_escaped;
            c == '"' && !was_escaped
        };
        let end = match first {
            '%' => rest.find('\n'),
            '"' => rest.find(ends_string).map(|at| at + 1),
            _ if is_in_word(first) => rest.find(|c| !is_in_word(c)),
            _ => Some(first.len_utf8()),
        };
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        if !first.is_whitespace() && !"%\"".contains(first) {
            tokens.push(token);
        }
        rest = after;
    }
    tokens
}

/// What follows the brackets and braces that `tokens` start with.
fn after_brackets<'a, 'b>(mut tokens: &'a [&'b str]) -> &'a [&'b str] {
    let mut depth = 0usize;
    while let [first, rest @ ..] = tokens {
        match *first {
            "[" | "{" => depth += 1,
            _ if depth == 0 => break,
            "]" | "}" => depth -= 1,
            _ => {}
        }
        tokens = rest;
    }
    tokens
}

/// The theories that `IMPORTING`s and theory declarations name, as `theory` or `library@theory`.
pub fn importings(text: &str) -> Vec<&str> {
    let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
    let tokens = tokens(text);
    let mut found = Vec::new();
    for (place, word) in tokens.iter().enumerate() {
        let mut rest = &tokens[place + 1..];
        if is(word, "THEORY") {
            let name = rest.iter().find(|&&token| token != "=");
            found.extend(name.filter(|name| !is(name, "BEGIN") && !is(name, "EXPORTING")));
        }
        while let (true, [name, after @ ..]) = (is(word, "IMPORTING"), rest) {
            found.push(*name);
            rest = match after_brackets(after) {
                [",", next @ ..] => next,
                [keyword, _, ",", next @ ..] if is(keyword, "AS") => next,
                _ => &[],
            };
        }
    }
    found.retain(|name| name.starts_with(char::is_alphabetic));
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_import_is_read_and_nothing_else() {
        let cases = [
            ("t: THEORY BEGIN END t", ""),
            (
                "importing a, lib@b[[x -> y], z] , c x, y: VAR real",
                "a lib@b c",
            ),
            ("IMPORTING a, % b,\n c{{ t := u, v := w }} AS d, e", "a c e"),
            ("t[(IMPORTING a) x: T, p: THEORY b]: THEORY BEGIN", "a b"),
            ("c: THEORY = lib@a[real]", "lib@a"),
            ("s: string = \"\\\" IMPORTING a %\\\\\" IMPORTING b", "b"),
            ("% IMPORTING a\nIMPORTING", ""),
            ("IMPORTING a[", "a"),
        ];
        for (text, expected) in cases {
            assert_eq!(importings(text).join(" "), expected, "{text}");
        }
    }
}
