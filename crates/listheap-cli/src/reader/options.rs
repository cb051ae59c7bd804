//! The flags that say how to read a file.

use encoding_rs::Encoding;
use jiff::tz::TimeZone;
use regex::bytes::Regex;

use super::value::{Mark, parse_zone};
use super::{decode, table};

const UNCLEAR: &str = "Where the file is unclear";
/// Room for a row of millions of values, and yet a small part of a 1 GB machine.
const MAX_LINE_LENGTH: u32 = 64 << 20;

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The column to read, by its name or its number from 1; or a field of logfmt or JSON Lines, such as a.b
    #[arg(short, long, value_name = "NAME|NUMBER")]
    pub(super) column: Option<String>,
    /// Take the value from each line: the first group of this regex, or its whole match
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["column", "header", "no_header", "delimiter", "no_quotes"])]
    pub(super) pattern: Option<Regex>,
    /// Compare the values as text, by code point
    #[arg(long, conflicts_with_all = ["decimal", "date_format"])]
    pub(crate) text: bool,
    /// Skip and count cells such as NA, NaN, null and -
    #[arg(long)]
    pub(super) skip_missing: bool,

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
    #[arg(long, help_heading = UNCLEAR, value_name = "CHAR", value_parser = table::parse_delimiter)]
    pub(super) delimiter: Option<u8>,
    /// A quote is a character like any other
    #[arg(long, help_heading = UNCLEAR)]
    pub(super) no_quotes: bool,
    /// The decimal mark; the other one then groups thousands
    #[arg(long, help_heading = UNCLEAR, value_name = "MARK", conflicts_with = "date_format")]
    pub(super) decimal: Option<Mark>,
    /// How dates are written, as for strptime: '%d/%m/%Y %H:%M'
    #[arg(long, help_heading = UNCLEAR, value_name = "FORMAT")]
    pub(super) date_format: Option<String>,
    /// The zone of times that have no offset: UTC, +01:00, Europe/Paris, local
    #[arg(long, help_heading = UNCLEAR, value_name = "ZONE", value_parser = parse_zone)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) zone: Option<TimeZone>,
    /// The encoding of a file with no byte-order mark: windows-1252, shift_jis, ...
    #[arg(long, help_heading = UNCLEAR, value_name = "NAME", value_parser = decode::parse_encoding)]
    pub(super) encoding: Option<&'static Encoding>,
    /// Refuse a line, or a row of several lines, that is longer than this
    #[arg(long, help_heading = UNCLEAR, value_name = "BYTES", default_value_t = MAX_LINE_LENGTH)]
    pub(super) max_line_length: u32,
}

impl Options {
    /// Whether a flag says that the file has rows and cells.
    pub(super) fn describe_a_table(&self) -> bool {
        self.header || self.no_header || self.no_quotes || self.delimiter.is_some()
    }

    /// The column that is asked for by name, and not by number.
    pub(super) fn column_name(&self) -> Option<&str> {
        self.column
            .as_deref()
            .filter(|column| column.parse::<usize>().is_err())
    }
}
