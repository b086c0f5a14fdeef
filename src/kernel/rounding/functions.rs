//! The ranges of the elementary functions, and of their slopes.

use super::dyadic::Dyadic;
use super::range::Range;
use crate::big::BigUint;
use crate::stage::kernel::certificate::Mesh;
use crate::stage::kernel::enclose::{Encloser, Failure};
use crate::stage::kernel::expr::{Graph, Id, Node};
use crate::stage::kernel::reals::{Ratio, log2};
use crate::stage::kernel::scale::{Fault, Scale};
use crate::stage::syntax::Unary;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// The largest magnitude of an argument of `exp`, whose value has half as many bits again.
const MAX_EXPONENT: i64 = 4000;
/// The most ranges of calls that are remembered.
const MAX_REMEMBERED: usize = 1 << 14;
/// The most work of one model, in products of small integers.
const MAX_MODEL_WORK: u64 = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
    Cbrt,
    Expm1,
    Log1p,
    Erf,
    Erfc,
    /// It ignores its argument.
    Pi,
}

impl Function {
    /// Its constructor in `ck_function`.
    pub fn constructor(self) -> &'static str {
        match self {
            Self::Sqrt => "f_sqrt",
            Self::Exp => "f_exp",
            Self::Ln => "f_ln",
            Self::Sin => "f_sin",
            Self::Cos => "f_cos",
            Self::Atan => "f_atan",
            Self::Cbrt => "f_cbrt",
            Self::Expm1 => "f_expm1",
            Self::Log1p => "f_log1p",
            Self::Erf => "f_erf",
            Self::Erfc => "f_erfc",
            Self::Pi => "f_pi",
        }
    }

    pub fn unary(self) -> Option<Unary> {
        match self {
            Self::Sqrt => Some(Unary::Sqrt),
            Self::Exp => Some(Unary::Exp),
            Self::Ln => Some(Unary::Ln),
            Self::Sin => Some(Unary::Sin),
            Self::Cos => Some(Unary::Cos),
            Self::Atan => Some(Unary::Atan),
            Self::Cbrt => Some(Unary::Cbrt),
            Self::Expm1 => Some(Unary::Expm1),
            Self::Log1p => Some(Unary::Log1p),
            Self::Erf => Some(Unary::Erf),
            Self::Erfc => Some(Unary::Erfc),
            Self::Pi => None,
        }
    }

    pub(super) fn applied(self, a: Id) -> Node {
        self.unary()
            .map_or(Node::Pi, |function| Node::Unary(function, a))
    }
}

/// The places that `erfc(c)` lies below 1. Past 40 it is far below every float.
fn erfc_bits(c: &Dyadic) -> i64 {
    let n = c
        .clone()
        .clamp(0.into(), 40.into())
        .above(0)
        .whole()
        .unwrap_or(0);
    2 * n * n
}

/// What the tables of one search share: the models' scales, and the work done.
#[derive(Debug, Default)]
pub struct Arithmetic {
    scales: RefCell<HashMap<u32, Rc<Scale>>>,
    calls: RefCell<HashMap<(Function, Dyadic, Dyadic, u32), Range>>,
    /// In products of small integers.
    pub work: Cell<u64>,
}

