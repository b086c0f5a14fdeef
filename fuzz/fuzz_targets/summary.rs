//! A summary is accepted only if it is whole, and its totals agree with its lines.

#![no_main]

use tm2pvs_fuzz::summary::parse;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let Ok(summary) = parse(&text) else { return };
    assert!(text.to_ascii_lowercase().contains("grand totals:"));
    let totals = summary.totals;
    let listed: usize = summary.theories.iter().map(|t| t.formulas.len()).sum();
    assert_eq!(listed, totals.formulas);
    assert_eq!(summary.missed().len() + totals.succeeded, listed);
    for theory in &summary.theories {
        assert_eq!(summary.theory(&theory.name), Some(theory));
    }
    // The output of two runs, one after the other, is no summary.
    assert!(parse(&format!("{text}\n{text}")).is_err());
});
