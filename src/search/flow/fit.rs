//! Linear algebra in floating point, for fitting a polynomial to samples.

use crate::stage::search::budget::{FIT_ROUNDS, LEAST_FIT_MARGIN};

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The powers of each monomial up to a degree.
pub fn monomials(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    let extend = |powers: Vec<usize>| {
        let left = degree - powers.iter().sum::<usize>();
        (0..=left).map(move |k| [&powers[..], &[k]].concat())
    };
    (0..variables).fold(vec![Vec::new()], |all, _| {
        all.into_iter().flat_map(extend).collect()
    })
}

/// Brings the rows to reduced echelon form, and returns the column of each pivot.
fn reduce(rows: &mut [Vec<f64>], columns: usize, tolerance: f64) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..columns {
        let (done, size) = (pivots.len(), |row: &Vec<f64>| row[column].abs());
        let best = (done..rows.len()).max_by(|&a, &b| size(&rows[a]).total_cmp(&size(&rows[b])));
        let Some(best) = best.filter(|&best| size(&rows[best]) > tolerance) else {
            continue;
        };
        rows.swap(done, best);
        let pivot: Vec<f64> = rows[done].iter().map(|x| x / rows[done][column]).collect();
        for row in rows.iter_mut() {
            let factor = row[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(x, p)| *x -= factor * p);
        }
        rows[done] = pivot;
        pivots.push(column);
    }
    pivots
}

/// A basis of the vectors whose product with each row is about 0.
pub fn kernel(mut rows: Vec<Vec<f64>>, columns: usize) -> Vec<Vec<f64>> {
    let pivots = reduce(&mut rows, columns, 1e-8);
    let vector = |free: usize| {
        let entry = |column| match pivots.iter().position(|&pivot| pivot == column) {
            Some(row) => -rows[row][free],
            None => f64::from(column == free),
        };
        (0..columns).map(entry).collect()
    };
    (0..columns)
        .filter(|c| !pivots.contains(c))
        .map(vector)
        .collect()
}

/// The weights, with the sum 1, of the shortest combination of the points.
fn nearest_weights(points: &[&Vec<f64>]) -> Option<Vec<f64>> {
    let row = |a: &&Vec<f64>| {
        points
            .iter()
            .map(|b| dot(a, b) + 1.0)
            .chain([1.0])
            .collect()
    };
    let (mut rows, count): (Vec<Vec<f64>>, _) = (points.iter().map(row).collect(), points.len());
    (reduce(&mut rows, count, 1e-15).len() == count).then_some(())?;
    let sum: f64 = rows.iter().map(|row| row[count]).sum();
    Some(rows.iter().map(|row| row[count] / sum).collect())
}

/// A unit vector whose product with each row is positive, with about the largest margin. It points
/// to the nearest point of the rows' convex hull, which Wolfe's method finds.
pub fn separating(rows: &[Vec<f64>]) -> Option<Vec<f64>> {
    let (mut corral, mut weights) = (vec![rows.first()?], vec![1.0]);
    for _ in 0..FIT_ROUNDS {
        let entry = |k| corral.iter().zip(&weights).map(|(row, w)| row[k] * w).sum();
        let point: Vec<f64> = (0..rows[0].len()).map(entry).collect();
        let length = dot(&point, &point).sqrt();
        let products = rows.iter().map(|row| (dot(row, &point), row));
        let (least, worst) = products.min_by(|a, b| a.0.total_cmp(&b.0))?;
        if length.is_nan() || length < LEAST_FIT_MARGIN {
            return None;
        } else if least > 0.8 * length * length {
            return Some(point.iter().map(|x| x / length).collect());
        }
        corral.push(worst);
        weights.push(0.0);
        loop {
            let target = nearest_weights(&corral)?;
            let shares = (0..target.len()).filter(|&k| target[k] <= 0.0);
            let shares = shares.map(|k| (weights[k] / (weights[k] - target[k]), k));
            let Some((share, leaving)) = shares.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                weights = target;
                break;
            };
            (weights.iter_mut().zip(target)).for_each(|(w, goal)| *w += share * (goal - *w));
            corral.remove(leaving);
            weights.remove(leaving);
        }
    }
    None
}
