//! What is known of integers beyond `floor(n) = n`.

use super::ground::Fact;
use crate::stage::search::budget::MAX_GAPS;
use crate::stage::search::outcome::Citation;
use crate::stage::search::outcome::expressions::{binary, number};
use crate::stage::syntax::{
    Binary, Claim, Expr, Kind, Quantifier, Relation, Sort, Unary, Variable,
};

/// Whether PVS knows by types that the expression is an integer. Its calls are inlined.
fn is_whole(e: &Expr, integers: &[String]) -> bool {
    match e.kind() {
        Kind::Number(value) => value.is_integer(),
        Kind::Var(name) => integers.contains(name),
        Kind::Unary(Unary::Floor | Unary::Ceil, _) => true,
        Kind::Unary(Unary::Neg | Unary::Abs, a) => is_whole(a, integers),
        Kind::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Min | Binary::Max, a, b) => {
            is_whole(a, integers) && is_whole(b, integers)
        }
        Kind::Binary(Binary::Pow, a, b) => {
            is_whole(a, integers) && b.integer().is_some_and(|n| n >= 0)
        }
        _ => false,
    }
}

/// The value, rounded by `floor` or `ceil` unless it is an integer by its form.
pub fn rounded(function: Unary, e: &Expr, integers: &[String]) -> Expr {
    let e = e.inline();
    match e.rational() {
        Some(value) if function == Unary::Floor => number(&value.floor()),
        Some(value) => number(&value.ceil()),
        None if is_whole(&e, integers) => e,
        None => Expr::new(Kind::Unary(function, e), 0..0),
    }
}

fn pairs(claim: &Claim, found: &mut Vec<[Expr; 2]>) {
    if let Claim::Compare(relation, a, b) = claim {
        let is_own_floor =
            matches!(a.kind(), Kind::Unary(Unary::Floor, n) if n.address() == b.address());
        let [up, down] = [[a, b], [b, a]].map(|pair| pair.map(Expr::clone));
        match relation {
            _ if is_own_floor => {}
            Relation::Lt | Relation::Ge => found.push(up),
            Relation::Gt | Relation::Le => found.push(down),
            Relation::Eq | Relation::Ne => found.extend([up, down]),
        }
    }
    claim
        .parts()
        .into_iter()
        .for_each(|part| pairs(part, found));
}

/// For each comparison of integers in a claim without quantifiers: `i >= j or i + 1 <= j`.
pub fn gaps(claim: &Claim, integers: &[String]) -> Vec<Fact> {
    let mut found = Vec::new();
    pairs(claim, &mut found);
    found.retain(|pair| {
        pair.iter().all(|e| is_whole(e, integers)) && pair.iter().any(|e| e.rational().is_none())
    });
    let fact = |(number, pair): (usize, [Expr; 2])| {
        let names = ["i", "j"].map(|name| format!("{name}·gap{number}"));
        let [i, j] = names.each_ref().map(|name| Expr::variable(name));
        let next = binary(Binary::Add, i.clone(), Expr::whole_number(1));
        let cases = vec![
            Claim::Compare(Relation::Ge, i, j.clone()),
            Claim::Compare(Relation::Le, next, j),
        ];
        let variables = names.clone().map(|name| Variable {
            sort: Sort::Integer,
            ..Variable::unbounded(name)
        });
        Fact {
            citation: Citation::Gap,
            claim: Claim::Or(cases).over(Quantifier::Forall, &variables, &(0..0)),
            values: names.into_iter().zip(pair).collect(),
        }
    };
    found
        .into_iter()
        .take(MAX_GAPS)
        .enumerate()
        .map(fact)
        .collect()
}
