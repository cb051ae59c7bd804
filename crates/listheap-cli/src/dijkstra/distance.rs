//! The types that the command searches in, and their checksums.

use std::fmt::Display;

use listheap_algos::Cost;
use serde::Serialize;

pub(super) trait Distance: Cost + Display + Serialize + Send + Sync {
    type Checksum: Display + Serialize + Send;

    fn checksum(distances: impl Iterator<Item = Self>) -> Self::Checksum;
}

/// The challenge's own checksum: the sum, modulo 2⁶².
fn modular_sum(distances: impl Iterator<Item = u64>) -> u64 {
    distances.fold(0, u64::wrapping_add) % (1 << 62)
}

impl Distance for u32 {
    type Checksum = u64;

    fn checksum(distances: impl Iterator<Item = Self>) -> u64 {
        modular_sum(distances.map(u64::from))
    }
}

impl Distance for i64 {
    type Checksum = u64;

    fn checksum(distances: impl Iterator<Item = Self>) -> u64 {
        modular_sum(distances.map(i64::unsigned_abs))
    }
}

impl Distance for f64 {
    type Checksum = f64;

    fn checksum(distances: impl Iterator<Item = Self>) -> f64 {
        const MODULUS: f64 = (1u64 << 62) as f64;
        distances.fold(0.0, |sum, distance| (sum + distance % MODULUS) % MODULUS)
    }
}
