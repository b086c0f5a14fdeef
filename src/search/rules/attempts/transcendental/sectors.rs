//! Settles a claim that is tight at the origin, as Lyapunov's conditions are.
//!
//! Each function lies between two lines through its value there, which is a quadratic fact about it
//! and its argument. A certificate from those facts is the S-procedure of control theory.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Op, Rule, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::{SECTOR_HALVINGS, SECTOR_PARTS, SECTOR_SAMPLES};
use crate::stage::search::evaluate::{Span, Tape};
use crate::stage::search::numbers::power_of_two;
use crate::stage::search::rules::attempts::polynomial::{
    Plan, extend, is_stated, is_transcendental, read, solve, terms,
};
use crate::stage::search::rules::steps::boxes::rational;
use crate::stage::search::rules::steps::derive::{cases, join, obtain, rewritten, sides, suppose};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{self, Cause, Found, Goal, Side, parts, unknowns};
use crate::stage::search::rules::steps::signs::ByForm;
use crate::stage::search::rules::steps::substitute::introduce;
use crate::stage::syntax::Unary;
use std::collections::BTreeSet;

/// A value that is smaller counts as 0.
const NOISE: f64 = 1e-12;

fn at_origin(term: &Term) -> Span {
    let all = unknowns([term]);
    let tape = Tape::new([term], &all);
    tape.at(&vec![0.0; all.len()])[tape.position(term)]
}

fn whole_at_origin(term: &Term) -> Option<i64> {
    let value = at_origin(term);
    let nearest = value.middle().round();
    (value.width() < NOISE && (value.middle() - nearest).abs() < NOISE && nearest.abs() < 1e3)
        .then_some(nearest as i64)
}

/// Whether the origin is in the box of several unknowns, and a fact with a function is 0 there.
pub fn has_equilibrium(goal: &Goal) -> bool {
    let all = unknowns(terms(goal));
    let is_tight = |part: &Term| {
        let difference = match (part.op(), part.args()) {
            (Op::Compare(_), [a, b]) => a - b,
            _ => part.clone(),
        };
        parts(part).iter().any(is_transcendental) && whole_at_origin(&difference) == Some(0)
    };
    let compared = terms(goal)
        .flat_map(parts)
        .filter(|part| matches!(part.op(), Op::Compare(_)));
    let literals = goal.literals.iter().map(|literal| literal.term().clone());
    is_stated(goal)
        && all.len() > 1
        && all.iter().all(|x| goal.span(x).signs().meets(Signs::ZERO))
        && literals.chain(compared).any(|part| is_tight(&part))
}

/// `f(centre + w) - value` lies between the two slopes times `w`.
struct Sector<'a> {
    function: Unary,
    centre: i64,
    value: i64,
    slopes: [Ratio; 2],
    /// The goal with a new unknown for `w`, and the equation of that.
    named: (Goal<'a>, Theorem),
}

impl<'a> Sector<'a> {
    /// By samples, which crowd towards 0 and spread evenly too.
    fn of(goal: &Goal<'a>, atom: &Term) -> Found<Option<Self>> {
        let (Op::Unary(function), [a]) = (atom.op(), atom.args()) else {
            return Ok(None);
        };
        let (Some(centre), Some(value)) = (whole_at_origin(a), whole_at_origin(atom)) else {
            return Ok(None);
        };
        let mut inner = goal.bare().inner();
        let equation = introduce(&mut inner, a)?;
        let (span, mut seen) = (inner.span(sides(&equation).0), Vec::new());
        for end in Side::BOTH.map(|side| (side.of(span) - centre as f64).clamp(-1e4, 1e4)) {
            for k in (1..=SECTOR_SAMPLES).filter(|_| end.abs() > NOISE) {
                let share = f64::from(k) / f64::from(SECTOR_SAMPLES);
                for w in [
                    end * share,
                    end * libm::pow(1e-6 / end.abs().max(1.0), share),
                ] {
                    let rise =
                        Span::point(centre as f64 + w).call(*function).middle() - value as f64;
                    seen.push(rise / w);
                }
            }
        }
        let least = seen.iter().copied().fold(f64::INFINITY, f64::min);
        let most = seen.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        if !seen.iter().all(|slope| slope.abs() < 1e6) || seen.is_empty() {
            return Ok(None);
        }
        let ends = [
            (least * SECTOR_PARTS + 1e-6).floor(),
            (most * SECTOR_PARTS - 1e-6).ceil(),
        ];
        Ok(Some(Self {
            function: *function,
            centre,
            value,
            slopes: ends.map(|end| rational(end / SECTOR_PARTS)),
            named: (inner, equation),
        }))
    }

