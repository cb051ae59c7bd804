//! JSON Lines: one object a line, and the value in one of its fields.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Result, bail, ensure};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Options;
use super::decode::{cell_text, quoted};
use super::lines::{Lines, Sample, is_blank};
use super::tally::Tally;
use super::value::{Column, is_timestamp};
use crate::terminal;

/// A message lists at most this many fields.
const MAX_LISTED: usize = 50;
/// How far down the fields of a sample are listed. `--column` reaches any depth.
const MAX_DEPTH: usize = 4;

/// Returns whether the file is JSON Lines. Other JSON is an error.
pub(super) fn detect(sample: &Sample, options: &Options) -> Result<bool> {
    if options.describe_a_table() || (options.text && options.column.is_none()) {
        return Ok(false);
    }
    let mut lines = sample.lines().map(|(_, line)| line.trim_ascii());
    let is_document = match (lines.next(), lines.next()) {
        (Some(b"{"), Some([b'"', ..])) | (Some(b"["), Some([b'{', ..])) => true,
        (first, _) => first.is_some_and(|line| line.starts_with(b"[{\"")),
    };
    ensure!(
        !is_document,
        "it is JSON, but not one object a line; jq -c '.[]' makes that of an array, and jq -c . of objects"
    );
    // A banner or a stack trace may stand among the objects.
    let unindented = sample
        .lines()
        .filter(|(_, line)| !line[0].is_ascii_whitespace() || is_object(line));
    let (objects, others): (Vec<_>, Vec<_>) = unindented.partition(|(_, line)| is_object(line));
    let is_first = sample
        .lines()
        .next()
        .is_some_and(|(_, line)| is_object(line));
    Ok(objects.len() * if is_first { 4 } else { 1 } > others.len())
}

fn is_object(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [b'{', rest @ ..] if rest.trim_ascii_start().starts_with(b"\""))
}

pub(super) fn read(
    mut lines: Lines,
    sample: &Sample,
    options: &Options,
    column: &mut Column,
) -> Result<()> {
    let fields = Fields::of(sample);
    let path = match &options.column {
        Some(path) => fields.spelling_of(path),
        None => fields.only_time()?,
    };
    let (mut line, mut absent, mut others) = (Vec::new(), Tally::default(), Tally::default());
    let mut found = false;
    while lines.read(&mut line)? {
        let number = lines.number;
        if !line.trim_ascii_start().starts_with(b"{") {
            if !is_blank(&line) {
                others.add(number);
            }
            continue;
        }
        match find(&cell_text(&line), path) {
            Ok(Some(json)) if json != "null" => {
                found = true;
                push(json, number, column)?;
            }
            Ok(_) => absent.add(number),
            Err(error) => {
                let is_last = error.is_eof() && !lines.read(&mut line)?;
                ensure!(
                    is_last,
                    "line {number}: it is not valid JSON, at column {}; --pattern takes a value from any line",
                    error.column()
                );
                terminal::report(
                    "warning",
                    format_args!("line {number}, the last, is cut off, and skipped"),
                );
            }
        }
    }
    ensure!(
        found,
        "no line has a field {}; the fields are {}",
        quoted(path),
        list(&fields.all)
    );
    let without = format!("without {}", quoted(path));
    for skipped in [
        absent.describe("object", &without),
        others.describe("line", "of other text"),
    ]
    .into_iter()
    .flatten()
    {
        terminal::report("warning", format_args!("skipped {skipped}"));
    }
    Ok(())
}

fn push(json: &str, line: u64, column: &mut Column) -> Result<()> {
    match json.as_bytes()[0] {
        b'{' | b'[' => bail!(
            "line {line}: {} is not one value; --column a.b takes a field of an object",
            quoted(json)
        ),
        b'"' => column.push(unescaped(json).as_bytes(), line),
        _ => column.push_plain_number(json, line),
    }
}

/// The text of a JSON string.
fn unescaped(json: &str) -> Cow<'_, str> {
    let inner = Cow::Borrowed(&json[1..json.len() - 1]);
    if inner.contains('\\') {
        serde_json::from_str(json).map_or(inner, Cow::Owned)
    } else {
        inner
    }
}

/// Returns the JSON at `path`, in which a dot may lead into an object or be part of a name.
fn find<'a>(object: &'a str, path: &str) -> serde_json::Result<Option<&'a str>> {
    let (mut exact, mut nested) = (None, None);
    for_each_field(object, |name, json| match path.strip_prefix(name) {
        Some("") => exact = Some(json),
        Some(rest) if rest.starts_with('.') && json.starts_with('{') => {
            nested = find(json, &rest[1..]).ok().flatten().or(nested);
        }
        _ => {}
    })?;
    Ok(exact.or(nested))
}

/// Calls `visit` with each field's name and its JSON as written, so that no number is rounded.
fn for_each_field<'a>(object: &'a str, visit: impl FnMut(&str, &'a str)) -> serde_json::Result<()> {
    struct EachField<F>(F);

    impl<'a, F: FnMut(&str, &'a str)> Visitor<'a> for EachField<F> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<(), M::Error> {
            while let Some((name, json)) = map.next_entry::<&RawValue, &RawValue>()? {
                self.0(&unescaped(name.get()), json.get());
            }
            Ok(())
        }
    }

    let mut parser = serde_json::Deserializer::from_str(object);
    parser.deserialize_map(EachField(visit))?;
    parser.end()
}

/// The paths of the fields in a sample.
#[derive(Default)]
struct Fields {
    all: BTreeSet<String>,
    /// Those that hold a timestamp in the first object that has any.
    times: BTreeSet<String>,
}

impl Fields {
    fn of(sample: &Sample) -> Self {
        let mut fields = Self::default();
        for (_, line) in sample.lines() {
            fields.add(&cell_text(line), "", 0, fields.times.is_empty());
        }
        fields
    }

    fn add(&mut self, object: &str, prefix: &str, depth: usize, with_times: bool) {
        // A fault is reported when the line is read.
        let _ = for_each_field(object, |name, json| {
            let path = format!("{prefix}{name}");
            if json.starts_with('{') && depth < MAX_DEPTH {
                return self.add(json, &(path + "."), depth + 1, with_times);
            }
            if with_times && json.starts_with('"') && is_timestamp(&unescaped(json)) {
                self.times.insert(path.clone());
            }
            self.all.insert(path);
        });
    }

    /// As with a table's columns, case counts only where it tells two apart.
    fn spelling_of<'a>(&'a self, path: &'a str) -> &'a str {
        let mut alike = self
            .all
            .iter()
            .filter(|field| field.eq_ignore_ascii_case(path));
        match (alike.next(), alike.next()) {
            (Some(only), None) => only,
            _ => path,
        }
    }

    fn only_time(&self) -> Result<&str> {
        match self.times.first() {
            Some(path) if self.times.len() == 1 => {
                let note = "read as JSON Lines, by the timestamp in the field";
                terminal::report("note", format_args!("{note} {}", quoted(path)));
                Ok(path)
            }
            Some(_) => bail!(
                "it is JSON Lines with several timestamps; choose one with --column: {}",
                list(&self.times)
            ),
            None => bail!(
                "it is JSON Lines; choose a field with --column: {}",
                list(&self.all)
            ),
        }
    }
}

fn list(paths: &BTreeSet<String>) -> String {
    let listed: Vec<_> = paths
        .iter()
        .take(MAX_LISTED)
        .map(|path| quoted(path))
        .collect();
    listed.join(", ")
        + if paths.len() > MAX_LISTED {
            ", ..."
        } else {
            ""
        }
}
