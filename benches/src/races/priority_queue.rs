//! The queues by key against the crate that they stand in for, with the same hasher.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash, RandomState};
use std::time::{Duration, Instant};

use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::petgraph::visit::EdgeRef;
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

/// A priority that has no ranks, unless the queue is given `RankOrder`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OnlyOrd(u64);

impl listheap_core::Ranked for OnlyOrd {
    fn rank(&self) -> u64 {
        self.0
    }
}

/// A steady number of items. A step pops one and pushes it again, or gives any one a new priority.
struct Steps {
    items: u64,
    /// Of every 16 steps.
    pops: usize,
    dice: Vec<u64>,
}

/// Makes one lap of `$steps` on a `$queue`.
macro_rules! steps {
    ($steps:expr, $queue:ty, $item:expr, $priority:expr, $time:expr) => {
        move || {
            let Steps {
                items,
                pops,
                ref dice,
            } = *$steps;
            // The id in a time's low bits breaks ties, so that both queues pop alike.
            let id_bits = items.ilog2() + 1;
            let work = || {
                let (mut queue, mut now, mut digest) = (<$queue>::default(), 0, 0);
                for (step, &dice) in (0..).zip(dice) {
                    let due =
                        |now: u64, id| Reverse($priority((now + (dice >> 34)) << id_bits | id));
                    if step >= items && step as usize % 16 < pops {
                        let (popped, Reverse(first)) = queue.pop().expect("the count is steady");
                        let first = $time(first);
                        (now, digest) = (first >> id_bits, fold(digest, first));
                        queue.push(popped, due(now, first % (1 << id_bits)));
                    } else {
                        let any = (u64::from(dice as u32) * items) >> 32;
                        let id = if step < items { step } else { any };
                        queue.push($item(id), due(now, id));
                    }
                }
                digest
            };
            Lap::timed(work, |digest| digest)
        }
    };
}

impl Steps {
    /// Makes contenders that turn an id into an `I`, and a time into a `P` and back.
    fn contenders<'a, I: Hash + Eq, P: Ord, H: BuildHasher + Default>(
        &'a self,
        item: impl Fn(u64) -> I + Copy + 'a,
        (priority, time): (impl Fn(u64) -> P + Copy + 'a, impl Fn(P) -> u64 + Copy + 'a),
    ) -> Vec<Contender<'a>> {
        let ours = steps!(self, listheap_core::compat::PriorityQueue<I, Reverse<P>, H>, item, priority, time);
        let peer =
            steps!(self, priority_queue::PriorityQueue<I, Reverse<P>, H>, item, priority, time);
        vec![
            Contender::new("listheap", Role::Subject, ours),
            Contender::new("priority-queue", Role::Peer, peer),
        ]
    }

    /// Makes contenders whose priority is a struct, for which ours is given an order with ranks.
    #[cfg(not(lacks = "double_queue"))]
    fn with_an_order(&self) -> Vec<Contender<'_>> {
        type Ours = listheap_core::compat::PriorityQueue<
            u64,
            Reverse<OnlyOrd>,
            Foldhash,
            listheap_core::RankOrder,
        >;
        let (item, time) = (|id: u64| id, |time: OnlyOrd| time.0);
        let mut contenders = self.contenders::<_, _, Foldhash>(item, (OnlyOrd, time));
        contenders[0].run = Box::new(steps!(self, Ours, item, OnlyOrd, time));
        contenders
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
            #[cfg(not(lacks = "double_queue"))]
            if items >= 2000 && pops <= 8 {
                race(
                    "keyed",
                    "foldhash, a struct with `RankOrder`",
                    2.0,
                    &Steps::with_an_order,
                );
            }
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

