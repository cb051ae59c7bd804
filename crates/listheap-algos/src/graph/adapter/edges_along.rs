//! From a path's nodes to its edges.

use petgraph::visit::{EdgeRef, IntoEdges};

use super::quirks::EdgeLists;
use crate::Cost;
use crate::search::cost::is_valid;

/// Returns the edges that a shortest path through `nodes` takes: at each step, the cheapest.
///
/// Give it the graph and the costs that found the path, by any search, a
/// [`FlatGraph`](crate::FlatGraph)'s included. It returns `None` if some step has no edge of a
/// valid, finite cost. Takes time proportional to the edges out of `nodes`, or in a reversed
/// `MatrixGraph`, to the whole matrix and to its edges for each step.
///
/// ```
/// use listheap_algos::petgraph::{Graph, visit::EdgeRef};
/// use listheap_algos::{dijkstra, edges_along};
///
/// let mut graph = Graph::new();
/// let [a, b] = ["a", "b"].map(|name| graph.add_node(name));
/// let [bridge, _ferry] = [1, 9].map(|cost| graph.add_edge(a, b, cost));
///
/// let nodes = dijkstra(&graph, a, Some(b), |edge| *edge.weight())?.path_to(b).unwrap();
/// let edges = edges_along(&graph, &nodes, |edge| *edge.weight()).unwrap();
/// assert_eq!(edges[0].id(), bridge);
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Panics
/// If the graph's `edges` does, as a `Csr`'s does for a node that it lacks.
pub fn edges_along<G, F, K>(
    graph: G,
    nodes: &[G::NodeId],
    mut edge_cost: F,
) -> Option<Vec<G::EdgeRef>>
where
    G: IntoEdges,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    let lists = EdgeLists::of::<G>();
    let all_arcs = (!lists.has_outgoing()).then(|| Vec::from_iter(lists.all_arcs(graph)));
    let cheapest = |step: &[G::NodeId]| {
        let joins = |edge: &G::EdgeRef| {
            [edge.source(), edge.target()] == step || [edge.target(), edge.source()] == step
        };
        let listed = all_arcs
            .is_none()
            .then(|| graph.edges(step[0]).filter(joins));
        let relisted = all_arcs.iter().flatten().filter(|arc| arc.0 == step);
        (listed.into_iter().flatten())
            .chain(relisted.map(|arc| arc.1))
            .map(|edge| (edge, edge_cost(edge)))
            .filter(|&(_, cost)| is_valid(cost) && !cost.is_impassable())
            .reduce(|best, next| if next.1 < best.1 { next } else { best })
            .map(|(edge, _)| edge)
    };
    nodes.windows(2).map(cheapest).collect()
}
