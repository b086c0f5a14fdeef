//! Files, digests and processes, with nothing of PVS in them.

pub mod cleanup;
pub mod digest;
pub mod files;
pub mod leftovers;
