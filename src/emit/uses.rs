//! What expressions refer to.

use super::checks::check::Checker;
use crate::stage::syntax::function::Term;
use crate::stage::syntax::{
    Binary, Binder, Def, Expr, Flow, Item, Kind, Program, Sort, Statement, Unary,
};
use std::collections::HashSet;
use std::sync::Arc;

/// The definitions that `roots` use, directly or not, each after those that it uses. One that is
/// built in is written out instead.
pub fn definitions(roots: &[&Expr]) -> Vec<Arc<Def>> {
    fn visit(e: &Expr, seen: &mut HashSet<*const Def>, found: &mut Vec<Arc<Def>>) {
        if let Kind::Call(def, _) = e.kind()
            && !def.is_built_in()
            && seen.insert(Arc::as_ptr(def))
        {
            visit(&def.body, seen, found);
            found.push(def.clone());
        }
        for child in e.children() {
            visit(child, seen, found);
        }
    }
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    for root in roots {
        visit(root, &mut seen, &mut found);
    }
    found
}

/// The functions that a program applies anywhere.
pub fn functions(program: &Program) -> HashSet<Unary> {
    let function = |e: &Expr| {
        if let Kind::Unary(function, _) = e.kind() {
            Some(*function)
        } else {
            None
        }
    };
    nodes(expressions(program))
        .into_iter()
        .filter_map(function)
        .collect()
}

/// The smallest checker whose theory has all functions of the expression.
pub fn checker(e: &Expr) -> Checker {
    let own = |e: &Expr| match e.kind() {
        Kind::Unary(function, _) => match function.row().term {
            Term::Call(_, tier) => tier.into(),
            Term::Operator(_) => Checker::Algebraic,
            Term::Absent => Checker::Rules,
        },
        Kind::Binary(Binary::Atan2, ..) => Checker::Rules,
        Kind::Binary(Binary::Pow, _, b) if b.integer().is_none() => Checker::Exponential,
        Kind::E => Checker::Exponential,
        Kind::Pi
        | Kind::Bind {
            binder: Binder::Integral,
            ..
        } => Checker::Elementary,
        _ => Checker::Algebraic,
    };
    nodes(vec![e])
        .into_iter()
        .map(own)
        .fold(Checker::Algebraic, Checker::max)
}

/// Whether a variable of the program is an integer.
pub fn has_integers(program: &Program) -> bool {
    let binds_one = |e: &Expr| {
        matches!(
            e.kind(),
            Kind::Bind {
                binder: Binder::Quantifier(_, Sort::Integer),
                ..
            }
        )
    };
    let used = |statement: &Statement| {
        statement
            .using
            .iter()
            .any(|used| used.statement.has_logic())
    };
    program
        .statements()
        .any(|s| used(s) || s.variables.iter().any(|v| v.sort == Sort::Integer))
        || nodes(expressions(program)).into_iter().any(binds_one)
}

/// Each subexpression once, also those in the bodies of calls.
fn nodes(mut pending: Vec<&Expr>) -> Vec<&Expr> {
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    while let Some(e) = pending.pop() {
        if seen.insert(e.address()) {
            found.push(e);
            if let Kind::Call(def, _) = e.kind() {
                pending.push(&def.body);
            }
            pending.extend(e.children());
        }
    }
    found
}

/// The outermost expressions of a program.
pub fn expressions(program: &Program) -> Vec<&Expr> {
    program.items.iter().flat_map(of_item).collect()
}

fn of_item(item: &Item) -> Vec<&Expr> {
    let statement = match item {
        Item::Def(def) => return vec![&def.body],
        Item::Statement(statement) => statement,
    };
    let ends = statement.variables.iter().flat_map(|v| v.domain.ends());
    ends.chain(statement.task.expressions())
        .chain(statement.arguments())
        .chain(statement.flow.iter().flat_map(Flow::expressions))
        .collect()
}

/// The names that a program declares, but for the variables of integrals.
pub fn names(program: &Program) -> Vec<&str> {
    let mut names: Vec<&str> = Vec::new();
    for item in &program.items {
        match item {
            Item::Def(def) => {
                names.push(&def.name);
                names.extend(def.parameters.iter().map(String::as_str));
            }
            Item::Statement(statement) => {
                names.push(&statement.name);
                names.extend(statement.variables.iter().map(|v| v.name.as_str()));
                let equations = statement.flow.iter().flat_map(|flow| &flow.equations);
                names.extend(equations.map(|one| one.name.as_str()));
            }
        }
    }
    names
}
