//! What the programs do. A macro, so that the same code is compiled against both copies of each crate.
//!
//! Each function prepares off the clock, and returns a lap. Its answer does not depend on how ties fall.

macro_rules! workloads {
    () => {
        use geo::SimplifyVw;
        use petgraph::data::Element;
        use petgraph::graph::{DiGraph, UnGraph};

        use crate::inputs::{Grid, NewYork, Puzzle, manhattan};
        use crate::race::{Lap, fold};

        fn timed(work: impl Fn() -> u64) -> impl FnMut() -> Lap {
            move || Lap::timed(&work, |answer| answer)
        }

        fn length<N>(path: Option<(Vec<N>, u32)>) -> u64 {
            path.expect("there is a path").1.into()
        }

        pub fn grid_dijkstra(grid: &Grid) -> impl FnMut() -> Lap {
            let corner = (grid.side - 1, grid.side - 1);
            timed(move || {
                let steps = |&cell: &_| grid.steps(cell);
                length(pathfinding::prelude::dijkstra(&(0, 0), steps, |&cell| {
                    cell == corner
                }))
            })
        }

        pub fn grid_astar(grid: &Grid, trips: usize) -> impl FnMut() -> Lap {
            let trips = grid.trips(trips);
            let search = move |&[start, goal]: &[_; 2]| {
                let (steps, estimate) = (
                    |&cell: &_| grid.steps(cell),
                    |&cell: &_| manhattan(cell, goal),
                );
                length(pathfinding::prelude::astar(
                    &start,
                    steps,
                    estimate,
                    |&cell| cell == goal,
                ))
            };
            timed(move || trips.iter().map(search).fold(0, fold))
        }

        pub fn puzzle_astar(puzzles: &[Puzzle]) -> impl FnMut() -> Lap {
            let solve = |start: &Puzzle| {
                let is_solved = |puzzle: &Puzzle| puzzle.estimate() == 0;
                length(pathfinding::prelude::astar(
                    start,
                    |puzzle| puzzle.moves(),
                    Puzzle::estimate,
                    is_solved,
                ))
            };
            timed(move || puzzles.iter().map(solve).fold(0, fold))
        }

        pub fn spanning_tree(city: &NewYork) -> impl FnMut() -> Lap {
            let roads = city.arcs.iter().filter(|(from, to, _)| from < to);
            let graph = UnGraph::<(), u32>::from_edges(roads);
            let weight = |element| match element {
                Element::Edge { weight, .. } => u64::from(weight),
                Element::Node { .. } => 0,
            };
            timed(move || petgraph::algo::min_spanning_tree(&graph).map(weight).sum())
        }

        pub fn road_dijkstra(city: &NewYork) -> impl FnMut() -> Lap {
            let graph = DiGraph::<(), u32>::from_edges(&city.arcs);
            move || {
                let search =
                    || petgraph::algo::dijkstra(&graph, 0.into(), None, |arc| *arc.weight());
                Lap::timed(search, |found| found.into_values().map(u64::from).sum())
            }
        }

        /// Queries from points all over the map, which find about 200,000 neighbours in all.
        pub fn nearest(city: &NewYork, count: usize) -> impl FnMut() -> Lap {
            let tree = rstar::RTree::bulk_load(city.points.clone());
            let stride = city.points.len() * count / 200_000;
            timed(move || {
                let found = city.points.iter().step_by(stride).flat_map(|&point| {
                    tree.nearest_neighbor_iter_with_distance_2(point)
                        .take(count)
                });
                found.map(|(_, distance)| distance.to_bits()).fold(0, fold)
            })
        }

        pub fn simplify(lines: &[Vec<[f64; 2]>], least_area: f64) -> impl FnMut() -> Lap {
            let lines: Vec<_> = lines.iter().cloned().map(geo::LineString::from).collect();
            move || {
                let simplify = || {
                    lines
                        .iter()
                        .map(|line| line.simplify_vw(least_area))
                        .collect()
                };
                Lap::timed(simplify, |lines: Vec<geo::LineString>| {
                    lines
                        .iter()
                        .flatten()
                        .map(|point| point.x.to_bits())
                        .fold(0, fold)
                })
            }
        }
    };
}
pub(crate) use workloads;
