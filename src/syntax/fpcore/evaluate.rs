//! Runs the body of an FPCore on expressions: once as a machine does, and once without rounding.

use super::datum::{Datum, Shape, properties};
use super::operations::{At, Provider, number, relation};
use crate::Rat;
use crate::big::{Signed, Zero};
use crate::stage::syntax::ast::{Binary, Claim, Def, Expr, Kind, Relation, Span};
use crate::stage::syntax::error::{Error, count, quote};
use crate::stage::syntax::limits;
use crate::stage::syntax::machine::{Format, Machine};
use std::collections::HashMap;
use std::sync::Arc;

/// The precision of the operations. Reals have none.
pub type Precision = Option<Format>;
pub type Scope<'a> = HashMap<&'a str, Value>;

/// Of each pair the first is computed, and the second real.
#[derive(Clone)]
pub enum Value {
    Number([Expr; 2]),
    Test([Claim; 2]),
    /// The same for a machine and for the reals.
    Known(bool),
}

/// An earlier FPCore that has an identifier.
pub struct Callee<'d, 'a> {
    pub parameters: Vec<&'a str>,
    pub precision: Precision,
    pub body: &'d Datum<'a>,
}

pub struct Evaluator<'e, 'd, 'a> {
    pub callees: &'e HashMap<&'a str, Callee<'d, 'a>>,
    pub steps: usize,
    pub depth: usize,
}

fn refuse<T>(span: &Span, message: impl Into<String>) -> Result<T, Error> {
    Err(Error::new(span.clone(), message))
}

/// The precision under these properties.
pub fn precision(found: &[(&str, &Datum)], outer: Precision) -> Result<Precision, Error> {
    found.iter().try_fold(outer, |outer, (key, value)| {
        let words: Vec<&str> = value
            .list()
            .unwrap_or(std::slice::from_ref(value))
            .iter()
            .filter_map(Datum::word)
            .collect();
        match (*key, &words[..]) {
            ("precision", ["binary64"] | ["float", "11", "64"]) => Ok(Some(Format::Binary64)),
            ("precision", ["binary32"] | ["float", "8", "32"]) => Ok(Some(Format::Binary32)),
            ("precision", ["real"]) => Ok(None),
            ("precision", _) => refuse(
                &value.span,
                "the precision must be `binary64`, `binary32` or `real`",
            ),
            ("round", words) if words != ["nearestEven"] => {
                refuse(&value.span, "the rounding must be `nearestEven`")
            }
            _ => Ok(outer),
        }
    })
}

/// Whether every format holds the number.
fn is_short(c: &Rat) -> bool {
    c.numer().bits() <= 24 && c.denom().bits() <= 24 && c.denom().magnitude().count_ones() == 1
}

/// The number that both a machine and the reals get.
fn known([computed, real]: &[Expr; 2]) -> Option<&Rat> {
    computed.rational().filter(|&c| real.rational() == Some(c))
}

fn rounded(exact: Expr, provider: Provider, precision: Precision) -> Expr {
    let span = exact.span();
    let kind = match (
        exact.rational().filter(|c| is_short(c)),
        precision,
        provider,
    ) {
        (Some(c), ..) => Kind::Number(c.clone()),
        (None, None, _) => return exact,
        (None, Some(format), Provider::Hardware) => {
            Kind::Machine(Machine::Round(format), vec![exact])
        }
        (None, Some(format), Provider::Library) => {
            Kind::Machine(Machine::Library(format), vec![exact])
        }
    };
    Expr::new(kind, span)
}

/// A definition for the expression, so that its uses share it.
fn named(name: &str, body: Expr) -> Expr {
    if body.children().is_empty() {
        return body;
    }
    let (parameters, span) = (
        Vec::from_iter(body.free_variables().iter().cloned()),
        body.span(),
    );
    let arguments = parameters.iter().map(|name| Expr::variable(name)).collect();
    let def = Def {
        name: name.to_owned(),
        span: span.clone(),
        parameters,
        body,
        is_claim: false,
    };
    Expr::new(Kind::Call(Arc::new(def), arguments), span)
}

impl Value {
    fn claims(self, span: &Span) -> Result<[Claim; 2], Error> {
        match self {
            Self::Test(claims) => Ok(claims),
            Self::Known(truth) => {
                let claim = Claim::Compare(
                    Relation::Eq,
                    At(span).whole(1),
                    At(span).whole(truth.into()),
                );
                Ok([claim.clone(), claim])
            }
            Self::Number(_) => refuse(span, "expected a test, found a number"),
        }
    }

