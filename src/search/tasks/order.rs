//! Decides the statements of a program, each after those that it uses.

use crate::stage::search::outcome::Outcome;
use crate::stage::syntax::{Claim, Program, Statement, Use};
use rayon::prelude::*;
use std::collections::HashMap;

/// One result for each statement. `decide` gets what each statement in a `using` says, if that one
/// is computed. `imported` has the outcomes of those of other files, by name.
pub fn decide_all<'a, T: Send + Sync>(
    program: &Program,
    imported: &(dyn Fn(&str) -> Option<&'a Outcome> + Sync),
    decide: impl Fn(&Statement, &[Option<Claim>]) -> (Outcome, T) + Sync,
) -> Vec<(Outcome, T)> {
    let (mut depths, mut rounds) = (HashMap::<&str, usize>::new(), Vec::<Vec<&Statement>>::new());
    for statement in program.statements() {
        let used = statement
            .using
            .iter()
            .filter_map(|used| depths.get(&*used.statement.name));
        let depth = used.max().map_or(0, |depth| depth + 1);
        depths.insert(&statement.name, depth);
        rounds.resize_with(rounds.len().max(depth + 1), Vec::new);
        rounds[depth].push(statement);
    }
    let mut done: HashMap<&str, (Outcome, T)> = HashMap::new();
    for round in rounds {
        let stated = |Use { statement, .. }: &Use| {
            let own = done.get(&*statement.name).map(|(outcome, _)| outcome);
            own.or_else(|| imported(&statement.name))?
                .stated(&statement.task)
        };
        let each = round.into_par_iter().map(|statement| {
            let lemmas = Vec::from_iter(statement.using.iter().map(stated));
            (&*statement.name, decide(statement, &lemmas))
        });
        done.extend(each.collect::<Vec<_>>());
    }
    (program
        .statements()
        .filter_map(|statement| done.remove(&*statement.name)))
    .collect()
}
