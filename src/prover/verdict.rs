//! Decides from a summary whether a statement is proved.

use super::summary::TheorySummary;
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    /// With the cause.
    Failed(String),
    /// The statement has no lemma, because it was not computed.
    Skipped,
}

/// One verdict for each entry of `rests_on`.
///
/// PVS counts a lemma as proved even when it cites a failed one, so each name must be proved.
/// PVS also drops a TCC that an earlier one subsumes, so each TCC before the last name must be too.
pub fn judge(theory: &TheorySummary, rests_on: &[Vec<String>]) -> Vec<Verdict> {
    let formulas = &theory.formulas;
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (place, formula) in formulas.iter().enumerate() {
        places.entry(&formula.name).or_default().push(place);
    }
    let open_tcc = formulas.iter().position(|f| f.is_tcc() && !f.is_proved());
    let verdict = |names: &Vec<String>| {
        let mut needed: Vec<usize> = Vec::new();
        for name in names {
            match places.get(name.as_str()) {
                Some(found) => needed.extend(found),
                None => return Verdict::Failed(format!("proveit's summary lacks `{name}`")),
            }
        }
        let Some(&last) = needed.iter().max() else {
            return Verdict::Skipped;
        };
        // A TCC of one of the names counts wherever it is listed.
        let own_tcc = open_tcc.and_then(|first| {
            (first..formulas.len()).find(|&place| {
                let formula = &formulas[place];
                let owner = formula.name.rsplit_once("_TCC").map(|(owner, _)| owner);
                !formula.is_proved() && names.iter().any(|name| Some(name.as_str()) == owner)
            })
        });
        needed.extend(open_tcc.filter(|&place| place < last).or(own_tcc));
        let mut needed = needed.iter().map(|&place| &formulas[place]);
        match needed.find(|formula| !formula.is_proved()) {
            None => Verdict::Proved,
            Some(open) if open.name == names[0] => {
                Verdict::Failed(format!("PVS left `{}` {}", open.name, open.status))
            }
            Some(open) => Verdict::Failed(format!(
                "it rests on `{}`, which PVS left {}",
                open.name, open.status
            )),
        }
    };
    rests_on.iter().map(verdict).collect()
}
