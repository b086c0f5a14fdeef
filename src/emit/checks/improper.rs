//! The check of a claim with improper integrals, as terms of `check_improper`.

use super::check::{Check, Checker};
use super::integral::{self, truth};
use super::rules;
use super::term::Terms;
use crate::stage::emit::formula::Formula;
use crate::stage::emit::number::computed;
use crate::stage::emit::plain::Printer;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::{Decay, Derivation};
use crate::stage::search::{Cut, Reduction, Split};
use crate::stage::syntax::Quantifier;
use crate::stage::syntax::{Claim, Expr, Statement};

/// That the integrals converge, and that the claim holds on the statement's domain.
pub fn check(
    printer: &mut Printer,
    name: String,
    (statement, claim): (&Statement, &Claim),
    reduction: &Reduction,
    derivation: &Derivation,
) -> Check {
    let (proper, claim) = (reduction.statement(statement), reduction.claim(claim));
    let formula = Formula::new(Quantifier::Forall, &proper, &claim);
    let inner = Check::everywhere(
        printer,
        name,
        &formula.variables,
        &formula.whole(),
        derivation,
    );
    let variables = &formula.variables[..statement.variables.len()];
    let guard = rules::claim(printer, variables, &reduction.guard);
    let around = |inner: Check, (split, rest): (&Split, _)| {
        let function = match inner.checker {
            Checker::Improper => "check_improper",
            Checker::Integral => "check_integral",
            _ => "check_rules",
        };
        let mut arguments = vec![guard.clone()];
        let checker = match split {
            Split::Cut(cut) => {
                arguments.extend(evidence(printer, variables, cut, rest));
                Checker::Improper
            }
            Split::Planned(planned, proofs) => {
                arguments.extend([
                    integral::planned(printer, planned),
                    integral::proofs(proofs),
                ]);
                Checker::Integral
            }
        };
        arguments.push(format!("{function}({})", inner.arguments.join(", ")));
        Check {
            name: inner.name,
            checker,
            arguments,
        }
    };
    let rests = proper.variables[variables.len()..].iter();
    let ranges = rests.map(|rest| Vec::from_iter(rest.domain.ends()));
    (reduction.splits.iter().zip(ranges).rev()).fold(inner, around)
}

/// The ends of the rest keep the text that they have in the proper claim.
fn evidence(
    printer: &mut Printer,
    variables: &[String],
    split: &Cut,
    rest: Vec<&Expr>,
) -> [String; 5] {
    let mut terms = Terms::new(printer, variables);
    let mut parts = vec![terms.expr(&split.proper())];
    parts.extend(split.ends().map(|end| integral::end(&mut terms, end)));
    parts.extend(rest.into_iter().map(|end| printer.show(end)));
    let convergence = &split.convergence;
    let [first, last] = (convergence.tails.each_ref()).map(|tail| decay(printer, tail));
    [
        format!("rl_split({})", parts.join(", ")),
        truth(convergence.is_upwards).to_owned(),
        first,
        last,
        rules::digits(convergence.inside.digits()),
    ]
}

fn decay(printer: &mut Printer, (decay, derivation): &(Decay, Derivation)) -> String {
    let Decay {
        weight,
        reach,
        ratio,
        mass,
    } = decay;
    let numbers = [&weight.rate, reach, &ratio.0, &ratio.1, &mass.0, &mass.1]
        .map(|c: &Ratio| printer.show(&computed(&to_rat(c))));
    let (is_slow, digits) = (truth(weight.is_slow), rules::digits(derivation.digits()));
    format!("rl_decay({is_slow}, {}, {digits})", numbers.join(", "))
}
