//! The first line of an emitted file, which shows whether the rest was edited.

use sha2::{Digest, Sha256};

/// What a theory needs of the library. Each has the lowest format that can hold it.
#[derive(Clone, Copy)]
pub enum Format {
    /// It has only the checker of boxes.
    Boxes = 1,
    Rules = 2,
    /// It has an improper integral or a differential equation.
    Third = 3,
    /// It imports another, or has integers, quantifiers or facts.
    Fourth = 4,
}

fn opening(format: Format) -> String {
    let number = format as u8;
    format!("% Written by tm2pvs, format {number}. SHA-256 of the rest: ")
}

/// Line ends do not count, since git may convert them.
fn digest(body: &str) -> String {
    hex::encode(Sha256::digest(body.replace("\r\n", "\n")))
}

pub fn sealed(format: Format, body: &str) -> String {
    format!("{}{}\n{body}", opening(format), digest(body))
}

/// The format, the recorded digest and the rest.
fn parts(text: &str) -> Option<(Format, &str, &str)> {
    [Format::Boxes, Format::Rules, Format::Third, Format::Fourth]
        .into_iter()
        .find_map(|format| {
            let (recorded, body) = text.strip_prefix(&opening(format))?.split_once('\n')?;
            Some((format, recorded, body))
        })
}

pub fn unsealed(text: &str) -> (Format, &str) {
    parts(text).map_or((Format::Boxes, text), |(format, _, body)| (format, body))
}

/// Whether tm2pvs wrote this text, and nobody has edited it since.
pub fn is_pristine(text: &str) -> bool {
    parts(text).is_some_and(|(_, recorded, body)| recorded.trim_end() == digest(body))
}
