//! A model in one variable as the paper's record `(# P, I #)`, a model of `f(center + x)`.

use super::number::computed;
use super::plain::Printer;
use super::text::Level;
use crate::Rat;
use crate::big::Zero;
use crate::stage::syntax::{Binary, ClosedVariable, Def, Expr, Kind};
use serde::Serialize;
use std::slice;
use std::sync::Arc;

#[derive(Default, Serialize)]
pub struct Record {
    name: String,
    pub containment: String,
    /// The name of the list of coefficients.
    list: String,
    pub check: String,
    center: String,
    pub degree: u32,
    pub coefficients: Vec<String>,
    pub remainder: String,
    pub expand: Vec<String>,
    variable: String,
    /// The variable's domain, less the center.
    domain: String,
    /// PVS cannot resolve an instance whose actuals hold a negative fraction, so the domain has a name.
    pub domain_name: String,
    /// What stands before the variable to add the center to it.
    shift: String,
    /// The modelled function at the shifted variable.
    function: String,
}

impl Record {
    /// Fills in the names, and what depends on the center.
    pub fn new(
        printer: &mut Printer,
        variable: &ClosedVariable,
        center: &Rat,
        subject: &Arc<Def>,
    ) -> Self {
        let binary =
            |operator: Binary, a: Expr, b: Expr| Expr::new(Kind::Binary(operator, a, b), 0..0);
        let offset = |end: &Expr| match end.rational() {
            Some(value) => computed(&(value - center)),
            None if center.is_zero() => end.clone(),
            None => binary(Binary::Sub, end.clone(), computed(center)),
        };
        let mut point = Expr::new(Kind::Var(variable.name.clone()), 0..0);
        let mut shift = String::new();
        if !center.is_zero() {
            point = binary(Binary::Add, computed(center), point);
            shift = format!("{} + ", printer.text(&computed(center)).at(Level::Sum));
        }
        let call = Expr::new(Kind::Call(subject.clone(), vec![point]), 0..0);
        let (mut bound, function) =
            printer.under(slice::from_ref(&variable.name), |p| p.show(&call));
        Self {
            name: printer.names.fresh(&format!("{}_tm", subject.name)),
            containment: printer
                .names
                .fresh(&format!("{}_containment", subject.name)),
            variable: bound.remove(0),
            domain: printer.interval(&offset(&variable.lo), &offset(&variable.hi)),
            domain_name: printer.names.fresh(&format!("{}_domain", subject.name)),
            list: printer
                .names
                .fresh(&format!("{}_coefficients", subject.name)),
            center: printer.show(&computed(center)),
            shift,
            function,
            ..Self::default()
        }
    }
}
