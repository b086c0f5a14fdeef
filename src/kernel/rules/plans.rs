//! The twin of `check_integral`: the claims that a plan for an integral rests on.
//!
//! Reading an expression under more names is what `it_moved` does to its term.

use super::digits::Derivation;
use super::reading::Terms;
use super::steps::Theorem;
use super::syntax::{Op, Term, int};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Binder, Claim, Expr, Kind, Relation, Unary};
use indexmap::IndexMap;
use std::cell::RefCell;

/// The integrand is `form`, which is the derivative of `main` but for at most that of `spread`.
#[derive(Clone, Debug)]
pub struct Primitive {
    pub form: Expr,
    pub main: Expr,
    pub spread: Expr,
}

/// What lies between the outermost cut and an end.
#[derive(Clone, Debug)]
pub enum Tail {
    Closed,
    /// Both antiderivatives fade towards the end, like the height times a power of the gap.
    Fading {
        primitive: Primitive,
        height: Expr,
        rate: Ratio,
    },
}

/// It starts where the last one stops.
#[derive(Clone, Debug)]
pub enum Piece {
    Primitive {
        stop: Expr,
        primitive: Primitive,
    },
    /// The integrand is `form`, which is within the slack of the model.
    Quadrature {
        stop: Expr,
        form: Expr,
        model: Expr,
        slack: Expr,
    },
}

/// A range of integration, from its lower end to its upper one.
#[derive(Clone, Debug)]
pub struct Parts {
    pub lowest: Tail,
    pub start: Expr,
    pub middle: Vec<Piece>,
    pub highest: Tail,
}

#[derive(Clone, Debug)]
pub enum Plan {
    Parts {
        is_upwards: bool,
        parts: Box<Parts>,
    },
    /// Where the expression is at most 0, and where it is at least 0.
    Sides(Expr, Box<[Plan; 2]>),
    /// Where the claim holds, and where it fails. An inner integral may not have them.
    Cases(Claim, Box<[Plan; 2]>),
}

/// An integral that lies within `error` of `estimate`.
#[derive(Clone, Debug)]
pub struct Planned {
    /// As it is written, without calls.
    pub integral: Expr,
    pub is_improper: bool,
    /// The names of the inner integral's value and of the variable of integration, then the parameters.
    pub names: Vec<String>,
    pub body: Expr,
    pub inner: Option<Box<Planned>>,
    /// Where the inner integral exists.
    pub zone: Claim,
    pub estimate: Expr,
    pub error: Expr,
    pub plan: Plan,
}

impl Piece {
    pub fn stop(&self) -> &Expr {
        match self {
            Self::Primitive { stop, .. } | Self::Quadrature { stop, .. } => stop,
        }
    }
}

/// The integral of `body` over `variable`.
pub fn integral(body: Expr, variable: &str, [from, to]: [Expr; 2]) -> Expr {
    let (binder, variable) = (Binder::Integral, variable.to_owned());
    Expr::new(
        Kind::Bind {
            binder,
            body,
            variable,
            from,
            to,
        },
        0..0,
    )
}

/// The claims under which the sides of [`Plan::Sides`] stand.
pub fn sides(edge: &Expr) -> [Claim; 2] {
    let zero = Expr::whole_number(0);
    [
        Claim::Compare(Relation::Le, edge.clone(), zero.clone()),
        Claim::Compare(Relation::Le, zero, edge.clone()),
    ]
}

/// Derives a claim over these variables.
pub(crate) type Prove<'a> = &'a dyn Fn(&[String], &Term) -> Option<Theorem>;

/// Accepts the claims that it gets a derivation for, and keeps those.
pub(crate) struct Judge<'a> {
    prove: Prove<'a>,
    proofs: RefCell<IndexMap<Term, Derivation>>,
}

/// How many of a scene's names a term does not know.
#[derive(Clone, Copy)]
enum Level {
    Parameters = 2,
    Variable = 1,
    Inner = 0,
}

use Level::{Inner, Parameters, Variable};

/// An integrand, and where it is looked at.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub judge: &'a Judge<'a>,
    pub names: &'a [String],
    pub guard: &'a Claim,
    pub zone: &'a Claim,
    pub inner: Option<&'a Planned>,
    pub body: &'a Expr,
}

/// A set of values of the variable of integration, as a term at either level that has it.
type Region<'a> = &'a dyn Fn(Level) -> Option<Term>;

