//! From the tokens of one statement to its tree.

use super::error::quote;
use super::lexer::{Symbol, Token};
use super::tree::{Body, Claim, Form, Name, Options, Tree, Written};
use super::{Binary, Error, Span, hints, limits};
use std::collections::HashSet;

type Parsed<T> = Result<T, Error>;

pub fn statement<'a>(text: &'a str, tokens: &[Token]) -> Written<'a> {
    let mut parser = Parser {
        text,
        tokens,
        at: 0,
        nesting: 0,
        claim_brackets: claim_brackets(tokens),
    };
    let mut names = Vec::new();
    let body = parser.statement(&mut names).map_err(|error| {
        let mut errors = hints::strays(text, tokens);
        if !errors
            .iter()
            .any(|stray| stray.span.start < error.span.end.max(error.span.start + 1))
        {
            errors.push(error);
        }
        errors
    });
    Written {
        names,
        span: tokens[0].span.start..tokens[tokens.len() - 1].span.end,
        body,
    }
}

struct Parser<'a, 't> {
    text: &'a str,
    tokens: &'t [Token],
    at: usize,
    nesting: u32,
    claim_brackets: HashSet<usize>,
}

/// The places of the opening brackets that hold a relation, which no expression does.
fn claim_brackets(tokens: &[Token]) -> HashSet<usize> {
    let (mut found, mut open): (HashSet<usize>, Vec<usize>) = Default::default();
    for (at, token) in tokens.iter().enumerate() {
        match token.symbol {
            Symbol::Open => open.push(at),
            Symbol::Close => drop(open.pop()),
            Symbol::Relation(_) | Symbol::In => found.extend(open.drain(..)),
            _ => {}
        }
    }
    found
}

