//! Says in words why a statement is false, undefined or undecided.

use super::Outcome;
use super::engine::{Engine, Obstacle, Stuck};
use super::exact::{Exact, exact_point};
use super::numbers::{
    decimal_exponent, lg, midpoint, round_down_to_digits, show, show_rounded, simplest,
};
use super::probe::{Aim, Probe};
use super::undefined::{Place, Undefined};
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::{Gap, Id, Node};
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Expr, Kind, Unary};
use dashu_int::ops::Abs;

/// The most characters of an expression in a message.
const MAX_QUOTED: usize = 60;

fn quote(e: Option<&Expr>) -> String {
    let Some(text) = e.map(Expr::to_string) else {
        return "the expression".into();
    };
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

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

fn at(names: &[&str], point: &[Exact]) -> String {
    let values: Vec<String> = point.iter().map(Exact::to_string).collect();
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

fn near(names: &[&str], region: &[(Ratio, Ratio)]) -> String {
    let short = |(lo, hi): &(Ratio, Ratio)| {
        let simple = simplest(lo.min(hi), lo.max(hi));
        show_rounded(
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

fn amount(probe: &Probe, from: &Ratio) -> String {
    let distance = (probe.middle() - from).abs();
    if probe.lo == probe.hi && round_down_to_digits(&distance, 6) == distance {
        show_rounded(&distance, 6)
    } else {
        format!("about {}", show_rounded(&distance, 3))
    }
}

impl Engine {
    pub fn refuted(&self, names: &[&str], gap: Option<&Gap>, point: &[Ratio]) -> Outcome {
        let probe = |gap: &Gap| {
            let aim = Aim {
                relative: 14.0,
                ..Aim::sign(&gap.floor)
            };
            let probe = self
                .probe(gap.node, point, &aim, &self.first_setting(&[gap.node]))
                .ok()?;
            let exact = self.exact_rational(gap.node, point);
            Some(exact.map_or(probe.clone(), |value| Probe {
                lo: value.clone(),
                hi: value,
                ..probe
            }))
        };
        let how = match gap.map(|gap| (probe(gap), &gap.floor)) {
            Some((Some(probe), floor)) if probe.hi < *floor => {
                format!("it misses by {}", amount(&probe, floor))
            }
            Some((None, _)) => "the two sides are in the wrong order".into(),
            _ => "the two sides are equal".into(),
        };
        Outcome::Refuted {
            message: format!(
                "the claim is false{}: {how}",
                at(names, &exact_point(point))
            ),
            point: point.iter().map(to_rat).collect(),
        }
    }

    pub fn undefined(&self, names: &[&str], found: &Undefined) -> Outcome {
        let bound = found.integrals.iter().map(|&integral| {
            match self.graph.source(integral).map(Expr::kind) {
                Some(Kind::Integral { variable, .. }) => variable.as_str(),
                _ => "the variable of integration",
            }
        });
        let all: Vec<&str> = bound.chain(names.iter().copied()).collect();
        let (need, operand) = self.need(found.node);
        let is_tan = matches!(self.graph[found.node], Node::Unary(Unary::Tan, _));
        let argument = self.graph[found.node]
            .operands()
            .next()
            .unwrap_or(found.node);
        // Only the variables that matter are named.
        let named = |i: &usize| self.shapes[found.node].uses(*i);
        let shown: Vec<usize> = (0..all.len()).filter(named).collect();
        let shown_names: Vec<&str> = shown.iter().map(|&i| all[i]).collect();
        let zero = if is_tan {
            "an odd multiple of pi/2"
        } else if matches!(self.graph[found.node], Node::Unary(f, _) if matches!(f.row().domain, Domain::Unit { .. }))
        {
            "1 or -1"
        } else {
            "0"
        };
        let (fact, point) = match &found.place {
            Place::At(point) => {
                let value = if is_tan {
                    zero.into()
                } else {
                    self.describe(argument, point)
                };
                let place: Vec<Exact> = shown.iter().map(|&i| point[i].clone()).collect();
                let free = point[found.integrals.len()..]
                    .iter()
                    .map(|x| x.rational().map(to_rat));
                (
                    format!("is {value}{}", at(&shown_names, &place)),
                    free.collect(),
                )
            }
            Place::Between(a, b) => {
                let region: Vec<_> = shown
                    .iter()
                    .map(|&i| (a[i].clone(), b[i].clone()))
                    .collect();
                (format!("is {zero}{}", near(&shown_names, &region)), None)
            }
        };
        Outcome::Undefined {
            span: self.graph.source(found.node).map_or(0..0, Expr::span),
            point,
            message: format!("{need}, but {operand} {fact}"),
        }
    }

    fn describe(&self, node: Id, point: &[Exact]) -> String {
        if let Some(value) = self.exact(node, point) {
            return value.to_string();
        }
        let point: Vec<Ratio> = point.iter().map(|x| x.bounds().0).collect();
        let probe = self.probe(
            node,
            &point,
            &Aim::relative(40.0),
            &self.first_setting(&[node]),
        );
        probe.map_or("outside that".into(), |probe| {
            format!("about {}", show_rounded(&probe.middle(), 9))
        })
    }

    /// What a node with a domain needs, and the operand that it needs it of.
    fn need(&self, node: Id) -> (String, String) {
        let source = self.graph.source(node);
        let operand = match source.map(Expr::kind) {
            Some(Kind::Binary(Binary::Div, _, a) | Kind::Binary(_, a, _) | Kind::Unary(_, a)) => {
                Some(a)
            }
            _ => None,
        };
        let need = match (&self.graph[node], source.map(Expr::kind)) {
            (Node::Reciprocal(_), Some(Kind::Binary(Binary::Pow, ..))) => {
                "a negative power needs a base other than 0"
            }
            (Node::Reciprocal(_), _) => "a division needs a divisor other than 0",
            (Node::Unary(function, _), _) => {
                let argument = match function.row().domain {
                    Domain::Reals => "an argument".into(),
                    Domain::From {
                        end: 0,
                        strict: true,
                    } => "a positive argument".into(),
                    Domain::From {
                        end: 0,
                        strict: false,
                    } => "an argument that is not negative".into(),
                    Domain::From { end, strict: true } => format!("an argument above {end}"),
                    Domain::From { end, strict: false } => format!("an argument of at least {end}"),
                    Domain::Unit { strict: true } => "an argument in (-1, 1)".into(),
                    Domain::Unit { strict: false } => "an argument in [-1, 1]".into(),
                    Domain::OffPoles => "an argument off its poles".into(),
                };
                return (
                    format!("`{}` needs {argument}", function.name()),
                    quote(operand),
                );
            }
            _ => "a real power needs a positive base, or 0 with a positive exponent",
        };
        (need.into(), quote(operand))
    }

    /// `tightest` is the least room that the claim was seen to have, and where.
    pub fn stuck(
        &self,
        names: &[&str],
        stuck: &Stuck,
        tightest: Option<&(Ratio, Vec<Ratio>)>,
    ) -> Outcome {
        let place = place(names, &stuck.region);
        let nearest = tightest.map_or(String::new(), |(room, point)| {
            let point = at(names, &exact_point(point));
            if room.is_zero() {
                format!("; the two sides are equal{point}, or too close to tell apart, so the claim may need some slack")
            } else {
                format!("; the least room seen is about {}{point}", show_rounded(room, 2))
            }
        });
        let message = match stuck.obstacle {
            Obstacle::Budget if tightest.is_none_or(|(room, _)| !room.is_zero()) => {
                format!("the budget ran out{place}{nearest}; a higher `--effort` may help")
            }
            Obstacle::Budget | Obstacle::Width => {
                format!("the enclosures stay too wide{place}{nearest}")
            }
            Obstacle::Crossing => {
                format!("the two sides meet{place}, but at no rational point that was tried")
            }
            Obstacle::TooLarge(node) => format!(
                "{} is too large to compute{place}",
                quote(self.graph.source(node))
            ),
            Obstacle::Domain(node) => {
                let (need, operand) = self.need(node);
                format!("{need}, and that could be neither shown nor refuted for {operand}{place}")
            }
        };
        Outcome::Undecided { message }
    }
}

/// Such as " on x in [1, 2]", or " near x = 1" once the ends look alike.
fn place(names: &[&str], region: &[(Ratio, Ratio)]) -> String {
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
                .unwrap_or_else(|| show_rounded(x, digits(x)))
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

pub fn at_irrational_end(names: &[&str], point: &[Ratio]) -> Outcome {
    let region: Vec<_> = point.iter().map(|x| (x.clone(), x.clone())).collect();
    let message = format!(
        "the statement fails just past an irrational end of the domain,{}, and the checker covers \
         a little more than the domain; move that end inward, or give the claim some slack",
        near(names, &region)
    );
    Outcome::Undecided { message }
}
