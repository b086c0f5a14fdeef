//! Real PVS against the twin, the printer, and tampered theories.

use crate::function;

use crate::common::{Folder, pvs};
use fastrand::Rng;
use function::{Term, Unary};
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};
use tm2pvs::kernel::{Certificate, Mesh, Plan, Setting, TaylorModel};
use tm2pvs::prover::summary::Summary;
use tm2pvs::search::{self, Answer, Evidence, Options, Outcome};
use tm2pvs::syntax::{self, Atom, Item, Program, Statement, Task};
use tm2pvs::{Rat, emit};

fn statements(program: &Program) -> Vec<&Statement> {
    (program.items.iter())
        .filter_map(|item| match item {
            Item::Statement(statement) => Some(statement),
            Item::Def(_) => None,
        })
        .collect()
}

fn emitted(name: &str, source: &str) -> String {
    let program = syntax::parse(source).unwrap();
    let decide = |s: &Statement| search::decide(s, &Options::default());
    let outcomes: Vec<_> = statements(&program).into_iter().map(decide).collect();
    for outcome in &outcomes {
        assert!(matches!(outcome, Outcome::Computed { .. }), "{outcome:?}");
    }
    emit::theory(name, &program, &outcomes).text
}

fn missed(summary: &Summary, theory: &str) -> Vec<String> {
    let formulas = summary.theory(theory).unwrap().formulas.iter();
    let missed = formulas.filter(|formula| !formula.is_proved());
    missed.map(|formula| formula.name.clone()).collect()
}

trait Pick<T> {
    fn pick(&self, rng: &mut Rng) -> T;
}

impl<T: Clone> Pick<T> for [T] {
    fn pick(&self, rng: &mut Rng) -> T {
        self[rng.usize(..self.len())].clone()
    }
}

const FUNCTIONS: [&str; 13] = [
    "abs", "sqrt", "exp", "ln", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
];

fn expression(rng: &mut Rng, depth: u32, leaves: &[&str]) -> String {
    if depth == 0 {
        return leaves.pick(rng).to_string();
    }
    let a = expression(rng, depth - 1, leaves);
    let smaller = rng.u32(0..depth);
    let b = expression(rng, smaller, leaves);
    match rng.u32(0..16) {
        0..5 => format!("({a} {} {b})", ["+", "-", "*", "/"].pick(rng)),
        5 => format!("({a})^{}", ["2", "3", "-2", "0.3", "y"].pick(rng)),
        6 => format!("{}({a}, -{b})", ["min", "max"].pick(rng)),
        7 if depth < 3 => {
            let body = expression(rng, depth, &["t", "t", "x", "2"]);
            format!("integral({body}, t, {b}, {a})")
        }
        _ => format!("{}({a})", FUNCTIONS.pick(rng)),
    }
}

fn plan(rng: &mut Rng, depth: u32) -> Plan {
    let (variable, top) = (rng.usize(0..2), rng.bool());
    match rng.u32(0..=depth) {
        0 => Plan::Direct,
        1 => Plan::Face(variable, top, plan(rng, depth - 1).into()),
        _ => Plan::Halve(
            variable,
            plan(rng, depth - 1).into(),
            plan(rng, depth - 1).into(),
        ),
    }
}

fn setting(rng: &mut Rng) -> Setting {
    let halves = Mesh::Bisect(Mesh::Whole.into(), Mesh::Whole.into());
    Setting {
        factor: BigUint::from([1u8, 1, 15].pick(rng)),
        bits: rng.u32(16..90),
        degree: rng.u32(0..7),
        mesh: [Mesh::Whole, halves].pick(rng),
    }
}

const VARIABLES: &str = "var x in [0.3, 0.5]\nvar y in [-1/3, 1/4]\n";

