//! The attempts, in the order in which the driver tries them. `docs/internals/attempts.md` says what
//! each does, and `docs/internals/benchmarks.md` what each wins.

use super::attempts::reductions::{self, may_reduce, reduce};
use super::attempts::visit::{Attempted, Focus, Visit};
use super::attempts::{exclude, joint, linear, mean, polynomial, transcendental, whole};
use super::steps::trace::Attempts;
use crate::stage::search::budget::{CUTS_BEFORE_CELLS, QUICK_WORK, SIDE_WORK};

/// What an attempt may spend.
#[derive(Clone, Copy)]
pub enum Share {
    /// All that is left. The attempt loses nothing, so if it fails the goal does.
    Rest,
    /// So many twelfths of what is left.
    Twelfths(u64),
    /// One part in so many of it.
    OneIn(u64),
    Work(u64),
    /// Enough for a whole small problem, and a fifth to four fifths of what is left.
    Ample,
}

/// Where on the way from a claim to a goal an attempt runs.
#[derive(Clone, Copy)]
pub enum When {
    Always,
    /// Until it has taken a goal on that way.
    Once,
    /// After at most so many cuts.
    Within(u32),
    /// After just so many.
    After(u32),
    /// At the start, and each time that a few more cuts have changed the picture.
    Periodically,
}

/// What an attempt works on, with its test of where it applies and its function.
pub enum Work {
    Goal(fn(&Visit) -> bool, fn(&Visit) -> Attempted),
    /// Runs the rows of the next kind on each literal that holds at no sample, each with the share.
    Candidates(fn(&Visit) -> bool),
    Literal(fn(&Focus) -> bool, fn(&Focus) -> Attempted),
}

pub struct Attempt {
    pub name: &'static str,
    pub when: When,
    pub share: Share,
    pub work: Work,
}

const fn row(name: &'static str, when: When, share: Share, work: Work) -> Attempt {
    Attempt {
        name,
        when,
        share,
        work,
    }
}

use Share::{Ample, OneIn, Rest, Twelfths};
use When::{After, Always, Once, Periodically, Within};
use Work::{Candidates, Goal, Literal};

