//! Covers a claim about solutions with pieces, each within one step of a tube.

use super::atlas::Atlas;
use super::course::{Course, variables};
use super::cuts::{center, narrowing_cut, open_gaps, step_cut};
use super::points::{Verdict, at_point, judge, placed};
use crate::stage::kernel::flow::{
    Certificate, Chart, Encloser, Obstacle, Piece, Stuck, gap, parts,
};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::kernel::{Fault, Poly};
use crate::stage::search::budget::{FLOW_PLAN_SHARE, MAX_FLOW_CUTS, MAX_FLOW_PIECES};
use crate::stage::search::cover::{Planned, find_plan};
use crate::stage::syntax::Relation;

/// Why a claim has no certificate.
pub enum Miss {
    /// It is false or undefined at this point of the domain.
    Fails(Vec<Ratio>),
    /// Near this point the enclosures do not decide, or do not show that the subterm is defined.
    Open(Vec<Ratio>, Option<Term>),
    /// A variable has no range, or a subterm no enclosure.
    Unknown,
    OutOfWork,
}

impl Miss {
    fn is_final(&self) -> bool {
        !matches!(self, Self::Open(..))
    }
}

type Covered = Result<Certificate, Miss>;

struct Coverer<'a, 'c> {
    course: &'c Course<'c>,
    /// The piece of the tube at hand, and the whole claim.
    root: Piece<'a>,
    claim: &'c Term,
    pieces_left: usize,
    /// Whether some piece has failed, so that the others only look for a counterexample.
    is_lost: bool,
}

/// What the enclosures on one piece come to.
struct Doubt {
    /// The point of the unit box that looks worst.
    worst: Vec<Ratio>,
    /// What the open comparisons compare.
    gaps: Vec<Poly>,
    stuck: Option<Stuck>,
}

/// A certificate for the claim on the piece, which the atlas covers.
pub fn cover<'a>(
    course: &Course,
    atlas: &Atlas<'a>,
    whole: &Piece<'a>,
    claim: &Term,
) -> Result<Chart<'a>, Miss> {
    let mut coverer = Coverer {
        course,
        root: whole.clone(),
        claim,
        pieces_left: course.evaluator.budget.limit(MAX_FLOW_PIECES),
        is_lost: false,
    };
    coverer.atlas(atlas)
}

