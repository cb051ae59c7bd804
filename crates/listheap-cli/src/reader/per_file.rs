//! `--for GLOB OPTION=VALUE`: works out each file's own options.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use clap::ValueEnum;
use globset::Glob;
use regex::bytes::Regex;

use super::options::{Options, parse_delimiter, parse_zone};
use super::syntax::Mark;
use super::text::parse_encoding;
use crate::input::Usage;

const NAMES: &str = "column, pattern, skip-missing, header, no-header, skip, delimiter, no-quotes, \
    decimal, date-format, zone, encoding, max-line-length, and for sort, year and date";

/// Returns the options of each of `files`: `common`, and then the `overrides` that match it, in order.
///
/// `overrides` has a glob and a setting in turn. Any error is a [`Usage`].
pub(crate) fn per_file(
    common: &Options,
    overrides: &[String],
    files: &[PathBuf],
) -> Result<Vec<Options>> {
    let mut all = vec![common.clone(); files.len()];
    for [glob, setting] in overrides.as_chunks().0 {
        let usage = |cause| Usage(format!("--for {glob} {setting}: {cause}"));
        let matcher = Glob::new(glob).map(|glob| glob.compile_matcher());
        let mut is_used = false;
        for (file, options) in files.iter().zip(&mut all) {
            // A file's name may have brackets or braces of its own.
            if file.as_os_str() == &**glob || matcher.as_ref().is_ok_and(|it| it.is_match(file)) {
                set(options, setting).map_err(usage)?;
                is_used = true;
            }
        }
        let unused = matcher.map_or_else(Into::into, |_| {
            anyhow!("the glob matches none of the files")
        });
        ensure!(is_used, usage(unused));
    }
    Ok(all)
}

/// Sets one option, and clears those that conflict with it.
fn set(options: &mut Options, setting: &str) -> Result<()> {
    let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
    let flag = || (if value.is_empty() { "true" } else { value }).parse();
    let (notation, invalid) = (&mut options.notation, anyhow::Error::msg);
    match name {
        "skip-missing" => notation.skip_missing = flag()?,
        "header" => (options.header, options.no_header) = (flag()?, !flag()?),
        "no-header" => (options.header, options.no_header) = (!flag()?, flag()?),
        "no-quotes" => options.no_quotes = flag()?,
        _ if value.is_empty() => bail!("expected OPTION=VALUE, as in zone=UTC"),
        "column" => options.column = Some(value.into()),
        "pattern" => (options.pattern, options.column) = (Some(Regex::new(value)?), None),
        "skip" => options.skip = value.parse()?,
        "delimiter" => options.delimiter = Some(parse_delimiter(value).map_err(invalid)?),
        "decimal" => {
            let mark =
                Mark::from_str(value, false).map_err(|_| invalid("expected point or comma"))?;
            (notation.decimal, notation.date_format) = (Some(mark), None);
        }
        "date-format" => (notation.decimal, notation.date_format) = (None, Some(value.into())),
        "zone" => options.zone = Some(parse_zone(value).map_err(invalid)?),
        "encoding" => options.encoding = Some(parse_encoding(value).map_err(invalid)?),
        "max-line-length" => options.max_line_length = value.parse()?,
        "year" => {
            let year = value.parse().ok().filter(|year| (1..=9999).contains(year));
            options.year = Some(year.ok_or(invalid("expected a year from 1 to 9999"))?);
        }
        "date" => (options.date, options.year) = (Some(value.parse()?), None),
        _ => bail!("the options are {NAMES}"),
    }
    if matches!(
        name,
        "column" | "header" | "no-header" | "delimiter" | "no-quotes"
    ) {
        options.pattern = None;
    }
    Ok(())
}
