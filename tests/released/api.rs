//! A client of release 0.1 that names every public item with its type. If this file stops compiling,
//! some user's program does too. So never edit it to follow the crate.

#![allow(dead_code, clippy::type_complexity)]

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::collections::{BTreeSet, HashMap};
use std::convert::identity;
use std::error::Error;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;
use tm2pvs::{Rat, cli, emit, kernel, prover, report, search, syntax};

/// The traits that a type has for as long as its private fields do.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            has::<$type>()
        };
    };
}

/// A struct literal with exactly these fields.
macro_rules! fields {
    ($($name:ident)::+ { $($field:ident: $type:ty),+ }) => {
        const _: fn($($type),+) = |$($field),+| {
            let _ = $($name)::+ { $($field),+ };
        };
    };
}

/// Each variant's constructor, and a match with no other arm.
macro_rules! variants {
    ($name:ty => $($variant:ident $(($($part:ty),+))? $({ $($field:ident: $type:ty),+ })?),+ $(,)?) => {
        const _: () = {
            type Enum = $name;
            const _: fn(&Enum) = |value| match value {
                $(Enum::$variant { .. } => {})+
            };
            $(variants!(@make $variant $(($($part),+))? $({ $($field: $type),+ })?);)+
        };
    };
    (@make $variant:ident) => {
        const _: fn() -> Enum = || Enum::$variant;
    };
    (@make $variant:ident ($($part:ty),+)) => {
        const _: fn($($part),+) -> Enum = Enum::$variant;
    };
    (@make $variant:ident { $($field:ident: $type:ty),+ }) => {
        const _: fn($($type),+) -> Enum = |$($field),+| Enum::$variant { $($field),+ };
    };
}

const _: fn(Rat) -> BigRational = identity;

mod of_syntax {
    use super::*;

    const _: usize = syntax::limits::FILE_BYTES;
    const _: usize = syntax::limits::NAME_CHARACTERS;
    const _: u32 = syntax::limits::NESTING;
    const _: u32 = syntax::limits::DEPTH;
    const _: u32 = syntax::limits::SIZE;
    const _: usize = syntax::limits::TOKENS;
    const _: u64 = syntax::limits::WORK;
    const _: usize = syntax::limits::LITERAL_DIGITS;
    const _: u64 = syntax::limits::CONSTANT_BITS;
    const _: u64 = syntax::limits::EXPONENT;
    const _: usize = syntax::limits::COMPARISONS;
    const _: u32 = syntax::limits::DEGREE;
    const _: u64 = syntax::limits::TERMS;
    const _: u32 = syntax::limits::DIGITS;
    const _: usize = syntax::limits::VARIABLES;
    const _: usize = syntax::limits::PARAMETERS;
    const _: usize = syntax::limits::ERRORS;
    const _: fn(&[u8]) -> Result<String, syntax::Error> = syntax::decode;

    fields!(syntax::Error { span: syntax::Span, message: String, help: Option<String> });
    implements!(syntax::Error: Clone + Debug + PartialEq + Eq + Error + Display + Auto);
    fn syntax_error_new(span: syntax::Span, message: impl Into<String>) -> syntax::Error {
        syntax::Error::new(span, message)
    }
    fn syntax_error_of_file(message: impl Into<String>) -> syntax::Error {
        syntax::Error::of_file(message)
    }
    fn syntax_error_with_help(this: syntax::Error, help: impl Into<String>) -> syntax::Error {
        syntax::Error::with_help(this, help)
    }

    const _: fn(&str) -> Result<syntax::Program, Vec<syntax::Error>> = syntax::parse;
    const _: fn(syntax::Span) -> Range<usize> = identity;

    fields!(syntax::Program { items: Vec<syntax::Item> });
    implements!(syntax::Program: Clone + Debug + Default + Auto);

    variants!(syntax::Item => Def(Arc<syntax::Def>), Statement(syntax::Statement));
    implements!(syntax::Item: Clone + Debug + Auto);

