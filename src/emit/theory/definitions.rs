//! Declares definitions, and takes those of other theories.

use super::{Builder, applied};
use crate::stage::emit::checks::check::Check;
use crate::stage::emit::checks::improper;
use crate::stage::emit::conditions::conditions;
use crate::stage::emit::imports::{Exports, Import, Importing};
use crate::stage::emit::page::{Declaration, Proofs};
use crate::stage::emit::uses;
use crate::stage::search::{Evidence, definedness};
use crate::stage::syntax::{Atom, Claim, Def, Expr, Item, Program};
use std::sync::Arc;

/// A definition that no lemma uses is declared for other theories, unless it is partial and has more
/// operations than this: its conditions would be too long to read.
const MAX_SPARE_SIZE: u32 = 10_000;

impl Builder<'_> {
    pub(super) fn import(
        &mut self,
        Import {
            exports,
            is_direct,
            folder,
        }: &Import,
    ) {
        for (def, declaration) in &exports.definitions {
            self.met.insert(Arc::as_ptr(def), def.clone());
            if let Some((name, improper)) = declaration {
                self.printer
                    .import(def, (exports.qualified(name), improper.clone()));
            }
        }
        if *is_direct {
            let name = (!folder.is_empty()).then(|| {
                self.printer
                    .names
                    .fresh(&format!("{}_folder", exports.theory))
            });
            let library =
                name.map(|name| (name, folder.replace('\\', "\\\\").replace('"', "\\\"")));
            self.page.imports.push(Importing {
                theory: exports.theory.clone(),
                library,
            });
        }
    }

    /// Declares the definitions that no lemma has used.
    pub(super) fn exports(&mut self, program: &Program) -> Exports {
        self.printer.improper.clear();
        let mut definitions = Vec::new();
        for item in &program.items {
            let def = match item {
                Item::Statement(statement) => {
                    definitions.extend(statement.task.parts().0);
                    continue;
                }
                Item::Def(def) => def,
            };
            definitions.push(def);
            let is_plain = |body: &Expr| {
                body.quantifiers() == 0
                    && body.inline().size() <= MAX_SPARE_SIZE
                    && !body.integrals().into_iter().any(Expr::has_infinite_end)
            };
            if !self.met.contains_key(&Arc::as_ptr(def))
                && !def.body.has_calculus()
                && def.body.arithmetic() == crate::stage::syntax::Arithmetic::Real
                && (def.body.is_total() || is_plain(&def.body))
            {
                self.define_all(&[&applied(def)]);
                self.page.need(uses::checker(&def.body));
            }
        }
        let declared = |def: &Arc<Def>| (def.clone(), self.printer.declaration(def).cloned());
        Exports {
            theory: self.page.name.clone(),
            definitions: definitions.into_iter().map(declared).collect(),
            lemmas: std::mem::take(&mut self.lemmas),
        }
    }

    /// Declares the definitions that `roots` use and the theory still lacks. Returns the names
    /// of all that they use.
    pub(super) fn define_all(&mut self, roots: &[&Expr]) -> Vec<String> {
        let used = uses::definitions(roots);
        for def in &used {
            if !self.met.contains_key(&Arc::as_ptr(def)) {
                let name = if self.subjects.contains(def.name.as_str()) {
                    self.printer.names.fresh(&format!("{}_fun", def.name))
                } else {
                    self.printer.names.written(&def.name)
                };
                self.define(def, name);
            }
        }
        let declared = used.iter().filter_map(|def| self.printer.declared(def));
        declared.cloned().collect()
    }

    /// A constant has no parameter to carry its conditions, so it gets a check of its own. If
    /// the search found none, the constant is not declared, and is written out where it is used.
    pub(super) fn define(&mut self, def: &Arc<Def>, name: String) {
        self.met.insert(Arc::as_ptr(def), def.clone());
        let (parameters, (mut conditions, body)) = self.printer.under(&def.parameters, |printer| {
            let body = match def.is_claim {
                true => printer.claim(&Claim::of(def.body.clone())).text,
                false => printer.show(&def.body),
            };
            (conditions(printer, &def.body), body)
        });
        let mut checks = Vec::new();
        if parameters.is_empty() && !std::mem::take(&mut conditions).is_empty() {
            let Some(check) = self.constant_check(def, &name) else {
                return;
            };
            self.checks.insert(name.clone(), check.name.clone());
            checks.push(check);
        }
        let proofs = Proofs {
            tccs_from: (!checks.is_empty()).then_some(0),
            checks,
            expand: self.define_all(&[&def.body]),
            ..Proofs::default()
        };
        self.page.add(Declaration::Definition {
            name: name.clone(),
            parameters,
            conditions,
            is_claim: def.is_claim,
            body,
            proofs,
        });
        self.printer.declare(def, name);
    }

    fn constant_check(&mut self, def: &Def, owner: &str) -> Option<Check> {
        let (printer, evidence) = (&mut self.printer, self.constants.evidence(def)?);
        let (taken, shown) = (printer.improper_in(def), evidence.improper());
        if taken.iter().any(|span| !shown.contains(span))
            || shown.iter().any(|span| !taken.contains(span))
        {
            return None;
        }
        let name = printer.names.fresh(&format!("{owner}_check"));
        match evidence {
            Evidence::Box(evidence) => {
                let atom = Atom::Defined(def.body.clone());
                Some(Check::on_box(printer, name, &[], &[atom], evidence))
            }
            Evidence::Rules(derived) => {
                let (claim, derivation) = (&derived.claim, &derived.derivation);
                Some(Check::everywhere(printer, name, &[], claim, derivation))
            }
            Evidence::Improper(reduction, derivation) => {
                let statement = definedness(&def.body);
                let defined = (&statement, &Claim::Defined(def.body.clone()));
                Some(improper::check(
                    printer, name, defined, reduction, derivation,
                ))
            }
            Evidence::Cases { .. }
            | Evidence::Exists(_)
            | Evidence::Logic(_)
            | Evidence::Floats(_)
            | Evidence::Flow(_)
            | Evidence::Roots { .. } => None,
        }
    }
}
