//! Values that owe nothing to the kernel: arithmetic is exact, and functions come from
//! `astro-float` with 448 bits. The kernel is tested with at most 100.

use super::term::{Operator, Term, ratio};
use crate::function::Unary;
use astro_float_num::{BigFloat, Consts, RoundingMode, Sign, WORD_BIT_SIZE, Word};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cell::RefCell;
use tm2pvs::Rat;

const BITS: usize = 448;
const MODE: RoundingMode = RoundingMode::None;

thread_local! {
    static CONSTANTS: RefCell<Consts> = RefCell::new(Consts::new().unwrap());
}

/// What a value may be off by: a cube root leaves a third of the bits.
pub fn doubt(value: &Rat) -> Rat {
    (value.abs().ceil() + Rat::one()) / Rat::from(BigInt::one() << 130)
}

fn float(x: &Rat) -> BigFloat {
    let whole = |n: &BigInt| {
        let words: Vec<Word> = n.iter_u64_digits().collect();
        let sign = if n.is_negative() {
            Sign::Neg
        } else {
            Sign::Pos
        };
        BigFloat::from_words(&words, sign, (words.len() * WORD_BIT_SIZE) as i32)
    };
    if x.is_zero() {
        return BigFloat::new(BITS);
    }
    whole(x.numer()).div(&whole(x.denom()), BITS, RoundingMode::ToEven)
}

/// Panics on NaN and infinity, so that neither passes for a value.
fn exact(x: &BigFloat) -> Rat {
    let (words, _, sign, exponent, _) = x.as_raw_parts().expect("the oracle gave no number");
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    let magnitude = Rat::from(BigInt::from(BigUint::from_bytes_le(&bytes)));
    let value = magnitude * ratio(2, 1).pow(exponent - (words.len() * WORD_BIT_SIZE) as i32);
    if sign == Sign::Neg { -value } else { value }
}

type Function = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

fn through(function: Function, x: &Rat) -> Rat {
    CONSTANTS.with_borrow_mut(|constants| exact(&function(&float(x), BITS, MODE, constants)))
}

/// By the series of `exp(x^2) * erf(x)`, which the kernel does not use.
fn erf(x: &BigFloat, bits: usize, _: RoundingMode, constants: &mut Consts) -> BigFloat {
    let mode = RoundingMode::ToEven;
    let square = x.mul(x, bits, mode);
    let (mut term, mut sum) = (x.clone(), x.clone());
    let count = 100 + 5 * exact(&square).ceil().to_u32().unwrap();
    for n in 1..count {
        let half = BigFloat::from_f64(f64::from(n) + 0.5, bits);
        term = term.mul(&square, bits, mode).div(&half, bits, mode);
        sum = sum.add(&term, bits, mode);
    }
    let root = constants.pi(bits, MODE).sqrt(bits, MODE);
    let divisor = root.mul(&square.exp(bits, MODE, constants), bits, mode);
    sum.add(&sum, bits, mode).div(&divisor, bits, mode)
}

