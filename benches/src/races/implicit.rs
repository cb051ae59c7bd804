//! Searches without a stored graph, against pathfinding's with the very same closures.

use std::hash::Hash;
use std::hint::black_box;

use listheap_algos::implicit;
use rand::SeedableRng;
use rand::seq::IteratorRandom;
use rand_pcg::Pcg64Mcg;

use super::graph_inputs::total;
use super::grids::{Cell, Grid};
use crate::race::Role::{Peer, Subject};
use crate::race::{Contender, Lap, Row, Setup, Track};

trait Problem {
    type Node: Clone + Eq + Hash;

    fn start(&self) -> Self::Node;
    fn successors(&self, node: Self::Node) -> impl Iterator<Item = (Self::Node, u32)>;
    fn estimate(&self, node: &Self::Node) -> u32;
    fn is_goal(&self, node: &Self::Node) -> bool;
}

#[derive(Clone, Copy)]
enum Search {
    Dijkstra,
    AStar,
}

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    use Search::{AStar, Dijkstra};

    let (large, small) = (setup.size(700 * 700).isqrt(), setup.size(64 * 64).isqrt());
    // Each row has far more nodes than a processor can learn the branches of.
    let tiny_grids = setup.size(20_000) as u64;
    for (name, search, side, max_cost, walls, count, target) in [
        (
            "Dijkstra, 700² grid, costs 1 to 9",
            Dijkstra,
            large,
            9,
            0,
            1,
            1.3,
        ),
        ("A*, 700² grid, 25% walls", AStar, large, 1, 25, 3, 1.3),
        ("A*, 64² grid, costs 1 to 9", AStar, small, 9, 0, 100, 1.3),
        ("A*, 64² grid, 25% walls", AStar, small, 1, 25, 500, 1.3),
        (
            "Dijkstra, 5² grid, costs 1 to 9",
            Dijkstra,
            5,
            9,
            0,
            tiny_grids,
            1.0,
        ),
        ("A*, 5² grid, 25% walls", AStar, 5, 1, 25, tiny_grids, 1.0),
    ] {
        let grid = |at| Grid::new(side, max_cost, walls, setup.seed + at);
        let row = Row::new("implicit", name).target(target);
        race(row, search, (0..count).map(grid), track);
    }
    let puzzle = |at| Puzzle::shuffled(if setup.shrink > 1 { 12 } else { 40 }, setup.seed + at);
    let row = Row::new("implicit", "A*, 15-puzzle").target(1.3);
    race(row, AStar, (0..10).map(puzzle), track);
}

/// A figure is the microseconds that a problem takes.
fn race<P: Problem>(
    row: Row,
    search: Search,
    problems: impl Iterator<Item = P>,
    track: &mut dyn Track,
) {
    if !track.wants(&row) {
        return;
    }
    let problems = &Vec::from_iter(problems);
    let solving = |name, role, solve: fn(&P, Search) -> Option<u32>| {
        let sum = move || total(problems.iter().filter_map(|problem| solve(problem, search)));
        Contender::new(name, role, move || Lap::timed(sum, |sum| sum))
    };
    let contenders = vec![
        solving("listheap", Subject, ours),
        solving("pathfinding", Peer, theirs),
    ];
    track.race(row, 1e3 * problems.len() as f64, contenders);
}

fn ours<P: Problem>(problem: &P, search: Search) -> Option<u32> {
    let successors = |node: &P::Node| problem.successors(node.clone());
    let (start, is_goal) = (problem.start(), |node: &_| problem.is_goal(node));
    let path = match search {
        Search::Dijkstra => implicit::dijkstra(&start, successors, is_goal),
        Search::AStar => {
            implicit::astar(&start, successors, |node| problem.estimate(node), is_goal)
        }
    };
    Some(black_box(path).ok()??.distance)
}

fn theirs<P: Problem>(problem: &P, search: Search) -> Option<u32> {
    use pathfinding::prelude::{astar, dijkstra};

    let successors = |node: &P::Node| problem.successors(node.clone());
    let (start, is_goal) = (problem.start(), |node: &_| problem.is_goal(node));
    let path = match search {
        Search::Dijkstra => dijkstra(&start, successors, is_goal),
        Search::AStar => astar(&start, successors, |node| problem.estimate(node), is_goal),
    };
    Some(black_box(path)?.1)
}

impl Problem for Grid {
    type Node = Cell;

    fn start(&self) -> Cell {
        (0, 0)
    }

    fn successors(&self, cell: Cell) -> impl Iterator<Item = (Cell, u32)> {
        self.steps(cell)
    }

    fn estimate(&self, &cell: &Cell) -> u32 {
        self.estimate(cell)
    }

    fn is_goal(&self, &cell: &Cell) -> bool {
        cell == self.far_corner()
    }
}

/// The tile in each place, row by row. Tile 0 is the gap.
type Board = [u8; 16];

const SOLVED: Board = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

struct Puzzle(Board);

impl Puzzle {
    fn shuffled(moves: usize, seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let (mut before, mut board) = (SOLVED, SOLVED);
        for _ in 0..moves {
            let onward = slides(board)
                .filter(|next| *next != before)
                .choose(&mut rng);
            (before, board) = (board, onward.expect("even a corner has two slides"));
        }
        Self(board)
    }
}

fn slides(board: Board) -> impl Iterator<Item = Board> {
    let gap = board.iter().position(|&tile| tile == 0).unwrap_or(0);
    let places = [
        gap.checked_sub(4),
        (gap < 12).then_some(gap + 4),
        (gap % 4 > 0).then(|| gap - 1),
        (gap % 4 < 3).then_some(gap + 1),
    ];
    places.into_iter().flatten().map(move |place| {
        let mut next = board;
        next.swap(gap, place);
        next
    })
}

impl Problem for Puzzle {
    type Node = Board;

    fn start(&self) -> Board {
        self.0
    }

    fn successors(&self, board: Board) -> impl Iterator<Item = (Board, u32)> {
        slides(board).map(|next| (next, 1))
    }

    fn estimate(&self, board: &Board) -> u32 {
        let tiles = (0u8..).zip(*board).filter(|&(_, tile)| tile > 0);
        let steps =
            |(at, tile): (u8, u8)| (at % 4).abs_diff(tile % 4) + (at / 4).abs_diff(tile / 4);
        tiles.map(steps).map(u32::from).sum()
    }

    fn is_goal(&self, board: &Board) -> bool {
        *board == SOLVED
    }
}
