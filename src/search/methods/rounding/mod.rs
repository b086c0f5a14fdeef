//! Statements about floating-point programs. No other method takes one.

mod cover;
mod cuts;
mod facts;
mod functions;
mod laws;
mod lower;
mod piece;
mod points;
mod posed;
mod settle;
mod sums;
mod work;

use crate::stage::kernel::reals::{Ratio, from_rat, to_rat};
use crate::stage::kernel::rounding::{
    Arithmetic, Halt, Id, Node, Part, Program, Proof, Range, Step, Table, Test, check_floats,
    digits,
};
use crate::stage::search::budget::BLAMED;
use crate::stage::search::numbers::round_down_to_digits;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{
    Answer, Evidence, Note, Obstacle, Outcome, Reason, Rounded, Seen, Unsettled,
};
use crate::stage::syntax::{Claim, Expr, Relation, Statement, Task};
use cover::{Cover, State};
use lower::Reading;
use points::{Runner, ratios};
use posed::{Goal, Posed};
use settle::Search;
use std::collections::HashMap;
use work::{CALL_BITS, Work};

impl From<Obstacle> for Unsettled {
    fn from(obstacle: Obstacle) -> Self {
        Reason::Rounding(obstacle).into()
    }
}

/// The steps before any cut, and the sums that the constraints give a sign.
fn prepare(work: &mut Work, posed: &Posed) -> Result<Vec<Id>, Halt> {
    piece::start(work, posed)?;
    piece::find_signs(work, posed)
}

/// The program with the nodes of the laws, and those laws, if one of them says something.
fn with_laws(
    posed: &Posed,
    claim: &Test,
    arithmetic: &Arithmetic,
) -> Option<(Program, Vec<laws::Candidate>)> {
    let mut program = posed.program.clone();
    let candidates = laws::candidates(&mut program, posed.body.clone());
    let mut work = Work {
        table: Table::new(&program, arithmetic),
        claim,
        steps: Vec::new(),
    };
    let is_used = prepare(&mut work, posed)
        .and_then(|_| piece::cite_laws(&mut work, posed, &candidates))
        .ok()?;
    is_used.then_some((program, candidates))
}

/// The operations that add most to the bound on the piece where it is largest, with their shares.
fn blame(cover: &Cover, count: usize) -> Vec<(Expr, f64)> {
    let size = |state: &State| {
        if let State::Bounded(_, [lo, hi]) = state {
            hi.max(-lo)
        } else {
            0.0
        }
    };
    let worst = cover
        .leaves(count)
        .max_by(|a, b| size(&a.1.state).total_cmp(&size(&b.1.state)));
    let (Some((place, piece)), Goal::Range(subject)) = (worst, &cover.posed.goal) else {
        return Vec::new();
    };
    let mut shares: HashMap<_, (Expr, f64)> = HashMap::new();
    for (node, part) in cover
        .table(place)
        .charges(*subject, CALL_BITS)
        .unwrap_or_default()
    {
        if let Some((source, most)) = cover.posed.sources.get(&node).zip(part.most()) {
            shares
                .entry(source.span())
                .or_insert((source.clone(), 0.0))
                .1 += most.estimate() / size(&piece.state);
        }
    }
    let mut shares: Vec<(Expr, f64)> = shares
        .into_values()
        .filter(|(_, share)| (0.01..=1.05).contains(share))
        .collect();
    shares.sort_by(|a, b| {
        b.1.total_cmp(&a.1)
            .then((a.0.span().start, a.0.span().end).cmp(&(b.0.span().start, b.0.span().end)))
    });
    shares.truncate(BLAMED);
    shares
}

struct Found {
    answer: Answer,
    program: Program,
    conclusion: Test,
    proof: Proof,
    notes: Vec<Note>,
    runs: Vec<(f64, f64)>,
}

