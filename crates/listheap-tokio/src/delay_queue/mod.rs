//! [`DelayQueue`], the keys of its entries, and what it yields.

mod alarm;
mod entry;
mod moves;
#[cfg(test)]
mod tests;
mod time;

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use futures_core::Stream;
use listheap_core::{Handle, LazyListHeap};
use tokio::task::coop;
use tokio::time::Instant;

use alarm::Alarm;
use entry::{ByDeadline, Entry};
pub use entry::{Expired, Key};
use moves::Moves;
use time::{Origin, Time};

/// Holds each value until its deadline, and then yields it as a [`Stream`].
///
/// It has the methods of `tokio_util::time::DelayQueue`; the [crate's page](crate) lists what
/// differs. Entries fire by deadline, and equal deadlines in the order in which they were set. None
/// fires before tokio's clock has reached its deadline. A waiting task is woken by tokio's timer,
/// which rounds up to a millisecond.
///
/// The stream gives `None` whenever the queue is empty, and goes on after the next insertion. So in
/// `select!`, match on `Some`. Dropping the future of `next()` loses nothing.
///
/// ```
/// use std::time::Duration;
/// use futures_util::StreamExt;
/// use listheap_tokio::DelayQueue;
///
/// # #[tokio::main(flavor = "current_thread", start_paused = true)]
/// # async fn main() {
/// let (requests, mut inbox) = tokio::sync::mpsc::unbounded_channel();
/// requests.send(("slow", 30)).unwrap();
/// requests.send(("quick", 1)).unwrap();
/// drop(requests);
///
/// let (mut retries, mut done) = (DelayQueue::new(), Vec::new());
/// loop {
///     tokio::select! {
///         Some((job, secs)) = inbox.recv() => {
///             retries.insert(job, Duration::from_secs(secs));
///         }
///         Some(due) = retries.next() => done.push(due.into_inner()),
///         else => break,
///     }
/// }
/// assert_eq!(done, ["quick", "slow"]);
/// # }
/// ```
///
/// # Cost
/// The entries wait in a [`LazyListHeap`], whose costs and limits apply. They are amortised: one call
/// may catch up on work that many have put off. An entry has 20 bytes beside its value and the
/// heap's own.
pub struct DelayQueue<T> {
    entries: LazyListHeap<Entry<T>, ByDeadline>,
    /// The next sequence number. It orders the entries that have equal deadlines.
    deadlines_set: u64,
    origin: Origin,
    alarm: Alarm,
    moves: Moves,
}

impl<T> DelayQueue<T> {
    /// Makes an empty queue. Allocates nothing, and needs no runtime.
    pub fn new() -> Self {
        Self {
            entries: LazyListHeap::with_order(ByDeadline),
            deadlines_set: 0,
            origin: Origin::new(),
            alarm: Alarm::new(),
            moves: Moves::default(),
        }
    }

    /// Makes an empty queue with room for `capacity` entries.
    ///
    /// # Panics
    /// If that passes the limit of 2³¹ − 1 entries, or the allocator refuses.
    #[track_caller]
    pub fn with_capacity(capacity: usize) -> Self {
        let mut queue = Self::new();
        if let Err(error) = queue.entries.try_reserve_exact(capacity) {
            panic!("{error}");
        }
        queue
    }

    /// Adds `value`, to fire once `timeout` has passed. Takes O(log n) time, amortised.
    ///
    /// Any timeout will do, up to `Duration::MAX`.
    ///
    /// # Panics
    /// If the queue holds 2³¹ − 1 entries already.
    #[inline]
    pub fn insert(&mut self, value: T, timeout: Duration) -> Key {
        self.add(value, self.origin.now().plus(timeout))
    }

    /// Adds `value`, to fire at `when`, which may have passed. Takes O(log n) time, amortised.
    ///
    /// # Panics
    /// If the queue holds 2³¹ − 1 entries already.
    #[inline]
    pub fn insert_at(&mut self, value: T, when: Instant) -> Key {
        self.add(value, self.origin.time(when))
    }

    /// Makes the entry fire once `timeout` has passed from now, as [`reset_at`](Self::reset_at) does.
    ///
    /// # Panics
    /// If `key` is stale.
    #[inline]
    #[track_caller]
    pub fn reset(&mut self, key: &Key, timeout: Duration) {
        self.reschedule(*key, self.origin.now().plus(timeout));
    }

