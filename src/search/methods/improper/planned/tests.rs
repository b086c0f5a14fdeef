//! Good plans and spoiled ones, put to the twin and to PVS.

use super::prover::Prover;
use crate::stage::emit;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Derivation;
use crate::stage::kernel::rules::plans::{Judge, Parts, Piece, Plan, Planned, Tail, sides};
use crate::stage::search::{Constants, Evidence, Options, Outcome, Split, decide};
use crate::stage::syntax::{Expr, Program, parse};
use std::cell::RefCell;

const STEP: &str = "prove p: integral(sign(t), t, -1, 2) = 1";
const TAIL: &str = "prove p: integral(exp(-t), t, 0, inf) = 1";
const NESTED: &str = "prove p: integral(integral(sin(u)/u, u, 0, x), x, 0, 1) in [0.4, 0.6]";

/// Its name, a statement, and what is done to the plan that the search finds.
type Row = (&'static str, &'static str, fn(&mut Planned));

#[rustfmt::skip]
const ROWS: [Row; 13] = [
    ("good_step",       STEP,   |_| {}),
    ("good_tail",       TAIL,   |_| {}),
    ("good_nested",     NESTED, |_| {}),
    ("lost_piece",      STEP,   |it| drop(parts(it).middle.pop())),
    ("swapped_pieces",  STEP,   |it| parts(it).middle.swap(0, 1)),
    ("late_start",      STEP,   |it| parts(it).start = Expr::whole_number(0)),
    ("wrong_way",       STEP,   |it| if let Plan::Parts { is_upwards, .. } = &mut it.plan { *is_upwards = false }),
    ("wrong_primitive", STEP,   |it| if let Piece::Primitive { primitive, .. } = &mut parts(it).middle[0] { primitive.main = Expr::whole_number(0) }),
    ("closed_infinity", TAIL,   |it| parts(it).highest = Tail::Closed),
    ("no_rate",         TAIL,   |it| if let Tail::Fading { rate, .. } = &mut parts(it).highest { *rate = Ratio::ZERO }),
    ("no_height",       TAIL,   |it| if let Tail::Fading { height, .. } = &mut parts(it).highest { *height = Expr::whole_number(0) }),
    ("no_slack",        NESTED, |it| if let Some(Piece::Quadrature { slack, .. }) = parts(it).middle.last_mut() { *slack = Expr::whole_number(0) }),
    ("inner_cases",     NESTED, |it| if let Some(inner) = &mut it.inner && let Plan::Sides(edge, plans) = inner.plan.clone() {
        inner.plan = Plan::Cases(sides(&edge)[0].clone(), plans);
    }),
];

fn parts(planned: &mut Planned) -> &mut Parts {
    let Plan::Parts { parts, .. } = &mut planned.plan else {
        panic!("the plan takes cases");
    };
    parts
}

/// The outcome with the spoiled plan and every derivation that the rules find for it, and whether the twin accepts that.
fn offer((_, text, spoil): Row) -> (Program, Outcome, bool) {
    let (program, options) = (parse(text).unwrap(), Options::default());
    let mut outcome = decide(program.statements().next().unwrap(), &options);
    let Outcome::Computed {
        evidence: Evidence::Improper(reduction, _),
        ..
    } = &mut outcome
    else {
        panic!("{text}: {outcome:?}");
    };
    let Split::Planned(planned, proofs) = &mut reduction.splits[0] else {
        panic!("{text} has no plan");
    };
    spoil(planned);
    let (rules, proofs) = (Prover::new(&options), RefCell::new(proofs));
    let prove = |names: &[String], claim: &_| {
        let theorem = rules.derive(names, claim)?;
        let derivation =
            Derivation::universal(claim, &theorem).filter(|one| !proofs.borrow().contains(one));
        proofs.borrow_mut().extend(derivation);
        Some(theorem)
    };
    let is_accepted = Judge::new(&prove)
        .shown(&reduction.guard, planned)
        .is_some();
    (program, outcome, is_accepted)
}

#[test]
fn the_twin_accepts_only_the_good_plans() {
    for row in ROWS {
        assert_eq!(offer(row).2, row.0.starts_with("good"), "{}", row.0);
    }
}

#[test]
#[ignore = "needs PVS"]
fn pvs_accepts_only_the_good_plans() {
    let theories = ROWS.map(|row| {
        let (program, outcome, _) = offer(row);
        emit::theory(row.0, &program, &[outcome], &Constants::default())
    });
    let missed = super::super::tests::missed(&theories);
    let rejected = ROWS.iter().filter(|row| !row.0.starts_with("good"));
    assert_eq!(missed.len(), rejected.count(), "{missed:?}");
    assert!(
        missed
            .iter()
            .all(|name| name.ends_with("p_check") && !name.contains("good")),
        "{missed:?}"
    );
}
