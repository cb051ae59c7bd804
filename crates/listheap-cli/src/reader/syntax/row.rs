//! One row of a table.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::Result;

use crate::memory;
use crate::reader::text::cell_text;

/// What the start of a line says about it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Start {
    #[default]
    Plain,
    /// `#` and then more, as in a comment but also in the id `#12`.
    Hash,
    /// `#` and then a blank or another `#`.
    HashSpace,
    /// `#fields`, which is not among the cells.
    Fields,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// The cells, with one byte between each two.
    pub(crate) bytes: Vec<u8>,
    /// Where each cell ends. The limit on a record is a `u32` too.
    pub(crate) ends: Vec<u32>,
    pub(crate) start: Start,
    /// The line that it starts on, from 1.
    pub(crate) line: u64,
    /// Where it is in the file's text.
    pub(crate) span: Range<u64>,
    pub(crate) spans_lines: bool,
    /// How many blank lines came just before it.
    pub(crate) blanks_before: u64,
}

impl Row {
    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: &[u8]) -> Result<()> {
        memory::extend(&mut self.bytes, cell)?;
        memory::push(&mut self.ends, self.bytes.len() as u32)?;
        memory::push(&mut self.bytes, b' ')
    }

    /// Makes an empty row the cells of `line`, which has no quotes.
    #[inline]
    pub(crate) fn split(&mut self, line: &[u8], delimiter: u8) -> Result<()> {
        const LOW_BITS: u64 = u64::from_ne_bytes([0x7f; 8]);
        memory::extend(&mut self.bytes, line)?;
        // Cells are too short for a search for each end to pay, so this looks at eight bytes at once.
        let (words, rest) = line.as_chunks::<8>();
        for (index, word) in words.iter().enumerate() {
            let other = u64::from_le_bytes(*word) ^ u64::from_ne_bytes([delimiter; 8]);
            let mut found = !(((other & LOW_BITS) + LOW_BITS) | other | LOW_BITS);
            while found != 0 {
                let end = index as u32 * 8 + found.trailing_zeros() / 8;
                memory::push(&mut self.ends, end)?;
                found &= found - 1;
            }
        }
        for at in (line.len() - rest.len()..line.len()).filter(|&at| line[at] == delimiter) {
            memory::push(&mut self.ends, at as u32)?;
        }
        memory::push(&mut self.ends, line.len() as u32)
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// One cell, which is empty if the row ends before it.
    pub(crate) fn cell(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends.get(column) else {
            return &[];
        };
        let start = column
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] + 1);
        &self.bytes[start as usize..end as usize]
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub(crate) fn text(&self, column: usize) -> Cow<'_, str> {
        cell_text(self.cell(column))
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.cells().map(cell_text)
    }

    pub(crate) fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    /// Whether it has only empty cells, or the Ctrl-Z with which DOS programs end a file.
    pub(crate) fn is_blank(&self) -> bool {
        // Most rows start with a character that settles this.
        !self.cell(0).first().is_some_and(u8::is_ascii_graphic)
            && self.texts().all(|text| text.is_empty() || text == "\x1a")
    }
}

/// The number of cells that most rows have; the greater, if two are as common. Comments count only
/// beside rows of their width, whose header they may be.
pub(crate) fn usual_width<'a>(rows: impl IntoIterator<Item = &'a Row>) -> usize {
    let voters = rows
        .into_iter()
        .filter(|row| row.start == Start::Plain || row.len() > 1);
    let may_be_data = |row: &Row| matches!(row.start, Start::Plain | Start::Hash);
    let mut widths: Vec<_> = voters.map(|row| (row.len(), may_be_data(row))).collect();
    widths.sort_unstable();
    let groups = widths.chunk_by(|a, b| a.0 == b.0);
    let has_data = |same: &[(usize, bool)]| same.iter().any(|&(_, may_be_data)| may_be_data);
    groups
        .filter(|same| has_data(same) || !has_data(&widths))
        .max_by_key(|same| same.len())
        .map_or(1, |same| same[0].0)
}
