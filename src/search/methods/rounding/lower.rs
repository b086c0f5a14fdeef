//! Turns expressions into the nodes of a program, with each rounding written out.

use super::functions::whole;
use crate::big::UnsignedAbs;
use crate::stage::kernel::reals::{Int, Ratio, from_rat};
use crate::stage::kernel::rounding::{Dyadic, Function, Id, Node, Op1, Op2, Program, Test};
use crate::stage::search::budget::MAX_PROGRAM;
use crate::stage::search::outcome::Obstacle;
use crate::stage::syntax::{
    Binary, Binder, Claim, End, Expr, Format, Kind, Machine, Relation, Sort, Unary, Variable,
};
use std::collections::HashMap;
use std::sync::Arc;

/// The format that each operation is rounded to, if any.
pub type Mode = Option<Format>;
pub type Lowered<T> = Result<T, Obstacle>;

/// What a name stands for.
#[derive(Clone)]
enum Slot {
    /// A node, and the format that it is known to fit.
    Value(Id, Mode),
    /// An argument in the scope of its call. It is computed in the mode of the place that uses it.
    Argument(Expr, usize),
}

#[derive(PartialEq, Eq, Hash)]
enum SlotKey {
    Value(Id),
    Argument(usize, usize),
}

/// How a statement's expressions are taken.
#[derive(Clone)]
pub struct Reading {
    /// The ulps by which the library may be off, unless it rounds correctly.
    pub libm: Option<Ratio>,
    /// No operation is left out or done beforehand, but for those among literals.
    pub is_verbatim: bool,
}

pub struct Lowering {
    pub program: Program,
    /// The first expression that gave rise to a node.
    pub sources: HashMap<Id, Expr>,
    /// The names of definitions, for the nodes that are their values.
    pub labels: HashMap<Id, String>,
    /// The variables, and then one input for each result of the library.
    pub inputs: Vec<Id>,
    /// Whether an elementary function is computed in floating point.
    pub calls_library: bool,
    reading: Reading,
    /// Whether an operation has been left out or moved, or may be by PVS.
    has_rewritten: bool,
    results: HashMap<(Format, Id), Id>,
    /// The format that a node's value always fits.
    formats: HashMap<Id, Format>,
    scopes: Vec<HashMap<String, Slot>>,
    calls: HashMap<(usize, Vec<SlotKey>), usize>,
    done: HashMap<(usize, usize, Mode), Id>,
}

fn is_within(narrow: Mode, wide: Format) -> bool {
    narrow.is_some_and(|narrow| narrow.level() >= wide.level())
}

impl Lowering {
    pub fn new(variables: &[Variable], reading: Reading) -> Self {
        let (mut program, mut scope, mut inputs) = (Program::default(), HashMap::new(), Vec::new());
        let mut formats = HashMap::new();
        for (place, variable) in variables.iter().enumerate() {
            let (mut id, format) = (program.add(Node::Input(place)), variable.format());
            // An integer is its own floor, and so the checker knows it to be whole.
            if variable.sort == Sort::Integer {
                id = program.unary(Op1::Floor, id);
            }
            scope.insert(variable.name.clone(), Slot::Value(id, format));
            formats.extend(format.map(|format| (id, format)));
            inputs.push(id);
        }
        Self {
            program,
            sources: HashMap::new(),
            labels: HashMap::new(),
            inputs,
            calls_library: false,
            reading,
            has_rewritten: false,
            results: HashMap::new(),
            formats,
            scopes: vec![scope],
            calls: HashMap::new(),
            done: HashMap::new(),
        }
    }

    pub fn number(&mut self, c: impl Into<Ratio>) -> Id {
        self.program.add(Node::Number(c.into()))
    }

    pub fn constant(&self, i: Id) -> Option<&Ratio> {
        let Node::Number(c) = &self.program.nodes[i] else {
            return None;
        };
        Some(c)
    }