    fields!(syntax::Def {
        name: String,
        span: syntax::Span,
        parameters: Vec<String>,
        body: syntax::Expr
    });
    implements!(syntax::Def: Debug + Auto);

    fields!(syntax::Variable {
        name: String,
        span: syntax::Span,
        lo: syntax::Expr,
        hi: syntax::Expr
    });
    implements!(syntax::Variable: Clone + Debug + Auto);

    fields!(syntax::Statement {
        name: String,
        span: syntax::Span,
        variables: Vec<syntax::Variable>,
        task: syntax::Task
    });
    implements!(syntax::Statement: Clone + Debug + Auto);

    variants!(syntax::Task =>
        Model { subject: Arc<syntax::Def>, degree: u32, center: Option<Vec<syntax::Expr>> },
        Bound { subject: Arc<syntax::Def>, digits: u32 },
        Prove(Vec<syntax::Atom>),
    );
    implements!(syntax::Task: Clone + Debug + Auto);

    variants!(syntax::Atom =>
        Compare(syntax::Relation, syntax::Expr, syntax::Expr),
        Within(syntax::Expr, syntax::Expr, syntax::Expr),
        Defined(syntax::Expr),
    );
    implements!(syntax::Atom: Clone + Debug + Display + Auto);

    variants!(syntax::Relation => Lt, Le, Gt, Ge, Ne);
    implements!(syntax::Relation: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + Auto);

    variants!(syntax::Unary =>
        Neg, Abs, Sqrt, Exp, Ln, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh,
    );
    implements!(syntax::Unary: Clone + Copy + Debug + PartialEq + Eq + Hash + Auto);
    const _: [syntax::Unary; 13] = syntax::Unary::FUNCTIONS;
    const _: fn(syntax::Unary) -> &'static str = syntax::Unary::name;

    variants!(syntax::Binary => Add, Sub, Mul, Div, Pow, Min, Max);
    implements!(syntax::Binary: Clone + Copy + Debug + PartialEq + Eq + Hash + Auto);

    variants!(syntax::Kind =>
        Number(Rat),
        Var(String),
        Pi,
        E,
        Unary(syntax::Unary, syntax::Expr),
        Binary(syntax::Binary, syntax::Expr, syntax::Expr),
        Call(Arc<syntax::Def>, Vec<syntax::Expr>),
        Integral { body: syntax::Expr, variable: String, from: syntax::Expr, to: syntax::Expr },
    );
    implements!(syntax::Kind: Clone + Debug + Auto);

    implements!(syntax::Expr: Clone + Debug + Display + Auto);
    const _: fn(syntax::Kind, syntax::Span) -> syntax::Expr = syntax::Expr::new;
    const _: fn(&syntax::Expr) -> &BTreeSet<String> = syntax::Expr::free_variables;
    const _: fn(&syntax::Expr) -> u32 = syntax::Expr::size;
    const _: fn(&syntax::Expr) -> u32 = syntax::Expr::depth;
    const _: fn(&syntax::Expr) -> usize = syntax::Expr::address;
    const _: fn(&syntax::Expr) -> &syntax::Kind = syntax::Expr::kind;
    const _: fn(&syntax::Expr) -> syntax::Span = syntax::Expr::span;
    const _: fn(&syntax::Expr) -> Option<&Rat> = syntax::Expr::rational;
    const _: fn(&syntax::Expr) -> Option<i64> = syntax::Expr::integer;
    const _: fn(&syntax::Expr) -> Vec<&syntax::Expr> = syntax::Expr::children;
    const _: fn(&syntax::Expr, &HashMap<String, syntax::Expr>) -> syntax::Expr =
        syntax::Expr::substitute;
    const _: fn(&syntax::Expr) -> syntax::Expr = syntax::Expr::inline;
}

mod of_kernel {
    use super::*;

    const _: fn(&kernel::Domain, &kernel::Claim, &kernel::Setting, &kernel::Certificate) -> bool =
        kernel::check;

