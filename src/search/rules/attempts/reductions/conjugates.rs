//! Does away with a square root or a cosine `w`: `(a + b*w)*(a - b*w)` has only its square.

use crate::stage::kernel::rules::{Op, Signs, Term, Theorem, int};
use crate::stage::search::budget::MAX_CONJUGATE_TERMS;
use crate::stage::search::rules::algebra::{atoms, coefficients, polynomial_term};
use crate::stage::search::rules::attempts::factoring::{normalised, over_bottom};
use crate::stage::search::rules::identities::expand_waves;
use crate::stage::search::rules::steps::derive::{as_form, cases};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, is_unknown, refute, unknowns};
use crate::stage::search::rules::steps::normal::argument;
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::syntax::Unary;

fn is_wave(term: &Term) -> bool {
    matches!(term.op(), Op::Unary(Unary::Sin | Unary::Cos | Unary::Tan))
}

/// Whether the term is made by arithmetic and square roots of unknowns, or else of waves.
fn is_algebraic(term: &Term) -> bool {
    let leaves = term.subterms(|part| part.is_atom() && argument(part, Unary::Sqrt).is_none());
    let varies = |leaf: &&Term| {
        leaf.is_atom() && argument(leaf, Unary::Sqrt).is_none() && !unknowns([*leaf]).is_empty()
    };
    let mut leaves = leaves.iter().filter(varies);
    leaves.clone().all(is_unknown) || leaves.all(is_wave)
}

fn has_square(atom: &Term) -> bool {
    matches!(atom.op(), Op::Unary(Unary::Sqrt | Unary::Cos))
}

pub fn by_conjugate(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let parts = literal.term().subterms(is_unknown);
    if !parts.iter().any(|part| has_square(part) || is_wave(part)) || !is_algebraic(literal.term())
    {
        return Ok(None);
    }
    let (fraction, literal) = normalised(goal, literal, &expand_waves)?;
    let outermost = (atoms(&fraction.top).into_iter().filter(has_square))
        .max_by_key(|atom| (!unknowns([atom]).is_empty(), atom.size()));
    let Some(w) = outermost.filter(|_| fraction.top.len() <= MAX_CONJUGATE_TERMS) else {
        return Ok(None);
    };
    let [a, b] = &coefficients(&fraction.top, &w)[..] else {
        return Ok(None);
    };
    if a.is_zero() {
        return Ok(None);
    }
    let plain = over_bottom(polynomial_term(a), &fraction);
    let rooted = over_bottom(polynomial_term(b) * w, &fraction);
    let (whole, conjugate) = (literal.term(), &plain - &rooted);

    // The product, and the sign of the greater part, say all that the literal does.
    let signed = |mut goal: Goal, case: Theorem| {
        let case = ByForm::new(&goal, &[]).theorem(&conjugate)?.unwrap_or(case);
        let given = [&literal, &case];
        let mut facts = Vec::new();
        for (part, twice) in [(&plain, whole + &conjugate), (&rooted, whole - &conjugate)] {
            if ByForm::new(&goal, &given).signs(&twice) != Signs::ANY {
                facts.push(as_form(&goal, part, &(twice / int(2)), &given, &[])?);
            }
        }
        for fact in &facts {
            assume(&mut goal, fact)?;
        }
        if goal.contradiction.is_none() {
            let product = ByForm::new(&goal, &given).theorem(&(whole * &conjugate))?;
            let product = normalised(&goal, &product.ok_or(Cause::SidesMeet)?, &expand_waves)?;
            assume(&mut goal, &product.1)?;
        }
        refute(goal)
    };
    let found = cases(
        goal,
        &conjugate,
        Signs::POSITIVE,
        |goal, case| match signs_of(&goal, &conjugate).each().count() {
            1 => signed(goal, case),
            _ => cases(&goal, &conjugate, Signs::NEGATIVE, signed),
        },
    );
    found.map(Some)
}
