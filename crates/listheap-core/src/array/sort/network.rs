//! Sorting a few items without a branch that depends on them: Batcher's merge exchange.

use crate::array::tuning::SMALL_SORT;
use crate::raw::swap_if;

/// Sorts up to `SMALL_SORT` items.
#[inline]
pub(super) fn network_sort<T>(items: &mut [T], less: impl Fn(&T, &T) -> bool) {
    let network = &NETWORKS[items.len()];
    for &group in &network.groups[..network.len.div_ceil(GROUP)] {
        for pair in 0..GROUP {
            let [first, second] = ((group >> (16 * pair)) as u16).to_le_bytes();
            let (head, tail) = items.split_at_mut(second.into());
            let (first, second) = (&mut head[usize::from(first)], &mut tail[0]);
            swap_if(less(second, first), first, second);
        }
    }
}

/// The same for items that are costly to move: sorts their positions, then swaps each into place.
#[inline]
pub(super) fn network_sort_indirectly<T>(items: &mut [T], less: impl Fn(&T, &T) -> bool) {
    let unmoved: [usize; SMALL_SORT] = core::array::from_fn(|at| at);
    let mut sorted = unmoved;
    network_sort(&mut sorted[..items.len()], |&a, &b| {
        less(&items[a], &items[b])
    });
    // An item is named by the position that it started in.
    let (mut position_of, mut name_at) = (unmoved, unmoved);
    for (to, &name) in sorted[..items.len()].iter().enumerate() {
        let (from, displaced) = (position_of[name], name_at[to]);
        items.swap(from, to);
        (position_of[displaced], name_at[from]) = (from, displaced);
    }
}

/// Enough for the longest network; the build fails if it is not.
const MAX_PAIRS: usize = 64;

/// The pairs that are loaded at once. A load may have to wait until earlier stores have their addresses.
const GROUP: usize = 4;

#[derive(Clone, Copy)]
struct Network {
    /// The pairs of positions to compare, in turn. The last pair is repeated to fill its group.
    groups: [u64; MAX_PAIRS / GROUP],
    len: usize,
}

/// By the number of items.
static NETWORKS: [Network; SMALL_SORT + 1] = {
    let mut networks = [Network::new(0); SMALL_SORT + 1];
    let mut items = 2;
    while items <= SMALL_SORT {
        networks[items] = Network::new(items);
        items += 1;
    }
    networks
};

impl Network {
    /// Each round makes the items `stride` apart sorted, given that those twice as far apart are.
    const fn new(items: usize) -> Self {
        let mut network = Self {
            groups: [0; MAX_PAIRS / GROUP],
            len: 0,
        };
        let half = items.next_power_of_two() / 2;
        let mut stride = half;
        while stride > 0 {
            network.add_pass(items, stride, stride, 0);
            let mut reach = half;
            while reach > stride {
                network.add_pass(items, reach - stride, stride, stride);
                reach /= 2;
            }
            stride /= 2;
        }
        network
    }

    /// Pairs each position whose bit `stride` equals `bit` with the one `distance` further on.
    const fn add_pass(&mut self, items: usize, distance: usize, stride: usize, bit: usize) {
        let mut first = 0;
        while first + distance < items {
            if first & stride == bit {
                let pair = (first | (first + distance) << 8) as u64;
                let (group, shift) = (&mut self.groups[self.len / GROUP], 16 * (self.len % GROUP));
                *group = *group & !(u64::MAX << shift) | (pair * 0x0001_0001_0001_0001) << shift;
                self.len += 1;
            }
            first += 1;
        }
    }
}

/// A network that sorts every sequence of zeros and ones sorts everything.
#[test]
fn every_network_sorts() {
    for len in 0..=SMALL_SORT.min(16) {
        for bits in 0..1u32 << len {
            let mut items: [u32; SMALL_SORT] = core::array::from_fn(|at| bits >> at & 1);
            let mut indirect = items;
            network_sort_indirectly(&mut indirect[..len], u32::lt);
            network_sort(&mut items[..len], u32::lt);
            assert!(items[..len].is_sorted());
            assert_eq!(items.iter().sum::<u32>(), bits.count_ones());
            assert_eq!(indirect, items);
        }
    }
}
