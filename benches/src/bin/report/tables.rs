//! Outcomes as Markdown tables.

use itertools::Itertools;
use listheap_bench::race::{Outcome, Role};

fn table(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let (rule, body) = ("--:|".repeat(header.len() - 1), rows.map(line).join(""));
    match body.is_empty() {
        true => "Not measured in this run.\n".to_owned(),
        false => format!("{}|---|{rule}\n{body}", line(header)),
    }
}

fn cells<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(str::to_owned).into()
}

fn number(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 100.0))
}

/// The lead and the target. A loss or a miss is bold.
fn verdict(outcome: &Outcome) -> [String; 2] {
    let (Some(lead), target) = (outcome.lead(), outcome.row.target) else {
        return Default::default();
    };
    let target = target.map(|target| {
        let missed = if lead < target { " **missed**" } else { "" };
        format!("{}x{missed}", (target * 100.0).round() / 100.0)
    });
    let bold = if lead < 1.0 { "**" } else { "" };
    [
        format!("{bold}{lead:.2}x{bold}"),
        target.unwrap_or_default(),
    ]
}

/// A column for every contender, with each figure passed through `unit`.
pub(crate) fn full(outcomes: &[&Outcome], unit: fn(f64) -> f64) -> String {
    let figures = outcomes.iter().flat_map(|outcome| &outcome.figures);
    let names: Vec<_> = figures.map(|figure| figure.name.clone()).unique().collect();
    let verdicts = usize::from(outcomes.iter().any(|outcome| outcome.lead().is_some()))
        + usize::from(outcomes.iter().any(|outcome| outcome.row.target.is_some()));
    let row = |outcome: &&Outcome| {
        let figure = |name: &String| outcome.figures.iter().find(|figure| figure.name == *name);
        let values = names
            .iter()
            .map(|name| figure(name).map_or_else(String::new, |f| number(unit(f.value))));
        [
            vec![outcome.row.name.clone()],
            values.collect(),
            verdict(outcome)[..verdicts].into(),
        ]
        .concat()
    };
    let header = [
        cells([""]),
        names.clone(),
        cells(["lead", "target"])[..verdicts].into(),
    ];
    table(header.concat(), outcomes.iter().map(row))
}

/// The subject and the fastest peer only.
pub(crate) fn brief(outcomes: &[&Outcome]) -> String {
    let row = |outcome: &&Outcome| {
        let (ours, peer) = (outcome.best(Role::Subject)?, outcome.best(Role::Peer)?);
        let ([lead, target], peer) = (
            verdict(outcome),
            format!("{} {}", peer.name, number(peer.value)),
        );
        Some(cells([
            &outcome.row.name,
            &number(ours.value),
            &peer,
            &lead,
            &target,
        ]))
    };
    table(
        cells(["", "listheap", "fastest peer", "lead", "target"]),
        outcomes.iter().filter_map(row),
    )
}

pub(crate) fn headline(outcomes: &[Outcome]) -> String {
    let rows = [
        ("array/sort 10M, 1% late", "10M keys, 1% of them late"),
        ("array/sort 10M random", "10M random keys"),
        ("array/hold 1M, 8 timeouts", "1M timers, none cancelled"),
        ("array/hold 32, exponential", "a simulation with 32 events"),
        (
            "dijkstra/random, `Graph`",
            "Dijkstra, 2M nodes, on a `Graph`",
        ),
        ("dijkstra/random, `FlatGraph`", "the same on a `FlatGraph`"),
        (
            "dijkstra/New York, `FlatGraph`",
            "Dijkstra, New York's roads, on a `FlatGraph`",
        ),
    ];
    let row = |(id, label): (&str, &str)| {
        let outcome = outcomes.iter().find(|outcome| outcome.row.id() == id)?;
        let ours = outcome.best(Role::Subject)?.value;
        let usual = outcome
            .figures
            .iter()
            .find(|f| f.name == "std" || f.name == "petgraph")?;
        Some(cells([
            label,
            &format!("{:.1}x", usual.value / ours),
            &format!("{:.1}x", outcome.lead()?),
        ]))
    };
    let header = cells([
        "speed",
        "against std or petgraph",
        "against the fastest peer",
    ]);
    table(header, rows.into_iter().filter_map(row))
}

/// Each time over the best in its column, beside the paper's figure.
pub(crate) fn paper(outcomes: &[&Outcome]) -> String {
    const COLUMNS: [&str; 3] = ["decreasing sort", "random sort", "random Dijkstra"];
    let published = [
        ("RunsListHeap", "RA List Heap", [1.00, 2.29, 1.00]),
        ("EncListHeap", "EA List Heap", [1.15, 1.00, 1.10]),
        ("orx binary", "binary heap", [12.62, 2.52, 1.22]),
    ];
    let row = |(name, label, figures): (&str, &str, [f64; 3])| {
        let cell = |(column, figure): (&str, f64)| {
            let outcome = outcomes.iter().find(|outcome| outcome.row.name == column)?;
            let value = outcome
                .figures
                .iter()
                .find(|figure| figure.name == name)?
                .value;
            Some(format!(
                "{:.2} ({figure:.2})",
                value / outcome.best(Role::Aside)?.value
            ))
        };
        [Some(label.to_owned())]
            .into_iter()
            .chain(COLUMNS.into_iter().zip(figures).map(cell))
            .collect()
    };
    table(
        [cells(["here (the paper)"]), cells(COLUMNS)].concat(),
        published.into_iter().filter_map(row),
    )
}
