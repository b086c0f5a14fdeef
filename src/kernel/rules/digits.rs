//! A derivation as the stream of digits that `rl_read` reads.

use super::exists::Root;
use super::sequent::{Fact, Signs};
use super::steps::{Rule, Theorem};
use super::stream::Stream;
use super::syntax::{Op, Term, int};
use crate::stage::kernel::certificate::{Certificate, Plan, Setting};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::function::Term as Written;
use crate::stage::syntax::{Binary, Relation, Unary};
use std::collections::HashMap;

/// A derivation that the twin has accepted for its claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    digits: String,
    steps: usize,
}

impl Derivation {
    /// For `check_rules`. `None` unless the theorem says outright that the claim is defined and true.
    pub(crate) fn universal(claim: &Term, theorem: &Theorem) -> Option<Self> {
        Self::existential(claim, theorem, &[])
    }

    /// For `check_exists`, with a root for each variable. The theorem may assume their facts.
    pub(crate) fn existential(claim: &Term, theorem: &Theorem, roots: &[Root]) -> Option<Self> {
        let numbered = || roots.iter().enumerate();
        let given: Vec<Fact> = numbered().flat_map(|(i, root)| root.facts(i)).collect();
        let is_given = |h: &Fact| given.iter().any(|fact| fact.implies(h));
        (theorem.fact().implies(&Fact::defined(claim, Signs::TRUE))
            && theorem.hypotheses().iter().all(is_given)
            && numbered().all(|(i, root)| root.is_shown(i)))
        .then(|| Self::written(theorem, roots))
    }

    /// For `check_system`, with each variable's new value and its range.
    pub(crate) fn contracting(
        premise: &Term,
        theorem: &Theorem,
        unknowns: &[(Term, (Ratio, Ratio))],
    ) -> Option<Self> {
        let unread = || Certificate::Piece(Setting::new(0, 0), Plan::Direct, Plan::Direct);
        let root = |(term, (lo, hi)): (Term, (Ratio, Ratio))| Root {
            term,
            lo,
            hi,
            certificates: [(); 3].map(|()| unread()),
        };
        let roots = Vec::from_iter(unknowns.iter().cloned().map(root));
        Self::universal(premise, theorem).map(|_| Self::written(theorem, &roots))
    }

    /// The one claim from which the theorem shows this one defined and true.
    pub(crate) fn premise(claim: &Term, theorem: &Theorem) -> Option<Term> {
        let given = theorem.hypotheses();
        let premise = given.first().map_or(int(1), |fact| fact.term.clone());
        let holds = |term: &Term| Fact::defined(term, Signs::TRUE);
        (theorem.fact().implies(&holds(claim)) && given.iter().all(|h| holds(&premise).implies(h)))
            .then_some(premise)
    }

    /// Writes the steps as they are, without a check.
    pub(crate) fn written(theorem: &Theorem, roots: &[Root]) -> Self {
        let mut writer = Writer::default();
        writer.steps(theorem);
        writer.out.natural(roots.len());
        for root in roots {
            writer.term(&root.term);
            writer.out.rational(&root.lo);
            writer.out.rational(&root.hi);
            (root.certificates.iter()).for_each(|certificate| writer.out.certificate(certificate));
        }
        let mut all = Stream::default();
        all.natural(writer.terms.len());
        all.0.push_str(&writer.table.0);
        all.natural(writer.count);
        all.0.push_str(&writer.out.0);
        Self {
            digits: all.0,
            steps: writer.count,
        }
    }

    pub fn digits(&self) -> &str {
        &self.digits
    }

    pub fn steps(&self) -> usize {
        self.steps
    }
}

#[derive(Default)]
struct Writer {
    /// The terms, and the position of each.
    table: Stream,
    terms: HashMap<Term, usize>,
    out: Stream,
    /// The position of each step, by its address and by its digits: equal steps are written once.
    positions: HashMap<usize, usize>,
    texts: HashMap<String, usize>,
    count: usize,
}

impl Writer {
    fn steps(&mut self, last: &Theorem) {
        let mut stack = vec![(last, false)];
        while let Some((theorem, entered)) = stack.pop() {
            if self.positions.contains_key(&theorem.address()) {
                continue;
            }
            if !entered {
                stack.push((theorem, true));
                let earlier = theorem.rule().cited().into_iter().chain(theorem.premises());
                stack.extend(earlier.map(|step| (step, false)));
                continue;
            }
            let start = self.out.0.len();
            self.rule(theorem.rule());
            self.out.natural(theorem.premises().len());
            theorem.premises().iter().for_each(|step| self.step(step));
            let text = self.out.0[start..].to_owned();
            let position = *self.texts.entry(text).or_insert(self.count);
            if position == self.count {
                self.count += 1;
            } else {
                self.out.0.truncate(start);
            }
            self.positions.insert(theorem.address(), position);
        }
    }

    fn step(&mut self, theorem: &Theorem) {
        self.out.natural(self.positions[&theorem.address()]);
    }

    fn fact(&mut self, fact: &Fact) {
        self.term(&fact.term);
        self.out.natural(fact.code());
    }

