//! Where a piece may be cut.

use super::points::compute;
use super::posed::Posed;
use crate::stage::kernel::rounding::{Dyadic, Id, Node, Op1, Range, Table};

/// A range of more binades than this is also cut by its exponents.
const MANY_BINADES: i64 = 6;
/// Below every float.
const FLOOR: i64 = -1080;

/// A short number near the middle. Binades end at short numbers.
fn middle(lo: &Dyadic, hi: &Dyadic) -> Dyadic {
    (lo + hi).scaled(-1).nearest((hi - lo).binade() - 2)
}

/// A power of two between the exponents of the ends, for a range that is not negative.
fn by_exponents(lo: &Dyadic, hi: &Dyadic) -> Option<Dyadic> {
    let (low, high) = (if lo.is_zero() { FLOOR } else { lo.binade() }, hi.binade());
    let far = if high > 8 {
        high / 2
    } else {
        high - 2 - high.abs() / 2
    };
    (high - low > MANY_BINADES).then(|| Dyadic::power(far.max((low + high) / 2)))
}

/// The points to try, for a range that has more than one value.
pub fn points(range: &Range) -> Vec<Dyadic> {
    let Some((lo, hi)) = range.ends().filter(|(lo, hi)| lo < hi) else {
        return Vec::new();
    };
    let other = match (lo.is_negative(), hi.is_positive()) {
        (true, true) => Some(Dyadic::ZERO),
        (false, _) => by_exponents(lo, hi),
        (true, false) => by_exponents(&-hi, &-lo).map(|at| -&at),
    };
    let mut points: Vec<Dyadic> = other.into_iter().chain([middle(lo, hi)]).collect();
    points.dedup();
    points
}

/// The value of a `floor` or of a test, if the table has only one.
fn discrete(table: &Table, i: Id) -> Option<Dyadic> {
    match &table.program.nodes[i] {
        Node::If(test, ..) => table.truth(test).map(|truth| i64::from(truth).into()),
        _ => table.range(i).single().cloned(),
    }
}

/// The nodes that jump, each with the one input that decides where.
pub fn jumps(posed: &Posed) -> Vec<(Id, Id)> {
    // For each node: no input, one, or several.
    let mut inputs: Vec<Option<Option<Id>>> = Vec::new();
    let mut found = Vec::new();
    for (i, node) in posed.program.nodes[..posed.body.end].iter().enumerate() {
        let of = |operands: Vec<Id>| {
            operands
                .into_iter()
                .filter_map(|a| inputs[a])
                .reduce(|a, b| a.filter(|_| a == b))
        };
        let deciding = match node {
            Node::Unary(Op1::Floor, a) => of(vec![*a]),
            Node::If(test, ..) => of(test.operands()),
            _ => None,
        };
        let is_input = posed.inputs.contains(&i);
        found.extend(deciding.flatten().map(|input| (i, input)));
        inputs.push(if is_input {
            Some(Some(i))
        } else {
            of(node.operands())
        });
    }
    found
}

/// A point between two adjacent floats of the input, at which the node jumps. `piece` has no node
/// of the body computed for this piece.
pub fn at_jump(piece: &Table, posed: &Posed, (node, input): (Id, Id)) -> Option<Dyadic> {
    let format = piece.at(input).format()?;
    let value = |x: &Dyadic| {
        let mut table = Table::new(piece.program, piece.arithmetic);
        table.pin(input, x);
        compute(&mut table, 0..node + 1)?;
        discrete(&table, node)
    };
    let (lo, hi) = piece
        .range(input)
        .ends()
        .filter(|_| posed.body.contains(&node))?;
    let (mut lo, mut hi) = (lo.clone(), hi.clone());
    let (first, last) = (value(&lo)?, value(&hi)?);
    let threshold = &(&first + &last).scaled(-1).below(0) + &Dyadic::power(-1);
    let side = |value: Dyadic| value < threshold;
    if first == last {
        return None;
    }
    let start = side(first);
    loop {
        let inner = points(&Range::Span(lo.clone(), hi.clone()))
            .into_iter()
            .map(|at| format.round(&at));
        let halfway = (&lo + &hi).scaled(-1);
        let Some(at) = inner
            .chain([format.round(&halfway)])
            .find(|at| lo < *at && *at < hi)
        else {
            return Some(halfway);
        };
        let end = if side(value(&at)?) == start {
            &mut lo
        } else {
            &mut hi
        };
        *end = at;
    }
}
