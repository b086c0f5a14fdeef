//! A finished theory.

use super::seal;

/// A PVS theory, ready to be saved as `name.pvs`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory {
    pub name: String,
    pub text: String,
    /// For each statement, the formulas of the theory that it needs, its own lemma first.
    /// Empty for a statement that was not computed, which the theory does not state.
    pub rests_on: Vec<Vec<String>>,
}

impl Theory {
    /// The same declarations under another name.
    pub fn renamed(&self, name: &str) -> Theory {
        let (opening, closing) = (
            format!("{}: THEORY", self.name),
            format!("END {}", self.name),
        );
        let (format, body) = seal::unsealed(&self.text);
        let body: String = body
            .lines()
            .map(|line| match line {
                _ if line == opening => format!("{name}: THEORY\n"),
                _ if line == closing => format!("END {name}\n"),
                _ => format!("{line}\n"),
            })
            .collect();
        Theory {
            name: name.to_owned(),
            text: seal::sealed(format, &body),
            rests_on: self.rests_on.clone(),
        }
    }
}
