//! The lemmas of the library that a derivation may cite.

use super::sequent::{Fact, Sequent, Signs};
use super::syntax::{Op, Term, int, num};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::syntax::Binary;
use crate::stage::syntax::Unary::{self, *};

/// The most terms of a series, and the highest power that `exp` is compared with.
const MAX_ORDER: i64 = 1000;

/// The functions whose series have a tail. `Ln` stands for `ln(1 + a)`, and that of `Erf` lacks
/// its factor `2/sqrt(pi)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Series {
    Exp,
    Sin,
    Cos,
    Atan,
    Ln,
    Erf,
}

fn inverse_factorial(n: u32) -> Ratio {
    (1..=n).fold(Ratio::ONE, |c, i| c / Ratio::from(i))
}

impl Series {
    pub fn function(self) -> Unary {
        match self {
            Self::Exp => Exp,
            Self::Sin => Sin,
            Self::Cos => Cos,
            Self::Atan => Atan,
            Self::Ln => Ln,
            Self::Erf => Erf,
        }
    }

    pub fn at(self, a: &Term) -> Term {
        match self {
            Self::Ln => (int(1) + a).call(Ln),
            _ => a.call(self.function()),
        }
    }

    fn coefficient(self, i: u32) -> Ratio {
        let alternating = |k: u32| Ratio::from(if k.is_multiple_of(2) { 1 } else { -1 });
        match (self, i % 2) {
            (Self::Exp, _) => inverse_factorial(i),
            (Self::Sin, 1) | (Self::Cos, 0) => alternating(i / 2) * inverse_factorial(i),
            (Self::Atan, 1) => alternating(i / 2) / Ratio::from(i),
            (Self::Erf, 1) => alternating(i / 2) * inverse_factorial(i / 2) / Ratio::from(i),
            (Self::Ln, _) if i > 0 => alternating(i - 1) / Ratio::from(i),
            _ => Ratio::ZERO,
        }
    }

    pub fn tail(self, n: u32, a: &Term) -> Term {
        a.under(Op::Tail(self.function(), n))
    }

    /// The most that the tail after `n` terms can be in magnitude, on [-1/2, 1/2].
    pub fn tail_bound(self, n: u32) -> Ratio {
        match self {
            Self::Exp | Self::Sin | Self::Cos => Ratio::from(2) * inverse_factorial(n),
            Self::Atan | Self::Ln | Self::Erf => Ratio::from(2),
        }
    }
}

/// In the order of their numbers in `rl_known`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "the library has a few facts that the search does not cite")]
#[repr(u8)]
#[rustfmt::skip]
pub(crate) enum Known {
    Reflexive, Symmetric, Transitive, Transfer, Opaque,
    IfTrue, IfFalse, AbsAbove, AbsBelow, MinLeft, MinRight, MaxLeft, MaxRight, SignAbove, SignBelow,
    FloorBelow, FloorAbove, FloorAtLeast, FloorAtMost, CeilFloor,
    Atan2Right, Atan2Up, Atan2Down, Atan2LeftUp, Atan2LeftDown,
    SqrtSquare, SqrtUnique, CbrtCube, CbrtUnique,
    EExp, ExpZero, ExpSum, ExpLn, LnExp, LnProduct, ExpDominates, ExpTangent, RealPowerExp,
    SinhExp, CoshExp, TanhExp, Log2Ln, Log10Ln, AsinhLn, AcoshLn, AtanhLn,
    TanQuotient, AsinAtan, AcosAsin, Pythagoras, SinSum, CosSum, SinNeg, CosNeg,
    SinQuarter, CosQuarter, SinSixth, CosSixth, SinFourth, CosFourth, SinRange, CosRange,
    AtanRange, AtanNeg, AtanOne, AtanInverse, AtanDifference, SinAtan, CosAtan, AtanTan,
    ExpRises, LnRises, SqrtRises, AtanRises, CbrtRises, SinBelow,
    ExpSeries = 80, SinSeries, CosSeries, AtanSeries, LnSeries,
    ExpTail, SinTail, CosTail, AtanTail, LnTail,
    Expm1Exp = 100, Log1pLn, ErfcErf, ErfNeg, ErfRange, ErfRises, ErfSeries, ErfTail, ErfFar,
}

impl Series {
    /// The fact that gives the series, and the one that bounds its tail.
    pub fn facts(self) -> (Known, Known) {
        match self {
            Self::Exp => (Known::ExpSeries, Known::ExpTail),
            Self::Sin => (Known::SinSeries, Known::SinTail),
            Self::Cos => (Known::CosSeries, Known::CosTail),
            Self::Atan => (Known::AtanSeries, Known::AtanTail),
            Self::Ln => (Known::LnSeries, Known::LnTail),
            Self::Erf => (Known::ErfSeries, Known::ErfTail),
        }
    }
}

