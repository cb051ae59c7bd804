//! The model's order, with each kind of ranks that is allowed.

use core::cell::Cell;

use super::{ByKey, Item};
use crate::Order;

#[derive(Clone, Copy, Debug)]
pub(super) enum Ranks {
    Exact,
    Coarse,
    Constant,
    /// Exact for keys from 0 to 999, half next to 0 and half next to `u64::MAX`. The others are at the very ends.
    BothEnds,
}

std::thread_local! {
    /// Not a type parameter, which would compile every heap four times.
    static RANKS: Cell<Ranks> = const { Cell::new(Ranks::Exact) };
}

/// Runs `play` once for each kind of ranks that [`WithRanks`] can give.
pub(super) fn with_each_kind(play: impl Fn()) {
    for ranks in [
        Ranks::Exact,
        Ranks::Coarse,
        Ranks::Constant,
        Ranks::BothEnds,
    ] {
        std::println!("{ranks:?} ranks");
        RANKS.set(ranks);
        play();
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct WithRanks;

impl<const PAD: usize> Order<Item<PAD>> for WithRanks {
    fn less(&self, a: &Item<PAD>, b: &Item<PAD>) -> bool {
        ByKey.less(a, b)
    }

    fn heap_rank(&self, item: &Item<PAD>) -> Option<u64> {
        let exact = u64::from(item.key.abs_diff(i32::MIN));
        Some(match (RANKS.get(), item.key.clamp(0, 999) as u64) {
            (Ranks::Exact, _) => exact,
            (Ranks::Coarse, _) => exact / 50,
            (Ranks::Constant, _) => 7,
            (Ranks::BothEnds, low @ ..500) => low,
            (Ranks::BothEnds, high) => u64::MAX - (999 - high),
        })
    }
}
