//! Splits text into numbered lines of bounded length, and takes the sample that detection looks at.

use std::io::{self, Read};
use std::ops::Range;

use anyhow::{Result, ensure};
use encoding_rs::Encoding;

use super::decode::{Encoded, HOLE, decode};
use crate::memory;
use crate::reader::{Options, Tally};

const SAMPLE_BYTES: usize = 1 << 18;
/// Enough to outvote a long title, or a stack trace.
const SAMPLE_LINES: usize = 2_000;
/// One read stays in the second-level cache while its lines are parsed.
const READ_BYTES: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// How a file is consumed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Each line is gone once the next is read.
    Once,
    /// Text that has been read stays available until it is released.
    Kept,
    /// As `Kept`, from a stream that may stall, so that no more input is awaited than is needed.
    Live,
}

/// Lends lines out of its own buffer. A line ends at `\n`, `\r\n`, `\r` or a [`HOLE`].
pub(crate) struct Lines<'a> {
    text: Box<dyn Read + 'a>,
    pub(crate) encoded: Encoded,
    mode: Mode,
    /// `buffer[..filled]` is the text from the offset `base` on, and `next` is its first unread byte.
    buffer: Vec<u8>,
    base: u64,
    next: usize,
    filled: usize,
    is_ended: bool,
    /// Text from this offset on stays in the buffer though it has been read.
    pub(crate) kept_from: u64,
    /// The line that was read last: its text in `buffer`, its offset, and its number from 1.
    line: Range<usize>,
    pub(crate) start: u64,
    pub(crate) number: u64,
    /// That line as UTF-8, if the file has a legacy encoding.
    decoded: Option<Vec<u8>>,
    /// Whether a hole ended that line, so that the next has the same number.
    is_broken: bool,
    pub(crate) holes: Tally,
    pub(crate) limit: usize,
}

/// A record has passed the limit.
#[derive(Debug, thiserror::Error)]
#[error(
    "line {line}: it is longer than the limit of {limit} bytes; --max-line-length raises the limit"
)]
pub(crate) struct TooLong {
    line: u64,
    limit: usize,
}

impl<'a> Lines<'a> {
    /// Decompresses and decodes `file`, and moves to the first text after the lines to skip.
    pub(crate) fn open(file: Box<dyn Read + 'a>, options: &Options, mode: Mode) -> Result<Self> {
        let (text, encoded) = decode(file, options.encoding, mode == Mode::Live)?;
        let mut lines = Self {
            encoded,
            mode,
            kept_from: if mode == Mode::Once { u64::MAX } else { 0 },
            ..Self::new(text, options.max_line_length as usize)
        };
        lines.skip(options.skip)?;
        loop {
            match lines.peek(0)? {
                Some(b'\n' | b'\r') => drop(lines.advance()?),
                // So long a hole would leave no text in the sample.
                Some(0) if lines.has_zeros(0..SAMPLE_BYTES / 2)? => lines.pass_hole()?,
                _ => return Ok(lines),
            }
        }
    }

    pub(crate) fn new(text: Box<dyn Read + 'a>, limit: usize) -> Self {
        Self {
            text,
            encoded: Encoded::default(),
            mode: Mode::Once,
            buffer: Vec::new(),
            base: 0,
            next: 0,
            filled: 0,
            is_ended: false,
            kept_from: u64::MAX,
            line: 0..0,
            start: 0,
            number: 0,
            decoded: None,
            is_broken: false,
            holes: Tally::default(),
            limit,
        }
    }

    /// The line that was read last, without its end.
    #[inline]
    pub(crate) fn line(&self) -> &[u8] {
        self.decoded
            .as_deref()
            .unwrap_or(&self.buffer[self.line.clone()])
    }

