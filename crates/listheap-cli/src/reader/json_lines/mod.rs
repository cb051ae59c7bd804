//! JSON Lines: one object a line, and the value in one of its fields.

mod fields;
mod object;

use anyhow::{Result, bail, ensure};

use super::Request;
use super::choice::Kind;
use super::decode::{cell_text, quoted};
use super::lines::{Sample, is_blank};
use super::log::{Cleaner, Line, count_values, has_sure_time};
use super::tally::Tally;
use super::value::Column;
use fields::Fields;
use object::{Invalid, find, text};

pub(super) struct JsonLines<'a> {
    request: &'a Request<'a>,
    cleaner: Cleaner,
    fields: Fields,
    /// The fields of the value, of its day if that stands apart, and of its key.
    path: String,
    date_path: Option<String>,
    key_path: Option<String>,
    is_found: bool,
    absent: Tally,
    others: Tally,
    /// The line and the column at which an object stopped short. Only the last line may.
    cut_off: Option<(u64, usize)>,
}

impl<'a> JsonLines<'a> {
    /// Returns how to read the file, if it is JSON Lines. Other JSON is an error.
    pub(super) fn detect(
        sample: &Sample,
        request: &'a Request<'a>,
        column: &mut Column,
    ) -> Result<Option<Self>> {
        if request.describe_a_table()
            || request.pattern.is_some()
            || (request.text && request.column.is_none())
        {
            return Ok(None);
        }
        let (cleaner, lines) = Cleaner::of(sample);
        // Where some containers write text, all are read as a log, which finds a field by its name too.
        let is_mixed = cleaner.has_containers
            && request.column.is_none()
            && lines
                .iter()
                .any(|line| !is_object(line) && has_sure_time(line));
        if !has_objects(&lines, request)? || is_mixed {
            return Ok(None);
        }
        let fields = Fields::of(&lines, request);
        let (path, date_path) = match &request.column {
            Some(path) => (fields.spelling_of(path).to_owned(), None),
            None => {
                let chosen = fields.time(request)?;
                let note = "read as JSON Lines, by the timestamp in the field";
                request.note(format_args!("{note} {}", quoted(&chosen.time.name)));
                column.has_epochs = chosen.time.kind == Kind::Epoch;
                (
                    chosen.time.name.clone(),
                    chosen.date.map(|date| date.name.clone()),
                )
            }
        };
        Ok(Some(Self {
            request,
            cleaner,
            path,
            date_path,
            key_path: request.by.map(|by| fields.spelling_of(by).to_owned()),
            fields,
            is_found: false,
            absent: Tally::default(),
            others: Tally::default(),
            cut_off: None,
        }))
    }

    pub(super) fn take(&mut self, line: &[u8], number: u64, column: &mut Column) -> Result<()> {
        if let Some((number, place)) = self.cut_off {
            return Err(invalid(number, place));
        }
        let (container, line) = match line {
            [b'{', ..] => (None, line),
            _ => self.cleaner.clean(line),
        };
        if !line.trim_ascii_start().starts_with(b"{") {
            if !is_blank(line) {
                self.others.add(number);
            }
            return Ok(());
        }
        let mut object = line.trim_ascii_end();
        // A name may be written in a legacy code page.
        let decoded = (!self.path.is_ascii()).then(|| cell_text(object));
        object = decoded.as_deref().map_or(object, str::as_bytes);
        let json = match find(object, self.path.as_bytes()) {
            Ok(None | Some(b"null")) => {
                self.absent.add(number);
                return Ok(());
            }
            Ok(Some(json)) => json,
            Err(Invalid(valid)) if valid == object.len() => {
                self.cut_off = Some((number, valid));
                return Ok(());
            }
            Err(Invalid(valid)) => return Err(invalid(number, valid + 1)),
        };
        self.is_found = true;
        let text_at = |path: &String| {
            let json = find(object, path.as_bytes()).ok()?;
            json.filter(|&json| json != b"null").map(text)
        };
        if let Some(path) = &self.key_path {
            let container = container.filter(|_| path == Cleaner::KEY);
            column.set_key(text_at(path).as_deref().or(container))?;
        }
        match (json[0], self.date_path.as_ref().and_then(text_at)) {
            (b'{' | b'[', _) => bail!(
                "line {number}: {} is not one value; --column a.b takes a field of an object",
                quoted(&cell_text(json))
            ),
            (b'"', Some(date)) => column.push(&[date, text(json)].join(&b' '), number),
            (b'"', None) => column.push(&text(json), number),
            _ => column.push_plain_number(json, number),
        }
    }

    pub(super) fn finish(&self) -> Result<()> {
        let request = self.request;
        if let Some((line, _)) = self.cut_off {
            request
                .warn(request.passed_over(format_args!("line {line}, the last, which is cut off")));
        }
        ensure!(
            self.is_found,
            "no line has a field {}; the fields are {}",
            quoted(&self.path),
            self.fields.list()
        );
        let without = format!("without {}", quoted(&self.path));
        let skipped = [
            self.absent.describe("object", &without),
            self.others.describe("line", "of other text"),
        ];
        for lines in skipped.into_iter().flatten() {
            request.warn(request.passed_over(lines));
        }
        Ok(())
    }
}

fn invalid(line: u64, column: usize) -> anyhow::Error {
    anyhow::anyhow!(
        "line {line}: it is not valid JSON, at column {column}; --pattern takes a value from any line"
    )
}

fn has_objects(lines: &[Line], request: &Request) -> Result<bool> {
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
    let unindented = lines
        .iter()
        .filter(|line| !line.text[0].is_ascii_whitespace() || is_object(line));
    let (objects, others): (Vec<_>, Vec<_>) = unindented.partition(|line| is_object(line));
    let on_top = lines.iter().take_while(|line| is_object(line)).count();
    if objects.len() * if on_top > 0 { 4 } else { 1 } <= others.len() {
        return Ok(false);
    }
    // Objects that only stand above as many rows of values are a title.
    let rows = lines[on_top..]
        .iter()
        .filter(|line| count_values(line, request) > 0);
    Ok(on_top < objects.len() || rows.count() < on_top)
}

fn is_object(line: &Line) -> bool {
    matches!(line.text.trim_ascii_start(), [b'{', rest @ ..] if rest.trim_ascii_start().starts_with(b"\""))
}
