//! Numbered lines of bounded length, and the sample from which a file's layout is told.

use std::io::{self, BufRead, Cursor, Read};
use std::{fmt, mem};

use anyhow::{Result, ensure};

use crate::memory;

const SAMPLE_BYTES: usize = 1 << 18;
/// Enough to outvote a long title, or a stack trace.
const SAMPLE_LINES: usize = 2_000;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Lines<'a> {
    text: Box<dyn BufRead + 'a>,
    /// The line that was read last, from 1.
    pub(super) number: u64,
    pub(super) limit: usize,
}

/// A record has passed the limit.
#[derive(Debug)]
pub(super) struct TooLong {
    line: u64,
    limit: usize,
}

impl fmt::Display for TooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, limit } = self;
        write!(
            f,
            "line {line}: it is longer than the limit of {limit} bytes; --max-line-length raises the limit"
        )
    }
}

impl std::error::Error for TooLong {}

impl<'a> Lines<'a> {
    /// Reads `text`, whose lines end in `\n`.
    pub(super) fn new(text: impl BufRead + 'a, limit: usize) -> Self {
        Self {
            text: Box::new(text),
            number: 0,
            limit,
        }
    }

    /// Passes `count` lines, of any length.
    pub(super) fn skip(&mut self, count: u64) -> Result<()> {
        for _ in 0..count {
            ensure!(
                self.text.skip_until(b'\n')? > 0,
                "it has fewer than the {count} lines to skip"
            );
            self.number += 1;
        }
        Ok(())
    }

    /// Looks ahead from the next line that is not empty.
    pub(super) fn sample(&mut self) -> Result<Sample> {
        self.skip_empty()?;
        let mut text = Vec::new();
        self.text
            .by_ref()
            .take(SAMPLE_BYTES as u64)
            .read_to_end(&mut text)?;
        let again = Cursor::new(text.clone());
        let rest = mem::replace(&mut self.text, Box::new(io::empty()));
        // After an end of input, a terminal would wait for a second one.
        self.text = if text.len() < SAMPLE_BYTES {
            Box::new(again)
        } else {
            Box::new(again.chain(rest))
        };
        Ok(Sample {
            text,
            lines_above: self.number,
        })
    }

    /// Puts the next line that is not empty in `line`, or returns `false` at the end.
    pub(super) fn read(&mut self, line: &mut Vec<u8>) -> Result<bool> {
        line.clear();
        if !self.skip_empty()? {
            return Ok(false);
        }
        self.append(line)?;
        // Joining files leaves marks on later lines too.
        if line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        Ok(true)
    }

    /// Adds the next line to `record`, without its `\n`, or returns `false` at the end.
    pub(super) fn append(&mut self, record: &mut Vec<u8>) -> Result<bool> {
        self.number += 1;
        let start = record.len();
        loop {
            let bytes = self.text.fill_buf()?;
            if bytes.is_empty() {
                return Ok(record.len() > start);
            }
            let end = memchr::memchr(b'\n', bytes);
            let len = end.unwrap_or(bytes.len());
            let (line, limit) = (self.number, self.limit);
            ensure!(record.len() + len <= limit, TooLong { line, limit });
            memory::reserve(record, len)?;
            record.extend_from_slice(&bytes[..len]);
            self.text.consume(len + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    /// Returns whether anything follows the empty lines.
    fn skip_empty(&mut self) -> io::Result<bool> {
        loop {
            let bytes = self.text.fill_buf()?;
            let count = bytes.iter().take_while(|&&byte| byte == b'\n').count();
            if count == 0 {
                return Ok(!bytes.is_empty());
            }
            self.text.consume(count);
            self.number += count as u64;
        }
    }
}

/// The start of a file. It may end in the middle of a line.
pub(super) struct Sample {
    pub(super) text: Vec<u8>,
    lines_above: u64,
}

impl Sample {
    pub(super) fn reread(&self) -> Lines<'_> {
        Lines {
            number: self.lines_above,
            ..Lines::new(&self.text[..], SAMPLE_BYTES)
        }
    }

    /// The first lines that are not blank, with their numbers. Only the very first may be cut short.
    pub(super) fn lines(&self) -> impl Iterator<Item = (u64, &[u8])> {
        let end = memchr::memrchr(b'\n', &self.text).filter(|_| self.text.len() == SAMPLE_BYTES);
        let whole = &self.text[..end.unwrap_or(self.text.len())];
        (self.lines_above + 1..)
            .zip(whole.split(|&byte| byte == b'\n'))
            .filter(|(_, line)| !is_blank(line))
            .take(SAMPLE_LINES)
    }
}

/// Whether `line` is only space, or the Ctrl-Z with which DOS programs end a file.
pub(super) fn is_blank(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [] | [0x1a])
}
