//! Noticing that a slice has few distinct values.
//!
//! std's sorts take O(n log d) time for d distinct values, with a smaller constant than any merge. No budget
//! can show that, because the techniques succeed on such input too. So this is the one choice that rests on a
//! sample. A wrong one costs no more than the general sort does.

use super::Comparator;

/// With this many samples, a repeat in one of every `SAMPLES_PER_REPEAT` means about 500 values or fewer.
const MAX_SAMPLES: usize = 128;
const SAMPLES_PER_REPEAT: usize = 8;

/// Sorting the samples then costs a few percent of the fastest sort of the slice.
const ITEMS_PER_SAMPLE: usize = 256;
const MIN_SAMPLES: usize = 8;

/// Whether items from all over a slice of at least `MIN_SAMPLES` often equal one another.
pub(super) fn has_few_values<T>(items: &[T], order: &mut impl Comparator<T>) -> bool {
    let count = (items.len() / ITEMS_PER_SAMPLE).clamp(MIN_SAMPLES, MAX_SAMPLES);
    let (mut values, mut distinct) = ([&items[0]; MAX_SAMPLES], 0);
    for (index, part) in items
        .chunks_exact(items.len() / count)
        .take(count)
        .enumerate()
    {
        // The varying offset keeps out of step with periodic input.
        let item = &part[(index * index * 37 + index * 11) % part.len()];
        let place = values[..distinct].partition_point(|value| order.less(value, item));
        if place == distinct || order.less(item, values[place]) {
            values.copy_within(place..distinct, place + 1);
            values[place] = item;
            distinct += 1;
        } else if index + 1 - distinct > count / SAMPLES_PER_REPEAT {
            return true;
        }
    }
    false
}
