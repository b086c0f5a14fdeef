//! Any bytes give programs whose variables are all arguments, or errors that can be shown in place.

#![no_main]

use tm2pvs_fuzz::syntax::{decode, parse_fpcore};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    match parse_fpcore(&text, 0) {
        Ok(module) => {
            for statement in module.program.statements() {
                let expressions = statement.task.expressions();
                for name in expressions.iter().flat_map(|e| e.free_variables()) {
                    assert!(statement.variables.iter().any(|v| v.name == *name));
                }
            }
        }
        Err(errors) => {
            for error in errors {
                assert!(!error.message.is_empty() && text.get(error.span).is_some());
            }
        }
    }
});
