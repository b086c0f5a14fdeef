//! The value at one point, to a given accuracy. It also tells the search which precision and mesh
//! a piece around that point needs.

use super::evaluator::Evaluator;
use super::exact::exact_point;
use super::points::generic_point;
use super::stop::{Obstacle, Place, Stop, undefined_at};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Encloser, Failure, Fault, Id, Node, Scale, Setting};
use crate::stage::search::budget::{
    BITS_PER_INTEGRAND_DEGREE, BLIND_INTEGRAL_BITS, BLOW_UP_BITS, DOMAIN_BITS,
    FIRST_INTEGRAND_DEGREE, GUARD_BITS, MAX_BITS, MAX_INTEGRAL_BITS, MAX_INTEGRAND_DEGREE,
    MAX_LEAVES, MAX_MESH_DEPTH, QUADRATURE_NOISE_BITS, SIGN_BITS, SPLIT_LEAF_BITS,
};
use crate::stage::search::numbers::{lg, lg_int, midpoint};
use crate::stage::syntax::Binary;
use std::cmp::Ordering;

/// How narrow an enclosure has to be.
#[derive(Clone, Debug)]
pub struct Aim {
    pub reference: Ratio,
    /// The bits to which the distance from the reference must be known.
    pub relative: f64,
    /// The logarithm of a width that is enough in any case.
    pub absolute: f64,
}

impl Aim {
    /// The side of `reference` that the value lies on, and roughly how far.
    pub fn sign(reference: &Ratio) -> Self {
        Self {
            reference: reference.clone(),
            relative: SIGN_BITS,
            absolute: f64::NEG_INFINITY,
        }
    }

    /// Any enclosure will do.
    pub fn any() -> Self {
        Self {
            absolute: f64::INFINITY,
            ..Self::relative(0.0)
        }
    }

    pub fn relative(bits: f64) -> Self {
        Self {
            relative: bits,
            ..Self::sign(&Ratio::ZERO)
        }
    }
}

#[derive(Clone, Debug)]
pub struct Probe {
    pub lo: Ratio,
    pub hi: Ratio,
    /// The logarithm of the rounding error, in units of the scale.
    pub noise: f64,
    /// For an expression with integrals, the setting that reached the aim.
    pub quadrature: Option<Setting>,
}

impl Probe {
    pub fn middle(&self) -> Ratio {
        midpoint(&self.lo, &self.hi)
    }

    pub fn compare(&self, reference: &Ratio) -> Option<Ordering> {
        let order = self.lo.cmp(reference);
        (order == self.hi.cmp(reference)).then_some(order)
    }

    /// The least possible distance from the reference.
    pub fn distance(&self, reference: &Ratio) -> Ratio {
        (&self.lo - reference)
            .max(reference - &self.hi)
            .max(Ratio::ZERO)
    }

    /// Raises the setting until rounding stays under `2^allowed`. Returns whether it changed.
    pub fn inform(&self, setting: &mut Setting, allowed: f64) -> bool {
        let before = setting.clone();
        let wanted = self.noise + GUARD_BITS - allowed;
        if let Some(found) = &self.quadrature {
            setting.bits = setting.bits.max(found.bits);
            setting.degree = setting.degree.max(found.degree);
            setting.mesh.include(&found.mesh);
            if found.factor.bits() > setting.factor.bits() {
                setting.factor = found.factor.clone();
            }
        } else if wanted.is_finite() && wanted > f64::from(setting.bits) {
            setting.bits = (wanted as u32 + 6).next_multiple_of(8);
        }
        *setting != before
    }

    /// The bits still missing, and whether that is known or only an upper bound.
    fn deficit(&self, aim: &Aim) -> (f64, bool) {
        if self.lo == self.hi {
            return (0.0, true);
        }
        let distance = self.distance(&aim.reference);
        let enough = aim.absolute.max(lg(&distance) - aim.relative);
        (lg(&(&self.hi - &self.lo)) - enough, !distance.is_zero())
    }
}

/// The state of one probe.
struct Prober<'a> {
    evaluator: &'a Evaluator,
    node: Id,
    point: &'a [Ratio],
    region: Vec<(Ratio, Ratio)>,
    aim: &'a Aim,
    setting: Setting,
    best: Option<Probe>,
    /// The integrals whose integrands are known to be defined.
    defined: Vec<Id>,
    /// The logarithm of an integrand's rounding error in units, once that has been measured.
    integrand_noise: Option<f64>,
}

