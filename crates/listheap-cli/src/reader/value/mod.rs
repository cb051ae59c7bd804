//! From the text of a cell to a value that compares exactly.

mod beside;
mod column;
mod cycle;
mod mark;
mod number;
mod sequence;
pub(super) mod stamp;
pub(super) mod time;
mod zone;

use super::Options;
pub(super) use column::Column;
pub(crate) use column::Value;
pub(crate) use cycle::{Strays, YEAR};
pub(crate) use number::Decimal;
pub(super) use number::Mark;
pub(crate) use sequence::{Keys, Sequence, Unit, Values};
use stamp::Form;
pub(crate) use zone::Zone;
pub(super) use zone::parse_zone;

/// How programs write a value that is missing or undefined.
const MISSING: [&str; 11] = [
    "nan", "-nan", "na", "n/a", "#n/a", "<na>", "nat", "null", "none", "\\n", "-",
];

/// Whether `text` is a number, or an ISO 8601 or `--date-format` time, under some reading that
/// `options` allow.
pub(super) fn is_value(text: &str, options: &Options) -> bool {
    let marks = options
        .decimal
        .map_or([Mark::Point, Mark::Comma], |mark| [mark; 2]);
    marks
        .into_iter()
        .any(|mark| number::parse(text, mark).is_ok())
        || matches!(
            time::parse(text, options.date_format.as_deref()),
            Ok(Some(_))
        )
        || Form::Iso
            .whole(text.as_bytes())
            .is_some_and(|stamp| stamp.is_leap_second())
}

/// Whether `text` is a value or a failed attempt at one, rather than a name or a title.
pub(super) fn is_meant_as_value(text: &str, options: &Options) -> bool {
    let unsigned = text.trim_start_matches(['-', '+', '.', '(', '$', '€', '£', '\'']);
    let has_word = text
        .split(|c: char| !c.is_alphabetic())
        .any(|word| word.len() > 3);
    // As a column's name, NAT is likelier than pandas's missing time.
    (is_missing(text) && !text.eq_ignore_ascii_case("nat"))
        || (unsigned.starts_with(|c: char| c.is_ascii_digit()) && !has_word)
        || is_value(text, options)
}

/// Whether `text` is a time, and nothing else, in a form that logs use.
pub(super) fn is_timestamp(text: &str) -> bool {
    stamp::whole(text.as_bytes()).is_some()
}

pub(super) fn is_missing(text: &str) -> bool {
    MISSING
        .iter()
        .any(|missing| text.eq_ignore_ascii_case(missing))
}
