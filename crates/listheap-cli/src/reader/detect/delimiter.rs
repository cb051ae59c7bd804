//! Finds what separates a table's cells.

use std::borrow::Cow;

use anyhow::{Result, bail};

use crate::reader::syntax::columns::cells_called;
use crate::reader::syntax::{DELIMITERS, Dialect, Row, Rows, Start, field_names, usual_width};
use crate::reader::text::{Lines, Sample, cell_text};
use crate::reader::{Options, Remarks};

/// One of so many rows must have as many cells as a `#fields` line has names.
const ROWS_UNDER_FIELDS: usize = 20;
/// Enough rows to outvote a long title.
pub(super) const SAMPLE_ROWS: usize = 500;

/// Returns how the file that starts with `sample` writes its rows.
pub(super) fn detect(sample: &Sample, options: &Options, remarks: &mut Remarks) -> Result<Dialect> {
    let declared = under_fields(sample, options);
    let delimiter = match options.delimiter.or(declared) {
        Some(delimiter) => Some(delimiter),
        None => match guess(sample, options, remarks)? {
            Some(b',') if commas_are_between_digits(sample) && is_spaced(sample, options) => {
                Some(comma_or_space(sample, options, remarks))
            }
            None => is_spaced(sample, options).then_some(b' '),
            found => found,
        },
    };
    let mut dialect = dialect(delimiter, options);
    dialect.has_fields = declared.is_some() || fields_on_top(sample).is_none();
    // Zeek escapes what is special, and quotes nothing.
    dialect.has_quotes &= declared != Some(b'\t');
    if dialect.is_aligned {
        // If only single spaces make the rows regular, two stand around an empty cell.
        let single = Dialect {
            is_aligned: false,
            ..dialect
        };
        dialect.is_aligned =
            is_regular(&rows(sample, dialect)) || !is_regular(&rows(sample, single));
    }
    Ok(dialect)
}

fn dialect(delimiter: Option<u8>, options: &Options) -> Dialect {
    Dialect {
        delimiter,
        is_aligned: delimiter == Some(b' '),
        has_quotes: !options.no_quotes,
        has_fields: false,
    }
}

fn commas_are_between_digits(sample: &Sample) -> bool {
    let text = &sample.text;
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    memchr::memchr_iter(b',', text).all(|at| is_digit(at.wrapping_sub(1)) && is_digit(at + 1))
}

/// Decides for rows such as `north 9,5`, in which either gives the column that is asked for.
fn comma_or_space(sample: &Sample, options: &Options, remarks: &mut Remarks) -> u8 {
    if options.column_name().is_some() {
        return b' ';
    }
    let words = |text: &str| text.trim_start_matches('#').split_whitespace().count();
    let has_no_comma = |(_, line): &(_, &[u8])| !line.contains(&b',');
    let above = sample.lines().take_while(has_no_comma).last();
    let width = usual_width(&rows(sample, dialect(Some(b' '), options)));
    if let Some((number, _)) = above.filter(|(_, line)| words(&cell_text(line)) == width) {
        remarks.warn(format_args!(
            "commas are taken to separate the columns; if line {number} names them, and the commas are part of numbers, pass --delimiter space"
        ));
    }
    b','
}

fn comments_on_top(sample: &Sample) -> impl Iterator<Item = &[u8]> {
    let lines = sample.lines().map(|(_, line)| line);
    lines.take_while(|line| line[0] == b'#')
}

fn fields_on_top(sample: &Sample) -> Option<(&[u8], u8)> {
    comments_on_top(sample).find_map(field_names)
}

