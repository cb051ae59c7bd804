//! Searches for inputs on which `AdaptiveSort` takes much longer than std's sort of the same kind.
//!
//! An input is a few stretches, each of a random shape, and follows from its number.
//! Usage: `sort_patterns [COUNT [FIRST]]`.

use std::hint::black_box;

use cpu_time::ThreadTime;
use listheap_algos::AdaptiveSort;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg as Rng;

/// A key, and the item's first place.
type Item = (u64, u64);
type Sort = fn(&mut [Item]);

const SORTS: [(&str, Sort, Sort); 2] = [
    (
        "`adaptive_sort`",
        |items| items.adaptive_sort_by_key(|item| item.0),
        |items| items.sort_by_key(|item| item.0),
    ),
    (
        "`adaptive_sort_unstable`",
        |items| items.adaptive_sort_unstable_by_key(|item| item.0),
        |items| items.sort_unstable_by_key(|item| item.0),
    ),
];

/// A speed-up under this counts only if it is still there after `SUSPECT_LAPS`.
const SUSPECT: f64 = 0.85;
const SUSPECT_LAPS: u64 = 5;

/// A short input is sorted in so many variants that they have this many items together.
const MIN_ITEMS: u64 = 30_000;

#[derive(Clone, Copy, Debug)]
enum Trend {
    Rising,
    Falling,
    Random,
    Runs(u64),
    Zigzag(u64),
    /// So many sequences, each this far behind the last.
    Interleaved(u64, u64),
}

#[derive(Debug)]
struct Stretch {
    len: u64,
    trend: Trend,
    /// Each item is up to so many places off.
    jitter: u64,
    /// One burst in so many, of so many items, is up to so many places off.
    outliers: Option<(u64, u64, u64)>,
}

#[derive(Debug)]
struct Pattern {
    stretches: Vec<Stretch>,
    /// So many neighbouring places share a key.
    ties: u64,
    /// Whether each stretch goes on from the keys of the last, or starts again.
    continues: bool,
}

/// Draws a number from `least` to `most`, with each order of magnitude as likely.
fn any_scale(rng: &mut Rng, least: u64, most: u64) -> u64 {
    let ratio = most.max(least) as f64 / least as f64;
    (least as f64 * ratio.powf(rng.random())) as u64
}

impl Pattern {
    fn numbered(number: u64) -> Self {
        let rng = &mut Rng::seed_from_u64(number);
        let (size, count) = (
            any_scale(rng, 100, 300_000),
            [1, 1, 2, 3, 8][rng.random_range(0..5)],
        );
        let stretch = |_| {
            let len = if count == 1 {
                size
            } else {
                any_scale(rng, size / 30, size)
            };
            let trend = match rng.random_range(0..10) {
                0..3 => Trend::Rising,
                3 => Trend::Falling,
                4 => Trend::Random,
                5 | 6 => Trend::Runs(any_scale(rng, 2, len)),
                7 => Trend::Zigzag(any_scale(rng, 2, len)),
                _ => Trend::Interleaved(any_scale(rng, 2, 64), any_scale(rng, 1, len)),
            };
            let jitter = if rng.random_bool(0.3) {
                any_scale(rng, 1, 5000)
            } else {
                0
            };
            let outliers = rng.random_bool(0.4).then(|| {
                (
                    any_scale(rng, 2, 3000),
                    any_scale(rng, 1, 30),
                    any_scale(rng, 10, 2 * len),
                )
            });
            Stretch {
                len,
                trend,
                jitter,
                outliers,
            }
        };
        Self {
            stretches: (0..count).map(stretch).collect(),
            ties: if rng.random_bool(0.3) {
                any_scale(rng, 2, size)
            } else {
                1
            },
            continues: rng.random(),
        }
    }

    fn items(&self, rng: &mut Rng) -> Vec<Item> {
        let mut keys: Vec<u64> = Vec::new();
        for &Stretch {
            len,
            trend,
            jitter,
            outliers,
        } in &self.stretches
        {
            let (start, mut is_outlier) = (
                (1 << 30) + u64::from(self.continues) * keys.len() as u64,
                false,
            );
            keys.extend((0..len).map(|at| {
                let place = start
                    + match trend {
                        Trend::Rising => at,
                        Trend::Falling => len - at,
                        Trend::Random => rng.random_range(0..len),
                        Trend::Runs(run) => at % run * (len / run),
                        Trend::Zigzag(run) => (at % (2 * run)).abs_diff(run) * (len / run),
                        Trend::Interleaved(count, lag) => at + lag * rng.random_range(0..count),
                    };
                let (rarity, burst, distance) = outliers.unwrap_or((u64::MAX, u64::MAX, 0));
                if at % burst == 0 {
                    is_outlier = rng.random_range(0..rarity) == 0;
                }
                let reach = if is_outlier { distance } else { jitter / 2 };
                let key = 16 * (place - reach) + rng.random_range(0..16 + 32 * reach);
                if self.ties == 1 {
                    key
                } else {
                    key / 16 / self.ties
                }
            }));
        }
        keys.into_iter().zip(0..).collect()
    }

    /// Returns std's best time over ours. Noise only ever adds time.
    fn speed_up(&self, ours: Sort, std: Sort) -> f64 {
        let len: u64 = self.stretches.iter().map(|stretch| stretch.len).sum();
        let mut best = [f64::INFINITY; 2];
        for lap in 0..SUSPECT_LAPS {
            let rng = &mut Rng::seed_from_u64(lap);
            let inputs: Vec<_> = (0..MIN_ITEMS.div_ceil(len))
                .map(|_| self.items(rng))
                .collect();
            let [ours, std] = [(0, ours), (1, std)].map(|(index, sort)| {
                let (mut inputs, start) = (inputs.clone(), ThreadTime::now());
                inputs.iter_mut().for_each(|items| sort(black_box(items)));
                best[index] = best[index].min(start.elapsed().as_secs_f64());
                inputs.concat()
            });
            assert!(
                ours.iter()
                    .map(|item| item.0)
                    .eq(std.iter().map(|item| item.0)),
                "wrong answer: {self:?}"
            );
            if best[1] / best[0] >= SUSPECT {
                break;
            }
        }
        best[1] / best[0]
    }
}

fn main() -> Result<(), std::num::ParseIntError> {
    let mut arguments = std::env::args()
        .skip(1)
        .map(|argument| argument.parse::<u64>());
    let count = arguments.next().unwrap_or(Ok(1000))?.max(1);
    let first = arguments.next().unwrap_or(Ok(0))?;
    let mut table = String::new();
    for (name, ours, std) in SORTS {
        let time = |number| (Pattern::numbered(number).speed_up(ours, std), number);
        let mut found: Vec<_> = (first..first + count).map(time).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(speed_up, number) in found.iter().take(6) {
            println!(
                "{speed_up:.2}x  {name}, input {number}: {:?}",
                Pattern::numbered(number)
            );
        }
        let under = |limit: f64| found.partition_point(|&(speed_up, _)| speed_up < limit);
        let (median, worst) = (found[found.len() / 2].0, found[0].0);
        table += &format!(
            "| {name} | {count} | {median:.2}x | {} | {} | {worst:.2}x |\n",
            under(SUSPECT),
            under(0.7)
        );
    }
    println!(
        "\n| sort | inputs | median speed-up | inputs under {SUSPECT}x | inputs under 0.7x | worst speed-up |"
    );
    print!("|---|--:|--:|--:|--:|--:|\n{table}");
    Ok(())
}