/// For each expression, the twin's lower bound is claimed with `>=` and with `>`. PVS accepts
/// the first and rejects the second only if it computes the very same integer.
fn twin_theory() -> (String, Vec<String>) {
    let rng = &mut Rng::with_seed(2006);
    let (mut source, mut outcomes, mut rejected) = (VARIABLES.to_owned(), vec![], vec![]);
    let each_function = FUNCTIONS.map(|f| format!("{f}(x + y*y)"));
    let generated = (0..32).map(|_| expression(rng, 3, &["x", "x", "y", "0.7", "3", "pi", "e"]));
    let all: Vec<String> = each_function.into_iter().chain(generated).collect();
    for (i, e) in all.iter().enumerate() {
        let (setting, plan) = (setting(rng), plan(rng, 3));
        let probe = syntax::parse(&format!("{VARIABLES}bound r = x*y + {e}")).unwrap();
        let statement = statements(&probe)[0];
        let Task::Bound { subject, .. } = &statement.task else {
            unreachable!()
        };
        let scale = BigInt::from(&setting.factor << setting.bits);
        let claims = match search::enclose(&statement.variables, &subject.body, &setting, &plan) {
            Some((.., least)) => [">=", ">"]
                .map(|r| format!("{r} {}", Rat::new(least.clone(), scale.clone())))
                .to_vec(),
            None => vec![">= -1e100".to_owned()],
        };
        for (j, claim) in claims.iter().enumerate() {
            let line = format!("prove p{i}x{j}: x*y + {e} {claim}\n");
            let program = syntax::parse(&format!("{VARIABLES}{line}")).unwrap();
            let Task::Prove(atoms): &Task = &statements(&program)[0].task else {
                unreachable!()
            };
            let evidence = Evidence {
                ends: setting.clone(),
                certificate: Certificate::Piece(setting.clone(), plan.clone(), Plan::Direct),
            };
            let atoms: &[Atom] = atoms;
            let accepted = search::accepts(&statement.variables, atoms, &evidence);
            assert_eq!(accepted, claims.len() == 2 && j == 0, "{line}");
            if !accepted {
                rejected.push(format!("p{i}x{j}_check"));
            }
            source += &line;
            let (answer, note) = (Answer::Holds { room: None }, None);
            outcomes.push(Outcome::Computed {
                answer,
                evidence,
                note,
            });
        }
    }
    assert!(rejected.len() == all.len() && outcomes.len() > all.len() * 3 / 2);
    let text = emit::theory("twin", &syntax::parse(&source).unwrap(), &outcomes).text;
    // A lemma that rests on a rejected check only costs time.
    let is_idle = |block: &&str| {
        let name = block.trim_start().split(':').next().unwrap_or_default();
        rejected.contains(&format!("{name}_check"))
    };
    let blocks: Vec<&str> = text.split("\n\n").filter(|block| !is_idle(block)).collect();
    (blocks.join("\n\n"), rejected)
}

/// A rational expression with only the brackets that the `.tm` language needs, its value, and
/// how tightly it binds: 0 for a sum, 1 a product, 2 a negation, 3 a power, 4 an atom.
fn arithmetic(rng: &mut Rng, depth: u32) -> (String, Rat, u8) {
    let ratio = |n: i64, d: i64| Rat::new(n.into(), d.into());
    if depth == 0 {
        let tiny = ratio(25, 1) / ratio(10, 1).pow(21);
        let leaves = [
            ("x", ratio(-3, 7)),
            ("x", ratio(-3, 7)),
            ("2", ratio(2, 1)),
            ("0.007", ratio(7, 1000)),
            ("10.50", ratio(21, 2)),
            ("2.5e-20", tiny),
            ("3e15", ratio(3_000_000_000_000_000, 1)),
            ("0x1.8p-3", ratio(3, 16)),
        ];
        let (text, value) = leaves.pick(rng);
        return (text.to_owned(), value, 4);
    }
    let at = |(text, _, level): &(String, Rat, u8), least: u8| match *level >= least {
        true => text.clone(),
        false => format!("({text})"),
    };
    let (a, b) = (arithmetic(rng, depth - 1), arithmetic(rng, depth - 1));
    match rng.u32(0..8) {
        0 => (format!("{} - {}", at(&a, 0), at(&b, 1)), a.1 - b.1, 0),
        1 => (format!("{} * {}", at(&a, 1), at(&b, 2)), a.1 * b.1, 1),
        2 if !b.1.is_zero() => (format!("{} / {}", at(&a, 1), at(&b, 2)), a.1 / b.1, 1),
        3 | 4 => (format!("-{}", at(&a, 3)), -a.1, 2),
        5 => (format!("{}^2^1^3", at(&a, 4)), a.1.pow(2), 3),
        6 if !a.1.is_zero() => (format!("{}^-1", at(&a, 4)), a.1.recip(), 3),
        _ => (format!("{} + {}", at(&a, 0), at(&b, 1)), a.1 + b.1, 0),
    }
}

