//! Every problem in `tests/problems` gets the verdict that its file expects.

use num_traits::{Signed, ToPrimitive};
use std::path::Path;
use tm2pvs::search::{Answer, Options, Outcome, decide, validate};
use tm2pvs::syntax::{Item, parse};

/// The number after `label` in a comment.
fn figure(text: &str, label: &str) -> Option<f64> {
    let word = text.split_once(label)?.1.split_whitespace().next()?;
    Some(word.trim_end_matches('.').parse().unwrap())
}

fn check(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/problems")
        .join(folder);
    let mut statements = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = text
            .lines()
            .find_map(|line| line.strip_prefix("% expect: "))
            .unwrap_or("computed");
        let program = parse(&text).unwrap();
        assert_eq!(validate(&program), [], "{path:?}");
        for item in &program.items {
            let Item::Statement(statement) = item else {
                continue;
            };
            statements += 1;
            match (expected, decide(statement, &Options::default())) {
                (
                    "computed",
                    Outcome::Computed {
                        answer, note: None, ..
                    },
                ) => {
                    let Answer::Model(model) = answer else {
                        continue;
                    };
                    let Some(error) =
                        figure(&text, "Largest true error").or(figure(&text, "the true one is"))
                    else {
                        continue;
                    };
                    let (lo, hi) = model.remainder;
                    let excess = lo.abs().max(hi.abs()).to_f64().unwrap() / error;
                    assert!((0.9999..1.001).contains(&excess), "{path:?}: {excess}");
                }
                ("refuted", Outcome::Refuted { .. }) | ("undefined", Outcome::Undefined { .. }) => {
                }
                (_, outcome) => panic!("{path:?} should be {expected}: {outcome:?}"),
            }
        }
    }
    assert!(statements > 0);
}

macro_rules! folders {
    ($($test:ident: $folder:literal),*) => {$(
        #[test]
        fn $test() {
            check($folder);
        }
    )*};
}

folders!(
    edge: "edge", near_misses: "false", integrals: "integrals", models: "models",
    multivariate: "multivariate", paper: "paper", published: "published", supnorm: "supnorm"
);
