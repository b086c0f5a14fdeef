//! Writes PVS theories.