/// The delimiter of a file whose `#fields` line fits the row below it. CloudFront has spaces there
/// and tabs below.
fn under_fields(sample: &Sample, options: &Options) -> Option<u8> {
    let (names, between_names) = fields_on_top(sample)?;
    let lines = sample.lines().map(|(_, line)| line);
    let rows = Vec::from_iter(lines.filter(|it| it[0] != b'#').take(ROWS_UNDER_FIELDS));
    let Some(&first) = rows.first() else {
        return Some(between_names);
    };
    let has_several = names.contains(&between_names);
    let is_tabbed = first.contains(&b'\t') || !has_several;
    let seen = if is_tabbed { b'\t' } else { between_names };
    let delimiter = options.delimiter.unwrap_or(seen);
    let count = |line: &[u8], delimiter: u8| {
        let (mut lines, mut row) = (Lines::new(Box::new(line), usize::MAX), Row::default());
        let mut dialect = dialect(Some(delimiter), options);
        dialect.has_quotes = delimiter != b'\t';
        let read = Rows::new(dialect).read(&mut lines, &mut row);
        read.map_or(0, |_| row.len())
    };
    let fits = match has_several {
        true => rows
            .iter()
            .any(|row| count(row, delimiter) == count(names, between_names)),
        false => !first
            .iter()
            .any(|byte| DELIMITERS.contains(&char::from(*byte))),
    };
    // A header of the file's own: it has the name that is asked for, or is the one row with no digit.
    let has_name = |line: &[u8], delimiter: u8| {
        let mut cells =
            line.split(|byte| *byte == delimiter || DELIMITERS.contains(&char::from(*byte)));
        cells.any(|cell| {
            Some(cell_text(cell).trim_start_matches(['#', ' '])) == options.column_name()
        })
    };
    let is_in_a_comment = || {
        let mut others = comments_on_top(sample).filter(|line| field_names(line).is_none());
        !has_name(names, between_names)
            && others.any(|line| {
                (line.starts_with(b"# ") || line.iter().any(|byte| b",;|".contains(byte)))
                    && has_name(line, b',')
            })
    };
    let has_digit = |row: &&[u8]| row.iter().any(u8::is_ascii_digit);
    let is_header = has_name(first, delimiter)
        || is_in_a_comment()
        || (!options.notation.text
            && !has_digit(&first)
            && rows.len() > 1
            && rows[1..].iter().all(has_digit));
    (fits && !is_header).then_some(delimiter)
}

fn is_regular(rows: &[Row]) -> bool {
    // The last line of a file may be cut short.
    let whole = &rows[..rows.len() - usize::from(rows.len() > 20)];
    let width = usual_width(whole);
    whole
        .iter()
        .all(|row| row.start != Start::Plain || row.len() == width)
}

/// Whether `--column` asks for a column that only spaces can give.
fn is_spaced(sample: &Sample, options: &Options) -> bool {
    let split = |delimiter| rows(sample, dialect(delimiter, options));
    match (options.column_name(), options.column.as_deref()) {
        (Some(name), _) => {
            let has_name =
                |rows: Vec<Row>| rows.iter().any(|row| !cells_called(row, name).is_empty());
            let spaced = split(Some(b' '));
            !has_name(split(None)) && usual_width(&spaced) > 1 && has_name(spaced)
        }
        (None, None | Some("1")) => false,
        (None, Some(_)) => {
            let spaced = split(Some(b' '));
            usual_width(&spaced) > 1 && is_regular(&spaced)
        }
    }
}

/// Returns the delimiter that fits best, or `None` if none splits the lines.
fn guess(sample: &Sample, options: &Options, remarks: &mut Remarks) -> Result<Option<u8>> {
    let fit = |delimiter| Some((fit(sample, delimiter, options)?, delimiter));
    let fits = DELIMITERS.into_iter().filter_map(|it| fit(it as u8));
    let best = fits.max_by_key(|&(fit, _)| fit).map(|best| best.1);
    if options.notation.text {
        return Ok(best);
    }
    let mut lines = rows(sample, dialect(None, options));
    let is_title = |line: &&Row| !options.notation.is_meant_as_value(&line.text(0));
    let titles = lines.iter().take_while(is_title).count();
    let mut data = lines.split_off(titles);
    data.retain(|line| line.start == Start::Plain);
    let (above, data) = (&lines[..], &data[..]);
    match best {
        Some(b',') if commas_are_in_values(&sample.text, above, data, options, remarks)? => {
            Ok(None)
        }
        None if options.notation.decimal.is_none()
            && options.notation.date_format.is_none()
            && !is_spaced(sample, options) =>
        {
            refuse_spaced_columns(data).map(|()| None)
        }
        _ => Ok(best),
    }
}

