//! The arithmetic that turns a rank into a bag.

use crate::array::tuning::{RANK_BAG, RANK_FAN};

/// Cuts the ranks below `top` into equal steps, and counts those from the top down.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    top: u64,
    shift: u32,
}

impl Scale {
    /// Makes a scale for `len` items, and returns it with the step of the rank `least`, which is at least
    /// 1. Returns `None` if the two ranks are equal.
    pub(super) fn spanning(least: u64, greatest: u64, len: usize) -> Option<(Self, usize)> {
        let steps = len
            .div_ceil(RANK_BAG / 2)
            .next_power_of_two()
            .clamp(2, RANK_FAN);
        let span_bits = greatest.saturating_sub(least).checked_ilog2()? + 1;
        let scale = Self {
            top: greatest,
            shift: span_bits.saturating_sub(steps.ilog2()),
        };
        Some((scale, scale.step(least) as usize))
    }

    /// [`spanning`](Self::spanning) a sample of the ranks, unless most of it would land in one step.
    ///
    /// A sample spares a pass over the items, and mostly misses the few that lie far out.
    pub(super) fn fitting(sample: &[u64], len: usize) -> Option<(Self, usize)> {
        let (scale, last) = Self::spanning(*sample.iter().min()?, *sample.iter().max()?, len)?;
        let mut counts = [0; RANK_FAN];
        for &rank in sample {
            counts[scale.step(rank) as usize] += 1;
        }
        let is_even = counts
            .iter()
            .all(|&count: &usize| count <= sample.len() * 3 / 4);
        is_even.then_some((scale, last))
    }

    #[inline(always)]
    pub(super) fn step(self, rank: u64) -> u64 {
        self.top.saturating_sub(rank) >> self.shift
    }
}
