//! Terms in the variable of integration, built without zeros and ones.

use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::search::evaluate::{Tape, to_float};
use crate::stage::search::outcome::expressions::{binary, number};
use crate::stage::syntax::{Binary, Expr, Kind, Unary};

/// The number of the variable of integration. The value of an inner integral comes before it.
pub const T: usize = 1;

/// Whether the term does not depend on the variable of integration.
pub fn is_free(term: &Term) -> bool {
    term.is_apart(T)
}

pub fn plus(a: &Term, b: &Term) -> Term {
    match (a.number(), b.number()) {
        (Some(x), Some(y)) => num(x + y),
        (Some(x), _) if x.is_zero() => b.clone(),
        (_, Some(y)) if y.is_zero() => a.clone(),
        _ => a + b,
    }
}

pub fn minus(a: &Term, b: &Term) -> Term {
    match (a.number(), b.number()) {
        _ if a == b => int(0),
        (Some(x), Some(y)) => num(x - y),
        (Some(x), _) if x.is_zero() => times(&int(-1), b),
        (_, Some(y)) if y.is_zero() => a.clone(),
        _ => a - b,
    }
}

pub fn times(a: &Term, b: &Term) -> Term {
    match (a.number(), b.number(), b.op(), b.args()) {
        (Some(x), Some(y), ..) => num(x * y),
        (None, Some(_), ..) => times(b, a),
        (Some(x), ..) if x.is_zero() => int(0),
        (Some(x), ..) if x.is_one() => b.clone(),
        (Some(x), _, Op::Binary(Binary::Mul), [c, rest]) if let Some(y) = c.number() => {
            times(&num(x * y), rest)
        }
        _ => a * b,
    }
}

pub fn over(a: &Term, b: &Term) -> Term {
    match b.number() {
        Some(y) if !y.is_zero() => times(&num(Ratio::ONE / y), a),
        None if *a == int(0) => int(0),
        _ => a / b,
    }
}

pub fn raised(base: &Term, exponent: &Term) -> Term {
    let whole = exponent.number().filter(|c| c.is_int());
    match (
        whole.and_then(|c| i16::try_from(c.numerator()).ok()),
        base.number(),
    ) {
        (Some(0), _) => int(1),
        (Some(1), _) => base.clone(),
        (_, Some(c)) if c.is_one() => int(1),
        (Some(-1), _) => over(&int(1), base),
        (Some(n @ 2..=8), Some(c)) => num((0..n).fold(Ratio::ONE, |product, _| product * c)),
        (Some(n), _) => base.power(n.into()),
        (None, _) if *exponent == num(Ratio::ONE / Ratio::from(2)) => base.call(Unary::Sqrt),
        (None, _) => base.join(Op::Binary(Binary::Pow), exponent),
    }
}

/// The term with what `change` gives in place of a subterm. It is asked about the outer ones first.
pub fn changed(term: &Term, change: &dyn Fn(&Term) -> Option<Term>) -> Term {
    if let Some(new) = change(term) {
        return new;
    }
    let args = Vec::from_iter(term.args().iter().map(|arg| changed(arg, change)));
    match (term.op(), &args[..]) {
        (_, []) => term.clone(),
        (Op::Binary(Binary::Add), [a, b]) => plus(a, b),
        (Op::Binary(Binary::Sub), [a, b]) => minus(a, b),
        (Op::Binary(Binary::Mul), [a, b]) => times(a, b),
        (Op::Binary(Binary::Div), [a, b]) if *b != int(0) => over(a, b),
        (Op::Unary(Unary::Neg), [a]) => times(&int(-1), a),
        (Op::Power(n), [a]) => raised(a, &int(*n)),
        (op, _) => Term::new(op.clone(), args),
    }
}

pub fn at(term: &Term, t: &Term) -> Term {
    changed(term, &|part| (*part == Term::var(T)).then(|| t.clone()))
}

/// `[a, b]` if the term is `a*x + b`, with `a` and `b` apart from variable `x`.
pub fn linear(term: &Term, x: usize) -> Option<[Term; 2]> {
    let slope = term.slope(x).filter(|slope| slope.is_apart(x))?;
    let rest = changed(term, &|part| (*part == Term::var(x)).then(|| int(0)));
    Some([folded(&slope), rest])
}

/// The term with its arithmetic on numbers done.
pub fn folded(term: &Term) -> Term {
    changed(term, &|_| None)
}

/// The expression over these names, unless the term holds a claim.
pub fn expr(term: &Term, names: &[String]) -> Option<Expr> {
    let arg = |i: usize| expr(&term.args()[i], names);
    let kind = match term.op() {
        Op::Num(c) => return Some(number(&to_rat(c))),
        Op::Integral(integral) => return Some(integral.expr.clone()),
        Op::Power(n) => return Some(binary(Binary::Pow, arg(0)?, Expr::whole_number(*n))),
        Op::Var(i) => Kind::Var(names.get(*i)?.clone()),
        Op::Pi => Kind::Pi,
        Op::E => Kind::E,
        Op::Unary(function) => Kind::Unary(*function, arg(0)?),
        Op::Binary(operator) => Kind::Binary(*operator, arg(0)?, arg(1)?),
        Op::Opaque
        | Op::Tail(..)
        | Op::Compare(_)
        | Op::Within
        | Op::Any
        | Op::Not
        | Op::And
        | Op::Or
        | Op::Implies
        | Op::Iff
        | Op::If => return None,
    };
    Some(Expr::new(kind, 0..0))
}

/// A term as a function of the variable of integration, at one value of the parameters. It is not
/// finite where the term has no value.
pub fn graph(term: &Term, sample: &[Ratio]) -> impl Fn(f64) -> f64 + use<> {
    let inputs = Vec::from_iter((T..=T + sample.len()).map(Term::var));
    let (tape, sample) = (
        Tape::new([term], &inputs),
        Vec::from_iter(sample.iter().map(to_float)),
    );
    let root = tape.position(term);
    move |t| {
        let span = tape.at(&[&[t], &sample[..]].concat())[root];
        if span.is_finite() {
            span.middle()
        } else {
            f64::NAN
        }
    }
}
