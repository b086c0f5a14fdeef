//! Encloses expressions on a box.

use super::certificate::Mesh;
use super::enclosure::Enclosure;
use super::expr::{Graph, Id, Node};
use super::functions::elementary::elementary_call;
use super::reals::{Int, Ratio, log2};
use super::scale::{Fault, Scale};
use crate::stage::syntax::function::Continuity;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;
use std::mem::take;
use std::rc::Rc;

/// The most coefficients that the remembered parts of integrals may hold.
const MAX_REMEMBERED: usize = 1 << 17;
/// The most coefficients of a variable of integration, times its depth. An end that is an outer
/// variable doubles their number.
const MAX_SWEEP: usize = 1 << 18;

/// The range of each variable.
pub(crate) type Region = Vec<(Ratio, Ratio)>;

/// Why an expression has no enclosure.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    At {
        node: Id,
        fault: Fault,
        /// The integrals around the node, innermost first, each with its leaf of the mesh.
        within: Vec<(Id, usize)>,
    },
    /// The limit on work was passed.
    Exhausted,
}

/// The arithmetic on one box, and what the search may learn from it.
pub(crate) struct Encloser<'a> {
    graph: &'a Graph,
    variables: Vec<Enclosure>,
    d: usize,
    s: &'a Scale,
    /// The work done, and the most that may be.
    pub work: u64,
    pub limit: u64,
    /// Each `abs`, `cbrt`, `min` and `max` outside the integrands that lost its polynomial.
    pub kinks: Vec<Id>,
    /// The largest radius that each leaf of the mesh added to an integral.
    pub leaf_errors: Vec<Int>,
    /// The largest magnitude that a leaf added to an integral.
    pub largest_part: Int,
    /// Parts of integrals that another mesh can use again.
    parts: HashMap<(Id, Enclosure, Enclosure), Enclosure>,
    remembered: usize,
    integrals: usize,
}

/// The variables in scope, and how many of them are bound.
#[derive(Clone, Copy)]
struct Scope<'a> {
    variables: &'a [Enclosure],
    depth: usize,
    mesh: &'a Mesh,
}

impl<'a> Encloser<'a> {
    pub fn new(graph: &'a Graph, region: &[(Ratio, Ratio)], degree: u32, s: &'a Scale) -> Self {
        let variable = |(i, (lo, hi)): (usize, &(Ratio, Ratio))| Enclosure::var(i, lo, hi, s);
        Self {
            graph,
            variables: region.iter().enumerate().map(variable).collect(),
            d: degree as usize,
            s,
            work: 0,
            limit: u64::MAX,
            kinks: Vec::new(),
            leaf_errors: Vec::new(),
            largest_part: Int::ZERO,
            parts: HashMap::new(),
            remembered: 0,
            integrals: 0,
        }
    }

    pub fn enclose(&mut self, roots: &[Id], mesh: &Mesh) -> Result<Vec<Enclosure>, Failure> {
        self.kinks.clear();
        self.leaf_errors.clear();
        self.largest_part = Int::ZERO;
        let variables = self.variables.clone();
        self.enclose_in(
            roots,
            Scope {
                variables: &variables,
                depth: 0,
                mesh,
            },
        )
    }

    fn enclose_in(&mut self, roots: &[Id], scope: Scope) -> Result<Vec<Enclosure>, Failure> {
        let mut uses = self.graph.uses(roots);
        let mut values: Vec<Option<Rc<Enclosure>>> = vec![None; uses.len()];
        for id in 0..uses.len() {
            if uses[id] == 0 {
                continue;
            }
            let mut operands = Vec::with_capacity(2);
            for operand in self.graph[id].operands() {
                uses[operand] -= 1;
                let slot = &mut values[operand];
                operands.extend(if uses[operand] == 0 {
                    slot.take()
                } else {
                    slot.clone()
                });
            }
            self.s.allow(self.limit.saturating_sub(self.work));
            let value = self.step(id, &operands, scope);
            if let Ok(value) = &value {
                self.s
                    .charge_sums(20 + 6 * value.model.poly.size(), log2(&value.hi));
            }
            self.work += self.s.take_work();
            if self.work > self.limit {
                return Err(Failure::Exhausted);
            }
            values[id] = Some(Rc::new(value?));
        }
        Ok(roots
            .iter()
            .filter_map(|&root| values[root].as_deref().cloned())
            .collect())
    }

