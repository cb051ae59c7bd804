//! `listheap disorder`: how far a file's values are from sorted, and what buffer puts them right.

mod advice;
mod lateness;
mod race;
mod report;
mod scale;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use console::Term;
use indicatif::ProgressStyle;
use listheap_disorder::Profile;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::reader::{self, Decimal, Sequence, Unit, Values};
use crate::terminal::{self, counted};
use crate::{input, memory, progress};
use lateness::Lateness;
use report::Report;

/// Measure how out of order a log or a column is, and how much to buffer
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A log, a table, JSON Lines, or plain values; may be gzipped; - is standard input
    file: PathBuf,
    /// Also time each heap, and std's, on the values
    #[arg(long)]
    race: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: reader::Options,
}

/// One of the types that a file's values are held as.
trait Value: Ord + Copy {
    /// What a program would key its heap on.
    type Key: Ord + Copy;

    fn key(self) -> Self::Key;

    /// How far this is above `lower`. Text has no such thing.
    fn above(self, lower: Self) -> Option<Decimal>;
}

impl Value for i64 {
    type Key = Self;

    fn key(self) -> Self {
        self
    }

    fn above(self, lower: Self) -> Option<Decimal> {
        Some(Decimal::new(self.abs_diff(lower).into(), 0))
    }
}

impl Value for Decimal {
    type Key = i128;

    fn key(self) -> i128 {
        Decimal::key(self)
    }

    fn above(self, lower: Self) -> Option<Decimal> {
        Some(Decimal::above(self, lower))
    }
}

impl Value for &str {
    type Key = Self;

    fn key(self) -> Self {
        self
    }

    fn above(self, _: Self) -> Option<Decimal> {
        None
    }
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    profile: &'a Profile,
    late: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_lateness: Option<Box<RawValue>>,
    window: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    race: Option<&'a [race::Lap]>,
}

/// Reads the file, and writes its measures to `out`.
pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let file = input::open(&args.file)?;
    let Sequence { values, unit } =
        reader::read(file, &args.reading).with_context(|| input::name(&args.file))?;
    match values {
        Values::Integers(items) => answer(&items, unit, args, out),
        Values::Decimals(items) => answer(&items, unit, args, out),
        Values::Text(text) => answer(&text.items()?, unit, args, out),
    }
}

fn answer<T: Value>(items: &[T], unit: Unit, args: &Args, out: &mut impl Write) -> Result<()> {
    let cannot = |verb| format!("cannot {verb} {}", counted(items.len() as u64, "value"));
    let (profile, lateness) = measure(items, unit).with_context(|| cannot("measure"))?;
    let laps = args
        .race
        .then(|| race::run(items))
        .transpose()
        .with_context(|| cannot("race"))?;
    let laps = laps.as_deref();
    if args.json {
        let all = lateness.of_all();
        let json = serde_json::to_string(&Json {
            profile: &profile,
            late: lateness.late,
            max_lateness: all
                .delay
                .map(|delay| RawValue::from_string(delay.json()))
                .transpose()?,
            window: all.window,
            race: laps,
        })?;
        writeln!(out, "{json}")?;
    } else {
        let width = terminal::width(&Term::stdout());
        Report { out, width }.write(items, &profile, &lateness, laps)?;
    }
    Ok(())
}

fn measure<T: Value>(items: &[T], unit: Unit) -> Result<(Profile, Lateness)> {
    let bar = progress::steps("measuring", items.len());
    bar.set_style(ProgressStyle::with_template(
        "{msg} {human_len} values {spinner} {elapsed}",
    )?);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    // The most that a measure holds: a growing list of references, or a position and a count a value.
    let count = items.len();
    memory::check_room(
        count
            .next_power_of_two()
            .saturating_mul(8)
            .max(count.saturating_mul(13)),
    )?;
    let lateness = Lateness::of(items, unit)?;
    let profile = listheap_disorder::profile(items);
    bar.finish_and_clear();
    Ok((profile, lateness))
}
