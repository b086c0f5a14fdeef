//! `tm2pvs man`.

use crate::stage::cli::args::Cli;
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::kinds::Kind;
use crate::stage::cli::{console, outputs};
use clap::CommandFactory;
use clap_mangen::Man;
use std::path::Path;

fn rendered(page: &Man) -> Result<String, String> {
    let mut text = Vec::new();
    page.render(&mut text).map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// Writes all pages, or none if that would overwrite another file.
pub fn run(out_dir: Option<&Path>, force: bool) -> Ending {
    let Some(folder) = out_dir else {
        console::raw(rendered(&Man::new(Cli::command()))?.as_bytes())?;
        return Ok(Exit::Success);
    };
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let commands = program.get_subcommands().chain([&program]);
    let pages: Vec<Man> = commands.cloned().map(Man::new).collect();
    for page in pages.iter().filter(|_| !force) {
        outputs::check_kind(&folder.join(page.get_filename()), Kind::ManPage)?;
    }
    for page in &pages {
        outputs::write(&folder.join(page.get_filename()), &rendered(page)?)?;
    }
    Ok(Exit::Success)
}
