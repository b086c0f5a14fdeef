//! Near a finite end, an integrand as a power of the gap times a polynomial, but for a small error.
//!
//! The rules cannot enclose a root of a quotient that is 0/0 at the end. So each such quotient gets a
//! polynomial of its own first, and the rules are given these as lemmas.

use super::site::{Site, above};
use super::tails::Weighed;
use super::terms::{T, at, changed, is_free, linear, minus, over, plus, raised, times};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::search::budget::{MAX_TAIL_DEGREE, PEELING_RUNG, TAIL_RUNGS};
use crate::stage::search::evaluate::to_float;
use crate::stage::search::numbers::{
    decimal_exponent, lg, power_of_ten, power_of_two, round_nearest,
};
use crate::stage::search::witness::from_f64;
use crate::stage::syntax::{Binary, Relation, Unary};

/// The integrand is the gap to the order times a regular term, which holds the quotients.
pub struct Peeled<'a> {
    site: &'a Site<'a>,
    side: usize,
    end: Term,
    gap: Term,
    order: Ratio,
    regular: Term,
    quotients: Vec<Term>,
}

/// The coefficients of the polynomial with these values at rising nodes, rounded well below the unit.
fn through(nodes: &[Ratio], mut table: Vec<Ratio>, unit: &Ratio) -> Vec<Ratio> {
    let degree = nodes.len() - 1;
    for step in 1..=degree {
        for i in (step..=degree).rev() {
            table[i] = (&table[i] - &table[i - 1]) / (&nodes[i] - &nodes[i - step]);
        }
    }
    for step in (0..degree).rev() {
        for i in step..degree {
            table[i] = &table[i] - &nodes[step] * &table[i + 1];
        }
    }
    let mut unit = unit.clone();
    for c in &mut table {
        *c = round_nearest(c, &power_of_ten(decimal_exponent(&unit) - 2));
        unit /= &nodes[degree];
    }
    table
}

fn within(error: Term, radius: &Term) -> Term {
    Term::new(
        Op::Within,
        vec![error, times(&int(-1), radius), radius.clone()],
    )
}

fn has_parameter(term: &Term) -> bool {
    (term.subterms(|_| false).iter()).any(|part| matches!(part.op(), Op::Var(i) if *i != T))
}

impl<'a> Peeled<'a> {
    pub fn new(site: &'a Site<'a>, side: usize) -> Option<Self> {
        let (end, form) = (site.end(side).ok()??, &site.outermost(side).form);
        let is_plain = |part: &Term| !matches!(part.op(), Op::Integral(_) | Op::Var(0));
        form.subterms(|_| false)
            .iter()
            .all(is_plain)
            .then_some(())?;
        let gap = [minus(&Term::var(T), &end), minus(&end, &Term::var(T))][side].clone();
        let mut peeled = Self {
            site,
            side,
            end,
            gap,
            order: Ratio::ZERO,
            regular: int(1),
            quotients: Vec::new(),
        };
        (peeled.order, peeled.regular) = peeled.peel(form)?;
        (peeled.order > -Ratio::ONE).then_some(peeled)
    }

    fn at_gap(&self, term: &Term, gap: &Ratio) -> Term {
        at(
            term,
            &plus(&self.end, &num(gap * Ratio::from([1, -1][self.side]))),
        )
    }

    /// The term at a gap, at each sample, to so many bits after the point.
    fn values(&self, term: &Term, gap: &Ratio, bits: usize) -> Option<Vec<Ratio>> {
        let term = self.at_gap(term, gap);
        let samples =
            self.site
                .samples
                .iter()
                .take(if has_parameter(&term) { usize::MAX } else { 1 });
        samples
            .map(|sample| self.site.value(&term, sample, bits))
            .collect()
    }

    fn peel(&mut self, term: &Term) -> Option<(Ratio, Term)> {
        let mut power = |base: &Term, n: &Ratio| {
            self.peel(base)
                .map(|(order, rest)| (order * n, raised(&rest, &num(n.clone()))))
        };
        match (term.op(), term.args()) {
            _ if is_free(term) => return Some((Ratio::ZERO, term.clone())),
            (Op::Power(n), [a]) => return power(a, &(*n).into()),
            (Op::Unary(Unary::Sqrt), [a]) => return power(a, &ratio(1, 2)),
            (Op::Binary(Binary::Pow), [a, n]) if let Some(n) = n.number() => return power(a, n),
            (Op::Binary(operator @ (Binary::Mul | Binary::Div)), [a, b]) => {
                let ((p, a), (q, b)) = (self.peel(a)?, self.peel(b)?);
                return Some(if *operator == Binary::Mul {
                    (p + q, times(&a, &b))
                } else {
                    (p - q, over(&a, &b))
                });
            }
            _ => {}
        }
        let size = |rung: i64| {
            Some(lg(self
                .values(term, &power_of_two(-rung), 12 * rung as usize)?
                .last()
                .filter(|x| !x.is_zero())?))
        };
        let order = size(PEELING_RUNG)? - size(PEELING_RUNG + 1)?;
        let whole = Some(order.round()).filter(|n| *n >= 0.0 && (order - n).abs() < 1e-3)? as i64;
        let rest = match (whole, linear(term, T)) {
            (0, _) => term.clone(),
            (_, Some([slope, _])) => times(&int([1, -1][self.side]), &slope),
            (_, None) => {
                self.quotients.push(term / raised(&self.gap, &int(whole)));
                self.quotients.last()?.clone()
            }
        };
        Some((whole.into(), rest))
    }