    /// The distance from the centre, and two terms that have its sign.
    fn gaps(&self, a: &Term) -> (Term, [Term; 2]) {
        let less = |term: Term, c: i64| if c == 0 { term } else { term - int(c) };
        let (w, rise) = (
            less(a.clone(), self.centre),
            less(a.call(self.function), self.value),
        );
        let [low, high] = self.slopes.clone().map(|slope| num(slope) * &w);
        (w, [&rise - low, high - &rise])
    }

    fn fact(&self) -> Fact {
        let (_, [low, high]) = self.gaps(sides(&self.named.1).1);
        Fact::new(&(low * high), Signs::NONNEGATIVE)
    }

    /// Each gap is a claim in one unknown, on each side of the centre.
    fn theorem(&self) -> Found<Theorem> {
        let (goal, equation) = &self.named;
        let (w, gaps) = self.gaps(sides(equation).0);
        let product = cases(goal, &w, Signs::NONNEGATIVE, |mut goal, case| {
            assume(&mut goal, &case)?;
            for gap in &gaps {
                obtain(&goal, &Fact::new(gap, case.signs() | Signs::ZERO))?;
            }
            ByForm::new(&goal, &[])
                .theorem(&(&gaps[0] * &gaps[1]))?
                .ok_or(Cause::SidesMeet)
        })?;
        rewritten(goal, &product, &[equation])
    }
}

/// Assumes the sectors, and proves those that the certificate has used.
fn on_whole_box(goal: &Goal) -> Found<Theorem> {
    let mut sectors = Vec::new();
    for atom in BTreeSet::from_iter(terms(goal).flat_map(parts).filter(is_transcendental)) {
        sectors.extend(Sector::of(goal, &atom)?);
    }
    let assumed = sectors
        .iter()
        .map(|sector| goal.apply(Rule::Assume(sector.fact()), &[]));
    let mut system = read(goal)?;
    extend(&mut system, assumed.collect::<Found<_>>()?, &mut |_, _| {
        Ok(Vec::new())
    })?;
    let absurd = solve(system, Plan::Small)?;
    let used = sectors
        .iter()
        .filter(|sector| absurd.hypotheses().contains(&sector.fact()));
    let proved: Vec<Theorem> = used.map(Sector::theorem).collect::<Found<_>>()?;
    goal.apply(Rule::Use(absurd), &Vec::from_iter(&proved))
}

/// Sectors inside all the walls, and the other attempts outside.
fn inside(goal: &Goal, walls: &[(Term, Signs)]) -> Found<Theorem> {
    let Some(((wall, signs), rest)) = walls.split_first() else {
        return on_whole_box(goal);
    };
    let side = |signs: Signs| {
        let (mut goal, case) = suppose(goal, wall, signs)?;
        assume(&mut goal, &case).map(|()| goal)
    };
    let near = side(*signs)?;
    let near = near
        .contradiction
        .clone()
        .map_or_else(|| inside(&near, rest), Ok)?;
    join(goal, (wall, *signs), near, || goal::refute(side(!*signs)?))
}

pub fn refute(goal: &Goal) -> Found<Theorem> {
    let all = unknowns(terms(goal));
    for halvings in SECTOR_HALVINGS {
        let mut walls = Vec::new();
        for (x, (lo, hi)) in all.iter().filter_map(|x| Some((x, goal.ends(x)?))) {
            let reach = (-&lo).max(hi.clone()) * power_of_two(-halvings);
            walls.extend((lo < -&reach).then(|| (x - num(-&reach), Signs::NONNEGATIVE)));
            walls.extend((hi > reach).then(|| (x - num(reach), Signs::NONPOSITIVE)));
        }
        if (halvings == 0 || !walls.is_empty())
            && let Some(theorem) = goal.attempt(u64::MAX, || inside(goal, &walls))?
        {
            return Ok(theorem);
        }
    }
    Err(Cause::SidesMeet)
}
