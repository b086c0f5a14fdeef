//! Barriers for one state. Solutions keep their order then, so two curves that outrun them hold them all.

use super::barriers::{Goal, Orbits, combination, product, short};
use super::fit::kernel;
use super::simulate::{Formula, float};
use super::template::{Frame, hull};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Term, num};
use crate::stage::search::budget::{FENCE_SPARES, FENCE_STEPS, ORBIT_SAMPLES};

impl Orbits<'_> {
    /// The farthest to one side of some random values.
    fn farthest(sign: f64, value: impl Fn() -> f64) -> f64 {
        sign * (0..4 * ORBIT_SAMPLES)
            .map(|_| sign * value())
            .fold(f64::MIN, f64::max)
    }

    fn fastest(&self, sign: f64, t: f64, x: f64) -> f64 {
        Self::farthest(sign, || {
            self.rates(&[&[t, x], &self.parameters()[..]].concat())[1]
        })
    }

    /// From beyond the farthest start on one side, at the fastest rate to that side and `spare` more.
    fn outrunner(&self, sign: f64, spare: f64) -> Vec<f64> {
        let h = (self.end - self.start()) / FENCE_STEPS as f64;
        let rate = |t: f64, x: f64| self.fastest(sign, t, x) + sign * spare;
        let mut path =
            vec![Self::farthest(sign, || self.first_point()[1]) + sign * spare * 4.0 * h];
        for k in 0..FENCE_STEPS {
            let (t, x) = (self.start() + h * k as f64, path[k]);
            path.push(x + h * rate(t + h / 2.0, x + h / 2.0 * rate(t, x)));
        }
        path
    }

    /// The polynomial in the time that meets a path near Chebyshev's nodes.
    fn through(&self, path: &[f64], degree: usize, slack: f64) -> Option<Term> {
        let half = (self.end - self.start()) / 2.0;
        let (middle, reach) = (
            short(self.start() + half, half / 64.0)?,
            short(half, half / 64.0)?,
        );
        let row = |j: usize| {
            let share = (1.0 - libm::cos(std::f64::consts::PI * j as f64 / degree as f64)) / 2.0;
            let k = (share * FENCE_STEPS as f64).round();
            let u = (self.start() + 2.0 * half * k / FENCE_STEPS as f64 - float(&middle))
                / float(&reach);
            (0..=degree)
                .map(|power| libm::pow(u, power as f64))
                .chain([-path[k as usize]])
                .collect()
        };
        let weights = kernel((0..=degree).map(row).collect(), degree + 2).pop()?;
        let weights = weights[..=degree]
            .iter()
            .map(|&w| short(w, slack))
            .collect::<Option<_>>()?;
        let u = (Term::var(0) - num(middle)) / num(reach);
        combination(
            weights,
            &Vec::from_iter((0..=degree).map(|k| product([u.clone()].into_iter(), &[k]))),
        )
    }

    /// On each side a wall, where the field points inward and the claim holds, and a curve where not. Then their margin.
    pub fn fences(&self, goal: &Goal, degree: usize) -> Option<(Vec<Term>, Ratio)> {
        (self.size() == 1 && self.end.is_finite()).then_some(())?;
        let (
            Frame {
                ends,
                bounds,
                holds,
            },
            span,
        ) = (self.frame(self.start(), 2.0)?, self.end - self.start());
        let [lo, hi] = hull(self.points.iter(), 1);
        let is_safe = |path: &[f64]| {
            let time = |k: usize| self.start() + span * k as f64 / FENCE_STEPS as f64;
            let is_due = |k: &usize| {
                goal.time
                    .is_none_or(|due| (time(*k) - due).abs() <= span / FENCE_STEPS as f64)
            };
            let holds = |k: usize| {
                goal.claim
                    .at(&[&[time(k), path[k]], &self.parameters()[..]].concat())
                    > 0.0
            };
            (0..=FENCE_STEPS).filter(is_due).all(holds)
        };
        let (mut barriers, slack) = (Vec::new(), (hi - lo) * 1e-5);
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let signed = |term: Term| {
                if side == 0 {
                    term - Term::var(1)
                } else {
                    Term::var(1) - term
                }
            };
            barriers.push(signed(num(ends[1][side].clone())));
            if !(holds[1][side] && is_safe(&[bounds[1][side]; FENCE_STEPS + 1])) {
                let paths = FENCE_SPARES
                    .iter()
                    .map(|share| self.outrunner(sign, share * (hi - lo) / span));
                let path = paths.into_iter().find(|path| is_safe(path))?;
                let curve = self.through(&path, degree, slack)?;
                let (formula, h) = (Formula::new(&curve), span / FENCE_STEPS as f64);
                let outruns = |k: usize| {
                    let t = self.start() + h * k as f64;
                    let [before, now, after] =
                        [t - h / 8.0, t, t + h / 8.0].map(|t| formula.at(&[t]));
                    sign * (4.0 * (after - before) / h - self.fastest(sign, t, now)) > 0.0
                };
                barriers.push((0..=FENCE_STEPS).all(outruns).then(|| signed(curve))?);
            }
        }
        Some((
            barriers,
            short(slack, slack / 2.0).filter(|margin| *margin > Ratio::ZERO)?,
        ))
    }
}
