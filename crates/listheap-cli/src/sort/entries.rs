//! A file as entries: each a line with a time, and the lines without one below it.

use std::cell::RefCell;
use std::ops::Range;

use anyhow::{Result, anyhow};
use indicatif::ProgressBar;

use super::Source;
use super::output::{FlushFirst, Output};
use super::timeline::Placer;
use crate::memory;
use crate::reader::{Reader, Spelling, Strays, Value};

/// What stands above a file's first entry.
pub(super) struct Head {
    pub(super) text: Vec<u8>,
    /// Where in that a table's header is.
    pub(super) header: Option<Range<usize>>,
    /// The value of the first entry.
    pub(super) first: Option<Value>,
    pub(super) spelling: Spelling,
}

pub(super) struct Entries<'a> {
    pub(super) source: &'a Source<'a>,
    reader: Reader<'a>,
    pub(super) placer: Placer,
    first: Option<Value>,
    /// The record that has been read, and not yet handed over.
    next: Option<Record>,
    /// The offset up to which the text has been handed over.
    taken: u64,
}

struct Record {
    /// If it starts an entry.
    key: Option<i128>,
    span: Range<u64>,
}

impl<'a> Entries<'a> {
    /// Reads up to the first entry. [`start`](Self::start) comes next.
    pub(super) fn open(
        source: &'a Source<'a>,
        bar: &ProgressBar,
        output: &'a RefCell<Output>,
    ) -> Result<(Self, Head)> {
        source.blame(Self::open_with(source, Strays::new(), bar, output))
    }

    /// Reads the file once more, knowing its `strays`.
    pub(super) fn reopen(
        source: &'a Source<'a>,
        placer: &Placer,
        strays: Strays,
        bar: &ProgressBar,
        output: &'a RefCell<Output>,
    ) -> Result<Self> {
        let (mut entries, _) = Self::open_with(source, strays, bar, output)?;
        entries.start(placer)?;
        Ok(entries)
    }

    fn open_with(
        source: &'a Source<'a>,
        strays: Strays,
        bar: &ProgressBar,
        output: &'a RefCell<Output>,
    ) -> Result<(Self, Head)> {
        let (file, request) = (source.origin.read()?, &source.request);
        let mut reader = match source.origin.len() {
            Some(_) => Reader::open(Box::new(bar.wrap_read(file)), request, false)?,
            None => Reader::open(Box::new(FlushFirst { pipe: file, output }), request, true)?,
        };
        reader.foresee(strays);
        let (mut first, mut next) = (None, None);
        while first.is_none()
            && let Some(span) = reader.step()?
        {
            first = reader.take_value();
            next = first.map(|_| Record { key: None, span });
        }
        let taken = next
            .as_ref()
            .map_or(reader.offset(), |record| record.span.start);
        let head = Head {
            text: memory::copy(reader.text(0..taken))?,
            header: reader
                .header()
                .map(|span| span.start as usize..span.end as usize),
            first,
            spelling: reader.spelling,
        };
        let placer = Placer::default();
        Ok((
            Self {
                source,
                reader,
                placer,
                first,
                next,
                taken,
            },
            head,
        ))
    }

    /// Says how values become keys, which depends on the first of every file.
    pub(super) fn start(&mut self, placer: &Placer) -> Result<()> {
        self.placer = placer.clone();
        if let Some((record, first)) = self.next.as_mut().zip(self.first) {
            record.key = Some(self.placer.key(first)?);
        }
        Ok(())
    }

    /// Returns the next entry whole, with its key.
    #[inline(always)]
    pub(super) fn next_entry(&mut self) -> Result<Option<(i128, &[u8])>> {
        let Some(Record {
            key: Some(key),
            span,
        }) = self.next.take()
        else {
            return Ok(None);
        };
        self.reader.release(span.start);
        let end = loop {
            match self.read()? {
                Some(Record { key: None, .. }) => {}
                Some(next) => break self.next.insert(next).span.start,
                None => break self.reader.offset(),
            }
        };
        Ok(Some((key, self.reader.text(span.start..end))))
    }

    /// Returns the next lines without waiting for any after them, and a key if they start an entry.
    pub(super) fn next_lines(&mut self) -> Result<Option<(Option<i128>, &[u8])>> {
        // `read` looks at the byte before.
        self.reader.release(self.taken.saturating_sub(1));
        let record = match self.next.take() {
            None => self.read()?,
            next => next,
        };
        let (key, end) = match record {
            // Blank lines belong to the entry above.
            Some(record) if record.span.start > self.taken => {
                (None, self.next.insert(record).span.start)
            }
            Some(record) => (record.key, record.span.end),
            None if self.taken < self.reader.offset() => (None, self.reader.offset()),
            None => return Ok(None),
        };
        let start = std::mem::replace(&mut self.taken, end);
        Ok(Some((key, self.reader.text(start..end))))
    }

    #[inline(always)]
    fn read(&mut self) -> Result<Option<Record>> {
        let Some(span) = self.reader.step()? else {
            return Ok(None);
        };
        // What follows a stray `\r` or a run of zeros is, to every other tool, the same line.
        let before = self.reader.text(span.start - 1..span.start);
        let starts_line = before[0] == b'\n' || before == self.reader.spelling.line_end;
        let key = match self.reader.take_value() {
            Some(value) if starts_line => {
                let line = |cause| anyhow!("line {}: {cause}", self.reader.line());
                Some(self.placer.key(value).map_err(line)?)
            }
            _ => None,
        };
        Ok(Some(Record { key, span }))
    }

    /// Makes the checks and the remarks that need the whole file, and returns its strays.
    pub(super) fn finish(&self) -> Result<Strays> {
        self.reader.finish()?;
        self.placer.remark(&self.source.request);
        Ok(self.reader.strays())
    }

    /// Whether the keys are nanoseconds.
    pub(super) fn has_times(&self) -> bool {
        self.placer.epoch_shift.is_some() || !matches!(self.first, Some(Value::Number(_)))
    }

    /// The line that was read last.
    pub(super) fn line(&self) -> u64 {
        self.reader.line()
    }
}
