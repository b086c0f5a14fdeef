//! A `model`: its center, its polynomial, and the range of what is left.

use super::numbers::{length, midpoint, round_down_to_digits, roundest};
use super::pieces::Defined;
use super::polynomial::{binary, number, polynomial};
use super::probe::Aim;
use super::range::Tolerance;
use super::{Answer, Model, Outcome};
use crate::stage::kernel::Claim;
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::syntax::{Atom, Binary, Expr, limits};

use super::decide::{Job, Miss, load};
use super::explain::constant_miss;

impl Job<'_> {
    pub fn model(
        &self,
        subject: &Expr,
        degree: u32,
        center: Option<&[Expr]>,
    ) -> Result<Outcome, Miss> {
        let (engine, node) = load(self.variables, subject, self.effort)?;
        let (hull, shape) = (&self.space.hull, engine.shapes[node]);
        if let Err(stop) = engine.cover(
            &mut Defined(vec![node]),
            hull.clone(),
            engine.first_setting(&[node]),
        ) {
            return Err(self.unless_undefined(&engine, &[node], self.explain(&engine, stop)));
        }

        let mut notes: Vec<String> = Vec::new();
        let center = match center {
            Some(center) => center
                .iter()
                .map(|c| self.given_center(c, &mut notes))
                .collect::<Result<_, _>>()?,
            None => (0..hull.len())
                .map(|i| self.default_center(i))
                .collect::<Vec<_>>(),
        };
        let expansion = engine.expand(node, hull, &center, degree);
        if expansion.terms.len() > limits::DEPTH as usize {
            let (count, limit) = (expansion.terms.len(), limits::DEPTH);
            let message = format!(
                "the polynomial has {count} terms, and the limit is {limit}; lower the degree"
            );
            return Err(Outcome::Undecided { message }.into());
        }
        if !expansion.complete {
            notes.push("the Taylor expansion at the center does not exist to this degree, or is too hard to find; the polynomial holds what was found".into());
        }
        let center: Vec<_> = center.iter().map(to_rat).collect();
        let terms: Vec<_> = expansion
            .terms
            .into_iter()
            .map(|(powers, c)| (powers, to_rat(&c)))
            .collect();
        let polynomial = polynomial(&self.names, &center, &terms);
        let error = binary(Binary::Sub, subject.clone(), polynomial.clone());
        let (wished, required) = match shape.dimension() {
            0 | 1 => (ratio(1, 50_000), ratio(6, 1000)),
            2 | 3 => (ratio(8, 1000), ratio(8, 1000)),
            4 | 5 => (ratio(8, 1000), ratio(4, 100)),
            _ => (ratio(4, 100), ratio(4, 100)),
        };
        let range = self.range(
            &error,
            Tolerance { wished, required },
            if expansion.complete { degree } else { 0 },
        )?;
        let remainder = (to_rat(&range.lo), to_rat(&range.hi));
        let claim = Claim::new(
            self.variables,
            &[Atom::Within(
                error,
                number(&remainder.0),
                number(&remainder.1),
            )],
        )?;
        notes.extend(range.note);
        let note = (!notes.is_empty()).then(|| notes.join("; "));
        self.finish(
            &claim,
            range.certificate,
            Answer::Model(Model {
                center,
                terms,
                polynomial,
                remainder,
            }),
            note,
        )
    }

    /// The midpoint, or a short decimal near an irrational one.
    fn default_center(&self, i: usize) -> Ratio {
        let (lo, hi) = &self.space.hull[i];
        if let [Some(a), Some(b)] = &self.space.exact[i]
            && (&a.pis + &b.pis).is_zero()
            && let middle = midpoint(&a.plain, &b.plain)
            && length(&middle) <= 256
        {
            return middle;
        }
        let (middle, reach) = (midpoint(lo, hi), (hi - lo) / ratio(200, 1));
        roundest(&(&middle - &reach), &(middle + reach), 10)
    }

    fn given_center(&self, c: &Expr, notes: &mut Vec<String>) -> Result<Ratio, Miss> {
        let (engine, node) = load(&[], c, self.effort)?;
        let aim = Aim {
            absolute: -1000.0,
            ..Aim::relative(64.0)
        };
        let probe = engine.probe(node, &[], &aim, &engine.first_setting(&[node]));
        let probe = probe.map_err(|stop| constant_miss(&engine, stop))?;
        Ok(engine.exact_rational(node, &[]).unwrap_or_else(|| {
            notes.push(format!("the center `{c}` is rounded to a decimal"));
            round_down_to_digits(&roundest(&probe.lo, &probe.hi, 10), 16)
        }))
    }
}
