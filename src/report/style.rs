//! Text that is fit for a terminal.

use anstyle::Style;

pub const BOLD: Style = Style::new().bold();

/// Replaces what a terminal would obey, or XML forbids, with a visible mark.
pub fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    };
    text.chars().map(shown).collect()
}

/// The text, cut short after so many characters.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
