//! What was released keeps working, and what users stored keeps proving.

#[path = "../common/mod.rs"]
mod common;

mod api;
mod api_second;
mod names;
mod stored;
