//! Finds PVS and NASALib.

use crate::stage::prover::error::Error;
use crate::stage::prover::library;
use std::ffi::OsString;
use std::path::{Path, PathBuf, absolute};
use std::{env, fs};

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

pub(crate) fn variable(name: &str) -> Option<OsString> {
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

/// The folder that the script takes for PVS's. That of PVS 8.0 names it in a line `PVSPATH=`. That of
/// 8.1 takes the variable `PVSPATH`, or else the folder that it is in.
fn find_home(proveit: &Path) -> Option<PathBuf> {
    let script = fs::read_to_string(proveit).ok()?;
    let named = match script.lines().find_map(|l| l.strip_prefix("PVSPATH=")) {
        Some(named) => Some(PathBuf::from(named.trim().trim_matches('"'))),
        None if script.contains("\"$PVSPATH\"") => variable("PVSPATH").map(PathBuf::from),
        None => None,
    };
    // Wrappers named `proveit` and `pvs` may share a folder that is not PVS's.
    let beside = proveit.canonicalize().ok()?.parent()?.to_owned();
    let is_home = ["bin", "lib", "nasalib"].map(|name| beside.join(name).is_dir());
    let beside = is_home.contains(&true).then_some(beside);
    let found = (named.into_iter().chain(beside)).find(|home| home.join("pvs").is_file());
    absolute(found?).ok()
}

pub(crate) fn is_nasalib(folder: &Path) -> bool {
    NASALIB_FOLDERS.iter().all(|lib| folder.join(lib).is_dir())
}

impl Install {
    /// Looks for `proveit` at `given`, then in `PVS_DIR`, then on `PATH`. Looks for NASALib on
    /// `PVS_LIBRARY_PATH`, or where that is not set in PVS's folder.
    pub fn find(given: Option<&Path>) -> Result<Self, Error> {
        let proveit = find_proveit(given)?;
        let home = find_home(&proveit);
        Ok(Self::at(proveit, home))
    }

    pub(crate) fn at(proveit: PathBuf, home: Option<PathBuf>) -> Self {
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
        Self {
            proveit,
            home,
            library_path,
            nasalib,
        }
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
        // Some libraries of NASALib, such as those of floats, lie one folder down.
        let groups = fs::read_dir(nasalib).into_iter().flatten().flatten();
        roots.extend(
            groups
                .map(|entry| entry.path())
                .filter(|path| path.join(".pvslib").is_file()),
        );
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
}
