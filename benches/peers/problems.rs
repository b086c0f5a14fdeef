//! The problems of `tests/problems`.

use crate::Result;
use std::path::{Path, PathBuf};
use tm2pvs::syntax::{self, Item, Statement};

pub struct Problem {
    pub name: String,
    pub path: PathBuf,
    pub text: String,
}

pub fn folder(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    root.join("tests/problems").join(name)
}

/// Every problem in and below a folder, by name.
pub fn read(name: &str) -> Result<Vec<Problem>> {
    let mut problems = Vec::new();
    for entry in walkdir::WalkDir::new(folder(name)).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "tm") {
            problems.push(Problem {
                name: path.file_stem().unwrap_or_default().display().to_string(),
                text: syntax::decode(&std::fs::read(&path)?)?,
                path,
            });
        }
    }
    Ok(problems)
}

pub fn statements(text: &str) -> Result<Vec<Statement>> {
    let program = syntax::parse(text).map_err(|errors| format!("bad problem: {errors:?}"))?;
    let statements = program.items.into_iter().filter_map(|item| match item {
        Item::Statement(statement) => Some(statement),
        Item::Def(_) => None,
    });
    Ok(statements.collect())
}
