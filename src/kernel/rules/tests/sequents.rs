//! Single steps, for each of which PVS must yield the sequent that the twin does.

use super::build::{by, coordinate, has, piece, x, y};
use crate::stage::kernel::rules::known::Known;
use crate::stage::kernel::rules::sequent::{Fact, Signs};
use crate::stage::kernel::rules::signs::{conclusion, operands};
use crate::stage::kernel::rules::steps::Rule;
use crate::stage::kernel::rules::syntax::{Op, Term, int};
use crate::stage::syntax::{Binary, Relation, Unary};

/// An array of the variants. It does not compile unless they are all there.
macro_rules! every {
    ($type:ident: $($variant:ident),* $(,)?) => {{
        let _ = |value: $type| match value { $($type::$variant)|* => {} };
        [$($type::$variant),*]
    }};
}

fn z() -> Term {
    Term::var(2)
}

/// Each known fact, with each of some integers that are in its range.
fn known_facts() -> Vec<(String, Vec<Rule>)> {
    let all = every! { Known:
        Reflexive, Symmetric, Transitive, Transfer, Opaque,
        IfTrue, IfFalse, AbsAbove, AbsBelow, MinLeft, MinRight, MaxLeft, MaxRight, SignAbove, SignBelow,
        FloorBelow, FloorAbove, FloorAtLeast, FloorAtMost, CeilFloor,
        Atan2Right, Atan2Up, Atan2Down, Atan2LeftUp, Atan2LeftDown,
        SqrtSquare, SqrtUnique, CbrtCube, CbrtUnique,
        EExp, ExpZero, ExpSum, ExpLn, LnExp, LnProduct, ExpDominates, ExpTangent, RealPowerExp,
        SinhExp, CoshExp, TanhExp, Log2Ln, Log10Ln, AsinhLn, AcoshLn, AtanhLn,
        TanQuotient, AsinAtan, AcosAsin, Pythagoras, SinSum, CosSum, SinNeg, CosNeg,
        SinQuarter, CosQuarter, SinSixth, CosSixth, SinFourth, CosFourth, SinRange, CosRange,
        AtanRange, AtanNeg, AtanOne, AtanInverse, AtanDifference, SinAtan, CosAtan, AtanTan,
        ExpRises, LnRises, SqrtRises, AtanRises, CbrtRises, SinBelow,
        ExpSeries, SinSeries, CosSeries, AtanSeries, LnSeries,
        ExpTail, SinTail, CosTail, AtanTail, LnTail,
        Expm1Exp, Log1pLn, ErfcErf, ErfNeg, ErfRange, ErfRises, ErfSeries, ErfTail, ErfFar,
    };
    let applies = |rule: &Rule| by(rule.clone(), &[]).term() != &int(0);
    let group = |known: Known| {
        let rules = (-5..=9).map(|n| Rule::Known(known, n, [x(), y(), z()]));
        (format!("known_{known:?}"), rules.filter(applies).collect())
    };
    all.map(group).into()
}

/// A term for each row of the table of signs.
fn nodes() -> Vec<Term> {
    let mut unary = vec![Op::Opaque, Op::Any, Op::Not, Op::Tail(Unary::Exp, 2)];
    unary.extend(Unary::ALL.iter().copied().map(Op::Unary));
    unary.extend((-2..=3).map(Op::Power));
    let mut binary = vec![Op::And, Op::Or, Op::Implies, Op::Iff];
    binary.extend(every!(Binary: Add, Sub, Mul, Div, Pow, Min, Max, Atan2).map(Op::Binary));
    binary.extend(every!(Relation: Lt, Le, Gt, Ge, Ne, Eq).map(Op::Compare));
    let mut nodes = vec![
        int(-1),
        int(0),
        int(1),
        x(),
        Term::pi(),
        int(0).under(Op::E),
    ];
    nodes.extend(unary.into_iter().map(|op| x().under(op)));
    nodes.extend(binary.into_iter().map(|op| x().join(op, &y())));
    nodes.extend([Op::If, Op::Within].map(|op| Term::new(op, vec![x(), y(), z()])));
    nodes
}

/// For each sign of each operand, and for none, with and without its flag: the strongest fact that
/// the twin allows, and those that are just stronger.
fn sign_rows(term: &Term) -> Vec<Rule> {
    let choices = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE, Signs::ANY];
    let count = operands(term).len();
    let mut rules = Vec::new();
    for code in 0..1usize << (3 * count) {
        let mut hints = [(Signs::ANY, false); 3];
        for (i, hint) in hints.iter_mut().enumerate().take(count) {
            let digit = code >> (3 * i);
            *hint = (choices[digit & 3], digit & 4 != 0);
        }
        let best = conclusion(term, hints);
        let without = |sign| Fact::new(term, best.signs & !Signs::single(sign));
        let facts = best.signs.each().map(without);
        let facts = facts.chain([Fact::defined(term, best.signs), best.clone()]);
        rules.extend(facts.map(|fact| Rule::Signs(fact, hints)));
    }
    rules
}

fn other_rules() -> Vec<Rule> {
    let (sine, ln) = (x().call(Unary::Sin), y().call(Unary::Ln));
    let atom = (x() / z()).opaque();
    let axes = || vec![coordinate(x(), 0, 1), coordinate(ln.clone(), 1, 2)];
    vec![
        Rule::Meet(
            Fact::defined(&x(), Signs::NONNEGATIVE),
            has(x(), Signs::NONZERO),
        ),
        Rule::Rewrite(
            &atom / int(2) / y(),
            (y() + y()).power(-1) * &atom,
            Signs::NONZERO,
        ),
        Rule::Replace(
            &sine + x() * y(),
            vec![(x(), y()), (sine.clone(), x()), (y(), z())],
        ),
        Rule::Box(
            Fact::defined(&(x().opaque() + &ln), Signs::POSITIVE),
            axes(),
            piece(2),
        ),
        Rule::Box(has(&sine - int(2) * &ln, Signs::NONZERO), axes(), piece(2)),
    ]
}

/// The steps, in named groups.
pub fn groups() -> Vec<(String, Vec<Rule>)> {
    let mut groups = known_facts();
    for (i, term) in nodes().iter().enumerate() {
        let op = format!("{:?}", term.op()).replace(|c: char| !c.is_ascii_alphanumeric(), "");
        groups.push((format!("signs_{i}_{op}"), sign_rows(term)));
    }
    groups.push(("other_rules".into(), other_rules()));
    groups
}

#[test]
fn each_group_has_a_step_that_applies() {
    let says_nothing = |rule: &Rule| by(rule.clone(), &[]).fact() == &has(int(0), Signs::ANY);
    for (name, rules) in groups() {
        assert!(!rules.iter().all(says_nothing), "{name}");
    }
    assert!(!other_rules().iter().any(says_nothing));
}
