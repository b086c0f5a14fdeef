//! The enclosure of each function.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::scale::{Fault, Scale};
use crate::stage::syntax::Unary;

/// PVS reads negation and `abs` as operators, and the others from its table of functions.
pub(crate) fn elementary_call(
    function: Unary,
    y: &Enclosure,
    d: usize,
    s: &Scale,
) -> Result<Enclosure, Fault> {
    match function {
        Unary::Neg => Ok(y.neg()),
        Unary::Abs => Ok(y.abs()),
        Unary::Sqrt => y.sqrt(d, s),
        Unary::Exp => y.exp(d, s),
        Unary::Ln => y.ln(d, s),
        Unary::Sin => Ok(y.sincos(d, s)?.sin()),
        Unary::Cos => Ok(y.sincos(d, s)?.cos()),
        Unary::Tan => y.tan(d, s),
        Unary::Asin => y.asin(d, s),
        Unary::Acos => y.acos(d, s),
        Unary::Atan => y.atan(d, s),
        Unary::Sinh => y.sinh(d, s),
        Unary::Cosh => y.cosh(d, s),
        Unary::Tanh => y.tanh(d, s),
        Unary::Log2 => y.log(2, d, s),
        Unary::Log10 => y.log(10, d, s),
        Unary::Cbrt => y.cbrt(d, s),
        Unary::Asinh => y.asinh(d, s),
        Unary::Acosh => y.acosh(d, s),
        Unary::Atanh => y.atanh(d, s),
        Unary::Expm1 => y.expm1(d, s),
        Unary::Log1p => y.log1p(d, s),
        Unary::Erf => y.erf(d, s),
        Unary::Erfc => y.erfc(d, s),
        // The checker has no term for these, and `Graph::lower` refuses them.
        Unary::Floor | Unary::Ceil | Unary::Sign => Err(Fault::Domain),
    }
}
