//! A file as entries: each a line with a time, and the lines without one below it.
//!
//! An entry's *key* is an integer that sorts as its value does. For a time it is nanoseconds.

use std::ops::Range;

use anyhow::Result;

use crate::reader::{Anchor, Reader, Value};

pub(super) struct Entries<'a> {
    pub(super) reader: Reader<'a>,
    /// The value of the first entry.
    pub(super) first: Option<Value>,
    /// The record that has been read, and not yet handed over.
    next: Option<Keyed>,
    /// The offset up to which the text has been handed over.
    taken: u64,
    /// The line of the record that was read last.
    pub(super) line: u64,
}

/// A record, with a key if it starts an entry.
struct Keyed {
    key: Option<i128>,
    span: Range<u64>,
}

impl<'a> Entries<'a> {
    /// Reads up to the first entry.
    pub(super) fn new(reader: Reader<'a>) -> Result<Self> {
        let mut entries = Self {
            reader,
            first: None,
            next: None,
            taken: 0,
            line: 0,
        };
        while let Some(mut span) = entries.read_record()? {
            if let Some(key) = entries.reader.value().and_then(key) {
                span.start = entries.line_start(span.start);
                (entries.first, entries.taken) = (entries.reader.value().copied(), span.start);
                let key = Some(key);
                entries.next = Some(Keyed { key, span });
                return Ok(entries);
            }
        }
        entries.taken = entries.reader.lines.offset();
        Ok(entries)
    }

    /// Moves `offset` back past any lone `\r` or run of zeros, to where other tools start its line.
    fn line_start(&self, offset: u64) -> u64 {
        let header_end = self.reader.header.span.as_ref().map_or(0, |span| span.end);
        let above = self.reader.lines.kept(header_end..offset);
        let end = above.iter().rposition(|&byte| self.ends_line(byte));
        header_end + end.map_or(0, |end| end as u64 + 1)
    }

    fn ends_line(&self, byte: u8) -> bool {
        byte == b'\n' || [byte] == self.reader.plan().line_end
    }

    /// What stands above the first entry. It is gone once an entry has been taken.
    pub(super) fn text_above(&self) -> &[u8] {
        self.reader.lines.kept(0..self.taken)
    }

    /// Changes the plan's anchor, before any entry has been taken.
    pub(super) fn set_anchor(&mut self, anchor: Anchor) -> Result<()> {
        self.reader.set_anchor(anchor);
        if let Some((record, first)) = self.next.as_mut().zip(self.first.as_mut()) {
            *first = self.reader.anchored(*first)?;
            record.key = key(first);
        }
        Ok(())
    }

    /// Returns the next entry whole, with its key.
    #[inline(always)]
    pub(super) fn next_entry(&mut self) -> Result<Option<(i128, &[u8])>> {
        let Some(Keyed {
            key: Some(key),
            span,
        }) = self.next.take()
        else {
            return Ok(None);
        };
        self.reader.lines.kept_from = span.start;
        let end = loop {
            match self.read()? {
                Some(Keyed { key: None, .. }) => {}
                Some(next) => break self.next.insert(next).span.start,
                None => break self.reader.lines.offset(),
            }
        };
        Ok(Some((key, self.reader.lines.kept(span.start..end))))
    }

    /// Returns the next lines without waiting for any after them, and a key if they start an entry.
    pub(super) fn next_lines(&mut self) -> Result<Option<(Option<i128>, &[u8])>> {
        // `read` looks at the byte before.
        self.reader.lines.kept_from = self.taken.saturating_sub(1);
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
            None if self.taken < self.reader.lines.offset() => (None, self.reader.lines.offset()),
            None => return Ok(None),
        };
        let start = std::mem::replace(&mut self.taken, end);
        Ok(Some((key, self.reader.lines.kept(start..end))))
    }

    #[inline(always)]
    fn read(&mut self) -> Result<Option<Keyed>> {
        let Some(span) = self.read_record()? else {
            return Ok(None);
        };
        // What follows a lone `\r` or a run of zeros is, to every other tool, the same line.
        let before = self.reader.lines.kept(span.start - 1..span.start);
        let key = self
            .reader
            .value()
            .and_then(key)
            .filter(|_| self.ends_line(before[0]));
        Ok(Some(Keyed { key, span }))
    }

    /// Moves the reader on by a record, and returns the record's span.
    #[inline(always)]
    fn read_record(&mut self) -> Result<Option<Range<u64>>> {
        let record = self.reader.next();
        if let Some(line) = self.reader.header.changed_on {
            anyhow::bail!(
                "line {line}: the fields change here, so the rows have no one header; split the file there"
            );
        }
        let Some(record) = record? else {
            return Ok(None);
        };
        self.line = record.line;
        // A key cannot be put right later, so the first ambiguous number settles the decimal mark.
        if let Some(&Value::Ambiguous { digits, mark }) = self.reader.value() {
            self.reader.guess_mark(digits, mark, record.line)?;
        }
        Ok(Some(record.span))
    }
}

fn key(value: &Value) -> Option<i128> {
    match value {
        Value::Time(moment) => Some(moment.instant()),
        Value::Number(number) => Some(number.to_decimal().key()),
        Value::Ambiguous { .. } | Value::Text => None,
    }
}
