//! The values that are worth trying for a quantified variable.
//!
//! A comparison changes its truth only at a zero of the difference of its sides. So if any value
//! serves, one does that lies at a zero, between two, or beyond all: the test points of virtual
//! substitution (Weispfenning).

use super::ground::{Ground, Opener, Slot};
use super::integers::rounded;
use crate::stage::kernel::rules::{Op, Term, Terms, int};
use crate::stage::search::budget::{
    MAX_CANDIDATES, MAX_INNER_CHOICES, MAX_LANDMARKS, MAX_WITNESS_SIZE,
};
use crate::stage::search::outcome::expressions::binary;
use crate::stage::search::rules::{differences, expression, tidied, zeros};
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Claim, Expr, Kind, Relation, Sort, Unary};
use indexmap::IndexSet;
use std::cell::Cell;
use std::collections::HashMap;

/// What stands around a slot.
pub struct Context<'a> {
    /// The whole claim, with no instance in any slot.
    pub claim: &'a Claim,
    /// The variables that a value may use, and those of them that are integers.
    pub variables: &'a [String],
    pub integers: &'a [String],
    /// The arguments of the facts.
    pub values: &'a HashMap<String, Expr>,
    /// Further values for any slot.
    pub hints: &'a [Expr],
    /// Counts the walks, so that each has names of its own.
    pub walks: Cell<usize>,
}

/// An instance, and claims in the outer variables that serve if it does.
pub struct Choice {
    pub ground: Ground,
    pub tests: Vec<Claim>,
}

/// The conditions under which the expression is defined, unless a comparison cannot say them.
fn conditions(e: &Expr, found: &mut Vec<Claim>) -> Option<()> {
    if e.is_total() {
        return Some(());
    }
    let compare =
        |relation, a: &Expr, n: i64| Claim::Compare(relation, a.clone(), Expr::whole_number(n));
    let own = match e.kind() {
        Kind::Binary(Binary::Div, _, b) if b.rational().is_none() => {
            vec![compare(Relation::Ne, b, 0)]
        }
        Kind::Binary(Binary::Pow, a, b) if b.integer()? < 0 => vec![compare(Relation::Ne, a, 0)],
        Kind::Unary(function, a) => match function.row().domain {
            Domain::Reals => vec![],
            Domain::From { end, strict } => vec![compare(
                if strict { Relation::Gt } else { Relation::Ge },
                a,
                end.into(),
            )],
            Domain::Unit { strict: true } => {
                vec![compare(Relation::Gt, a, -1), compare(Relation::Lt, a, 1)]
            }
            Domain::Unit { strict: false } => {
                vec![compare(Relation::Ge, a, -1), compare(Relation::Le, a, 1)]
            }
            Domain::OffPoles => return None,
        },
        Kind::Binary(Binary::Atan2, ..) | Kind::If(..) | Kind::Bind { .. } => return None,
        _ => vec![],
    };
    e.children()
        .into_iter()
        .try_for_each(|operand| conditions(operand, found))?;
    let texts = Vec::from_iter(found.iter().map(Claim::to_string));
    found.extend(
        own.into_iter()
            .filter(|claim| !texts.contains(&claim.to_string())),
    );
    Some(())
}

/// The value where it is defined, and 0 elsewhere.
fn total(e: Expr) -> Option<Expr> {
    let mut needed = Vec::new();
    conditions(&e, &mut needed)?;
    Some(match Claim::all(needed) {
        Some(all) => Expr::new(Kind::If(all, e, Expr::whole_number(0)), 0..0),
        None => e,
    })
}

/// The values of one variable, as terms in the others.
pub struct Line {
    names: Vec<String>,
    /// Where a comparison may change, or a function has the argument that it has elsewhere.
    pub landmarks: Vec<Term>,
}

impl Line {
    /// The values use none of the `hidden` variables.
    pub fn new(variable: &str, claims: &[Claim], hidden: &[String], around: &Claim) -> Self {
        let all = claims
            .iter()
            .chain([around])
            .flat_map(Claim::free_variables);
        let names = Vec::from_iter(IndexSet::<String>::from_iter(
            [variable.to_owned()].into_iter().chain(all),
        ));
        let (mut terms, unknown) = (Terms::new(names.clone()), Term::var(0));
        let read = Vec::from_iter(claims.iter().filter_map(|claim| terms.claim(claim).ok()));
        let others = terms
            .claim(around)
            .map(|term| term.subterms(|_| false))
            .unwrap_or_default();
        let matches = |part: Term| {
            let is_like = |other: &&Term| matches!((part.op(), other.op()), (Op::Unary(f), Op::Unary(g)) if f == g && *f != Unary::Neg);
            Vec::from_iter(
                others
                    .iter()
                    .filter(is_like)
                    .map(|other| &part.args()[0] - &other.args()[0]),
            )
        };
        let matched = read
            .iter()
            .flat_map(|claim| claim.subterms(|_| false))
            .flat_map(matches);
        let equations = read
            .iter()
            .flat_map(|claim| differences(claim).into_iter().rev())
            .chain(matched);
        let is_hidden =
            |part: &Term| matches!(part.op(), Op::Var(i) if *i == 0 || hidden.contains(&names[*i]));
        let found = (equations
            .take(MAX_CANDIDATES)
            .flat_map(|equation| zeros(&equation, &unknown)))
        .filter(|zero| {
            zero.size() <= MAX_WITNESS_SIZE && !zero.subterms(|_| false).iter().any(is_hidden)
        });
        let landmarks = IndexSet::<Term>::from_iter(found)
            .into_iter()
            .take(MAX_LANDMARKS)
            .collect();
        Self { names, landmarks }
    }

