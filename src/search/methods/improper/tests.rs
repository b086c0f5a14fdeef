//! Good and bad hints for the tail of an integral, put to the twin and to PVS.

use super::split::under_binder;
use crate::Rat;
use crate::prover::{Options as ProverOptions, Prover};
use crate::stage::emit;
use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::rules::{Convergence, Decay, Derivation, Integrand, Term, Weight, int};
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::outcome::expressions::number;
use crate::stage::search::outcome::{Cut, Reduction, Split};
use crate::stage::search::{Answer, Constants, Evidence, Options, Outcome, decide};
use crate::stage::syntax::{Claim, Program, parse};

/// Its name, an integrand on [2, inf), and the hints for the tail from 4 on: whether the weight is
/// slow, its rate, the reach, and in hundredths the ranges of the ratio and of the mass.
type Row = (&'static str, &'static str, bool, i64, i64, [i64; 4]);

#[rustfmt::skip]
const ROWS: [Row; 11] = [
    ("good_power",         "1/t^2",          false,  1, 4, [99, 101, 24, 26]),
    ("good_logarithm",     "1/(t*ln(t)^2)",  true,   1, 4, [99, 101, 71, 73]),
    ("low_ratio",          "1/t^2",          false,  1, 4, [98, 99, 24, 26]),
    ("high_ratio",         "1/t^2",          false,  1, 4, [101, 102, 24, 26]),
    ("low_mass",           "1/t^2",          false,  1, 4, [99, 101, 24, 25]),
    ("high_mass",          "1/t^2",          false,  1, 4, [99, 101, 25, 26]),
    ("reach_off_the_cut",  "1/t^2",          false,  1, 5, [99, 101, 19, 21]),
    ("rate_too_high",      "1/t^2",          false,  2, 4, [99, 101, 3, 4]),
    ("wrong_weight",       "1/(t*ln(t)^2)",  false,  1, 4, [99, 101, 24, 26]),
    ("no_rate",            "0*t + 0/t",      false,  0, 4, [0, 0, -1, 1]),
    ("negative_rate",      "1/t^0",          false, -1, 4, [99, 101, -300, -500]),
];

/// The program, its outcome with the row's hints, and whether the twin accepts them. A claim that
/// the rules do not show gets the derivation of another.
fn offer((_, body, is_slow, rate, reach, ranges): Row) -> (Program, Outcome, bool) {
    let program = parse(&format!("prove p: integral({body}, t, 2, inf) < 1000")).unwrap();
    let statement = program.statements().next().unwrap();
    let claim = statement.task.parts().1.unwrap();
    let integral = claim.expressions()[0].clone();
    let inner = under_binder(statement, &integral);
    let inquiry = Inquiry::new(&inner, &Default::default());
    let guard = Claim::Defined(number(&Default::default()));
    let (given, body) = (inquiry.claim(&guard), inquiry.expr(integral.children()[2]));
    let integrand =
        Integrand::new(given.unwrap(), body.unwrap(), [Some(int(2)), None], true).unwrap();
    let decay = |is_slow, rate: i64, reach: i64, [a, b, c, d]: [i64; 4]| Decay {
        weight: Weight {
            is_slow,
            rate: rate.into(),
        },
        reach: reach.into(),
        ratio: (ratio(a, 100), ratio(b, 100)),
        mass: (ratio(c, 100), ratio(d, 100)),
    };
    let decays = [
        decay(false, 1, 1, [-200, 200, -2000, 2000]),
        decay(is_slow, rate, reach, ranges),
    ];
    let cuts = [int(3), int(4)];
    let shown = |inquiry: &Inquiry, claim: &Term| {
        let theorem = inquiry.derive(claim, 8).ok()?.theorem;
        Some((Derivation::universal(claim, &theorem)?, theorem))
    };
    let inside = shown(&inquiry, &integrand.inside_claim()).unwrap();
    let first = shown(&inquiry, &integrand.tail_claim(0, &cuts, &decays[0])).unwrap();
    let last =
        shown(&inquiry, &integrand.tail_claim(1, &cuts, &decays[1])).unwrap_or(first.clone());
    let tails = [(&decays[0], &first.1), (&decays[1], &last.1)];
    let is_accepted = Convergence::new(&integrand, &cuts, &inside.1, tails).is_some();

    let [near, far] = decays;
    let convergence = Convergence {
        is_upwards: true,
        tails: [(near, first.0), (far, last.0)],
        inside: inside.0,
        rest: (ratio(-30, 1), ratio(30, 1)),
    };
    let reduction = Reduction {
        guard,
        spans: vec![integral.span()],
        splits: vec![Split::Cut(Box::new(Cut {
            integral,
            cuts: [3, 4].map(|cut| number(&Rat::from_integer(cut.into()))),
            convergence,
        }))],
    };
    let proper = reduction.statement(statement);
    let inquiry = Inquiry::new(&proper, &Default::default());
    let (derivation, _) = shown(
        &inquiry,
        &inquiry.universal(&reduction.claim(claim)).unwrap(),
    )
    .unwrap();
    let outcome = Outcome::Computed {
        answer: Answer::Holds { room: None },
        evidence: Evidence::Improper(Box::new(reduction), derivation),
        notes: Vec::new(),
    };
    (program, outcome, is_accepted)
}

