//! Tells the reports that tm2pvs writes, in this or an earlier version, from any other file.

/// How much of a file tells its kind.
pub const START_BYTES: u64 = 4096;
pub const LOG_HEADING: &str = "PVS's output, kept by tm2pvs\n";

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Junit,
    Plot,
    Log,
    ManPage,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Junit => "a JUnit report",
            Self::Plot => "a plot",
            Self::Log => "a log",
            Self::ManPage => "a man page",
        }
    }

    /// Whether a file of this kind starts with such a text.
    pub fn starts(self, text: &str) -> bool {
        let mut lines = text.lines();
        let (first, second) = (lines.next().unwrap_or(""), lines.next().unwrap_or(""));
        match self {
            Self::Junit => {
                first.starts_with("<?xml ") && second.starts_with("<testsuites name=\"tm2pvs\"")
            }
            Self::Plot => {
                first.starts_with("<svg width=")
                    && second.starts_with("<rect ")
                    && second.contains(" x=\"0\" y=\"0\" ")
                    && second.ends_with(" opacity=\"1\" fill=\"#FFFFFF\" stroke=\"none\"/>")
            }
            // Version 0.1 wrote no heading. Its logs start with proveit's words, or with the hook's.
            Self::Log => {
                text.starts_with(LOG_HEADING)
                    || (first.starts_with("Processing ") && first.ends_with("run.summary"))
                    || text.contains("*** tm2pvs: ")
            }
            Self::ManPage => text.contains("\n.TH tm2pvs"),
        }
    }
}
