//! From the bytes of a file to its text.

use crate::stage::syntax::error::Error;
use crate::stage::syntax::limits;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16, UTF-32 or Windows-1252. Every line of the result ends in `\n` alone.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    limits::check_file(bytes.len())?;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        _ => match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
            Some((encoding, mark)) if encoding == UTF_8 => narrow(&bytes[mark..]),
            Some((encoding, mark)) => encoding
                .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
                .ok_or_else(|| not_text("it is damaged UTF-16"))?
                .into_owned(),
            None => narrow(bytes),
        },
    };
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let controls = text
        .chars()
        .filter(|c| c.is_ascii_control() && !c.is_whitespace())
        .count();
    if text.contains('\0') || controls > 4 + text.len() / 20 {
        return Err(not_text("it holds binary data"));
    }
    if text.starts_with("%PDF-") || text.starts_with("{\\rtf") {
        return Err(not_text("it is a formatted document"));
    }
    Ok(text
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}

fn not_text(cause: &str) -> Error {
    Error::of_file(format!("this is not a text file: {cause}"))
        .with_help("save it as plain text, in UTF-8")
}

/// The language is mostly ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |start: usize| {
        bytes
            .iter()
            .skip(start)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    let lopsided = even.max(odd) > bytes.len() / 8 && even.min(odd) <= even.max(odd) / 4;
    lopsided.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// UTF-8, with Windows-1252 for the bytes that are not: a file may have met two editors.
fn narrow(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let characters = bytes
        .chunks(4)
        .map(|unit| char::from_u32(read(unit.try_into().ok()?)));
    characters
        .collect::<Option<String>>()
        .ok_or_else(|| not_text("it is damaged UTF-32"))
}
