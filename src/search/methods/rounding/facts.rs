//! The statements about real numbers after a `using`, as hypotheses of a program.
//!
//! The proof cites each lemma, and must find its terms again among the nodes. So a fact is taken
//! only if each of its operations is one node, or a product of a few.

use super::lower::Lowering;
use crate::stage::kernel::rounding::{Id, Test};
use crate::stage::syntax::{Arithmetic, Binary, Claim, Expr, Kind, Task, Unary, Use};
use std::collections::HashSet;

/// The largest exponent that `tm-float-spell__` writes out.
const MAX_EXPONENT: u64 = 100;

#[derive(Clone)]
pub struct Fact {
    pub statement: String,
    pub arguments: Vec<Id>,
    /// That the arguments lie in its domain, which has to be shown.
    pub domain: Option<Test>,
    pub claim: Test,
}

fn is_plain(e: &Expr, seen: &mut HashSet<usize>) -> bool {
    if !seen.insert(e.address()) {
        return true;
    }
    let is_own = match e.kind() {
        Kind::Number(_) | Kind::Var(_) | Kind::Pi | Kind::E => true,
        Kind::Unary(function, _) => {
            use Unary::{Abs, Atan, Cbrt, Cos, Exp, Floor, Ln, Neg, Sin, Sqrt};
            [Neg, Abs, Floor, Sqrt, Exp, Ln, Sin, Cos, Atan, Cbrt].contains(function)
        }
        Kind::Binary(Binary::Pow, _, n) => n.integer().is_some_and(|n| {
            (1..=MAX_EXPONENT).contains(&n.unsigned_abs()) || e.rational().is_some()
        }),
        Kind::Binary(operator, ..) => {
            use Binary::{Add, Div, Max, Min, Mul, Sub};
            [Add, Sub, Mul, Div, Min, Max].contains(operator)
        }
        Kind::Call(def, _) => !def.is_claim && is_plain(&def.body, seen),
        Kind::If(..) | Kind::Machine(..) | Kind::Bind { .. } | Kind::Infinity { .. } => false,
    };
    is_own && e.children().into_iter().all(|part| is_plain(part, seen))
}

impl Fact {
    /// `claim` is what the lemma says of a point.
    pub fn new(lowering: &mut Lowering, used: &Use, claim: &Claim) -> Option<Self> {
        let (statement, mut seen) = (&used.statement, HashSet::new());
        let domain = statement.domain_claim();
        let mut expressions = domain.iter().chain([claim]).flat_map(Claim::expressions);
        let is_real = statement.arithmetic() == Arithmetic::Real && !statement.has_logic();
        let is_universal = matches!(statement.task, Task::Prove(_) | Task::Bound { .. });
        if !(is_real
            && is_universal
            && statement.flow.is_none()
            && expressions.all(|e| is_plain(e, &mut seen)))
        {
            return None;
        }
        let arguments =
            (used.arguments.iter()).map(|argument| lowering.value(argument.as_ref()?).ok());
        let arguments: Vec<Id> = arguments.collect::<Option<_>>()?;
        let mut at = |claim| lowering.instance(claim, &statement.variables, &arguments);
        let domain = domain
            .as_ref()
            .map_or(Some(None), |domain| at(domain).map(Some))?;
        let claim = at(claim)?;
        // The proof takes each argument from a node that the check lists.
        let roots = Vec::from_iter(domain.iter().chain([&claim]).flat_map(Test::operands));
        let needed = lowering.program.needed(&roots);
        arguments.iter().all(|&i| needed[i]).then(|| Self {
            statement: statement.name.clone(),
            arguments,
            domain,
            claim,
        })
    }
}
