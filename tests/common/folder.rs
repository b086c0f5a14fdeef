//! Runs the built `tm2pvs` in a folder of its own.

use super::paths::{BINARY, cache};
use super::schema;
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::{env, fs};
use tm2pvs::prover::Install;
use tm2pvs::prover::cleanup::Scratch;
use tm2pvs::prover::summary::{self, Summary};

/// What a command came to.
#[derive(Debug)]
pub struct Done {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Done {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Done {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let said = self.out.contains(text) || self.err.contains(text);
        assert!(said, "no `{text}` in\n{}\n{}", self.out, self.err);
        self
    }

    /// The document that `--json` printed, which must fit the schema.
    pub fn json(&self) -> serde_json::Value {
        let document = serde_json::from_str(&self.out)
            .unwrap_or_else(|e| panic!("{e}\n{}\n{}", self.out, self.err));
        assert_eq!(schema::faults(&document), [""; 0]);
        document
    }

    /// The status of each statement under `--json`, file after file.
    pub fn statuses(&self) -> Vec<String> {
        let json = self.json();
        let files = json["files"].as_array().unwrap().iter();
        let results = files.flat_map(|file| file["results"].as_array().unwrap());
        results
            .map(|r| r["status"].as_str().unwrap().to_owned())
            .collect()
    }
}

/// A folder to work in, with a path that proveit can take.
pub struct Folder(Scratch);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(Scratch::new().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        let mut folders = fs::DirBuilder::new();
        folders.recursive(true).mode(0o755);
        folders.create(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The sorted names in a subfolder.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<String> = entries
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    /// The built `tm2pvs`, to be run in this folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments).current_dir(self.0.path());
        command
            .env("TM2PVS_CACHE_DIR", cache())
            .stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn tm2pvs(&self, arguments: &[&str]) -> Done {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs plain `proveit TARGET` here, with only this folder and NASALib on the library path.
    /// `tm2pvs lib .` puts the library here. `TARGET` is a file or a folder, without a slash.
    pub fn plain_proveit(&self, target: &str) -> Summary {
        let name = format!("{}.summary", target.trim_end_matches(".pvs"));
        self.plain_proveit_with(&[target], &name)
    }

    /// The same with any arguments, under which it writes the summary `name`.
    pub fn plain_proveit_with(&self, arguments: &[&str], name: &str) -> Summary {
        let install = Install::find(None).unwrap();
        let path = env::join_paths([self.0.path(), &install.nasalib.unwrap()]).unwrap();
        let mut command = Command::new(install.proveit);
        command.args(arguments).current_dir(self.0.path());
        command.env("PVS_LIBRARY_PATH", path).stdin(Stdio::null());
        let done: Done = command.output().unwrap().into();
        summary::parse(&self.read(name)).unwrap_or_else(|error| panic!("{error}\n{done:?}"))
    }
}

/// The theory of a source whose statements are all computed.
pub fn emitted(name: &str, source: &str) -> String {
    let folder = Folder::with(&[(&format!("{name}.tm"), source)]);
    folder.tm2pvs(&["."]).exits(0);
    folder.read(&format!("{name}.pvs"))
}