/// PVS evaluates each printed definition, and must get the value that the generator computed.
fn printer_theories() -> (String, String) {
    let rng = &mut Rng::with_seed(2006);
    let (mut source, mut calls, mut lemmas) = (String::new(), vec![], String::new());
    for i in 0..40 {
        let (text, value, _) = arithmetic(rng, 3);
        source += &format!("def f{i}(x) = {text}\n");
        calls.push(format!("0 * f{i}(-3/7)"));
        lemmas += &format!("  value{i}: LEMMA f{i}(-3/7) = {value}\n");
    }
    source += &format!("prove all: {} <= 1\n", calls.join(" + "));
    let reader = format!(
        "reader: THEORY\nBEGIN\n  IMPORTING printed\n{lemmas}\
         %|- value*: PROOF (else (eval-formula) (grind)) QED\nEND reader\n"
    );
    (emitted("printed", &source), reader)
}

#[test]
#[ignore = "needs PVS"]
fn pvs_agrees_with_the_twin_and_the_printer() {
    let (twin, rejected) = twin_theory();
    let (printed, reader) = printer_theories();
    let folder = Folder::with(&[("features.tm", include_str!("../pvs/features.tm"))]);
    folder.tm2pvs(&["features.tm"]).exits(0);
    let features = folder.read("features.pvs");
    let (summary, _) = pvs(&[
        ("twin", &twin),
        ("printed", &printed),
        ("reader", &reader),
        ("features", &features),
    ]);
    println!("{}, of which {} must fail", summary.totals, rejected.len());
    assert_eq!(missed(&summary, "twin"), rejected);
    for theory in ["printed", "reader", "features"] {
        assert_eq!(missed(&summary, theory), [""; 0], "{theory}");
    }
}

/// For each function, on arguments of each sign, across 0 and from the ends of domains, PVS must
/// fail where the twin does, and else get its ends, its radius and its coefficients' value at a point.
fn functions_theory() -> String {
    let rng = &mut Rng::with_seed(2006);
    let ratio = |n: i64, d: i64| Rat::new(n.into(), d.into());
    let tenths = [
        (3, 5),
        (-7, -6),
        (-2, 3),
        (0, 80),
        (-10, 0),
        (10, 12),
        (23, 29),
        (-400, 90),
    ];
    let mut lemmas = String::new();
    for row in Unary::ALL.iter().map(|function| function.row()) {
        let Term::Call(constructor, _) = row.term else {
            continue;
        };
        for (i, (a, b)) in tenths.into_iter().enumerate() {
            let (degree, bits) = (rng.u32(0..7), rng.u32(8..70));
            let scale = BigInt::from(1) << bits;
            let ranges = [(ratio(a, 10), ratio(b, 10)), (ratio(1, 1), ratio(8, 7))];
            let [x, y] = TaylorModel::variables(ranges, degree, bits);
            let expected = match (x * y).call(row.name) {
                None => "enc_none?(R)".to_owned(),
                Some(model) => {
                    let (lo, hi) = model.range();
                    let at = |(powers, c): &(Vec<u32>, Rat)| {
                        c * ratio(1, 3).pow(powers[0] as i32) * ratio(1, 4).pow(powers[1] as i32)
                    };
                    let terms = model.terms();
                    let (value, norm) = (
                        terms.iter().map(at).sum(),
                        terms.iter().map(|term| term.1.abs()).sum(),
                    );
                    let numbers = [lo, hi, model.remainder(), norm, value].map(|x| x * &scale);
                    format!("same?(R, {})", numbers.map(|n| n.to_string()).join(", "))
                }
            };
            lemmas += &format!(
                "  twin_{constructor}_{i}: LEMMA LET R = call({constructor}, {a}/10, {b}/10, {degree}, {scale}) IN {expected}\n"
            );
        }
    }
    include_str!("checker/twins.pvs").replace("  % The lemmas\n", &lemmas)
}

