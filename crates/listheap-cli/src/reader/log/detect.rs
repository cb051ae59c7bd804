//! Telling a log from a table, and learning where its timestamps stand.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use regex::bytes::Regex;

use super::clean::{Cleaner, Line};
use super::entry::{Entry, Finder, Place};
use super::field::Field;
use super::pick::{Pick, pick, refuse_rivals};
use super::suffixes::Suffixes;
use super::table_signs::{DELIMITERS, count_values, has_header, is_table, is_title, trimmed};
use super::{Log, Seeker, Site};
use crate::reader::decode::{cell_text, quoted};
use crate::reader::lines::Sample;
use crate::reader::table::field_names;
use crate::reader::value::stamp::Form;
use crate::reader::value::{is_meant_as_value, is_value};
use crate::reader::{Options, Request};

/// With more unindented lines than this for each entry, the entries are strays in some other text.
const MAX_LINES_PER_ENTRY: usize = 50;

/// Starts of lines that cannot be read without a word from the user, and that word.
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
pub(in crate::reader) fn detect<'a>(
    sample: &Sample,
    request: &'a Request<'a>,
) -> Result<Option<Log<'a>>> {
    if request.describe_a_table() {
        return Ok(None);
    }
    let (cleaner, lines) = Cleaner::of(sample);
    let seeker = match request.column_name() {
        Some(name) => by_name(name, &lines, request),
        None if request.column.is_some() || request.text || request.decimal.is_some() => None,
        None => by_time(&lines, request)?,
    };
    ensure!(
        seeker.is_some() || request.pattern.is_none(),
        "--pattern has no group but the key's, and the file is no log; add a group for the value"
    );
    seeker
        .map(|seeker| Log::new(request, cleaner, seeker))
        .transpose()
}

/// Reads a logfmt field, unless a header has its name.
fn by_name<'a>(name: &str, lines: &[Line], options: &'a Options) -> Option<Seeker<'a>> {
    let field = Field::new(name.as_bytes());
    let has_field = |line: &Line| field.value(&line.text).is_some();
    let first = lines.iter().position(has_field)?;
    // What only a few lines have may be a title's.
    let is_common = lines.iter().filter(|line| has_field(line)).count() * 2 > lines.len();
    let is_header = |line: &Line| {
        let text = cell_text(&line.text);
        let mut cells = text.split(DELIMITERS).chain(text.split_whitespace());
        cells.any(|cell| trimmed(cell.trim_start_matches('#')).eq_ignore_ascii_case(name))
    };
    let top = if is_common { &lines[..first] } else { lines };
    if top.iter().any(|line| !has_field(line) && is_header(line)) {
        return None;
    }
    let finder = match options.date_format.as_deref() {
        Some(format) => Finder::Format(format),
        None if options.text => Finder::Form(Form::default()),
        None => Finder::AnyForm,
    };
    let site = Site::Column(field);
    let stamps = Vec::from_iter(
        lines
            .iter()
            .filter_map(|line| site.find(&line.text, finder)?.stamp),
    );
    let suffixes = Suffixes::of(&Vec::from_iter(&stamps));
    Some(Seeker::new(finder, site, suffixes, None))
}

fn by_time<'a>(lines: &[Line], options: &'a Request<'a>) -> Result<Option<Seeker<'a>>> {
    let finder = options
        .date_format
        .as_deref()
        .map_or(Finder::AnyForm, Finder::Format);
    let entries = entries(lines, options);
    let (
        Some(Pick {
            index: first,
            entry,
            ..
        }),
        Some(Pick { index: last, .. }),
    ) = (entries.first(), entries.last())
    else {
        refuse_unknown_log(lines, options)?;
        return Ok(None);
    };
    let is_joined = |next: Entry| !next.before().iter().any(u8::is_ascii_alphanumeric);
    if entries.len() == 1 && finder.find(entry.after()).is_some_and(is_joined) {
        // A single row of times.
        return Ok(None);
    }
    // Under `#fields`, only a whole time that starts the line is sure to be the entry's.
    let has_fields = lines[..*first]
        .iter()
        .any(|line| field_names(&line.text).is_some());
    let form = entry.stamp.as_ref().map(|stamp| stamp.form);
    if (has_fields && (!entry.before().is_empty() || form == Some(Form::TimeOfDay)))
        || (*first > 0 && has_header(lines))
        || is_title(
            entries.len(),
            &lines[*first..*last],
            &lines[last + 1..],
            options,
        )
        || is_table(&entries, &lines[..*first], options)
    {
        return Ok(None);
    }
    if entries.iter().any(|Pick { entry, .. }| {
        entry.fraction().starts_with(b",") && entry.has_doubtful_fraction()
    }) {
        ensure!(
            entries
                .iter()
                .any(|Pick { entry, .. }| entry.fraction().len() != ",000".len()),
            r"line {}: the comma in {} may mark milliseconds (pass --pattern '\d{{4}}-[^,]*,\d{{3}}') or end a column (pass --delimiter , and --column)",
            lines[*first].number,
            quoted(&cell_text(entry.text())),
        );
        return Ok(None);
    }

    // A time that ends a message is on few of the lines, and stands far into them.
    let place = entry.place();
    let is_leading = place.is_leading();
    let unindented = lines
        .iter()
        .filter(|line| !matches!(line.text[0], b' ' | b'\t' | b'#'))
        .count();
    if unindented > entries.len() * if is_leading { MAX_LINES_PER_ENTRY } else { 2 } {
        if !is_leading {
            refuse_unknown_log(lines, options)?;
        }
        bail!(
            "few of its lines have a timestamp like {} on line {}; say what to take with --pattern",
            quoted(&cell_text(entry.text())),
            lines[*first].number
        );
    }
    ensure!(
        !entries.iter().all(|pick| pick.entry.starts_a_row()),
        r"line {}: it starts with two numbers, which may be columns or the parts of one time; if the first is seconds since 1970, pass --pattern '^\W*([\d.]+)' --date-format '%s%.f'",
        lines[*first].number
    );
    refuse_rivals(&entries, lines)?;
    if matches!(place, Place::Words { count: 2.., .. })
        && unindented >= entries.len() * 2
        && entries.iter().all(|pick| pick.entry.is_in_a_sentence())
    {
        options.warn(format_args!(
            "line {}: {} stands in a sentence, and few lines have such a time; if it is a message's, use --pattern",
            lines[*first].number,
            quoted(&cell_text(entry.text()))
        ));
    }

    let site = match place {
        Place::Key(name) if !name.is_empty() => Site::Name(Field::new(&name)),
        Place::Words { count: 1.., .. } | Place::Cell(..) => {
            let first_words = entries.iter().map(|pick| pick.entry.first_word().to_vec());
            Site::Place(place, first_words.collect())
        }
        _ => Site::Place(place, BTreeSet::new()),
    };
    let stamps = Vec::from_iter(entries.iter().filter_map(|pick| pick.entry.stamp.as_ref()));
    let plain = stamps.iter().find(|stamp| stamp.is_afternoon.is_none());
    let first = plain
        .or(stamps.first())
        .and_then(|stamp| stamp.moment().ok());
    let finder = form.map_or(finder, Finder::Form);
    Ok(Some(Seeker::new(
        finder,
        site,
        Suffixes::of(&stamps),
        first,
    )))
}