    /// A test is kept as a number that is 1 or 0, so that it is shared too.
    fn named(self, name: &str, span: &Span) -> Self {
        match self {
            Self::Number(both) => Self::Number(both.map(|e| named(name, e))),
            Self::Test(both) => Self::Test(
                both.map(|claim| Claim::Holds(named(name, Expr::truth(claim, span.clone())))),
            ),
            Self::Known(_) => self,
        }
    }
}

/// A name, and the expressions after it.
type Binding<'d, 'a> = (&'a str, &'d [Datum<'a>]);

fn bindings<'d, 'a>(list: &'d Datum<'a>, values: usize) -> Result<Vec<Binding<'d, 'a>>, Error> {
    let form = if values == 1 {
        "`[name value]`"
    } else {
        "`[name start next]`"
    };
    let binding = |item: &'d Datum<'a>| match item.list() {
        Some([name, rest @ ..])
            if rest.len() == values
                && let Some(name) = name.word() =>
        {
            Ok((name, rest))
        }
        _ => refuse(&item.span, format!("expected {form}")),
    };
    list.list().map_or_else(
        || refuse(&list.span, format!("expected a list of {form}")),
        |items| items.iter().map(binding).collect(),
    )
}

impl<'d, 'a> Evaluator<'_, 'd, 'a> {
    pub fn number(
        &mut self,
        datum: &'d Datum<'a>,
        scope: &Scope<'a>,
        precision: Precision,
    ) -> Result<[Expr; 2], Error> {
        match self.value(datum, scope, precision)? {
            Value::Number(both) => Ok(both),
            Value::Test(_) | Value::Known(_) => {
                refuse(&datum.span, "expected a number, found a test")
            }
        }
    }

    fn spend(&mut self, steps: usize, span: &Span) -> Result<(), Error> {
        self.steps += steps;
        match self.steps > limits::FPCORE_STEPS {
            true => refuse(
                span,
                format!(
                    "with its loops unrolled it takes more than the limit of {} steps",
                    limits::FPCORE_STEPS
                ),
            ),
            false => Ok(()),
        }
    }

    pub fn value(
        &mut self,
        datum: &'d Datum<'a>,
        scope: &Scope<'a>,
        precision: Precision,
    ) -> Result<Value, Error> {
        let span = &datum.span;
        self.spend(1, span)?;
        let literal = |exact: Expr| {
            Ok(Value::Number([
                rounded(exact.clone(), Provider::Hardware, precision),
                exact,
            ]))
        };
        match &datum.shape {
            Shape::Word(word) if let Some(value) = scope.get(word) => Ok(value.clone()),
            Shape::Word(word) if let Some(value) = number(word, span) => {
                literal(At(span).node(Kind::Number(value?)))
            }
            Shape::Word(word) if let Some(exact) = At(span).constant(word) => literal(exact),
            Shape::Word(word @ ("TRUE" | "FALSE")) => Ok(Value::Known(*word == "TRUE")),
            Shape::Word("INFINITY" | "NAN") => refuse(span, "there is no infinity and no NaN"),
            Shape::Word(word) => refuse(span, format!("unknown name {}", quote(word))),
            Shape::List(items)
                if let [head, rest @ ..] = &items[..]
                    && let Some(head) = head.word() =>
            {
                self.depth += 1;
                if self.depth > 2 * limits::FPCORE_NESTING {
                    return refuse(
                        span,
                        format!(
                            "with its calls it is nested past the limit of {}",
                            2 * limits::FPCORE_NESTING
                        ),
                    );
                }
                let value = self.form(head, rest, span, scope, precision);
                self.depth -= 1;
                value
            }
            Shape::List(_) | Shape::Text(_) => refuse(span, "expected an expression"),
        }
    }

    /// With `in_turn`, each value sees the names before it.
    fn bind(
        &mut self,
        (all, place): (&[Binding<'d, 'a>], usize),
        in_turn: bool,
        scope: &Scope<'a>,
        precision: Precision,
    ) -> Result<Scope<'a>, Error> {
        let mut inner = scope.clone();
        self.steps += scope.len() / 16;
        for (name, values) in all {
            let value = self.value(
                &values[place],
                if in_turn { &inner } else { scope },
                precision,
            )?;
            inner.insert(name, value.named(name, &values[place].span));
        }
        Ok(inner)
    }

    fn form(
        &mut self,
        head: &'a str,
        rest: &'d [Datum<'a>],
        span: &Span,
        scope: &Scope<'a>,
        precision: Precision,
    ) -> Result<Value, Error> {
        match (head, rest) {
            ("let" | "let*", [list, body]) => {
                let inner =
                    self.bind((&bindings(list, 1)?, 0), head == "let*", scope, precision)?;
                self.value(body, &inner, precision)
            }
            ("while" | "while*", [test, list, body]) => {
                let all = bindings(list, 2)?;
                let mut inner = self.bind((&all, 0), head == "while*", scope, precision)?;
                loop {
                    inner = match self.value(test, &inner, precision)? {
                        Value::Known(true) => {
                            self.bind((&all, 1), head == "while*", &inner, precision)?
                        }
                        Value::Known(false) => return self.value(body, &inner, precision),
                        _ => {
                            return refuse(
                                &test.span,
                                "a loop needs a constant count, so its test must compare exact counters",
                            );
                        }
                    };
                }
            }
            ("if", [test, a, b]) => match self.value(test, scope, precision)? {
                Value::Known(truth) => self.value(if truth { a } else { b }, scope, precision),
                other => {
                    let tests = other.claims(&test.span)?;
                    let branches = (
                        self.value(a, scope, precision)?,
                        self.value(b, scope, precision)?,
                    );
                    choice(tests, branches, span)
                }
            },
            ("!", _) if let (found, [body]) = properties(rest) => {
                // An exact counter is the same as an integer and as a float.
                let is_integer = |(key, value): &(&str, &Datum)| {
                    *key == "precision" && value.word() == Some("integer")
                };
                if !found.iter().any(is_integer) {
                    return self.value(body, scope, self::precision(&found, precision)?);
                }
                let both = self.number(body, scope, None)?;
                match known(&both).is_some_and(Rat::is_integer) {
                    true => Ok(Value::Number(both)),
                    false => refuse(
                        span,
                        "the precision `integer` is taken only for a constant counter",
                    ),
                }
            }
            ("digits", [m, e, b]) => {
                let [m, e, b] =
                    [m, e, b].map(|part| self.number(part, scope, None).map(|[_, real]| real));
                let (m, e, b) = (m?, e?, b?);
                if !e
                    .integer()
                    .zip(b.integer())
                    .is_some_and(|(e, b)| e.abs() <= 2000 && (2..=1 << 16).contains(&b))
                {
                    return refuse(
                        span,
                        "`digits` needs an exponent of at most 2000, and a base from 2 to 65536",
                    );
                }
                let at = At(span);
                let exact = at.node(Kind::Binary(
                    Binary::Mul,
                    m,
                    at.node(Kind::Binary(Binary::Pow, b, e)),
                ));
                let exact = exact.rational().map_or_else(
                    || refuse(span, "`digits` takes numbers"),
                    |c| Ok(at.node(Kind::Number(c.clone()))),
                )?;
                Ok(Value::Number([
                    rounded(exact.clone(), Provider::Hardware, precision),
                    exact,
                ]))
            }
            ("let" | "let*" | "while" | "while*" | "if" | "!" | "digits", _) => refuse(
                span,
                format!("this {} has the wrong number of parts", quote(head)),
            ),
            ("for" | "for*" | "tensor" | "tensor*" | "array" | "ref" | "dim" | "size", _) => {
                refuse(span, format!("{} and tensors are not taken", quote(head)))
            }
            ("not", [a]) => Ok(match self.value(a, scope, precision)? {
                Value::Known(truth) => Value::Known(!truth),
                other => Value::Test(other.claims(&a.span)?.map(|claim| Claim::Not(claim.into()))),
            }),
            ("and" | "or", _) => {
                let parts = rest
                    .iter()
                    .map(|part| self.value(part, scope, precision))
                    .collect::<Result<_, _>>()?;
                joined(parts, head == "and", span)
            }
            _ => {
                let operands: Vec<[Expr; 2]> = rest
                    .iter()
                    .map(|part| self.number(part, scope, precision))
                    .collect::<Result<_, _>>()?;
                self.apply(head, operands, span, precision)
            }
        }
    }

    fn apply(
        &mut self,
        head: &'a str,
        operands: Vec<[Expr; 2]>,
        span: &Span,
        precision: Precision,
    ) -> Result<Value, Error> {
        if let Some(relation) = relation(head) {
            // `!=` says that all differ, and the others compare neighbours.
            let reach = if relation == Relation::Ne {
                operands.len()
            } else {
                1
            };
            self.spend(reach.saturating_mul(operands.len()), span)?;
            let pairs = (0..operands.len())
                .flat_map(|i| operands[i + 1..].iter().take(reach).map(move |b| (i, b)));
            return joined(
                pairs
                    .map(|(i, b)| compared(relation, &operands[i], b))
                    .collect(),
                true,
                span,
            );
        }
        if let Some(Callee {
            parameters,
            precision,
            body,
        }) = self.callees.get(head)
        {
            if parameters.len() != operands.len() {
                return refuse(
                    span,
                    format!(
                        "{} takes {}",
                        quote(head),
                        count(parameters.len(), "argument")
                    ),
                );
            }
            let scope = parameters
                .iter()
                .zip(operands)
                .map(|(name, both)| (*name, Value::Number(both).named(name, span)))
                .collect();
            return self.value(body, &scope, *precision);
        }
        // Constants are folded, which has to stay cheap.
        let bits = |c: &Rat| c.numer().bits().max(c.denom().bits());
        let longest = operands
            .iter()
            .flatten()
            .filter_map(Expr::rational)
            .map(bits)
            .max()
            .unwrap_or(0);
        let exponent = operands
            .get(1)
            .filter(|_| head == "pow")
            .or(operands.first().filter(|_| head == "exp2"));
        let times = exponent
            .and_then(|[_, real]| real.integer())
            .map_or(1, i64::unsigned_abs);
        if longest.saturating_mul(times) > limits::CONSTANT_BITS {
            return refuse(
                span,
                format!(
                    "the exact value of a constant is longer than the limit of {} bits",
                    limits::CONSTANT_BITS
                ),
            );
        }
        self.spend((longest * times / 256).pow(2) as usize / 16, span)?;
        let side = |place: usize| {
            At(span).operation(
                head,
                &Vec::from_iter(operands.iter().map(|both| both[place].clone())),
            )
        };
        let ((exact, provider), (real, _)) = (side(0)?, side(1)?);
        Ok(Value::Number([rounded(exact, provider, precision), real]))
    }

    /// The claim that the reals make of a test.
    pub fn condition(
        &mut self,
        datum: &'d Datum<'a>,
        scope: &Scope<'a>,
    ) -> Result<Option<Claim>, Error> {
        Ok(match self.value(datum, scope, None)? {
            Value::Known(true) => None,
            other => other.claims(&datum.span)?.into_iter().last(),
        })
    }
}

