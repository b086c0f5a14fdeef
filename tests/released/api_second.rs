//! A client of the second release, commit 7b2033f, that names with its type every public item that
//! the release added. As with `api.rs`, never edit it to follow the crate.

#![allow(clippy::type_complexity)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use tm2pvs::{
    Answer, InputError, InputErrors, Model, Options, Problem, Rat, Solution, StatementResult,
    Status, Theory,
};

const fn is_auto<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_data<T: Clone + Eq>() {}
const fn is_error<T: Error + Display + 'static>() {}
const fn is_key<T: Copy + Hash>() {}
const fn is_clone<T: Clone>() {}

const _: () = {
    is_auto::<(Answer, InputError, InputErrors, Model, Options)>();
    is_auto::<(Problem, Solution, StatementResult, Status, Theory)>();
    is_data::<(Answer, InputError, InputErrors, Model)>();
    is_data::<(StatementResult, Status, Theory)>();
    is_error::<InputError>();
    is_error::<InputErrors>();
    is_key::<Status>();
    is_clone::<(Options, Problem)>();
};

const _: fn() -> Options = Options::default;
const _: fn(Options, u32) -> Options = Options::with_effort;
const _: fn(Options, usize) -> Options = Options::with_threads;

const _: fn(Vec<u8>) -> Result<Problem, InputErrors> = Problem::parse;
const _: fn(&Problem) -> Vec<&str> = |problem| problem.names().collect();
const _: fn(&Problem, &Options) -> Solution = Problem::solve;

const _: fn(&InputErrors) -> &[InputError] = InputErrors::as_slice;
const _: fn(&InputError) -> Option<(usize, usize)> = InputError::place;
const _: fn(&InputError) -> &str = InputError::message;
const _: fn(&InputError) -> Option<&str> = InputError::help;

const _: fn(&Solution) -> &[StatementResult] = Solution::results;
const _: for<'a> fn(&'a Solution, &str) -> Option<&'a StatementResult> = Solution::result;
const _: fn(&Solution, &str) -> Theory = Solution::theory;
const _: [fn(&Theory) -> &str; 2] = [Theory::name, Theory::text];

const _: fn(&StatementResult) -> &str = StatementResult::name;
const _: fn(&StatementResult) -> &[String] = StatementResult::variables;
const _: fn(&StatementResult) -> Status = StatementResult::status;
const _: fn(&StatementResult) -> Option<&Answer> = StatementResult::answer;
const _: fn(&StatementResult) -> Option<&[Rat]> = StatementResult::point;
const _: fn(&StatementResult) -> Option<&str> = StatementResult::message;

const _: fn(&Model) -> &[Rat] = Model::center;
const _: fn(&Model) -> Vec<(&[u32], &Rat)> = |model| model.terms().collect();
const _: fn(&Model) -> (&Rat, &Rat) = Model::remainder;
const _: fn(Model) -> Answer = Answer::Model;

#[test]
fn each_variant_still_comes_from_its_statement() {
    let source = "var x in [0, 2]
        prove holds: x < 3
        bound range = x
        model line = x with degree 1
        prove witness: exists x: x = 1
        roots zeros = x - 1
        prove wrong: x < 1
        prove partial: 1/x > 0";
    let solution = Problem::parse(source).unwrap().solve(&Options::default());
    let (one, two) = (Rat::from_integer(1.into()), Rat::from_integer(2.into()));
    let holds_one = |ranges: &Vec<(Rat, Rat)>| ranges[0].0 <= one && one <= ranges[0].1;
    let kind = |result: &StatementResult| match (result.status(), result.answer()) {
        (Status::Computed, Some(Answer::Holds)) => "holds",
        (Status::Computed, Some(Answer::Range { lo, hi, .. })) if hi - lo == two => "range",
        (Status::Computed, Some(Answer::Model(_))) => "line",
        (Status::Computed, Some(Answer::Exists { ranges, .. })) if holds_one(ranges) => "witness",
        (Status::Computed, Some(Answer::Roots { ranges, .. })) if holds_one(ranges) => "zeros",
        (Status::Refuted, None) => "wrong",
        (Status::Undefined, None) => "partial",
        (Status::Undecided, _) => "undecided",
        _ => "unknown",
    };
    assert_eq!(solution.results().len(), 7);
    for result in solution.results() {
        assert_eq!(kind(result), result.name());
    }
}
