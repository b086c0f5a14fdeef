//! Cuts an emitted theory down to what some of its statements rest on.
//!
//! Its declarations stand between empty lines, each with its scripts. One that is a lemma or a
//! constant acts only where it is named. Anything else, such as an `IMPORTING`, is in every slice.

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
    text.split(|c: char| !c.is_alphanumeric() && !"_?".contains(c))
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
    let acts_unnamed = |word| ["JUDGEMENT", "TYPE", "VAR", "THEORY"].contains(&word);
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

    /// The theory for these statements, in which each block is `written` so.
    fn with(&self, rests_on: Vec<Vec<String>>, written: impl Fn(&Block) -> String) -> Theory {
        let named = (rests_on.iter().flatten()).filter_map(|name| self.declaring.get(&**name));
        let mut pending: Vec<usize> = named.flatten().chain(&self.frame).copied().collect();
        let mut kept = BTreeSet::new();
        while let Some(place) = pending.pop() {
            if kept.insert(place) {
                pending.extend(&self.blocks[place].uses);
            }
        }
        let blocks: Vec<String> = kept.iter().map(|&at| written(&self.blocks[at])).collect();
        Theory {
            name: self.theory.name.clone(),
            text: blocks.join("\n"),
            rests_on,
        }
    }

    /// The theory for the statements that are `wanted`. The others rest on nothing in it.
    pub fn slice(&self, wanted: impl Fn(usize) -> bool) -> Theory {
        let all = self.theory.rests_on.iter().enumerate();
        let rests_on = all.map(|(at, names)| {
            if wanted(at) {
                names.clone()
            } else {
                Vec::new()
            }
        });
        self.with(rests_on.collect(), |block| uncommented(block.text))
    }

    /// Stands in the cache for one statement's slice, with digests in place of its declarations.
    pub fn key(&self, statement: usize) -> Theory {
        self.with(vec![self.theory.rests_on[statement].clone()], |block| {
            (block.digest.clone()).unwrap_or_else(|| uncommented(block.text))
        })
    }
}

/// The first comment holds a digest of the whole theory.
fn uncommented(text: &str) -> String {
    let lines = text.lines().filter(|line| !is_comment(line));
    lines.flat_map(|line| [line, "\n"]).collect()
}
