//! The checker.

use super::certificate::{Certificate, Mesh, Plan, Setting};
use super::claim::{Claim, Domain, Gap, Goal};
use super::enclose::{Encloser, Failure, Region};
use super::enclosure::{Enclosure, times_ceiling, times_floor};
use super::expr::{Graph, Id, Node};
use super::reals::{Int, Ratio, from_rat};
use super::scale::Scale;
use crate::big::BigUint;

/// Whether the certificate shows that the claim is defined and true on the domain.
///
/// What this accepts, `ck_check` accepts in PVS. The converse fails only for numbers of more than
/// 2^17 bits, which the twin refuses to compute. `ends` encloses the ends that are not rational.
pub fn check(domain: &Domain, claim: &Claim, ends: &Setting, certificate: &Certificate) -> bool {
    let mut checker = Checker {
        graph: &claim.graph,
        scale: None,
    };
    domain
        .hull_of(ends)
        .is_ok_and(|region| checker.pieces(&claim.goals, region, certificate))
}

impl Setting {
    pub(crate) fn new(bits: u32, degree: u32) -> Self {
        Self {
            factor: 1u8.into(),
            bits,
            degree,
            mesh: Mesh::Whole,
        }
    }

    pub(crate) fn scale(&self) -> Scale {
        Scale::new(&self.factor, self.bits)
    }
}

impl Domain {
    /// A box with rational ends that holds the domain.
    pub(crate) fn hull_of(&self, setting: &Setting) -> Result<Region, Failure> {
        let ends =
            |&[lo, hi]: &[Id; 2]| Ok((self.end_of(lo, setting)?.0, self.end_of(hi, setting)?.1));
        self.ends.iter().map(ends).collect()
    }

    /// Rational bounds of an end, which are exact for a number.
    pub(crate) fn end_of(&self, end: Id, setting: &Setting) -> Result<(Ratio, Ratio), Failure> {
        if let Node::Num(c) = &self.graph[end] {
            return Ok((c.clone(), c.clone()));
        }
        let s = setting.scale();
        let values =
            Encloser::new(&self.graph, &[], setting.degree, &s).enclose(&[end], &setting.mesh)?;
        Ok((s.value(&values[0].lo), s.value(&values[0].hi)))
    }
}

impl Gap {
    /// The smallest lower bound, in units of `1/S`, that passes.
    pub fn need(&self, s: &Scale) -> Int {
        if self.strict {
            times_floor(&self.floor, s.one()) + 1
        } else {
            times_ceiling(&self.floor, s.one())
        }
    }
}

struct Checker<'a> {
    graph: &'a Graph,
    /// The last scale, whose constants the next piece can often use.
    scale: Option<(BigUint, u32, Scale)>,
}

impl Checker<'_> {
    fn pieces(&mut self, goals: &[Goal], mut region: Region, certificate: &Certificate) -> bool {
        match (certificate, goals) {
            (Certificate::Piece(setting, low, high), [goal]) => {
                self.piece(goal, &region, setting, [low, high])
            }
            (Certificate::Cut(i, at, below, above), _) => {
                let mut upper = region.clone();
                if *i < region.len() {
                    region[*i].1 = from_rat(at);
                    upper[*i].0 = from_rat(at);
                }
                self.pieces(goals, region, below) && self.pieces(goals, upper, above)
            }
            (Certificate::Each(first, second), [_, _, ..]) => {
                self.pieces(&goals[..1], region.clone(), first)
                    && self.pieces(&goals[1..], region, second)
            }
            _ => false,
        }
    }

    fn piece(
        &mut self,
        goal: &Goal,
        region: &Region,
        setting: &Setting,
        plans: [&Plan; 2],
    ) -> bool {
        self.scale
            .take_if(|(factor, bits, _)| *factor != setting.factor || *bits != setting.bits);
        let fresh = || (setting.factor.clone(), setting.bits, setting.scale());
        let s = &self.scale.get_or_insert_with(fresh).2;
        let mut encloser = Encloser::new(self.graph, region, setting.degree, s);
        encloser
            .enclose(&goal.roots(), &setting.mesh)
            .is_ok_and(|values| match goal {
                Goal::Gaps(gaps) => {
                    let mut sides = gaps.iter().zip(&values).zip(plans);
                    sides.all(|((gap, value), plan)| value.least(plan) >= gap.need(s))
                }
                Goal::Nonzero(_) => values.iter().all(Enclosure::is_nonzero),
                Goal::Defined(_) => true,
            })
    }
}
