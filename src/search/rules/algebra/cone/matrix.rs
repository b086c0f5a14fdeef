//! Small square matrices of floats. Only the basic operations are used, in a fixed order, so that
//! every machine finds the same certificate.

use std::ops::{Index, IndexMut};

#[derive(Clone, Debug)]
pub struct Matrix {
    pub size: usize,
    values: Vec<f64>,
}

impl Index<usize> for Matrix {
    type Output = [f64];

    fn index(&self, row: usize) -> &[f64] {
        &self.values[row * self.size..(row + 1) * self.size]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.values[row * self.size..(row + 1) * self.size]
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub fn add_multiple(sum: &mut [f64], c: f64, row: &[f64]) {
    sum.iter_mut().zip(row).for_each(|(x, y)| *x += c * y);
}

impl Matrix {
    /// `c` times the identity.
    pub fn diagonal(size: usize, c: f64) -> Self {
        let mut values = vec![0.0; size * size];
        values.iter_mut().step_by(size + 1).for_each(|x| *x = c);
        Self { size, values }
    }

    pub fn dot(&self, other: &Self) -> f64 {
        dot(&self.values, &other.values)
    }

    /// `self + c * other`.
    pub fn plus(mut self, c: f64, other: &Self) -> Self {
        add_multiple(&mut self.values, c, &other.values);
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::diagonal(self.size, 0.0);
        for i in 0..self.size {
            for (k, c) in self[i].iter().enumerate().filter(|(_, c)| **c != 0.0) {
                add_multiple(&mut product[i], *c, &other[k]);
            }
        }
        product
    }

    pub fn symmetric(mut self) -> Self {
        for i in 0..self.size {
            for j in 0..i {
                let mean = (self[i][j] + self[j][i]) / 2.0;
                (self[i][j], self[j][i]) = (mean, mean);
            }
        }
        self
    }

    /// Cholesky's factor, from and in the lower triangle. `pivot` gives a diagonal entry from what
    /// is left of the matrix's own, and that itself.
    fn factored(mut self, pivot: impl Fn(f64, f64) -> Option<f64>) -> Option<Factor> {
        for i in 0..self.size {
            for j in 0..=i {
                let left = self[i][j] - dot(&self[i][..j], &self[j][..j]);
                self[i][j] = match i == j {
                    true => pivot(left, self[i][i])?,
                    false => left / self[j][j],
                };
            }
        }
        Some(Factor(self))
    }

    /// `None` unless the matrix is positive definite.
    pub fn definite(self) -> Option<Factor> {
        self.factored(|left, _| (left > 0.0).then(|| left.sqrt()))
    }

    /// Rows that depend on earlier ones are left out: their unknowns come out as 0.
    pub fn semidefinite(self) -> Option<Factor> {
        self.factored(|left, whole| match left > 1e-14 * whole.abs() {
            true => Some(left.sqrt()),
            false => left.is_finite().then_some(f64::INFINITY),
        })
    }

    /// Gauss and Jordan's elimination, on the largest diagonal entry each time, while that exceeds
    /// `least`. Gives each pivot's place and size, and its row, which is then 1 there and 0 at the
    /// other pivots. The rows span the range of a semidefinite matrix.
    pub fn pivots(mut self, least: f64) -> Vec<(usize, f64, Vec<f64>)> {
        let (mut open, mut found) = (Vec::from_iter(0..self.size), Vec::new());
        while let Some(&p) = open
            .iter()
            .max_by(|&&a, &&b| self[a][a].total_cmp(&self[b][b]))
            && self[p][p] > least
        {
            open.retain(|&i| i != p);
            found.push((p, self[p][p]));
            let row = Vec::from_iter(self[p].iter().map(|x| x / self[p][p]));
            for i in 0..self.size {
                let c = -self[i][p];
                add_multiple(&mut self[i], c, &row);
            }
            self[p].copy_from_slice(&row);
        }
        (found
            .into_iter()
            .map(|(p, size)| (p, size, self[p].to_vec())))
        .collect()
    }
}

pub struct Factor(Matrix);

impl Factor {
    pub fn solve(&self, x: &mut [f64]) {
        for i in 0..x.len() {
            x[i] = (x[i] - dot(&self.0[i][..i], &x[..i])) / self.0[i][i];
        }
        for i in (0..x.len()).rev() {
            x[i] /= self.0[i][i];
            let c = -x[i];
            add_multiple(&mut x[..i], c, &self.0[i][..i]);
        }
    }

    pub fn inverse(&self) -> Matrix {
        let mut inverse = Matrix::diagonal(self.0.size, 1.0);
        (0..inverse.size).for_each(|i| self.solve(&mut inverse[i]));
        inverse.symmetric()
    }
}
