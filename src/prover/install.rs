//! Finds PVS and NASALib, and tells one version of them from another.

use super::cleanup::{Group, Scratch};
use super::{Error, digest, library};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};
use walkdir::WalkDir;

/// The libraries of NASALib that `taylor_models` cannot do without.
const NASALIB_FOLDERS: [&str; 2] = ["reals", "interval_arith"];

#[derive(Clone, Debug)]
pub struct Install {
    pub proveit: PathBuf,
    /// PVS's own folder. Unknown when `proveit` is a wrapper.
    pub home: Option<PathBuf>,
    /// The folders in which PVS is to look for libraries.
    pub library_path: Vec<PathBuf>,
    pub nasalib: Option<PathBuf>,
}

fn variable(name: &str) -> Option<std::ffi::OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn find_proveit(given: Option<&Path>) -> Result<PathBuf, Error> {
    let found = if let Some(path) = given {
        let file = if path.is_dir() {
            &path.join("proveit")
        } else {
            path
        };
        which::which(file)
            .or_else(|_| which::which(Path::new(".").join(file)))
            .map_err(|_| format!("`{}`, given by --proveit, is no program", file.display()))
    } else {
        let home = variable("PVS_DIR").map(PathBuf::from);
        let in_home = home.iter().map(|home| home.join("proveit"));
        let mut candidates = in_home.chain([PathBuf::from("proveit")]);
        candidates
            .find_map(|candidate| which::which(candidate).ok())
            .ok_or_else(|| match &home {
                Some(home) => format!(
                    "`proveit` is neither in PVS_DIR ({}) nor on PATH",
                    home.display()
                ),
                None => "`proveit` is not on PATH, and PVS_DIR is not set".to_owned(),
            })
    };
    Ok(absolute(found.map_err(Error::NoPvs)?)?)
}

/// The folder that the script names in `PVSPATH=`, or else the one that it is in.
fn find_home(proveit: &Path) -> Option<PathBuf> {
    let script = fs::read_to_string(proveit).ok()?;
    let named = script.lines().find_map(|l| l.strip_prefix("PVSPATH="))?;
    let beside = proveit.canonicalize().ok()?.parent()?.to_owned();
    [PathBuf::from(named.trim().trim_matches('"')), beside]
        .into_iter()
        .find(|home| home.join("pvs").is_file())
}

fn is_nasalib(folder: &Path) -> bool {
    NASALIB_FOLDERS.iter().all(|lib| folder.join(lib).is_dir())
}

/// The files under a folder, in a fixed order, without what PVS and git keep there.
fn files_under(folder: &Path, depth: usize) -> impl Iterator<Item = PathBuf> + use<> {
    WalkDir::new(folder)
        .max_depth(depth)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| entry.file_name() != "pvsbin" && entry.file_name() != ".git")
        .filter_map(Result::ok)
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
}

fn size_and_date(path: &Path) -> String {
    let facts = fs::metadata(path).map(|file| (file.len(), file.modified().ok()));
    format!("{path:?} {:?}", facts.ok())
}

fn is_source(path: &Path) -> bool {
    let name = path.file_name().and_then(OsStr::to_str).unwrap_or("");
    let ends = [".pvs", ".lisp", ".pvslib", "pvs-strategies", "-attachments"];
    ends.iter().any(|end| name.ends_with(end)) && !name.ends_with("_adt.pvs")
}

impl Install {
    /// Looks for `proveit` at `given`, then in `PVS_DIR`, then on `PATH`. Looks for NASALib on
    /// `PVS_LIBRARY_PATH`, or where that is not set in PVS's folder.
    pub fn find(given: Option<&Path>) -> Result<Self, Error> {
        let proveit = find_proveit(given)?;
        let home = find_home(&proveit);
        let library_path: Vec<PathBuf> = match variable("PVS_LIBRARY_PATH") {
            Some(list) => env::split_paths(&list).flat_map(absolute).collect(),
            None => (home.iter())
                .flat_map(|home| [home.join("nasalib"), home.join("pvslib")])
                .filter(|folder| is_nasalib(folder))
                .collect(),
        };
        let always_searched = home.as_ref().map(|home| home.join("lib"));
        let nasalib = (library_path.iter().chain(&always_searched))
            .find(|folder| is_nasalib(folder))
            .and_then(|folder| folder.canonicalize().ok());
        Ok(Self {
            proveit,
            home,
            library_path,
            nasalib,
        })
    }

