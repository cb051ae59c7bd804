//! How one file is to be read. `detect` makes a plan, a command may amend it, and `read` follows it.

use std::ops::Range;

use jiff::civil::Date;
use jiff::tz::TimeZone;
use regex::bytes::Regex;

use super::syntax::comments::Comments;
use super::syntax::log_line::{Finder, Site};
use super::syntax::{Dialect, Moment, Notation, Row};

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) format: Format,
    pub(crate) line_end: &'static [u8],
    /// How the values are written.
    pub(crate) notation: Notation,
    /// Whether a line whose value cannot be found, such as broken JSON or a traceback among rows,
    /// is a record without a value. If not, it is an error.
    pub(crate) skips_unreadable: bool,
    /// The zone of the times that have no offset.
    pub(crate) zone: Option<TimeZone>,
    /// Whether, with no zone, such times are UTC in a log that also has epochs. If not, they are an error.
    pub(crate) assumes_utc: bool,
    pub(crate) anchor: Anchor,
    /// The outliers that an earlier pass over the file found.
    pub(crate) outliers: Outliers,
    /// The column, field or group that gives each value a key.
    pub(crate) key: Option<String>,
}

impl Plan {
    /// Whether the numbers of a field or a column are times since 1970. Those of one that the user
    /// names stay numbers.
    pub(crate) fn has_epochs(&self) -> bool {
        match &self.format {
            Format::JsonLines(json) => json.has_epochs,
            Format::Table(table) => table.has_epochs,
            _ => false,
        }
    }

    pub(crate) fn expects_entries(&self) -> bool {
        !matches!(self.format, Format::NoEntries { .. })
    }
}

/// How records are framed, and where in each the value is.
#[derive(Clone, Debug)]
pub(crate) enum Format {
    Log(Box<Log>),
    JsonLines(JsonLines),
    Table(Box<Table>),
    /// The value is this group of the pattern.
    Pattern(Pattern, usize),
    /// No line has a value. One of them may be a table's header.
    NoEntries {
        header_line: Option<u64>,
    },
}

/// What supplies the part of a time that a file leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// Nothing: the values stay as they are written.
    None,
    /// The year of the first entry.
    Year(i16),
    /// The date of the first entry.
    Date(Date),
    /// The file starts a year or a day, in nanoseconds, after other files that lack the same part.
    Later(i64),
    /// Numbers count from 1970, and this power of ten makes them nanoseconds.
    Epoch(i64),
}

/// The entries, by index and in order, that belong a year or a day before where they first seem to.
pub(crate) type Outliers = Vec<Range<usize>>;

#[derive(Clone, Debug)]
pub(crate) struct Log {
    /// Whether lines start as `docker compose logs` writes them: `web-1  | `.
    pub(crate) has_containers: bool,
    pub(crate) site: Site,
    /// Whether entries start with a placeholder such as `-`, for which a word may stand.
    pub(crate) has_label: bool,
    pub(crate) finder: Finder,
    pub(crate) suffixes: Suffixes,
    /// A time from the top of the file, with which the first lines are compared.
    pub(crate) first_time: Option<Moment>,
    /// A pattern whose only group is the key.
    pub(crate) key_pattern: Option<Pattern>,
}

/// Whether a `pm`, `WEST` or ` -03` after a log's time belongs to the time, or starts the message.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suffixes {
    pub(crate) reads_am_pm: bool,
    pub(crate) reads_zones: bool,
    /// Whether most times lack AM or PM, so that even one in capitals may start a message.
    pub(crate) is_am_pm_rare: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct JsonLines {
    pub(crate) has_containers: bool,
    /// The fields of the value, of its date if that stands apart, and of its key.
    pub(crate) path: String,
    pub(crate) date_path: Option<String>,
    pub(crate) key_path: Option<String>,
    pub(crate) has_epochs: bool,
    /// The sample's fields, listed for a message.
    pub(crate) all_paths: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) dialect: Dialect,
    pub(crate) comments: Comments,
    pub(crate) header_line: Option<u64>,
    /// The header, if it is a `#fields` line.
    pub(crate) fields: Option<Row>,
    /// Whether a later `#fields` line names the columns anew.
    pub(crate) follows_fields: bool,
    pub(crate) first_data_line: u64,
    /// Whether any of the first rows of data does not start with `#`.
    pub(crate) has_plain_rows: bool,
    /// How many columns a row may fill.
    pub(crate) width: usize,
    /// The column of the value, or `None` if the values are the cells of a single row.
    pub(crate) column: Option<usize>,
    pub(crate) column_name: Option<String>,
    pub(crate) reason: ColumnReason,
    pub(crate) has_epochs: bool,
    /// The column of the value's date, if that stands apart.
    pub(crate) date_column: Option<usize>,
    pub(crate) key_column: Option<usize>,
}

/// Why a table's column is the one to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ColumnReason {
    /// `--column` gave this name or number.
    Asked(String),
    /// The other columns are empty, and must stay so.
    Alone,
    HoldsTimes,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) regex: Regex,
    pub(crate) key_group: Option<usize>,
}