#[test]
fn the_twin_accepts_only_the_good_hints() {
    for row in ROWS {
        assert_eq!(offer(row).2, row.0.starts_with("good"), "{}", row.0);
    }
}

#[test]
fn the_order_of_a_pole_may_depend_on_a_variable() {
    let text = "var s in [0.5, 2]\nprove p: integral(t^(s - 1)*exp(-t), t, 0, inf) in [0.8, 1.9]";
    let program = parse(text).unwrap();
    let outcome = decide(program.statements().next().unwrap(), &Options::default());
    assert!(matches!(outcome, Outcome::Computed { .. }), "{outcome:?}");
}

#[test]
fn an_integrand_is_undefined_between_ends_that_cross() {
    let program = parse("var x in [-1, 3]\nbound r = integral(sqrt(t), t, 0, x)").unwrap();
    let outcome = decide(program.statements().next().unwrap(), &Options::default());
    assert!(matches!(outcome, Outcome::Undefined { .. }), "{outcome:?}");
}

/// The formulas that PVS does not prove.
pub(super) fn missed(theories: &[emit::Theory]) -> Vec<String> {
    // The cache that the tests in `tests/` share. Cargo does not tell a unit test where it is.
    let binary = std::env::current_exe().unwrap();
    let profile = (binary.ancestors()).find(|f| f.ends_with("debug") || f.ends_with("release"));
    let options = ProverOptions {
        cache: profile.map(|folder| folder.with_file_name("tmp/cache")),
        reuse: false,
        ..ProverOptions::default()
    };
    let files = Vec::from_iter(theories.iter().map(|theory| (&*theory.name, &*theory.text)));
    let run = Prover::new(options).unwrap().run(&files).unwrap();
    let summary = (run.summary).unwrap_or_else(|cause| panic!("{cause}\n{}", run.log));
    summary.missed().iter().map(ToString::to_string).collect()
}

#[test]
#[ignore = "needs PVS"]
fn pvs_accepts_only_the_good_hints() {
    let theories = ROWS.map(|row| {
        let (program, outcome, _) = offer(row);
        emit::theory(row.0, &program, &[outcome], &Constants::default())
    });
    let missed = missed(&theories);
    let checks = missed.iter().filter(|name| name.ends_with("p_check"));
    assert_eq!(
        checks.count(),
        ROWS.iter().filter(|row| !row.0.starts_with("good")).count(),
        "{missed:?}"
    );
    for (name, ..) in ROWS.iter().filter(|row| row.0.starts_with("good")) {
        assert!(
            !missed.iter().any(|formula| formula.contains(name)),
            "{missed:?}"
        );
    }
}
