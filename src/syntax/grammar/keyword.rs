//! The keywords that are not reserved. The parser takes one for a keyword by its place, and for a
//! name anywhere else.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Not,
    Or,
    Implies,
    Iff,
    Exists,
    Forall,
    If,
    Then,
    Elsif,
    Else,
    Endif,
    Where,
}

impl Keyword {
    const SPELLINGS: [(Self, &str, &[&str]); 12] = [
        (Self::Not, "not", &["¬"]),
        (Self::Or, "or", &["∨"]),
        (Self::Implies, "implies", &["=>", "⇒", "⟹"]),
        (Self::Iff, "iff", &["<=>", "⇔", "⟺"]),
        (Self::Exists, "exists", &["∃"]),
        (Self::Forall, "forall", &["∀"]),
        (Self::If, "if", &[]),
        (Self::Then, "then", &[]),
        (Self::Elsif, "elsif", &[]),
        (Self::Else, "else", &[]),
        (Self::Endif, "endif", &[]),
        (Self::Where, "where", &[]),
    ];

    pub fn named(name: &str) -> Option<Self> {
        let mut all = Self::SPELLINGS.into_iter();
        Some(all.find(|(_, word, _)| word.eq_ignore_ascii_case(name))?.0)
    }

    /// The keyword whose sign starts the text, and the length of the sign.
    pub fn signed(text: &str) -> Option<(Self, usize)> {
        Self::SPELLINGS.into_iter().find_map(|(keyword, _, signs)| {
            let sign = signs.iter().find(|sign| text.starts_with(**sign))?;
            Some((keyword, sign.len()))
        })
    }

    /// Whether it comes after an operand, where no name can stand.
    pub fn follows_operand(self) -> bool {
        !matches!(self, Self::Not | Self::Exists | Self::Forall | Self::If)
    }
}
