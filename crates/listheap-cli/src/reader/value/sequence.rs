//! The values of a file, in the least memory that keeps them exact.

use std::collections::HashMap;

use anyhow::{Context, Result};

use super::number::{Decimal, Number};
use crate::memory;
use crate::reader::decode::cell_text;
use crate::reader::tally::Tally;

pub(crate) struct Sequence {
    pub(crate) values: Values,
    pub(crate) unit: Unit,
    pub(crate) lines: LineNumbers,
    pub(crate) keys: Option<Keys>,
}

/// The line of each value.
#[derive(Default)]
pub(crate) struct LineNumbers {
    /// For each value, how many lines it is below the one before; or `FAR`, and then see `far`.
    steps: Vec<u8>,
    /// The index and the line of each value whose step does not fit.
    far: Vec<(usize, u64)>,
    latest: u64,
}

impl LineNumbers {
    const FAR: u8 = u8::MAX;

    #[inline]
    pub(super) fn push(&mut self, index: usize, line: u64) -> Result<()> {
        let step = u8::try_from(line - self.latest).unwrap_or(Self::FAR);
        if step == Self::FAR {
            memory::push(&mut self.far, (index, line))?;
        }
        self.latest = line;
        memory::push(&mut self.steps, step)
    }

    /// Takes time in proportion to `index`.
    pub(crate) fn of(&self, index: usize) -> u64 {
        let known = self.far.iter().rfind(|&&(far, _)| far <= index);
        let (next, line) = known.map_or((0, 0), |&(far, line)| (far + 1, line));
        line + self.steps[next..index + 1]
            .iter()
            .map(|&step| u64::from(step))
            .sum::<u64>()
    }
}

/// The key of each value, as a number in order of first appearance. No key is the empty one.
#[derive(Default)]
pub(crate) struct Keys {
    pub(crate) of_values: Vec<u32>,
    numbers: HashMap<Vec<u8>, u32>,
    selected: Vec<u8>,
    pub(super) keyless: Tally,
}

impl Keys {
    pub(super) fn select(&mut self, key: Option<&[u8]>) -> Result<()> {
        self.selected.clear();
        memory::extend(&mut self.selected, key.unwrap_or_default().trim_ascii())
    }

    pub(super) fn push(&mut self, line: u64) -> Result<()> {
        if self.selected.is_empty() {
            self.keyless.add(line);
        }
        let number = match self.numbers.get(&self.selected) {
            Some(&number) => number,
            None => {
                let number = u32::try_from(self.numbers.len()).context("too many keys")?;
                self.numbers.try_reserve(1).map_err(memory::exhausted)?;
                self.numbers.insert(memory::copy(&self.selected)?, number);
                number
            }
        };
        memory::push(&mut self.of_values, number)
    }

    pub(crate) fn count(&self) -> usize {
        self.numbers.len()
    }

    /// Takes time in proportion to the number of keys.
    pub(crate) fn name(&self, number: usize) -> String {
        let key = self
            .numbers
            .iter()
            .find(|&(_, &own)| own as usize == number);
        key.map(|(key, _)| cell_text(key).into_owned())
            .unwrap_or_default()
    }
}

/// What a stored number counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    /// Whatever the file's numbers count.
    Own,
    /// Thousandths of that.
    Thousandths,
    /// The values are times.
    Nanoseconds,
}

pub(crate) enum Values {
    /// Half the size of decimals, and so used until a value does not fit.
    Integers(Vec<i64>),
    Decimals(Vec<Decimal>),
    Text(Text),
}

/// Strings end to end, to save an allocation for each.
#[derive(Default)]
pub(crate) struct Text {
    joined: String,
    ends: Vec<usize>,
}

impl Text {
    pub(crate) fn items(&self) -> Result<Vec<&str>> {
        let mut start = 0;
        memory::collect(
            self.ends
                .iter()
                .map(|&end| &self.joined[std::mem::replace(&mut start, end)..end]),
        )
    }

    pub(super) fn push(&mut self, text: &str) -> Result<()> {
        self.joined
            .try_reserve(text.len())
            .map_err(memory::exhausted)?;
        self.joined.push_str(text);
        memory::push(&mut self.ends, self.joined.len())
    }
}

impl Values {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Integers(items) => items.len(),
            Self::Decimals(items) => items.len(),
            Self::Text(text) => text.ends.len(),
        }
    }

    /// Stores `number` at `index`, which may be one past the end.
    #[inline]
    pub(super) fn put(&mut self, index: usize, number: Number) -> Result<()> {
        fn put<T>(items: &mut Vec<T>, index: usize, item: T) -> Result<()> {
            match items.get_mut(index) {
                Some(slot) => *slot = item,
                None => memory::push(items, item)?,
            }
            Ok(())
        }
        match (&mut *self, number) {
            (Self::Integers(items), Number::Integer(integer)) => put(items, index, integer),
            (Self::Integers(items), Number::Decimal(_)) => {
                *self = Self::Decimals(memory::collect(items.iter().map(|&item| item.into()))?);
                self.put(index, number)
            }
            (Self::Decimals(items), _) => put(items, index, number.to_decimal()),
            (Self::Text(_), _) => unreachable!("a text column parses no numbers"),
        }
    }

    /// Gives back the room to grow, which measuring can use.
    pub(super) fn shrink_to_fit(&mut self) {
        match self {
            Self::Integers(items) => items.shrink_to_fit(),
            Self::Decimals(items) => items.shrink_to_fit(),
            Self::Text(text) => {
                text.joined.shrink_to_fit();
                text.ends.shrink_to_fit();
            }
        }
    }
}
