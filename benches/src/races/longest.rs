//! What a mean time does not show: the longest single pop.

use std::time::Instant;

use listheap_core::{ArrayListHeap, ListHeap};

use crate::items::Pair;
use crate::keys::Shape;
use crate::queues::{Queue, Std};
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold};

/// Each pop's least time over the rounds so far counts, which leaves out interruptions.
fn slowest_pop<Q: Queue<Pair>>(keys: &[u64]) -> Contender<'_> {
    let mut times = vec![u32::MAX; keys.len()];
    Contender::new(Q::NAME, Role::Aside, move || {
        let (mut queue, mut answer) = (Q::default(), 0);
        keys.iter().for_each(|&key| queue.put((key, 0)));
        for time in &mut times {
            let start = Instant::now();
            answer = fold(answer, queue.take().map_or(0, |item| item.0));
            *time = (*time).min(start.elapsed().as_nanos() as u32);
        }
        Lap {
            cost: times.iter().copied().max().unwrap_or(0).into(),
            answer,
        }
    })
}

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let row = Row::new("longest", "sort 1M random");
    if track.wants(&row) {
        let keys = Shape::Random.keys(setup.size(1_000_000), setup.seed);
        let contenders = vec![
            slowest_pop::<ArrayListHeap<_>>(&keys),
            slowest_pop::<ListHeap<_>>(&keys),
            slowest_pop::<Std<_>>(&keys),
        ];
        track.race(row, 1e3, contenders);
    }
}
