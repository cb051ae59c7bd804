//! Collects the values of a file, in the least memory that keeps them exact.

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use super::keyed::Keys;
use crate::memory;
use crate::reader::{Decimal, Level, Mark, Number, Reader, Remarks, Value, quoted};
use crate::terminal::counted;

pub(super) struct Sequence {
    pub(super) values: Values,
    pub(super) unit: Unit,
    pub(super) lines: LineNumbers,
    pub(super) keys: Option<Keys>,
}

/// The index, the digits and the mark of a [`Value::Ambiguous`]. Until the end, it is stored as its digits.
type Ambiguous = (usize, i32, Mark);

impl Sequence {
    /// Reads to the end of the file.
    pub(super) fn read(mut reader: Reader, remarks: &mut Remarks) -> Result<Self> {
        let key = reader.plan().key.as_deref().map(quoted);
        let mut sequence = Self {
            values: match reader.plan().notation.text {
                true => Values::Text(Text::default()),
                false => Values::Integers(Vec::new()),
            },
            unit: Unit::Own,
            lines: LineNumbers::default(),
            keys: key.as_ref().map(|_| Keys::default()),
        };
        let (mut count, mut ambiguous, mut first_ambiguous) = (0, Vec::new(), None);
        while let Some(record) = reader.next()? {
            let Some(&value) = reader.value() else {
                continue;
            };
            let line = record.line;
            if let Value::Ambiguous { digits, mark } = value {
                first_ambiguous.get_or_insert_with(|| (quoted(reader.text()), line));
                memory::push(&mut ambiguous, (count, digits, mark))?;
            }
            if let Err(error) = sequence.push(count, value, line, &reader) {
                let values = counted(count as u64, "value");
                bail!("line {line}: its value cannot be kept: {error} after {values}");
            }
            count += 1;
        }
        reader.report(remarks, true)?;
        if let Some((key, keys)) = key.zip(sequence.keys.as_ref()) {
            ensure!(
                keys.keyless.count < count as u64,
                "no entry has the key {key}; --by takes a column, a field of JSON or logfmt, or a group of --pattern"
            );
            let what = format!("value without {key} @: they are measured together, as one key");
            remarks.count(Level::Warning, &keys.keyless, &what);
        }
        if let Some(first) = first_ambiguous {
            sequence.resolve(&ambiguous, first, reader.decimal_mark(), remarks)?;
        }
        if let Values::Integers(times) = &mut sequence.values {
            reader.correct(times);
        }
        sequence.values.shrink_to_fit();
        Ok(sequence)
    }

    #[inline]
    fn push(&mut self, index: usize, value: Value, line: u64, reader: &Reader) -> Result<()> {
        match (value, &mut self.values) {
            (_, Values::Text(all)) => all.push(reader.text())?,
            (Value::Time(moment), all) => {
                self.unit = Unit::Nanoseconds;
                all.put(index, Number::new(moment.instant(), 0))?;
            }
            (Value::Number(number), all) => all.put(index, number)?,
            (Value::Ambiguous { digits, .. }, all) => {
                all.put(index, Number::Integer(digits.into()))?
            }
            (Value::Text, _) => unreachable!("only a plan for text yields text"),
        }
        if let Some(keys) = &mut self.keys {
            keys.push(reader.key(), line)?;
        }
        self.lines.push(index, line)
    }

    /// Corrects `all` the ambiguous numbers, by the decimal `mark` that the file has shown.
    fn resolve(
        &mut self,
        all: &[Ambiguous],
        (first, line): (String, u64),
        mark: Option<Mark>,
        remarks: &mut Remarks,
    ) -> Result<()> {
        if let Some(mark) = mark {
            for &(index, digits, _) in all.iter().filter(|each| each.2 == mark) {
                self.values.put(index, Number::new(digits.into(), -3))?;
            }
            return Ok(());
        }
        // If every value has the same doubt, both readings give the same order, and only the unit differs.
        let mark = all[0].2;
        let nonzero = |items: &[i64]| items.iter().filter(|&&item| item != 0).count();
        let is_uniform = all.iter().all(|each| each.2 == mark)
            && matches!(&self.values, Values::Integers(items) if nonzero(items) == all.len());
        ensure!(is_uniform, "line {line}: {first} {}", mark.ambiguity());
        let role;
        (role, self.unit) = match mark {
            Mark::Point => ("decimals", Unit::Thousandths),
            Mark::Comma => ("thousands", Unit::Own),
        };
        remarks.note(format!(
            "the {mark} in {first} is taken to mark {role}, which matters only to the delay; --decimal comma says otherwise"
        ));
        Ok(())
    }
}

/// The line of each value.
#[derive(Default)]
pub(super) struct LineNumbers {
    /// For each value, how many lines it is below the one before; or `FAR`, and then see `far`.
    steps: Vec<u8>,
    /// The index and the line of each value whose step does not fit.
    far: Vec<(usize, u64)>,
    latest: u64,
}

impl LineNumbers {
    const FAR: u8 = u8::MAX;

    #[inline]
    fn push(&mut self, index: usize, line: u64) -> Result<()> {
        let step = u8::try_from(line - self.latest).unwrap_or(Self::FAR);
        if step == Self::FAR {
            memory::push(&mut self.far, (index, line))?;
        }
        self.latest = line;
        memory::push(&mut self.steps, step)
    }

    /// Takes time in proportion to `index`.
    pub(super) fn of(&self, index: usize) -> u64 {
        let known = self.far.iter().rfind(|&&(far, _)| far <= index);
        let (next, line) = known.map_or((0, 0), |&(far, line)| (far + 1, line));
        let steps = self.steps[next..index + 1].iter();
        line + steps.map(|&step| u64::from(step)).sum::<u64>()
    }
}

/// What a stored number counts. Its discriminant is the power of ten that gives the reported unit.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
pub(super) enum Unit {
    /// Whatever the file's numbers count.
    #[serde(rename = "input")]
    Own = 0,
    /// Thousandths of that.
    #[serde(rename = "input")]
    Thousandths = -3,
    /// The values are times.
    #[serde(rename = "seconds")]
    Nanoseconds = -9,
}

pub(super) enum Values {
    /// Half the size of decimals, and so used until a value does not fit.
    Integers(Vec<i64>),
    Decimals(Vec<Decimal>),
    Text(Text),
}

/// Strings end to end, to save an allocation for each.
#[derive(Default)]
pub(super) struct Text {
    joined: String,
    ends: Vec<usize>,
}

impl Text {
    pub(super) fn items(&self) -> Result<Vec<&str>> {
        let mut start = 0;
        let item = |&end| &self.joined[std::mem::replace(&mut start, end)..end];
        memory::collect(self.ends.iter().map(item))
    }

    fn push(&mut self, text: &str) -> Result<()> {
        memory::push_str(&mut self.joined, text)?;
        memory::push(&mut self.ends, self.joined.len())
    }
}

impl Values {
    /// Stores `number` at `index`, which may be one past the end.
    #[inline]
    fn put(&mut self, index: usize, number: Number) -> Result<()> {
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
    fn shrink_to_fit(&mut self) {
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
