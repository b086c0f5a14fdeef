//! What the prover tells of its work.

/// How far a batch has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A PVS is being started for this many theories.
    Loading(usize),
    /// PVS typechecks a theory of a library, which later runs will find done.
    Typechecking,
    /// This many theories need no PVS.
    Settled(usize),
    /// The proofs of the theory at this place begin. After a fault in PVS they may begin again.
    Proving(usize),
}

/// An [`Event`], or news of the saved image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum News {
    Batch(Event),
    /// The libraries are being loaded for an image.
    LoadingImage,
    /// The checker is being compiled for it.
    Compiling,
    SavingImage,
    /// Why this run goes without an image, or makes it again.
    Note(String),
}
