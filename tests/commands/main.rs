//! The commands, their files and the driver of PVS.

#[path = "../common/mod.rs"]
mod common;

mod cache;
mod cli;
mod driver;
mod files;
mod imports;
mod manual;
