//! Guesses a file's format from a sample of its lines. Nothing here prints, and only
//! `first_rows` reads the file, when `detect` asks for a table's rows.

mod delimiter;
mod doubts;
mod heading;
mod json;
mod log;
mod table;

use anyhow::{Context, Result, ensure};

use super::Options;
use super::plan::{Anchor, Format, Outliers, Pattern, Plan};
use super::remarks::Remarks;
use super::syntax::FirstRows;
use super::syntax::clean::clean_sample;
use super::text::{Sample, quoted};
pub(super) use table::{NeedsRows, first_rows};

/// Returns the plan for the file that starts with `sample`, and adds its guesses to `remarks`.
///
/// It tries `--pattern`, JSON Lines, a log and a table, in that order. The error says which option
/// would settle a file that is unclear, or is [`NeedsRows`]; `read_ahead` is the answer to that.
pub(super) fn detect(
    sample: &Sample,
    read_ahead: Option<&FirstRows>,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Plan> {
    format(sample, read_ahead, options, remarks).map(|format| plan(format, sample, options))
}

/// The plan for a file whose `format` is known.
pub(super) fn plan(format: Format, sample: &Sample, options: &Options) -> Plan {
    Plan {
        format,
        line_end: sample.line_end,
        notation: options.notation.clone(),
        skips_unreadable: options.skips_unreadable,
        zone: options.zone.clone(),
        assumes_utc: options.assumes_utc,
        anchor: Anchor::None,
        outliers: Outliers::new(),
        key: options.key.clone(),
    }
}

fn format(
    sample: &Sample,
    read_ahead: Option<&FirstRows>,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Format> {
    if let Some(format) = without_entries(sample, options) {
        return Ok(format);
    }
    let pattern = pattern(options)?;
    if let Some(pattern) = &pattern {
        // The value is the first group that is not the key's, or the whole match if there are no groups.
        let groups = pattern.regex.captures_len();
        let mut groups = usize::from(groups > 1)..groups;
        if let Some(group) = groups.find(|&group| Some(group) != pattern.key_group) {
            return Ok(Format::Pattern(pattern.clone(), group));
        }
    }
    if !options.describe_a_table() {
        let lines = clean_sample(sample);
        if pattern.is_none() && json::is_json_lines(&lines, options)? {
            return json::detect(&lines, options, remarks);
        }
        if let Some(mut log) = log::detect(&lines, options, remarks)? {
            log.key_pattern = pattern;
            return Ok(Format::Log(Box::new(log)));
        }
        ensure!(
            pattern.is_none(),
            "--pattern has no group but the key's, and the file is no log; add a group for the value"
        );
    }
    table::detect(sample, read_ahead, options, remarks)
}

fn pattern(options: &Options) -> Result<Option<Pattern>> {
    let Some(regex) = options.pattern.clone() else {
        return Ok(None);
    };
    let find = |key: &str| {
        let named = regex.capture_names().position(|name| name == Some(key));
        let is_group = |group: &usize| (1..regex.captures_len()).contains(group);
        let name = quoted(key);
        let advice = format!("--pattern has no group {name}; write it as (?<{key}>...)");
        named.or(key.parse().ok().filter(is_group)).context(advice)
    };
    let key_group = options.key.as_deref().map(find).transpose()?;
    Ok(Some(Pattern { regex, key_group }))
}

/// Detects a file that is blank, or one row of names: a rotated log, or an export that found nothing.
fn without_entries(sample: &Sample, options: &Options) -> Option<Format> {
    let mut lines = sample.lines();
    let header_line = match (lines.next(), lines.next()) {
        _ if options.needs_values || !sample.is_whole => return None,
        (None, _) => None,
        (Some((number, line)), None) if table::is_only_names(line, options) => Some(number),
        _ => return None,
    };
    Some(Format::NoEntries { header_line })
}
