//! Numbers and the checker's certificates as decimal digits, which PVS reads far faster than terms.

use crate::stage::kernel::certificate::{Certificate, Mesh, Plan, Setting};
use crate::stage::kernel::reals::{Int, Ratio, from_rat, is_negative};
use crate::stage::syntax::Unary;
use crate::stage::syntax::function::Term as Written;
use std::fmt::Display;

/// The constructors that `ck_function` had in format 1, in order. Later ones follow in the order
/// of the table of functions.
const FIRST_FUNCTIONS: [&str; 14] = [
    "f_sqrt", "f_exp", "f_ln", "f_e", "f_sinh", "f_cosh", "f_tanh", "f_sin", "f_cos", "f_tan",
    "f_asin", "f_acos", "f_atan", "f_pi",
];

/// The most digits of a number whose length is written in one digit.
const SHORT: usize = 8;

#[derive(Default)]
pub(crate) struct Stream(pub String);

impl Stream {
    /// A natural number: its length, then its digits.
    pub fn natural(&mut self, n: impl Display) {
        let text = n.to_string();
        let digits = text.trim_start_matches('0');
        if digits.len() > SHORT {
            self.0.push('9');
            self.natural(digits.len());
        } else {
            self.0.push_str(&digits.len().to_string());
        }
        self.0.push_str(digits);
    }

    pub fn naturals(&mut self, numbers: &[usize]) {
        numbers.iter().for_each(|n| self.natural(n));
    }

    pub fn integer(&mut self, n: impl Into<Int>) {
        let twice: Int = n.into() * 2;
        self.natural(if is_negative(&twice) {
            -twice - 1
        } else {
            twice
        });
    }

    pub fn rational(&mut self, c: &Ratio) {
        self.integer(c.numerator().clone());
        self.natural(c.denominator());
    }

    /// The position of a constructor in `ck_function`.
    pub fn constructor(&mut self, name: &str) {
        let later = Unary::ALL.iter().filter_map(|f| match f.row().term {
            Written::Call(name, _) if !FIRST_FUNCTIONS.contains(&name) => Some(name),
            Written::Call(..) | Written::Operator(_) | Written::Absent => None,
        });
        let earlier = FIRST_FUNCTIONS.into_iter().chain(later);
        self.natural(earlier.take_while(|&other| other != name).count());
    }

    pub fn certificate(&mut self, certificate: &Certificate) {
        match certificate {
            Certificate::Piece(setting, low, high) => {
                self.natural(0);
                self.setting(setting);
                self.plan(low);
                self.plan(high);
            }
            Certificate::Cut(i, at, below, above) => {
                self.naturals(&[1, *i]);
                self.rational(&from_rat(at));
                self.certificate(below);
                self.certificate(above);
            }
            Certificate::Each(..) => unreachable!("the box rule takes a single comparison"),
        }
    }

    fn setting(&mut self, setting: &Setting) {
        self.natural(&setting.factor);
        self.natural(setting.bits);
        self.natural(setting.degree);
        self.mesh(&setting.mesh);
    }

    fn mesh(&mut self, mesh: &Mesh) {
        match mesh {
            Mesh::Whole => self.natural(0),
            Mesh::Bisect(first, second) => {
                self.natural(1);
                self.mesh(first);
                self.mesh(second);
            }
        }
    }

    pub fn plan(&mut self, plan: &Plan) {
        match plan {
            Plan::Direct => self.natural(0),
            Plan::Halve(i, lower, upper) => {
                self.naturals(&[1, *i]);
                self.plan(lower);
                self.plan(upper);
            }
            Plan::Face(i, top, next) => {
                self.naturals(&[2, *i, usize::from(*top)]);
                self.plan(next);
            }
        }
    }
}
