//! Reads the values of a log, a JSON Lines file or a table, for `disorder` and `sort`.
//!
//! ```text
//! bytes -> text::Lines -> detect(sample, options) -> Plan -> read::Reader -> records
//! ```
//!
//! - [`text`] decompresses and decodes a file, and splits it into lines. The *sample* is its first lines.
//! - [`detect`](mod@detect) guesses the format from the sample. Its result is a [`Plan`], which is plain data.
//! - [`read`] follows the plan. It yields *records*: lines, or a table's rows. A record's *value* is the time,
//!   number or text that is read from it. A record that has one is an *entry*.
//!
//! `detect` and `read` both use the parsers in [`syntax`], and [`choose`] to pick one of a record's times. They
//! print nothing: their notes and warnings are [`Remarks`], which the command prints.

mod choose;
mod detect;
mod explain;
mod options;
mod per_file;
mod plan;
mod read;
mod remarks;
mod syntax;
#[cfg(test)]
mod tests;
mod text;

use anyhow::Result;

pub(crate) use explain::explain;
pub(crate) use options::{Flags, Options};
pub(crate) use per_file::per_file;
pub(crate) use plan::{Anchor, Outliers, Plan};
pub(crate) use read::{Reader, Value, Word};
pub(crate) use remarks::{Level, Remark, Remarks, Tally};
pub(crate) use syntax::number::{Decimal, Mark, Number};
pub(crate) use syntax::time::{Clock, DAY, HOUR, Moment, YEAR};
pub(crate) use text::{Encoded, Lines, Mode, cell_text, quoted};

use detect::{NeedsRows, detect};
use text::Sample;

/// A live stream has so many lines to show two entries. Then its format is detected regardless.
const MAX_LINES_AWAITED: usize = 100;

/// Samples `lines`, detects their format, and returns the reader that follows the plan.
pub(crate) fn open<'a>(
    mut lines: Lines<'a>,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Reader<'a>> {
    let mut sample = lines.sample()?;
    while sample.can_grow && !is_enough(&sample, options) {
        lines.fill()?;
        sample = lines.sample()?;
    }
    let (mut read_ahead, mut first_remarks) = (None, Remarks::default());
    let mut plan = detect(&sample, None, options, &mut first_remarks);
    match plan.as_ref().err().and_then(|error| error.downcast_ref()) {
        Some(&NeedsRows(dialect)) => {
            read_ahead = Some(detect::first_rows(&mut lines, dialect, &sample, options)?);
            plan = detect(&sample, read_ahead.as_ref(), options, remarks);
        }
        None => remarks.append(first_remarks),
    }
    Ok(Reader::new(lines, plan?).after(read_ahead))
}

/// Returns a reader that finds no entry in `lines`, and fails at any that seems to have a time.
pub(crate) fn open_without_times<'a>(
    mut lines: Lines<'a>,
    options: &Options,
) -> Result<Reader<'a>> {
    let format = plan::Format::NoEntries { header_line: None };
    let plan = detect::plan(format, &lines.sample()?, options);
    Ok(Reader::new(lines, plan))
}

/// Whether the start of a live stream is enough to detect its format.
fn is_enough(sample: &Sample, options: &Options) -> bool {
    let has_two_entries = || -> Result<bool> {
        let plan = detect(sample, None, options, &mut Remarks::default())?;
        let (mut reader, mut entries) = (Reader::new(sample.reread(), plan), 0);
        while entries < 2 && reader.next()?.is_some() {
            entries += usize::from(reader.value().is_some());
        }
        Ok(entries == 2)
    };
    sample.lines().count() >= MAX_LINES_AWAITED || has_two_entries().unwrap_or(false)
}
