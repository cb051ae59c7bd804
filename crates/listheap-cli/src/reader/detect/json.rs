//! Detects JSON Lines, and the field that holds the time.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use super::doubts;
use super::log::count_values;
use crate::reader::choose::{self, Candidate, Kind, Relation};
use crate::reader::plan::{Format, JsonLines};
use crate::reader::syntax::clean::{Cleaned, Line};
use crate::reader::syntax::columns::{MAX_LISTED, list};
use crate::reader::syntax::json::{for_each_field, text};
use crate::reader::syntax::log_line::is_conventional;
use crate::reader::{Moment, Options, Remarks, cell_text, quoted};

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
    let is_row = |line: &&Line| count_values(line, &options.notation) > 0;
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
            let (time, date) = time_field(&fields, &all_paths, remarks)?;
            doubts::check_epochs(&time, remarks);
            (time.name, date, time.kind == Kind::Epoch)
        }
    };
    if let Some(time) = fields
        .get_key_value(&path)
        .and_then(candidate)
        .filter(|_| date_path.is_none())
    {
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

/// What a sample shows of one field.
#[derive(Default)]
struct Field {
    /// How many fields came before it.
    index: Option<usize>,
    values: usize,
    /// How many of its values look like times.
    count: usize,
    /// The kind of its first time, and the line of that.
    first: Option<(Kind, u64)>,
    times: Vec<(u64, Moment)>,
}

fn candidate((path, field): (&String, &Field)) -> Option<Candidate> {
    Some(Candidate {
        index: field.index?,
        name: path.clone(),
        kind: field.first?.0,
        times: field.times.clone(),
    })
}

fn fields(lines: &[Line], format: Option<&str>) -> BTreeMap<String, Field> {
    let mut fields = BTreeMap::<String, Field>::new();
    for line in lines {
        for_each_leaf(&line.text, "", 0, &mut |path, json| {
            let (kind, time) = Kind::of(&path, &cell_text(&text(json)), format).unzip();
            let index = fields.len();
            let field = fields.entry(path).or_default();
            field.index.get_or_insert(index);
            field.values += usize::from(json != b"null");
            field.count += usize::from(kind.is_some());
            field.first = field.first.or(kind.zip(Some(line.number)));
            field.times.extend(Some(line.number).zip(time.flatten()));
        });
    }
    for field in fields.values_mut() {
        // A field of numbers is no time just because a few of them fit an epoch.
        let is_rare = field.count * 2 <= field.values;
        field
            .first
            .take_if(|(kind, _)| *kind == Kind::Epoch && is_rare);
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

/// Returns the field of the time, and the name of the field of its date if that stands apart.
fn time_field(
    fields: &BTreeMap<String, Field>,
    all_paths: &str,
    remarks: &mut Remarks,
) -> Result<(Candidate, Option<String>)> {
    let first_line = fields.values().filter_map(|each| Some(each.first?.1)).min();
    let most = fields.values().map(|field| field.count).max().unwrap_or(0);
    let is_in_first = |field: &Field| field.first.map(|(_, line)| line) == first_line;
    // A time that only a few later objects have is no rival to the one that they all have.
    let counts = |&(path, field): &(&String, &Field)| {
        is_in_first(field) || field.count * 2 > most || is_conventional(path)
    };
    let all = Vec::from_iter(fields.iter().filter(counts).filter_map(candidate));
    let (mut rivals, mut unlikely) = (Vec::new(), Vec::new());
    for time in &all {
        let is_lesser = matches!(time.kind, Kind::Epoch | Kind::Date);
        let written = all
            .iter()
            .filter(|all| is_lesser && all.kind == Kind::Stamp);
        let relation = |written| choose::relation(time, written);
        match written.take(MAX_LISTED).map(relation).min() {
            Some(Relation::Repeat) => {}
            Some(Relation::Unlikely) => unlikely.push(quoted(&time.name)),
            Some(Relation::Rival) | None => rivals.push(time.clone()),
        }
    }
    ensure!(
        !rivals.is_empty(),
        "it is JSON Lines; choose a field with --column: {all_paths}"
    );
    // If that leaves a doubt, the first object with a time decides, unless it has several itself.
    let (first, later): (Vec<_>, _) = rivals
        .iter()
        .cloned()
        .partition(|it| is_in_first(&fields[&it.name]));
    let chosen = choose::among_fields(&rivals);
    let Some((time, date)) = chosen.or_else(|| choose::among_fields(&first)) else {
        let names = list(rivals.iter().map(|time| quoted(&time.name)));
        bail!("it is JSON Lines with several timestamps; choose one with --column: {names}");
    };
    let name = quoted(&time.name);
    if chosen.is_none() {
        unlikely.extend(later.iter().map(|time| quoted(&time.name)));
    }
    if chosen.is_none() || !(unlikely.is_empty() || is_conventional(&time.name)) {
        let others = list(unlikely.into_iter());
        remarks.warn(format!(
            "the time is taken from {name}, though {others} may hold one too; --column chooses"
        ));
    }
    remarks.note(format!(
        "read as JSON Lines, by the timestamp in the field {name}"
    ));
    Ok((time.clone(), date.map(|date| date.name.clone())))
}
