//! Square grids for the searches, stored or not.

use listheap_algos::petgraph::graph::NodeIndex;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::graph_inputs::Graph;

pub(super) type Cell = (u32, u32);

/// An open grid in which each arc has a cost of its own, from 1 to `max_cost`.
pub(super) fn grid_of_arcs(side: usize, max_cost: u32, seed: u64) -> Graph {
    let (mut graph, mut rng) = (
        Grid::new(side, 1, 0, seed).to_graph(),
        Pcg64Mcg::seed_from_u64(seed),
    );
    (graph.edge_weights_mut()).for_each(|cost| *cost = rng.random_range(1..=max_cost));
    graph
}

/// A step goes to one of the four cells around, and costs what that cell does.
pub(super) struct Grid {
    side: u32,
    /// Row by row. Zero is a wall.
    costs: Vec<u8>,
}

impl Grid {
    /// Costs run from 1 to `max_cost`. No wall is next to the two corners, to shut them in.
    pub(super) fn new(side: usize, max_cost: u8, percent_walls: u32, seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let cost = |cell| {
            let diagonal = cell % side + cell / side;
            let may_be_wall = (3..2 * side - 4).contains(&diagonal);
            match may_be_wall && rng.random_ratio(percent_walls, 100) {
                true => 0,
                false => rng.random_range(1..=max_cost),
            }
        };
        Self {
            side: side as u32,
            costs: (0..side * side).map(cost).collect(),
        }
    }

    pub(super) fn far_corner(&self) -> Cell {
        (self.side - 1, self.side - 1)
    }

    /// The steps to the far corner, were there no walls.
    #[inline]
    pub(super) fn estimate(&self, (x, y): Cell) -> u32 {
        2 * (self.side - 1) - x - y
    }

    #[inline]
    pub(super) fn steps(&self, (x, y): Cell) -> impl Iterator<Item = (Cell, u32)> {
        let around = [
            (x + 1, y),
            (x, y + 1),
            (x.wrapping_sub(1), y),
            (x, y.wrapping_sub(1)),
        ];
        let inside = around
            .into_iter()
            .filter(|&(x, y)| x < self.side && y < self.side);
        inside
            .map(|cell| (cell, self.costs[self.node(cell).index()].into()))
            .filter(|&(_, cost)| cost > 0)
    }

    #[inline]
    pub(super) fn node(&self, (x, y): Cell) -> NodeIndex {
        (y * self.side + x).into()
    }

    #[inline]
    pub(super) fn cell(&self, node: NodeIndex) -> Cell {
        let number = node.index() as u32;
        (number % self.side, number / self.side)
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = (Cell, Cell, u32)> {
        let cells = (0..self.costs.len()).map(|number| self.cell(NodeIndex::new(number)));
        cells.flat_map(|from| self.steps(from).map(move |(to, cost)| (from, to, cost)))
    }

    pub(super) fn to_graph(&self) -> Graph {
        Graph::from_edges(
            self.arcs()
                .map(|(from, to, cost)| (self.node(from), self.node(to), cost)),
        )
    }
}