    fn rule(&mut self, rule: &Rule) {
        match rule {
            Rule::Use(theorem) => {
                self.out.natural(0);
                self.step(theorem);
            }
            Rule::Assume(fact) => {
                self.out.natural(1);
                self.fact(fact);
            }
            Rule::Meet(a, b) => {
                self.out.natural(2);
                self.fact(a);
                self.out.natural(b.code());
            }
            Rule::Cases(case, first, second, conclusion) => {
                self.out.natural(3);
                self.fact(&Fact::new(&case.term, case.signs));
                self.step(first);
                self.step(second);
                self.fact(conclusion);
            }
            Rule::Signs(fact, known) => {
                self.out.natural(4);
                self.fact(fact);
                for (signs, defined) in known {
                    self.out.natural(signs.code() + 8 * u8::from(*defined));
                }
            }
            Rule::Rewrite(a, b, signs) => {
                self.out.natural(5);
                self.term(a);
                self.fact(&Fact::new(b, *signs));
            }
            Rule::Replace(term, pairs) => {
                self.out.natural(6);
                self.term(term);
                self.out.natural(pairs.len());
                (pairs.iter().flat_map(|(a, b)| [a, b])).for_each(|side| self.term(side));
            }
            Rule::Box(fact, coordinates, certificate) => {
                self.out.natural(7);
                self.fact(fact);
                self.out.natural(coordinates.len());
                for coordinate in coordinates {
                    self.term(&coordinate.term);
                    self.out.rational(&coordinate.lo);
                    self.out.rational(&coordinate.hi);
                }
                self.out.certificate(certificate);
            }
            Rule::Known(known, n, terms) => {
                self.out.naturals(&[8, *known as usize]);
                self.out.integer(*n);
                terms.iter().for_each(|term| self.term(term));
            }
            Rule::Mean(fall, defined, falling) => {
                self.out.natural(9);
                self.term(&fall.term);
                self.out.natural(fall.variable);
                self.term(&fall.start);
                self.term(&fall.stop);
                self.out.natural(u8::from(fall.is_strict));
                self.step(defined);
                self.step(falling);
            }
        }
    }

    /// Writes the position of the term, which is added to the table if it is new.
    fn term(&mut self, term: &Term) {
        for part in term.subterms(|part| self.terms.contains_key(part)) {
            if !self.terms.contains_key(&part) {
                node(part.op(), &mut self.table);
                (part.args().iter()).for_each(|arg| self.table.natural(self.terms[arg]));
                self.terms.insert(part, self.terms.len());
            }
        }
        self.out.natural(self.terms[term]);
    }
}

/// A node but for its operands: the position of its constructor in `rl_term`, then its operator's.
fn node(op: &Op, out: &mut Stream) {
    let mut call = |code: usize, name: &str| {
        out.naturals(&[3, code]);
        out.constructor(name);
    };
    match op {
        Op::Pi => call(8, "f_pi"),
        Op::E => call(8, "f_e"),
        Op::Unary(function) | Op::Tail(function, _) => match (function.row().term, op) {
            (Written::Call(name, _), Op::Tail(_, n)) => {
                call(10, name);
                out.natural(n);
            }
            (Written::Call(name, _), _) => call(8, name),
            (Written::Operator(_) | Written::Absent, _) => {
                let own = [
                    Unary::Neg,
                    Unary::Abs,
                    Unary::Floor,
                    Unary::Ceil,
                    Unary::Sign,
                ];
                out.naturals(&[3, own.iter().take_while(|f| *f != function).count()]);
            }
        },
        Op::Num(c) => {
            out.natural(0);
            out.rational(c);
        }
        Op::Var(i) => out.naturals(&[1, *i]),
        Op::Integral(integral) => {
            out.natural(2);
            out.0.push_str(&integral.digits);
        }
        Op::Not => out.naturals(&[3, 5]),
        Op::Any => out.naturals(&[3, 6]),
        Op::Opaque => out.naturals(&[3, 7]),
        Op::Power(n) => {
            out.naturals(&[3, 9]);
            out.integer(*n);
        }
        Op::Binary(operator) => out.naturals(&[
            4,
            match operator {
                Binary::Add => 0,
                Binary::Sub => 1,
                Binary::Mul => 2,
                Binary::Div => 3,
                Binary::Min => 4,
                Binary::Max => 5,
                Binary::Pow => 6,
                Binary::Atan2 => 7,
            },
        ]),
        Op::Compare(relation) => out.naturals(&[
            4,
            match relation {
                Relation::Lt => 8,
                Relation::Le => 9,
                Relation::Gt => 10,
                Relation::Ge => 11,
                Relation::Ne => 12,
                Relation::Eq => 13,
            },
        ]),
        Op::And => out.naturals(&[4, 14]),
        Op::Or => out.naturals(&[4, 15]),
        Op::Implies => out.naturals(&[4, 16]),
        Op::Iff => out.naturals(&[4, 17]),
        Op::If => out.naturals(&[5, 0]),
        Op::Within => out.naturals(&[5, 1]),
    }
}
