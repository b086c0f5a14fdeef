//! The checker's arithmetic, for programs.

use super::tree::Unary;
use crate::Rat;
use crate::stage::kernel::reals::{from_rat, to_rat};
use crate::stage::kernel::{Enclosure, Scale, Setting};
use crate::stage::syntax::Binary;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

/// A polynomial and a remainder that hold a function on a box, computed as the PVS checker does.
///
/// The polynomial is in variables that run over [-1, 1] as the box's own run over their ranges.
/// An operation whose argument may leave its domain gives `None`, and so does `/`.
///
/// ```
/// use tm2pvs::{Rat, kernel::TaylorModel, syntax::Unary};
///
/// let ratio = |n: i32, d: i32| Rat::new(n.into(), d.into());
/// let [x] = TaylorModel::variables([(ratio(-1, 2), ratio(1, 2))], 12, 64);
/// let (sin, cos) = (x.apply(Unary::Sin).unwrap(), x.apply(Unary::Cos).unwrap());
///
/// // Plain intervals would give about [0.77, 1.23].
/// let (lo, hi) = (&sin * &sin + &cos * &cos).range();
/// assert!(lo <= ratio(1, 1) && ratio(1, 1) <= hi);
/// assert!(hi - lo < ratio(1, 1_000_000_000));
///
/// assert!((&sin / &cos).is_some());
/// assert!((&cos / &sin).is_none());
/// ```
///
/// # Panics
///
/// An operator panics when its operands come from different calls of [`variables`](Self::variables).
#[derive(Clone, Debug)]
pub struct TaylorModel {
    enclosure: Enclosure,
    space: Rc<Space>,
}

#[derive(Debug)]
struct Space {
    dimension: usize,
    degree: usize,
    scale: Scale,
}

impl TaylorModel {
    /// The variables of a box, given the two ends of each. Products are cut at the total `degree`,
    /// and coefficients are multiples of `2^-bits`.
    pub fn variables<const N: usize>(ranges: [(Rat, Rat); N], degree: u32, bits: u32) -> [Self; N] {
        let scale = Setting::new(bits, degree).scale();
        let space = Rc::new(Space {
            dimension: N,
            degree: degree as usize,
            scale,
        });
        std::array::from_fn(|i| {
            let (a, b) = (from_rat(&ranges[i].0), from_rat(&ranges[i].1));
            let enclosure = Enclosure::var(i, (&a).min(&b), (&a).max(&b), &space.scale);
            Self {
                enclosure,
                space: space.clone(),
            }
        })
    }

    /// A constant on the same box.
    pub fn constant(&self, value: &Rat) -> Self {
        self.with(Enclosure::constant(&from_rat(value), &self.space.scale))
    }

    /// A function of this one, unless it may be undefined or is too large to compute.
    pub fn apply(&self, function: Unary) -> Option<Self> {
        let Space { degree, scale, .. } = &*self.space;
        Some(self.with(self.enclosure.unary(function.into(), *degree, scale).ok()?))
    }

    /// As [`apply`](Self::apply), for any function by its name in a `.tm` file. Gives `None` too
    /// for a name of no continuous function.
    pub fn call(&self, name: &str) -> Option<Self> {
        let Space { degree, scale, .. } = &*self.space;
        let function = crate::stage::syntax::Unary::named(name)?;
        Some(self.with(self.enclosure.unary(function, *degree, scale).ok()?))
    }

    /// An interval that holds every value.
    pub fn range(&self) -> (Rat, Rat) {
        let end = |units| to_rat(&self.space.scale.value(units));
        (end(&self.enclosure.lo), end(&self.enclosure.hi))
    }

    /// The terms of the polynomial: the power of each variable, and the coefficient.
    ///
    /// ```
    /// use tm2pvs::{Rat, kernel::TaylorModel};
    ///
    /// let whole = |n: i32| Rat::from_integer(n.into());
    /// let [x, y] = TaylorModel::variables([(whole(0), whole(2)), (whole(-3), whole(3))], 2, 32);
    /// let product = x * y; // (1 + u) * 3v
    /// assert_eq!(product.terms(), [(vec![0, 1], whole(3)), (vec![1, 1], whole(3))]);
    /// assert_eq!(product.remainder(), whole(0));
    /// ```
    pub fn terms(&self) -> Vec<(Vec<u32>, Rat)> {
        let mut terms = Vec::new();
        self.enclosure
            .model
            .poly
            .for_each_term(&mut |powers, units| {
                let mut powers = powers.to_vec();
                powers.resize(self.space.dimension, 0);
                terms.push((powers, to_rat(&self.space.scale.value(units))));
            });
        terms
    }

    /// How far the function can be from the polynomial.
    pub fn remainder(&self) -> Rat {
        to_rat(&self.space.scale.value(&self.enclosure.model.err))
    }

    fn with(&self, enclosure: Enclosure) -> Self {
        Self {
            enclosure,
            space: self.space.clone(),
        }
    }

    fn operand<'a>(&self, other: &'a Self) -> &'a Enclosure {
        assert!(
            Rc::ptr_eq(&self.space, &other.space),
            "the two models are on different boxes"
        );
        &other.enclosure
    }
}

/// Implements an operator for models and for references to them.
macro_rules! operator {
    ($name:ident, $method:ident, $output:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $name for &TaylorModel {
            type Output = $output;

            fn $method(self, other: Self) -> $output {
                let ($a, $b) = (self, self.operand(other));
                $body
            }
        }

        impl $name for TaylorModel {
            type Output = $output;

            fn $method(self, other: Self) -> $output {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add, add, TaylorModel, |a, b| a.with(a.enclosure.add(b)));
operator!(Sub, sub, TaylorModel, |a, b| a.with(a.enclosure.sub(b)));
operator!(Mul, mul, TaylorModel, |a, b| a.with(a.enclosure.mul(
    b,
    a.space.degree,
    &a.space.scale
)));
operator!(Div, div, Option<TaylorModel>, |a, b| {
    let quotient = a
        .enclosure
        .binary(Binary::Div, b, a.space.degree, &a.space.scale);
    Some(a.with(quotient.ok()?))
});

impl Neg for &TaylorModel {
    type Output = TaylorModel;

    fn neg(self) -> TaylorModel {
        self.with(self.enclosure.neg())
    }
}

impl Neg for TaylorModel {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
