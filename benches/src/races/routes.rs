//! What a route service asks of a road map: a far goal, alternative routes, and all that is nearby.

use std::cell::LazyCell;
use std::iter;

use listheap_algos::petgraph::algo;
use listheap_algos::petgraph::graph::{NodeIndex, UnGraph};
use listheap_algos::petgraph::visit::EdgeRef;
use listheap_algos::{FlatGraph, bidirectional_dijkstra};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::graph_inputs::{Graph, MS, NEW_YORK, NODES_IN_A_LAP, US};
use super::graph_inputs::{answering, checksum, cost, flatten, new_york, road_map, total};
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Row, Setup, Track};

/// A lap has at least this many goals, since one may be near and the next far.
const MIN_GOALS: usize = 8;

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let Some(data) = &setup.data else { return };
    for (name, file, goal_target, paths_target) in [
        ("Rome", "rome99.gr", 3.5, Some(10.0)),
        ("Bremen", "bremen_dist.gr", 4.0, Some(30.0)),
        // `pathfinding` takes minutes to find five paths here.
        ("New York", NEW_YORK, 5.5, None),
    ] {
        let roads = LazyCell::new(|| road_map(data, file));
        let row = Row::new("routes", format!("to a random goal: {name}")).target(goal_target);
        if track.wants(&row) {
            to_random_goals(row, &roads, setup, track);
        }
        let row = Row::new("bidirectional", name).target(1.0);
        if track.wants(&row) {
            from_both_ends(row, &roads, setup, track);
        }
        #[cfg(not(lacks = "routes"))]
        if let Some(target) = paths_target {
            let row = Row::new("routes", format!("the 5 shortest paths: {name}")).target(target);
            if track.wants(&row) {
                five_shortest_paths(row, &roads, setup, track);
            }
        }
    }

    let roads = LazyCell::new(|| new_york(data));
    let row = Row::new("routes", "undirected, built and searched once: New York").target(4.0);
    if track.wants(&row) {
        undirected_for_one_search(row, &roads, setup, track);
    }
    let row = Row::new("routes", "all within a small radius: New York").target(1.2);
    if track.wants(&row) {
        within_a_radius(row, &roads, setup, track);
    }
}

fn random_nodes(graph: &Graph, seed: u64) -> impl Iterator<Item = NodeIndex> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    iter::repeat_with(move || NodeIndex::new(rng.random_range(0..graph.node_count())))
}

/// Random starts, each with a random goal that it can reach.
fn trips(graph: &Graph, count: usize, setup: &Setup) -> Vec<(NodeIndex, NodeIndex)> {
    let pairs = random_nodes(graph, setup.seed).zip(random_nodes(graph, !setup.seed));
    let is_connected = |&(start, goal): &_| algo::has_path_connecting(graph, start, goal, None);
    pairs
        .filter(is_connected)
        .take(count.div_ceil(setup.shrink))
        .collect()
}

fn goals_in_a_lap(graph: &Graph) -> usize {
    (2 * NODES_IN_A_LAP / graph.node_count()).max(MIN_GOALS)
}

fn to_random_goals(row: Row, graph: &Graph, setup: &Setup, track: &mut dyn Track) {
    let (trips, flat) = (
        trips(graph, goals_in_a_lap(graph), setup),
        flatten::<u32>(graph),
    );
    let mut searcher = flat.searcher();
    let contenders = vec![
        answering("listheap", Subject, &trips, |a, b| {
            searcher.start([a]).ok()?.settle_to(b).ok()?
        }),
        answering("without a Searcher", Aside, &trips, |a, b| {
            flat.dijkstra(a, Some(b)).ok()?.distance(b)
        }),
        answering("petgraph", Peer, &trips, |a, b| {
            algo::dijkstra(graph, a, Some(b), cost::<u32>)
                .get(&b)
                .copied()
        }),
    ];
    track.race(row, MS * trips.len() as f64, contenders);
}