/// Counters that grow by one, with the least on top. A few items get most hits, so many counters tie.
fn counters(setup: &Setup, track: &mut dyn Track) {
    for (size, items) in [("100", 100), ("1k", 1000), ("30k", 30_000)] {
        let hits = LazyCell::new(|| {
            let dice = Shape::Random.keys(setup.size(500_000), setup.seed);
            let zipf = |dice: u64| (items as f64).powf(f64::from(dice as u32) / 2f64.powi(32));
            Vec::from_iter(dice.into_iter().map(|dice| zipf(dice) as u64 - 1))
        });
        macro_rules! race {
            ($kind:literal, $target:literal, $zero:expr, |$counter:ident| $count:expr) => {
                let row = Row::new("keyed-counters", format!("{size} counters: {}", $kind));
                if track.wants(&row) {
                    let hits = &*hits;
                    let contenders = both!({
                        let mut queue: Queue<_, _> = (0..items).map(|item| (item, $zero)).collect();
                        for item in hits {
                            queue.change_priority_by(item, |Reverse($counter)| $count += 1);
                        }
                        queue.peek().map_or(0, |(_, Reverse($counter))| $count)
                    });
                    track.race(row.target($target), hits.len() as f64, contenders);
                }
            };
        }
        race!("only `Ord`", 1.0, Reverse(OnlyOrd(0)), |counter| counter.0);
        race!("with ranks", 1.2, Reverse(0u64), |counter| *counter);
    }
}

/// A full pool. A step gives any item a new priority, or pops the best or the worst item and pushes it again.
#[cfg(not(lacks = "double_queue"))]
fn both_ends(setup: &Setup, track: &mut dyn Track) {
    for (size, items, ranked) in [("100", 100, 0.9), ("3k", 3000, 1.3), ("400k", 400_000, 2.0)] {
        let items = setup.size(items);
        let dice =
            LazyCell::new(|| Shape::Random.keys((3 * items).max(setup.size(300_000)), setup.seed));
        macro_rules! pool {
            ($name:literal, $role:ident, $queue:ty, $pops:ident, $priority:expr) => {
                Contender::new($name, Role::$role, || {
                    let work = || {
                        let (mut queue, mut digest) = (<$queue>::new(), 0);
                        for (step, &dice) in dice.iter().enumerate() {
                            let item = if step < items {
                                step as u64
                            } else if step % 10 < $pops {
                                let popped = if dice & 1 << 20 == 0 {
                                    queue.pop_min()
                                } else {
                                    queue.pop_max()
                                };
                                popped.expect("the count is steady").0
                            } else {
                                (u64::from(dice as u32) * items as u64) >> 32
                            };
                            digest = fold(digest, item);
                            // The item in the low bits breaks ties, so that both queues pop alike.
                            queue.push(item, $priority(dice >> 32 << 20 | item));
                        }
                        digest
                    };
                    Lap::timed(work, |digest| digest)
                })
            };
        }
        for (mix, pops) in [("most change", 1), ("most pop", 8)] {
            macro_rules! race {
                ($kind:literal, $target:expr, $type:ty, $priority:expr) => {
                    let row = Row::new("keyed-double", format!("{size} items, {mix}: {}", $kind));
                    if track.wants(&row) {
                        let contenders = vec![
                            pool!("listheap", Subject, listheap_core::compat::DoublePriorityQueue<u64, $type>, pops, $priority),
                            pool!("priority-queue", Peer, priority_queue::DoublePriorityQueue<u64, $type>, pops, $priority),
                        ];
                        track.race(row.target($target), dice.len() as f64, contenders);
                    }
                };
            }
            race!("integers", ranked, u64, std::convert::identity);
            race!("only `Ord`", 0.9, OnlyOrd, OnlyOrd);
        }
    }
}

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    steady(setup, track);
    counters(setup, track);
    #[cfg(not(lacks = "double_queue"))]
    both_ends(setup, track);

    let row = Row::new("keyed-types", "Dijkstra on New York, by `push_increase`");
    if let Some(data) = &setup.data
        && track.wants(&row)
    {
        let graph = new_york(data);
        track.race(row, graph.node_count() as f64, dijkstra(&graph));
    }
}
