//! Substitution, and the expansion of calls.

use super::ast::{Claim, End, Expr, Interval, Kind, Span};
use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

type Values = HashMap<String, Expr>;

impl Expr {
    /// Replaces free variables, all at once. A bound variable is renamed where it would capture one.
    #[must_use]
    pub fn substitute(&self, values: &HashMap<String, Expr>) -> Expr {
        let Ok(expr) = Expansion::substituting(&mut Unchecked, self, values);
        expr
    }

    /// Replaces every call by its body. The nodes of a body keep their spans, and equal calls share nodes.
    #[must_use]
    pub fn inline(&self) -> Expr {
        let Ok(expr) = Expansion::inlining(&mut Unchecked).run(self);
        expr
    }
}

impl Kind {
    /// The same operation, with each of its [`Expr::children`] changed. A body is changed like any
    /// other, so the caller has to mind its variable.
    pub fn try_map<F>(&self, change: &mut dyn FnMut(&Expr) -> Result<Expr, F>) -> Result<Self, F> {
        Ok(match self {
            Self::Number(_) | Self::Var(_) | Self::Pi | Self::E | Self::Infinity { .. } => {
                self.clone()
            }
            Self::Unary(function, a) => Self::Unary(*function, change(a)?),
            Self::Binary(operator, a, b) => Self::Binary(*operator, change(a)?, change(b)?),
            Self::Call(def, arguments) => Self::Call(
                def.clone(),
                arguments.iter().map(change).collect::<Result<_, _>>()?,
            ),
            Self::Machine(machine, operands) => Self::Machine(
                *machine,
                operands.iter().map(change).collect::<Result<_, _>>()?,
            ),
            Self::If(test, a, b) => Self::If(test.try_map(change)?, change(a)?, change(b)?),
            Self::Bind {
                binder,
                body,
                variable,
                from,
                to,
            } => Self::Bind {
                from: change(from)?,
                to: change(to)?,
                body: change(body)?,
                binder: *binder,
                variable: variable.clone(),
            },
        })
    }
}

impl Claim {
    /// Replaces free variables, as [`Expr::substitute`] does.
    #[must_use]
    pub fn substitute(&self, values: &HashMap<String, Expr>) -> Claim {
        self.map(|e| e.substitute(values))
    }

    /// Replaces every call by its body, as [`Expr::inline`] does.
    #[must_use]
    pub fn inline(&self) -> Claim {
        let mut builder = Unchecked;
        let mut expansion = Expansion::inlining(&mut builder);
        let Ok(claim) = self.try_map(&mut |e| expansion.walk(e, &Values::new(), 1));
        claim
    }

    /// The same connectives and relations, with each of its [`expressions`](Self::expressions) changed.
    #[must_use]
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Claim {
        let Ok(claim) = self.try_map(&mut |e| Ok::<_, Infallible>(change(e)));
        claim
    }

    /// A [`map`](Self::map) that ends at the first fault.
    pub fn try_map<F>(&self, change: &mut dyn FnMut(&Expr) -> Result<Expr, F>) -> Result<Claim, F> {
        let mut part = |part: &Claim| part.try_map(change);
        Ok(match self {
            Self::Not(a) => Self::Not(part(a)?.into()),
            Self::And(parts) => Self::And(parts.iter().map(part).collect::<Result<_, _>>()?),
            Self::Or(parts) => Self::Or(parts.iter().map(part).collect::<Result<_, _>>()?),
            Self::Implies(a, b) => Self::Implies(part(a)?.into(), part(b)?.into()),
            Self::Iff(a, b) => Self::Iff(part(a)?.into(), part(b)?.into()),
            Self::Compare(relation, a, b) => Self::Compare(*relation, change(a)?, change(b)?),
            Self::Defined(e) => Self::Defined(change(e)?),
            Self::Holds(e) => Self::of(change(e)?),
            Self::Within(e, Interval { lo, hi }) => {
                let e = change(e)?;
                let mut end = |end: &End| {
                    Ok(match end {
                        End::Closed(e) => End::Closed(change(e)?),
                        End::Open(e) => End::Open(change(e)?),
                        End::Missing => End::Missing,
                    })
                };
                Self::Within(
                    e,
                    Interval {
                        lo: end(lo)?,
                        hi: end(hi)?,
                    },
                )
            }
        })
    }
}

/// Makes the nodes of an expansion, and may stop it.
pub(super) trait Builder {
    type Fault;
    fn visit(&mut self, expr: &Expr, depth: u32) -> Result<(), Self::Fault>;
    fn build(&mut self, kind: Kind, span: Span) -> Result<Expr, Self::Fault>;
}

