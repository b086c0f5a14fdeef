//! The library's Lisp has its own copy of the table of functions, which this test writes.

use crate::stage::syntax::Unary;
use crate::stage::syntax::function::{Term, Tier};
use std::path::Path;
use std::{env, fs};

const FILE: &str = "pvs-lib/taylor_models/tm-functions.lisp";

const OPENING: &str = "\
;;; -*- Mode: Lisp -*-
;;; Written from src/syntax/function.rs by: TM2PVS_WRITE_LISP=1 cargo test --lib emit::lisp

(in-package :pvs)

;; Each row: a function's name in PVS, its theory, its name in a .tm file, its constructor in
;; ck_function and the first checker that reads that (both NIL if it has none), and whether it
;; is partial.
(defparameter *tm--table*
  '(";

fn row(function: Unary) -> String {
    let row = function.row();
    let theory = row.theory.rsplit('@').next().unwrap_or_default();
    let call = match row.term {
        Term::Call(constructor, tier) => {
            let tier = match tier {
                Tier::Algebraic => 0,
                Tier::Exponential => 1,
                Tier::Elementary => 2,
            };
            format!("{constructor:?} {tier}")
        }
        Term::Operator(_) | Term::Absent => "nil nil".to_owned(),
    };
    let partial = if function.is_total() { "nil" } else { "t" };
    format!("({:?} {theory:?} {:?} {call} {partial})", row.pvs, row.name)
}

#[test]
fn the_lisp_knows_every_function() {
    let rows: Vec<String> = Unary::functions().map(row).collect();
    let text = format!("{OPENING}{}))\n", rows.join("\n    "));
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(FILE);
    if env::var_os("TM2PVS_WRITE_LISP").is_some() {
        fs::write(&path, &text).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == text,
        "{FILE} is stale: run this test with TM2PVS_WRITE_LISP=1"
    );
}
