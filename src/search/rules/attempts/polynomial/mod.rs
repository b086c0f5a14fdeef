//! Refutes a goal as polynomials in its atoms, wherever they are. `docs/internals/algebra.md` has
//! the plan.

mod branches;
mod certify;
mod eliminate;
mod reading;
mod relations;
mod solve;
mod symmetry;
mod system;
mod tidy;
mod witness;

pub use branches::by_branches;
pub use reading::{extend, read, stated};
pub use relations::constant_bounds;
pub use solve::{Plan, solve};
pub use system::{Finish, Row, System, form, normal};

use crate::stage::kernel::rules::{Op, Term, Theorem};
use crate::stage::search::budget::MAX_ALGEBRA_NODES;
use crate::stage::search::rules::steps::goal::{Found, Goal, parts, unknowns};
use crate::stage::search::rules::steps::suspects::suspect;
use crate::stage::syntax::{Binary, Unary};

/// Those of the literals and the choices.
pub fn terms<'g>(goal: &'g Goal) -> impl Iterator<Item = &'g Term> {
    goal.literals.iter().chain(&goal.choices).map(Theorem::term)
}

/// Whether the operation is not algebraic, and its value is not a constant.
pub fn is_transcendental(part: &Term) -> bool {
    let is_algebraic = match part.op() {
        Op::Unary(function) => {
            matches!(
                function,
                Unary::Neg | Unary::Abs | Unary::Sqrt | Unary::Cbrt
            ) || function.jumps()
        }
        op => !matches!(
            op,
            Op::Integral(_) | Op::Binary(Binary::Pow | Binary::Atan2)
        ),
    };
    !is_algebraic && !unknowns([part]).is_empty()
}

/// Whether the goal is of moderate size, and a case of the claim itself or of its derivative: not of a side condition, a cut or a change of variable.
pub fn is_stated(goal: &Goal) -> bool {
    let is_own = |x: &Term| {
        matches!(x.op(), Op::Var(_)) || goal.depth.has_names && goal.depth.substitutions == 0
    };
    goal.depth.cuts + goal.depth.side_conditions == goal.depth.slopes
        && terms(goal).all(|term| term.size() <= MAX_ALGEBRA_NODES)
        && unknowns(terms(goal)).iter().all(is_own)
}

fn is_algebraic(goal: &Goal) -> bool {
    is_stated(goal)
        && !terms(goal)
            .flat_map(parts)
            .any(|part| is_transcendental(&part))
}

/// Whether cutting may do as well: the unknowns have bounds, or there is only one.
fn suits_cuts(goal: &Goal) -> bool {
    let all = unknowns(terms(goal));
    all.len() <= 1 || all.iter().all(|x| goal.ends(x).is_some())
}

pub fn is_wide(goal: &Goal) -> bool {
    is_algebraic(goal) && !suits_cuts(goal)
}

pub fn is_boxed(goal: &Goal) -> bool {
    is_algebraic(goal) && suits_cuts(goal)
}

/// By small certificates, and the elimination of unknowns of low degree.
pub fn by_elimination(goal: &Goal) -> Found<Option<Theorem>> {
    by_branches(goal, |goal| {
        let system = read(goal)?;
        solve(system.clone(), Plan::Eliminate).map_err(|cause| {
            match witness::rational_point(&system) {
                Some(point) => suspect(goal, &point, cause),
                None => cause,
            }
        })
    })
}

/// By certificates as large as the work allows.
pub fn by_squares(goal: &Goal) -> Found<Option<Theorem>> {
    by_branches(goal, |goal| solve(read(goal)?, Plan::Squares))
}
