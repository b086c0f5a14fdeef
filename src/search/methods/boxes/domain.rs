//! The domain of a statement, whose ends need not be rational.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Domain, Id, Node, Region, Setting};
use crate::stage::search::budget::{FIRST_BITS, GUARD_BITS, SMALLEST_END_BITS, VERTEX_VARIABLES};
use crate::stage::search::evaluate::{Aim, Evaluator, Exact, Obstacle, Place, Stop};
use crate::stage::search::numbers::lg;

pub struct Boxes {
    /// The setting that encloses the ends.
    pub setting: Setting,
    /// The box that the checker works on. It holds the domain.
    pub hull: Region,
    /// A box inside the domain. A range is reversed where no rational is known to lie in it.
    pub inner: Region,
    /// The ends, where they are known exactly.
    pub exact: Vec<[Option<Exact>; 2]>,
}

impl Boxes {
    /// `evaluator` holds the domain's graph. Ends are known to `bits` of their size and of the width.
    pub fn new(evaluator: &Evaluator, domain: &Domain, bits: f64) -> Result<Self, Stop> {
        let mut setting = Setting::new(FIRST_BITS, 0);
        let is_number = |end: Id| matches!(evaluator.graph[end], Node::Num(_));
        for ends in domain
            .ends
            .iter()
            .filter(|ends| !ends.iter().all(|&end| is_number(end)))
        {
            let aim = Aim {
                absolute: -SMALLEST_END_BITS - bits,
                ..Aim::relative(bits)
            };
            let probe = |end| evaluator.probe(end, &[], &aim, &setting);
            let probes = [probe(ends[0])?, probe(ends[1])?];
            let width = lg(&(probes[1].middle() - probes[0].middle()));
            for (probe, &end) in probes.iter().zip(ends) {
                let sizes = [lg(&probe.distance(&Ratio::ZERO)), width];
                let size = sizes
                    .into_iter()
                    .filter(|size| size.is_finite())
                    .fold(0.0, f64::min);
                probe.inform(&mut setting, size - bits + GUARD_BITS);
                let exact = evaluator.exact_rational(end, &[]);
                if exact.is_some() || evaluator.enclose(&[end], &[], &setting).is_err() {
                    evaluator.make_exact(&mut setting, end, &[], &exact.unwrap_or_default());
                }
            }
        }
        let (mut hull, mut inner, mut exact) = (Vec::new(), Vec::new(), Vec::new());
        for &[lo, hi] in &domain.ends {
            let bounds = |end| {
                domain
                    .end_of(end, &setting)
                    .map_err(|_| Obstacle::Domain(end))
            };
            let (below, above) = (bounds(lo)?, bounds(hi)?);
            let known = [evaluator.exact(lo, &[]), evaluator.exact(hi, &[])];
            let rational = |i: usize| known[i].as_ref().and_then(Exact::rational).cloned();
            hull.push((below.0, above.1));
            inner.push((
                rational(0).unwrap_or(below.1),
                rational(1).unwrap_or(above.0),
            ));
            exact.push(known);
        }
        Ok(Self {
            setting,
            hull,
            inner,
            exact,
        })
    }

    pub fn has_interior(&self) -> bool {
        self.inner.iter().all(|(lo, hi)| lo <= hi)
    }

    pub fn contains(&self, point: &[Ratio]) -> bool {
        self.inner
            .iter()
            .zip(point)
            .all(|((lo, hi), x)| lo <= x && x <= hi)
    }

    /// Whether the place lies in the domain. Bound variables, which come first, are skipped.
    pub fn holds(&self, place: &Place) -> bool {
        let free = |length: usize| length - self.hull.len();
        match place {
            Place::Between(a, b) => {
                self.contains(&a[free(a.len())..]) && self.contains(&b[free(b.len())..])
            }
            Place::At(point) => point[free(point.len())..].iter().enumerate().all(|(i, x)| {
                let (lo, hi) = x.bounds();
                self.exact[i].iter().flatten().any(|end| end == x)
                    || self.inner[i].0 <= lo && hi <= self.inner[i].1
            }),
        }
    }

    /// Some vertices of the domain, with inner points for the ends that are not known exactly.
    pub fn vertices(&self) -> Vec<Vec<Exact>> {
        let n = self.hull.len();
        let coordinate = |i: usize, top: bool| {
            let inner = if top {
                &self.inner[i].1
            } else {
                &self.inner[i].0
            };
            self.exact[i][usize::from(top)]
                .clone()
                .unwrap_or_else(|| inner.clone().into())
        };
        let vertex = |choice: usize| {
            (0..n)
                .map(|i| coordinate(i, choice >> (i % VERTEX_VARIABLES) & 1 == 1))
                .collect()
        };
        (0..1 << n.min(VERTEX_VARIABLES)).map(vertex).collect()
    }
}
