//! The mapping between a file's node ids and indices from 0.

use std::fmt;

#[cfg(feature = "petgraph")]
use petgraph::graph::NodeIndex;

use crate::ErrorKind;

/// The node ids of a file, and their mapping to indices from 0.
///
/// Records hold ids as the file spells them: from 1, or from 0 under
/// [`Options::zero_based`](crate::Options::zero_based). Each method takes O(1) time.
///
/// ```
/// use listheap_dimacs::GraphFile;
///
/// let file: GraphFile<u32> = GraphFile::read("p sp 3 0\n".as_bytes())?;
/// assert_eq!(file.ids().index(3), Some(2));
/// assert_eq!(file.ids().index(0), None);
/// assert_eq!(file.ids().id(0), Some(1));
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeIds {
    /// The id of index 0: 0 or 1.
    pub(crate) first: u32,
    pub(crate) count: u32,
}

impl NodeIds {
    /// The ids `1..=count`.
    pub(crate) fn standard(count: u32) -> Self {
        Self { first: 1, count }
    }

    /// Returns the number of nodes.
    pub fn len(self) -> usize {
        self.count as usize
    }

    /// Returns whether there are no nodes.
    pub fn is_empty(self) -> bool {
        self.count == 0
    }

    /// Returns the index of the node with this id, if there is one.
    #[inline]
    pub fn index(self, id: u32) -> Option<usize> {
        self.contains(id.into()).then(|| (id - self.first) as usize)
    }

    /// Returns the id of the node at this index, if there is one.
    #[inline]
    pub fn id(self, index: usize) -> Option<u32> {
        (index < self.len()).then(|| index as u32 + self.first)
    }

    /// Returns petgraph's index of the node with this id, if there is one.
    #[cfg(feature = "petgraph")]
    #[inline]
    pub fn node(self, id: u32) -> Option<NodeIndex> {
        self.index(id).map(NodeIndex::new)
    }

    #[inline]
    pub(crate) fn contains(self, id: u64) -> bool {
        id.wrapping_sub(self.first.into()) < self.count.into()
    }

    pub(crate) fn require(self, id: u32) -> Result<(), ErrorKind> {
        let id = id.into();
        if self.contains(id) {
            Ok(())
        } else {
            Err(ErrorKind::IdOutOfRange { id, ids: self })
        }
    }

    /// What one of these ids is called in a file that counts from 1.
    pub(crate) fn standardize(self, id: u32) -> u32 {
        id - self.first + 1
    }
}

/// Shows the range, as in `ids 1 to 6`.
impl fmt::Display for NodeIds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count.checked_sub(1) {
            Some(last) => write!(f, "ids {} to {}", self.first, self.first + last),
            None => f.write_str("no nodes"),
        }
    }
}
