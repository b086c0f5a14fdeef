//! The rule that hands a comparison to the checker, on a box whose coordinates are any terms.

use super::sequent::{Fact, Sequent, Signs};
use super::syntax::{Op, Term, num};
use crate::stage::kernel::certificate::{Certificate, Setting};
use crate::stage::kernel::checker::check;
use crate::stage::kernel::claim::{Claim, Domain, Goal, Side};
use crate::stage::kernel::expr::{Graph, Id, Node};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// The deepest term that the checker is given. One 3000 deep overflows the stack of PVS.
pub(super) const MAX_BOX_DEPTH: u32 = 2000;

/// A term that counts as a variable, with its range.
#[derive(Clone, Debug)]
pub(crate) struct Coordinate {
    pub term: Term,
    pub lo: Ratio,
    pub hi: Ratio,
}

/// The term that the checker sees in place of `term`: it looks through `Opaque`.
fn seen<'a>(mut term: &'a Term, coordinates: &[Term]) -> &'a Term {
    while matches!(term.op(), Op::Opaque) && !coordinates.contains(term) {
        term = &term.args()[0];
    }
    term
}

/// Adds the term to the graph, with coordinate `i` as variable `i`. `None` if the checker cannot
/// read it.
pub(crate) fn lower(graph: &mut Graph, term: &Term, coordinates: &[Term]) -> Option<Id> {
    let mut sides: HashMap<Term, Side> = HashMap::new();
    for part in term.subterms(|part| coordinates.contains(part)) {
        let side = if let Some(i) = coordinates.iter().position(|c| *c == part) {
            Side::new(graph.add(Node::Var(i)))
        } else {
            let args: Vec<&Side> = part.args().iter().map(|arg| &sides[arg]).collect();
            lower_node(graph, part.op(), &args, coordinates)?
        };
        sides.insert(part, side);
    }
    Some(sides[term].node)
}

impl Side {
    fn new(node: Id) -> Self {
        Self { node, number: None }
    }
}

fn lower_node(graph: &mut Graph, op: &Op, args: &[&Side], coordinates: &[Term]) -> Option<Side> {
    let node = match (op, args) {
        (Op::Num(c), _) => {
            return Some(Side {
                node: graph.add(Node::Num(c.clone())),
                number: Some(c.clone()),
            });
        }
        (Op::Opaque, [a]) => return Some((*a).clone()),
        (Op::Integral(integral), _) => {
            let in_place = |i: usize| coordinates.get(i) == Some(&Term::var(i));
            let names: Vec<&str> = integral.names.iter().map(|name| &**name).collect();
            let node = graph.lower(&integral.expr, &names).ok()?;
            return integral.variables().all(in_place).then(|| Side::new(node));
        }
        (Op::Power(n), [a]) => {
            let base = if *n < 0 {
                graph.add(Node::Reciprocal(a.node))
            } else {
                a.node
            };
            return Some(Side::new(graph.power(base, n.unsigned_abs())));
        }
        (Op::Pi, _) => Node::Pi,
        (Op::E, _) => Node::Unary(Unary::Exp, graph.add(Node::Num(Ratio::ONE))),
        (Op::Unary(function), [a]) if !function.jumps() => Node::Unary(*function, a.node),
        (Op::Binary(operator), [a, b]) => match (operator, &a.number, &b.number) {
            (Binary::Atan2, ..) => return None,
            (Binary::Mul, Some(c), _) => Node::Scale(c.clone(), b.node),
            (Binary::Div, _, Some(c)) if !c.is_zero() => Node::Scale(Ratio::ONE / c, a.node),
            (Binary::Div, ..) => {
                Node::Binary(Binary::Mul, a.node, graph.add(Node::Reciprocal(b.node)))
            }
            _ => Node::Binary(*operator, a.node, b.node),
        },
        _ => return None,
    };
    Some(Side::new(graph.add(node)))
}

