//! The ways to find evidence. Each implements [`Method`], and knows nothing of kinds of statement.

mod method;

pub(super) mod boxes;

pub(super) mod cases;

pub(super) mod rules;

pub(super) mod flows;

pub(super) mod improper;

pub(super) mod rounding;

pub use method::{Accuracy, Around, Method, Run};
