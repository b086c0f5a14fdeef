//! Values at points, for plots and best polynomials. They are near the true ones, and nothing rests on them.

use crate::Rat;
use crate::big::{Signed, Zero};
use crate::stage::kernel::Id;
use crate::stage::kernel::reals::{Ratio, from_rat, to_rat};
use crate::stage::search::budget::{
    SAMPLE_BITS, SAMPLE_OVERHEAD, SAMPLE_SHARE, SMALLEST_SAMPLE_BITS, on_large_stack,
};
use crate::stage::search::evaluate::{Aim, Evaluator, Exact};
use crate::stage::search::methods::boxes::load;
use crate::stage::search::outcome::expressions::{binary, number};
use crate::stage::syntax::{Binary, Claim, ClosedVariable, End, Expr, Kind, Relation, Unary};
use std::cmp::Ordering;
use std::collections::HashMap;

/// The value at a point to about six significant digits, however much cancels. It is 0 for a value
/// under 1e-400, and missing where the expression is undefined or too costly.
pub fn sample(e: &Expr, point: &[(String, Rat)]) -> Option<Rat> {
    let (names, point): (Vec<String>, Vec<Rat>) = point.iter().cloned().unzip();
    on_large_stack(|| Sampler::new(names.iter().cloned()).value(&e.inline(), &point))
}

/// The value of an expression without variables: exact if it is rational, and else a [`sample`].
pub fn constant(e: &Expr) -> Option<Rat> {
    e.inline().rational().cloned().or_else(|| sample(e, &[]))
}

/// Takes many samples of the same expressions, whose calls are inlined.
pub struct Sampler {
    /// Their ends do not matter.
    variables: Vec<ClosedVariable>,
    /// Each difference of two expressions that has been asked for, by their addresses.
    loaded: HashMap<[usize; 2], Loaded>,
    /// What `if`, `floor` and the like come to at the current point, by address.
    resolved: HashMap<usize, Option<Expr>>,
    zero: Expr,
    work: u64,
}

struct Loaded {
    /// Holding them keeps their addresses distinct.
    _sides: [Expr; 2],
    node: Option<(Evaluator, Id)>,
}

impl Sampler {
    pub fn new(names: impl Iterator<Item = String>) -> Self {
        let zero = number(&Rat::zero());
        let variable = |name| ClosedVariable {
            name,
            span: 0..0,
            lo: zero.clone(),
            hi: zero.clone(),
        };
        Self {
            variables: names.map(variable).collect(),
            loaded: HashMap::new(),
            resolved: HashMap::new(),
            zero,
            work: 0,
        }
    }

    /// The work of all samples so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// As [`sample`].
    pub fn value(&mut self, e: &Expr, point: &[Rat]) -> Option<Rat> {
        self.precise(e, point, SAMPLE_BITS as usize)
    }

    /// The same, to so many bits.
    pub fn precise(&mut self, e: &Expr, point: &[Rat], bits: usize) -> Option<Rat> {
        self.resolved.clear();
        self.difference(e, &self.zero.clone(), point, bits as f64)
    }

    /// Whether the claim holds at the point, if it is defined there. An equation also holds if its
    /// sides cross on the way to the two values `around` the point of some variable.
    pub fn holds(&mut self, claim: &Claim, point: &[Rat], around: &[[Rat; 2]]) -> Option<bool> {
        self.resolved.clear();
        self.truth(claim, point, around)
    }

    fn truth(&mut self, claim: &Claim, point: &[Rat], around: &[[Rat; 2]]) -> Option<bool> {
        Some(match claim {
            Claim::Compare(relation, a, b) => {
                let order = self.order(a, b, point)?;
                match relation {
                    Relation::Lt => order.is_lt(),
                    Relation::Le => order.is_le(),
                    Relation::Gt => order.is_gt(),
                    Relation::Ge => order.is_ge(),
                    Relation::Ne => order.is_ne(),
                    Relation::Eq => order.is_eq() || self.crosses(a, b, order, point, around),
                }
            }
            Claim::Within(e, interval) => {
                let mut inside = |end: &End, side: Ordering| match end {
                    End::Closed(end) => Some(self.order(e, end, point)? != side.reverse()),
                    End::Open(end) => Some(self.order(e, end, point)? == side),
                    End::Missing => Some(true),
                };
                inside(&interval.lo, Ordering::Greater)? && inside(&interval.hi, Ordering::Less)?
            }
            Claim::Defined(e) => self.order(e, &self.zero.clone(), point).is_some(),
            // A thick equation must not make its negation thin.
            Claim::Holds(_) => return None,
            Claim::Not(inner) => !self.truth(inner, point, &[])?,
            Claim::And(parts) | Claim::Or(parts) => {
                let decisive = matches!(claim, Claim::Or(_));
                for part in parts {
                    if self.truth(part, point, around)? == decisive {
                        return Some(decisive);
                    }
                }
                !decisive
            }
            Claim::Implies(a, b) => !self.truth(a, point, &[])? || self.truth(b, point, around)?,
            Claim::Iff(a, b) => self.truth(a, point, &[])? == self.truth(b, point, &[])?,
        })
    }

