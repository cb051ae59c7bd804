//! Tells a table's title from its header, and its header from its data.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use crate::reader::syntax::columns::{MAX_LISTED, cells_called};
use crate::reader::syntax::comments::Comments;
use crate::reader::syntax::{Row, Start, is_timestamp, usual_width};
use crate::reader::{Options, Remarks, quoted};

/// A longer comment is no list of names, and is not worth a copy.
const MAX_HEADER_BYTES: usize = 1 << 20;

/// The first rows of a file, without its comments.
pub(super) struct Heading<'a> {
    titles: Vec<&'a Row>,
    pub(super) header: Option<&'a Row>,
    /// Whether nothing but its looks says that the header is one.
    is_guessed: bool,
    /// Never empty.
    pub(super) data: Vec<&'a Row>,
}

impl<'a> Heading<'a> {
    /// The comments among `top` that have a name for each column, as they would read as a header.
    pub(super) fn comments_as_headers(
        top: &[Row],
        comments: Comments,
        options: &Options,
    ) -> Vec<Row> {
        let as_header = |row: &Row| {
            // In `# a b`, the mark is a cell of its own.
            let marks = usize::from(row.len() == comments.width + 1 && row.text(0) == "#");
            let fits = row.len() - marks == comments.width && row.bytes.len() <= MAX_HEADER_BYTES;
            let mut header = fits.then(|| row.clone())?;
            header.ends.drain(..marks);
            Some(header)
        };
        let is_comment = |row: &&Row| comments.includes(row, &options.notation);
        Vec::from_iter(top.iter().filter(is_comment).filter_map(as_header))
    }

    /// `commented` is the result of [`comments_as_headers`](Self::comments_as_headers).
    pub(super) fn find(
        top: &'a [Row],
        commented: &'a [Row],
        comments: Comments,
        options: &Options,
    ) -> Result<Self> {
        let is_comment = |row: &Row| comments.includes(row, &options.notation);
        let mut rows = Vec::from_iter(top.iter().filter(|row| !is_comment(row)));
        ensure!(!rows.is_empty(), "it has no values");
        let named = options.column_name().filter(|_| !options.no_header);
        let by_name = named.and_then(|name| row_naming(&rows, name));
        let fields = top
            .iter()
            .rfind(|row| row.start == Start::Fields && row.line < rows[0].line);
        let in_comment = match (fields, named) {
            _ if options.no_header => None,
            (Some(fields), _) => Some(fields),
            (None, Some(name)) => commented
                .iter()
                .find(|row| by_name.is_none() && !cells_called(row, name).is_empty()),
            // The last comment above the first full row, unless that row is a header itself.
            (None, None) => {
                let body = rows.iter().find(|row| row.len() >= comments.width);
                let is_data =
                    |text: Cow<str>| options.notation.text || options.notation.is_data(&text);
                let body = body.filter(|row| row.texts().any(is_data));
                body.and_then(|body| commented.iter().rfind(|row| row.line < body.line))
            }
        };
        let is_stated = fields.is_some() || named.is_some() || options.header;
        let (header, start) = match (in_comment, by_name) {
            (Some(comment), _) if is_stated => {
                (None, rows.partition_point(|row| row.line < comment.line))
            }
            (_, Some(header)) => (Some(header), header + 1),
            _ if options.header => (Some(0), 1),
            _ if options.no_header => (None, 0),
            _ => guess_top(&rows, options)?,
        };
        let data = rows.split_off(start);
        let is_guessed = header.is_some() && by_name.is_none() && !options.header;
        let header = header.and_then(|_| rows.pop());
        let header = header.or(in_comment.filter(|row| is_stated || row.len() > 1));
        if let Some(last) = header.or(rows.last().copied()).filter(|_| data.is_empty()) {
            bail!(
                "it has no values under line {}, {}; --no-header reads that as data",
                last.line,
                summary(last)
            );
        }
        Ok(Self {
            titles: rows,
            header,
            is_guessed,
            data,
        })
    }

