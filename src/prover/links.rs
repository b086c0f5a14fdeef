//! What the statements of each theory need of others: the declarations that PVS must see, and the
//! verdicts without which they are not proved.

use super::bundle::{flattened, importing};
use super::output::verdict::{TCCS, Verdict};
use super::slices::Slices;
use crate::stage::emit::Theory;
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub(crate) struct Linked<'a> {
    pub theory: &'a Theory,
    /// The places of the theories that it imports, directly or not, each after its own imports.
    pub imports: Vec<usize>,
    pub is_imported: bool,
}

impl Linked<'_> {
    /// The theory, with one more entry for each definition if others may use it.
    pub(super) fn extended(&self) -> Theory {
        let mut theory = self.theory.clone();
        if self.is_imported {
            let entries = Slices::of(self.theory).definitions().into_iter();
            theory
                .rests_on
                .extend(entries.map(|name| vec![format!("{name}{TCCS}")]));
        }
        theory
    }
}

/// Blocks of several theories, by the position of each among the imports of another.
type Blocks = BTreeMap<usize, BTreeSet<usize>>;

pub(super) struct Links<'a> {
    pub linked: &'a [Linked<'a>],
    pub slices: Vec<Slices<'a>>,
}

impl Links<'_> {
    /// What some blocks of a theory name in others, and what that names in turn, proofs apart.
    fn given(&self, place: usize, blocks: &BTreeSet<usize>) -> Blocks {
        let (imports, mut found) = (&self.linked[place].imports, Blocks::new());
        let mut pending = Vec::from_iter(
            blocks
                .iter()
                .flat_map(|block| self.slices[place].named(*block, true)),
        );
        while let Some((theory, name)) = pending.pop() {
            let Some(position) = imports
                .iter()
                .rposition(|other| self.linked[*other].theory.name == theory)
            else {
                continue;
            };
            let slices = &self.slices[imports[position]];
            for block in slices.stating(name, found.entry(position).or_default()) {
                pending.extend(slices.named(block, false));
            }
        }
        found
    }

    /// The bundle for a theory that was made of some of its blocks. Of each import it has what those
    /// need, or with `whole` everything.
    pub fn bundle(
        &self,
        place: usize,
        blocks: &BTreeSet<usize>,
        mut theory: Theory,
        whole: bool,
    ) -> Theory {
        let imports = &self.linked[place].imports;
        if imports.is_empty() {
            return theory;
        }
        if whole {
            let texts = imports.iter().map(|other| &self.linked[*other].theory.text);
            theory.text = texts
                .chain([&theory.text])
                .map(|text| flattened(text))
                .collect();
            return theory;
        }
        let (mut text, mut names) = (String::new(), Vec::new());
        for (position, blocks) in self.given(place, blocks) {
            let (slices, name) = (
                &self.slices[imports[position]],
                &self.linked[imports[position]].theory.name,
            );
            let named = blocks.iter().flat_map(|block| slices.named(*block, false));
            let used = Vec::from_iter(BTreeSet::from_iter(named.map(|(theory, _)| theory)));
            text += &importing(&slices.statements(&blocks), &used);
            names.push(name.as_str());
        }
        theory.text = text + &importing(&theory.text, &names);
        theory
    }

    /// Fails each statement that rests on a lemma or a definition that is not proved. PVS has taken
    /// those of other theories on trust.
    pub fn spread_failures(&self, verdicts: &mut [&mut Vec<Verdict>]) {
        let is_failed = |verdict: &Verdict| matches!(verdict, Verdict::Failed(_));
        let mut order = Vec::from_iter(0..self.linked.len());
        order.sort_by_key(|place| self.linked[*place].imports.len());
        // The blocks of each theory that are not proved.
        let mut failed: HashMap<usize, BTreeSet<usize>> = HashMap::new();
        for place in order {
            let (slices, imports) = (&self.slices[place], &self.linked[place].imports);
            if !verdicts[place].iter().any(is_failed)
                && !imports.iter().any(|other| failed.contains_key(other))
            {
                continue;
            }
            let heads = |verdicts: &[Verdict]| {
                let entries = (0..verdicts.len()).filter(|entry| is_failed(&verdicts[*entry]));
                BTreeSet::from_iter(entries.flat_map(|entry| slices.head(entry)))
            };
            let own = heads(verdicts[place]);
            for (entry, verdict) in verdicts[place]
                .iter_mut()
                .enumerate()
                .filter(|(_, verdict)| **verdict == Verdict::Proved)
            {
                let blocks = slices.reach([entry]);
                let cited = blocks
                    .intersection(&own)
                    .next()
                    .map(|block| slices.name(*block).to_owned());
                let given =
                    self.given(place, &blocks)
                        .into_iter()
                        .find_map(|(position, blocks)| {
                            let other = imports[position];
                            let block = blocks.intersection(failed.get(&other)?).next()?;
                            Some(format!(
                                "{}.{}",
                                self.linked[other].theory.name,
                                self.slices[other].name(*block)
                            ))
                        });
                if let Some(name) = cited.or(given) {
                    *verdict =
                        Verdict::Failed(format!("it rests on `{name}`, which is not proved"));
                }
            }
            failed.insert(place, heads(verdicts[place]));
        }
    }
}
