//! Numbered lines of bounded length, and the sample from which a file's layout is told.

use std::fmt;
use std::io::{self, Read};
use std::ops::Range;

use anyhow::{Result, ensure};

use super::tally::Tally;
use crate::memory;

const SAMPLE_BYTES: usize = 1 << 18;
/// Enough to outvote a long title, or a stack trace.
const SAMPLE_LINES: usize = 2_000;
/// One read stays in the second-level cache while its lines are parsed.
const READ_BYTES: usize = 1 << 16;
/// A crash leaves a run of zeros where lines should be. A shorter one is part of its line.
pub(super) const HOLE: [u8; 4] = [0; 4];
pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Lends lines out of its own buffer. A line ends at `\n`, `\r\n`, `\r` or a [`HOLE`].
pub(super) struct Lines<'a> {
    text: Box<dyn Read + 'a>,
    /// `buffer[..filled]` is the text from the offset `base` on, and `next` is its first unread byte.
    buffer: Vec<u8>,
    base: u64,
    next: usize,
    filled: usize,
    is_ended: bool,
    /// Text from this offset on stays in the buffer though it has been read.
    pub(super) kept_from: u64,
    /// The line that was read last: its text in `buffer`, its offset, and its number from 1.
    line: Range<usize>,
    pub(super) start: u64,
    pub(super) number: u64,
    /// Whether a hole ended that line, so that the next has the same number.
    is_broken: bool,
    pub(super) holes: Tally,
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
    pub(super) fn new(text: Box<dyn Read + 'a>, limit: usize) -> Self {
        Self {
            text,
            buffer: Vec::new(),
            base: 0,
            next: 0,
            filled: 0,
            is_ended: false,
            kept_from: u64::MAX,
            line: 0..0,
            start: 0,
            number: 0,
            is_broken: false,
            holes: Tally::default(),
            limit,
        }
    }

    /// The line that was read last, without its end.
    #[inline]
    pub(super) fn line(&self) -> &[u8] {
        &self.buffer[self.line.clone()]
    }

    /// The offset of the first unread byte.
    #[inline]
    pub(super) fn offset(&self) -> u64 {
        self.base + self.next as u64
    }

    /// Text that has been read and kept, as the file has it.
    #[inline]
    pub(super) fn kept(&self, span: Range<u64>) -> &[u8] {
        &self.buffer[(span.start - self.base) as usize..(span.end - self.base) as usize]
    }

    /// Moves to the next line that is not empty, or returns `false` at the end.
    #[inline]
    pub(super) fn read(&mut self) -> Result<bool> {
        while self.advance()? {
            // Joining files leaves marks on later lines too.
            if self.line().starts_with(BYTE_ORDER_MARK) {
                self.line.start += BYTE_ORDER_MARK.len();
            }
            if !self.line.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the next line to `record`, without its end, or returns `false` at the end.
    pub(super) fn append(&mut self, record: &mut Vec<u8>) -> Result<bool> {
        if !self.advance()? {
            return Ok(false);
        }
        self.check_len(record.len() + self.line.len())?;
        memory::extend(record, self.line())?;
        Ok(true)
    }

    /// Passes `count` lines, of any length.
    pub(super) fn skip(&mut self, count: u64) -> Result<()> {
        for _ in 0..count {
            ensure!(
                self.peek(0)?.is_some(),
                "it has fewer than the {count} lines to skip"
            );
            self.pass_while(|byte| !matches!(byte, b'\n' | b'\r'))?;
            self.advance()?;
        }
        Ok(())
    }

    /// Looks ahead from the next line that is not empty. Without `waits`, it takes only what has come.
    pub(super) fn sample(&mut self, waits: bool) -> Result<Sample> {
        while let Some(b'\n' | b'\r') = self.peek(0)? {
            self.advance()?;
        }
        while waits && self.unread().len() < SAMPLE_BYTES && self.fill()? {}
        if self.unread().len() >= SAMPLE_BYTES
            && self.unread()[..SAMPLE_BYTES / 2]
                .iter()
                .all(|&byte| byte == 0)
        {
            self.holes.add(self.number + 1);
            self.pass_while(|byte| byte == 0)?;
            return self.sample(waits);
        }
        let unread = self.unread();
        let is_full = unread.len() >= SAMPLE_BYTES;
        let mut raw = &unread[..unread.len().min(SAMPLE_BYTES)];
        // Only a first line that fills the sample is left cut short.
        match memchr::memrchr2(b'\n', b'\r', raw) {
            _ if self.is_ended && !is_full => {}
            Some(end) => raw = &raw[..=end],
            None if is_full => {}
            None => raw = &[],
        }
        let line_end: &[u8] = match memchr::memchr(b'\n', raw) {
            Some(end) if raw[..end].ends_with(b"\r") => b"\r\n",
            None if raw.contains(&b'\r') => b"\r",
            _ => b"\n",
        };
        let (mut lines, mut text) = (Lines::new(Box::new(raw), usize::MAX), Vec::new());
        while lines.advance()? {
            let line = lines.line();
            text.extend_from_slice(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line));
            text.push(b'\n');
        }
        Ok(Sample {
            text,
            lines_above: self.number,
            line_end,
            is_whole: self.is_ended && !is_full,
            can_grow: !(is_full || self.is_ended),
        })
    }

    /// Moves to the next line, or returns `false` at the end.
    #[inline]
    fn advance(&mut self) -> Result<bool> {
        self.start = self.offset();
        let unread = self.unread();
        let (len, end) =
            match memchr::memchr3(b'\n', b'\r', 0, unread).map(|len| (len, &unread[len..])) {
                Some((len, [b'\n', ..])) => (len, 1),
                Some((len, [b'\r', b'\n', ..])) => (len, 2),
                _ => return self.advance_slowly(),
            };
        self.take(len, end)?;
        Ok(true)
    }

    /// As `advance`, where the line is not all in the buffer or has an unusual end.
    #[cold]
    fn advance_slowly(&mut self) -> Result<bool> {
        if self.peek(0)?.is_none() {
            return Ok(false);
        }
        if self.is_hole(0)? {
            self.holes.add(self.number + u64::from(!self.is_broken));
            self.pass_while(|byte| byte == 0)?;
        }
        let mut len = 0;
        let end = loop {
            let rest = &self.unread()[len..];
            len += memchr::memchr3(b'\n', b'\r', 0, rest).unwrap_or(rest.len());
            if len > self.limit {
                break 0;
            }
            match self.peek(len)? {
                None => break 0,
                Some(b'\n') => break 1,
                Some(b'\r') => break 1 + usize::from(self.peek(len + 1)? == Some(b'\n')),
                Some(0) if self.is_hole(len)? => {
                    self.take(len, 0)?;
                    self.is_broken = true;
                    return Ok(true);
                }
                Some(_) => len += 1,
            }
        };
        self.take(len, end)?;
        Ok(true)
    }

    #[inline]
    fn take(&mut self, len: usize, end: usize) -> Result<()> {
        self.number += u64::from(!std::mem::take(&mut self.is_broken));
        self.line = self.next..self.next + len;
        self.next += len + end;
        self.check_len(len)
    }

    #[inline]
    fn check_len(&self, len: usize) -> Result<()> {
        let (line, limit) = (self.number, self.limit);
        ensure!(len <= limit, TooLong { line, limit });
        Ok(())
    }

    #[inline]
    fn unread(&self) -> &[u8] {
        &self.buffer[self.next..self.filled]
    }

    fn peek(&mut self, ahead: usize) -> Result<Option<u8>> {
        while self.unread().len() <= ahead && self.fill()? {}
        Ok(self.unread().get(ahead).copied())
    }

    fn is_hole(&mut self, ahead: usize) -> Result<bool> {
        for ahead in ahead..ahead + HOLE.len() {
            if self.peek(ahead)? != Some(0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn pass_while(&mut self, passes: impl Fn(u8) -> bool) -> Result<()> {
        while self.peek(0)?.is_some_and(&passes) {
            self.next += self
                .unread()
                .iter()
                .take_while(|&&byte| passes(byte))
                .count();
        }
        Ok(())
    }

    /// Waits for more text, or returns `false` at the end.
    pub(super) fn fill(&mut self) -> Result<bool> {
        // After an end of input, a terminal would wait for a second one.
        if self.is_ended {
            return Ok(false);
        }
        let done = (self.kept_from.min(self.offset()) - self.base) as usize;
        if done > 0 {
            self.buffer.copy_within(done..self.filled, 0);
            self.base += done as u64;
            (self.next, self.filled) = (self.next - done, self.filled - done);
        }
        let end = self.filled + READ_BYTES;
        if let Some(more) = end.checked_sub(self.buffer.len()) {
            memory::reserve(&mut self.buffer, more)?;
            self.buffer.resize(end, 0);
        }
        let len = loop {
            match self.text.read(&mut self.buffer[self.filled..end]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.filled += len;
        self.is_ended = len == 0;
        Ok(len > 0)
    }
}

/// The first lines of a file.
pub(super) struct Sample {
    /// With `\n` for every line end.
    pub(super) text: Vec<u8>,
    lines_above: u64,
    /// How the file ends its lines.
    pub(super) line_end: &'static [u8],
    /// Whether it is the rest of the file.
    pub(super) is_whole: bool,
    /// Whether waiting could make it longer.
    pub(super) can_grow: bool,
}

impl Sample {
    pub(super) fn reread(&self) -> Lines<'_> {
        Lines {
            number: self.lines_above,
            ..Lines::new(Box::new(&self.text[..]), SAMPLE_BYTES)
        }
    }

    /// The first lines that are not blank, with their numbers.
    pub(super) fn lines(&self) -> impl Iterator<Item = (u64, &[u8])> {
        (self.lines_above + 1..)
            .zip(self.text.split(|&byte| byte == b'\n'))
            .filter(|(_, line)| !is_blank(line))
            .take(SAMPLE_LINES)
    }
}

/// Whether `line` is only space, or the Ctrl-Z with which DOS programs end a file.
pub(super) fn is_blank(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [] | [0x1a])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_the_same_wherever_a_read_ends() {
        let text = b"1\r\n\n2\r3\0 4\0\0\0\0\x005\n\0\0\0\x006";
        for cut in 0..text.len() {
            let mut lines = Lines::new(Box::new(text[..cut].chain(&text[cut..])), 9);
            let mut found = Vec::new();
            while lines.read().unwrap() {
                found.push(format!("{}={}", lines.number, lines.line().escape_ascii()));
            }
            assert_eq!(found, ["1=1", "3=2", r"4=3\x00 4", "4=5", "5=6"], "{cut}");
        }
    }
}
