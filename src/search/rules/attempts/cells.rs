//! Refutes rational literals in one unknown, however close their roots are. The line is cut into
//! cells with one root each. In a cell, a literal is a power of that root's factor times a term of
//! one sign, so the sign of the factor settles it.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Polynomial, Signs, Term, Theorem, num};
use crate::stage::search::budget::Budget;
use crate::stage::search::rules::algebra::{Fraction, polynomial_term, quotient};
use crate::stage::search::rules::steps::derive::{as_form, cases, obtain};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::normal::fraction_of;
use crate::stage::search::rules::steps::substitute::with_values;
use crate::stage::search::witness::{Position, Spot, critical_spots};

struct Cells<'t> {
    x: &'t Term,
    /// The literals and the bounds, which are polynomials.
    facts: Vec<(Theorem, Polynomial)>,
}

/// `None` unless each literal is a polynomial in the unknown with rational coefficients.
pub fn by_cells(goal: &Goal, x: &Term) -> Found<Option<Theorem>> {
    let bounds = goal.bounds.get(x).into_iter().flatten().flatten();
    let all = goal
        .literals
        .iter()
        .chain(bounds.map(|bound| &bound.theorem));
    let read = |fact: &Theorem| {
        let p = goal.fraction(fact.term())?.polynomial()?.clone();
        let is_plain = p
            .terms()
            .flat_map(|(monomial, _)| monomial.powers())
            .all(|(atom, _)| atom == x);
        is_plain.then(|| (fact.clone(), p))
    };
    let Some(facts) = all.map(read).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let named = |(_, p): &(Theorem, Polynomial)| {
        with_values(&polynomial_term(p), &[(x.clone(), Term::var(0))])
    };
    let budget = Budget::new(1);
    budget.set(goal.left() / 4);
    let spots = critical_spots(&Vec::from_iter(facts.iter().map(named)), &budget);
    goal.spend(budget.spent())?;
    let Some(spots) = spots.filter(|spots| spots.len() > 1) else {
        return Ok(None);
    };
    let cells = Cells { x, facts };
    cells.refute(&goal.bare(), &spots).map(Some)
}

fn rational(spot: &Spot) -> Found<&Ratio> {
    spot.positions[0].rational().ok_or(Cause::TooLarge)
}

impl Cells<'_> {
    /// The spots are roots, and rationals before, between and after them.
    fn refute(&self, goal: &Goal, spots: &[Spot]) -> Found<Theorem> {
        if let [before, root, _] = spots {
            return self.refute_cell(goal, rational(before)?, &root.positions[0]);
        }
        let middle = spots.len() / 4 * 2;
        let cut = self.x - num(rational(&spots[middle])?.clone());
        cases(goal, &cut, Signs::NONPOSITIVE, |mut goal, case| {
            assume(&mut goal, &case)?;
            match (
                goal.contradiction.clone(),
                case.signs().within(Signs::NONPOSITIVE),
            ) {
                (Some(absurd), _) => Ok(absurd),
                (None, true) => self.refute(&goal, &spots[..=middle]),
                (None, false) => self.refute(&goal, &spots[middle..]),
            }
        })
    }

    fn refute_cell(&self, goal: &Goal, inside: &Ratio, root: &Position) -> Found<Theorem> {
        let factor = match root {
            Position::Zero { term, .. } => with_values(term, &[(Term::var(0), self.x.clone())]),
            _ => self.x - num(root.rational().ok_or(Cause::TooLarge)?.clone()),
        };
        let Fraction { top: divisor, .. } = fraction_of(goal, &factor)?;
        let mut products = Vec::new();
        for (fact, p) in &self.facts {
            let (mut rest, mut power) = (p.clone(), 0);
            while let Some(left) =
                quotient(&rest, &divisor, &goal.search.spent).filter(|_| !rest.is_zero())
            {
                (rest, power) = (left, power + 1);
            }
            let rest = polynomial_term(&rest);
            let there = with_values(&rest, &[(self.x.clone(), num(inside.clone()))]);
            let value = fraction_of(goal, &there)?.number().ok_or(Cause::TooLarge)?;
            products.push((fact, rest, Signs::of(&value), power));
        }
        products.sort_by_key(|(.., power)| *power);
        let settle = |inner: Goal, case: Theorem| {
            let (fact, rest, sign, power) = (products.iter())
                .find(|(fact, _, sign, power)| {
                    let signs = (0..*power).fold(*sign, |signs, _| signs.times(case.signs()));
                    !signs.meets(fact.signs())
                })
                .ok_or(Cause::SeemsFalse)?;
            // The rest may be the literal's own term, whose assumed sign must not count.
            let named = rest + num(Ratio::ZERO) * self.x;
            let kept = obtain(goal, &Fact::new(&named, *sign))?;
            let form = (0..*power).fold(named, |product, _| product * &factor);
            let shown = as_form(&inner, fact.term(), &form, &[&kept, &case], &[])?;
            inner.meet(&shown, fact)
        };
        cases(goal, &factor, Signs::ZERO, |goal, case| {
            match case.signs() {
                Signs::ZERO => settle(goal, case),
                _ => cases(&goal, &factor, Signs::POSITIVE, settle),
            }
        })
    }
}
