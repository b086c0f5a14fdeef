//! The expressions of one statement, and the budget for working on them.

use super::shape::{Shape, shapes};
use super::undefined::Undefined;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Encloser, Enclosure, Failure, Graph, Id, Mesh, Scale, Setting};
use num_bigint::BigUint;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// The work of one search at effort 1, in products of small integers.
const WORK: u64 = 120_000_000;
/// The most scales whose constants are kept.
const MAX_SCALES: usize = 24;

/// Why a search ended without a certificate.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Gap number `gap` of the goal fails at the point.
    False {
        gap: usize,
        point: Vec<Ratio>,
    },
    Undefined(Box<Undefined>),
    Stuck(Stuck),
}

#[derive(Clone, Debug)]
pub struct Stuck {
    pub obstacle: Obstacle,
    /// Empty where no place is to blame.
    pub region: Vec<(Ratio, Ratio)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Budget,
    /// The enclosures are too wide, and nothing narrows them.
    Width,
    /// The argument of this node cannot be kept inside its domain.
    Domain(Id),
    /// The value of this node has too many digits.
    TooLarge(Id),
    /// The two sides of `/=` cross.
    Crossing,
}

impl From<Obstacle> for Stop {
    fn from(obstacle: Obstacle) -> Self {
        Self::Stuck(Stuck {
            obstacle,
            region: Vec::new(),
        })
    }
}

/// Enclosures of some roots, and what was seen on the way.
pub struct Enclosed {
    pub values: Vec<Enclosure>,
    pub scale: Rc<Scale>,
    pub kinks: Vec<Id>,
    pub work: u64,
}

pub struct Engine {
    pub graph: Graph,
    pub shapes: Vec<Shape>,
    pub effort: u32,
    left: Cell<u64>,
    scales: RefCell<HashMap<(BigUint, u32), Rc<Scale>>>,
}

impl Engine {
    pub fn new(mut graph: Graph, effort: u32) -> Self {
        let engine = Self {
            shapes: shapes(&mut graph),
            graph,
            effort: effort.max(1),
            left: Cell::new(0),
            scales: RefCell::default(),
        };
        engine.refill(1);
        engine
    }

    /// Sets the budget to one part in `parts` of a whole one.
    pub fn refill(&self, parts: u64) {
        self.left.set(WORK * u64::from(self.effort) / parts);
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    pub fn spend(&self, work: u64) {
        self.left.set(self.left().saturating_sub(work));
    }

    /// A limit that is `base` at effort 1.
    pub fn limit(&self, base: usize) -> usize {
        base.saturating_mul(self.effort as usize)
    }

    pub fn shape(&self, roots: &[Id]) -> Shape {
        roots
            .iter()
            .map(|&root| self.shapes[root])
            .fold(Shape::CONSTANT, Shape::join)
    }

    pub fn scale(&self, setting: &Setting) -> Rc<Scale> {
        let mut scales = self.scales.borrow_mut();
        if scales.len() >= MAX_SCALES {
            scales.clear();
        }
        let entry = scales.entry((setting.factor.clone(), setting.bits));
        entry.or_insert_with(|| Rc::new(setting.scale())).clone()
    }

    /// Runs the encloser within the budget.
    pub fn run(
        &self,
        encloser: &mut Encloser,
        roots: &[Id],
        mesh: &Mesh,
    ) -> Result<Vec<Enclosure>, Failure> {
        (encloser.work, encloser.limit) = (0, self.left());
        let values = encloser.enclose(roots, mesh);
        self.spend(100 + encloser.work);
        values
    }

    pub fn enclose(
        &self,
        roots: &[Id],
        region: &[(Ratio, Ratio)],
        setting: &Setting,
    ) -> Result<Enclosed, Failure> {
        let scale = self.scale(setting);
        let mut encloser = Encloser::new(&self.graph, region, setting.degree, &scale);
        let values = self.run(&mut encloser, roots, &setting.mesh)?;
        let (kinks, work) = (encloser.kinks, encloser.work);
        Ok(Enclosed {
            values,
            scale,
            kinks,
            work,
        })
    }
}