fn side(graph: &mut Graph, term: &Term, coordinates: &[Term]) -> Option<Side> {
    let term = seen(term, coordinates);
    let number = term.number().filter(|_| !coordinates.contains(term));
    Some(Side {
        node: lower(graph, term, coordinates)?,
        number: number.cloned(),
    })
}

/// That `a - b` has one of the signs, as a claim of the checker.
pub(super) fn comparison(a: &Term, b: &Term, signs: Signs, coordinates: &[Term]) -> Option<Claim> {
    let mut claim = Claim::default();
    let graph = &mut claim.graph;
    let goal = if signs == Signs::NONZERO {
        let (a, b) = (lower(graph, a, coordinates)?, lower(graph, b, coordinates)?);
        Goal::Nonzero(graph.add(Node::Binary(Binary::Sub, a, b)))
    } else {
        let (less, more) = match signs {
            Signs::NEGATIVE | Signs::NONPOSITIVE => (seen(a, coordinates), b),
            Signs::POSITIVE | Signs::NONNEGATIVE => (seen(b, coordinates), a),
            _ => return None,
        };
        let absolute = matches!(less.op(), Op::Unary(Unary::Abs)) && !coordinates.contains(less);
        let z = if absolute { &less.args()[0] } else { less };
        let (z, more) = (
            side(graph, z, coordinates)?,
            side(graph, more, coordinates)?,
        );
        claim.gaps_below(&z, absolute, &more, !signs.meets(Signs::ZERO))
    };
    claim.goals.push(goal);
    Some(claim)
}

/// What the checker has to show for the term to have one of the signs.
pub(crate) fn lower_fact(term: &Term, signs: Signs, coordinates: &[Term]) -> Option<Claim> {
    if term.depth() > MAX_BOX_DEPTH {
        return None;
    }
    if signs == Signs::ANY {
        let mut claim = Claim::default();
        let node = lower(&mut claim.graph, term, coordinates)?;
        claim.goals.push(Goal::Defined(node));
        return Some(claim);
    }
    match term.sides().filter(|_| !coordinates.contains(term)) {
        Some((a, b)) => comparison(a, b, signs, coordinates),
        None => comparison(term, &num(Ratio::ZERO), signs, coordinates),
    }
}

/// Whether the checker accepts the certificate on a box with rational ends.
pub(super) fn accepts(claim: &Claim, region: &[[&Ratio; 2]], certificate: &Certificate) -> bool {
    let mut graph = Graph::default();
    let ends = region
        .iter()
        .map(|ends| ends.map(|end| graph.add(Node::Num(end.clone()))));
    let ends = ends.collect();
    check(
        &Domain { graph, ends },
        claim,
        &Setting::new(1, 0),
        certificate,
    )
}

pub(super) fn sequent(
    fact: &Fact,
    coordinates: &[Coordinate],
    certificate: &Certificate,
) -> Option<Sequent> {
    let terms: Vec<Term> = coordinates.iter().map(|c| c.term.clone()).collect();
    let region: Vec<_> = coordinates.iter().map(|c| [&c.lo, &c.hi]).collect();
    let claim = lower_fact(&fact.term, fact.signs, &terms)?;
    if terms.iter().any(|term| term.number().is_some()) || !accepts(&claim, &region, certificate) {
        return None;
    }
    let mut hypotheses = Vec::new();
    for Coordinate { term, lo, hi } in coordinates {
        hypotheses.push(Fact::new(&(term - num(lo.clone())), Signs::NONNEGATIVE));
        hypotheses.push(Fact::new(&(term - num(hi.clone())), Signs::NONPOSITIVE));
        if fact.defined && !matches!(term.op(), Op::Var(_)) {
            hypotheses.push(Fact::defined(term, Signs::ANY));
        }
    }
    Some(Sequent {
        hypotheses,
        conclusion: fact.clone(),
    })
}
