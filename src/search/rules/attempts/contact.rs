//! Finds where a term is 0 or has no value: on a face of the box, on a wall, or at a corner.

use super::walls::walls;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Signs, Term, int, num, operands};
use crate::stage::search::budget::{
    CONTACT_BITS, CORNER_UNKNOWNS, MAX_CONTACT_DENOMINATOR, SNAP_TOLERANCES,
};
use crate::stage::search::evaluate::{Span, Tape};
use crate::stage::search::numbers::simplest;
use crate::stage::search::rules::steps::boxes::{rational, value_at};
use crate::stage::search::rules::steps::goal::{Goal, Side, parts, unknowns};
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::search::rules::steps::substitute::{is_pinned, with_values};
use crate::stage::search::rules::steps::survey::{inner_point, span_of};
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Unary};

/// The set where an unknown has a position, which may depend on the others.
#[derive(Clone, Debug)]
pub struct Face {
    pub unknown: Term,
    pub position: Term,
    /// Which bound of the unknown the position is. `None` if the goal lies on both sides of it.
    pub side: Option<Side>,
}

/// The faces on whose intersection the term is 0 or has no value. There is at least one.
pub type Contact = Vec<Face>;

/// Whether the term seems to be 0 or to blow up all along the intersection of the faces.
pub fn touches(goal: &Goal, term: &Term, faces: &[Face]) -> bool {
    let values: Vec<(Term, Term)> = faces
        .iter()
        .map(|face| (face.unknown.clone(), face.position.clone()))
        .collect();
    let there = with_values(term, &values);
    let all = unknowns([term, &there]);
    let tape = Tape::new([term, &there], &all);
    let points = || {
        (0..)
            .map(|k| inner_point(goal, &all, k))
            .take(if all.len() > faces.len() { 12 } else { 1 })
    };
    let is_finite = |spans: &[Span], term: &Term| {
        parts(term).iter().all(|part| {
            spans[tape.position(part)].is_finite() || matches!(part.op(), Op::Integral(_))
        })
    };
    let mut estimates: Vec<(Vec<f64>, Vec<Span>)> = points()
        .map(|point| (point.clone(), tape.at(&point)))
        .collect();
    goal.charge(20 * tape.terms.len() as u64);
    if estimates.iter().any(|(_, spans)| is_finite(spans, term)) {
        estimates.retain(|(_, spans)| is_finite(spans, term));
    }
    // A power whose exponent varies may blow up on a part of the face only.
    let varies = |part: &Term| {
        matches!(part.op(), Op::Binary(Binary::Pow)) && !unknowns([&part.args()[1]]).is_empty()
    };
    if faces.len() == 1 && parts(term).iter().any(varies) {
        estimates.sort_by_key(|(_, spans)| is_finite(spans, &there));
    }
    estimates.iter().take(2).all(|(point, spans)| {
        if is_finite(spans, &there) && !spans[tape.position(&there)].signs().meets(Signs::ZERO) {
            return false;
        }
        // An integral has no value here that is sharp enough to tell.
        if parts(&there)
            .iter()
            .any(|part| matches!(part.op(), Op::Integral(_)))
        {
            let is_pole = |part: &Term| match (part.op(), part.args()) {
                (Op::Binary(Binary::Div), [_, d]) => spans[tape.position(d)] == Span::point(0.0),
                _ => false,
            };
            return parts(&there).iter().any(is_pole);
        }
        let point: Vec<Ratio> = point.iter().copied().map(rational).collect();
        let value = value_at(goal, &there, &all, &point, CONTACT_BITS);
        value.is_none_or(|(lo, hi)| lo <= Ratio::ZERO && hi >= Ratio::ZERO)
    })
}

/// The two ends of the unknown: a constant wall where there is one, else its bound.
fn ends(goal: &Goal, unknown: &Term, edges: &[Face]) -> Vec<Face> {
    let end = |side: Side| {
        let bound = goal.bound(unknown, side)?;
        let is_there = |edge: &&Face| {
            let near = |span: Span| {
                (span.middle() - side.of(goal.span(unknown))).abs() <= 1e-11 * span.magnitude()
            };
            edge.unknown == *unknown
                && edge.side == Some(side)
                && unknowns([&edge.position]).is_empty()
                && near(span_of(goal, &edge.position))
        };
        let own = Face {
            unknown: unknown.clone(),
            position: num(bound.value.clone()),
            side: Some(side),
        };
        Some(edges.iter().find(is_there).cloned().unwrap_or(own))
    };
    Side::BOTH.into_iter().filter_map(end).collect()
}

