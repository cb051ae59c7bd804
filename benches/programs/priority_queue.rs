//! Published crates, end to end, on priority-queue and on listheap's queues by key. `run.sh` builds this.

mod inputs;
#[path = "../src/race.rs"]
mod race;
mod rows;

use inputs::{Grid, NewYork};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// A macro, so that the same code is compiled against both copies of each crate.
macro_rules! workloads {
    () => {
        use pubgrub::{OfflineDependencyProvider, Ranges};
        use rand::{RngExt, SeedableRng};
        use rand_pcg::Pcg64Mcg;

        use crate::race::{Lap, fold};

        type Registry = OfflineDependencyProvider<u32, Ranges<u32>>;

        const VERSIONS: u32 = 8;

        /// Package 0 needs a tenth of the others. Each version of those needs a few later packages,
        /// within ranges that all allow version 1: so there are conflicts, and also a solution.
        fn registry(packages: u32, rng: &mut Pcg64Mcg) -> Registry {
            let mut registry = Registry::new();
            let direct = (1..packages).step_by(10).map(|id| (id, Ranges::full()));
            registry.add_dependencies(0, 1u32, direct);
            for (id, version) in (1..packages).flat_map(|id| (1..=VERSIONS).map(move |v| (id, v))) {
                let count = rng.random_range(0..6).min(packages - 1 - id);
                let needs = (0..count).map(|_| {
                    let other = rng.random_range(id + 1..packages);
                    let newest = rng.random_range(2..4 * VERSIONS);
                    (other, Ranges::between(1u32, newest))
                });
                registry.add_dependencies(id, version, needs);
            }
            registry
        }

        pub fn resolve(registries: usize, packages: u32, seed: u64) -> impl FnMut() -> Lap {
            let rng = &mut Pcg64Mcg::seed_from_u64(seed);
            let registries: Vec<_> = (0..registries).map(|_| registry(packages, rng)).collect();
            let solve = |registry: &Registry| {
                let chosen = pubgrub::resolve(registry, 0, 1u32).expect("there is a solution");
                chosen.iter().map(|(id, v)| u64::from(id * v)).sum()
            };
            move || Lap::timed(|| registries.iter().map(solve).fold(0, fold), |sum| sum)
        }

        /// Builds a contraction hierarchy. Ties change its shape, but not the distances in it.
        pub fn contract(arcs: &[(usize, usize, u32)]) -> impl FnMut() -> Lap {
            let mut graph = fast_paths::InputGraph::new();
            for &(from, to, cost) in arcs {
                graph.add_edge(from, to, cost as usize);
            }
            graph.freeze();
            let nodes = graph.get_num_nodes();
            let distances = move |hierarchy: fast_paths::FastGraph| {
                let trip = |from| fast_paths::calc_path(&hierarchy, from, from * 7919 % nodes);
                let paths = (0..nodes).step_by(nodes / 50).filter_map(trip);
                paths.map(|path| path.get_weight() as u64).fold(0, fold)
            };
            move || Lap::timed(|| fast_paths::prepare(&graph), distances)
        }

        /// Finds the `k` most frequent items of a stream, and halves the counts after every `period` items.
        /// Ties change which rare items are kept, but not the most frequent one.
        pub fn most_frequent(stream: &[u64], k: usize, period: usize) -> impl FnMut() -> Lap {
            let count = move || {
                let mut summary = topk::FilteredSpaceSaving::new(k);
                for items in stream.chunks(period) {
                    summary.decay(0.5);
                    items.iter().for_each(|&item| summary.insert(item, 1));
                }
                summary.into_sorted_vec()
            };
            move || Lap::timed(count, |items| items[0].0)
        }

        /// Finds the minimum cut of a ring with random chords, whose weights are 1 to 9.
        pub fn minimum_cut(nodes: u32, degree: u32, seed: u64) -> impl FnMut() -> Lap {
            use rustworkx_core::{connectivity::stoer_wagner_min_cut, petgraph::graph::UnGraph};

            let rng = &mut Pcg64Mcg::seed_from_u64(seed);
            let edges = (0..nodes * degree / 2).map(|at| {
                let step = if at < nodes {
                    1
                } else {
                    rng.random_range(1..nodes)
                };
                (at % nodes, (at + step) % nodes, rng.random_range(1..10u64))
            });
            let graph = UnGraph::<(), u64>::from_edges(edges);
            let weight =
                |cut: Result<Option<(u64, _)>, ()>| cut.ok().flatten().expect("it has nodes").0;
            move || {
                Lap::timed(
                    || stoer_wagner_min_cut(&graph, |edge| Ok(*edge.weight())),
                    weight,
                )
            }
        }

        /// Finds the `k` nearest of 10,000 random points in a cube, for many queries, on a double-ended queue.
        pub fn nearest(k: usize, queries: usize, seed: u64) -> impl FnMut() -> Lap {
            use abd_clam::{Cakes, PartitionCriteria, VecDataset, knn::Algorithm};

            fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
                (0..3)
                    .map(|axis| (a[axis] - b[axis]).powi(2))
                    .sum::<f64>()
                    .sqrt()
            }
            let rng = &mut Pcg64Mcg::seed_from_u64(seed);
            let mut points = |count| Vec::from_iter((0..count).map(|_| rng.random::<[f64; 3]>()));
            let data = VecDataset::new("cube".into(), points(10_000), distance, false);
            let index = Cakes::new(
                data,
                Some(seed),
                PartitionCriteria::new(false).with_min_cardinality(1),
            );
            let queries = points(queries);
            let search = move |&query: &[f64; 3]| {
                let hits = index.knn_search(query, k, Algorithm::SieveV1);
                hits.iter()
                    .map(|hit| hit.1.to_bits())
                    .fold(0, u64::wrapping_add)
            };
            move || Lap::timed(|| queries.iter().map(&search).fold(0, fold), |sum| sum)
        }
    };
}

