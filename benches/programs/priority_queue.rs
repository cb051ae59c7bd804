//! Published crates, end to end, on priority-queue and on `compat::PriorityQueue`. `run.sh` builds this.

mod inputs;
#[path = "../src/race.rs"]
mod race;
mod rows;

use inputs::{Grid, NewYork};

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
    };
}

mod original {
    use {fast_paths, pubgrub};
    workloads!();
}

mod swapped {
    use {swapped_fast_paths as fast_paths, swapped_pubgrub as pubgrub};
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

fn main() {
    let race::Setup { seed, data, .. } = race::Setup::new(1, 1);
    let grid = grid_arcs(&Grid::new(50, seed));
    rows::rows! {
        "on PriorityQueue", "priority-queue";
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
