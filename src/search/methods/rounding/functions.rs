//! The language's operations, in terms of the few that the checker of programs has slopes for.

use super::lower::{Lowering, Mode};
use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::rounding::{Function, Id, Node, Op1, Op2, Program};
use crate::stage::syntax::{Binary, Relation, Unary};

/// Whether the node's form shows that its value is an integer.
pub fn whole(program: &Program, i: Id) -> bool {
    let mut is_whole = vec![false; i + 1];
    for (id, node) in program.nodes[..=i].iter().enumerate() {
        is_whole[id] = match node {
            Node::Number(c) => c.is_int(),
            Node::Unary(Op1::Floor, _) => true,
            Node::Unary(Op1::Neg | Op1::Abs | Op1::Rounded(_), a) => is_whole[*a],
            Node::Binary(Op2::Add | Op2::Sub | Op2::Mul | Op2::Min | Op2::Max, a, b)
            | Node::If(_, a, b) => is_whole[*a] && is_whole[*b],
            Node::Input(_) | Node::Unary(..) | Node::Binary(..) => false,
        };
    }
    is_whole[i]
}

impl Lowering {
    pub fn call(&mut self, function: Function, a: Id) -> Id {
        self.program.unary(Op1::Call(function), a)
    }

    pub fn pi(&mut self) -> Id {
        let zero = self.number(0);
        self.call(Function::Pi, zero)
    }

    fn by(&mut self, op: Op2, a: Id, c: i32) -> Id {
        let c = self.number(c);
        self.binary(op, a, c)
    }

    /// `sqrt(sign * a^2 + c)`.
    fn root(&mut self, is_negated: bool, a: Id, c: i32) -> Id {
        let (square, c) = (self.binary(Op2::Mul, a, a), self.number(c));
        let radicand = self.binary(if is_negated { Op2::Sub } else { Op2::Add }, c, square);
        self.call(Function::Sqrt, radicand)
    }

    /// `exp(a)` and `exp(-a)`, added or subtracted.
    fn exponentials(&mut self, op: Op2, a: Id) -> Id {
        let negated = self.neg(a);
        let (up, down) = (
            self.call(Function::Exp, a),
            self.call(Function::Exp, negated),
        );
        self.binary(op, up, down)
    }

    /// `2 atan(a / (1 + sqrt(1 - a^2)))`, which holds up to the ends.
    fn asin(&mut self, a: Id) -> Id {
        let root = self.root(true, a, 1);
        let divisor = self.by(Op2::Add, root, 1);
        let tangent = self.binary(Op2::Div, a, divisor);
        let half = self.call(Function::Atan, tangent);
        self.by(Op2::Mul, half, 2)
    }

    fn log(&mut self, a: Id, base: i32) -> Id {
        let base = self.number(base);
        let (a, base) = (self.call(Function::Ln, a), self.call(Function::Ln, base));
        self.binary(Op2::Div, a, base)
    }

    fn right_angle(&mut self) -> Id {
        let pi = self.pi();
        self.by(Op2::Div, pi, 2)
    }

    /// One of three nodes, by the sign of `a`.
    fn by_sign(&mut self, a: Id, [negative, nought, positive]: [Id; 3]) -> Id {
        let zero = self.number(0);
        let (is_above, is_below) = (
            self.program.compare(Relation::Gt, a, zero),
            self.program.compare(Relation::Lt, a, zero),
        );
        let rest = self.choice(is_below, negative, nought);
        self.choice(is_above, positive, rest)
    }

