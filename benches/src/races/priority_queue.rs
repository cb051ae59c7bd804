//! `compat::PriorityQueue` against the crate that it stands in for, with the same hasher.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash, RandomState};
use std::time::{Duration, Instant};

use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::petgraph::visit::EdgeRef;
use listheap_core::{ArrayListHeap, Order, Prioritized, PriorityOrder};
use ordered_float::OrderedFloat;

use super::graph_inputs::{Graph, new_york};
use crate::keys::Shape;
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold};

type Foldhash = foldhash::fast::RandomState;

/// Both queues as contenders, with `Queue` naming each in turn in `$work`, which gives a digest.
macro_rules! both {
    ($work:expr) => {
        vec![
            Contender::new("listheap", Role::Subject, || {
                use listheap_core::compat::PriorityQueue as Queue;
                Lap::timed(|| $work, |digest| digest)
            }),
            Contender::new("priority-queue", Role::Peer, || {
                use priority_queue::PriorityQueue as Queue;
                Lap::timed(|| $work, |digest| digest)
            }),
        ]
    };
}

/// A priority in which the library can find no ranks.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OnlyOrd(u64);

/// A steady number of items. A step pops one and pushes it again, or gives any one a new priority.
struct Steps {
    items: u64,
    /// Of every 16 steps.
    pops: usize,
    dice: Vec<u64>,
}

impl Steps {
    /// Makes contenders that turn an id into an `I`, and a time into a `P` and back.
    fn contenders<'a, I: Hash + Eq, P: Ord, H: BuildHasher + Default>(
        &'a self,
        item: impl Fn(u64) -> I + Copy + 'a,
        (priority, time): (impl Fn(u64) -> P + Copy + 'a, impl Fn(P) -> u64 + Copy + 'a),
    ) -> Vec<Contender<'a>> {
        // The id in a time's low bits breaks ties, so that both queues pop alike.
        let id_bits = self.items.ilog2() + 1;
        macro_rules! steps {
            ($queue:ty) => {
                move || {
                    let (mut queue, mut now, mut digest) = (<$queue>::default(), 0, 0);
                    for (step, &dice) in (0..).zip(&self.dice) {
                        let due =
                            |now: u64, id| Reverse(priority((now + (dice >> 34)) << id_bits | id));
                        if step >= self.items && step as usize % 16 < self.pops {
                            let (popped, Reverse(first)) =
                                queue.pop().expect("the count is steady");
                            let first = time(first);
                            (now, digest) = (first >> id_bits, fold(digest, first));
                            queue.push(popped, due(now, first % (1 << id_bits)));
                        } else {
                            let id = if step < self.items {
                                step
                            } else {
                                (u64::from(dice as u32) * self.items) >> 32
                            };
                            queue.push(item(id), due(now, id));
                        }
                    }
                    digest
                }
            };
        }
        let ours = steps!(listheap_core::compat::PriorityQueue<I, Reverse<P>, H>);
        let peer = steps!(priority_queue::PriorityQueue<I, Reverse<P>, H>);
        vec![
            Contender::new("listheap", Role::Subject, move || {
                Lap::timed(ours, |digest| digest)
            }),
            Contender::new("priority-queue", Role::Peer, move || {
                Lap::timed(peer, |digest| digest)
            }),
        ]
    }
}

