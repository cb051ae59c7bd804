//! Where a file's bytes come from, and whether they can be read twice.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};

use crate::{input, progress};

pub(super) const CHANGED: &str = "it changed while it was being sorted; sort a copy, or pipe it in, as with cat FILE | listheap sort";
/// How far past its first length a growing file is searched for the end of its last line.
const MAX_REST_OF_LINE: u64 = 1 << 20;

pub(super) enum Origin {
    /// It stays open, so that the rotation of a log changes nothing. Only `start..end` is read.
    File {
        file: File,
        start: u64,
        end: Cell<u64>,
        /// Its length and the time of its last change, when it was opened.
        opened: (u64, Option<SystemTime>),
    },
    /// Standard input, if there is no file.
    Pipe(Option<File>),
}

fn state(file: &File) -> io::Result<(u64, Option<SystemTime>)> {
    file.metadata().map(|it| (it.len(), it.modified().ok()))
}

impl Origin {
    /// Unless the wait `is_bounded`, a pipe is copied to a temporary file, and so sorted exactly.
    pub(super) fn open(path: &Path, is_bounded: bool) -> Result<Self> {
        let file = match input::is_stdin(path) {
            true => stdin_as_file(),
            false => Some(input::open_file(path)?),
        };
        // The files of `/proc` have text, and a length of zero.
        let is_stored = |file: &File| file.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
        match file {
            Some(file) if is_stored(&file) => Ok(Self::stored(file)?),
            pipe if is_bounded => Ok(Self::Pipe(pipe)),
            pipe => Self::Pipe(pipe).store().with_context(|| {
                let (name, folder) = (input::name(path), std::env::temp_dir());
                let folder = folder.display();
                format!("cannot copy {name} to a temporary file in {folder}; with --delay or --window it needs none")
            }),
        }
    }

    fn stored(mut file: File) -> io::Result<Self> {
        let (start, opened) = (file.stream_position()?, state(&file)?);
        let end = Cell::new(opened.0);
        Ok(Self::File {
            file,
            start,
            end,
            opened,
        })
    }

    fn store(&self) -> io::Result<Self> {
        let mut copy = tempfile::tempfile()?;
        let pipe = progress::bytes(None).wrap_read(self.read()?);
        io::copy(&mut BufReader::with_capacity(1 << 16, pipe), &mut copy)?;
        copy.rewind()?;
        Self::stored(copy)
    }

    /// Its length, if it can be read twice.
    pub(super) fn len(&self) -> Option<u64> {
        match self {
            Self::File { start, end, .. } => Some(end.get().saturating_sub(*start)),
            Self::Pipe(_) => None,
        }
    }

    /// Reads it from the start. An earlier reader must be read no more.
    pub(super) fn read(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::File { file, start, .. } => {
                (&*file).seek(SeekFrom::Start(*start))?;
                Box::new(file.take(self.len().unwrap_or(0)))
            }
            #[cfg(unix)]
            Self::Pipe(Some(file)) => Box::new(super::interrupt::Pipe { file, left: None }),
            #[cfg(not(unix))]
            Self::Pipe(Some(file)) => Box::new(file),
            Self::Pipe(None) => Box::new(io::stdin()),
        })
    }

    /// Returns whether the file has grown since it was opened. Any other change is an error.
    pub(super) fn check_growth(&self) -> Result<bool> {
        let Self::File { file, opened, .. } = self else {
            return Ok(false);
        };
        let now = state(file)?;
        ensure!(now == *opened || now.0 > opened.0, CHANGED);
        Ok(now != *opened)
    }

    /// If the file was opened in the middle of a line that has since been finished, takes in the
    /// rest of that line and returns `true`. An earlier reader must be read no more.
    pub(super) fn finish_last_line(&self) -> Result<bool> {
        let (Self::File { file, end, .. }, true) = (self, self.check_growth()?) else {
            return Ok(false);
        };
        // From the last byte on, to see whether that is a line end already.
        (&*file).seek(SeekFrom::Start(end.get().saturating_sub(1)))?;
        let mut rest = Vec::new();
        BufReader::new(file.take(MAX_REST_OF_LINE)).read_until(b'\n', &mut rest)?;
        // Zeros are a sign of UTF-16, in which this byte is only half of a line end.
        let is_finished = rest.len() > 1 && rest.ends_with(b"\n") && !rest.contains(&0);
        if is_finished {
            end.set(end.get() + rest.len() as u64 - 1);
        }
        Ok(is_finished)
    }
}

/// Standard input may be a file, as in `listheap sort < app.log`.
fn stdin_as_file() -> Option<File> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
        return Some(descriptor.into());
    }
    None
}

/// Raises the soft limit on open files, as far as the hard limit allows, to make room for `count` more.
#[cfg(unix)]
pub(super) fn allow_open_files(count: usize) {
    use rustix::process::{Resource, getrlimit, setrlimit};
    let mut limit = getrlimit(Resource::Nofile);
    let wanted = limit.current.map(|soft| soft.saturating_add(count as u64));
    limit.current = wanted.map(|wanted| wanted.min(limit.maximum.unwrap_or(u64::MAX)));
    // If the system refuses, the file that cannot be opened is reported.
    let _ = setrlimit(Resource::Nofile, limit);
}
