//! Antiderivatives from a claim itself. `integral(f, t, a, x) <= g(x)` follows from `f <= g'`.

use super::planner::declined;
use super::site::Site;
use super::terms::{T, changed, graph, linear, minus, over, plus, times};
use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::search::outcome::Unsettled;
use crate::stage::search::outcome::expressions::binary;
use crate::stage::syntax::{Binary, Claim, Expr, Kind, Relation, Unary};

/// How far the bound that a claim lacks is put from the one that it has.
const ROOM: i64 = 1000;

/// Expressions that a claim says are at most 0, with a variable for its integral.
pub struct Bounds(Vec<Expr>);

fn gather(claim: &Claim, found: &mut Vec<Expr>) {
    let mut at_most = |a: &Expr, b: &Expr| {
        let sides = match a.kind() {
            Kind::Unary(Unary::Abs, inner) => vec![
                inner.clone(),
                Expr::new(Kind::Unary(Unary::Neg, inner.clone()), 0..0),
            ],
            _ => vec![a.clone()],
        };
        found.extend(sides.into_iter().map(|a| binary(Binary::Sub, a, b.clone())));
    };
    match claim {
        Claim::Compare(relation, a, b) => {
            if matches!(relation, Relation::Lt | Relation::Le | Relation::Eq) {
                at_most(a, b);
            }
            if matches!(relation, Relation::Gt | Relation::Ge | Relation::Eq) {
                at_most(b, a);
            }
        }
        Claim::Within(e, interval) => {
            interval.lo.expr().inspect(|lo| at_most(lo, e));
            interval.hi.expr().inspect(|hi| at_most(e, hi));
        }
        Claim::And(parts) => parts.iter().for_each(|part| gather(part, found)),
        Claim::Implies(_, conclusion) => gather(conclusion, found),
        Claim::Defined(_) | Claim::Holds(_) | Claim::Not(_) | Claim::Or(_) | Claim::Iff(..) => {}
    }
}

impl Bounds {
    /// For a claim with one integral, which gets the name `value`.
    pub fn new(claim: &Claim, value: &str) -> Self {
        let mut found = Vec::new();
        gather(
            &claim.map(|e| e.with_integrals(&|_| Some(Expr::variable(value)))),
            &mut found,
        );
        Self(found)
    }

    /// Pairs of a main antiderivative and a spread that are worth a try.
    pub fn primitives(&self, site: &Site) -> Result<Vec<[Term; 2]>, Unsettled> {
        let is_variable = |end: &Term| matches!(end.op(), Op::Var(_));
        let moving = [1, 0]
            .into_iter()
            .find_map(|side| Some((side, site.end(side).ok()?.filter(is_variable)?)));
        let ((side, x), t) = (moving.ok_or_else(declined)?, Term::var(T));
        let (way, turn) = (if site.is_upwards { 1 } else { -1 }, [-1, 1][side]);
        // Of the integral taken upwards: the bound from below, and the one from above.
        let mut bounds = [None, None];
        for difference in &self.0 {
            let Some([a, b]) = linear(&site.term(difference)?, 0).filter(|line| line[0] != int(0))
            else {
                continue;
            };
            let is_upper = way as f64 * graph(&a, &site.samples[0])(0.0) > 0.0;
            let bound = times(&int(-way * turn), &over(&b, &a));
            bounds[usize::from(is_upper)] =
                Some(changed(&bound, &|part| (*part == x).then(|| t.clone())));
        }
        let rising = match (site.end(0)?, site.end(1)?) {
            (Some(_), Some(_)) => t.clone(),
            _ => t.call(Unary::Atan),
        };
        let far = times(&int(ROOM), &rising);
        let pairs = match bounds {
            [Some(lower), Some(upper)] => vec![[lower, upper]],
            [None, Some(upper)] => vec![[int(0), upper.clone()], [minus(&upper, &far), upper]],
            [Some(lower), None] => vec![[lower.clone(), plus(&lower, &far)], [lower, int(0)]],
            [None, None] => Vec::new(),
        };
        let half = num(ratio(1, 2));
        Ok(pairs
            .iter()
            .map(|[lower, upper]| {
                [plus(upper, lower), minus(upper, lower)].map(|term| times(&half, &term))
            })
            .collect())
    }
}
