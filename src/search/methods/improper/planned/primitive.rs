//! Antiderivatives by a table, by parts and by partial fractions. The rules check each.

use super::terms::{
    T, at, changed, folded, graph, is_free, linear, minus, over, plus, raised, times,
};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::syntax::{Binary, Unary};
use std::cell::Cell;

/// How many products one search may look at, and how many steps may lie inside each other.
const STEPS: u32 = 400;
const DEPTH: u32 = 12;

/// A multiple of a product of powers. Only the bases depend on the variable.
#[derive(Clone)]
struct Product {
    scale: Term,
    factors: Vec<(Term, Term)>,
}

fn half() -> Term {
    num(ratio(1, 2))
}

fn whole(exponent: &Term) -> Option<i8> {
    i8::try_from(exponent.number().filter(|c| c.is_int())?.numerator()).ok()
}

impl Product {
    fn of(term: &Term) -> Self {
        let one = Self {
            scale: int(1),
            factors: Vec::new(),
        };
        one.with(term, &int(1))
    }

    /// Times a power of the term.
    fn with(mut self, term: &Term, n: &Term) -> Self {
        let is_whole = whole(n).is_some();
        match (term.op(), term.args()) {
            _ if is_free(term) => self.scale = times(&self.scale, &raised(term, n)),
            (Op::Binary(Binary::Mul), [a, b]) if is_whole => return self.with(a, n).with(b, n),
            (Op::Binary(Binary::Div), [a, b]) if is_whole => {
                return self.with(a, n).with(b, &times(&int(-1), n));
            }
            (Op::Power(m), [a]) if is_whole => return self.with(a, &times(&int(*m), n)),
            (Op::Unary(Unary::Sqrt), [a]) => return self.with(a, &times(&half(), n)),
            (Op::Binary(Binary::Pow), [a, m]) if is_free(m) => return self.with(a, &times(m, n)),
            (Op::Binary(Binary::Pow), [a, m]) if is_free(a) => {
                return self.with(&times(&a.call(Unary::Ln), m).call(Unary::Exp), n);
            }
            (Op::Unary(Unary::Exp), [a]) if *n != int(1) => {
                return self.with(&times(n, a).call(Unary::Exp), &int(1));
            }
            _ => {
                let is_exp = |base: &Term| matches!(base.op(), Op::Unary(Unary::Exp));
                match self
                    .factors
                    .iter_mut()
                    .find(|(base, _)| base == term || is_exp(base) && is_exp(term))
                {
                    Some((base, _)) if is_exp(base) => {
                        *base = plus(&base.args()[0], &term.args()[0]).call(Unary::Exp)
                    }
                    Some((_, m)) => *m = plus(m, n),
                    None => self.factors.push((term.clone(), n.clone())),
                }
                self.factors.retain(|(_, m)| *m != int(0));
            }
        }
        self
    }

    fn term(&self) -> Term {
        (self.factors.iter()).fold(self.scale.clone(), |all, (base, n)| {
            times(&all, &raised(base, n))
        })
    }

    fn without(&self, i: usize) -> Self {
        let mut rest = self.clone();
        rest.factors.remove(i);
        rest
    }

    /// The constant that it is times the derivative of `u`.
    fn per_slope(&self, u: &Term) -> Option<Term> {
        let slope = Self::of(&folded(&u.slope(T)?));
        let mut quotient = self.clone();
        for (base, n) in &slope.factors {
            let known = quotient
                .factors
                .iter()
                .position(|factor| factor.0 == *base && factor.1 == *n)?;
            quotient.factors.remove(known);
        }
        quotient
            .factors
            .is_empty()
            .then(|| over(&quotient.scale, &slope.scale))
    }
}

/// `[a, w, d]` if the term is `a*w^2 + d`, where `w` is the variable plus a constant.
fn square(term: &Term) -> Option<[Term; 3]> {
    let [double, b] = linear(&folded(&term.slope(T)?), T)?;
    let shift = over(&b, &double);
    let least = minus(&at(term, &int(0)), &times(&times(&half(), &b), &shift));
    (double != int(0)).then(|| [times(&half(), &double), plus(&Term::var(T), &shift), least])
}

/// Signs are read at one point inside the range.
pub struct Table<'a> {
    sample: &'a [Ratio],
    t: f64,
    steps: Cell<u32>,
}

