//! Where each measure falls between sorted and random.

use listheap_disorder::Profile;

/// Each measure's name, and what it counts.
const NAMES: [(&str, &str); 10] = [
    ("ascending runs", "stretches that never fall"),
    ("descending runs", "stretches that never rise"),
    ("SUS", "sorted streams, interleaved"),
    ("Enc", "sorted lists, grown at both ends"),
    ("inversions", "pairs out of order"),
    ("Dis", "widest span of such a pair"),
    ("Max", "farthest from its place"),
    ("Ham", "values out of place"),
    ("Rem", "to remove to leave it sorted"),
    ("Osc", "steps that jump over a value"),
];

pub(super) struct Measure {
    pub(super) name: &'static str,
    pub(super) value: u64,
    /// Where it falls from sorted, 0, to random, 1. Too few values have no such scale.
    pub(super) share: Option<f64>,
    pub(super) meaning: &'static str,
}

pub(super) fn measures(p: &Profile) -> [Measure; 10] {
    let n = p.count as f64;
    // A tie continues both kinds of run, so only the other steps count towards descending runs.
    let moves = (p.ascending_runs + p.descending_runs).saturating_sub(2) as f64;
    // Baik, Deift and Johansson's mean for the longest monotone subsequence. The last term is a fit.
    let longest = |n: f64| (2.0 * n.sqrt() - 1.771 * n.powf(1.0 / 6.0) + 0.6).max(1.0);
    let (runs, pairs) = ((n + 1.0) / 2.0, n * (n - 1.0) / 4.0);
    let farthest = n - (n * std::f64::consts::FRAC_PI_4).sqrt();
    // In the order of `NAMES`: each one's value, and its values when sorted and when shuffled.
    let scales = [
        (p.ascending_runs as u64, 1.0, runs),
        (p.descending_runs as u64, moves + 1.0, moves / 2.0 + 1.0),
        (p.sus as u64, 1.0, longest(n)),
        // Each half of the values is dealt onto one end of the lists.
        (p.enc as u64, 1.0, longest(n / 2.0)),
        (p.inversions, 0.0, pairs),
        (p.dis as u64, 0.0, (n - 1.6).max(0.0)),
        (p.max as u64, 0.0, farthest),
        (p.ham as u64, 0.0, n - 1.0),
        (p.rem as u64, 0.0, n - longest(n)),
        (p.osc, 0.0, (n - 1.0) * (n - 2.0) / 3.0),
    ];
    std::array::from_fn(|index| {
        let ((name, meaning), (value, sorted, random)) = (NAMES[index], scales[index]);
        let span = random - sorted;
        let share = (span.abs() >= 0.5).then(|| ((value as f64 - sorted) / span).abs());
        Measure {
            name,
            value,
            share,
            meaning,
        }
    })
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::seq::SliceRandom;

    use super::*;

    #[test]
    fn the_scale_runs_from_sorted_to_shuffled() {
        let mut items: Vec<u32> = (0..20_000).collect();
        for measure in measures(&listheap_disorder::profile(&items)) {
            assert_eq!(measure.share, Some(0.0), "{}", measure.name);
        }
        items.shuffle(&mut rand_pcg::Pcg64::seed_from_u64(1));
        for measure in measures(&listheap_disorder::profile(&items)) {
            let share = measure.share.unwrap();
            assert!((share - 1.0).abs() < 0.05, "{}", measure.name);
        }
    }

    #[test]
    fn sorted_values_with_ties_are_at_zero() {
        let items = Vec::from_iter((0..99).map(|index| index / 3));
        for measure in measures(&listheap_disorder::profile(&items)) {
            assert_eq!(measure.share, Some(0.0), "{}", measure.name);
        }
    }
}
