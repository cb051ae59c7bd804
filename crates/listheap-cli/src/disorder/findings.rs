//! The measures of a file, and the window and the delay that a reorder buffer needs for its values.

use std::cmp::Reverse;
use std::fmt;

use anyhow::Result;
use listheap_core::ArrayListHeap;
use listheap_disorder::{Profile, delays_by, profile_and_windows};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::Value;
use super::race::Lap;
use super::sequence::{Sequence, Unit};
use crate::memory;
use crate::reader::Decimal;

/// Each share that is reported: in words, in per cent, and as the values in a thousand left out.
const SHARES: [(&str, f64, usize); 3] = [("99%", 99.0, 10), ("99.9%", 99.9, 1), ("all", 100.0, 0)];
/// So many of the worst keys are listed.
const WORST_LISTED: usize = 10;

/// All that the command has to say. `--json` prints it as it is.
#[derive(Serialize)]
pub(super) struct Findings {
    /// With `--by`, of the keys together.
    #[serde(flatten)]
    pub(super) profile: Profile,
    #[serde(flatten)]
    pub(super) lateness: Lateness,
    /// What the delays count. Text has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) unit: Option<Unit>,
    pub(super) covers: [Cover; 3],
    #[serde(flatten)]
    pub(super) by: Option<By>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) race: Option<Vec<Lap>>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub(super) struct Lateness {
    pub(super) late: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) max_lateness: Option<Delay>,
    pub(super) window: usize,
    /// The line of the value that is the most late.
    pub(super) latest_line: Option<u64>,
}

/// The least window, and the least delay, that put a share of the values in order. Either will do.
#[derive(Serialize)]
pub(super) struct Cover {
    #[serde(skip)]
    pub(super) share: &'static str,
    percent: f64,
    pub(super) window: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) delay: Option<Delay>,
}

#[derive(Serialize)]
pub(super) struct By {
    pub(super) keys: usize,
    #[serde(skip)]
    pub(super) late_keys: u64,
    /// Those that need the longest delay, or for text the widest window, worst first.
    pub(super) worst_keys: Vec<Key>,
}

#[derive(Serialize)]
pub(super) struct Key {
    pub(super) key: String,
    pub(super) count: usize,
    #[serde(flatten)]
    pub(super) lateness: Lateness,
}

