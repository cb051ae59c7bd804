//! Opening the file that a command was given.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::progress;

/// Arguments that do not fit the files that were given. The exit status for it is 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Usage(pub(crate) String);

/// Opens `path`, or standard input for `-`, with a progress bar that follows the bytes read.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if is_stdin(path) {
        return Ok(Box::new(progress::bytes(None).wrap_read(io::stdin())));
    }
    let file = open_file(path)?;
    let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
    let size = metadata.map(|metadata| metadata.len());
    Ok(Box::new(progress::bytes(size).wrap_read(file)))
}

/// Opens `path`, which is not `-`.
pub(crate) fn open_file(path: &Path) -> Result<File> {
    let cannot_open = || format!("cannot open {}", path.display());
    let file = File::open(path).with_context(cannot_open)?;
    let metadata = file.metadata().with_context(cannot_open)?;
    ensure!(!metadata.is_dir(), "{}: it is a folder", cannot_open());
    Ok(file)
}

/// Returns whether `path` stands for standard input.
pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What to call `path` in a message.
pub(crate) fn name(path: &Path) -> String {
    if is_stdin(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}
