//! Which arguments of a `def` its body may skip.
//!
//! An argument must be defined wherever its call is, as PVS asks. In the expansion of
//! `def pick(c, u) = if c > 0 then u else 0`, `u` would have to be defined only where `c > 0`. So a
//! call `pick(x, ln(x))` is read as `pick(x, ln(x)) + 0*ln(x)`, whose expansion has the call's domain.

use crate::stage::syntax::ast::{Claim, Def, Expr, Kind};
use std::collections::HashMap;

/// A set of written parameters, one bit for each.
type Parameters = u64;

const _: () = assert!(crate::stage::syntax::limits::PARAMETERS <= Parameters::BITS as usize);

/// For each definition by name, the parameters that it may skip.
#[derive(Default)]
pub struct Skipped(HashMap<String, Parameters>);

impl Skipped {
    pub fn absorb(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    pub fn record(&mut self, def: &Def, written: usize) {
        if def.body.jumps() {
            let parameters = &def.parameters[..written];
            let mut walk = Walk {
                skipped: self,
                parameters,
                known: HashMap::new(),
            };
            let needed = walk.needed(&def.body);
            let all = (0..written).fold(0, |set, place| set | 1 << place);
            self.0.insert(def.name.clone(), all & !needed);
        }
    }

    fn may_skip(&self, def: &Def, place: usize) -> bool {
        let set = self.0.get(&def.name).copied().unwrap_or(0);
        place < Parameters::BITS as usize && set >> place & 1 == 1
    }

    /// The arguments of a call that its body may skip and that may be undefined. Other
    /// expressions have none.
    pub fn at_risk(&self, expr: &Expr) -> Vec<Expr> {
        let Kind::Call(def, arguments) = expr.kind() else {
            return Vec::new();
        };
        let risky =
            |(place, argument): &(usize, &Expr)| self.may_skip(def, *place) && !argument.is_total();
        arguments
            .iter()
            .enumerate()
            .filter(risky)
            .map(|(_, argument)| argument.clone())
            .collect()
    }
}

struct Walk<'a> {
    skipped: &'a Skipped,
    parameters: &'a [String],
    known: HashMap<usize, Parameters>,
}

impl Walk<'_> {
    fn named(&self, name: &str) -> Parameters {
        let place = self
            .parameters
            .iter()
            .position(|parameter| parameter == name);
        place.map_or(0, |place| 1 << place)
    }

    /// Parameters that are defined wherever the expansion of `expr` is. It may miss some.
    fn needed(&mut self, expr: &Expr) -> Parameters {
        if let Some(&known) = self.known.get(&expr.address()) {
            return known;
        }
        let needed = match expr.kind() {
            Kind::Number(_) | Kind::Pi | Kind::E | Kind::Infinity { .. } => 0,
            Kind::Var(name) => self.named(name),
            Kind::Unary(_, a) => self.needed(a),
            Kind::Machine(_, operands) => {
                operands.iter().fold(0, |needed, a| needed | self.needed(a))
            }
            Kind::Binary(_, a, b) => self.needed(a) | self.needed(b),
            Kind::If(condition, a, b) => {
                self.needed_by(condition) | (self.needed(a) & self.needed(b))
            }
            Kind::Bind {
                body,
                variable,
                from,
                to,
                ..
            } => self.needed(from) | self.needed(to) | (self.needed(body) & !self.named(variable)),
            Kind::Call(def, arguments) => {
                let mut needed = 0;
                for (place, argument) in arguments.iter().enumerate() {
                    if !self.skipped.may_skip(def, place) {
                        needed |= self.needed(argument);
                    }
                }
                needed
            }
        };
        self.known.insert(expr.address(), needed);
        needed
    }

    /// Only the first comparison of a claim is sure to be read.
    fn needed_by(&mut self, claim: &Claim) -> Parameters {
        match claim {
            Claim::Compare(_, a, b) => self.needed(a) | self.needed(b),
            Claim::Within(e, _) | Claim::Defined(e) | Claim::Holds(e) => self.needed(e),
            Claim::Not(first) | Claim::Implies(first, _) | Claim::Iff(first, _) => {
                self.needed_by(first)
            }
            Claim::And(parts) | Claim::Or(parts) => self.needed_by(&parts[0]),
        }
    }
}
