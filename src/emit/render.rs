//! Runs the templates, which the binary carries.

use serde::Serialize;
use std::sync::LazyLock;
use tera::{Context, Tera};

const WIDTH: usize = 100;

macro_rules! template {
    ($name:literal) => {
        ($name, include_str!(concat!("../../templates/", $name)))
    };
}

static TEMPLATES: LazyLock<Tera> = LazyLock::new(|| {
    let mut tera = Tera::default();
    tera.add_raw_templates([
        template!("arguments.tera"),
        template!("check.tera"),
        template!("definition.tera"),
        template!("flow.tera"),
        template!("functions.tera"),
        template!("lemma.tera"),
        template!("record.tera"),
        template!("way.tera"),
        template!("tccs.tera"),
        template!("theory.tera"),
    ])
    .expect("the built-in templates are well formed");
    tera
});

pub fn render(page: &impl Serialize) -> String {
    let text = Context::from_serialize(page)
        .and_then(|context| TEMPLATES.render("theory.tera", &context))
        .expect("a page has all that the built-in templates ask for");
    text.lines().map(wrapped).collect()
}

/// Breaks a long line at its spaces. Comments, and so proof scripts, stay whole.
fn wrapped(line: &str) -> String {
    let words = line.trim_start();
    if line.len() <= WIDTH || words.starts_with('%') || words.contains(": LIBRARY = ") {
        return format!("{line}\n");
    }
    let indent = &line[..line.len() - words.len()];
    let (mut text, mut current) = (String::new(), indent.to_owned());
    for (i, word) in words.split(' ').enumerate() {
        if i > 0 && current.len() + word.len() >= WIDTH {
            text += &current;
            text.push('\n');
            current = format!("{indent}  ");
        } else if i > 0 {
            current.push(' ');
        }
        current += word;
    }
    text + &current + "\n"
}
