//! Peak memory. A binary of its own, so that its counting allocator slows no timed race.

use std::alloc::System;

use cap::Cap;
use listheap_bench::keys::Shape;
use listheap_bench::queues::{Queue, Std};
use listheap_bench::race::{Contender, Lap, Outcome, Role, Row, fold};
use listheap_core::{ArrayListHeap, ListHeap};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// The most bytes held between any two operations of a sort of 16-byte items.
fn peak<Q: Queue<(u64, u64)>>(keys: &[u64]) -> Contender<'_> {
    Contender::new(Q::NAME, Role::Aside, move || {
        let before = ALLOCATOR.allocated();
        let (mut queue, mut most, mut answer) = (Q::default(), before, 0);
        for &key in keys {
            queue.put((key, 0));
            most = most.max(ALLOCATOR.allocated());
        }
        while let Some((key, _)) = queue.take() {
            answer = fold(answer, key);
            most = most.max(ALLOCATOR.allocated());
        }
        Lap {
            cost: (most - before) as f64,
            answer,
        }
    })
}

/// The most bytes held between any two steps of a hold of `size` 16-byte items.
fn steady<Q: Queue<(u64, u64)>>(delays: &[u64], size: usize) -> Contender<'_> {
    Contender::new(Q::NAME, Role::Aside, move || {
        let before = ALLOCATOR.allocated();
        let (mut queue, mut most, mut answer) = (Q::default(), before, 0);
        for (step, delay) in delays.iter().enumerate() {
            let fired = (step >= size).then(|| queue.take()).flatten();
            let now = fired.map_or(0, |(key, _)| key);
            queue.put((now + delay, 0));
            answer = fold(answer, now);
            most = most.max(ALLOCATOR.allocated());
        }
        Lap {
            cost: (most - before) as f64,
            answer,
        }
    })
}

fn main() {
    let delays = Shape::Exponential.keys(200_000, 1);
    for (name, size) in [
        ("hold 800", 800),
        ("hold 3,000", 3000),
        ("hold 9,000", 9000),
    ] {
        let heaps = vec![
            steady::<ArrayListHeap<_>>(&delays, size),
            steady::<ListHeap<_>>(&delays, size),
            steady::<Std<_>>(&delays, size),
        ];
        Outcome::measure(Row::new("memory", name), size as f64, heaps, 1).print();
    }
    for (name, shape, count) in [
        ("100 random", Shape::Random, 100),
        ("1,000 random", Shape::Random, 1000),
        ("1M random", Shape::Random, 1_000_000),
        ("1M increasing", Shape::Increasing, 1_000_000),
        ("1M, 16 streams", Shape::Streams(16), 1_000_000),
    ] {
        let keys = shape.keys(count, 1);
        let heaps = vec![
            peak::<ArrayListHeap<_>>(&keys),
            peak::<ListHeap<_>>(&keys),
            peak::<Std<_>>(&keys),
        ];
        Outcome::measure(Row::new("memory", name), count as f64, heaps, 1).print();
    }
}
