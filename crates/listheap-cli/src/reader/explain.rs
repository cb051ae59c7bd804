//! `--explain`: a file's plan in words, and what comes of following it.

use std::fmt::Write;

use anyhow::Result;
use jiff::civil::date;
use jiff::{SignedDuration, tz::Offset};

use super::plan::{Anchor, Format, Plan};
use super::syntax::log_line::{Finder, Place, Site};
use super::{Clock, DAY, Moment, Reader, Value, YEAR, cell_text, quoted};
use crate::terminal::{counted, printable};

/// Reads to the end of the file, and describes it under its `name`.
pub(crate) fn explain(name: &str, reader: &mut Reader) -> Result<String> {
    let (mut first, mut last, mut entries, mut others) = (None, None, 0, 0);
    while let Some(record) = reader.next()? {
        let Some(&value) = reader.value() else {
            others += 1;
            continue;
        };
        last = Some((value, reader.text().to_owned(), record.line));
        first = first.or_else(|| last.clone());
        entries += 1;
    }
    let (plan, encoding) = (reader.plan(), reader.lines.encoded.encoding);
    let encoding = encoding.map_or("UTF-8", |encoding| encoding.name());
    let mut rows = vec![
        ("format", format(plan), "--pattern, --delimiter, --header"),
        ("encoding", encoding.to_owned(), "--encoding"),
    ];
    let has_numbers = matches!(first, Some((ref value, ..)) if !matches!(value, Value::Time(_)));
    let noun = if has_numbers { "value" } else { "time" };
    rows.push((noun, place(plan), "--column, --pattern"));
    match first {
        Some((Value::Time(time), ..)) => rows.extend(time_rows(plan, time)),
        Some((Value::Text, ..)) => rows.push(("syntax", "text".into(), "--text")),
        Some(_) => rows.push(("syntax", "numbers".into(), "--decimal, --date-format")),
        None => {}
    }
    for (label, (value, text, line)) in ["first", "last"]
        .into_iter()
        .zip(first.into_iter().chain(last))
    {
        let shown = match value {
            Value::Time(moment) => show(moment),
            Value::Number(number) => number.to_decimal().spelt(0),
            Value::Ambiguous { .. } | Value::Text => quoted(&text),
        };
        rows.push((label, format!("{shown}, on line {line}"), ""));
    }
    let (entries, others) = (counted(entries, "entry"), counted(others, "line"));
    let counts = format!("{entries}, and {others} with no {noun}");
    rows.push(("lines", counts, ""));

    let choices = rows.iter().filter(|row| !row.2.is_empty());
    let width = choices.map(|row| row.1.chars().count()).max().unwrap_or(0);
    let mut text = printable(name) + "\n";
    for (label, choice, options) in rows {
        match (printable(&choice), options) {
            (choice, "") => writeln!(text, "  {label:8}  {choice}")?,
            (choice, _) => writeln!(text, "  {label:8}  {choice:width$}  ({options})")?,
        }
    }
    Ok(text)
}

fn format(plan: &Plan) -> String {
    let table = match &plan.format {
        Format::Table(table) => table,
        Format::Log(_) => return "log".into(),
        Format::JsonLines(_) => return "JSON Lines".into(),
        Format::Pattern(..) => return "lines that match a pattern".into(),
        Format::NoEntries { .. } => return "text with no entries".into(),
    };
    let split = |byte| format!("split at {:?}", char::from(byte));
    let cells = table.dialect.delimiter.map_or("one column".into(), split);
    match table.header_line {
        Some(line) => format!("table, {cells}, header on line {line}"),
        None => format!("table, {cells}, no header"),
    }
}

