//! Domains and claims as the checker reads them.

use super::expr::{Graph, Id, Node, Unreadable};
use super::reals::{Ratio, from_rat};
use crate::stage::syntax::{Atom, Binary, ClosedVariable, Expr, Kind, Relation, Unary};

/// What `ck_gap?` asks: that `node` is above `floor`, or not below it.
#[derive(Clone, Debug)]
pub(crate) struct Gap {
    pub node: Id,
    pub floor: Ratio,
    pub strict: bool,
}

/// What one atom asks of each piece.
#[derive(Clone, Debug)]
pub(crate) enum Goal {
    /// One gap for each plan of the piece, or for the first alone.
    Gaps(Vec<Gap>),
    Nonzero(Id),
    Defined(Id),
}

impl Goal {
    pub fn roots(&self) -> Vec<Id> {
        match self {
            Self::Gaps(gaps) => gaps.iter().map(|gap| gap.node).collect(),
            Self::Nonzero(node) | Self::Defined(node) => vec![*node],
        }
    }
}

/// The box of a statement: the two ends of each variable.
#[derive(Clone, Debug)]
pub struct Domain {
    pub(crate) graph: Graph,
    pub(crate) ends: Vec<[Id; 2]>,
}

/// A conjunction of atoms.
#[derive(Clone, Debug, Default)]
pub struct Claim {
    pub(crate) graph: Graph,
    pub(crate) goals: Vec<Goal>,
}

impl Domain {
    /// Fails when an end has a free variable, or an integer exponent past 64 bits.
    pub fn new(variables: &[ClosedVariable]) -> Result<Self, Unreadable> {
        let mut graph = Graph::default();
        let mut ends = Vec::new();
        for ClosedVariable { lo, hi, .. } in variables {
            ends.push([
                graph.lower(&lo.inline(), &[])?,
                graph.lower(&hi.inline(), &[])?,
            ]);
        }
        Ok(Self { graph, ends })
    }
}

/// One side of a comparison. A number is compared exactly.
#[derive(Clone)]
pub(super) struct Side {
    pub node: Id,
    pub number: Option<Ratio>,
}

impl Claim {
    /// Fails on a variable that is not listed, or an integer exponent past 64 bits.
    pub fn new(variables: &[ClosedVariable], atoms: &[Atom]) -> Result<Self, Unreadable> {
        let names: Vec<&str> = variables.iter().map(|v| v.name.as_str()).collect();
        let mut claim = Self::default();
        for atom in atoms {
            let goal = claim.goal(atom, &names)?;
            claim.goals.push(goal);
        }
        Ok(claim)
    }

    fn goal(&mut self, atom: &Atom, names: &[&str]) -> Result<Goal, Unreadable> {
        Ok(match atom {
            Atom::Defined(e) => Goal::Defined(self.graph.lower(&e.inline(), names)?),
            Atom::Within(e, lo, hi) => {
                self.within(&e.inline(), &lo.inline(), &hi.inline(), names)?
            }
            Atom::Compare(relation, a, b) => {
                let (a, b) = (a.inline(), b.inline());
                match relation {
                    Relation::Lt => self.below(&a, &b, true, names)?,
                    Relation::Le => self.below(&a, &b, false, names)?,
                    Relation::Gt => self.below(&b, &a, true, names)?,
                    Relation::Ge => self.below(&b, &a, false, names)?,
                    Relation::Eq => return Err(Unreadable::new("the checker does not read `=`")),
                    Relation::Ne => self.apart(&a, &b, names)?,
                }
            }
        })
    }

    fn side(&mut self, e: &Expr, names: &[&str]) -> Result<Side, Unreadable> {
        Ok(Side {
            node: self.graph.lower(e, names)?,
            number: e.rational().map(from_rat),
        })
    }

    fn below(
        &mut self,
        a: &Expr,
        b: &Expr,
        strict: bool,
        names: &[&str],
    ) -> Result<Goal, Unreadable> {
        let (z, absolute) = match a.kind() {
            Kind::Unary(Unary::Abs, z) => (z, true),
            _ => (a, false),
        };
        let (z, b) = (self.side(z, names)?, self.side(b, names)?);
        Ok(self.gaps_below(&z, absolute, &b, strict))
    }

    /// That `z` is below `b`, or `abs(z)` if `absolute`: two bounds on `z`, which has no kink.
    pub(super) fn gaps_below(&mut self, z: &Side, absolute: bool, b: &Side, strict: bool) -> Goal {
        let negated = absolute.then(|| Side {
            node: self.graph.add(Node::Unary(Unary::Neg, z.node)),
            number: None,
        });
        let sides = negated.iter().chain([z]);
        Goal::Gaps(sides.map(|side| self.gap(side, b, strict)).collect())
    }

    fn within(
        &mut self,
        e: &Expr,
        lo: &Expr,
        hi: &Expr,
        names: &[&str],
    ) -> Result<Goal, Unreadable> {
        let e = self.side(e, names)?;
        let (lo, hi) = (self.side(lo, names)?, self.side(hi, names)?);
        Ok(Goal::Gaps(vec![
            self.gap(&lo, &e, false),
            self.gap(&e, &hi, false),
        ]))
    }

    fn apart(&mut self, a: &Expr, b: &Expr, names: &[&str]) -> Result<Goal, Unreadable> {
        let (a, b) = (self.graph.lower(a, names)?, self.graph.lower(b, names)?);
        Ok(Goal::Nonzero(self.graph.add(Node::Binary(
            Binary::Sub,
            a,
            b,
        ))))
    }

    fn gap(&mut self, a: &Side, b: &Side, strict: bool) -> Gap {
        let (node, floor) = match (&a.number, &b.number) {
            (Some(c), _) => (b.node, c.clone()),
            (_, Some(c)) => (self.graph.add(Node::Unary(Unary::Neg, a.node)), -c),
            _ => (
                self.graph.add(Node::Binary(Binary::Sub, b.node, a.node)),
                Ratio::ZERO,
            ),
        };
        Gap {
            node,
            floor,
            strict,
        }
    }
}
