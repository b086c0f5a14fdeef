//! A statement as a claim about a program, with all that must hold for the program to have a value.

use super::facts::Fact;
use super::lower::{Lowered, Lowering, Reading};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rounding::{Function, Id, Node, Op1, Op2, Program, Test};
use crate::stage::search::budget::MAX_PROGRAM;
use crate::stage::search::outcome::Obstacle;
use crate::stage::syntax::{Claim, End, Expr, Relation, Statement, Task, Variable};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// What is asked where the hypotheses hold.
#[derive(Clone, Debug)]
pub enum Goal {
    Holds(Test),
    Range(Id),
}

/// The conditions that a part of the claim needs, and the hypothesis that follows them.
type Stage = (Vec<Test>, Test);

#[derive(Clone)]
pub struct Posed {
    pub program: Program,
    pub sources: HashMap<Id, Expr>,
    pub labels: HashMap<Id, String>,
    /// The statement's variables, and then the choices of the library.
    pub inputs: Vec<Id>,
    pub variables: usize,
    pub zero: Id,
    pub calls_library: bool,
    pub domain: Option<Test>,
    /// The last are those of the facts.
    pub stages: Vec<Stage>,
    /// The statement that each fact cites, and its arguments.
    pub cited: Vec<(String, Vec<Id>)>,
    pub conditions: Vec<Test>,
    pub goal: Goal,
    /// The node that each atom of a condition is there for.
    pub guarded: HashMap<Test, Id>,
    /// The numbers come first. Then come the other constants, the inputs with their distances
    /// from constants, and the body.
    pub constants: Range<Id>,
    pub body: Range<Id>,
}

struct Conditions<'a> {
    lowering: &'a mut Lowering,
    seen: HashSet<Id>,
    guarded: HashMap<Test, Id>,
    visits: usize,
}

impl Conditions<'_> {
    fn own(&mut self, i: Id) -> Option<Test> {
        let (relation, operand) = match self.lowering.program.nodes[i] {
            Node::Unary(Op1::Rounded(format), _) | Node::Binary(Op2::Library(format, _), ..) => {
                return Some(Test::Finite(format, i));
            }
            Node::Binary(Op2::Div, _, b) => (Relation::Ne, b),
            Node::Unary(Op1::Call(Function::Sqrt), a) => (Relation::Ge, a),
            Node::Unary(Op1::Call(Function::Ln), a) => (Relation::Gt, a),
            Node::Unary(Op1::Call(Function::Log1p), a) => {
                let end = self.lowering.number(-1);
                return Some(self.lowering.program.compare(Relation::Gt, a, end));
            }
            _ => return None,
        };
        let is_plain = self
            .lowering
            .constant(operand)
            .is_some_and(|c| *c > Ratio::ZERO);
        let zero = self.lowering.number(0);
        (!is_plain).then(|| self.lowering.program.compare(relation, operand, zero))
    }

    /// Those of `find`, which need hold only under the guard.
    fn under(
        &mut self,
        guard: Test,
        find: impl FnOnce(&mut Self) -> Lowered<Vec<Test>>,
    ) -> Lowered<Option<Test>> {
        let outside = self.seen.clone();
        self.visits += outside.len() / 64;
        let inner = find(self)?;
        self.seen = outside;
        Ok(Test::all(&inner).map(|inner| Test::Implies(guard.into(), inner.into())))
    }

    fn of_nodes(&mut self, roots: Vec<Id>) -> Lowered<Vec<Test>> {
        let (mut pending, mut found) = (roots, Vec::new());
        while let Some(i) = pending.pop() {
            self.visits += 1;
            if self.seen.insert(i) {
                found.push(i);
                match &self.lowering.program.nodes[i] {
                    Node::If(test, ..) => pending.extend(first_operands(test)),
                    node => pending.extend(node.operands()),
                }
            }
        }
        if self.visits > 32 * MAX_PROGRAM {
            return Err(Obstacle::TooLong(MAX_PROGRAM));
        }
        found.sort_unstable();
        let mut conditions = Vec::new();
        for i in found {
            if let Node::If(test, a, b) = self.lowering.program.nodes[i].clone() {
                conditions.extend(self.of_test(&test)?);
                conditions.extend(self.under(test.clone(), |this| this.of_nodes(vec![a]))?);
                conditions
                    .extend(self.under(Test::Not(test.into()), |this| this.of_nodes(vec![b]))?);
            } else if let Some(own) = self.own(i).filter(|own| conditions.last() != Some(own)) {
                self.guarded.entry(own.clone()).or_insert(i);
                conditions.push(own);
            }
        }
        Ok(conditions)
    }

    /// Each part must have a value only where the parts to its left leave the whole open.
    fn of_test(&mut self, test: &Test) -> Lowered<Vec<Test>> {
        let (first, guard, second) = match test {
            Test::Not(p) => return self.of_test(p),
            Test::And(p, q) | Test::Implies(p, q) => (p, (**p).clone(), q),
            Test::Or(p, q) => (p, Test::Not(p.clone()), q),
            Test::Compare(..) | Test::Within(..) | Test::Float(..) | Test::Finite(..) => {
                return self.of_nodes(test.operands());
            }
        };
        let mut conditions = self.of_test(first)?;
        conditions.extend(self.under(guard, |this| this.of_test(second))?);
        Ok(conditions)
    }
}

