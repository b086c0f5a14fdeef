//! Times at which solutions meet a condition: for `exists` and `roots`, and as counterexamples.

use super::ladder::{Attempt, climb};
use super::posed::Posed;
use crate::stage::kernel::flow::{Piece, is_smooth, is_total, replaced};
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::{Op, Term, int};
use crate::stage::search::budget::{CROSSING_DIGITS, MAX_ROOTS};
use crate::stage::search::flow::{Atlas, Scan, arithmetic, variables};
use crate::stage::search::numbers::{decimal_exponent, power_of_ten};
use crate::stage::search::outcome::expressions::{binary, number};
use crate::stage::search::outcome::{
    Answer, Checked, Evidence, Outcome, Passage, Reason, Refutation, Traced, Unsettled,
};
use crate::stage::search::witness::Excess;
use crate::stage::syntax::{Binary, Claim, Expr, Interval, Relation, Statement, Task};

/// Proves the claim of another statement about the same solutions.
pub type Prove<'p> = &'p dyn Fn(&Statement, &Claim) -> Result<Checked, Unsettled>;

fn width(range: &[Ratio; 2], digits: i64) -> Ratio {
    let size = (&range[1]).max(&-&range[0]).clone();
    power_of_ten(decimal_exponent(&size) - digits)
}

/// The outcome if the claim is false where the two sides of one of its equations cross, on the
/// solution of this point.
pub fn false_at_crossing<'b>(
    posed: &Posed,
    atlas: &Atlas<'b>,
    hull: &Piece<'b>,
    (claim, point): (&Term, &[Ratio]),
) -> Option<Outcome> {
    let (course, calls) = (&posed.course, &hull.system.calls);
    let is_free = |i: &usize| !course.parameters().contains(i);
    let variable = calls
        .iter()
        .flat_map(|(_, time)| variables(time))
        .find(is_free)?;
    let others = point.iter().enumerate().filter(|(i, _)| *i != variable);
    let ranges = posed.conclusion(hull, claim).0;
    let ranges = others.fold(ranges, |ranges, (i, x)| ranges.above(i, x).under(i, x));
    let pieces = [hull.on(ranges).with(atlas.at(point))];
    let scan = Scan {
        course,
        pieces: &pieces,
        variable,
    };
    claim.subterms(|_| false).iter().find_map(|part| {
        let (Op::Compare(relation @ (Relation::Eq | Relation::Ne)), [a, b]) =
            (part.op(), part.args())
        else {
            return None;
        };
        let (gap, there) = (
            a - b,
            replaced(claim, part, &int((*relation == Relation::Eq).into())),
        );
        let is_continuous = is_smooth(&gap) && calls.iter().all(|(_, time)| is_smooth(time));
        is_continuous
            .then(|| scan.changes(&gap))?
            .into_iter()
            .find_map(|range| {
                let [lo, hi] = scan.narrowed(&gap, range.clone(), &width(&range, CROSSING_DIGITS));
                let around = scan.between(&pieces[0], &lo, &hi);
                let at = |x: &Ratio| {
                    [
                        &point[..variable],
                        std::slice::from_ref(x),
                        &point[variable + 1..],
                    ]
                    .concat()
                };
                let ends = [at(&lo), at(&hi)];
                course.enclose(&around, &gap).ok()?;
                let is_false = course.enclose(&around, &there).ok()?.is_false();
                (is_false && ends.iter().all(|end| (course.is_inside)(end))).then(|| {
                    Outcome::Refuted {
                        point: ends[0].iter().map(to_rat).collect(),
                        refutation: Refutation::Within(
                            ends[0].iter().cloned().zip(ends[1].clone()).collect(),
                        ),
                    }
                })
            })
    })
}

#[derive(Clone, Copy)]
struct Crosser<'p> {
    posed: &'p Posed<'p>,
    variable: usize,
    prove: Prove<'p>,
}

impl<'p> Crosser<'p> {
    fn new(posed: &'p Posed<'p>, prove: Prove<'p>) -> Result<Self, Unsettled> {
        let (parameters, all) = (posed.flow.parameters(), &posed.statement.variables);
        let free = all.iter().position(|v| !parameters.contains(&v.name));
        Ok(Self {
            variable: free.ok_or(Reason::NoWitness)?,
            posed,
            prove,
        })
    }

    fn name(&self) -> &str {
        &self.posed.statement.variables[self.variable].name
    }

    fn within(&self, [lo, hi]: &[Ratio; 2]) -> Claim {
        Claim::Within(Expr::variable(self.name()), between(lo, hi))
    }