fn inner(goal: &Goal, unknown: &Term, position: Term) -> Option<Face> {
    let offset = unknown - &position;
    let signs = span_of(goal, &offset).signs() & signs_of(goal, &offset);
    (signs.meets(Signs::NEGATIVE) && signs.meets(Signs::POSITIVE)).then(|| Face {
        unknown: unknown.clone(),
        position,
        side: None,
    })
}

/// The walls of the goal, as faces.
pub fn edges(goal: &Goal) -> Vec<Face> {
    let all = walls(goal).into_iter().filter(|wall| wall.side().is_some());
    all.map(|wall| Face {
        side: wall.side(),
        unknown: wall.unknown,
        position: wall.position,
    })
    .collect()
}

/// Drops each face that the contact does not need.
fn fewest(goal: &Goal, term: &Term, mut faces: Contact) -> Contact {
    for i in (0..faces.len()).rev() {
        let face = faces.remove(i);
        if faces.is_empty() || !touches(goal, term, &faces) {
            faces.insert(i, face);
        }
    }
    faces
}

fn movable(goal: &Goal, term: &Term) -> Vec<Term> {
    unknowns([term])
        .into_iter()
        .filter(|unknown| !is_pinned(goal, unknown))
        .collect()
}

/// A wall between unknowns on which the term is 0 or blows up.
pub fn on_wall(goal: &Goal, term: &Term) -> Option<Face> {
    let own = movable(goal, term);
    let mut slanted = edges(goal)
        .into_iter()
        .filter(|edge| own.contains(&edge.unknown) && !unknowns([&edge.position]).is_empty());
    slanted.find(|edge| touches(goal, term, std::slice::from_ref(edge)))
}

/// A contact at the places where they usually are: the ends, 0, the walls and the diagonals.
pub fn find(goal: &Goal, term: &Term) -> Option<Contact> {
    let (own, edges) = (movable(goal, term), edges(goal));
    let places: Vec<Vec<Face>> = own
        .iter()
        .map(|x| {
            inner(goal, x, int(0))
                .into_iter()
                .chain(ends(goal, x, &edges))
                .collect()
        })
        .collect();
    let pairs = own
        .iter()
        .enumerate()
        .flat_map(|(i, x)| own[..i].iter().map(move |y| (x, y)));
    let diagonals = pairs
        .flat_map(|(x, y)| [inner(goal, x, y.clone()), inner(goal, x, -y)])
        .flatten();
    let is_contact = |face: &Face| touches(goal, term, std::slice::from_ref(face));
    let face = (places
        .iter()
        .flatten()
        .find(|face| is_contact(face))
        .cloned())
    .or_else(|| on_wall(goal, term))
    .or_else(|| diagonals.take(4 * CORNER_UNKNOWNS).find(is_contact));
    if face.is_some() || own.len() < 2 {
        return face.map(|face| vec![face]);
    }
    let mut corners: Vec<Contact> = vec![Vec::new()];
    for choices in places.iter().filter(|choices| !choices.is_empty()) {
        let extended = choices.iter().flat_map(|face| {
            corners
                .iter()
                .map(move |corner| [corner.clone(), vec![face.clone()]].concat())
        });
        corners = extended.take(1 << CORNER_UNKNOWNS).collect();
    }
    let corner = corners
        .into_iter()
        .find(|corner| !corner.is_empty() && touches(goal, term, corner))?;
    Some(fewest(goal, term, corner))
}

/// Simple constants near `x`, the simplest kinds first.
fn constants_near(x: f64, tolerance: f64) -> Vec<Term> {
    let simple = |f: fn(f64) -> f64| {
        let (a, b) = (f(x - tolerance), f(x + tolerance));
        let q = simplest(&rational(a.min(b)), &rational(a.max(b)));
        (a.is_finite() && b.is_finite() && *q.denominator() <= MAX_CONTACT_DENOMINATOR.into())
            .then(|| num(q))
    };
    let signed = |term: Term| if x < 0.0 { -term } else { term };
    let kinds = [
        Some(num(simplest(
            &rational(x - tolerance),
            &rational(x + tolerance),
        ))),
        simple(|x| x / std::f64::consts::PI).map(|q| q * Term::pi()),
        simple(|x| x * x).map(|q| signed(q.call(Unary::Sqrt))),
        simple(libm::log).map(|q| q.call(Unary::Exp)),
        simple(libm::exp)
            .filter(|q| *q != int(0))
            .map(|q| q.call(Unary::Ln)),
    ];
    kinds.into_iter().flatten().collect()
}

