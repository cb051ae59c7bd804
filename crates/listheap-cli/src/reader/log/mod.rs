//! Logs: a timestamp somewhere in each entry's line, and other lines between the entries.
//!
//! `clean` takes off what was added to a line. In the sample, `pick` finds each line's own time, and
//! `detect` the form and the place that most of those share. Here, each line is then held to that.

mod clean;
mod detect;
mod entry;
mod field;
mod pattern;
mod pick;
mod suffixes;
mod table_signs;

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::decode::{cell_text, quoted};
use super::lines::is_blank;
use super::table::{FIELDS_CHANGE, field_names};
use super::tally::Tally;
use super::value::Column;
use super::value::stamp::{self, Form};
use super::value::time::{Clock, DAY, Moment};
use super::{Purpose, Request};
use crate::memory;
use crate::terminal::counted;
pub(super) use clean::{Cleaner, Line};
pub(super) use detect::detect;
use entry::{Entry, Finder, Place, has_clock};
use field::Field;
pub(super) use pattern::Matches;
use pattern::Pattern;
pub(super) use pick::has_sure_time;
use suffixes::Suffixes;
pub(super) use table_signs::count_values;

/// In a log whose entries start with their time, one that starts later than this is in a message.
const START_BYTES: usize = 32;
/// A time of another form is an entry's only within this of the entry before it. Farther off, it is
/// an id or a date that a message has printed.
const NEAR: i128 = 366 * DAY as i128;

pub(super) struct Log<'a> {
    request: &'a Request<'a>,
    cleaner: Cleaner,
    key: Option<Key<'a>>,
    seeker: Seeker<'a>,
    /// The names on the last `#Fields` line above the entries, and where that is in the text.
    header: Option<(Vec<u8>, Range<u64>)>,
}

/// Where `--by` finds an entry's key.
enum Key<'a> {
    Field(Box<Field>),
    Group(Pattern<'a>),
}

/// Where the entries of a log have their values.
enum Site {
    /// A time at this place; or anywhere after one of the words that entries are known to start with,
    /// as behind a thread's name with spaces in it.
    Place(Place, BTreeSet<Vec<u8>>),
    /// A time under this name.
    Name(Field),
    /// Any value, in the field that `--column` names.
    Column(Field),
}

/// Tells entries from other lines, and reads their values.
struct Seeker<'a> {
    finder: Finder<'a>,
    site: Site,
    starts_with_iso: bool,
    suffixes: Suffixes,
    /// The latest time of the usual form.
    latest: Option<Moment>,
    entries: u64,
    example: Option<(String, u64)>,
    /// The lines that are no entries.
    skipped: Tally,
    /// Those with a time, as in an exception's message.
    timed: Tally,
    /// How many of those may as well be entries of another kind.
    rivals: u64,
    /// Entries in a log that has both epochs and times with no zone.
    unzoned: Tally,
}

impl<'a> Log<'a> {
    fn new(request: &'a Request<'a>, cleaner: Cleaner, seeker: Seeker<'a>) -> Result<Self> {
        let key = match Pattern::new(request)? {
            Some(pattern) => Some(Key::Group(pattern)),
            None => request
                .by
                .map(|by| Key::Field(Box::new(Field::new(by.as_bytes())))),
        };
        Ok(Self {
            request,
            cleaner,
            key,
            seeker,
            header: None,
        })
    }

    /// Looks at a line that starts with `#`. Rows that start with their time are read as a log, and
    /// may have a header all the same.
    #[cold]
    pub(super) fn see_comment(&mut self, line: &[u8], number: u64, span: Range<u64>) -> Result<()> {
        let Some((names, _)) = field_names(line).filter(|_| self.request.purpose == Purpose::Sort)
        else {
            return Ok(());
        };
        if self.seeker.entries == 0 {
            self.header = Some((memory::copy(names)?, span));
        } else if let Some((first, _)) = &self.header {
            ensure!(first == names, "line {number}: {FIELDS_CHANGE}");
        }
        Ok(())
    }

    pub(super) fn header(&self) -> Option<Range<u64>> {
        self.header.as_ref().map(|(_, span)| span.clone())
    }

