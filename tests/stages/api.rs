//! The library's interface, as a client sees it.

use std::process::Command;
use tm2pvs::{Answer, Options, Problem, Rat, Solution, Status};

fn solve(text: &str) -> Solution {
    Problem::parse(text).unwrap().solve(&Options::default())
}

fn ratio(numerator: i32, denominator: i32) -> Rat {
    Rat::new(numerator.into(), denominator.into())
}

#[test]
fn each_status_comes_with_its_data() {
    for (line, status, point, words) in [
        ("prove p: exp(x) < 3", Status::Computed, None, None),
        ("prove p: x < 1", Status::Refuted, Some(1), Some("x = 1")),
        ("bound p = ln(x)", Status::Undefined, Some(0), Some("`ln`")),
        (
            "bound p = exp(exp(exp(10*x)))",
            Status::Undecided,
            None,
            Some("too large"),
        ),
    ] {
        let solution = solve(&format!("var x in [0, 1]\n{line}"));
        let result = solution.result("p").unwrap();
        assert_eq!(result.status(), status, "{line}");
        assert_eq!(result.variables(), ["x"]);
        assert_eq!(
            result.point().map(<[Rat]>::to_vec),
            point.map(|x| vec![ratio(x, 1)]),
            "{line}"
        );
        let is_computed = status == Status::Computed;
        assert_eq!(
            result.answer(),
            is_computed.then_some(&Answer::Holds),
            "{line}"
        );
        assert_eq!(result.message().is_some(), words.is_some(), "{line}");
        assert!(
            result.message().unwrap_or("").contains(words.unwrap_or("")),
            "{result:?}"
        );
        assert_eq!(
            solution.theory("t").text().contains("p: LEMMA"),
            is_computed,
            "{line}"
        );
    }
}

#[test]
fn a_model_follows_the_order_of_declaration() {
    let solution = solve("var y, x in [0, 2]\nmodel m = x^3 + 2*y with degree 2, center (1, 0)");
    let result = &solution.results()[0];
    let Some(Answer::Model(model)) = result.answer() else {
        panic!("{result:?}")
    };
    assert_eq!(result.variables(), ["y", "x"]);
    assert_eq!(model.center(), [ratio(1, 1), ratio(0, 1)]);
    let two = ratio(2, 1);
    assert_eq!(
        Vec::from_iter(model.terms()),
        [(&[0, 0][..], &two), (&[1, 0][..], &two)]
    );
    let (lo, hi) = model.remainder();
    assert!(*lo <= ratio(0, 1) && (ratio(8, 1)..ratio(9, 1)).contains(hi));
}

#[test]
fn bad_input_is_refused_with_its_places() {
    for (source, places, words) in [
        (
            &b"bound r = \xd7\r\n\r\nbound \xb5 = z"[..],
            vec![Some((1, 11)), Some((3, 11))],
            "3:11: unknown name `z` (declare",
        ),
        (
            b"var x in [pi, 3]\nbound r = x",
            vec![Some((1, 11))],
            "reversed",
        ),
        (
            b"bound r = 1 +\n",
            vec![Some((1, 14))],
            "expected an expression",
        ),
        (b"", vec![None], "empty"),
        (
            b"\x7fELF\x02\x01\x01\0\0\0\0\0",
            vec![None],
            "not a text file",
        ),
    ] {
        let errors = Problem::parse(source).unwrap_err();
        assert_eq!(
            Vec::from_iter(errors.as_slice().iter().map(|e| e.place())),
            places,
            "{errors}"
        );
        assert!(errors.to_string().contains(words), "{errors}");
    }
}

#[test]
fn the_theory_is_the_one_that_the_command_writes() {
    let text = "var x in [0, 1]\ndef c = sqrt(2)\nbound r = asinh(c*x)\nprove p: x > 0 implies ln(x) < x\nprove q: x > 2";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("two words.tm"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tm2pvs"));
    command
        .current_dir(&folder)
        .arg("two words.tm")
        .output()
        .unwrap();
    let problem = Problem::parse(text).unwrap();
    assert_eq!(Vec::from_iter(problem.names()), ["r", "p", "q"]);
    for threads in [1, 3] {
        let theory = problem
            .solve(&Options::default().with_threads(threads))
            .theory("two words");
        let written = folder.path().join(format!("{}.pvs", theory.name()));
        assert_eq!(theory.text(), std::fs::read_to_string(written).unwrap());
    }
}

#[test]
fn the_deepest_expression_needs_no_large_stack_of_the_caller() {
    let solution = solve(&format!(
        "var x in [0, 1]\nprove p: {}1 > 0",
        "x + ".repeat(3900)
    ));
    assert_eq!(solution.results()[0].status(), Status::Computed);
    assert!(solution.theory("deep").text().contains("p: LEMMA"));
}

#[test]
fn the_files_of_the_manual_are_read() {
    let blocks = include_str!("../../docs/guide/language.md")
        .split("```tm\n")
        .skip(1);
    let files: Vec<&str> = blocks
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(files.len() > 3);
    for file in files {
        assert_eq!(Problem::parse(file).err(), None, "{file}");
    }
}
