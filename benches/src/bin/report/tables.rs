//! Rows as Markdown tables. Each cell holds one figure, and each header says what the figures are.

use std::fmt::Display;

use itertools::Itertools;
use listheap_bench::race::{Outcome, Role, three_digits};

use crate::results::{Entry, SpeedUp};

pub(crate) fn table(
    header: impl IntoIterator<Item: Display>,
    rows: impl Iterator<Item = Vec<String>>,
) -> String {
    let text = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let header: Vec<_> = header.into_iter().map(|cell| cell.to_string()).collect();
    let (rule, body) = ("--:|".repeat(header.len() - 1), rows.map(text).join(""));
    match body.is_empty() {
        true => "Not measured in this run.\n".to_owned(),
        false => format!("{}|---|{rule}\n{body}", text(header)),
    }
}

/// A speed-up. A loss is bold, and a near tie has a digit more.
pub(crate) fn ratio(ratio: f64) -> String {
    match ratio {
        ..0.995 => format!("**{ratio:.2}x**"),
        ..1.2 => format!("{ratio:.2}x"),
        _ => format!("{ratio:.1}x"),
    }
}

/// Speed-ups over the usual choice, and a second table over the fastest peer if there are more peers.
///
/// The entries are named `column: row`, or `row: column` if the table `is_turned`.
pub(crate) fn grid<'a>(entries: &[Entry<'a>], is_turned: bool) -> String {
    let place = |entry: &Entry<'a>| -> (String, &'a str) {
        let (column, row) = match entry.name.split_once(": ") {
            Some((row, column)) if is_turned => (column, row),
            parts => parts.unwrap_or(("", entry.name)),
        };
        let parts = [column].into_iter().chain(entry.label);
        (parts.filter(|part| !part.is_empty()).join(", "), row)
    };
    let columns: Vec<_> = entries
        .iter()
        .map(|entry| place(entry).0)
        .unique()
        .collect();
    let table_of = |corner: String, speed_up: fn(&Entry<'a>) -> Option<SpeedUp<'a>>| {
        let cell = |column: &String, row: &str| {
            let entry = entries
                .iter()
                .find(|entry| place(entry) == (column.clone(), row));
            Some(ratio(speed_up(entry?)?.ratio))
        };
        let row = |row: &str| line(row, columns.iter().map(|column| cell(column, row)));
        let rows = entries.iter().map(|entry| place(entry).1).unique();
        table([&corner].into_iter().chain(&columns), rows.map(row))
    };
    let usual = entries.iter().filter_map(|entry| Some(entry.usual()?.peer));
    let corner = format!("speed-up over {}", usual.unique().join(" or "));
    let mut tables = table_of(corner, Entry::usual);
    if entries.iter().any(|entry| entry.peers().count() > 1) {
        let peers = entries.iter().flat_map(Entry::peers).unique().join(", ");
        let corner = format!("speed-up over the fastest of {peers}");
        tables += &format!("\n{}", table_of(corner, Entry::fastest));
    }
    tables
}

/// A row's cells, after its name.
fn line(name: &str, cells: impl Iterator<Item = Option<String>>) -> Vec<String> {
    let cells = cells.map(|cell| cell.unwrap_or_else(|| "not run".to_owned()));
    [name.to_owned()].into_iter().chain(cells).collect()
}

fn figure(outcome: &Outcome, name: &str) -> Option<f64> {
    Some(
        outcome
            .figures
            .iter()
            .find(|figure| figure.name == name)?
            .value,
    )
}

/// A column for every contender, and the speed-up over the fastest peer if there are peers.
pub(crate) fn figures(entries: &[Entry<'_>], unit: Option<&str>) -> String {
    let figures = entries.iter().flat_map(|entry| &entry.outcome.figures);
    let names: Vec<_> = figures
        .map(|figure| figure.name.as_str())
        .unique()
        .collect();
    let peers: Vec<_> = entries.iter().flat_map(Entry::peers).unique().collect();
    let last_column = match peers[..] {
        [] => None,
        [peer] => Some(format!("speed-up over {peer}")),
        _ => Some("speed-up over the fastest peer".to_owned()),
    };
    let with_unit = |value| match unit {
        Some(unit) => format!("{} {unit}", three_digits(value)),
        None => three_digits(value),
    };
    let row = |entry: &Entry<'_>| {
        let values = names
            .iter()
            .map(|name| figure(entry.outcome, name).map(with_unit));
        let speed_up = last_column
            .as_ref()
            .map(|_| Some(ratio(entry.fastest()?.ratio)));
        line(entry.label.unwrap_or(entry.name), values.chain(speed_up))
    };
    let header = [""].into_iter().chain(names.iter().copied());
    table(
        header.chain(last_column.as_deref()),
        entries.iter().map(row),
    )
}

/// The speed-up in the default build and in the portable one, for the rows that ran in both.
pub(crate) fn portable(entries: &[Entry<'_>]) -> String {
    let row = |entry: &Entry<'_>| {
        let [default, portable] =
            [entry.outcome.speed_up()?, entry.portable?.speed_up()?].map(ratio);
        Some(vec![entry.name.to_owned(), default, portable])
    };
    table(
        [
            "speed-up over the fastest peer",
            "default build",
            "portable build",
        ],
        entries.iter().filter_map(row),
    )
}

/// The table that ends the output of the search for bad patterns.
pub(crate) fn patterns(output: &str) -> String {
    let lines = output.lines().filter(|line| line.starts_with('|'));
    lines.flat_map(|line| [line, "\n"]).collect()
}

/// Each time over the best in its column, beside the figure of the paper's Table 1.
pub(crate) fn paper(entries: &[Entry<'_>]) -> String {
    const COLUMNS: [&str; 3] = ["decreasing sort", "random sort", "random Dijkstra"];
    const PUBLISHED: [(&str, &str, [f64; 3]); 3] = [
        ("RunsListHeap", "RA List Heap", [1.00, 2.29, 1.00]),
        ("ListHeap", "EA List Heap", [1.15, 1.00, 1.10]),
        ("orx binary", "binary heap", [12.62, 2.52, 1.22]),
    ];
    let row = |(name, label, published): (&str, &str, [f64; 3])| {
        let here = |column: &str| {
            let outcome = entries.iter().find(|entry| entry.name == column)?.outcome;
            Some(figure(outcome, name)? / outcome.best(Role::Aside)?.value)
        };
        let pairs = COLUMNS.into_iter().zip(published);
        let times = pairs.flat_map(|(column, published)| [here(column), Some(published)]);
        line(label, times.map(|time| Some(format!("{:.2}", time?))))
    };
    let columns = COLUMNS.map(|name| [format!("{name}, here"), format!("{name}, paper")]);
    let corner = "time relative to the fastest".to_owned();
    let header = [corner].into_iter().chain(columns.into_iter().flatten());
    table(header, PUBLISHED.into_iter().map(row))
}