fn compared(relation: Relation, a: &[Expr; 2], b: &[Expr; 2]) -> Value {
    let Some(difference) = known(a).zip(known(b)).map(|(a, b)| a - b) else {
        return Value::Test(
            [0, 1].map(|side| Claim::Compare(relation, a[side].clone(), b[side].clone())),
        );
    };
    Value::Known(match relation {
        Relation::Lt => difference.is_negative(),
        Relation::Le => !difference.is_positive(),
        Relation::Gt => difference.is_positive(),
        Relation::Ge => !difference.is_negative(),
        Relation::Eq => difference.is_zero(),
        Relation::Ne => !difference.is_zero(),
    })
}

fn joined(parts: Vec<Value>, is_conjunction: bool, span: &Span) -> Result<Value, Error> {
    let mut sides = [Vec::new(), Vec::new()];
    for part in parts {
        match part {
            Value::Known(truth) if truth == is_conjunction => {}
            Value::Known(_) => return Ok(part),
            other => sides
                .iter_mut()
                .zip(other.claims(span)?)
                .for_each(|(side, claim)| side.push(claim)),
        }
    }
    Ok(match sides[0].len() {
        0 => Value::Known(is_conjunction),
        1 => Value::Test(sides.map(|mut side| side.remove(0))),
        length if length > limits::COMPARISONS => {
            return refuse(
                span,
                format!("a test has at most {} parts", limits::COMPARISONS),
            );
        }
        _ => Value::Test(sides.map(if is_conjunction {
            Claim::And
        } else {
            Claim::Or
        })),
    })
}

fn choice(tests: [Claim; 2], branches: (Value, Value), span: &Span) -> Result<Value, Error> {
    let node = |side: usize, a: Expr, b: Expr| At(span).node(Kind::If(tests[side].clone(), a, b));
    Ok(match branches {
        (Value::Number(a), Value::Number(b)) => {
            Value::Number([0, 1].map(|side| node(side, a[side].clone(), b[side].clone())))
        }
        (a, b) => {
            let (a, b) = (a.claims(span)?, b.claims(span)?);
            let truth = |claim: &Claim| Expr::truth(claim.clone(), span.clone());
            Value::Test([0, 1].map(|side| {
                Claim::Compare(
                    Relation::Gt,
                    node(side, truth(&a[side]), truth(&b[side])),
                    At(span).whole(0),
                )
            }))
        }
    })
}
