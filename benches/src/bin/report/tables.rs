//! Rows as Markdown tables.

use std::fmt::Display;

use itertools::Itertools;
use listheap_bench::race::{Outcome, Role};

use crate::results::Entry;

pub(crate) fn table(
    header: impl IntoIterator<Item: Display>,
    rows: impl Iterator<Item = Vec<String>>,
) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let header: Vec<_> = header.into_iter().map(|cell| cell.to_string()).collect();
    let (rule, body) = ("--:|".repeat(header.len() - 1), rows.map(line).join(""));
    match body.is_empty() {
        true => "Not measured in this run.\n".to_owned(),
        false => format!("{}|---|{rule}\n{body}", line(header)),
    }
}

fn number(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 100.0))
}

/// A lead. A loss is bold, and a near tie has a digit more.
pub(crate) fn ratio(ratio: f64) -> String {
    match ratio {
        ..0.995 => format!("**{ratio:.2}x**"),
        ..1.2 => format!("{ratio:.2}x"),
        _ => format!("{ratio:.1}x"),
    }
}

/// Rows named `column: row`, or `row: column` if it `is_turned`. A cell has listheap's figure, and its
/// leads as `usual / fastest`.
pub(crate) fn grid<'a>(entries: &[Entry<'a>], is_turned: bool) -> String {
    let place = |entry: &Entry<'a>| -> (String, &'a str) {
        let (column, row) = match entry.name.split_once(": ") {
            Some((row, column)) if is_turned => (column, row),
            parts => parts.unwrap_or(("", entry.name)),
        };
        let parts = [column].into_iter().chain(entry.label);
        (parts.filter(|part| !part.is_empty()).join(", "), row)
    };
    let fastest = entries
        .iter()
        .filter_map(|entry| Some(entry.fastest()?.peer));
    let fastest: Vec<_> = fastest.unique().collect();
    let usual = entries.iter().filter_map(|entry| Some(entry.usual()?.peer));
    let usual: Vec<_> = usual.unique().collect();
    let has_others = entries.iter().any(|entry| {
        let peers = entry
            .outcome
            .figures
            .iter()
            .filter(|figure| figure.role == Role::Peer);
        peers.count() > 1
    });
    let cell = |entry: &Entry<'_>| {
        let leads = [entry.usual()?, entry.fastest()?].map(|lead| ratio(lead.ratio));
        let leads = leads[..=usize::from(has_others)].join(" / ");
        Some(format!("{}: {leads}", number(entry.ours()?)))
    };
    let columns: Vec<_> = entries
        .iter()
        .map(|entry| place(entry).0)
        .unique()
        .collect();
    let row = |row: &str| {
        let cells = columns.iter().map(|column| {
            let entry = entries
                .iter()
                .find(|entry| place(entry) == (column.clone(), row));
            entry.and_then(cell).unwrap_or_default()
        });
        [row.to_owned()].into_iter().chain(cells).collect()
    };
    let mut corner = format!("over {}", usual.join(" or "));
    if has_others {
        corner += &format!(" / the fastest ({})", fastest.join(", "));
    }
    let rows = entries.iter().map(|entry| place(entry).1).unique();
    table([&corner].into_iter().chain(&columns), rows.map(row))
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

/// A column for every contender, and the lead over the fastest peer if there is one.
pub(crate) fn figures(entries: &[Entry<'_>]) -> String {
    let figures = entries.iter().flat_map(|entry| &entry.outcome.figures);
    let names: Vec<_> = figures
        .map(|figure| figure.name.as_str())
        .unique()
        .collect();
    let lead = entries.iter().find_map(Entry::fastest).map(|_| "lead");
    let row = |entry: &Entry<'_>| {
        let values = names
            .iter()
            .map(|name| figure(entry.outcome, name).map(number));
        let lead = lead.map(|_| entry.fastest().map(|lead| ratio(lead.ratio)));
        let cells = [Some(entry.name.to_owned())]
            .into_iter()
            .chain(values)
            .chain(lead);
        cells.map(Option::unwrap_or_default).collect()
    };
    let header = [""].into_iter().chain(names.iter().copied()).chain(lead);
    table(header, entries.iter().map(row))
}

/// The lead in the default build and in the portable one, for the rows that ran in both.
pub(crate) fn portable(entries: &[Entry<'_>]) -> String {
    let row = |entry: &Entry<'_>| {
        let [default, portable] = [entry.outcome.lead()?, entry.portable?.lead()?].map(ratio);
        Some(vec![entry.name.to_owned(), default, portable])
    };
    table(
        ["lead", "default", "portable"],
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
        let cell = |(column, published): (&str, f64)| {
            let outcome = entries.iter().find(|entry| entry.name == column)?.outcome;
            let here = figure(outcome, name)? / outcome.best(Role::Aside)?.value;
            Some(format!("{here:.2} ({published:.2})"))
        };
        let cells = COLUMNS.into_iter().zip(published).map(cell);
        [Some(label.to_owned())].into_iter().chain(cells).collect()
    };
    let header = ["here (the paper)"].into_iter().chain(COLUMNS);
    table(header, PUBLISHED.into_iter().filter_map(row))
}
