//! Runs the races with their contenders interleaved: a line of JSON for each on stdout, and a
//! readable one on stderr.

use std::time::{Duration, Instant};

use clap::Parser;
use listheap_bench::race::{Contender, Outcome, Row, Setup, Track};

/// A quick row gets more rounds, up to this many, while they fit in `SPARE_TIME`.
const MAX_ROUNDS: usize = 201;
const SPARE_TIME: Duration = Duration::from_millis(500);

#[derive(Parser)]
struct Args {
    /// Run only the rows whose `table/name` contains one of these
    filters: Vec<String>,
    /// Run only the rows that have this contender
    #[arg(long)]
    with: Option<String>,
    /// Divide the sizes by this
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    shrink: u32,
    /// The fewest rounds of each row
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// The seed of the inputs
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

impl Track for Args {
    fn wants(&self, row: &Row) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| row.id().contains(filter))
    }

    fn race(&mut self, row: Row, per: f64, mut contenders: Vec<Contender<'_>>) {
        let lacks = |name: &String| contenders.iter().all(|contender| contender.name != name);
        if self.with.as_ref().is_some_and(lacks) {
            return;
        }
        let mut rounds = usize::from(self.rounds);
        if rounds > 1 {
            let start = Instant::now();
            (contenders[0].run)();
            let affordable =
                SPARE_TIME.div_duration_f64(start.elapsed()) as usize / (4 * contenders.len());
            rounds = rounds.max(affordable.min(MAX_ROUNDS) | 1);
        }
        Outcome::measure(row, per, contenders, rounds).print();
    }
}

fn main() {
    let mut args = Args::parse();
    listheap_bench::races::run(&Setup::new(args.shrink as usize, args.seed), &mut args);
}
