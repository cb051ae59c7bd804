//! The window and the delay that a reorder buffer needs, for most of the values and for all.

use std::cmp::Reverse;
use std::fmt;

use anyhow::Result;
use listheap_disorder::{Profile, delays_by};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::sequence::Unit;
use super::{Value, keyed};
use crate::memory;
use crate::reader::Decimal;

/// Each share that is reported: in words, in per cent, and as the values in a thousand left out.
const SHARES: [(&str, f64, usize); 3] = [("99%", 99.0, 10), ("99.9%", 99.9, 1), ("all", 100.0, 0)];
/// So many of the worst keys are listed.
const WORST_LISTED: usize = 10;

/// The lateness of one or more groups of values, each of which is to be put in order by itself.
pub(super) struct Lateness {
    pub(super) late: usize,
    pub(super) covers: [Cover; 3],
    /// The groups that need the longest delay, or for text the widest window, worst first.
    pub(super) worst: Vec<Group>,
    pub(super) late_groups: usize,
}

/// The least window, and the least delay, that put a share of the values in order. Either will do.
#[derive(Serialize)]
pub(super) struct Cover {
    #[serde(skip)]
    pub(super) share: &'static str,
    pub(super) percent: f64,
    pub(super) window: usize,
    /// `None` for text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) delay: Option<Delay>,
}

pub(super) struct Group {
    pub(super) index: usize,
    pub(super) count: usize,
    pub(super) late: usize,
    pub(super) window: usize,
    pub(super) delay: Option<Delay>,
    /// The place in the group of the value that is the most late.
    pub(super) latest: usize,
}

/// Measures each of `groups`, which have a value at least, and returns what they come to together.
pub(super) fn measure<T: Value>(groups: &[&[T]], unit: Unit) -> Result<(Profile, Lateness)> {
    let count: usize = groups.iter().map(|items| items.len()).sum();
    let left_out =
        SHARES.map(|(.., per_thousand)| (count as u64 * per_thousand as u64 / 1000) as usize);
    let mut windows = Greatest::new(left_out[0] + 1)?;
    let mut delays = Greatest::new(left_out[0] + 1)?;
    let (mut all, mut worst) = (Profile::default(), Vec::<Group>::new());
    let (mut late, mut late_groups) = (0, 0);
    let has_distance = groups[0][0].above(groups[0][0]).is_some();
    let as_delay = |distance: Option<T::Distance>| {
        let amount = distance?.into();
        Some(Delay { amount, unit })
    };
    for (index, &items) in groups.iter().enumerate() {
        let (mut widest, late_before) = ((0, Reverse(0)), late);
        let profile = listheap_disorder::profile_and_windows(items, |place, window| {
            windows.add(window);
            late += usize::from(window > 0);
            widest = widest.max((window, Reverse(place)));
        });
        all = keyed::combine(all, profile);
        let (window, Reverse(mut latest)) = widest;
        if window == 0 {
            continue;
        }
        let mut most = None;
        if has_distance {
            let above = |greatest: &T, item: &T| greatest.above(*item).unwrap_or_default();
            for (place, delay) in delays_by(items, T::cmp, above).into_iter().enumerate() {
                delays.add(delay);
                if Some(delay) > most {
                    (most, latest) = (Some(delay), place);
                }
            }
        }
        late_groups += 1;
        let group = Group {
            index,
            count: items.len(),
            late: late - late_before,
            window,
            delay: as_delay(most),
            latest,
        };
        let badness = |group: &Group| (group.delay.map(|delay| delay.amount), group.window);
        let rank = worst.partition_point(|other| badness(other) >= badness(&group));
        worst.insert(rank, group);
        worst.truncate(WORST_LISTED);
    }
    let covers = std::array::from_fn(|index| Cover {
        share: SHARES[index].0,
        percent: SHARES[index].1,
        window: greatest_after(&mut windows.items, left_out[index]),
        delay: as_delay(has_distance.then(|| greatest_after(&mut delays.items, left_out[index]))),
    });
    let lateness = Lateness {
        late,
        covers,
        worst,
        late_groups,
    };
    Ok((all, lateness))
}

impl Lateness {
    pub(super) fn of_all(&self) -> &Cover {
        &self.covers[SHARES.len() - 1]
    }
}

/// Keeps at least the `kept` greatest of what it is given, in room for twice as many.
struct Greatest<T> {
    items: Vec<T>,
    kept: usize,
    /// No item up to this is among them.
    floor: T,
}

impl<T: Ord + Copy + Default> Greatest<T> {
    fn new(kept: usize) -> Result<Self> {
        let mut items = Vec::new();
        memory::reserve(&mut items, 2 * kept)?;
        Ok(Self {
            items,
            kept,
            floor: T::default(),
        })
    }

    fn add(&mut self, item: T) {
        if item > self.floor {
            self.items.push(item);
        }
        if self.items.len() == 2 * self.kept {
            self.floor = greatest_after(&mut self.items, self.kept);
            self.items.truncate(self.kept);
        }
    }
}

/// Moves the `count` greatest to the front, and returns the greatest of the rest, or zero.
fn greatest_after<T: Ord + Copy + Default>(items: &mut [T], count: usize) -> T {
    if count >= items.len() {
        return T::default();
    }
    *items.select_nth_unstable_by(count, |a, b| b.cmp(a)).1
}

#[derive(Clone, Copy)]
pub(super) struct Delay {
    amount: Decimal,
    unit: Unit,
}

impl Delay {
    /// In the file's unit, or in seconds for times.
    fn number(self) -> String {
        self.amount.spelt(match self.unit {
            Unit::Own => 0,
            Unit::Thousandths => -3,
            Unit::Nanoseconds => -9,
        })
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
        if self.unit != Unit::Nanoseconds {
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