impl<'a> Table<'a> {
    pub fn new(sample: &'a [Ratio], t: f64) -> Self {
        Self {
            sample,
            t,
            steps: Cell::new(STEPS),
        }
    }

    pub fn primitive(&self, integrand: &Term) -> Option<Term> {
        self.sum(&folded(integrand), DEPTH)
    }

    fn sign(&self, term: &Term) -> Term {
        int(if graph(term, self.sample)(self.t) < 0.0 {
            -1
        } else {
            1
        })
    }

    fn magnitude(&self, term: &Term) -> Term {
        times(&self.sign(term), term)
    }

    fn root(&self, term: &Term) -> Term {
        match (term.op(), term.args()) {
            (Op::Power(2), [base]) => self.magnitude(base),
            _ => raised(&self.magnitude(term), &half()),
        }
    }

    fn sum(&self, term: &Term, depth: u32) -> Option<Term> {
        self.steps.set(self.steps.get().checked_sub(1)?);
        match (term.op(), term.args()) {
            _ if is_free(term) => Some(times(term, &Term::var(T))),
            (Op::Binary(Binary::Add), [a, b]) => {
                Some(plus(&self.sum(a, depth)?, &self.sum(b, depth)?))
            }
            (Op::Binary(Binary::Sub), [a, b]) => {
                Some(minus(&self.sum(a, depth)?, &self.sum(b, depth)?))
            }
            _ => {
                let (product, depth) = (Product::of(term), depth.checked_sub(1)?);
                if product.factors.is_empty() {
                    return self.sum(&product.scale, depth);
                }
                let each = || {
                    product
                        .factors
                        .iter()
                        .enumerate()
                        .map(|(i, (base, n))| (base, n, product.without(i)))
                };
                let rewritten = |(base, n, rest)| self.sum_of(self.simpler(base, n, rest)?, depth);
                (each().find_map(|(base, n, rest)| self.direct(base, n, &rest)))
                    .or_else(|| each().find_map(rewritten))
                    .or_else(|| {
                        each().find_map(|(base, n, rest)| self.by_parts(base, n, &rest, depth))
                    })
            }
        }
    }

    fn sum_of(&self, products: [Product; 2], depth: u32) -> Option<Term> {
        Some(plus(
            &self.sum(&products[0].term(), depth)?,
            &self.sum(&products[1].term(), depth)?,
        ))
    }

    /// For a power of `base` times the rest.
    fn direct(&self, base: &Term, n: &Term, rest: &Product) -> Option<Term> {
        if let Some(scale) = rest.per_slope(base) {
            let next = plus(n, &int(1));
            return Some(match next == int(0) {
                true => times(&scale, &self.magnitude(base).call(Unary::Ln)),
                false => times(&over(&scale, &next), &raised(base, &next)),
            });
        }
        if let (Op::Unary(function), [u]) = (base.op(), base.args()) {
            return (rest.per_slope(u).and_then(|scale| {
                Some(times(&scale, &self.of_function(*function, u, whole(n)?)?))
            }))
            .or_else(|| self.damped(base, n, rest));
        }
        let found = self
            .of_quadratic(base, whole(&times(&int(2), n))?)
            .filter(|_| rest.factors.is_empty())?;
        Some(times(&rest.scale, &found))
    }

    fn of_function(&self, function: Unary, u: &Term, n: i8) -> Option<Term> {
        let (f, less) = (
            |function| u.call(function),
            |term: Term| times(&int(-1), &term),
        );
        let wave = || f(Unary::Sin) * f(Unary::Cos);
        let rows = [
            (Unary::Exp, 1, f(Unary::Exp)),
            (Unary::Sin, 1, less(f(Unary::Cos))),
            (Unary::Cos, 1, f(Unary::Sin)),
            (Unary::Sin, 2, half() * (u - wave())),
            (Unary::Cos, 2, half() * (u + wave())),
            (Unary::Cos, -2, f(Unary::Tan)),
            (
                Unary::Tan,
                1,
                less(self.magnitude(&f(Unary::Cos)).call(Unary::Ln)),
            ),
            (Unary::Sinh, 1, f(Unary::Cosh)),
            (Unary::Cosh, 1, f(Unary::Sinh)),
            (Unary::Cosh, -2, f(Unary::Tanh)),
            (Unary::Tanh, 1, f(Unary::Cosh).call(Unary::Ln)),
        ];
        rows.into_iter()
            .find(|row| row.0 == function && row.1 == n)
            .map(|row| row.2)
    }

