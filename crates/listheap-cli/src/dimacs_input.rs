//! Loading DIMACS files, with errors and warnings in the command's own terms.

use std::io::Read;
use std::path::Path;

use anyhow::{Result, anyhow};
use listheap_dimacs::{AuxReader, AuxRecord, Error, NodeIds, Options, Remedy, Warning};

use crate::{input, terminal};

/// The flags for reading a graph and the files that go with it.
#[derive(Debug, clap::Args)]
pub(crate) struct ReadFlags {
    /// Accept a missing `p` line, a wrong count, and ids past the node count, with a warning
    #[arg(long, help_heading = "Reading")]
    lenient: bool,

    /// Node ids run from 0, not from 1
    #[arg(long, help_heading = "Reading")]
    zero_based: bool,

    /// Refuse a graph with more nodes than this
    #[arg(long, help_heading = "Reading", value_name = "COUNT", default_value_t = Options::DEFAULT_MAX_NODES)]
    max_nodes: u32,

    #[command(flatten)]
    line_limit: LineLimit,
}

impl ReadFlags {
    pub(crate) fn options(&self) -> Options {
        self.line_limit
            .options()
            .lenient(self.lenient)
            .zero_based(self.zero_based)
            .max_nodes(self.max_nodes)
    }
}

/// The one reading flag that applies to traces too.
#[derive(Debug, clap::Args)]
pub(crate) struct LineLimit {
    /// Refuse a line longer than this, unless it is a comment
    #[arg(long, help_heading = "Reading", value_name = "BYTES", default_value_t = Options::DEFAULT_MAX_LINE_LENGTH)]
    max_line_length: usize,
}

impl LineLimit {
    pub(crate) fn options(&self) -> Options {
        Options::new().max_line_length(self.max_line_length)
    }
}

/// Loads a `.ss` or `.p2p` file. Every id in the result is one of `ids`.
pub(crate) fn load_records<T: AuxRecord>(
    path: &Path,
    flags: &ReadFlags,
    ids: NodeIds,
) -> Result<Vec<T>> {
    let file = load(path, |input| {
        AuxReader::with_options(input, flags.options())?
            .for_graph(ids)
            .into_file()
    })?;
    warn(path, file.warnings());
    Ok(file.into_records())
}

pub(crate) fn load<T>(
    path: &Path,
    read: impl FnOnce(Box<dyn Read>) -> Result<T, Error>,
) -> Result<T> {
    read(input::open(path)?).map_err(|error| explain(path, &error))
}

/// Words `error` with the file's name, and with a flag in place of the library's option.
pub(crate) fn explain(path: &Path, error: &Error) -> anyhow::Error {
    let line = error.line().map(|line| format!(", line {line}"));
    let line = line.unwrap_or_default();
    let remedy = match error.remedy() {
        Some(Remedy::Lenient) => "; --lenient accepts this",
        Some(Remedy::ZeroBased) => "; --zero-based accepts this",
        Some(Remedy::MaxNodes) => "; --max-nodes raises the limit",
        Some(Remedy::MaxLineLength) => "; --max-line-length raises the limit",
        _ => "",
    };
    anyhow!("{}{line}: {}{remedy}", input::name(path), error.kind())
}

pub(crate) fn warn(path: &Path, warnings: &[Warning]) {
    for warning in warnings {
        terminal::report("warning", format_args!("{}: {warning}", input::name(path)));
    }
}
