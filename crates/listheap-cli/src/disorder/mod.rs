//! `listheap disorder`: how far a file's values are from sorted, and what buffer puts them right.

mod advice;
mod json;
mod keyed;
mod lateness;
mod race;
mod report;
mod scale;
mod sequence;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use console::Term;
use indicatif::ProgressStyle;
use listheap_disorder::Profile;

use crate::reader::{self, Decimal, Level, Lines, Mode, Remarks, Word};
use crate::terminal::{self, counted};
use crate::{input, memory, progress};
use keyed::Groups;
use lateness::Lateness;
use report::Report;
use sequence::{Sequence, Unit, Values};

/// Measure how out of order a log or a column is, and how much to buffer
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A log, a table, JSON Lines, or plain values; may be compressed; - is standard input
    file: PathBuf,
    /// Measure within each value of this column or field, or of this group of --pattern
    #[arg(long, value_name = "KEY")]
    by: Option<String>,
    /// Also time each heap, and std's, on the values
    #[arg(long)]
    race: bool,
    /// Print one JSON object
    #[arg(long, conflicts_with = "explain")]
    json: bool,

    #[command(flatten)]
    reading: reader::Flags,
}

/// One of the types that a file's values are held as.
trait Value: Ord + Copy {
    /// What a program would key its heap on.
    type Key: Ord + Copy;
    type Distance: Ord + Copy + Default + Into<Decimal>;

    fn key(self) -> Self::Key;

    /// How far this is above `lower`. Text has no such thing.
    fn above(self, lower: Self) -> Option<Self::Distance>;
}

impl Value for i64 {
    type Key = Self;
    type Distance = u64;

    fn key(self) -> Self {
        self
    }

    fn above(self, lower: Self) -> Option<u64> {
        Some(self.abs_diff(lower))
    }
}

impl Value for Decimal {
    type Key = i128;
    type Distance = Self;

    fn key(self) -> i128 {
        Decimal::key(self)
    }

    fn above(self, lower: Self) -> Option<Decimal> {
        Some(Decimal::above(self, lower))
    }
}

impl Value for &str {
    type Key = Self;
    type Distance = Decimal;

    fn key(self) -> Self {
        self
    }

    fn above(self, _: Self) -> Option<Decimal> {
        None
    }
}

/// All that the command has to say.
struct Findings<'a> {
    /// With `--by`, of the keys together.
    profile: Profile,
    lateness: Lateness,
    /// What the delays count. Text has none.
    unit: Option<Unit>,
    /// For each of the worst groups, the line of its value that is the most late.
    latest_lines: Vec<u64>,
    by: Option<By<'a>>,
    laps: Option<Vec<race::Lap>>,
}

struct By<'a> {
    name: &'a str,
    keys: usize,
    /// The key of each of the worst groups.
    worst: Vec<String>,
}

/// Reads the file, and writes its measures to `out`.
pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let mut options = args.reading.options.clone();
    (options.key, options.needs_values, options.assumes_utc) = (args.by.clone(), true, true);
    let files = std::slice::from_ref(&args.file);
    let options = &reader::per_file(&options, &args.reading.overrides, files)?[0];
    let (name, file) = (input::name(&args.file), input::open(&args.file)?);
    let mut remarks = Remarks::default();
    let reader = Lines::open(file, options, Mode::Once)
        .and_then(|it| reader::open(it, options, &mut remarks));
    let sequence = reader.and_then(|mut reader| {
        if !args.reading.explain {
            return Sequence::read(reader, &mut remarks).map(Some);
        }
        write!(out, "{}", reader::explain(&name, &mut reader)?)?;
        out.flush()?;
        reader.finish(&mut remarks).map(|()| None)
    });
    for remark in &remarks.0 {
        match remark.level {
            Level::Note => terminal::report("note", remark.text("skipped")),
            Level::Warning => terminal::report("warning", remark.text("skipped")),
            Level::WarningIfMoved => {}
        }
    }
    // Numbers and times do not sort rightly as text, so only a word gets this advice.
    let sequence = sequence.map_err(|error| match error.is::<Word>() {
        true => anyhow!("{error}; if the column is words, --text compares them by code point"),
        false => error,
    });
    let Some(sequence) = sequence.context(name)? else {
        return Ok(());
    };
    match &sequence.values {
        Values::Integers(items) => answer(items, &sequence, args, out),
        Values::Decimals(items) => answer(items, &sequence, args, out),
        Values::Text(text) => answer(&text.items()?, &sequence, args, out),
    }
}

fn answer<T: Value>(
    items: &[T],
    sequence: &Sequence,
    args: &Args,
    out: &mut impl Write,
) -> Result<()> {
    let cannot = |verb| format!("cannot {verb} {}", counted(items.len() as u64, "value"));
    let mut findings = measure(items, sequence, args).with_context(|| cannot("measure"))?;
    if args.race {
        findings.laps = Some(race::run(items).with_context(|| cannot("race"))?);
    }
    if args.json {
        writeln!(out, "{}", json::of(&findings)?)?;
    } else {
        let width = terminal::width(&Term::stdout());
        Report { out, width }.write(items, &findings)?;
    }
    Ok(())
}

fn measure<'a, T: Value>(items: &[T], sequence: &Sequence, args: &'a Args) -> Result<Findings<'a>> {
    let bar = progress::steps("measuring", items.len());
    bar.set_style(ProgressStyle::with_template(
        "{msg} {human_len} values {spinner} {elapsed}",
    )?);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    let keys = sequence.keys.as_ref();
    let groups = keys.map(|keys| Groups::new(items, keys)).transpose()?;
    let slices = groups
        .as_ref()
        .map_or_else(|| Ok(vec![items]), Groups::slices)?;
    // The most that is held at once: a growing list of references, a position and a count for each
    // value, or each value's delay.
    let references = items.len().next_power_of_two().saturating_mul(8);
    let per_value = size_of::<T::Distance>().max(13);
    memory::check_room(references.max(items.len().saturating_mul(per_value)))?;
    let (profile, lateness) = lateness::measure(&slices, sequence.unit)?;
    bar.finish_and_clear();

    let latest_line = |group: &lateness::Group| {
        let index = groups
            .as_ref()
            .map(|all| all.index_of(group.index, group.latest));
        sequence.lines.of(index.unwrap_or(group.latest))
    };
    let worst = || lateness.worst.iter();
    Ok(Findings {
        profile,
        latest_lines: worst().map(latest_line).collect(),
        by: args.by.as_deref().zip(keys).map(|(name, keys)| By {
            name,
            keys: keys.count(),
            worst: worst().map(|group| keys.name(group.index)).collect(),
        }),
        unit: lateness.of_all().delay.map(|_| sequence.unit),
        lateness,
        laps: None,
    })
}
