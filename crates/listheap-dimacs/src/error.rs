//! What went wrong, where, and which option would get past it.

use std::collections::TryReserveError;
use std::{fmt, io};

use crate::NodeIds;

/// A failure to read, write, convert or replay.
///
/// Its message joins the [`line`](Self::line), the [`kind`](Self::kind) and the
/// [`remedy`](Self::remedy). The accessors take O(1) time.
///
/// ```
/// use listheap_dimacs::{AnyGraphFile, Remedy};
///
/// let error = AnyGraphFile::read("p sp 2 1\na 0 1 7\n".as_bytes()).unwrap_err();
/// assert_eq!(error.line(), Some(2));
/// assert_eq!(error.remedy(), Some(Remedy::ZeroBased));
/// ```
#[derive(Debug, thiserror::Error)]
pub struct Error(Box<Located>); // Boxed, so that the `Result` of each record stays small.

#[derive(Debug)]
struct Located {
    line: Option<u64>,
    kind: ErrorKind,
}

impl Error {
    /// An error on a line of the input.
    #[cold]
    pub(crate) fn at(line: u64, kind: ErrorKind) -> Self {
        let line = Some(line);
        Self(Box::new(Located { line, kind }))
    }

    /// Returns the line of the input, counted from 1, if the error belongs to one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// Returns the cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Returns the option that gets a reader past this error, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        // Writers share some kinds with readers, but have neither lines nor options.
        self.line()?;
        match *self.kind() {
            ErrorKind::MissingHeader
            | ErrorKind::WrongCount { .. }
            | ErrorKind::IdOutOfRange { .. } => Some(Remedy::Lenient),
            ErrorKind::ZeroId => Some(Remedy::ZeroBased),
            ErrorKind::TooManyNodes { found, .. } if found <= u32::MAX.into() => {
                Some(Remedy::MaxNodes)
            }
            ErrorKind::LineTooLong { .. } => Some(Remedy::MaxLineLength),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line() {
            write!(f, "line {line}: ")?;
        }
        write!(f, "{}", self.kind())?;
        f.write_str(match self.remedy() {
            Some(Remedy::Lenient) => "; `Options::lenient` accepts this",
            Some(Remedy::ZeroBased) => "; `Options::zero_based` accepts this",
            Some(Remedy::MaxNodes) => "; `Options::max_nodes` raises the limit",
            Some(Remedy::MaxLineLength) => "; `Options::max_line_length` raises the limit",
            None => "",
        })
    }
}

impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        Self(Box::new(Located { line: None, kind }))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        ErrorKind::Io(error).into()
    }
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The underlying reader or writer failed, or a gzip archive is damaged or cut off.
    #[error(transparent)]
    Io(io::Error),
    /// The input holds nothing but comments and blank lines.
    #[error("the input holds no header and no data")]
    Empty,
    /// The input is another kind of file.
    #[error("this is {found}, not {expected}")]
    #[non_exhaustive]
    WrongFormat {
        /// What the file is, in words.
        found: &'static str,
        /// What was asked for, in words.
        expected: &'static str,
    },
    /// A field is missing, extra, or not a value that belongs in its place.
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    Unexpected {
        /// What stands there, quoted and shortened, or in words.
        found: String,
        /// What belongs there, in words.
        expected: &'static str,
    },
    /// A weight, coordinate or priority is a number that its type cannot hold.
    #[error("{found} does not fit in {type_name}")]
    #[non_exhaustive]
    DoesNotFit {
        /// The number, quoted and shortened.
        found: String,
        /// The type that it was to be read as.
        type_name: &'static str,
    },
    /// Data came before any `p` line.
    #[error("the `p` line is missing: expected it before the data on this line")]
    MissingHeader,
    /// The number of records differs from the header's.
    #[error("the `p` line declares {declared} {records}, but there are {found}")]
    #[non_exhaustive]
    WrongCount {
        /// The header's count.
        declared: u64,
        /// The true count.
        found: u64,
        /// What was counted, in words.
        records: &'static str,
    },
    /// A node has id 0.
    #[error("found node id 0, expected 1 or more: the ids seem to start at 0")]
    ZeroId,
    /// A node id is not among those that the header declares.
    #[error("found node id {id}, but the `p` line declares {ids}")]
    #[non_exhaustive]
    IdOutOfRange {
        /// The id.
        id: u64,
        /// The declared ids.
        ids: NodeIds,
    },
    /// An auxiliary file names a node that its graph lacks.
    #[error("found node id {id}, but the graph has {ids}")]
    #[non_exhaustive]
    NotInGraph {
        /// The id.
        id: u32,
        /// The graph's ids.
        ids: NodeIds,
    },
    /// A node has two `v` lines.
    #[error("node {id} already has coordinates")]
    #[non_exhaustive]
    RepeatedNode {
        /// The node's id.
        id: u32,
    },
    /// The graph has more nodes than [`Options::max_nodes`](crate::Options::max_nodes).
    #[error("{found} nodes are more than the limit of {limit}")]
    #[non_exhaustive]
    TooManyNodes {
        /// The number of nodes that the header or an id calls for.
        found: u64,
        /// The limit in force.
        limit: u32,
    },
    /// A graph has more arcs, or a trace more operations, than 32-bit indices can address.
    #[error("there are more than {limit} records, the most that can be indexed")]
    #[non_exhaustive]
    TooManyRecords {
        /// The most records that fit.
        limit: u64,
    },
    /// A line is longer than [`Options::max_line_length`](crate::Options::max_line_length).
    #[error("the line is longer than the limit of {limit} bytes")]
    #[non_exhaustive]
    LineTooLong {
        /// The limit in force.
        limit: usize,
    },
    /// An allocation failed.
    #[error("out of memory: {0}")]
    OutOfMemory(TryReserveError),
    /// An operation names an item that no earlier `ins` gave that name.
    #[error("item {name} has not been inserted")]
    #[non_exhaustive]
    UnknownItem {
        /// The item's name.
        name: u64,
    },
    /// An operation names an item that has left the queue.
    #[error("item {name} has already been deleted")]
    #[non_exhaustive]
    DeletedItem {
        /// The item's name.
        name: u64,
    },
    /// An `ins` takes the name of an item that is still in the queue.
    #[error("item {name} is already in the queue")]
    #[non_exhaustive]
    NameInUse {
        /// The item's name.
        name: u64,
    },
    /// A heap under replay or recording disagreed with the priorities of the trace.
    #[error("the heap's order or items disagree with the trace's priorities")]
    HeapMismatch,
}

impl ErrorKind {
    #[cold]
    pub(crate) fn unexpected(found: impl Into<String>, expected: &'static str) -> Self {
        let found = found.into();
        Self::Unexpected { found, expected }
    }
}

/// Which of the [`Options`](crate::Options) gets a reader past an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// [`Options::lenient`](crate::Options::lenient).
    Lenient,
    /// [`Options::zero_based`](crate::Options::zero_based).
    ZeroBased,
    /// [`Options::max_nodes`](crate::Options::max_nodes).
    MaxNodes,
    /// [`Options::max_line_length`](crate::Options::max_line_length).
    MaxLineLength,
}

/// A fault that [`Options::lenient`](crate::Options::lenient) accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// There was no `p` line.
    #[error("the `p` line is missing, so the counts come from the data")]
    MissingHeader,
    /// The number of records differs from the header's.
    #[error("the `p` line declares {declared} {records}, but there are {found}")]
    #[non_exhaustive]
    WrongCount {
        /// The header's count.
        declared: u64,
        /// The true count.
        found: u64,
        /// What was counted, in words.
        records: &'static str,
    },
    /// Ids went past the header's node count, which was raised to cover them.
    #[error("the `p` line declares {declared} nodes, but the ids call for {found}")]
    #[non_exhaustive]
    NodesAdded {
        /// The header's count.
        declared: u32,
        /// The raised count.
        found: u32,
    },
}
