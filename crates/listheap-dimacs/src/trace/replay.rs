//! Running a trace on a heap.

use listheap_core::{AddressableHeap, Heap};

use super::access::{Access, ByHandle, ByLazyDeletion};
use super::item::ANONYMOUS;
use super::{Operation, Priority, ReplayItem, Trace};
use crate::{Error, ErrorKind, memory};

/// What a replay did. It depends on the trace alone, so all correct heaps give equal reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReplayReport {
    /// The number of `ins` operations.
    pub inserts: u64,
    /// The number of `dcr` operations.
    pub key_changes: u64,
    /// How many of those raised a key.
    pub raised_keys: u64,
    /// The number of items that `dmn` deleted.
    pub deletes: u64,
    /// The number of `dmn` and `fmn` operations that found the queue empty, and did nothing.
    pub empty_queries: u64,
    /// The most items that the queue held.
    pub peak_len: usize,
    /// The items left at the end.
    pub final_len: usize,
    /// A hash of the answers to `fmn`, `dmn`, `prv`, `inv` and `siz`, in their order.
    pub checksum: u64,
}

impl Trace {
    /// Clears `heap` and runs the trace on it. Of equal priorities, the first inserted is least.
    ///
    /// A `dcr` that raises a key is applied and counted. The cost beyond the heap's own is O(1)
    /// amortised time an operation, and O(names) memory.
    ///
    /// # Errors
    /// With the line, if an operation names an item that is deleted or was never inserted, an `ins`
    /// takes a name in use, or the heap loses or invents an item. Also if the table of names does
    /// not fit in memory.
    pub fn replay<H>(&self, heap: &mut H) -> Result<ReplayReport, Error>
    where
        H: AddressableHeap<Item = ReplayItem>,
    {
        self.replay_with(heap, |_, _| {})
    }

    /// Like [`replay`](Self::replay), and after each operation calls `inspect` with the heap and
    /// the item that the operation found or deleted, if any.
    ///
    /// # Errors
    /// As for [`replay`](Self::replay).
    ///
    /// ```
    /// use listheap_dimacs::{Trace, listheap_core::ListHeap};
    ///
    /// let trace = Trace::read("ins 5\nins 3\ndmn\ndmn\n".as_bytes())?;
    /// let mut deleted = Vec::new();
    /// trace.replay_with(&mut ListHeap::new(), |_, item| {
    ///     deleted.extend(item.map(|item| item.priority()));
    /// })?;
    /// assert_eq!(deleted, [3.0, 5.0]);
    /// # Ok::<(), listheap_dimacs::Error>(())
    /// ```
    pub fn replay_with<H>(
        &self,
        heap: &mut H,
        inspect: impl FnMut(&H, Option<ReplayItem>),
    ) -> Result<ReplayReport, Error>
    where
        H: AddressableHeap<Item = ReplayItem>,
    {
        self.run::<H, ByHandle>(heap, inspect)
    }

    /// Like [`replay`](Self::replay), with the same report, for a heap without handles.
    ///
    /// A `dcr` pushes the item again, and the old copy is dropped when it comes to the top. So the
    /// heap holds up to one more item for each `dcr`.
    ///
    /// # Errors
    /// As for [`replay`](Self::replay).
    pub fn replay_lazy<H>(&self, heap: &mut H) -> Result<ReplayReport, Error>
    where
        H: Heap<Item = ReplayItem>,
    {
        self.replay_lazy_with(heap, |_, _| {})
    }

    /// Like [`replay_lazy`](Self::replay_lazy), with the `inspect` of
    /// [`replay_with`](Self::replay_with).
    ///
    /// # Errors
    /// As for [`replay`](Self::replay).
    pub fn replay_lazy_with<H>(
        &self,
        heap: &mut H,
        inspect: impl FnMut(&H, Option<ReplayItem>),
    ) -> Result<ReplayReport, Error>
    where
        H: Heap<Item = ReplayItem>,
    {
        self.run::<H, ByLazyDeletion>(heap, inspect)
    }

    fn run<H: Heap<Item = ReplayItem>, A: Access<H>>(
        &self,
        heap: &mut H,
        mut inspect: impl FnMut(&H, Option<ReplayItem>),
    ) -> Result<ReplayReport, Error> {
        heap.clear();
        let mut replay = Replay::<H, A> {
            heap,
            slot_at: &self.slots,
            slots: Vec::new(),
            cleared_at: 0,
            len: 0,
            report: ReplayReport::default(),
        };
        memory::extend_to(&mut replay.slots, self.slot_count, Slot::Unused)?;
        for (index, (&operation, &slot)) in self.operations.iter().zip(&self.slots).enumerate() {
            let answer = replay
                .apply(operation, index as u32, slot)
                .map_err(|kind| Error::at(self.lines[index], kind))?;
            inspect(replay.heap, answer);
        }
        Ok(ReplayReport {
            final_len: replay.len,
            ..replay.report
        })
    }
}

/// Whether a name is unused so far, in the queue, or deleted.
#[derive(Clone, Copy)]
enum Slot<Handle> {
    Unused,
    Inserted(ReplayItem, Handle),
    Deleted,
}

struct Replay<'a, H, A: Access<H>> {
    heap: &'a mut H,
    /// The slot of each operation, and so of the item that it inserted.
    slot_at: &'a [u32],
    slots: Vec<Slot<A::Handle>>,
    /// Items inserted before this operation are gone, whatever their slots say: `clr` must not
    /// cost a pass over every name.
    cleared_at: u32,
    /// The number of items, without outdated copies.
    len: usize,
    report: ReplayReport,
}

