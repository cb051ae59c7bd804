//! Percentiles of lateness in constant memory, from a histogram of the delays.

use alloc::collections::BTreeMap;

use crate::Distance;

/// Delays share a bucket if they have the same length in bits, and this many leading bits in common.
/// Then they differ by less than 1/32.
const SIGNIFICANT_BITS: u32 = 6;

/// Finds the delay that covers a given share of a stream's items, in constant memory.
///
/// An item is *late* if an earlier item is greater, and its [delay](crate::delays) is how far it is below
/// the greatest of those. The counter keeps a histogram of the delays. Its counts and its maximum are
/// exact, and its percentiles are never too small and at most about 3% too large.
///
/// ```
/// use std::time::Duration;
/// use listheap_disorder::stream::LatenessCounter;
///
/// // An event every 10 ms. One in 50 is stamped 200 ms early, and one is stamped 5 s early.
/// let mut counter = LatenessCounter::new();
/// for event in 1..=10_000 {
///     let held_up = if event == 7777 { 5000 } else if event % 50 == 0 { 200 } else { 0 };
///     counter.push(Duration::from_millis(event * 10 - held_up));
/// }
/// assert_eq!((counter.count(), counter.late()), (10_000, 201));
/// assert_eq!(counter.delay_covering(0.9), Duration::ZERO);
/// assert_eq!(counter.delay_covering(0.999), Duration::from_millis(190));
/// assert_eq!(counter.max_lateness(), Duration::from_millis(4990));
/// ```
///
/// # Memory
/// Nothing is allocated until an item is late. Only the buckets in use are stored: up to 32 for each
/// doubling between the least delay and the greatest, and never more than 4,000.
#[derive(Clone, Debug)]
pub struct LatenessCounter<T: Distance> {
    greatest: Option<T>,
    count: u64,
    late: u64,
    /// The delays of the late items, by `bucket_index`.
    buckets: BTreeMap<u16, Bucket<T::Output>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Bucket<D> {
    count: u64,
    longest: D,
}

/// Never falls as `delay` rises. Short delays, of up to `SIGNIFICANT_BITS` bits, get a bucket each.
fn bucket_index(delay: u128) -> u16 {
    let dropped_bits = (u128::BITS - delay.leading_zeros()).saturating_sub(SIGNIFICANT_BITS);
    (dropped_bits << SIGNIFICANT_BITS) as u16 | (delay >> dropped_bits) as u16
}

impl<T: Distance> LatenessCounter<T> {
    /// Creates a counter that has seen nothing. Takes O(1) time.
    pub const fn new() -> Self {
        Self {
            greatest: None,
            count: 0,
            late: 0,
            buckets: BTreeMap::new(),
        }
    }

    /// Takes the next item. Takes O(1) time.
    pub fn push(&mut self, item: T) {
        self.count += 1;
        match &self.greatest {
            Some(greatest) if item < *greatest => {
                let longest = greatest.distance(&item);
                let index = bucket_index(T::__magnitude(longest));
                self.add_late(index, Bucket { count: 1, longest });
            }
            _ => self.greatest = Some(item),
        }
    }

    /// Returns the number of items so far. Takes O(1) time.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Returns how many of them were [`late`](crate::late). Takes O(1) time.
    pub fn late(&self) -> u64 {
        self.late
    }

    /// Returns the exact [`max_lateness`](crate::max_lateness) so far. Takes O(1) time.
    pub fn max_lateness(&self) -> T::Output {
        let last = self.buckets.values().next_back();
        last.map(|bucket| bucket.longest).unwrap_or_default()
    }

    /// Returns a delay that covers at least `share` of all the items, late or not: 0.999 asks for 99.9%.
    ///
    /// The result is at least the shortest such delay, and exceeds it by at most 1/32. It is exact for
    /// a share of 1, and zero if there are no items. Takes time in proportion to the buckets in use.
    ///
    /// # Panics
    /// If `share` is not between 0 and 1.
    #[track_caller]
    pub fn delay_covering(&self, share: f64) -> T::Output {
        assert!(
            (0.0..=1.0).contains(&share),
            "a share lies between 0 and 1, but this one is {share}"
        );
        let (mut covered, mut delay) = (self.count - self.late, T::Output::default());
        for bucket in self.buckets.values() {
            // Dividing keeps 7 of 100 equal to 0.07, whereas 0.07 × 100 is above 7.
            if covered as f64 / self.count as f64 >= share {
                break;
            }
            (covered, delay) = (covered + bucket.count, bucket.longest);
        }
        delay
    }

    /// Adds the counts and delays of another stream, such as another key's or another thread's.
    ///
    /// An item is late only against its own stream. So the items that are pushed afterwards are still
    /// compared with this counter's items alone. Takes time in proportion to the buckets of `other`.
    ///
    /// ```
    /// use listheap_disorder::stream::LatenessCounter;
    ///
    /// let mut all = LatenessCounter::from_iter([500u64, 497, 510]);
    /// all.merge(&LatenessCounter::from_iter([20, 30, 21]));
    /// assert_eq!((all.count(), all.late(), all.max_lateness()), (6, 2, 9));
    /// ```
    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        for (&index, &bucket) in &other.buckets {
            self.add_late(index, bucket);
        }
    }

    fn add_late(&mut self, index: u16, more: Bucket<T::Output>) {
        let bucket = self.buckets.entry(index).or_default();
        bucket.count += more.count;
        bucket.longest = bucket.longest.max(more.longest);
        self.late += more.count;
    }
}

impl<T: Distance> Default for LatenessCounter<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Distance> Extend<T> for LatenessCounter<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T: Distance> FromIterator<T> for LatenessCounter<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut counter = Self::new();
        counter.extend(items);
        counter
    }
}
