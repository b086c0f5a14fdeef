//! Exact values of nodes, and scales at which nothing is rounded.

use super::evaluator::Evaluator;
use super::exact::{Exact, exact_point, exact_step};
use crate::big::Gcd;
use crate::stage::kernel::reals::{Int, Ratio, denominator, from_biguint, log2, to_biguint};
use crate::stage::kernel::{Id, Node, Setting};
use crate::stage::search::budget::{MAX_EXACT_SCALE_BITS, MAX_EXACT_VALUE_BITS};
use crate::stage::search::numbers::length;
use crate::stage::syntax::Binary;

fn lcm(a: &Int, b: &Int) -> Int {
    a / a.gcd(b) * b
}

impl Evaluator {
    /// The value of each node that the roots need, where it is known. A known value is right if
    /// the node is defined.
    pub fn exact_values(&self, roots: &[Id], point: &[Exact]) -> Vec<Option<Exact>> {
        let needed = self.graph.needed(roots);
        let mut values: Vec<Option<Exact>> = vec![None; needed.last().map_or(0, |last| last + 1)];
        for id in needed {
            let value = exact_step(&self.graph[id], &values, point);
            let bits = value
                .as_ref()
                .map_or(0, |v| length(&v.plain) + length(&v.pis));
            self.budget
                .spend(20 + (bits * (64 + bits / 32) / 128) as u64);
            values[id] = value.filter(|_| bits <= MAX_EXACT_VALUE_BITS);
        }
        values
    }

    pub fn exact(&self, node: Id, point: &[Exact]) -> Option<Exact> {
        self.exact_values(&[node], point).pop()?
    }

    pub fn exact_rational(&self, node: Id, point: &[Ratio]) -> Option<Ratio> {
        self.exact(node, &exact_point(point))?.rational().cloned()
    }

    /// Extends the scale so that sums and products of the constants and the ends of the region are
    /// exact, and `also` is too. Returns whether the setting changed.
    pub fn make_exact(
        &self,
        setting: &mut Setting,
        node: Id,
        region: &[(Ratio, Ratio)],
        also: &Ratio,
    ) -> bool {
        let of_variable = |(lo, hi): &(Ratio, Ratio)| lcm(denominator(lo), denominator(hi)) << 1;
        let variables: Vec<Int> = region.iter().map(of_variable).collect();
        let Some(common) = self.common_denominator(node, &variables) else {
            return false;
        };
        let common = lcm(&common, denominator(also));
        let twos = common.trailing_zeros().unwrap_or(0);
        let factor = to_biguint(&lcm(&(common >> twos), &from_biguint(&setting.factor)));
        let bits = setting.bits.max(twos as u32);
        let changed = factor != setting.factor || bits != setting.bits;
        if !changed || factor.bits() > MAX_EXACT_SCALE_BITS as u64 {
            return false;
        }
        (setting.factor, setting.bits) = (factor, bits);
        true
    }

    fn common_denominator(&self, root: Id, variables: &[Int]) -> Option<Int> {
        let mut of = vec![Int::ONE; root + 1];
        for id in self.graph.needed(&[root]) {
            let node = &self.graph[id];
            let shared = node.operands().fold(Int::ONE, |all, a| lcm(&all, &of[a]));
            of[id] = match node {
                Node::Num(c) => denominator(c).clone(),
                Node::Var(i) => variables[*i].clone(),
                Node::Scale(c, _) => shared * denominator(c),
                Node::Square(_) => &shared * &shared,
                Node::Binary(Binary::Mul, a, b) => &of[*a] * &of[*b],
                Node::Integral { body, .. } => {
                    let inner = [&[&shared << 1], variables].concat();
                    lcm(&shared, &self.common_denominator(*body, &inner)?)
                }
                _ => shared,
            };
            self.budget.spend(20 + log2(&of[id]) as u64 / 4);
            if log2(&of[id]) > MAX_EXACT_SCALE_BITS {
                return None;
            }
        }
        of.pop()
    }
}