    /// The polynomial in the gap through the term's values at the nodes, as a sum of multiples of
    /// polynomials. Without parameters there is one.
    fn interpolated(
        &self,
        term: &Term,
        reach: &Ratio,
        unit: &Ratio,
    ) -> Option<Vec<(Term, Vec<Ratio>)>> {
        // The rules multiply the polynomial out, which takes long with a parameter or with `pi` in the gap.
        let most = match (has_parameter(term), self.end.number()) {
            (true, _) | (_, None) => 2,
            (false, Some(_)) => MAX_TAIL_DEGREE,
        };
        let degree = ((-lg(unit) / 4.0) as usize).clamp(1, most);
        let share = |i: usize| {
            (std::f64::consts::FRAC_PI_2 * (i as f64 + 0.5) / (degree + 1) as f64)
                .sin()
                .powi(2)
        };
        let nodes = Vec::from_iter(
            (0..=degree).map(|i| reach * ratio((share(i) * 256.0).ceil() as i64, 256)),
        );
        if has_parameter(term) {
            let only = |i: usize| {
                (0..=degree)
                    .map(|j| Ratio::from(u8::from(i == j)))
                    .collect()
            };
            return Some(Vec::from_iter((0..=degree).map(|i| {
                (self.at_gap(term, &nodes[i]), through(&nodes, only(i), unit))
            })));
        }
        let bits = (-lg(unit)).max(0.0) as usize + 4 * degree + 8;
        let values = nodes
            .iter()
            .map(|gap| self.values(term, gap, bits)?.pop())
            .collect::<Option<_>>()?;
        Some(vec![(int(1), through(&nodes, values, unit))])
    }

    /// The sum, with each coefficient divided by what `divisor` gives for its power.
    fn sum(&self, parts: &[(Term, Vec<Ratio>)], divisor: impl Fn(usize) -> Ratio) -> Term {
        parts.iter().fold(int(0), |sum, (factor, coefficients)| {
            let scaled = coefficients
                .iter()
                .enumerate()
                .rev()
                .map(|(i, c)| num(c / divisor(i)));
            plus(
                &sum,
                &times(
                    factor,
                    &scaled.fold(int(0), |rest, c| plus(&c, &times(&self.gap, &rest))),
                ),
            )
        })
    }

    /// The largest magnitude that the term is seen to have up to the reach.
    fn most(&self, term: &Term, reach: &Ratio, unit: &Ratio) -> Option<f64> {
        let bits = (-lg(unit)).max(0.0) as usize + 8;
        let each = [1, 64, 200, 400, 600, 800, 1024]
            .map(|share| self.values(term, &(reach * ratio(share, 1024)), bits));
        let all = each.into_iter().collect::<Option<Vec<_>>>()?.concat();
        Some(all.iter().map(|x| to_float(x).abs()).fold(0.0, f64::max))
    }

    fn up_to(&self, reach: Ratio, tolerance: &Ratio) -> Option<Weighed> {
        let rate = &self.order + Ratio::ONE;
        let power = raised(&self.gap, &num(rate.clone()));
        let mass = to_float(&reach).powf(to_float(&rate)) / to_float(&rate);
        let allowed = to_float(tolerance) / mass;
        let unit = from_f64(
            Some(allowed / 16.0)
                .filter(|unit| unit.is_normal())?
                .min(0.01),
        );
        let (mut lemmas, mut off) = (Vec::new(), 0.0);
        let (mut regular, mut smooth) = (self.regular.clone(), self.regular.clone());
        for quotient in &self.quotients {
            let near = self.sum(&self.interpolated(quotient, &reach, &unit)?, |_| Ratio::ONE);
            let radius =
                above(2.0 * self.most(&(quotient - &near), &reach, &unit)? + to_float(&unit));
            let with = |term: &Term, value: &Term| {
                changed(term, &|part| (part == quotient).then(|| value.clone()))
            };
            off += self.most(
                &(with(&smooth, &(&near + &radius)) - with(&smooth, &near)),
                &reach,
                &unit,
            )?;
            // With its error as a subterm, the rules take that as an unknown.
            regular = with(&regular, &(quotient - &near + &near));
            lemmas.push(within(quotient - &near, &radius));
            smooth = with(&smooth, &near);
        }
        let parts = self.interpolated(&smooth, &reach, &unit)?;
        let (near, main) = (
            self.sum(&parts, |_| Ratio::ONE),
            self.sum(&parts, |i| &rate + Ratio::from(i)),
        );
        let radius = 2.0 * (off + self.most(&(smooth - &near), &reach, &unit)?) + to_float(&unit);
        let radius = above(
            Some(radius)
                .filter(|radius| *radius <= allowed)?
                .max(allowed / 2.0),
        );
        let error = &regular - &near;
        // Without parameters the rules find the error by themselves, and a longer form costs more.
        if has_parameter(&regular) {
            lemmas.push(within(error.clone(), &radius));
            regular = error + near;
        } else {
            let size = error.call(Unary::Abs);
            lemmas.push(size.join(Op::Compare(Relation::Le), &radius));
        }
        let signed = times(&int([1, -1][self.side]), &power);
        Some(Weighed {
            form: if rate.is_one() {
                regular
            } else {
                power / &self.gap * regular
            },
            pair: [main, over(&radius, &num(rate.clone()))].map(|factor| times(&signed, &factor)),
            mass: above(to_float(radius.number()?) * mass),
            rates: vec![rate],
            reach,
            lemmas,
        })
    }

    /// The longest tail from the rung `first` on whose integral is known to about the tolerance.
    pub fn weighed(&self, first: i64, tolerance: &Ratio) -> Option<Weighed> {
        (TAIL_RUNGS.into_iter()).find_map(|rung| self.up_to(power_of_two(-first - rung), tolerance))
    }
}
