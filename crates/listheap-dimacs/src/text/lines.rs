//! Splitting the input into numbered lines, without the comments and the blank ones.

use std::fmt;
use std::io::{self, Read};

use memchr::memchr2;

use super::decode::Decoded;
use super::{Fields, is_blank, is_line_break};
use crate::{Error, ErrorKind, memory};

/// Large enough to make system calls rare, small enough to stay in the L2 cache.
const BUFFER_SIZE: usize = 64 * 1024;

/// Enough bytes at the start of a line to recognise a byte-order mark or a comment.
const LOOK_AHEAD: usize = 3;

/// Enough of a comment to tell whether it is a row of another format.
const COMMENT_KEPT: usize = 200;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(crate) struct Lines<R> {
    input: Decoded<R>,
    /// `buffer[position..filled]` is unread. After a line, it starts with that line's break.
    buffer: Vec<u8>,
    position: usize,
    filled: usize,
    is_drained: bool,
    /// The current line is the `length` bytes before `position`.
    length: usize,
    /// The number of the line that `position` is on.
    number: u64,
    max_length: usize,
    /// Sees at least `LOOK_AHEAD` bytes from a line's first field on, if the input has them.
    is_comment: fn(&[u8]) -> bool,
    /// The first comment's line number, and its start.
    first_comment: Option<(u64, Vec<u8>)>,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(
        input: R,
        max_length: usize,
        is_comment: fn(&[u8]) -> bool,
    ) -> Result<Self, Error> {
        Ok(Self {
            input: Decoded::new(input)?,
            buffer: Vec::new(),
            position: 0,
            filled: 0,
            is_drained: false,
            length: 0,
            number: 1,
            max_length,
            is_comment,
            first_comment: None,
        })
    }

    /// Moves to the next line that holds data. Returns `false` at the end of the input.
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        self.length = 0;
        self.find_line().map_err(|kind| self.error(kind))
    }

    fn find_line(&mut self) -> Result<bool, ErrorKind> {
        loop {
            while self.unread().len() < LOOK_AHEAD && self.refill()? {}
            match *self.unread() {
                [] => return Ok(false),
                [b'\r', b'\n', ..] => self.position += 1,
                [byte, ..] if is_line_break(byte) => {
                    self.position += 1;
                    self.number += 1;
                }
                [byte, ..] if is_blank(byte) => self.position += 1,
                // Concatenated files have byte-order marks on later lines too.
                ref rest if rest.starts_with(BYTE_ORDER_MARK) => {
                    self.position += BYTE_ORDER_MARK.len();
                }
                ref rest if (self.is_comment)(rest) => self.skip_line()?,
                _ => return self.take_line().map(|()| true),
            }
        }
    }

    fn skip_line(&mut self) -> Result<(), ErrorKind> {
        if self.first_comment.is_none() {
            self.keep_comment()?;
        }
        loop {
            if let Some(length) = memchr2(b'\n', b'\r', self.unread()) {
                self.position += length;
                return Ok(());
            }
            self.position = self.filled;
            if !self.refill()? {
                return Ok(());
            }
        }
    }

    #[cold]
    fn keep_comment(&mut self) -> Result<(), ErrorKind> {
        loop {
            let start = &self.unread()[..self.unread().len().min(COMMENT_KEPT)];
            let end = memchr2(b'\n', b'\r', start);
            let length = end.unwrap_or(start.len());
            if end.is_some() || length == COMMENT_KEPT || !self.refill()? {
                self.first_comment = Some((self.number, self.unread()[..length].to_vec()));
                return Ok(());
            }
        }
    }

    fn take_line(&mut self) -> Result<(), ErrorKind> {
        let mut length = 0;
        loop {
            let line_break = memchr2(b'\n', b'\r', &self.unread()[length..]);
            length = line_break.map_or(self.unread().len(), |offset| length + offset);
            if length > self.max_length {
                let limit = self.max_length;
                return Err(ErrorKind::LineTooLong { limit });
            }
            if line_break.is_some() || !self.refill()? {
                self.length = length;
                self.position += length;
                return Ok(());
            }
        }
    }

    /// Appends to the unread bytes. Returns `false` at the end of the input.
    #[cold]
    fn refill(&mut self) -> Result<bool, ErrorKind> {
        if self.position > 0 {
            self.buffer.copy_within(self.position..self.filled, 0);
            self.filled -= self.position;
            self.position = 0;
        }
        if self.filled >= self.buffer.len() / 2 {
            memory::extend_to(&mut self.buffer, self.filled + BUFFER_SIZE, 0)?;
        }
        while !self.is_drained {
            match self.input.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.is_drained = true,
                Ok(count) => {
                    self.filled += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(ErrorKind::Io(error)),
            }
        }
        Ok(false)
    }
}

impl<R> Lines<R> {
    /// The fields of the current line.
    pub(crate) fn fields(&self) -> Fields<'_> {
        Fields::new(&self.buffer[self.position - self.length..self.position])
    }

    /// Makes the next `advance` find the current line again.
    pub(crate) fn put_back(&mut self) {
        self.position -= self.length;
        self.length = 0;
    }

    /// The buffered bytes after the current line.
    #[inline]
    pub(crate) fn unread(&self) -> &[u8] {
        &self.buffer[self.position..self.filled]
    }

    /// Skips `count` unread bytes, a line break and then a line, unless that line is over the length limit.
    #[inline]
    pub(crate) fn try_pass_line(&mut self, count: usize) -> bool {
        let fits = count <= self.max_length;
        if fits {
            self.position += count;
            self.number += 1;
        }
        fits
    }

    /// The line number and the start of the first comment that was passed.
    pub(crate) fn first_comment(&self) -> Option<(u64, &[u8])> {
        let (number, start) = self.first_comment.as_ref()?;
        Some((*number, start))
    }

    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// An error on the current line.
    pub(crate) fn error(&self, kind: ErrorKind) -> Error {
        Error::at(self.number, kind)
    }
}

impl<R> fmt::Debug for Lines<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines")
            .field("number", &self.number)
            .finish_non_exhaustive()
    }
}
