//! The manual's links, and its advice on what is undecided.

use crate::common::{Folder, root};
use std::fs;
use std::path::PathBuf;
use walkdir::WalkDir;

fn pages() -> Vec<PathBuf> {
    let files = WalkDir::new(root().join("docs")).into_iter();
    let files = files.map(|entry| entry.unwrap().into_path());
    (files.filter(|path| path.extension().is_some_and(|end| end == "md"))).collect()
}

/// The name under which GitHub links to a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let kept = (title.chars()).filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    Some(kept.collect::<String>().to_lowercase().replace(' ', "-"))
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = root().join("README.md");
    let (mut broken, mut unlisted) = (Vec::new(), pages());
    for page in pages().iter().chain([&readme]) {
        let text = fs::read_to_string(page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose
            .split("](")
            .skip(1)
            .filter_map(|l| l.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => page.clone(),
                _ => page.with_file_name(file),
            };
            let has_heading = |text: String| text.lines().filter_map(anchor).any(|a| a == heading);
            let is_found = match heading {
                "" => target.exists(),
                _ => fs::read_to_string(&target).is_ok_and(has_heading),
            };
            if !is_found {
                broken.push(format!("{}: {link}", page.display()));
            }
            unlisted.retain(|other| *page != readme || *other != target);
        }
    }
    assert_eq!(broken, [""; 0]);
    assert_eq!(unlisted, Vec::<PathBuf>::new());
}

#[test]
fn each_way_out_of_undecided_is_computed() {
    let page = include_str!("../../docs/guide/undecided.md");
    let blocks: Vec<&str> = page.split("```tm\n").skip(1).collect();
    assert!(blocks.len() >= 3);
    for block in blocks {
        let folder = Folder::with(&[("a.tm", block.split("```").next().unwrap())]);
        folder.tm2pvs(&["a.tm"]).exits(0);
    }
}