    /// Arithmetic on numbers that every format holds is done here. Other numbers stay apart, so that
    /// the real expression has the same nodes as the computed one without its roundings.
    pub fn binary(&mut self, op: Op2, a: Id, b: Id) -> Id {
        if self.reading.is_verbatim {
            return self.program.binary(op, a, b);
        }
        let short = |i: Id| self.constant(i).filter(|_| self.fits(i, Format::Binary32));
        let folded = short(a).zip(short(b)).and_then(|(x, y)| match op {
            Op2::Add => Some(x + y),
            Op2::Sub => Some(x - y),
            Op2::Mul => Some(x * y),
            Op2::Div => (!y.is_zero()).then(|| x / y),
            Op2::Min | Op2::Max | Op2::Library(..) => None,
        });
        let is_one = |i: Id| self.constant(i) == Some(&Ratio::ONE);
        let is_zero = |i: Id| self.constant(i) == Some(&Ratio::ZERO);
        let left = match folded {
            None if op == Op2::Add && is_zero(a) => b,
            None if matches!(op, Op2::Add | Op2::Sub) && is_zero(b) => a,
            None if op == Op2::Mul && is_one(a) => b,
            None if op == Op2::Mul && is_one(b) => a,
            Some(c) => return self.number(c),
            // PVS may drop a 0 from these as it substitutes.
            None if matches!(op, Op2::Sub | Op2::Mul | Op2::Div) && (is_zero(a) || is_zero(b)) => {
                self.program.binary(op, a, b)
            }
            None => return self.program.binary(op, a, b),
        };
        self.has_rewritten = true;
        left
    }

    pub fn neg(&mut self, a: Id) -> Id {
        match self.program.nodes[a] {
            Node::Number(ref c) => self.number(-c.clone()),
            Node::Unary(Op1::Rounded(format), exact)
                if self.constant(exact).is_some() && !self.reading.is_verbatim =>
            {
                self.has_rewritten = true;
                let negated = self.neg(exact);
                self.round(Some(format), negated)
            }
            _ => {
                let id = self.program.unary(Op1::Neg, a);
                self.inherit(id, &[a])
            }
        }
    }

    /// Notes that a node fits each format that all these nodes fit.
    pub fn inherit(&mut self, id: Id, from: &[Id]) -> Id {
        let format = [Format::Binary32, Format::Binary64]
            .into_iter()
            .find(|&format| from.iter().all(|&a| self.fits(a, format)));
        self.formats.extend(format.map(|format| (id, format)));
        id
    }

    fn fits(&self, a: Id, format: Format) -> bool {
        let is_float = |c: Dyadic| format.round(&c) == c && c.abs() <= format.largest();
        is_within(self.formats.get(&a).copied(), format)
            || self
                .constant(a)
                .and_then(Dyadic::exactly)
                .is_some_and(is_float)
    }

    /// What is already such a float is not rounded again.
    pub fn round(&mut self, mode: Mode, a: Id) -> Id {
        let is_needed = |&format: &Format| self.reading.is_verbatim || !self.fits(a, format);
        let Some(format) = mode.filter(is_needed) else {
            return a;
        };
        let id = self.program.unary(Op1::Rounded(format), a);
        self.formats.insert(id, format);
        id
    }

    /// The result that a machine gives for an elementary function with this exact value.
    pub fn library(&mut self, mode: Mode, exact: Id) -> Id {
        self.calls_library |= mode.is_some();
        let (Some(format), Some(ulps)) = (mode, self.reading.libm.clone()) else {
            return self.round(mode, exact);
        };
        if let Some(&known) = self.results.get(&(format, exact)) {
            return known;
        }
        let choice = self.program.add(Node::Input(self.inputs.len()));
        self.inputs.push(choice);
        let id = self
            .program
            .binary(Op2::Library(format, ulps), exact, choice);
        self.results.insert((format, exact), id);
        self.formats.insert(id, format);
        id
    }

    pub fn value(&mut self, e: &Expr) -> Lowered<Id> {
        self.expr(e, 0, None)
    }

