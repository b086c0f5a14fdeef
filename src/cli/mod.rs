//! The `tm2pvs` command.

mod args;
mod cache;
mod certify;
mod compute;
mod console;
mod dispatch;
mod doctor;
mod exit;
mod export;
mod inputs;
mod kinds;
mod logs;
mod man;
mod outputs;
mod own;
mod prepare;
mod present;
mod prove;
mod reports;
mod sequent;
mod watch;

pub use dispatch::run;
