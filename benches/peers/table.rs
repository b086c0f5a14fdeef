//! The Markdown table.

use std::fmt;

pub const HEAD: &str = "| Work | tm2pvs | Compared with | Ratio | Target | Met |\n\
                        | --- | --- | --- | --- | --- | --- |";

pub struct Row {
    pub work: String,
    pub ours: String,
    pub theirs: String,
    pub ratio: f64,
    /// The greatest ratio that meets the target.
    pub target: Option<f64>,
}

impl Row {
    /// Compares two times in seconds.
    pub fn times(work: &str, ours: f64, (peer, theirs): (&str, f64), target: f64) -> Self {
        Self {
            work: work.to_owned(),
            ours: duration(ours),
            theirs: format!("{peer}: {}", duration(theirs)),
            ratio: ours / theirs,
            target: Some(target),
        }
    }
}

pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{:.1} ms", seconds * 1e3)
    } else {
        format!("{seconds:.1} s")
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "| {} | {} | {} | ", self.work, self.ours, self.theirs)?;
        if self.ratio < 0.01 {
            write!(f, "{:.1e} | ", self.ratio)?;
        } else {
            write!(f, "{:.3} | ", self.ratio)?;
        }
        let Some(target) = self.target else {
            return write!(f, "none | |");
        };
        let met = if self.ratio <= target {
            "yes"
        } else {
            "**no**"
        };
        write!(f, "≤ {} | {met} |", (target * 1e3).round() / 1e3)
    }
}