fn bound(mut search: Search, statement: &Statement, subject: Id) -> Result<Found, Unsettled> {
    let (count, is_sharp) = search.sharpen()?;
    let Some(Range::Span(lo, hi)) = search.range(count) else {
        return Err(Reason::EmptyCondition.into());
    };
    let posed = search.cover.posed;
    if !posed.stages.is_empty() && !search.runner.is_inhabited {
        return Err(Reason::NoValue.into());
    }
    let places = i64::from(statement.task.digits().unwrap_or(0)).clamp(4, 15) + 1;
    let down = |x: Ratio| {
        if x.is_zero() {
            x
        } else {
            round_down_to_digits(&x, places)
        }
    };
    let (lo, hi) = (down(lo.ratio()), -down(-hi.ratio()));
    let (mut program, mut proof) = (
        search.cover.root.table.program.clone(),
        search.cover.proof(count),
    );
    let ends = [&lo, &hi].map(|end| program.add(Node::Number(end.clone())));
    proof.parts[0]
        .steps
        .splice(0..0, ends.map(|end| Step::Compute(end, 1, 0)));
    let names = statement
        .variables
        .iter()
        .map(|variable| variable.name.clone());
    let seen = search.runner.best.as_ref().and_then(|(_, point, value)| {
        let (lo, hi) = value.ends()?;
        let value = if hi.is_negative() {
            hi
        } else if lo.is_positive() {
            lo
        } else {
            &0.into()
        };
        Some(Note::Seen(Seen {
            value: value.ratio(),
            point: names.zip(ratios(point)).collect(),
        }))
    });
    let blamed = Some(blame(&search.cover, count))
        .filter(|shares| !shares.is_empty())
        .map(Note::Blamed);
    Ok(Found {
        answer: Answer::Range(to_rat(&lo), to_rat(&hi)),
        program,
        conclusion: Test::Within(subject, ends[0], ends[1]),
        proof,
        notes: seen
            .into_iter()
            .chain(blamed)
            .chain((!is_sharp).then_some(Note::Unsharpened))
            .collect(),
        runs: search.runner.runs,
    })
}

fn find(
    statement: &Statement,
    posed: &Posed,
    conclusion: &Test,
    options: &Options,
) -> Result<Found, Unsettled> {
    let claim = &posed.claim(conclusion.clone());
    let arithmetic = Arithmetic::default();
    let (program, candidates) =
        with_laws(posed, claim, &arithmetic).unwrap_or_else(|| (posed.program.clone(), Vec::new()));
    let mut root = Work {
        table: Table::new(&program, &arithmetic),
        claim,
        steps: Vec::new(),
    };
    let holds = |proof, is_vacuous: bool| Found {
        answer: Answer::Holds { room: None },
        program: program.clone(),
        conclusion: conclusion.clone(),
        proof,
        notes: Vec::from_iter(is_vacuous.then_some(Note::Vacuous { is_whole: true })),
        runs: Vec::new(),
    };
    let prepared = prepare(&mut root, posed)
        .and_then(|sums| piece::cite_laws(&mut root, posed, &candidates).map(|_| sums));
    let variable = |i: Id| {
        posed
            .inputs
            .iter()
            .zip(&statement.variables)
            .find(|(input, _)| **input == i)
            .map(|(_, v)| v.name.clone())
    };
    let sums = match (prepared, &posed.goal) {
        (Ok(sums), _) => sums,
        (Err(Halt::TooLarge), _) => {
            return Err(Reason::TooLarge {
                term: None,
                region: Vec::new(),
            }
            .into());
        }
        (Err(Halt::Empty(i)), _)
            if let Some(name) = variable(i).filter(|_| posed.stages.is_empty()) =>
        {
            return Err(Reason::EmptyDomain(name).into());
        }
        (Err(Halt::Empty(_)), Goal::Range(_)) => return Err(Reason::EmptyCondition.into()),
        (Err(Halt::Empty(empty)), Goal::Holds(_)) => {
            return Ok(holds(
                Proof {
                    parts: vec![Part {
                        steps: root.steps,
                        empty,
                        cut: None,
                    }],
                },
                true,
            ));
        }
    };
    if let Some(name) = posed
        .inputs
        .iter()
        .filter(|&&i| *root.table.range(i) == Range::Any)
        .find_map(|&i| variable(i))
    {
        return Err(Obstacle::Unbounded(name).into());
    }
    let correct = Posed::new(
        statement,
        &[],
        Reading {
            libm: None,
            is_verbatim: options.is_verbatim,
        },
    )?;
    let runner = Runner::new(&correct, &statement.variables, &arithmetic);
    let mut search = Search {
        cover: Cover::new(posed, root, &sums),
        runner,
        effort: options.effort,
    };
    search.settle()?;
    let count = search.cover.pieces.len();
    match posed.goal {
        Goal::Range(subject) => bound(search, statement, subject),
        Goal::Holds(_) => {
            let is_vacuous = search
                .cover
                .leaves(count)
                .all(|(_, piece)| matches!(piece.state, State::Vacant));
            Ok(Found {
                runs: search.runner.runs,
                ..holds(search.cover.proof(count), is_vacuous)
            })
        }
    }
}

