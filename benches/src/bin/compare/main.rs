//! Runs the races with their contenders interleaved: a line of JSON for each on stdout, and a
//! readable one on stderr. With `--against`, it races two builds of itself instead.

mod against;
mod laps;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use listheap_bench::race::{Contender, Outcome, Role, Row, Setup, Track};

#[derive(Clone, Parser)]
struct Args {
    /// Run only the rows whose `table/name` contains one of these
    filters: Vec<String>,
    /// Leave out the rows whose `table/name` starts with this
    #[arg(long)]
    skip: Vec<String>,
    /// Race only this contender and the subject, in the rows that have it
    #[arg(long)]
    with: Option<String>,
    /// Divide the sizes by this
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    shrink: u32,
    /// The rounds of a row that is neither very quick nor very slow
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// The seed of the inputs
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Race listheap's contenders against those of this older build, and fail if any is slower
    #[arg(long, value_name = "BINARY", conflicts_with_all = ["with", "rounds"])]
    against: Option<PathBuf>,
    /// Run laps as another build asks for them
    #[arg(long, hide = true)]
    serve: bool,
}

impl Track for Args {
    fn wants(&self, row: &Row) -> bool {
        let id = row.id();
        (self.filters.is_empty() || self.filters.iter().any(|filter| id.contains(filter)))
            && !self.skip.iter().any(|start| id.starts_with(start))
    }

    fn race(&mut self, row: Row, per: f64, mut contenders: Vec<Contender<'_>>) {
        if self.serve {
            return laps::serve(&row, per, contenders);
        }
        if let Some(name) = &self.with {
            if contenders.iter().all(|contender| contender.name != name) {
                return;
            }
            contenders.retain(|it| it.name == name || it.role == Role::Subject);
        }
        Outcome::measure(row, per, contenders, self.rounds.into()).print();
    }
}

fn main() -> Result<ExitCode> {
    let mut args = Args::parse();
    if let Some(old) = &args.against {
        return against::run(old, &args);
    }
    listheap_bench::races::run(&Setup::new(args.shrink as usize, args.seed), &mut args);
    Ok(ExitCode::SUCCESS)
}
