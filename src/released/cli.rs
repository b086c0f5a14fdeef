//! The `tm2pvs` command.

pub use crate::stage::cli::run;
