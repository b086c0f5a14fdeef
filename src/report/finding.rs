//! Says in words why a statement is false, undefined or undecided.

use super::flow::{self, trajectory};
use super::location::{at, at_rational, near, near_estimate, on, towards};
use super::number::{approximate, show_exact};
use super::rounding;
use super::style::shortened;
use crate::Rat;
use crate::stage::kernel::reals::{Ratio, from_rat};
use crate::stage::search::numbers::round_down_to_digits;
use crate::stage::search::{
    Cause, Divergence, Excess, Hindrance, Location, Looseness, MAX_ROOTS, Note, Outcome, Reason,
    Refutation, Value, Violation, source_name,
};
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Arithmetic, Binary, Expr, Kind, Statement, Task, Unary, limits};

/// The most characters of an expression in a message.
const MAX_QUOTED: usize = 60;

const VACUOUS: &str = "the hypotheses hold nowhere in the domain, so the claim says nothing";

/// Why the statement has no answer. `None` if it has one.
pub fn message(statement: &Statement, outcome: &Outcome) -> Option<String> {
    let names: Vec<&str> = (statement.variables.iter())
        .map(|variable| variable.name.as_str())
        .collect();
    match outcome {
        Outcome::Computed { .. } => None,
        Outcome::Refuted { point, refutation } => {
            let place = at_rational(&names, &point.iter().map(from_rat).collect::<Vec<_>>());
            let place = match statement.arithmetic() {
                Arithmetic::Floating => {
                    rounding::at(names.iter().copied().zip(point.iter().map(from_rat)))
                }
                Arithmetic::Real | Arithmetic::Abbreviated => place,
            };
            let how = refuted(refutation, &names, &place);
            Some(
                match statement
                    .flow
                    .as_ref()
                    .filter(|_| !matches!(refutation, Refutation::Nowhere))
                {
                    Some(flow) => {
                        format!("{how}, {}", trajectory(statement, flow, point, refutation))
                    }
                    None => how,
                },
            )
        }
        Outcome::Undefined { violation, .. } => Some(undefined(violation)),
        Outcome::Undecided(reason) => Some(undecided(reason, &statement.task, &names)),
    }
}

/// All notes on an answer, in one line.
pub fn note(notes: &[Note]) -> Option<String> {
    let words = |note: &Note| {
        match note {
        Note::Loose(Looseness::Vanishing) => {
            "no value other than 0 was found, so the interval is small but has no relative accuracy"
                .into()
        }
        Note::Loose(Looseness::OffBy(excess)) => format!(
            "the search reached its limits: the interval holds, but an end may be off by {}",
            approximate(excess, 2)
        ),
        Note::Loose(Looseness::Unknown) => {
            "the search reached its limits: the interval holds, but may be far too wide".into()
        }
        Note::IncompleteExpansion => "the Taylor expansion at the center does not exist to this \
            degree, or is too hard to find; the polynomial holds what was found"
            .into(),
        Note::RoundedCenter(center) => format!("the center `{center}` is rounded to a decimal"),
        Note::Vacuous { is_whole: true } => VACUOUS.into(),
        Note::Vacuous { is_whole: false } => "the hypotheses of one part hold nowhere in the domain, so that part says nothing".into(),
        Note::IdleAlternative => "the cases before the last `or` leave nowhere in the domain to it, so the claim says nothing of its last part".into(),
        Note::Unsolved(cause) => flow::unsolved(cause),
        Note::Seen(seen) => rounding::seen(seen),
        Note::Blamed(shares) => rounding::blamed(shares),
        Note::Unsharpened => "the interval holds, but a higher `--effort` may narrow it".into(),
        Note::CorrectlyRounded => "this assumes that the elementary functions are correctly rounded, which `with libm N` relaxes".into(),
        Note::Worded(text) => text.clone(),
    }
    };
    notes
        .iter()
        .map(words)
        .reduce(|all, next| format!("{all}; {next}"))
}

