//! What a search knows of each node, by the node's index.

use std::hint::select_unpredictable as select;
use std::{iter, mem};

use super::cost::{Cost, Private};
use super::index_table::IndexTable;
use super::interner::MAX_NODES;

const SETTLED: u32 = 1 << 31;
const UNREACHED: u32 = MAX_NODES as u32;

/// Labels are added this many at a time, which keeps growing out of the search loops.
const GROWTH: usize = 64;

/// Setting up a hash table costs about as much as storing this many labels in it.
const TABLE_SETUP: usize = 16;

/// Once a search has written one label in this many, a pass over all of them is as quick as a pass
/// over a list of the written ones.
const MAX_LOGGED_SHARE: usize = 8;

/// A node's distance and predecessor. They are stored together because they are written together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<K> {
    /// Until the node is reached, this is the greatest cost if `K` has one, so that Δ-stepping needs
    /// only one comparison. A reached node may be at that distance too.
    pub(crate) distance: K,
    /// `UNREACHED`, or the predecessor's index, with `SETTLED` set once the distance is final.
    /// A start is its own predecessor.
    link: u32,
}

impl<K: Cost> Label<K> {
    #[inline]
    pub(crate) fn unreached() -> Self {
        let max = K::delta_arithmetic(Private).map(|arithmetic| arithmetic.max);
        Self {
            distance: max.unwrap_or(K::ZERO),
            link: UNREACHED,
        }
    }

    #[inline]
    pub(crate) fn is_reached(&self) -> bool {
        self.link != UNREACHED
    }

    #[inline]
    pub(crate) fn is_settled(&self) -> bool {
        self.link & SETTLED != 0
    }

    #[inline]
    pub(crate) fn predecessor(&self) -> u32 {
        self.link & !SETTLED
    }

    #[inline]
    pub(crate) fn is_beaten_by(&self, distance: K) -> bool {
        // `|` leaves the caller one branch to mispredict, where `||` would leave two.
        !self.is_reached() | (distance < self.distance)
    }

    #[inline]
    pub(crate) fn settle(&mut self) {
        self.link |= SETTLED;
    }

    /// Takes a route if it is shorter, without a branch. `distance` must be below the greatest cost.
    ///
    /// Returns whether it was shorter, and whether that reopened a settled node.
    #[inline]
    pub(crate) fn lower(&mut self, distance: K, predecessor: u32) -> (bool, bool) {
        let is_shorter = distance < self.distance;
        let link = select(is_shorter, predecessor, self.link);
        let reopens = (link ^ self.link) & SETTLED != 0;
        let distance = select(is_shorter, distance, self.distance);
        *self = Self { distance, link };
        (is_shorter, reopens)
    }
}

/// The label of every node.
///
/// A single search of a large graph starts with a hash table, so that it costs only what it visits,
/// and moves to an array once that is cheaper. A label's *position* is its place in `values`: the
/// order in which the table met it, or in an array its index.
#[derive(Clone)]
pub struct Labels<K> {
    values: Vec<Label<K>>,
    table: Option<Table>,
    log: WriteLog,
    /// The number of settled labels. A*, which reopens nodes, counts a node each time.
    pub(crate) settled: usize,
}

#[derive(Clone)]
struct Table {
    /// From index to position.
    positions: IndexTable,
    /// The table gives way to an array when it holds more labels than this.
    max_len: usize,
    /// The length of that array.
    index_bound: usize,
}

/// The indices whose labels were written, with repeats. It is complete while it is below `max_len`.
#[derive(Clone, Default)]
struct WriteLog {
    indices: Vec<u32>,
    max_len: usize,
}

impl WriteLog {
    #[inline]
    fn is_complete(&self) -> bool {
        self.indices.len() < self.max_len
    }
}

/// One node's label, ready to be written.
pub struct LabelEntry<'a, K> {
    pub(crate) index: u32,
    label: &'a mut Label<K>,
    log: &'a mut WriteLog,
}

impl<K: Cost> LabelEntry<'_, K> {
    #[inline]
    pub(crate) fn get(&self) -> Label<K> {
        *self.label
    }

    /// Records a shorter route. If the node was settled, this reopens it.
    #[inline]
    pub(crate) fn set(&mut self, distance: K, predecessor: u32) {
        *self.label = Label {
            distance,
            link: predecessor,
        };
        if self.log.is_complete() {
            self.log.indices.push(self.index);
        }
    }
}

impl<K: Cost> Labels<K> {
    #[inline]
    fn array(len: usize) -> Self {
        Self {
            values: vec![Label::unreached(); len],
            table: None,
            log: WriteLog::default(),
            settled: 0,
        }
    }

    /// An array that grows, for indices that are handed out from zero as nodes are met.
    #[inline]
    pub(crate) fn growing() -> Self {
        Self::array(2 * GROWTH)
    }

    /// An array for many searches, in which [`reset`](Self::reset) costs only what a search wrote.
    pub(crate) fn reusable(index_bound: usize) -> Self {
        let mut labels = Self::array(index_bound);
        labels.log.max_len = index_bound / MAX_LOGGED_SHARE;
        labels
    }

    /// A hash table, until one index in `share` has a label. A small graph gets an array at once.
    #[inline]
    pub(crate) fn for_one_search(index_bound: usize, share: usize) -> Self {
        match (index_bound / share).saturating_sub(TABLE_SETUP) {
            0 => Self::array(index_bound),
            max_len => Self::table(index_bound, max_len),
        }
    }

    #[inline]
    fn table(index_bound: usize, max_len: usize) -> Self {
        Self {
            table: Some(Table {
                positions: IndexTable::new(),
                max_len,
                index_bound,
            }),
            ..Self::array(max_len.min(2 * GROWTH))
        }
    }

