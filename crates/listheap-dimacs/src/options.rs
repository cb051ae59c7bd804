//! How strictly to read, and within which limits.

/// How a reader treats its input. The default is strict. Each method takes O(1) time.
///
/// ```
/// use listheap_dimacs::{GraphFile, Options};
///
/// let options = Options::new().lenient(true).zero_based(true);
/// let file: GraphFile<u32> = GraphFile::read_with("a 0 1 7\n".as_bytes(), options)?;
/// assert_eq!(file.ids().len(), 2);
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) lenient: bool,
    pub(crate) zero_based: bool,
    pub(crate) max_nodes: u32,
    pub(crate) max_line_length: usize,
}

impl Options {
    /// The default of [`max_nodes`](Self::max_nodes): ten times the full USA road graph.
    pub const DEFAULT_MAX_NODES: u32 = 250_000_000;

    /// The default of [`max_line_length`](Self::max_line_length): 1 MiB.
    pub const DEFAULT_MAX_LINE_LENGTH: usize = 1 << 20;

    /// Strict reading, ids from 1, and the default limits.
    pub const fn new() -> Self {
        Self {
            lenient: false,
            zero_based: false,
            max_nodes: Self::DEFAULT_MAX_NODES,
            max_line_length: Self::DEFAULT_MAX_LINE_LENGTH,
        }
    }

    /// Accepts a missing `p` line, a wrong record count, and ids past the node count.
    ///
    /// The counts then come from the data, and each kind of fault leaves a
    /// [`Warning`](crate::Warning). A malformed line is an error all the same.
    pub const fn lenient(mut self, yes: bool) -> Self {
        self.lenient = yes;
        self
    }

    /// Reads node ids that run from 0 rather than from 1.
    pub const fn zero_based(mut self, yes: bool) -> Self {
        self.zero_based = yes;
        self
    }

    /// Sets the most nodes that a header or an id may call for.
    pub const fn max_nodes(mut self, limit: u32) -> Self {
        self.max_nodes = limit;
        self
    }

    /// Sets the most bytes in a line. Comments and indentation may have any length.
    pub const fn max_line_length(mut self, limit: usize) -> Self {
        self.max_line_length = limit;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
