//! What a mean time does not show: comparisons, and the longest single pop.

use std::time::Instant;

use listheap_core::{ArrayListHeap, EncListHeap, RunsListHeap};

use crate::items::{COMPARISONS, Counted, Pair};
use crate::keys::Shape;
use crate::queues::{Queue, Std};
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold};

/// The binary heap that the paper counts against: two comparisons at each level of a pop.
#[derive(Default)]
struct Textbook(Vec<Counted>);

impl Queue<Counted> for Textbook {
    const NAME: &str = "textbook binary";

    fn put(&mut self, item: Counted) {
        let mut at = self.0.len();
        self.0.push(item);
        while at > 0 && self.0[at] < self.0[(at - 1) / 2] {
            self.0.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    fn take(&mut self) -> Option<Counted> {
        let least = (!self.0.is_empty()).then(|| self.0.swap_remove(0));
        let mut at = 0;
        while let Some(child) = (2 * at + 1..self.0.len())
            .take(2)
            .min_by_key(|&child| self.0[child])
            && self.0[child] < self.0[at]
        {
            self.0.swap(at, child);
            at = child;
        }
        least
    }
}

fn counted<Q: Queue<Counted>>(keys: &[u64], of_pops: bool) -> Contender<'_> {
    Contender::new(Q::NAME, Role::Aside, move || {
        let mut queue = Q::default();
        COMPARISONS.set(0);
        keys.iter().for_each(|&key| queue.put(Counted(key)));
        let pushes = COMPARISONS.replace(0);
        let answer =
            std::iter::from_fn(|| queue.take()).fold(0, |digest, item| fold(digest, item.0));
        let cost = if of_pops { COMPARISONS.get() } else { pushes } as f64;
        Lap { cost, answer }
    })
}

pub(super) fn comparisons(setup: &Setup, track: &mut dyn Track) {
    for (name, shape) in [
        ("random", Shape::Random),
        ("16 streams", Shape::Streams(16)),
        ("increasing", Shape::Increasing),
        ("decreasing", Shape::Decreasing),
    ] {
        for (operation, of_pops) in [("push", false), ("pop", true)] {
            let row = Row::new("comparisons", format!("{name}, a {operation}"));
            if track.wants(&row) {
                let keys = shape.keys(setup.size(100_000), setup.seed);
                let contenders = vec![
                    counted::<ArrayListHeap<_>>(&keys, of_pops),
                    counted::<EncListHeap<_>>(&keys, of_pops),
                    counted::<RunsListHeap<_>>(&keys, of_pops),
                    counted::<Std<_>>(&keys, of_pops),
                    counted::<Textbook>(&keys, of_pops),
                ];
                track.race(row, keys.len() as f64, contenders);
            }
        }
    }
}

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

pub(super) fn longest_pop(setup: &Setup, track: &mut dyn Track) {
    let row = Row::new("longest", "sort 1M random");
    if track.wants(&row) {
        let keys = Shape::Random.keys(setup.size(1_000_000), setup.seed);
        let contenders = vec![
            slowest_pop::<ArrayListHeap<_>>(&keys),
            slowest_pop::<EncListHeap<_>>(&keys),
            slowest_pop::<Std<_>>(&keys),
        ];
        track.race(row, 1e3, contenders);
    }
}
