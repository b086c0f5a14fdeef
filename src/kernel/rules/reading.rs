//! Expressions and claims as terms of the rules.

use super::integral::Integral;
use super::syntax::{Op, Term, int, num};
use crate::stage::kernel::expr::Unreadable;
use crate::stage::kernel::reals::from_rat;
use crate::stage::syntax::{Binary, Binder, Claim, End, Expr, Interval, Kind, Relation};
use std::collections::HashMap;
use std::sync::Arc;

/// Reads over one list of variables.
pub(crate) struct Terms {
    names: Arc<[String]>,
    /// By address. Holding each expression keeps its address its own.
    read: HashMap<usize, (Expr, Term)>,
    /// The first expression that gave each term.
    sources: HashMap<Term, Expr>,
}

impl Terms {
    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        Self {
            names: names.into_iter().collect(),
            read: HashMap::new(),
            sources: HashMap::new(),
        }
    }

    pub fn source(&self, term: &Term) -> Option<&Expr> {
        self.sources.get(term)
    }

    pub fn expr(&mut self, e: &Expr) -> Result<Term, Unreadable> {
        self.inlined(&e.inline())
    }

    pub fn claim(&mut self, claim: &Claim) -> Result<Term, Unreadable> {
        self.inlined_claim(&claim.inline())
    }

    fn inlined_claim(&mut self, claim: &Claim) -> Result<Term, Unreadable> {
        let parts = claim
            .parts()
            .into_iter()
            .map(|part| self.inlined_claim(part));
        let parts: Vec<Term> = parts.collect::<Result<_, _>>()?;
        let nested = |op: Op, parts: Vec<Term>| {
            let whole = (parts.into_iter().rev()).reduce(|rest, part| part.join(op.clone(), &rest));
            whole.ok_or_else(|| Unreadable::new("the claim is empty"))
        };
        Ok(match claim {
            Claim::Compare(relation, a, b) => {
                (self.inlined(a)?).join(Op::Compare(*relation), &self.inlined(b)?)
            }
            Claim::Within(e, interval) => self.within(e, interval)?,
            Claim::Defined(e) => self.inlined(e)?.under(Op::Any),
            Claim::Holds(e) => self.inlined(e)?,
            Claim::Not(_) => Term::new(Op::Not, parts),
            Claim::And(_) => nested(Op::And, parts)?,
            Claim::Or(_) => nested(Op::Or, parts)?,
            Claim::Implies(..) => Term::new(Op::Implies, parts),
            Claim::Iff(..) => Term::new(Op::Iff, parts),
        })
    }

    fn within(&mut self, e: &Expr, interval: &Interval) -> Result<Term, Unreadable> {
        let z = self.inlined(e)?;
        let mut end = |end: &End| match end {
            End::Closed(e) => self.inlined(e).map(|term| Some((Relation::Le, term))),
            End::Open(e) => self.inlined(e).map(|term| Some((Relation::Lt, term))),
            End::Missing => Ok(None),
        };
        let above = |(relation, lo): (Relation, Term)| lo.join(Op::Compare(relation), &z);
        let below = |(relation, hi): (Relation, Term)| z.join(Op::Compare(relation), &hi);
        Ok(match (end(&interval.lo)?, end(&interval.hi)?) {
            (Some((Relation::Le, lo)), Some((Relation::Le, hi))) => {
                Term::new(Op::Within, vec![z.clone(), lo, hi])
            }
            (Some(lo), Some(hi)) => above(lo).join(Op::And, &below(hi)),
            (Some(lo), None) => above(lo),
            (None, Some(hi)) => below(hi),
            (None, None) => z.under(Op::Any),
        })
    }

    fn inlined(&mut self, e: &Expr) -> Result<Term, Unreadable> {
        if let Some((_, term)) = self.read.get(&e.address()) {
            return Ok(term.clone());
        }
        let term = match (e.rational(), e.kind()) {
            (Some(c), _) => num(from_rat(c)),
            (_, Kind::Var(name)) => match self.names.iter().position(|known| known == name) {
                Some(i) => Term::var(i),
                None => return Err(Unreadable::new(&format!("`{name}` has no domain"))),
            },
            (_, Kind::Pi) => Term::pi(),
            (_, Kind::E) => int(0).under(Op::E),
            (_, Kind::Unary(function, a)) => self.inlined(a)?.call(*function),
            (_, Kind::Binary(operator, a, b)) => match (operator, b.integer(), b.rational()) {
                (Binary::Pow, Some(n), _) => self.inlined(a)?.power(n),
                (Binary::Pow, _, Some(c)) if c.is_integer() => {
                    return Err(Unreadable::new("an integer exponent is too large"));
                }
                _ => (self.inlined(a)?).join(Op::Binary(*operator), &self.inlined(b)?),
            },
            (_, Kind::If(test, a, b)) => {
                let args = vec![
                    self.inlined_claim(test)?,
                    self.inlined(a)?,
                    self.inlined(b)?,
                ];
                Term::new(Op::If, args)
            }
            (
                _,
                Kind::Bind {
                    binder: Binder::Integral,
                    ..
                },
            ) => {
                let integral = Integral::new(e, &self.names)?;
                Term::new(Op::Integral(Arc::new(integral)), Vec::new())
            }
            (
                _,
                Kind::Bind {
                    binder: Binder::Quantifier(..),
                    ..
                },
            ) => return Err(Unreadable::quantifier()),
            (
                _,
                Kind::Machine(..)
                | Kind::Bind {
                    binder: Binder::Iterate,
                    ..
                },
            ) => return Err(Unreadable::machine()),
            (_, Kind::Infinity { .. }) => return Err(Unreadable::infinite_end()),
            (_, Kind::Number(_) | Kind::Call(..) | Kind::Bind { .. }) => {
                return Err(Unreadable::new("a call was not inlined"));
            }
        };
        self.read.insert(e.address(), (e.clone(), term.clone()));
        self.sources
            .entry(term.clone())
            .or_insert_with(|| e.clone());
        Ok(term)
    }
}
