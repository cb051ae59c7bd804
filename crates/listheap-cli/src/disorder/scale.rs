//! Where each measure falls between sorted and random.

use listheap_disorder::Profile;

pub(super) struct Measure {
    pub(super) name: &'static str,
    pub(super) value: u64,
    /// Its value for as many distinct items when sorted, and about its mean when shuffled.
    sorted: f64,
    random: f64,
    pub(super) meaning: &'static str,
}

pub(super) fn measures(p: &Profile) -> [Measure; 10] {
    let n = p.count as f64;
    // A tie continues both kinds of run, so only the other steps count towards descending runs.
    let moves = (p.ascending_runs + p.descending_runs).saturating_sub(2) as f64;
    // Baik, Deift and Johansson's mean for the longest monotone subsequence. The last term is a fit.
    let longest = |n: f64| (2.0 * n.sqrt() - 1.771 * n.powf(1.0 / 6.0) + 0.6).max(1.0);
    let measure = |name, value: u64, sorted, random, meaning| Measure {
        name,
        value,
        sorted,
        random,
        meaning,
    };
    [
        measure(
            "ascending runs",
            p.ascending_runs as u64,
            1.0,
            (n + 1.0) / 2.0,
            "stretches that never fall",
        ),
        measure(
            "descending runs",
            p.descending_runs as u64,
            moves + 1.0,
            moves / 2.0 + 1.0,
            "stretches that never rise",
        ),
        measure(
            "SUS",
            p.sus as u64,
            1.0,
            longest(n),
            "sorted streams, interleaved",
        ),
        // Each half of the values is dealt onto one end of the lists.
        measure(
            "Enc",
            p.enc as u64,
            1.0,
            longest(n / 2.0),
            "sorted lists, grown at both ends",
        ),
        measure(
            "inversions",
            p.inversions,
            0.0,
            n * (n - 1.0) / 4.0,
            "pairs out of order",
        ),
        measure(
            "Dis",
            p.dis as u64,
            0.0,
            (n - 1.6).max(0.0),
            "widest span of such a pair",
        ),
        measure(
            "Max",
            p.max as u64,
            0.0,
            n - (n * std::f64::consts::FRAC_PI_4).sqrt(),
            "farthest from its place",
        ),
        measure("Ham", p.ham as u64, 0.0, n - 1.0, "values out of place"),
        measure(
            "Rem",
            p.rem as u64,
            0.0,
            n - longest(n),
            "to remove to leave it sorted",
        ),
        measure(
            "Osc",
            p.osc,
            0.0,
            (n - 1.0) * (n - 2.0) / 3.0,
            "steps that jump over a value",
        ),
    ]
}

impl Measure {
    /// Where it falls from sorted, 0, to random, 1. Too few values have no such scale.
    pub(super) fn share(&self) -> Option<f64> {
        let span = self.random - self.sorted;
        (span.abs() >= 0.5).then(|| ((self.value as f64 - self.sorted) / span).abs())
    }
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
            assert_eq!(measure.share(), Some(0.0), "{}", measure.name);
        }
        items.shuffle(&mut rand_pcg::Pcg64::seed_from_u64(1));
        for measure in measures(&listheap_disorder::profile(&items)) {
            assert!(
                (measure.share().unwrap() - 1.0).abs() < 0.05,
                "{}",
                measure.name
            );
        }
    }

    #[test]
    fn sorted_values_with_ties_are_at_zero() {
        let items = Vec::from_iter((0..99).map(|index| index / 3));
        for measure in measures(&listheap_disorder::profile(&items)) {
            assert_eq!(measure.share(), Some(0.0), "{}", measure.name);
        }
    }
}
