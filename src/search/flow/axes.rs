//! Chooses the axes along which a tube keeps its errors: the longest direction first, and each next
//! one at a right angle to those before.

use crate::stage::kernel::Model;
use crate::stage::kernel::flow::{AXIS_UNIT, Axes};
use crate::stage::kernel::reals::{Int, log2};

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The directions in which the errors reach. They span the space, since each radius is among them.
fn directions(ends: &[Model], first: usize) -> Vec<Vec<f64>> {
    let n = ends.len();
    let mut columns = vec![vec![Int::ZERO; n]; 2 * n];
    for (i, end) in ends.iter().enumerate() {
        columns[n + i][i] = &end.err + 1;
        end.poly.for_each_term(&mut |powers, c| {
            if powers.iter().sum::<u32>() == 1 && powers.len() > first {
                let variable = powers[first..].iter().position(|&power| power == 1);
                variable.inspect(|&j| columns[j][i] = c.clone());
            }
        });
    }
    // Only the leading bits count, which keeps squares within floating point.
    let longest = columns.iter().flatten().map(log2).max().unwrap_or(0);
    let float = |c: &Int| ((c >> longest.saturating_sub(200)).to_f64()).value();
    let floats = |column: &Vec<Int>| column.iter().map(float).collect();
    let mut columns: Vec<Vec<f64>> = columns.iter().map(floats).collect();
    // A radius far below the others must outlast their rounding errors.
    let least = libm::exp2(longest.min(200) as f64 - 40.0);
    (0..n).for_each(|i| columns[n + i][i] = columns[n + i][i].max(least));
    columns
}

/// The variables from `first` on stand for errors.
pub fn choose(ends: &[Model], first: usize) -> Axes {
    let (n, mut columns) = (ends.len(), directions(ends, first));
    let mut axes: Axes = vec![Vec::new(); n];
    for _ in 0..n {
        let longest = columns
            .iter()
            .max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)));
        let mut axis = longest.cloned().unwrap_or_default();
        let length = dot(&axis, &axis).sqrt();
        axis.iter_mut().for_each(|x| *x /= length);
        for column in &mut columns {
            let along = dot(column, &axis);
            (column.iter_mut().zip(&axis)).for_each(|(x, a)| *x -= along * a);
        }
        for (row, x) in axes.iter_mut().zip(axis) {
            row.push((x * AXIS_UNIT as f64).round() as i64);
        }
    }
    axes
}
