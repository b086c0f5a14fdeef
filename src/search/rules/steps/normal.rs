//! Brings a term to a fraction of atoms whose arguments are such fractions too.

use super::derive::{
    as_form, chain, cite, equal, forth, reflexive, replace, restate, right, symmetric, then_equal,
    then_replace, vanishing,
};
use super::facts::is_claim;
use super::goal::{Cause, Found, Goal, is_unknown};
use super::rewriting::congruence;
use super::signs::ByForm;
use crate::stage::kernel::rules::{Known, Monomial, Op, Polynomial, Term, Theorem, int};
use crate::stage::search::budget::{MAX_NORMAL_DEPTH, MAX_POLYNOMIAL_TERMS};
use crate::stage::search::rules::algebra::{Fraction, atoms, monomial_term, polynomial_term, sum};
use crate::stage::syntax::Unary;
use std::collections::{BTreeMap, HashMap};

/// Gives an equation for an atom whose arguments are normal, unless the atom is to stay.
pub type AtomRule<'r> = &'r dyn Fn(&mut Goal, &Term) -> Found<Option<Theorem>>;

pub struct Normaliser<'a, 'r> {
    /// A rule may add bounds for new unknowns.
    pub goal: Goal<'a>,
    rule: AtomRule<'r>,
    /// Whether a product of exponentials becomes one.
    merges: bool,
    done: HashMap<Term, (Fraction, Theorem)>,
    depth: u32,
}

/// The argument, if the term applies the function.
pub fn argument(term: &Term, function: Unary) -> Option<&Term> {
    matches!(term.op(), Op::Unary(f) if *f == function).then(|| &term.args()[0])
}

pub fn fraction_of(goal: &Goal, term: &Term) -> Found<Fraction> {
    let fraction = Fraction::of(term, &goal.search.spent, goal.search.limit.get());
    goal.spend(0)?;
    fraction
        .filter(|f| f.top.len() <= MAX_POLYNOMIAL_TERMS)
        .ok_or(Cause::TooLarge)
}

/// `f(a) = f(b)`, for arguments that are equal as rational functions.
pub fn with_argument(goal: &Goal, atom: &Term, b: &Term) -> Found<Theorem> {
    congruence(goal, atom, &[Some(equal(goal, &atom.args()[0], b)?)])
}

/// `exp(a)*exp(-a) = 1`.
pub fn exp_inverse(goal: &Goal, a: &Term) -> Found<Theorem> {
    let product = symmetric(goal, &cite(goal, Known::ExpSum, &[a, &-a])?)?;
    let at_zero = chain(
        goal,
        &product,
        &with_argument(goal, right(&product), &int(0))?,
    )?;
    chain(goal, &at_zero, &cite(goal, Known::ExpZero, &[])?)
}

impl<'a, 'r> Normaliser<'a, 'r> {
    pub fn new(goal: Goal<'a>, rule: AtomRule<'r>, merges: bool) -> Self {
        Self {
            goal,
            rule,
            merges,
            done: HashMap::new(),
            depth: 0,
        }
    }

    /// The fraction, and the equation of the term with it.
    pub fn normal(&mut self, term: &Term) -> Found<(Fraction, Theorem)> {
        if let Some(found) = self.done.get(term) {
            return Ok(found.clone());
        }
        if self.depth > MAX_NORMAL_DEPTH {
            return Err(Cause::TooLarge);
        }
        self.depth += 1;
        let found = if term.is_atom() {
            self.atom(term)
        } else {
            self.rational(term)
        };
        self.depth -= 1;
        let (fraction, equation) = found?;
        let fixed = (fraction.clone(), reflexive(&self.goal, right(&equation))?);
        self.done.insert(right(&equation).clone(), fixed);
        self.done
            .insert(term.clone(), (fraction.clone(), equation.clone()));
        Ok((fraction, equation))
    }

    fn continued(&mut self, equation: &Theorem) -> Found<(Fraction, Theorem)> {
        let (fraction, rest) = self.normal(right(equation))?;
        Ok((fraction, chain(&self.goal, equation, &rest)?))
    }

    /// What is known of the sign of an equation's left side holds of its right.
    fn carry_sign(&self, term: &Term, equation: &Theorem) -> Found<()> {
        if right(equation) != term
            && let Some(sign) = ByForm::new(&self.goal, &[]).theorem(term)?
        {
            self.goal.remember(&forth(&self.goal, &sign, equation)?)?;
        }
        Ok(())
    }

    fn rational(&mut self, term: &Term) -> Found<(Fraction, Theorem)> {
        let parts = term.subterms(Term::is_atom);
        let mut equations = Vec::new();
        for atom in parts.iter().filter(|part| part.is_atom()) {
            equations.push(self.normal(atom)?.1);
        }
        let (goal, equations) = (&self.goal, Vec::from_iter(&equations));
        for divisor in parts.iter().filter_map(Term::divisor) {
            self.carry_sign(divisor, &replace(goal, divisor, &equations)?)?;
        }
        let replaced = replace(goal, term, &equations)?;
        let fraction = fraction_of(goal, right(&replaced))?;
        let equation = then_equal(goal, &replaced, &fraction.term())?;
        match self.reduce(&fraction)? {
            Some(step) => self.continued(&chain(&self.goal, &equation, &step)?),
            None => Ok((fraction, equation)),
        }
    }

