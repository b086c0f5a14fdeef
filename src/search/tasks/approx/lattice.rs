//! A short basis of a lattice by Lenstra, Lenstra and Lovász, and a near point by Babai.

use super::real::{Real, nearest_integer};
use crate::stage::kernel::reals::Int;

/// A vector in Gram and Schmidt's terms.
#[derive(Clone)]
struct Row {
    /// Its shares of the orthogonal parts of the rows before it.
    shares: Vec<Real>,
    /// The square of its own orthogonal part.
    height: Real,
    /// The multiples of the first basis that make it, or that were added to it.
    multiples: Vec<Int>,
}

/// A basis, and a target as its last row.
pub struct Lattice {
    rows: Vec<Row>,
}

impl Lattice {
    /// From the inner products of the basis and the target, each with those up to itself. `None` if
    /// rounding has made the basis dependent.
    pub fn new(products: &[Vec<Real>]) -> Option<Self> {
        let (mut rows, size) = (Vec::<Row>::new(), products.len() - 1);
        for (i, products) in products.iter().enumerate() {
            let (mut parts, mut shares) = (Vec::<Real>::new(), Vec::new());
            let rest = |j: usize, shares: &[Real], parts: &[Real]| {
                (shares.iter().zip(parts)).fold(products[j].clone(), |rest, (a, b)| rest - a * b)
            };
            for (j, row) in rows.iter().enumerate() {
                parts.push(rest(j, &row.shares, &parts));
                shares.push(&parts[j] / &row.height);
            }
            rows.push(Row {
                height: Some(rest(i, &shares, &parts)).filter(|h| i == size || *h > Real::ZERO)?,
                multiples: (0..size).map(|j| u8::from(i == j).into()).collect(),
                shares,
            });
        }
        Some(Self { rows })
    }

    /// Takes the nearest multiple of row `j` from row `k`. Returns the work.
    fn shorten(&mut self, k: usize, j: usize) -> u64 {
        let times = nearest_integer(&self.rows[k].shares[j]);
        if times.is_zero() {
            return 0;
        }
        let (before, after) = self.rows.split_at_mut(k);
        let (row, other, factor) = (&mut after[0], &before[j], Real::from(times.clone()));
        (row.shares.iter_mut().zip(&other.shares)).for_each(|(a, b)| *a -= &factor * b);
        row.shares[j] -= factor;
        (row.multiples.iter_mut().zip(&other.multiples)).for_each(|(a, b)| *a -= &times * b);
        2 * j as u64 + 2
    }

    /// Exchanges rows `k - 1` and `k`. The first then has this height. Returns the work.
    fn swap(&mut self, k: usize, height: Real) -> u64 {
        let old = self.rows[k].shares.pop().unwrap_or_default();
        let new = &old * &self.rows[k - 1].height / &height;
        let lower = &self.rows[k - 1].height * &self.rows[k].height / &height;
        self.rows.swap(k - 1, k);
        (self.rows[k - 1].height, self.rows[k].height) = (height, lower);
        for Row { shares, .. } in &mut self.rows[k + 1..] {
            let second = &shares[k - 1] - &old * &shares[k];
            shares[k - 1] = &shares[k] + &new * &second;
            shares[k] = second;
        }
        self.rows[k].shares.push(new);
        4 * (self.rows.len() - k) as u64 + 8
    }

    /// Reduces the basis while there is work left, and then moves the target near 0.
    pub fn reduce(&mut self, left: &mut u64) {
        let (size, mut k) = (self.rows.len() - 1, 1);
        while k < size && *left > 0 {
            let mut work = self.shorten(k, k - 1);
            let (row, before) = (&self.rows[k], &self.rows[k - 1].height);
            let height = &row.height + &row.shares[k - 1] * &row.shares[k - 1] * before;
            if height < before - (before.clone() >> 3) {
                work += self.swap(k, height);
                k = (k - 1).max(1);
            } else {
                work += (0..k - 1).rev().map(|j| self.shorten(k, j)).sum::<u64>();
                k += 1;
            }
            *left = left.saturating_sub(work);
        }
        for j in (0..size).rev() {
            self.shorten(size, j);
        }
    }

    /// Each vector of the basis in terms of the first basis, and then what was added to the target.
    pub fn multiples(self) -> Vec<Vec<Int>> {
        self.rows.into_iter().map(|row| row.multiples).collect()
    }
}
