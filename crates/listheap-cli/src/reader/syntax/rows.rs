//! From lines to rows of cells.

use anyhow::{Result, bail, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use super::row::{Row, Start};
use crate::memory;
use crate::reader::text::{Lines, TooLong};

/// Stands in for the delimiter of a file that has none. No line has one.
const NO_DELIMITER: u8 = b'\r';
const NO_QUOTES: &str = "if quotes do not enclose cells in this file, pass --no-quotes";

/// How a file writes its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// `None` if a line is one cell.
    pub(crate) delimiter: Option<u8>,
    /// Whether a run of delimiters is one, as between aligned columns.
    pub(crate) is_aligned: bool,
    pub(crate) has_quotes: bool,
    /// Whether a `#fields` line names the columns. If not, it is a comment like any other.
    pub(crate) has_fields: bool,
}

/// The first rows of a table.
pub(crate) struct FirstRows {
    pub(crate) rows: Vec<Row>,
    /// How many comments among them were not kept.
    pub(crate) dropped_comments: u64,
}

/// Splits lines into rows. A quoted cell may carry a row over several lines.
pub(crate) struct Rows {
    dialect: Dialect,
    /// Built for the first quote. It is fed a line at a time, so that a record is bounded and its
    /// quotes can be checked: the parser itself takes any input.
    parser: Option<csv_core::Reader>,
    /// The current row as the file has it, if it has quotes.
    raw: Vec<u8>,
}