mod original {
    use {abd_clam, fast_paths, pubgrub, rustworkx_core, topk};
    workloads!();
}

mod swapped {
    use {
        swapped_abd_clam as abd_clam, swapped_fast_paths as fast_paths, swapped_pubgrub as pubgrub,
        swapped_rustworkx_core as rustworkx_core, swapped_topk as topk,
    };
    workloads!();
}

fn grid_arcs(grid: &Grid) -> Vec<(usize, usize, u32)> {
    let arcs_from = |from| {
        let steps = grid.steps((from % grid.side, from / grid.side));
        steps.map(move |((x, y), cost)| (from, y * grid.side + x, cost))
    };
    (0..grid.side * grid.side).flat_map(arcs_from).collect()
}

/// The roads among the first `nodes` crossings.
fn district(city: &NewYork, nodes: u32) -> Vec<(usize, usize, u32)> {
    let arcs = city.arcs.iter().filter(|arc| arc.0.max(arc.1) < nodes);
    arcs.map(|&(from, to, cost)| (from as usize, to as usize, cost))
        .collect()
}

/// Draws items from a million, of which the n-th is about 1/n as frequent as the first.
fn zipf_stream(len: usize, seed: u64) -> Vec<u64> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    (0..len)
        .map(|_| 1e6_f64.powf(rng.random()) as u64)
        .collect()
}

fn main() {
    let race::Setup { seed, data, .. } = race::Setup::new(1, 1);
    let grid = grid_arcs(&Grid::new(50, seed));
    let stream = zipf_stream(1_000_000, seed);
    rows::rows! {
        "on DoublePriorityQueue", "priority-queue";
        "abd-clam, 10 nearest" => nearest(10, 200, seed);
        "abd-clam, 1,000 nearest" => nearest(1000, 20, seed);
    }
    rows::rows! {
        "on PriorityQueue", "priority-queue";
        "topk, k = 100" => most_frequent(&stream, 100, usize::MAX);
        "topk, k = 1,000" => most_frequent(&stream, 1000, usize::MAX);
        "topk, k = 10,000" => most_frequent(&stream, 10_000, usize::MAX);
        "topk, with decay" => most_frequent(&stream, 1000, 10_000);
        "rustworkx-core, minimum cut of 80 nodes" => minimum_cut(80, 20, seed);
        "rustworkx-core, minimum cut of 600 nodes" => minimum_cut(600, 6, seed);
        "pubgrub, 100 registries of 100 packages" => resolve(100, 100, seed);
        "pubgrub, 5,000 packages" => resolve(1, 5000, seed);
        "fast_paths, preparing a 50² grid" => contract(&grid);
    }
    if let Some(data) = data {
        let roads = district(&NewYork::read(&data), 20_000);
        rows::rows! {
            "on PriorityQueue", "priority-queue";
            "fast_paths, 20,000 nodes of New York" => contract(&roads);
        }
    }
}
