//! Δ-stepping against the heap, and its effort on graphs that are built to defeat it.

use std::collections::BinaryHeap;
use std::fmt::Debug;
use std::time::Duration;

use petgraph::graph::{DiGraph, NodeIndex};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::phase::{EXAMINED_PER_STEP, Effort, FREE_STEPS};
use crate::graph::adjacency::MIN_NODES_FOR_DELTA_STEPPING;
use crate::graph::cost_summary::CostSummary;
use crate::{Cost, FlatGraph, Network, Queue, SearchError, Searcher, ShortestPaths};

type Arcs<K> = Vec<(u32, u32, K)>;
type Found<K> = Result<ShortestPaths<NodeIndex, K>, SearchError<NodeIndex>>;

fn flatten<K: Cost>(nodes: u32, arcs: &Arcs<K>) -> FlatGraph<NodeIndex, K> {
    let mut graph = DiGraph::<(), K>::new();
    (0..nodes.max(MIN_NODES_FOR_DELTA_STEPPING as u32)).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs.iter().copied());
    FlatGraph::new(&graph, |edge| *edge.weight()).unwrap()
}

/// Exactly the same distances or the same error, and in `found` a tree of shortest paths.
fn assert_same<K: Cost + Debug>(found: Found<K>, expected: Found<K>, arcs: &Arcs<K>) {
    let spell = |paths: &Found<K>| {
        let sorted = |paths: &ShortestPaths<_, _>| {
            let mut all = Vec::from_iter(paths);
            all.sort_by_key(|visit| visit.0);
            (paths.len(), all)
        };
        format!("{:?}", paths.as_ref().map(sorted))
    };
    assert_eq!(spell(&found), spell(&expected));
    let Ok(paths) = found else { return };
    let mut unproved = Vec::from_iter(paths.keys().filter(|&to| paths.predecessor(to).is_some()));
    let is_tight = |&&(from, to, cost): &&(u32, u32, K)| {
        paths.predecessor(to.into()) == Some(from.into())
            && paths[&from.into()].checked_add(cost) == paths.distance(to.into())
    };
    let proved = Vec::from_iter(arcs.iter().filter(is_tight).map(|arc| arc.1.into()));
    let proved = hashbrown::HashSet::<NodeIndex>::from_iter(proved);
    unproved.retain(|node| !proved.contains(node));
    assert_eq!(unproved, []);
    let is_rooted = |node| paths.predecessor(paths.source_of(node).unwrap()).is_none();
    assert!(paths.keys().all(is_rooted));
}

/// Settles a few nodes in order, then all within each of `limits`, and then all.
fn stages<G: Network<Node = NodeIndex>>(
    searcher: &mut Searcher<G, impl Queue<G::Cost>>,
    sources: &[(NodeIndex, G::Cost)],
    limits: &[G::Cost],
) -> Vec<Found<G::Cost>> {
    searcher.start_with_costs(sources.iter().copied()).unwrap();
    let mut found = Vec::new();
    for &limit in limits {
        searcher
            .within(limit)
            .unwrap()
            .visits()
            .take(2)
            .for_each(drop);
        found.push(searcher.settle_all().cloned());
    }
    searcher.start_with_costs(sources.iter().copied()).unwrap();
    found.push(searcher.settle_all().cloned());
    found
}

fn check<K: Cost + Debug>(nodes: u32, arcs: &Arcs<u32>, scale: impl Fn(u32) -> K) {
    let arcs = Vec::from_iter(arcs.iter().map(|&(a, b, cost)| (a, b, scale(cost))));
    let flat = flatten(nodes, &arcs);
    let (mut stepping, mut heap) = (
        flat.searcher(),
        flat.searcher().with_heap(BinaryHeap::new()),
    );
    let sources = [(0, 0), (1, 3), (2, 0)].map(|(node, cost)| (node.into(), scale(cost)));
    for sources in [&sources[..1], &sources, &sources[1..2]] {
        let limits = [scale(2), scale(40), scale(250)];
        let expected = stages(&mut heap, sources, &limits);
        for (found, expected) in stages(&mut stepping, sources, &limits)
            .into_iter()
            .zip(expected)
        {
            assert_same(found, expected, &arcs);
        }
    }
    let expected = heap
        .start([0.into()])
        .and_then(Searcher::settle_all)
        .cloned();
    assert_same(flat.dijkstra(0.into(), None), expected, &arcs);
}

