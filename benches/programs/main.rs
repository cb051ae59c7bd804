//! Published crates, end to end, on std's heap and on `compat::BinaryHeap`. `run.sh` builds this.

mod inputs;
#[path = "../src/race.rs"]
mod race;
mod rows;
mod workloads;

use std::cell::LazyCell;

use inputs::{Grid, NewYork};
use race::Setup;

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
    let Setup { seed, data, .. } = Setup::new(1, 1);
    let [large, small] = [700, 64].map(|side| Grid::new(side, seed));
    let puzzles = inputs::puzzles(8, seed);
    rows::rows! {
        "programs", "std";
        "pathfinding, Dijkstra on a 700² grid" => grid_dijkstra(&large);
        "pathfinding, A* on a 64² grid" => grid_astar(&small, 400);
        "pathfinding, A* on the 15-puzzle" => puzzle_astar(&puzzles);
    }
    if let Some(data) = data {
        let city = LazyCell::new(|| NewYork::read(&data));
        rows::rows! {
            "programs", "std";
            "petgraph, spanning tree of New York" => spanning_tree(&city);
            "petgraph, Dijkstra on New York" => road_dijkstra(&city);
            "rstar, 10 nearest of New York's points" => nearest(&city, 10);
            "rstar, 1,000 nearest" => nearest(&city, 1000);
        }
    }
    let [short, medium, long] =
        [(4000, 50), (100, 9000), (1, 500_000)].map(|(count, len)| inputs::walks(count, len, seed));
    // The last argument is the least area that a point must span to stay.
    rows::rows! {
        "programs", "std";
        "geo, `simplify_vw` of 50 points" => simplify(&short, 0.5);
        "geo, of 9,000 points, few removed" => simplify(&medium, 0.005);
        "geo, of 500,000 points" => simplify(&long, 0.5);
    }
}