    /// Makes the entry fire at `when`, behind any others with that deadline. Its key stays valid.
    ///
    /// Takes O(1) time to postpone an entry that is not among the next few to fire, and otherwise
    /// O(log n), amortised.
    ///
    /// # Panics
    /// If `key` is stale.
    #[inline]
    #[track_caller]
    pub fn reset_at(&mut self, key: &Key, when: Instant) {
        self.reschedule(*key, self.origin.time(when));
    }

    /// Takes the entry out, at the cost of [`try_remove`](Self::try_remove).
    ///
    /// # Panics
    /// If `key` is stale.
    #[inline(always)]
    #[track_caller]
    pub fn remove(&mut self, key: &Key) -> Expired<T> {
        match self.try_remove(key) {
            Some(expired) => expired,
            None => stale_key(),
        }
    }

    /// Takes the entry out, due or not, or returns `None` if `key` is stale.
    ///
    /// Takes O(1) time, unless the entry is among the next few to fire: then O(log n), amortised.
    // Always inlined, as `remove` is: a loop that cancels and inserts runs 12% fewer instructions.
    #[inline(always)]
    pub fn try_remove(&mut self, key: &Key) -> Option<Expired<T>> {
        let handle = self.moves.handle(*key);
        let entry = self.entries.remove(handle)?;
        if self.is_empty() {
            self.alarm.cancel();
        }
        Some(self.expire(handle, entry))
    }

    /// Takes the first entry if it is due, or gives `Ready(None)` if the queue is empty.
    ///
    /// After `Pending`, the task is woken when an entry comes due. Whatever its poll gave, the last
    /// task to poll is also woken when an entry is put ahead of those it left, or into the empty
    /// queue, and when the last entry is removed. Takes O(log n) time, amortised.
    ///
    /// Each entry that fires uses a unit of the task's [budget](tokio::task::coop), so that a busy
    /// queue lets other tasks run: it then gives `Pending` though entries are due, and wakes the task.
    ///
    /// # Panics
    /// If it has to wait, and is called outside a tokio runtime that has its timer enabled.
    #[inline]
    pub fn poll_expired(&mut self, cx: &mut Context<'_>) -> Poll<Option<Expired<T>>> {
        let outcome = self.poll_first(cx);
        self.alarm.end_poll(cx.waker(), self.first_deadline());
        outcome
    }

    /// Returns the key of the entry that fires next, due or not. Takes O(1) time.
    pub fn peek(&self) -> Option<Key> {
        Some(self.moves.key(self.entries.peek_handle()?))
    }

    /// Borrows the entry's value, or returns `None` if `key` is stale. Takes O(1) time.
    #[inline]
    pub fn get(&self, key: &Key) -> Option<&T> {
        Some(&self.entries.get(self.moves.handle(*key))?.value)
    }

    /// Borrows the entry's value mutably, or returns `None` if `key` is stale. Takes O(1) time.
    ///
    /// The entry keeps its deadline, and its place among the entries with the same deadline.
    ///
    /// ```
    /// let mut batches = listheap_tokio::DelayQueue::new();
    /// let key = batches.insert(vec!["first"], std::time::Duration::from_millis(50));
    /// if let Some(batch) = batches.get_mut(&key) {
    ///     batch.push("second");
    /// }
    /// assert_eq!(batches.get(&key), Some(&vec!["first", "second"]));
    /// ```
    #[inline]
    pub fn get_mut(&mut self, key: &Key) -> Option<&mut T> {
        Some(&mut self.entries.__get_mut(self.moves.handle(*key))?.value)
    }

