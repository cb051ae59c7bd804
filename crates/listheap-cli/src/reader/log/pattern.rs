//! `--pattern`: the value, the key or both are groups of a regex.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use regex::bytes::{CaptureLocations, Regex};

use crate::reader::Request;
use crate::reader::decode::{cell_text, quoted};
use crate::reader::lines::is_blank;
use crate::reader::tally::Tally;
use crate::reader::value::Column;

pub(super) struct Pattern<'a> {
    regex: &'a Regex,
    groups: CaptureLocations,
    /// The group that `--by` names.
    key: Option<usize>,
}

impl<'a> Pattern<'a> {
    pub(super) fn new(request: &'a Request) -> Result<Option<Self>> {
        let Some(regex) = &request.pattern else {
            return Ok(None);
        };
        let find = |by: &str| {
            let named = regex.capture_names().position(|name| name == Some(by));
            let numbered = by
                .parse()
                .ok()
                .filter(|group| (1..regex.captures_len()).contains(group));
            named.or(numbered).with_context(|| {
                format!(
                    "--pattern has no group {}; write it as (?<{by}>...)",
                    quoted(by)
                )
            })
        };
        Ok(Some(Self {
            regex,
            groups: regex.capture_locations(),
            key: request.by.map(find).transpose()?,
        }))
    }

    /// The first group that is not the key's; or the whole match, if there are no groups.
    fn value_group(&self) -> Option<usize> {
        let first = usize::from(self.regex.captures_len() > 1);
        (first..self.regex.captures_len()).find(|&group| Some(group) != self.key)
    }

    /// Returns the text to which the groups now refer, if `line` matches.
    fn search<'l>(&mut self, line: &'l [u8]) -> Option<Cow<'l, [u8]>> {
        if self.regex.captures_read(&mut self.groups, line).is_some() {
            return Some(line.into());
        }
        // A dot does not match a letter of a legacy code page.
        str::from_utf8(line).err()?;
        let text = cell_text(line).into_owned().into_bytes();
        self.regex.captures_read(&mut self.groups, &text)?;
        Some(text.into())
    }

    fn key<'l>(&self, text: &'l [u8]) -> Option<&'l [u8]> {
        let (start, end) = self.groups.get(self.key?)?;
        Some(&text[start..end])
    }

    pub(super) fn set_key(&mut self, line: &[u8], column: &mut Column) -> Result<()> {
        let text = self.search(line);
        column.set_key(text.as_ref().and_then(|text| self.key(text)))
    }
}

/// Takes a value from each line that matches.
pub(in crate::reader) struct Matches<'a> {
    request: &'a Request<'a>,
    pattern: Pattern<'a>,
    group: usize,
    skipped: Tally,
    has_matched: bool,
}

impl<'a> Matches<'a> {
    /// Returns `None` unless `--pattern` gives the value.
    pub(in crate::reader) fn new(request: &'a Request<'a>) -> Result<Option<Self>> {
        Ok(Pattern::new(request)?.and_then(|pattern| {
            Some(Self {
                request,
                group: pattern.value_group()?,
                pattern,
                skipped: Tally::default(),
                has_matched: false,
            })
        }))
    }

    pub(in crate::reader) fn take(
        &mut self,
        line: &[u8],
        number: u64,
        column: &mut Column,
    ) -> Result<()> {
        let text = self.pattern.search(line);
        let Some((text, (start, end))) = text.zip(self.pattern.groups.get(self.group)) else {
            if !is_blank(line) {
                self.skipped.add(number);
            }
            return Ok(());
        };
        self.has_matched = true;
        column.set_key(self.pattern.key(&text))?;
        column.push(&text[start..end], number)?;
        if column.watches_beside() {
            column.see_beside(&text[..start], &text[end..], number);
        }
        Ok(())
    }

    pub(in crate::reader) fn finish(&self) -> Result<()> {
        ensure!(self.has_matched, "no line matches --pattern");
        if let Some(lines) = self.skipped.describe("line", "with no match") {
            self.request.note(self.request.passed_over(lines));
        }
        Ok(())
    }
}
