//! Moving from `petgraph::algo::dijkstra`: the arguments stay, and the answer gains paths.

use std::collections::HashMap;
use std::error::Error;

use listheap_algos::FlatGraph;
use listheap_algos::petgraph::{self, Graph};

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let mut roads = Graph::new_undirected();
    let [mill, ford, hill, port] =
        ["mill", "ford", "hill", "port"].map(|name| roads.add_node(name));
    roads.extend_with_edges([
        (mill, ford, 4),
        (ford, port, 6),
        (mill, hill, 3),
        (hill, port, 9),
    ]);

    // Before: a map of distances.
    let before = petgraph::algo::dijkstra(&roads, mill, None, |road| *road.weight());
    println!("petgraph: {} km", before[&port]);

    // After: add `?`. The answer reads as the map did, and has the paths too.
    let paths = listheap_algos::dijkstra(&roads, mill, None, |road| *road.weight())?;
    let route = paths.path_to(port).into_iter().flatten();
    let names: Vec<_> = route.map(|place| roads[place]).collect();
    println!("listheap: {} km, by {}", paths[&port], names.join(", "));

    // Code that wants the map can still have it.
    let after: HashMap<_, _> = paths.into_iter().collect();
    assert_eq!(after, before.into_iter().collect());

    // For many searches, lay the graph out once and reuse one searcher.
    let flat = FlatGraph::new(&roads, |road| *road.weight())?;
    let mut searcher = flat.searcher();
    for place in roads.node_indices() {
        if let Some(distance) = searcher.start([place])?.settle_to(port)? {
            println!("{} is {distance} km from the port", roads[place]);
        }
    }
    Ok(())
}
