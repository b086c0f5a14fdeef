//! The commands that run PVS, or that write what it and the shell read.

pub mod cache;
pub mod doctor;
pub mod export;
pub mod man;
pub mod prepare;
pub mod prove;
pub mod watch;
