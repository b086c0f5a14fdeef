//! From the text of a file to its program.

use super::error::Error;
use super::grammar::lexer;
use super::grammar::parser;
use super::limits;
use super::names::resolve;
use super::program::Program;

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
