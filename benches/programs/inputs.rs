//! What the programs are given, in no crate's own types.

use std::fs::File;
use std::path::Path;

use listheap_dimacs::{CoordinateFile, GraphFile};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub type Cell = (usize, usize);

/// The cells beside one in a square of this side.
#[inline]
fn beside((x, y): Cell, side: usize) -> impl Iterator<Item = Cell> {
    let cells = [
        (x + 1, y),
        (x, y + 1),
        (x.wrapping_sub(1), y),
        (x, y.wrapping_sub(1)),
    ];
    cells
        .into_iter()
        .filter(move |&(x, y)| x < side && y < side)
}

#[inline]
pub fn manhattan(a: Cell, b: Cell) -> u32 {
    (a.0.abs_diff(b.0) + a.1.abs_diff(b.1)) as u32
}

/// A square of cells that cost 1 to 9 to enter.
pub struct Grid {
    pub side: usize,
    costs: Vec<u8>,
    seed: u64,
}

impl Grid {
    pub fn new(side: usize, seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let costs = (0..side * side).map(|_| rng.random_range(1..=9)).collect();
        Self { side, costs, seed }
    }

    #[inline]
    pub fn steps(&self, from: Cell) -> impl Iterator<Item = (Cell, u32)> {
        beside(from, self.side).map(|(x, y)| ((x, y), self.costs[y * self.side + x].into()))
    }

    /// Random starts and goals.
    pub fn trips(&self, count: usize) -> Vec<[Cell; 2]> {
        let mut rng = Pcg64Mcg::seed_from_u64(self.seed);
        let mut cell = || {
            (
                rng.random_range(0..self.side),
                rng.random_range(0..self.side),
            )
        };
        (0..count).map(|_| [cell(), cell()]).collect()
    }
}

/// The tile in each place of a 15-puzzle. Tile 0 is the gap, and each belongs at its own number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Puzzle([u8; 16]);

fn cell(place: usize) -> Cell {
    (place % 4, place / 4)
}

impl Puzzle {
    #[inline]
    pub fn moves(self) -> impl Iterator<Item = (Self, u32)> {
        let gap = self.0.iter().position(|&tile| tile == 0).expect("a gap");
        beside(cell(gap), 4).map(move |(x, y)| {
            let mut next = self;
            next.0.swap(gap, 4 * y + x);
            (next, 1)
        })
    }

    /// At most the moves that are left, and 0 once it is solved.
    #[inline]
    pub fn estimate(&self) -> u32 {
        let tiles = self.0.iter().enumerate().filter(|&(_, &tile)| tile != 0);
        tiles
            .map(|(place, &tile)| manhattan(cell(place), cell(tile.into())))
            .sum()
    }
}

/// Puzzles that are each 42 random moves from solved, none of which undoes the one before.
pub fn puzzles(count: usize, seed: u64) -> Vec<Puzzle> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let solved = Puzzle(std::array::from_fn(|place| place as u8));
    let mut step = |(before, now): (Puzzle, Puzzle), _| {
        let onward: Vec<_> = now.moves().filter(|&(next, _)| next != before).collect();
        (now, onward[rng.random_range(0..onward.len())].0)
    };
    (0..count)
        .map(|_| (0..42).fold((solved, solved), &mut step).1)
        .collect()
}

/// Random walks in the plane, with steps of up to 1 along each axis.
pub fn walks(count: usize, points: usize, seed: u64) -> Vec<Vec<[f64; 2]>> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let mut step = |at: &[f64; 2]| Some(at.map(|axis| axis + rng.random_range(-1.0..1.0)));
    let walk = |_| {
        std::iter::successors(Some([0.0; 2]), &mut step)
            .take(points)
            .collect()
    };
    (0..count).map(walk).collect()
}

/// The road map of the 9th DIMACS Challenge, with nodes numbered from 0.
pub struct NewYork {
    pub arcs: Vec<(u32, u32, u32)>,
    pub points: Vec<[f64; 2]>,
}

impl NewYork {
    pub fn read(data: &Path) -> Self {
        let open = |kind| {
            let path = data.join(format!("graphs/USA-road-d.NY.{kind}.gz"));
            File::open(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"))
        };
        let graph = GraphFile::<u32>::read(open("gr")).expect("New York's graph");
        let places = CoordinateFile::<f64>::read(open("co")).expect("New York's coordinates");
        Self {
            arcs: graph
                .edges()
                .iter()
                .map(|arc| (arc.from - 1, arc.to - 1, arc.weight))
                .collect(),
            points: places
                .records()
                .iter()
                .map(|place| [place.x, place.y])
                .collect(),
        }
    }
}
