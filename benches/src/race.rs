//! One row of a table: contenders that do the same work, and how they are measured.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

/// A row that has taken this long stops at the next odd number of rounds, from three up.
const ROW_BUDGET: Duration = Duration::from_secs(2);

/// A quick row gets more rounds than were asked for, up to `MAX_ROUNDS`, until it has taken this long.
const SPARE_TIME: Duration = Duration::from_millis(500);
const MAX_ROUNDS: usize = 201;

/// A first lap that takes this long is also the last: it has averaged the noise by itself.
const LONG_LAP: Duration = Duration::from_secs(4);
/// The same for a contender whose figure is part of no speed-up.
const LONG_LAP_ASIDE: Duration = Duration::from_secs(1);

/// What the races are run with.
#[derive(Clone, Debug)]
pub struct Setup {
    /// Divides every size but those that a row is about, such as the 32 of "hold 32".
    pub shrink: usize,
    /// Seeds every generated input.
    pub seed: u64,
    /// The folder of real files. Without it their rows are left out.
    pub data: Option<PathBuf>,
}

impl Setup {
    /// Takes the folder of real files from `LISTHEAP_DATA`.
    pub fn new(shrink: usize, seed: u64) -> Self {
        let data = std::env::var_os("LISTHEAP_DATA").map(PathBuf::from);
        Self { shrink, seed, data }
    }

    /// Returns the size to use in place of `full`.
    pub fn size(&self, full: usize) -> usize {
        (full / self.shrink).max(full.min(100))
    }
}

/// What a contender's figure counts towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// The one whose speed-up the row reports.
    Subject,
    /// The best of these is what the subject has to beat. The first is what most programs use.
    Peer,
    /// Only shown.
    Aside,
}

/// What one run of a contender gives.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Lap {
    /// Nanoseconds, unless the row counts something else. Less is better.
    pub cost: f64,
    /// A digest of the result, the same for every contender.
    pub answer: u64,
}

impl Lap {
    /// Times `work`, and then digests its result off the clock.
    pub fn timed<R>(work: impl FnOnce() -> R, digest: impl FnOnce(R) -> u64) -> Self {
        let start = Instant::now();
        let result = black_box(work());
        let cost = start.elapsed().as_nanos() as f64;
        Self {
            cost,
            answer: digest(result),
        }
    }
}

/// One way to do a row's work.
#[expect(missing_debug_implementations, reason = "it holds a closure")]
pub struct Contender<'a> {
    /// Its column.
    pub name: &'static str,
    /// What its figure counts towards.
    pub role: Role,
    /// Does the work once.
    pub run: Box<dyn FnMut() -> Lap + 'a>,
}

impl<'a> Contender<'a> {
    /// Boxes `run`.
    pub fn new(name: &'static str, role: Role, run: impl FnMut() -> Lap + 'a) -> Self {
        Self {
            name,
            role,
            run: Box::new(run),
        }
    }
}

/// Where a row goes, and what it aims for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    /// The table or chart that it belongs to.
    pub table: String,
    /// Its first cell, or its place along a chart.
    pub name: String,
    /// The least speed-up that is aimed for: the best peer's figure over the subject's.
    pub target: Option<f64>,
}

impl Row {
    /// Makes a row with no target.
    pub fn new(table: &str, name: impl ToString) -> Self {
        Self {
            table: table.to_owned(),
            name: name.to_string(),
            target: None,
        }
    }

    /// Sets the target.
    pub fn target(self, target: f64) -> Self {
        Self {
            target: Some(target),
            ..self
        }
    }

    /// Returns `table/name`, which filters are matched against.
    pub fn id(&self) -> String {
        format!("{}/{}", self.table, self.name)
    }
}

/// Runs races: criterion, or the interleaved rounds of the report.
pub trait Track {
    /// Returns whether `row` is to be run, so that no input is made in vain.
    fn wants(&self, row: &Row) -> bool;

    /// Measures `contenders`. A figure is a lap's cost divided by `per`.
    fn race(&mut self, row: Row, per: f64, contenders: Vec<Contender<'_>>);
}

/// One contender's result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Figure {
    /// Its column.
    pub name: String,
    /// What it counts towards.
    pub role: Role,
    /// The median cost.
    pub value: f64,
}

/// A row with its figures.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    /// The row.
    pub row: Row,
    /// A figure for each contender.
    pub figures: Vec<Figure>,
}

