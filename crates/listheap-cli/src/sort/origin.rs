//! Where a file's bytes come from, and whether they can be had twice.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};

use crate::{input, progress};

pub(super) const CHANGED: &str = "it changed while it was being sorted; sort a copy, or pipe it in, as with cat FILE | listheap sort";

pub(super) enum Origin {
    /// It stays open, so that the rotation of a log changes nothing.
    File {
        file: File,
        start: u64,
        state: State,
    },
    /// Standard input, if there is no file.
    Pipe(Option<File>),
}

#[derive(PartialEq, Eq)]
pub(super) struct State {
    len: u64,
    modified: Option<SystemTime>,
}

impl State {
    fn of(file: &File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        Ok(Self {
            len: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }
}

impl Origin {
    /// Unless the wait `is_bounded`, a pipe is copied to a temporary file, and so sorted exactly.
    pub(super) fn open(path: &Path, is_bounded: bool) -> Result<Self> {
        let file = if input::is_stdin(path) {
            stdin_as_file()
        } else {
            Some(input::open_file(path)?)
        };
        // The files of `/proc` have text, and a length of zero.
        let is_stored = |file: &File| {
            file.metadata()
                .is_ok_and(|about| about.is_file() && about.len() > 0)
        };
        match file {
            Some(file) if is_stored(&file) => Ok(Self::stored(file)?),
            pipe if is_bounded => Ok(Self::Pipe(pipe)),
            pipe => Self::Pipe(pipe).store().with_context(|| {
                format!(
                    "cannot copy {} to a temporary file in {}; with --delay or --window it needs none",
                    input::name(path),
                    std::env::temp_dir().display()
                )
            }),
        }
    }

    fn stored(mut file: File) -> io::Result<Self> {
        let (start, state) = (file.stream_position()?, State::of(&file)?);
        Ok(Self::File { file, start, state })
    }

    fn store(&self) -> io::Result<Self> {
        let mut copy = tempfile::tempfile()?;
        let pipe = progress::bytes(None).wrap_read(self.read()?);
        io::copy(&mut io::BufReader::with_capacity(1 << 16, pipe), &mut copy)?;
        copy.rewind()?;
        Self::stored(copy)
    }

    /// Its length, if it can be read twice.
    pub(super) fn len(&self) -> Option<u64> {
        match self {
            Self::File { start, state, .. } => Some(state.len.saturating_sub(*start)),
            Self::Pipe(_) => None,
        }
    }

    /// Reads it from the start. An earlier reader must be read no more.
    pub(super) fn read(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::File { file, start, state } => {
                (&*file).seek(SeekFrom::Start(*start))?;
                Box::new(file.take(state.len.saturating_sub(*start)))
            }
            Self::Pipe(Some(pipe)) => Box::new(pipe),
            Self::Pipe(None) => Box::new(io::stdin()),
        })
    }

    pub(super) fn check_unchanged(&self) -> Result<()> {
        if let Self::File { file, state, .. } = self {
            ensure!(State::of(file)? == *state, CHANGED);
        }
        Ok(())
    }
}

/// Standard input may be a file, as in `listheap sort < app.log`.
#[cfg(unix)]
fn stdin_as_file() -> Option<File> {
    use std::os::fd::AsFd;
    io::stdin()
        .as_fd()
        .try_clone_to_owned()
        .ok()
        .map(File::from)
}

#[cfg(not(unix))]
fn stdin_as_file() -> Option<File> {
    None
}
