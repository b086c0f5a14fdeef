//! Claims as values, which is how predicates and quantifiers hold them.

use super::ast::{Binary, Binder, Claim, Expr, Kind, Quantifier, Relation, Sort, Span};
use super::expand::fresh;
use super::function::Unary;
use super::program::{Variable, domain_claim};
use crate::Rat;
use std::collections::{BTreeSet, HashMap, HashSet};

/// One quantifier, taken apart.
#[derive(Clone, Debug)]
pub struct Quantified {
    pub quantifier: Quantifier,
    pub sort: Sort,
    pub variable: String,
    pub body: Claim,
}

impl Expr {
    pub fn variable(name: &str) -> Self {
        Self::new(Kind::Var(name.to_owned()), 0..0)
    }

    pub fn whole_number(value: i64) -> Self {
        Self::new(Kind::Number(Rat::from_integer(value.into())), 0..0)
    }

    /// 1 where the claim holds, and 0 elsewhere. It is defined where the claim is.
    pub fn truth(claim: Claim, span: Span) -> Self {
        let [yes, no] = [1, 0].map(Self::whole_number);
        Self::new(Kind::If(claim, yes, no), span)
    }

    /// Whether the variable stands in an exponent, where a number would change the kind of power.
    fn has_in_exponent(&self, variable: &str) -> bool {
        let whole = self.inline();
        let (mut seen, mut pending) = (HashSet::new(), vec![&whole]);
        while let Some(e) = pending.pop() {
            if !e.free_variables().contains(variable) || !seen.insert(e.address()) {
                continue;
            }
            if matches!(e.kind(), Kind::Binary(Binary::Pow, _, b) if b.free_variables().contains(variable))
            {
                return true;
            }
            pending.extend(e.children());
        }
        false
    }
}

impl Quantified {
    pub fn claim(self, span: Span) -> Claim {
        let [from, to] = [false, true].map(|is_above| Expr::new(Kind::Infinity { is_above }, 0..0));
        let kind = Kind::Bind {
            binder: Binder::Quantifier(self.quantifier, self.sort),
            body: Expr::truth(self.body, span.clone()),
            variable: self.variable,
            from,
            to,
        };
        Claim::Holds(Expr::new(kind, span))
    }

    pub fn at(&self, value: &Expr) -> Claim {
        self.body
            .substitute(&HashMap::from([(self.variable.clone(), value.clone())]))
    }
}

impl Claim {
    /// The claim that [a truth](Expr::truth), a call of a predicate or a quantifier makes.
    pub fn of(truth: Expr) -> Self {
        match truth.kind() {
            Kind::If(claim, ..) => claim.clone(),
            _ => Self::Holds(truth),
        }
    }

    pub fn constant(holds: bool) -> Self {
        let [a, b] = [!holds, holds].map(|is_one| Expr::whole_number(is_one.into()));
        Self::Compare(Relation::Lt, a, b)
    }

    /// That the variable is an integer.
    pub fn whole(variable: &str) -> Self {
        let n = Expr::variable(variable);
        Self::Compare(
            Relation::Eq,
            Expr::new(Kind::Unary(Unary::Floor, n.clone()), 0..0),
            n,
        )
    }

    /// The claim under the hypotheses, if there are any.
    #[must_use]
    pub fn given(self, hypotheses: Vec<Claim>) -> Self {
        Self::all(hypotheses)
            .into_iter()
            .fold(self, |claim, all| Self::Implies(all.into(), claim.into()))
    }

    /// The claim for all or for some values of the variables in their domains.
    #[must_use]
    pub fn over(self, quantifier: Quantifier, variables: &[Variable], span: &Span) -> Self {
        let body = match (domain_claim(variables), quantifier) {
            (None, _) => self,
            (Some(domain), Quantifier::Forall) => self.given(vec![domain]),
            (Some(domain), Quantifier::Exists) => Self::And(vec![domain, self]),
        };
        variables
            .iter()
            .rfold(body, |body, Variable { name, sort, .. }| {
                Quantified {
                    quantifier,
                    sort: *sort,
                    variable: name.clone(),
                    body,
                }
                .claim(span.clone())
            })
    }

    pub fn quantified(&self) -> Option<Quantified> {
        let Self::Holds(e) = self else { return None };
        let Kind::Bind {
            binder: Binder::Quantifier(quantifier, sort),
            body,
            variable,
            ..
        } = e.kind()
        else {
            return None;
        };
        Some(Quantified {
            quantifier: *quantifier,
            sort: *sort,
            variable: variable.clone(),
            body: Self::of(body.clone()),
        })
    }

    pub fn quantifiers(&self) -> u32 {
        (self.expressions().into_iter().map(Expr::quantifiers)).fold(0, u32::saturating_add)
    }

    pub fn is_total(&self) -> bool {
        self.expressions().into_iter().all(Expr::is_total)
    }

    pub fn free_variables(&self) -> BTreeSet<String> {
        let all = self
            .expressions()
            .into_iter()
            .flat_map(Expr::free_variables);
        all.cloned().collect()
    }

    /// The value in a form that can stand for the variable and leave each real power a real one.
    pub fn fitting(&self, variable: &str, value: Expr) -> Expr {
        let is_exponent = || {
            self.expressions()
                .iter()
                .any(|e| e.has_in_exponent(variable))
        };
        match value.inline().rational().is_some() && is_exponent() {
            true => Expr::new(Kind::Binary(Binary::Max, value.clone(), value), 0..0),
            false => value,
        }
    }

    /// The same claim, in which no quantifier hides one around it or one of the variables `outer`.
    #[must_use]
    pub fn unshadowed(&self, outer: &BTreeSet<String>) -> Self {
        self.map(|e| {
            let Some(mut found) = Self::Holds(e.clone()).quantified() else {
                return e.clone();
            };
            let name = fresh(&found.variable, |name| outer.contains(name));
            let inner = outer.iter().cloned().chain([name.clone()]).collect();
            found.body = found.at(&Expr::variable(&name)).unshadowed(&inner);
            found.variable = name;
            found.claim(e.span()).expressions()[0].clone()
        })
    }
}
