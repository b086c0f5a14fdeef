//! Chooses the axes along which a tube keeps its errors: the longest direction first, and each next
//! one at a right angle to those before.

use super::fit::dot;
use crate::stage::kernel::Model;
use crate::stage::kernel::flow::{AXIS_UNIT, Axes};
use crate::stage::kernel::reals::{Int, log2};

/// The directions in which the errors reach. They span the space, since each radius is among them.
fn directions(ends: &[Model], first: usize, size: usize) -> Vec<Vec<f64>> {
    let n = ends.len();
    let mut columns = vec![vec![Int::ZERO; n]; size + n];
    for (i, end) in ends.iter().enumerate() {
        columns[size + i][i] = &end.err + 1;
        end.poly.for_each_term(&mut |powers, c| {
            if powers.iter().sum::<u32>() == 1 && powers.len() > first {
                let variable = powers[first..].iter().position(|&power| power == 1);
                variable
                    .filter(|&j| j < size)
                    .inspect(|&j| columns[j][i] = c.clone());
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
    (0..n).for_each(|i| columns[size + i][i] = columns[size + i][i].max(least));
    columns
}

/// The `size` variables from `first` on stand for the errors that the axes take up. If these `grow` with
/// each step, an axis follows the sum of the directions and not the longest.
pub fn choose(ends: &[Model], (first, size): (usize, usize), grow: bool) -> Axes {
    let (n, mut columns) = (ends.len(), directions(ends, first, size));
    let mut axes: Axes = vec![Vec::new(); n];
    for _ in 0..n {
        let longest = columns
            .iter()
            .max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)));
        let mut axis = longest.cloned().unwrap_or_default();
        if grow {
            let lead = axis.clone();
            for column in &columns {
                let along = dot(column, &lead) / dot(&lead, &lead).sqrt();
                let sign = f64::from(*column != lead && 2.0 * along * along > dot(column, column))
                    * along.signum();
                (axis.iter_mut().zip(column)).for_each(|(x, c)| *x += sign * c);
            }
        }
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