    implements!(kernel::Claim: Clone + Debug + Default + Auto);
    const _: fn(&[syntax::Variable], &[syntax::Atom]) -> Result<kernel::Claim, kernel::Unreadable> =
        kernel::Claim::new;

    implements!(kernel::Domain: Clone + Debug + Auto);
    const _: fn(&[syntax::Variable]) -> Result<kernel::Domain, kernel::Unreadable> =
        kernel::Domain::new;

    implements!(kernel::Unreadable: Clone + Debug + Error + Display + Auto);

    implements!(kernel::TaylorModel: Clone + Debug + Unpin);
    const _: fn([(Rat, Rat); 2], u32, u32) -> [kernel::TaylorModel; 2] =
        kernel::TaylorModel::variables;
    const _: fn(&kernel::TaylorModel, &Rat) -> kernel::TaylorModel = kernel::TaylorModel::constant;
    const _: fn(&kernel::TaylorModel, syntax::Unary) -> Option<kernel::TaylorModel> =
        kernel::TaylorModel::apply;
    const _: fn(&kernel::TaylorModel) -> (Rat, Rat) = kernel::TaylorModel::range;
    const _: fn(&kernel::TaylorModel) -> Vec<(Vec<u32>, Rat)> = kernel::TaylorModel::terms;
    const _: fn(&kernel::TaylorModel) -> Rat = kernel::TaylorModel::remainder;
    const _: fn(&kernel::TaylorModel, &kernel::TaylorModel) -> kernel::TaylorModel = |a, b| a + b;
    const _: fn(kernel::TaylorModel, kernel::TaylorModel) -> kernel::TaylorModel = |a, b| a + b;
    const _: fn(&kernel::TaylorModel, &kernel::TaylorModel) -> kernel::TaylorModel = |a, b| a - b;
    const _: fn(kernel::TaylorModel, kernel::TaylorModel) -> kernel::TaylorModel = |a, b| a - b;
    const _: fn(&kernel::TaylorModel, &kernel::TaylorModel) -> kernel::TaylorModel = |a, b| a * b;
    const _: fn(kernel::TaylorModel, kernel::TaylorModel) -> kernel::TaylorModel = |a, b| a * b;
    const _: fn(&kernel::TaylorModel, &kernel::TaylorModel) -> Option<kernel::TaylorModel> =
        |a, b| a / b;
    const _: fn(kernel::TaylorModel, kernel::TaylorModel) -> Option<kernel::TaylorModel> =
        |a, b| a / b;
    const _: fn(&kernel::TaylorModel) -> kernel::TaylorModel = |a| -a;
    const _: fn(kernel::TaylorModel) -> kernel::TaylorModel = |a| -a;

    variants!(kernel::Plan =>
        Direct,
        Halve(usize, Box<kernel::Plan>, Box<kernel::Plan>),
        Face(usize, bool, Box<kernel::Plan>),
    );
    implements!(kernel::Plan: Clone + Debug + PartialEq + Eq + Auto);

    variants!(kernel::Mesh => Whole, Bisect(Box<kernel::Mesh>, Box<kernel::Mesh>));
    implements!(kernel::Mesh: Clone + Debug + PartialEq + Eq + Hash + Auto);

    fields!(kernel::Setting {
        factor: BigUint,
        bits: u32,
        degree: u32,
        mesh: kernel::Mesh
    });
    implements!(kernel::Setting: Clone + Debug + PartialEq + Eq + Hash + Auto);

    variants!(kernel::Certificate =>
        Piece(kernel::Setting, kernel::Plan, kernel::Plan),
        Cut(usize, Rat, Box<kernel::Certificate>, Box<kernel::Certificate>),
        Each(Box<kernel::Certificate>, Box<kernel::Certificate>),
    );
    implements!(kernel::Certificate: Clone + Debug + PartialEq + Eq + Auto);
}

mod of_search {
    use super::*;