    fn atom(&mut self, atom: &Term) -> Found<(Fraction, Theorem)> {
        let mut inner = Vec::new();
        if !is_unknown(atom) && !matches!(atom.op(), Op::If) && !is_claim(atom) {
            for operand in atom.args() {
                let equation = self.normal(operand)?.1;
                self.carry_sign(operand, &equation)?;
                inner.push(Some(equation));
            }
        }
        let first = congruence(&self.goal, atom, &inner)?;
        let current = right(&first);
        let step = match vanishing(&self.goal, current)? {
            Some(zero) => Some(zero),
            None if is_unknown(current) => None,
            None => (self.rule)(&mut self.goal, current)?,
        };
        match step {
            Some(step) => self.continued(&chain(&self.goal, &first, &step)?),
            None => Ok((Polynomial::atom(current).into(), first)),
        }
    }

    /// A factor of the monomial that has a simpler equal.
    fn reducible(&self, monomial: &Monomial) -> Option<Monomial> {
        let lowest = [(Unary::Sqrt, 2), (Unary::Cbrt, 3), (Unary::Cos, 2)];
        for (atom, n) in monomial.powers() {
            if let Some((_, least)) = lowest
                .iter()
                .find(|(f, least)| n >= least && argument(atom, *f).is_some())
            {
                return Some(Monomial::new([(atom.clone(), *least)]));
            }
        }
        let exponentials = monomial
            .powers()
            .iter()
            .filter(|(atom, _)| argument(atom, Unary::Exp).is_some());
        let each =
            exponentials.flat_map(|(atom, n)| std::iter::repeat_n((atom.clone(), 1), *n as usize));
        let pair: Vec<_> = each.take(2).collect();
        (self.merges && pair.len() == 2).then(|| Monomial::new(pair))
    }

    fn reduction(&self, factor: &Monomial) -> Found<Theorem> {
        let (goal, powers) = (&self.goal, factor.powers());
        let (first, last) = (&powers[0].0, &powers[powers.len() - 1].0);
        let (a, term) = (&first.args()[0], monomial_term(factor));
        match first.op() {
            Op::Unary(Unary::Sqrt) => cite(goal, Known::SqrtSquare, &[a]),
            Op::Unary(Unary::Cbrt) => cite(goal, Known::CbrtCube, &[a]),
            Op::Unary(Unary::Cos) => {
                let wanted = term - (int(1) - a.call(Unary::Sin).power(2));
                restate(goal, &cite(goal, Known::Pythagoras, &[a])?, &wanted)
            }
            _ => {
                let split = cite(goal, Known::ExpSum, &[a, &last.args()[0]])?;
                chain(
                    goal,
                    &equal(goal, &term, right(&split))?,
                    &symmetric(goal, &split)?,
                )
            }
        }
    }

    /// Uses the relations between atoms once: `sqrt(a)^2 = a`, and the like.
    fn reduce(&self, fraction: &Fraction) -> Found<Option<Theorem>> {
        let (goal, whole) = (&self.goal, fraction.term());
        let alone = fraction
            .bottom
            .keys()
            .filter(|factor| factor.len() == 1)
            .flat_map(atoms);
        if let Some(exponential) = alone
            .into_iter()
            .find(|atom| self.merges && argument(atom, Unary::Exp).is_some())
        {
            let a = &exponential.args()[0];
            let (product, inverse) = (exp_inverse(goal, a)?, (-a).call(Unary::Exp));
            let flipped = as_form(
                goal,
                &(&exponential - int(1) / &inverse),
                &(product.term() / &inverse),
                &[&product],
                &[],
            )?;
            let bottom = replace(goal, &whole.args()[1], &[&flipped])?;
            self.carry_sign(&whole.args()[1], &bottom)?;
            return congruence(goal, &whole, &[None, Some(bottom)]).map(Some);
        }
        let mut groups: BTreeMap<Monomial, Polynomial> = BTreeMap::new();
        for (monomial, c) in fraction.top.terms() {
            let factor = self.reducible(monomial).unwrap_or_default();
            let rest = monomial.over(&factor).unwrap_or_default();
            groups.entry(factor).or_default().add_term(rest, c.clone());
        }
        let mut equations = Vec::new();
        for factor in groups.keys().filter(|factor| !factor.powers().is_empty()) {
            equations.push(self.reduction(factor)?);
        }
        if equations.is_empty() {
            return Ok(None);
        }
        let grouped: Vec<Term> = groups
            .iter()
            .map(|(factor, rest)| polynomial_term(rest) * monomial_term(factor))
            .collect();
        let top = equal(goal, &polynomial_term(&fraction.top), &sum(&grouped))?;
        let top = then_replace(goal, &top, &Vec::from_iter(&equations))?;
        match fraction.bottom.is_empty() {
            true => Ok(Some(top)),
            false => congruence(goal, &whole, &[Some(top), None]).map(Some),
        }
    }
}