/// The lines with a timestamp of the commonest form and place.
fn entries<'a>(lines: &'a [Line], options: &Options) -> Vec<Pick<'a>> {
    let mut found: Vec<_> = (0..lines.len())
        .filter_map(|index| pick(index, &lines[index].text, options.date_format.as_deref()))
        .collect();
    // Commas apart, a line that is one value is a table's, and so are the values of a single row.
    let is_log4j = found.len() == lines.len()
        && found
            .iter()
            .all(|Pick { entry, .. }| entry.fraction().len() == 4 && entry.fraction()[0] == b',');
    let is_alone = found.len() == 1;
    found.retain(|Pick { entry, .. }| {
        let text = cell_text(entry.line);
        let is_row = is_value(trimmed(&text), options)
            || (is_alone && text.split_whitespace().all(|word| is_value(word, options)));
        // MySQL's slow log apart, what starts with `#` is a comment.
        let is_comment = text.starts_with('#') && !text.starts_with("# Time: ");
        (is_log4j || !is_row) && !is_comment
    });

    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for pick in found {
        let form = pick.entry.stamp.as_ref().map(|stamp| stamp.form);
        groups
            .entry((pick.entry.place(), form))
            .or_default()
            .push(pick);
    }
    // An entry may be followed by several lines with times in them. Of equals, the first wins.
    let strength = |group: &Vec<Pick>| {
        let Pick {
            index: first,
            entry,
            ..
        } = &group[0];
        let weight = match entry.place() {
            Place::Words {
                is_indented: true, ..
            } => 0,
            place if place == Place::START && !entry.is_epoch() => 3,
            _ if entry.line[0].is_ascii_whitespace() && entry.first_word().starts_with(b"\"") => 0,
            _ => 1,
        };
        (weight * group.len(), group.len(), usize::MAX - first)
    };
    groups
        .into_values()
        .max_by_key(strength)
        .unwrap_or_default()
}

/// Lines of words with no value among them are no table, and advice about columns would mislead.
fn refuse_unknown_log(lines: &[Line], options: &Options) -> Result<()> {
    let is_prose = |line: &&Line| {
        let text = cell_text(&line.text);
        let first_cell = text.split(DELIMITERS).next().unwrap_or_default();
        let has_words =
            first_cell.split_whitespace().count() >= 3 && !is_meant_as_value(first_cell, options);
        has_words && text.contains(|c: char| c.is_ascii_digit()) && !text.starts_with('#')
    };
    let prose: Vec<&Line> = lines.iter().filter(is_prose).collect();
    let with_values = lines
        .iter()
        .filter(|line| count_values(line, options) > 0)
        .count();
    let ends_in_values = lines
        .last()
        .is_some_and(|line| !is_prose(&line) && count_values(line, options) > 0);
    if prose.len() <= with_values || ends_in_values {
        return Ok(());
    }
    let (number, text) = (prose[0].number, quoted(&cell_text(&prose[0].text)));
    ensure!(
        options.date_format.is_none(),
        "line {number}: {text} does not match --date-format"
    );
    let fits = |shape: &str| Regex::new(shape).is_ok_and(|shape| shape.is_match(&prose[0].text));
    let advice = ADVICE
        .iter()
        .find(|(shape, _)| fits(shape))
        .map_or("", |(_, advice)| advice);
    bail!("line {number}: {text} has no timestamp of a known form; {advice}")
}
