//! The options that say how to read a file.

use encoding_rs::Encoding;
use jiff::civil::Date;
use jiff::tz::{Offset, TimeZone, TimeZoneDatabase};
use regex::bytes::Regex;

use super::syntax::{Notation, UNCLEAR, stamp};
use super::text::parse_encoding;

/// Room for a row of millions of values, and yet a small part of a 1 GB machine.
const MAX_LINE_LENGTH: u32 = 64 << 20;

// The arguments that `disorder` and `sort` share. A doc comment here would show in their help.
#[derive(Debug, clap::Args)]
pub(crate) struct Flags {
    /// Print how each file is read, in place of the result
    #[arg(long)]
    pub(crate) explain: bool,
    /// Set a reading option only for the files that match: --for 'paris*.log' zone=Europe/Paris
    #[arg(long = "for", num_args = 2, value_names = ["GLOB", "OPTION=VALUE"])]
    pub(crate) overrides: Vec<String>,
    #[command(flatten)]
    pub(crate) options: Options,
}

// How to read one file.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct Options {
    /// The column to read, by its name or its number from 1; or a field of logfmt or JSON Lines, such as a.b
    #[arg(short, long, value_name = "NAME|NUMBER")]
    pub(super) column: Option<String>,
    /// Take the value from each line: the first group of this regex, or its whole match
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["column", "header", "no_header", "delimiter", "no_quotes"])]
    pub(super) pattern: Option<Regex>,
    #[command(flatten)]
    pub(crate) notation: Notation,

    /// The first row names the columns
    #[arg(long, help_heading = UNCLEAR, conflicts_with = "no_header")]
    pub(super) header: bool,
    /// The first row is data
    #[arg(long, help_heading = UNCLEAR)]
    pub(super) no_header: bool,
    /// Ignore this many lines at the top
    #[arg(long, help_heading = UNCLEAR, value_name = "LINES", default_value_t = 0)]
    pub(super) skip: u64,
    /// What separates cells: one character, "tab" or "space"
    #[arg(long, help_heading = UNCLEAR, value_name = "CHAR", value_parser = parse_delimiter)]
    pub(super) delimiter: Option<u8>,
    /// A quote is a character like any other
    #[arg(long, help_heading = UNCLEAR)]
    pub(super) no_quotes: bool,
    /// The zone of times that have no offset: UTC, +01:00, Europe/Paris, local
    #[arg(long, help_heading = UNCLEAR, value_name = "ZONE", value_parser = parse_zone)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) zone: Option<TimeZone>,
    /// The encoding of a file with no byte-order mark: windows-1252, shift_jis, ...
    #[arg(long, help_heading = UNCLEAR, value_name = "NAME", value_parser = parse_encoding)]
    pub(super) encoding: Option<&'static Encoding>,
    /// Refuse a line, or a row of several lines, that is longer than this
    #[arg(long, help_heading = UNCLEAR, value_name = "BYTES", default_value_t = MAX_LINE_LENGTH)]
    pub(super) max_line_length: u32,

    /// The column, field or group that gives each value a key.
    #[arg(skip)]
    pub(crate) key: Option<String>,
    /// Whether the file has to hold a sequence of values. If so, the cells of a single row may be
    /// one, while an empty file and a column whose time never changes are refused.
    #[arg(skip)]
    pub(crate) needs_values: bool,
    /// See [`Plan::assumes_utc`](super::Plan::assumes_utc).
    #[arg(skip)]
    pub(crate) assumes_utc: bool,
    /// See [`Plan::skips_unreadable`](super::Plan::skips_unreadable).
    #[arg(skip)]
    pub(crate) skips_unreadable: bool,
    /// The year and the date of the first entry, for times that lack them.
    #[arg(skip)]
    pub(crate) year: Option<i16>,
    #[arg(skip)]
    pub(crate) date: Option<Date>,
}

impl Options {
    /// Whether a flag says that the file has rows and cells.
    pub(super) fn describe_a_table(&self) -> bool {
        self.header || self.no_header || self.no_quotes || self.delimiter.is_some()
    }

    pub(crate) fn names_the_value(&self) -> bool {
        self.column.is_some() || self.pattern.is_some()
    }

    /// The column that is asked for by name, and not by number.
    pub(super) fn column_name(&self) -> Option<&str> {
        let column = self.column.as_deref();
        column.filter(|column| column.parse::<usize>().is_err())
    }
}

pub(super) fn parse_delimiter(name: &str) -> Result<u8, &'static str> {
    match name.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one ASCII character other than a quote, or \"tab\" or \"space\""),
    }
}

pub(super) fn parse_zone(name: &str) -> Result<TimeZone, &'static str> {
    let fixed = |seconds| Offset::from_seconds(seconds).ok().map(TimeZone::fixed);
    let zone = match name {
        "local" => TimeZone::try_system().ok(),
        "Z" | "z" | "utc" => Some(TimeZone::UTC),
        _ if name.starts_with(['+', '-']) => jiff::fmt::temporal::DateTimeParser::new()
            .parse_time_zone(name)
            .ok(),
        // A name means what it does in a log, where `CET` has no summer time.
        _ => stamp::named_offset(name.as_bytes())
            .and_then(fixed)
            .or_else(|| TimeZone::get(name).ok())
            .or_else(|| TimeZoneDatabase::bundled().get(name).ok()),
    };
    zone.ok_or("expected UTC, an offset such as +01:00, local, or a name such as Europe/Paris")
}
