//! `listheap disorder`: how far a file's values are from sorted.
//!
//! A file goes through `decode` (bytes to text), `records` (text to rows), `layout` (which rows and
//! which column), `read` (cells to `values`, by way of `number` and `time`) and then to `report`.

mod decode;
mod delimiter;
mod layout;
mod number;
mod race;
mod read;
mod records;
mod report;
mod time;
mod values;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use encoding_rs::Encoding;
use indicatif::ProgressStyle;
use listheap_disorder::Profile;
use serde::Serialize;

use crate::{input, progress};
use number::Mark;
use values::Values;

/// Measure how far the values in a file are from sorted
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Values, one a line or in one row, or a CSV or TSV file; may be gzipped; - is standard input
    file: PathBuf,
    /// The column to measure, by its name or its number from 1
    #[arg(short, long, value_name = "NAME|NUMBER")]
    column: Option<String>,
    /// Compare the values as text, by code point
    #[arg(long, conflicts_with_all = ["decimal", "date_format"])]
    text: bool,
    /// Also time each heap, and std's, on the values
    #[arg(long)]
    race: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,

    /// The first row names the columns
    #[arg(long, help_heading = UNCLEAR, conflicts_with = "no_header")]
    header: bool,
    /// The first row is data
    #[arg(long, help_heading = UNCLEAR)]
    no_header: bool,
    /// Ignore this many lines at the top
    #[arg(long, help_heading = UNCLEAR, value_name = "LINES", default_value_t = 0)]
    skip: u64,
    /// What separates cells: one character, "tab" or "space"
    #[arg(long, help_heading = UNCLEAR, value_name = "CHAR", value_parser = delimiter::parse)]
    delimiter: Option<u8>,
    /// The decimal mark; the other one then groups thousands
    #[arg(long, help_heading = UNCLEAR, value_name = "MARK", conflicts_with = "date_format")]
    decimal: Option<Mark>,
    /// How dates are written, as for strptime: '%d/%m/%Y %H:%M'
    #[arg(long, help_heading = UNCLEAR, value_name = "FORMAT")]
    date_format: Option<String>,
    /// The encoding of a file with no byte-order mark: windows-1252, shift_jis, ...
    #[arg(long, help_heading = UNCLEAR, value_name = "NAME", value_parser = decode::parse_encoding)]
    encoding: Option<&'static Encoding>,
}

const UNCLEAR: &str = "Where the file is unclear";

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    profile: &'a Profile,
    #[serde(skip_serializing_if = "Option::is_none")]
    race: Option<&'a [race::Lap]>,
}

/// Reads the file, and writes its measures to `out`.
pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let file = input::open(&args.file)?;
    match read::values(file, args).with_context(|| input::name(&args.file))? {
        Values::Integers(items) => measure(&items, args, out),
        Values::Decimals(items) => measure(&items, args, out),
        Values::Text(text) => measure(&text.items(), args, out),
    }
}

fn measure<T: Ord + Copy>(items: &[T], args: &Args, out: &mut impl Write) -> Result<()> {
    let profile = {
        let bar = progress::steps("measuring", items.len());
        bar.set_style(ProgressStyle::with_template(
            "{msg} {human_len} values {spinner} {elapsed}",
        )?);
        bar.enable_steady_tick(Duration::from_millis(200));
        let profile = listheap_disorder::profile(items);
        bar.finish_and_clear();
        profile
    };
    let laps = args.race.then(|| race::run(items)).transpose()?;
    if args.json {
        let json = serde_json::to_string(&Json {
            profile: &profile,
            race: laps.as_deref(),
        })?;
        writeln!(out, "{json}")?;
    } else {
        report::write(out, items, &profile)?;
        if let Some(laps) = laps {
            report::write_race(out, &laps)?;
        }
    }
    Ok(())
}
