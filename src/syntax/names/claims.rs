//! The resolution of claims and intervals. Every part is visited, so that all errors are found.

use crate::stage::syntax::ast::{Claim, End, Expr, Interval, Quantifier};
use crate::stage::syntax::error::Error;
use crate::stage::syntax::grammar::tree::{self, Name, Tree};
use crate::stage::syntax::limits;
use std::sync::Arc;

/// What the expressions of a claim are resolved in. A `None` has an error on record.
pub trait Context<'a> {
    fn refuse(&mut self, error: Error);
    /// For `inf` and `-inf`, whether it is the upper infinity.
    fn infinity(&self, tree: &Tree<'a>) -> Option<bool>;
    fn holds(&mut self, call: &Tree<'a>) -> Option<Claim>;
    /// `body` resolves what stands under the quantifier.
    fn quantified(
        &mut self,
        quantifier: Quantifier,
        names: &[Name<'a>],
        body: &dyn Fn(&mut Self) -> Option<Claim>,
    ) -> Option<Claim>;
}

/// Resolves one expression.
pub type Side<'a, C> = fn(&mut C, &Tree<'a>) -> Option<Expr>;

pub fn claim<'a, C: Context<'a>>(
    context: &mut C,
    written: &tree::Claim<'a>,
    side: Side<'a, C>,
) -> Option<Claim> {
    let claim = part(context, written, side);
    if written.comparisons() <= limits::COMPARISONS {
        return claim;
    }
    let message = format!(
        "the claim has more than {} comparisons, which is the limit",
        limits::COMPARISONS
    );
    context.refuse(
        Error::new(written.sides()[0].span.clone(), message)
            .with_help("split it into several statements"),
    );
    None
}

fn part<'a, C: Context<'a>>(
    context: &mut C,
    written: &tree::Claim<'a>,
    side: Side<'a, C>,
) -> Option<Claim> {
    let mut each = |parts: &[tree::Claim<'a>]| {
        let parts: Vec<_> = parts
            .iter()
            .map(|written| part(context, written, side))
            .collect();
        parts.into_iter().collect::<Option<Vec<Claim>>>()
    };
    let pair = |parts: Vec<Claim>| Some(<[Claim; 2]>::try_from(parts).ok()?.map(Arc::new));
    match written {
        tree::Claim::And(parts) => {
            let flattened = each(parts)?.into_iter().flat_map(|part| match part {
                Claim::And(inner) => inner,
                other => vec![other],
            });
            Some(Claim::And(flattened.collect()))
        }
        tree::Claim::Or(parts) => each(parts).map(Claim::Or),
        tree::Claim::Implies(parts) => pair(each(&parts[..])?).map(|[a, b]| Claim::Implies(a, b)),
        tree::Claim::Iff(parts) => pair(each(&parts[..])?).map(|[a, b]| Claim::Iff(a, b)),
        tree::Claim::Holds(call) => context.holds(call),
        tree::Claim::Quantified(quantifier, names, body) => {
            context.quantified(*quantifier, names, &|context| part(context, body, side))
        }
        tree::Claim::Not(a) => Some(Claim::Not(Arc::new(part(context, a, side)?))),
        tree::Claim::Within(e, ends) => {
            let (e, ends) = (side(context, e), interval(context, ends, side));
            Some(Claim::Within(e?, ends?))
        }
        tree::Claim::Chain(first, links) => {
            let (mut left, mut parts) = (side(context, first), Vec::new());
            for (relation, tree) in links {
                let right = side(context, tree);
                parts.push(
                    left.zip(right.clone())
                        .map(|(a, b)| Claim::Compare(*relation, a, b)),
                );
                left = right;
            }
            Claim::all(parts.into_iter().collect::<Option<_>>()?)
        }
    }
}

pub fn interval<'a, C: Context<'a>>(
    context: &mut C,
    written: &tree::Interval<'a>,
    side: Side<'a, C>,
) -> Option<Interval> {
    let lo = end(context, &written.lo, false, side);
    let hi = end(context, &written.hi, true, side);
    Some(Interval { lo: lo?, hi: hi? })
}

fn end<'a, C: Context<'a>>(
    context: &mut C,
    written: &tree::End<'a>,
    is_upper: bool,
    side: Side<'a, C>,
) -> Option<End> {
    let Some(is_above) = context.infinity(&written.value) else {
        let value = side(context, &written.value)?;
        return Some(if written.is_open {
            End::Open(value)
        } else {
            End::Closed(value)
        });
    };
    let message = match (is_upper, is_above) {
        (true, false) => "the upper end cannot be `-inf`",
        (false, true) => "the lower end cannot be `inf`",
        _ if written.is_open => return Some(End::Missing),
        _ => "an infinite end cannot be closed",
    };
    let help = if is_above {
        "write `[a, inf)`"
    } else {
        "write `(-inf, b]`"
    };
    context.refuse(Error::new(written.value.span.clone(), message).with_help(help));
    None
}