    /// Runs a search on ever narrower tubes, until it finds something.
    fn scanning<T>(
        &self,
        least_degree: usize,
        mut search: impl FnMut(&Scan) -> Option<T>,
    ) -> Result<T, Unsettled> {
        let posed = self.posed;
        climb(
            posed,
            |degree| degree >= least_degree,
            |atlas, hull| {
                let scan = Scan {
                    course: &posed.course,
                    pieces: &atlas.pieces(hull),
                    variable: self.variable,
                };
                Ok(match search(&scan) {
                    None if hull.at.degree <= least_degree.max(SHARP_ENOUGH) => {
                        Attempt::Coarse(Err(Reason::NoWitness.into()))
                    }
                    found => Attempt::Final(found.ok_or_else(|| Reason::NoWitness.into())),
                })
            },
        )
    }

    /// Whether PVS takes the zeros of this term from its signs.
    fn can_cross(&self, gap: &Term) -> bool {
        let system = self.posed.course.system;
        let is_now = |i: usize| {
            i < system.width || system.calls[i - system.width].1 == Term::var(self.variable)
        };
        is_total(gap) && is_smooth(gap) && variables(gap).into_iter().all(is_now)
    }

    /// The claim at a time of the range, from `around` on all of it, and the signs of `zero` at its ends.
    fn passage(
        &self,
        claim: &Claim,
        range: &[Ratio; 2],
        (mut around, zero): (Vec<Claim>, Option<(Expr, bool)>),
    ) -> Option<Passage> {
        let (flow, now) = (self.posed.flow, Expr::variable(self.name()));
        let mut statement = self.posed.statement.clone();
        // Under its `EXISTS`, nothing would show that the claim is defined at the other times.
        let ends = self.posed.statement.variables[self.variable].domain.ends();
        (claim.is_total() && ends.into_iter().all(Expr::is_total)).then_some(())?;
        let domain = std::mem::replace(
            &mut statement.variables[self.variable].domain,
            between(&range[0], &range[1]),
        );
        around.extend(
            domain
                .ends()
                .next()
                .map(|_| Claim::Within(now.clone(), domain.clone())),
        );
        if let Some((zero, rises)) = &zero {
            let span = flow.span();
            around.extend((self.name() != flow.time).then(|| Claim::Within(now.clone(), span)));
            for (end, is_below) in range.iter().zip([*rises, !rises]) {
                let there = Claim::Compare(Relation::Eq, now.clone(), number(&to_rat(end)));
                let relation = if is_below { Relation::Le } else { Relation::Ge };
                around.push(
                    Claim::Compare(relation, zero.clone(), Expr::whole_number(0))
                        .given(vec![there]),
                );
            }
        }
        let around = Claim::all(around)?;
        statement.task = Task::Prove(around.clone());
        Some(Passage {
            claim: claim.clone(),
            variable: self.name().to_owned(),
            range: range.each_ref().map(to_rat),
            zero: zero.map(|(zero, _)| zero),
            checked: (self.prove)(&statement, &around).ok()?,
            around: statement,
        })
    }

    fn witness(&self, scan: &Scan, claim: &Claim, term: &Term) -> Option<Passage> {
        let holds = |x: &Ratio| scan.sign(&(term - &(int(1) / int(2))), x) == Some(true);
        let at_point = |x: Ratio| self.passage(claim, &[x.clone(), x], (vec![claim.clone()], None));
        let found = scan
            .probes()
            .into_iter()
            .filter(holds)
            .take(2)
            .find_map(at_point);
        let parts = match claim {
            Claim::And(parts) => parts.clone(),
            single => vec![single.clone()],
        };
        let by_zero = |(k, part): (usize, &Claim)| {
            let Claim::Compare(Relation::Eq, a, b) = part else {
                return None;
            };
            let zero = binary(Binary::Sub, a.clone(), b.clone());
            let gap =
                Some(self.posed.inquiry.expr(&zero).ok()?).filter(|gap| self.can_cross(gap))?;
            let rest = [&parts[..k], &parts[k + 1..]].concat();
            let others = Claim::all(rest.clone())
                .map_or(Ok(int(1)), |c| self.posed.inquiry.claim(&c))
                .ok()?;
            scan.changes(&gap).into_iter().find_map(|range| {
                let range = scan.narrowed(&gap, range.clone(), &width(&range, CROSSING_DIGITS));
                (scan.sign(&(&others - int(1) / int(2)), &range[0]) != Some(false)).then_some(())?;
                let rises = scan.sign(&gap, &range[1])?;
                self.passage(claim, &range, (rest.clone(), Some((zero.clone(), rises))))
            })
        };
        found.or_else(|| parts.iter().enumerate().find_map(by_zero))
    }
}

