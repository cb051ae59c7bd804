//! The sequences of keys that the workloads are made of.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Timeouts in the proportions of 1 s, 2 s, 5 s and so on.
pub(crate) const TIMEOUTS: [u64; 8] = [1, 2, 5, 10, 30, 60, 100, 200];

/// How keys follow one another.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Sorted.
    Increasing,
    /// Sorted backwards.
    Decreasing,
    /// So many increasing streams, each behind the next, picked at random.
    Streams(usize),
    /// Increasing, but for one key in a hundred that is up to 50,000 places late.
    Late,
    /// Increasing, with each key up to so many places off.
    Jitter(u64),
    /// Uniform over 60 bits.
    Random,
    /// Uniform over so many values.
    Few(u64),
    /// Rising to the middle, then falling.
    OrganPipe,
    /// Rising runs of this length over the same range.
    Sawtooth(u64),
    /// Alternately low and high, closing in.
    Converging,
    /// Alternately low and high, moving apart.
    Diverging,
    /// Increasing, but every second key falls anywhere among the last so many.
    HalfLate(u64),
    /// Uniform over 40 bits, but for one key in a thousand at `u64::MAX`.
    Outliers,
    /// As many keys of each length in bits.
    Magnitudes,
    /// Two clusters of 20 bits, far apart.
    Clusters,
    /// Delays: one of eight timeout lengths.
    Timeouts,
    /// Delays: exponential.
    Exponential,
}

impl Shape {
    /// Makes `count` keys: under 2⁶⁰, but for `Outliers` and `Magnitudes`.
    pub fn keys(self, count: usize, seed: u64) -> Vec<u64> {
        let (mut rng, n) = (Pcg64Mcg::seed_from_u64(seed), count as u64);
        let mut clocks: Vec<u64> = match self {
            Self::Streams(streams) => (0..streams as u64).map(|i| i * n / 10).collect(),
            _ => Vec::new(),
        };
        let key = |i: u64| match self {
            Self::Increasing => i,
            Self::Decreasing => n - i,
            Self::Streams(streams) => {
                let clock = &mut clocks[rng.random_range(0..streams)];
                *clock += rng.random_range(1..100);
                *clock
            }
            Self::Late if rng.random_ratio(1, 100) => i * 10 + rng.random_range(0..500_000),
            Self::Late => i * 10 + 500_000,
            Self::Jitter(places) => i * 10 + rng.random_range(0..places * 10),
            Self::Random => rng.random::<u64>() >> 4,
            Self::Few(values) => rng.random_range(0..values),
            Self::OrganPipe => i.min(n - i),
            Self::Sawtooth(run) => i % run,
            Self::Converging => [i, 2 * n - i][i as usize % 2],
            Self::Diverging => [n - i, n + i][i as usize % 2],
            Self::HalfLate(places) if i % 2 == 1 => i + rng.random_range(0..places),
            Self::HalfLate(places) => i + places,
            Self::Outliers if rng.random_ratio(1, 1000) => u64::MAX,
            Self::Outliers => rng.random::<u64>() >> 24,
            Self::Magnitudes => (rng.random::<u64>() | 1 << 63) >> rng.random_range(0..64),
            Self::Clusters => rng.random::<u64>() & (1 << 59 | 0xf_ffff),
            Self::Timeouts => TIMEOUTS[rng.random_range(0..8)] * 1_000_003,
            Self::Exponential => (-(1.0 - rng.random::<f64>()).ln() * 1e9) as u64,
        };
        (0..n).map(key).collect()
    }
}

/// Turns rising keys into falling ones.
pub(crate) fn mirrored(keys: Vec<u64>) -> Vec<u64> {
    keys.into_iter().map(|key| (1 << 60) - key).collect()
}