struct Unchecked;

impl Builder for Unchecked {
    type Fault = Infallible;

    fn visit(&mut self, _: &Expr, _: u32) -> Result<(), Infallible> {
        Ok(())
    }

    fn build(&mut self, kind: Kind, span: Span) -> Result<Expr, Infallible> {
        Ok(Expr::new(kind, span))
    }
}

/// The addresses of a `def` and of its arguments.
type CallKey = (usize, Vec<usize>);

pub(super) struct Expansion<'a, B> {
    builder: &'a mut B,
    /// The calls expanded so far, or `None` to leave calls alone. The arguments are held so that
    /// their addresses are not used again.
    calls: Option<HashMap<CallKey, (Values, Expr)>>,
}

impl<'a, B: Builder> Expansion<'a, B> {
    pub fn inlining(builder: &'a mut B) -> Self {
        Self {
            builder,
            calls: Some(HashMap::new()),
        }
    }

    /// Replaces variables, and leaves calls alone.
    pub fn substituting(
        builder: &'a mut B,
        expr: &Expr,
        values: &Values,
    ) -> Result<Expr, B::Fault> {
        Self {
            builder,
            calls: None,
        }
        .walk(expr, values, 1)
    }

    pub fn run(mut self, expr: &Expr) -> Result<Expr, B::Fault> {
        self.walk(expr, &Values::new(), 1)
    }

    fn walk(&mut self, expr: &Expr, values: &Values, depth: u32) -> Result<Expr, B::Fault> {
        self.builder.visit(expr, depth)?;
        let kind = match expr.kind() {
            Kind::Var(name) => return Ok(values.get(name).unwrap_or(expr).clone()),
            Kind::Bind {
                binder,
                body,
                variable,
                from,
                to,
            } => {
                let (variable, inner) = bind(variable, body, values);
                Kind::Bind {
                    from: self.walk(from, values, depth + 1)?,
                    to: self.walk(to, values, depth + 1)?,
                    body: self.walk(body, &inner, depth + 1)?,
                    binder: *binder,
                    variable,
                }
            }
            kind => {
                let nesting = if let Kind::If(test, ..) = kind {
                    test.nesting()
                } else {
                    0
                };
                kind.try_map(&mut |child| self.walk(child, values, depth + 1 + nesting))?
            }
        };
        if let (Kind::Call(def, arguments), Some(calls)) = (&kind, &self.calls) {
            let key = (
                Arc::as_ptr(def).addr(),
                arguments.iter().map(Expr::address).collect(),
            );
            if let Some((_, known)) = calls.get(&key) {
                return Ok(known.clone());
            }
            let inner: Values = def
                .parameters
                .iter()
                .cloned()
                .zip(arguments.clone())
                .collect();
            let body = self.walk(&def.body, &inner, depth + 1)?;
            (self.calls.get_or_insert_default()).insert(key, (inner, body.clone()));
            return Ok(body);
        }
        // An untouched node is kept, which spares folding its constant again.
        if unchanged(expr, &kind) {
            return Ok(expr.clone());
        }
        self.builder.build(kind, expr.span())
    }
}

fn unchanged(old: &Expr, new: &Kind) -> bool {
    match (old.kind(), new) {
        (Kind::Number(_) | Kind::Pi | Kind::E | Kind::Infinity { .. }, _) => true,
        (Kind::Unary(_, a), Kind::Unary(_, b)) => a.address() == b.address(),
        (Kind::Binary(_, a, b), Kind::Binary(_, c, d)) => {
            a.address() == c.address() && b.address() == d.address()
        }
        _ => false,
    }
}

/// A name for a bound variable that captures nothing, and the values for its body.
fn bind(variable: &str, body: &Expr, values: &Values) -> (String, Values) {
    let outer = || {
        body.free_variables()
            .iter()
            .filter(|name| *name != variable)
    };
    let mut inner: Values = outer()
        .filter_map(|name| Some((name.clone(), values.get(name)?.clone())))
        .collect();
    let name = fresh(variable, |candidate| {
        outer().any(|name| match inner.get(name) {
            Some(value) => value.free_variables().contains(candidate),
            None => name == candidate,
        })
    });
    if name != variable {
        inner.insert(
            variable.to_owned(),
            Expr::new(Kind::Var(name.clone()), 0..0),
        );
    }
    (name, inner)
}

/// The first of `name`, `name_1`, `name_2`, ... that is not taken.
pub(super) fn fresh(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    let mut suffix: u32 = 0;
    while taken(&candidate) {
        suffix += 1;
        candidate = format!("{name}_{suffix}");
    }
    candidate
}
