//! `--by`: each key's values measured apart from the others'.

use anyhow::Result;
use listheap_disorder::Profile;

use super::sequence::Keys;
use crate::memory;

/// The values gathered by key. Within a key they keep the file's order.
pub(super) struct Groups<'a, T> {
    keys: &'a Keys,
    items: Vec<T>,
    /// Where each key's values end.
    ends: Vec<usize>,
}

impl<'a, T: Copy> Groups<'a, T> {
    pub(super) fn new(items: &[T], keys: &'a Keys) -> Result<Self> {
        let mut ends = memory::collect(std::iter::repeat_n(0, keys.count()))?;
        keys.of_values
            .iter()
            .for_each(|&key| ends[key as usize] += 1);
        let mut start = 0;
        for slot in &mut ends {
            start += std::mem::replace(slot, start);
        }
        let mut gathered = memory::collect(items.iter().copied())?;
        for (&item, &key) in items.iter().zip(&keys.of_values) {
            gathered[ends[key as usize]] = item;
            ends[key as usize] += 1;
        }
        Ok(Self {
            keys,
            items: gathered,
            ends,
        })
    }

    pub(super) fn slices(&self) -> Result<Vec<&[T]>> {
        let mut start = 0;
        memory::collect(
            self.ends
                .iter()
                .map(|&end| &self.items[std::mem::replace(&mut start, end)..end]),
        )
    }

    /// The index in the file of the value at `place` among those of `key`.
    pub(super) fn index_of(&self, key: usize, place: usize) -> usize {
        let keys = &self.keys.of_values;
        let mut own = (0..keys.len()).filter(|&index| keys[index] as usize == key);
        own.nth(place).expect("the key has that many values")
    }
}

/// The measures of two keys together: the greater of each distance, and the sum of each count.
pub(super) fn combine(mut all: Profile, key: Profile) -> Profile {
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
    all
}