fn refuted(refutation: &Refutation, names: &[&str], place: &str) -> String {
    let how = match refutation {
        Refutation::MissesBy {
            amount,
            exact: true,
        } if round_down_to_digits(amount, 6) == *amount => {
            format!("it misses by {}", approximate(amount, 6))
        }
        Refutation::MissesBy { amount, .. } => {
            format!("it misses by about {}", approximate(amount, 3))
        }
        Refutation::WrongOrder => "the two sides are in the wrong order".into(),
        Refutation::Equal => "the two sides are equal".into(),
        Refutation::Fails => return format!("the claim is false{place}"),
        Refutation::Within(region) => {
            return format!("the claim is false at a point{}", near(names, region));
        }
        Refutation::Nowhere => return "no point of the domain satisfies the claim".into(),
        Refutation::Driven(inner, _) => return refuted(inner, names, place),
        Refutation::Worded(text) => return text.clone(),
    };
    format!("the claim is false{place}: {how}")
}

fn named(point: &[(String, Rat)]) -> String {
    let (names, values): (Vec<&str>, Vec<Ratio>) = point
        .iter()
        .map(|(name, x)| (name.as_str(), from_rat(x)))
        .unzip();
    at_rational(&names, &values)
}

fn undefined(violation: &Violation) -> String {
    let (term, value, names, location) = match violation {
        Violation::Operand {
            term,
            value,
            names,
            location,
        } => (term, value, names, location),
        Violation::AtEnd(violation) => return undefined(violation),
        Violation::Kink(derivative, point) => {
            return format!("{} does not exist{}", quote(Some(derivative)), named(point));
        }
        Violation::OutOfTime(call) => {
            return format!(
                "`{call}` calls a solution at a time outside the domain of its equations"
            );
        }
        Violation::Computed {
            term,
            overflow,
            operand,
            point,
        } => {
            let (place, value) = (
                rounding::at(point.iter().map(|(name, x)| (name.as_str(), x.clone()))),
                approximate(operand, 9),
            );
            let Need { what, operand, .. } = need(term.as_ref());
            // Other functions are computed through these, whose operand is then not the user's.
            let is_direct = matches!(
                term.as_ref().map(Expr::kind),
                Some(Kind::Binary(Binary::Div, ..) | Kind::Unary(Unary::Sqrt | Unary::Ln, _))
            );
            return match overflow {
                Some(format) => format!(
                    "{} overflows float{}{place}: it would be about {value}",
                    quote(term.as_ref()),
                    format.width()
                ),
                None if is_direct => format!("{what}, but {operand} is computed as {value}{place}"),
                None => format!("{what}, but {operand} is outside that{place}"),
            };
        }
        Violation::Worded(text) => return text.clone(),
    };
    let Need {
        what,
        operand,
        edge,
    } = need(term.as_ref());
    let value = match value {
        Value::Exact(value) => show_exact(value),
        Value::About(value) => format!("about {}", approximate(value, 9)),
        Value::Edge => edge,
        Value::Outside => "outside that".into(),
    };
    let names: Vec<&str> = names.iter().map(|name| source_name(name)).collect();
    let place = match location {
        Location::At(point) => at(&names, point),
        Location::Near(region) => near(&names, region),
    };
    format!("{what}, but {operand} is {value}{place}")
}

