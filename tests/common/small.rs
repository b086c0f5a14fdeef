//! Real PVS with a few small theories in place of NASALib, so that an image takes seconds.

use super::folder::{Done, Folder};

pub fn theory(name: &str, body: &str) -> String {
    format!("{name}: THEORY\nBEGIN\n{body}\nEND {name}\n")
}

/// A folder with a home and a cache of its own, and the library path `early:nasalib:late`.
pub struct Small(pub Folder);

impl Small {
    pub fn new() -> Self {
        let small = Self(Folder::with(&[("home/.keep", ""), ("early/.keep", "")]));
        small.write("late/values/value", "c: real = 1");
        small.write("nasalib/reals/front", "IMPORTING values@value");
        let believed = "cited: LEMMA 5 = 5\nassumed: AXIOM 6 = 6";
        small.write("nasalib/interval_arith/believed", believed);
        small
    }

    /// Writes the theory at a path, which lacks its `.pvs`.
    pub fn write(&self, path: &str, body: &str) {
        let name = path.rsplit('/').next().unwrap();
        self.0.write(&format!("{path}.pvs"), &theory(name, body));
    }

    pub fn tm2pvs(&self, arguments: &[&str]) -> Done {
        let mut command = self.0.command(arguments);
        command.env("PVS_LIBRARY_PATH", "early:nasalib:late");
        command.env("TM2PVS_CACHE_DIR", self.0.path("cache"));
        command.env("HOME", self.0.path("home"));
        command.output().unwrap().into()
    }
}
