//! Sorting, partitioning and inserting 64-bit words, eight at a time.
//!
//! Each kernel orders words by their *key*, least first. No caller's code runs in here.
//!
//! Invariants: `load` and `store` touch only their slice, by masking the lanes past its end. The
//! unmasked loads and stores, in `partition` and `insert`, give their bounds where they stand.
#![expect(unsafe_code, reason = "see the invariants above")]

use core::arch::x86_64::*;
use core::mem::MaybeUninit;
use core::slice;

use super::encoding::Encoding;
use crate::words::{MAX_VECTOR_PARTITION, MAX_VECTOR_SORT};

pub(super) const LANES: usize = 8;

/// The vectors that `partition` loads before it stores any. A load may have to wait until the
/// addresses of all earlier stores are known, and those depend on the comparisons.
const UNROLL: usize = 8;

/// `a ^ b ^ c`, as a truth table for the ternary-logic instruction.
const XOR3: i32 = 0x96;

impl Encoding {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn encode(self, words: __m512i) -> __m512i {
        _mm512_xor_si512(self.flip_negatives(words), splat(self.flip))
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn decode(self, keys: __m512i) -> __m512i {
        self.flip_negatives(_mm512_xor_si512(keys, splat(self.flip)))
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn flip_negatives(self, words: __m512i) -> __m512i {
        let flips = _mm512_and_si512(_mm512_srai_epi64::<63>(words), splat(self.flip_if_negative));
        _mm512_xor_si512(words, flips)
    }

    /// The keys of up to eight words, and the greatest key in the lanes that are left.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn load_keys(self, words: &[u64]) -> __m512i {
        _mm512_mask_mov_epi64(
            splat(u64::MAX),
            first_lanes(words.len()),
            self.encode(load(words)),
        )
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(word: u64) -> __m512i {
    _mm512_set1_epi64(word.cast_signed())
}

#[inline]
fn first_lanes(count: usize) -> __mmask8 {
    ((1u32 << count.min(LANES)) - 1) as u8
}

/// Loads up to eight words.
#[inline]
#[target_feature(enable = "avx512f")]
fn load(words: &[u64]) -> __m512i {
    // SAFETY: the mask covers only lanes inside the slice.
    unsafe { _mm512_maskz_loadu_epi64(first_lanes(words.len()), words.as_ptr().cast()) }
}

/// Stores up to eight words.
#[inline]
#[target_feature(enable = "avx512f")]
fn store(words: &mut [u64], vector: __m512i) {
    // SAFETY: the mask covers only lanes inside the slice.
    unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), first_lanes(words.len()), vector) }
}

/// Moves each lane to the one whose index differs in the bits `XOR`.
#[inline]
#[target_feature(enable = "avx512f")]
fn mirror<const XOR: u64>(keys: __m512i) -> __m512i {
    let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
    _mm512_permutexvar_epi64(_mm512_xor_si512(lanes, splat(XOR)), keys)
}

