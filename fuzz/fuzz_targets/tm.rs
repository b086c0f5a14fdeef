//! Any bytes give a program, or errors that can be shown in place.

#![no_main]

use tm2pvs_fuzz::syntax::{Item, decode, parse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    assert!(!text.contains(['\r', '\0']));
    match parse(&text) {
        Ok(program) => {
            for item in &program.items {
                let span = match item {
                    Item::Def(def) => &def.span,
                    Item::Statement(statement) => &statement.span,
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
