//! The shapes of certificate that are tried, from small to large: which products of facts, and
//! which monomials in the squares that they are multiplied by.

use super::grading::{Grade, Grading};
use super::ideal::Ideal;
use super::meter::Meter;
use super::packed::{Packed, Powers, Ring};
use super::program::{Block, Product, Program, Square};
use super::{rounding, simplex};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{EXTRA_DEGREE, MAX_PRODUCTS, MAX_ROOTS_OF_SQUARES, TERM_WORK};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

pub struct Shapes<'a> {
    ring: &'a Ring,
    ideal: &'a Ideal,
    /// The product of each fact alone.
    facts: Vec<Rc<Product>>,
    products: HashMap<Vec<usize>, Rc<Product>>,
    /// The products of each program that has failed, with the numbers of their roots. One that has
    /// the same is a multiple of it.
    tried: HashSet<Vec<(Vec<usize>, usize)>>,
    meter: Meter<'a>,
}

fn alone(product: &Rc<Product>, root: Powers) -> Block {
    Block {
        product: product.clone(),
        roots: vec![Packed::monomial(root)],
    }
}

fn unit() -> Rc<Product> {
    Rc::new(Product {
        factors: Vec::new(),
        value: Packed::one(),
        is_strict: true,
    })
}

impl<'a> Shapes<'a> {
    pub fn new(ring: &'a Ring, ideal: &'a Ideal, facts: Vec<Product>, meter: Meter<'a>) -> Self {
        Self {
            ring,
            ideal,
            facts: facts.into_iter().map(Rc::new).collect(),
            products: HashMap::new(),
            tried: HashSet::new(),
            meter,
        }
    }

    /// A sum of the facts themselves, and of those of their monomials that are squares.
    pub fn linear(&self) -> Option<Vec<Square>> {
        let all = self.facts.iter().flat_map(|fact| fact.value.0.keys());
        let members = self.ideal.members.iter();
        let all = all.chain(members.flat_map(|member| member.polynomial.0.keys()));
        let half = |powers: &Powers| {
            let each = powers.each().map(|(i, n)| self.ring.power(i, n / 2));
            each.fold(Powers::default(), |all, power| all.times(&power))
        };
        let roots = all.filter(|powers| powers.parity() == 0).map(half);
        let (roots, unit) = (
            BTreeSet::from_iter(roots.chain([Powers::default()])),
            unit(),
        );
        let facts = self.facts.iter().map(|fact| alone(fact, Powers::default()));
        let blocks = facts.chain(roots.into_iter().map(|root| alone(&unit, root)));
        let program = Program::new(blocks.collect(), self.ideal, self.meter)?;
        simplex::solve(&program, self.meter)
    }

    /// The products of facts up to the degree, with as many factors as keep them few. Only a strict
    /// fact is squared, which the squares of a certificate cannot stand for.
    fn products(&mut self, degree: usize) -> Option<Vec<Rc<Product>>> {
        let (mut all, mut from) = (vec![unit()], 0);
        while from < all.len() {
            let mut longer = Vec::new();
            for product in &all[from..] {
                let later = |fact: &&Rc<Product>| {
                    product.factors.last() < fact.factors.last()
                        || fact.is_strict && product.factors == fact.factors
                };
                let fits =
                    |fact: &&Rc<Product>| product.value.degree() + fact.value.degree() <= degree;
                let facts = self.facts.iter().filter(later).filter(fits);
                longer.extend(facts.map(|fact| (product.clone(), fact)));
            }
            from = all.len();
            if from > 1 && from + longer.len() > MAX_PRODUCTS {
                break;
            }
            for (product, fact) in longer {
                let factors = [&product.factors[..], &fact.factors[..]].concat();
                if !self.products.contains_key(&factors) {
                    let value = product.value.times(&fact.value, self.meter)?;
                    let new = Product {
                        factors: factors.clone(),
                        value: self.ideal.reduce(value, self.meter)?,
                        is_strict: product.is_strict && fact.is_strict,
                    };
                    self.products.insert(factors.clone(), Rc::new(new));
                }
                all.push(self.products[&factors].clone());
            }
        }
        Some(all)
    }

