//! The measures as a person reads them.

use std::io::{self, Write};

use indicatif::HumanCount;
use listheap_disorder::{Profile, ascending_runs};

use super::advice;
use super::findings::{By, Findings, Key};
use super::race::Lap;
use super::scale::measures;
use crate::terminal::{self, counted};

const SCALE_WIDTH: usize = 12;
const SPARKLINE_WIDTH: usize = 60;
const MAX_KEY_WIDTH: usize = 40;
/// With fewer steps than this, a bar shows only noise.
const MIN_STEPS_PER_BAR: usize = 4;

pub(super) struct Report<'a, W> {
    pub(super) out: &'a mut W,
    /// The columns that a line may fill.
    pub(super) width: usize,
}

impl<W: Write> Report<'_, W> {
    /// `key` is the argument of `--by`.
    pub(super) fn write<T: Ord>(
        &mut self,
        items: &[T],
        findings: &Findings,
        key: Option<&str>,
    ) -> io::Result<()> {
        let (profile, laps) = (&findings.profile, findings.race.as_deref());
        self.verdict(findings)?;
        if let Some((by, key)) = findings.by.as_ref().zip(key) {
            self.worst_keys(by, &terminal::printable(key))?;
            return laps.map_or(Ok(()), |laps| self.race(laps));
        }
        self.measures(profile)?;
        match sparkline(items, SPARKLINE_WIDTH.min(self.width - 2)) {
            Some((line, peak)) => {
                let peak = percent(peak);
                self.text(&format!("\nWhere it steps down, first value to last (the tallest bar is {peak} of steps):"))?;
                writeln!(self.out, "|{line}|")?;
            }
            None => self.text("\nIt never steps down: it is sorted.")?,
        }
        let advice = match laps {
            Some(laps) => self.race(laps).map(|()| advice::from_race(laps))?,
            None => advice::from_measures(profile),
        };
        self.text(&format!("\nHeap: {advice}"))
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{}", terminal::wrap(text, self.width))
    }

    /// Writes the first of `layouts` whose lines all fit, or else the last, wrapped.
    fn table(&mut self, layouts: &[Vec<String>]) -> io::Result<()> {
        let fits = |line: &String| line.trim_end().chars().count() <= self.width;
        if let Some(lines) = layouts.iter().find(|lines| lines.iter().all(fits)) {
            let mut lines = lines.iter().map(|line| line.trim_end());
            return lines.try_for_each(|line| writeln!(self.out, "{line}"));
        }
        let mut lines = layouts.last().into_iter().flatten();
        lines.try_for_each(|line| self.text(line))
    }

    fn verdict(&mut self, findings: &Findings) -> io::Result<()> {
        let (count, lateness) = (findings.profile.count, &findings.lateness);
        let values = counted(count as u64, "value");
        let Some(line) = lateness.latest_line else {
            let verdict = format!("{values}, none late (0%): no reorder buffer is needed.\n");
            return self.text(&verdict);
        };
        self.text(&format!(
            "{} of {values} ({}) {} late: a greater value{} came earlier.",
            HumanCount(lateness.late as u64),
            late_share(lateness.late, count),
            if lateness.late == 1 { "is" } else { "are" },
            findings.by.as_ref().map_or("", |_| " of the same key")
        ))?;
        if let Some(direction) = newest_first(findings) {
            self.text(direction)?;
        }
        self.text(&format!("The most late is on line {line}.\n"))?;
        let has_delay = findings.unit.is_some();
        let row =
            |share: &str, window: &str, delay: &str| format!("{share:8}  {window:>11}  {delay}");
        let heading = if has_delay { "delay" } else { "" };
        let mut rows = vec![row("to cover", "window", heading)];
        for cover in &findings.covers {
            let window = HumanCount(cover.window as u64).to_string();
            rows.push(row(cover.share, &window, &shown(cover.delay)));
        }
        self.table(&[rows])?;
        self.text(if has_delay {
            "\nEither will do: hold back that many values, or wait that far behind the newest.\n"
        } else {
            "\nThe window is how many values to hold back.\n"
        })
    }

    fn worst_keys(&mut self, by: &By, name: &str) -> io::Result<()> {
        let (keys, late_keys) = (counted(by.keys as u64, "key"), HumanCount(by.late_keys));
        let Some(worst) = by.worst_keys.first() else {
            return self.text(&format!("By {name}: {keys}, each in order."));
        };
        let summary = format!("By {name}: {keys}, {late_keys} with late values. The worst:\n");
        self.text(&summary)?;
        let names = Vec::from_iter(by.worst_keys.iter().map(|Key { key, .. }| {
            let key = terminal::printable(if key.is_empty() { "(none)" } else { key });
            String::from_iter(key.chars().take(MAX_KEY_WIDTH))
        }));
        let widths = names.iter().map(|name| name.chars().count());
        let width = widths.fold("key".len(), usize::max);
        let row = |key: &str, [values, late, window]: [String; 3], line: &str, delay: &str| {
            format!("{key:width$}  {values:>10}  {late:>10}  {window:>9}  {line:>11}  {delay}")
        };
        let delay = worst.lateness.max_lateness.map_or("", |_| "delay");
        let headings = ["values", "late", "window"].map(str::to_owned);
        let mut rows = vec![row("key", headings, "latest line", delay)];
        for (key, name) in by.worst_keys.iter().zip(&names) {
            let counts = [key.count, key.lateness.late, key.lateness.window];
            let counts = counts.map(|count| HumanCount(count as u64).to_string());
            let line = shown(key.lateness.latest_line);
            rows.push(row(name, counts, &line, &shown(key.lateness.max_lateness)));
        }
        self.table(&[rows])
    }

    fn measures(&mut self, profile: &Profile) -> io::Result<()> {
        let measures = measures(profile);
        let values = measures
            .each_ref()
            .map(|measure| HumanCount(measure.value).to_string());
        let width = values.iter().map(String::len).max().unwrap_or(0);
        let heading = format!("{:15}  {:width$}  sorted ... random", "", "");
        let (mut full, mut scaled, mut bare) = (vec![heading.clone()], vec![heading], Vec::new());
        for (measure, value) in measures.iter().zip(values) {
            let start = format!("{:15}  {value:>width$}", measure.name);
            let scale = scale(measure.share);
            full.push(format!("{start}  {scale}  {}", measure.meaning));
            scaled.push(format!("{start}  {scale}"));
            bare.push(start);
        }
        self.table(&[full, scaled, bare])
    }

    fn race(&mut self, laps: &[Lap]) -> io::Result<()> {
        self.text(
            "\nPushing every value with a 16-byte payload, then popping them all (medians):",
        )?;
        let rows = |time: &str, speed: &str| {
            let row = |lap: &Lap| {
                format!(
                    "{:15}  {:8.1} {time}  {:6.2}{speed}",
                    lap.name, lap.ns_per_item, lap.speedup
                )
            };
            laps.iter().map(row).collect()
        };
        self.table(&[rows("ns a value", "x std's speed"), rows("ns", "x")])
    }
}

