//! Each stage, from the language to the reports, through the library and the command.

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code)]
#[path = "../../src/syntax/function.rs"]
mod function;

mod api;
mod attempts;
mod calculus;
mod cases;
mod emit;
mod emit_names;
mod floats;
mod kernel_names;
mod kernel_properties;
mod logic;
mod ode;
mod plots;
mod report;
mod search_cases;
mod search_problems;
mod statements;
mod statements_improper;
mod summary;
mod syntax;
mod verdicts;