    pub fn test(&mut self, claim: &Claim) -> Lowered<Test> {
        self.claim(claim, 0, None)
    }

    /// A claim about other variables at these nodes, unless it loses an operation on the way.
    pub fn instance(
        &mut self,
        claim: &Claim,
        variables: &[Variable],
        nodes: &[Id],
    ) -> Option<Test> {
        let slot = |(variable, &i): (&Variable, &Id)| (variable.name.clone(), Slot::Value(i, None));
        self.scopes
            .push(variables.iter().zip(nodes).map(slot).collect());
        self.calls.clear();
        self.has_rewritten = false;
        let test = self.claim(claim, self.scopes.len() - 1, None).ok();
        test.filter(|_| !self.has_rewritten)
    }

    fn expr(&mut self, e: &Expr, scope: usize, mode: Mode) -> Lowered<Id> {
        let key = (e.address(), scope, mode);
        if let Some(&id) = self.done.get(&key) {
            return Ok(id);
        }
        let before = self.program.nodes.len();
        let id = self.fresh(e, scope, mode)?;
        if self.program.nodes.len().max(self.done.len() / 16) > MAX_PROGRAM {
            return Err(Obstacle::TooLong(MAX_PROGRAM));
        }
        // The operands have theirs, so what is left is this operation's own.
        for made in (before..self.program.nodes.len()).rev() {
            if self.sources.contains_key(&made) {
                break;
            }
            self.sources.insert(made, e.clone());
        }
        self.done.insert(key, id);
        Ok(id)
    }

    fn fresh(&mut self, e: &Expr, scope: usize, mode: Mode) -> Lowered<Id> {
        let exact = match e.kind() {
            Kind::Binary(Binary::Div, ..)
                if self.reading.is_verbatim
                    && let Some(c) = e.rational() =>
            {
                self.number(from_rat(c))
            }
            Kind::Number(c) => self.number(from_rat(c)),
            Kind::Var(name) => match self.scopes[scope].get(name).cloned() {
                Some(Slot::Value(id, _)) => id,
                Some(Slot::Argument(argument, outer)) => self.expr(&argument, outer, mode)?,
                None => return Err(Obstacle::Unsupported(e.clone())),
            },
            Kind::Pi => self.pi(),
            Kind::E => {
                let one = self.number(1);
                self.call(Function::Exp, one)
            }
            Kind::Unary(function, a) => {
                let a = self.expr(a, scope, mode)?;
                return Ok(self.function(*function, a, mode));
            }
            Kind::Binary(Binary::Pow, a, b) => return self.power(e, (a, b), scope, mode),
            Kind::Binary(operator, a, b) => {
                let (a, b) = (self.expr(a, scope, mode)?, self.expr(b, scope, mode)?);
                return Ok(self.operation(*operator, a, b, mode));
            }
            Kind::Call(def, arguments) if def.is_built_in() => {
                let [a, b] = [0, 1].map(|i| self.expr(&arguments[i], scope, mode));
                return Ok(self.hypot(a?, b?, mode));
            }
            Kind::Call(def, arguments) => {
                let inner = self.enter(Arc::as_ptr(def).addr(), &def.parameters, arguments, scope);
                let id = self.expr(&def.body, inner, mode)?;
                self.labels.entry(id).or_insert_with(|| def.name.clone());
                return Ok(id);
            }
            Kind::If(condition, a, b) => {
                let test = self.claim(condition, scope, mode)?;
                let (a, b) = (self.expr(a, scope, mode)?, self.expr(b, scope, mode)?);
                return Ok(self.choice(test, a, b));
            }
            Kind::Machine(machine, operands) => {
                return self.machine(*machine, operands, scope, mode);
            }
            Kind::Bind {
                binder: Binder::Iterate,
                body,
                variable,
                from,
                to,
            } => {
                let mut state = self.expr(from, scope, mode)?;
                for _ in 0..to.integer().unwrap_or(0) {
                    let mut inner = self.scopes[scope].clone();
                    inner.insert(variable.clone(), Slot::Value(state, mode));
                    self.scopes.push(inner);
                    state = self.expr(body, self.scopes.len() - 1, mode)?;
                    self.labels.entry(state).or_insert_with(|| variable.clone());
                }
                return Ok(state);
            }
            Kind::Bind { .. } | Kind::Infinity { .. } => {
                return Err(Obstacle::Unsupported(e.clone()));
            }
        };
        // An argument or a loop's state has been computed in this mode, and may have kept a wider format.
        let is_computed = match e.kind() {
            Kind::Var(name) => {
                !matches!(self.scopes[scope][name], Slot::Value(id, format) if self.inputs.contains(&id) || format != mode)
            }
            _ => false,
        };
        Ok(if is_computed {
            exact
        } else {
            self.round(mode, exact)
        })
    }

