//! Builds a log's plan from the times that `choose` picks, and refuses a log whose times are unclear.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use regex::bytes::Regex;

use super::doubts;
use crate::reader::choose::{Candidate, Entry, Kind};
use crate::reader::plan::{Log, Suffixes};
use crate::reader::syntax::clean::{Cleaned, Line};
use crate::reader::syntax::field::Field;
use crate::reader::syntax::log_line::{Finder, Place, Site};
use crate::reader::syntax::stamp::{Likeness, Stamp, count_leading};
use crate::reader::syntax::{DELIMITERS, Notation, trimmed};
use crate::reader::{Options, Remarks, cell_text, choose, quoted};

/// With more unindented lines than this for each entry, the file is some other text that mentions times.
const MAX_LINES_PER_ENTRY: usize = 50;

/// Starts of lines that cannot be read without an option, and the advice for each.
const ADVICE: [(&str, &str); 4] = [
    (
        r"^\W*\d\d/\d\d/\d\d \d\d:\d\d:\d\d ",
        "if that is year/month/day, as Spark writes it, pass --date-format '%y/%m/%d %H:%M:%S'; else reorder %y, %m and %d",
    ),
    (
        r"^\d{6} \d{6} ",
        "if that is year, month and day, as HDFS writes them, pass --date-format '%y%m%d %H%M%S'",
    ),
    (
        r"^\[ *\d+\.\d+\]",
        r"if the number in brackets is the time, pass --pattern '^\[ *([\d.]+)\]'",
    ),
    (
        "",
        "--date-format says how its times are written (%Y or %y, %m, %d, %H:%M:%S%.f), and --pattern REGEX takes any value from each line",
    ),
];

