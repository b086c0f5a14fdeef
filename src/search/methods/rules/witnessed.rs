//! The derivation that a claim holds at one point, each of whose coordinates is the zero of a term.

use super::inquiry::Inquiry;
use crate::big::Abs;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Derivation, Fact, Op, Root, Signs, Term, int, num};
use crate::stage::kernel::{Claim, Region};
use crate::stage::search::budget::{
    BITS_PER_DIGIT, BRACKET_BITS, FIRST_POINT_BITS, SIDE_PROOF_SHARE, SUSPECT_WORK, WITNESS_DIGITS,
};
use crate::stage::search::cover::certify;
use crate::stage::search::numbers::{decimal_exponent, length, power_of_ten, round_down};
use crate::stage::search::witness::{Judge, Position, Spot, Truth, variables};
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// A range around `[lo, hi]` whose ends have so many digits, and are at least a unit away from it.
pub fn widened(lo: &Ratio, hi: &Ratio, digits: i64) -> (Ratio, Ratio) {
    let size = lo.clone().abs().max(hi.clone().abs());
    let unit = power_of_ten(
        if size.is_zero() {
            0
        } else {
            decimal_exponent(&size)
        } + 1
            - digits,
    );
    (
        round_down(&(lo - &unit), &unit),
        -round_down(&(-hi - &unit), &unit),
    )
}

/// The term in variable `i` alone and without jumps, as it is near the spot.
fn resolved(judge: &Judge, term: &Term, spot: &Spot, i: usize) -> Option<Term> {
    let mut done: HashMap<Term, Option<Term>> = HashMap::new();
    let is_leaf = |part: &Term| matches!(part.op(), Op::Unary(function) if function.jumps());
    for part in term.subterms(is_leaf) {
        let of = |arg: &Term| done[arg].clone();
        let new = || match (part.op(), part.args()) {
            (Op::Var(j), _) if *j != i => match &spot.positions[*j] {
                Position::Rational(x) => Some(num(x.clone())),
                Position::Constant(c) => Some(c.clone()),
                Position::Zero { .. } | Position::Between(..) => None,
            },
            _ if is_leaf(&part) => Some(num(judge
                .accurate(&part, spot, 1)
                .ok()?
                .rational()?
                .clone())),
            (Op::If, [test, a, b]) => of(if judge.holds(test, spot) { a } else { b }),
            (Op::Binary(Binary::Atan2), [y, x]) => Some(angle(
                &of(y)?,
                &of(x)?,
                judge.sign(y, spot),
                judge.sign(x, spot),
            )),
            (op, args) => Some(Term::new(
                op.clone(),
                args.iter().map(of).collect::<Option<_>>()?,
            )),
        };
        let new = new();
        done.insert(part, new);
    }
    done.remove(term)?
        .filter(|term| variables(term).iter().all(|&j| j == i))
}

/// `atan2(y, x)` where its operands have these signs.
fn angle(y: &Term, x: &Term, y_sign: Option<Signs>, x_sign: Option<Signs>) -> Term {
    let quarter = Term::pi() / int(2);
    match (y_sign, x_sign) {
        (_, Some(Signs::POSITIVE)) => (y / x).call(Unary::Atan),
        (Some(Signs::POSITIVE), _) => quarter - (x / y).call(Unary::Atan),
        (Some(Signs::NEGATIVE), _) => -quarter - (x / y).call(Unary::Atan),
        _ => (y / x).call(Unary::Atan) + Term::pi(),
    }
}

fn root(inquiry: &Inquiry, i: usize, term: Term, (lo, hi): (Ratio, Ratio)) -> Option<Root> {
    let certificate = |(claim, region): (Claim, Region)| {
        let certified = certify(
            &claim,
            region,
            inquiry.share(SIDE_PROOF_SHARE),
            &inquiry.shared,
        );
        inquiry.spend(certified.work);
        certified.result.ok()
    };
    let [below, above, between] = Root::obligations(i, &term, &lo, &hi)?;
    let certificates = [
        certificate(below)?,
        certificate(above)?,
        certificate(between)?,
    ];
    Some(Root {
        term,
        lo,
        hi,
        certificates,
    })
}

/// A root for each variable, on a range with short ends that leaves the claim as clear as it was.
fn roots(inquiry: &Inquiry, claim: &Term, spot: &Spot) -> Option<Vec<Root>> {
    let judge = &inquiry.judge;
    let is_clear = judge.holds(claim, spot);
    let region = judge.region(spot, 2 * BRACKET_BITS)?;
    let each = |(i, (lo, hi)): (usize, (Ratio, Ratio))| {
        let term = match &spot.positions[i] {
            Position::Rational(x) => {
                return root(inquiry, i, Term::var(i) - num(x.clone()), (lo, hi));
            }
            Position::Constant(c) => Term::var(i) - resolved(judge, c, spot, i)?,
            Position::Zero { term, .. } => resolved(judge, term, spot, i)?,
            Position::Between(..) => return None,
        };
        let most = (length(&lo).max(FIRST_POINT_BITS) as f64 / BITS_PER_DIGIT) as i64;
        let digits = std::iter::successors(Some(WITNESS_DIGITS), |digits| Some(2 * digits));
        let keeps_truth = |(lo, hi): &(Ratio, Ratio)| {
            let wider = spot.with(i, Position::Between(lo.clone(), hi.clone()));
            spot.positions[i].range().is_none()
                || !is_clear
                || matches!(judge.truth(claim, &wider), Truth::True)
        };
        let ranges = digits
            .take_while(|&digits| digits <= most)
            .map(|digits| widened(&lo, &hi, digits));
        (ranges.filter(keeps_truth).chain([(lo.clone(), hi.clone())]))
            .find_map(|range| root(inquiry, i, term.clone(), range))
    };
    region.into_iter().enumerate().map(each).collect()
}

/// The derivation and the range of each variable, within one part in so many of the work.
pub fn holds_at(
    inquiry: &Inquiry,
    claim: &Term,
    spot: &Spot,
    parts: u64,
) -> Option<(Derivation, Region)> {
    let roots = inquiry.with_points(SUSPECT_WORK, || roots(inquiry, claim, spot))?;
    let given: Vec<Fact> = roots
        .iter()
        .enumerate()
        .flat_map(|(i, root)| root.facts(i))
        .collect();
    let proof = inquiry.ask(claim, &given, parts, &|_| false).ok()?;
    let derivation = Derivation::existential(claim, &proof.theorem, &roots)?;
    Some((
        derivation,
        roots.into_iter().map(|root| (root.lo, root.hi)).collect(),
    ))
}