/// Cheapest first, and cuts last.
#[rustfmt::skip]
pub const ATTEMPTS: &[Attempt] = &[
    row("linear",          Always,       Rest,         Goal(|_| true, |v| linear::contradiction(&v.goal))),
    row("shared-terms",    Once,         OneIn(6),     Goal(|v| polynomial::is_stated(&v.goal), reductions::by_shared_terms)),
    row("polynomials",     Once,         OneIn(2),     Goal(|v| polynomial::is_wide(&v.goal), |v| polynomial::by_elimination(&v.goal))),
    row("squares",         Once,         OneIn(2),     Goal(|v| polynomial::is_wide(&v.goal), |v| polynomial::by_squares(&v.goal))),
    row("enclosures",      Once,         OneIn(20),    Goal(|v| whole::may_have_room(v) && invites_algebra(v), whole::without_algebra)),
    row("boxed-algebra",   Once,         OneIn(12),    Goal(|v| polynomial::is_boxed(&v.goal), |v| polynomial::by_elimination(&v.goal))),
    row("identities",      Once,         OneIn(4),     Goal(|v| transcendental::may_be_identity(&v.goal), |v| transcendental::by_identities(&v.goal))),
    row("sectors",         Once,         OneIn(3),     Goal(|v| transcendental::has_equilibrium(&v.goal), |v| transcendental::by_sectors(&v.goal))),
    row("separation",      Once,         OneIn(3),     Goal(is_fresh, |v| reductions::by_separation(&v.goal))),
    row("mean-value",      Once,         OneIn(4),     Goal(mean::may_fall, mean::by_mean_value)),
    row("slopes",          Once,         OneIn(3),     Goal(|_| true, whole::by_difference)),
    row("samples",         Always,       Rest,         Goal(|_| true, whole::by_samples)),
    row("intervals",       Always,       Rest,         Goal(|_| true, whole::by_ranges)),
    row("only-literal",    Always,       Rest,         Candidates(|v| v.is_single())),
    row("literal",         Always,       OneIn(2),     Candidates(|v| !v.has_more_to_use())),
    row("choice",          Always,       Rest,         Goal(|_| true, whole::by_choice)),
    row("fractional-part", Once,         OneIn(3),     Goal(whole::has_wide_floor, whole::by_fractions)),
    row("jump",            Always,       Rest,         Goal(|_| true, whole::by_jump)),
    row("equation",        Always,       Twelfths(8),  Goal(|_| true, whole::by_equation)),
    row("joint-kink",      Always,       Rest,         Goal(|v| v.is_joint(), joint::by_kink)),
    row("cells",           After(CUTS_BEFORE_CELLS), OneIn(2), Goal(|v| v.is_joint(), joint::by_roots)),
    row("shared-factor",   Periodically, Rest,         Goal(|v| v.is_joint(), joint::by_shared_factor)),
    row("elimination",     Within(0),    OneIn(8),     Goal(|v| v.is_joint(), joint::by_elimination)),
    row("joint-wall",      Periodically, OneIn(2),     Goal(|v| v.is_joint(), joint::by_wall)),
    row("multipliers",     Always,       Share::Work(2 * QUICK_WORK), Goal(|v| v.is_joint(), joint::by_multipliers)),
    row("cut",             Always,       Rest,         Goal(|v| v.is_joint(), whole::by_cut)),

    row("bounded-parts",   Always,       Share::Work(4 * QUICK_WORK), Literal(|_| true, exclude::by_bounded_parts)),
    row("definitions",     Always,       Rest,         Literal(|f| f.is_hard(), exclude::by_definitions)),
    row("kink",            Always,       Rest,         Literal(|f| f.is_hard(), exclude::by_kink)),
    row("check",           Always,       Rest,         Literal(|f| !f.is_algebraic(), exclude::by_short_check)),
    row("factors",         Always,       Twelfths(8),  Literal(|_| true, exclude::by_factors)),
    row("remainder",       Always,       Share::Work(SIDE_WORK), Literal(|_| true, exclude::by_remainder)),
    row("arguments",       Within(0),    Ample,        Literal(may_reduce, |f| reduce(f, reductions::by_arguments))),
    row("summands",        Within(0),    Ample,        Literal(may_reduce, |f| reduce(f, reductions::by_summands))),
    row("naming",          Within(0),    Ample,        Literal(may_reduce, |f| reduce(f, reductions::by_argument_as_unknown))),
    row("conjugate",       Within(0),    Ample,        Literal(may_reduce, |f| reduce(f, reductions::by_conjugate))),
    row("end",             Within(0),    Ample,        Literal(may_reduce, |f| reduce(f, reductions::by_end))),
    row("outward",         Always,       Rest,         Literal(|_| true, exclude::outward)),
    row("face",            Always,       OneIn(8),     Literal(|f| exclude::corner(f).is_some(), exclude::by_face)),
    row("contact",         Always,       Rest,         Literal(|_| true, exclude::by_contact)),
    row("late-check",      Always,       Rest,         Literal(|f| f.is_algebraic(), exclude::by_short_check)),
    row("cancelling",      Within(1),    OneIn(4),     Literal(|_| true, exclude::by_cancelling)),
    row("far-ends",        Within(1),    OneIn(8),     Literal(|f| f.goal.depth.side_conditions == 0, exclude::without_far_ends)),
    row("long-check",      Always,       Rest,         Literal(is_single, exclude::by_long_check)),
];

/// Whether the goal is still as the claim has it, or nearly.
fn is_fresh(visit: &Visit) -> bool {
    visit.goal.depth.cuts + visit.goal.depth.substitutions <= 1
}

fn invites_algebra(Visit { goal, .. }: &Visit) -> bool {
    polynomial::is_boxed(goal) || transcendental::may_be_identity(goal)
}

fn is_single(focus: &Focus) -> bool {
    focus.goal.literals.len() == 1 && focus.goal.choices.is_empty()
}

pub fn attempt_names() -> impl Iterator<Item = &'static str> {
    ATTEMPTS.iter().map(|attempt| attempt.name)
}

/// The error is a name that no attempt has.
pub fn attempt_set<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Attempts, &'a str> {
    names
        .into_iter()
        .try_fold(Attempts::default(), |set, name| {
            let row = attempt_names()
                .position(|known| known == name)
                .ok_or(name)?;
            Ok(Attempts(set.0 | 1 << row))
        })
}
