//! Lateness against its definitions, and against known answers.

use std::time::Duration;

use listheap_disorder::{
    greater_before, late, late_by, max_lateness, profile, profile_and_windows, window, window_by,
};
use rand::{RngExt, SeedableRng};

fn lateness(items: &[u64]) -> (usize, u64, usize) {
    (late(items), max_lateness(items), window(items))
}

#[test]
fn each_measure_is_its_definition() {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(3);
    for len in (0..70).chain([127, 128, 129, 700]) {
        for (slope, spread) in [(0, 3), (0, 1_000), (1, 9), (1, 200)] {
            let items = Vec::from_iter((0..len).map(|at| at * slope + rng.random_range(0..spread)));
            let shortfalls = |at: usize| {
                let item = items[at];
                items[..at]
                    .iter()
                    .filter(move |&&other| other > item)
                    .map(move |other| other - item)
            };
            let counts = Vec::from_iter((0..items.len()).map(|at| shortfalls(at).count()));
            let expected = (
                counts.iter().filter(|&&count| count > 0).count(),
                (0..items.len()).flat_map(shortfalls).max().unwrap_or(0),
                counts.iter().copied().max().unwrap_or(0),
            );
            let mut windows = vec![usize::MAX; items.len()];
            let all = profile_and_windows(&items, |at, window| windows[at] = window);
            assert_eq!((all, &windows), (profile(&items), &counts));
            assert_eq!(
                (lateness(&items), greater_before(&items)),
                (expected, counts)
            );
        }
    }
}

#[test]
fn the_papers_numbers() {
    let paper = [3, 15, 14, 4, 9, 13, 5, 12, 10, 6, 1, 11, 8, 16, 2, 7];
    assert_eq!(lateness(&paper), (13, 14, 13));
}

#[test]
fn other_types_and_orders() {
    assert_eq!(max_lateness(&[i64::MAX, i64::MIN]), u64::MAX);
    assert_eq!(max_lateness(&[5, 2].map(Duration::from_secs)).as_secs(), 3);
    let falling = |a: &u8, b: &u8| b.cmp(a);
    assert_eq!(
        (late_by(&[3, 1, 2], falling), window_by(&[1, 2, 3], falling)),
        (1, 2)
    );
}

#[test]
#[ignore = "reads the folder in LISTHEAP_DATA"]
fn real_sequences_match_brute_force() {
    let folder = std::env::var("LISTHEAP_DATA").expect("LISTHEAP_DATA is set");
    for (file, expected) in [
        ("ooo_umts_d1_ms.txt", (1544, 4544, 73)),
        ("zeek_dns_us.txt", (13003, 670_534_726, 27741)),
    ] {
        let text = std::fs::read_to_string(format!("{folder}/sequences/{file}")).unwrap();
        let times = Vec::from_iter(text.lines().map(|line| line.parse().unwrap()));
        assert_eq!(lateness(&times), expected, "{file}");
    }
}
