//! The signs that lines with timestamps are a table's rows or its title, and not a log's entries.

use anyhow::{Result, ensure};

use super::Entry;
use crate::reader::cell_text;
use crate::reader::syntax::clean::Line;
use crate::reader::syntax::log_line::{Finder, Found, has_clock};
use crate::reader::syntax::stamp::Form;
use crate::reader::syntax::{DELIMITERS, Notation, field_names, is_timestamp, trimmed};

/// Whether the file is a table, although `entries` have timestamps.
pub(crate) fn is_table(
    entries: &[Entry],
    lines: &[Line],
    finder: &Finder,
    notation: &Notation,
) -> Result<bool> {
    let (time, first) = (&entries[0].time, entries[0].index);
    let last = entries[entries.len() - 1].index;
    let (above, among, below) = (&lines[..first], &lines[first..last], &lines[last + 1..]);
    let is_joined = |next: Found| !next.before().iter().any(u8::is_ascii_alphanumeric);
    let is_row_of_times = entries.len() == 1 && finder.find(time.after()).is_some_and(is_joined);
    // Under `#fields`, only a whole time that starts the line is sure to be the entry's.
    let is_field = above.iter().any(|line| field_names(&line.text).is_some())
        && (!time.before().is_empty() || time.form() == Some(Form::TimeOfDay));
    // The lines with timestamps may only be a title above the data.
    let values: usize = below
        .iter()
        .map(|line| notation.count_values(&line.text))
        .sum();
    let is_data = |line: &Line| notation.is_value(trimmed(&cell_text(&line.text)));
    let is_title =
        values >= entries.len() && values * 4 >= below.len() && !among.iter().any(is_data);
    let is_column = |delimiter| is_column(entries, above.last(), delimiter, notation);
    if is_row_of_times
        || is_field
        || is_title
        || (first > 0 && has_header(lines))
        || DELIMITERS.into_iter().any(is_column)
    {
        return Ok(true);
    }
    let times = || entries.iter().map(|entry| &entry.time);
    let has_cell = times().any(|it| it.fraction().starts_with(b",") && it.has_doubtful_fraction());
    ensure!(
        !has_cell || times().any(|time| time.fraction().len() != ",000".len()),
        r"line {}: the comma in {} may mark milliseconds (pass --pattern '\d{{4}}-[^,]*,\d{{3}}') or end a column (pass --delimiter , and --column)",
        lines[first].number,
        time.quoted(),
    );
    Ok(has_cell)
}

/// Whether the first line is names, and nearly every line has as many cells.
fn has_header(lines: &[Line]) -> bool {
    let texts = lines.iter().map(|line| &line.text[..]);
    let rows = Vec::from_iter(texts.filter(|text| text[0] != b'#'));
    let is_names = |row: &[u8]| !has_clock(row) && !is_prose(row) && !row[0].is_ascii_whitespace();
    let is_regular = |delimiter| {
        let count = |row: &&[u8]| count_delimiters(row, delimiter);
        let in_header = count(&rows[0]);
        let regular = rows.iter().filter(|row| count(row) == in_header);
        in_header > 0 && regular.count() * 5 >= rows.len() * 4
    };
    rows.first().is_some_and(|row| is_names(row)) && DELIMITERS.into_iter().any(is_regular)
}

/// Whether the timestamps are a column, beside others that the user may as well have meant.
fn is_column(
    entries: &[Entry],
    above: Option<&Line>,
    delimiter: char,
    notation: &Notation,
) -> bool {
    let times = || entries.iter().map(|entry| &entry.time);
    let count = |line: &[u8]| count_delimiters(line, delimiter);
    let has_comma = |time: &Found| time.fraction().starts_with(b",");
    let is_cell = |time: &Found| {
        let is_text = |byte: &&u8| !b" \"".contains(byte);
        let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| char::from(byte) == delimiter);
        let is_cut = delimiter == ',' && has_comma(time);
        count(time.line) > 0
            && is_edge(time.before().iter().rfind(is_text))
            && (is_edge(time.after().iter().find(is_text)) || is_cut)
    };
    if !times().all(is_cell) {
        return false;
    }
    let fewest = times().map(|time| count(time.line)).min().unwrap_or(0);
    let is_header = |Line { text, .. }: &Line| {
        (1..=fewest).contains(&count(text))
            && !(is_prose(text) && has_comma(&entries[0].time))
            && !text[0].is_ascii_whitespace()
    };
    // Loggers too put tabs and bars between a time, a level and a message.
    let is_row = |time: &Found| {
        let text = cell_text(time.line);
        let cells = || text.split(delimiter).map(trimmed);
        let has_message = matches!(
            time.after(),
            [b',', b' ', ..] | [b',', b'0'..=b'9', _, _, b' ', ..]
        );
        count(time.line) == fewest
            && !has_comma(time)
            && ((matches!(delimiter, ',' | ';') && !has_message)
                || cells().all(|cell| notation.is_value(cell))
                || cells().filter(|cell| is_timestamp(cell)).count() > 1)
    };
    above.is_some_and(is_header) || times().all(is_row)
}

fn is_prose(line: &[u8]) -> bool {
    line.windows(2).any(|pair| pair == b", ")
}

/// Counts those outside quotes.
fn count_delimiters(line: &[u8], delimiter: char) -> usize {
    let unquoted = line.split(|&byte| byte == b'"').step_by(2).flatten();
    unquoted.filter(|&&it| char::from(it) == delimiter).count()
}
