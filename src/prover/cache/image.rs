//! The saved image in the cache, and whether it can be relied on.
//!
//! ```text
//! image          PVS as a program, with libraries loaded and the checker compiled
//! image.json     its record
//! image.lock     held by the run that checks or makes it
//! image.failed   why the last one could not be made or started
//! ```

use crate::stage::prover::install::key::Key;
use crate::stage::prover::system::cleanup::write_atomically;
use crate::stage::prover::system::files::age;
use digest_io::IoWrapper;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// After a failure, no image is tried for this long, as each try loads the libraries twice.
const PAUSE: Duration = Duration::from_secs(3600);

/// A folder of the cache, and the dates that its libraries have now.
#[derive(Debug)]
pub(crate) struct Place<'a> {
    pub key: &'a Key,
    pub folder: PathBuf,
    pub dates: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Record {
    dates: String,
    /// Changes with any write to the file, and spares reading it on each run.
    stamp: String,
    sha256: String,
    /// As `library@theory`.
    theories: BTreeSet<String>,
    /// The folders from which PVS loaded them, and their [state](Key::state_of) at that time.
    folders: BTreeSet<PathBuf>,
    sources: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Image {
    folder: PathBuf,
    record: Record,
}

/// An image whose bytes are not those that were saved.
pub(crate) struct Damaged;

fn stamp(path: &Path) -> io::Result<String> {
    let file = fs::metadata(path)?;
    let facts = (file.ino(), file.len(), file.ctime(), file.ctime_nsec());
    Ok(format!("{facts:?}"))
}

fn sha256(path: &Path) -> io::Result<String> {
    let mut hash = IoWrapper(Sha256::new());
    let mut file = io::BufReader::with_capacity(1 << 20, File::open(path)?);
    io::copy(&mut file, &mut hash)?;
    Ok(hex::encode(hash.0.finalize()))
}

impl Place<'_> {
    pub fn lock(&self) -> PathBuf {
        self.folder.join("image.lock")
    }

    /// Why an image failed, if that was a short while ago.
    pub fn recent_failure(&self) -> Option<String> {
        let path = self.folder.join("image.failed");
        age(&path).filter(|&age| age < PAUSE)?;
        fs::read_to_string(path).ok()
    }

    pub fn set_failure(&self, cause: &str) {
        set_failure(&self.folder, cause);
    }
}

fn set_failure(folder: &Path, cause: &str) {
    let _ = write_atomically(&folder.join("image.failed"), cause.as_bytes());
}

impl Image {
    fn recorded(place: &Place) -> Option<Self> {
        let text = fs::read(place.folder.join("image.json")).ok()?;
        let record: Record = serde_json::from_slice(&text).ok()?;
        let is_fresh =
            record.dates == place.dates && record.sources == place.key.state_of(&record.folders);
        is_fresh.then(|| Self {
            folder: place.folder.clone(),
            record,
        })
    }

    /// The image, if nothing has touched it or its libraries since it was last checked.
    pub fn current(place: &Place) -> Option<Self> {
        Self::recorded(place).filter(|i| stamp(&i.path()).is_ok_and(|now| now == i.record.stamp))
    }

    /// The image, which is read whole if it was touched, as by a backup. Needs the lock.
    pub fn checked(place: &Place) -> Result<Option<Self>, Damaged> {
        let Some(mut image) = Self::recorded(place) else {
            return Ok(None);
        };
        let Ok(now) = stamp(&image.path()) else {
            return Ok(None);
        };
        if now != image.record.stamp {
            if !sha256(&image.path()).is_ok_and(|found| found == image.record.sha256) {
                let _ = fs::remove_file(image.path());
                return Err(Damaged);
            }
            image.record.stamp = now;
            let _ = image.write_record();
        }
        Ok(Some(image))
    }

    /// Puts a file that PVS has saved in the place of the last image. Needs the lock.
    pub fn adopt(
        place: &Place,
        saved: &Path,
        theories: BTreeSet<String>,
        folders: BTreeSet<PathBuf>,
    ) -> io::Result<Self> {
        let sha256 = sha256(saved)?;
        File::open(saved)?.sync_all()?;
        let path = place.folder.join("image");
        fs::rename(saved, &path)?;
        let image = Self {
            folder: place.folder.clone(),
            record: Record {
                dates: place.dates.clone(),
                stamp: stamp(&path)?,
                sha256,
                theories,
                sources: place.key.state_of(&folders),
                folders,
            },
        };
        image.write_record().map(|()| image)
    }

    fn write_record(&self) -> io::Result<()> {
        let text = serde_json::to_vec(&self.record)?;
        write_atomically(&self.folder.join("image.json"), &text)
    }

    pub fn discard(&self, cause: &str) {
        let _ = fs::remove_file(self.path());
        set_failure(&self.folder, cause);
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join("image")
    }

    pub fn holds(&self, import: &str) -> bool {
        self.record.theories.contains(import)
    }

    /// Its bytes, and how many theories it holds.
    pub fn size(&self) -> Option<(u64, usize)> {
        let bytes = fs::metadata(self.path()).ok()?.len();
        Some((bytes, self.record.theories.len()))
    }
}
