//! The arithmetic that turns a rank into a bucket.

use crate::array::policy::sizes::ITEMS_PER_BUCKET;

/// Cuts the ranks below `top` into equal steps, and counts those from the top down.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    top: u64,
    /// Steps for each rank, in units of 2⁻⁶⁴.
    slope: u64,
}

impl Scale {
    /// Makes a scale of at most `fan` steps that are at least `width` wide. Returns it with the step of the rank `least`,
    /// or `None` if that is the step of `greatest` too.
    fn new(least: u64, greatest: u64, width: u64, fan: usize) -> Option<(Self, usize)> {
        // The slope is just under 1 at most, which would put the top two ranks in one step.
        let scale = Self {
            top: greatest.saturating_add(1),
            slope: u64::MAX / width.max(1),
        };
        let last = (scale.step(least) as usize).min(fan - 1);
        (last > 0).then_some((scale, last))
    }

    /// Makes a scale for `len` items that are spread evenly between two ranks.
    pub(super) fn spanning(
        least: u64,
        greatest: u64,
        len: usize,
        fan: usize,
    ) -> Option<(Self, usize)> {
        let steps = len.div_ceil(ITEMS_PER_BUCKET).clamp(2, fan) as u64;
        Self::new(
            least,
            greatest,
            greatest.saturating_sub(least) / steps + 1,
            fan,
        )
    }

    /// Makes a scale for `len` items from a sample of their ranks, unless most would land in one step.
    ///
    /// The steps suit the lower half of the items, where pops will be and pushes gather. A sparse tail is
    /// left to the first step, and the few that lie far below to the last. They are as wide as
    /// for `fan` steps, of which there are at `most` so many.
    pub(super) fn fitting(
        sample: &mut [u64],
        len: usize,
        fan: usize,
        most: usize,
    ) -> Option<(Self, usize)> {
        sample.sort_unstable();
        let sixteenths = |count: usize| sample[(sample.len() - 1) * count / 16];
        let (least, fan) = (sample[sample.len() / 64], fan as u64);
        let lower_steps = (len / 2).div_ceil(ITEMS_PER_BUCKET) as u64;
        let width = ((sixteenths(8) - least) / lower_steps).max((sixteenths(14) - least) / fan) + 1;
        // No more steps than twice what the items fill, since each takes a block.
        let span = width.saturating_mul((most as u64).min(4 * lower_steps)) - 1;
        let (scale, last) = Self::new(
            least,
            sixteenths(16).min(least.saturating_add(span)),
            width,
            most,
        )?;
        let crowd = sample.len() * 3 / 4;
        let step = |rank: &u64| scale.step(*rank).min(last as u64);
        let is_even = sample
            .iter()
            .zip(&sample[crowd..])
            .all(|(low, high)| step(low) != step(high));
        is_even.then_some((scale, last))
    }

    #[inline]
    pub(super) fn step(self, rank: u64) -> u64 {
        ((u128::from(self.top.saturating_sub(rank)) * u128::from(self.slope)) >> u64::BITS) as u64
    }
}