    /// Yields each entry's key and value, in no particular order. A whole pass takes O(capacity) time.
    ///
    /// [`deadline`](Self::deadline) gives the deadline for a key.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Key, &T)> + Clone {
        let entries = self.entries.entries();
        entries.map(|(handle, entry)| (self.moves.key(handle), &entry.value))
    }

    /// Returns the entry's deadline, exactly as it was set. Takes O(1) time.
    ///
    /// If a timeout ends later than an `Instant` can tell, this is within a second of the last one.
    ///
    /// # Panics
    /// If `key` is stale.
    #[track_caller]
    pub fn deadline(&self, key: &Key) -> Instant {
        match self.entries.get(self.moves.handle(*key)) {
            Some(entry) => self.origin.instant(entry.deadline()),
            None => stale_key(),
        }
    }

    /// Returns the number of entries, due or not. Takes O(1) time.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Returns whether there are no entries. Takes O(1) time.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Drops every entry, which makes all keys stale, and keeps the capacity. Takes O(capacity) time.
    pub fn clear(&mut self) {
        if !self.is_empty() {
            self.alarm.cancel();
        }
        self.moves = Moves::default();
        self.entries.clear();
    }

    /// Returns how many entries the queue can hold before their storage grows. Takes O(1) time.
    ///
    /// The index that orders them grows on its own.
    pub fn capacity(&self) -> usize {
        self.entries.capacity()
    }

    /// Makes room for at least `additional` more entries. Takes O(n) time if the storage moves.
    ///
    /// # Panics
    /// If that passes the limit of 2³¹ − 1 entries, or the allocator refuses.
    #[track_caller]
    pub fn reserve(&mut self, additional: usize) {
        if let Err(error) = self.entries.try_reserve(additional) {
            panic!("{error}");
        }
    }

    /// Gives back the memory that can go without moving an entry. Takes O(capacity) time.
    ///
    /// One entry left from a burst may pin most of it; [`compact`](Self::compact) frees that too.
    pub fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
    }

    /// Moves entries so that the capacity falls to their number. Keys and the order stay as they are.
    ///
    /// Takes O(capacity + n log n) time. Until the m entries that moved have left, each has a record
    /// in two B-trees, and each use of a key takes O(log m) time more.
    pub fn compact(&mut self) {
        self.shrink_to_fit();
        let len = self.len();
        // The entries past the first `len` slots must move. There are at most `gaps` of them, and they
        // have the greatest handles, since handles sort by slot.
        let gaps = self.capacity() - len;
        if gaps == 0 {
            return;
        }
        let mut handles: Vec<Handle> = self.entries.entries().map(|(handle, _)| handle).collect();
        handles.sort_unstable();
        // The heap keeps a last slot that was just vacated if the slot before it is in use, so two at least move.
        let count = gaps.max(2).min(len);
        let mut moved = Vec::with_capacity(count);
        for &handle in &handles[len - count..] {
            let key = self.moves.forget(handle);
            moved.extend(self.entries.remove(handle).map(|entry| (key, entry)));
        }
        self.entries.shrink_to(len);
        for (key, entry) in moved {
            self.moves.record(key, self.entries.insert(entry));
        }
    }

    #[inline]
    fn add(&mut self, value: T, deadline: Time) -> Key {
        let sequence = self.next_sequence();
        let handle = self.entries.insert(Entry::new(value, deadline, sequence));
        self.alarm.note_deadline(deadline, self.origin);
        Key(handle)
    }

    #[inline]
    #[track_caller]
    fn reschedule(&mut self, key: Key, deadline: Time) {
        let (handle, sequence) = (self.moves.handle(key), self.next_sequence());
        let change = |entry: &mut Entry<T>| entry.reschedule(deadline, sequence);
        if self.entries.update_with(handle, change).is_none() {
            stale_key();
        }
        self.alarm.note_deadline(deadline, self.origin);
    }

    #[inline]
    fn next_sequence(&mut self) -> u64 {
        self.deadlines_set += 1;
        self.deadlines_set - 1
    }

    #[inline]
    fn first_deadline(&self) -> Option<Time> {
        self.entries.peek().map(Entry::deadline)
    }

    #[inline]
    fn poll_first(&mut self, cx: &mut Context<'_>) -> Poll<Option<Expired<T>>> {
        let Some((handle, deadline)) = self.entries.peek_handle().zip(self.first_deadline()) else {
            return Poll::Ready(None);
        };
        ready!(self.alarm.poll_until(deadline, self.origin, cx));
        ready!(coop::poll_proceed(cx)).made_progress();
        Poll::Ready(self.entries.pop().map(|entry| self.expire(handle, entry)))
    }

    #[inline]
    fn expire(&mut self, handle: Handle, entry: Entry<T>) -> Expired<T> {
        Expired {
            key: self.moves.forget(handle),
            deadline: entry.deadline(),
            value: entry.value,
            origin: self.origin,
        }
    }
}

#[cold]
#[track_caller]
fn stale_key() -> ! {
    panic!("invalid key: its entry has fired or been removed, or it belongs to another queue")
}

impl<T> Stream for DelayQueue<T> {
    type Item = Expired<T>;

    #[inline]
    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Expired<T>>> {
        self.get_mut().poll_expired(cx)
    }
}

/// Values move freely within the queue, so none is ever pinned.
impl<T> Unpin for DelayQueue<T> {}

impl<T> Default for DelayQueue<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Shows each value under its key, in no particular order.
impl<T: fmt::Debug> fmt::Debug for DelayQueue<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