#[test]
#[ignore = "needs PVS"]
fn each_function_has_its_twin_and_proves() {
    let source = include_str!("checker/more_functions.tm");
    let folder = Folder::with(&[("more_functions.tm", source)]);
    folder.tm2pvs(&["more_functions.tm"]).exits(0);
    let theories = [
        ("twins", &*functions_theory()),
        ("more_functions", &folder.read("more_functions.pvs")),
        // Release 0.1 wrote these. They declare names that the library has gained since.
        ("own_functions", include_str!("checker/own_functions.pvs")),
        ("own_variables", include_str!("checker/own_variables.pvs")),
    ];
    let (summary, _) = pvs(&theories);
    println!("{}", summary.totals);
    for (theory, _) in theories {
        assert_eq!(missed(&summary, theory), [""; 0], "{theory}");
    }
    assert!(summary.theory("twins").unwrap().formulas.len() > 100);
}

/// `text` as the theory `name`, with `old` replaced everywhere, or only in the lemma `only`.
fn tampered(text: &str, name: &str, old: &str, new: &str, only: Option<&str>) -> String {
    let text = text.split_once("honest: THEORY").unwrap().1;
    let start = only.map_or(0, |lemma| text.find(&format!("  {lemma}: LEMMA")).unwrap());
    let (kept, rest) = text.split_at(start);
    assert!(rest.contains(old), "no {old} in {rest}");
    let rest = rest
        .replace(old, new)
        .replace("END honest", &format!("END {name}"));
    format!("{name}: THEORY{kept}{rest}")
}

#[test]
#[ignore = "needs PVS"]
fn pvs_catches_tampering() {
    let source = "var x in [-1, 1]\nmodel m = 1 + 7*x + x^3 with degree 1\n\
                  var x in [0, 4]\nprove p: 1 / (1 + 100*(x - 1)^2) + x/100 <= 1.02";
    let honest = emitted("honest", source);
    let words = honest.split_whitespace().collect::<Vec<_>>().join(" ");
    let certificate = &words[words.find("on_cut(").unwrap()..];
    let certificate = &certificate[..certificate.find(") %|-").unwrap()];
    let first_piece = &certificate[certificate.find("on_piece(").unwrap()..];
    let first_piece = &first_piece[..first_piece.find(", on_").unwrap()];
    // Line breaks matter only in comments.
    let unwrapped = honest.replace("\n        ", " ").replace("\n      ", " ");
    let cases = [
        (
            "narrowed",
            "e_num(-1), e_num(1))",
            "e_num(-1), e_num(0.999))",
            None,
            "m_check",
        ),
        (
            "restated",
            "m_poly(x) ## [|-1, 1|]",
            "m_poly(x) ## [|-1, 0.999|]",
            None,
            "m",
        ),
        ("coefficient", "1 + 7 * x\n", "1 + 7.001 * x\n", None, "m"),
        (
            "coefficients",
            "(: 1, 7 :)",
            "(: 1, 7.001 :)",
            None,
            "m_containment",
        ),
        ("lowered", "1.02", "1.01", None, "p_check"),
        ("claimed", "1.02", "1.01", Some("p"), "p"),
        ("skipped", certificate, first_piece, None, "p_check"),
        (
            "shrunk",
            "e_num(0), e_num(4)",
            "e_num(0), e_num(3.9)",
            None,
            "p",
        ),
    ];
    let texts = cases.map(|(name, old, new, only, _)| tampered(&unwrapped, name, old, new, only));
    let mut theories = vec![("honest", honest.as_str())];
    theories.extend(
        cases
            .iter()
            .zip(&texts)
            .map(|(case, text)| (case.0, text.as_str())),
    );
    let (summary, _) = pvs(&theories);
    assert_eq!(missed(&summary, "honest"), [""; 0]);
    for (name, .., formula) in cases {
        assert!(
            missed(&summary, name).contains(&formula.to_owned()),
            "{name}"
        );
    }
}