/// Establishes a statement that has floats, or says why not. `lemmas` has what each statement that
/// it uses says.
pub fn decide(
    statement: &Statement,
    lemmas: &[Option<Claim>],
    options: &Options,
) -> Result<Outcome, Unsettled> {
    if let Some((line, cause)) = &statement.refusal {
        return Err(Obstacle::Refused(*line, cause.clone()).into());
    } else if matches!(
        statement.task,
        Task::Model { .. } | Task::Roots { .. } | Task::Exists(_)
    ) {
        return Err(Obstacle::Task.into());
    } else if statement.flow.is_some()
        || (statement.task.expressions().iter()).any(|e| e.quantifiers() > 0)
    {
        return Err(Obstacle::Quantified.into());
    }
    if let Some(place) = lemmas.iter().position(Option::is_none) {
        return Err(Reason::Unsupported(statement.using[place].statement.name.clone()).into());
    }
    match attempt(statement, lemmas, options) {
        // An argument may have left the domain of its fact.
        Err(outcome) if !lemmas.is_empty() && matches!(*outcome, Outcome::Undecided(_)) => {
            attempt(statement, &[], options)
        }
        found => found,
    }
}

fn attempt(
    statement: &Statement,
    lemmas: &[Option<Claim>],
    options: &Options,
) -> Result<Outcome, Unsettled> {
    let mut posed = Posed::new(
        statement,
        lemmas,
        Reading {
            libm: statement.libm.as_ref().map(from_rat),
            is_verbatim: options.is_verbatim,
        },
    )?;
    // With no fact to cite, this is the attempt that follows.
    if !lemmas.is_empty() && posed.cited.is_empty() {
        return Err(Reason::BeyondBoxes.into());
    }
    // While a range is sought, only the conditions have to hold.
    let conclusion = match &posed.goal {
        Goal::Holds(test) => test.clone(),
        Goal::Range(_) => posed.program.compare(Relation::Eq, posed.zero, posed.zero),
    };
    let Found {
        answer,
        program,
        conclusion,
        proof,
        mut notes,
        runs,
    } = find(statement, &posed, &conclusion, options)?;
    let claim = posed.claim(conclusion.clone());
    if !check_floats(&program, &claim, &proof) {
        return Err(Reason::Rejected.into());
    }
    notes.extend(
        (posed.calls_library && statement.libm.is_none()).then_some(Note::CorrectlyRounded),
    );
    let rounded = Rounded {
        digits: digits(&program, &proof),
        program,
        claim,
        stated: posed.stated(conclusion),
        cited: posed.cited,
        inputs: posed.inputs,
        labels: posed.labels,
        runs,
    };
    Ok(Outcome::Computed {
        answer,
        evidence: Evidence::Floats(Box::new(rounded)),
        notes,
    })
}
