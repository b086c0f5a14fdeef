//! The product of polynomials, cut at a total degree, and a bound on what is cut.

use super::dense;
use super::dot::Dot;
use super::poly::Poly;
use super::reals::{Int, add_magnitude, log2};
use super::scale::Scale;

/// From so many terms in each factor on, a product in one variable is summed term by term.
const LONG: usize = 8;

/// The coefficients up to degree `d` of a long polynomial in one variable.
fn long_terms(parts: &[Poly], d: usize) -> Option<Vec<&Int>> {
    let parts = Some(&parts[..parts.len().min(d + 1)]).filter(|parts| parts.len() >= LONG)?;
    parts
        .iter()
        .map(|part| matches!(part, Poly::Const(_)).then(|| part.constant()))
        .collect()
}

impl Poly {
    /// The terms of the product up to degree `d`.
    pub fn mul(&self, other: &Self, d: usize, s: &Scale) -> Self {
        let (left, right) = (self.bits(), other.bits());
        let (product, count) =
            dense::product(self, other, d, left.max(right)).unwrap_or_else(|| {
                let mut product = Self::ZERO;
                let count = product.add_product(self, other, d);
                (product, count)
            });
        s.charge_products(count + 2, left, right);
        s.charge_sums(8 + 6 * product.size(), left + right);
        product
    }

    /// Returns the number of steps taken.
    pub(super) fn add_product(&mut self, p: &Self, q: &Self, d: usize) -> usize {
        if let (Self::Const(a), Self::Const(b)) = (p, q) {
            *self.constant_mut() += a * b;
            return 1;
        }
        let (p, q) = (p.parts(), q.parts());
        let sums = self.parts_mut((p.len() + q.len() - 1).min(d + 1));
        let mut count = 0;
        if q.len() >= LONG
            && let Some(p) = long_terms(p, d)
            && let Some(q) = long_terms(q, d)
        {
            let p: Vec<(usize, &Int)> = p
                .into_iter()
                .enumerate()
                .filter(|(_, a)| !a.is_zero())
                .collect();
            let mut dot = Dot::default();
            for (k, sum) in sums.iter_mut().enumerate().take(d + 1) {
                for &(i, a) in p.iter().take_while(|(i, _)| *i <= k) {
                    if let Some(b) = q.get(k - i).filter(|b| !b.is_zero()) {
                        dot.add_product(a, b);
                        count += 1;
                    }
                }
                *sum.constant_mut() += dot.take();
            }
            return count;
        }
        for (i, a) in p.iter().enumerate().take(d + 1) {
            if a.is_zero() {
                continue;
            }
            for (j, b) in q.iter().enumerate().take(d + 1 - i) {
                if !b.is_zero() {
                    count += sums[i + j].add_product(a, b, d - i - j);
                }
            }
        }
        count + 1
    }

    /// The bit length of the largest coefficient.
    pub fn bits(&self) -> usize {
        match self {
            Self::Const(c) => log2(c),
            Self::Sum(parts) => parts.iter().map(Self::bits).max().unwrap_or(0),
        }
    }

    /// The sum of the magnitudes of the coefficients of each total degree.
    pub fn grades(&self) -> Vec<Int> {
        let mut grades = Vec::with_capacity(self.parts().len());
        self.add_grades(0, &mut grades);
        grades
    }

    fn add_grades(&self, degree: usize, grades: &mut Vec<Int>) {
        match self {
            Self::Const(c) if c.is_zero() => {}
            Self::Const(c) => {
                if grades.len() <= degree {
                    grades.resize(degree + 1, Int::ZERO);
                }
                add_magnitude(&mut grades[degree], c);
            }
            Self::Sum(parts) => {
                for (j, part) in parts.iter().enumerate() {
                    part.add_grades(degree + j, grades);
                }
            }
        }
    }

    /// The highest total degree of a stored term.
    pub fn degree(&self) -> usize {
        match self {
            Self::Const(_) => 0,
            Self::Sum(parts) => {
                let degrees = parts.iter().enumerate().map(|(j, part)| j + part.degree());
                degrees.max().unwrap_or(0)
            }
        }
    }

    /// The sum of `|x * y|` over the pairs of coefficients that [`mul`](Self::mul) drops.
    pub fn dropped(&self, other: &Self, d: usize) -> Int {
        if self.degree() + other.degree() <= d {
            return Int::ZERO;
        }
        let mut right = other.grades();
        let mut tail = Int::ZERO;
        let mut sum = Int::ZERO;
        for (i, grade) in self.grades().iter().enumerate() {
            while i + right.len() > d + 1
                && let Some(last) = right.pop()
            {
                tail += last;
            }
            if !tail.is_zero() {
                sum += grade * &tail;
            }
        }
        sum
    }
}
