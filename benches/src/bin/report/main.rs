//! Rewrites the generated parts of the README and the benchmark page, and draws the charts.
//!
//! A part stands between `<!-- NAME -->` and `<!-- end -->`. `run.sh` makes the folder of results.

mod charts;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;
use listheap_bench::race::Outcome;

#[derive(Parser)]
struct Args {
    /// The folder with `setup.md`, and a `BUILD.jsonl` for each build that was run
    results: PathBuf,
    /// The folder with `README.md` and `docs`
    project: PathBuf,
}

struct Results {
    setup: String,
    default: Vec<Outcome>,
    native: Vec<Outcome>,
    portable: Vec<Outcome>,
}

fn of_table<'a>(outcomes: &'a [Outcome], table: &str) -> Vec<&'a Outcome> {
    outcomes
        .iter()
        .filter(|outcome| outcome.row.table == table)
        .collect()
}

impl Results {
    fn read(folder: &Path) -> Result<Self> {
        let build = |name: &str| -> Result<Vec<Outcome>> {
            let path = folder.join(format!("{name}.jsonl"));
            let text = if path.exists() {
                fs::read_to_string(path)?
            } else {
                String::new()
            };
            Ok(text
                .lines()
                .map(serde_json::from_str)
                .collect::<Result<_, _>>()?)
        };
        Ok(Self {
            setup: fs::read_to_string(folder.join("setup.md")).context("setup.md")?,
            default: build("default")?,
            native: build("native")?,
            portable: build("portable")?,
        })
    }

    fn part(&self, name: &str) -> String {
        let rows = |table| of_table(&self.default, table);
        match name.split_once(' ').unwrap_or(("", name)) {
            ("native", table) => tables::brief(&of_table(&self.native, table)),
            ("portable", table) => tables::brief(&of_table(&self.portable, table)),
            (_, "setup") => self.setup.clone(),
            (_, "headline") => tables::headline(&self.default),
            (_, "items") => tables::brief(&rows("items")),
            (_, "paper") => tables::paper(&rows("paper")),
            (_, "reading") => tables::full(&rows("reading"), |ns_per_byte| 1e3 / ns_per_byte),
            (_, table) => tables::full(&rows(table), |value| value),
        }
    }

    fn rewrite(&self, page: &Path) -> Result<()> {
        let (old, mut new) = (fs::read_to_string(page)?, String::new());
        let mut lines = old.lines();
        while let Some(line) = lines.next() {
            new += &format!("{line}\n");
            if let Some(name) = line
                .strip_prefix("<!-- ")
                .and_then(|rest| rest.strip_suffix(" -->"))
            {
                let end = lines.find(|&line| line == "<!-- end -->");
                new += &format!(
                    "{}{}\n",
                    self.part(name),
                    end.with_context(|| format!("{name} has no end"))?
                );
            }
        }
        Ok(fs::write(page, new)?)
    }
}

fn main() -> Result<()> {
    let Args { results, project } = Args::parse();
    let (results, folder) = (Results::read(&results)?, project.join("docs/charts"));
    for page in ["README.md", "docs/benchmarks.md"] {
        results.rewrite(&project.join(page)).context(page)?;
    }
    let rows = |table| of_table(&results.default, table);
    fs::create_dir_all(&folder)?;
    charts::bars(&folder.join("headline.svg"), &rows("array"))?;
    charts::lines(
        &folder.join("disorder.svg"),
        "interleaved sorted streams (the last point is random)",
        &rows("disorder"),
    )?;
    charts::lines(
        &folder.join("size.svg"),
        "random items in the heap",
        &rows("size"),
    )
}
