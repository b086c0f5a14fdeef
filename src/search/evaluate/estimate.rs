//! Intervals of terms in floating point. They steer the search, and decide nothing.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Signs, Term};
use crate::stage::syntax::function::{Domain, Parity, Slope};
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;
use std::f64::consts::{E, FRAC_PI_2, PI, TAU};
use std::ops::{Add, Mul, Neg, Sub};

/// More than the relative error of any one operation.
const SLACK: f64 = 4.0 * f64::EPSILON;

/// An interval whose ends may be infinite. A claim is 1, 0, or [0, 1] if that is not known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub lo: f64,
    pub hi: f64,
}

impl Span {
    /// Also stands for a value that is not defined.
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    pub fn of(c: &Ratio) -> Self {
        let near = c.to_f64();
        let exact = near.error_ref().is_none();
        let span = Self::point(near.value());
        match exact {
            true => span,
            false => span.widened().off_zero(Signs::of(c)),
        }
    }

    fn widened(self) -> Self {
        let down = |x: f64| x.min(f64::MAX) - (x.abs() * SLACK).min(f64::MAX / 4.0);
        match self.lo.is_nan() || self.hi.is_nan() {
            true => Self::ALL,
            false => Self::new(down(self.lo), -down(-self.hi)),
        }
    }

    /// Makes up for underflow, for a value with these signs.
    fn off_zero(self, signs: Signs) -> Self {
        let tiny = |side: Signs| f64::MIN_POSITIVE * f64::from(u8::from(signs.meets(side)));
        Self::new(
            self.lo - tiny(Signs::NEGATIVE),
            self.hi + tiny(Signs::POSITIVE),
        )
        .within(Self::with_signs(signs))
    }

    fn with_signs(signs: Signs) -> Self {
        let end = |side: Signs| {
            if signs.meets(side) {
                f64::INFINITY
            } else {
                0.0
            }
        };
        Self::new(-end(Signs::NEGATIVE), end(Signs::POSITIVE))
    }

    pub fn signs(self) -> Signs {
        let some = |holds: bool, signs: Signs| if holds { signs } else { Signs::NONE };
        some(self.lo < 0.0, Signs::NEGATIVE)
            | some(self.lo <= 0.0 && self.hi >= 0.0, Signs::ZERO)
            | some(self.hi > 0.0, Signs::POSITIVE)
    }

    pub fn middle(self) -> f64 {
        self.lo / 2.0 + self.hi / 2.0
    }

    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    pub fn magnitude(self) -> f64 {
        self.hi.max(-self.lo)
    }

