//! The attempts of algebra: the goals that each takes and declines, and random certificates.

use super::{Ending, Trace, Watch, prove};
use crate::stage::kernel::rules::Terms;
use crate::stage::search::budget::{WORK, on_large_stack};
use crate::stage::search::evaluate::Shared;
use crate::stage::syntax::{Task, parse};
use std::collections::BTreeMap;

const NAMES: [&str; 6] = ["x", "y", "z", "a", "b", "c"];
const RIVALS: [&str; 3] = ["polynomials", "identities", "enclosures"];

/// How the attempt ends on the claim without the other attempts of algebra, if it runs, and whether
/// the claim is proved. No point counts as a counterexample, so only the rules keep a false one out.
fn run(attempt: &str, claim: &str, work: u64) -> (Option<Ending>, bool) {
    let text = format!("var {} in (-inf, inf)\nprove p: {claim}", NAMES.join(", "));
    let program = parse(&text).unwrap();
    let Task::Prove(claim) = &program.statements().next().unwrap().task else {
        unreachable!()
    };
    let is_rival = |name: &&str| *name != attempt;
    let trace = Trace::default();
    let watch = Watch {
        names: NAMES.map(String::from).into(),
        without: super::attempt_set(RIVALS.into_iter().filter(is_rival)).unwrap(),
        trace: Some(trace.clone()),
    };
    let is_proved = on_large_stack(|| {
        let term = Terms::new(watch.names.clone()).claim(claim).unwrap();
        prove(&term, &watch, &[], work, &Shared::new(1), &|_| false)
            .result
            .is_ok()
    });
    let mut own = trace
        .take()
        .into_iter()
        .filter(|step| step.level == 0 && step.attempt == attempt);
    (own.next().map(|step| step.ending), is_proved)
}

#[rustfmt::skip]
const TAKEN: &[(&str, &str)] = &[
    ("polynomials", "x >= 1 and y >= 1 implies x*y + 1 >= x + y"),
    ("polynomials", "a^2 + b^2 <= c^2 implies abs(a) <= abs(c)"),
    ("polynomials", "(x /= 0 or y /= 0) and x*b = y*a and x*c = y*z implies a*c = b*z"),
    ("polynomials", "sqrt((x + a)^2 + (y + b)^2) <= sqrt(x^2 + y^2) + sqrt(a^2 + b^2)"),
    ("polynomials", "a > 0 and a*x^2 + b*x + c < 0 and b^2 >= 4*a*c implies 2*a*x + b < sqrt(b^2 - 4*a*c)"),
    ("polynomials", "x > 0 and y > 0 implies 2/(1/x + 1/y) <= sqrt(x*y)"),
    ("squares", "x^4 + y^4 + 2 >= 4*x*y"),
    ("squares", "x^2 + y^2 + z^2 = 3 implies x*y*z <= 1"),
    ("boxed-algebra", "x in [0, 1] and y in [0, 1] and x + y = 1 implies 4*x*y <= 1"),
    ("identities", "sin(x) + sin(y) = 2*sin((x + y)/2)*cos((x - y)/2)"),
    ("identities", "atan(1/2) + atan(1/3) = pi/4"),
    ("identities", "0 <= x and x < y and y <= pi implies cos(y) < cos(x)"),
    ("identities", "x < y implies sinh(x) < sinh(y)"),
    ("sectors", "x*tanh(x + y) + y*tanh(x - y) <= 2*x^2 + 2*y^2"),
];

#[test]
fn each_attempt_proves_its_goals() {
    for (attempt, claim) in TAKEN {
        assert_eq!(
            run(attempt, claim, WORK),
            (Some(Ending::Proved), true),
            "{attempt}: {claim}"
        );
    }
}

#[rustfmt::skip]
const DECLINED: &[(&str, &str)] = &[
    ("polynomials", "exp(x) + y^2 > x"),
    ("polynomials", "x in [0, 1] and y in [0, 1] implies x*y <= x"),
    ("squares", "x^2 + 1 > x"),
    ("boxed-algebra", "x^2 + y^2 >= 2*x*y"),
    ("identities", "exp(x) >= 1 + x"),
    ("identities", "x = y implies sqrt(x^2) = abs(y)"),
    ("sectors", "x*sin(y) <= x^2 + 1"),
    ("sectors", "x >= 1 and y >= 1 implies x*sin(y) <= x*y"),
];

