//! `--by`: the key of each value, so that each key's values can be measured apart from the others'.

use std::collections::HashMap;

use anyhow::{Context, Result};

use crate::memory;
use crate::reader::{Tally, cell_text};

/// The key of each value, as a number in order of first appearance. A value without a key gets the empty key.
#[derive(Default)]
pub(super) struct Keys {
    of_values: Vec<u32>,
    numbers: HashMap<Vec<u8>, u32>,
    pub(super) keyless: Tally,
}

impl Keys {
    pub(super) fn push(&mut self, key: &[u8], line: u64) -> Result<()> {
        if key.is_empty() {
            self.keyless.add(line);
        }
        let number = match self.numbers.get(key) {
            Some(&number) => number,
            None => {
                let number = u32::try_from(self.numbers.len()).context("too many keys")?;
                self.numbers.try_reserve(1).map_err(memory::exhausted)?;
                self.numbers.insert(memory::copy(key)?, number);
                number
            }
        };
        memory::push(&mut self.of_values, number)
    }

    /// Takes time in proportion to the number of keys.
    pub(super) fn name(&self, number: usize) -> String {
        let key = self.numbers.iter().find(|it| *it.1 as usize == number);
        key.map_or(String::new(), |(key, _)| cell_text(key).into())
    }

    /// Returns `items` gathered by key, and where each key's end. Within a key they keep their order.
    pub(super) fn gather<T: Copy>(&self, items: &[T]) -> Result<(Vec<T>, Vec<usize>)> {
        let mut ends = memory::collect(std::iter::repeat_n(0, self.numbers.len()))?;
        for &key in &self.of_values {
            ends[key as usize] += 1;
        }
        let mut start = 0;
        for slot in &mut ends {
            start += std::mem::replace(slot, start);
        }
        let mut gathered = memory::collect(items.iter().copied())?;
        for (&item, &key) in items.iter().zip(&self.of_values) {
            gathered[ends[key as usize]] = item;
            ends[key as usize] += 1;
        }
        Ok((gathered, ends))
    }

    /// The index in the file of the value at `place` among those of `key`.
    pub(super) fn index_of(&self, key: usize, place: usize) -> usize {
        let keys = &self.of_values;
        let mut own = (0..keys.len()).filter(|&index| keys[index] as usize == key);
        own.nth(place).expect("the key has that many values")
    }
}
