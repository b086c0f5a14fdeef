//! Refines the mesh of an integral.

use crate::stage::kernel::Mesh;

impl Mesh {
    pub(crate) fn leaves(&self) -> usize {
        match self {
            Self::Whole => 1,
            Self::Bisect(first, second) => first.leaves() + second.leaves(),
        }
    }

    pub(crate) fn depth(&self) -> u32 {
        match self {
            Self::Whole => 0,
            Self::Bisect(first, second) => 1 + first.depth().max(second.depth()),
        }
    }

    /// Bisects the chosen leaves, which are numbered from the first end on.
    pub(crate) fn split(&mut self, chosen: impl Fn(usize) -> bool) {
        let mut pending = vec![self];
        let mut leaf = 0;
        while let Some(mesh) = pending.pop() {
            if let Self::Bisect(first, second) = mesh {
                pending.extend([&mut **second, &mut **first]);
                continue;
            }
            if chosen(leaf) {
                *mesh = Self::Bisect(Box::new(Self::Whole), Box::new(Self::Whole));
            }
            leaf += 1;
        }
    }

    /// Becomes at least as fine as `other` everywhere.
    pub(crate) fn include(&mut self, other: &Self) {
        match (self, other) {
            (_, Self::Whole) => {}
            (Self::Bisect(a, b), Self::Bisect(c, d)) => {
                a.include(c);
                b.include(d);
            }
            (whole, _) => *whole = other.clone(),
        }
    }
}
