//! Reads a log: a timestamp somewhere in each entry's first line, and other lines between the entries.

use anyhow::{Result, ensure};

use super::Header;
use super::pattern::Groups;
use super::suffixes::SuffixCheck;
use super::values::Values;
use crate::memory;
use crate::reader::plan::{Log, Plan};
use crate::reader::syntax::clean::Cleaner;
use crate::reader::syntax::field::Field;
use crate::reader::syntax::field_names;
use crate::reader::syntax::log_line::{Finder, Found, Place, Site, has_clock};
use crate::reader::syntax::stamp::Form;
use crate::reader::text::{Lines, is_blank};
use crate::reader::{Clock, DAY, Level, Moment, Remarks, Tally, choose};
use crate::terminal::counted;

/// In a log whose entries start with their time, a time that starts later than this is in a message.
const START_BYTES: usize = 32;
/// A time of another form is an entry's only within this of the entry before it. Farther off, it is
/// an id or a date that a message has printed.
const NEAR: i128 = 366 * DAY as i128;
const ELSEWHERE: &str = "line with a time in another place or form @";

pub(super) struct LogReader {
    cleaner: Cleaner,
    key: Option<Key>,
    /// The names on the last `#Fields` line above the entries.
    field_names: Option<Vec<u8>>,
    times: Times,
}

/// Where `--by` finds an entry's key.
enum Key {
    /// In this field; but the container's name comes first, if the key is that.
    Field {
        field: Field,
        is_container: bool,
    },
    Group(Groups),
}

/// Tells entries from other lines, and reads their values.
struct Times {
    plan: Log,
    starts_with_iso: bool,
    has_zone: bool,
    assumes_utc: bool,
    /// The latest time of the usual form.
    latest: Option<Moment>,
    seen: Seen,
}

/// What the lines so far have shown, for the warnings.
#[derive(Default)]
struct Seen {
    suffixes: SuffixCheck,
    entries: u64,
    /// The first value and its line, for messages.
    example: String,
    /// The lines that are no entries.
    skipped: Tally,
    /// Those of them that have a time, as in an exception's message.
    skipped_with_time: Tally,
    /// How many of those may as well be entries of another kind.
    rivals: u64,
    taken_as_utc: Tally,
    /// The time before the latest, and the length of the latest one's fraction.
    before_latest: Option<i128>,
    fraction_len: usize,
    /// Entries that may be lines of a message, such as the rows that a query returned.
    out_of_place: Tally,
}

impl LogReader {
    pub(super) fn new(log: Log, plan: &Plan) -> Self {
        let field = plan.key.as_ref().map(|key| Key::Field {
            field: Field::new(key.as_bytes()),
            is_container: key == Cleaner::KEY,
        });
        let groups = log.key_pattern.clone().map(Groups::new);
        Self {
            cleaner: Cleaner::new(log.has_containers),
            key: groups.map(Key::Group).or(field),
            field_names: None,
            times: Times {
                starts_with_iso: log.finder == Finder::Form(Form::Iso) && log.site.is_line_start(),
                has_zone: plan.zone.is_some(),
                assumes_utc: plan.assumes_utc,
                latest: log.first_time,
                seen: Seen::default(),
                plan: log,
            },
        }
    }

