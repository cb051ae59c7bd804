//! The window and the delay that a reorder buffer needs, for most of the values and for all.

use std::fmt;

use anyhow::Result;

use super::Value;
use crate::memory;
use crate::reader::{Decimal, Unit};

/// Each share that is reported, and how many values in a thousand it leaves out.
const SHARES: [(&str, usize); 3] = [("99%", 10), ("99.9%", 1), ("all", 0)];

pub(super) struct Lateness {
    pub(super) late: usize,
    pub(super) covers: [Cover; 3],
}

/// The least window, and the least delay, that put a share of the values in order. Either will do.
pub(super) struct Cover {
    pub(super) share: &'static str,
    pub(super) window: usize,
    /// `None` for text.
    pub(super) delay: Option<Delay>,
}

impl Lateness {
    pub(super) fn of<T: Value>(items: &[T], unit: Unit) -> Result<Self> {
        let left_out = SHARES
            .map(|(_, per_thousand)| (items.len() as u64 * per_thousand as u64 / 1000) as usize);
        let windows = {
            let mut counts = listheap_disorder::greater_before(items);
            left_out.map(|count| greatest_after(&mut counts, count))
        };
        let mut shortfalls = shortfalls(items, left_out[0] + 1)?;
        let has_distance = items
            .first()
            .is_some_and(|&item| item.above(item).is_some());
        let covers = std::array::from_fn(|index| Cover {
            share: SHARES[index].0,
            window: windows[index],
            delay: has_distance.then(|| Delay {
                amount: greatest_after(&mut shortfalls, left_out[index]),
                unit,
            }),
        });
        Ok(Self {
            late: listheap_disorder::late(items),
            covers,
        })
    }

    pub(super) fn of_all(&self) -> &Cover {
        &self.covers[SHARES.len() - 1]
    }
}

/// How far late items fall short of the greatest before them: at least the `kept` farthest.
fn shortfalls<T: Value>(items: &[T], kept: usize) -> Result<Vec<Decimal>> {
    let mut farthest = Vec::new();
    memory::reserve(&mut farthest, 2 * kept)?;
    let mut greatest = None;
    for &item in items {
        match greatest {
            Some(greatest) if item < greatest => farthest.extend(T::above(greatest, item)),
            _ => greatest = Some(item),
        }
        if farthest.len() == 2 * kept {
            greatest_after(&mut farthest, kept);
            farthest.truncate(kept);
        }
    }
    Ok(farthest)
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

    /// JSON has no infinity, and its readers refuse a number past `f64`.
    pub(super) fn json(self) -> String {
        let fits = |number: &String| number.parse().is_ok_and(f64::is_finite);
        Some(self.number())
            .filter(fits)
            .unwrap_or_else(|| "null".to_owned())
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
