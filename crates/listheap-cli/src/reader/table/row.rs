//! One row of a table.

use std::borrow::Cow;

use anyhow::Result;

use crate::memory;
use crate::reader::decode::cell_text;

/// What the start of a line says about it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Start {
    #[default]
    Plain,
    /// `#` and then more, as in a comment but also in the id `#12`.
    Hash,
    /// `#` and then a blank or another `#`.
    Remark,
    /// `#fields`, which is not among the cells.
    Fields,
}

#[derive(Clone, Default)]
pub(super) struct Row {
    /// The cells end to end.
    pub(super) bytes: Vec<u8>,
    /// Where each cell ends. The limit on a record is a `u32` too.
    pub(super) ends: Vec<u32>,
    pub(super) start: Start,
    /// The line that it starts on, from 1.
    pub(super) line: u64,
    pub(super) spans_lines: bool,
    /// How many blank lines came just before it.
    pub(super) blanks_before: u64,
}

impl Row {
    pub(super) fn push(&mut self, cell: &[u8]) -> Result<()> {
        memory::reserve(&mut self.bytes, cell.len())?;
        self.bytes.extend_from_slice(cell);
        memory::push(&mut self.ends, self.bytes.len() as u32)
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// One cell, which is empty if the row ends before it.
    pub(super) fn cell(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends.get(column) else {
            return &[];
        };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start as usize..end as usize]
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub(super) fn text(&self, column: usize) -> Cow<'_, str> {
        cell_text(self.cell(column))
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.cells().map(cell_text)
    }

    pub(super) fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    /// Whether it has only empty cells, or the Ctrl-Z with which DOS programs end a file.
    pub(super) fn is_blank(&self) -> bool {
        // Most rows start with a character that settles this.
        self.bytes.first().is_none_or(|first| {
            !first.is_ascii_graphic() && self.texts().all(|text| text.is_empty() || text == "\x1a")
        })
    }
}

/// The number of cells that most rows have; the greater, if two are as common. Comments count only
/// beside rows of their width, whose header they may be.
pub(super) fn usual_width<'a>(rows: impl IntoIterator<Item = &'a Row>) -> usize {
    let voters = rows
        .into_iter()
        .filter(|row| row.start == Start::Plain || row.len() > 1);
    let may_be_data = |row: &Row| matches!(row.start, Start::Plain | Start::Hash);
    let mut widths: Vec<_> = voters.map(|row| (row.len(), may_be_data(row))).collect();
    widths.sort_unstable();
    let groups = widths.chunk_by(|a, b| a.0 == b.0);
    let with_data = groups.filter(|same| same.iter().any(|&(_, may_be_data)| may_be_data));
    with_data
        .max_by_key(|same| same.len())
        .map_or(1, |same| same[0].0)
}