    /// Takes the line that `lines` read last.
    #[inline]
    pub(super) fn take(
        &mut self,
        lines: &Lines,
        values: &mut Values,
        header: &mut Header,
    ) -> Result<()> {
        let (whole, number) = (lines.line(), lines.number);
        let (container, line) = self.cleaner.clean(whole);
        match &mut self.key {
            None => {}
            Some(Key::Group(groups)) => {
                let text = groups.search(whole);
                values.set_key(text.as_ref().and_then(|text| groups.key(text)))?;
            }
            Some(Key::Field {
                field,
                is_container,
            }) => {
                let container = container.filter(|_| *is_container);
                values.set_key(container.or_else(|| Some(&line[field.value(line)?])))?;
            }
        }
        let times = &mut self.times;
        // The commonest log gets a copy of the code in which nothing is left to choose.
        if times.starts_with_iso
            && let Some(stamp) = Form::Iso.at(line, 0)
        {
            return times.take_entry(Found::of(line, stamp), number, values);
        }
        let after_label = || {
            let found = times
                .plan
                .has_label
                .then(|| times.plan.finder.find(line))??;
            // A written time after a word in small letters is likelier to be a message's.
            let is_label = found.is_epoch() || !found.before().iter().any(u8::is_ascii_lowercase);
            (is_label && found.place() == Place::SECOND_WORD).then_some(found)
        };
        match times
            .plan
            .site
            .find(line, &times.plan.finder)
            .or_else(after_label)
        {
            Some(found) => times.take_entry(found, number, values)?,
            None => times.take_other(line, number, container.is_some(), values)?,
        }
        // Rows that start with their time are read as a log, and may have a header all the same.
        if whole[0] == b'#'
            && let Some((names, _)) = field_names(whole)
        {
            if times.seen.entries == 0 {
                self.field_names = Some(memory::copy(names)?);
                header.span = Some(lines.start..lines.offset());
            } else if self.field_names.as_ref().is_some_and(|old| old != names) {
                header.changed_on.get_or_insert(number);
            }
        }
        Ok(())
    }

    pub(super) fn report(&self, remarks: &mut Remarks, is_end: bool) -> Result<()> {
        let Times { plan, seen, .. } = &self.times;
        ensure!(
            seen.rivals <= seen.entries || !is_end,
            "it has {} such as {}, but {}; say which to take with --pattern",
            counted(seen.entries, "timestamp"),
            seen.example,
            (seen.skipped_with_time.describe(ELSEWHERE)).unwrap_or_default()
        );
        let values = match plan.site {
            Site::Column(_) => "fields".to_owned(),
            _ => format!("{} timestamps", plan.finder.name()),
        };
        let skipped = seen.skipped.describe("line without one");
        let skipped = skipped.map_or(String::new(), |lines| format!("; skipped {lines}"));
        let example = &seen.example;
        remarks.note(format!(
            "read as a log with {values}, such as {example}{skipped}"
        ));
        let elsewhere = format!("{ELSEWHERE}; if such lines are entries, use --pattern");
        remarks.count(Level::NoValue, &seen.skipped_with_time, &elsewhere);
        remarks.count(Level::Warning, &seen.taken_as_utc,
            "line in another form @: beside epochs, times with no offset are taken as UTC; --zone says otherwise",
        );
        remarks.count(Level::Warning, &seen.out_of_place,
            "time far from those before it @: if such a line is part of a message, --pattern says which lines start an entry",
        );
        seen.suffixes.report(remarks);
        Ok(())
    }
}

impl Times {
    /// Takes a value of the usual form in the usual place.
    #[inline(always)]
    fn take_entry(&mut self, mut found: Found, line: u64, values: &mut Values) -> Result<()> {
        if let Some(stamp) = &mut found.stamp {
            self.seen
                .suffixes
                .apply(self.plan.suffixes, stamp, &self.latest, line);
        }
        match &found.stamp {
            Some(stamp) => {
                found.check_fraction(line)?;
                let moment = stamp.moment();
                if let (Ok(own), Some(previous)) = (&moment, &self.latest)
                    && own.clock == Clock::Dated
                {
                    self.check_step(
                        own.nanoseconds,
                        previous.nanoseconds,
                        stamp.fraction.len(),
                        line,
                    );
                }
                self.latest = moment.as_ref().ok().copied();
                values.take_log_time(moment, found.text(), line)?;
            }
            None => {
                if let Finder::Format(_) = self.plan.finder {
                    found.check_end(line)?;
                }
                values.take(found.text(), line)?;
            }
        }
        values.see_beside(|| (found.before(), found.unread()), true, line);
        self.seen.entries += 1;
        if self.seen.example.is_empty() {
            self.seen.example = format!("{} on line {line}", found.quoted());
        }
        Ok(())
    }

