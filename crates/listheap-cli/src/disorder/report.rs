//! The measures as a person reads them.

use std::io::{self, Write};

use indicatif::HumanCount;
use listheap_disorder::{Profile, ascending_runs};

use super::race::Lap;

const SCALE_WIDTH: usize = 12;
const SPARKLINE_WIDTH: usize = 60;
/// With fewer steps than this, a bar shows only noise.
const MIN_STEPS_PER_BAR: usize = 4;
/// The most open lists that `ArrayListHeap` keeps.
const OPEN_LISTS: usize = 32;
/// Under this many items, the choice of heap hardly shows.
const SMALL: usize = 1_000;

struct Measure {
    name: &'static str,
    value: u64,
    /// Its value for as many distinct items when sorted, and about its mean when shuffled.
    sorted: f64,
    random: f64,
    meaning: &'static str,
}

fn measures(p: &Profile) -> [Measure; 10] {
    let n = p.count as f64;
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
            n,
            (n + 1.0) / 2.0,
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
    fn share(&self) -> Option<f64> {
        let span = self.random - self.sorted;
        (span.abs() >= 0.5).then(|| ((self.value as f64 - self.sorted) / span).abs())
    }
}

pub(super) fn write<T: Ord>(
    out: &mut impl Write,
    items: &[T],
    profile: &Profile,
) -> io::Result<()> {
    let measures = measures(profile);
    let values = measures
        .each_ref()
        .map(|measure| HumanCount(measure.value).to_string());
    let width = values.iter().map(String::len).max().unwrap_or(0);
    writeln!(
        out,
        "{} value{}\n",
        HumanCount(profile.count as u64),
        if profile.count == 1 { "" } else { "s" }
    )?;
    writeln!(out, "{:15}  {:width$}  sorted ... random", "", "")?;
    for (measure, value) in measures.iter().zip(values) {
        writeln!(
            out,
            "{:15}  {value:>width$}  {}  {}",
            measure.name,
            scale(measure.share()),
            measure.meaning
        )?;
    }
    writeln!(out)?;
    match sparkline(items) {
        Some((line, peak)) => {
            writeln!(
                out,
                "Where it steps down, first value to last (the tallest bar is {} of steps):",
                percent(peak)
            )?;
            writeln!(out, "|{line}|")?;
        }
        None => writeln!(out, "It never steps down: it is sorted.")?,
    }
    writeln!(out, "\nHeap: {}", advice(profile))
}

fn scale(share: Option<f64>) -> String {
    let filled = share.map_or(0, |share| {
        (share.min(1.0) * SCALE_WIDTH as f64).round() as usize
    });
    let label = share.map(percent).unwrap_or_default();
    format!(
        "{}{} {label:>4}",
        "█".repeat(filled),
        "·".repeat(SCALE_WIDTH - filled)
    )
}

fn percent(share: f64) -> String {
    match share * 100.0 {
        percent if percent > 0.0 && percent < 1.0 => "<1%".to_owned(),
        percent if percent >= 999.5 => ">10x".to_owned(),
        percent => format!("{percent:.0}%"),
    }
}

/// Draws each stretch's share of steps that go down, and returns the greatest, unless none does.
fn sparkline<T: Ord>(items: &[T]) -> Option<(String, f64)> {
    const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let steps = items.len().checked_sub(1).filter(|&steps| steps > 0)?;
    let bars = (steps / MIN_STEPS_PER_BAR).clamp(1, SPARKLINE_WIDTH);
    let edge = |bar: usize| (steps as u64 * bar as u64 / bars as u64) as usize;
    // Stretches share their end values, so that every step is in one of them.
    let stretches = (0..bars).map(|bar| &items[edge(bar)..=edge(bar + 1)]);
    let shares: Vec<f64> = stretches
        .map(|part| (ascending_runs(part) - 1) as f64 / (part.len() - 1) as f64)
        .collect();
    let peak = shares.iter().copied().fold(0.0, f64::max);
    (peak > 0.0).then(|| {
        (
            shares
                .iter()
                .map(|share| BARS[(share / peak * 8.0).ceil() as usize])
                .collect(),
            peak,
        )
    })
}

fn advice(profile: &Profile) -> String {
    let Profile {
        count, sus, enc, ..
    } = *profile;
    let [sus_count, enc_count] = [sus, enc].map(|lists| HumanCount(lists as u64));
    if count < SMALL {
        "any will do for so few values, std's BinaryHeap included.".to_owned()
    } else if sus <= OPEN_LISTS {
        format!(
            "ArrayListHeap: {sus_count} sorted stream(s) fit its {OPEN_LISTS} open lists. \
             If you need handles, ListHeap gains too: it keeps {enc_count} list(s)."
        )
    } else if enc as f64 <= (count as f64).sqrt() / 4.0 {
        format!(
            "ArrayListHeap. If you need handles, ListHeap should gain too: it keeps only {enc_count} list(s)."
        )
    } else {
        format!(
            "ArrayListHeap, which sorts in batches and needs no order; --race checks it. \
             ListHeap would keep {enc_count} lists: take it only for its handles."
        )
    }
}

pub(super) fn write_race(out: &mut impl Write, laps: &[Lap]) -> io::Result<()> {
    writeln!(
        out,
        "\nPushing every value, then popping them all (medians; all answers agree):"
    )?;
    for lap in laps {
        let Lap {
            name,
            ns_per_item,
            speedup,
            ..
        } = lap;
        writeln!(
            out,
            "{name:15}  {ns_per_item:8.1} ns a value  {speedup:6.2}x std's speed"
        )?;
    }
    Ok(())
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
    fn the_sparkline_shows_a_single_step_down_wherever_it_is() {
        for place in 0..240 {
            let mut items: Vec<u32> = (0..=240).collect();
            items.swap(place, place + 1);
            let (line, peak) = sparkline(&items).unwrap();
            assert_eq!(
                (line.trim(), line.find('█'), peak),
                ("█", Some(place / 4), 0.25)
            );
        }
    }
}
