//! Searches without a stored graph. `bellman_ford` checks their distances on random graphs.

use listheap_algos::{SearchError, implicit};

#[test]
fn an_endless_space_is_entered_no_further_than_needed() {
    let mut asked = Vec::new();
    let mut longer = |word: &String| {
        asked.push(word.clone());
        [(format!("{word}a"), 2), (format!("{word}b"), 5)]
    };
    let path = implicit::dijkstra(&String::new(), &mut longer, |word| word == "b");
    assert_eq!(path.unwrap().unwrap().nodes, ["", "b"]);

    let visits = implicit::visits(&"x".to_owned(), &mut longer).take(2);
    assert!(visits.map(|visit| visit.unwrap().1).eq([0, 2]));
    assert_eq!(asked, ["", "a", "aa", "x"]);
}

#[test]
fn a_start_may_be_the_goal_and_a_goal_may_be_out_of_reach() {
    let ring = |&node: &u8| [((node + 1) % 5, 1.5), (9, f64::INFINITY)];
    let path = implicit::dijkstra(&3, ring, |&node| node == 3)
        .unwrap()
        .unwrap();
    assert_eq!((path.distance, path.nodes), (0.0, vec![3]));
    assert_eq!(implicit::dijkstra(&3, ring, |&node| node == 9), Ok(None));
    assert_eq!(
        implicit::astar(&3, ring, |_| 0.0, |&node| node == 9),
        Ok(None)
    );
}

#[test]
fn bad_costs_and_estimates_are_errors() {
    let steps = |&node: &u8| [(node + 1, if node == 1 { f64::NAN } else { 1.0 })];
    let invalid = SearchError::InvalidCost { from: 1, to: 2 };
    assert_eq!(implicit::dijkstra(&0, steps, |_| false), Err(invalid));

    let mut visits = implicit::visits(&0, steps);
    assert!(
        visits
            .by_ref()
            .eq([Ok((0, 0.0)), Ok((1, 1.0)), Err(invalid)])
    );
    assert_eq!((visits.path_to(&1), visits.next()), (None, None));

    let estimate = |&node: &u8| if node == 1 { f64::NAN } else { 0.0 };
    let outcome = implicit::astar(&0, steps, estimate, |_| false);
    assert_eq!(outcome, Err(SearchError::InvalidEstimate(1)));

    let outcome = implicit::dijkstra(&0, |&node: &u32| [(node + 1, 100u8)], |_| false);
    assert_eq!(outcome, Err(SearchError::Overflow(3)));
}

#[test]
fn astar_crosses_an_open_plain_by_one_path_at_any_scale() {
    // Totals that pack into a word with their estimate, that begin to, and that do not.
    for unit in [1, 600, 1 << 40] {
        let mut expanded = 0;
        let steps = |&(x, y): &(i64, i64)| {
            expanded += 1;
            [(x - 1, y), (x, y - 1), (x + 1, y), (x, y + 1)].map(|cell| (cell, unit))
        };
        let estimate = |&(x, y): &(i64, i64)| ((x - 50).abs() + (y - 59).abs()) * unit;
        let path = implicit::astar(&(0, 0), steps, estimate, |&cell| cell == (50, 59));
        assert_eq!(path.unwrap().unwrap().distance, 109 * unit);
        assert_eq!(expanded, 109);
    }
}

#[test]
fn nodes_that_hash_alike_stay_apart_in_a_large_search() {
    #[derive(Clone, Debug, PartialEq, Eq)]
    struct Twin(u32);

    impl std::hash::Hash for Twin {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            (self.0 / 2).hash(state);
        }
    }

    let steps = |node: &Twin| [(Twin(node.0 + 1), 1u32), (Twin(node.0.max(1) - 1), 1)];
    let visits = implicit::visits(&Twin(0), steps).take(50_000);
    assert!(visits.map(|visit| visit.unwrap().0.0).eq(0..50_000));
}
