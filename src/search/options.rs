//! What the caller asks of a search.

use super::rules::{Attempts, Trace, Watch};

#[derive(Clone, Debug)]
pub struct Options {
    /// Multiplies the budget of work, and the limits on precision and on a certificate's size.
    pub effort: u32,
    /// These are left out, to measure what they win.
    pub without: Attempts,
    /// Is told of each attempt.
    pub trace: Option<Trace>,
    /// A floating-point claim keeps each operation as written, to match a prover's terms.
    pub is_verbatim: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self::with_effort(1)
    }
}

impl Options {
    pub fn with_effort(effort: u32) -> Self {
        Self {
            effort: effort.max(1),
            without: Attempts::default(),
            trace: None,
            is_verbatim: false,
        }
    }

    /// For a claim over the variables of these names.
    pub(super) fn watch(&self, names: impl IntoIterator<Item = String>) -> Watch {
        Watch {
            names: names.into_iter().collect(),
            without: self.without,
            trace: self.trace.clone(),
        }
    }
}
