//! A piece of PVS text that knows when it needs brackets.

/// How tightly the outermost operator of a text binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `IMPLIES` or `IFF`.
    Implication,
    Or,
    And,
    /// A comparison, or a negation.
    Comparison,
    /// A sum, a difference, or anything that starts with a minus sign.
    Sum,
    Product,
    Power,
    Atom,
}

pub struct Text {
    pub text: String,
    level: Level,
}

impl Text {
    pub fn new(text: String, level: Level) -> Self {
        Self { text, level }
    }

    pub fn atom(text: String) -> Self {
        Self::new(text, Level::Atom)
    }

    /// The text, in brackets unless it binds at least as tightly as `level`.
    pub fn at(self, level: Level) -> String {
        if self.level >= level {
            self.text
        } else {
            format!("({})", self.text)
        }
    }

    /// `-a/b` has one value however it is read.
    pub fn negated_number(self) -> Self {
        let magnitude = match self.level {
            Level::Power => self.at(Level::Atom),
            _ => self.text,
        };
        Self::new(format!("-{magnitude}"), Level::Sum)
    }
}
