//! Which types get ranks automatically, and what the order of a FIFO heap's pops depends on.

use std::any::type_name;
use std::cmp::Reverse;
use std::time::Duration;

use listheap_core::{FifoArrayListHeap, FifoListHeap, KeyOrder, MinOrder, Order};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// `make` builds an item from a first field and a filler for the others.
fn assert_ranked_by_first_field<T: Ord>(make: impl Fn(u8, u8) -> T) {
    let name = type_name::<T>();
    let rank = |item: T| MinOrder.heap_rank(&item).expect(name);
    assert_eq!(rank(make(5, 0)), rank(make(5, 99)), "{name}");
    let (low, high) = (make(1, 99), make(2, 0));
    assert_eq!(low.cmp(&high), rank(low).cmp(&rank(high)), "{name}");
}

#[test]
fn every_integer_and_duration_can_start_a_tuple() {
    macro_rules! check {
        ($($first:ty),*) => {$(
            assert_ranked_by_first_field(|a, b| (a as $first, Reverse(u64::from(b))));
        )*};
    }
    check!(u8, u16, u32, u64, u128, usize);
    check!(i8, i16, i32, i64, i128, isize);
    assert_ranked_by_first_field(|a, b| (Duration::from_secs(a.into()), u32::from(b)));
}

#[test]
fn the_other_fields_can_be_any_mix_of_indices() {
    macro_rules! check {
        ($($second:ty),*) => {$(
            assert_ranked_by_first_field(|a, b| (u16::from(a), <$second>::from(b)));
            check!($second: u32, u64, usize);
        )*};
        ($second:ty: $($third:ty),*) => {$(
            assert_ranked_by_first_field(|a, b| (a as u16, <$second>::from(b), <$third>::from(b)));
        )*};
    }
    check!(u32, u64, usize);
}

#[test]
fn reverse_can_wrap_the_first_field_the_last_and_the_whole() {
    macro_rules! check {
        ($(|$a:ident, $b:ident| $item:expr;)*) => {$(
            assert_ranked_by_first_field(|$a, $b| { let $b = u64::from($b); $item });
            assert_ranked_by_first_field(|$a, $b| { let $b = u64::from($b); Reverse($item) });
        )*};
    }
    check! {
        |a, b| (a, b);
        |a, b| (Reverse(a), b);
        |a, b| (a, Reverse(b));
        |a, b| (Reverse(a), Reverse(b));
        |a, b| (a, b, b);
        |a, b| (Reverse(a), b, b);
        |a, b| (a, b, Reverse(b));
        |a, b| (Reverse(a), b, Reverse(b));
    }
}

#[test]
fn the_commonest_first_fields_take_more_kinds_of_field() {
    assert_ranked_by_first_field(|a, b| (u64::from(a), b));
    assert_ranked_by_first_field(|a, b| (u32::from(a), u16::from(b)));
    assert_ranked_by_first_field(|a, b| (i32::from(a), i64::from(b)));
    assert_ranked_by_first_field(|a, b| (i64::from(a), char::from(b)));
    assert_ranked_by_first_field(|a, b| (usize::from(a), b.to_string()));
    assert_ranked_by_first_field(|a, b| (u32::from(a), i32::from(b), i32::from(b)));
}

#[test]
#[cfg(feature = "std")]
fn system_times_have_ranks_on_both_sides_of_the_epoch() {
    use listheap_core::{Prioritized, PriorityOrder};
    use std::time::{SystemTime, UNIX_EPOCH};

    struct Event(SystemTime);

    impl Prioritized for Event {
        type Priority = SystemTime;

        fn priority(&self) -> SystemTime {
            self.0
        }
    }

    let (tick, years) = (Duration::from_micros(1), Duration::from_secs(1 << 32));
    let times = [
        UNIX_EPOCH - years,
        UNIX_EPOCH - tick,
        UNIX_EPOCH,
        UNIX_EPOCH + tick,
        UNIX_EPOCH + years,
        UNIX_EPOCH + years * 10,
    ];
    let ranks = times.map(|time| MinOrder.heap_rank(&time).unwrap());
    assert!(ranks.is_sorted_by(|a, b| a < b));
    let stated = times.map(|time| PriorityOrder.heap_rank(&Event(time)).unwrap());
    assert_eq!(stated, ranks);
    assert_ranked_by_first_field(|a, b| (UNIX_EPOCH + tick * a.into(), u64::from(b)));
}

#[test]
fn a_fifo_heap_pops_alike_at_any_capacity_and_as_a_clone() {
    macro_rules! check {
        ($($heap:ident),*) => {$({
            let order = KeyOrder::new(|event: &(u32, u32)| event.0);
            let mut heaps = [0, 0, 10_000].map(|room| $heap::with_capacity_and_order(room, order));
            let mut rng = Pcg64Mcg::seed_from_u64(3);
            for id in 0..6000 {
                if id % 700 == 0 {
                    heaps[1] = heaps[0].clone();
                    heaps[2].reserve(id as usize);
                }
                if rng.random_ratio(2, 3) == (id < 4000) {
                    let event = (id / 200 + rng.random_range(0..8), id);
                    heaps.iter_mut().for_each(|heap| heap.push(event));
                } else {
                    let earliest = heaps[0].iter().min().copied();
                    assert_eq!(heaps.each_mut().map(|heap| heap.pop()), [earliest; 3]);
                }
            }
        })*};
    }
    check!(FifoArrayListHeap, FifoListHeap);
}
