//! The closing table of a run.

use super::run::{FileReport, Library, Run, Status};
use super::style::{BOLD, printable};
use std::io::{Result, Write};

fn count(files: &[FileReport], status: Status) -> usize {
    files
        .iter()
        .flat_map(FileReport::statuses)
        .filter(|&found| found == status)
        .count()
}

fn remark(file: &FileReport) -> String {
    if !file.errors.is_empty() {
        "bad input".to_owned()
    } else if file.results.iter().any(|result| result.is_cached()) {
        "cached".to_owned()
    } else {
        file.pvs_time.map_or(String::new(), |time| {
            format!("{:.1} s in PVS", time.as_secs_f64())
        })
    }
}

/// Writes a row for each file if there are several, the totals, and what is known of the library.
pub fn table(out: &mut dyn Write, run: &Run) -> Result<()> {
    let totals = Status::ALL.map(|status| (status, count(&run.files, status)));
    let totals: Vec<(Status, usize)> = totals.into_iter().filter(|(_, total)| *total > 0).collect();
    if totals.is_empty() {
        return Ok(());
    }
    writeln!(out)?;
    if run.files.len() > 1 {
        rows(
            out,
            &run.files,
            &totals.iter().map(|(status, _)| *status).collect::<Vec<_>>(),
        )?;
    }
    let mut parts: Vec<String> = (totals.iter())
        .map(|(status, total)| {
            format!(
                "{style}{total} {}{style:#}",
                status.name(),
                style = status.style()
            )
        })
        .collect();
    let cached = run
        .files
        .iter()
        .flat_map(|file| &file.results)
        .filter(|result| result.is_cached())
        .count();
    if cached > 0 {
        parts[0] += &format!(" ({cached} cached)");
    }
    match run
        .files
        .iter()
        .filter(|file| !file.errors.is_empty())
        .count()
    {
        0 => {}
        1 => parts.push("1 file with errors".to_owned()),
        bad => parts.push(format!("{bad} files with errors")),
    }
    writeln!(out, "{}", parts.join(", "))?;
    match &run.library {
        Some(Library::Proved(totals)) => writeln!(
            out,
            "The library taylor_models is proved by this PVS: {}",
            printable(totals)
        ),
        Some(Library::NotProved) => {
            writeln!(
                out,
                "The library taylor_models was not proved again by this PVS: --prove-library does that, once."
            )
        }
        None => Ok(()),
    }
}

fn rows(out: &mut dyn Write, files: &[FileReport], columns: &[Status]) -> Result<()> {
    let width = files
        .iter()
        .map(|file| file.input.chars().count())
        .max()
        .unwrap_or(0)
        .clamp(4, 100);
    let heads: String = columns
        .iter()
        .map(|status| format!("  {}", status.name()))
        .collect();
    writeln!(out, "{BOLD}{:width$}{heads}{BOLD:#}", "file")?;
    for file in files {
        let mut row = format!("{:width$}", printable(&file.input));
        for &status in columns {
            let (width, style) = (status.name().len(), status.style());
            row += &match count(std::slice::from_ref(file), status) {
                0 => format!("  {:>width$}", "-"),
                number => format!("  {style}{number:width$}{style:#}"),
            };
        }
        writeln!(out, "{}", format!("{row}  {}", remark(file)).trim_end())?;
    }
    writeln!(out)
}