fn tree(form: Form<'_>, span: Span) -> Parsed<Tree<'_>> {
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

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Symbol {
        self.tokens[self.at].symbol
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span.clone()
    }

    fn word(&self) -> &'a str {
        &self.text[self.span()]
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.peek() == symbol;
        self.at += usize::from(found);
        found
    }

    fn unexpected(&self, expected: &str) -> Error {
        hints::unexpected(self.text, self.tokens, self.at, expected)
    }

    fn expect(&mut self, symbol: Symbol, expected: &str) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    fn close(&mut self, symbol: Symbol, opening: Span) -> Parsed<()> {
        let sign = if symbol == Symbol::Close {
            "`)`"
        } else {
            "`]`"
        };
        if self.peek() == Symbol::End {
            return Err(Error::new(opening, "this bracket is never closed")
                .with_help(format!("add {sign}")));
        }
        self.expect(symbol, sign)
    }

    /// A node that runs from `start` to the last token read, so with the brackets of its operands.
    fn node(&self, form: Form<'a>, start: usize) -> Parsed<Tree<'a>> {
        tree(form, start..self.tokens[self.at - 1].span.end)
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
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

    fn names(&mut self, names: &mut Vec<Name<'a>>) -> Parsed<()> {
        names.push(self.name()?);
        while self.eat(Symbol::Comma) {
            names.push(self.name()?);
        }
        Ok(())
    }

    fn statement(&mut self, names: &mut Vec<Name<'a>>) -> Parsed<Body<'a>> {
        if self.tokens.len() > limits::TOKENS + 1 {
            let message = format!(
                "the statement is longer than the limit of {} tokens",
                limits::TOKENS
            );
            return Err(Error::new(self.span(), message));
        }
        let keyword = self.word().to_ascii_lowercase();
        if !super::lexer::STATEMENTS.contains(&keyword.as_str()) {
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
        let body = if keyword == "var" {
            self.names(names)?;
            self.expect(Symbol::In, "`in` and a domain, as in `var x in [0, 1]`")?;
            let (lo, hi) = self.interval()?;
            Body::Var(lo, hi)
        } else if keyword == "prove" {
            if !self
                .tokens
                .iter()
                .any(|token| token.symbol == Symbol::Colon)
            {
                return Err(
                    Error::new(self.span(), "expected a name and `:` before the claim")
                        .with_help("the name becomes the lemma's, as in `prove small: x <= 1`"),
                );
            }
            names.push(self.name()?);
            self.expect(Symbol::Colon, "`:`")?;
            Body::Prove(self.claims()?)
        } else {
            names.push(self.name()?);
            let (mut parameters, opening) = (Vec::new(), self.span());
            if keyword == "def" && self.eat(Symbol::Open) {
                self.names(&mut parameters)?;
                self.close(Symbol::Close, opening)?;
            }
            self.expect(Symbol::Equals, "`=`")?;
            let value = self.sum()?;
            match keyword.as_str() {
                "def" => Body::Def(parameters, value),
                "model" => Body::Model(value, self.options("model", &["degree", "center"])?),
                _ => Body::Bound(value, self.options("bound", &["digits"])?),
            }
        };
        self.expect(Symbol::End, "the end of the statement")?;
        Ok(body)
    }

    fn interval(&mut self) -> Parsed<(Tree<'a>, Tree<'a>)> {
        let opening = self.span();
        self.expect(Symbol::OpenSquare, "`[`")?;
        let lo = self.sum()?;
        self.expect(Symbol::Comma, "`,`")?;
        let hi = self.sum()?;
        self.close(Symbol::CloseSquare, opening)?;
        Ok((lo, hi))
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
                    format!("a `{statement}` has no option {}", quote(self.word())),
                )
                .with_help(format!("it takes `{}`", known.join("` and `"))));
            }
            self.at += 1;
            let repeated = match word.as_str() {
                "degree" => options.degree.replace(self.sum()?).is_some(),
                "digits" => options.digits.replace(self.sum()?).is_some(),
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

    fn claims(&mut self) -> Parsed<Vec<Claim<'a>>> {
        let mut claims = Vec::new();
        loop {
            if self.claim_brackets.contains(&self.at) {
                let opening = self.span();
                self.at += 1;
                claims.extend(self.nested(Self::claims)?);
                self.close(Symbol::Close, opening)?;
            } else {
                claims.push(self.claim()?);
            }
            if !self.eat(Symbol::And) {
                return Ok(claims);
            }
        }
    }

    fn claim(&mut self) -> Parsed<Claim<'a>> {
        let first = self.sum()?;
        if self.eat(Symbol::In) {
            let (lo, hi) = self.interval()?;
            return Ok(Claim::Within([first, lo, hi]));
        }
        let mut links = Vec::new();
        while let Symbol::Relation(relation) = self.peek() {
            self.at += 1;
            links.push((relation, self.sum()?));
        }
        if links.is_empty() {
            return Err(self.unexpected("`<`, `<=`, `>`, `>=` or `in`"));
        }
        Ok(Claim::Chain(first, links))
    }

    fn nested<T>(&mut self, part: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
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

    fn sum(&mut self) -> Parsed<Tree<'a>> {
        self.chain(
            [(Symbol::Plus, Binary::Add), (Symbol::Minus, Binary::Sub)],
            Self::product,
        )
    }

    fn product(&mut self) -> Parsed<Tree<'a>> {
        self.chain(
            [(Symbol::Times, Binary::Mul), (Symbol::Over, Binary::Div)],
            |parser| parser.nested(Self::signed),
        )
    }

    fn chain(
        &mut self,
        operators: [(Symbol, Binary); 2],
        operand: fn(&mut Self) -> Parsed<Tree<'a>>,
    ) -> Parsed<Tree<'a>> {
        let start = self.span().start;
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| *symbol == self.peek())
        {
            self.at += 1;
            let right = operand(self)?;
            left = self.node(
                Form::Binary(operator, Box::new(left), Box::new(right)),
                start,
            )?;
        }
        Ok(left)
    }

    fn signed(&mut self) -> Parsed<Tree<'a>> {
        let start = self.span().start;
        if self.eat(Symbol::Plus) {
            return self.nested(Self::signed);
        }
        if self.eat(Symbol::Minus) {
            let operand = self.nested(Self::signed)?;
            return self.node(Form::Negate(Box::new(operand)), start);
        }
        let mut base = self.primary()?;
        if self.peek() == Symbol::Raised {
            let exponent = tree(Form::Raised(self.word()), self.span())?;
            self.at += 1;
            base = self.node(
                Form::Binary(Binary::Pow, Box::new(base), Box::new(exponent)),
                start,
            )?;
        }
        if !self.eat(Symbol::Caret) {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        self.node(
            Form::Binary(Binary::Pow, Box::new(base), Box::new(exponent)),
            start,
        )
    }

    fn primary(&mut self) -> Parsed<Tree<'a>> {
        let (word, span) = (self.word(), self.span());
        if self.eat(Symbol::Number) {
            return tree(Form::Literal(word), span);
        }
        if self.eat(Symbol::Open) {
            let inner = self.sum()?;
            self.close(Symbol::Close, span)?;
            return Ok(inner);
        }
        if self.peek() != Symbol::Name {
            return Err(self.unexpected("an expression"));
        }
        let name = self.name()?;
        if self.peek() != Symbol::Open {
            return tree(Form::Name(word), span);
        }
        let arguments = self.arguments()?;
        self.node(Form::Call(name, arguments), span.start)
    }

    /// From an opening bracket to its match.
    fn arguments(&mut self) -> Parsed<Vec<Tree<'a>>> {
        let opening = self.span();
        self.at += 1;
        let mut arguments = vec![self.sum()?];
        while self.eat(Symbol::Comma) {
            arguments.push(self.sum()?);
        }
        self.close(Symbol::Close, opening)?;
        Ok(arguments)
    }
}
