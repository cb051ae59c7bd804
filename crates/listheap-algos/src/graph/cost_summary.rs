//! What Δ-stepping needs to know of a graph's costs before it starts.

use crate::Cost;
use crate::search::cost::{Arithmetic, Private, Sums};

/// The costs that are sampled for the first Δ.
const SAMPLES: usize = 31;

#[derive(Clone, Copy, Debug)]
pub(super) struct CostSummary<K> {
    /// No sum overflows as long as this much can be added to every distance that is expanded.
    headroom: K,
    /// About what a usual node's lightest arc costs. It comes from a median, so outliers do not count.
    pub(super) first_delta: f64,
}

impl<K: Cost> CostSummary<K> {
    /// Returns `None` if Δ-stepping cannot be used with these costs.
    pub(super) fn of(nodes: usize, arcs: &[(u32, K)]) -> Option<Self> {
        let Arithmetic { sums, size, .. } = K::delta_arithmetic(Private)?;
        let mut costs = arcs.iter().map(|arc| arc.1);
        let headroom = match sums {
            // A phase bounds only the first half of a pair. But no route takes an arc twice, so the
            // sum of all arcs bounds the second.
            Sums::Paired => costs.try_fold(K::ZERO, K::checked_add)?,
            _ => costs.fold(K::ZERO, |most, cost| if cost > most { cost } else { most }),
        };
        let sampled = arcs.iter().step_by(arcs.len() / SAMPLES + 1);
        let mut sizes = Vec::from_iter(sampled.map(|arc| size(arc.1)).filter(|&size| size > 0.0));
        sizes.sort_by(f64::total_cmp);
        let median = sizes
            .get(sizes.len() / 2)
            .copied()
            .unwrap_or(size(headroom));
        let first_delta = median / (arcs.len() / nodes).max(1) as f64;
        Some(Self {
            headroom,
            first_delta,
        })
    }

    /// The summary after one arc has been given `cost`. It still allows for the arc's old cost.
    pub(super) fn with_cost(self, cost: K) -> Option<Self> {
        let headroom = match arithmetic::<K>().sums {
            Sums::Paired => self.headroom.checked_add(cost)?,
            _ if cost > self.headroom => cost,
            _ => self.headroom,
        };
        Some(Self { headroom, ..self })
    }

    /// Whether a node at `distance` can be expanded without a check for overflow.
    pub(super) fn has_room_above(&self, distance: K) -> bool {
        (distance.checked_add(self.headroom)).is_some_and(|sum| sum < arithmetic::<K>().max)
    }
}

/// The arithmetic of a cost type that has a summary. It is asked for at each use, and not stored, so
/// that the compiler can inline its functions.
#[inline]
pub(super) fn arithmetic<K: Cost>() -> Arithmetic<K> {
    K::delta_arithmetic(Private).expect("only such costs have a summary")
}
