//! The `.tm` language of release 0.1.

use super::bridge::{Inward, Outward};
use crate::stage::syntax as stage;
use std::collections::HashMap;

pub use super::tree::{
    Atom, Binary, Def, Expr, Item, Kind, Program, Relation, Statement, Task, Unary, Variable,
};
pub use stage::{Error, Span, decode};

/// The limits on input.
pub mod limits {
    pub use crate::stage::syntax::limits::{
        COMPARISONS, CONSTANT_BITS, DEGREE, DEPTH, DIGITS, ERRORS, EXPONENT, FILE_BYTES,
        LITERAL_DIGITS, NAME_CHARACTERS, NESTING, PARAMETERS, SIZE, TERMS, TOKENS, VARIABLES, WORK,
    };
}

/// Parses a file, or gives all its errors in source order. What this module's tree cannot hold
/// is an error.
pub fn parse(text: &str) -> Result<Program, Vec<Error>> {
    let program = stage::parse(text)?;
    let (mut outward, mut items, mut errors) = (Outward::default(), Vec::new(), Vec::new());
    for item in &program.items {
        match outward.item(item) {
            Some(item) => items.push(item),
            None => errors.push(too_new(item)),
        }
    }
    errors.truncate(limits::ERRORS);
    if errors.is_empty() {
        Ok(Program { items })
    } else {
        Err(errors)
    }
}

fn too_new(item: &stage::Item) -> Error {
    let (name, span) = match item {
        stage::Item::Def(def) => (&def.name, &def.span),
        stage::Item::Statement(statement) => (&statement.name, &statement.span),
    };
    let message = format!("`{name}` uses a part of the language that `tm2pvs::syntax` cannot hold");
    Error::new(span.clone(), message).with_help("read the file with `tm2pvs::Problem::parse`")
}

impl Expr {
    /// Replaces free variables, all at once. An integral's variable is renamed where it would capture one.
    #[must_use]
    pub fn substitute(&self, values: &HashMap<String, Expr>) -> Expr {
        let mut inward = Inward::default();
        let values = values
            .iter()
            .map(|(name, e)| (name.clone(), inward.expr(e)))
            .collect();
        let result = inward.expr(self).substitute(&values);
        back(inward, &result)
    }

    /// Replaces every call by its body. The nodes of a body keep their spans, and equal calls share nodes.
    #[must_use]
    pub fn inline(&self) -> Expr {
        let mut inward = Inward::default();
        let result = inward.expr(self).inline();
        back(inward, &result)
    }
}

fn back(inward: Inward, expansion: &stage::Expr) -> Expr {
    Outward::from(inward)
        .expr(expansion)
        .expect("an expansion brings no new operation")
}
