//! Taylor coefficients on a domain that is open or unbounded, or of a subject with cases.

use super::differences::expansion;
use super::inquiry::Inquiry;
use crate::stage::kernel::Graph;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::WORK;
use crate::stage::search::cover::new_evaluator;
use crate::stage::search::methods::boxes::taylor::taylor_expansion;
use crate::stage::search::methods::method::{Around, Expansion};
use crate::stage::search::outcome::Unsettled;
use crate::stage::syntax::Expr;

/// Where the subject is smooth at the center, the checker of boxes finds them.
pub fn expand(
    inquiry: &Inquiry,
    subject: &Expr,
    around: &[Around],
    degree: u32,
) -> Result<Expansion, Unsettled> {
    let term = inquiry.expr(subject)?;
    let parts = around
        .iter()
        .map(|one| (one.center.clone(), one.reach.clone()));
    let (center, reaches): (Vec<Ratio>, Vec<Ratio>) = parts.unzip();
    let mut graph = Graph::default();
    if let Ok(node) = graph.lower(&subject.inline(), &inquiry.names()) {
        let side = |Around { center: c, reach }: &Around| {
            (c.clone().min(c + reach), c.clone().max(c + reach))
        };
        let region: Vec<_> = around.iter().map(side).collect();
        let evaluator = new_evaluator(graph, &inquiry.shared);
        let found = taylor_expansion(&evaluator, node, &region, &center, degree);
        if found.complete {
            return Ok(found);
        }
    }
    let (terms, complete) = inquiry.with_points(WORK, || {
        expansion(&inquiry.judge, &term, &center, &reaches, degree)
    });
    Ok(Expansion { terms, complete })
}