fn undecided(reason: &Reason, task: &Task, names: &[&str]) -> String {
    let is_claim = matches!(task, Task::Prove(_));
    let has_where = matches!(
        task,
        Task::Bound {
            condition: Some(_),
            ..
        }
    );
    match reason {
        Reason::OutOfBudget { region, tightest } => format!(
            "the budget ran out{}{}; a higher `--effort` may help",
            on(names, region),
            least_room(names, tightest.as_ref())
        ),
        Reason::TooWide { region, tightest } => format!(
            "the enclosures stay too wide{}{}",
            on(names, region),
            least_room(names, tightest.as_ref())
        ),
        Reason::Crossing { region } => format!(
            "the two sides meet{}, but at no rational point that was tried",
            on(names, region)
        ),
        Reason::TooLarge { term, region } => format!(
            "{} is too large to compute{}",
            quote(term.as_ref()),
            on(names, region)
        ),
        Reason::Domain { term, region } => {
            let Need { what, operand, .. } = need(term.as_ref());
            let place = on(names, region);
            format!("{what}, and that could be neither shown nor refuted for {operand}{place}")
        }
        Reason::PastEnd(point) => {
            let region: Vec<_> = point.iter().map(|x| (x.clone(), x.clone())).collect();
            format!(
                "the statement fails just past an irrational end of the domain,{}, and the checker \
                 covers a little more than the domain; move that end inward{}",
                near(names, &region),
                if is_claim { ", or give the claim some slack" } else { "" }
            )
        }
        Reason::EmptyDomain(name) => format!("the domain of `{name}` is empty"),
        Reason::EmptyClaim => "the claim is empty".into(),
        Reason::NoPolynomial(cause) => format!("no polynomial was found: {cause}"),
        Reason::TooManyTerms(count) => format!(
            "the polynomial has {count} terms, and the limit is {}; lower the degree",
            limits::DEPTH
        ),
        Reason::Unreadable(error) => error.to_string(),
        Reason::BeyondBoxes => {
            "the checker reads only conjunctions of inequalities on closed domains".into()
        }
        Reason::NoRule { cause, near } => no_rule(*cause, task, &near_estimate(names, near.as_deref())),
        Reason::NoInvariant => flow::NO_INVARIANT.into(),
        Reason::NoWitness => "no point was found that satisfies the claim, and the rules do not show that there is none".into(),
        Reason::UnprovedWitness(region) => format!("the claim holds at a point{}, but the rules do not show it", near(names, region)),
        Reason::Unbounded { is_above, headings } => format!(
            "the values seem unbounded {}{}",
            if *is_above { "above" } else { "below" },
            towards(names, headings)
        ),
        Reason::EmptyCondition if has_where => "there is nothing to bound: the `where` holds nowhere in the domain".into(),
        Reason::EmptyCondition => "there is nothing to bound: the domain is empty".into(),
        Reason::NoValue if has_where => "no value was found, and the rules do not show that the `where` holds nowhere in the domain".into(),
        Reason::NoValue => "no point of the domain was found at which a value could be computed".into(),
        Reason::Zeros(Excess::TooMany) => format!("there are more than {MAX_ROOTS} zeros, which is the limit; narrow the domain"),
        Reason::Zeros(Excess::Stretch(lo, hi)) => format!(
            "the expression seems to be 0 throughout{}, so its zeros cannot be kept apart",
            on(names, &[(lo.clone(), hi.clone())]).replacen(" on", "", 1)
        ),
        Reason::Halted { time, halt } => format!(
            "no enclosure of the solutions gets past {time} = {}: {}",
            approximate(&round_down_to_digits(&halt.time, 6), 6),
            halted(&halt.cause)
        ),
        Reason::Close(point) => format!(
            "the enclosures of the solutions {}{}{}",
            if is_claim { "do not decide the claim" } else { "give no range" },
            near(names, &point.iter().map(|x| (x.clone(), x.clone())).collect::<Vec<_>>()),
            if is_claim { "; it may need some slack" } else { "" }
        ),
        Reason::Tail { integral, end, cause } => tail(*cause, &quote(Some(integral)), &quote(Some(end))),
        Reason::Singular(violation) => format!(
            "{}; that is at an end of an integral, which may converge there, but that was not shown",
            undefined(violation)
        ),
        Reason::EndsMeet(integral) => format!(
            "{} was not shown to converge where its ends meet or cross; keep them apart",
            quote(Some(integral))
        ),
        Reason::Integrand(variable) => format!("the rules do not show that the integrand is defined for every `{variable}` between its ends"),
        Reason::TightIntegral(digits) => format!(
            "with its improper integrals known to about {digits} digits, the claim is neither shown nor refuted; it may need some slack"
        ),
        Reason::OperandIntegral => "an operand that holds an improper integral may be outside its domain".into(),
        Reason::Unsupported(name) => format!("it uses `{name}`, which is not computed"),
        Reason::NoInstance(name, _) if !is_claim => format!("the `where` would need values of `{name}` to be chosen, which only a `prove` does"),
        Reason::NoInstance(name, point) => format!(
            "no value of `{name}` was found that shows the claim everywhere, and no point that refutes it{}",
            if point.is_empty() { String::new() } else { format!("; the last try failed{}", at_rational(names, point)) }
        ),
        Reason::TooManyInstances => format!(
            "with values for its quantifiers it has more than {} variables, or too many cases; split it into several statements",
            limits::VARIABLES
        ),
        Reason::QuantifiedGuard => "an expression is defined at best because of a quantified hypothesis, which is not used for that; add the condition as a hypothesis".into(),
        Reason::LongExpansion(e) => format!("{} is too long once its sums and derivatives are written out", quote(Some(e))),
        Reason::NoDerivative(e) => format!("no rule gives {}: it has an `atan2`, or an `if` whose test is more than one comparison", quote(Some(e))),
        Reason::NoSlope(e, point) => format!("the formula for {} has no value{}, though the derivative may exist there", quote(Some(e)), if point.is_empty() { " somewhere".into() } else { named(point) }),
        Reason::Rounding(obstacle) => rounding::obstacle(obstacle, names),
        Reason::Rejected => {
            "the checker rejects the certificate that the search found; this is a bug in tm2pvs"
                .into()
        }
        Reason::Panicked => "the search met a bug in tm2pvs".into(),
        Reason::Worded(text) => text.clone(),
    }
}

