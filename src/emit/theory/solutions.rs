//! The declarations of a statement about the solutions of differential equations.

use super::Builder;
use crate::stage::emit::flow::{Script, Writer};
use crate::stage::emit::formula::Formula;
use crate::stage::emit::page::Proofs;
use crate::stage::search::{Checked, Traced};
use crate::stage::syntax::{Claim, Flow, Quantifier, Statement, Task};
use indexmap::IndexSet;

/// Each method returns the formulas that it rests on, its own lemma first.
impl Builder<'_> {
    /// `claim` is what the task says of all points, if it says anything.
    pub(super) fn about_solutions(
        &mut self,
        name: String,
        (statement, flow): (&Statement, &Flow),
        claim: Option<&Claim>,
        traced: &Traced,
    ) -> Vec<String> {
        let mut rests_on = IndexSet::new();
        if let Some((own, checked)) = &traced.all
            && let Some(claim) = own.as_ref().or(claim)
        {
            rests_on.extend(self.of_all(name.clone(), Writer { statement, flow }, claim, checked));
        }
        for (number, passage) in (1..).zip(&traced.passages) {
            let names = &mut self.printer.names;
            let own = match traced.all {
                Some(_) => names.fresh(&format!("{name}_{number}")),
                None => name.clone(),
            };
            let (around, Task::Prove(claim)) =
                (names.fresh(&format!("{own}_around")), &passage.around.task)
            else {
                continue;
            };
            let statement_around = Writer {
                statement: &passage.around,
                flow,
            };
            let base = self.of_all(around.clone(), statement_around, claim, &passage.checked);
            let expand = self.define_all(
                &[
                    claim.expressions(),
                    passage.claim.expressions(),
                    flow.expressions().collect(),
                ]
                .concat(),
            );
            let (text, mut script) = Writer { statement, flow }.passage(&mut self.printer, passage);
            (script.around, script.check) = (around, base[1].clone());
            rests_on.extend(self.add_lemma(own, text, proofs(script, expand)));
            rests_on.extend(base);
        }
        Vec::from_iter(rests_on)
    }

    /// The lemma about all solutions. The first check of a system also gives the lemma that it has one.
    fn of_all(
        &mut self,
        name: String,
        writer: Writer,
        claim: &Claim,
        checked: &Checked,
    ) -> Vec<String> {
        let formula = Formula::new(Quantifier::Forall, writer.statement, claim);
        let expand =
            self.define_all(&[formula.expressions(), writer.flow.expressions().collect()].concat());
        let check = self.printer.names.fresh(&format!("{name}_check"));
        let checks = vec![writer.check(&mut self.printer, check.clone(), &formula, checked)];
        let (text, mut script) = writer.claim(&mut self.printer, &formula, checked);
        script.check = check.clone();
        let mut own = Proofs {
            checks,
            ..proofs(script, expand.clone())
        };
        own.expand
            .extend(checked.is_eased.then(|| "max".to_owned()));
        let mut rests_on = self.add_lemma(name, text, own);
        if checked.is_solvable {
            let (text, mut script) = writer.solution(&mut self.printer);
            if !self.solutions.contains_key(&text) {
                let name = self
                    .printer
                    .names
                    .fresh(&format!("{}_exists", writer.flow.equations[0].name));
                script.check = check.clone();
                let formulas = self.add_lemma(name, text.clone(), proofs(script, expand));
                self.solutions
                    .insert(text.clone(), [formulas, vec![check]].concat());
            }
            rests_on.extend(self.solutions[&text].clone());
        }
        rests_on
    }
}

fn proofs(script: Script, expand: Vec<String>) -> Proofs {
    Proofs {
        script: Some(script),
        expand,
        ..Proofs::default()
    }
}