/// The nodes that a test needs wherever it is asked.
fn first_operands(test: &Test) -> Vec<Id> {
    test.atoms()[0].operands()
}

fn domain(lowering: &mut Lowering, variables: &[Variable]) -> Lowered<Option<Test>> {
    let mut tests = Vec::new();
    for (variable, i) in variables.iter().zip(lowering.inputs.clone()) {
        tests.extend(variable.format().map(|format| Test::Float(format, i)));
        let (lo, hi) = (&variable.domain.lo, &variable.domain.hi);
        let [low, high] = [lo, hi].map(|end| end.expr().map(|e| lowering.value(e)).transpose());
        let (low, high) = (low?, high?);
        let is_open = |end: &End| matches!(end, End::Open(_));
        // A real variable gets its range from a closed interval alone.
        let closed = low
            .zip(high)
            .filter(|_| variable.format().is_none() || !(is_open(lo) || is_open(hi)));
        tests.extend(closed.map(|(low, high)| Test::Within(i, low, high)));
        for (end, sides) in [
            (lo, low.map(|low| (low, i))),
            (hi, high.map(|high| (i, high))),
        ] {
            if let Some((a, b)) = sides.filter(|_| is_open(end) || closed.is_none()) {
                tests.push(lowering.program.compare(
                    if is_open(end) {
                        Relation::Lt
                    } else {
                        Relation::Le
                    },
                    a,
                    b,
                ));
            }
        }
    }
    Ok(Test::all(&tests))
}

/// Pairs each node with the one that has its operations and none of its roundings. What jumps is
/// left as it is, since an error in its operand has no slope.
fn idealize(program: &mut Program) {
    for i in 0..program.nodes.len() {
        let ideals = &program.ideals;
        program.ideals[i] = match &program.nodes[i] {
            Node::Unary(Op1::Floor | Op1::Two | Op1::Gap(_), _) => i,
            node if let Some((_, exact)) = node.rounding() => ideals[exact],
            node => program.add(node.renamed(&|a| ideals[a])),
        };
    }
}

/// The place of each node in the order of computing, by its class.
fn classes(program: &Program, inputs: &[Id]) -> Vec<u8> {
    let mut classes: Vec<u8> = Vec::new();
    let is_input = |a: Id| inputs.contains(&a);
    for (i, node) in program.nodes.iter().enumerate() {
        classes.push(match *node {
            Node::Number(_) => 0,
            Node::Input(_) => 2,
            _ if is_input(i) => 2,
            _ if node.operands().iter().all(|&a| classes[a] <= 1) => 1,
            Node::Binary(Op2::Sub, a, b)
                if is_input(a) && classes[b] <= 1 || classes[a] <= 1 && is_input(b) =>
            {
                3
            }
            _ => 4,
        });
    }
    classes
}

