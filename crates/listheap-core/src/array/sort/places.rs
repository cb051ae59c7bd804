//! Ordering a few ranks as small integers.
//!
//! A rank's key is its leading bits, then its index, and its place is the number of lesser keys.
//! Counting them takes no branch, and compiles to vector code on any target.

use core::hint::black_box;
use core::ops::AddAssign;

use crate::array::policy::sizes::MAX_RANK_SORT;
use crate::raw::with_wide_vectors;

const INDEX_BITS: u32 = MAX_RANK_SORT.ilog2();

type Places = [i16; MAX_RANK_SORT];

/// Finds each rank's place. Ranks that are close, for their spread, keep the order that they have.
/// Returns false, and does nothing, if they are all equal.
pub(super) fn find_places(ranks: &[u64], places: &mut Places) -> bool {
    with_wide_vectors(
        #[inline(always)]
        || count_places(ranks, places),
    )
}

#[inline(always)]
fn count_places(ranks: &[u64], places: &mut Places) -> bool {
    let (least, greatest) = (ranks.iter()).fold((u64::MAX, 0), |(least, greatest), &rank| {
        (rank.min(least), rank.max(greatest))
    });
    let Some(span) = greatest.saturating_sub(least).checked_ilog2() else {
        return false;
    };
    let shift_for = |key_bits: u32| (span + 1).saturating_sub(key_bits - INDEX_BITS);
    let shift = shift_for(i16::BITS);
    // Which sixty-fourths of the span have a rank.
    let (mut keys, mut occupied) = ([0; MAX_RANK_SORT], 0u64);
    for ((key, rank), index) in keys.iter_mut().zip(ranks).zip(0..) {
        let leading = (((rank - least) >> shift) as u16) << INDEX_BITS;
        occupied |= 1 << (leading >> (u16::BITS - u64::BITS.ilog2()));
        *key = (leading | index).cast_signed() ^ i16::MIN;
    }
    if shift == 0 || occupied.count_ones() as usize > ranks.len() / 4 {
        count_lesser(&keys, ranks.len(), places);
        return true;
    }

    // The ranks come in bursts, which only longer keys tell apart, at twice the cost.
    let (shift, mut keys, mut counts) =
        (shift_for(i32::BITS), [0; MAX_RANK_SORT], [0; MAX_RANK_SORT]);
    for ((key, rank), index) in keys.iter_mut().zip(ranks).zip(0..) {
        *key = ((((rank - least) >> shift) as u32) << INDEX_BITS | index).cast_signed() ^ i32::MIN;
    }
    count_lesser(&keys, ranks.len(), &mut counts);
    *places = counts.map(|count: i32| count as i16);
    true
}

trait Key: Copy + Ord + From<bool> + AddAssign {}
impl Key for i16 {}
impl Key for i32 {}

/// Counts, for each of the first `len` keys, how many of them are less.
#[inline(always)]
fn count_lesser<K: Key>(keys: &[K; MAX_RANK_SORT], len: usize, counts: &mut [K; MAX_RANK_SORT]) {
    let all = &keys[..len];
    match len {
        ..=16 => count_in_lanes::<K, 16>(all, keys, counts),
        17..=32 => count_in_lanes::<K, 32>(all, keys, counts),
        33..=48 => count_in_lanes::<K, 48>(all, keys, counts),
        _ => count_in_lanes::<K, MAX_RANK_SORT>(all, keys, counts),
    }
}

#[inline(always)]
fn count_in_lanes<K: Key, const LANES: usize>(
    all: &[K],
    keys: &[K; MAX_RANK_SORT],
    counts: &mut [K; MAX_RANK_SORT],
) {
    let keys: [K; LANES] = core::array::from_fn(|lane| keys[lane]);
    let mut lanes = [K::from(false); LANES];
    for &other in all {
        // Keeps the compiler from vectorising this loop in place of the inner one.
        black_box(());
        for (lane, &key) in lanes.iter_mut().zip(&keys) {
            *lane += K::from(other < key);
        }
    }
    counts[..LANES].copy_from_slice(&lanes);
}

#[test]
fn spread_and_bunched_ranks_get_their_places_on_either_path() {
    let spread: fn(u64) -> u64 = |key| key << 57;
    let bunched: fn(u64) -> u64 = |key| (key / 32 * 1_000_000) + key;
    for (len, rank) in (2..=MAX_RANK_SORT).flat_map(|len| [(len, spread), (len, bunched)]) {
        let ranks: alloc::vec::Vec<u64> = (0..len as u64).map(|at| rank(at * 37 % 67)).collect();
        for find in [find_places, count_places] {
            let mut places = [0; MAX_RANK_SORT];
            assert!(find(&ranks, &mut places) && !find(&[7; MAX_RANK_SORT][..len], &mut places));
            let lesser = |own: &u64| ranks.iter().filter(|&other| other < own).count() as i16;
            // So few ranks never count as bunched, and the caller settles their ties.
            assert!(
                len < 12 || ranks.iter().map(lesser).eq(places[..len].iter().copied()),
                "{len}"
            );
        }
    }
}