    /// For `exp(a*t + c)` times a sine or a cosine of `b*t + d`.
    fn damped(&self, growth: &Term, n: &Term, rest: &Product) -> Option<Term> {
        let ([(wave, m)], Op::Unary(Unary::Exp)) = (&rest.factors[..], growth.op()) else {
            return None;
        };
        let angle = wave.args().first().filter(|_| [n, m] == [&int(1); 2])?;
        let ([a, _], [b, _]) = (linear(&growth.args()[0], T)?, linear(angle, T)?);
        let turned = match wave.op() {
            Op::Unary(Unary::Sin) => times(&int(-1), &angle.call(Unary::Cos)),
            op => matches!(op, Op::Unary(Unary::Cos)).then(|| angle.call(Unary::Sin))?,
        };
        let scale = over(&rest.scale, &plus(&times(&a, &a), &times(&b, &b)));
        Some(times(
            &scale,
            &(growth * plus(&times(&a, wave), &times(&b, &turned))),
        ))
    }

    /// For a power of a quadratic `q`, in halves.
    fn of_quadratic(&self, q: &Term, halves: i8) -> Option<Term> {
        let [a, w, d] = square(q).filter(|parts| parts[2] != int(0))?;
        let (root_a, root_d) = (self.root(&a), self.root(&d));
        let (z, signs) = (
            over(&times(&root_a, &w), &root_d),
            [&a, &d].map(|c| self.sign(c) == int(1)),
        );
        let ln = |term: Term| self.magnitude(&term).call(Unary::Ln);
        let power = |halves: i8| raised(q, &num(ratio(halves, 2)));
        Some(match (halves, signs) {
            (-2, [true, true] | [false, false]) => over(
                &times(&self.sign(&d), &z.call(Unary::Atan)),
                &times(&root_a, &root_d),
            ),
            (-2, _) => over(
                &times(&self.sign(&d), &ln((int(1) + &z) / (int(1) - &z))),
                &times(&int(2), &times(&root_a, &root_d)),
            ),
            (-1, [false, _]) => over(&z.call(Unary::Asin), &root_a),
            (-1, _) => over(&ln(times(&root_a, &w) + power(1)), &root_a),
            (-3, _) => over(&(w * power(-1)), &d),
            (1..=5, _) if halves % 2 == 1 => {
                let lower = times(
                    &times(&int(halves.into()), &d),
                    &self.of_quadratic(q, halves - 2)?,
                );
                over(
                    &plus(&(w * power(halves)), &lower),
                    &int(i64::from(halves) + 1),
                )
            }
            (-8..=-4, _) => {
                let higher = times(
                    &int(i64::from(halves) + 3),
                    &self.of_quadratic(q, halves + 2)?,
                );
                over(
                    &minus(&higher, &(w * power(halves + 2))),
                    &times(&int(i64::from(halves) + 2), &d),
                )
            }
            _ => return None,
        })
    }

    /// Two products that add up to a power of `base` times the rest, and have lower degrees.
    fn simpler(&self, base: &Term, n: &Term, rest: Product) -> Option<[Product; 2]> {
        let (one, whole_n) = (int(1), whole(n));
        let with = |rest: &Product, terms: &[(&Term, &Term)]| {
            terms
                .iter()
                .fold(rest.clone(), |all, (term, n)| all.with(term, n))
        };
        let fewer = |by: i64| with(&rest, &[(base, &minus(n, &int(by)))]);
        if let (Op::Binary(operator @ (Binary::Add | Binary::Sub)), [a, b], Some(1..=8)) =
            (base.op(), base.args(), whole_n)
        {
            let sign = int(if *operator == Binary::Add { 1 } else { -1 });
            return Some([
                with(&fewer(1), &[(a, &one)]),
                with(&fewer(1), &[(b, &one), (&sign, &one)]),
            ]);
        }
        let (t, is_below) = (Term::var(T), |n: &Term| whole(n).is_some_and(|n| n < 0));
        rest.factors.iter().find_map(|(other, m)| {
            // The power of the variable is a combination of the other base and 1.
            let degrees = |term: &Term| {
                let even = || {
                    square(term)
                        .filter(|parts| parts[1] == t)
                        .map(|[a, _, d]| (2, [a, d]))
                };
                linear(term, T).map(|line| (1, line)).or_else(even)
            };
            let (degree, [a, b]) = degrees(other).filter(|(_, [a, _])| *a != int(0))?;
            if *base == t && whole_n? >= degree {
                let lower = with(&fewer(degree.into()), &[(&a, &int(-1))]);
                return Some([
                    with(&lower, &[(other, &one)]),
                    with(&lower, &[(&times(&int(-1), &b), &one)]),
                ]);
            }
            let (own, [c, d]) = degrees(base).filter(|_| is_below(n) && is_below(m))?;
            // 1 is a combination of the two bases, or of the other and the square of the variable.
            let (steps, determinant) = match (own, degree) {
                _ if own == degree => (1, minus(&times(&c, &b), &times(&a, &d))),
                (1, 2) if *base == t => (2, b.clone()),
                _ => return None,
            };
            let all = with(&fewer(0), &[(&determinant, &int(-1))]);
            let second = with(&all, &[(base, &int(steps)), (&times(&int(-1), &a), &one)]);
            (determinant != int(0)).then(|| [with(&all, &[(other, &one), (&c, &one)]), second])
        })
    }

