//! Points of a region that are worth trying.

use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::search::budget::SIMPLE_POINT_BITS;
use crate::stage::search::numbers::{power_of_two, simplest};

/// The point of the region that a point of the unit box stands for.
pub fn from_unit(region: &[(Ratio, Ratio)], unit: &[Ratio]) -> Vec<Ratio> {
    let place = |((lo, hi), u): (&(Ratio, Ratio), &Ratio)| (lo + hi + (hi - lo) * u) / ratio(2, 1);
    region.iter().zip(unit).map(place).collect()
}

pub fn corner(region: &[(Ratio, Ratio)], top: bool) -> Vec<Ratio> {
    region
        .iter()
        .map(|(lo, hi)| if top { hi } else { lo }.clone())
        .collect()
}

/// A point where nothing is likely to vanish by accident.
pub fn generic_point(region: &[(Ratio, Ratio)]) -> Vec<Ratio> {
    let unit: Vec<Ratio> = (0..region.len())
        .map(|i| ratio(937 - i * 109 % 700, 1024))
        .collect();
    from_unit(region, &unit)
}

/// The simplest point of the region within `2^-closeness` of its width from `point`.
pub fn simple_point(region: &[(Ratio, Ratio)], point: &[Ratio], closeness: i64) -> Vec<Ratio> {
    let near = |((lo, hi), x): (&(Ratio, Ratio), &Ratio)| {
        let (x, reach) = (x.max(lo).min(hi), (hi - lo) * power_of_two(-closeness));
        simplest(lo.max(&(x - &reach)), hi.min(&(x + &reach)))
    };
    region.iter().zip(point).map(near).collect()
}

/// Simple points ever nearer to `point`.
pub fn simple_points(region: &[(Ratio, Ratio)], point: &[Ratio]) -> Vec<Vec<Ratio>> {
    let mut points: Vec<_> = SIMPLE_POINT_BITS
        .iter()
        .map(|&closeness| simple_point(region, point, closeness))
        .collect();
    points.dedup();
    points
}

/// Points spread over a box from `-i16::MAX` to `i16::MAX`. Every other one is a vertex.
pub fn scattered_units(dimension: usize, seed: u64) -> impl Iterator<Item = Vec<i16>> {
    let mut state = seed;
    [true, false].into_iter().cycle().map(move |is_vertex| {
        let coordinate = |_| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let u = ((state >> 48) as i16).max(-i16::MAX);
            if is_vertex { u.signum() * i16::MAX } else { u }
        };
        (0..dimension).map(coordinate).collect()
    })
}

/// Points spread over the region, the same ones each time.
pub fn scatter(region: &[(Ratio, Ratio)], count: usize) -> impl Iterator<Item = Vec<Ratio>> {
    let unit = |u: i16| {
        if u.abs() == i16::MAX {
            ratio(u.signum(), 1)
        } else {
            ratio(u, 1 << 15)
        }
    };
    let place =
        move |units: Vec<i16>| from_unit(region, &units.into_iter().map(unit).collect::<Vec<_>>());
    scattered_units(region.len(), 1).take(count).map(place)
}