    /// The monomials up to the degree that the equations leave, the least first.
    fn monomials(&self, degree: usize) -> Option<Vec<Powers>> {
        let mut all = vec![Powers::default()];
        for atom in (0..self.ring.len()).map(|i| self.ring.power(i, 1)) {
            let mut at = 0;
            while let Some(next) = all.get(at).map(|powers| powers.times(&atom)) {
                all.extend(
                    (next.degree() <= degree && self.ideal.is_reduced(&next)).then_some(next),
                );
                at += 1;
                (all.len() <= MAX_ROOTS_OF_SQUARES).then_some(())?;
            }
            self.meter.spend(all.len())?;
        }
        all.sort();
        Some(all)
    }

    /// The blocks of each grade, the grades with the least work first.
    fn groups(
        &self,
        products: &[Rc<Product>],
        degree: usize,
        grading: &Grading,
    ) -> Option<Vec<Vec<Block>>> {
        let mut classes: BTreeMap<(Grade, u32), Vec<Powers>> = BTreeMap::new();
        for root in self.monomials(degree / 2)? {
            let class = (grading.grade(&root.times(&root)), grading.class(&root));
            classes.entry(class).or_default().push(root);
        }
        let mut groups: BTreeMap<Grade, Vec<Block>> = BTreeMap::new();
        for product in products.iter().filter(|product| !product.value.is_zero()) {
            let own = grading.grade(&product.value.leading());
            let fits = |root: &&Powers| product.value.degree() + 2 * root.degree() <= degree;
            self.meter.spend(classes.len() / 4)?;
            for ((grade, _), roots) in classes.iter().filter(|(_, roots)| fits(&&roots[0])) {
                let roots =
                    Vec::from_iter(roots.iter().take_while(fits).copied().map(Packed::monomial));
                self.meter.spend(TERM_WORK * (3 + roots.len()))?;
                let grade = own.iter().zip(grade).map(|(a, b)| a + b).collect();
                let product = product.clone();
                groups
                    .entry(grade)
                    .or_default()
                    .push(Block { product, roots });
            }
        }
        let mut groups = Vec::from_iter(groups.into_values());
        groups.sort_by_cached_key(|blocks| Program::work(blocks));
        Some(groups)
    }

    /// `None` if it has been tried, or would take too much of the work that is left.
    fn program(&mut self, blocks: Vec<Block>) -> Option<Program> {
        let shape = |block: &Block| (block.product.factors.clone(), block.roots.len());
        let is_new = self.tried.insert(blocks.iter().map(shape).collect());
        (is_new && self.meter.affords(3 * Program::work(&blocks))).then_some(())?;
        Program::new(blocks, self.ideal, self.meter)
    }

    fn by_monomials(&mut self, blocks: &[Block]) -> Option<Vec<Square>> {
        let each = |block: &Block| {
            Vec::from_iter(
                block
                    .roots
                    .iter()
                    .map(|root| alone(&block.product, root.leading())),
            )
        };
        let program = self.program(blocks.iter().flat_map(each).collect())?;
        simplex::solve(&program, self.meter)
    }

    fn by_squares(&mut self, blocks: &[Block], factors: usize) -> Option<Vec<Square>> {
        let short = blocks
            .iter()
            .filter(|block| block.product.factors.len() <= factors);
        let blocks = Vec::from_iter(short.cloned());
        blocks.iter().find(|block| block.roots.len() > 1)?;
        let program = self.program(blocks)?;
        program.blocks.iter().find(|block| block.roots.len() > 1)?;
        rounding::solve(&program, self.ideal, self.meter)
    }

    /// Raises the degree until a certificate is found or the work runs out.
    pub fn nonlinear(&mut self) -> Option<Vec<Square>> {
        let signed = Vec::from_iter(self.facts.iter().map(|fact| &fact.value));
        let zero = Vec::from_iter(self.ideal.members.iter().map(|member| &member.polynomial));
        let grading = Grading::new(self.ring.len(), &signed, &zero, self.meter)?;
        let highest = signed.iter().chain(&zero).map(|p| p.degree()).max()?;
        for degree in 2..=highest + EXTRA_DEGREE {
            let products = self.products(degree)?;
            if let Some(product) = products.iter().find(|p| p.is_strict && p.value.is_zero()) {
                return Some(vec![Square {
                    product: product.clone(),
                    weight: Ratio::ONE,
                    root: Packed::one(),
                }]);
            }
            let groups = self.groups(&products, degree, &grading)?;
            let mut found = groups.iter().find_map(|blocks| self.by_monomials(blocks));
            for factors in [1, 2, usize::MAX] {
                found = found.or_else(|| {
                    groups
                        .iter()
                        .find_map(|blocks| self.by_squares(blocks, factors))
                });
            }
            if found.is_some() {
                return found;
            }
        }
        None
    }
}
