//! Tells a log from a table, and finds the form and the place of its timestamps.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use regex::bytes::Regex;

use super::doubts;
use crate::reader::choose::{Candidate, Kind};
use crate::reader::plan::{Log, Suffixes};
use crate::reader::syntax::clean::{Cleaned, Line};
use crate::reader::syntax::field::Field;
use crate::reader::syntax::log_line::{Finder, Found, Place, Site, has_clock};
use crate::reader::syntax::stamp::{Form, Likeness, Stamp, count_leading};
use crate::reader::syntax::{Notation, field_names, is_timestamp};
use crate::reader::{Options, Remarks, cell_text, choose, quoted};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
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

/// A line of the sample that has a time.
struct Entry<'a> {
    /// Among the lines of the sample.
    index: usize,
    time: Found<'a>,
    rival: Option<Box<Found<'a>>>,
}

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
    let entries = entries(lines, &finder, notation);
    let Some(Entry { time: first, .. }) = entries.first() else {
        return refuse_unknown_log(lines, notation).map(|()| None);
    };
    if is_table(&entries, lines, &finder, notation)? {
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

/// The lines with a timestamp of the commonest form and place.
fn entries<'a>(lines: &'a [Line], finder: &Finder, notation: &Notation) -> Vec<Entry<'a>> {
    let found = Vec::from_iter(lines.iter().enumerate().filter_map(|(index, line)| {
        let (time, rival) = choose::in_line(&line.text, finder)?;
        let rival = rival.map(Box::new);
        Some(Entry { index, time, rival })
    }));
    // A line that is one value is a table's, and so are the values of a single row. But a comma
    // before three digits is log4j's.
    let has_millis = |entry: &Entry| matches!(entry.time.fraction(), [b',', _, _, _]);
    let is_log4j = found.len() == lines.len() && found.iter().all(has_millis);
    let is_alone = found.len() == 1;
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for entry in found {
        let text = cell_text(entry.time.line);
        let is_row = || {
            let has_message = entry.time.after().trim_ascii().contains(&b' ');
            (!has_message && notation.is_value(trimmed(&text)))
                || (is_alone && text.split_whitespace().all(|word| notation.is_value(word)))
        };
        // Except in MySQL's slow log, what starts with `#` is a comment.
        let is_comment = text.starts_with('#') && !text.starts_with("# Time: ");
        if !is_comment && (is_log4j || !is_row()) {
            let kind = (entry.time.place(), entry.time.form());
            groups.entry(kind).or_default().push(entry);
        }
    }
    // An entry may be followed by several lines with times in them. Of equals, the first wins.
    let strength = |group: &Vec<Entry>| {
        let Entry { index, time, .. } = &group[0];
        let weight = match time.place() {
            Place::Words { is_indented, .. } if is_indented => 0,
            place if place == Place::START && !time.is_epoch() => 3,
            _ if time.line[0].is_ascii_whitespace() && time.first_word().starts_with(b"\"") => 0,
            _ => 1,
        };
        (weight * group.len(), group.len(), usize::MAX - index)
    };
    let strongest = groups.into_values().max_by_key(strength);
    strongest.unwrap_or_default()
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
    let line_of = |entry: &Entry| lines[entry.index].number;
    let contested = entries
        .iter()
        .filter_map(|it| Some((line_of(it), &it.time, it.rival.as_deref()?)));
    choose::refuse_rivals(&Vec::from_iter(contested), entries.len())?;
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
    let has_values = |line: &&Line| count_values(line, notation) > 0;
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

