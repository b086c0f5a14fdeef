//! Takes the quantifiers out of a claim.
//!
//! Where the claim is about every value, the quantifier gives way to a new variable. Any other is a
//! *slot*, and gives way to the instances that were chosen for it. What is left implies the claim.

use crate::stage::search::outcome::{Citation, Instance, Witness};
use crate::stage::syntax::{Claim, Expr, Quantified, Quantifier, Sort};
use std::collections::HashMap;

/// A claim without quantifiers, and how it came about.
#[derive(Clone)]
pub struct Ground {
    pub claim: Claim,
    pub instances: Vec<Instance>,
    /// The variables that it brings in.
    pub variables: Vec<(String, Sort)>,
    /// Into how many cases PVS takes the claim apart.
    pub branches: usize,
}

impl Ground {
    pub fn plain(claim: Claim) -> Self {
        Self {
            claim,
            instances: Vec::new(),
            variables: Vec::new(),
            branches: 1,
        }
    }

    /// `splits` says whether each part has to be shown by itself.
    fn joined(parts: Vec<Self>, splits: bool, join: impl FnOnce(Vec<Claim>) -> Claim) -> Self {
        let each = parts.iter().map(|part| part.branches);
        Self {
            branches: if splits {
                each.fold(0, usize::saturating_add)
            } else {
                each.fold(1, usize::saturating_mul)
            },
            instances: parts
                .iter()
                .flat_map(|part| part.instances.clone())
                .collect(),
            variables: parts
                .iter()
                .flat_map(|part| part.variables.clone())
                .collect(),
            claim: join(parts.into_iter().map(|part| part.claim).collect()),
        }
    }

    fn implying(self, conclusion: Self, is_goal: bool) -> Self {
        let join = |parts: Vec<Claim>| parts[1].clone().given(vec![parts[0].clone()]);
        Self::joined(vec![self, conclusion], !is_goal, join)
    }

    /// This body as an instance of the quantifier at the place.
    #[must_use]
    pub fn under(mut self, place: usize, value: Witness) -> Self {
        self.instances = vec![Instance {
            place,
            value,
            inner: self.instances,
        }];
        self
    }

    /// This body, which has the slot's variable, at a value.
    #[must_use]
    pub fn at(&self, slot: &Slot, value: Expr) -> Self {
        let variable = &slot.quantified.variable;
        let value = self.claim.fitting(variable, value);
        let values = HashMap::from([(variable.clone(), value.clone())]);
        let body = Self {
            claim: self.claim.substitute(&values),
            instances: self
                .instances
                .iter()
                .map(|inner| inner.substitute(&values))
                .collect(),
            ..self.clone()
        };
        body.under(slot.place, Witness::Term(value))
    }
}

/// A quantifier that needs values. No other variable has the name of its own.
#[derive(Clone)]
pub struct Slot {
    pub place: usize,
    pub quantified: Quantified,
    /// What holds wherever it matters.
    pub guards: Vec<Claim>,
}

impl Slot {
    /// The truth of an instance that serves.
    pub fn is_goal(&self) -> bool {
        self.quantified.quantifier == Quantifier::Exists
    }
}

/// The name that the user gave a variable.
pub fn source_name(name: &str) -> &str {
    name.split('·').next().unwrap_or(name)
}

/// A lemma, with values for some of its variables. No other variable has their names.
#[derive(Clone)]
pub struct Fact {
    pub citation: Citation,
    pub claim: Claim,
    pub values: HashMap<String, Expr>,
}

/// The quantifiers that stand under no other.
fn outermost(claim: &Claim) -> usize {
    usize::from(claim.quantified().is_some())
        + claim.parts().into_iter().map(outermost).sum::<usize>()
}

/// One walk through a claim whose calls are inlined. Any two find the same slots and names.
pub struct Opener<'a> {
    /// Keeps its variables apart from those of other walks.
    tag: String,
    values: &'a HashMap<String, Expr>,
    /// The instances for each slot, by its number.
    chosen: &'a dyn Fn(usize) -> Vec<Ground>,
    names: usize,
    guards: Vec<Claim>,
    pub slots: Vec<Slot>,
}

impl<'a> Opener<'a> {
    pub fn new(
        tag: &str,
        values: &'a HashMap<String, Expr>,
        chosen: &'a dyn Fn(usize) -> Vec<Ground>,
    ) -> Self {
        Self {
            tag: tag.to_owned(),
            values,
            chosen,
            names: 0,
            guards: Vec::new(),
            slots: Vec::new(),
        }
    }