    pub fn choice(&mut self, test: Test, a: Id, b: Id) -> Id {
        let id = self.program.add(Node::If(test, a, b));
        self.inherit(id, &[a, b])
    }

    /// The scope of a definition's body. Equal calls share it.
    fn enter(
        &mut self,
        def: usize,
        parameters: &[String],
        arguments: &[Expr],
        scope: usize,
    ) -> usize {
        let slot = |argument: &Expr| match argument.kind() {
            Kind::Var(name) if let Some(slot) = self.scopes[scope].get(name) => slot.clone(),
            _ => Slot::Argument(argument.clone(), scope),
        };
        let slots: Vec<Slot> = arguments.iter().map(slot).collect();
        let key = |slot: &Slot| match slot {
            Slot::Value(id, _) => SlotKey::Value(*id),
            Slot::Argument(e, scope) => SlotKey::Argument(e.address(), *scope),
        };
        *self
            .calls
            .entry((def, slots.iter().map(key).collect()))
            .or_insert_with(|| {
                self.scopes
                    .push(parameters.iter().cloned().zip(slots).collect());
                self.scopes.len() - 1
            })
    }

    fn machine(
        &mut self,
        machine: Machine,
        operands: &[Expr],
        scope: usize,
        mode: Mode,
    ) -> Lowered<Id> {
        Ok(match machine {
            Machine::Float(format) => self.expr(&operands[0], scope, Some(format))?,
            Machine::Round(format) => {
                let exact = self.expr(&operands[0], scope, None)?;
                self.round(Some(format), exact)
            }
            Machine::Library(format) => {
                let exact = self.expr(&operands[0], scope, None)?;
                self.library(Some(format), exact)
            }
            Machine::Ulp(format) => {
                let a = self.expr(&operands[0], scope, mode)?;
                let gap = self.program.unary(Op1::Gap(format), a);
                self.round(mode, gap)
            }
            Machine::Fma => {
                let (a, b) = (
                    self.expr(&operands[0], scope, mode)?,
                    self.expr(&operands[1], scope, mode)?,
                );
                let (product, c) = (
                    self.binary(Op2::Mul, a, b),
                    self.expr(&operands[2], scope, mode)?,
                );
                let sum = self.binary(Op2::Add, product, c);
                self.round(mode, sum)
            }
        })
    }

