//! Rewrites the generated parts of the README and the benchmark page, and draws the charts.
//!
//! A part stands between `<!-- VIEW ROWS -->` and `<!-- end -->`, so the page itself says what it
//! shows. `part` lists the views, and `Results::select` the ways to name rows. The view `figures` takes
//! the unit of its rows, as in `<!-- figures in ms logs/ -->`.

mod charts;
mod results;
mod summary;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Parser;

use results::Results;

#[derive(Parser)]
struct Args {
    /// The folder that `run.sh` fills: `setup.md`, `patterns.txt`, `sort_patterns.txt`, and a `BUILD.jsonl` for each build that was run
    results: PathBuf,
    /// The folder with `README.md` and `docs`
    project: PathBuf,
}

fn part(marker: &str, results: &Results) -> Result<String> {
    let (view, rows) = marker.split_once(' ').unwrap_or((marker, ""));
    let with_unit = rows
        .strip_prefix("in ")
        .and_then(|rest| rest.split_once(' '));
    let (unit, rows) = with_unit.map_or((None, rows), |(unit, rows)| (Some(unit), rows));
    let rows = || results.select(rows);
    Ok(match view {
        "setup" => results.setup.clone(),
        "headline" => summary::headline(results),
        "real-programs" => summary::real_programs(results),
        "summary" => summary::ranges(results),
        "patterns" => tables::patterns(&results.patterns),
        "sort-patterns" => tables::patterns(&results.sort_patterns),
        "grid" => tables::grid(&rows(), false),
        "turned" => tables::grid(&rows(), true),
        "figures" => tables::figures(&rows(), unit),
        "portable" => tables::portable(&rows()),
        "paper" => tables::paper(&rows()),
        _ => bail!("there is no view `{view}`"),
    })
}

fn rewrite(page: &Path, results: &Results) -> Result<()> {
    const END: &str = "<!-- end -->";
    let (old, mut new) = (fs::read_to_string(page)?, String::new());
    let mut lines = old.lines();
    while let Some(line) = lines.next() {
        new += &format!("{line}\n");
        if let Some(marker) = line
            .strip_prefix("<!-- ")
            .and_then(|rest| rest.strip_suffix(" -->"))
        {
            lines
                .find(|&line| line == END)
                .with_context(|| format!("`{marker}` has no end"))?;
            new += &format!("{}{END}\n", part(marker, results)?);
        }
    }
    Ok(fs::write(page, new)?)
}

fn main() -> Result<()> {
    let Args { results, project } = Args::parse();
    let (results, folder) = (Results::read(&results)?, project.join("docs/charts"));
    for page in ["README.md", "docs/benchmarks.md"] {
        rewrite(&project.join(page), &results).context(page)?;
    }
    fs::create_dir_all(&folder)?;
    charts::bars(&folder.join("headline.svg"), &summary::bars(&results))?;
    let (sizes, sequences) = (results.select("size/"), results.select("sequences/"));
    if !sizes.is_empty() {
        charts::sizes(&folder.join("size.svg"), &sizes)?;
    }
    if !sequences.is_empty() {
        charts::comparisons(&folder.join("comparisons.svg"), &sequences)?;
    }
    for table in results.unshown() {
        eprintln!("no page shows the table `{table}`");
    }
    Ok(())
}
