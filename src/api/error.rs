//! Why a text is not a problem.

use crate::stage::syntax;
use std::fmt::{self, Display, Formatter};

/// One fault in the input. It prints as `line:column: message (help)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    place: Option<(usize, usize)>,
    message: String,
    help: Option<String>,
}

/// All the faults of an input, in source order. There is at least one.
///
/// ```
/// let errors = tm2pvs::Problem::parse("var x in [0, 1]\nbound r = 2x").unwrap_err();
/// let error = &errors.as_slice()[0];
/// assert_eq!(error.place(), Some((2, 11)));
/// assert_eq!(error.help(), Some("for a product, write `2*x`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputErrors(Vec<InputError>);

impl InputError {
    /// The line and the character in it, both from 1. A fault of the whole input has none.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The fix, where one is known.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl InputErrors {
    pub(super) fn new(text: &str, errors: Vec<syntax::Error>) -> Self {
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let place = |at: usize| {
            let above = breaks.partition_point(|&end| end < at);
            let start = above.checked_sub(1).map_or(0, |line| breaks[line] + 1);
            (above + 1, text[start..at].chars().count() + 1)
        };
        let located = |error: syntax::Error| InputError {
            place: (error.span != (0..0)).then(|| place(error.span.start)),
            message: error.message,
            help: error.help,
        };
        Self(errors.into_iter().map(located).collect())
    }

    /// The faults.
    pub fn as_slice(&self) -> &[InputError] {
        &self.0
    }
}

impl Display for InputError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(f, "{line}:{column}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

impl Display for InputErrors {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(InputError::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for InputError {}

impl std::error::Error for InputErrors {}