    /// Differentiates a logarithm, an inverse function, or else a power of the variable.
    fn by_parts(&self, base: &Term, n: &Term, rest: &Product, depth: u32) -> Option<Term> {
        let is_inverse = |base: &Term| {
            matches!(
                base.op(),
                Op::Unary(Unary::Ln | Unary::Atan | Unary::Asin | Unary::Acos | Unary::Asinh)
            )
        };
        let is_polynomial =
            *base == Term::var(T) && !rest.factors.iter().any(|(other, _)| is_inverse(other));
        whole(n).filter(|n| *n > 0 && (is_inverse(base) || is_polynomial))?;
        // One factor of the variable stays with a function of its square.
        let (u, other) = [0, 1]
            .into_iter()
            .take(1 + usize::from(is_polynomial && *n != int(1)))
            .find_map(|kept| {
                let other = self.sum(&rest.clone().with(base, &int(kept)).term(), depth)?;
                Some((raised(base, &minus(n, &int(kept))), other))
            })?;
        Some(minus(
            &times(&u, &other),
            &self.sum(&times(&folded(&u.slope(T)?), &other), depth)?,
        ))
    }
}

/// A guess at the limit of an antiderivative at an end. `near` is a point close to it.
pub fn limit(primitive: &Term, end: Option<&Term>, samples: &[Vec<Ratio>], near: f64) -> Term {
    let value = |term: &Term| graph(term, &samples[0])(near);
    let of = |term: &Term| limit(term, end, samples, near);
    match (primitive.op(), primitive.args()) {
        _ if is_free(primitive) => return primitive.clone(),
        (Op::Binary(Binary::Add), [a, b]) => return plus(&of(a), &of(b)),
        (Op::Binary(Binary::Sub), [a, b]) => return minus(&of(a), &of(b)),
        (Op::Binary(Binary::Mul), [a, b]) if is_free(a) || is_free(b) => {
            return times(&of(a), &of(b));
        }
        (Op::Binary(Binary::Div), [a, b]) if is_free(b) => return over(&of(a), b),
        _ => {}
    }
    let settled = changed(primitive, &|part| {
        let inner = value(part.args().first().filter(|inner| !is_free(inner))?);
        let sign = int(inner.signum() as i64);
        match part.op() {
            _ if inner.abs() < 1e3 => None,
            Op::Unary(Unary::Atan) => Some(times(&times(&half(), &sign), &Term::pi())),
            Op::Unary(Unary::Tanh) => Some(sign),
            op => (matches!(op, Op::Unary(Unary::Exp)) && inner < 0.0).then(|| int(0)),
        }
    });
    let there = end.map_or(settled.clone(), |end| at(&settled, end));
    if is_free(&there)
        && (value(&there) - value(primitive)).abs()
            < 0.9 * (value(primitive).abs() + 1e-3) + value(&there).abs()
    {
        return there;
    }
    // What has no value at the end mostly vanishes there, or comes to a short number.
    let seen = value(primitive);
    let is_short = |c: &f64| *c != 0.0 && (seen * 12.0 - c).abs() < 1e-5;
    Some((seen * 12.0).round())
        .filter(is_short)
        .map_or(int(0), |c| num(ratio(c as i64, 12)))
}
