//! A shorter point that serves as well as a given one.

use crate::big::Abs;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::numbers::{
    decimal_exponent, length, power_of_ten, round_down, round_nearest, simplest,
};

const DIGITS: [i64; 13] = [1, 2, 3, 4, 5, 6, 8, 11, 15, 20, 30, 50, 100];
/// A number whose decimal exponent is beyond this is brought as near to 1 as it can be.
const PLAIN_EXPONENT: i64 = 4;

fn unit(x: &Ratio, digits: i64) -> Ratio {
    if x.is_zero() {
        Ratio::ONE
    } else {
        power_of_ten(decimal_exponent(x) + 1 - digits)
    }
}

/// The power of ten of the same sign as `x` that is nearest to 1 and serves, found by halving.
fn moderated(x: &Ratio, serves: impl Fn(&Ratio) -> bool) -> Option<Ratio> {
    let power = |exponent| x.signum() * power_of_ten(exponent);
    let exponent = Some(x).filter(|x| !x.is_zero()).map(decimal_exponent)?;
    let mut far = [exponent, exponent + 1]
        .into_iter()
        .find(|&e| e.abs() > PLAIN_EXPONENT && serves(&power(e)))?;
    let mut near = 0;
    while (far - near).abs() > 1 {
        let middle = (far + near) / 2;
        *if serves(&power(middle)) {
            &mut far
        } else {
            &mut near
        } = middle;
    }
    Some(power(far))
}

fn shortest(x: &Ratio, serves: impl Fn(&Ratio) -> bool) -> Option<Ratio> {
    if let Some(power) = moderated(x, &serves) {
        return Some(power);
    }
    for digits in DIGITS {
        let unit = unit(x, digits);
        let below = round_down(x, &unit);
        if below == *x {
            return None;
        }
        let above = &below + &unit;
        let fraction = simplest(&below, &above);
        let is_short = length(&fraction) as i64 <= 2 * digits + 2;
        if is_short && fraction == *x {
            return None;
        }
        let mut candidates = vec![below, above];
        candidates.sort_by_key(|c| (c - x).abs());
        candidates.extend(is_short.then_some(fraction));
        if let Some(found) = candidates.into_iter().find(&serves) {
            return Some(found);
        }
    }
    None
}

/// Rounds all coordinates together, and then each by itself.
pub fn simplified(point: &[Ratio], serves: impl Fn(&[Ratio]) -> bool) -> Vec<Ratio> {
    let rounded = |&digits: &i64| {
        point
            .iter()
            .map(|x| round_nearest(x, &unit(x, digits)))
            .collect::<Vec<_>>()
    };
    let is_short = point.iter().all(|x| length(x) <= 16);
    let mut together = DIGITS
        .iter()
        .map(rounded)
        .take_while(|_| point.len() > 1 && !is_short);
    let mut best = together
        .find(|rounded| serves(rounded))
        .unwrap_or_else(|| point.to_vec());
    for i in 0..best.len() {
        let with =
            |x: &Ratio| serves(&[&best[..i], std::slice::from_ref(x), &best[i + 1..]].concat());
        if let Some(x) = shortest(&best[i], with) {
            best[i] = x;
        }
    }
    best
}