    fn power(&mut self, e: &Expr, (a, b): (&Expr, &Expr), scope: usize, mode: Mode) -> Lowered<Id> {
        // This is how a prover writes `two_to`, which has the `floor` in it.
        if let Kind::Unary(Unary::Floor, exponent) = b.kind()
            && self.reading.is_verbatim
            && a.integer() == Some(2)
        {
            let exponent = self.expr(exponent, scope, mode)?;
            return Ok(self.program.unary(Op1::Two, exponent));
        }
        let (base, exact) = (self.expr(a, scope, mode)?, self.expr(b, scope, None)?);
        let Some(n) = self
            .constant(exact)
            .filter(|c| c.is_int())
            .map(|c| c.numerator().clone())
        else {
            let exponent = self.expr(b, scope, mode)?;
            if self.constant(base) == Some(&Ratio::from(2)) && whole(&self.program, exponent) {
                let power = self.program.unary(Op1::Two, exponent);
                return Ok(self.round(mode, power));
            }
            let power = self.real_power(base, exponent);
            return Ok(self.library(mode, power));
        };
        // A power of 2 or of 10 is a literal. Its product might overflow on the way.
        if [2, 10]
            .map(Ratio::from)
            .iter()
            .any(|radix| self.constant(base) == Some(radix))
            && let Some(c) = e.rational()
        {
            let power = self.number(from_rat(c));
            return Ok(self.round(mode, power));
        }
        let count = usize::try_from((&n).unsigned_abs())
            .ok()
            .filter(|&count| count <= MAX_PROGRAM);
        let product = (1..count.ok_or(Obstacle::TooLong(MAX_PROGRAM))?).fold(base, |product, _| {
            self.operation(Binary::Mul, product, base, mode)
        });
        let (zero, one) = (self.number(0), self.number(1));
        Ok(match n.cmp(&Int::ZERO) {
            std::cmp::Ordering::Greater => product,
            std::cmp::Ordering::Less => self.operation(Binary::Div, one, product, mode),
            // The base must still be defined.
            std::cmp::Ordering::Equal => {
                let nothing = self.binary(Op2::Mul, zero, base);
                self.operation(Binary::Add, one, nothing, mode)
            }
        })
    }

    fn claim(&mut self, claim: &Claim, scope: usize, mode: Mode) -> Lowered<Test> {
        let mut part = |part: &Claim| self.claim(part, scope, mode).map(Arc::new);
        Ok(match claim {
            Claim::Not(a) => Test::Not(part(a)?),
            Claim::Implies(a, b) => Test::Implies(part(a)?, part(b)?),
            Claim::Iff(a, b) => {
                let (a, b) = (part(a)?, part(b)?);
                Test::And(
                    Test::Implies(a.clone(), b.clone()).into(),
                    Test::Implies(b, a).into(),
                )
            }
            Claim::And(parts) | Claim::Or(parts) => {
                let join = if matches!(claim, Claim::And(_)) {
                    Test::And
                } else {
                    Test::Or
                };
                let tests = parts.iter().map(part).collect::<Lowered<Vec<_>>>()?;
                let joined = tests
                    .into_iter()
                    .rev()
                    .reduce(|rest, first| Arc::new(join(first, rest)));
                Arc::unwrap_or_clone(joined.ok_or(Obstacle::Quantified)?)
            }
            Claim::Compare(relation, a, b) => {
                let (a, b) = (self.expr(a, scope, mode)?, self.expr(b, scope, mode)?);
                self.program.compare(*relation, a, b)
            }
            Claim::Within(e, interval) => {
                let i = self.expr(e, scope, mode)?;
                let mut sides = Vec::new();
                for (end, is_upper) in [(&interval.lo, false), (&interval.hi, true)] {
                    let Some(edge) = end.expr() else { continue };
                    let (edge, relation) = (
                        self.expr(edge, scope, mode)?,
                        if matches!(end, End::Open(_)) {
                            Relation::Lt
                        } else {
                            Relation::Le
                        },
                    );
                    let (a, b) = if is_upper { (i, edge) } else { (edge, i) };
                    sides.push(self.program.compare(relation, a, b));
                }
                Test::all(&sides).unwrap_or_else(|| self.program.compare(Relation::Eq, i, i))
            }
            Claim::Holds(e) => {
                let (truth, zero) = (self.expr(e, scope, mode)?, self.number(0));
                match &self.program.nodes[truth] {
                    Node::If(test, _, otherwise) if *otherwise == zero => test.clone(),
                    _ => self.program.compare(Relation::Gt, truth, zero),
                }
            }
            Claim::Defined(e) => {
                let i = self.expr(e, scope, mode)?;
                self.program.compare(Relation::Eq, i, i)
            }
        })
    }
}