impl Posed {
    /// `lemmas` has what the statements after `using` say, as far as they are to be hypotheses.
    pub fn new(statement: &Statement, lemmas: &[Option<Claim>], reading: Reading) -> Lowered<Self> {
        let mut lowering = Lowering::new(&statement.variables, reading);
        let domain = domain(&mut lowering, &statement.variables)?;
        let mut hypotheses = Vec::new();
        let goal = match &statement.task {
            Task::Prove(claim) => {
                let mut rest = claim;
                while let Claim::Implies(hypothesis, conclusion) = rest {
                    hypotheses.push(lowering.test(hypothesis)?);
                    rest = conclusion;
                }
                Goal::Holds(lowering.test(rest)?)
            }
            Task::Bound {
                subject, condition, ..
            } => {
                hypotheses.extend(
                    condition
                        .as_ref()
                        .map(|claim| lowering.test(claim))
                        .transpose()?,
                );
                Goal::Range(lowering.value(&subject.body)?)
            }
            Task::Model { .. } | Task::Exists(_) | Task::Roots { .. } => {
                return Err(Obstacle::Task);
            }
        };
        let facts = (statement.using.iter().zip(lemmas))
            .filter_map(|(used, claim)| Fact::new(&mut lowering, used, claim.as_ref()?));
        let facts = Vec::from_iter(facts);
        let mut finder = Conditions {
            lowering: &mut lowering,
            seen: HashSet::new(),
            guarded: HashMap::new(),
            visits: 0,
        };
        let mut stages = Vec::new();
        for hypothesis in hypotheses {
            stages.push((finder.of_test(&hypothesis)?, hypothesis));
        }
        let mut cited = Vec::new();
        for fact in facts {
            stages.push((Vec::from_iter(fact.domain), fact.claim));
            cited.push((fact.statement, fact.arguments));
        }
        let conditions = match &goal {
            Goal::Holds(test) => finder.of_test(test)?,
            Goal::Range(subject) => finder.of_nodes(vec![*subject])?,
        };
        let guarded = finder.guarded;
        let zero = lowering.number(0);
        lowering.program.binary(Op2::Sub, zero, zero);
        idealize(&mut lowering.program);
        let posed = Self {
            program: lowering.program,
            sources: lowering.sources,
            labels: lowering.labels,
            inputs: lowering.inputs,
            variables: statement.variables.len(),
            zero,
            calls_library: lowering.calls_library,
            domain,
            stages,
            cited,
            conditions,
            goal,
            guarded,
            constants: 0..0,
            body: 0..0,
        };
        Ok(posed.sorted())
    }

    /// The same, with first the nodes that need computing only once.
    fn sorted(self) -> Self {
        let classes = classes(&self.program, &self.inputs);
        let mut order: Vec<Id> = (0..classes.len()).collect();
        order.sort_by_key(|&i| classes[i]);
        let mut places = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(place, &i)| places[i] = place);
        let name = |i: Id| places[i];
        let mut program = Program::default();
        for &i in &order {
            let id = program.add(self.program.nodes[i].renamed(&name));
            program.ideals[id] = name(self.program.ideals[i]);
        }
        let all = |tests: &[Test]| tests.iter().map(|test| test.renamed(&name)).collect();
        let upto = |class: u8| classes.iter().filter(|&&other| other < class).count();
        Self {
            program,
            sources: self
                .sources
                .into_iter()
                .map(|(i, e)| (name(i), e))
                .collect(),
            labels: self
                .labels
                .into_iter()
                .map(|(i, label)| (name(i), label))
                .collect(),
            inputs: self.inputs.into_iter().map(name).collect(),
            domain: self.domain.map(|test| test.renamed(&name)),
            stages: self
                .stages
                .iter()
                .map(|(conditions, test)| (all(conditions), test.renamed(&name)))
                .collect(),
            cited: (self.cited.into_iter())
                .map(|(statement, nodes)| (statement, nodes.into_iter().map(name).collect()))
                .collect(),
            zero: name(self.zero),
            conditions: all(&self.conditions),
            goal: match self.goal {
                Goal::Holds(test) => Goal::Holds(test.renamed(&name)),
                Goal::Range(subject) => Goal::Range(name(subject)),
            },
            guarded: self
                .guarded
                .into_iter()
                .map(|(test, i)| (test.renamed(&name), name(i)))
                .collect(),
            constants: upto(1)..upto(2),
            body: upto(4)..order.len(),
            ..self
        }
    }

    /// The whole claim, with this conclusion.
    pub fn claim(&self, conclusion: Test) -> Test {
        self.under(&self.stages, conclusion)
    }

    /// The same without the facts, as the lemma states it.
    pub fn stated(&self, conclusion: Test) -> Test {
        self.under(
            &self.stages[..self.stages.len() - self.cited.len()],
            conclusion,
        )
    }

    fn under(&self, stages: &[Stage], conclusion: Test) -> Test {
        let after = |conditions: &[Test], rest: Test| match Test::all(conditions) {
            Some(conditions) => Test::And(conditions.into(), rest.into()),
            None => rest,
        };
        let given =
            |hypothesis: &Test, rest: Test| Test::Implies(hypothesis.clone().into(), rest.into());
        let inner = (stages.iter().rev()).fold(
            after(&self.conditions, conclusion),
            |rest, (conditions, hypothesis)| after(conditions, given(hypothesis, rest)),
        );
        self.domain
            .iter()
            .fold(inner, |rest, domain| given(domain, rest))
    }

    /// The differences that the hypotheses compare with 0.
    pub fn constraints(&self) -> Vec<Id> {
        self.stages
            .iter()
            .flat_map(|(_, hypothesis)| differences(hypothesis))
            .collect()
    }
}

pub fn differences(test: &Test) -> Vec<Id> {
    let difference = |atom: &Test| match *atom {
        Test::Compare(.., d) => Some(d),
        _ => None,
    };
    test.atoms().into_iter().filter_map(difference).collect()
}
