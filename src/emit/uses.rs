//! What expressions refer to.

use crate::stage::syntax::{Def, Expr, Flow, Item, Kind, Program, Unary};
use std::collections::HashSet;
use std::sync::Arc;

/// The definitions that `roots` use, directly or not, each after those that it uses.
pub fn definitions(roots: &[&Expr]) -> Vec<Arc<Def>> {
    fn visit(e: &Expr, seen: &mut HashSet<*const Def>, found: &mut Vec<Arc<Def>>) {
        if let Kind::Call(def, _) = e.kind()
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
    let mut pending = expressions(program);
    let (mut seen, mut found) = (HashSet::new(), HashSet::new());
    while let Some(e) = pending.pop() {
        if seen.insert(e.address()) {
            if let Kind::Unary(function, _) = e.kind() {
                found.insert(*function);
            }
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