    /// The claim where the facts hold. One with an argument that may be undefined comes after the
    /// claim's own hypotheses.
    pub fn sequent(&mut self, facts: &[Fact], mut claim: &Claim) -> Ground {
        let (mut place, mut early, mut late) = (0, Vec::new(), Vec::new());
        for fact in facts {
            let mut found = self.open(&fact.claim, false, place);
            place += outermost(&fact.claim);
            let mut partial = Vec::from_iter(fact.values.iter().filter(|(_, e)| !e.is_total()));
            partial.sort_by_key(|(name, _)| *name);
            if partial.is_empty() {
                early.push(found);
                continue;
            }
            let defined = partial.into_iter().map(|(_, e)| Claim::Defined(e.clone()));
            found.claim = Claim::And(defined.chain([found.claim]).collect());
            late.push(found);
        }
        while let Claim::Implies(hypothesis, rest) = claim
            && hypothesis.quantifiers() == 0
        {
            self.guards.push(Claim::clone(hypothesis));
            early.push(Ground::plain(Claim::clone(hypothesis)));
            claim = rest;
        }
        let goal = self.open(claim, true, place);
        (early.into_iter().chain(late)).rfold(goal, |goal, given| given.implying(goal, true))
    }

    /// `first` is the place of its first quantifier.
    pub fn open(&mut self, claim: &Claim, is_goal: bool, first: usize) -> Ground {
        if claim.quantifiers() == 0 {
            return Ground::plain(claim.clone());
        }
        match claim {
            Claim::Not(a) => {
                let inner = self.open(a, !is_goal, first);
                Ground {
                    claim: Claim::Not(inner.claim.into()),
                    ..inner
                }
            }
            Claim::And(parts) => {
                Ground::joined(self.each(parts, true, is_goal, first), is_goal, Claim::And)
            }
            Claim::Or(parts) => {
                Ground::joined(self.each(parts, false, is_goal, first), !is_goal, Claim::Or)
            }
            Claim::Implies(a, b) => {
                self.implication((a, first), (b, first + outermost(a)), is_goal)
            }
            Claim::Iff(a, b) => {
                let (a, b) = ((&**a, first), (&**b, first + outermost(a)));
                let both = vec![
                    self.implication(a, b, is_goal),
                    self.implication(b, a, is_goal),
                ];
                Ground::joined(both, is_goal, Claim::And)
            }
            Claim::Holds(_) | Claim::Compare(..) | Claim::Within(..) | Claim::Defined(_) => {
                match claim.quantified() {
                    Some(quantified) => self.quantifier(quantified, is_goal, first),
                    None => Ground::plain(claim.clone()),
                }
            }
        }
    }

    /// A part matters where those before it have the truth `goes_on`.
    fn each(
        &mut self,
        parts: &[Claim],
        goes_on: bool,
        is_goal: bool,
        mut first: usize,
    ) -> Vec<Ground> {
        let (outer, mut found) = (self.guards.len(), Vec::new());
        for part in parts {
            found.push(self.open(part, is_goal, first));
            first += outermost(part);
            if part.quantifiers() == 0 {
                self.guards.push(if goes_on {
                    part.clone()
                } else {
                    Claim::Not(part.clone().into())
                });
            }
        }
        self.guards.truncate(outer);
        found
    }

    fn implication(
        &mut self,
        (a, i): (&Claim, usize),
        (b, j): (&Claim, usize),
        is_goal: bool,
    ) -> Ground {
        let (hypothesis, outer) = (self.open(a, !is_goal, i), self.guards.len());
        self.guards
            .extend((a.quantifiers() == 0).then(|| a.clone()));
        let conclusion = self.open(b, is_goal, j);
        self.guards.truncate(outer);
        hypothesis.implying(conclusion, is_goal)
    }

    fn quantifier(&mut self, mut quantified: Quantified, is_goal: bool, place: usize) -> Ground {
        if let Some(value) = self.values.get(&quantified.variable) {
            let value = quantified.body.fitting(&quantified.variable, value.clone());
            return self
                .open(&quantified.at(&value.inline()), is_goal, 0)
                .under(place, Witness::Term(value));
        }
        self.names += 1;
        let name = format!(
            "{}·{}{}",
            source_name(&quantified.variable),
            self.tag,
            self.names
        );
        let body = quantified.at(&Expr::variable(&name));
        if (quantified.quantifier == Quantifier::Exists) == is_goal {
            (quantified.variable, quantified.body) = (name, body);
            let instances = (self.chosen)(self.slots.len());
            self.slots.push(Slot {
                place,
                quantified,
                guards: self.guards.clone(),
            });
            return Ground::joined(instances, false, |mut all| match all.len() {
                0 | 1 => all.pop().unwrap_or(Claim::constant(!is_goal)),
                _ if is_goal => Claim::Or(all),
                _ => Claim::And(all),
            });
        }
        let mut found = self.open(&body, is_goal, 0);
        if quantified.sort == Sort::Integer {
            found.claim = assuming(Claim::whole(&name), found.claim, is_goal);
        }
        found.variables.insert(0, (name.clone(), quantified.sort));
        found.under(place, Witness::Any(name))
    }
}

/// The part of a claim, with what PVS will know of a variable that the part brings in.
pub fn assuming(known: Claim, part: Claim, is_goal: bool) -> Claim {
    match is_goal {
        true => part.given(vec![known]),
        false => Claim::And(vec![known, part]),
    }
}
