//! Capturing a program's heap operations as a trace.
//!
//! `dmn` names no item, and the wrapped heap may break a tie differently from a replay. So the
//! recorder tracks the queue as a replay will see it. Both hold the same priorities at all times,
//! and items of equal priority are interchangeable: when the replay has deleted an item that the
//! program goes on to use, the trace names one of its equals instead.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;

use listheap_core::{AddressableHeap, Heap, UpdateError};

use super::item::Key;
use super::{Operation, Trace};
use crate::{Error, ErrorKind, memory};

/// Wraps a heap, behaves as it does, and records a [`Trace`] of its use.
///
/// Use it through the [`Heap`] and [`AddressableHeap`] traits. The trace always replays, and
/// deletes the priorities that the program did, however the heap breaks ties. Recording adds
/// O(log n) time and a few dozen bytes to each operation.
///
/// | call | recorded as |
/// |---|---|
/// | `push`, `insert` | `ins` |
/// | `decrease_key`, `update` | `dcr` |
/// | `peek`, `pop`, `get`, `clear` | `fmn`, `dmn`, `prv`, `clr` |
/// | `remove` | a `dcr` to below the minimum, then `dmn` |
/// | `len`, and any call that fails or finds nothing | nothing |
///
/// ```
/// use listheap_dimacs::RecordingHeap;
/// use listheap_dimacs::listheap_core::{AddressableHeap, Heap, ListHeap};
///
/// let mut heap = RecordingHeap::new(ListHeap::new(), |job: &(u32, &str)| job.0.into());
/// let wash = heap.insert((7, "wash"));
/// heap.decrease_key(wash, (2, "wash"))?;
/// heap.pop();
///
/// let mut text = Vec::new();
/// heap.into_trace()?.write(&mut text)?;
/// assert_eq!(text, b"pqh 1 1\nins 7 1\ndcr 2 1\ndmn\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RecordingHeap<H, F> {
    heap: H,
    priority: F,
    /// In a cell because `peek` and `get` are recorded too.
    log: RefCell<Log>,
}

/// Names an item of a [`RecordingHeap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordingHandle<Handle> {
    inner: Handle,
    name: u64,
}

impl<H: Heap, F: Fn(&H::Item) -> f64> RecordingHeap<H, F> {
    /// Wraps `heap`, which must be empty. Takes O(1) time.
    ///
    /// `priority` gives an item's key, and must never be lower for an item that leaves later.
    /// Negate the key of a max-heap.
    pub fn new(heap: H, priority: F) -> Self {
        let log = Log {
            fault: (!heap.is_empty()).then_some(ErrorKind::HeapMismatch),
            ..Log::default()
        };
        Self {
            heap,
            priority,
            log: RefCell::new(log),
        }
    }

    /// Returns the wrapped heap, to read it without recording. Takes O(1) time.
    pub fn get_ref(&self) -> &H {
        &self.heap
    }

    /// Ends the recording, in time linear in its length.
    ///
    /// # Errors
    /// If the heap was not empty at the start or did not follow the priorities, a priority was NaN,
    /// or the trace did not fit in memory.
    pub fn into_trace(self) -> Result<Trace, Error> {
        let log = self.log.into_inner();
        match log.fault {
            Some(fault) => Err(fault.into()),
            None => Trace::new(log.operations),
        }
    }

    /// Records that the item called `name` went from `old` to `priority`, if it did.
    fn record_change(
        &mut self,
        name: u64,
        priority: f64,
        old: Result<H::Item, UpdateError<H::Item>>,
    ) -> Result<H::Item, UpdateError<H::Item>> {
        old.inspect(|old| {
            self.log
                .get_mut()
                .change(name, (self.priority)(old), priority)
        })
    }
}

impl<H: Heap, F: Fn(&H::Item) -> f64> Heap for RecordingHeap<H, F> {
    type Item = H::Item;

    fn push(&mut self, item: H::Item) {
        let priority = (self.priority)(&item);
        self.heap.push(item);
        self.log.get_mut().insert(priority);
    }

    fn peek(&self) -> Option<&H::Item> {
        let item = self.heap.peek()?;
        self.log.borrow_mut().append(Operation::FindMin);
        Some(item)
    }

    fn pop(&mut self) -> Option<H::Item> {
        let item = self.heap.pop()?;
        self.log.get_mut().delete_min((self.priority)(&item));
        Some(item)
    }

    fn len(&self) -> usize {
        self.heap.len()
    }

