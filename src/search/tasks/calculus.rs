//! A statement with derivatives, sums or products, as one with the terms that PVS computes for them.

use crate::Rat;
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::rules::{Op, Term, Terms};
use crate::stage::search::budget::MAX_COMPUTED_NODES;
use crate::stage::search::numbers::power_of_two;
use crate::stage::search::outcome::expressions::{binary, number};
use crate::stage::search::outcome::{Evidence, Outcome, Reason, Violation};
use crate::stage::search::rules::expression;
use crate::stage::syntax::{
    Binary, Binder, Claim, Expr, Kind, Order, Relation, Statement, Task, Unary,
};
use std::collections::HashMap;

/// A derivative that stands under no other, with its function written out.
struct Taken {
    source: Expr,
    function: Expr,
    variable: String,
    at: Expr,
}

#[derive(Default)]
struct Writer {
    taken: Vec<Taken>,
    /// Each expression that was written out, and its source.
    written: Vec<(Expr, Expr)>,
}

/// The expression with every node at one place.
fn placed(e: &Expr, place: &Expr) -> Expr {
    let Ok(kind) = e
        .kind()
        .try_map(&mut |part| Ok::<_, std::convert::Infallible>(placed(part, place)));
    Expr::new(kind, place.span())
}

impl Writer {
    fn whole(&mut self, e: &Expr) -> Result<Expr, Reason> {
        let summed = e
            .summed(Order::Balanced)
            .map_err(|_| Reason::LongExpansion(e.clone()))?;
        let plain = self.write(&summed)?;
        if plain.size() > MAX_COMPUTED_NODES {
            return Err(Reason::LongExpansion(e.clone()));
        }
        self.written.push((plain.clone(), e.clone()));
        Ok(plain)
    }

    fn write(&mut self, e: &Expr) -> Result<Expr, Reason> {
        let Kind::Bind {
            binder: Binder::Derivative,
            body,
            variable,
            from,
            ..
        } = e.kind()
        else {
            return Ok(match e.has_calculus() {
                true => Expr::new(e.kind().try_map(&mut |part| self.write(part))?, e.span()),
                false => e.clone(),
            });
        };
        let (function, at) = (Writer::default().write(body)?, self.write(from)?);
        let names = Vec::from_iter(e.free_variables().iter().cloned());
        let no_rule = || Reason::NoDerivative(e.clone());
        let inner = Terms::new([variable].into_iter().chain(&names).cloned()).expr(&function);
        let (inner, point) = inner
            .ok()
            .zip(Terms::new(names.clone()).expr(&at).ok())
            .ok_or_else(no_rule)?;
        let term = inner.derivative_at(&point).ok_or_else(no_rule)?;
        if term.size() > MAX_COMPUTED_NODES {
            return Err(Reason::LongExpansion(e.clone()));
        }
        // A real power whose exponent has become whole would be read as another operation.
        let changes = |part: &Term| {
            matches!(part.op(), Op::Binary(Binary::Pow))
                && expression(&part.args()[1], &names).is_none_or(|n| n.integer().is_some())
        };
        let plain =
            expression(&term, &names).filter(|_| !term.subterms(|_| false).iter().any(changes));
        self.taken.push(Taken {
            source: e.clone(),
            function,
            variable: variable.clone(),
            at,
        });
        Ok(placed(&plain.ok_or_else(no_rule)?, e))
    }

    fn restore(&self, claim: &mut Claim) {
        let source = |e: &Expr| {
            self.written
                .iter()
                .find(|(plain, _)| plain.address() == e.address())
        };
        *claim = claim.map(|e| source(e).map_or(e, |(_, source)| source).clone());
    }
}

impl Taken {
    /// That the difference quotients at a point differ no less for a much shorter step. A formula
    /// for the derivative can fail where there is one, as that of `x*abs(x)` does at 0.
    fn kink(&self, point: &HashMap<String, Expr>) -> Claim {
        let at = self.at.substitute(point);
        let value = |step: &Rat| {
            let mut values = point.clone();
            values.insert(
                self.variable.clone(),
                binary(Binary::Add, at.clone(), number(step)),
            );
            self.function.substitute(&values)
        };
        let quotient = |h: Rat| {
            binary(
                Binary::Div,
                binary(Binary::Sub, value(&h), value(&Rat::default())),
                number(&h),
            )
        };
        let apart =
            |a: Expr, b: Expr| Expr::new(Kind::Unary(Unary::Abs, binary(Binary::Sub, a, b)), 0..0);
        let spread = |bits: i64| {
            let [h, half] = [bits, bits + 1].map(|bits| to_rat(&power_of_two(-bits)));
            let ahead = quotient(h.clone());
            binary(
                Binary::Add,
                apart(ahead.clone(), quotient(-h)),
                apart(ahead, quotient(half)),
            )
        };
        let nearly = number(&(Rat::from_integer(1.into()) - to_rat(&power_of_two(-20))));
        Claim::Compare(
            Relation::Gt,
            spread(120),
            binary(Binary::Mul, nearly, spread(60)),
        )
    }
}

/// `by_rules` decides a statement without calculus.
pub fn decide_calculus(statement: &Statement, by_rules: &dyn Fn(&Statement) -> Outcome) -> Outcome {
    let mut writer = Writer::default();
    let plain = match statement.task.try_map(&mut |e| writer.whole(e)) {
        Ok(task) => Statement {
            task,
            ..statement.clone()
        },
        Err(reason) => return Outcome::Undecided(reason),
    };
    let mut outcome = by_rules(&plain);
    match &mut outcome {
        Outcome::Computed { evidence, .. } => match evidence {
            Evidence::Rules(derived) => writer.restore(&mut derived.claim),
            Evidence::Exists(witnessed) => writer.restore(&mut witnessed.claim),
            Evidence::Roots { all, each } => {
                writer.restore(&mut all.claim);
                each.iter_mut()
                    .flatten()
                    .for_each(|zero| writer.restore(&mut zero.claim));
            }
            _ => return Outcome::Undecided(Reason::Rejected),
        },
        Outcome::Undefined {
            span,
            point,
            violation,
        } => {
            let mut here = writer
                .taken
                .iter()
                .filter(|taken| taken.source.span() == *span)
                .peekable();
            let Some(source) = here.peek().map(|taken| taken.source.clone()) else {
                return outcome;
            };
            let named = statement
                .variables
                .iter()
                .map(|variable| variable.name.clone());
            let named = Vec::from_iter(named.zip(point.iter().flatten().cloned()));
            let values = named
                .iter()
                .map(|(name, value)| (name.clone(), number(value)))
                .collect();
            let has_none = |taken: &Taken| {
                let test = Statement::unnamed(Vec::new(), Task::Prove(taken.kink(&values)));
                matches!(
                    by_rules(&test),
                    Outcome::Computed { .. } | Outcome::Undefined { .. }
                )
            };
            if point.is_none() || !here.any(has_none) {
                return Outcome::Undecided(Reason::NoSlope(source, named));
            }
            *violation = Violation::Kink(source, named);
        }
        Outcome::Refuted { .. } | Outcome::Undecided(_) => {}
    }
    outcome
}
