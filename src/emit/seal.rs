//! The first line of an emitted file, which shows whether the rest was edited.

use sha2::{Digest, Sha256};

const OPENING: &str = "% Written by tm2pvs, format 1. SHA-256 of the rest: ";

/// Line ends do not count, since git may convert them.
fn digest(body: &str) -> String {
    format!("{:x}", Sha256::digest(body.replace("\r\n", "\n")))
}

pub fn sealed(body: &str) -> String {
    format!("{OPENING}{}\n{body}", digest(body))
}

fn parts(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix(OPENING)?.split_once('\n')
}

pub fn unsealed(text: &str) -> &str {
    parts(text).map_or(text, |(_, body)| body)
}

/// Whether tm2pvs wrote this text, and nobody has edited it since.
pub fn is_pristine(text: &str) -> bool {
    parts(text).is_some_and(|(recorded, body)| recorded.trim_end() == digest(body))
}