fn halted(cause: &Hindrance<Option<Expr>>) -> String {
    match cause {
        Hindrance::BlowsUp => "they seem to blow up there".into(),
        Hindrance::Steep => "they change too fast there for any step".into(),
        Hindrance::TooWide => {
            "it grows too wide there, as solutions that start together move apart".into()
        }
        Hindrance::Domain(term) => {
            let Need { what, operand, .. } = need(term.as_ref());
            format!("{what}, and {operand} may leave that domain there")
        }
        Hindrance::Jump(term) => format!(
            "{} may jump there, and then no differentiable solution need exist",
            quote(term.as_ref())
        ),
        Hindrance::Unknown(term) => format!(
            "{} has no enclosure, since an equation takes only bounded variables and no integral",
            quote(term.as_ref())
        ),
        Hindrance::OutOfWork => "the budget ran out; a higher `--effort` may help".into(),
    }
}

fn tail(cause: Divergence, integral: &str, end: &str) -> String {
    match cause {
        Divergence::Steady => format!(
            "{integral} seems to diverge at {end}: at points ever nearer to it, its integrand is no smaller than one that does"
        ),
        Divergence::Oscillating => format!(
            "{integral} seems to diverge at {end}, or to converge only because its integrand changes sign, which no rule shows"
        ),
        Divergence::Slow => format!(
            "the integrand of {integral} falls too slowly at {end} for the accuracy that is needed"
        ),
        Divergence::Unknown => format!(
            "{integral} was not shown to converge at {end}: the rules bound its integrand there by no power or logarithm"
        ),
    }
}

