//! Encloses the inputs and the held values along one step, which no sampling time may cut.

use super::enclose::{Enclosed, Encloser, Obstacle, Stuck};
use super::smooth::is_total;
use super::step::Setting;
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Enclosure, Model, Poly};
use std::rc::Rc;

/// The held values, the inputs and the parameters in the step of this length from `x` on. The
/// `carried` values were held at the earlier time `before`.
pub(super) fn signals(
    setting: &Setting,
    (before, carried): (&Int, &[Enclosure]),
    (x, starts): (&Int, &[Enclosure]),
    length: &Int,
) -> Result<Rc<[Enclosed]>, Stuck> {
    let (Setting { system, origin, .. }, s) = (setting, &setting.at.scale);
    let one = Ratio::from(s.one().clone());
    let input = |[lo, hi]: &[Ratio; 2]| {
        Ok(Rc::new(Enclosure::range(
            (lo * &one).floor(),
            (hi * &one).ceil(),
        )))
    };
    let inputs = system.inputs.iter().map(input);
    let mut values: Vec<Enclosed> = inputs.chain(setting.parameters.iter().cloned()).collect();
    for (j, (term, period)) in system.holds.iter().enumerate().rev() {
        let (period, now) = (period * &one, Ratio::from(x.clone()));
        let last = &period * Ratio::from((&now / &period).floor());
        let unknown = || Stuck {
            term: term.clone(),
            obstacle: Obstacle::Unknown,
        };
        let mut value = if !is_total(term) || Ratio::from(x + length) > &last + period {
            return Err(unknown());
        } else if now == last {
            let instant = Enclosure {
                model: Model::exact(Poly::Const(x.clone())).add(&origin.model),
                lo: &origin.lo + x,
                hi: &origin.hi + x,
            };
            let own = [&instant].into_iter().chain(starts);
            let own = own.map(|value| Ok(Rc::new(value.clone())));
            let all: Vec<Enclosed> = own.chain(values.iter().cloned()).collect();
            let variable = |i: usize| all.get(i).cloned().unwrap_or(Err(Stuck::unknown(i)));
            (*Encloser::new(variable, setting.at.degree, s).enclose(term)?).clone()
        } else {
            let old = carried.get(j).filter(|_| last <= before.clone().into());
            old.ok_or_else(unknown)?.clone()
        };
        value.model.poly = value.model.poly.at_start();
        values.insert(0, Ok(Rc::new(value)));
    }
    Ok(values.into())
}
