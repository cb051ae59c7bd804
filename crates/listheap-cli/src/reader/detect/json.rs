//! Detects JSON Lines, and the field that holds the time.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::doubts;
use crate::reader::choose::{self, JsonField, Kind};
use crate::reader::plan::{Format, JsonLines};
use crate::reader::syntax::clean::{Cleaned, Line};
use crate::reader::syntax::columns::list;
use crate::reader::syntax::json::{for_each_field, text};
use crate::reader::{Options, Remarks, cell_text, quoted};

/// How far down the fields of a sample are listed. `--column` reaches any depth.
const MAX_DEPTH: usize = 4;

/// Whether most of the lines are JSON objects. JSON in any other layout is an error.
pub(super) fn is_json_lines(sample: &Cleaned, options: &Options) -> Result<bool> {
    let lines = &sample.lines;
    if options.notation.text && options.column.is_none() {
        return Ok(false);
    }
    let mut texts = lines.iter().map(|line| line.text.trim_ascii());
    let is_document = match (texts.next(), texts.next()) {
        (Some(b"{"), Some([b'"', ..])) | (Some(b"["), Some([b'{', ..])) => true,
        (first, _) => first.is_some_and(|line| line.starts_with(b"[{\"")),
    };
    ensure!(
        !is_document,
        "it is JSON, but not one object a line; jq -c '.[]' makes that of an array, and jq -c . of objects"
    );
    // A banner or a stack trace may stand among the objects.
    let is_other = |line: &&Line| !line.text[0].is_ascii_whitespace() && !is_object(line);
    let objects = lines.iter().filter(is_object).count();
    let on_top = lines.iter().take_while(is_object).count();
    if objects * if on_top > 0 { 4 } else { 1 } <= lines.iter().filter(is_other).count() {
        return Ok(false);
    }
    // Where some containers write text, all are read as a log, which finds a field by its name too.
    let is_log_line = |line: &Line| !is_object(&line) && choose::sure_time(&line.text).is_some();
    let is_mixed =
        sample.has_containers && options.column.is_none() && lines.iter().any(is_log_line);
    // Objects that only stand above as many rows of values are a title.
    let is_row = |line: &&Line| options.notation.count_values(&line.text) > 0;
    Ok(!is_mixed && (on_top < objects || lines[on_top..].iter().filter(is_row).count() < on_top))
}

fn is_object(line: &&Line) -> bool {
    let inside = line.text.trim_ascii_start().strip_prefix(b"{");
    inside.is_some_and(|inside| inside.trim_ascii_start().starts_with(b"\""))
}

pub(super) fn detect(sample: &Cleaned, options: &Options, remarks: &mut Remarks) -> Result<Format> {
    let fields = fields(&sample.lines, options.notation.date_format.as_deref());
    // As with a table's columns, case counts only where it tells two fields apart.
    let spelling = |path: &String| {
        let mut alike = fields.keys().filter(|key| key.eq_ignore_ascii_case(path));
        let only = alike.next().filter(|_| alike.next().is_none());
        only.unwrap_or(path).clone()
    };
    let all_paths = list(fields.keys().map(|path| quoted(path)));
    let (path, date_path, has_epochs) = match &options.column {
        Some(path) => (spelling(path), None, false),
        None => {
            let (time, date) = choose::among_json_fields(&fields, &all_paths, remarks)?;
            doubts::check_epochs(&time, remarks);
            (time.name, date, time.kind == Kind::Epoch)
        }
    };
    let time = fields.get(&path).and_then(|field| field.candidate(&path));
    if let Some(time) = time.filter(|_| date_path.is_none()) {
        doubts::check_time(&time, fields.keys().cloned(), options, remarks);
    }
    Ok(Format::JsonLines(JsonLines {
        has_containers: sample.has_containers,
        path,
        date_path,
        key_path: options.key.as_ref().map(spelling),
        has_epochs,
        all_paths,
    }))
}

fn fields(lines: &[Line], format: Option<&str>) -> BTreeMap<String, JsonField> {
    let mut fields = BTreeMap::<String, JsonField>::new();
    for line in lines {
        for_each_leaf(&line.text, "", 0, &mut |path, json| {
            let (kind, time) = Kind::of(&path, &cell_text(&text(json)), format).unzip();
            let new = JsonField {
                index: fields.len(),
                ..JsonField::default()
            };
            let field = fields.entry(path).or_insert(new);
            field.values += usize::from(json != b"null");
            field.count += usize::from(kind.is_some());
            field.first = field.first.or(kind.zip(Some(line.number)));
            field.times.extend(Some(line.number).zip(time.flatten()));
        });
    }
    fields
}

fn for_each_leaf(object: &[u8], prefix: &str, depth: usize, visit: &mut dyn FnMut(String, &[u8])) {
    // Broken JSON is reported when the line is read.
    let _ = for_each_field(object, |name, json| {
        let path = [prefix, &cell_text(name)].concat();
        if json[0] == b'{' && depth < MAX_DEPTH {
            for_each_leaf(json, &(path + "."), depth + 1, visit);
        } else {
            visit(path, json);
        }
    });
}
