//! Covers a box in many variables for a disjunction, on all cores.
//!
//! What becomes of a piece depends on nothing but the piece. So the cover is the same in whatever
//! order they are taken, and so is whether all its work fits the budget.

use super::cuts::cut_point;
use super::integrand::new_evaluator;
use super::mixture::{Unmixed, find_mixture};
use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, log2, to_rat};
use crate::stage::kernel::{Choice, Cover, Encloser, Graph, Mesh, Model, Region, Setting};
use crate::stage::search::budget::{
    CASE_BITS, CASE_DEGREE_GAIN, CASE_ROUNDING_BITS, ENCLOSURE_OVERHEAD, FIRST_CASE_DEGREE,
    FLAT_ROUNDING_BITS, LAST_CASE_DEGREE, LEAST_MIXTURE_WORK, MAX_CASE_BITS, MAX_CASE_CUTS,
    MIXTURE_SHARE, MORE_CASE_BITS,
};
use crate::stage::search::evaluate::Shared;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

struct Search<'a> {
    choice: &'a Choice,
    /// The size of each variable, by which widths are compared.
    sizes: Vec<Ratio>,
    /// The work that is left. It is 0 once any piece has failed.
    left: AtomicU64,
}

#[derive(Clone)]
struct Piece {
    region: Region,
    bits: u32,
    cuts: u32,
}

enum Attempt {
    Passed(Cover),
    /// The model that comes nearest, and its polynomial over its radius at a low point.
    Short(Model, f64),
    /// A comparison has no enclosure, or a plan is too long.
    Wide,
}

/// A cover of the region and the work that it took, unless that is more than `work`, or the claim
/// fails or has no room somewhere.
pub fn cover_cases(choice: &Choice, region: Region, work: u64) -> Option<(Cover, u64)> {
    let size = |(lo, hi): &(Ratio, Ratio)| lo.clone().abs() + hi.clone().abs();
    let search = Search {
        choice,
        sizes: region.iter().map(size).collect(),
        left: AtomicU64::new(work),
    };
    let cover = search.cover(Piece {
        region,
        bits: CASE_BITS,
        cuts: 0,
    });
    let left = search.left.into_inner();
    cover.filter(|_| left > 0).map(|cover| (cover, work - left))
}

impl Search<'_> {
    fn spend(&self, work: u64) -> Option<()> {
        let spend = |left: u64| Some(left.saturating_sub(work));
        (self.left.try_update(Relaxed, Relaxed, spend).ok()? > work).then_some(())
    }

    fn cover(&self, piece: Piece) -> Option<Cover> {
        let cover = self.settle(piece);
        if cover.is_none() {
            self.left.store(0, Relaxed);
        }
        cover
    }

    fn settle(&self, mut piece: Piece) -> Option<Cover> {
        let mut degree = FIRST_CASE_DEGREE;
        let model = loop {
            let (model, ratio) = match self.attempt(&piece, degree)? {
                Attempt::Passed(cover) => return Some(cover),
                Attempt::Short(model, ratio) => (model, ratio),
                Attempt::Wide => break None,
            };
            if ratio <= -1.0 {
                return None;
            } else if is_rounding(&model, degree) {
                piece.bits =
                    Some(piece.bits + MORE_CASE_BITS).filter(|&bits| bits <= MAX_CASE_BITS)?;
            } else if degree < LAST_CASE_DEGREE
                && ratio >= CASE_DEGREE_GAIN
                && model.poly.degree() > 0
            {
                degree += 1;
            } else {
                break Some(model);
            }
        };
        piece.cuts = Some(piece.cuts + 1).filter(|&cuts| cuts <= MAX_CASE_CUTS)?;
        let i = model.and_then(|model| most_curved(&model, &piece.region));
        let i = i.or_else(|| self.widest(&piece.region))?;
        let at = cut_point(&piece.region[i].0, &piece.region[i].1);
        let mut upper = piece.clone();
        (piece.region[i].1, upper.region[i].0) = (at.clone(), at.clone());
        let (below, above) = rayon::join(|| self.cover(piece), || self.cover(upper));
        Some(Cover::Cut(
            i,
            to_rat(&at),
            Box::new(below?),
            Box::new(above?),
        ))
    }

    /// Encloses one more comparison at a time, since an early one may do alone.
    fn attempt(&self, piece: &Piece, degree: u32) -> Option<Attempt> {
        let s = Setting::new(piece.bits, degree).scale();
        let mut encloser = Encloser::new(&self.choice.graph, &piece.region, degree, &s);
        let evaluator = new_evaluator(Graph::default(), &Shared::new(1));
        let (mut models, mut attempt) = (Vec::new(), Attempt::Wide);
        for &room in &self.choice.rooms {
            let before = encloser.work;
            encloser.limit = before.saturating_add(self.left.load(Relaxed));
            let values = encloser.enclose(&[room], &Mesh::Whole);
            self.spend(ENCLOSURE_OVERHEAD + encloser.work - before)?;
            let Ok(values) = values else {
                return Some(Attempt::Wide);
            };
            models.extend(values.into_iter().map(|value| value.model));
            let allowed = (encloser.work * MIXTURE_SHARE).max(LEAST_MIXTURE_WORK);
            evaluator.budget.set(allowed);
            let found = find_mixture(&evaluator, &models, piece.region.len());
            self.spend(allowed - evaluator.budget.left())?;
            attempt = match found {
                Ok(mixture) => {
                    return Some(Attempt::Passed(Cover::Piece {
                        bits: piece.bits,
                        degree,
                        count: models.len(),
                        mixture,
                    }));
                }
                Err(Unmixed::Low { index, ratio }) => Attempt::Short(models[index].clone(), ratio),
                Err(Unmixed::Long) => Attempt::Wide,
            };
        }
        Some(attempt)
    }

    fn widest(&self, region: &Region) -> Option<usize> {
        let open = (0..region.len()).filter(|&i| region[i].0 < region[i].1);
        open.max_by_key(|&i| (&region[i].1 - &region[i].0) / &self.sizes[i])
    }
}

/// Whether more bits would narrow the model more than a degree or a cut.
fn is_rounding(model: &Model, degree: u32) -> bool {
    let is_flat = model.poly.degree() < degree as usize;
    log2(&model.err)
        <= if is_flat {
            FLAT_ROUNDING_BITS
        } else {
            CASE_ROUNDING_BITS
        }
}

/// The variable with the largest share in the terms of the highest degree, which are most like
/// those that the radius stands for.
fn most_curved(model: &Model, region: &Region) -> Option<usize> {
    let mut shares = vec![0.0; region.len()];
    let top = model.poly.degree() as u32;
    model.poly.for_each_term(&mut |powers, c| {
        if powers.iter().sum::<u32>() == top {
            for (share, &power) in shares.iter_mut().zip(powers) {
                *share += f64::from(power) * c.to_f64().value().abs();
            }
        }
    });
    let open = (0..region.len()).filter(|&i| shares[i] > 0.0 && region[i].0 < region[i].1);
    open.max_by(|&a, &b| shares[a].total_cmp(&shares[b]))
}
