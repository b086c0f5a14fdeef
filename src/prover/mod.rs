//! Has the user's own PVS prove theories, through `proveit`, and believes only its summary.

pub mod summary;