/// Orders each lane with its mirror lane.
#[inline]
#[target_feature(enable = "avx512f")]
fn exchange<const XOR: u64>(keys: __m512i) -> __m512i {
    let upper_lanes = [0xaa, 0xcc, 0xf0][XOR.ilog2() as usize];
    let other = mirror::<XOR>(keys);
    // The greater is what is left of the pair without the lesser; `max` would queue for one port.
    _mm512_mask_ternarylogic_epi64::<XOR3>(_mm512_min_epu64(keys, other), upper_lanes, keys, other)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn min_max(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
    let min = _mm512_min_epu64(a, b);
    (min, _mm512_ternarylogic_epi64::<XOR3>(min, a, b))
}

#[target_feature(enable = "avx512f")]
pub(super) fn sort(words: &mut [u64], encoding: Encoding) {
    match words.len().div_ceil(LANES) {
        0..=2 => bitonic_sort::<2>(words, encoding),
        3 => bitonic_sort::<3>(words, encoding),
        4 => bitonic_sort::<4>(words, encoding),
        5 => bitonic_sort::<5>(words, encoding),
        6 => bitonic_sort::<6>(words, encoding),
        7 => bitonic_sort::<7>(words, encoding),
        _ => bitonic_sort::<{ MAX_VECTOR_SORT / LANES }>(words, encoding),
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn bitonic_sort<const ROWS: usize>(words: &mut [u64], encoding: Encoding) {
    debug_assert!(words.len() <= ROWS * LANES);
    let len = words.len();
    let mut rows = [splat(0); ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        let pairs = exchange::<1>(encoding.load_keys(&words[len.min(index * LANES)..]));
        let fours = exchange::<1>(exchange::<3>(pairs));
        *row = exchange::<1>(exchange::<2>(exchange::<7>(fours)));
    }
    merge::<ROWS, 1>(&mut rows);
    merge::<ROWS, 2>(&mut rows);
    merge::<ROWS, 4>(&mut rows);
    for (index, row) in rows.into_iter().enumerate() {
        store(&mut words[len.min(index * LANES)..], encoding.decode(row));
    }
}

/// Merges each two neighbouring sorted runs of `RUN` rows.
///
/// Rows past the last count as full of the greatest key, which no exchange would move.
#[inline]
#[target_feature(enable = "avx512f")]
fn merge<const ROWS: usize, const RUN: usize>(rows: &mut [__m512i; ROWS]) {
    if RUN >= ROWS {
        return;
    }
    for low in 0..ROWS {
        let high = low ^ (2 * RUN - 1);
        if low < high && high < ROWS {
            (rows[low], rows[high]) = min_max(rows[low], mirror::<7>(rows[high]));
        }
    }
    for distance in [RUN / 2, RUN / 4] {
        for low in 0..ROWS {
            if distance > 0 && low & distance == 0 && low + distance < ROWS {
                (rows[low], rows[low + distance]) = min_max(rows[low], rows[low + distance]);
            }
        }
    }
    for row in rows {
        *row = exchange::<1>(exchange::<2>(exchange::<4>(*row)));
    }
}

/// Gathers the words whose keys are below the pivot's, or with `ties` equal too, and counts them.
///
/// They close up in place, while the others wait in a buffer.
#[target_feature(enable = "avx512f,popcnt")]
pub(super) fn partition(words: &mut [u64], pivot: u64, ties: bool, encoding: Encoding) -> usize {
    let len = words.len();
    assert!(len <= MAX_VECTOR_PARTITION);
    let pivot = encoding.encode(splat(pivot));
    let goes_first = |vector| match ties {
        true => _mm512_cmple_epu64_mask(encoding.encode(vector), pivot),
        false => _mm512_cmplt_epu64_mask(encoding.encode(vector), pivot),
    };
    let mut buffer = [const { MaybeUninit::<u64>::uninit() }; MAX_VECTOR_PARTITION + LANES];
    let (start, waiting) = (words.as_mut_ptr(), buffer.as_mut_ptr().cast::<u64>());
    let (mut read, mut first) = (0, 0);
    let mut deal = |vector, read: usize| {
        let mask = goes_first(vector);
        // SAFETY: both loops below pass `first <= read <= len - LANES`, and the buffer is longer
        // than `words`. The store at `first` overwrites only words that have been loaded.
        unsafe {
            _mm512_storeu_epi64(
                start.add(first).cast(),
                _mm512_maskz_compress_epi64(mask, vector),
            );
            _mm512_storeu_epi64(
                waiting.add(read - first).cast(),
                _mm512_maskz_compress_epi64(!mask, vector),
            );
        }
        first += mask.count_ones() as usize;
    };
    while read + UNROLL * LANES <= len {
        // SAFETY: the loop's condition keeps the loads inside `words`.
        let vectors: [_; UNROLL] =
            unsafe { start.add(read).cast::<[__m512i; UNROLL]>().read_unaligned() };
        for vector in vectors {
            deal(vector, read);
            read += LANES;
        }
    }
    while read + LANES <= len {
        // SAFETY: as above.
        deal(unsafe { _mm512_loadu_epi64(start.add(read).cast()) }, read);
        read += LANES;
    }
    let vector = load(&words[read..]);
    let mask = goes_first(vector) & first_lanes(len - read);
    store(
        &mut words[first..],
        _mm512_maskz_compress_epi64(mask, vector),
    );
    // SAFETY: the buffer has a vector of room past `len`. This store initialises it up to the
    // number of words that do not go first.
    let others = unsafe {
        _mm512_storeu_epi64(
            waiting.add(read - first).cast(),
            _mm512_maskz_compress_epi64(!mask, vector),
        );
        first += mask.count_ones() as usize;
        slice::from_raw_parts(waiting, len - first)
    };
    words[first..].copy_from_slice(others);
    first
}

/// Inserts `word` into the `len` sorted words at `start`, with no search: each place gets the
/// median of its old key, the one before that, and the new one.
///
/// # Safety
/// `start` must hold `len` words and have room for `len + LANES`.
#[target_feature(enable = "avx512f")]
pub(super) unsafe fn insert(start: *mut u64, len: usize, word: u64, encoding: Encoding) {
    let (new, mut previous) = (encoding.encode(splat(word)), splat(0));
    for at in (0..len + 1).step_by(LANES) {
        // SAFETY: `at <= len`, so the slice is within the words and the store within the room.
        // The store is whole, because the next call's loads would wait long for a masked one.
        unsafe {
            let old = encoding.load_keys(slice::from_raw_parts(start.add(at), len - at));
            let shifted = _mm512_alignr_epi64::<7>(old, previous);
            let merged = _mm512_min_epu64(old, _mm512_max_epu64(shifted, new));
            _mm512_storeu_epi64(start.add(at).cast(), encoding.decode(merged));
            previous = old;
        }
    }
}