    pub fn function(&mut self, function: Unary, a: Id, mode: Mode) -> Id {
        let exact = match function {
            Unary::Neg => return self.neg(a),
            Unary::Abs => {
                let size = self.program.unary(Op1::Abs, a);
                return self.inherit(size, &[a]);
            }
            Unary::Floor => {
                let floor = self.program.unary(Op1::Floor, a);
                return self.inherit(floor, &[a]);
            }
            Unary::Ceil => {
                let negated = self.neg(a);
                let floor = self.function(Unary::Floor, negated, mode);
                return self.neg(floor);
            }
            Unary::Sign => {
                let signs = [-1, 0, 1].map(|sign| self.number(sign));
                return self.by_sign(a, signs);
            }
            Unary::Sqrt => {
                let root = self.call(Function::Sqrt, a);
                return self.round(mode, root);
            }
            Unary::Exp => self.call(Function::Exp, a),
            Unary::Ln => self.call(Function::Ln, a),
            Unary::Sin => self.call(Function::Sin, a),
            Unary::Cos => self.call(Function::Cos, a),
            Unary::Atan => self.call(Function::Atan, a),
            Unary::Cbrt => self.call(Function::Cbrt, a),
            Unary::Expm1 => self.call(Function::Expm1, a),
            Unary::Log1p => self.call(Function::Log1p, a),
            Unary::Erf => self.call(Function::Erf, a),
            Unary::Erfc => self.call(Function::Erfc, a),
            Unary::Tan => {
                let (sin, cos) = (self.call(Function::Sin, a), self.call(Function::Cos, a));
                self.binary(Op2::Div, sin, cos)
            }
            Unary::Asin => self.asin(a),
            Unary::Acos => {
                let (right, asin) = (self.right_angle(), self.asin(a));
                self.binary(Op2::Sub, right, asin)
            }
            Unary::Sinh | Unary::Cosh => {
                let twice = self.exponentials(
                    if function == Unary::Sinh {
                        Op2::Sub
                    } else {
                        Op2::Add
                    },
                    a,
                );
                self.by(Op2::Div, twice, 2)
            }
            Unary::Tanh => {
                let twice = self.by(Op2::Mul, a, 2);
                let (power, one, two) = (
                    self.call(Function::Exp, twice),
                    self.number(1),
                    self.number(2),
                );
                let divisor = self.binary(Op2::Add, power, one);
                let rest = self.binary(Op2::Div, two, divisor);
                self.binary(Op2::Sub, one, rest)
            }
            Unary::Log2 => self.log(a, 2),
            Unary::Log10 => self.log(a, 10),
            Unary::Asinh | Unary::Acosh => {
                let root = self.root(false, a, if function == Unary::Asinh { 1 } else { -1 });
                let sum = self.binary(Op2::Add, a, root);
                self.call(Function::Ln, sum)
            }
            Unary::Atanh => {
                let (one, half) = (self.number(1), self.number(ratio(1, 2)));
                let (above, below) = (self.binary(Op2::Add, one, a), self.binary(Op2::Sub, one, a));
                let quotient = self.binary(Op2::Div, above, below);
                let twice = self.call(Function::Ln, quotient);
                self.binary(Op2::Mul, half, twice)
            }
        };
        self.library(mode, exact)
    }

    pub fn hypot(&mut self, a: Id, b: Id, mode: Mode) -> Id {
        let [a, b] = [a, b].map(|side| self.binary(Op2::Mul, side, side));
        let sum = self.binary(Op2::Add, a, b);
        let exact = self.call(Function::Sqrt, sum);
        self.library(mode, exact)
    }

    /// It needs a positive base.
    pub fn real_power(&mut self, base: Id, exponent: Id) -> Id {
        let logarithm = self.call(Function::Ln, base);
        let product = self.binary(Op2::Mul, exponent, logarithm);
        self.call(Function::Exp, product)
    }

    /// Away from the right half plane it divides by `y`, and so has no value at the origin.
    fn atan2(&mut self, y: Id, x: Id) -> Id {
        let (slope, run) = (self.binary(Op2::Div, y, x), self.binary(Op2::Div, x, y));
        let (flat, steep) = (
            self.call(Function::Atan, slope),
            self.call(Function::Atan, run),
        );
        let (pi, up, zero) = (self.pi(), self.right_angle(), self.number(0));
        let down = self.neg(up);
        let (above, below) = (
            self.binary(Op2::Sub, up, steep),
            self.binary(Op2::Sub, down, steep),
        );
        let back = self.binary(Op2::Add, flat, pi);
        let left = self.by_sign(y, [below, back, above]);
        let is_right = self.program.compare(Relation::Gt, x, zero);
        self.choice(is_right, flat, left)
    }

    pub fn operation(&mut self, operator: Binary, a: Id, b: Id, mode: Mode) -> Id {
        let op = match operator {
            Binary::Add => Op2::Add,
            Binary::Sub => Op2::Sub,
            Binary::Mul => Op2::Mul,
            Binary::Div => Op2::Div,
            Binary::Min | Binary::Max => {
                let extreme = self.binary(
                    if operator == Binary::Min {
                        Op2::Min
                    } else {
                        Op2::Max
                    },
                    a,
                    b,
                );
                return self.inherit(extreme, &[a, b]);
            }
            Binary::Pow | Binary::Atan2 => {
                let exact = if operator == Binary::Pow {
                    self.real_power(a, b)
                } else {
                    self.atan2(a, b)
                };
                return self.library(mode, exact);
            }
        };
        let exact = self.binary(op, a, b);
        self.round(mode, exact)
    }
}
