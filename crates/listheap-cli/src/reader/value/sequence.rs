//! The values of a file, in the least memory that keeps them exact.

use anyhow::Result;

use super::number::{Decimal, Number};
use crate::memory;

pub(crate) struct Sequence {
    pub(crate) values: Values,
    pub(crate) unit: Unit,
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
