//! The grammar of claims and expressions. No token is read twice.

use super::cursor::{Parsed, Parser, tree};
use super::hints::{self, A_RELATION, AN_END};
use super::keyword::Keyword;
use super::lexer::Symbol;
use super::tree::{Claim, End, Form, Interval, Name, Tree};
use crate::stage::syntax::ast::{Binary, Quantifier, Relation};
use crate::stage::syntax::error::{Error, quote};

/// What a bracket at the start of a claim, or the body of a `def`, turns out to hold.
pub enum Phrase<'a> {
    Claim(Claim<'a>),
    Expression(Tree<'a>),
}

/// The first operand of an expression, if it has been read already, and where its bracket opens.
type Head<'a> = Option<(Tree<'a>, usize)>;

type Rule<'a, 't> = fn(&mut Parser<'a, 't>) -> Parsed<Phrase<'a>>;

impl<'a, 't> Parser<'a, 't> {
    pub fn claim(&mut self) -> Parsed<Claim<'a>> {
        self.claim_by(Self::equivalence)
    }

    pub fn phrase(&mut self) -> Parsed<Phrase<'a>> {
        Ok(match self.equivalence()? {
            Phrase::Expression(call) if self.is_predicate(&call) => {
                Phrase::Claim(Claim::Holds(call))
            }
            phrase => phrase,
        })
    }

    fn is_predicate(&self, tree: &Tree<'a>) -> bool {
        matches!(tree.form, Form::Name(text) | Form::Call(Name { text, .. }, _) if self.declared.uses(text).as_claim)
    }

    fn claim_by(&mut self, rule: Rule<'a, 't>) -> Parsed<Claim<'a>> {
        let phrase = rule(self)?;
        self.as_claim(phrase)
    }

    /// Takes the phrase that was just read for a claim.
    fn as_claim(&self, phrase: Phrase<'a>) -> Parsed<Claim<'a>> {
        match phrase {
            Phrase::Claim(claim) => Ok(claim),
            Phrase::Expression(call) if self.is_predicate(&call) => Ok(Claim::Holds(call)),
            Phrase::Expression(_) => Err(self.unexpected(A_RELATION)),
        }
    }

    fn equivalence(&mut self) -> Parsed<Phrase<'a>> {
        self.pair(
            Self::implication,
            Keyword::Iff,
            Self::equivalence,
            Claim::Iff,
        )
    }

    fn implication(&mut self) -> Parsed<Phrase<'a>> {
        self.pair(
            Self::disjunction,
            Keyword::Implies,
            Self::implication,
            Claim::Implies,
        )
    }

    fn disjunction(&mut self) -> Parsed<Phrase<'a>> {
        self.list(
            Self::conjunction,
            |parser| parser.is_at(Keyword::Or),
            Claim::Or,
        )
    }

    fn conjunction(&mut self) -> Parsed<Phrase<'a>> {
        self.list(
            Self::negation,
            |parser| parser.peek() == Symbol::And,
            Claim::And,
        )
    }

    /// A connective that groups to the right.
    fn pair(
        &mut self,
        left: Rule<'a, 't>,
        connective: Keyword,
        right: Rule<'a, 't>,
        join: fn(Box<[Claim<'a>; 2]>) -> Claim<'a>,
    ) -> Parsed<Phrase<'a>> {
        let first = left(self)?;
        if !self.is_at(connective) {
            return Ok(first);
        }
        let first = self.as_claim(first)?;
        self.at += 1;
        let second = self.nested(|parser| parser.claim_by(right))?;
        Ok(Phrase::Claim(join(Box::new([first, second]))))
    }

    fn list(
        &mut self,
        part: Rule<'a, 't>,
        is_at_connective: fn(&Self) -> bool,
        join: fn(Vec<Claim<'a>>) -> Claim<'a>,
    ) -> Parsed<Phrase<'a>> {
        let first = part(self)?;
        if !is_at_connective(self) {
            return Ok(first);
        }
        let mut parts = vec![self.as_claim(first)?];
        while is_at_connective(self) {
            self.at += 1;
            parts.push(self.claim_by(part)?);
        }
        Ok(Phrase::Claim(join(parts)))
    }

    /// The body reaches as far right as it can.
    fn quantified(&mut self, quantifier: Quantifier) -> Parsed<Phrase<'a>> {
        let (word, mut names) = (self.word(), Vec::new());
        self.at += 1;
        self.names(&mut names)?;
        if !self.eat(Symbol::Colon) {
            return Err(self.unexpected("`:`").with_help(format!(
                "write `{word} x, y: claim`, and give each variable its domain with `var`"
            )));
        }
        let body = Box::new(self.nested(Self::claim)?);
        Ok(Phrase::Claim(Claim::Quantified(quantifier, names, body)))
    }

    fn negation(&mut self) -> Parsed<Phrase<'a>> {
        if self.is_at(Keyword::Exists) {
            return self.quantified(Quantifier::Exists);
        }
        if self.is_at(Keyword::Forall) {
            return self.quantified(Quantifier::Forall);
        }
        if !self.eat_keyword(Keyword::Not) {
            return self.comparison();
        }
        let claim = self.nested(|parser| parser.claim_by(Self::negation))?;
        Ok(Phrase::Claim(Claim::Not(Box::new(claim))))
    }

    fn comparison(&mut self) -> Parsed<Phrase<'a>> {
        let (mut head, opening) = (None, self.span());
        if self.eat(Symbol::Open) {
            let inner = self.nested(Self::equivalence)?;
            self.close(opening.clone())?;
            match inner {
                Phrase::Claim(_) => return Ok(inner),
                Phrase::Expression(operand) => head = Some((operand, opening.start)),
            }
        }
        let first = self.sum_from(head)?;
        if self.eat(Symbol::In) {
            return Ok(Phrase::Claim(Claim::Within(
                first,
                Box::new(self.interval()?),
            )));
        }
        let mut links = Vec::new();
        while let Some(relation) = self.relation()? {
            links.push((relation, self.sum()?));
        }
        Ok(if links.is_empty() {
            Phrase::Expression(first)
        } else {
            Phrase::Claim(Claim::Chain(first, links))
        })
    }

    fn relation(&mut self) -> Parsed<Option<Relation>> {
        let relation = match self.peek() {
            Symbol::Relation(relation) => relation,
            Symbol::Equals => Relation::Eq,
            _ => return Ok(None),
        };
        if let Some(error) = hints::misspelt_relation(self.text, self.tokens, self.at) {
            return Err(error);
        }
        self.at += 1;
        Ok(Some(relation))
    }

    pub fn interval(&mut self) -> Parsed<Interval<'a>> {
        let (opening, is_open) = (self.span(), self.eat(Symbol::Open));
        if !is_open {
            self.expect(Symbol::OpenSquare, hints::AN_INTERVAL)?;
        }
        let lo = End {
            value: self.sum()?,
            is_open,
        };
        self.expect(Symbol::Comma, "`,`")?;
        let (value, is_open) = (self.sum()?, self.eat(Symbol::Close));
        if !is_open && !self.eat(Symbol::CloseSquare) {
            return Err(self.unclosed(opening, AN_END));
        }
        Ok(Interval {
            lo,
            hi: End { value, is_open },
        })
    }

    pub fn sum(&mut self) -> Parsed<Tree<'a>> {
        self.sum_from(None)
    }

    fn sum_from(&mut self, head: Head<'a>) -> Parsed<Tree<'a>> {
        let operators = [(Symbol::Plus, Binary::Add), (Symbol::Minus, Binary::Sub)];
        self.chain(head, operators, Self::product)
    }

    fn product(&mut self, head: Head<'a>) -> Parsed<Tree<'a>> {
        let operators = [(Symbol::Times, Binary::Mul), (Symbol::Over, Binary::Div)];
        self.chain(head, operators, |parser, head| {
            parser.nested(|parser| match head {
                Some((base, start)) => parser.power(base, start),
                None => parser.signed(),
            })
        })
    }

    fn chain(
        &mut self,
        head: Head<'a>,
        operators: [(Symbol, Binary); 2],
        operand: fn(&mut Self, Head<'a>) -> Parsed<Tree<'a>>,
    ) -> Parsed<Tree<'a>> {
        let start = head.as_ref().map_or(self.span().start, |(_, start)| *start);
        let mut left = operand(self, head)?;
        while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| *symbol == self.peek())
        {
            self.at += 1;
            let right = operand(self, None)?;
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
        let base = self.primary()?;
        self.power(base, start)
    }

    fn power(&mut self, mut base: Tree<'a>, start: usize) -> Parsed<Tree<'a>> {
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
            self.close(span)?;
            return Ok(inner);
        }
        if self.is_at(Keyword::If) {
            let mut conditional = self.conditional()?;
            if self.eat_keyword(Keyword::Endif) {
                conditional.span.end = self.tokens[self.at - 1].span.end;
            }
            return Ok(conditional);
        }
        if self.peek() != Symbol::Name || self.is_at_misplaced_keyword() {
            return Err(self.unexpected("an expression"));
        }
        let name = self.name()?;
        if self.peek() != Symbol::Open {
            return tree(Form::Name(word), span);
        }
        let arguments = self.arguments()?;
        self.node(Form::Call(name, arguments), span.start)
    }

    fn is_at_misplaced_keyword(&self) -> bool {
        self.tokens[self.at].keyword.is_some_and(|keyword| {
            !self.declared.contains(self.word())
                || (!keyword.follows_operand() && self.is_at(keyword))
        })
    }

    /// From `if` or `elsif` to the end of the last branch.
    fn conditional(&mut self) -> Parsed<Tree<'a>> {
        let (word, opening) = (self.word(), self.span());
        self.at += 1;
        let condition = self.claim()?;
        if !self.eat_keyword(Keyword::Then) {
            return Err(self.unexpected("`then`"));
        }
        let taken = self.sum()?;
        let otherwise = if self.is_at(Keyword::Elsif) {
            self.nested(Self::conditional)?
        } else if self.eat_keyword(Keyword::Else) {
            self.sum()?
        } else if self.peek() == Symbol::End || self.is_at(Keyword::Endif) {
            let error = Error::new(opening, format!("this {} has no `else`", quote(word)));
            return Err(
                error.with_help("give the value where the condition fails: `if c then a else b`")
            );
        } else {
            return Err(self.unexpected("`else`"));
        };
        self.node(
            Form::If(Box::new((condition, taken, otherwise))),
            opening.start,
        )
    }

    /// From an opening bracket to its match.
    pub fn arguments(&mut self) -> Parsed<Vec<Tree<'a>>> {
        let opening = self.span();
        self.at += 1;
        let mut arguments = vec![self.sum()?];
        while self.eat(Symbol::Comma) {
            arguments.push(self.sum()?);
        }
        self.close(opening)?;
        Ok(arguments)
    }
}
