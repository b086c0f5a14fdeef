//! The claims that make an improper integral converge, and bound what its tails add.
//!
//! Variable 0 of each term is that of the integral.

use super::digits::Derivation;
use super::steps::Theorem;
use super::syntax::{Op, Term, int, num};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Relation, Unary};

/// An end of an integral, as it is approached from inside.
#[derive(Clone, Debug)]
pub(crate) struct Approach {
    /// `None` for an infinite end.
    pub point: Option<Term>,
    pub is_upwards: bool,
}

/// A function of the gap `s` that has an integral up to the end, for a positive rate `k`. It is
/// `s^(k - 1)` at a finite end and `s^(-k - 1)` at an infinite one, or `1/(s*abs(ln(s))^(1 + k))`
/// if it is slow.
#[derive(Clone, Debug)]
pub struct Weight {
    pub is_slow: bool,
    pub rate: Ratio,
}

/// How an integrand behaves between a cut and its end.
#[derive(Clone, Debug)]
pub struct Decay {
    pub weight: Weight,
    /// The gap of the cut.
    pub reach: Ratio,
    /// Holds the integrand over the weight.
    pub ratio: (Ratio, Ratio),
    /// Holds the integral, taken upwards.
    pub mass: (Ratio, Ratio),
}

fn compare(a: &Term, relation: Relation, b: &Term) -> Term {
    a.join(Op::Compare(relation), b)
}

pub(super) fn raised(base: &Term, exponent: Ratio) -> Term {
    match i64::try_from(exponent.numerator()) {
        Ok(n) if exponent.is_int() => base.power(n),
        _ => base.join(Op::Binary(Binary::Pow), &num(exponent)),
    }
}

impl Approach {
    /// The distance from a finite end, and from 0 for an infinite one.
    pub fn gap(&self, t: &Term) -> Term {
        match (&self.point, self.is_upwards) {
            (Some(end), true) => end - t,
            (Some(end), false) => t - end,
            (None, true) => t.clone(),
            (None, false) => -t,
        }
    }

    fn before(&self, t: &Term) -> Term {
        match self.point {
            Some(_) => compare(&self.gap(t), Relation::Gt, &int(0)),
            None => t.under(Op::Any),
        }
    }

    /// What the weight is a power of, and that power in its integral's reciprocal.
    fn base(&self, gap: &Term, weight: &Weight) -> (Term, Ratio) {
        let rate = weight.rate.clone();
        match (weight.is_slow, &self.point) {
            (false, Some(_)) => (gap.clone(), -rate),
            (false, None) => (gap.clone(), rate),
            (true, Some(_)) => (-gap.call(Unary::Ln), rate),
            (true, None) => (gap.call(Unary::Ln), rate),
        }
    }

    /// The reciprocal of the weight.
    pub fn unweight(&self, gap: &Term, weight: &Weight) -> Term {
        let (base, rate) = self.base(gap, weight);
        let power = raised(&base, Ratio::ONE + rate);
        if weight.is_slow { gap * power } else { power }
    }

    /// The reciprocal of the weight's integral from the gap on, over its rate.
    pub fn unmass(&self, gap: &Ratio, weight: &Weight) -> Term {
        let (base, rate) = self.base(&num(gap.clone()), weight);
        raised(&base, rate)
    }

    fn fits(&self, Decay { weight, reach, .. }: &Decay) -> bool {
        let is_far = match self.point {
            Some(_) => *reach < Ratio::ONE,
            None => *reach > Ratio::ONE,
        };
        weight.rate > Ratio::ZERO && *reach > Ratio::ZERO && (is_far || !weight.is_slow)
    }
}

/// An integral, and the claim under which it is to converge.
#[derive(Clone, Debug)]
pub(crate) struct Integrand {
    guard: Term,
    body: Term,
    /// Where it starts, and where it stops.
    pub ends: [Approach; 2],
}

/// PVS moves these terms under the integral's binder, which it cannot do to an integral.
fn is_movable(term: &Term) -> bool {
    let is_fixed = |part: &Term| matches!(part.op(), Op::Integral(_) | Op::Var(0));
    !term.subterms(|_| false).iter().any(is_fixed)
}

