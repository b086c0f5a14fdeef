//! The `.tm` language.
//!
//! Bytes are decoded, cut into statements of tokens, parsed into trees, and resolved.
//!
//! ```
//! use tm2pvs::syntax::{Item, parse};
//!
//! let program = parse("var x in [0, 1]\ndef f(u) = u² − 1\nbound r = f(2·x)").unwrap();
//! let Item::Def(f) = &program.items[0] else { unreachable!() };
//! assert_eq!(f.body.to_string(), "u^2 - 1");
//!
//! let errors = parse("bound r = log(2)").unwrap_err();
//! assert_eq!(errors[0].span, 10..13);
//! ```

mod ast;
mod builtin;
mod claims;
mod closed;
mod cursor;
mod declared;
mod decode;
mod display;
mod error;
mod expand;
mod exponents;
mod formula;
pub mod function;
mod guard;
mod hints;
mod keyword;
mod lexer;
pub mod limits;
mod literal;
mod options;
mod parser;
mod program;
mod resolve;
mod scope;
mod skipped;
mod spelling;
mod tree;

pub use ast::*;
pub use closed::{Atom, ClosedVariable};
pub use decode::decode;
pub use error::Error;
pub use function::Unary;
pub use program::{Item, Program, Statement, Task, Variable};

/// Enough for the deepest expression within the limits, in a build without optimisation.
const STACK_BYTES: usize = 64 << 20;

/// Parses a file, or gives all its errors in source order.
pub fn parse(text: &str) -> Result<Program, Vec<Error>> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        match thread.spawn_scoped(scope, || parse_here(text)) {
            Ok(thread) => (thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => parse_here(text),
        }
    })
}

fn parse_here(text: &str) -> Result<Program, Vec<Error>> {
    limits::check_file(text.len()).map_err(|error| vec![error])?;
    let mut resolver = resolve::Resolver::new(text);
    let mut lexer = lexer::Lexer::new(text);
    while let Some(tokens) = lexer.statement() {
        if resolver.has_given_up() {
            return Err(resolver.abandon(tokens[0].span.clone()));
        }
        let written = parser::statement(text, &tokens, &|name| resolver.uses(name));
        resolver.add(written);
    }
    resolver.finish()
}