    const _: fn(&syntax::Statement, &search::Options) -> search::Outcome = search::decide;
    const _: fn(&[syntax::Variable], &[syntax::Atom], &search::Evidence) -> bool = search::accepts;
    const _: fn(
        &[syntax::Variable],
        &syntax::Expr,
        &kernel::Setting,
        &kernel::Plan,
    ) -> Option<(BigInt, BigInt, BigInt, BigInt)> = search::enclose;
    const _: fn(&syntax::Program) -> Vec<syntax::Error> = search::validate;
    const _: fn(&syntax::Expr) -> Option<search::Evidence> = search::defined;
    const _: fn(&syntax::Expr, &[(String, Rat)]) -> Option<Rat> = search::sample;

    fields!(search::Options { effort: u32 });
    implements!(search::Options: Clone + Debug + Default + Auto);

    fields!(search::Evidence {
        ends: kernel::Setting,
        certificate: kernel::Certificate
    });
    implements!(search::Evidence: Clone + Debug + Auto);

    fields!(search::Model {
        center: Vec<Rat>,
        terms: Vec<(Vec<u32>, Rat)>,
        polynomial: syntax::Expr,
        remainder: (Rat, Rat)
    });
    implements!(search::Model: Clone + Debug + Auto);

    variants!(search::Answer => Model(search::Model), Range(Rat, Rat), Holds { room: Option<Rat> });
    implements!(search::Answer: Clone + Debug + Auto);

    variants!(search::Outcome =>
        Computed { answer: search::Answer, evidence: search::Evidence, note: Option<String> },
        Refuted { point: Vec<Rat>, message: String },
        Undefined { span: syntax::Span, point: Option<Vec<Rat>>, message: String },
        Undecided { message: String },
    );
    implements!(search::Outcome: Clone + Debug + Auto);
}

mod of_emit {
    use super::*;

    const _: fn(&str) -> String = emit::theory_name;
    const _: fn(&str) -> bool = emit::is_pristine;
    const _: fn(&search::Evidence) -> String = emit::certificate;
    const _: fn(&str, &syntax::Program, &[search::Outcome]) -> emit::Theory = emit::theory;

    fields!(emit::Theory { name: String, text: String, rests_on: Vec<Vec<String>> });
    implements!(emit::Theory: Clone + Debug + PartialEq + Eq + Auto);
    const _: fn(&emit::Theory, &str) -> emit::Theory = emit::Theory::renamed;
}

mod of_prover {
    use super::*;

    const _: fn() -> io::Result<()> = prover::cleanup::on_signals;
    const _: fn(&Path, &[u8]) -> io::Result<()> = prover::cleanup::write_atomically;

    implements!(prover::cleanup::Scratch: Debug + Auto);
    const _: fn() -> io::Result<prover::cleanup::Scratch> = prover::cleanup::Scratch::new;
    const _: fn(&prover::cleanup::Scratch) -> &Path = prover::cleanup::Scratch::path;

    const _: &str = prover::library::NAME;
    const _: &[(&str, &str)] = prover::library::FILES;
    const _: fn() -> Vec<&'static str> = prover::library::theories;

