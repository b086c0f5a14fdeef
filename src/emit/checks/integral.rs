//! A planned integral as a term of `check_integral`.

use super::rules;
use super::term::Terms;
use crate::stage::emit::number::computed;
use crate::stage::emit::plain::Printer;
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::rules::Derivation;
use crate::stage::kernel::rules::plans::{Parts, Piece, Plan, Planned, Primitive, Tail};
use crate::stage::syntax::Expr;

pub fn truth(holds: bool) -> &'static str {
    if holds { "TRUE" } else { "FALSE" }
}

pub fn end(terms: &mut Terms, end: &Expr) -> String {
    match end.infinity() {
        Some(true) => "rl_plus_infinity".to_owned(),
        Some(false) => "rl_minus_infinity".to_owned(),
        None => format!("rl_end_at({})", terms.expr(end)),
    }
}

fn extent(integrand: &Expr) -> &'static str {
    match integrand.is_total() {
        true => "on_whole_line",
        false => "on_range",
    }
}

/// PVS typechecks `cons` much faster than a list in brackets.
fn list(of: &str, items: Vec<String>) -> String {
    (items.into_iter().rev()).fold(format!("null[{of}]"), |rest, item| {
        format!("cons[{of}]({item}, {rest})")
    })
}

pub fn proofs(derivations: &[Derivation]) -> String {
    let each = derivations.iter().map(|one| rules::digits(one.digits()));
    list("rl_digits", each.collect())
}

pub fn planned(printer: &mut Printer, this: &Planned) -> String {
    let (names, parts) = (&this.names[..], this.integral.children());
    let ends = [parts[0], parts[1]].map(|e| end(&mut Terms::new(printer, &names[2..]), e));
    let inner = this.inner.as_deref();
    let arguments = [
        truth(this.is_improper).to_owned(),
        extent(parts[2]).to_owned(),
        ends.join(", "),
        rules::expr(printer, names, &this.body),
        inner.map_or("it_none".to_owned(), |inner| planned(printer, inner)),
        rules::claim(printer, &names[1..], &this.zone),
        rules::expr(printer, &names[2..], &this.estimate),
        rules::expr(printer, &names[2..], &this.error),
        Writer { printer, names }.plan(&this.plan),
    ];
    format!("it_over({})", arguments.join(", "))
}

struct Writer<'a> {
    printer: &'a mut Printer,
    names: &'a [String],
}

impl Writer<'_> {
    /// Each expression comes with the number of names that it does not know.
    fn exprs(&mut self, all: &[(usize, &Expr)]) -> String {
        let each = (all.iter())
            .map(|(skipped, e)| Terms::new(self.printer, &self.names[*skipped..]).expr(e));
        Vec::from_iter(each).join(", ")
    }

    fn primitive(&mut self, Primitive { form, main, spread }: &Primitive) -> String {
        self.exprs(&[(0, form), (1, main), (1, spread)])
    }

    fn tail(&mut self, tail: &Tail) -> String {
        match tail {
            Tail::Closed => "it_closed".to_owned(),
            Tail::Fading {
                primitive,
                height,
                rate,
            } => {
                let (primitive, height) = (self.primitive(primitive), self.exprs(&[(2, height)]));
                let rate = self.printer.show(&computed(&to_rat(rate)));
                format!("it_fading({primitive}, {height}, {rate})")
            }
        }
    }

    fn piece(&mut self, piece: &Piece) -> String {
        let stop = self.exprs(&[(2, piece.stop())]);
        match piece {
            Piece::Primitive { primitive, .. } => {
                format!("it_by_primitive({stop}, {})", self.primitive(primitive))
            }
            Piece::Quadrature {
                form, model, slack, ..
            } => {
                let terms = self.exprs(&[(0, form), (1, model), (2, slack)]);
                format!("it_by_quadrature({stop}, {terms}, {})", extent(model))
            }
        }
    }

    fn parts(
        &mut self,
        Parts {
            lowest,
            start,
            middle,
            highest,
        }: &Parts,
    ) -> String {
        let middle = list(
            "it_piece",
            middle.iter().map(|piece| self.piece(piece)).collect(),
        );
        [
            self.tail(lowest),
            self.exprs(&[(2, start)]),
            middle,
            self.tail(highest),
        ]
        .join(", ")
    }

    fn plan(&mut self, plan: &Plan) -> String {
        let (name, test, plans) = match plan {
            Plan::Parts { is_upwards, parts } => {
                return format!("it_by_parts({}, {})", truth(*is_upwards), self.parts(parts));
            }
            Plan::Sides(edge, plans) => ("sides", self.exprs(&[(2, edge)]), plans),
            Plan::Cases(test, plans) => (
                "cases",
                rules::claim(self.printer, &self.names[2..], test),
                plans,
            ),
        };
        format!(
            "it_by_{name}({test}, {}, {})",
            self.plan(&plans[0]),
            self.plan(&plans[1])
        )
    }
}