/// The terms that are 0 at the edge of the domain of a function in the term.
fn guards(term: &Term) -> Vec<Term> {
    let own = |part: Term| match part.op() {
        Op::Unary(Unary::Sqrt | Unary::Cbrt) | Op::Binary(Binary::Pow) => {
            vec![part.args()[0].clone()]
        }
        Op::Unary(function) if function.row().domain != Domain::Reals => {
            operands(&part).split_off(1)
        }
        _ => Vec::new(),
    };
    parts(term)
        .into_iter()
        .flat_map(own)
        .filter(|guard| !unknowns([guard]).is_empty())
        .collect()
}

/// A contact near the point at which the checker is stuck, of the term or of a root in it.
pub fn find_near(goal: &Goal, term: &Term, point: &[(Term, f64)]) -> Option<Contact> {
    let (own, edges) = (movable(goal, term), edges(goal));
    for target in [term.clone()].into_iter().chain(guards(term)) {
        for tolerance in SNAP_TOLERANCES {
            let places = |(x, value): &(Term, f64)| {
                let reach = tolerance * goal.span(x).width().min(value.abs().max(1.0));
                let at_end = ends(goal, x, &edges)
                    .into_iter()
                    .filter(|end| (span_of(goal, &end.position).middle() - value).abs() <= reach);
                at_end
                    .chain(
                        constants_near(*value, reach)
                            .into_iter()
                            .filter_map(|position| inner(goal, x, position)),
                    )
                    .collect::<Vec<Face>>()
            };
            let used = point
                .iter()
                .filter(|(x, _)| own.contains(x) && unknowns([&target]).contains(x));
            let all: Vec<Vec<Face>> = used
                .map(places)
                .filter(|places| !places.is_empty())
                .collect();
            if let Some(face) = all
                .iter()
                .flatten()
                .find(|face| touches(goal, &target, std::slice::from_ref(face)))
            {
                return Some(vec![face.clone()]);
            }
            let corner: Contact = all.iter().map(|places| places[0].clone()).collect();
            if corner.len() > 1 && touches(goal, &target, &corner) {
                return Some(fewest(goal, &target, corner));
            }
        }
    }
    None
}

/// Whether the term seems to be 0 everywhere.
pub fn vanishes(goal: &Goal, term: &Term) -> bool {
    touches(goal, term, &[])
}

/// The corners of two unknowns' ends.
fn corners(goal: &Goal, own: &[Term]) -> Vec<[Face; 2]> {
    let edges = edges(goal);
    let all: Vec<Face> = own.iter().flat_map(|x| ends(goal, x, &edges)).collect();
    let pairs = all
        .iter()
        .enumerate()
        .flat_map(|(i, a)| all[..i].iter().map(move |b| [b.clone(), a.clone()]));
    pairs
        .filter(|[a, b]| a.unknown != b.unknown)
        .take(1 << CORNER_UNKNOWNS)
        .collect()
}

/// A corner of the face at which a series in the distance from the face may break down: where the
/// term has another contact, or a root or a divisor in it is 0.
pub fn corner_of(goal: &Goal, term: &Term, face: &Face) -> Option<[Face; 2]> {
    let divisor =
        |part: Term| matches!(part.op(), Op::Binary(Binary::Div)).then(|| part.args()[1].clone());
    let inner: Vec<Term> = guards(term)
        .into_iter()
        .chain(parts(term).into_iter().filter_map(divisor))
        .collect();
    let is_own = |end: &Face| end.unknown == face.unknown && end.side == face.side;
    corners(goal, &movable(goal, term))
        .into_iter()
        .find(|corner| {
            let Some(at) = corner.iter().position(is_own) else {
                return false;
            };
            let only_there = |guard: &Term| {
                touches(goal, guard, corner) && !touches(goal, guard, &corner[at..=at])
            };
            touches(goal, term, &corner[1 - at..=1 - at]) || inner.iter().any(only_there)
        })
}