/// Whether the file is a table, although `entries` have timestamps.
fn is_table(
    entries: &[Entry],
    lines: &[Line],
    finder: &Finder,
    notation: &Notation,
) -> Result<bool> {
    let (time, first) = (&entries[0].time, entries[0].index);
    let last = entries[entries.len() - 1].index;
    let (above, among, below) = (&lines[..first], &lines[first..last], &lines[last + 1..]);
    let is_joined = |next: Found| !next.before().iter().any(u8::is_ascii_alphanumeric);
    let is_row_of_times = entries.len() == 1 && finder.find(time.after()).is_some_and(is_joined);
    // Under `#fields`, only a whole time that starts the line is sure to be the entry's.
    let is_field = above.iter().any(|line| field_names(&line.text).is_some())
        && (!time.before().is_empty() || time.form() == Some(Form::TimeOfDay));
    // The lines with timestamps may only be a title above the data.
    let values: usize = below.iter().map(|line| count_values(line, notation)).sum();
    let is_data = |line: &Line| notation.is_value(trimmed(&cell_text(&line.text)));
    let is_title =
        values >= entries.len() && values * 4 >= below.len() && !among.iter().any(is_data);
    let is_column = |delimiter| is_column(entries, above.last(), delimiter, notation);
    if is_row_of_times
        || is_field
        || is_title
        || (first > 0 && has_header(lines))
        || DELIMITERS.into_iter().any(is_column)
    {
        return Ok(true);
    }
    let times = || entries.iter().map(|entry| &entry.time);
    let has_cell = times().any(|it| it.fraction().starts_with(b",") && it.has_doubtful_fraction());
    ensure!(
        !has_cell || times().any(|time| time.fraction().len() != ",000".len()),
        r"line {}: the comma in {} may mark milliseconds (pass --pattern '\d{{4}}-[^,]*,\d{{3}}') or end a column (pass --delimiter , and --column)",
        lines[first].number,
        time.quoted(),
    );
    Ok(has_cell)
}

/// Whether the first line is names, and nearly every line has as many cells.
fn has_header(lines: &[Line]) -> bool {
    let texts = lines.iter().map(|line| &line.text[..]);
    let rows = Vec::from_iter(texts.filter(|text| text[0] != b'#'));
    let is_names = |row: &[u8]| !has_clock(row) && !is_prose(row) && !row[0].is_ascii_whitespace();
    let is_regular = |delimiter| {
        let count = |row: &&[u8]| count_delimiters(row, delimiter);
        let in_header = count(&rows[0]);
        let regular = rows.iter().filter(|row| count(row) == in_header);
        in_header > 0 && regular.count() * 5 >= rows.len() * 4
    };
    rows.first().is_some_and(|row| is_names(row)) && DELIMITERS.into_iter().any(is_regular)
}

/// Whether the timestamps are a column, beside others that the user may as well have meant.
fn is_column(
    entries: &[Entry],
    above: Option<&Line>,
    delimiter: char,
    notation: &Notation,
) -> bool {
    let times = || entries.iter().map(|entry| &entry.time);
    let count = |line: &[u8]| count_delimiters(line, delimiter);
    let has_comma = |time: &Found| time.fraction().starts_with(b",");
    let is_cell = |time: &Found| {
        let is_text = |byte: &&u8| !b" \"".contains(byte);
        let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| char::from(byte) == delimiter);
        let is_cut = delimiter == ',' && has_comma(time);
        count(time.line) > 0
            && is_edge(time.before().iter().rfind(is_text))
            && (is_edge(time.after().iter().find(is_text)) || is_cut)
    };
    if !times().all(is_cell) {
        return false;
    }
    let fewest = times().map(|time| count(time.line)).min().unwrap_or(0);
    let is_header = |Line { text, .. }: &Line| {
        (1..=fewest).contains(&count(text))
            && !(is_prose(text) && has_comma(&entries[0].time))
            && !text[0].is_ascii_whitespace()
    };
    // Loggers too put tabs and bars between a time, a level and a message.
    let is_row = |time: &Found| {
        let text = cell_text(time.line);
        let cells = || text.split(delimiter).map(trimmed);
        let has_message = matches!(
            time.after(),
            [b',', b' ', ..] | [b',', b'0'..=b'9', _, _, b' ', ..]
        );
        count(time.line) == fewest
            && !has_comma(time)
            && ((matches!(delimiter, ',' | ';') && !has_message)
                || cells().all(|cell| notation.is_value(cell))
                || cells().filter(|cell| is_timestamp(cell)).count() > 1)
    };
    above.is_some_and(is_header) || times().all(is_row)
}

fn is_prose(line: &[u8]) -> bool {
    line.windows(2).any(|pair| pair == b", ")
}

/// Counts those outside quotes.
fn count_delimiters(line: &[u8], delimiter: char) -> usize {
    let unquoted = line.split(|&byte| byte == b'"').step_by(2).flatten();
    unquoted.filter(|&&it| char::from(it) == delimiter).count()
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c| c == '"' || c == ' ' || DELIMITERS.contains(&c))
}

/// How many words or cells a line has, if all are values; or else 1 if any cell is.
pub(super) fn count_values(line: &Line, notation: &Notation) -> usize {
    let text = cell_text(&line.text);
    let is_value = |cell: &&str| notation.is_value(trimmed(cell));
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
