//! The words for what is found about floating-point programs.

use super::finding::quote;
use super::location::near;
use super::number::approximate;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rounding::Dyadic;
use crate::stage::search::{Obstacle, Seen};
use crate::stage::syntax::Expr;

/// A binary fraction as C and a `.tm` file write it.
pub(super) fn hexadecimal(x: &Dyadic) -> String {
    if x.is_zero() {
        return "0x0p0".into();
    }
    let (sign, binade) = (if x.is_negative() { "-" } else { "" }, x.binade());
    let places = (binade - x.lowest_place() + 3) / 4 * 4;
    let digits = format!("{:x}", x.abs().scaled(places - binade).ratio().numerator());
    format!(
        "{sign}0x1{}{}p{binade}",
        if places > 0 { "." } else { "" },
        &digits[1..]
    )
}

/// Such as " at x = 0.1 (0x1.999999999999ap-4)". The hexadecimal form is exact.
pub fn at<'a>(point: impl Iterator<Item = (&'a str, Ratio)>) -> String {
    let coordinate = |(name, x): (&str, Ratio)| match Dyadic::exactly(&x) {
        Some(exact) if Dyadic::from_f64(exact.estimate().clamp(f64::MIN, f64::MAX)) == exact => {
            format!("{name} = {:?} ({})", exact.estimate(), hexadecimal(&exact))
        }
        Some(exact) => format!(
            "{name} = {} (about {})",
            hexadecimal(&exact),
            approximate(&x, 9)
        ),
        None => format!("{name} = {x}"),
    };
    let coordinates: Vec<String> = point.map(coordinate).collect();
    if coordinates.is_empty() {
        String::new()
    } else {
        format!(" at {}", coordinates.join(", "))
    }
}

pub fn seen(Seen { value, point }: &Seen) -> String {
    let place = at(point.iter().map(|(name, x)| (name.as_str(), x.clone())));
    format!("the largest value seen is {}{place}", approximate(value, 5))
}

pub fn blamed(shares: &[(Expr, f64)]) -> String {
    let share = |(e, share): &(Expr, f64)| {
        format!("{:.0}% from {}", 100.0 * share.min(1.0), quote(Some(e)))
    };
    format!(
        "where the bound is largest, it has {}",
        Vec::from_iter(shares.iter().map(share)).join(", ")
    )
}

pub fn obstacle(obstacle: &Obstacle, names: &[&str]) -> String {
    match obstacle {
        Obstacle::Task => "floating point and long loops are taken by `prove` for all points and by `bound`, and not by `exists`, `model` or `roots`".into(),
        Obstacle::Quantified => "a statement with floating point or a long loop takes no quantifier and no solution of an `ode`".into(),
        Obstacle::Unsupported(e) => format!("{} cannot stand in a statement with floating point or a long loop", quote(Some(e))),
        Obstacle::Refused(line, cause) => format!("it is refused on line {line}: {cause}"),
        Obstacle::TooLong(limit) => format!("with its roundings the program has more than {limit} operations, which is the limit"),
        Obstacle::Unbounded(name) => format!("beside floating point, the real variable `{name}` needs both ends of its domain"),
        Obstacle::Overflow(e) => format!("{} may overflow, though it does at no point that was tried", quote(e.as_ref())),
        Obstacle::Pessimistic(point) => format!(
            "the bounds of the roundings leave the claim open{}, and no input was found that refutes it; it may need some slack",
            near(names, &Vec::from_iter(point.iter().map(|x| (x.clone(), x.clone()))))
        ),
    }
}
