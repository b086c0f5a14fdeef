//! Functions at single points, which a scale remembers. PVS computes them again.

use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::scale::{Constant, Fault, Scale};

impl Model {
    pub(crate) fn memoised(
        constant: Constant,
        s: &Scale,
        compute: impl FnOnce() -> Result<Self, Fault>,
    ) -> Result<Self, Fault> {
        match Self::recalled(&constant, s) {
            Some(known) => Ok(known),
            None => Ok(compute()?.remembered(constant, s)),
        }
    }

    pub(crate) fn recalled(constant: &Constant, s: &Scale) -> Option<Self> {
        let (center, err) = s.recall(constant)?;
        let poly = Poly::Const(center);
        Some(Self { poly, err })
    }

    pub(crate) fn remembered(self, constant: Constant, s: &Scale) -> Self {
        if let Poly::Const(center) = &self.poly {
            s.remember(constant, (center.clone(), self.err.clone()));
        }
        self
    }
}
