//! Telling a log from a table, and learning where its timestamps stand.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use regex::bytes::Regex;

use super::Log;
use super::entry::{Entry, Finder, Line, Place, has_clock, plain_text};
use super::table_signs::{DELIMITERS, count_values, has_header, is_table, is_title, trimmed};
use crate::reader::Options;
use crate::reader::decode::{cell_text, quoted};
use crate::reader::lines::{Sample, is_blank};
use crate::reader::table::field_names;
use crate::reader::value::{is_meant_as_value, is_value};

/// With more unindented lines than this for each entry, the entries are strays in some other text.
const MAX_LINES_PER_ENTRY: usize = 50;

/// Starts of lines that cannot be read without a word from the user, and that word.
const ADVICE: [(&str, &str); 5] = [
    (
        r"^\W*\d\d/\d\d/\d\d \d\d:\d\d:\d\d ",
        "if that is year/month/day, as Spark writes it, pass --date-format '%y/%m/%d %H:%M:%S'; else reorder %y, %m and %d",
    ),
    (
        r"^\d{6} \d{6} ",
        "if that is year, month and day, as HDFS writes them, pass --date-format '%y%m%d %H%M%S'",
    ),
    (
        r"^\W*1\d{9}(\.\d+)?\b",
        r"if it starts with seconds since 1970, pass --pattern '^\W*([\d.]+)' --date-format '%s%.f'",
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
    options: &'a Options,
) -> Result<Option<Log<'a>>> {
    if options.describe_a_table()
        || options.column.is_some()
        || options.text
        || options.decimal.is_some()
    {
        return Ok(None);
    }
    let plain = |(number, line): (u64, &[u8])| {
        let mut text = line.to_vec();
        (!is_blank(plain_text(&mut text))).then_some(Line { number, text })
    };
    let lines: Vec<Line> = sample.lines().filter_map(plain).collect();
    let finder = options
        .date_format
        .as_deref()
        .map_or(Finder::AnyForm, Finder::Format);
    let entries = entries(&lines, finder, options);
    let (Some((first, entry)), Some((last, _))) = (entries.first(), entries.last()) else {
        refuse_unknown_log(&lines, options)?;
        return Ok(None);
    };
    let is_joined = |next: Entry| !next.before().iter().any(u8::is_ascii_alphanumeric);
    if entries.len() == 1 && finder.find(entry.after()).is_some_and(is_joined) {
        // A single row of times.
        return Ok(None);
    }
    // Under `#fields`, only a time that starts the line is sure to be the entry's.
    let has_fields = lines[..*first]
        .iter()
        .any(|line| field_names(&line.text).is_some());
    if (has_fields && !entry.before().is_empty())
        || (*first > 0 && has_header(&lines))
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
    if entries
        .iter()
        .any(|(_, entry)| entry.fraction().starts_with(b",") && entry.has_doubtful_fraction())
    {
        ensure!(
            entries
                .iter()
                .any(|(_, entry)| entry.fraction().len() != ",000".len()),
            r"line {}: the comma in {} may mark milliseconds (pass --pattern '\d{{4}}-[^,]*,\d{{3}}') or end a column (pass --delimiter , and --column)",
            lines[*first].number,
            quoted(&cell_text(entry.text())),
        );
        return Ok(None);
    }

    // A time that ends a message is on few of the lines, and stands far into them.
    let place = entry.place();
    let is_leading = matches!(
        place,
        Place::Words { count: 0..=2, .. } | Place::Bracket | Place::Key(_) | Place::Cell(..)
    );
    let unindented = lines
        .iter()
        .filter(|line| !matches!(line.text[0], b' ' | b'\t' | b'#'))
        .count();
    if unindented > entries.len() * if is_leading { MAX_LINES_PER_ENTRY } else { 2 } {
        if !is_leading {
            refuse_unknown_log(&lines, options)?;
        }
        bail!(
            "few of its lines have a timestamp like {} on line {}; say what to take with --pattern",
            quoted(&cell_text(entry.text())),
            lines[*first].number
        );
    }
    let finder = entry
        .stamp
        .as_ref()
        .map_or(finder, |stamp| Finder::Form(stamp.form));
    let has_prefix = matches!(place, Place::Words { count: 1.., .. } | Place::Cell(..));
    let prefixed = entries.iter().filter(|_| has_prefix);
    let first_words = prefixed
        .map(|(_, entry)| entry.first_word().to_vec())
        .collect();
    Ok(Some(Log {
        finder,
        place,
        first_words,
    }))
}

/// The lines with a timestamp of the commonest form and place, each with its index.
fn entries<'a>(lines: &'a [Line], finder: Finder, options: &Options) -> Vec<(usize, Entry<'a>)> {
    let mut found: Vec<_> = (0..lines.len())
        .filter_map(|index| Some((index, finder.find(&lines[index].text)?)))
        .collect();
    // Commas apart, a line that is one value is a table's, and so are the values of a single row.
    let is_log4j = found.len() == lines.len()
        && found
            .iter()
            .all(|(_, entry)| entry.fraction().len() == 4 && entry.fraction()[0] == b',');
    let is_alone = found.len() == 1;
    found.retain(|(_, entry)| {
        let text = cell_text(entry.line);
        let is_row = is_value(trimmed(&text), options)
            || (is_alone && text.split_whitespace().all(|word| is_value(word, options)));
        // MySQL's slow log apart, what starts with `#` is a comment.
        let is_comment = text.starts_with('#') && !text.starts_with("# Time: ");
        // If an earlier word is a time, that is the entry's.
        let is_second = entry
            .before()
            .split(u8::is_ascii_whitespace)
            .any(|word| word.len() < 20 && has_clock(word));
        (is_log4j || !is_row) && !is_comment && !is_second
    });

    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (index, entry) in found {
        let form = entry.stamp.as_ref().map(|stamp| stamp.form.name);
        groups
            .entry((entry.place(), form))
            .or_default()
            .push((index, entry));
    }
    // An entry may be followed by several lines with times in them. Of equals, the first wins.
    let strength = |group: &Vec<(usize, Entry)>| {
        let (first, entry) = &group[0];
        let weight = match entry.place() {
            Place::Words {
                is_indented: true, ..
            } => 0,
            place if place == Place::START => 3,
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
