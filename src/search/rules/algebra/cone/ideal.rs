//! The consequences of equations, by Buchberger's algorithm within a limit, and remainders by them.

use super::meter::Meter;
use super::packed::{Packed, Powers, Ring};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{BASIS_EXTRA_DEGREE, MAX_BASIS, TERM_WORK};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

/// A factor for each of some members.
pub type Cofactors = BTreeMap<usize, Packed>;

pub struct Member {
    pub polynomial: Packed,
    /// How it is a sum of multiples of earlier members. Empty for an equation that was given.
    pub origin: Cofactors,
}

#[derive(Default)]
pub struct Ideal {
    pub members: Vec<Member>,
    /// The leading monomials of the members that are divided by.
    divisors: Vec<(Powers, usize)>,
    remainders: RefCell<HashMap<Powers, Rc<Packed>>>,
}

impl Ideal {
    /// Where the work runs out, some consequences are missed, and the rest still hold.
    pub fn new(ring: &Ring, equations: Vec<Packed>, meter: Meter) -> Self {
        let member = |polynomial| Member {
            polynomial,
            origin: Cofactors::new(),
        };
        let mut ideal = Self {
            members: equations.into_iter().map(member).collect(),
            ..Self::default()
        };
        let leading = |(i, member): (usize, &Member)| (member.polynomial.leading(), i);
        ideal.divisors = ideal.members.iter().enumerate().map(leading).collect();
        ideal.divisors.sort();
        ideal.complete(ring, meter);
        ideal
    }

    fn complete(&mut self, ring: &Ring, meter: Meter) -> Option<()> {
        let most = self.divisors.last()?.0.degree() + BASIS_EXTRA_DEGREE;
        let (mut pairs, mut paired) = (BTreeSet::new(), 0);
        while self.members.len() < MAX_BASIS {
            for j in paired..self.members.len() {
                for i in 0..j {
                    let [a, b] = [i, j].map(|k| self.members[k].polynomial.leading());
                    let multiple = ring.common_multiple(&a, &b);
                    if multiple != a.times(&b) && multiple.degree() <= most {
                        pairs.insert((multiple, i, j));
                    }
                }
            }
            paired = self.members.len();
            let (multiple, i, j) = pairs.pop_first()?;
            let (mut difference, mut origin) = (Packed::default(), Cofactors::new());
            for (k, sign) in [(i, Ratio::ONE), (j, -Ratio::ONE)] {
                let own = &self.members[k].polynomial;
                let (shift, c) = (
                    multiple.over(&own.leading())?,
                    sign / &own.0[&own.leading()],
                );
                difference.add(&c, &shift, own, meter)?;
                origin.entry(k).or_default().add_term(shift, c);
            }
            let (quotients, polynomial) = self.divide(difference, meter)?;
            if polynomial.is_zero() {
                continue;
            }
            for (k, quotient) in quotients {
                let own = origin.entry(k).or_default();
                own.add(&-Ratio::ONE, &Powers::default(), &quotient, meter)?;
            }
            self.divisors.push((polynomial.leading(), paired));
            self.divisors.sort();
            self.members.push(Member { polynomial, origin });
        }
        Some(())
    }

    /// The first member whose leading monomial divides this one, and the quotient.
    fn divisor(&self, powers: &Powers) -> Option<(usize, Powers)> {
        (self.divisors.iter()).find_map(|(leading, i)| Some((*i, powers.over(leading)?)))
    }

    pub fn is_reduced(&self, powers: &Powers) -> bool {
        self.divisor(powers).is_none()
    }

    /// The quotients and the remainder.
    pub fn divide(&self, mut p: Packed, meter: Meter) -> Option<(Cofactors, Packed)> {
        let (mut quotients, mut remainder) = (Cofactors::new(), Packed::default());
        while let Some((&powers, c)) = p.0.last_key_value() {
            meter.spend(TERM_WORK)?;
            let Some((i, shift)) = self.divisor(&powers) else {
                remainder.0.extend(p.0.pop_last());
                continue;
            };
            let member = &self.members[i].polynomial;
            let c = c / &member.0[&member.leading()];
            p.add(&-&c, &shift, member, meter)?;
            quotients.entry(i).or_default().add_term(shift, c);
        }
        Some((quotients, remainder))
    }

    /// The remainder of `divide`, which is linear, from those of the monomials.
    pub fn reduce(&self, p: Packed, meter: Meter) -> Option<Packed> {
        if p.0.keys().all(|powers| self.is_reduced(powers)) {
            return Some(p);
        }
        let mut sum = Packed::default();
        for (powers, c) in p.0 {
            if self.is_reduced(&powers) {
                sum.add_term(powers, c);
                continue;
            }
            let known = self.remainders.borrow().get(&powers).cloned();
            let remainder = match known {
                Some(remainder) => remainder,
                None => Rc::new(self.divide(Packed::monomial(powers), meter)?.1),
            };
            sum.add(&c, &Powers::default(), &remainder, meter)?;
            self.remainders.borrow_mut().insert(powers, remainder);
        }
        Some(sum)
    }
}
