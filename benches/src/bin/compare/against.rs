//! Today's crates against an older commit's, lap by lap.
//!
//! A quick pass over all rows finds the suspects: the figures that look slower. A process can be slow on
//! every lap just because of where its memory lies, so the suspects are timed again in new processes.

use std::fmt;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use listheap_bench::race::three_digits;

use crate::Args;
use crate::laps::{Offer, Server};

/// Where the linker puts a loop can move its time by about this factor.
const NOISE: f64 = 1.05;

const MAX_PAIRS: usize = 100;

/// A contender runs pairs of laps for `time`, and on to `pairs` of them unless `patience` runs out.
struct Effort {
    time: Duration,
    pairs: usize,
    patience: Duration,
}

const SCREENING: Effort = Effort {
    time: Duration::from_millis(300),
    pairs: 3,
    patience: Duration::from_millis(1200),
};

const CONFIRMING: Effort = Effort {
    time: Duration::from_secs(1),
    pairs: 7,
    patience: Duration::from_secs(5),
};

/// One contender in one row, in both builds.
struct Duel {
    id: String,
    contender: String,
    /// The old figure and the new, for each pair of laps, in rising order of new over old.
    pairs: Vec<[f64; 2]>,
}

fn ratio([old, new]: [f64; 2]) -> f64 {
    if old == new { 1.0 } else { new / old }
}

impl Duel {
    fn run(
        builds: &mut [Server; 2],
        row: &Offer,
        contender: &str,
        effort: &Effort,
    ) -> Result<Self> {
        let (start, mut pairs) = (Instant::now(), Vec::new());
        loop {
            // They take turns to go first.
            let first = pairs.len() % 2;
            let mut laps = [
                builds[first].lap(contender)?,
                builds[1 - first].lap(contender)?,
            ];
            laps.rotate_left(first);
            ensure!(
                laps[0].answer == laps[1].answer,
                "the builds' answers differ for {contender}"
            );
            pairs.push(laps.map(|lap| lap.cost / row.per));
            let limit = match pairs.len() {
                MAX_PAIRS => Duration::ZERO,
                count if count < effort.pairs => effort.patience,
                _ => effort.time,
            };
            if start.elapsed() >= limit {
                break;
            }
        }
        pairs.sort_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        Ok(Self {
            id: row.id.clone(),
            contender: contender.to_owned(),
            pairs,
        })
    }

    fn median(&self) -> [f64; 2] {
        self.pairs[self.pairs.len() / 2]
    }

    fn is_suspect(&self) -> bool {
        ratio(self.median()) > NOISE
    }

    /// Whether it is a suspect that lost three pairs in four.
    fn is_slower(&self) -> bool {
        self.is_suspect() && ratio(self.pairs[self.pairs.len() / 4]) > 1.0
    }
}

impl fmt::Display for Duel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, [old, new]) = (format!("{} [{}]", self.id, self.contender), self.median());
        let (ratio, pairs) = (ratio([old, new]), self.pairs.len());
        let [old, new] = [old, new].map(three_digits);
        write!(
            f,
            "{ratio:5.2} of the old time  {name:72} was {old}, is {new} (median of {pairs} pairs)"
        )
    }
}

/// Runs each contender that both builds offer and `is_wanted` accepts, given its row's id.
fn pass(
    old: &Path,
    args: &Args,
    effort: &Effort,
    is_wanted: impl Fn(&str, &str) -> bool,
) -> Result<Vec<Duel>> {
    let new = std::env::current_exe()?;
    let mut builds = [Server::start(old, args)?, Server::start(&new, args)?];
    let (mut old_row, mut duels) = (builds[0].offer()?, Vec::new());
    // The old build's rows are some of the new one's, in the same order.
    while let Some(row) = builds[1].offer()? {
        let Some(shared) = old_row.take_if(|old_row| old_row.id == row.id) else {
            eprintln!("   new  {}", row.id);
            builds[1].leave_row()?;
            continue;
        };
        for contender in shared.contenders.iter().filter(|it| is_wanted(&row.id, it)) {
            let duel = Duel::run(&mut builds, &row, contender, effort).context(row.id.clone())?;
            eprintln!("{duel}");
            duels.push(duel);
        }
        builds.iter_mut().try_for_each(Server::leave_row)?;
        old_row = builds[0].offer()?;
    }
    ensure!(old_row.is_none(), "the builds are of different benchmarks");
    Ok(duels)
}

pub(crate) fn run(old: &Path, args: &Args) -> Result<ExitCode> {
    let all = pass(old, args, &SCREENING, |_, _| true)?;
    ensure!(!all.is_empty(), "no such row runs in both builds");
    let suspects: Vec<&Duel> = all.iter().filter(|duel| duel.is_suspect()).collect();
    let mut slower = Vec::new();
    if !suspects.is_empty() {
        eprintln!("== timing {} suspects again", suspects.len());
        let args = Args {
            filters: suspects.iter().map(|duel| duel.id.clone()).collect(),
            ..args.clone()
        };
        slower = pass(old, &args, &CONFIRMING, |id, contender| {
            (suspects.iter()).any(|duel| duel.id == id && duel.contender == contender)
        })?;
        slower.retain(Duel::is_slower);
        slower.sort_by(|a, b| ratio(b.median()).total_cmp(&ratio(a.median())));
    }
    let logarithms = all.iter().map(|duel| ratio(duel.median()).ln());
    println!(
        "{} of {} figures are slower beyond the noise. On average, all figures take {:.2} of the old time.",
        slower.len(),
        all.len(),
        (logarithms.sum::<f64>() / all.len() as f64).exp()
    );
    slower.iter().for_each(|duel| println!("{duel}"));
    Ok(u8::from(!slower.is_empty()).into())
}
