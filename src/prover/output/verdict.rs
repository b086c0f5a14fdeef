//! Decides from a summary whether a statement is proved.
//!
//! PVS counts a formula as proved even when it cites a failed one, and drops a TCC that an earlier
//! one subsumes. So a statement needs every formula of its theory that its own lead to.

use super::summary::{Formula, TheorySummary};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    /// With the cause.
    Failed(String),
    /// The statement has no lemma, because it was not computed.
    Skipped,
}

/// For each declaration of a theory, those of the theory that PVS says it needs directly: its TCCs,
/// the TCCs that subsume others of its own, and what it or its proof names.
pub(crate) type Uses = HashMap<String, Vec<String>>;

/// After the name of a definition, alone in an entry of `rests_on`: all its TCCs, if it has any.
pub(crate) const TCCS: &str = "_TCC*";

/// One verdict for each entry of `rests_on`, from the summary alone.
///
/// Each name must be proved, with its TCCs. The summary does not say which TCC subsumes which, nor
/// what a proof cites. So each TCC before the last name must be proved too, and each formula before
/// such a TCC, except the lemmas that other entries start with.
pub fn judge(theory: &TheorySummary, rests_on: &[Vec<String>]) -> Vec<Verdict> {
    judge_by(theory, &Uses::new(), rests_on)
}

/// As [`judge`], but where `uses` has every formula, a statement needs only what they lead to.
pub(crate) fn judge_by(
    theory: &TheorySummary,
    uses: &Uses,
    rests_on: &[Vec<String>],
) -> Vec<Verdict> {
    let formulas = &theory.formulas;
    let mut places: HashMap<&str, usize> = HashMap::new();
    for (place, formula) in formulas.iter().enumerate() {
        places.insert(&formula.name, place);
    }
    let is_complete = formulas.iter().all(|f| uses.contains_key(&f.name));
    let none = Uses::new();
    let spoilt = spoilt(formulas, if is_complete { uses } else { &none });
    let doubt = first_doubt(formulas, rests_on).filter(|_| !is_complete);
    let verdict = |names: &Vec<String>| {
        if let Some(definition) = names.first().and_then(|name| name.strip_suffix(TCCS)) {
            let open = match is_complete {
                true => spoilt.get(definition).copied(),
                false => formulas.iter().find(|formula| !formula.is_proved()),
            };
            return open.map_or(Verdict::Proved, |open| {
                Verdict::Failed(format!("PVS left `{}` {}", open.name, open.status))
            });
        }
        if let Some(name) = names.iter().find(|&name| !places.contains_key(&**name)) {
            return Verdict::Failed(format!("proveit's summary lacks `{name}`"));
        }
        let Some(last) = names.iter().map(|name| places[&**name]).max() else {
            return Verdict::Skipped;
        };
        let own = names.iter().find_map(|name| spoilt.get(&**name).copied());
        let earlier = doubt.filter(|&(place, _)| place < last);
        match (own, earlier) {
            (Some(open), _) if open.name == names[0] => {
                Verdict::Failed(format!("PVS left `{}` {}", open.name, open.status))
            }
            (Some(open), _) => Verdict::Failed(format!(
                "it rests on `{}`, which PVS left {}",
                open.name, open.status
            )),
            (None, Some((_, open))) => Verdict::Failed(format!(
                "it may rest on `{}`, which PVS left {}",
                open.name, open.status
            )),
            (None, None) => Verdict::Proved,
        }
    };
    rests_on.iter().map(verdict).collect()
}

/// For each declaration that leads to a formula that is not proved, the nearest such formula.
fn spoilt<'a>(formulas: &'a [Formula], uses: &'a Uses) -> HashMap<&'a str, &'a Formula> {
    let mut users: HashMap<&str, Vec<&str>> = HashMap::new();
    for (user, used) in uses {
        for name in used {
            users.entry(name).or_default().push(user);
        }
    }
    let open = formulas.iter().filter(|formula| !formula.is_proved());
    let mut reached: Vec<(&str, &Formula)> = open.map(|f| (f.name.as_str(), f)).collect();
    let mut spoilt: HashMap<&str, &Formula> = HashMap::new();
    let mut next = 0;
    while let Some(&(name, cause)) = reached.get(next) {
        next += 1;
        if spoilt.contains_key(name) {
            continue;
        }
        spoilt.insert(name, cause);
        let owner = name.rsplit_once("_TCC").map(|(owner, _)| owner);
        let users = users.get(name).into_iter().flatten().copied();
        reached.extend(users.chain(owner).map(|user| (user, cause)));
    }
    spoilt
}

/// The place of the first TCC that is not proved or may cite what is not, and that formula.
fn first_doubt<'a>(
    formulas: &'a [Formula],
    rests_on: &[Vec<String>],
) -> Option<(usize, &'a Formula)> {
    let mut uncited: HashSet<&String> = rests_on.iter().filter_map(|n| n.first()).collect();
    for name in rests_on.iter().flat_map(|names| names.iter().skip(1)) {
        uncited.remove(name);
    }
    let open = (formulas.iter()).position(|f| !f.is_proved() && !uncited.contains(&f.name))?;
    let tcc = (open..formulas.len()).find(|&place| formulas[place].is_tcc())?;
    Some((tcc, &formulas[open]))
}