    pub fn is_finite(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    /// The common part, or the nearer end of `other` if there is none.
    pub fn within(self, other: Self) -> Self {
        let inside = |x: f64| x.max(other.lo).min(other.hi);
        Self::new(inside(self.lo), inside(self.hi))
    }

    fn abs(self) -> Self {
        Self::new(self.lo.max(-self.hi).max(0.0), self.magnitude())
    }

    pub fn reciprocal(self) -> Self {
        match self.signs() {
            Signs::POSITIVE | Signs::NEGATIVE => Self::new(1.0 / self.hi, 1.0 / self.lo).widened(),
            Signs::NONNEGATIVE => Self::new(1.0 / self.hi, f64::INFINITY).widened(),
            Signs::NONPOSITIVE => -(-self).reciprocal(),
            _ => Self::ALL,
        }
    }

    pub fn power(self, n: u64) -> Self {
        match n {
            0 => Self::point(1.0),
            1 => self,
            _ if n.is_multiple_of(2) => (self.abs() * self.abs()).power(n / 2),
            _ => {
                let end = |x: f64| Self::point(x) * Self::point(x).power(n - 1);
                Self::new(end(self.lo).lo, end(self.hi).hi)
            }
        }
    }

    /// Whether it holds `phase` plus a multiple of `period`, give or take rounding.
    fn reaches(self, phase: f64, period: f64) -> bool {
        let turns = Self::new((self.lo - phase) / period, (self.hi - phase) / period).widened();
        (turns.lo - SLACK).ceil() <= turns.hi + SLACK
    }

    /// An argument is first brought inside the function's domain. One that misses it by far has
    /// no value, but for `sqrt`, which the rules take as 0 there.
    pub fn call(self, function: Unary) -> Self {
        let row = function.row();
        let domain = match row.domain {
            Domain::Reals => Self::ALL,
            Domain::From { end, .. } => Self::new(end.into(), f64::INFINITY),
            Domain::Unit { .. } => Self::new(-1.0, 1.0),
            Domain::OffPoles if self.reaches(FRAC_PI_2, PI) => return Self::ALL,
            Domain::OffPoles => Self::ALL,
        };
        if (self.hi < domain.lo || self.lo > domain.hi) && function != Unary::Sqrt {
            return Self::ALL;
        }
        let a = self.within(domain);
        let ends =
            |a: Self| Self::point((row.estimate)(a.lo)).hull(Self::point((row.estimate)(a.hi)));
        let crest = match function {
            Unary::Sin => Some(FRAC_PI_2),
            Unary::Cos => Some(0.0),
            Unary::Neg => return -a,
            Unary::Abs => return a.abs(),
            Unary::Exp | Unary::Erfc => return ends(a).widened().off_zero(Signs::POSITIVE),
            _ if function.jumps() => return ends(a),
            _ => None,
        };
        match (crest, row.slope, row.parity) {
            (Some(crest), ..) => {
                let (span, unit) = (ends(a).widened(), Self::new(-1.0, 1.0));
                let lo = if a.reaches(crest + PI, TAU) {
                    -1.0
                } else {
                    span.lo
                };
                let hi = if a.reaches(crest, TAU) { 1.0 } else { span.hi };
                Self::new(lo, hi).within(unit)
            }
            (_, Slope::Mixed, Parity::Even) => ends(a.abs()).widened(),
            _ => ends(a).widened(),
        }
    }

    pub fn binary(self, operator: Binary, b: Self) -> Self {
        match operator {
            Binary::Add => self + b,
            Binary::Sub => self - b,
            Binary::Mul => self * b,
            Binary::Div if b.reciprocal() == Self::ALL => Self::ALL,
            Binary::Div => self * b.reciprocal(),
            Binary::Pow => (b * self.call(Unary::Ln)).call(Unary::Exp),
            Binary::Min => Self::new(self.lo.min(b.lo), self.hi.min(b.hi)),
            Binary::Max => Self::new(self.lo.max(b.lo), self.hi.max(b.hi)),
            Binary::Atan2 if b.lo <= 0.0 && self.lo < 0.0 && self.hi >= 0.0 => {
                Self::new(-PI, PI).widened()
            }
            Binary::Atan2 => {
                let corners =
                    [self.lo, self.hi].map(|y| [b.lo, b.hi].map(|x| libm::atan2(y + 0.0, x)));
                let corners = corners.into_iter().flatten().map(Self::point);
                corners.reduce(Self::hull).map_or(Self::ALL, Self::widened)
            }
        }
    }

    /// The truth of "the sign is one of these".
    fn has(self, signs: Signs) -> Self {
        let number = |holds: bool| f64::from(u8::from(holds));
        Self::new(
            number(self.signs().within(signs)),
            number(self.signs().meets(signs)),
        )
    }
}

impl Neg for Span {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for Span {
    type Output = Self;

