//! `listheap disorder`: how far a file's values are from sorted, and what buffer puts them right.

mod advice;
mod findings;
mod keyed;
mod race;
mod report;
mod scale;
mod sequence;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use console::Term;

use crate::reader::{self, Decimal, Level, Lines, Mode, Remark, Remarks, Word};
use crate::terminal::{self, counted};
use crate::{input, progress};
use report::Report;
use sequence::{Sequence, Values};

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

/// Reads the file, and writes its measures to `out`.
pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let mut options = args.reading.options.clone();
    (options.key, options.needs_values, options.assumes_utc) = (args.by.clone(), true, true);
    let files = std::slice::from_ref(&args.file);
    let options = &reader::per_file(&options, &args.reading.overrides, files)?[0];
    let usage = input::Usage("--for: year and date are options of sort alone".into());
    ensure!(options.year.is_none() && options.date.is_none(), usage);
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
        reader.report(&mut remarks, true).map(|()| None)
    });
    for Remark { level, text, .. } in &remarks.0 {
        match level {
            Level::Note => terminal::report("note", text),
            Level::Warning => terminal::report("warning", text),
            Level::NoValue => terminal::report("warning", format!("skipped {text}")),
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
    let spinner = progress::spinner("measuring", items.len());
    let mut findings = findings::measure(items, sequence).with_context(|| cannot("measure"))?;
    spinner.finish_and_clear();
    if args.race {
        findings.race = Some(race::run(items).with_context(|| cannot("race"))?);
    }
    if args.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&findings)?)?);
    }
    let width = terminal::width(&Term::stdout());
    Ok(Report { out, width }.write(items, &findings, args.by.as_deref())?)
}