fn graphs() -> impl Strategy<Value = (u32, Arcs<u32>)> {
    (3..120u32, prop::sample::select(&[1, 9, 255u32][..])).prop_flat_map(|(nodes, most)| {
        // Node 1 is a hub.
        let tails = prop_oneof![1 => Just(1), 9 => 0..nodes];
        let arcs = prop::collection::vec((tails, 0..nodes, 0..=most), 0..5 * nodes as usize);
        (Just(nodes), arcs)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1998),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_cost_type_gets_the_heaps_answers((nodes, arcs) in graphs()) {
        check(nodes, &arcs, |cost| cost);
        check(nodes, &arcs, |cost| i128::from(cost) << 90);
        check(nodes, &arcs, |cost| Duration::from_millis(cost.into()));
        check(nodes, &arcs, |cost| f64::from(cost).sqrt() * if cost == 0 { -1.0 } else { 0.1 });
        // Sums that swallow a cost, and an edge that is none.
        check(nodes, &arcs, |cost| if cost == 7 { f32::INFINITY } else { (cost as f32).powi(9) });
        check(nodes, &arcs, |cost| (cost / 4, f64::from(cost % 4) / 3.0));
        #[cfg(feature = "ordered-float")]
        check(nodes, &arcs, |cost| ordered_float::NotNan::new(cost as f32 / 3.0).unwrap());
    }

    #[test]
    fn overflows_are_the_heaps((nodes, arcs) in graphs()) {
        check(nodes, &arcs, |cost| cost as u8);
        check(nodes, &arcs, |cost| (cost % 4 * 20) as u8);
        check(nodes, &arcs, |cost| cost as f32 * 1e36);
    }

    /// So many nodes make one call start with a hash table, and a searcher undo its searches node by node.
    #[test]
    fn a_small_part_of_a_large_graph((_, arcs) in graphs(), nodes in 1000..9000u32) {
        check(nodes, &arcs, |cost| cost);
    }
}

#[test]
fn pairs_that_phases_could_get_wrong_stay_on_the_heap() {
    assert!(CostSummary::of(1, &[(0, (1u8, 100u8)); 2]).is_some());
    assert!(CostSummary::of(1, &[(0, (1u8, 200u8)); 2]).is_none());
    assert!(CostSummary::of(1, &[(0, (1.0f32, 1u8))]).is_none());
}

/// Searches from node 0, checks the answer and the bound on the effort, and returns that.
fn effort<K: Cost + Debug>(arcs: Arcs<K>) -> Effort {
    let nodes = arcs.iter().map(|arc| arc.0.max(arc.1) + 1).max().unwrap();
    let flat = flatten(nodes, &arcs);
    let (mut stepping, mut heap) = (
        flat.searcher(),
        flat.searcher().with_heap(BinaryHeap::new()),
    );
    let found = stepping
        .start([0.into()])
        .and_then(Searcher::settle_all)
        .cloned();
    let expected = heap
        .start([0.into()])
        .and_then(Searcher::settle_all)
        .cloned();
    assert_same(found, expected, &arcs);

    let (spent, size) = (stepping.phases.effort, nodes as usize + arcs.len());
    assert!(spent.steps <= 3 * size + FREE_STEPS, "{spent:?} for {size}");
    assert!(
        spent.examined <= (EXAMINED_PER_STEP + 1) * (size + FREE_STEPS),
        "{spent:?} for {size}"
    );
    spent
}

fn scramble(value: u32) -> u32 {
    value
        .wrapping_mul(value ^ 0x5bd1_e995)
        .wrapping_mul(0x9e37_79b9)
        >> 8
}

fn grid<K>(side: u32, cost: impl Fn(u32) -> K) -> Arcs<K> {
    let around = |at| [(at, at + 1), (at + 1, at), (at, at + side), (at + side, at)];
    let ends = (0..side * (side - 1)).flat_map(around);
    Vec::from_iter(
        (0..)
            .zip(ends)
            .map(|(arc, (a, b))| (a, b, cost(scramble(arc)))),
    )
}

#[test]
fn a_grid_is_expanded_about_once_and_without_the_heap() {
    // Large enough to be prefetched.
    let spent = effort(grid(257, |random| 1 + random % 3000));
    assert_eq!(spent.expanded - spent.reopened, 257 * 257);
    assert!(spent.reopened < spent.expanded / 8, "{spent:?}");
}

#[test]
fn weights_over_every_power_of_two() {
    effort(grid(60, |random| 1u64 << (random % 56)));
    effort(grid(60, |random| 2f64.powi((random % 2000) as i32 - 1000)));
}

#[test]
fn a_light_chain_under_heavy_shortcuts_is_left_to_the_heap() {
    // The shortcuts come farthest first, so each pass down the chain gains just one link.
    const LINKS: u32 = 3000;
    let chain = (1..LINKS).map(|node| (node, node + 1, 1));
    let shortcuts = (1..=LINKS).flat_map(|node| [(0, node, 1_000_000 + 2 * node); 2]);
    assert!(effort(chain.chain(shortcuts).collect()).is_over_budget());
}

#[test]
fn a_hub_that_keeps_coming_nearer_is_left_to_the_heap() {
    const LINKS: u32 = 1000;
    let chain = (0..LINKS).map(|node| (node, node + 1, 1));
    let to_hub = (0..LINKS).map(|node| (node, LINKS + 1, 2 * (LINKS - node)));
    let spokes = (2..5000).map(|leaf| (LINKS + 1, LINKS + leaf, 1_000_000));
    assert!(effort(chain.chain(to_hub).chain(spokes).collect()).is_over_budget());
}

#[test]
fn stars() {
    assert_eq!(
        effort(Vec::from_iter((1..5000).map(|leaf| (0, leaf, leaf)))).expanded,
        5000
    );
    // No Δ gathers more than a few of these leaves, so every phase would examine them all.
    let spread = (1..3000).map(|leaf| (0, leaf, 1.5f64.powi(leaf as i32 - 1500)));
    assert!(effort(spread.collect()).is_over_budget());
}

#[test]
fn one_heavy_edge() {
    for heavy in [1 << 30, u32::MAX] {
        let mut arcs = grid(60, |random| 1 + random % 9);
        arcs.push((0, 3600, heavy));
        assert!(effort(arcs).reopened < 3600 / 4);
    }
}

#[test]
fn a_custom_cost_a_named_heap_and_a_near_goal_get_no_phases() {
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Metres(u8);

    impl Cost for Metres {
        const ZERO: Self = Metres(0);

        fn checked_add(self, other: Self) -> Option<Self> {
            self.0.checked_add(other.0).map(Metres)
        }
    }

    assert!(CostSummary::of(1, &[(0, Metres(1))]).is_none());
    let flat = flatten(2, &vec![(0, 1, 1)]);
    let (mut named, mut default) = (
        flat.searcher().with_heap(BinaryHeap::new()),
        flat.searcher(),
    );
    named.start([0.into()]).unwrap().settle_all().unwrap();
    default
        .start([0.into()])
        .unwrap()
        .settle_to(1.into())
        .unwrap();
    assert!(named.phases.effort.steps == 0 && default.phases.effort.steps == 0);
    default.start([0.into()]).unwrap().settle_all().unwrap();
    assert!(default.phases.effort.steps > 0);
}