fn steady(setup: &Setup, track: &mut dyn Track) {
    let start = Instant::now();
    for (size, items, ranked, unranked) in [
        ("50", 50, 0.97, 0.9),
        ("2k", 2000, 1.7, 0.9),
        ("500k", 500_000, 2.0, 1.0),
    ] {
        for (mix, pops) in [("most change", 1), ("half pop", 8), ("all pop", 16)] {
            let steps = LazyCell::new(|| {
                let items = setup.size(items);
                let dice = Shape::Random.keys((4 * items).max(setup.size(500_000)), setup.seed);
                Steps {
                    items: items as u64,
                    pops,
                    dice,
                }
            });
            let mut race =
                |table,
                 kind,
                 target,
                 contenders: &dyn for<'a> Fn(&'a Steps) -> Vec<Contender<'a>>| {
                    let row =
                        Row::new(table, format!("{size} items, {mix}: {kind}")).target(target);
                    if track.wants(&row) {
                        track.race(row, steps.dice.len() as f64, contenders(&steps));
                    }
                };
            let (id, number) = (|id: u64| id, (|time: u64| time, |time: u64| time));
            let only_ord = (OnlyOrd, |time: OnlyOrd| time.0);
            race("keyed", "SipHash", ranked, &|steps| {
                steps.contenders::<_, _, RandomState>(id, number)
            });
            race("keyed", "foldhash", ranked, &|steps| {
                steps.contenders::<_, _, Foldhash>(id, number)
            });
            race("keyed", "foldhash, only `Ord`", unranked, &|steps| {
                steps.contenders::<_, _, Foldhash>(id, only_ord)
            });
            if (items, pops) == (2000, 8) {
                let float = (
                    |time| OrderedFloat(time as f64),
                    |time: OrderedFloat<f64>| time.0 as u64,
                );
                let instant = (
                    move |time| start + Duration::from_nanos(time),
                    move |at: Instant| (at - start).as_nanos() as u64,
                );
                let name = |id| format!("job-{id}");
                let table = "keyed-types";
                race(table, "`String` items", ranked, &|steps| {
                    steps.contenders::<_, _, RandomState>(name, number)
                });
                race(table, "`OrderedFloat`", ranked, &|steps| {
                    steps.contenders::<_, _, RandomState>(id, float)
                });
                race(table, "`Instant`", ranked, &|steps| {
                    steps.contenders::<_, _, RandomState>(id, instant)
                });
            }
        }
    }
}

fn dijkstra(graph: &Graph) -> Vec<Contender<'_>> {
    both!({
        let (mut open, mut total) = (Queue::new(), 0);
        let mut is_settled = vec![false; graph.node_count()];
        open.push(NodeIndex::new(0), Reverse(0u64));
        while let Some((node, Reverse(distance))) = open.pop() {
            (is_settled[node.index()], total) = (true, total + distance);
            for edge in graph
                .edges(node)
                .filter(|edge| !is_settled[edge.target().index()])
            {
                open.push_increase(edge.target(), Reverse(distance + u64::from(*edge.weight())));
            }
        }
        total
    })
}

struct Event {
    time: u64,
    sequence: u64,
    payload: [u64; 3],
}

impl Prioritized for Event {
    type Priority = (u64, u64);

    fn priority(&self) -> (u64, u64) {
        (self.time, self.sequence)
    }
}

#[derive(Default)]
struct ByHand;

impl Order<Event> for ByHand {
    fn less(&self, a: &Event, b: &Event) -> bool {
        (a.time, a.sequence) < (b.time, b.sequence)
    }

    fn heap_rank(&self, event: &Event) -> Option<u64> {
        Some(event.time)
    }
}

fn hold<O: Order<Event> + Default>(events: u64, delays: &[u64]) -> u64 {
    let (mut heap, mut now, mut digest) = (ArrayListHeap::with_order(O::default()), 0, 0);
    for (sequence, &delay) in (0..).zip(delays) {
        if sequence >= events {
            let Event { time, payload, .. } = heap.pop().expect("the count is steady");
            (now, digest) = (time, fold(digest, payload[0]));
        }
        let (time, payload) = (now + delay, [sequence; 3]);
        heap.push(Event {
            time,
            sequence,
            payload,
        });
    }
    digest
}

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    steady(setup, track);

    let row = Row::new("keyed-types", "Dijkstra on New York, by `push_increase`");
    if let Some(data) = &setup.data
        && track.wants(&row)
    {
        let graph = new_york(data);
        track.race(row, graph.node_count() as f64, dijkstra(&graph));
    }

    let row = Row::new("stated", "hold 10k, 40 bytes").target(1.0);
    if track.wants(&row) {
        let (events, delays) = (
            setup.size(10_000) as u64,
            Shape::Exponential.keys(setup.size(1_000_000), setup.seed),
        );
        let lap =
            |hold: fn(u64, &[u64]) -> u64| Lap::timed(|| hold(events, &delays), |digest| digest);
        let contenders = vec![
            Contender::new("`PriorityOrder`", Role::Subject, || {
                lap(hold::<PriorityOrder>)
            }),
            Contender::new("a hand-written `Order`", Role::Peer, || lap(hold::<ByHand>)),
        ];
        track.race(row, delays.len() as f64, contenders);
    }
}