    /// Counts a time that goes back by a year from both of the times before it, or that leaps by a
    /// day and lacks the fraction which the time before it has.
    #[inline(always)]
    fn check_step(&mut self, own: i128, previous: i128, fraction_len: usize, line: u64) {
        let earlier = self
            .seen
            .before_latest
            .replace(previous)
            .unwrap_or(previous);
        let lost_fraction =
            std::mem::replace(&mut self.seen.fraction_len, fraction_len) > 0 && fraction_len == 0;
        let is_far_back = own + NEAR < previous.min(earlier) && self.seen.entries > 1;
        let is_leap = lost_fraction && own.abs_diff(previous) > DAY as u128;
        if is_far_back || is_leap {
            self.seen.out_of_place.add(line);
        }
    }

    /// Takes any other line.
    fn take_other(
        &mut self,
        text: &[u8],
        line: u64,
        has_container: bool,
        values: &mut Values,
    ) -> Result<()> {
        if is_blank(text) {
            return Ok(());
        }
        let other = matches!(self.plan.finder, Finder::Form(_)).then(|| {
            // Each container runs a program of its own, which has its own place for the time.
            let elsewhere = || choose::sure_time(has_container.then_some(text)?);
            self.plan
                .site
                .find(text, &Finder::AnyForm)
                .or_else(elsewhere)
        });
        let other = other.flatten();
        if let Some(found) = &other
            && let Some(moment) = self.in_another_form(found, line)
        {
            found.check_fraction(line)?;
            self.seen.entries += 1;
            return values.take_log_time(Ok(moment), found.text(), line);
        }
        self.seen.skipped.add(line);
        if matches!(text[0], b'\t' | b'#') || !self.has_time(text, other.as_ref()) {
            return Ok(());
        }
        self.seen.skipped_with_time.add(line);
        let is_early = match &self.plan.site {
            site if site.is_line_start() => has_clock(&text[..text.len().min(START_BYTES)]),
            site => !matches!(site, Site::Column(_)),
        };
        self.seen.rivals += u64::from(text[0] != b' ' && is_early);
        Ok(())
    }

    /// Whether a line that is no entry has a time, which may be `other`.
    fn has_time(&self, text: &[u8], other: Option<&Found>) -> bool {
        let has_usual = || match &self.plan.finder {
            // These need not have hours, minutes and seconds between colons.
            Finder::Form(form @ (Form::Iso | Form::IsoBasic | Form::Db2)) => {
                text.iter().any(u8::is_ascii_digit) && form.find(text).is_some()
            }
            finder @ Finder::Format(_) => finder.find(text).is_some(),
            _ => false,
        };
        let has_epoch = || {
            let is_digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
            text.windows(10).any(is_digits)
                && choose::sure_time(text).is_some_and(|time| time.span != (0..text.len()))
        };
        has_clock(text)
            || has_usual()
            || has_epoch()
            || other.is_some_and(|time| !is_blank(time.after()))
    }

    /// The time of `found`, which is not of the usual form, if it belongs among the others: a program
    /// may be upgraded in the middle of its log.
    fn in_another_form(&mut self, found: &Found, line: u64) -> Option<Moment> {
        let (mut moment, latest) = (found.moment()?, self.latest?);
        let is_near = match moment.clock {
            clock if clock != latest.clock => false,
            Clock::Dated => (moment.instant() - latest.instant()).abs() < NEAR,
            Clock::Yearless => self.seen.entries > 0,
            Clock::TimeOfDay => true,
        };
        // A time that is all of its line is as likely a message's last line.
        if !is_near || is_blank(found.after()) {
            return None;
        }
        if moment.scale() != latest.scale() && !self.has_zone {
            if !found.is_epoch() && self.plan.finder != Finder::Form(Form::Epoch) {
                return None;
            }
            if self.assumes_utc {
                self.seen.taken_as_utc.add(line);
                (moment.nanoseconds, moment.offset) = (moment.instant(), latest.offset);
            }
        }
        Some(moment)
    }
}
