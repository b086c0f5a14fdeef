//! Points and regions in a message. Each phrase starts with a space, or is empty.

use super::number::{approximate, show, show_exact};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::numbers::{decimal_exponent, lg, midpoint, simplest};
use crate::stage::search::{Exact, Heading};

/// Such as " at x = 1, y = 2", and nothing without a variable.
fn located(word: &str, names: &[&str], values: impl IntoIterator<Item = String>) -> String {
    let pairs: Vec<String> = names
        .iter()
        .zip(values)
        .map(|(name, x)| format!("{name} = {x}"))
        .collect();
    if pairs.is_empty() {
        String::new()
    } else {
        format!(" {word} {}", pairs.join(", "))
    }
}

/// Such as " at x = pi/2", or " near x = 0.333" for values that are too long to show.
pub fn at(names: &[&str], point: &[Exact]) -> String {
    let values: Vec<String> = point.iter().map(show_exact).collect();
    let word = if values.iter().any(|x| x.starts_with("about ")) {
        "near"
    } else {
        "at"
    };
    located(
        word,
        names,
        values
            .iter()
            .map(|x| x.trim_start_matches("about ").to_owned()),
    )
}

pub fn at_rational(names: &[&str], point: &[Ratio]) -> String {
    let point: Vec<Exact> = point.iter().cloned().map(Exact::from).collect();
    at(names, &point)
}

pub fn near(names: &[&str], region: &[(Ratio, Ratio)]) -> String {
    let short = |(lo, hi): &(Ratio, Ratio)| {
        let simple = simplest(lo.min(hi), lo.max(hi));
        approximate(
            &if simple.is_zero() {
                simple
            } else {
                midpoint(lo, hi)
            },
            7,
        )
    };
    located("near", names, region.iter().map(short))
}

/// Such as " on x in [1, 2]", or " near x = 1" once the ends look alike.
pub fn on(names: &[&str], region: &[(Ratio, Ratio)]) -> String {
    let narrow =
        |(lo, hi): &(Ratio, Ratio)| lg(&(hi - lo)) < lg(&midpoint(lo, hi)).max(-10.0) - 14.0;
    if region.iter().all(narrow) {
        return near(names, region);
    }
    let range = |(name, (lo, hi)): (&&str, &(Ratio, Ratio))| {
        let digits = |x: &Ratio| {
            if x.is_zero() || lo == hi {
                4
            } else {
                (decimal_exponent(x) - decimal_exponent(&(hi - lo))).clamp(1, 12) + 3
            }
        };
        let end = |x: &Ratio| {
            Some(show(x))
                .filter(|text| text.len() <= 8)
                .unwrap_or_else(|| approximate(x, digits(x) as u32))
        };
        format!("{name} in [{}, {}]", end(lo), end(hi))
    };
    format!(
        " on {}",
        names
            .iter()
            .zip(region)
            .map(range)
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// Such as " near x = 0.25, y = inf", for a point in floating point.
pub fn near_estimate(names: &[&str], point: Option<&[f64]>) -> String {
    let short = |&x: &f64| match Ratio::try_from(x) {
        Ok(x) => approximate(&x, 7),
        Err(_) if x.is_nan() => "any value".to_owned(),
        Err(_) => x.to_string(),
    };
    located("near", names, point.unwrap_or_default().iter().map(short))
}

/// Such as " as x goes to inf, at y = 1".
pub fn towards(names: &[&str], headings: &[Heading]) -> String {
    let short = |x: &Ratio| {
        Some(show(x))
            .filter(|text| text.len() <= 8)
            .unwrap_or_else(|| approximate(x, 7))
    };
    let (mut moving, mut staying) = (Vec::new(), Vec::new());
    for (name, heading) in names.iter().zip(headings) {
        match heading {
            Heading::Stays(x) => staying.push(format!("{name} = {}", short(x))),
            Heading::Nears(x) => moving.push(format!("{name} goes to {}", short(x))),
            Heading::Infinity { is_upward: true } => moving.push(format!("{name} goes to inf")),
            Heading::Infinity { is_upward: false } => moving.push(format!("{name} goes to -inf")),
        }
    }
    match (moving.join(" and "), staying.join(", ")) {
        (moving, staying) if moving.is_empty() && staying.is_empty() => String::new(),
        (moving, staying) if moving.is_empty() => format!(" near {staying}"),
        (moving, staying) if staying.is_empty() => format!(" as {moving}"),
        (moving, staying) => format!(" as {moving}, at {staying}"),
    }
}
