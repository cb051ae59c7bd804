//! Reading one sequence of values from a user's file.
//!
//! `decode` turns bytes into text, and `lines` bounds its records. The start of the text tells which
//! of `json_lines`, `log` and `table` finds the cells. `value` then makes them comparable.

mod decode;
mod json_lines;
mod lines;
mod log;
mod options;
mod table;
mod tally;
mod value;

use std::io::{BufReader, Read};

use anyhow::Result;

use lines::Lines;
pub(crate) use options::Options;
use value::Column;
pub(crate) use value::{Decimal, Sequence, Unit, Values};

/// Reads the values of `file`, and reports on stderr whatever was guessed or skipped.
pub(crate) fn read(file: Box<dyn Read>, options: &Options) -> Result<Sequence> {
    let decoded = decode::decode(file, options.encoding)?;
    let text = BufReader::with_capacity(1 << 16, decoded.text);
    let mut lines = Lines::new(text, options.max_line_length as usize);
    lines.skip(options.skip)?;
    let sample = lines.sample()?;

    let mut column = Column::new(options, decoded.transcoded);
    if let Some(pattern) = &options.pattern {
        log::read_by_pattern(lines, pattern, &mut column)?;
    } else if json_lines::detect(&sample, options)? {
        json_lines::read(lines, &sample, options, &mut column)?;
    } else if let Some(log) = log::detect(&sample, options)? {
        log.read(lines, &mut column)?;
    } else {
        table::read(lines, &sample, options, &mut column)?;
    }
    column.finish()
}
