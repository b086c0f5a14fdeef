//! The expressions of one statement, and their enclosures within a budget.

use super::guard::{Needs, needs};
use super::shape::{Shape, first_degree, shapes};
use super::stop::Stop;
use crate::big::BigUint;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Encloser, Enclosure, Failure, Graph, Id, Mesh, Scale, Setting};
use crate::stage::search::budget::{Budget, ENCLOSURE_OVERHEAD, FIRST_BITS, MAX_SCALES};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// Enclosures of some roots, and what was seen on the way.
pub struct Enclosed {
    pub values: Vec<Enclosure>,
    pub scale: Rc<Scale>,
    pub kinks: Vec<Id>,
    pub work: u64,
}

/// What the evaluators of one statement have in common. A copy shares the scales.
#[derive(Clone)]
pub struct Shared {
    effort: u32,
    /// The scales in use, which remember constants such as pi.
    scales: Rc<RefCell<Scales>>,
}

type Scales = HashMap<(BigUint, u32), Rc<Scale>>;

impl Shared {
    pub fn new(effort: u32) -> Self {
        Self {
            effort,
            scales: Rc::default(),
        }
    }
}

/// Checks that the integrand of an integral is defined between its ends at a point, and returns the
/// precision that took. That takes pieces, so the layer of pieces supplies it.
pub type IntegrandCheck = fn(&Evaluator, Id, &[Ratio], &Setting) -> Result<u32, Stop>;

pub struct Evaluator {
    pub graph: Graph,
    pub shapes: Vec<Shape>,
    pub budget: Budget,
    pub integrand_check: IntegrandCheck,
    scales: Rc<RefCell<Scales>>,
}

impl Evaluator {
    pub fn new(mut graph: Graph, shared: &Shared, integrand_check: IntegrandCheck) -> Self {
        Self {
            shapes: shapes(&mut graph),
            graph,
            budget: Budget::new(shared.effort),
            integrand_check,
            scales: shared.scales.clone(),
        }
    }

    pub fn shape(&self, roots: &[Id]) -> Shape {
        roots
            .iter()
            .map(|&root| self.shapes[root])
            .fold(Shape::CONSTANT, Shape::join)
    }

    /// The guard of a node with a domain, and what it needs.
    pub fn requirement(&self, node: Id) -> Option<(Id, Needs)> {
        self.shapes[node].guard.zip(needs(&self.graph, node))
    }

    pub fn first_setting(&self, roots: &[Id]) -> Setting {
        Setting::new(FIRST_BITS, first_degree(&self.shape(roots)))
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
        (encloser.work, encloser.limit) = (0, self.budget.left());
        let values = encloser.enclose(roots, mesh);
        self.budget.spend(ENCLOSURE_OVERHEAD + encloser.work);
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
