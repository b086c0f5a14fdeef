//! From the tokens of one statement to its tree.

use super::cursor::{Parsed, Parser};
use super::declared::{Declared, Uses};
use super::formula::Phrase;
use super::hints;
use super::keyword::Keyword;
use super::lexer::{QUOTES, STATEMENTS, Symbol, Token};
use super::ode_grammar::{is_prime, unknown_functions};
use super::tree::{Body, Name, Options, Tree, Use, Written};
use crate::stage::syntax::ast::Sort;
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::limits;
use crate::stage::syntax::machine::Format;

/// `global` tells how the names of earlier statements can be used.
pub fn statement<'a>(
    text: &'a str,
    tokens: &[Token],
    global: &dyn Fn(&str) -> Uses,
) -> Written<'a> {
    let span = tokens[0].span.start..tokens[tokens.len() - 1].span.end;
    let mut parser = Parser::new(text, tokens, Declared::new(text, tokens, global));
    let mut names = Vec::new();
    let body = parser.statement(&mut names).map_err(|error| {
        if text[tokens[0].span.clone()].eq_ignore_ascii_case("import") {
            return vec![error];
        }
        let is_ode = text[tokens[0].span.clone()].eq_ignore_ascii_case("ode");
        let plain = tokens
            .iter()
            .filter(|token| !(is_ode && is_prime(text, token)));
        let mut errors = hints::strays(text, &plain.cloned().collect::<Vec<_>>());
        if !errors
            .iter()
            .any(|stray| stray.span.start < error.span.end.max(error.span.start + 1))
        {
            errors.push(error);
        }
        errors
    });
    Written { names, span, body }
}