/// Returns how to read the file as a log, or `None` if it is a table.
pub(super) fn detect(
    sample: &Cleaned,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Option<Log>> {
    let (lines, notation) = (&sample.lines[..], &options.notation);
    let finder = match &notation.date_format {
        Some(format) => Finder::Format(format.clone()),
        None if notation.text => Finder::Nothing,
        None => Finder::AnyForm,
    };
    let plan = |site, finder, stamps: &[&Stamp], first_time| Log {
        has_containers: sample.has_containers,
        site,
        has_label: false,
        finder,
        suffixes: suffixes(stamps),
        first_time,
        key_pattern: None,
    };
    if let Some(name) = options.column_name() {
        return Ok(logfmt_field(name, lines).map(|field| {
            let site = Site::Column(field);
            let stamp = |line: &Line| site.find(&line.text, &finder)?.stamp;
            let stamps = Vec::from_iter(lines.iter().filter_map(stamp));
            plan(site, finder, &Vec::from_iter(&stamps), None)
        }));
    }
    if options.column.is_some() || notation.text || notation.decimal.is_some() {
        return Ok(None);
    }
    let entries = choose::entries(lines, &finder, notation);
    let Some(Entry { time: first, .. }) = entries.first() else {
        return refuse_unknown_log(lines, notation).map(|()| None);
    };
    if choose::is_table(&entries, lines, &finder, notation)? {
        return Ok(None);
    }
    check(&entries, lines, notation, remarks)?;

    let site = match first.place() {
        Place::Key(name) if !name.is_empty() => Site::Name(Field::new(&name)),
        place @ (Place::Words { count: 1.., .. } | Place::Cell(..)) => {
            let first_words = entries.iter().map(|each| each.time.first_word().to_vec());
            Site::Place(place, first_words.collect())
        }
        place => Site::Place(place, BTreeSet::new()),
    };
    let stamps = Vec::from_iter(entries.iter().filter_map(|each| each.time.stamp.as_ref()));
    let plain = stamps.iter().find(|stamp| stamp.is_afternoon.is_none());
    let first_time = plain.or(stamps.first()).and_then(|it| it.moment().ok());
    let finder = first.form().map_or(finder, Finder::Form);
    if let Some(name) = first.name() {
        let times = entries.iter().filter_map(|it| Some((0, it.time.moment()?)));
        let time = Candidate {
            index: 0,
            name,
            kind: Kind::Stamp,
            times: times.collect(),
        };
        let text = cell_text(first.line);
        let names = text
            .split(' ')
            .filter_map(|it| Some(it.split_once('=')?.0.into()));
        doubts::check_time(&time, names, options, remarks);
    }
    let has_label =
        site.is_line_start() && entries.iter().all(|it| it.time.before().ends_with(b" "));
    Ok(Some(Log {
        has_label,
        ..plan(site, finder, &stamps, first_time)
    }))
}

/// The logfmt field called `name`, if a line has it and no header has that name.
fn logfmt_field(name: &str, lines: &[Line]) -> Option<Field> {
    let field = Field::new(name.as_bytes());
    let has_field = |line: &Line| field.value(&line.text).is_some();
    let first = lines.iter().position(has_field)?;
    // What only a few lines have may be a title's.
    let is_common = lines.iter().filter(|line| has_field(line)).count() * 2 > lines.len();
    let is_header = |line: &Line| {
        let text = cell_text(&line.text);
        let mut cells = text.split(DELIMITERS).chain(text.split_whitespace());
        let is_name = |cell: &str| trimmed(cell.trim_start_matches('#')).eq_ignore_ascii_case(name);
        !has_field(line) && cells.any(is_name)
    };
    let top = if is_common { &lines[..first] } else { lines };
    (!top.iter().any(is_header)).then_some(field)
}

/// A program that writes a suffix writes it on nearly every line, and a zone has two offsets at most.
fn suffixes(stamps: &[&Stamp]) -> Suffixes {
    let am_pm = stamps.iter().filter_map(|stamp| stamp.is_afternoon).count();
    let offsets = || stamps.iter().filter_map(|stamp| stamp.offset);
    let bare = offsets().filter(|offset| offset.likeness == Likeness::Number);
    let is_nearly_all = |count: usize| count * 20 >= stamps.len() * 19;
    Suffixes {
        reads_am_pm: is_nearly_all(am_pm),
        is_am_pm_rare: am_pm * 2 < stamps.len(),
        reads_zones: is_nearly_all(offsets().count())
            && BTreeSet::from_iter(bare.map(|offset| offset.value)).len() <= 2,
    }
}

/// Refuses a log whose `entries` may well be something else, and warns if they only might.
fn check(
    entries: &[Entry],
    lines: &[Line],
    notation: &Notation,
    remarks: &mut Remarks,
) -> Result<()> {
    let first = &entries[0];
    let (line, time) = (lines[first.index].number, &first.time);
    let (text, place) = (time.quoted(), time.place());
    let is_unindented = |line: &&Line| !matches!(line.text[0], b' ' | b'\t' | b'#');
    let unindented = lines.iter().filter(is_unindented).count();
    // A time that ends a message is on few of the lines, and stands far into them.
    let is_leading = place.is_leading();
    if unindented > entries.len() * if is_leading { MAX_LINES_PER_ENTRY } else { 2 } {
        if !is_leading {
            refuse_unknown_log(lines, notation)?;
        }
        bail!(
            "few of its lines have a timestamp like {text} on line {line}; say what to take with --pattern"
        );
    }
    let starts_two_numbers = |Entry { time, .. }: &Entry| {
        let mut words = time.after().split(|&byte| byte == b' ');
        let is_number = |word: &[u8]| !word.is_empty() && word.iter().all(u8::is_ascii_digit);
        time.is_epoch() && time.before().is_empty() && words.nth(1).is_some_and(is_number)
    };
    ensure!(
        !entries.iter().all(starts_two_numbers),
        r"line {line}: it starts with two numbers, which may be columns or the parts of one time; if the first is seconds since 1970, pass --pattern '^\W*([\d.]+)' --date-format '%s%.f'"
    );
    choose::refuse_rivals(entries, lines)?;
    if matches!(place, Place::Words { count: 2.., .. })
        && unindented >= entries.len() * 2
        && entries.iter().all(|entry| entry.time.is_in_a_sentence())
    {
        remarks.warn(format!(
            "line {line}: {text} stands in a sentence, and few lines have such a time; if it is a message's, use --pattern" ));
    } else if first.time.is_epoch() && !first.time.has_conventional_name() {
        let times = entries
            .iter()
            .filter_map(|it| Some(it.time.moment()?.instant()));
        if doubts::is_scattered(times) || (place != Place::START && unindented > entries.len() * 2)
        {
            remarks.warn(format!(
                "line {line}: {text} is taken for a time since 1970, but such numbers are rare or leap by years; --pattern takes another value"
            ));
        }
    }
    if starts_above_times(entries, lines) {
        remarks.warn(format!(
            "line {line}: the time may not be on the first line of its entry, and the lines above it stay with the entry before; --pattern takes a value from the first line"
        ));
    }
    Ok(())
}

/// Whether every time has as many lines above it as the first, and those start like an entry: after a
/// blank line, or with the file's first word.
fn starts_above_times(entries: &[Entry], lines: &[Line]) -> bool {
    let above = entries[0].index;
    let letters = |text: &[u8]| count_leading(text, u8::is_ascii_alphabetic);
    let word = |index: usize| &lines[index].text[..letters(&lines[index].text)];
    let has_opening = |pair: &[Entry]| {
        let (index, top) = (pair[1].index, pair[1].index - above);
        top > pair[0].index
            && lines[index].number - lines[top].number == above as u64
            && (lines[top].number > lines[top - 1].number + 1
                || (!word(0).is_empty() && word(top) == word(0)))
    };
    above > 0 && entries.len() > 1 && entries.windows(2).all(has_opening)
}

/// Lines of words with no value among them are no table, and advice about columns would mislead.
fn refuse_unknown_log(lines: &[Line], notation: &Notation) -> Result<()> {
    let is_prose = |line: &&Line| {
        let text = cell_text(&line.text);
        let cell = text.split(DELIMITERS).next().unwrap_or_default();
        let has_words = cell.split_whitespace().count() >= 3 && !notation.is_meant_as_value(cell);
        has_words && text.contains(|c: char| c.is_ascii_digit()) && !text.starts_with('#')
    };
    let has_values = |line: &&Line| notation.count_values(&line.text) > 0;
    let prose = Vec::from_iter(lines.iter().filter(is_prose));
    let ends_in_values = lines
        .last()
        .is_some_and(|it| !is_prose(&it) && has_values(&it));
    if prose.is_empty() || ends_in_values || prose.len() <= lines.iter().filter(has_values).count()
    {
        return Ok(());
    }
    let (line, text) = (prose[0].number, quoted(&cell_text(&prose[0].text)));
    ensure!(
        notation.date_format.is_none(),
        "line {line}: {text} does not match --date-format"
    );
    let fits = |shape: &str| Regex::new(shape).is_ok_and(|shape| shape.is_match(&prose[0].text));
    let advice = ADVICE.iter().find(|(shape, _)| fits(shape));
    let advice = advice.map_or("", |(_, advice)| advice);
    bail!("line {line}: {text} has no timestamp of a known form; {advice}")
}