/// Tubes of a higher degree than this show no new signs.
const SHARP_ENOUGH: usize = 12;

fn between(lo: &Ratio, hi: &Ratio) -> Interval {
    Interval::between(number(&to_rat(lo)), number(&to_rat(hi)))
}

fn computed(answer: Answer, traced: Traced) -> Outcome {
    Outcome::Computed {
        answer,
        evidence: Evidence::Flow(Box::new(traced)),
        notes: Vec::new(),
    }
}

pub fn exists(posed: &Posed, claim: &Claim, prove: Prove) -> Result<Outcome, Unsettled> {
    let (crosser, term) = (Crosser::new(posed, prove)?, posed.inquiry.claim(claim)?);
    let found = posed.within_reach(|posed| {
        let near = Crosser { posed, ..crosser };
        near.scanning(0, |scan| crosser.witness(scan, claim, &term))
    });
    let passage = found.map_err(|outcome| {
        let never = prove(posed.statement, &Claim::Not(claim.clone().into()));
        never.map_or(outcome, |_| {
            Box::new(Outcome::Refuted {
                point: Vec::new(),
                refutation: Refutation::Nowhere,
            })
        })
    })?;
    let at = arithmetic(posed.course.system, 0, 0);
    let ranges = posed.piece(&at)?.ranges;
    let range = |i: usize| match ranges.bounded(i) {
        Some((lo, hi)) if i != crosser.variable => (to_rat(lo), to_rat(hi)),
        _ => passage.range.clone().into(),
    };
    let answer = Answer::Exists((0..posed.statement.variables.len()).map(range).collect());
    let (all, passages) = (None, vec![passage]);
    Ok(computed(answer, Traced { all, passages }))
}

pub fn roots(
    posed: &Posed,
    subject: &Expr,
    digits: u32,
    prove: Prove,
) -> Result<Outcome, Unsettled> {
    let (crosser, gap) = (Crosser::new(posed, prove)?, posed.inquiry.expr(subject)?);
    let digits = i64::from(digits) + 1;
    let changes = posed.within_reach(|posed| {
        Crosser { posed, ..crosser }.scanning(digits as usize * 3 / 2, |scan| {
            let narrowed = |range: [Ratio; 2]| {
                let range = scan.narrowed(&gap, range.clone(), &width(&range, digits));
                Some((scan.sign(&gap, &range[1])?, range))
            };
            let mut changes: Vec<_> = scan
                .changes(&gap)
                .into_iter()
                .filter_map(narrowed)
                .collect();
            // A zero at an end of the domain has no sign on one side.
            let probes = scan.probes();
            for (end, is_last) in probes
                .first()
                .zip(probes.last())
                .map(|(a, b)| [(a, false), (b, true)])?
            {
                if scan.sign(&gap, end).is_none() {
                    let step = width(
                        &[probes[0].clone(), probes[probes.len() - 1].clone()],
                        digits,
                    );
                    let range = if is_last {
                        [end - step, end.clone()]
                    } else {
                        [end.clone(), end + step]
                    };
                    changes.insert(if is_last { changes.len() } else { 0 }, (false, range));
                }
            }
            Some(changes)
        })
    })?;
    if changes.len() > MAX_ROOTS {
        return Err(Reason::Zeros(Excess::TooMany).into());
    }
    let compared = |relation| Claim::Compare(relation, subject.clone(), Expr::whole_number(0));
    let claim = match &Vec::from_iter(changes.iter().map(|(_, range)| crosser.within(range)))[..] {
        [] => compared(Relation::Ne),
        [only] => only.clone().given(vec![compared(Relation::Eq)]),
        ranges => Claim::Or(ranges.to_vec()).given(vec![compared(Relation::Eq)]),
    };
    let checked = prove(posed.statement, &claim).map_err(|outcome| match *outcome {
        Outcome::Refuted { .. } => Reason::NoWitness.into(),
        _ => outcome,
    })?;
    let passage = |(rises, range): &(bool, [Ratio; 2])| {
        let there = Claim::And(vec![crosser.within(range), compared(Relation::Eq)]);
        let zero = crosser.can_cross(&gap).then(|| (subject.clone(), *rises))?;
        crosser.passage(&there, range, (Vec::new(), Some(zero)))
    };
    let traced = Traced {
        all: Some((Some(claim), checked)),
        passages: changes.iter().filter_map(passage).collect(),
    };
    let ranges = changes
        .iter()
        .map(|(_, range)| range.each_ref().map(to_rat).into());
    Ok(computed(Answer::Roots(ranges.collect()), traced))
}
