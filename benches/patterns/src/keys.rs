//! The keys that one phase of a pattern pushes.

use std::fmt;
use std::ops::Range;

use rand::RngExt;
use rand_pcg::Pcg64Mcg as Rng;

/// Where the clock starts: mid-range, so that keys can fall as well as rise.
pub(crate) const START: u64 = 1 << 62;

/// What keys are counted from.
#[derive(Clone, Copy, Debug)]
enum Anchor {
    Start,
    LastPopped,
    /// A point that moves so far with each key, forwards or backwards.
    Moving(i64),
}

/// How keys lie over their width.
#[derive(Clone, Copy, Debug)]
enum Spread {
    Uniform,
    /// On so many evenly spaced values.
    Values(u64),
    /// In so many evenly spaced clusters, each a millionth as wide as the gaps.
    Clusters(u64),
    /// As many of each length in bits.
    Magnitudes,
    /// Uniform, but for one in so many at `u64::MAX`.
    Outliers(u32),
    /// Runs of this length, each from one end to the other.
    Rising(u64),
    Falling(u64),
    /// The same from both ends in turn.
    Converging(u64),
}

/// Keys from `anchor + offset`, over `2^width_bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keys {
    anchor: Anchor,
    offset: i64,
    width_bits: u32,
    spread: Spread,
}

/// Draws a number from `least` to `most`, with each order of magnitude as likely.
pub(crate) fn log_uniform(rng: &mut Rng, least: u64, most: u64) -> u64 {
    let exponent = rng.random_range((least as f64).ln()..((most + 1) as f64).ln());
    (exponent.exp() as u64).clamp(least, most)
}

/// Draws a number whose highest bit is in `bits`. A round one would spare a radix heap its passes.
fn of_bits(rng: &mut Rng, bits: Range<u32>) -> i64 {
    let highest = 1 << rng.random_range(bits);
    highest + rng.random_range(0..highest)
}

impl Keys {
    pub(crate) fn random(rng: &mut Rng) -> Self {
        let anchor = match rng.random_range(0..10) {
            0..4 => Anchor::Start,
            4..7 => Anchor::LastPopped,
            7..9 => Anchor::Moving(of_bits(rng, 0..20)),
            _ => Anchor::Moving(-of_bits(rng, 0..20)),
        };
        let offset = match rng.random_range(0..10) {
            0..5 => 0,
            5..9 => of_bits(rng, 20..60),
            _ => -of_bits(rng, 4..44),
        };
        let width_bits = match rng.random_range(0..10) {
            0 => 0,
            1..8 => rng.random_range(4..32),
            _ => rng.random_range(32..62),
        };
        let spread = match rng.random_range(0..14) {
            0..6 => Spread::Uniform,
            6..8 => Spread::Values(log_uniform(rng, 2, 64)),
            8 => Spread::Clusters(log_uniform(rng, 2, 64)),
            9 => Spread::Magnitudes,
            10 => Spread::Outliers(log_uniform(rng, 3, 3_000) as u32),
            11 => Spread::Rising(log_uniform(rng, 4, 30_000)),
            12 => Spread::Falling(log_uniform(rng, 4, 30_000)),
            _ => Spread::Converging(log_uniform(rng, 4, 30_000)),
        };
        Self {
            anchor,
            offset,
            width_bits,
            spread,
        }
    }

    /// Keys that lie close together, far ahead.
    pub(crate) fn far_cluster(rng: &mut Rng) -> Self {
        Self {
            anchor: Anchor::Start,
            offset: of_bits(rng, 32..60),
            width_bits: rng.random_range(0..20),
            spread: Spread::Uniform,
        }
    }

    /// At most sixteen consecutive keys.
    pub(crate) fn few(rng: &mut Rng) -> Self {
        Self {
            anchor: Anchor::Start,
            offset: 0,
            width_bits: rng.random_range(0..5),
            spread: Spread::Uniform,
        }
    }

    /// Draws a trace's key number `index`.
    pub(crate) fn key(&self, rng: &mut Rng, index: u64, last_popped: u64) -> u64 {
        let anchor = match self.anchor {
            Anchor::Start => START,
            // An outlier must not pin every later key to the end of the range.
            Anchor::LastPopped => last_popped % (3 * START),
            Anchor::Moving(step) => START.saturating_add_signed(step * index.cast_signed()),
        };
        let distance = self.distance(rng, index);
        (anchor.saturating_add_signed(self.offset)).saturating_add(distance)
    }

    /// Draws how far into the width key number `index` lies.
    pub(crate) fn distance(&self, rng: &mut Rng, index: u64) -> u64 {
        let width = 1_u64 << self.width_bits;
        let gap = |parts: u64| (width / parts).max(1);
        match self.spread {
            Spread::Outliers(rarity) if rng.random_ratio(1, rarity) => u64::MAX,
            Spread::Uniform | Spread::Outliers(_) => rng.random_range(0..width),
            Spread::Values(count) => rng.random_range(0..count) * gap(count),
            Spread::Clusters(count) => {
                rng.random_range(0..count) * gap(count) + rng.random_range(0..=gap(count) >> 20)
            }
            Spread::Magnitudes => {
                rng.random_range(0..width) >> rng.random_range(0..=self.width_bits)
            }
            Spread::Rising(run) => index % run * gap(run),
            Spread::Falling(run) => (run - index % run) * gap(run),
            Spread::Converging(run) if index.is_multiple_of(2) => index % run / 2 * gap(run),
            Spread::Converging(run) => (run - index % run / 2) * gap(run),
        }
    }
}

impl fmt::Display for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.anchor {
            Anchor::Start => write!(f, "start")?,
            Anchor::LastPopped => write!(f, "last popped")?,
            Anchor::Moving(step) => write!(f, "start {step:+} a key")?,
        }
        if self.offset != 0 {
            write!(f, " {:+}", self.offset)?;
        }
        write!(f, ", {:?} over 2^{}", self.spread, self.width_bits)
    }
}