impl Outcome {
    /// Runs the contenders in turn, and takes the medians. There are `rounds` rounds, or fewer for
    /// a very slow row, or more for a quick one unless `rounds` is 1.
    ///
    /// # Panics
    /// If their answers differ.
    pub fn measure(row: Row, per: f64, mut contenders: Vec<Contender<'_>>, rounds: usize) -> Self {
        let mut costs = vec![Vec::new(); contenders.len()];
        let mut lap_times = vec![Duration::ZERO; contenders.len()];
        let (start, mut expected) = (Instant::now(), None);
        let mut running: Vec<usize> = (0..contenders.len()).collect();
        for round in 0..if rounds > 1 { MAX_ROUNDS } else { 1 } {
            let time = if round < rounds {
                ROW_BUDGET
            } else {
                SPARE_TIME
            };
            if round >= 3 && round % 2 == 1 && start.elapsed() > time {
                break;
            }
            // The longest operation is found only by comparing laps.
            if round == 1 && row.table != "longest" {
                running.retain(|&index| lap_times[index] < long_lap(index, &contenders, &costs));
            }
            for turn in 0..running.len() {
                // Each round starts one further on, so that none always comes first.
                let index = running[(round + turn) % running.len()];
                let Contender { name, run, .. } = &mut contenders[index];
                let lap_start = Instant::now();
                let Lap { cost, answer } = run();
                lap_times[index] = lap_start.elapsed();
                assert_eq!(
                    answer,
                    *expected.get_or_insert(answer),
                    "{name} in {}",
                    row.id()
                );
                costs[index].push(cost);
            }
        }
        let figure = |(contender, mut costs): (Contender<'_>, Vec<f64>)| {
            costs.sort_by(f64::total_cmp);
            Figure {
                name: contender.name.to_owned(),
                role: contender.role,
                value: costs[costs.len() / 2] / per,
            }
        };
        let figures = contenders.into_iter().zip(costs).map(figure).collect();
        Self { row, figures }
    }

    /// Prints a line for people on stderr, and a line of JSON on stdout.
    pub fn print(&self) {
        let figures = (self.figures.iter())
            .map(|figure| format!("{} {}", figure.name, three_digits(figure.value)));
        let verdict = match (self.speed_up(), self.row.target) {
            (None, _) => String::new(),
            (Some(speed_up), None) => format!("speed-up {speed_up:.2}x"),
            (Some(speed_up), Some(target)) => {
                let result = if speed_up < target { "MISSES" } else { "meets" };
                format!("speed-up {speed_up:.2}x, {result} {target:.2}x")
            }
        };
        eprintln!(
            "{:56} {verdict:30} {}",
            self.row.id(),
            figures.collect::<Vec<_>>().join(", ")
        );
        println!("{}", serde_json::json!(self));
    }

    /// Returns the best figure among those of `role`.
    pub fn best(&self, role: Role) -> Option<&Figure> {
        let figures = self.figures.iter().filter(|figure| figure.role == role);
        figures.min_by(|a, b| a.value.total_cmp(&b.value))
    }

    /// Returns the best peer's figure over the subject's.
    pub fn speed_up(&self) -> Option<f64> {
        Some(self.best(Role::Peer)?.value / self.best(Role::Subject)?.value)
    }
}

/// Returns what counts as a long lap for the contender at `index`, given the first round's `costs`.
fn long_lap(index: usize, contenders: &[Contender<'_>], costs: &[Vec<f64>]) -> Duration {
    let mut peers = (0..contenders.len()).filter(|&other| contenders[other].role == Role::Peer);
    let cost = costs[index][0];
    let is_in_a_speed_up = match contenders[index].role {
        Role::Subject => true,
        // The usual choice, or one that may yet turn out to be the fastest.
        Role::Peer => {
            peers.clone().next() == Some(index) || peers.all(|peer| cost < 1.3 * costs[peer][0])
        }
        Role::Aside => false,
    };
    if is_in_a_speed_up {
        LONG_LAP
    } else {
        LONG_LAP_ASIDE
    }
}

/// Formats a figure with at least three significant digits, so that a small one never shows as zero.
pub fn three_digits(value: f64) -> String {
    let decimals = match value.is_normal() {
        true => (2.0 - value.abs().log10().floor()).max(0.0) as usize,
        false => 0,
    };
    format!("{value:.decimals$}")
}

/// Takes so many random branches that the processor forgets those of an input that it has seen.
/// A third as many left some of an input of 10,000 events learnt.
pub fn scramble_branch_predictor(seed: u64) {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    for _ in 0..300_000 {
        if rng.next_u32() & 1 == 1 {
            black_box(&mut rng);
        }
    }
}

/// Folds `value` into an order-sensitive digest, at next to no cost.
#[inline(always)]
pub fn fold(digest: u64, value: u64) -> u64 {
    digest.rotate_left(1).wrapping_add(value)
}
