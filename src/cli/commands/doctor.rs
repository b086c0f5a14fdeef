//! `tm2pvs doctor`.

use super::{cache, prove};
use crate::stage::cli::args::{Effort, Pvs};
use crate::stage::cli::compute;
use crate::stage::cli::console::{self, Progress, shown};
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::logs::Logs;
use crate::stage::prover::{Error, Install, Prover, Verdict, judge, library};
use std::time::Instant;

const PROBE: &str = "var x in [0, 1]\nprove hill: x * (1 - x) / (1 + x) <= 0.18\n";

/// Output that cannot be written does not change the diagnosis.
fn line(topic: &str, text: &str) {
    let _ = console::out(&format!("\x1b[1m{topic:<9}\x1b[0m {text}\n"));
}

pub fn run(pvs: &Pvs) -> Ending {
    line("tm2pvs", env!("CARGO_PKG_VERSION"));
    Ok(examine(pvs).map_or_else(|error| prove::explain(&error), |()| Exit::Success))
}

fn examine(pvs: &Pvs) -> Result<(), Error> {
    let install = Install::find(pvs.proveit.as_deref());
    let install = install.inspect_err(|_| line("PVS", "not found"))?;
    line("proveit", &shown(&install.proveit));
    let prover = Prover::new(pvs.options());
    let install = prover.as_ref().map_or(&install, Prover::install).clone();
    match &install.nasalib {
        Some(folder) => {
            let version = install.nasalib_version();
            let version = version.as_deref().unwrap_or("unknown");
            line("NASALib", &format!("{}, version {version}", shown(folder)));
        }
        None => line("NASALib", "not found"),
    }
    let prover = prover?;
    prover.check_install()?;
    if prover.is_hidden() {
        line("wrapper", prove::UNIDENTIFIED);
    }
    let probed = probe(&prover).inspect_err(|_| line("probe", "failed"));
    line("cache", &cache::describe(&prover));
    probed?;
    let image = cache::describe_image(&prover).unwrap_or_else(|| "none".to_owned());
    match prover.is_prepared() {
        true => line("image", &image),
        false => line(
            "image",
            &format!("{image}; `tm2pvs prepare` saves the whole checker"),
        ),
    }
    if pvs.prove_library && prover.library_totals().is_none() {
        prove::prove_library(&prover, Logs::default())?;
    }
    let state = match prover.library_totals() {
        Some(totals) => format!("proved by this PVS ({totals})"),
        None => "not yet proved by this PVS; `tm2pvs doctor --prove-library` does that".to_owned(),
    };
    line("library", &format!("{}, {state}", library::NAME));
    Ok(())
}

fn probe(prover: &Prover) -> Result<(), Error> {
    let program = crate::stage::syntax::parse(PROBE).expect("the probe is valid");
    let theory = compute::work("probe", program, &[], Effort::default(), None).theory;
    let start = Instant::now();
    let progress = Progress::new(1);
    let run = prover.run_with_news(&[(&theory.name, &theory.text)], &prove::reporter(&progress))?;
    drop(progress);
    line(
        "PVS",
        run.version()
            .unwrap_or("of an unknown version, on an unknown Lisp"),
    );
    let summary = run.summary.as_ref().map(|all| all.theory(&theory.name));
    let cause = match summary.map(|found| found.map(|one| judge(one, &theory.rests_on).remove(0))) {
        Ok(Some(Verdict::Proved)) => {
            line(
                "probe",
                &format!("proved in {:.1} s", start.elapsed().as_secs_f64()),
            );
            return Ok(());
        }
        Ok(Some(Verdict::Failed(cause))) => cause,
        Ok(_) => "proveit's summary lacks it".to_owned(),
        Err(cause) => cause.clone(),
    };
    let logs = Logs::default();
    let log = logs.keep(&logs.path("probe"), &run.log);
    Err(Error::Broken(format!(
        "it does not prove the probe: {cause}; {log}"
    )))
}
