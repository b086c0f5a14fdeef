//! Polynomials and fractions in atoms. Nothing here proves anything: `rewrite` checks its results.

pub mod cone;
mod factor;
mod fraction;
mod polynomial;
pub mod zeros;

pub use factor::{common_factor, derivative, factors, primitive, proper_divisor, squares};
pub use fraction::Fraction;
pub use polynomial::{
    atoms, coefficients, content, divided, monic, monomial_term, polynomial_term, quotient, sum,
};
