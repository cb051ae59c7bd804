//! Published crates, end to end, on std's heap and on `compat::BinaryHeap`. `run.sh` builds this.

mod inputs;
#[path = "../src/race.rs"]
mod race;
mod workloads;

use std::cell::LazyCell;

use inputs::{Grid, NewYork};
use race::{Contender, Outcome, Role, Row, Setup};

const ROUNDS: usize = 21;
const MS: f64 = 1e6;
const TARGET: f64 = 0.95;

mod original {
    use {geo, pathfinding, petgraph, rstar};
    crate::workloads::workloads!();
}

mod swapped {
    use {
        swapped_geo as geo, swapped_pathfinding as pathfinding, swapped_petgraph as petgraph,
        swapped_rstar as rstar,
    };
    crate::workloads::workloads!();
}

fn main() {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    let Setup { seed, data, .. } = Setup::new(1, 1);

    macro_rules! race {
        ($name:literal, $workload:ident($input:expr $(, $argument:expr)?)) => {
            let row = Row::new("programs", $name).target(TARGET);
            if filters.is_empty() || filters.iter().any(|filter| row.id().contains(filter)) {
                let input = $input;
                let contenders = vec![
                    Contender::new("listheap", Role::Subject, swapped::$workload(&input $(, $argument)?)),
                    Contender::new("std", Role::Peer, original::$workload(&input $(, $argument)?)),
                ];
                Outcome::measure(row, MS, contenders, ROUNDS).print();
            }
        };
    }

    race!(
        "pathfinding, Dijkstra on a 700² grid",
        grid_dijkstra(Grid::new(700, seed))
    );
    race!(
        "pathfinding, A* on a 64² grid",
        grid_astar(Grid::new(64, seed), 400)
    );
    race!(
        "pathfinding, A* on the 15-puzzle",
        puzzle_astar(inputs::puzzles(8, seed))
    );
    if let Some(data) = data {
        let city = LazyCell::new(|| NewYork::read(&data));
        race!("petgraph, spanning tree of New York", spanning_tree(&*city));
        race!("petgraph, Dijkstra on New York", road_dijkstra(&*city));
        race!(
            "rstar, 10 nearest of New York's points",
            nearest(&*city, 10)
        );
        race!("rstar, 1,000 nearest", nearest(&*city, 1000));
    }
    // The last argument is the least area that a point must span to stay.
    race!(
        "geo, `simplify_vw` of 50 points",
        simplify(inputs::walks(4000, 50, seed), 0.5)
    );
    race!(
        "geo, of 9,000 points, few removed",
        simplify(inputs::walks(100, 9000, seed), 0.005)
    );
    race!(
        "geo, of 500,000 points",
        simplify(inputs::walks(1, 500_000, seed), 0.5)
    );
}
