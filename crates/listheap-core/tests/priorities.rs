//! Ranks that a user never writes: those of a stated priority, and those that the plain orders find.

mod support;

use std::cmp::{Ordering, Reverse};
use std::time::Duration;

use listheap_core::compat::BinaryHeap;
use listheap_core::{
    ArrayListHeap, MaxOrder, MaxRankOrder, MinOrder, Order, Prioritized, Priority, PriorityOrder,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use support::{for_every_heap, random_keys};

/// Bits of every magnitude and both signs, with many repeats, so that later fields get their turn.
fn draw(rng: &mut Pcg64Mcg) -> i64 {
    rng.random::<i64>() >> [63, 62, rng.random_range(0..64)][rng.random_range(0..3)]
}

fn float(bits: i64) -> f64 {
    let special = [
        0.0,
        -0.0,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
        -f64::NAN,
    ];
    *special
        .get(bits as usize % 12)
        .unwrap_or(&(bits as f64 / 3.0))
}

/// Checks that `order` agrees with `expected`, and that its ranks follow it and tell items apart.
fn check<T, O: Order<T>>(
    order: O,
    make: impl Fn([i64; 3]) -> T,
    expected: impl Fn(&T, &T) -> Ordering,
) {
    let rng = &mut Pcg64Mcg::seed_from_u64(21);
    let mut items: Vec<T> = (0..2000)
        .map(|_| make([(); 3].map(|()| draw(rng))))
        .collect();
    let name = std::any::type_name::<(T, O)>();
    items.sort_by(&expected);
    for pair in items.windows(2) {
        assert_eq!(
            order.less(&pair[0], &pair[1]),
            expected(&pair[0], &pair[1]).is_lt(),
            "{name}"
        );
        assert!(!order.less(&pair[1], &pair[0]), "{name}");
        let [first, second] = [0, 1].map(|at| order.heap_rank(&pair[at]).expect(name));
        assert!(first <= second, "{name}");
        assert!(first == second || order.less(&pair[0], &pair[1]), "{name}");
    }
    assert!(
        order.heap_rank(&items[0]) < order.heap_rank(&items[1999]),
        "{name}"
    );
}

struct Stated<P>(P);

impl<P: Priority + Copy> Prioritized for Stated<P> {
    type Priority = P;

    fn priority(&self) -> P {
        self.0
    }
}

fn check_stated<P: Priority + Copy + Ord>(make: fn([i64; 3]) -> P) {
    check(
        PriorityOrder,
        |bits| Stated(make(bits)),
        |a, b| a.0.cmp(&b.0),
    );
    check(
        PriorityOrder,
        |bits| Stated(Reverse(make(bits))),
        |a, b| a.0.cmp(&b.0),
    );
}

fn check_found<T: Ord>(make: impl Fn([i64; 3]) -> T) {
    check(MinOrder, &make, T::cmp);
    check(MaxOrder, &make, |a, b| b.cmp(a));
    check(MaxOrder, |bits| Reverse(make(bits)), |a, b| b.cmp(a));
}

#[test]
fn a_priority_is_ordered_and_ranked_alike() {
    check_stated(|[a, ..]| a as i8);
    check_stated(|[a, ..]| a as u32);
    check_stated(|[a, ..]| (a,));
    check_stated(|[a, b, _]| i128::from(a) * i128::from(b));
    check_stated(|[a, b, _]| (a as i32, Reverse(b as u32)));
    check_stated(|[a, b, c]| (a as u32, b, c as u8));
    check_stated(|[a, b, c]| (a > 0, Reverse(b), c as i16));
    check_stated(|[a, b, c]| (a as u8, Duration::new(b as u64, 7), c as u8));
    check_stated(|[a, b, c]| (Reverse((a as i8, b as u16)), c as i32, a as u16, b as u8));
    check(
        PriorityOrder,
        |[a, b, _]| Stated((float(a) as f32, Reverse(float(b)))),
        |Stated(a), Stated(b)| a.0.total_cmp(&b.0).then(b.1.0.total_cmp(&a.1.0)),
    );
    check(
        PriorityOrder,
        |[a, ..]| Stated(float(a)),
        |a, b| a.0.total_cmp(&b.0),
    );
}

#[test]
fn a_narrow_first_field_leaves_the_rank_to_the_next() {
    let rank = |time: u64| PriorityOrder.heap_rank(&Stated((3u8, time)));
    assert!(rank(1000) < rank(2000));
}

#[test]
fn tuples_with_text_have_ranks_in_either_direction() {
    let names = ["a", "b", "c"].map(String::from);
    check_found(|[a, b, _]| (a as u64, names[b as usize % 3].as_str()));
    check_found(|[a, b, _]| (Duration::from_nanos(a as u64), b.to_string()));
    check_found(|[a, b, _]| (a as u32, Reverse(b as usize)));
    check(MaxRankOrder, |[a, b, _]| (a, [b; 2]), |a, b| b.cmp(a));
}

#[test]
fn a_heap_tells_whether_it_has_ranks() {
    assert!(BinaryHeap::new().has_rank(&(1u64, "job")));
    assert!(!BinaryHeap::new().has_rank(&(1u64, [0u8; 3])));
    assert!(ArrayListHeap::with_order(MaxRankOrder).has_rank(&(1u64, [0u8; 3])));
}

#[test]
#[cfg(feature = "std")]
fn instants_have_ranks_on_both_sides_of_now_and_centuries_away() {
    use std::time::Instant;

    fn instant(bits: i64) -> Instant {
        static NOW: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
        let offset = Duration::from_nanos(bits.unsigned_abs()) * 5;
        let moved = if bits < 0 {
            NOW.checked_sub(offset)
        } else {
            NOW.checked_add(offset)
        };
        moved.unwrap_or(*NOW)
    }
    check_found(|[a, ..]| instant(a));
    check_found(|[a, b, _]| (instant(a), b as u64));
    check_stated(|[a, b, _]| (instant(a), b as u64));
}

#[test]
#[cfg(feature = "ordered-float")]
fn wrapped_floats_rank_their_zeros_and_nans_as_they_order_them() {
    use ordered_float::{NotNan, OrderedFloat};

    check_found(|[a, ..]| OrderedFloat(float(a)));
    check_found(|[a, b, _]| (OrderedFloat(float(a) as f32), b as usize));
    check_found(|[a, b, _]| (NotNan::new(float(a)).unwrap_or_default(), b as u32));
    check_stated(|[a, b, _]| (OrderedFloat(float(a) as f32), b as u8));
}

/// Ordered for std's heap, as its documentation teaches.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Flipped(Reverse<u32>);

impl Prioritized for Flipped {
    type Priority = u32;

    fn priority(&self) -> u32 {
        self.0.0
    }
}

macro_rules! flipped_tests {
    () => {
        #[test]
        fn a_flipped_ord_is_ignored() {
            let items = random_keys(5000, 1 << 20)
                .into_iter()
                .map(|key| Flipped(Reverse(key)));
            let heap: Subject<Flipped, PriorityOrder> = items.collect();
            assert!(heap.has_rank(&Flipped(Reverse(0))));
            assert!(
                heap.into_iter_sorted()
                    .is_sorted_by_key(|item| item.priority())
            );
        }
    };
}

for_every_heap!(flipped_tests);
