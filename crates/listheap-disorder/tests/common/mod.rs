//! Inputs shared by the suites.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// Every sequence of up to 6 items, with every pattern of ties.
pub(crate) fn all_small() -> impl Iterator<Item = Vec<u32>> {
    (0..=6u32).flat_map(|len| {
        (0..len.pow(len))
            .map(move |code| (0..len).map(|place| code / len.pow(place) % len).collect())
    })
}

/// Sequences of `len` items in many shapes, with many ties, few or none.
pub(crate) fn shapes(len: u32, seed: u64) -> Vec<Vec<u32>> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut shapes = Vec::new();
    for spread in [1, 3, 40, 1_000, 1 << 30] {
        let trends: [fn(u32, u32) -> u32; 6] = [
            |_, _| 0,
            |i, _| i,
            |i, len| len - i,
            |i, _| i % 37 * 100,
            |i, len| i.min(len - i),
            |i, len| if i % 2 == 0 { i } else { 2 * len - i },
        ];
        for trend in trends {
            shapes.push(
                (0..len)
                    .map(|i| trend(i, len) + rng.random_range(0..spread))
                    .collect(),
            );
        }
    }
    shapes
}
