//! Reads a statement that follows the declaration of `x` and `y`.

use super::super::ast::{Claim, Expr};
use super::super::file::parse;
use super::super::program::{Item, Statement, Task};

pub const PRELUDE: &str = "var x, y in [0, 1]\n";

pub fn last(text: &str) -> Statement {
    let program = parse(&format!("{PRELUDE}{text}"));
    match program
        .unwrap_or_else(|errors| panic!("{text}: {errors:?}"))
        .items
        .pop()
    {
        Some(Item::Statement(statement)) => statement,
        _ => panic!("{text} does not end in a statement"),
    }
}

pub fn claim(text: &str) -> Claim {
    let Task::Prove(claim) = last(text).task else {
        panic!("{text} is no claim")
    };
    claim
}

pub fn subject(text: &str) -> Expr {
    let Task::Bound { subject, .. } = last(text).task else {
        panic!("{text} is no bound")
    };
    subject.body.clone()
}

/// The claim with its connectives in front, and each in brackets.
pub fn shape(claim: &Claim) -> String {
    let head = match claim {
        Claim::Compare(..) | Claim::Within(..) | Claim::Defined(_) | Claim::Holds(_) => {
            return claim.to_string();
        }
        Claim::Not(_) => "Not",
        Claim::And(_) => "And",
        Claim::Or(_) => "Or",
        Claim::Implies(..) => "Implies",
        Claim::Iff(..) => "Iff",
    };
    let parts: Vec<String> = claim.parts().into_iter().map(shape).collect();
    format!("{head}({})", parts.join("; "))
}

/// What the last statement asks for, and on which domain.
pub fn summary(text: &str) -> String {
    let statement = last(text);
    let task = match &statement.task {
        Task::Model { subject, .. } => format!("model {}", subject.body),
        Task::Bound {
            subject,
            digits,
            condition,
        } => {
            let condition = condition
                .iter()
                .map(|claim| format!(" where {}", shape(claim)));
            format!(
                "bound {}{} to {digits}",
                subject.body,
                condition.collect::<String>()
            )
        }
        Task::Roots { subject, digits } => format!("roots {} to {digits}", subject.body),
        Task::Prove(claim) => shape(claim),
        Task::Exists(claim) => format!("exists {}", shape(claim)),
    };
    let domains = (statement.variables.iter())
        .map(|variable| format!(" | {} in {}", variable.name, variable.domain));
    task + &domains.collect::<String>()
}