fn rows(sample: &Sample, dialect: Dialect) -> Vec<Row> {
    let (mut lines, mut records) = (sample.reread(), Rows::new(dialect));
    let (mut rows, mut row, mut count) = (Vec::new(), Row::default(), 0);
    // The sample may end inside a quote. A real fault is reported when the file is read.
    while count < SAMPLE_ROWS && records.read(&mut lines, &mut row).unwrap_or(false) {
        count += usize::from(row.start != Start::HashSpace);
        rows.push(std::mem::take(&mut row));
    }
    rows
}

/// How well `delimiter` fits: the bytes that it makes into values, then the rows it makes regular.
fn fit(sample: &Sample, delimiter: u8, options: &Options) -> Option<(usize, usize)> {
    memchr::memchr(delimiter, &sample.text)?;
    let rows = rows(sample, dialect(Some(delimiter), options));
    let width = usual_width(&rows);
    // A header may be the only sign of columns that most rows leave off.
    let names_column = |row: &Row| {
        let is_name = |text: Cow<str>| Some(&*text) == options.column.as_deref();
        row.len() > 1 && row.start != Start::HashSpace && row.texts().any(is_name)
    };
    (width > 1 || rows.iter().any(names_column)).then(|| {
        let texts = rows.iter().flat_map(Row::texts);
        let values = texts.filter(|text| options.notation.is_value(text));
        let regular = rows.iter().filter(|row| row.len() == width).count();
        (values.map(|text| text.len()).sum(), regular)
    })
}

/// Tells a column of `1,5` and `2,25` from two columns of integers.
fn commas_are_in_values(
    sample: &[u8],
    above: &[Row],
    data: &[Row],
    options: &Options,
    remarks: &mut Remarks,
) -> Result<bool> {
    // The last line of a file may be cut short.
    let whole = &data[..data.len() - usize::from(data.len() > 2)];
    let quoted = sample.windows(2).any(|pair| pair == b"\",");
    // A comma at either end is beside an empty cell.
    let is_one_value = |text: &str| {
        options.notation.is_value(text) && !text.starts_with(',') && !text.ends_with(',')
    };
    if data.len() < 2 || quoted || !whole.iter().all(|line| is_one_value(&line.text(0))) {
        return Ok(false);
    }
    let header = above.last().map(|line| line.text(0));
    let column = options.column.as_deref();
    if column.is_some() && column == header.as_deref() {
        return Ok(true);
    }
    let commas = |line: &Row| line.text(0).matches(',').count();
    let ragged = data.iter().any(|line| commas(line) != commas(&data[0]));
    let header_splits = above.last().is_some_and(|line| commas(line) > 0);
    match column {
        None | Some("1") if options.notation.decimal.is_some() => Ok(!header_splits),
        None | Some("1") if !header_splits && (ragged || header.is_some()) => {
            let note = "each line is read as one value, commas included; --delimiter , splits them";
            remarks.note(note);
            Ok(true)
        }
        None if !header_splits => bail!(
            "line {}: \"{}\" is ambiguous: it may be one number (pass --decimal comma or --decimal point) \
             or several columns (pass --column 1 to {})",
            data[0].line,
            data[0].text(0),
            commas(&data[0]) + 1,
        ),
        _ => Ok(false),
    }
}

/// Lines that all look like `1 234` may as well be two columns as thousands.
fn refuse_spaced_columns(data: &[Row]) -> Result<()> {
    let is_in_number = |c: char| c.is_ascii_digit() || " -.".contains(c);
    let spaced = |line: &Row| line.text(0).contains(' ') && line.text(0).chars().all(is_in_number);
    if data.len() > 1 && data.iter().all(spaced) {
        bail!(
            "its lines hold numbers with spaces between; for columns pass --delimiter space and --column, \
             and for thousands pass --decimal point"
        );
    }
    Ok(())
}