    fn step(&mut self, id: Id, x: &[Rc<Enclosure>], scope: Scope) -> Result<Enclosure, Failure> {
        let (d, s) = (self.d, self.s);
        let value = match &self.graph[id] {
            Node::Num(c) => Ok(Enclosure::constant(c, s)),
            Node::Var(i) => Ok(scope.variables[*i].clone()),
            Node::Pi => Enclosure::pi(s),
            Node::Unary(function, _) => x[0].unary(*function, d, s),
            Node::Binary(operator, ..) => x[0].binary(*operator, &x[1], d, s),
            Node::Scale(c, _) => Ok(x[0].scale(c)),
            Node::Square(_) => Ok(x[0].square(d, s)),
            Node::Reciprocal(_) => x[0].reciprocal(d, s),
            Node::One(_) => Ok(Enclosure::one(s)),
            Node::Integral { body, .. } => {
                self.integrals += 1;
                let mut variables = Enclosure::one(s).push(scope.variables);
                let ends = (&*x[0], &*x[1]);
                return self.integral((id, *body), ends, scope.mesh, &mut 0, &mut variables, scope);
            }
        };
        let kink = match self.graph[id] {
            Node::Unary(function, _) => {
                function.row().continuity == Continuity::KinkAtZero && x[0].straddles_zero()
            }
            Node::Binary(Binary::Min | Binary::Max, ..) => x[0].sub(&x[1]).straddles_zero(),
            _ => false,
        };
        if kink && scope.depth == 0 {
            self.kinks.push(id);
        }
        let admitted =
            |value: Enclosure| s.admit(&value.lo).and(s.admit(&value.hi)).map(|()| value);
        value.and_then(admitted).map_err(|fault| Failure::At {
            node: id,
            fault,
            within: Vec::new(),
        })
    }

    /// `leaf` counts the leaves of the mesh, and `variables[0]` is free for the bound variable.
    fn integral(
        &mut self,
        (id, body): (Id, Id),
        (from, to): (&Enclosure, &Enclosure),
        mesh: &Mesh,
        leaf: &mut usize,
        variables: &mut [Enclosure],
        outer: Scope,
    ) -> Result<Enclosure, Failure> {
        if let Mesh::Bisect(first, second) = mesh {
            let middle = from.middle(to);
            let left = self.integral((id, body), (from, &middle), first, leaf, variables, outer)?;
            let right = self.integral((id, body), (&middle, to), second, leaf, variables, outer)?;
            self.s
                .charge_sums(60 + 12 * left.model.poly.size(), log2(&left.hi));
            return Ok(left.add(&right));
        }
        let key = (id, from.clone(), to.clone());
        let part = match self.parts.get(&key).filter(|_| outer.depth == 0) {
            Some(part) => part.clone(),
            None => {
                variables[0] = from.sweep(to);
                if outer.depth > 0 {
                    let sizes = variables.iter().map(|x| x.model.poly.size());
                    self.work += 6 * sizes.sum::<usize>() as u64 * outer.depth as u64;
                    if variables[0].model.poly.size() * outer.depth > MAX_SWEEP {
                        return Err(Failure::At {
                            node: id,
                            fault: Fault::TooLarge,
                            within: Vec::new(),
                        });
                    }
                }
                let integrals = self.integrals;
                let scope = Scope {
                    variables,
                    depth: outer.depth + 1,
                    ..outer
                };
                let values = self.enclose_in(&[body], scope).map_err(|mut failure| {
                    if let Failure::At { within, .. } = &mut failure {
                        within.push((id, *leaf));
                    }
                    failure
                })?;
                let part = to.sub(from).mul(&values[0].mean(), self.d, self.s);
                // An inner integral depends on the whole mesh.
                if outer.depth == 0
                    && integrals == self.integrals
                    && self.remembered < MAX_REMEMBERED
                {
                    self.remembered += 8 + part.model.poly.size();
                    self.parts.insert(key, part.clone());
                }
                part
            }
        };
        if self.leaf_errors.len() <= *leaf {
            self.leaf_errors.resize(*leaf + 1, Int::ZERO);
        }
        if part.model.err > self.leaf_errors[*leaf] {
            self.leaf_errors[*leaf] = part.model.err.clone();
        }
        self.largest_part = part.model.magnitude().max(take(&mut self.largest_part));
        *leaf += 1;
        Ok(part)
    }
}

impl Enclosure {
    /// The variables of an integrand: this one, and then those around it.
    fn push(self, outer: &[Self]) -> Vec<Self> {
        std::iter::once(self)
            .chain(outer.iter().map(Self::lift))
            .collect()
    }

    pub fn unary(&self, function: Unary, d: usize, s: &Scale) -> Result<Self, Fault> {
        elementary_call(function, self, d, s)
    }

    pub fn binary(
        &self,
        operator: Binary,
        other: &Self,
        d: usize,
        s: &Scale,
    ) -> Result<Self, Fault> {
        match operator {
            Binary::Add => Ok(self.add(other)),
            Binary::Sub => Ok(self.sub(other)),
            Binary::Mul => Ok(self.mul(other, d, s)),
            Binary::Div => self.div(other, d, s),
            Binary::Pow => self.real_power(other, d, s),
            Binary::Min => Ok(self.min(other)),
            Binary::Max => Ok(self.max(other)),
            Binary::Atan2 => unreachable!("no graph holds `atan2`"),
        }
    }
}