impl<'a> Coverer<'a, '_> {
    fn atlas(&mut self, atlas: &Atlas<'a>) -> Result<Chart<'a>, Miss> {
        match atlas {
            Atlas::Leaf(tube) => {
                self.root = self.root.on(tube.ranges().clone()).with(tube);
                let inner = self.claim(&self.root.clone(), self.claim, 0)?;
                Ok(Chart::Leaf(tube.clone(), inner))
            }
            Atlas::Cut(i, x, sides) => {
                let sides = self.both(|this, side| this.atlas(&sides[side]))?;
                Ok(Chart::Halves(*i, x.clone(), sides))
            }
        }
    }

    /// An open first half does not stop the second, which may hold a counterexample.
    fn both<T>(
        &mut self,
        mut half: impl FnMut(&mut Self, usize) -> Result<T, Miss>,
    ) -> Result<Box<[T; 2]>, Miss> {
        match half(self, 0) {
            Ok(first) => Ok(Box::new([first, half(self, 1)?])),
            Err(miss) if miss.is_final() => Err(miss),
            Err(miss) => {
                self.is_lost = true;
                match half(self, 1) {
                    Err(worse @ Miss::Fails(_)) => Err(worse),
                    _ => Err(miss),
                }
            }
        }
    }

    /// Takes the claim apart. `depth` counts the cuts within a step.
    fn claim(&mut self, piece: &Piece<'a>, claim: &Term, depth: usize) -> Covered {
        if let Some(parts) = parts(claim) {
            let each = self.both(|this, part| this.claim(piece, &parts[part], depth))?;
            return Ok(Certificate::Parts(each));
        }
        if let (Op::Implies, [hypothesis, conclusion]) = (claim.op(), claim.args())
            && piece.encloser().is_defined(hypothesis)
            && let Ok(narrowed) = piece.narrowed(hypothesis)
        {
            let inner = match narrowed.ranges.empty() {
                Some(i) => Certificate::Emptiness(i),
                None if self.only_narrows(hypothesis) => {
                    Certificate::Conclusion(Box::new(self.claim(&narrowed, conclusion, depth)?))
                }
                None => self.piece(&narrowed, claim, depth)?,
            };
            return Ok(Certificate::Narrowing(Box::new(inner)));
        }
        self.piece(piece, claim, depth)
    }

    /// Whether ranges say all of a hypothesis, but for its being strict.
    fn only_narrows(&self, hypothesis: &Term) -> bool {
        let is_own = |t: &Term| matches!(t.op(), Op::Var(i) if *i < self.course.system.width);
        let is_constant = |t: &Term| variables(t).is_empty();
        match (hypothesis.op(), hypothesis.args()) {
            (Op::And, parts) => parts.iter().all(|part| self.only_narrows(part)),
            (Op::Compare(Relation::Ne), _) => false,
            (Op::Compare(_), [a, b]) => is_own(a) && is_constant(b) || is_constant(a) && is_own(b),
            (Op::Within, [z, lo, hi]) => is_own(z) && is_constant(lo) && is_constant(hi),
            _ => false,
        }
    }

    fn piece(&mut self, piece: &Piece<'a>, claim: &Term, depth: usize) -> Covered {
        if !self.course.pay(piece.at) {
            return Err(Miss::OutOfWork);
        }
        let doubt = match self.settle(piece, claim) {
            Ok(certificate) => return Ok(certificate),
            Err(doubt) => doubt,
        };
        let (cut, depth) = match doubt
            .stuck
            .as_ref()
            .map(|stuck| (&stuck.term, stuck.obstacle))
        {
            Some((time, Obstacle::Straddles)) => (step_cut(self.course, piece, time), depth),
            Some((_, Obstacle::Unknown)) => return Err(Miss::Unknown),
            Some((_, Obstacle::Fault(Fault::Exhausted))) => return Err(Miss::OutOfWork),
            _ => {
                self.examine(piece, claim, &doubt, depth)?;
                self.pieces_left = self.pieces_left.checked_sub(1).ok_or(Miss::OutOfWork)?;
                let cut = narrowing_cut(self.course, piece, claim, &doubt.gaps, depth);
                (cut, depth + 1)
            }
        };
        let (i, x) = cut.ok_or_else(|| self.open(piece, &doubt))?;
        let sides = piece.cut(i, &x);
        let sides = self.both(|this, side| this.piece(&sides[side], claim, depth))?;
        Ok(Certificate::Cut(i, x, sides))
    }

    /// Fails unless a cut may remove the doubt.
    fn examine(
        &self,
        piece: &Piece<'a>,
        claim: &Term,
        doubt: &Doubt,
        depth: usize,
    ) -> Result<(), Miss> {
        let mut is_hopeless = self.is_lost || depth >= MAX_FLOW_CUTS;
        if let Some(point) = placed(self.course, &piece.ranges, &doubt.worst) {
            match judge(self.course, &at_point(&self.root, &point), self.claim) {
                Verdict::False | Verdict::Undefined(_) => return Err(Miss::Fails(point)),
                Verdict::True | Verdict::Open => {}
            }
            let own = judge(self.course, &at_point(piece, &point), claim);
            is_hopeless |= !matches!(own, Verdict::True);
        }
        if is_hopeless {
            return Err(self.open(piece, doubt));
        }
        Ok(())
    }

    fn open(&self, piece: &Piece, doubt: &Doubt) -> Miss {
        let term = doubt.stuck.as_ref().map(|stuck| stuck.term.clone());
        let point = placed(self.course, &piece.ranges, &doubt.worst);
        Miss::Open(point.unwrap_or_else(|| center(piece)), term)
    }

    /// A certificate without cuts.
    fn settle(&self, piece: &Piece<'a>, claim: &Term) -> Result<Certificate, Doubt> {
        let mut encloser = piece.encloser();
        let (worst, stuck) = match encloser.enclose(claim) {
            Ok(_) => match self.by_plans(piece, &mut encloser, claim) {
                Ok(certificate) => return Ok(certificate),
                Err(worst) => (worst, None),
            },
            Err(stuck) => (Vec::new(), Some(stuck)),
        };
        let gaps = match &stuck {
            Some(stuck) if stuck.obstacle == Obstacle::Straddles => Vec::new(),
            _ => open_gaps(&mut encloser, claim),
        };
        Err(Doubt { worst, gaps, stuck })
    }

    /// For a claim that has an enclosure. Fails with the worst point of a conclusion, if it has one.
    fn by_plans(
        &self,
        piece: &Piece<'a>,
        encloser: &mut Encloser,
        claim: &Term,
    ) -> Result<Certificate, Vec<Ratio>> {
        if encloser
            .enclose(claim)
            .is_ok_and(|value| value.is_positive())
        {
            return Ok(Certificate::Value);
        }
        if let Some([first, second]) = parts(claim) {
            let first = self.by_plans(piece, encloser, &first)?;
            let second = self.by_plans(piece, encloser, &second)?;
            return Ok(Certificate::Parts(Box::new([first, second])));
        }
        if let (Op::Implies | Op::Or, [_, right]) = (claim.op(), claim.args()) {
            let inner = self.by_plans(piece, encloser, right)?;
            return Ok(Certificate::Conclusion(Box::new(inner)));
        }
        let (a, b, need) = gap(claim).ok_or_else(Vec::new)?;
        let (a, b) = (encloser.enclose(a).ok(), encloser.enclose(b).ok());
        let room = a.zip(b).map(|(a, b)| b.sub(&a)).ok_or_else(Vec::new)?;
        let (evaluator, width) = (self.course.evaluator, piece.system.width);
        match find_plan(evaluator, &room, width, &need, None, FLOW_PLAN_SHARE) {
            Planned::Found(plan, _) => Ok(Certificate::Plan(plan)),
            Planned::Failed(worst) => Err(worst.point),
        }
    }
}