/// A number was met that the twin will not compute with, though PVS would.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl Arithmetic {
    pub fn charge(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    /// The range of a term by a Taylor model.
    pub(super) fn modelled(
        &self,
        (graph, root): (&Graph, Id),
        region: &[(Ratio, Ratio)],
        bits: u32,
        degree: u32,
    ) -> Result<Range, TooLarge> {
        let new = || Rc::new(Scale::new(&BigUint::from(1u8), bits));
        let scale = self
            .scales
            .borrow_mut()
            .entry(bits)
            .or_insert_with(new)
            .clone();
        let mut encloser = Encloser::new(graph, region, degree, &scale);
        encloser.limit = MAX_MODEL_WORK;
        let found = encloser.enclose(&[root], &Mesh::Whole);
        self.charge(encloser.work);
        let place = 1 - log2(scale.one()) as i64;
        match found.as_deref() {
            Ok([found]) => Ok(Range::Span(
                Dyadic::new(found.lo.clone(), place),
                Dyadic::new(found.hi.clone(), place),
            )),
            Err(Failure::At {
                fault: Fault::Domain,
                ..
            }) => Ok(Range::Any),
            _ => Err(TooLarge),
        }
    }

    /// A small value needs more places. `size` is where the function is taken.
    fn call_on(
        &self,
        g: Function,
        (c, d): (&Dyadic, &Dyadic),
        size: &Dyadic,
        bits: u32,
        degree: u32,
    ) -> Result<Range, TooLarge> {
        let more = match g {
            Function::Exp => {
                let floor = size
                    .whole()
                    .filter(|n| n.abs() <= MAX_EXPONENT)
                    .ok_or(TooLarge)?;
                2 * (-floor).max(0)
            }
            Function::Erfc => erfc_bits(size),
            _ if size.is_zero() => 0,
            _ => Dyadic::from(1).quotient_binade(size).max(0),
        };
        let bits = bits + more as u32;
        let key = (g, c.clone(), d.clone(), bits);
        if let Some(known) = self.calls.borrow().get(&key) {
            return Ok(known.clone());
        }
        let mut graph = Graph::default();
        let argument = graph.add(Node::Var(0));
        let root = graph.add(g.applied(argument));
        let range = self.modelled((&graph, root), &[(c.ratio(), d.ratio())], bits, degree)?;
        let mut calls = self.calls.borrow_mut();
        if calls.len() >= MAX_REMEMBERED {
            calls.clear();
        }
        calls.insert(key, range.clone());
        Ok(range)
    }

    pub fn call_range(&self, g: Function, range: &Range, bits: u32) -> Result<Range, TooLarge> {
        let (Some((c, d)), Some(most)) = (range.ends(), range.most()) else {
            return Ok(Range::Any);
        };
        let unit = Range::around(1.into());
        Ok(match g {
            Function::Ln if !c.is_positive() => Range::Any,
            Function::Log1p if *c <= (-1).into() => Range::Any,
            Function::Sqrt
            | Function::Exp
            | Function::Ln
            | Function::Atan
            | Function::Expm1
            | Function::Log1p
            | Function::Erf
            | Function::Erfc => {
                (self.call_on(g, (c, c), c, bits, 0)?).hull(&self.call_on(g, (d, d), d, bits, 0)?)
            }
            Function::Sin | Function::Cos if d - c > 3.into() => unit,
            Function::Sin | Function::Cos => unit.meet(self.call_on(g, (c, d), &most, bits, 2)?),
            Function::Cbrt | Function::Pi => self.call_on(g, (c, d), &most, bits, 2)?,
        })
    }

    /// The slopes between two arguments, given the ranges of those and of the two values.
    pub(super) fn call_slope(
        &self,
        g: Function,
        [a, b, x, y]: [&Range; 4],
        bits: u32,
    ) -> Result<Range, TooLarge> {
        let both = a.hull(b);
        let bell = || {
            let factor = Range::Span(Dyadic::new(577, -9), Dyadic::new(578, -9));
            Ok(factor.times(&self.call_range(Function::Exp, &both.square().minus(), bits)?))
        };
        let moved = Range::point(1).plus(&both);
        Ok(match g {
            Function::Sqrt if both.is_nonnegative() => x.plus(y).reciprocal(),
            Function::Exp => x.hull(y),
            Function::Ln if both.is_nonnegative() => both.reciprocal(),
            Function::Sin => self.call_range(Function::Cos, &both, bits)?,
            Function::Cos => self.call_range(Function::Sin, &both, bits)?.minus(),
            Function::Atan => Range::point(1).plus(&both.square()).reciprocal(),
            Function::Expm1 => Range::point(1).plus(&x.hull(y)),
            Function::Log1p if moved.is_nonnegative() => moved.reciprocal(),
            Function::Erf => bell()?,
            Function::Erfc => bell()?.minus(),
            Function::Sqrt | Function::Ln | Function::Log1p | Function::Cbrt | Function::Pi => {
                Range::Any
            }
        })
    }
}