    fn crosses(
        &mut self,
        a: &Expr,
        b: &Expr,
        order: Ordering,
        point: &[Rat],
        around: &[[Rat; 2]],
    ) -> bool {
        let mut steps = around
            .iter()
            .enumerate()
            .flat_map(|(i, ends)| ends.iter().map(move |x| (i, x)));
        let crosses = steps.any(|(i, x)| {
            let mut near = point.to_vec();
            near[i] = x.clone();
            self.resolved.clear();
            self.order(a, b, &near).is_some_and(|there| there != order)
        });
        self.resolved.clear();
        crosses
    }

    fn order(&mut self, a: &Expr, b: &Expr, point: &[Rat]) -> Option<Ordering> {
        Some(self.difference(a, b, point, 1.0)?.cmp(&Rat::zero()))
    }

    /// `a - b` to so many bits.
    fn difference(&mut self, a: &Expr, b: &Expr, point: &[Rat], bits: f64) -> Option<Rat> {
        let key = [a.address(), b.address()];
        if a.jumps() || b.jumps() || !self.loaded.contains_key(&key) {
            let e = binary(
                Binary::Sub,
                self.resolve(a, point)?,
                self.resolve(b, point)?,
            );
            self.work += SAMPLE_OVERHEAD * u64::from(e.size()) / 10;
            let node = load(&self.variables, &e, 1).ok();
            self.loaded.insert(
                key,
                Loaded {
                    _sides: [a.clone(), b.clone()],
                    node,
                },
            );
        }
        let (evaluator, node) = self.loaded[&key].node.as_ref()?;
        evaluator.budget.refill(SAMPLE_SHARE);
        let before = evaluator.budget.spent();
        let point: Vec<Ratio> = point.iter().map(from_rat).collect();
        let aim = Aim {
            absolute: -SMALLEST_SAMPLE_BITS,
            ..Aim::relative(bits)
        };
        let probe = evaluator.probe(*node, &point, &aim, &evaluator.first_setting(&[*node]));
        self.work += SAMPLE_OVERHEAD + evaluator.budget.spent() - before;
        let probe = probe.ok()?;
        Some(
            probe
                .compare(&Ratio::ZERO)
                .map_or(Rat::zero(), |_| to_rat(&probe.middle())),
        )
    }

    /// An expression without jumps that has the same value at the point.
    fn resolve(&mut self, e: &Expr, point: &[Rat]) -> Option<Expr> {
        if !e.jumps() {
            return Some(e.clone());
        }
        if let Some(known) = self.resolved.get(&e.address()) {
            return known.clone();
        }
        let resolved = match e.kind() {
            Kind::If(claim, a, b) => {
                let branch = if self.truth(claim, point, &[])? { a } else { b };
                self.resolve(branch, point)
            }
            Kind::Unary(function, a) if function.jumps() => {
                self.step(*function, a, point).map(|n| number(&n))
            }
            Kind::Unary(function, a) => Some(Expr::new(
                Kind::Unary(*function, self.resolve(a, point)?),
                0..0,
            )),
            Kind::Binary(Binary::Atan2, y, x) => self.angle(y, x, point),
            Kind::Binary(operator, a, b) => Some(binary(
                *operator,
                self.resolve(a, point)?,
                self.resolve(b, point)?,
            )),
            // A jump in an integrand is not at the point.
            _ => None,
        };
        self.resolved.insert(e.address(), resolved.clone());
        resolved
    }

    /// The value of a function that is constant between the integers.
    fn step(&mut self, function: Unary, a: &Expr, point: &[Rat]) -> Option<Rat> {
        let zero = self.zero.clone();
        let rough = self.difference(a, &zero, point, SAMPLE_BITS)?;
        let whole_bits = rough.abs().to_integer().bits() as f64;
        let nearest = self
            .difference(a, &zero, point, SAMPLE_BITS + whole_bits)?
            .round();
        let nearest_number = number(&nearest);
        let side = self.order(a, &nearest_number, point);
        self.loaded.remove(&[a.address(), nearest_number.address()]);
        let beside = from_rat(&(nearest + Rat::new((side? as i8).into(), 2.into())));
        let exact = Exact::from(beside).unary(function)?;
        exact.rational().map(to_rat)
    }

    /// `atan2(y, x)` by `atan`.
    fn angle(&mut self, y: &Expr, x: &Expr, point: &[Rat]) -> Option<Expr> {
        let zero = self.zero.clone();
        let (up, right) = (self.order(y, &zero, point)?, self.order(x, &zero, point)?);
        let pis = |halves: i32| {
            binary(
                Binary::Mul,
                number(&Rat::new(halves.into(), 2.into())),
                Expr::new(Kind::Pi, 0..0),
            )
        };
        let slope = binary(
            Binary::Div,
            self.resolve(y, point)?,
            self.resolve(x, point)?,
        );
        let atan = Expr::new(Kind::Unary(Unary::Atan, slope), 0..0);
        match right {
            Ordering::Greater => Some(atan),
            Ordering::Equal => up.is_ne().then(|| pis(up as i32)),
            Ordering::Less => Some(binary(
                Binary::Add,
                atan,
                pis(if up.is_lt() { -2 } else { 2 }),
            )),
        }
    }
}
