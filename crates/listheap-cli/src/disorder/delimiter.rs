//! Finding what separates a file's cells.

use anyhow::{Result, bail};

use super::Args;
use super::records::{Records, Row, usual_width};
use super::values::{is_meant_as_value, is_value};
use crate::terminal;

/// Of two that fit as well, the later wins: a comma is the likeliest to be part of a cell.
const CANDIDATES: [u8; 4] = *b",|;\t";
/// Enough rows to outvote a long title.
pub(super) const SAMPLE_ROWS: usize = 500;

pub(super) fn parse(name: &str) -> Result<u8, &'static str> {
    match name.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one ASCII character other than a quote, or \"tab\" or \"space\""),
    }
}

/// Returns the delimiter that `sample`, the start of a file, uses; `None` if a line is one cell.
pub(super) fn detect(sample: &[u8], args: &Args) -> Result<Option<u8>> {
    let fits = CANDIDATES
        .into_iter()
        .filter_map(|delimiter| Some((fit(sample, delimiter, args)?, delimiter)));
    let best = fits
        .max_by_key(|&(fit, _)| fit)
        .map(|(_, delimiter)| delimiter);
    if args.text {
        return Ok(best);
    }
    let lines = rows(sample, None);
    let titles = lines
        .iter()
        .take_while(|line| !is_meant_as_value(&line.text(0), args))
        .count();
    let (above, data) = lines.split_at(titles);
    match best {
        Some(b',') if commas_are_in_values(sample, above, data, args)? => Ok(None),
        None if args.decimal.is_none() && args.date_format.is_none() => {
            refuse_spaced_columns(data).map(|()| None)
        }
        _ => Ok(best),
    }
}

fn rows(sample: &[u8], delimiter: Option<u8>) -> Vec<Row> {
    let mut records = Records::new(sample, delimiter, 0);
    let (mut rows, mut row) = (Vec::new(), Row::default());
    // The sample may end inside a quote. A real fault is reported when the file is read.
    while rows.len() < SAMPLE_ROWS && records.read(&mut row).unwrap_or(false) {
        if !row.is_blank() {
            rows.push(std::mem::take(&mut row));
        }
    }
    rows
}

/// How well `delimiter` fits: the bytes that it makes into values, then the rows it makes regular.
fn fit(sample: &[u8], delimiter: u8, args: &Args) -> Option<(usize, usize)> {
    let rows = rows(sample, Some(delimiter));
    let width = usual_width(&rows);
    // A header may be the only sign of columns that most rows leave off.
    let names_column = |row: &Row| {
        row.cells.len() > 1
            && row
                .texts()
                .any(|text| Some(&*text) == args.column.as_deref())
    };
    (width > 1 || rows.iter().any(names_column)).then(|| {
        let values = rows
            .iter()
            .flat_map(Row::texts)
            .filter(|text| is_value(text, args));
        (
            values.map(|text| text.len()).sum(),
            rows.iter().filter(|row| row.cells.len() == width).count(),
        )
    })
}

/// Tells a column of `1,5` and `2,25` from two columns of integers.
fn commas_are_in_values(sample: &[u8], above: &[Row], data: &[Row], args: &Args) -> Result<bool> {
    // The last line of a sample may be cut short.
    let whole = if data.len() > 2 {
        &data[..data.len() - 1]
    } else {
        data
    };
    let quoted = sample.windows(2).any(|pair| pair == b"\",");
    // A comma at either end is beside an empty cell.
    let is_one_value =
        |text: &str| is_value(text, args) && !text.starts_with(',') && !text.ends_with(',');
    if data.len() < 2 || quoted || !whole.iter().all(|line| is_one_value(&line.text(0))) {
        return Ok(false);
    }
    let header = above.last().map(|line| line.text(0));
    let column = args.column.as_deref();
    if column.is_some() && column == header.as_deref() {
        return Ok(true);
    }
    let commas = |line: &Row| line.text(0).matches(',').count();
    let ragged = data.iter().any(|line| commas(line) != commas(&data[0]));
    let header_splits = above.last().is_some_and(|line| commas(line) > 0);
    match column {
        None | Some("1") if args.decimal.is_some() => Ok(!header_splits),
        None | Some("1") if !header_splits && (ragged || header.is_some()) => {
            let note = "each line is read as one value, commas included; --delimiter , splits them";
            terminal::report("note", note);
            Ok(true)
        }
        None if !header_splits => bail!(
            "line {}: \"{}\" is ambiguous: it may be one number (pass --decimal comma or --decimal point) \
             or several columns (pass --column 1 to {})",
            args.skip + data[0].line,
            data[0].text(0),
            commas(&data[0]) + 1,
        ),
        _ => Ok(false),
    }
}

/// Lines that all look like `1 234` may as well be two columns as thousands.
fn refuse_spaced_columns(data: &[Row]) -> Result<()> {
    let spaced = |line: &Row| {
        line.text(0).contains(' ')
            && line
                .text(0)
                .bytes()
                .all(|byte| byte.is_ascii_digit() || b" -.".contains(&byte))
    };
    if data.len() > 1 && data.iter().all(spaced) {
        bail!(
            "its lines hold numbers with spaces between; for columns pass --delimiter space and --column, \
             and for thousands pass --decimal point"
        );
    }
    Ok(())
}