/// `None` outside the function's domain.
pub fn apply(function: Unary, x: &Rat) -> Option<Rat> {
    let one = Rat::one();
    let (is_defined, function): (bool, Function) = match function {
        Unary::Neg => return Some(-x),
        Unary::Abs => return Some(x.abs()),
        Unary::Floor => return Some(x.floor()),
        Unary::Ceil => return Some(x.ceil()),
        Unary::Sign => return Some(x.signum()),
        Unary::Expm1 => return Some(apply(Unary::Exp, x)? - one),
        Unary::Log1p => return apply(Unary::Ln, &(x + one)),
        Unary::Erfc => return Some(one - apply(Unary::Erf, x)?),
        // From here on it differs from 1 by less than `exp(-x^2)`, which is under `2^-200`.
        Unary::Erf if x.abs() > ratio(12, 1) => return Some(x.signum()),
        Unary::Erf => (true, erf),
        Unary::Sqrt => (!x.is_negative(), |x, bits, mode, _| x.sqrt(bits, mode)),
        Unary::Cbrt => (true, |x, bits, mode, _| x.cbrt(bits, mode)),
        Unary::Exp => (true, BigFloat::exp),
        Unary::Ln => (x.is_positive(), BigFloat::ln),
        Unary::Log2 => (x.is_positive(), BigFloat::log2),
        Unary::Log10 => (x.is_positive(), BigFloat::log10),
        Unary::Sin => (true, BigFloat::sin),
        Unary::Cos => (true, BigFloat::cos),
        Unary::Tan => (through(BigFloat::cos, x).abs() > doubt(x), BigFloat::tan),
        Unary::Asin => (x.abs() <= one, BigFloat::asin),
        Unary::Acos => (x.abs() <= one, BigFloat::acos),
        Unary::Atan => (true, BigFloat::atan),
        Unary::Sinh => (true, BigFloat::sinh),
        Unary::Cosh => (true, BigFloat::cosh),
        Unary::Tanh => (true, BigFloat::tanh),
        Unary::Asinh => (true, BigFloat::asinh),
        Unary::Acosh => (*x >= one, BigFloat::acosh),
        Unary::Atanh => (x.abs() < one, BigFloat::atanh),
    };
    is_defined.then(|| through(function, x))
}

fn power(base: &Rat, exponent: &Rat, is_constant: bool) -> Option<Rat> {
    if is_constant && exponent.is_integer() {
        let n = exponent.to_i32().unwrap();
        (n >= 0 || !base.is_zero()).then(|| base.pow(n))
    } else if base.is_zero() {
        exponent.is_positive().then(Rat::zero)
    } else {
        apply(Unary::Exp, &(exponent * apply(Unary::Ln, base)?))
    }
}

/// `None` where the term is undefined.
pub fn value(term: &Term, point: &[Rat]) -> Option<Rat> {
    match term {
        Term::Number(c) => Some(c.clone()),
        Term::Var(i) => Some(point[*i].clone()),
        Term::Pi => Some(CONSTANTS.with_borrow_mut(|constants| exact(&constants.pi(BITS, MODE)))),
        Term::Call(function, a) => apply(*function, &value(a, point)?),
        Term::Binary(operator, left, right) => {
            let (a, b) = (value(left, point)?, value(right, point)?);
            match operator {
                Operator::Add => Some(a + b),
                Operator::Sub => Some(a - b),
                Operator::Mul => Some(a * b),
                Operator::Div => (!b.is_zero()).then(|| a / b),
                Operator::Pow => power(&a, &b, matches!(**right, Term::Number(_))),
                Operator::Min => Some(a.min(b)),
                Operator::Max => Some(a.max(b)),
            }
        }
    }
}

#[test]
fn the_oracle_has_the_digits_of_known_constants() {
    let digits = |x: Rat| (x * ratio(10, 1).pow(40)).floor().to_string();
    let one = Rat::one();
    assert_eq!(
        digits(apply(Unary::Exp, &one).unwrap()),
        "27182818284590452353602874713526624977572"
    );
    assert_eq!(
        digits(value(&Term::Pi, &[]).unwrap()),
        "31415926535897932384626433832795028841971"
    );
    for function in Unary::ALL {
        for x in [ratio(-7, 3), ratio(-1, 3), ratio(2, 7), ratio(9, 2)] {
            let estimate = (function.row().estimate)(x.to_f64().unwrap());
            match apply(*function, &x) {
                Some(y) => assert!(
                    (y.to_f64().unwrap() - estimate).abs() < 1e-12,
                    "{function:?}"
                ),
                None => assert!(estimate.is_nan(), "{function:?}"),
            }
        }
    }
}

#[test]
#[should_panic(expected = "the oracle gave no number")]
fn nan_is_no_value() {
    through(BigFloat::ln, &ratio(-1, 1));
}