/// Measures `items`, which are the values of `sequence`. Without `--by`, they all have one key.
pub(super) fn measure<T: Value>(items: &[T], sequence: &Sequence) -> Result<Findings> {
    let (keys, count) = (sequence.keys.as_ref(), items.len());
    let gathered = keys.map(|keys| keys.gather(items)).transpose()?;
    let (items, ends) = match &gathered {
        Some((items, ends)) => (&items[..], &ends[..]),
        None => (items, &[count][..]),
    };
    // The most that is held at once: a growing list of references, a position and a count for each
    // value, or each value's delay. The greatest 1% of the windows and of the delays come on top.
    let references = count.next_power_of_two().saturating_mul(8);
    let per_value = size_of::<T::Distance>().max(13);
    memory::check_room(references.max(count.saturating_mul(per_value)) + count / 2)?;

    let left_out = SHARES.map(|share| (count as u64 * share.2 as u64 / 1000) as usize);
    let (mut windows, mut delays) = (ArrayListHeap::new(), ArrayListHeap::new());
    let unit = items[0].above(items[0]).map(|_| sequence.unit);
    let as_delay = |amount: T::Distance| unit.map(|unit| Delay(amount.into(), unit));
    let (mut profile, mut worst) = (Profile::default(), Vec::new());
    let (mut start, mut late, mut late_keys) = (0, 0, 0);
    for (key, &end) in ends.iter().enumerate() {
        let items = &items[std::mem::replace(&mut start, end)..end];
        // `latest` is the place of the first of the values that are the most late.
        let (mut own, mut latest) = (Lateness::default(), 0);
        let own_profile = profile_and_windows(items, |place, window| {
            keep_greatest(&mut windows, left_out[0] + 1, window);
            own.late += usize::from(window > 0);
            if (window, Reverse(place)) > (own.window, Reverse(latest)) {
                (own.window, latest) = (window, place);
            }
        });
        add(&mut profile, own_profile);
        if own.late == 0 {
            continue;
        }
        let mut most = T::Distance::default();
        if unit.is_some() {
            let above = |greatest: &T, item: &T| greatest.above(*item).unwrap_or_default();
            for (place, delay) in delays_by(items, T::cmp, above).into_iter().enumerate() {
                keep_greatest(&mut delays, left_out[0] + 1, delay);
                if delay > most {
                    (most, latest) = (delay, place);
                }
            }
        }
        (late, late_keys, own.max_lateness) = (late + own.late, late_keys + 1, as_delay(most));
        worst.push(((most, own.window), key, latest, items.len(), own));
        worst.sort_by_key(|each| Reverse(each.0));
        worst.truncate(WORST_LISTED);
    }

    let worst_keys = Vec::from_iter(worst.into_iter().map(|(_, key, latest, count, own)| {
        let index = keys.map_or(latest, |keys| keys.index_of(key, latest));
        let latest_line = Some(sequence.lines.of(index));
        Key {
            key: keys.map_or(String::new(), |keys| keys.name(key)),
            count,
            lateness: Lateness { latest_line, ..own },
        }
    }));
    let (windows, delays) = (windows.into_sorted_vec(), delays.into_sorted_vec());
    let covers: [Cover; 3] = std::array::from_fn(|index| Cover {
        share: SHARES[index].0,
        percent: SHARES[index].1,
        window: greatest_after(&windows, left_out[index]),
        delay: as_delay(greatest_after(&delays, left_out[index])),
    });
    let [.., all] = &covers;
    Ok(Findings {
        profile,
        lateness: Lateness {
            late,
            max_lateness: all.delay,
            window: all.window,
            latest_line: worst_keys.first().and_then(|it| it.lateness.latest_line),
        },
        unit,
        covers,
        by: keys.map(|_| By {
            keys: ends.len(),
            late_keys,
            worst_keys,
        }),
        race: None,
    })
}

/// Adds the measures of one key: the greater of each distance, and the sum of each count.
fn add(all: &mut Profile, key: Profile) {
    all.count += key.count;
    all.ascending_runs += key.ascending_runs;
    all.descending_runs += key.descending_runs;
    all.sus += key.sus;
    all.enc += key.enc;
    all.inversions = all.inversions.saturating_add(key.inversions);
    all.dis = all.dis.max(key.dis);
    all.max = all.max.max(key.max);
    all.ham += key.ham;
    all.rem += key.rem;
    all.osc = all.osc.saturating_add(key.osc);
}

fn keep_greatest<T: Ord>(kept: &mut ArrayListHeap<T>, count: usize, item: T) {
    if kept.len() < count {
        kept.push(item);
    } else {
        kept.push_pop(item);
    }
}

/// The greatest of `sorted` once `count` are left out, or zero.
fn greatest_after<T: Copy + Default>(sorted: &[T], count: usize) -> T {
    sorted.iter().copied().nth_back(count).unwrap_or_default()
}

#[derive(Clone, Copy)]
pub(super) struct Delay(Decimal, Unit);

impl Delay {
    /// In the file's unit, or in seconds for times.
    fn number(self) -> String {
        self.0.spelt(self.1 as i64)
    }
}

impl Serialize for Delay {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // JSON has no infinity, and its readers refuse a number past `f64`.
        let fits = |number: &String| number.parse().is_ok_and(f64::is_finite);
        let number = Some(self.number()).filter(fits);
        number
            .and_then(|number| RawValue::from_string(number).ok())
            .serialize(serializer)
    }
}

impl fmt::Display for Delay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.number();
        if self.1 != Unit::Nanoseconds {
            return f.write_str(&number);
        }
        write!(f, "{number} s")?;
        let seconds: f64 = number.parse().unwrap_or_default();
        let units = [("days", 86_400.0), ("h", 3_600.0), ("min", 60.0)];
        match units.iter().find(|(_, size)| seconds >= 2.0 * size) {
            Some((name, size)) => write!(f, " ({:.1} {name})", seconds / size),
            None => Ok(()),
        }
    }
}