    #[inline]
    pub(crate) fn is_array(&self) -> bool {
        self.table.is_none()
    }

    /// The labels by index, or none while they are in a hash table.
    #[inline]
    pub(crate) fn as_array(&self) -> &[Label<K>] {
        if self.is_array() { &self.values } else { &[] }
    }

    /// The labels by position. Whoever writes to them must call [`log_writes`](Self::log_writes), and
    /// keep `settled` right.
    #[inline]
    pub(crate) fn values_mut(&mut self) -> &mut [Label<K>] {
        &mut self.values
    }

    #[inline]
    pub(crate) fn log_writes(&mut self, indices: &[u32]) {
        if self.log.is_complete() {
            self.log.indices.extend_from_slice(indices);
        }
    }

    #[inline]
    pub(crate) fn values(&self) -> &[Label<K>] {
        &self.values
    }

    /// The position of `index`. In an array, it may be past the end.
    #[inline]
    pub(crate) fn position(&self, index: u32) -> Option<usize> {
        match &self.table {
            None => Some(index as usize),
            Some(table) => Some(table.positions.find(index).ok()? as usize),
        }
    }

    /// The index at each position, or `None` for an array.
    #[inline]
    pub(crate) fn table_indices(&self) -> Option<&[u32]> {
        self.table.as_ref().map(|table| table.positions.indices())
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> Label<K> {
        let label = self
            .position(index)
            .and_then(|position| self.values.get(position));
        label.copied().unwrap_or_else(Label::unreached)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn entry(&mut self, index: u32) -> LabelEntry<'_, K> {
        let position = match &mut self.table {
            None => index,
            Some(table) => table.positions.number(index),
        };
        self.entry_at(index, position as usize)
    }

    /// [`entry`](Self::entry), for a caller that knows the labels to be an array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn array_entry(&mut self, index: u32) -> LabelEntry<'_, K> {
        self.entry_at(index, index as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_at(&mut self, index: u32, position: usize) -> LabelEntry<'_, K> {
        let label = match position < self.values.len() {
            true => &mut self.values[position],
            false => {
                let position = self.make_room(index, position);
                &mut self.values[position]
            }
        };
        LabelEntry {
            index,
            label,
            log: &mut self.log,
        }
    }

    /// Adds labels as far as `position`, which is that of `index`, and returns its position afterwards.
    #[cold]
    fn make_room(&mut self, index: u32, position: usize) -> usize {
        if let Some(table) = self.table.take_if(|table| position >= table.max_len) {
            let old = mem::replace(
                &mut self.values,
                vec![Label::unreached(); table.index_bound],
            );
            for (&index, label) in iter::zip(table.positions.indices(), old) {
                self.values[index as usize] = label;
            }
            return index as usize;
        }
        let max_len = self
            .table
            .as_ref()
            .map_or(usize::MAX, |table| table.max_len);
        self.values
            .resize(max_len.min(position + GROWTH), Label::unreached());
        position
    }

    /// Settles a reached node and returns its distance, unless it is settled already.
    #[inline]
    pub(crate) fn settle(&mut self, index: u32) -> Option<K> {
        let position = self.position(index)?;
        let label = &mut self.values[position];
        if label.is_settled() {
            return None;
        }
        label.settle();
        self.settled += 1;
        Some(label.distance)
    }

    pub(crate) fn unsettle(&mut self, index: u32) {
        let label = self.entry(index).label;
        let was_settled = label.is_settled();
        label.link &= !SETTLED;
        self.settled -= usize::from(was_settled);
    }

    /// The indices whose labels were written, with repeats, if the log still holds all of them.
    pub(crate) fn written(&self) -> Option<&[u32]> {
        self.log.is_complete().then_some(&self.log.indices)
    }

    /// Makes every label unreached.
    pub(crate) fn reset(&mut self) {
        if self.log.is_complete() {
            for &index in &self.log.indices {
                self.values[index as usize] = Label::unreached();
            }
        } else {
            self.values.fill(Label::unreached());
        }
        self.log.indices.clear();
        self.settled = 0;
    }

    /// The settled indices, at a cost that depends only on what the search visited.
    pub(crate) fn settled_indices(&self) -> Vec<u32> {
        let mut indices = match self.written().or(self.table_indices()) {
            Some(indices) => indices.to_vec(),
            None => Vec::from_iter(0..self.values.len() as u32),
        };
        indices.retain(|&index| self.get(index).is_settled());
        indices.sort_unstable();
        indices.dedup();
        indices
    }

    /// A hash table with the labels of `indices`, which must be settled and differ.
    pub(crate) fn copy_of(&self, indices: &[u32]) -> Self {
        let mut copy = Self::table(0, usize::MAX);
        for &index in indices {
            *copy.entry(index).label = self.get(index);
        }
        copy.settled = indices.len();
        copy
    }

    /// The indices from the reached node `end` back to its start, both included.
    pub(crate) fn route_back(&self, end: u32) -> impl Iterator<Item = u32> {
        let step =
            |&index: &u32| Some(self.get(index).predecessor()).filter(|&before| before != index);
        // A `Cost` that breaks its contract can close a cycle of predecessors.
        iter::successors(Some(end), step).take(self.values.len())
    }

    /// The nodes from a start to the reached node `end`.
    pub(crate) fn route_to<N>(&self, end: u32, node: impl FnMut(u32) -> N) -> Vec<N> {
        let mut nodes = Vec::from_iter(self.route_back(end).map(node));
        nodes.reverse();
        nodes
    }
}