impl<H: Heap<Item = ReplayItem>, A: Access<H>> Replay<'_, H, A> {
    /// Returns the item that the operation found or deleted.
    #[inline]
    fn apply(
        &mut self,
        operation: Operation,
        index: u32,
        slot: u32,
    ) -> Result<Option<ReplayItem>, ErrorKind> {
        let answer = match operation {
            Operation::Insert { priority, name } => {
                self.insert(
                    slot,
                    name,
                    ReplayItem::new(Priority::Float(priority), index),
                )?;
                None
            }
            Operation::InsertInteger { priority, name } => {
                self.insert(
                    slot,
                    name,
                    ReplayItem::new(Priority::Integer(priority), index),
                )?;
                None
            }
            Operation::DecreaseKey { priority, name } => {
                self.change(slot, name, Priority::Float(priority))?;
                None
            }
            Operation::DecreaseKeyInteger { priority, name } => {
                self.change(slot, name, Priority::Integer(priority))?;
                None
            }
            Operation::FindMin => self.find_min()?,
            Operation::DeleteMin => self.delete_min()?,
            Operation::Priority { name } | Operation::Info { name } => {
                let (item, handle) = self.named(slot, name)?;
                Some(or_mismatch(A::get(self.heap, handle, item))?)
            }
            Operation::Size => {
                self.hash(if A::LEAVES_COPIES {
                    self.len
                } else {
                    self.heap.len()
                } as u64);
                None
            }
            Operation::Clear => {
                self.heap.clear();
                (self.len, self.cleared_at) = (0, index);
                None
            }
        };
        if let Some(item) = answer {
            self.hash(item.key.0);
            if item.excess != 0 {
                self.hash(item.excess as u64);
            }
            self.hash(item.inserted_at.into());
        }
        Ok(answer)
    }

    fn insert(&mut self, slot: u32, name: u64, item: ReplayItem) -> Result<(), ErrorKind> {
        if slot == ANONYMOUS {
            self.heap.push(item);
        } else if self.live(slot).is_some() {
            return Err(ErrorKind::NameInUse { name });
        } else {
            self.slots[slot as usize] = Slot::Inserted(item, A::insert(self.heap, item));
        }
        self.len += 1;
        self.report.inserts += 1;
        self.report.peak_len = self.report.peak_len.max(self.len);
        Ok(())
    }

    fn change(&mut self, slot: u32, name: u64, priority: Priority) -> Result<(), ErrorKind> {
        let (old, handle) = self.named(slot, name)?;
        let new = ReplayItem::new(priority, old.inserted_at);
        or_mismatch(A::change(self.heap, handle, old, new))?;
        self.slots[slot as usize] = Slot::Inserted(new, handle);
        self.report.key_changes += 1;
        self.report.raised_keys += u64::from(new > old);
        Ok(())
    }

    fn find_min(&mut self) -> Result<Option<ReplayItem>, ErrorKind> {
        if self.len == 0 {
            self.report.empty_queries += 1;
            return Ok(None);
        }
        loop {
            let item = *or_mismatch(self.heap.peek())?;
            if self.is_current(item)? {
                return Ok(Some(item));
            }
            self.heap.pop();
        }
    }

    fn delete_min(&mut self) -> Result<Option<ReplayItem>, ErrorKind> {
        if self.len == 0 {
            self.report.empty_queries += 1;
            return Ok(None);
        }
        loop {
            let item = or_mismatch(self.heap.pop())?;
            if self.is_current(item)? {
                let slot = self.slot_of(item)?;
                if let Some(slot) = self.slots.get_mut(slot as usize) {
                    *slot = Slot::Deleted;
                }
                self.len -= 1;
                self.report.deletes += 1;
                return Ok(Some(item));
            }
        }
    }

    /// Returns `false` for an outdated copy, which is an error where there should be none.
    fn is_current(&self, item: ReplayItem) -> Result<bool, ErrorKind> {
        let slot = self.slot_of(item)?;
        let is_current = slot == ANONYMOUS || self.live(slot).is_some_and(|(live, _)| live == item);
        or_mismatch((is_current || A::LEAVES_COPIES).then_some(is_current))
    }

    fn slot_of(&self, item: ReplayItem) -> Result<u32, ErrorKind> {
        or_mismatch(self.slot_at.get(item.inserted_at as usize).copied())
    }

    fn live(&self, slot: u32) -> Option<(ReplayItem, A::Handle)> {
        match *self.slots.get(slot as usize)? {
            Slot::Inserted(item, handle) if item.inserted_at >= self.cleared_at => {
                Some((item, handle))
            }
            _ => None,
        }
    }

    fn named(&self, slot: u32, name: u64) -> Result<(ReplayItem, A::Handle), ErrorKind> {
        self.live(slot)
            .ok_or_else(|| match self.slots[slot as usize] {
                Slot::Unused => ErrorKind::UnknownItem { name },
                _ => ErrorKind::DeletedItem { name },
            })
    }

    fn hash(&mut self, answer: u64) {
        // 2^64 over the golden ratio. The rotation brings a float's high bits down to be mixed.
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let checksum = &mut self.report.checksum;
        *checksum = (*checksum ^ answer)
            .wrapping_mul(MULTIPLIER)
            .rotate_left(29);
    }
}

fn or_mismatch<T>(found: Option<T>) -> Result<T, ErrorKind> {
    match found {
        Some(found) => Ok(found),
        None => Err(ErrorKind::HeapMismatch),
    }
}
