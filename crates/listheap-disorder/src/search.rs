//! Several binary searches at once.
//!
//! One search is a chain of loads, each waiting for the last. Searches that step together overlap
//! their waits.

use core::hint::select_unpredictable;

/// How many searches step together: enough to hide a cache miss.
pub(crate) const LANES: usize = 16;

/// For each lane, finds the first entry that it does not pass, or else the last entry.
///
/// The entries that a lane passes must come before those that it does not.
#[inline(always)]
pub(crate) fn first_not_passed<E>(
    entries: &[E],
    passes: impl FnMut(usize, &E) -> bool,
) -> [usize; LANES] {
    search_from(entries, [0; LANES], entries.len(), passes)
}

/// [`first_not_passed`] among the `len` entries from each lane's start. The last is never read.
#[inline(always)]
pub(crate) fn search_from<E>(
    entries: &[E],
    mut starts: [usize; LANES],
    mut len: usize,
    mut passes: impl FnMut(usize, &E) -> bool,
) -> [usize; LANES] {
    while len > 1 {
        let half = len / 2;
        let probes = &entries[half - 1..];
        for (lane, start) in starts.iter_mut().enumerate() {
            *start = select_unpredictable(passes(lane, &probes[*start]), *start + half, *start);
        }
        len -= half;
    }
    starts
}
