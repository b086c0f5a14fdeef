//! The `tm2pvs` command.

mod args;
mod certify;
mod commands;
mod compute;
mod console;
mod dispatch;
mod exit;
mod inputs;
mod kinds;
mod logs;
mod outputs;
mod own;
mod present;
mod project;
mod reports;
mod sequent;

pub use dispatch::run;