impl<'a> Parser<'a, '_> {
    fn statement(&mut self, names: &mut Vec<Name<'a>>) -> Parsed<Body<'a>> {
        if self.tokens.len() > limits::TOKENS + 1 {
            let message = format!(
                "the statement is longer than the limit of {} tokens",
                limits::TOKENS
            );
            return Err(Error::new(self.span(), message));
        }
        let keyword = self.word().to_ascii_lowercase();
        if keyword == "import" {
            return self.import();
        }
        if !STATEMENTS.contains(&keyword.as_str()) {
            // What a misspelt or missing keyword would have declared is not reported again.
            let named = self
                .tokens
                .iter()
                .take(2)
                .take_while(|token| token.symbol == Symbol::Name);
            let declares = self
                .tokens
                .iter()
                .take(8)
                .any(|token| matches!(token.symbol, Symbol::Equals | Symbol::In));
            let name = named.last().filter(|_| declares);
            names.extend(name.map(|token| Name {
                text: &self.text[token.span.clone()],
                span: token.span.clone(),
            }));
            return Err(hints::not_a_statement(self.text, self.tokens));
        }
        self.at += 1;
        let body = match keyword.as_str() {
            "var" if self.is_input() => self.input(names)?,
            "var" => {
                self.names(names)?;
                let sort = self.sort()?;
                self.expect(Symbol::In, "`in` and a domain, as in `var x in [0, 1]`")?;
                Body::Var(sort, self.interval()?)
            }
            "prove" => self.prove(names)?,
            "ode" => {
                *names = unknown_functions(self.text, self.tokens);
                Body::Ode(self.clauses()?)
            }
            _ => {
                names.push(self.name()?);
                self.equation(&keyword)?
            }
        };
        self.expect(Symbol::End, hints::THE_END)?;
        Ok(body)
    }

    fn import(&mut self) -> Parsed<Body<'a>> {
        self.at += 1;
        let (quoted, span) = (self.word(), self.span());
        let help = "write the path in quotes, as in `import \"common/geometry.tm\"`";
        let path = (quoted.strip_prefix(QUOTES))
            .and_then(|rest| rest.strip_suffix(QUOTES))
            .filter(|path| !path.trim().is_empty() && self.eat(Symbol::Path))
            .ok_or_else(|| {
                Error::new(span.clone(), "expected the path of a file").with_help(help)
            })?;
        if path.chars().count() > limits::PATH_CHARACTERS {
            let limit = limits::PATH_CHARACTERS;
            return Err(Error::new(
                span,
                format!("this path is longer than the limit of {limit} characters"),
            ));
        }
        if self.peek() != Symbol::End {
            return Err(
                Error::new(self.span(), "expected the end of the line after the path")
                    .with_help("give each file an `import` of its own"),
            );
        }
        Ok(Body::Import(path.replace('\\', "/"), span))
    }

    /// What may stand between the names of a `var` and `in`.
    fn sort(&mut self) -> Parsed<Sort> {
        if !self.eat(Symbol::Colon) {
            return Ok(Sort::Real);
        }
        let sort = match self.word().to_ascii_lowercase().as_str() {
            "real" | "ℝ" => Sort::Real,
            "int" | "integer" | "ℤ" => Sort::Integer,
            "float64" => Sort::Float(Format::Binary64),
            "float32" => Sort::Float(Format::Binary32),
            _ => {
                let message = format!(
                    "expected `int`, `real`, `float64` or `float32`, found {}",
                    quote(self.word())
                );
                let help =
                    "write `var x in [0, 1]`, or for the natural numbers `var n: int in [0, inf)`";
                return Err(Error::new(self.span(), message).with_help(help));
            }
        };
        self.at += 1;
        Ok(sort)
    }

    /// It follows an operand, where no name could stand.
    fn using(&mut self) -> Parsed<Vec<Use<'a>>> {
        let mut facts = Vec::new();
        let mut more = self.word().eq_ignore_ascii_case("using") && self.eat(Symbol::Name);
        while more {
            let (name, opening, mut arguments) = (self.name()?, self.span(), Vec::new());
            let mut is_open = self.eat(Symbol::Open);
            while is_open {
                if self.peek() != Symbol::Name || self.tokens[self.at + 1].symbol != Symbol::Equals
                {
                    return Err(
                        Error::new(self.span(), "expected a variable and `=`").with_help(format!(
                            "name each variable, as in `{}(x = 2*y)`",
                            name.text
                        )),
                    );
                }
                let variable = self.name()?;
                self.at += 1;
                arguments.push((variable, self.sum()?));
                is_open = self.eat(Symbol::Comma);
                if !is_open {
                    self.close(opening.clone())?;
                }
            }
            facts.push(Use { name, arguments });
            more = self.eat(Symbol::Comma);
        }
        Ok(facts)
    }

    fn prove(&mut self, names: &mut Vec<Name<'a>>) -> Parsed<Body<'a>> {
        let has_colon = self
            .tokens
            .iter()
            .any(|token| token.symbol == Symbol::Colon);
        if !has_colon
            || ((self.is_at(Keyword::Exists) || self.is_at(Keyword::Forall))
                && self.tokens[self.at + 1].symbol == Symbol::Name)
        {
            return Err(
                Error::new(self.span(), "expected a name and `:` before the claim")
                    .with_help("the name becomes the lemma's, as in `prove small: x <= 1`"),
            );
        }
        names.push(self.name()?);
        self.expect(Symbol::Colon, "`:`")?;
        Ok(Body::Prove(
            self.claim()?,
            self.using()?,
            self.options("a `prove`", &["libm"])?,
        ))
    }

    /// What follows the name of a `def`, `model`, `approx`, `bound` or `roots`.
    fn equation(&mut self, statement: &str) -> Parsed<Body<'a>> {
        let (mut parameters, opening) = (Vec::new(), self.span());
        if statement == "def" && self.eat(Symbol::Open) {
            self.names(&mut parameters)?;
            self.close(opening)?;
        }
        self.expect(Symbol::Equals, "`=`")?;
        if statement == "def" {
            return Ok(match self.phrase()? {
                Phrase::Expression(value) => Body::Def(parameters, value),
                Phrase::Claim(claim) => Body::Predicate(parameters, claim),
            });
        }
        let value = self.sum()?;
        Ok(match statement {
            "model" => Body::Model(value, self.options("a `model`", &["degree", "center"])?),
            "approx" => Body::Approx(
                value,
                self.options("an `approx`", &["degree", "relative", "coefficients"])?,
            ),
            "roots" => Body::Roots(value, self.options("`roots`", &["digits"])?),
            _ => {
                let condition = self
                    .eat_keyword(Keyword::Where)
                    .then(|| self.claim())
                    .transpose()?;
                Body::Bound(
                    value,
                    condition,
                    self.using()?,
                    self.options("a `bound`", &["digits", "libm"])?,
                )
            }
        })
    }

    fn options(&mut self, statement: &str, known: &[&str]) -> Parsed<Options<'a>> {
        let mut options = Options::default();
        let mut more = self.eat(Symbol::With);
        while more {
            if self.peek() != Symbol::Name {
                return Err(self.unexpected(&format!("`{}`", known.join("` or `"))));
            }
            let (word, span) = (
                self.word().to_ascii_lowercase().replace("centre", "center"),
                self.span(),
            );
            if !known.contains(&word.as_str()) {
                return Err(Error::new(
                    span,
                    format!("{statement} has no option {}", quote(self.word())),
                )
                .with_help(format!("it takes `{}`", known.join("` and `"))));
            }
            self.at += 1;
            let repeated = match word.as_str() {
                "degree" => options.degree.replace(self.sum()?).is_some(),
                "digits" => options.digits.replace(self.sum()?).is_some(),
                "libm" => options.libm.replace(self.sum()?).is_some(),
                "relative" => std::mem::replace(&mut options.is_relative, true),
                "coefficients" => options.coefficients.replace(self.format()?).is_some(),
                _ => options.center.replace(self.point()?).is_some(),
            };
            if repeated {
                return Err(
                    Error::new(span, format!("`{word}` is given twice")).with_help("remove one")
                );
            }
            more = self.eat(Symbol::Comma);
        }
        Ok(options)
    }

    fn format(&mut self) -> Parsed<Format> {
        let format = match self.word().to_ascii_lowercase().as_str() {
            "float64" => Format::Binary64,
            "float32" => Format::Binary32,
            _ => return Err(self.unexpected("`float64` or `float32`")),
        };
        self.at += 1;
        Ok(format)
    }

    /// `(a, b)`, or one expression, which may itself start with a bracket.
    fn point(&mut self) -> Parsed<Vec<Tree<'a>>> {
        let start = self.at;
        if self.peek() == Symbol::Open {
            let coordinates = self.arguments()?;
            if coordinates.len() > 1 {
                return Ok(coordinates);
            }
            self.at = start;
        }
        Ok(vec![self.sum()?])
    }
}
