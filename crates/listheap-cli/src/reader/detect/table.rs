//! Finds where a table's data starts, and which of its columns to read.

use anyhow::{Result, bail, ensure};

use super::delimiter::{self, SAMPLE_ROWS};
use super::doubts;
use super::heading::Heading;
use crate::reader::choose::{self, Candidate, Kind};
use crate::reader::plan::{ColumnReason, Format, Table};
use crate::reader::syntax::columns::Columns;
use crate::reader::syntax::comments::{Comments, has_later_value};
use crate::reader::syntax::{
    DELIMITERS, Dialect, FirstRows, Row, Rows, Start, is_missing, usual_width,
};
use crate::reader::text::{Lines, Sample, cell_text, quoted};
use crate::reader::{Options, Remarks};

/// A header that is written as a comment is among the last so many comments above the data.
const COMMENTS_KEPT: usize = 20;

/// The sample ends before the rows that detection needs. The caller is to read them with
/// [`first_rows`] and try again.
#[derive(Debug, thiserror::Error)]
#[error("the sample has too few rows")]
pub(crate) struct NeedsRows(pub(crate) Dialect);

pub(super) fn detect(
    sample: &Sample,
    read_ahead: Option<&FirstRows>,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Format> {
    let dialect = delimiter::detect(sample, options, remarks)?;
    let in_sample = first_rows(&mut sample.reread(), dialect, sample, options);
    let is_enough = |first: &FirstRows| first.rows.len() == SAMPLE_ROWS && !sample.is_cut;
    let top = match (read_ahead, in_sample) {
        (Some(first), _) => &first.rows,
        (_, first) if sample.is_whole || sample.can_grow => &first?.rows,
        (_, Ok(first)) if is_enough(&first) => &{ first }.rows,
        _ => bail!(NeedsRows(dialect)),
    };
    let comments = Comments {
        width: usual_width(top),
        has_fields: top.iter().any(|row| row.start == Start::Fields),
        preamble_end: match top.iter().find(|row| row.start == Start::Plain) {
            _ if dialect.delimiter == Some(b' ') => u64::MAX,
            first_plain => first_plain.map_or(0, |row| row.line),
        },
    };
    let commented = Heading::comments_as_headers(top, comments, options);
    let heading = Heading::find(top, &commented, comments, options)?;
    let (header, data) = (heading.header, &heading.data[..]);
    let columns = Columns {
        top: header.unwrap_or(data[0]),
        has_header: header.is_some(),
        width: header.map_or_else(|| usual_width(data.iter().copied()), Row::len),
    };

    let mut find = |wanted: &String| {
        let column = columns.find(wanted)?;
        if columns.called(wanted).iter().any(|&other| other != column) {
            remarks.note(format!(
                "{wanted} is taken as a position, not as the column of that name"
            ));
        }
        anyhow::Ok(column)
    };
    let key_column = options.key.as_ref().map(&mut find).transpose()?;
    let is_one_name = |header: &Row| header.filled() == 1 || header.start == Start::HashSpace;
    let is_one_row = data.len() == 1 && header.is_none_or(is_one_name) && key_column.is_none();
    let is_used = |&column: &usize| {
        let mut rows = header.iter().chain(data);
        Some(column) != key_column && rows.any(|row| !row.text(column).is_empty())
    };
    let used = (0..columns.width).filter(is_used);
    let (mut date_column, mut has_epochs) = (None, false);
    let (column, reason) = match &options.column {
        Some(wanted) => (Some(find(wanted)?), ColumnReason::Asked(wanted.clone())),
        None if is_one_row && options.needs_values => (None, ColumnReason::Alone),
        None if used.clone().nth(1).is_none() => {
            (used.clone().next().or(Some(0)), ColumnReason::Alone)
        }
        None => {
            let (time, date) = time_column(columns, used, data, options)?;
            let name = quoted(&time.name);
            remarks.note(format!(
                "read by the times in column {name}; --column chooses another"
            ));
            doubts::check_epochs(&time, remarks);
            (date_column, has_epochs) = (date, time.kind == Kind::Epoch);
            (Some(time.index), ColumnReason::HoldsTimes)
        }
    };
    heading.report(column.unwrap_or(0), options, remarks);
    if let (None, None, Some(column)) = (options.delimiter, header, column)
        && dialect.delimiter == Some(b',')
    {
        check_split_time(top, column, remarks)?;
    }
    let joins_date = options.notation.date_format.is_none();
    let date_column = date_column.or_else(|| columns.date_of(column.filter(|_| joins_date)?));
    let time = column.filter(|_| date_column.is_none() && columns.width > 1);
    if let Some(time) = time.and_then(|column| as_times(columns, column, data, options)) {
        let names = (0..columns.width).map(|column| name(columns, column));
        doubts::check_time(&time, names, options, remarks);
    }
    Ok(Format::Table(Box::new(Table {
        dialect,
        comments,
        header_line: header.map(|row| row.line),
        fields: header.filter(|row| row.start == Start::Fields).cloned(),
        follows_fields: !options.no_header,
        first_data_line: data[0].line,
        has_plain_rows: data.iter().any(|row| row.start == Start::Plain),
        width: columns.width,
        column,
        column_name: header.zip(column).map(|(row, at)| row.text(at).into()),
        reason,
        date_column,
        key_column,
        has_epochs,
    })))
}

/// Chooses among the `used` columns. Returns the time's, and its date's if that stands apart.
fn time_column(
    columns: Columns,
    used: impl Iterator<Item = usize>,
    data: &[&Row],
    options: &Options,
) -> Result<(Candidate, Option<usize>)> {
    let times = Vec::from_iter(used.filter_map(|column| as_times(columns, column, data, options)));
    // A time that never changes, such as that of an export, is no sequence of values.
    // But a file of one row, or a server's log under `#Fields`, may well have a single time.
    let must_change = options.needs_values && data.len() > 1 && columns.top.start != Start::Fields;
    let changes = |time: &Candidate| {
        let first = data[0].cell(time.index);
        data.iter().any(|row| row.cell(time.index) != first)
    };
    match choose::among_fields(&times) {
        Some((time, date)) if !must_change || changes(time) || date.is_some_and(changes) => {
            Ok((time.clone(), date.map(|date| date.index)))
        }
        _ => {
            let (width, all) = (columns.width, columns.list());
            bail!("it has {width} columns; choose one with --column: {all}")
        }
    }
}

/// The name of a column, or else its number.
fn name(columns: Columns, column: usize) -> String {
    let cell = columns.top.text(column);
    match columns.has_header {
        true => cell.trim_start_matches(['#', ' ']).into(),
        false => (column + 1).to_string(),
    }
}

/// Describes the column at `index`, if most of its values are times.
fn as_times(columns: Columns, index: usize, data: &[&Row], options: &Options) -> Option<Candidate> {
    let name = name(columns, index);
    let format = options.notation.date_format.as_deref();
    let (mut values, mut kinds, mut times) = (0, Vec::new(), Vec::new());
    for row in data.iter().filter(|_| !options.notation.text) {
        let text = row.text(index);
        if !text.is_empty() && !is_missing(&text) {
            let (kind, time) = Kind::of(&name, &text, format).unzip();
            values += 1;
            kinds.extend(kind);
            times.extend(Some(row.line).zip(time.flatten()));
        }
    }
    let kind = *kinds.iter().min().filter(|_| kinds.len() * 2 > values)?;
    Some(Candidate {
        index,
        name,
        kind,
        times,
    })
}

/// Splitting at commas cuts the milliseconds off a time such as `10:00:01,900`.
fn check_split_time(top: &[Row], column: usize, remarks: &mut Remarks) -> Result<()> {
    let ends_in_clock =
        |cell: &[u8]| matches!(cell, [.., b':', _, _, b':', b'0'..=b'9', b'0'..=b'9']);
    let is_timed = |row: &&Row| ends_in_clock(row.cell(column));
    let next_cells = || top.iter().filter(is_timed).map(|row| row.cell(column + 1));
    let digits = |cell: &[u8]| cell.iter().take_while(|it| it.is_ascii_digit()).count();
    let has_millis = next_cells().all(|cell| digits(cell) == 3);
    let Some(row) = top.iter().find(is_timed).filter(|_| has_millis) else {
        return Ok(());
    };
    let time = format!("{},{}", row.text(column), row.text(column + 1));
    let (line, time) = (row.line, quoted(&time));
    ensure!(
        !next_cells().all(|cell| matches!(cell.get(3), Some(b' ' | b']' | b'\t'))),
        "line {line}: the comma in {time} seems to mark milliseconds; leave out --column to read it as a log, or pass --delimiter , to split there"
    );
    remarks.warn(format!(
        "line {line}: {time} is split at the comma; if that marks milliseconds, use --pattern"
    ));
    Ok(())
}

/// Whether `line` could only be a header.
pub(super) fn is_only_names(line: &[u8], options: &Options) -> bool {
    let is_delimiter = |byte: &u8| DELIMITERS.contains(&char::from(*byte));
    let mut cells = line.split(is_delimiter).map(cell_text);
    let notation = &options.notation;
    let is_value = |word: &str| notation.is_meant_as_value(word.trim_matches(['"', '[']));
    options.pattern.is_none()
        && !options.no_header
        && cells.clone().count() > 1
        && cells.all(|text| !text.contains([':', '=']) && !text.split(' ').any(is_value))
}

/// Reads the rows from which a table's layout is detected. Most comments are only counted.
pub(crate) fn first_rows(
    lines: &mut Lines,
    dialect: Dialect,
    sample: &Sample,
    options: &Options,
) -> Result<FirstRows> {
    let has_no_comments = options.notation.text && dialect.delimiter.is_none();
    let is_all_marked = sample.lines().all(|(_, line)| line[0] == b'#');
    let (mut reader, mut rows, mut row) = (Rows::new(dialect), Vec::<Row>::new(), Row::default());
    let (mut bytes, mut kept_comments, mut dropped_comments) = (0, 0, 0);
    while rows.len() < SAMPLE_ROWS && bytes <= 2 * u64::from(options.max_line_length).max(1 << 20) {
        match reader.read(lines, &mut row) {
            Ok(true) => {}
            // The sample of a live stream may end inside a quote.
            Err(error) if !sample.can_grow => return Err(error),
            _ => break,
        }
        let is_below_a_row = rows.len() > kept_comments;
        let may_be_data = || {
            has_no_comments
                || ((is_below_a_row || is_all_marked) && has_later_value(&row, &options.notation))
        };
        if row.start == Start::HashSpace && !may_be_data() {
            if kept_comments < COMMENTS_KEPT {
                kept_comments += 1;
            } else {
                dropped_comments += 1;
                if is_below_a_row {
                    continue;
                }
                bytes -= rows.remove(0).bytes.len() as u64;
            }
        }
        bytes += (row.bytes.len() + row.len()) as u64;
        rows.push(std::mem::take(&mut row));
    }
    Ok(FirstRows {
        rows,
        dropped_comments,
    })
}
