//! For each rule, derivations that hold beside others that differ from them in one hint.

use super::build::*;
use crate::Rat;
use crate::stage::kernel::certificate::Certificate;
use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::rules::digits::Derivation;
use crate::stage::kernel::rules::exists::Root;
use crate::stage::kernel::rules::known::{Known, Series};
use crate::stage::kernel::rules::mean::Fall;
use crate::stage::kernel::rules::sequent::{Fact, Signs};
use crate::stage::kernel::rules::steps::{Rule, Theorem};
use crate::stage::kernel::rules::syntax::{Term, int, num};
use crate::stage::syntax::Unary::{Abs, Cos, Exp, Floor, Ln, Sin, Sqrt};

const LT: Signs = Signs::NEGATIVE;
const LE: Signs = Signs::NONPOSITIVE;
const EQ: Signs = Signs::ZERO;
const NE: Signs = Signs::NONZERO;
const GE: Signs = Signs::NONNEGATIVE;
const GT: Signs = Signs::POSITIVE;
const ANY: Signs = Signs::ANY;
const GOOD: bool = true;
const BAD: bool = false;

type Table = Vec<(bool, &'static str, Offer)>;

fn half() -> Term {
    num(ratio(1, 2))
}

#[rustfmt::skip]
fn uses() -> Table {
    let exp = |a: Term, s| has(a.call(Exp), s);
    let shown = |a: Term, s| signs(exp(a, s), &[], &[]);
    let using = |step: Fact, premises: &[Theorem]| {
        implying(&[], exp(x(), GT), by(Rule::Use(assume(&step)), premises))
    };
    vec![
        (GOOD, "a_discharged_step", using(exp(x(), GT), &[shown(x(), GT)])),
        (BAD, "no_premise", using(exp(x(), GT), &[])),
        (BAD, "a_weaker_premise", using(exp(x(), GT), &[shown(x(), GE)])),
        (BAD, "a_premise_on_another_term", using(exp(x(), GT), &[shown(y(), GT)])),
        (BAD, "an_assumed_premise", using(exp(x(), GT), &[assume(&exp(x(), GT))])),
        (BAD, "another_step", using(exp(y(), GT), &[shown(y(), GT)])),
    ]
}

#[rustfmt::skip]
fn assumptions() -> Table {
    let from = |given: &[Fact], assumed, goal| implying(given, has(x(), goal), assume(&has(x(), assumed)));
    let ln = x().call(Ln);
    vec![
        (GOOD, "what_is_given", from(&[has(x(), GT)], GT, GE)),
        (BAD, "a_wrong_sign", from(&[has(x(), GT)], GT, LT)),
        (BAD, "nothing_given", from(&[], GT, GE)),
        (BAD, "more_than_is_given", from(&[has(x(), GE)], GT, GT)),
        (BAD, "another_variable", from(&[has(y(), GT)], GT, GE)),
        (BAD, "an_absurdity", from(&[has(x(), GT)], Signs::NONE, LT)),
        (BAD, "that_it_is_defined", defining(&[], &ln, assume(&Fact::defined(&ln, ANY)))),
    ]
}

#[rustfmt::skip]
fn conclusions() -> Table {
    let exp = |a: Term| a.call(Exp);
    let shown = |a: Term, s| signs(Fact::defined(&exp(a.clone()), s), &[(ANY, true)], &[defined(&a)]);
    let partial = exp(x().call(Ln));
    vec![
        (GOOD, "the_claim", offer(&[], exp(x()), shown(x(), GT))),
        (BAD, "another_claim", offer(&[], -exp(x()), shown(x(), GT))),
        (BAD, "a_weaker_sign", offer(&[], exp(x()), shown(x(), GE))),
        (BAD, "true_but_not_defined", offer(&[], partial.clone(), signs(has(partial, GT), &[], &[]))),
    ]
}

#[rustfmt::skip]
fn meets() -> Table {
    let zero = |given: &[Fact], second: Fact| {
        implying(given, has(x(), EQ), by(Rule::Meet(has(x(), GE), second), &[]))
    };
    vec![
        (GOOD, "both_sides", zero(&[has(x(), GE), has(x(), LE)], has(x(), LE))),
        (BAD, "a_wrong_sign", zero(&[has(x(), GE), has(x(), NE)], has(x(), NE))),
        (BAD, "one_side", zero(&[has(x(), GE)], has(x(), LE))),
        (BAD, "unequal_terms", zero(&[has(x(), GE), has(y(), LE)], has(y(), LE))),
    ]
}

#[rustfmt::skip]
fn cases() -> Table {
    let square = |s| has(x() * x(), s);
    let branch = |(case, shown)| signs(square(shown), &[(case, false); 2], &[]);
    let split = |on: Term, first, second, goal| {
        let rule = Rule::Cases(has(on, GT), branch(first), branch(second), square(goal));
        implying(&[], square(goal), by(rule, &[]))
    };
    vec![
        (GOOD, "all_signs", split(x(), (GT, GT), (LE, GE), GE)),
        (BAD, "zero_left_out", split(x(), (GT, GT), (LT, GT), GT)),
        (BAD, "one_case_twice", split(x(), (GT, GT), (GT, GT), GT)),
        (BAD, "swapped", split(x(), (LE, GE), (GT, GT), GE)),
        (BAD, "a_weaker_second_case", split(x(), (GT, GT), (LE, GE), GT)),
        (BAD, "a_weaker_first_case", split(x(), (GT, ANY), (LE, GE), GE)),
        (BAD, "another_term", split(y(), (GT, GT), (LE, GE), GE)),
    ]
}

#[rustfmt::skip]
fn sign_tables() -> Table {
    let positive = |term: Term, given, hint| {
        let step = signs(has(term.clone(), GT), &[(GT, false), (hint, false)], &[]);
        implying(&[has(x(), GT), has(y(), given)], has(term, GT), step)
    };
    let domain = |term: Term, given, flag| {
        let known = by(Rule::Meet(has(x(), given), Fact::defined(&x(), ANY)), &[defined(&x())]);
        let step = signs(Fact::defined(&term, ANY), &[(given, flag)], &[known]);
        defining(&[has(x(), given)], &term, step)
    };
    vec![
        (GOOD, "a_sum", positive(x() + y(), GE, GE)),
        (BAD, "a_difference", positive(x() - y(), GE, GE)),
        (GOOD, "a_product", positive(x() * y(), GT, GT)),
        (BAD, "a_factor_that_vanishes", positive(x() * y(), GE, GE)),
        (BAD, "a_hint_that_is_not_given", positive(x() * y(), GE, GT)),
        (GOOD, "ln_above_zero", domain(x().call(Ln), GT, true)),
        (BAD, "ln_at_zero", domain(x().call(Ln), GE, true)),
        (BAD, "an_operand_not_shown_defined", domain(x().call(Ln), GT, false)),
        (GOOD, "sqrt_at_zero", domain(x().call(Sqrt), GE, true)),
        (BAD, "sqrt_below_zero", domain(x().call(Sqrt), NE, true)),
        (GOOD, "a_reciprocal_off_zero", domain(x().power(-1), NE, true)),
        (BAD, "a_reciprocal_at_zero", domain(x().power(-1), GE, true)),
    ]
}

#[rustfmt::skip]
fn rewrites() -> Table {
    let same = |a: Term, b: Term, given| {
        implying(&[has(b.clone(), given)], has(a.clone(), GT), by(Rule::Rewrite(a, b, GT), &[]))
    };
    let square = |k| x() * x() + int(k) * x() * y() + y().power(2);
    // That x is 0, as `x*d/d` is where x or d is.
    let cancel = |given: &[Fact], d: Term, [a, b]: [Signs; 2], as_power: bool| {
        let product = signs(has(x() * &d, EQ), &[(a, false), (b, false)], &[defined(&int(0))]);
        let whole = if as_power { x() * &d * d.power(-1) } else { x() * &d / &d };
        let zero = signs(has(whole.clone(), EQ), &[(EQ, false)], &[product]);
        implying(given, has(x(), EQ), by(Rule::Rewrite(x(), whole, EQ), &[zero]))
    };
    vec![
        (GOOD, "a_square", same((x() + y()).power(2), square(2), GT)),
        (BAD, "a_wrong_coefficient", same((x() + y()).power(2), square(3), GT)),
        (BAD, "a_wrong_sign", same((x() + y()).power(2), square(2), GE)),
        (BAD, "the_negation", same(x() - y(), y() - x(), GT)),
        (GOOD, "one_atom", same(x().call(Sin) * int(2), x().call(Sin) + x().call(Sin), GT)),
        (BAD, "two_atoms", same(x().call(Sin) * int(2), x().call(Sin) + y().call(Sin), GT)),
        (GOOD, "a_divisor", cancel(&[has(x(), EQ), has(y(), NE)], y(), [EQ, ANY], false)),
        (BAD, "a_divisor_that_vanishes", cancel(&[has(y(), EQ)], y(), [ANY, EQ], false)),
        (BAD, "the_divisor_zero", cancel(&[], int(0), [ANY, EQ], false)),
        (GOOD, "a_negative_power", cancel(&[has(x(), EQ), has(y(), NE)], y(), [EQ, ANY], true)),
        (BAD, "a_base_that_vanishes", cancel(&[has(y(), EQ)], y(), [ANY, EQ], true)),
    ]
}

#[rustfmt::skip]
fn replacements() -> Table {
    let sine = |given: &[Fact], pairs: &[(Term, Term)], result: Term| {
        let step = by(Rule::Replace(x().call(Sin), pairs.to_vec()), &[]);
        implying(given, Fact::equal(&x().call(Sin), &result), step)
    };
    let (equal, pair) = ([has(x() - y(), EQ)], [(x(), y())]);
    let both = [has(x() - y(), EQ), has(x() - int(1), EQ)];
    vec![
        (GOOD, "equals", sine(&equal, &pair, y().call(Sin))),
        (BAD, "no_premise", sine(&[], &pair, y().call(Sin))),
        (BAD, "an_inequality", sine(&[has(x() - y(), GE)], &pair, y().call(Sin))),
        (BAD, "another_result", sine(&equal, &pair, y().call(Cos))),
        (BAD, "another_pair", sine(&equal, &[(x(), int(1))], int(1).call(Sin))),
        (GOOD, "the_first_pair", sine(&both, &[(x(), y()), (x(), int(1))], y().call(Sin))),
        (BAD, "the_second_pair", sine(&both, &[(x(), int(1)), (x(), y())], y().call(Sin))),
    ]
}

#[rustfmt::skip]
fn boxes() -> Table {
    let range = |lo, hi| [has(x() - int(lo), GE), has(x() - int(hi), LE)];
    let on_unit = |given: &[Fact], goal: Fact, certificate| {
        implying(given, goal.clone(), by(Rule::Box(goal, vec![coordinate(x(), 0, 1)], certificate), &[]))
    };
    let square = |bound: Term, s| has(x() * x() - bound, s);
    let gap = || has(x().call(Exp) - (x() + half()), GT);
    let cut = |below, above| Certificate::Cut(0, Rat::new(1.into(), 2.into()), Box::new(below), Box::new(above));
    let reciprocal = |lo, hi| {
        let term = int(1) / x();
        let rule = Rule::Box(Fact::defined(&term, ANY), vec![coordinate(x(), lo, hi)], piece(4));
        defining(&range(lo, hi), &term, by(rule, &[]))
    };
    let unit = range(0, 1);
    vec![
        (GOOD, "a_bound", on_unit(&unit, square(int(2), LT), piece(4))),
        (BAD, "a_wrong_sign", on_unit(&unit, square(int(2), GT), piece(4))),
        (BAD, "a_false_bound", on_unit(&unit, square(half(), LT), piece(4))),
        (BAD, "a_bound_that_is_attained", on_unit(&unit, square(int(1), LT), piece(4))),
        (BAD, "an_equation", on_unit(&unit, square(int(2), EQ), piece(4))),
        (BAD, "the_top_missed", on_unit(&range(0, 2), square(int(2), LT), piece(4))),
        (BAD, "the_bottom_missed", on_unit(&range(-2, 1), square(int(2), LT), piece(4))),
        (BAD, "a_variable_missed", on_unit(&unit, has(x() * y() - int(2), LT), piece(4))),
        (GOOD, "two_pieces", on_unit(&unit, gap(), cut(piece(4), piece(4)))),
        (BAD, "a_coarse_piece", on_unit(&unit, gap(), cut(piece(0), piece(4)))),
        (BAD, "a_low_degree", on_unit(&unit, gap(), piece(0))),
        (GOOD, "off_a_pole", reciprocal(2, 3)),
        (BAD, "across_a_pole", reciprocal(-1, 2)),
    ]
}

#[rustfmt::skip]
fn known_facts() -> Table {
    let cite = |given: &[Fact], known, n, goal: Fact| {
        implying(given, goal, by(Rule::Known(known, n, [x(), y(), y()]), &[]))
    };
    let abs = || has(x().call(Abs) - x(), EQ);
    let floor = |n| has(x().call(Floor) - int(n), GE);
    let tail = |n| Series::Exp.tail(n, &x());
    let room = |n| has(int(2) - tail(n).call(Abs), GE);
    let near = [has(half() - x().call(Abs), GE)];
    let rise = |s| has(x().call(Exp) - y().call(Exp), s);
    vec![
        (GOOD, "its_side_condition", cite(&[has(x(), GE)], Known::AbsAbove, 0, abs())),
        (BAD, "no_side_condition", cite(&[], Known::AbsAbove, 0, abs())),
        (BAD, "a_wrong_side_condition", cite(&[has(x(), LE)], Known::AbsAbove, 0, abs())),
        (BAD, "another_fact", cite(&[has(x(), LE)], Known::AbsBelow, 0, abs())),
        (GOOD, "its_integer", cite(&[has(x() - int(3), GE)], Known::FloorAtLeast, 3, floor(3))),
        (BAD, "another_integer", cite(&[has(x() - int(3), GE)], Known::FloorAtLeast, 4, floor(4))),
        (GOOD, "its_signs", cite(&[has(x() - y(), GE)], Known::ExpRises, 6, rise(GE))),
        (BAD, "other_signs", cite(&[has(x() - y(), GE)], Known::ExpRises, 4, rise(GT))),
        (GOOD, "a_series", cite(&[], Known::ExpSeries, 1, has(x().call(Exp) - (int(1) + x() * tail(1)), EQ))),
        (BAD, "a_series_of_no_terms", cite(&[], Known::ExpSeries, 0, has(x().call(Exp) - tail(0), EQ))),
        (GOOD, "a_tail", cite(&near, Known::ExpTail, 1, room(1))),
        (BAD, "a_tail_of_no_terms", cite(&near, Known::ExpTail, 0, room(0))),
        (BAD, "a_tail_far_from_zero", cite(&[has(int(2) - x().call(Abs), GE)], Known::ExpTail, 1, room(1))),
    ]
}

#[rustfmt::skip]
fn roots() -> Table {
    let exists = |goal: Fact, roots: Vec<Root>| Offer { roots, ..implying(&[], goal.clone(), assume(&goal)) };
    let zero = |g: Term, lo, hi| exists(has(g.clone(), EQ), vec![root(g, lo, hi)]);
    let two = |a: Term| &a * &a - int(2);
    let above = |lo, g: Term| exists(has(x() - int(lo), GE), vec![root(g, -1, 2)]);
    vec![
        (GOOD, "a_change_of_sign", zero(two(x()), 1, 2)),
        (BAD, "positive_at_both_ends", zero(two(x()), 2, 3)),
        (BAD, "negative_at_both_ends", zero(two(x()), 0, 1)),
        (BAD, "the_ends_reversed", zero(-two(x()), 2, 1)),
        (BAD, "a_jump", zero(x().call(Floor) - half(), 0, 1)),
        (BAD, "another_term", exists(has(x() * x() + int(2), EQ), vec![root(two(x()), 1, 2)])),
        (GOOD, "its_range", above(-1, x().power(3))),
        (BAD, "a_narrower_range", above(1, x().power(3))),
        (BAD, "across_a_pole", above(-1, int(1) / x())),
        (GOOD, "two_variables", exists(has(two(y()), EQ), vec![root(x(), 0, 0), root(two(y()), 1, 2)])),
        (BAD, "the_variables_swapped", exists(has(two(y()), EQ), vec![root(two(y()), 1, 2), root(x(), 0, 0)])),
        (BAD, "a_bad_second_root", exists(has(x(), EQ), vec![root(x(), 0, 0), root(two(y()), 2, 3)])),
        (BAD, "no_root", exists(has(two(x()), EQ), vec![])),
    ]
}

#[rustfmt::skip]
fn means() -> Table {
    let v = || Term::var(2);
    let fall = |term: Term, is_strict| Fall { term, variable: 2, start: x(), stop: y(), is_strict };
    // The slope of `-v` is -1, and that of `v` is 1.
    let slope = |c: i64, s| signs(Fact::defined(&int(c), s), &[], &[]);
    let offered = |given: &[Fact], fall: Fall, shown: Signs, steps: [Theorem; 2]| {
        let [defined, falling] = steps;
        let goal = has(fall.at(&fall.stop) - fall.at(&fall.start), shown);
        implying(given, goal, by(Rule::Mean(fall, defined, falling), &[]))
    };
    let order = [has(y() - x(), GT)];
    let down = || [defined(&-v()), slope(-1, LT)];
    let assuming = |fact: Fact| [by(Rule::Use(defined(&-v())), &[assume(&fact)]), slope(-1, LT)];
    let step = -v().call(Floor);
    let its_slope = |term: &Term, s| assume(&Fact::defined(&term.slope(2).unwrap(), s));
    vec![
        (GOOD, "a_fall", offered(&order, fall(-v(), true), LT, down())),
        (BAD, "no_order", offered(&[], fall(-v(), true), LT, down())),
        (BAD, "ends_that_may_meet", offered(&[has(y() - x(), GE)], fall(-v(), true), LT, down())),
        (BAD, "a_rise", offered(&order, fall(v(), true), LT, [defined(&v()), slope(1, GT)])),
        (BAD, "the_slope_of_another_term", offered(&order, fall(v(), true), LT, [defined(&v()), slope(-1, LT)])),
        (GOOD, "a_weak_fall", offered(&order, fall(-v(), false), LE, [defined(&-v()), slope(-1, LE)])),
        (BAD, "a_weak_slope", offered(&order, fall(-v(), true), LT, [defined(&-v()), slope(-1, LE)])),
        (BAD, "more_than_a_weak_fall", offered(&order, fall(-v(), false), LT, down())),
        (BAD, "not_shown_defined", offered(&order, fall(-v(), true), LT, [defined(&x()), slope(-1, LT)])),
        (GOOD, "what_lies_between", offered(&order, fall(-v(), true), LT, assuming(has(v() - x(), GE)))),
        (BAD, "not_at_the_ends", offered(&order, fall(-v(), true), LT, assuming(has(v() - x(), GT)))),
        (BAD, "more_about_the_variable", offered(&[has(y() - x(), GT), has(v(), GT)], fall(-v(), true), LT, assuming(has(v(), GT)))),
        (BAD, "an_end_that_runs", offered(&[has(v() - x(), GT)], Fall { stop: v(), ..fall(-v(), true) }, LT, down())),
        (BAD, "a_jump", offered(&order, fall(step.clone(), false), LE, [defined(&step), its_slope(&step, LE)])),
    ]
}

/// Every row: whether it is good, its name, and what it offers.
pub fn rows() -> impl Iterator<Item = (bool, String, Offer)> {
    let tables = [
        ("use", uses()),
        ("assume", assumptions()),
        ("conclusion", conclusions()),
        ("meet", meets()),
        ("cases", cases()),
        ("signs", sign_tables()),
        ("rewrite", rewrites()),
        ("replace", replacements()),
        ("box", boxes()),
        ("known", known_facts()),
        ("mean", means()),
        ("root", roots()),
    ];
    tables.into_iter().flat_map(|(rule, table)| {
        (table.into_iter()).map(move |(good, name, offer)| (good, format!("{rule}_{name}"), offer))
    })
}

#[test]
fn the_twin_accepts_the_good_hints_and_no_others() {
    let accepts = |o: &Offer| Derivation::existential(&o.claim, &o.last, &o.roots).is_some();
    let wrong = rows().filter(|(good, _, offer)| accepts(offer) != *good);
    let wrong: Vec<String> = wrong.map(|(_, name, _)| name).collect();
    assert_eq!(wrong, [""; 0]);
}