fn compare(a: &Term, relation: Relation, b: &Term) -> Term {
    a.join(Op::Compare(relation), b)
}

fn at_most(a: &Term, b: &Term) -> Term {
    compare(a, Relation::Le, b)
}

fn and(a: &Term, b: &Term) -> Term {
    a.join(Op::And, b)
}

fn abs(a: &Term) -> Term {
    a.call(Unary::Abs)
}

/// `it_at`.
fn at(term: &Term, value: &Term) -> Term {
    match term.op() {
        Op::Var(0) => value.clone(),
        Op::Var(i) => Term::var(i - 1),
        Op::Integral(_) => int(0) / int(0),
        op => Term::new(
            op.clone(),
            Vec::from_iter(term.args().iter().map(|a| at(a, value))),
        ),
    }
}

fn faces(end: &Expr, is_upwards: bool) -> bool {
    end.infinity().is_none_or(|is_above| is_above == is_upwards)
}

impl<'a> Judge<'a> {
    pub fn new(prove: Prove<'a>) -> Self {
        Self {
            prove,
            proofs: RefCell::default(),
        }
    }

    fn accepts(&self, names: &[String], given: &Term, claim: &Term) -> Option<()> {
        let claim = given.join(Op::Implies, claim);
        let derivation = Derivation::universal(&claim, &(self.prove)(names, &claim)?)?;
        self.proofs.borrow_mut().insert(claim, derivation);
        Some(())
    }

    /// `it_checks?`.
    pub fn checks(&self, guard: &Claim, is_inner: bool, planned: &Planned) -> Option<()> {
        let scene = Scene {
            judge: self,
            names: &planned.names,
            guard,
            zone: &planned.zone,
            inner: planned.inner.as_deref(),
            body: &planned.body,
        };
        let covered = |level| scene.covered(level, planned);
        scene.accepts(
            Variable,
            &covered(Variable)?,
            &scene.claim(Variable, scene.zone)?,
        )?;
        scene.shows(&covered, &scene.term(Inner, scene.body)?.under(Op::Any))?;
        scene.plan_fits(is_inner, planned, &planned.plan)?;
        (scene.inner).map_or(Some(()), |inner| self.checks(scene.zone, true, inner))
    }

    /// `it_shown?`. Gives the derivations that PVS needs.
    pub fn shown(self, guard: &Claim, planned: &Planned) -> Option<Vec<Derivation>> {
        let names = &planned.names[Parameters as usize..];
        let given = Terms::new(names.to_vec()).claim(guard).ok()?;
        self.accepts(names, &given, &int(0).under(Op::Any))?;
        self.checks(guard, false, planned)?;
        Some(self.proofs.into_inner().into_values().collect())
    }
}