    #[inline]
    pub(super) fn take(&mut self, whole: &[u8], number: u64, column: &mut Column) -> Result<()> {
        let (container, line) = self.cleaner.clean(whole);
        match &mut self.key {
            None => {}
            Some(Key::Group(pattern)) => pattern.set_key(whole, column)?,
            Some(Key::Field(field)) => {
                let container = container.filter(|_| self.request.by == Some(Cleaner::KEY));
                column.set_key(container.or_else(|| Some(&line[field.value(line)?])))?;
            }
        }
        if self.seeker.take(line, number, column)? {
            return Ok(());
        }
        self.seeker
            .take_unusual(line, number, container.is_some(), column, self.request)
    }

    pub(super) fn finish(&self) -> Result<()> {
        let (request, seeker) = (self.request, &self.seeker);
        let example = seeker
            .example
            .as_ref()
            .map(|(text, line)| format!("{} on line {line}", quoted(text)));
        let example = example.unwrap_or_default();
        let elsewhere = seeker
            .timed
            .describe("line", "with a time in another place or form");
        ensure!(
            seeker.rivals <= seeker.entries,
            "it has {} such as {example}, but {}; say which to take with --pattern",
            counted(seeker.entries, "timestamp"),
            elsewhere.unwrap_or_default()
        );
        let values = match seeker.site {
            Site::Column(_) => "fields".to_owned(),
            _ => format!("{} timestamps", seeker.finder.name()),
        };
        let skipped = seeker.skipped.describe("line", "without one");
        let skipped = skipped.map(|lines| format!("; {}", request.passed_over(lines)));
        request.note(format_args!(
            "read as a log with {values}, such as {example}{}",
            skipped.unwrap_or_default()
        ));
        if let Some(lines) = elsewhere {
            let lines = request.passed_over(lines);
            request.warn(format_args!(
                "{lines}; if such lines are entries, use --pattern"
            ));
        }
        if let Some(lines) = seeker.unzoned.describe("line", "in another form") {
            request.warn(format_args!(
                "{lines}: beside epochs, times with no offset are taken as UTC; --zone says otherwise"
            ));
        }
        seeker.suffixes.report(request);
        Ok(())
    }
}

impl<'a> Seeker<'a> {
    fn new(finder: Finder<'a>, site: Site, suffixes: Suffixes, first: Option<Moment>) -> Self {
        Self {
            starts_with_iso: matches!((finder, &site), (Finder::Form(Form::Iso), Site::Place(place, _)) if *place == Place::START),
            finder,
            site,
            suffixes,
            latest: first,
            entries: 0,
            example: None,
            skipped: Tally::default(),
            timed: Tally::default(),
            rivals: 0,
            unzoned: Tally::default(),
        }
    }

    /// Takes `line` if it has a time of the usual form in the usual place.
    #[inline]
    fn take(&mut self, line: &[u8], number: u64, column: &mut Column) -> Result<bool> {
        // The commonest log gets a copy of the code in which nothing is left to choose.
        if self.starts_with_iso
            && let Some(stamp) = Form::Iso.at(line, 0)
        {
            return self
                .accept(Entry::of(line, stamp), number, column)
                .map(|()| true);
        }
        match self.site.find(line, self.finder) {
            Some(entry) => self.accept(entry, number, column).map(|()| true),
            None => Ok(false),
        }
    }

    #[inline(always)]
    fn accept(&mut self, mut entry: Entry, number: u64, column: &mut Column) -> Result<()> {
        if let Some(stamp) = &mut entry.stamp {
            self.suffixes.weigh(stamp, &self.latest, number);
        }
        match &entry.stamp {
            Some(stamp) => {
                entry.check_fraction(number)?;
                let moment = stamp.moment();
                self.latest = moment.as_ref().ok().copied();
                column.push_moment(moment, entry.text(), number)?;
            }
            None => {
                if let Finder::Format(_) = self.finder {
                    entry.check_end(number)?;
                }
                column.push(entry.text(), number)?;
            }
        }
        if column.watches_beside() {
            column.see_beside(entry.before(), entry.unread(), number);
        }
        self.entries += 1;
        if self.example.is_none() {
            self.example = Some((cell_text(entry.text()).into_owned(), number));
        }
        Ok(())
    }

