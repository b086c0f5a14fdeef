//! Any bytes give a program whose variables all have a domain, or errors that can be shown in place.

#![no_main]

use tm2pvs_fuzz::syntax::{Claim, Item, Statement, Task, decode, parse};

/// Expansion neither captures a variable nor leaves one without a domain.
fn check_variables(statement: &Statement) {
    let claims = match &statement.task {
        Task::Prove(claim) | Task::Exists(claim) => vec![claim.clone()],
        Task::Model { subject, .. } | Task::Roots { subject, .. } => {
            vec![Claim::Defined(subject.body.clone())]
        }
        Task::Bound {
            subject, condition, ..
        } => (condition.iter().cloned())
            .chain([Claim::Defined(subject.body.clone())])
            .collect(),
    };
    for claim in claims {
        let inlined = claim.inline();
        for (before, after) in claim.expressions().iter().zip(inlined.expressions()) {
            assert_eq!(before.free_variables(), after.free_variables());
            for name in after.free_variables() {
                assert!(statement.variables.iter().any(|v| v.name == *name));
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    assert!(!text.contains(['\r', '\0']));
    match parse(&text) {
        Ok(program) => {
            for item in &program.items {
                let span = match item {
                    Item::Def(def) => &def.span,
                    Item::Statement(statement) => {
                        check_variables(statement);
                        &statement.span
                    }
                };
                assert!(text.get(span.clone()).is_some(), "{item:?}");
            }
        }
        Err(errors) => {
            assert!(!errors.is_empty());
            for error in errors {
                assert!(text.get(error.span.clone()).is_some(), "{error:?}");
                assert!(!error.message.is_empty());
            }
        }
    }
});