/// Every statement comes down to claims, but only a `prove` has one that the user wrote.
fn no_rule(cause: Cause, task: &Task, place: &str) -> String {
    let lacking = match task {
        Task::Prove(_) => None,
        Task::Exists(_) => Some("the claim is defined"),
        Task::Bound { .. } => Some("the values are defined and within any range that was tried"),
        Task::Model { .. } => Some("the remainder is defined and within any range that was tried"),
        Task::Roots { .. } => Some("the expression is defined and has no further zero"),
    };
    match (cause, lacking) {
        (Cause::OutOfWork, _) => format!("the budget ran out{place}; a higher `--effort` may help"),
        (Cause::TooWide, _) => {
            format!("the enclosures stay too wide{place}, and no rule narrows them")
        }
        (Cause::TooLarge, _) => format!("the terms that the rules need{place} grow too large"),
        (_, Some(lacking)) => format!("the rules do not show that {lacking}{place}"),
        (Cause::Counterexample | Cause::SeemsFalse, None) => {
            format!("no rule proves the claim{place}, and no point was found that refutes it")
        }
        (Cause::SidesMeet, None) => format!(
            "the two sides meet{place}, and no factor, square or series shows their order there; the claim may need some slack"
        ),
        (Cause::Series, None) => format!(
            "the two sides meet or grow together{place}, and their series there do not show their order; the claim may need some slack"
        ),
    }
}

fn least_room(names: &[&str], tightest: Option<&(Ratio, Vec<Ratio>)>) -> String {
    let Some((room, point)) = tightest else {
        return String::new();
    };
    let place = at_rational(names, point);
    if room.is_zero() {
        format!(
            "; the two sides are equal{place}, or too close to tell apart, so the claim may need \
             some slack"
        )
    } else {
        format!(
            "; the least room seen is about {}{place}",
            approximate(room, 2)
        )
    }
}

pub(super) fn quote(e: Option<&Expr>) -> String {
    e.map_or("the expression".into(), |e| {
        format!("`{}`", shortened(&e.to_string(), MAX_QUOTED))
    })
}

/// What an operation needs, the operand that it needs it of, and where that is on the edge.
struct Need {
    what: String,
    operand: String,
    edge: String,
}

fn need(term: Option<&Expr>) -> Need {
    let of = |what: &str, operand| Need {
        what: what.into(),
        operand: quote(operand),
        edge: "0".into(),
    };
    match term.map(Expr::kind) {
        Some(Kind::Binary(Binary::Div, _, b)) => {
            of("a division needs a divisor other than 0", Some(b))
        }
        Some(Kind::Binary(Binary::Pow, a, b)) if b.inline().integer().is_some() => {
            of("a negative power needs a base other than 0", Some(a))
        }
        Some(Kind::Binary(Binary::Pow, a, _)) => of(
            "a real power needs a positive base, or 0 with a positive exponent",
            Some(a),
        ),
        Some(Kind::Binary(Binary::Atan2, ..)) => Need {
            what: "`atan2` needs a point other than the origin".into(),
            operand: "each argument".into(),
            edge: "0".into(),
        },
        Some(Kind::Unary(function, a)) => {
            let (argument, edge) = domain(function.row().domain);
            Need {
                what: format!("`{}` needs {argument}", function.name()),
                operand: quote(Some(a)),
                edge,
            }
        }
        _ => of("each operation needs operands in its domain", term),
    }
}

/// The arguments in a domain, and those on its edge.
fn domain(domain: Domain) -> (String, String) {
    let (argument, edge) = match domain {
        Domain::Reals => ("an argument", "0"),
        Domain::From {
            end: 0,
            strict: true,
        } => ("a positive argument", "0"),
        Domain::From {
            end: 0,
            strict: false,
        } => ("an argument that is not negative", "0"),
        Domain::From { end, strict } => {
            let relation = if strict { "above" } else { "of at least" };
            return (format!("an argument {relation} {end}"), end.to_string());
        }
        Domain::Unit { strict: true } => ("an argument in (-1, 1)", "1 or -1"),
        Domain::Unit { strict: false } => ("an argument in [-1, 1]", "1 or -1"),
        Domain::OffPoles => ("an argument off its poles", "an odd multiple of pi/2"),
    };
    (argument.into(), edge.into())
}