/// Where in a record the value is.
fn place(plan: &Plan) -> String {
    let field = |name: &str| format!("in the field {}", quoted(name));
    let (place, date) = match &plan.format {
        Format::Log(log) => {
            return match &log.site {
                Site::Name(name) | Site::Column(name) => field(&cell_text(name.name())),
                site if site.is_line_start() => "at the start of the line".into(),
                Site::Place(Place::Words { count, .. }, _) => {
                    format!("after {}", counted(*count as u64, "word"))
                }
                Site::Place(Place::Cell(byte, count), _) => {
                    format!("after {:?} number {count}", char::from(*byte))
                }
                Site::Place(Place::Bracket, _) => "in brackets".into(),
                Site::Place(Place::Key(_), _) => "after an equals sign".into(),
            };
        }
        Format::JsonLines(json) => (field(&json.path), json.date_path.as_deref().map(field)),
        Format::Table(table) => {
            let column = |index| format!("in column {}", index + 1);
            let name = table.column_name.as_deref().map(quoted);
            let name = name.map_or(String::new(), |name| format!(", {name}"));
            let place = table.column.map_or("in each cell".into(), column);
            (place + &name, table.date_column.map(column))
        }
        Format::Pattern(_, 0) => return "the whole match".into(),
        Format::Pattern(_, group) => return format!("in group {group}"),
        Format::NoEntries { .. } => return "nowhere".into(),
    };
    place + &date.map_or(String::new(), |date| format!(", with its date {date}"))
}

/// The syntax and the zone of the times, and what completes them, going by the `first`.
fn time_rows(plan: &Plan, first: Moment) -> Vec<(&'static str, String, &'static str)> {
    let syntax = match (&plan.notation.date_format, &plan.format) {
        (Some(format), _) => quoted(format),
        _ if plan.has_epochs() || matches!(plan.anchor, Anchor::Epoch(_)) => "epoch".into(),
        (_, Format::Log(log)) if log.finder != Finder::AnyForm => log.finder.name().into(),
        _ => "any known form of time".into(),
    };
    let zone = match (&plan.zone, first.offset) {
        (Some(zone), _) => {
            let offset = zone.to_fixed_offset().map(|offset| offset.to_string());
            let name = zone.iana_name().or(offset.as_deref().ok());
            format!("{}, unless a time has its own", name.unwrap_or("local"))
        }
        (None, Some(_)) => "each time's own".into(),
        (None, None) => "none: times are taken as written".into(),
    };
    let start = match (plan.anchor, first.clock) {
        (Anchor::Year(year), _) => Some(("year", format!("starts in {year}"), "--year")),
        (Anchor::Date(date), _) => Some(("date", format!("starts on {date}"), "--date")),
        (_, Clock::Yearless) => Some(("year", "unknown".into(), "sort --year")),
        (_, Clock::TimeOfDay) => Some(("date", "unknown".into(), "sort --date")),
        (_, Clock::Dated) => None,
    };
    let rows = [
        ("syntax", syntax, "--date-format"),
        ("zone", zone, "--zone"),
    ];
    rows.into_iter().chain(start).collect()
}

/// Writes a time with the parts that it has, and how many years or days it is past the first.
fn show(moment: Moment) -> String {
    // A time without a year counts from the start of a leap year.
    let (start, period, format, unit) = match moment.clock {
        Clock::Dated => (1970, None, "%FT%T%.f", ""),
        Clock::Yearless => (2000, Some(YEAR), "%b %-d %T%.f", "year"),
        Clock::TimeOfDay => (2000, Some(DAY), "%T%.f", "day"),
    };
    let turns = period.map_or(0, |period| moment.nanoseconds.div_euclid(period.into()));
    let time = moment.nanoseconds - turns * i128::from(period.unwrap_or(0));
    let start = date(start, 1, 1).at(0, 0, 0, 0);
    let time = SignedDuration::try_from_nanos_i128(time).and_then(|it| start.checked_add(it).ok());
    let mut text = time.map_or("outside the calendar".into(), |it| {
        it.strftime(format).to_string()
    });
    match moment.offset.and_then(|it| Offset::from_seconds(it).ok()) {
        Some(Offset::UTC) => text += "Z",
        Some(offset) if offset.seconds() % 3600 == 0 => text += &format!("{offset}:00"),
        offset => text.extend(offset.map(|offset| offset.to_string())),
    }
    text.extend((turns != 0).then(|| format!(" ({unit} {turns:+})")));
    text
}
