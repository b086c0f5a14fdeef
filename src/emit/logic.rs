//! The way from a claim about reals to a lemma with integers, quantifiers or facts, as the
//! arguments of `tm-logic-claim` and `tm-logic-tcc`.

use super::checks::check::Check;
use super::plain::Printer;
use crate::stage::search::{Instance, Instantiated, Witness, source_name};
use serde::Serialize;

/// In `check_logic`.
pub const GAP_LEMMA: &str = "rl_gap";

#[derive(Serialize)]
pub struct Way {
    /// The point of the check, as the proof calls its variables.
    at: Vec<String>,
    using: Vec<String>,
    instances: String,
}

struct Writer<'a> {
    printer: &'a mut Printer,
    owner: &'a str,
    variables: &'a [String],
    constants: &'a [String],
    checks: &'a mut Vec<Check>,
}

impl Way {
    /// Adds the checks of its crossings to `checks`.
    pub fn new(
        printer: &mut Printer,
        owner: &str,
        shown: &Instantiated,
        using: Vec<String>,
        checks: &mut Vec<Check>,
    ) -> Self {
        // A variable of the lemma's own text gets the name that PVS would give it.
        let constant = |(place, name): (usize, &String)| match source_name(name) {
            source if source == name => format!("{}!1", printer.names.written(name)),
            source => format!("{}!{}", printer.names.unused(source), place + 2),
        };
        let at = Vec::from_iter(shown.variables.iter().enumerate().map(constant));
        let mut writer = Writer {
            printer,
            owner,
            variables: &shown.variables,
            constants: &at,
            checks,
        };
        Self {
            instances: writer.list(&shown.instances),
            at,
            using,
        }
    }
}

impl Writer<'_> {
    fn constant(&self, variable: &str) -> String {
        let place = self.variables.iter().position(|name| name == variable);
        format!("\"{}\"", place.map_or("0", |place| &self.constants[place]))
    }

    fn list(&mut self, instances: &[Instance]) -> String {
        Vec::from_iter(instances.iter().map(|instance| self.instance(instance))).join(" ")
    }

    fn instance(
        &mut self,
        Instance {
            place,
            value,
            inner,
        }: &Instance,
    ) -> String {
        let value = match value {
            Witness::Any(name) => format!("(:any {})", self.constant(name)),
            Witness::Term(term) => {
                let text = self
                    .printer
                    .standing_for(self.variables, self.constants, |printer| printer.show(term));
                format!("(:term \"{text}\")")
            }
            Witness::Zero(crossing) => {
                let name = self.printer.names.fresh(&format!("{}_zero", self.owner));
                let point =
                    Vec::from_iter(crossing.variables.iter().map(|name| self.constant(name)));
                let text = format!(
                    "(:zero {} \"{name}\" ({}))",
                    self.constant(&crossing.variable),
                    point.join(" ")
                );
                self.checks
                    .push(Check::crossing(self.printer, name, crossing));
                text
            }
        };
        format!(
            "({})",
            format!("{place} {value} {}", self.list(inner)).trim_end()
        )
    }
}