    /// A sum that is exact is not widened, so that a point on an edge is seen to be on it.
    fn add(self, other: Self) -> Self {
        let end = |a: f64, b: f64| match a + b {
            sum if sum - a == b && sum - b == a => Self::point(sum),
            sum => Self::point(sum).widened(),
        };
        Self::new(end(self.lo, other.lo).lo, end(self.hi, other.hi).hi)
    }
}

impl Sub for Span {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Span {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let end = |a: f64, b: f64| match a * b {
            _ if a == 0.0 || b == 0.0 => Self::point(0.0),
            product if product.is_normal() && (a as f32 as f64, b as f32 as f64) == (a, b) => {
                Self::point(product)
            }
            product => {
                let sign = Signs::single((a.signum() * b.signum()) as i8);
                Self::point(product).widened().off_zero(sign)
            }
        };
        let low = end(self.lo, other.lo).hull(end(self.lo, other.hi));
        low.hull(end(self.hi, other.lo))
            .hull(end(self.hi, other.hi))
    }
}

enum Instruction {
    Input(usize),
    Constant(Span),
    Apply(Op, Vec<usize>),
}

/// Terms, prepared to be estimated many times.
pub struct Tape {
    /// Each distinct subterm, operands first.
    pub terms: Vec<Term>,
    instructions: Vec<Instruction>,
    positions: HashMap<Term, usize>,
}

impl Tape {
    /// The `inputs` may be any subterms. An integral, or a variable that is no input, can be anything.
    pub fn new<'a>(roots: impl IntoIterator<Item = &'a Term>, inputs: &[Term]) -> Self {
        let (mut terms, mut instructions) = (Vec::new(), Vec::new());
        let mut positions: HashMap<Term, usize> = HashMap::new();
        for root in roots {
            for term in root.subterms(|term| inputs.contains(term) || positions.contains_key(term))
            {
                if positions.contains_key(&term) {
                    continue;
                }
                instructions.push(match (inputs.iter().position(|x| *x == term), term.op()) {
                    (Some(i), _) => Instruction::Input(i),
                    (_, Op::Num(c)) => Instruction::Constant(Span::of(c)),
                    (_, op) => Instruction::Apply(
                        op.clone(),
                        term.args().iter().map(|a| positions[a]).collect(),
                    ),
                });
                positions.insert(term.clone(), terms.len());
                terms.push(term);
            }
        }
        Self {
            terms,
            instructions,
            positions,
        }
    }

    /// Where the estimates hold that of a subterm of the roots.
    pub fn position(&self, term: &Term) -> usize {
        self.positions[term]
    }

    /// An estimate for each of `terms`.
    pub fn at(&self, point: &[f64]) -> Vec<Span> {
        let inputs: Vec<Span> = point.iter().copied().map(Span::point).collect();
        self.over(&inputs, |_, span| span)
    }

    /// The same on a box. `narrow` may improve each estimate before it is used.
    pub fn over(&self, inputs: &[Span], narrow: impl Fn(&Term, Span) -> Span) -> Vec<Span> {
        let mut spans: Vec<Span> = Vec::with_capacity(self.terms.len());
        for (term, instruction) in self.terms.iter().zip(&self.instructions) {
            let span = match instruction {
                Instruction::Input(i) => inputs[*i],
                Instruction::Constant(span) => *span,
                Instruction::Apply(op, args) => apply(
                    op,
                    [0, 1, 2].map(|i| args.get(i).map_or(Span::ALL, |&at| spans[at])),
                ),
            };
            spans.push(narrow(term, span));
        }
        spans
    }
}

fn apply(op: &Op, [a, b, c]: [Span; 3]) -> Span {
    let not = |a: Span| a.has(Signs::FALSE);
    let or = |a: Span, b: Span| a.binary(Binary::Max, b).has(Signs::TRUE);
    let and = |a: Span, b: Span| a.binary(Binary::Min, b).has(Signs::TRUE);
    match op {
        Op::Num(c) => Span::of(c),
        Op::Var(_) | Op::Integral(_) | Op::Tail(..) => Span::ALL,
        Op::Pi => Span::point(PI).widened(),
        Op::E => Span::point(E).widened(),
        Op::Unary(function) => a.call(*function),
        Op::Power(n) if *n < 0 => a.power(n.unsigned_abs()).reciprocal(),
        Op::Power(n) => a.power(n.unsigned_abs()),
        Op::Opaque => a,
        Op::Binary(operator) => a.binary(*operator, b),
        Op::Compare(relation) => (a - b).has(Signs::holding(*relation)),
        Op::Within => and(
            (a - b).has(Signs::NONNEGATIVE),
            (c - a).has(Signs::NONNEGATIVE),
        ),
        Op::Any => Span::point(1.0),
        Op::Not => not(a),
        Op::And => and(a, b),
        Op::Or => or(a, b),
        Op::Implies => or(not(a), b),
        Op::Iff => and(or(not(a), b), or(not(b), a)),
        Op::If if a.lo > 0.0 => b,
        Op::If if a.hi <= 0.0 => c,
        Op::If => b.hull(c),
    }
}
