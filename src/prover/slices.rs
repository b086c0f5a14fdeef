//! Cuts an emitted theory down to what some of its statements rest on.
//!
//! Its declarations stand between empty lines, each with its scripts. One that is a lemma or a
//! constant acts only where it is named. Anything else, such as an `IMPORTING`, is in every slice.

use super::bundle::is_in_name;
use super::output::verdict::TCCS;
use super::system::digest::digest;
use crate::stage::emit::Theory;
use std::collections::{BTreeSet, HashMap};

struct Block<'a> {
    text: &'a str,
    /// Absent if it is in every slice.
    digest: Option<String>,
    /// The blocks that declare a word of it.
    uses: Vec<usize>,
}

pub(super) struct Slices<'a> {
    theory: &'a Theory,
    blocks: Vec<Block<'a>>,
    declaring: HashMap<&'a str, Vec<usize>>,
    /// The blocks that are in every slice.
    frame: Vec<usize>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_name(c))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('%') && !line.starts_with("%|-")
}

/// The name of the one lemma or constant that a block declares.
fn declared(block: &str) -> Option<&str> {
    let mut starts = (block.lines()).filter(|l| !l.starts_with("   ") && !l.starts_with("%|-"));
    let first = starts.next()?.strip_prefix("  ")?;
    let name = words(first).next()?;
    let is_named = !name.is_empty() && first[name.len()..].starts_with([':', '(']);
    let acts_unnamed = |word| ["JUDGEMENT", "TYPE", "VAR", "THEORY", "LIBRARY"].contains(&word);
    (is_named && starts.next().is_none() && !words(first).any(acts_unnamed)).then_some(name)
}

impl<'a> Slices<'a> {
    pub fn of(theory: &'a Theory) -> Self {
        let texts = theory.text.split("\n\n");
        let texts: Vec<&str> = texts.filter(|t| !t.lines().all(is_comment)).collect();
        let (mut declaring, mut frame) = (HashMap::<&str, Vec<usize>>::new(), Vec::new());
        for (place, text) in texts.iter().enumerate() {
            match declared(text) {
                Some(name) => declaring.entry(name).or_default().push(place),
                None => frame.push(place),
            }
        }
        let block = |text: &'a str| {
            // The theory's own name, in its first and last lines, is no use of a declaration.
            let is_bracket = |line: &str| !line.starts_with([' ', '%']);
            let lines = text.lines().filter(|l| !is_comment(l) && !is_bracket(l));
            let used = lines.flat_map(words).filter_map(|word| declaring.get(word));
            Block {
                text,
                digest: declared(text).map(|_| digest([text])),
                uses: used.flatten().copied().collect(),
            }
        };
        Self {
            theory,
            blocks: texts.into_iter().map(block).collect(),
            declaring,
            frame,
        }
    }

    /// The blocks that some statements rest on.
    pub fn reach(&self, entries: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let named = entries
            .into_iter()
            .flat_map(|at| &self.theory.rests_on[at])
            .flat_map(|name| self.declaring(name));
        let (mut pending, mut kept) = (
            Vec::from_iter(named.chain(self.frame.iter().copied())),
            BTreeSet::new(),
        );
        while let Some(place) = pending.pop() {
            if kept.insert(place) {
                pending.extend(&self.blocks[place].uses);
            }
        }
        kept
    }

    pub fn all(&self) -> BTreeSet<usize> {
        (0..self.blocks.len()).collect()
    }

    fn declaring(&self, name: &str) -> impl Iterator<Item = usize> + use<'_, 'a> {
        self.declaring
            .get(name.trim_end_matches(TCCS))
            .into_iter()
            .flatten()
            .copied()
    }

    /// The block of a statement's own lemma, or of the definition that an entry is for.
    pub fn head(&self, entry: usize) -> impl Iterator<Item = usize> {
        self.theory.rests_on[entry]
            .first()
            .into_iter()
            .flat_map(|name| self.declaring(name))
    }

    pub fn name(&self, block: usize) -> &'a str {
        declared(self.blocks[block].text).unwrap_or_default()
    }

    pub fn definitions(&self) -> Vec<&'a str> {
        let own = self
            .blocks
            .iter()
            .filter(|block| !block.text.contains(": LEMMA"));
        own.filter_map(|block| declared(block.text)).collect()
    }

    fn lines(&self, block: usize, with_proofs: bool) -> impl Iterator<Item = &'a str> + use<'a> {
        let lines = self.blocks[block].text.lines();
        lines.filter(move |line| !is_comment(line) && (with_proofs || !line.starts_with("%|-")))
    }

    /// What a block names as `theory.name`.
    pub fn named(
        &self,
        block: usize,
        with_proofs: bool,
    ) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let lines = self
            .lines(block, with_proofs)
            .filter(|line| !line.contains(": LIBRARY = "));
        let names = lines.flat_map(|line| line.split(|c| c != '.' && !is_in_name(c)));
        names
            .filter(|name| name.starts_with(char::is_alphabetic))
            .filter_map(|name| name.split_once('.'))
    }

    /// Adds the blocks that it takes to state a declaration, and returns those that are new.
    pub fn stating(&self, name: &str, kept: &mut BTreeSet<usize>) -> Vec<usize> {
        let (mut pending, mut new) = (Vec::from_iter(self.declaring(name)), Vec::new());
        while let Some(place) = pending.pop() {
            if kept.insert(place) {
                new.push(place);
                pending.extend(
                    self.lines(place, false)
                        .flat_map(words)
                        .flat_map(|word| self.declaring(word)),
                );
            }
        }
        new
    }

    /// A theory of these blocks without their proofs.
    pub fn statements(&self, blocks: &BTreeSet<usize>) -> String {
        let all = BTreeSet::from_iter(blocks.iter().chain(&self.frame));
        all.into_iter()
            .flat_map(|block| self.lines(*block, false).chain([""]))
            .flat_map(|line| [line, "\n"])
            .collect()
    }

    fn with(
        &self,
        rests_on: Vec<Vec<String>>,
        blocks: &BTreeSet<usize>,
        written: impl Fn(&Block) -> String,
    ) -> Theory {
        let texts: Vec<String> = blocks.iter().map(|&at| written(&self.blocks[at])).collect();
        Theory {
            name: self.theory.name.clone(),
            text: texts.join("\n"),
            rests_on,
        }
    }

    /// The theory for the statements that are `wanted`, and its blocks. The others rest on nothing in it.
    pub fn slice(&self, wanted: impl Fn(usize) -> bool) -> (Theory, BTreeSet<usize>) {
        let all = self.theory.rests_on.iter().enumerate();
        let rests_on = all.map(|(at, names)| {
            if wanted(at) {
                names.clone()
            } else {
                Vec::new()
            }
        });
        let blocks = self.reach((0..self.theory.rests_on.len()).filter(|at| wanted(*at)));
        (
            self.with(rests_on.collect(), &blocks, |block| uncommented(block.text)),
            blocks,
        )
    }

    /// Stands in the cache for one statement's slice, with digests in place of its declarations.
    pub fn key(&self, statement: usize) -> (Theory, BTreeSet<usize>) {
        let (rests_on, blocks) = (
            vec![self.theory.rests_on[statement].clone()],
            self.reach([statement]),
        );
        let written =
            |block: &Block| (block.digest.clone()).unwrap_or_else(|| uncommented(block.text));
        (self.with(rests_on, &blocks, written), blocks)
    }
}

/// The first comment holds a digest of the whole theory.
fn uncommented(text: &str) -> String {
    let lines = text.lines().filter(|line| !is_comment(line));
    lines.flat_map(|line| [line, "\n"]).collect()
}
