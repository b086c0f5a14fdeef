//! JUnit XML: a suite for each file, and a case for each statement.

use super::diagnostic::Lines;
use super::run::{FileReport, Run, StatementReport};
use super::style::printable;
use super::text;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::io::{Result, Write};

type Xml<'a> = Writer<&'a mut dyn Write>;

/// A statement that is not a success is a `failure`, and a file that is bad input an `error`.
pub fn junit(out: &mut dyn Write, run: &Run) -> Result<()> {
    let mut xml: Xml = Writer::new_with_indent(out, ' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(&mut xml, "testsuites", "tm2pvs", &run.files, |xml| {
        run.files.iter().try_for_each(|file| {
            group(
                xml,
                "testsuite",
                &printable(&file.input),
                std::slice::from_ref(file),
                |xml| cases(xml, file),
            )
        })
    })?;
    writeln!(xml.into_inner())
}

fn group(
    xml: &mut Xml,
    tag: &str,
    name: &str,
    files: &[FileReport],
    content: impl FnOnce(&mut Xml) -> Result<()>,
) -> Result<()> {
    let results = || files.iter().flat_map(FileReport::statuses);
    let errors = files.iter().filter(|file| !file.errors.is_empty()).count();
    let failures = results().filter(|status| !status.is_success()).count();
    let time: std::time::Duration = files.iter().filter_map(|file| file.pvs_time).sum();
    xml.create_element(tag)
        .with_attribute(("name", name))
        .with_attribute(("tests", (results().count() + errors).to_string().as_str()))
        .with_attribute(("failures", failures.to_string().as_str()))
        .with_attribute(("errors", errors.to_string().as_str()))
        .with_attribute(("time", format!("{:.3}", time.as_secs_f64()).as_str()))
        .write_inner_content(content)
        .map(drop)
}

fn cases(xml: &mut Xml, file: &FileReport) -> Result<()> {
    let (input, lines) = (printable(&file.input), Lines::new(file.source));
    if let Some(first) = file.errors.first() {
        let listed = file.errors.iter().map(|error| {
            let (line, column) = lines.place(error.span.start);
            let place = if error.span == (0..0) {
                String::new()
            } else {
                format!(":{line}:{column}")
            };
            format!("{input}{place}: {}", printable(&error.message))
        });
        xml.create_element("testcase")
            .with_attributes([("name", "(input)"), ("classname", &input), ("file", &input)])
            .write_inner_content(|xml| {
                xml.create_element("error")
                    .with_attributes([("type", "input"), ("message", &printable(&first.message))])
                    .write_text_content(BytesText::new(&listed.collect::<Vec<_>>().join("\n")))
                    .map(drop)
            })?;
    }
    for formula in &file.formulas {
        let name = printable(&formula.name);
        xml.create_element("testcase")
            .with_attributes([("name", &*name), ("classname", &input), ("file", &input)])
            .write_inner_content(|xml| {
                formula.failure.iter().try_for_each(|cause| {
                    let attributes = [("type", "failed"), ("message", &printable(cause))];
                    let failure = xml.create_element("failure").with_attributes(attributes);
                    failure.write_empty().map(drop)
                })
            })?;
    }
    for result in &file.results {
        let line = lines
            .place(result.statement.span.start - file.start)
            .0
            .to_string();
        xml.create_element("testcase")
            .with_attributes([
                ("name", result.statement.name.as_str()),
                ("classname", &input),
                ("file", &input),
                ("line", &line),
            ])
            .write_inner_content(|xml| verdict(xml, result))?;
    }
    Ok(())
}

fn verdict(xml: &mut Xml, result: &StatementReport) -> Result<()> {
    let (status, (headline, mut lines)) = (result.status().name(), text::describe(result));
    let cached = if result.is_cached() { " (cached)" } else { "" };
    lines.insert(
        0,
        format!("{status} {}{headline}{cached}", result.statement.name),
    );
    let element = match result.message() {
        Some(message) => xml
            .create_element("failure")
            .with_attributes([("type", status), ("message", &printable(&message))]),
        None => xml.create_element("system-out"),
    };
    element
        .write_text_content(BytesText::new(&lines.join("\n")))
        .map(drop)
}