    /// The offset of the first unread byte.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.base + self.next as u64
    }

    /// Text that has been read and kept, as the file has it.
    #[inline]
    pub(crate) fn kept(&self, span: Range<u64>) -> &[u8] {
        &self.buffer[(span.start - self.base) as usize..(span.end - self.base) as usize]
    }

    /// Moves to the next line that is not empty, or returns `false` at the end.
    #[inline]
    pub(crate) fn read(&mut self) -> Result<bool> {
        while self.advance()? {
            // Joining files leaves marks on later lines too.
            if self.decoded.is_none() && self.line().starts_with(BYTE_ORDER_MARK) {
                self.line.start += BYTE_ORDER_MARK.len();
            }
            if !self.line.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the next line to `record`, without its end, or returns `false` at the end.
    pub(crate) fn append(&mut self, record: &mut Vec<u8>) -> Result<bool> {
        if !self.advance()? {
            return Ok(false);
        }
        self.check_len(record.len() + self.line.len())?;
        memory::extend(record, self.line())?;
        Ok(true)
    }

    /// Passes `count` lines, of any length.
    fn skip(&mut self, count: u64) -> Result<()> {
        for _ in 0..count {
            let has_line = self.peek(0)?.is_some();
            ensure!(has_line, "it has fewer than the {count} lines to skip");
            while !matches!(self.peek(0)?, None | Some(b'\n' | b'\r')) {
                let end = memchr::memchr2(b'\n', b'\r', self.unread());
                self.next += end.unwrap_or(self.unread().len());
            }
            self.advance()?;
        }
        Ok(())
    }

    /// Looks ahead without moving. From a live stream it takes only what has come.
    pub(crate) fn sample(&mut self) -> Result<Sample> {
        while self.mode != Mode::Live && self.unread().len() < SAMPLE_BYTES && self.fill()? {}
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
        let mut sample = Sample {
            text: raw.to_vec(),
            lines: Vec::new(),
            joined: Vec::new(),
            lines_above: self.number,
            limit: self.limit,
            encoded: self.encoded,
            line_end,
            is_whole: self.is_ended && !is_full,
            is_cut: is_full && !matches!(raw.last(), Some(b'\n' | b'\r')),
            can_grow: !(is_full || self.is_ended),
        };
        let (mut lines, mut found) = (sample.reread(), Vec::new());
        let mut joined = Vec::with_capacity(raw.len());
        lines.limit = usize::MAX;
        while found.len() < SAMPLE_LINES && lines.read()? {
            if !is_blank(lines.line()) {
                found.push((
                    lines.number,
                    joined.len()..joined.len() + lines.line().len(),
                ));
                joined.extend_from_slice(lines.line());
            }
        }
        drop(lines);
        (sample.lines, sample.joined) = (found, joined);
        Ok(sample)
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
        if self.has_zeros(0..HOLE.len())? {
            self.pass_hole()?;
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
                Some(0) if self.has_zeros(len..len + HOLE.len())? => {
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
        self.check_len(len)?;
        self.encoded
            .legacy()
            .map_or(Ok(()), |it| self.decode_line(it))
    }

    fn decode_line(&mut self, encoding: &'static Encoding) -> Result<()> {
        let (text, _) = encoding.decode_without_bom_handling(&self.buffer[self.line.clone()]);
        let decoded = self.decoded.get_or_insert_default();
        decoded.clear();
        memory::extend(decoded, text.as_bytes())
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

    fn pass_hole(&mut self) -> Result<()> {
        let line = self.number + u64::from(!self.is_broken);
        let (limit, start) = (self.limit, self.offset());
        self.holes.add(line);
        while self.peek(0)? == Some(0) {
            self.next += self.unread().iter().take_while(|&&byte| byte == 0).count();
            // A hole that is kept takes memory, as a line does.
            let fits = self.kept_from > start || self.offset() - start <= limit as u64;
            ensure!(fits, TooLong { line, limit });
        }
        Ok(())
    }

    /// Whether the bytes that are so far `ahead` are all zero.
    fn has_zeros(&mut self, ahead: Range<usize>) -> Result<bool> {
        for ahead in ahead {
            if self.peek(ahead)? != Some(0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the next line may have to be waited for.
    pub(crate) fn is_drained(&self) -> bool {
        memchr::memchr2(b'\n', b'\r', self.unread().trim_ascii_start()).is_none()
    }

    /// Waits for more text, or returns `false` at the end.
    pub(crate) fn fill(&mut self) -> Result<bool> {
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
        // Many stored files may be read in turn, and they share the cache.
        let end = self.filled + READ_BYTES / if self.mode == Mode::Kept { 4 } else { 1 };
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
pub(crate) struct Sample {
    pub(crate) text: Vec<u8>,
    /// Each line's number, and where it is in `joined`, decoded.
    lines: Vec<(u64, Range<usize>)>,
    joined: Vec<u8>,
    lines_above: u64,
    limit: usize,
    encoded: Encoded,
    /// How the file ends its lines.
    pub(crate) line_end: &'static [u8],
    /// Whether it is the rest of the file.
    pub(crate) is_whole: bool,
    /// Whether it is only the start of one long line.
    pub(crate) is_cut: bool,
    /// Whether waiting could make it longer.
    pub(crate) can_grow: bool,
}

impl Sample {
    pub(crate) fn reread(&self) -> Lines<'_> {
        Lines {
            number: self.lines_above,
            encoded: self.encoded,
            ..Lines::new(Box::new(&self.text[..]), self.limit)
        }
    }

    /// The first lines that are not blank, with their numbers.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (u64, &[u8])> {
        let lines = self.lines.iter().cloned();
        lines.map(|(number, span)| (number, &self.joined[span]))
    }
}

/// Whether `line` is only space, or the Ctrl-Z with which DOS programs end a file.
pub(crate) fn is_blank(line: &[u8]) -> bool {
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
