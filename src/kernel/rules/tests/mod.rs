//! Good and bad hints, put to the twin and to PVS.

mod build;
mod hints;
mod limits;
mod pvs;
mod sequents;
