//! From text to rows of cells, each with its line number.

use std::borrow::Cow;
use std::io::{Chain, Read};

use anyhow::{Result, bail};
use csv::{ByteRecord, ReaderBuilder, Terminator};

use super::decode::cell_text;

/// The csv crate ends an open quote at the end of input in silence. So a last line is added: if it
/// does not come out as a row of its own, a quote has swallowed it.
const END: &[u8] = b"\n\xff\xfe\xff\n";
/// Stands in for the delimiter of a file that has none. Never in UTF-8, nor in a number.
const NO_DELIMITER: u8 = 0xfd;

#[derive(Default)]
pub(super) struct Row {
    pub(super) cells: ByteRecord,
    /// The line that it starts on, from 1.
    pub(super) line: u64,
    /// How many empty lines came just before it.
    pub(super) empty_before: u64,
}

impl Row {
    pub(super) fn texts(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.cells.iter().map(cell_text)
    }

    /// The text of one cell, which is empty if the row ends before it.
    pub(super) fn text(&self, column: usize) -> Cow<'_, str> {
        cell_text(self.cells.get(column).unwrap_or_default())
    }

    pub(super) fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    /// Whether it has only empty cells, or the Ctrl-Z with which DOS programs end a file.
    pub(super) fn is_blank(&self) -> bool {
        self.texts().all(|text| text.is_empty() || text == "\x1a")
    }
}

pub(super) struct Records<R> {
    reader: csv::Reader<Chain<R, &'static [u8]>>,
    lines_skipped: u64,
    undelimited: bool,
}

impl<R: Read> Records<R> {
    pub(super) fn new(text: R, delimiter: Option<u8>, lines_skipped: u64) -> Self {
        let reader = ReaderBuilder::new()
            .delimiter(delimiter.unwrap_or(NO_DELIMITER))
            .terminator(Terminator::Any(b'\n'))
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(1 << 16)
            .from_reader(text.chain(END));
        Self {
            reader,
            lines_skipped,
            undelimited: delimiter.is_none(),
        }
    }

    /// Reads the next row into `row`, or returns `false` at the end.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool> {
        let first_line = self.reader.position().line();
        if !self.reader.read_byte_record(&mut row.cells)?
            || row.cells.as_slice() == END.trim_ascii()
        {
            return Ok(false);
        }
        if self.undelimited && row.cells.len() > 1 {
            // In a legacy code page, that byte was a letter.
            row.cells = ByteRecord::from(vec![
                row.cells.iter().collect::<Vec<_>>().join(&NO_DELIMITER),
            ]);
        }
        let (lines, bytes) = (
            self.reader.position().line() - first_line,
            row.cells.as_slice(),
        );
        let inner_lines = if lines > 1 {
            bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
        } else {
            0
        };
        let unclosed = bytes.ends_with(END);
        row.empty_before = lines.saturating_sub(inner_lines + u64::from(!unclosed));
        row.line = self.lines_skipped + first_line + row.empty_before;
        if unclosed {
            bail!("line {}: a quote is never closed", row.line);
        }
        Ok(true)
    }
}

/// The number of cells that most rows have; the greater, if two are as common.
pub(super) fn usual_width<'a>(rows: impl IntoIterator<Item = &'a Row>) -> usize {
    let mut widths: Vec<usize> = rows.into_iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    widths
        .chunk_by(usize::eq)
        .max_by_key(|same| same.len())
        .map_or(1, |same| same[0])
}