fn from_both_ends(row: Row, graph: &Graph, setup: &Setup, track: &mut dyn Track) {
    let mut trips = trips(graph, goals_in_a_lap(graph), setup);
    // petgraph has another answer from a node to itself.
    trips.retain(|(start, goal)| start != goal);
    let mut searcher = flatten::<u32>(graph).into_searcher();
    let contenders = vec![
        answering("on FlatGraph", Subject, &trips, |a, b| {
            Some(searcher.bidirectional_dijkstra(a, b).ok()??.distance)
        }),
        answering("on Graph", Aside, &trips, |a, b| {
            Some(
                bidirectional_dijkstra(graph, a, b, cost::<u32>)
                    .ok()??
                    .distance,
            )
        }),
        answering("petgraph", Peer, &trips, |a, b| {
            algo::bidirectional_dijkstra(graph, a, b, cost::<u32>)
        }),
    ];
    track.race(row, US * trips.len() as f64, contenders);
}

#[cfg(not(lacks = "routes"))]
fn five_shortest_paths(row: Row, roads: &Graph, setup: &Setup, track: &mut dyn Track) {
    // `pathfinding` takes the first of parallel edges, and not the cheapest.
    let mut graph = roads.clone();
    graph.clear_edges();
    for edge in roads.edge_references() {
        graph.update_edge(edge.source(), edge.target(), *edge.weight());
    }
    let trips = trips(&graph, (30_000 / graph.node_count()).max(2), setup);
    let (flat, successors) = (flatten::<u32>(&graph), |&node: &_| steps(&graph, node));
    let contenders = vec![
        answering("listheap", Subject, &trips, |a, b| {
            let paths = flat.shortest_simple_paths(a, b).ok()?.take(5);
            Some(total(paths.flatten().map(|path| path.distance)))
        }),
        answering("pathfinding", Peer, &trips, |a, b| {
            let paths = pathfinding::prelude::yen(&a, successors, |&node| node == b, 5);
            Some(total(paths.into_iter().map(|path| path.1)))
        }),
    ];
    track.race(row, MS * trips.len() as f64, contenders);
}

fn steps(graph: &Graph, node: NodeIndex) -> impl Iterator<Item = (NodeIndex, u32)> {
    graph.edges(node).map(|edge| (edge.target(), cost(edge)))
}

fn undirected_for_one_search(row: Row, roads: &Graph, setup: &Setup, track: &mut dyn Track) {
    // The file has each road twice, once in each direction.
    let once = roads
        .edge_references()
        .filter(|arc| arc.source() < arc.target());
    let graph =
        UnGraph::<(), u32>::from_edges(once.map(|arc| (arc.source(), arc.target(), *arc.weight())));
    let start = random_nodes(roads, setup.seed)
        .next()
        .expect("the nodes never end");
    let ours = || FlatGraph::new(&graph, cost::<u32>)?.dijkstra(start, None);
    let petgraph = || algo::dijkstra(&graph, start, None, cost::<u32>);
    let contenders = vec![
        Contender::new("listheap", Subject, || Lap::timed(ours, checksum)),
        Contender::new("petgraph", Peer, || {
            Lap::timed(petgraph, |found| total(found.into_values()))
        }),
    ];
    track.race(row, MS, contenders);
}

fn within_a_radius(row: Row, graph: &Graph, setup: &Setup, track: &mut dyn Track) {
    /// In New York, this takes in about 20 nodes.
    const RADIUS: u32 = 4000;
    let starts = random_nodes(graph, setup.seed).take(setup.size(NODES_IN_A_LAP / 20));
    let circles = Vec::from_iter(starts.map(|start| (start, RADIUS)));
    let mut searcher = flatten::<u32>(graph).into_searcher();
    let contenders = vec![
        answering("listheap", Subject, &circles, |start, radius| {
            let paths = searcher
                .start([start])
                .ok()?
                .within(radius)
                .ok()?
                .settle_all()
                .ok()?;
            Some(total(paths.iter().map(|(_, distance)| distance)))
        }),
        answering("pathfinding", Peer, &circles, |start, radius| {
            let reached = pathfinding::prelude::dijkstra_reach(&start, |&node| steps(graph, node));
            Some(total(
                reached
                    .map(|item| item.total_cost)
                    .take_while(|&distance| distance <= radius),
            ))
        }),
    ];
    track.race(row, US * circles.len() as f64, contenders);
}