impl Rows {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            parser: None,
            raw: Vec::new(),
        }
    }

    /// Reads the next row that is not blank into `row`, or returns `false` at the end.
    pub(crate) fn read(&mut self, lines: &mut Lines, row: &mut Row) -> Result<bool> {
        let previous = lines.number;
        while lines.read()? {
            let (line, start) = (lines.line(), lines.start);
            row.clear();
            row.line = lines.number;
            row.blanks_before = (row.line - previous).saturating_sub(1);
            let fields = line.starts_with(b"#").then(|| field_names(line)).flatten();
            row.start = match line {
                _ if fields.is_some() && self.dialect.has_fields => Start::Fields,
                [b'#'] | [b'#', b' ' | b'#', ..] => Start::HashSpace,
                [b'#', ..] => Start::Hash,
                _ => Start::Plain,
            };
            // A lone quote in a comment opens no cell.
            let is_prose = || row.start == Start::HashSpace && count_quotes(line) % 2 == 1;
            if let (Start::Fields, Some((names, delimiter))) = (row.start, fields) {
                split(names, delimiter, delimiter == b' ', row)?;
            } else if self.dialect.has_quotes && memchr::memchr(b'"', line).is_some() && !is_prose()
            {
                if self.dialect.is_aligned || !split_simply_quoted(line, self.delimiter(), row)? {
                    row.clear();
                    self.raw.clear();
                    memory::extend(&mut self.raw, line)?;
                    self.unquote(lines, row)?;
                }
            } else {
                split(line, self.delimiter(), self.dialect.is_aligned, row)?;
            }
            row.span = start..lines.offset();
            row.spans_lines = lines.number > row.line;
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn delimiter(&self) -> u8 {
        self.dialect.delimiter.unwrap_or(NO_DELIMITER)
    }

    /// Splits the current line, and as many more as its quotes take in.
    fn unquote(&mut self, lines: &mut Lines, row: &mut Row) -> Result<()> {
        let delimiter = self.delimiter();
        let parser = self.parser.get_or_insert_with(|| {
            ReaderBuilder::new()
                .delimiter(delimiter)
                .terminator(Terminator::Any(b'\n'))
                .build()
        });
        parser.reset();
        let (mut read, mut written) = (0, 0);
        // Where the current cell starts: in the file, in `raw` and in the row.
        let (mut line, mut raw_start, mut start) = (row.line, 0, 0);
        loop {
            if read == self.raw.len() {
                memory::push(&mut self.raw, b'\n')?;
            }
            if row.bytes.len() < self.raw.len() + 1 {
                let more = self.raw.len() + 1 - row.bytes.len();
                memory::reserve(&mut row.bytes, more)?;
                row.bytes.resize(self.raw.len() + 1, 0);
            }
            let (result, taken, given) =
                parser.read_field(&self.raw[read..], &mut row.bytes[written..]);
            (read, written) = (read + taken, written + given);
            let ReadFieldResult::Field { record_end } = result else {
                if self.raw.ends_with(b"\n") {
                    continue_quote(lines, &mut self.raw, line)?;
                }
                continue;
            };
            let (raw, cell) = (&self.raw[raw_start..read - 1], &row.bytes[start..written]);
            if cell.contains(&b'\n') {
                // Without a delimiter in it, the cell has swallowed no row.
                let is_harmless = delimiter != NO_DELIMITER && !cell.contains(&delimiter);
                let is_closed = raw.trim_ascii_end().ends_with(b"\"")
                    && count_quotes(raw) == 2 + 2 * count_quotes(cell);
                ensure!(
                    is_closed || is_harmless,
                    "line {line}: a quote opens and is not closed at the end of a cell, so it swallows what follows; {NO_QUOTES}"
                );
                line += memchr::memchr_iter(b'\n', cell).count() as u64;
            }
            if !(self.dialect.is_aligned && raw.is_empty()) {
                memory::push(&mut row.ends, written as u32)?;
                row.bytes[written] = b' ';
                written += 1;
            }
            if record_end {
                row.bytes.truncate(written);
                return Ok(());
            }
            (raw_start, start) = (read, written);
        }
    }
}

/// Adds a line to `raw`, in which a quote that opened on `line` is still open.
fn continue_quote(lines: &mut Lines, raw: &mut Vec<u8>, line: u64) -> Result<()> {
    match lines.append(raw) {
        Ok(true) => Ok(()),
        Ok(false) => bail!("line {line}: a quote is never closed; {NO_QUOTES}"),
        Err(error) if error.is::<TooLong>() => bail!(
            "line {line}: a quote is not closed within the limit of {} bytes, which --max-line-length raises; {NO_QUOTES}",
            lines.limit
        ),
        Err(error) => Err(error),
    }
}

fn split(line: &[u8], delimiter: u8, is_aligned: bool, row: &mut Row) -> Result<()> {
    if !is_aligned {
        return row.split(line, delimiter);
    }
    let cells = line.split(|&byte| byte == delimiter);
    cells
        .filter(|cell| !cell.is_empty())
        .try_for_each(|cell| row.push(cell))
}

/// Splits a line whose quotes only enclose whole cells, without the parser's cost. Returns
/// `false` at any other quote.
fn split_simply_quoted(mut line: &[u8], delimiter: u8, row: &mut Row) -> Result<bool> {
    loop {
        let (cell, rest) = match line {
            [b'"', inner @ ..] => match memchr::memchr(b'"', inner) {
                Some(len) => (&inner[..len], &inner[len + 1..]),
                None => return Ok(false),
            },
            _ => line.split_at(memchr::memchr2(delimiter, b'"', line).unwrap_or(line.len())),
        };
        row.push(cell)?;
        match rest {
            [] => return Ok(true),
            [next, rest @ ..] if *next == delimiter => line = rest,
            _ => return Ok(false),
        }
    }
}

fn count_quotes(text: &[u8]) -> usize {
    memchr::memchr_iter(b'"', text).count()
}

/// The names on a `#fields` line of Zeek or a `#Fields:` line of IIS, and what separates them.
pub(crate) fn field_names(line: &[u8]) -> Option<(&[u8], u8)> {
    let (keyword, rest) = line.split_at_checked("#fields".len())?;
    let names = match rest {
        [b':' | b'\t' | b',', names @ ..] if keyword.eq_ignore_ascii_case(b"#fields") => names,
        [b' ', names @ ..] if keyword == b"#fields" => names,
        _ => return None,
    };
    let names = names.trim_ascii();
    let delimiter = b"\t,;|".iter().find(|delimiter| names.contains(delimiter));
    Some((names, *delimiter.unwrap_or(&b' ')))
}
