//! A set that no solution can leave, and the claims for the rules that show this. It mirrors
//! `fl_trap` and `fl_orbit`.
//!
//! A barrier that is at most 0 stays so, if it does not rise where it is positive, as long as all
//! barriers are below the margin.

use super::lie::{is_analytic, lie, put};
use super::smooth::is_total;
use super::syntax::System;
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::syntax::{Binary, Relation, Unary};

#[derive(Clone)]
pub(crate) struct Trap<'a> {
    pub system: &'a System,
    /// Where the parameters lie.
    pub region: &'a Term,
    /// For each state, its call at the one time of the claim.
    pub places: &'a [usize],
    /// Variable 0 is the time. The states come next, and then the claim's variables.
    pub barriers: Vec<Term>,
    pub margin: Ratio,
    /// The time at which tubes end in the trap. Without one, solutions start in it.
    pub since: Option<Ratio>,
    /// What the fields stay below in magnitude. Existence needs it.
    pub limit: Option<Int>,
}

fn and(a: &Term, b: &Term) -> Term {
    a.join(Op::And, b)
}

fn implies(a: &Term, b: &Term) -> Term {
    a.join(Op::Implies, b)
}

fn at_most(a: &Term, b: &Term) -> Term {
    a.join(Op::Compare(Relation::Le), b)
}

fn below(a: &Term, b: &Term) -> Term {
    a.join(Op::Compare(Relation::Lt), b)
}

fn each(claims: impl Iterator<Item = Term>) -> Term {
    claims.fold(int(1), |all, claim| and(&all, &claim))
}

impl Trap<'_> {
    /// The conditions that need no derivation.
    pub fn is_plain(&self) -> bool {
        let System { start, stop, .. } = self.system;
        self.system.holds.is_empty()
            && self.barriers.iter().all(is_analytic)
            && [self.region, start, stop, self.time()]
                .into_iter()
                .all(is_total)
    }

    pub fn time(&self) -> &Term {
        &self.system.calls[self.places[0]].1
    }

    fn first_time(&self) -> Term {
        (self.since.clone()).map_or(self.system.start.clone(), num)
    }

    /// The variable of a field for variable `i` of a barrier.
    fn in_field(&self, i: usize) -> Term {
        let is_parameter = i > self.system.fields.len();
        Term::var(i + usize::from(is_parameter) * self.system.inputs.len())
    }

    /// The images of a barrier's variables among the claim's, given those of the time and the states.
    pub fn in_claim(&self, time: &Term, state: impl Fn(usize) -> Term) -> impl Fn(usize) -> Term {
        let (time, size) = (time.clone(), self.system.fields.len());
        move |i| match i {
            0 => time.clone(),
            _ if i <= size => state(i - 1),
            _ => Term::var(i - size - 1),
        }
    }

    pub fn beneath(&self, image: &dyn Fn(usize) -> Term, level: &Term) -> Term {
        each((self.barriers.iter()).map(|barrier| at_most(&put(barrier, image), level)))
    }

    /// The ends of the time are constants, so they are the same among any variables.
    fn lasting(&self, time: &Term) -> Term {
        let end = match self.system.is_endless {
            true => int(1),
            false => at_most(time, &self.system.stop),
        };
        and(&at_most(&self.first_time(), time), &end)
    }

    fn near(&self) -> Term {
        let first = self.system.fields.len() + 1;
        let region = put(self.region, &|i| self.in_field(i + first));
        let bounds = self.system.inputs.iter().enumerate().rev();
        let inputs = bounds.fold(int(1), |rest, (k, [lo, hi])| {
            let (d, lo, hi) = (Term::var(first + k), num(lo.clone()), num(hi.clone()));
            and(&and(&at_most(&lo, &d), &at_most(&d, &hi)), &rest)
        });
        let inside = self.beneath(&|i| self.in_field(i), &num(self.margin.clone()));
        and(
            &and(&and(&region, &self.lasting(&Term::var(0))), &inputs),
            &inside,
        )
    }

    /// That solutions start in the trap, or that the tubes end at a time of the system.
    pub fn opening(&self) -> Term {
        let (
            System {
                start, initials, ..
            },
            since,
        ) = (self.system, self.first_time());
        if self.since.is_some() {
            return implies(
                self.region,
                &and(&at_most(start, &since), &self.lasting(&since)),
            );
        }
        let add = |rest: Term, initial: &Term| initial.join(Op::Binary(Binary::Add), &rest);
        let defined = initials.iter().rev().fold(int(0), add).under(Op::Any);
        let inside = self.beneath(&self.in_claim(start, |i| initials[i].clone()), &int(0));
        implies(self.region, &and(&defined, &inside))
    }

    /// That the claim holds wherever the trap does.
    pub fn closing(&self, claim: &Term) -> Term {
        let call = |i: usize| Term::var(self.system.width + self.places[i]);
        let inside = self.beneath(&self.in_claim(self.time(), call), &int(0));
        let claim = match self.since {
            Some(_) => implies(&below(&self.first_time(), self.time()), claim),
            None => claim.clone(),
        };
        let known = implies(&self.lasting(self.time()), &inside);
        implies(self.region, &implies(&known, &claim))
    }

    /// What the tubes that lead into the trap have to show.
    pub fn early(&self, claim: &Term) -> Term {
        implies(&at_most(self.time(), &self.first_time()), claim)
    }

    /// That the fields are defined in the trap, and below the limit.
    pub fn tameness(&self) -> Term {
        let tame = |field: &Term| match &self.limit {
            Some(limit) => below(
                &field.under(Op::Unary(Unary::Abs)),
                &num(limit.clone().into()),
            ),
            None => field.under(Op::Any),
        };
        implies(&self.near(), &each(self.system.fields.iter().map(tame)))
    }

    /// The derivative of a barrier along the field, in the variables of a field.
    pub fn rate(&self, barrier: &Term) -> Term {
        let rate = |i: usize| match i.checked_sub(1) {
            None => int(1),
            Some(state) => self.system.fields.get(state).cloned().unwrap_or(int(0)),
        };
        lie(barrier, &|i| self.in_field(i), &rate)
    }

    pub fn falling(&self, barrier: &Term) -> Term {
        let outside = below(&int(0), &put(barrier, &|i| self.in_field(i)));
        implies(
            &and(&self.near(), &outside),
            &at_most(&self.rate(barrier), &int(0)),
        )
    }

    /// That `B' + decay*B` is at most 0 near the trap, for a barrier `B` that is yet to join it. Then it falls.
    pub fn decaying(&self, barrier: &Term, decay: &Ratio) -> Term {
        let sum = self.rate(barrier) + num(decay.clone()) * put(barrier, &|i| self.in_field(i));
        implies(&self.near(), &at_most(&sum, &int(0)))
    }

    /// All that the rules have to derive, in the order in which PVS reads the derivations.
    pub fn claims(&self, claim: &Term) -> Vec<Term> {
        let first = [self.opening(), self.closing(claim), self.tameness()];
        let falling = self.barriers.iter().map(|barrier| self.falling(barrier));
        first.into_iter().chain(falling).collect()
    }
}
