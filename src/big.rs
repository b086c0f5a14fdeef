//! Integers and fractions of any size. No other module names the crates that provide them.
//!
//! There are two families. The kernel and the search compute in the fast one. The other is what
//! the public interface promised, so parsed numbers and results are in it.

pub use dashu_float::FBig;
pub use dashu_float::round::mode::HalfEven;
pub use dashu_int::ops::{
    Abs, BitTest, DivEuclid, DivRemEuclid, Gcd, NthRoot, PowerOfTwo, RemEuclid, SquareRoot,
    UnsignedAbs,
};
pub use dashu_int::{DoubleWord, IBig, UBig, Word};
pub use dashu_ratio::RBig;

pub use num_bigint::{BigInt, BigUint};
pub use num_integer::Integer;
pub use num_rational::BigRational;
pub use num_traits::{One, Signed, ToPrimitive, Zero, pow};