#[test]
fn each_attempt_leaves_other_goals_alone() {
    for (attempt, claim) in DECLINED {
        assert_eq!(
            run(attempt, claim, WORK / 100).0,
            None,
            "{attempt}: {claim}"
        );
    }
}

#[rustfmt::skip]
const FALSE: &[(&str, &str)] = &[
    ("polynomials", "x*b = y*a and x*c = y*z implies a*c = b*z"),
    ("squares", "x^4 + y^4 + 2 > 4*x*y"),
    ("identities", "atan(1/2) + atan(1/3) = 5*pi/4"),
    ("identities", "x*y /= 1 implies atan(x) + atan(y) = atan((x + y)/(1 - x*y))"),
    ("identities", "0 <= x and x <= 2*pi and 0 <= y and y <= 2*pi and sin(x) = sin(y) and cos(x) = cos(y) implies x = y"),
    ("sectors", "x*tanh(x + y) + y*tanh(x - y) <= 1.41*(x^2 + y^2)"),
];

#[test]
fn no_attempt_proves_a_claim_that_nearly_holds() {
    for (attempt, claim) in FALSE {
        assert!(!run(attempt, claim, WORK / 20).1, "{attempt}: {claim}");
    }
}

/// In `x`, `y` and `z`.
type Polynomial = BTreeMap<[u32; 3], i64>;

fn product(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let pairs = a
        .iter()
        .flat_map(|first| b.iter().map(move |second| (first, second)));
    sum(pairs.map(|((m, c), (n, d))| [([0, 1, 2].map(|i| m[i] + n[i]), c * d)].into()))
}

fn sum(all: impl IntoIterator<Item = Polynomial>) -> Polynomial {
    let mut total = Polynomial::new();
    for (monomial, c) in all.into_iter().flatten() {
        *total.entry(monomial).or_default() += c;
    }
    total
}

/// Multiplied out, so that its form shows nothing.
fn written(p: &Polynomial) -> String {
    let term = |([i, j, k], c): (&[u32; 3], &i64)| {
        let factors = [
            "*x".repeat(*i as usize),
            "*y".repeat(*j as usize),
            "*z".repeat(*k as usize),
        ];
        format!("({c}){}", factors.concat())
    };
    Vec::from_iter(p.iter().map(term)).join(" + ")
}

/// Hypotheses, and a polynomial that a certificate shows not to be negative under them. All are 0 at
/// one point, so the claim is tight.
fn certified(random: &mut fastrand::Rng) -> (String, String) {
    let point = [(); 3].map(|()| random.i64(-2..=2));
    let mut linear = || {
        let slopes = [(); 3].map(|()| random.i64(-3..=3));
        let constant = -(0..3).map(|i| slopes[i] * point[i]).sum::<i64>();
        let terms = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].into_iter().zip(slopes);
        Polynomial::from_iter(terms.chain([([0; 3], constant)]))
    };
    let [f, g, p, q, r, s, t, u, v] = [(); 9].map(|()| linear());
    let (curved, zero) = (sum([product(&r, &s), t]), product(&u, &v));
    let summands = [
        product(&f, &g),
        product(&p, &p),
        product(&f, &product(&q, &q)),
        curved.clone(),
        product(&zero, &[([0; 3], -3)].into()),
    ];
    let used = summands
        .into_iter()
        .enumerate()
        .filter(|(i, _)| *i == 1 || random.u8(..4) > 0);
    let [f, g, curved, zero] = [f, g, curved, zero].map(|p| written(&p));
    (
        format!("{f} >= 0 and {g} >= 0 and {curved} >= 0 and {zero} = 0"),
        written(&sum(used.map(|(_, summand)| summand))),
    )
}

#[test]
fn claims_from_random_certificates_pass_and_spoiled_ones_do_not() {
    let mut random = fastrand::Rng::with_seed(20);
    for _ in 0..20 {
        let (hypotheses, p) = certified(&mut random);
        let claim = |end: &str| format!("{hypotheses} implies {p} {end}");
        assert!(
            run("polynomials", &claim(">= 0"), WORK).1,
            "{}",
            claim(">= 0")
        );
        for spoiled in ["> 0", ">= 1e-12"].map(claim) {
            assert!(!run("polynomials", &spoiled, WORK / 100).1, "{spoiled}");
        }
    }
}
