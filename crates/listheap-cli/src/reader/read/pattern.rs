//! Reads by `--pattern`: the value, the key or both are groups of a regex.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use regex::bytes::CaptureLocations;

use super::values::Values;
use crate::reader::plan::Pattern;
use crate::reader::text::is_blank;
use crate::reader::{Remarks, Tally, cell_text};

/// A pattern, and where its groups matched last.
pub(super) struct Groups {
    pattern: Pattern,
    places: CaptureLocations,
}

impl Groups {
    pub(super) fn new(pattern: Pattern) -> Self {
        let places = pattern.regex.capture_locations();
        Self { pattern, places }
    }

    /// If `line` matches, returns the text in which the groups have been placed.
    pub(super) fn search<'a>(&mut self, line: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let regex = &self.pattern.regex;
        if regex.captures_read(&mut self.places, line).is_some() {
            return Some(line.into());
        }
        // A dot does not match a letter of a legacy code page.
        str::from_utf8(line).err()?;
        let text = cell_text(line).into_owned().into_bytes();
        regex.captures_read(&mut self.places, &text)?;
        Some(text.into())
    }

    pub(super) fn key<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let (start, end) = self.places.get(self.pattern.key_group?)?;
        Some(&text[start..end])
    }
}

/// Takes a value from each line that matches.
pub(super) struct PatternReader {
    groups: Groups,
    value_group: usize,
    skipped: Tally,
    has_matched: bool,
}

impl PatternReader {
    pub(super) fn new(pattern: Pattern, value_group: usize) -> Self {
        Self {
            groups: Groups::new(pattern),
            value_group,
            skipped: Tally::default(),
            has_matched: false,
        }
    }

    pub(super) fn take(&mut self, whole: &[u8], line: u64, values: &mut Values) -> Result<()> {
        let text = self.groups.search(whole);
        let Some((text, (start, end))) = text.zip(self.groups.places.get(self.value_group)) else {
            if !is_blank(whole) {
                self.skipped.add(line);
            }
            return Ok(());
        };
        self.has_matched = true;
        values.set_key(self.groups.key(&text))?;
        values.take(&text[start..end], line)?;
        values.see_beside(|| (&text[..start], &text[end..]), true, line);
        Ok(())
    }

    pub(super) fn report(&self, remarks: &mut Remarks, is_end: bool) -> Result<()> {
        ensure!(self.has_matched || !is_end, "no line matches --pattern");
        if let Some(lines) = self.skipped.describe("line with no match") {
            remarks.note(format!("skipped {lines}"));
        }
        Ok(())
    }
}