impl Integrand {
    /// The way from the first end to the second goes upwards or not, and an end that is `None` is
    /// the infinity that lies that way. `None` if the guard or an end holds an integral.
    pub fn new(guard: Term, body: Term, ends: [Option<Term>; 2], is_upwards: bool) -> Option<Self> {
        let fits = ends.iter().flatten().chain([&guard]).all(is_movable);
        let [from, to] = ends;
        let ends = [(from, !is_upwards), (to, is_upwards)];
        fits.then(|| Self {
            guard,
            body,
            ends: ends.map(|(point, is_upwards)| Approach { point, is_upwards }),
        })
    }

    /// That the integrand is defined between the ends.
    pub fn inside_claim(&self) -> Term {
        let [from, to] = self.ends.each_ref().map(|end| end.before(&Term::var(0)));
        let defined = (from.join(Op::And, &to)).join(Op::Implies, &self.body.under(Op::Any));
        self.guard.join(Op::Implies, &defined)
    }

    /// That the integrand decays so at one end, that its cut is at the reach, and that the other
    /// cut lies before it too.
    pub fn tail_claim(&self, side: usize, cuts: &[Term; 2], decay: &Decay) -> Term {
        let (end, reach) = (&self.ends[side], num(decay.reach.clone()));
        let placed = compare(&end.gap(&cuts[side]), Relation::Eq, &reach)
            .join(Op::And, &end.before(&cuts[1 - side]));

        let [low, high] = [&decay.ratio.0, &decay.ratio.1].map(|c| num(c.clone()));
        let unmass = end.unmass(&decay.reach, &decay.weight);
        let scaled = |mass: &Ratio| num(mass * &decay.weight.rate) * &unmass;
        let mass = compare(&scaled(&decay.mass.0), Relation::Le, &low).join(
            Op::And,
            &compare(&high, Relation::Le, &scaled(&decay.mass.1)),
        );

        let gap = end.gap(&Term::var(0));
        let beyond = match end.point {
            Some(_) => {
                (end.before(&Term::var(0))).join(Op::And, &compare(&gap, Relation::Le, &reach))
            }
            None => compare(&gap, Relation::Ge, &reach),
        };
        let ratio = &self.body * end.unweight(&gap, &decay.weight);
        let bounded = beyond.join(Op::Implies, &Term::new(Op::Within, vec![ratio, low, high]));
        let all = placed.join(Op::And, &mass.join(Op::And, &bounded));
        self.guard.join(Op::Implies, &all)
    }
}

/// Evidence that the twin of `rl_converges?` has accepted.
#[derive(Clone, Debug)]
pub struct Convergence {
    pub is_upwards: bool,
    pub tails: [(Decay, Derivation); 2],
    pub inside: Derivation,
    /// Holds the integral less its part between the cuts.
    pub rest: (Ratio, Ratio),
}

impl Convergence {
    /// `None` unless the theorems show the integrand's claims.
    pub(crate) fn new(
        integrand: &Integrand,
        cuts: &[Term; 2],
        inside: &Theorem,
        tails: [(&Decay, &Theorem); 2],
    ) -> Option<Self> {
        let [first, last] = [0, 1].map(|side| {
            let (decay, theorem) = tails[side];
            let fits = integrand.ends[side].fits(decay) && is_movable(&cuts[side]);
            let claim = integrand.tail_claim(side, cuts, decay);
            Some((
                decay.clone(),
                Derivation::universal(&claim, theorem).filter(|_| fits)?,
            ))
        });
        let (a, b) = (&tails[0].0.mass, &tails[1].0.mass);
        let (least, most) = (&a.0 + &b.0, &a.1 + &b.1);
        let is_upwards = integrand.ends[1].is_upwards;
        let rest = if is_upwards {
            (least, most)
        } else {
            (-most, -least)
        };
        Some(Self {
            is_upwards,
            tails: [first?, last?],
            inside: Derivation::universal(&integrand.inside_claim(), inside)?,
            rest: Some(rest).filter(|(lo, hi)| lo <= hi)?,
        })
    }
}
