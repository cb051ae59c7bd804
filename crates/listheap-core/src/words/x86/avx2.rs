//! Sorting and partitioning 64-bit words, four at a time.
//!
//! Each kernel orders words by their *key*, least first. No caller's code runs in here.
//!
//! Invariants: `load`, `load_some` and `store` touch only their slice. The raw stores, in
//! `partition`, give their bounds where they stand.
#![expect(unsafe_code, reason = "see the invariants above")]

use core::arch::x86_64::*;
use core::mem::MaybeUninit;
use core::slice;

use super::encoding::{Encoding, SIGN};
use crate::words::{MAX_VECTOR_PARTITION, MAX_VECTOR_SORT};

const LANES: usize = 4;

/// The vectors that `partition` loads before it stores any, for the reason given in `avx512`.
const UNROLL: usize = 8;

/// An `Encoding` into keys that compare as signed integers, as AVX2 needs.
#[derive(Clone, Copy)]
struct Keys {
    flip: __m256i,
    flip_if_negative: __m256i,
}

impl Keys {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(encoding: Encoding) -> Self {
        Self {
            flip: splat(encoding.flip ^ SIGN),
            flip_if_negative: splat(encoding.flip_if_negative),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn encode(self, words: __m256i) -> __m256i {
        _mm256_xor_si256(self.flip_negatives(words), self.flip)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn decode(self, keys: __m256i) -> __m256i {
        self.flip_negatives(_mm256_xor_si256(keys, self.flip))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn flip_negatives(self, words: __m256i) -> __m256i {
        let negative = _mm256_cmpgt_epi64(splat(0), words);
        _mm256_xor_si256(words, _mm256_and_si256(negative, self.flip_if_negative))
    }

    /// The keys of up to four words from `at` on, and the greatest key in the lanes that are left.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn load_some(self, words: &[u64], at: usize) -> __m256i {
        let places = _mm256_add_epi64(splat(at as u64), _mm256_setr_epi64x(0, 1, 2, 3));
        let inside = _mm256_cmpgt_epi64(splat(words.len() as u64), places);
        // SAFETY: the mask covers only lanes inside the slice.
        let some = unsafe { _mm256_maskload_epi64(words.as_ptr().wrapping_add(at).cast(), inside) };
        select(inside, self.encode(some), splat(!SIGN))
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(word: u64) -> __m256i {
    _mm256_set1_epi64x(word.cast_signed())
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(words: &[u64]) -> __m256i {
    // SAFETY: the slice is one vector long.
    unsafe { _mm256_loadu_si256(words[..LANES].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(words: &mut [u64], vector: __m256i) {
    // SAFETY: the slice is one vector long.
    unsafe { _mm256_storeu_si256(words[..LANES].as_mut_ptr().cast(), vector) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn select(mask: __m256i, set: __m256i, clear: __m256i) -> __m256i {
    let [mask, set, clear] = [mask, set, clear].map(|lanes| _mm256_castsi256_pd(lanes));
    _mm256_castpd_si256(_mm256_blendv_pd(clear, set, mask))
}

/// Moves each lane to the one whose index differs in the bits `XOR`, which is 1 or 3.
#[inline]
#[target_feature(enable = "avx2")]
fn mirror<const XOR: u8>(keys: __m256i) -> __m256i {
    match XOR {
        1 => _mm256_shuffle_epi32::<0b01_00_11_10>(keys),
        _ => _mm256_permute4x64_epi64::<0b00_01_10_11>(keys),
    }
}

/// The lanes in which `keys` is out of order with `mirrored`, which came through `mirror`.
#[inline]
#[target_feature(enable = "avx2")]
fn misplaced<const XOR: u8>(keys: __m256i, mirrored: __m256i) -> __m256i {
    let upper_lanes = match XOR {
        1 => _mm256_setr_epi64x(0, -1, 0, -1),
        _ => _mm256_setr_epi64x(0, 0, -1, -1),
    };
    _mm256_xor_si256(_mm256_cmpgt_epi64(keys, mirrored), upper_lanes)
}

/// Orders each row for which `is_low` holds with the one `distance` further on, lane by lane.
#[inline]
#[target_feature(enable = "avx2")]
fn order_rows<const ROWS: usize>(
    rows: &mut [__m256i; ROWS],
    distance: usize,
    is_low: impl Fn(usize) -> bool,
) {
    for low in 0..ROWS {
        if low + distance < ROWS && is_low(low) {
            let (a, b) = (rows[low], rows[low + distance]);
            let swap = _mm256_cmpgt_epi64(a, b);
            (rows[low], rows[low + distance]) = (select(swap, b, a), select(swap, a, b));
        }
    }
}

#[target_feature(enable = "avx2")]
pub(super) fn sort(words: &mut [u64], encoding: Encoding) {
    match words.len().div_ceil(LANES) {
        0..=4 => sort_by_columns::<4>(words, encoding),
        5..=8 => sort_by_columns::<8>(words, encoding),
        9..=12 => sort_by_columns::<12>(words, encoding),
        _ => sort_by_columns::<{ MAX_VECTOR_SORT / LANES }>(words, encoding),
    }
}

/// Sorts each lane's column, then merges the columns. Most steps then need no shuffle.
#[inline]
#[target_feature(enable = "avx2")]
fn sort_by_columns<const ROWS: usize>(words: &mut [u64], encoding: Encoding) {
    let keys = Keys::new(encoding);
    let mut rows = [splat(0); ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = keys.load_some(words, index * LANES);
    }
    merge_runs::<ROWS, 1>(&mut rows);
    merge_runs::<ROWS, 2>(&mut rows);
    merge_runs::<ROWS, 4>(&mut rows);
    merge_runs::<ROWS, 8>(&mut rows);
    merge_columns::<ROWS, 1>(&mut rows);
    merge_columns::<ROWS, 3>(&mut rows);
    // A masked store straight to `words` would be very slow on AMD's processors.
    let mut columns = [[0; ROWS]; LANES];
    for at in (0..ROWS).step_by(LANES) {
        let square = transpose([rows[at], rows[at + 1], rows[at + 2], rows[at + 3]]);
        for (column, part) in columns.iter_mut().zip(square) {
            store(&mut column[at..], keys.decode(part));
        }
    }
    words.copy_from_slice(&columns.as_flattened()[..words.len()]);
}

/// Batcher's odd-even merge of each two neighbouring sorted runs of `RUN` rows, in every column.
#[inline]
#[target_feature(enable = "avx2")]
fn merge_runs<const ROWS: usize, const RUN: usize>(rows: &mut [__m256i; ROWS]) {
    if RUN >= ROWS {
        return;
    }
    // False for a distance of zero, so a short run skips the steps that it does not need.
    let is_low = |low: usize, distance: usize| {
        low & distance != 0 && low / (2 * RUN) == (low + distance) / (2 * RUN)
    };
    order_rows(rows, RUN, |low| low & RUN == 0);
    order_rows(rows, RUN / 2, |low| is_low(low, RUN / 2));
    order_rows(rows, RUN / 4, |low| is_low(low, RUN / 4));
    order_rows(rows, RUN / 8, |low| is_low(low, RUN / 8));
}

/// A bitonic merge of neighbouring sorted columns if `XOR` is 1, and of such pairs if it is 3.
#[inline]
#[target_feature(enable = "avx2")]
fn merge_columns<const ROWS: usize, const XOR: u8>(rows: &mut [__m256i; ROWS]) {
    for low in 0..ROWS / 2 {
        let (a, b) = (rows[low], mirror::<XOR>(rows[ROWS - 1 - low]));
        let swap = misplaced::<XOR>(a, b);
        rows[low] = select(swap, b, a);
        rows[ROWS - 1 - low] = mirror::<XOR>(select(swap, a, b));
    }
    if XOR == 3 {
        for row in rows.iter_mut() {
            let other = mirror::<1>(*row);
            *row = select(misplaced::<1>(*row, other), other, *row);
        }
    }
    order_rows(rows, ROWS / 2, |_| true);
    order_rows(rows, ROWS / 4, |low| low % (ROWS / 2) < ROWS / 4);
    if ROWS == 12 {
        // Halving has left groups of three.
        order_rows(rows, 2, |low| low % 3 == 0);
        order_rows(rows, 1, |low| low % 3 == 0);
        order_rows(rows, 1, |low| low % 3 == 1);
    } else {
        order_rows(rows, 2, |low| ROWS >= 16 && low & 2 == 0);
        order_rows(rows, 1, |low| ROWS >= 8 && low & 1 == 0);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn transpose([a, b, c, d]: [__m256i; LANES]) -> [__m256i; LANES] {
    let (even_ab, odd_ab) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
    let (even_cd, odd_cd) = (_mm256_unpacklo_epi64(c, d), _mm256_unpackhi_epi64(c, d));
    [
        _mm256_permute2x128_si256::<0x20>(even_ab, even_cd),
        _mm256_permute2x128_si256::<0x20>(odd_ab, odd_cd),
        _mm256_permute2x128_si256::<0x31>(even_ab, even_cd),
        _mm256_permute2x128_si256::<0x31>(odd_ab, odd_cd),
    ]
}

/// By a mask of lanes, the 32-bit shuffle that moves those lanes before the others.
static GATHERINGS: [[u64; LANES]; 1 << LANES] = {
    let mut shuffles = [[0; LANES]; 1 << LANES];
    let mut mask = 0;
    while mask < shuffles.len() {
        let (mut lane, mut first) = (0, 0);
        while lane < LANES {
            let is_first = mask >> lane & 1;
            let to = [LANES - 1 - (lane - first), first][is_first];
            shuffles[mask][to] = (2 * lane as u64 + 1) << 32 | (2 * lane as u64);
            (lane, first) = (lane + 1, first + is_first);
        }
        mask += 1;
    }
    shuffles
};

/// Gathers the words whose keys are below the pivot's, or with `ties` equal too, and counts them.
///
/// They close up in place, while the others fill a buffer from its end.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn partition(words: &mut [u64], pivot: u64, ties: bool, encoding: Encoding) -> usize {
    let len = words.len();
    assert!(len <= MAX_VECTOR_PARTITION);
    let Some(bound) = encoding.key(pivot).checked_add(ties.into()) else {
        return len;
    };
    let (keys, bounds) = (Keys::new(encoding), splat(bound ^ SIGN));
    let mut buffer = [const { MaybeUninit::<u64>::uninit() }; MAX_VECTOR_PARTITION];
    let waiting = buffer.as_mut_ptr().cast::<u64>();
    let (mut read, mut first) = (0, 0);
    let mut deal = |words: &mut [u64], vector, read: usize| {
        let below = _mm256_cmpgt_epi64(bounds, keys.encode(vector));
        let mask = _mm256_movemask_pd(_mm256_castsi256_pd(below)) as usize;
        let parted = _mm256_permutevar8x32_epi32(vector, load(&GATHERINGS[mask]));
        // SAFETY: both loops below pass `first <= read <= len - LANES`, and the buffer is at least
        // as long as `words`. The store at `first` overwrites only words that have been loaded.
        unsafe {
            _mm256_storeu_si256(words.as_mut_ptr().add(first).cast(), parted);
            _mm256_storeu_si256(waiting.add(len - LANES - read + first).cast(), parted);
        }
        first += mask.count_ones() as usize;
    };
    while read + UNROLL * LANES <= len {
        let chunk = &words[read..][..UNROLL * LANES];
        let vectors: [_; UNROLL] = core::array::from_fn(|index| load(&chunk[index * LANES..]));
        for vector in vectors {
            deal(words, vector, read);
            read += LANES;
        }
    }
    while read + LANES <= len {
        deal(words, load(&words[read..]), read);
        read += LANES;
    }
    for read in read..len {
        let word = words[read];
        words[first] = word;
        buffer[len - 1 - read + first].write(word);
        first += usize::from(encoding.key(word) < bound);
    }
    // SAFETY: each of the `len - first` other words was written just below the one before it.
    let others = unsafe { slice::from_raw_parts(buffer[first..len].as_ptr().cast(), len - first) };
    words[first..].copy_from_slice(others);
    first
}