    /// Takes any other line.
    fn take_unusual(
        &mut self,
        line: &[u8],
        number: u64,
        is_in_container: bool,
        column: &mut Column,
        request: &Request,
    ) -> Result<()> {
        if is_blank(line) {
            return Ok(());
        }
        let other = match self.finder {
            // Each container runs a program of its own, which has its own place for the time.
            Finder::Form(_) if is_in_container => self
                .site
                .find(line, Finder::AnyForm)
                .or_else(|| pick::sure_time(line)),
            Finder::Form(_) => self.site.find(line, Finder::AnyForm),
            _ => None,
        };
        if let Some(entry) = &other
            && let Some(moment) = self.in_another_form(entry, number, request)
        {
            entry.check_fraction(number)?;
            self.entries += 1;
            return column.push_moment(Ok(moment), entry.text(), number);
        }
        self.skipped.add(number);
        if matches!(line[0], b'\t' | b'#') || !self.has_time(line, other.as_ref()) {
            return Ok(());
        }
        self.timed.add(number);
        let is_early = match &self.site {
            Site::Place(place, _) if *place == Place::START => {
                has_clock(&line[..line.len().min(START_BYTES)])
            }
            site => !matches!(site, Site::Column(_)),
        };
        self.rivals += u64::from(line[0] != b' ' && is_early);
        Ok(())
    }

    /// Whether a line that is no entry has a time, which may be `other`.
    fn has_time(&self, line: &[u8], other: Option<&Entry>) -> bool {
        let has_usual = || match self.finder {
            // These need not have hours, minutes and seconds between colons.
            Finder::Form(form @ (Form::Iso | Form::IsoBasic | Form::Db2)) => {
                line.iter().any(u8::is_ascii_digit) && form.find(line).is_some()
            }
            finder @ Finder::Format(_) => finder.find(line).is_some(),
            _ => false,
        };
        let has_epoch = || {
            line.windows(10)
                .any(|digits| digits.iter().all(u8::is_ascii_digit))
                && pick::sure_time(line).is_some_and(|entry| entry.span != (0..line.len()))
        };
        has_clock(line)
            || has_usual()
            || has_epoch()
            || other.is_some_and(|entry| !is_blank(entry.after()))
    }

    /// The time of `entry`, which is not of the usual form, if it belongs among the others: a program
    /// may be upgraded in the middle of its log.
    fn in_another_form(&mut self, entry: &Entry, number: u64, request: &Request) -> Option<Moment> {
        let (stamp, latest) = (entry.stamp.as_ref()?, self.latest?);
        let mut moment = stamp.moment().ok()?;
        let is_near = moment.clock == latest.clock
            && (moment.clock != Clock::Dated || (moment.instant() - latest.instant()).abs() < NEAR);
        // A time that is all of its line is as likely a message's last line.
        if !is_near
            || is_blank(entry.after())
            || (moment.clock == Clock::Yearless && self.entries == 0)
        {
            return None;
        }
        if moment.scale() != latest.scale() && request.zone.is_none() {
            let has_epochs =
                stamp.form == Form::Epoch || matches!(self.finder, Finder::Form(Form::Epoch));
            if !has_epochs {
                return None;
            }
            // To sort by a guess would do harm, so there the column refuses the mix.
            if request.purpose == Purpose::Measure {
                self.unzoned.add(number);
                moment.nanoseconds = moment.instant();
                moment.offset = latest.offset;
            }
        }
        Some(moment)
    }
}

impl Site {
    #[inline]
    fn find<'l>(&self, line: &'l [u8], finder: Finder) -> Option<Entry<'l>> {
        match self {
            Self::Place(
                Place::Words {
                    count: 0,
                    is_indented: false,
                },
                _,
            ) => {
                let start =
                    entry::first_word_start(line).filter(|_| !line[0].is_ascii_whitespace())?;
                finder
                    .at(line, start)
                    .filter(|entry| start == 0 || entry.place() == Place::START)
            }
            Self::Place(place, first_words) => finder.find(line).filter(|entry| {
                entry.place() == *place || first_words.contains(entry.first_word())
            }),
            Self::Name(field) => field.read(line, |start| finder.at(line, start)),
            Self::Column(field) => {
                let span = field.value(line)?;
                // A time may have a space in it, and no quotes around it.
                let time = match finder {
                    Finder::Format(_) => finder.at(line, span.start),
                    Finder::Form(_) => None,
                    Finder::AnyForm => {
                        stamp::at(line, span.start).map(|stamp| Entry::of(line, stamp))
                    }
                };
                let is_time = |time: &Entry| {
                    time.span.end >= span.end
                        && time
                            .stamp
                            .as_ref()
                            .is_none_or(|stamp| stamp.form != Form::Epoch)
                };
                Some(time.filter(is_time).unwrap_or(Entry {
                    line,
                    span,
                    stamp: None,
                }))
            }
        }
    }
}
