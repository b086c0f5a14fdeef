//! CoqInterval on the published problems.

use crate::bench::{Bench, scratch};
use crate::notation::Peer;
use crate::process::{self, Missing};
use crate::table::Row;
use crate::{Result, problems};
use std::fmt::Write;
use std::process::Command;

const PREAMBLE: &str = "From Coq Require Import Reals.
From Interval Require Import Tactic.
Open Scope R_scope.
Set Default Timeout 120.
";

/// The variable that `interval` bisects, and its other options. Without `i_prec` it computes
/// with machine floats, which is fastest.
fn options(problem: &str) -> (&'static str, &'static str) {
    match problem {
        "crlibm_exp" => ("x", "i_taylor x, i_degree 4, i_prec 90"),
        "harrison97" | "cos_cos_d2" | "cos_cos_d3" => ("x", "i_taylor x, i_degree 3"),
        "remez_sqrt" | "rel_err_geodesic" | "abs_err_atan" => ("x", "i_taylor x, i_degree 5"),
        "cos_cos_d4" | "cos_cos_d5" | "cos_cos_d6" => ("x", "i_taylor x, i_degree 5"),
        "cos_cos_d7" | "cos_cos_d8" => ("x", "i_taylor x, i_degree 7"),
        "mt8" | "mt9" | "mt12" | "mt13" => ("x", "i_taylor x, i_degree 5"),
        "mt20" | "mt22" | "mt23" | "mt24" => ("x", "i_taylor x, i_degree 5"),
        "adaptivelv" | "magnetism" => ("x1", "i_autodiff x1"),
        "rd" => ("x2", "i_autodiff x2"),
        "butcher" => ("x4", "i_autodiff x4"),
        _ => ("x", "i_autodiff x"),
    }
}

fn script() -> Result<String> {
    let mut script = PREAMBLE.to_owned();
    for problem in problems::read("published")? {
        for statement in problems::statements(&problem.text)? {
            let mut goal = String::new();
            for variable in &statement.variables {
                let name = &variable.name;
                let lo = Peer::Coq.expression(&variable.lo)?;
                let hi = Peer::Coq.expression(&variable.hi)?;
                write!(goal, "forall {name}, {lo} <= {name} <= {hi} -> ")?;
            }
            goal += &Peer::Coq.claim(&statement)?;
            writeln!(
                script,
                "Lemma {}_{} : {goal}.",
                problem.name, statement.name
            )?;
            let (split, options) = options(&problem.name);
            writeln!(
                script,
                "Proof. intros. interval with (i_bisect {split}, {options}, i_depth 50). Qed."
            )?;
        }
    }
    Ok(script)
}

/// The time of one `coqc` that proves them all.
pub fn time() -> Result<f64> {
    let coqc = process::find("coqc", "coq and libcoq-interval")?;
    let folder = scratch(&[
        ("probe.v".into(), PREAMBLE.into()),
        ("published.v".into(), script()?),
    ])?;
    let run = |file: &str| process::time(Command::new(&coqc).arg(file).current_dir(&folder));
    run("probe.v").map_err(|_| Missing("Coq lacks Interval: install libcoq-interval".into()))?;
    Ok(run("published.v")?.0)
}

pub fn published(bench: &Bench) -> Result<Vec<Row>> {
    let coq = bench.coq()?;
    let ours = process::best(3, || Ok(bench.time(&[], &problems::folder("published"))?.0))?;
    let work = "Compute and emit the 41 published problems";
    Ok(vec![Row::times(work, ours, coq, 0.2)])
}
