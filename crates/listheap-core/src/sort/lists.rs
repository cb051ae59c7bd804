//! Splitting items into few sorted lists, as the paper's heap does.
//!
//! Each item joins the first list whose last item, its *tail*, is not greater. That makes the fewest
//! lists possible (the measure SUS), and their tails descend, so a binary search finds the list. An item
//! never joins an earlier list than an equal one before it, so merging the lists in order is stable.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::Comparator;

pub(super) const MAX_LISTS: usize = 32;

/// The items that search the tails side by side, so that their searches overlap in the processor.
const GROUP: usize = 8;

/// Sets `labels` to the list of each item, up to the first that would need more than `limit` lists.
/// Returns the number of lists.
pub(super) fn assign<T>(
    items: &[T],
    limit: usize,
    labels: &mut Vec<u8>,
    order: &mut impl Comparator<T>,
) -> usize {
    labels.clear();
    let Some(first) = items.first() else { return 0 };
    let (mut tails, mut count) = ([first; MAX_LISTS], 1);
    let (groups, rest) = items.as_chunks::<GROUP>();
    for group in groups {
        // The searches see the tails as they were before the group. Tails only rise, so an item's list is
        // the one that it finds, or a later one.
        let (mut found, mut candidates) = ([0; GROUP], count);
        while candidates > 1 {
            let half = candidates / 2;
            for (item, list) in group.iter().zip(&mut found) {
                let passes = order.less(item, tails[(*list + half - 1) % MAX_LISTS]);
                *list = select_unpredictable(passes, *list + half, *list);
            }
            candidates -= half;
        }
        let start = labels.len();
        labels.extend_from_slice(&[0; GROUP]);
        for (at, label) in labels[start..start + GROUP].iter_mut().enumerate() {
            let Some(list) = join(
                &group[at],
                found[at],
                &mut tails,
                (&mut count, limit),
                order,
            ) else {
                labels.truncate(start + at);
                return count;
            };
            *label = list;
        }
    }
    labels.extend(
        rest.iter()
            .map_while(|item| join(item, 0, &mut tails, (&mut count, limit), order)),
    );
    count
}

/// Makes `item` the tail of the first list from `list` on that it continues, or of a new one if there are
/// fewer than `limit`. Returns that list.
#[inline]
fn join<'a, T>(
    item: &'a T,
    mut list: usize,
    tails: &mut [&'a T; MAX_LISTS],
    (count, limit): (&mut usize, usize),
    order: &mut impl Comparator<T>,
) -> Option<u8> {
    while order.less(item, tails[list % MAX_LISTS]) {
        list += 1;
        if list == *count {
            if list >= limit {
                return None;
            }
            *count += 1;
            break;
        }
    }
    tails[list % MAX_LISTS] = item;
    Some(list as u8)
}