    fn clear(&mut self) {
        self.heap.clear();
        self.log.get_mut().clear();
    }

    fn look_ahead(&self, pops: usize) -> Option<&H::Item> {
        self.heap.look_ahead(pops)
    }
}

impl<H: AddressableHeap, F: Fn(&H::Item) -> f64> AddressableHeap for RecordingHeap<H, F> {
    type Handle = RecordingHandle<H::Handle>;

    fn insert(&mut self, item: H::Item) -> Self::Handle {
        let priority = (self.priority)(&item);
        let inner = self.heap.insert(item);
        let name = self.log.get_mut().insert(priority);
        RecordingHandle { inner, name }
    }

    fn get(&self, handle: Self::Handle) -> Option<&H::Item> {
        let item = self.heap.get(handle.inner)?;
        let priority = (self.priority)(item);
        self.log.borrow_mut().read(handle.name, priority);
        Some(item)
    }

    fn decrease_key(
        &mut self,
        handle: Self::Handle,
        item: H::Item,
    ) -> Result<H::Item, UpdateError<H::Item>> {
        let priority = (self.priority)(&item);
        let old = self.heap.decrease_key(handle.inner, item);
        self.record_change(handle.name, priority, old)
    }

    fn update(
        &mut self,
        handle: Self::Handle,
        item: H::Item,
    ) -> Result<H::Item, UpdateError<H::Item>> {
        let priority = (self.priority)(&item);
        let old = self.heap.update(handle.inner, item);
        self.record_change(handle.name, priority, old)
    }

    fn remove(&mut self, handle: Self::Handle) -> Option<H::Item> {
        let item = self.heap.remove(handle.inner)?;
        self.log
            .get_mut()
            .remove(handle.name, (self.priority)(&item));
        Some(item)
    }
}

impl<H: fmt::Debug, F> fmt::Debug for RecordingHeap<H, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordingHeap")
            .field("heap", &self.heap)
            .finish_non_exhaustive()
    }
}

#[derive(Default)]
struct Log {
    operations: Vec<Operation>,
    /// The queue of a replay. Names are given in order of insertion, so ties break here as in a replay.
    queue: BTreeSet<(Key, u64)>,
    last_name: u64,
    /// The first thing that went wrong. The heap traits have no way to report it at once.
    fault: Option<ErrorKind>,
}

impl Log {
    fn append(&mut self, operation: Operation) {
        if self.fault.is_none() {
            let appended = operation
                .check()
                .and_then(|()| memory::push(&mut self.operations, operation));
            self.fault = appended.err();
        }
    }

    fn insert(&mut self, priority: f64) -> u64 {
        self.last_name += 1;
        let name = self.last_name;
        self.queue.insert((Key::new(priority), name));
        self.append(Operation::Insert { priority, name });
        name
    }

    fn delete_min(&mut self, priority: f64) {
        if self.queue.pop_first().map(|(key, _)| key) != Some(Key::new(priority)) {
            self.fault.get_or_insert(ErrorKind::HeapMismatch);
        }
        self.append(Operation::DeleteMin);
    }

    fn read(&mut self, name: u64, priority: f64) {
        let name = self.name_in_replay(name, priority);
        self.append(Operation::Priority { name });
    }

    fn change(&mut self, name: u64, old: f64, priority: f64) {
        let name = self.name_in_replay(name, old);
        self.queue.remove(&(Key::new(old), name));
        self.queue.insert((Key::new(priority), name));
        self.append(Operation::DecreaseKey { priority, name });
    }

    fn remove(&mut self, name: u64, priority: f64) {
        let least = self
            .queue
            .first()
            .map_or(priority, |(key, _)| key.priority());
        // Subtracting 1 keeps integer keys whole, but is lost on a large float.
        let below = (least - 1.0).min(least.next_down());
        self.change(name, priority, below);
        self.delete_min(below);
    }

    fn clear(&mut self) {
        self.queue.clear();
        self.append(Operation::Clear);
    }

    /// Returns `name` if the replay has it at this priority, or else the name of an equal.
    fn name_in_replay(&mut self, name: u64, priority: f64) -> u64 {
        let key = Key::new(priority);
        let own = self.queue.get(&(key, name));
        match own.or_else(|| self.queue.range((key, 0)..=(key, u64::MAX)).next_back()) {
            Some(&(_, name)) => name,
            None => {
                self.fault.get_or_insert(ErrorKind::HeapMismatch);
                name
            }
        }
    }
}
