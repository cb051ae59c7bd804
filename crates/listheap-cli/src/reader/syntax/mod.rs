//! Parsers for the parts of a file: rows, JSON objects, log lines, numbers and times.
//!
//! Detection and reading both use them. Each looks at one record or one value at a time.

pub(crate) mod clean;
pub(crate) mod columns;
pub(crate) mod comments;
pub(crate) mod field;
pub(crate) mod json;
pub(crate) mod log_line;
pub(crate) mod number;
mod row;
mod rows;
pub(crate) mod stamp;
pub(crate) mod time;

use super::cell_text;
pub(crate) use number::Mark;
pub(crate) use row::{Row, Start, usual_width};
pub(crate) use rows::{Dialect, FirstRows, Rows, field_names};
pub(crate) use time::Moment;

/// The heading in `--help` of the options that overrule detection.
pub(crate) const UNCLEAR: &str = "Where the file is unclear";
/// What usually separates cells. Of two that fit as well, the later wins: a comma is the likeliest to be part of a cell.
pub(crate) const DELIMITERS: [char; 4] = [',', '|', ';', '\t'];
/// How programs write a value that is missing or undefined.
const MISSING: [&str; 11] = [
    "nan", "-nan", "na", "n/a", "#n/a", "<na>", "nat", "null", "none", "\\n", "-",
];

// The options that say how a value is written.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Notation {
    /// Compare the values as text, by code point
    #[arg(long, conflicts_with_all = ["decimal", "date_format"])]
    pub(crate) text: bool,
    /// Skip and count cells such as NA, NaN, null and -
    #[arg(long)]
    pub(crate) skip_missing: bool,
    /// The decimal mark; the other one then groups thousands
    #[arg(long, help_heading = UNCLEAR, value_name = "MARK", conflicts_with = "date_format")]
    pub(crate) decimal: Option<Mark>,
    /// How dates are written, in the syntax of jiff's strtime (which has no %Z, %c or %r): '%d/%m/%Y %H:%M'
    #[arg(long, help_heading = UNCLEAR, value_name = "FORMAT")]
    pub(crate) date_format: Option<String>,
}

impl Notation {
    /// Whether `text` can be read as a number, an ISO 8601 time, or a time in `--date-format`.
    pub(crate) fn is_value(&self, text: &str) -> bool {
        let is_allowed = |mark| self.decimal.is_none_or(|given| given == mark);
        let is_number = |mark| is_allowed(mark) && number::parse(text, mark).is_ok();
        let iso = || stamp::Form::Iso.whole(text.as_bytes());
        is_number(Mark::Point)
            || is_number(Mark::Comma)
            || matches!(time::parse(text, self.date_format.as_deref()), Ok(Some(_)))
            || iso().is_some_and(|stamp| stamp.is_leap_second())
    }

    /// Whether `text` is a value or a failed attempt at one, rather than a name or a title.
    pub(crate) fn is_meant_as_value(&self, text: &str) -> bool {
        let unsigned = text.trim_start_matches(['-', '+', '.', '(', '$', '€', '£', '\'']);
        let mut words = text.split(|c: char| !c.is_alphabetic());
        let has_word = words.any(|word| word.len() > 3);
        // As a column's name, NAT is likelier than pandas's missing time.
        (is_missing(text) && !text.eq_ignore_ascii_case("nat"))
            || (unsigned.starts_with(|c: char| c.is_ascii_digit()) && !has_word)
            || self.is_value(text)
    }

    /// Whether `text` is meant as a value, or is a timestamp in any form.
    pub(crate) fn is_data(&self, text: &str) -> bool {
        self.is_meant_as_value(text) || is_timestamp(text)
    }

    /// How many words or cells a line has, if all are values; or else 1 if any cell is.
    pub(crate) fn count_values(&self, line: &[u8]) -> usize {
        let text = cell_text(line);
        let is_value = |cell: &&str| self.is_value(trimmed(cell));
        let (words, cells) = (text.split_whitespace(), text.split(DELIMITERS));
        let values = cells.clone().filter(is_value).count();
        if words.clone().all(|word| is_value(&word)) {
            words.count().max(values)
        } else if values == cells.count() {
            values
        } else {
            values.min(1)
        }
    }
}

/// `cell` without the quotes, spaces and delimiters around it.
pub(crate) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c| c == '"' || c == ' ' || DELIMITERS.contains(&c))
}

/// Whether `text` is a time, and nothing else, in a form that logs use.
pub(crate) fn is_timestamp(text: &str) -> bool {
    stamp::whole(text.as_bytes()).is_some()
}

pub(crate) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}