impl Evaluator {
    /// Encloses the node at the point. The aim is missed when the value is too near its reference.
    pub fn probe(
        &self,
        node: Id,
        point: &[Ratio],
        aim: &Aim,
        start: &Setting,
    ) -> Result<Probe, Stop> {
        let integral = self.shapes[node].has_integral;
        let setting = if integral {
            Setting {
                degree: start.degree.max(FIRST_INTEGRAND_DEGREE),
                ..start.clone()
            }
        } else {
            Setting {
                degree: 0,
                ..start.clone()
            }
        };
        let region = point.iter().map(|x| (x.clone(), x.clone())).collect();
        let mut prober = Prober {
            evaluator: self,
            node,
            point,
            region,
            aim,
            setting,
            best: None,
            defined: Vec::new(),
            integrand_noise: None,
        };
        match (prober.run(), prober.best) {
            (Ok(()) | Err(Stop::Stuck(_)), Some(best)) => Ok(best),
            (Err(stop), _) => Err(stop),
            (Ok(()), None) => Err(Obstacle::TooWide.into()),
        }
    }

    /// The node's guard at a point, unless that shows the node to be undefined.
    pub fn check_point(&self, node: Id, point: &[Ratio], setting: &Setting) -> Result<Probe, Stop> {
        let (guard, needs) = self.requirement(node).ok_or(Obstacle::Domain(node))?;
        let probe = self.probe(guard, point, &Aim::sign(&Ratio::ZERO), setting)?;
        let sign = probe.compare(&Ratio::ZERO);
        let bad_exponent = || match self.graph[node] {
            Node::Binary(Binary::Pow, _, b) => {
                self.sign(b, point, setting).is_some_and(Ordering::is_le)
            }
            _ => false,
        };
        if sign.is_some_and(|sign| needs.forbids(sign) || sign.is_eq() && bad_exponent()) {
            return Err(undefined_at(node, Place::At(exact_point(point))));
        }
        Ok(probe)
    }

    /// The sign of the node at the point, where it can be found.
    pub fn sign(&self, node: Id, point: &[Ratio], start: &Setting) -> Option<Ordering> {
        self.probe(node, point, &Aim::sign(&Ratio::ZERO), start)
            .ok()?
            .compare(&Ratio::ZERO)
    }
}

