//! Resolves `iterate` and the option `libm`.

use super::scope::Scope;
use crate::Rat;
use crate::stage::syntax::ast::{Binder, Expr, Kind};
use crate::stage::syntax::error::Error;
use crate::stage::syntax::grammar::tree::{Form, Name, Tree};
use crate::stage::syntax::limits;

impl<'a> Scope<'a, '_> {
    pub fn iterate(&mut self, trees: &[Tree<'a>]) -> Option<Kind> {
        let place = trees[1].span.clone();
        let Form::Name(text) = trees[1].form else {
            let help = "write `iterate(e, u, start, n)` to apply `u -> e` to `start`, `n` times";
            return self.fail(
                Error::new(place, "expected the name of the state of the loop").with_help(help),
            );
        };
        self.check_free(&Name {
            text,
            span: place.clone(),
        })?;
        if self.locals.len() >= 2 * limits::PARAMETERS {
            let message = format!(
                "loops and parameters are nested past the limit of {}",
                2 * limits::PARAMETERS
            );
            return self.fail(Error::new(place, message));
        }
        let variable = self.bind(text, &[&trees[0]]);
        let body = self.lower(&trees[0]);
        self.locals.pop();
        let (from, count) = (self.lower(&trees[2]), self.resolve(&trees[3])?);
        let Some(count) = count
            .integer()
            .filter(|count| (0..=limits::ITERATIONS).contains(count))
        else {
            let message = format!(
                "the count of `iterate` must be a constant whole number from 0 to the limit of {}",
                limits::ITERATIONS
            );
            return self.fail(Error::new(trees[3].span.clone(), message));
        };
        let to = Expr::new(
            Kind::Number(Rat::from_integer(count.into())),
            trees[3].span.clone(),
        );
        Some(Kind::Bind {
            binder: Binder::Iterate,
            body: body?,
            variable,
            from: from?,
            to,
        })
    }

    /// The ulps by which the library may be off, rounded up to a multiple of 1/1024.
    pub fn libm(&mut self, tree: &Tree<'a>) -> Option<Rat> {
        let whole = |n: i64| Rat::from_integer(n.into());
        let allowed = whole(1) / whole(2)..=whole(limits::LIBM_ULPS);
        match self
            .resolve(tree)?
            .rational()
            .filter(|ulps| allowed.contains(ulps))
        {
            Some(ulps) => Some((ulps * whole(1024)).ceil() / whole(1024)),
            None => {
                let message = format!(
                    "`libm` must be a number of ulps from 0.5 to the limit of {}",
                    limits::LIBM_ULPS
                );
                self.fail(
                    Error::new(tree.span.clone(), message)
                        .with_help("leave it out for a library that rounds correctly"),
                )
            }
        }
    }
}
