//! Whether the fields are continuous on a tube in which some of their terms change their case.
//!
//! With a case fixed for each such term, a term is continuous. Points that approach `x` have a
//! subsequence with one choice of cases, and at `x` each of those cases holds or is on its edge.
//! So a term is continuous if every choice that is near in this sense gives it its true value.

use crate::stage::kernel::rules::{Op, Term, int};
use crate::stage::search::budget::{CONTINUITY_WORK, MAX_JUMP_CHOICES};
use crate::stage::search::evaluate::Shared;
use crate::stage::search::rules::{Watch, prove};
use crate::stage::syntax::{Relation, Unary};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};

/// For each term, the jumps inside it that it has not been shown to smooth over.
type Open = HashMap<Term, BTreeSet<Term>>;

pub struct Continuity<'a> {
    fields: &'a [Term],
    watch: &'a Watch,
    shared: &'a Shared,
    work: Cell<u64>,
    /// By the jumps of a step.
    verdicts: RefCell<HashMap<Vec<Term>, Option<Term>>>,
    /// By a term and its open jumps.
    shown: RefCell<HashMap<(Term, BTreeSet<Term>), bool>>,
}

fn compared(a: &Term, relation: Relation, b: &Term) -> Term {
    a.join(Op::Compare(relation), b)
}

/// The number of cases of a jump that can be smoothed over.
fn case_count(jump: &Term) -> Option<usize> {
    match jump.op() {
        Op::If => Some(2),
        Op::Unary(Unary::Sign) => Some(3),
        _ => None,
    }
}

/// Holds wherever points arbitrarily near give the test this truth, and perhaps elsewhere.
fn closure(test: &Term, holds: bool) -> Term {
    use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
    let both = |a: Term, b: Term, is_and: bool| a.join(if is_and { Op::And } else { Op::Or }, &b);
    match (test.op(), test.args()) {
        (Op::Compare(relation), [a, b]) => match (relation, holds) {
            (Lt | Le, true) | (Gt | Ge, false) => compared(a, Le, b),
            (Gt | Ge, true) | (Lt | Le, false) => compared(a, Ge, b),
            (Eq, true) | (Ne, false) => compared(a, Eq, b),
            (Eq, false) | (Ne, true) => int(1),
        },
        (Op::Within, [z, lo, hi]) => closure(
            &compared(lo, Le, z).join(Op::And, &compared(z, Le, hi)),
            holds,
        ),
        (Op::Not, [a]) => closure(a, !holds),
        (Op::And, [a, b]) => both(closure(a, holds), closure(b, holds), holds),
        (Op::Or, [a, b]) => both(closure(a, holds), closure(b, holds), !holds),
        (Op::Implies, [a, b]) => both(closure(a, !holds), closure(b, holds), !holds),
        (Op::Iff, [a, b]) => {
            let alike = |first: bool| both(closure(a, first), closure(b, first == holds), true);
            both(alike(true), alike(false), false)
        }
        _ => int(1),
    }
}

/// A term with one case taken for each of its open jumps.
struct Choice<'a> {
    open: &'a Open,
    cases: HashMap<&'a Term, usize>,
    images: HashMap<Term, Term>,
    /// That each case holds or is on its edge.
    near: Vec<Term>,
}

impl Choice<'_> {
    fn image(&mut self, term: &Term) -> Term {
        if self.open[term].is_empty() {
            return term.clone();
        } else if let Some(known) = self.images.get(term) {
            return known.clone();
        }
        let args = term.args();
        let image = match (self.cases.get(term).copied(), term.op()) {
            (Some(case), Op::If) => {
                let test = self.image(&args[0]);
                self.near.push(closure(&test, case == 0));
                self.image(&args[1 + case])
            }
            (Some(case), _) => {
                let relation = [Relation::Le, Relation::Eq, Relation::Ge][case];
                let argument = self.image(&args[0]);
                self.near.push(compared(&argument, relation, &int(0)));
                int(case as i64 - 1)
            }
            (None, op) => Term::new(op.clone(), args.iter().map(|arg| self.image(arg)).collect()),
        };
        self.images.insert(term.clone(), image.clone());
        image
    }
}

impl<'a> Continuity<'a> {
    pub fn new(fields: &'a [Term], watch: &'a Watch, shared: &'a Shared, effort: u32) -> Self {
        Self {
            fields,
            watch,
            shared,
            work: Cell::new(CONTINUITY_WORK * u64::from(effort)),
            verdicts: RefCell::default(),
            shown: RefCell::default(),
        }
    }

    fn is_shown(&self, claim: &Term) -> bool {
        let tried = prove(
            claim,
            self.watch,
            &[],
            self.work.get() / 4,
            self.shared,
            &|_| false,
        );
        self.work.set(self.work.get().saturating_sub(tried.work));
        tried.result.is_ok()
    }

    fn is_continuous(&self, term: &Term, open: &Open) -> bool {
        let counts: Option<Vec<usize>> = open[term].iter().map(case_count).collect();
        let total = |counts: &Vec<usize>| counts.iter().fold(1, |n: usize, k| n.saturating_mul(*k));
        let Some(counts) = counts.filter(|counts| total(counts) <= MAX_JUMP_CHOICES) else {
            return false;
        };
        (0..total(&counts)).all(|number| {
            let digits = counts.iter().scan(number, |rest, count| {
                let digit = *rest % count;
                *rest /= count;
                Some(digit)
            });
            let mut choice = Choice {
                open,
                cases: open[term].iter().zip(digits).collect(),
                images: HashMap::new(),
                near: Vec::new(),
            };
            let same = compared(&choice.image(term), Relation::Eq, term);
            let near = choice.near.iter().rev();
            self.is_shown(&near.fold(same, |claim, near| near.join(Op::Implies, &claim)))
        })
    }

    /// Of the terms that may change their case, one at which a field is not shown to be continuous.
    pub fn real_jump(&self, jumps: &[Term]) -> Option<Term> {
        if jumps.is_empty() {
            return None;
        }
        let mut verdicts = self.verdicts.borrow_mut();
        let find = || {
            self.fields
                .iter()
                .find_map(|field| self.open_jump(field, jumps))
        };
        verdicts.entry(jumps.to_vec()).or_insert_with(find).clone()
    }

    /// From the leaves up, so that each proof is about the least term that smooths its jumps over.
    fn open_jump(&self, field: &Term, jumps: &[Term]) -> Option<Term> {
        let mut open = Open::new();
        for part in field.subterms(|_| false) {
            let inner = part.args().iter().flat_map(|arg| open[arg].iter().cloned());
            let own: BTreeSet<Term> = inner
                .chain(jumps.contains(&part).then(|| part.clone()))
                .collect();
            let is_number = matches!(
                part.op(),
                Op::If | Op::Unary(_) | Op::Power(_) | Op::Binary(_)
            );
            open.insert(part.clone(), own.clone());
            if is_number && !own.is_empty() {
                let mut shown = self.shown.borrow_mut();
                if *shown
                    .entry((part.clone(), own))
                    .or_insert_with(|| self.is_continuous(&part, &open))
                {
                    open.insert(part, BTreeSet::new());
                }
            }
        }
        open[field].first().cloned()
    }
}