impl Prober<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        loop {
            let arithmetic = |s: &Setting| (s.factor.clone(), s.bits, s.degree);
            let current = arithmetic(&self.setting);
            let scale = self.evaluator.scale(&self.setting);
            let mut encloser = Encloser::new(
                &self.evaluator.graph,
                &self.region,
                self.setting.degree,
                &scale,
            );
            // A finer mesh keeps the parts that the encloser has computed.
            while arithmetic(&self.setting) == current {
                match self
                    .evaluator
                    .run(&mut encloser, &[self.node], &self.setting.mesh)
                {
                    Ok(values) => {
                        if self.improve(&values[0].lo, &values[0].hi, &encloser, &scale)? {
                            return Ok(());
                        }
                    }
                    Err(failure) => self.recover(failure)?,
                }
            }
        }
    }

    /// Records an enclosure. Returns whether it will do, and otherwise changes the setting.
    fn improve(
        &mut self,
        lo: &Int,
        hi: &Int,
        encloser: &Encloser,
        s: &Scale,
    ) -> Result<bool, Stop> {
        let integral = self.evaluator.shapes[self.node].has_integral;
        let mut probe = Probe {
            lo: s.value(lo),
            hi: s.value(hi),
            noise: if integral {
                0.0
            } else {
                lg_int(&(hi - lo)).max(0.0)
            },
            quadrature: integral.then(|| self.setting.clone()),
        };
        let first = self.best.is_none();
        if first
            && probe.compare(&self.aim.reference).is_none()
            && let Some(value) = self.evaluator.exact_rational(self.node, self.point)
            && value == self.aim.reference
        {
            (probe.lo, probe.hi) = (value.clone(), value);
        }
        let (deficit, known) = probe.deficit(self.aim);
        self.best = Some(probe);
        if deficit <= 0.0 {
            return Ok(true);
        }
        if integral {
            self.refine(
                if known {
                    deficit
                } else {
                    deficit.min(BLIND_INTEGRAL_BITS)
                },
                encloser,
                s,
            )?;
        } else {
            self.add_bits(if known {
                deficit
            } else {
                deficit.min(self.setting.bits.into())
            })?;
        }
        Ok(false)
    }

    fn add_bits(&mut self, more: f64) -> Result<(), Stop> {
        if f64::from(self.setting.bits)
            >= self.evaluator.budget.limit(MAX_BITS) as f64 + self.aim.relative
        {
            return Err(Obstacle::TooWide.into());
        }
        self.setting.bits = (self.setting.bits + more as u32 + 4).next_multiple_of(8);
        Ok(())
    }

    /// Gains on the integrals. The degree grows with their relative accuracy, which keeps the mesh
    /// of a smooth integrand coarse.
    fn refine(&mut self, deficit: f64, encloser: &Encloser, s: &Scale) -> Result<(), Stop> {
        let errors: Vec<f64> = encloser.leaf_errors.iter().map(lg_int).collect();
        let worst = errors.iter().copied().fold(0.0, f64::max);
        let size = lg_int(&encloser.largest_part).max(0.0);
        let accuracy = size - worst;
        if accuracy > self.evaluator.budget.limit(MAX_INTEGRAL_BITS) as f64 + self.aim.relative {
            return Err(Obstacle::TooWide.into());
        }
        if errors.len() > 2 && self.integrand_noise.is_none() {
            self.integrand_noise = Some(self.measure_integrands());
        }
        let noise = QUADRATURE_NOISE_BITS
            + (size - lg_int(s.one())).max(self.integrand_noise.unwrap_or(0.0));
        if worst - deficit < noise {
            return self
                .add_bits((noise + deficit - worst + 8.0).max(f64::from(self.setting.bits / 2)));
        }
        let chosen = |leaf: usize| errors[leaf] >= worst - deficit.min(SPLIT_LEAF_BITS);
        // A mesh that is fine everywhere is worth a higher degree too.
        let crowd = (0..errors.len()).filter(|&leaf| chosen(leaf)).count();
        let degree = ((4.0 + (accuracy + deficit) / BITS_PER_INTEGRAND_DEGREE)
            .min(MAX_INTEGRAND_DEGREE) as u32)
            .max(5 * crowd.max(1).ilog2());
        if degree > self.setting.degree + self.setting.degree / 4 {
            self.setting.degree = degree;
            return Ok(());
        }
        self.split(chosen)
    }

    /// The logarithm of the largest rounding error of an integrand, at one point of each.
    fn measure_integrands(&self) -> f64 {
        let evaluator = self.evaluator;
        let rough = Aim::any();
        let noise = |id: Id| {
            let Node::Integral { body, from, to } = evaluator.graph[id] else {
                return None;
            };
            let end = |end| {
                evaluator
                    .probe(end, self.point, &rough, &self.setting)
                    .ok()
                    .map(|probe| probe.middle())
            };
            let point = [&generic_point(&[(end(from)?, end(to)?)]), self.point].concat();
            Some(
                evaluator
                    .probe(body, &point, &rough, &self.setting)
                    .ok()?
                    .noise,
            )
        };
        evaluator
            .graph
            .needed(&[self.node])
            .into_iter()
            .filter_map(noise)
            .fold(0.0, f64::max)
    }

    fn split(&mut self, chosen: impl Fn(usize) -> bool) -> Result<(), Stop> {
        let mesh = &mut self.setting.mesh;
        let leaves = mesh.leaves();
        if leaves > self.evaluator.budget.limit(MAX_LEAVES) || mesh.depth() > MAX_MESH_DEPTH {
            return Err(Obstacle::OutOfBudget.into());
        }
        mesh.split(chosen);
        if mesh.leaves() == leaves {
            return Err(Obstacle::TooWide.into());
        }
        if mesh.depth() + 16 > self.setting.bits {
            self.setting.bits += 32;
        }
        Ok(())
    }

    /// Changes the setting after a failure, unless the expression is undefined at the point.
    fn recover(&mut self, failure: Failure) -> Result<(), Stop> {
        let evaluator = self.evaluator;
        let Failure::At {
            node,
            fault,
            within,
        } = failure
        else {
            return Err(Obstacle::OutOfBudget.into());
        };
        let blame = |_| match fault {
            Fault::Domain => Stop::from(Obstacle::Domain(node)),
            Fault::TooLarge | Fault::Exhausted => Obstacle::TooLarge(node).into(),
        };
        if let Some(&(integral, _)) = within.last() {
            if !self.defined.contains(&integral) {
                self.defined.push(integral);
                let bits =
                    (evaluator.integrand_check)(evaluator, integral, self.point, &self.setting)?;
                self.setting.bits = self.setting.bits.max(bits);
                evaluator.make_exact(&mut self.setting, integral, &self.region, &Ratio::ZERO);
            }
            return self
                .split(|leaf| within.iter().any(|failed| failed.1 == leaf))
                .map_err(blame);
        }
        if fault == Fault::TooLarge {
            // Rounding errors can blow up too, and more bits cure that.
            return if self.setting.bits < BLOW_UP_BITS {
                self.add_bits(BLOW_UP_BITS.into())
            } else {
                Err(Obstacle::TooLarge(node).into())
            };
        }
        let guard = evaluator.check_point(node, self.point, &self.setting)?;
        let changed = match guard.compare(&Ratio::ZERO) {
            Some(Ordering::Equal) => {
                evaluator.make_exact(&mut self.setting, node, &self.region, &Ratio::ZERO)
            }
            Some(_) => {
                guard.inform(&mut self.setting, lg(&guard.distance(&Ratio::ZERO)))
                    || self.add_bits(DOMAIN_BITS).is_ok()
            }
            None => false,
        };
        if changed {
            Ok(())
        } else {
            Err(Obstacle::Domain(node).into())
        }
    }
}
