//! Signs that a file with timestamps in it is a table all the same.

use super::clean::Line;
use super::entry::{Entry, has_clock};
use super::pick::Pick;
use crate::reader::Options;
use crate::reader::decode::cell_text;
use crate::reader::value::{is_timestamp, is_value};

pub(super) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

pub(super) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c| c == '"' || c == ' ' || DELIMITERS.contains(&c))
}

/// How many words or cells a line has, if all are values; or else 1 if any cell is.
pub(in crate::reader) fn count_values(line: &Line, options: &Options) -> usize {
    let text = cell_text(&line.text);
    let is_one = |cell: &&str| is_value(trimmed(cell), options);
    let (words, cells) = (text.split_whitespace(), text.split(DELIMITERS));
    let values = cells.clone().filter(is_one).count();
    if words.clone().all(|word| is_one(&word)) {
        words.count().max(values)
    } else if values == cells.count() {
        values
    } else {
        values.min(1)
    }
}

/// Whether the lines with timestamps only stand above the data.
pub(super) fn is_title(entries: usize, among: &[Line], below: &[Line], options: &Options) -> bool {
    let values: usize = below.iter().map(|line| count_values(line, options)).sum();
    let is_data = |line: &Line| is_value(trimmed(&cell_text(&line.text)), options);
    values >= entries && values * 4 >= below.len() && !among.iter().any(is_data)
}

/// Whether the first line is names, and nearly every line has as many cells.
pub(super) fn has_header(lines: &[Line]) -> bool {
    let rows = || {
        lines
            .iter()
            .map(|line| &line.text)
            .filter(|text| text[0] != b'#')
    };
    let Some(names) = rows()
        .next()
        .filter(|names| !has_clock(names) && !names.windows(2).any(|pair| pair == b", "))
    else {
        return false;
    };
    DELIMITERS.into_iter().any(|delimiter| {
        let count = |line: &[u8]| count_delimiters(line, delimiter);
        let regular = rows().filter(|row| count(row) == count(names)).count();
        count(names) > 0 && !names[0].is_ascii_whitespace() && regular * 5 >= rows().count() * 4
    })
}

/// Counts those outside quotes.
fn count_delimiters(line: &[u8], delimiter: char) -> usize {
    let unquoted = line.split(|&byte| byte == b'"').step_by(2).flatten();
    unquoted
        .filter(|&&byte| char::from(byte) == delimiter)
        .count()
}

/// Whether the timestamps are a column, beside others that the user may as well have meant.
pub(super) fn is_table(entries: &[Pick], above: &[Line], options: &Options) -> bool {
    DELIMITERS.into_iter().any(|delimiter| {
        let count = |line: &[u8]| count_delimiters(line, delimiter);
        let is_cell = |entry: &Entry| {
            let mut before = entry
                .before()
                .iter()
                .rev()
                .skip_while(|byte| b" \"".contains(byte));
            let mut after = entry
                .after()
                .iter()
                .skip_while(|byte| b" \"".contains(byte));
            let is_edge =
                |byte: Option<&u8>| byte.is_none_or(|&byte| char::from(byte) == delimiter);
            let is_cut = delimiter == ',' && entry.fraction().starts_with(b",");
            count(entry.line) > 0 && is_edge(before.next()) && (is_edge(after.next()) || is_cut)
        };
        let fewest = entries
            .iter()
            .map(|Pick { entry, .. }| count(entry.line))
            .min()
            .unwrap_or(0);
        let is_header = |line: &Line| {
            let is_prose = line.text.windows(2).any(|pair| pair == b", ")
                && entries[0].entry.fraction().starts_with(b",");
            (1..=fewest).contains(&count(&line.text))
                && !is_prose
                && !line.text[0].is_ascii_whitespace()
        };
        // Loggers too put tabs and bars between a time, a level and a message.
        let is_record = |entry: &Entry| {
            let text = cell_text(entry.line);
            let cells = || text.split(delimiter).map(trimmed);
            let is_prose = matches!(
                entry.after(),
                [b',', b' ', ..] | [b',', b'0'..=b'9', _, _, b' ', ..]
            );
            let is_csv = matches!(delimiter, ',' | ';') && !is_prose;
            count(entry.line) == fewest
                && !entry.fraction().starts_with(b",")
                && (is_csv
                    || cells().all(|cell| is_value(cell, options))
                    || cells().filter(|cell| is_timestamp(cell)).count() > 1)
        };
        entries.iter().all(|Pick { entry, .. }| is_cell(entry))
            && (above.last().is_some_and(is_header)
                || entries.iter().all(|Pick { entry, .. }| is_record(entry)))
    })
}
