//! The values of the integrals in a term, which the checker's quadrature gives.

use super::interval::Interval;
use super::value::{Lack, Value};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::kernel::{Graph, Id};
use crate::stage::search::budget::{Budget, MAX_INTEGRAL_BITS};
use crate::stage::search::evaluate::{Aim, Evaluator, Shared, Stop};
use crate::stage::search::numbers::midpoint;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// An evaluator can check an integrand only with pieces, so the layer of pieces makes it.
pub type NewEvaluator = fn(Graph, &Shared) -> Evaluator;

type Query = (Term, Vec<(Ratio, Ratio)>, usize);

pub struct Integrals {
    shared: Shared,
    new: NewEvaluator,
    loaded: RefCell<HashMap<Term, Rc<(Evaluator, Id)>>>,
    values: RefCell<HashMap<Query, Result<Value, Lack>>>,
}

impl Integrals {
    pub(crate) fn new(shared: &Shared, new: NewEvaluator) -> Self {
        Self {
            shared: shared.clone(),
            new,
            loaded: RefCell::default(),
            values: RefCell::default(),
        }
    }

    /// An evaluator for the term and its node, if it is an integral.
    pub fn load(&self, term: &Term) -> Option<Rc<(Evaluator, Id)>> {
        let Op::Integral(integral) = term.op() else {
            return None;
        };
        if let Some(loaded) = self.loaded.borrow().get(term) {
            return Some(loaded.clone());
        }
        let mut graph = Graph::default();
        let names: Vec<&str> = integral.names.iter().map(String::as_str).collect();
        let node = graph.lower(&integral.expr, &names).ok()?;
        let loaded = Rc::new(((self.new)(graph, &self.shared), node));
        self.loaded
            .borrow_mut()
            .insert(term.clone(), loaded.clone());
        Some(loaded)
    }

    /// Its bits cost much more than those of a function, so it gets only some of them.
    pub(crate) fn value(
        &self,
        term: &Term,
        region: &[(Ratio, Ratio)],
        bits: usize,
        budget: &Budget,
    ) -> Result<Value, Lack> {
        let loaded = self.load(term).ok_or(Lack::OutOfReach)?;
        let (evaluator, node) = (&loaded.0, loaded.1);
        let shape = evaluator.shapes[node];
        let range = |i| {
            region
                .get(i)
                .filter(|_| shape.uses(i))
                .cloned()
                .unwrap_or_default()
        };
        let variables = match term.op() {
            Op::Integral(integral) => integral.names.len(),
            _ => 0,
        };
        let query = (
            term.clone(),
            (0..variables).map(range).collect::<Vec<_>>(),
            bits,
        );
        if let Some(value) = self.values.borrow().get(&query) {
            return value.clone();
        }
        evaluator.budget.set(budget.left());
        let value = enclose(evaluator, node, &query.1, bits);
        budget.spend(budget.left() - evaluator.budget.left());
        if budget.left() > 0 {
            self.values.borrow_mut().insert(query, value.clone());
        }
        value
    }
}

fn enclose(
    evaluator: &Evaluator,
    node: Id,
    region: &[(Ratio, Ratio)],
    bits: usize,
) -> Result<Value, Lack> {
    let accuracy = (bits / 3).min(MAX_INTEGRAL_BITS) as f64;
    let aim = Aim {
        absolute: -2.0 * accuracy,
        ..Aim::relative(accuracy)
    };
    let middle: Vec<Ratio> = region.iter().map(|(lo, hi)| midpoint(lo, hi)).collect();
    let is_point = region.iter().all(|(lo, hi)| lo == hi);
    let probe = match evaluator.probe(node, &middle, &aim, &evaluator.first_setting(&[node])) {
        Ok(probe) => probe,
        Err(Stop::Undefined(_)) if is_point => return Err(Lack::Undefined),
        Err(_) => return Err(Lack::OutOfReach),
    };
    if is_point {
        return Ok(Interval::between(&probe.lo, &probe.hi, bits).into());
    }
    let setting = probe.quadrature.ok_or(Lack::OutOfReach)?;
    let enclosed = (evaluator.enclose(&[node], region, &setting)).map_err(|_| Lack::OutOfReach)?;
    let [lo, hi] =
        [&enclosed.values[0].lo, &enclosed.values[0].hi].map(|end| enclosed.scale.value(end));
    Ok(Interval::between(&lo, &hi, bits).into())
}