impl Scene<'_> {
    fn terms(&self, level: Level) -> Terms {
        Terms::new(self.names[level as usize..].to_vec())
    }

    fn term(&self, level: Level, e: &Expr) -> Option<Term> {
        self.terms(level).expr(e).ok()
    }

    /// An expression of the checker, which is continuous where it is defined.
    fn smooth(&self, level: Level, e: &Expr) -> Option<Term> {
        self.term(level, e).filter(|_| !e.jumps())
    }

    fn claim(&self, level: Level, claim: &Claim) -> Option<Term> {
        self.terms(level).claim(claim).ok()
    }

    fn variable(level: Level) -> Term {
        Term::var(Variable as usize - level as usize)
    }

    fn accepts(&self, level: Level, given: &Term, claim: &Term) -> Option<()> {
        self.judge
            .accepts(&self.names[level as usize..], given, claim)
    }

    fn provided(&self, claim: &Term) -> Option<()> {
        self.accepts(Parameters, &self.claim(Parameters, self.guard)?, claim)
    }

    /// `it_shows?`.
    fn shows(&self, region: Region, claim: &Term) -> Option<()> {
        let (region, value) = (region(Inner)?, Term::var(0));
        let Some(inner) = self.inner else {
            return self.accepts(Inner, &region, claim);
        };
        let needs_value = claim.subterms(|_| false).contains(&value);
        if (!needs_value || matches!(claim.op(), Op::Any))
            && self.accepts(Inner, &region, claim).is_some()
        {
            return Some(());
        }
        let off = abs(&(value - self.term(Inner, &inner.estimate)?));
        let known = at_most(&off, &self.term(Inner, &inner.error)?);
        self.accepts(Inner, &and(&region, &known), claim)
    }

    /// `it_before`.
    fn before(&self, level: Level, t: &Term, end: &Expr, is_upwards: bool) -> Option<Term> {
        Some(match (end.infinity(), is_upwards) {
            (Some(_), _) => t.under(Op::Any),
            (None, true) => compare(t, Relation::Lt, &self.smooth(level, end)?),
            (None, false) => compare(&self.smooth(level, end)?, Relation::Lt, t),
        })
    }

    /// `it_covered`.
    fn covered(&self, level: Level, planned: &Planned) -> Option<Term> {
        let (guard, t) = (self.claim(level, self.guard)?, Self::variable(level));
        let [a, b, body] = planned.integral.children()[..] else {
            return None;
        };
        let rising = |a: &Expr, b: &Expr| {
            Some(if !planned.is_improper {
                and(
                    &at_most(&self.smooth(level, a)?, &t),
                    &at_most(&t, &self.smooth(level, b)?),
                )
            } else if faces(a, false) && faces(b, true) {
                and(
                    &self.before(level, &t, a, false)?,
                    &self.before(level, &t, b, true)?,
                )
            } else {
                compare(&int(0), Relation::Lt, &int(0))
            })
        };
        Some(match body.is_total() {
            true => guard,
            false => and(&guard, &rising(a, b)?.join(Op::Or, &rising(b, a)?)),
        })
    }

    /// `it_smooth?`.
    fn is_form(&self, [shut, open]: [Region; 2], form: &Expr) -> Option<Term> {
        let (body, form) = (self.term(Inner, self.body)?, self.smooth(Inner, form)?);
        self.accepts(
            Variable,
            &shut(Variable)?,
            &self.claim(Variable, self.zone)?,
        )?;
        self.shows(shut, &form.under(Op::Any))?;
        if body != form {
            self.shows(open, &compare(&body, Relation::Eq, &form))?;
        }
        Some(form)
    }

    /// `it_primitive?`. Gives both antiderivatives.
    fn is_primitive(&self, regions: [Region; 2], primitive: &Primitive) -> Option<[Term; 2]> {
        let both = |level| {
            Some([
                self.smooth(level, &primitive.main)?,
                self.smooth(level, &primitive.spread)?,
            ])
        };
        let (form, [main, spread]) = (self.is_form(regions, &primitive.form)?, both(Variable)?);
        let defined = and(&main.under(Op::Any), &spread.under(Op::Any));
        self.accepts(Variable, &regions[0](Variable)?, &defined)?;
        let [slope, leeway] = both(Inner)?.map(|term| term.slope(1));
        self.shows(regions[1], &at_most(&abs(&(form - slope?)), &leeway?))?;
        Some([main, spread])
    }

    /// `it_piece_fits?`. Gives the centre and the radius.
    pub fn piece_fits(&self, start: &Expr, piece: &Piece) -> Option<[Term; 2]> {
        let (c, d) = (
            self.smooth(Parameters, start)?,
            self.smooth(Parameters, piece.stop())?,
        );
        self.provided(&at_most(&c, &d))?;
        let between = |relation| {
            move |level| {
                let t = Self::variable(level);
                let above = compare(&self.smooth(level, start)?, relation, &t);
                let below = compare(&t, relation, &self.smooth(level, piece.stop())?);
                Some(and(&self.claim(level, self.guard)?, &and(&above, &below)))
            }
        };
        let regions: [Region; 2] = [&between(Relation::Le), &between(Relation::Lt)];
        match piece {
            Piece::Primitive { primitive, .. } => {
                let [main, spread] = self
                    .is_primitive(regions, primitive)?
                    .map(|f| at(&f, &d) - at(&f, &c));
                Some([main, abs(&spread)])
            }
            Piece::Quadrature {
                stop,
                form,
                model,
                slack,
            } => {
                let (form, near) = (self.is_form(regions, form)?, self.smooth(Inner, model)?);
                let leeway = self.smooth(Inner, slack)?;
                if form != near || leeway != int(0) {
                    self.shows(regions[0], &at_most(&abs(&(form - near)), &leeway))?;
                }
                self.smooth(Variable, model)?;
                let core = integral(model.clone(), &self.names[1], [start.clone(), stop.clone()]);
                Some([
                    self.smooth(Parameters, &core)?,
                    self.smooth(Parameters, slack)? * (d - c),
                ])
            }
        }
    }

    /// `it_tail_fits?`. Gives the centre and the radius of the integral from the end to the cut.
    pub fn tail_fits(
        &self,
        cut: &Expr,
        end: &Expr,
        is_upwards: bool,
        tail: &Tail,
    ) -> Option<[Term; 2]> {
        let c = self.smooth(Parameters, cut)?;
        let Tail::Fading {
            primitive,
            height,
            rate,
        } = tail
        else {
            self.provided(&compare(&c, Relation::Eq, &self.smooth(Parameters, end)?))?;
            return Some([int(0), int(0)]);
        };
        if !faces(end, is_upwards) || *rate <= Ratio::ZERO {
            return None;
        }
        self.provided(&self.before(Parameters, &c, end, is_upwards)?)?;
        let beyond = |relation| {
            move |level| {
                let (t, c) = (Self::variable(level), self.smooth(level, cut)?);
                let past = if is_upwards {
                    compare(&c, relation, &t)
                } else {
                    compare(&t, relation, &c)
                };
                let inside = and(&past, &self.before(level, &t, end, is_upwards)?);
                Some(and(&self.claim(level, self.guard)?, &inside))
            }
        };
        let (shut, open) = (beyond(Relation::Le), beyond(Relation::Lt));
        let [main, spread] = self.is_primitive([&shut, &open], primitive)?;
        let point = end.infinity().is_none().then(|| self.smooth(Variable, end));
        let approach = super::Approach {
            point: point.map_or(Some(None), |point| point.map(Some))?,
            is_upwards,
        };
        let gap = approach.gap(&Term::var(0));
        let (region, exponent) = match approach.point {
            Some(_) => (shut(Variable)?, -rate),
            None => (and(&shut(Variable)?, &at_most(&int(1), &gap)), rate.clone()),
        };
        let scaled = (abs(&main) + abs(&spread)) * super::improper::raised(&gap, exponent);
        self.smooth(Parameters, height)?;
        self.accepts(
            Variable,
            &region,
            &at_most(&scaled, &self.smooth(Variable, height)?),
        )?;
        Some([at(&main, &c), abs(&at(&spread, &c))])
    }

    /// `it_parts_fit?`. Gives the centre and the radius.
    fn parts_fit(&self, is_improper: bool, [a, b]: [&Expr; 2], parts: &Parts) -> Option<[Term; 2]> {
        if !is_improper
            && !matches!(
                (&parts.lowest, &parts.highest),
                (Tail::Closed, Tail::Closed)
            )
        {
            return None;
        }
        let low = self.tail_fits(&parts.start, a, false, &parts.lowest)?;
        let (mut cut, mut each) = (&parts.start, Vec::new());
        for piece in &parts.middle {
            each.push(self.piece_fits(cut, piece)?);
            cut = piece.stop();
        }
        let high = self.tail_fits(cut, b, true, &parts.highest)?;
        let [centre, radius] =
            [0, 1].map(|i| &low[i] + each.iter().rev().fold(int(0), |rest, one| &one[i] + rest));
        Some([centre - &high[0], radius + &high[1]])
    }

    /// `it_plan_fits?`.
    fn plan_fits(&self, is_inner: bool, planned: &Planned, plan: &Plan) -> Option<()> {
        let (tests, plans) = match plan {
            Plan::Parts { is_upwards, parts } => {
                let ends = planned.integral.children();
                let ends = if *is_upwards {
                    [ends[0], ends[1]]
                } else {
                    [ends[1], ends[0]]
                };
                let [centre, radius] = self.parts_fit(planned.is_improper, ends, parts)?;
                let operator = if *is_upwards {
                    Binary::Sub
                } else {
                    Binary::Add
                };
                let off = centre.join(
                    Op::Binary(operator),
                    &self.term(Parameters, &planned.estimate)?,
                );
                return self.provided(&at_most(
                    &(abs(&off) + radius),
                    &self.term(Parameters, &planned.error)?,
                ));
            }
            Plan::Sides(edge, plans) => {
                self.provided(&self.smooth(Parameters, edge)?.under(Op::Any))?;
                (sides(edge), plans)
            }
            Plan::Cases(..) if is_inner => return None,
            Plan::Cases(test, plans) => ([test.clone(), Claim::Not(test.clone().into())], plans),
        };
        tests
            .into_iter()
            .zip(plans.iter())
            .try_for_each(|(test, plan)| {
                let guard = &Claim::And(vec![self.guard.clone(), test]);
                Scene { guard, ..*self }.plan_fits(is_inner, planned, plan)
            })
    }
}
