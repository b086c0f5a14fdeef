//! What to say of a name that nothing declares.

use super::ast::Span;
use super::builtin::{Builtin, constant, is_infinity};
use super::error::{Error, quote};
use super::function::Unary;

/// What there is in place of a function that is not built in.
#[derive(Clone, Copy)]
enum Instead {
    /// The built-in function of this name is the same.
    Name(&'static str),
    /// These parameters and this body define it exactly, on its whole domain.
    Def(&'static str, &'static str),
    /// People mean several things by it: why, and how to write each.
    Ambiguous(&'static str, &'static str),
    Advice(&'static str),
    Nothing,
}

fn instead(name: &str) -> Option<Instead> {
    use Instead::{Advice, Ambiguous, Def, Name, Nothing};
    let name = name.to_ascii_lowercase();
    let is_inverse = |function: &&Unary| {
        let direct = function
            .name()
            .strip_prefix('a')
            .filter(|direct| *direct != "bs");
        direct.is_some_and(|direct| name == format!("arc{direct}") || name == format!("ar{direct}"))
    };
    if let Some(function) = Unary::ALL.iter().find(is_inverse) {
        return Some(Name(function.name()));
    }
    Some(match name.as_str() {
        "arctan2" => Name("atan2"),
        "fabs" => Name("abs"),
        "fmin" => Name("min"),
        "fmax" => Name("max"),
        "ceiling" => Name("ceil"),
        "sgn" | "signum" => Name("sign"),
        "log1p" => Def("u", "ln(1 + u)"),
        "expm1" => Def("u", "exp(u) - 1"),
        "exp2" => Def("u", "2^u"),
        "exp10" => Def("u", "10^u"),
        "sq" => Def("u", "u^2"),
        "hypot" => Def("u, v", "sqrt(u^2 + v^2)"),
        "sec" => Def("u", "1/cos(u)"),
        "csc" => Def("u", "1/sin(u)"),
        "cot" => Def("u", "cos(u)/sin(u)"),
        "sech" => Def("u", "1/cosh(u)"),
        "csch" => Def("u", "1/sinh(u)"),
        "coth" => Def("u", "cosh(u)/sinh(u)"),
        "sind" => Def("u", "sin(u*pi/180)"),
        "cosd" => Def("u", "cos(u*pi/180)"),
        "tand" => Def("u", "tan(u*pi/180)"),
        "trunc" => Def("u", "sign(u)*floor(abs(u))"),
        "erf" => Def("u", "2/sqrt(pi)*integral(exp(-t^2), t, 0, u)"),
        "erfc" => Def("u", "1 - 2/sqrt(pi)*integral(exp(-t^2), t, 0, u)"),
        "log" | "lg" => Ambiguous(
            "its base could be e, 2 or 10",
            "write `ln(x)`, `log2(x)` or `log10(x)`",
        ),
        "sqr" => Ambiguous("it could be a square or a root", "write `x^2` or `sqrt(x)`"),
        "sinc" => Ambiguous(
            "it could be scaled by pi",
            "define it, as in `def sinc(u) = if u = 0 then 1 else sin(u)/u`",
        ),
        "round" | "rint" | "nint" => Ambiguous(
            "a tie could go either way",
            "`floor(x + 1/2)` rounds ties up",
        ),
        "mod" | "rem" | "fmod" => Ambiguous(
            "its sign differs among languages",
            "`a - b*floor(a/b)` has the sign of `b`",
        ),
        "int" => Ambiguous(
            "it could be an integral or an integer part",
            "write `integral(e, x, a, b)` or `floor(x)`",
        ),
        "pow" | "power" | "expt" => Advice("write a power as `x^y`"),
        "integrate" => Advice("write `integral(e, x, a, b)` for `e` over `x` from `a` to `b`"),
        "prod" => Advice("write `product(e, k, a, b)`"),
        "fact" | "binomial" => Advice("write it with `factorial(n)`"),
        "diff" | "derivative" => Advice("write `deriv(e, x)`"),
        "gamma" | "tgamma" | "lgamma" | "digamma" | "beta" | "zeta" | "erfinv" | "lambertw"
        | "besselj" | "bessely" | "airy" | "acot" | "asec" | "acsc" | "acoth" | "lim" | "limit" => {
            Nothing
        }
        _ => return None,
    })
}

/// Whether other languages bind a variable in a call of this name.
pub fn binds(name: &str) -> bool {
    let binders = [
        "prod",
        "int",
        "integrate",
        "diff",
        "derivative",
        "lim",
        "limit",
    ];
    binders
        .iter()
        .any(|binder| binder.eq_ignore_ascii_case(name))
}

/// The candidate that the word is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let allowed = ((word.len() + 1) / 4).min(2);
    candidates
        .filter(|candidate| word.len() <= 40 && candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Whether the word is `name` with two neighbours swapped or a letter doubled. Any other change of
/// a letter may well spell another function, as `sinc` and `coth` do.
fn is_slip_for(word: &str, name: &str) -> bool {
    let (word, name) = (word.to_ascii_lowercase().into_bytes(), name.as_bytes());
    word.len() <= name.len() + 1
        && (1..word.len()).any(|at| {
            let mut mended = word.clone();
            if word[at - 1] == word[at] {
                mended.remove(at);
            } else {
                mended.swap(at - 1, at);
            }
            mended == name
        })
}

/// `known` holds the user's functions.
pub fn unknown_function(name: &str, span: Span, known: &[&str]) -> Error {
    let lacking = format!("the function {} is not built in", quote(name));
    let unknown = format!("unknown function {}", quote(name));
    let (message, help) = match instead(name) {
        Some(Instead::Name(other)) => (unknown, format!("write `{other}(...)`")),
        Some(Instead::Def(parameters, body)) => (
            lacking,
            format!("define it before its use: `def {name}({parameters}) = {body}`"),
        ),
        Some(Instead::Ambiguous(cause, help)) => {
            (format!("`{name}` is ambiguous: {cause}"), help.to_owned())
        }
        Some(Instead::Advice(help)) => (lacking, help.to_owned()),
        Some(Instead::Nothing) => return Error::new(span, lacking),
        None => {
            let built_in = Builtin::names().find(|function| is_slip_for(name, function));
            let help = match nearest(name, known.iter().copied()).or(built_in) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("define it before its use, as in `def {name}(u) = ...`"),
            };
            (unknown, help)
        }
    };
    Error::new(span, message).with_help(help)
}

/// `known` holds the user's names that have a value.
pub fn unknown_value(name: &str, span: Span, known: &[&str]) -> Error {
    if is_infinity(name) {
        return Error::new(span, format!("{} is not a number", quote(name)))
            .with_help("it can only be an end of an interval, as in `[0, inf)` or `(-inf, 0)`, or of an integral");
    }
    let declared = |part: &str| known.contains(&part) || constant(part).is_some();
    let mut cuts = name
        .char_indices()
        .skip(1)
        .take(8)
        .map(|(at, _)| name.split_at(at));
    let help = if ["infinity", "infty", "oo"].contains(&name.to_ascii_lowercase().as_str()) {
        "a missing end is written `inf`, as in `[0, inf)`".to_owned()
    } else if let Some(near) = nearest(name, known.iter().copied()) {
        format!("did you mean `{near}`?")
    } else if let Some((a, b)) = cuts.find(|(a, b)| declared(a) && declared(b)) {
        format!("for a product, write `{a}*{b}`")
    } else {
        format!("declare it before its use, as in `var {name} in [0, 1]` or `def {name} = ...`")
    };
    Error::new(span, format!("unknown name {}", quote(name))).with_help(help)
}