    pub fn value(&self, term: &Term) -> Option<Expr> {
        total(expression(term, &self.names)?)
    }

    /// The landmarks, and values between and beyond them.
    fn points(&self) -> Vec<Expr> {
        let own = IndexSet::<Term>::from_iter(self.landmarks.iter().cloned().chain([int(0)]));
        let pairs = (0..own.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let between = pairs.map(|(i, j)| (&own[i] + &own[j]) / int(2));
        let beyond = own.iter().flat_map(|z| [z + int(1), z - int(1)]);
        let all = IndexSet::<Term>::from_iter(
            own.iter().cloned().chain(beyond.chain(between).map(tidied)),
        );
        all.iter().filter_map(|term| self.value(term)).collect()
    }
}

impl Context<'_> {
    fn values_of(
        &self,
        (variable, sort): (&str, Sort),
        claims: &[Claim],
        hidden: &[String],
    ) -> Vec<Expr> {
        let line = Line::new(variable, claims, hidden, self.claim);
        let mut all = line.points();
        let plain = self.variables.iter().map(|name| Expr::variable(name));
        let after = line.landmarks.len().min(all.len());
        all.splice(after..after, self.hints.iter().cloned().chain(plain));
        if sort == Sort::Integer {
            let near = |x: &Expr| {
                let [below, above] =
                    [Unary::Floor, Unary::Ceil].map(|f| rounded(f, x, self.integers));
                let step = |operator, n: &Expr| binary(operator, n.clone(), Expr::whole_number(1));
                [
                    step(Binary::Add, &below),
                    step(Binary::Sub, &above),
                    below,
                    above,
                ]
            };
            all = all.iter().flat_map(near).collect();
        }
        let mut seen = IndexSet::new();
        all.retain(|value| {
            seen.insert(
                value
                    .rational()
                    .map_or_else(|| value.to_string(), ToString::to_string),
            )
        });
        all
    }

    /// The claim at values of the variables that it brings in.
    fn tests(&self, ground: &Ground) -> Vec<Claim> {
        let mut tests = vec![ground.claim.clone()];
        for (place, (name, sort)) in ground.variables.iter().enumerate().rev() {
            let later = Vec::from_iter(
                ground.variables[place..]
                    .iter()
                    .map(|(name, _)| name.clone()),
            );
            let at_each = |test: &Claim| {
                let values = self.values_of((name, *sort), std::slice::from_ref(test), &later);
                let at = |value| {
                    test.substitute(&HashMap::from([(name.clone(), test.fitting(name, value))]))
                };
                Vec::from_iter(values.into_iter().map(at))
            };
            tests = tests
                .iter()
                .take(MAX_INNER_CHOICES)
                .flat_map(at_each)
                .take(MAX_CANDIDATES / 3)
                .collect();
        }
        tests
    }

    /// The slot's body, with one instance in each slot inside it.
    pub fn bodies(&self, slot: &Slot, most: usize) -> Vec<Ground> {
        let tag = format!("{}_", self.walks.replace(self.walks.get() + 1));
        let open = |chosen: &dyn Fn(usize) -> Vec<Ground>| {
            let mut opener = Opener::new(&tag, self.values, chosen);
            (
                opener.open(&slot.quantified.body, slot.is_goal(), 0),
                opener.slots,
            )
        };
        let inner = Vec::from_iter(
            open(&|_| Vec::new())
                .1
                .iter()
                .map(|slot| self.choices(slot, most.min(MAX_INNER_CHOICES))),
        );
        let count = inner
            .iter()
            .map(|all| all.len().max(1))
            .fold(1, usize::saturating_mul);
        let nth = |n: usize| {
            let pick = |at: usize| {
                let rest = inner[..at].iter().fold(n, |n, all| n / all.len().max(1));
                Vec::from_iter(
                    inner[at]
                        .get(rest % inner[at].len().max(1))
                        .map(|choice| choice.ground.clone()),
                )
            };
            open(&pick).0
        };
        (0..count.min(most).min(MAX_INNER_CHOICES))
            .map(nth)
            .collect()
    }

    /// At most so many, the likeliest first.
    pub fn choices(&self, slot: &Slot, most: usize) -> Vec<Choice> {
        let (variable, sort) = (&slot.quantified.variable, slot.quantified.sort);
        let (bodies, mut found) = (self.bodies(slot, most), Vec::new());
        for body in &bodies {
            let hidden = Vec::from_iter(body.variables.iter().map(|(name, _)| name.clone()));
            let tests = self.tests(body);
            let claims = [std::slice::from_ref(&body.claim), &tests].concat();
            let values = self.values_of((variable, sort), &claims, &hidden);
            for (rank, value) in values
                .into_iter()
                .take(most.div_ceil(bodies.len()))
                .enumerate()
            {
                let values = HashMap::from([(
                    variable.clone(),
                    body.claim.fitting(variable, value.clone()),
                )]);
                let tests = tests.iter().map(|test| test.substitute(&values)).collect();
                found.push((
                    rank,
                    Choice {
                        ground: body.at(slot, value),
                        tests,
                    },
                ));
            }
        }
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().map(|(_, choice)| choice).collect()
    }
}
