//! Every rank that the crate gives, against the order that it stands for.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::time::Duration;

use listheap_core::{
    ArrayListHeap, FloatOrder, FnOrder, FnRankOrder, KeyOrder, MaxOrder, MinOrder, Order,
    RankOrder, Ranked,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Bits of every magnitude and both signs, and those next to each power of two.
fn bits() -> Vec<u128> {
    let rng = &mut Pcg64Mcg::seed_from_u64(64);
    let edges = (0..128).flat_map(|power| [(1 << power) - 1, 1 << power]);
    let sized: Vec<u128> = (0..1500)
        .map(|_| rng.random::<u128>() >> rng.random_range(0..128))
        .chain(edges)
        .collect();
    sized.into_iter().flat_map(|bits| [bits, !bits]).collect()
}

/// Short, long, and alike in their first eight bytes.
fn text(bits: u128) -> String {
    let letters =
        (0..bits % 7).map(|at| ['\0', 'a', 'b', 'é'][(bits >> (3 + 2 * at)) as usize % 4]);
    ["", "a", "abababab"][(bits % 3) as usize]
        .chars()
        .chain(letters)
        .collect()
}

/// Checks that ranks exist, follow the order and tell items apart, and that a heap sorts by them.
fn check<T: Clone, O: Order<T> + Copy>(order: O, make: impl Fn(u128) -> T) {
    let mut items: Vec<T> = bits().into_iter().map(make).collect();
    let mut heap = ArrayListHeap::with_order(order);
    items.iter().for_each(|item| heap.push(item.clone()));
    items.sort_by(|a, b| order.less(b, a).cmp(&order.less(a, b)));
    let name = std::any::type_name::<(T, O)>();
    let ranks: Vec<u64> = items
        .iter()
        .map(|item| order.heap_rank(item).expect(name))
        .collect();
    assert!(ranks.is_sorted() && ranks.first() < ranks.last(), "{name}");
    for item in &items {
        let popped = heap.pop().unwrap();
        assert!(
            !order.less(item, &popped) && !order.less(&popped, item),
            "{name}"
        );
    }
}

/// For a type whose ranks the plain orders find too.
fn check_shown<T: Ranked + Clone>(make: fn(u128) -> T) {
    check(RankOrder, make);
    check(MaxOrder, make);
    check(MinOrder, |bits| Reverse(make(bits)));
}

#[test]
fn numbers() {
    macro_rules! integers {
        ($($integer:ty)*) => { $(check_shown(|bits| bits as $integer);)* };
    }
    integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    check_shown(|bits| char::from_u32(bits as u32 % 0x11_0000).unwrap_or('x'));
    check_shown(|bits| Duration::new((bits >> 30) as u64, bits as u32 % 1_000_000_000));
    check(RankOrder, |bits| bits % 2 == 0);
}

#[test]
fn floats_with_both_zeros_infinities_and_nan() {
    let special = [
        0.0,
        -0.0,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
        -f64::NAN,
    ];
    let special = |bits: u128| special.get((bits % 23) as usize).copied();
    check(FloatOrder, |bits| {
        special(bits).unwrap_or(f64::from_bits(bits as u64))
    });
    check(FloatOrder, |bits| {
        special(bits).map_or(f32::from_bits(bits as u32), |float| float as f32)
    });
}

#[test]
fn strings_and_bytes() {
    check_shown(text);
    check_shown(|bits| text(bits).into_bytes());
    check(RankOrder, |bits| text(bits).into_boxed_str());
    check(RankOrder, |bits| {
        Cow::<[u8]>::Owned(text(bits).into_bytes())
    });
    check(RankOrder, u128::to_be_bytes);
    check(RankOrder, |bits| [bits as u8, (bits >> 8) as u8]);
    let words: Vec<String> = (0..999).map(text).collect();
    check(MinOrder, |bits| &*words[(bits % 999) as usize]);
    check(RankOrder, |bits| &words[(bits % 999) as usize]);
    assert_eq!(Ranked::rank(&&mut 7u8), 7);
}

#[test]
fn tuples() {
    check_shown(|bits| (bits as u64 % 50, (bits >> 8) as u64));
    check_shown(|bits| (bits as i32, (bits >> 8) as usize));
    check_shown(|bits| (bits as u32 % 9, bits as u32, 0u32));
    check(MaxOrder, |bits| (Reverse(bits as u64), bits as u32));
    check(RankOrder, |bits| (bits as i8,));
    check(RankOrder, |bits| (bits as u8, text(bits), Some(bits)));
}

#[test]
fn orders_of_functions() {
    check(KeyOrder::new(|item: &(u8, i32)| item.1), |bits| {
        (0, bits as i32)
    });
    check(
        KeyOrder::with_order(|item: &(f32, u8)| item.0, FloatOrder),
        |bits| (bits as i16 as f32, 0),
    );
    check(KeyOrder::by_ref(|item: &(u8, String)| &item.1), |bits| {
        (0, text(bits))
    });
    check(
        KeyOrder::by_ref_with_order(|item: &(f64, u8)| &item.0, FloatOrder),
        |bits| (bits as f64, 0),
    );
    check(
        FnRankOrder::new(|item: &Option<u8>| item.map_or(0, u64::from)),
        |bits| (bits as u8).checked_sub(9),
    );
}

#[test]
fn a_type_that_only_looks_like_a_number_has_no_ranks() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Id(u64);
    assert_eq!(MinOrder.heap_rank(&Id(1)), None);
    assert_eq!(FnOrder::new(u64::cmp).heap_rank(&1), None);
    assert_eq!(
        KeyOrder::new(|_: &u8| -> Id { unreachable!() }).heap_rank(&1),
        None
    );
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "a rank contradicts its order"]
fn a_debug_build_catches_a_wrong_rank() {
    ArrayListHeap::with_order(FnRankOrder::new(|key: &u64| !key)).extend([2, 1]);
}
