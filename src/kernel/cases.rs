//! The checker of comparisons of which one must hold at each point.

use super::certificate::{Cover, Mesh, Setting};
use super::claim::Domain;
use super::enclose::{Encloser, Region};
use super::expr::{Graph, Id, Node, Unreadable};
use super::mixture::mixes;
use super::model::Model;
use super::reals::from_rat;
use crate::stage::syntax::{Binary, Claim, ClosedVariable, Relation};

/// Comparisons, of which each must be defined where those before it fail.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub graph: Graph,
    /// For each, a node that is positive only where it holds.
    pub rooms: Vec<Id>,
}

impl Choice {
    /// Reads an inequality, or a disjunction of them.
    pub fn new(variables: &[ClosedVariable], claim: &Claim) -> Result<Self, Unreadable> {
        let names: Vec<&str> = variables.iter().map(|v| v.name.as_str()).collect();
        let mut graph = Graph::with_angles();
        let room = |case: &Claim| {
            let (below, above) = match case {
                Claim::Compare(Relation::Lt | Relation::Le, a, b) => (a, b),
                Claim::Compare(Relation::Gt | Relation::Ge, a, b) => (b, a),
                _ => return Err(Unreadable::new("a case must be an inequality")),
            };
            let below = graph.lower(&below.inline(), &names)?;
            let above = graph.lower(&above.inline(), &names)?;
            Ok(graph.add(Node::Binary(Binary::Sub, above, below)))
        };
        let rooms = cases(claim)
            .into_iter()
            .map(room)
            .collect::<Result<_, _>>()?;
        Ok(Self { graph, rooms })
    }

    /// The models of the first rooms, unless one has none. PVS would then go on with fewer.
    fn models(&self, region: &Region, setting: &Setting, count: usize) -> Option<Vec<Model>> {
        let s = setting.scale();
        let mut encloser = Encloser::new(&self.graph, region, setting.degree, &s);
        let values = encloser
            .enclose(self.rooms.get(..count)?, &Mesh::Whole)
            .ok()?;
        Some(values.into_iter().map(|value| value.model).collect())
    }

    fn is_covered(&self, mut region: Region, cover: &Cover) -> bool {
        match cover {
            Cover::Piece {
                bits,
                degree,
                count,
                mixture,
            } => (self.models(&region, &Setting::new(*bits, *degree), *count))
                .is_some_and(|models| mixes(&models, mixture)),
            Cover::Cut(i, at, below, above) => {
                let mut upper = region.clone();
                if *i < region.len() {
                    region[*i].1 = from_rat(at);
                    upper[*i].0 = from_rat(at);
                }
                let halves = rayon::join(
                    || self.is_covered(region, below),
                    || self.is_covered(upper, above),
                );
                halves == (true, true)
            }
        }
    }
}

/// The parts of a disjunction, from left to right. Any other claim is its own only case.
pub(crate) fn cases(claim: &Claim) -> Vec<&Claim> {
    match claim {
        Claim::Or(parts) => parts.iter().flat_map(cases).collect(),
        _ => vec![claim],
    }
}

/// What this accepts, `check_cases` accepts in PVS.
pub(crate) fn check_cases(domain: &Domain, choice: &Choice, ends: &Setting, cover: &Cover) -> bool {
    (domain.hull_of(ends)).is_ok_and(|region| choice.is_covered(region, cover))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rat;
    use crate::stage::kernel::{Mixture, Plan};
    use crate::stage::syntax::{Item, Task, parse};

    fn accepts(claim: &str, cover: &Cover) -> bool {
        let program = parse(&format!("var x in [-1, 1]\nprove p: {claim}")).unwrap();
        let Some(Item::Statement(statement)) = program.items.last() else {
            unreachable!("the last item is the claim")
        };
        let Task::Prove(claim) = &statement.task else {
            unreachable!("it is a `prove`")
        };
        let variables = statement.closed_variables().unwrap();
        let (domain, ends) = (Domain::new(&variables).unwrap(), Setting::new(20, 0));
        Choice::new(&variables, claim)
            .is_ok_and(|choice| check_cases(&domain, &choice, &ends, cover))
    }

    #[test]
    fn covers_are_accepted_or_rejected() {
        let weights = |weights: &[u64]| Mixture::Weights(weights.to_vec(), Plan::Direct);
        let piece = |count, mixture| Cover::Piece {
            bits: 20,
            degree: 3,
            count,
            mixture,
        };
        let sum = |count, given: &[u64]| piece(count, weights(given));
        let parts = |a: &[u64], b: &[u64]| {
            piece(2, Mixture::Parts(0, weights(a).into(), weights(b).into()))
        };
        let cut = |a, b| Cover::Cut(0, Rat::default(), Box::new(a), Box::new(b));
        let overlap = "x < 0.1 or 2*x > -0.1";
        for (claim, cover, verdict) in [
            (overlap, sum(2, &[2, 1]), true),
            (overlap, sum(2, &[1, 1]), false),
            (overlap, sum(2, &[0, 0]), false),
            (overlap, sum(1, &[2, 1]), false),
            (overlap, sum(3, &[2, 1, 0]), false),
            (overlap, parts(&[1, 0], &[0, 1]), true),
            (overlap, parts(&[0, 1], &[1, 0]), false),
            ("x < 0 or 2*x > 0", sum(2, &[2, 1]), false),
            (
                "x < 0.1 or sqrt(x + 0.5) > 0.1",
                parts(&[1, 0], &[0, 1]),
                false,
            ),
            (
                "x < 0.1 or sqrt(x + 0.5) > 0.1",
                cut(sum(1, &[1]), sum(2, &[0, 1])),
                true,
            ),
            ("sqrt(x) > 5 or x < 2", sum(2, &[0, 1]), false),
            ("atan2(1, x + 3) < 1", sum(1, &[1]), true),
            ("atan2(1, x - 3) < 1", sum(1, &[1]), false),
            ("x /= 3 or x < 2", sum(2, &[0, 1]), false),
        ] {
            assert_eq!(accepts(claim, &cover), verdict, "{claim}: {cover:?}");
        }
    }
}