fn shown(cell: Option<impl ToString>) -> String {
    cell.map_or(String::new(), |cell| cell.to_string())
}

/// Says so if the values run the other way, where "late" would mislead.
fn newest_first(findings: &Findings) -> Option<&'static str> {
    let profile = &findings.profile;
    let count = profile.count;
    let pairs = count as f64 * (count as f64 - 1.0) / 2.0;
    if profile.descending_runs == findings.by.as_ref().map_or(1, |by| by.keys) {
        Some("It is sorted newest first, or greatest first: read from the end, none is late.")
    } else {
        // Shuffled values invert half of their pairs.
        (profile.inversions as f64 > 0.9 * pairs)
            .then_some("It is nearly sorted newest first, or greatest first.")
    }
}

/// A share that is never rounded to none or to all.
fn late_share(late: usize, count: usize) -> String {
    match late as f64 * 100.0 / count as f64 {
        ..0.01 => "under 0.01%".to_owned(),
        percent @ ..1.0 => format!("{percent:.2}%"),
        percent => format!("{:.1}%", percent.min(99.9)),
    }
}

fn scale(share: Option<f64>) -> String {
    let filled = share.map_or(0, |share| {
        (share.min(1.0) * SCALE_WIDTH as f64).round() as usize
    });
    let label = share.map(percent).unwrap_or_default();
    let (bar, rest) = ("█".repeat(filled), "·".repeat(SCALE_WIDTH - filled));
    format!("{bar}{rest} {label:>4}")
}

fn percent(share: f64) -> String {
    match share * 100.0 {
        percent if percent > 0.0 && percent < 1.0 => "<1%".to_owned(),
        percent if percent >= 999.5 => ">10x".to_owned(),
        percent => format!("{percent:.0}%"),
    }
}

/// Draws each stretch's share of steps that go down, and returns the greatest, unless none does.
fn sparkline<T: Ord>(items: &[T], width: usize) -> Option<(String, f64)> {
    const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let steps = items.len().checked_sub(1).filter(|&steps| steps > 0)?;
    let bars = (steps / MIN_STEPS_PER_BAR).clamp(1, width);
    let edge = |bar: usize| (steps as u64 * bar as u64 / bars as u64) as usize;
    // Stretches share their end values, so that every step is in one of them.
    let stretches = (0..bars).map(|bar| &items[edge(bar)..=edge(bar + 1)]);
    let shares: Vec<f64> = stretches
        .map(|part| (ascending_runs(part) - 1) as f64 / (part.len() - 1) as f64)
        .collect();
    let peak = shares.iter().copied().fold(0.0, f64::max);
    let bar = |share: &f64| BARS[(share / peak * 8.0).ceil() as usize];
    (peak > 0.0).then(|| (shares.iter().map(bar).collect(), peak))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sparkline_shows_a_single_step_down_wherever_it_is() {
        for place in 0..240 {
            let mut items: Vec<u32> = (0..=240).collect();
            items.swap(place, place + 1);
            let (line, peak) = sparkline(&items, SPARKLINE_WIDTH).unwrap();
            assert_eq!(
                (line.trim(), line.find('█'), peak),
                ("█", Some(place / 4), 0.25)
            );
        }
    }
}
