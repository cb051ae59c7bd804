//! Chooses which of a record's times is the record's own.
//!
//! The only time wins, or else the only one with a conventional name, such as `ts`. In a log, a time
//! may have no name, and then its place counts too. A *rival* is another time that these rules
//! cannot rule out. A file with rivals is refused, and the user has to choose.
//!
//! [`fields`] chooses among columns or fields, and [`log`] among the times in a log's lines.
//! [`table_signs`] notices when those lines are a table's rows after all.

mod fields;
mod log;
mod table_signs;

use super::syntax::log_line::has_clock;
use super::syntax::stamp::{self, Form};
use super::syntax::time::{self, Clock, Moment};
use super::text::cell_text;
pub(super) use fields::{Candidate, JsonField, among_fields, among_json_fields};
pub(super) use log::{Entry, entries, refuse_rivals, sure_time};
pub(super) use table_signs::is_table;

/// Last words of a name that say that its number is no time, however many digits it has.
const COUNTS: &str = "id seq size bytes length count offset hash phone";

/// How much of a time a value gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// A date and a time of day.
    Stamp,
    /// A number that fits a count of seconds to nanoseconds since 1970.
    Epoch,
    Date,
    TimeOfDay,
}

impl Kind {
    /// The kind of `text`, which stands under `name`, and its time unless that is in doubt.
    pub(crate) fn of(
        name: &str,
        text: &str,
        format: Option<&str>,
    ) -> Option<(Self, Option<Moment>)> {
        if format.is_some() {
            return Some((Self::Stamp, time::parse(text, format).ok()?));
        }
        if !text.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Some(epoch) = Form::Epoch.whole(text.as_bytes()) {
            return may_name_an_epoch(name).then(|| (Self::Epoch, epoch.moment().ok()));
        }
        let (clock, moment) = match stamp::whole(text.as_bytes()) {
            Some(stamp) => (stamp.clock(), stamp.moment().ok()),
            None => match time::parse(text, None) {
                Ok(moment) => (moment?.clock, moment),
                // A date whose day and month are in doubt is still a rival.
                Err(_) => time::looks_like_date(text).then_some((Clock::Dated, None))?,
            },
        };
        let kind = match clock {
            Clock::TimeOfDay => Self::TimeOfDay,
            _ if text.contains([':', 'T']) || text.len() > "0000-00-00".len() => Self::Stamp,
            _ => Self::Date,
        };
        Some((kind, moment))
    }
}

/// The words of a name, in small letters. One starts after a mark, or at a capital after a small letter.
pub(crate) fn words(name: &str) -> impl Iterator<Item = String> {
    let is_same_word = |a: &u8, b: &u8| {
        a.is_ascii_alphanumeric()
            && b.is_ascii_alphanumeric()
            && !(a.is_ascii_lowercase() && b.is_ascii_uppercase())
    };
    let words = name.as_bytes().chunk_by(is_same_word);
    let words = words.filter(|word| word[0].is_ascii_alphanumeric());
    words.map(|word| cell_text(word).to_ascii_lowercase())
}

fn may_name_an_epoch(name: &str) -> bool {
    let is_count = |word: String| COUNTS.split(' ').any(|count| count == word);
    !words(name).last().is_some_and(is_count)
}

/// Whether `line` has anything like a time or a date, in any form or place.
pub(crate) fn has_any_time(line: &[u8]) -> bool {
    let is_time = |word| Kind::of("", word, None).is_some();
    let is_gap = |c: char| c.is_whitespace() || ",;|\"=[]".contains(c);
    let text = cell_text(line);
    has_clock(line) || stamp::all(line).next().is_some() || text.split(is_gap).any(is_time)
}