fn fraction(n: i64, d: i64) -> Term {
    num(ratio(n, d))
}

fn positive(t: &Term) -> Fact {
    Fact::new(t, Signs::POSITIVE)
}

fn negative(t: &Term) -> Fact {
    Fact::new(t, Signs::NEGATIVE)
}

fn nonnegative(t: &Term) -> Fact {
    Fact::new(t, Signs::NONNEGATIVE)
}

fn nonpositive(t: &Term) -> Fact {
    Fact::new(t, Signs::NONPOSITIVE)
}

/// `None` if `n` is outside the range that the fact has for it.
#[rustfmt::skip]
pub(super) fn sequent(known: Known, n: i64, [a, b, c]: &[Term; 3]) -> Option<Sequent> {
    let order = |least: i64| (least..=MAX_ORDER).contains(&n).then_some(n as u32);
    // `rl_known` takes a row that allows every sign for one that is not there.
    let signs = || Signs::from_code(n).filter(|&signs| signs != Signs::ANY);
    let eq = |left: Term, right: Term| Fact::equal(&left, &right);
    let of = |operator: Binary| a.join(Op::Binary(operator), b);
    let choice = || Term::new(Op::If, vec![a.clone(), b.clone(), c.clone()]);
    let (one, two) = (|| int(1), || int(2));
    let half_pi = || Term::pi() / two();
    let quarters = |shift: i64| int([0, 1, 0, -1][(n % 4 + 4 + shift) as usize % 4]);
    let hypotenuse = || (one() + a.power(2)).call(Sqrt);
    let unit = |test: fn(&Term) -> Fact| vec![test(&(a + one())), test(&(one() - a))];
    let rises = |f: Unary, mut domain: Vec<Fact>| {
        let signs = signs()?;
        domain.push(Fact::new(&(a - b), signs));
        Some((domain, Fact::new(&(a.call(f) - b.call(f)), signs)))
    };
    let series = |f: Series| {
        let n = order(1)?;
        let sum = (0..n).rev().fold(f.tail(n, a), |rest, i| num(f.coefficient(i)) + a * rest);
        let sum = if f == Series::Erf { two() / Term::pi().call(Sqrt) * sum } else { sum };
        Some((vec![], eq(f.at(a), sum)))
    };
    let tail = |f: Series| {
        let n = order(1)?;
        let room = num(f.tail_bound(n)) - f.tail(n, a).call(Abs);
        Some((vec![nonnegative(&(fraction(1, 2) - a.call(Abs)))], nonnegative(&room)))
    };
    let (hypotheses, conclusion): (Vec<Fact>, Fact) = match known {
        Known::Reflexive => (vec![], Fact::equal(a, a)),
        Known::Symmetric => (vec![Fact::equal(a, b)], Fact::equal(b, a)),
        Known::Transitive => (vec![Fact::equal(a, b), Fact::equal(b, c)], Fact::equal(a, c)),
        Known::Transfer => {
            let signs = signs()?;
            (vec![Fact::equal(a, b), Fact::new(b, signs)], Fact::new(a, signs))
        }
        Known::Opaque => (vec![], Fact::equal(&a.opaque(), a)),

        Known::IfTrue => (vec![positive(a)], Fact::equal(&choice(), b)),
        Known::IfFalse => (vec![nonpositive(a)], Fact::equal(&choice(), c)),
        Known::AbsAbove => (vec![nonnegative(a)], Fact::equal(&a.call(Abs), a)),
        Known::AbsBelow => (vec![nonpositive(a)], eq(a.call(Abs), -a)),
        Known::MinLeft => (vec![nonpositive(&(a - b))], Fact::equal(&of(Binary::Min), a)),
        Known::MinRight => (vec![nonnegative(&(a - b))], Fact::equal(&of(Binary::Min), b)),
        Known::MaxLeft => (vec![nonnegative(&(a - b))], Fact::equal(&of(Binary::Max), a)),
        Known::MaxRight => (vec![nonpositive(&(a - b))], Fact::equal(&of(Binary::Max), b)),
        Known::SignAbove => (vec![positive(a)], eq(a.call(Sign), one())),
        Known::SignBelow => (vec![negative(a)], eq(a.call(Sign), int(-1))),
        Known::FloorBelow => (vec![], nonnegative(&(a - a.call(Floor)))),
        Known::FloorAbove => (vec![], positive(&(a.call(Floor) + one() - a))),
        Known::FloorAtLeast => (vec![nonnegative(&(a - int(n)))], nonnegative(&(a.call(Floor) - int(n)))),
        Known::FloorAtMost => (vec![negative(&(a - int(n.checked_add(1)?)))], nonpositive(&(a.call(Floor) - int(n)))),
        Known::CeilFloor => (vec![], eq(a.call(Ceil), -(-a).call(Floor))),
        Known::Atan2Right => (vec![positive(b)], eq(of(Binary::Atan2), (a / b).call(Atan))),
        Known::Atan2Up => (vec![positive(a)], eq(of(Binary::Atan2), half_pi() - (b / a).call(Atan))),
        Known::Atan2Down => (vec![negative(a)], eq(of(Binary::Atan2), -half_pi() - (b / a).call(Atan))),
        Known::Atan2LeftUp => (vec![negative(b), nonnegative(a)], eq(of(Binary::Atan2), (a / b).call(Atan) + Term::pi())),
        Known::Atan2LeftDown => (vec![negative(b), negative(a)], eq(of(Binary::Atan2), (a / b).call(Atan) - Term::pi())),

        Known::SqrtSquare => (vec![nonnegative(a)], Fact::equal(&a.call(Sqrt).power(2), a)),
        Known::SqrtUnique => (vec![nonnegative(b), Fact::equal(&b.power(2), a)], Fact::equal(&a.call(Sqrt), b)),
        Known::CbrtCube => (vec![], Fact::equal(&a.call(Cbrt).power(3), a)),
        Known::CbrtUnique => (vec![Fact::equal(&b.power(3), a)], Fact::equal(&a.call(Cbrt), b)),

        Known::EExp => (vec![], eq(int(0).under(Op::E), one().call(Exp))),
        Known::ExpZero => (vec![], eq(int(0).call(Exp), one())),
        Known::ExpSum => (vec![], eq((a + b).call(Exp), a.call(Exp) * b.call(Exp))),
        Known::ExpLn => (vec![positive(a)], Fact::equal(&a.call(Ln).call(Exp), a)),
        Known::LnExp => (vec![], Fact::equal(&a.call(Exp).call(Ln), a)),
        Known::LnProduct => (vec![positive(a), positive(b)], eq((a * b).call(Ln), a.call(Ln) + b.call(Ln))),
        Known::ExpDominates => {
            let term = num(inverse_factorial(order(0)?)) * a.power(n);
            (vec![nonnegative(a)], nonnegative(&(a.call(Exp) - term)))
        }
        Known::ExpTangent => (vec![], nonnegative(&(a.call(Exp) - one() - a))),
        Known::RealPowerExp => (vec![positive(a)], eq(of(Binary::Pow), (b * a.call(Ln)).call(Exp))),
        Known::SinhExp => (vec![], eq(a.call(Sinh), (a.call(Exp) - one() / a.call(Exp)) / two())),
        Known::CoshExp => (vec![], eq(a.call(Cosh), (a.call(Exp) + one() / a.call(Exp)) / two())),
        Known::TanhExp => (vec![], eq(a.call(Tanh), one() - two() / (a.call(Exp).power(2) + one()))),
        Known::Log2Ln => (vec![], eq(a.call(Log2), a.call(Ln) / two().call(Ln))),
        Known::Log10Ln => (vec![], eq(a.call(Log10), a.call(Ln) / int(10).call(Ln))),
        Known::AsinhLn => (vec![], eq(a.call(Asinh), (a + (a.power(2) + one()).call(Sqrt)).call(Ln))),
        Known::AcoshLn => (vec![nonnegative(&(a - one()))], eq(a.call(Acosh), (a + (a.power(2) - one()).call(Sqrt)).call(Ln))),
        Known::AtanhLn => (unit(positive), eq(a.call(Atanh), ((a + one()).call(Ln) - (one() - a).call(Ln)) / two())),

        Known::TanQuotient => (vec![], eq(a.call(Tan), a.call(Sin) / a.call(Cos))),
        Known::AsinAtan => (unit(nonnegative), eq(a.call(Asin), two() * (a / (one() + (one() - a.power(2)).call(Sqrt))).call(Atan))),
        Known::AcosAsin => (unit(nonnegative), eq(a.call(Acos), half_pi() - a.call(Asin))),
        Known::Pythagoras => (vec![], eq(a.call(Sin).power(2) + a.call(Cos).power(2), one())),
        Known::SinSum => (vec![], eq((a + b).call(Sin), a.call(Sin) * b.call(Cos) + a.call(Cos) * b.call(Sin))),
        Known::CosSum => (vec![], eq((a + b).call(Cos), a.call(Cos) * b.call(Cos) - a.call(Sin) * b.call(Sin))),
        Known::SinNeg => (vec![], eq((-a).call(Sin), -a.call(Sin))),
        Known::CosNeg => (vec![], eq((-a).call(Cos), a.call(Cos))),
        Known::SinQuarter => (vec![], eq((fraction(n, 2) * Term::pi()).call(Sin), quarters(0))),
        Known::CosQuarter => (vec![], eq((fraction(n, 2) * Term::pi()).call(Cos), quarters(1))),
        Known::SinSixth => (vec![], eq((Term::pi() / int(6)).call(Sin), fraction(1, 2))),
        Known::CosSixth => (vec![], eq((Term::pi() / int(6)).call(Cos), int(3).call(Sqrt) / two())),
        Known::SinFourth => (vec![], eq((Term::pi() / int(4)).call(Sin), two().call(Sqrt) / two())),
        Known::CosFourth => (vec![], eq((Term::pi() / int(4)).call(Cos), two().call(Sqrt) / two())),
        Known::SinRange => (vec![], nonnegative(&(one() - a.call(Sin).call(Abs)))),
        Known::CosRange => (vec![], nonnegative(&(one() - a.call(Cos).call(Abs)))),
        Known::AtanRange => (vec![], positive(&(half_pi() - a.call(Atan).call(Abs)))),
        Known::AtanNeg => (vec![], eq((-a).call(Atan), -a.call(Atan))),
        Known::AtanOne => (vec![], eq(one().call(Atan), Term::pi() / int(4))),
        Known::AtanInverse => (vec![positive(a)], eq(a.call(Atan), half_pi() - (one() / a).call(Atan))),
        Known::AtanDifference => {
            let cosine = one() + a * b;
            (vec![positive(&cosine)], eq(a.call(Atan), b.call(Atan) + ((a - b) / &cosine).call(Atan)))
        }
        Known::SinAtan => (vec![], eq(a.call(Atan).call(Sin), a / hypotenuse())),
        Known::CosAtan => (vec![], eq(a.call(Atan).call(Cos), one() / hypotenuse())),
        Known::AtanTan => (vec![positive(&(half_pi() - a.call(Abs)))], Fact::equal(&(a.call(Sin) / a.call(Cos)).call(Atan), a)),

        Known::ExpRises => rises(Exp, vec![])?,
        Known::LnRises => rises(Ln, vec![positive(a), positive(b)])?,
        Known::SqrtRises => rises(Sqrt, vec![nonnegative(a), nonnegative(b)])?,
        Known::AtanRises => rises(Atan, vec![])?,
        Known::CbrtRises => rises(Cbrt, vec![])?,
        Known::SinBelow => (vec![nonnegative(a)], nonnegative(&(a - a.call(Sin).call(Abs)))),

        Known::ExpSeries => series(Series::Exp)?,
        Known::SinSeries => series(Series::Sin)?,
        Known::CosSeries => series(Series::Cos)?,
        Known::AtanSeries => series(Series::Atan)?,
        Known::LnSeries => series(Series::Ln)?,
        Known::ExpTail => tail(Series::Exp)?,
        Known::SinTail => tail(Series::Sin)?,
        Known::CosTail => tail(Series::Cos)?,
        Known::AtanTail => tail(Series::Atan)?,
        Known::LnTail => tail(Series::Ln)?,

        Known::Expm1Exp => (vec![], eq(a.call(Expm1), a.call(Exp) - one())),
        Known::Log1pLn => (vec![], eq(a.call(Log1p), (one() + a).call(Ln))),
        Known::ErfcErf => (vec![], eq(a.call(Erfc), one() - a.call(Erf))),
        Known::ErfNeg => (vec![], eq((-a).call(Erf), -a.call(Erf))),
        Known::ErfRange => (vec![], positive(&(one() - a.call(Erf).call(Abs)))),
        Known::ErfRises => rises(Erf, vec![])?,
        Known::ErfSeries => series(Series::Erf)?,
        Known::ErfTail => tail(Series::Erf)?,
        Known::ErfFar => {
            let first = (one() - a.call(Erf)) * a * Term::pi().call(Sqrt) / (-a.power(2)).call(Exp);
            let share = (1..=order(0)?).fold(first, |share, i| (one() - share) * a.power(2) / num(ratio(2 * i - 1, 2)));
            (vec![positive(a)], nonnegative(&(one() - share.call(Abs))))
        }
    };
    Some(Sequent { hypotheses, conclusion })
}