    /// Says where NASALib was looked for.
    pub fn nasalib_missing(&self) -> Error {
        Error::NoNasalib(match variable("PVS_LIBRARY_PATH") {
            Some(list) => format!(
                "no folder of PVS_LIBRARY_PATH ({}) holds `{}`",
                list.display(),
                NASALIB_FOLDERS.join("` and `")
            ),
            None => "PVS_LIBRARY_PATH is not set, and PVS's folder has no `nasalib`".to_owned(),
        })
    }

    /// Fails if NASALib lacks a library that `taylor_models` imports.
    pub fn check_libraries(&self) -> Result<(), Error> {
        let Some(nasalib) = &self.nasalib else {
            return Ok(());
        };
        let sources = library::FILES
            .iter()
            .filter(|file| file.0.ends_with(".pvs"));
        let mut needed = (sources.flat_map(|(_, text)| library::imports(text)))
            .filter_map(|import| Some(import.split_once('@')?.0))
            .filter(|&name| name != library::NAME);
        let mut roots = self.library_path.clone();
        roots.push(nasalib.clone());
        roots.extend(self.home.as_ref().map(|home| home.join("lib")));
        match needed.find(|name| !roots.iter().any(|root| root.join(name).is_dir())) {
            Some(name) => Err(Error::NoNasalib(format!(
                "{} lacks `{name}`",
                nasalib.display()
            ))),
            None => Ok(()),
        }
    }

    /// The version that NASALib gives itself.
    pub fn nasalib_version(&self) -> Option<String> {
        let text = fs::read_to_string(self.nasalib.as_ref()?.join(".pvslib")).ok()?;
        let version = text.lines().find_map(|l| l.strip_prefix("version:"))?;
        Some(version.split('#').next()?.trim().to_owned())
    }

    fn nasalib_files(&self) -> impl Iterator<Item = PathBuf> {
        self.nasalib.iter().flat_map(|root| files_under(root, 3))
    }

    /// Changes with PVS's script, its Lisp image and patches, and with any source of NASALib.
    pub(super) fn fingerprint(&self, patience: Duration) -> String {
        let mut facts: Vec<String> = vec![
            format!("{:?}", (self.proveit.canonicalize().ok(), &self.nasalib)),
            format!("{:?}", (variable("PVSLISP"), variable("PVSIMAGE"))),
            digest([fs::read(&self.proveit).unwrap_or_default()]),
        ];
        match &self.home {
            Some(home) => {
                let folders = ["bin", "pvs-patches"].map(|name| home.join(name));
                let files = folders.iter().flat_map(|folder| files_under(folder, 3));
                facts.extend(files.map(|path| size_and_date(&path)));
            }
            None => facts.extend(self.ask_version(patience)),
        }
        let sources = self.nasalib_files().filter(|path| is_source(path));
        facts.push(digest(sources.flat_map(fs::read)));
        digest(facts)
    }

    /// Changes whenever PVS may have to typecheck a part of NASALib again.
    pub(super) fn nasalib_state(&self) -> String {
        let counts = |path: &PathBuf| is_source(path) || path.ends_with(".pvscontext");
        digest((self.nasalib_files().filter(counts)).map(|path| size_and_date(&path)))
    }

    /// What `proveit --version` prints, if it answers in time.
    fn ask_version(&self, patience: Duration) -> Option<String> {
        let scratch = Scratch::new().ok()?;
        let answer = scratch.path().join("version");
        let mut command = Command::new(&self.proveit);
        command.arg("--version").current_dir(scratch.path());
        command.stdin(Stdio::null()).stderr(Stdio::null());
        let mut group = Group::spawn(command.stdout(File::create(&answer).ok()?)).ok()?;
        let start = Instant::now();
        while group.0.try_wait().ok()?.is_none() {
            if start.elapsed() > patience || fs::metadata(&answer).ok()?.len() > 1 << 16 {
                return None;
            }
            thread::sleep(Duration::from_millis(5));
        }
        fs::read_to_string(answer).ok()
    }
}
