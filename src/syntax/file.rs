//! From the text of a file to its program.

use super::approx::{Fitter, Request, Unfit};
use super::ast::Span;
use super::error::Error;
use super::grammar::declared::Uses;
use super::grammar::lexer::{Lexer, Symbol};
use super::grammar::parser;
use super::grammar::tree::Body;
use super::limits;
use super::names::resolve::Resolver;
use super::program::Program;

pub use super::names::imports::{Module, Project};

/// Enough for the deepest expression within the limits, in a build without optimisation.
const STACK_BYTES: usize = 64 << 20;

/// A text that is no file, its limit on variables, and what finds its polynomials.
struct Alone<'a>(&'a str, usize, Fitter);

impl<'a> Project<'a> for Alone<'a> {
    fn module(&self, path: &Span) -> Result<&Module<'a>, Error> {
        Err(Error::new(
            path.clone(),
            "only a file can import another, and this text is none",
        ))
    }

    fn place(&self, offset: usize) -> String {
        format!("on line {}", 1 + self.0[..offset].matches('\n').count())
    }

    fn variables(&self) -> usize {
        self.1
    }

    fn fit(&self, request: &Request) -> Result<Vec<crate::Rat>, Unfit> {
        self.2(request)
    }
}

/// Parses a text that stands alone, or gives all its errors in source order. An `approx` gets no
/// polynomial.
pub fn parse(text: &str) -> Result<Program, Vec<Error>> {
    parse_with(text, limits::VARIABLES)
}

/// The same, with another limit on the variables of a statement.
pub fn parse_with(text: &str, variables: usize) -> Result<Program, Vec<Error>> {
    parse_alone(&Alone(text, variables, |_| Err(Unfit::NotSought)))
}

/// As [`parse`], with a polynomial for each `approx`.
pub fn parse_fitted(text: &str, fit: Fitter) -> Result<Program, Vec<Error>> {
    parse_alone(&Alone(text, limits::VARIABLES, fit))
}

fn parse_alone(alone: &Alone) -> Result<Program, Vec<Error>> {
    let program = parse_in(alone.0, 0, alone)?.program;
    if program.statements().next().is_some() {
        return Ok(program);
    }
    Err(vec![super::names::resolve::asks_nothing(
        "the file asks for nothing",
    )])
}

/// Parses the file that lies in `text` from `start` on. The files of a project share one text, so
/// a span says which of them it lies in.
pub fn parse_in<'a>(
    text: &'a str,
    start: usize,
    project: &dyn Project<'a>,
) -> Result<Module<'a>, Vec<Error>> {
    let here = || {
        limits::check_file(text.len() - start).map_err(|error| vec![error])?;
        let (mut resolver, mut lexer) =
            (Resolver::new(text, start, project), Lexer::new(text, start));
        while let Some(tokens) = lexer.statement() {
            if resolver.has_given_up() {
                return Err(resolver.abandon(tokens[0].span.clone()));
            }
            let written = parser::statement(text, &tokens, &|name| resolver.uses(name));
            if !resolver.add(written) {
                break;
            }
        }
        resolver.finish()
    };
    on_own_stack(here)
}

/// As [`parse_in`], for an FPCore file.
pub fn parse_fpcore(text: &str, start: usize) -> Result<Module<'_>, Vec<Error>> {
    on_own_stack(|| {
        super::fpcore::read(text, start)
            .map(Module::nameless)
            .map_err(|error| vec![error])
    })
}

fn on_own_stack<T: Send>(here: impl Fn() -> T + Send + Copy) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        match thread.spawn_scoped(scope, here) {
            Ok(thread) => (thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => here(),
        }
    })
}

/// The path of each `import` that is well formed, and where it stands.
pub fn imports(text: &str) -> Vec<(String, Span)> {
    let mut lexer = Lexer::new(text, 0);
    std::iter::from_fn(|| lexer.statement())
        .filter(|tokens| tokens[1].symbol == Symbol::Path)
        .filter_map(
            |tokens| match parser::statement(text, &tokens, &|_| Uses::default()).body {
                Ok(Body::Import(path, span)) => Some((path, span)),
                _ => None,
            },
        )
        .collect()
}
