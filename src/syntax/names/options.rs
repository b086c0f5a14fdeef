//! The constants of a statement: the ends of a domain, and the values of options.

use super::scope::Scope;
use crate::stage::syntax::ast::{Expr, Span};
use crate::stage::syntax::error::{Error, count, quote};
use crate::stage::syntax::grammar::hints;
use crate::stage::syntax::grammar::tree::{Options, Tree};
use crate::stage::syntax::limits;

impl<'a> Scope<'a, '_> {
    pub fn constant(&mut self, tree: &Tree<'a>, role: &str) -> Option<Expr> {
        let expr = self.resolve(tree)?;
        let Some(variable) = expr.free_variables().first() else {
            return Some(expr);
        };
        let message = format!(
            "{role} must be a constant, but this depends on {}",
            quote(variable)
        );
        self.fail(Error::new(expr.span(), message))
    }

    pub fn whole(
        &mut self,
        tree: Option<&Tree<'a>>,
        option: &str,
        default: u32,
        limit: u32,
    ) -> Option<u32> {
        let Some(tree) = tree else {
            return Some(default);
        };
        let value = self
            .resolve(tree)?
            .integer()
            .and_then(|value| u32::try_from(value).ok());
        value.filter(|&value| value <= limit).or_else(|| {
            let message =
                format!("`{option}` must be a whole number from 0 to the limit of {limit}");
            self.fail(Error::new(tree.span.clone(), message))
        })
    }

    pub fn check_terms(&mut self, span: &Span, degree: u32, variables: usize) -> Option<()> {
        let terms = |degree: u32| {
            (1..=variables as u128)
                .fold(1, |product: u128, k| product * (u128::from(degree) + k) / k)
        };
        let fits = |degree: &u32| terms(*degree) <= u128::from(limits::TERMS);
        if fits(&degree) {
            return Some(());
        }
        let message = format!(
            "degree {degree} in {variables} variables allows {} terms, and the limit is {}",
            terms(degree),
            limits::TERMS
        );
        let help = format!(
            "the highest degree in {variables} variables is {}",
            (0..degree).rfind(fits).unwrap_or(0)
        );
        self.fail(Error::new(span.clone(), message).with_help(help))
    }

    /// A single value serves for every variable.
    pub fn center(
        &mut self,
        options: &Options<'a>,
        variables: Option<usize>,
    ) -> Option<Option<Vec<Expr>>> {
        let Some(trees) = &options.center else {
            return Some(None);
        };
        let point: Vec<Option<Expr>> = trees
            .iter()
            .map(|tree| self.constant(tree, "a center"))
            .collect();
        let (point, variables): (Vec<Expr>, usize) =
            (point.into_iter().collect::<Option<_>>()?, variables?);
        if point.len() == 1 || point.len() == variables {
            return Some(Some(point.into_iter().cycle().take(variables).collect()));
        }
        let span = trees[0].span.start..trees[trees.len() - 1].span.end;
        let comma =
            hints::decimal_comma(self.text, span.clone()).filter(|_| point.len() > variables);
        let message = format!(
            "the center has {} coordinates, but the model has {}",
            point.len(),
            count(variables, "variable")
        );
        let error = Error::new(span, message)
            .with_help("give one for each variable that it uses, in order of declaration");
        self.fail(comma.unwrap_or(error))
    }
}