    fields!(prover::summary::Summary {
        theories: Vec<prover::summary::TheorySummary>,
        totals: prover::summary::Totals
    });
    implements!(prover::summary::Summary: Clone + Debug + PartialEq + Eq + Auto);
    const _: for<'a> fn(
        &'a prover::summary::Summary,
        &str,
    ) -> Option<&'a prover::summary::TheorySummary> = prover::summary::Summary::theory;
    const _: fn(&prover::summary::Summary) -> Vec<String> = prover::summary::Summary::missed;

    fields!(prover::summary::TheorySummary {
        name: String,
        formulas: Vec<prover::summary::Formula>
    });
    implements!(prover::summary::TheorySummary: Clone + Debug + PartialEq + Eq + Auto);

    fields!(prover::summary::Formula {
        name: String,
        status: String
    });
    implements!(prover::summary::Formula: Clone + Debug + PartialEq + Eq + Auto);
    const _: fn(&prover::summary::Formula) -> bool = prover::summary::Formula::is_proved;
    const _: fn(&prover::summary::Formula) -> bool = prover::summary::Formula::is_tcc;

    fields!(prover::summary::Totals {
        formulas: usize,
        attempted: usize,
        succeeded: usize
    });
    implements!(prover::summary::Totals: Clone + Copy + Debug + Default + PartialEq + Eq + Display + Auto);

    variants!(prover::summary::Malformed =>
        NoTotals,
        Theory(String),
        GrandTotals,
        Repeated(String),
        Trailing,
    );
    implements!(prover::summary::Malformed: Clone + Debug + PartialEq + Eq + Error + Display + Auto);

    const _: fn(&str) -> Result<prover::summary::Summary, prover::summary::Malformed> =
        prover::summary::parse;

    fields!(prover::Checked {
        verdicts: Vec<prover::Verdict>,
        cached: bool,
        time: Duration,
        log: Option<Arc<str>>,
        proofs: Option<String>
    });
    implements!(prover::Checked: Clone + Debug + Default + Auto);

    variants!(prover::Event => Loading(usize), Typechecking, Settled(usize), Proving(usize));
    implements!(prover::Event: Clone + Copy + Debug + PartialEq + Eq + Auto);

    fields!(prover::Install {
        proveit: PathBuf,
        home: Option<PathBuf>,
        library_path: Vec<PathBuf>,
        nasalib: Option<PathBuf>
    });
    implements!(prover::Install: Clone + Debug + Auto);
    const _: fn(Option<&Path>) -> Result<prover::Install, prover::Error> = prover::Install::find;
    const _: fn(&prover::Install) -> prover::Error = prover::Install::nasalib_missing;
    const _: fn(&prover::Install) -> Result<(), prover::Error> = prover::Install::check_libraries;
    const _: fn(&prover::Install) -> Option<String> = prover::Install::nasalib_version;

    const _: fn(prover::Run) -> Result<prover::summary::Summary, String> = |whole| whole.summary;
    const _: fn(prover::Run) -> String = |whole| whole.log;
    implements!(prover::Run: Clone + Debug + Auto);
    const _: fn(&prover::Run) -> Option<&str> = prover::Run::version;

    variants!(prover::Verdict => Proved, Failed(String), Skipped);
    implements!(prover::Verdict: Clone + Debug + PartialEq + Eq + Auto);

    const _: fn(&prover::summary::TheorySummary, &[Vec<String>]) -> Vec<prover::Verdict> =
        prover::judge;

    variants!(prover::Error => NoPvs(String), NoNasalib(String), Broken(String), Io(io::Error));
    implements!(prover::Error: Debug + Error + Display + From<io::Error> + Send + Sync + Unpin);
    const _: fn(&prover::Error) -> &'static str = prover::Error::help;

    fields!(prover::Options {
        proveit: Option<PathBuf>,
        jobs: Option<usize>,
        timeout: Duration,
        reuse: bool,
        resident: bool,
        save_proofs: bool,
        cache: Option<PathBuf>,
        environment: Vec<(String, OsString)>
    });
    implements!(prover::Options: Clone + Debug + Default + Auto);

    implements!(prover::Prover: Auto);
    const _: fn(
        &prover::Prover,
        &[&emit::Theory],
        &(dyn Fn(prover::Event) + Sync),
    ) -> Result<Vec<prover::Checked>, prover::Error> = prover::Prover::prove;
    const _: fn(prover::Options) -> Result<prover::Prover, prover::Error> = prover::Prover::new;
    const _: fn(&prover::Prover) -> Option<&Path> = prover::Prover::cache_folder;
    const _: fn(&prover::Prover, &[(&str, &str)]) -> Result<prover::Run, prover::Error> =
        prover::Prover::run;
    const _: fn(&prover::Prover) -> Option<String> = prover::Prover::library_totals;
    const _: fn(&prover::Prover, &dyn Fn(&str)) -> Result<prover::Run, prover::Error> =
        prover::Prover::prove_library;

    fn prover_digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
        prover::digest(parts)
    }
}

