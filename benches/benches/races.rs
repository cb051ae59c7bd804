//! The races under criterion, one benchmark for each contender. `LISTHEAP_SHRINK` divides the sizes.

use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use listheap_bench::race::{Contender, Row, Setup, Track};

struct UnderCriterion(Criterion);

impl Track for UnderCriterion {
    fn wants(&self, row: &Row) -> bool {
        // These do not measure the time of a whole run.
        !["effort", "longest", "sequences"].contains(&row.table.as_str())
    }

    fn race(&mut self, row: Row, _: f64, contenders: Vec<Contender<'_>>) {
        let mut group = self.0.benchmark_group(row.id());
        group.sampling_mode(SamplingMode::Flat);
        for Contender { name, mut run, .. } in contenders {
            let mut time = |laps| {
                (0..laps)
                    .map(|_| Duration::from_nanos(run().cost as u64))
                    .sum()
            };
            group.bench_function(name, |bencher| bencher.iter_custom(&mut time));
        }
    }
}

fn main() {
    let shrink = std::env::var("LISTHEAP_SHRINK").map_or(1, |text| text.parse().expect("a number"));
    let mut track = UnderCriterion(Criterion::default().sample_size(10).configure_from_args());
    listheap_bench::races::run(&Setup::new(shrink, 1), &mut track);
    track.0.final_summary();
}