    /// Says what was skipped or guessed.
    pub(super) fn report(&self, column: usize, options: &Options, remarks: &mut Remarks) {
        if let Some(title) = self.titles.first() {
            let (count, line, text) = (self.titles.len(), title.line, summary(title));
            remarks.note(format_args!(
                "{count} line(s) of title skipped, from line {line}, {text}"
            ));
        }
        match self.header {
            Some(header) if self.is_guessed => {
                let (line, name) = (header.line, quoted(&header.text(column)));
                remarks.note(format!("line {line}, {name}, is taken as the header"));
            }
            None if options.notation.text && !options.no_header => {
                let line = self.data[0].line;
                remarks.note(format!("line {line} is taken as data; --header skips it"));
            }
            _ => {}
        }
    }
}

fn summary(row: &Row) -> String {
    let texts = row.texts().filter(|text| !text.is_empty()).take(MAX_LISTED);
    let starts = texts.map(|text| String::from_iter(text.chars().take(100)));
    quoted(&Vec::from_iter(starts).join(" "))
}

/// Finds the row with a cell called `name`: the fullest, in case a title repeats the name.
fn row_naming(rows: &[&Row], name: &str) -> Option<usize> {
    let mut naming = (0..rows.len()).filter(|&index| !cells_called(rows[index], name).is_empty());
    let first = naming.next()?;
    let is_fuller = |&second: &usize| rows[first].filled() == 1 && rows[second].filled() > 1;
    Some(naming.next().filter(is_fuller).unwrap_or(first))
}

/// Returns the index of the header, if there is one, and of the first row of data.
fn guess_top(rows: &[&Row], options: &Options) -> Result<(Option<usize>, usize)> {
    let width = usual_width(rows.iter().copied());
    // A date in words is a title above numbers, and a value only where there are none.
    let is_number = |text: Cow<str>| options.notation.is_meant_as_value(&text);
    let has_numbers = options.notation.text || rows.iter().any(|row| row.texts().any(is_number));
    let is_value = |text: &str| is_number(text.into()) || (!has_numbers && is_timestamp(text));
    let has_value = |row: &Row| row.texts().any(|text| is_value(&text));
    let is_body = |row: &&Row| row.len() >= width && has_value(row);
    let Some(body) = rows.iter().position(is_body) else {
        let has_header = !options.notation.text && rows.len() > 1;
        return Ok(if has_header { (Some(0), 1) } else { (None, 0) });
    };
    if options.notation.text && width == 1 {
        return Ok((None, 0));
    }

    // A title padded with delimiters is as wide as the header, but less full. In a single column,
    // the header is the last line of text.
    let names = (0..body).filter(|&index| rows[index].len() >= width && !has_value(rows[index]));
    let fullest = |&index: &usize| rows[index].filled();
    let header = if names.clone().all(|index| fullest(&index) == 1) {
        names.max()
    } else {
        names.rev().max_by_key(fullest)
    };
    let is_narrow = rows[body..].iter().all(|row| row.filled() <= 2);
    if let Some(header) = header.filter(|&header| rows[header].filled() > 1 || is_narrow) {
        return Ok((Some(header), header + 1));
    }

    // Some names, such as years, look like values. Text above a column of values gives that away.
    let (row, below) = (rows[body], &rows[body + 1..]);
    let heads_values = |column: usize| {
        let text = row.text(column);
        !text.is_empty()
            && !is_value(&text)
            && !below.is_empty()
            && below.iter().all(|row| is_value(&row.text(column)))
    };
    if let Some(column) = (0..width).find(|&column| heads_values(column)) {
        bail!(
            "line {}: {} stands above values but beside others, so the row may be a header or data; \
             pass --header or --no-header, with --skip for any title",
            row.line,
            quoted(&row.text(column)),
        );
    }
    let first = rows.iter().position(|row| has_value(row));
    Ok((None, first.unwrap_or(body)))
}