mod of_report {
    use super::*;

    const _: fn(&mut dyn io::Write, &report::FileReport<'_>) -> io::Result<()> =
        report::diagnostics;
    const _: fn(&mut dyn io::Write, &report::Run<'_>) -> io::Result<()> = report::json;
    const _: fn(&mut dyn io::Write, &report::Run<'_>) -> io::Result<()> = report::junit;
    const _: fn(&[report::FileReport<'_>]) -> Result<String, String> = report::plot;
    const _: fn(&mut dyn io::Write, &report::Run<'_>) -> io::Result<()> = report::table;
    const _: fn(&mut dyn io::Write, &report::FileReport<'_>) -> io::Result<()> = report::text;

    fields!(report::Run {
        files: Vec<report::FileReport<'static>>,
        library: Option<report::Library>
    });
    implements!(report::Run<'static>: Clone + Debug + Default + Auto);

    variants!(report::Library => Proved(String), NotProved);
    implements!(report::Library: Clone + Debug + Auto);

    fields!(report::FileReport {
        input: String,
        output: Option<String>,
        source: &'static str,
        errors: Vec<syntax::Error>,
        results: Vec<report::StatementReport<'static>>,
        pvs_time: Option<Duration>
    });
    implements!(report::FileReport<'static>: Clone + Debug + Default + Auto);

    fields!(report::StatementReport {
        statement: &'static syntax::Statement,
        outcome: &'static search::Outcome,
        verdict: Option<report::Verdict>
    });
    implements!(report::StatementReport<'static>: Clone + Debug + Auto);
    const _: fn(&report::StatementReport<'static>) -> report::Status =
        report::StatementReport::status;
    const _: fn(&report::StatementReport<'static>) -> Option<String> =
        report::StatementReport::message;

    variants!(report::Verdict =>
        Proved { cached: bool },
        Failed { message: String, log: Option<String> },
    );
    implements!(report::Verdict: Clone + Debug + Auto);

    variants!(report::Status => Proved, Computed, Refuted, Undefined, Undecided, Failed);
    implements!(report::Status: Clone + Copy + Debug + PartialEq + Eq + Auto);
    const _: fn(report::Status) -> &'static str = report::Status::name;
    const _: fn(report::Status) -> bool = report::Status::is_success;
}

mod of_cli {
    use super::*;

    const _: fn(Vec<OsString>) -> ExitCode = cli::run;
}

#[test]
fn a_released_client_takes_a_text_to_a_theory_and_a_report() {
    let source = "var x in [0, 1]\nbound r = x * (1 - x)\nprove no: x > 1/2\n";
    let program = syntax::parse(source).unwrap();
    assert_eq!(search::validate(&program), []);
    let statements = program.items.iter().filter_map(|item| match item {
        syntax::Item::Statement(statement) => Some(statement),
        syntax::Item::Def(_) => None,
    });
    let decide = |statement| search::decide(statement, &search::Options { effort: 1 });
    let outcomes: Vec<search::Outcome> = statements.clone().map(decide).collect();

    let theory = emit::theory("client", &program, &outcomes);
    assert!(emit::is_pristine(&theory.text) && theory.text.contains("r: LEMMA"));
    assert_eq!(theory.rests_on[0][0], "r");
    assert!(theory.rests_on[1].is_empty());

    let result = |(statement, outcome)| report::StatementReport {
        statement,
        outcome,
        verdict: None,
    };
    let file = report::FileReport {
        source,
        results: statements.zip(&outcomes).map(result).collect(),
        ..report::FileReport::default()
    };
    let run = report::Run {
        files: vec![file],
        library: None,
    };
    let mut json = Vec::new();
    report::json(&mut json, &run).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let results = &json["files"][0]["results"];
    assert_eq!(results[0]["range"], serde_json::json!(["0", "1/4"]));
    assert_eq!(results[1]["status"], "refuted");
}
