//! Choosing a column by its name or number, and listing them for a message.

use anyhow::{Result, bail, ensure};

use super::row::{Row, Start};
use crate::reader::decode::quoted;
use crate::terminal;

/// A message lists at most this many columns.
pub(super) const MAX_LISTED: usize = 50;

pub(super) struct Columns<'a> {
    pub(super) header: Option<&'a Row>,
    pub(super) data: &'a [&'a Row],
    pub(super) width: usize,
}

impl Columns<'_> {
    /// A number in range is a position; anything else is a name.
    pub(super) fn find(&self, wanted: &str) -> Result<usize> {
        let called = self
            .header
            .map(|header| cells_called(header, wanted))
            .unwrap_or_default();
        let position = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.width).contains(number));
        match (position, &called[..]) {
            (Some(number), called) => {
                if called.iter().any(|&column| column != number - 1) {
                    terminal::report(
                        "note",
                        format_args!(
                            "--column {wanted} is taken as a position, not as the column of that name"
                        ),
                    );
                }
                Ok(number - 1)
            }
            (None, &[column]) => Ok(column),
            (None, []) => bail!(
                "it has no column {}; the columns are {}",
                quoted(wanted),
                self.list()
            ),
            (None, _) => bail!(
                "several columns are called {}, so give its number: {}",
                quoted(wanted),
                self.list()
            ),
        }
    }

    /// The one column that holds anything.
    pub(super) fn only(&self) -> Result<usize> {
        let rows = || self.header.iter().chain(self.data);
        let mut used =
            (0..self.width).filter(|&column| rows().any(|row| !row.text(column).is_empty()));
        let column = used.next().unwrap_or(0);
        ensure!(
            used.next().is_none(),
            "it has {} columns; choose one with --column: {}",
            self.width,
            self.list()
        );
        Ok(column)
    }

    /// Each column's number, with its name or else its first cell.
    fn list(&self) -> String {
        let describe = |column: usize| match self.header {
            Some(header) => format!("{} {}", column + 1, quoted(&header.text(column))),
            None => format!(
                "{} (starts {})",
                column + 1,
                quoted(&self.data[0].text(column))
            ),
        };
        let listed: Vec<_> = (0..self.width.min(MAX_LISTED)).map(describe).collect();
        listed.join(", ") + if self.width > MAX_LISTED { ", ..." } else { "" }
    }
}

/// The first cells that are `name` exactly, or failing that, but for case and a comment's `#`.
pub(super) fn cells_called(row: &Row, name: &str) -> Vec<usize> {
    let matching = |fold: fn(&str) -> String| -> Vec<usize> {
        let name = fold(name.trim());
        let called = (0..row.len()).filter(|&column| fold(&row.text(column)) == name);
        called.take(MAX_LISTED).collect()
    };
    let unmarked = |text: &str| text.trim_start_matches(['#', ' ']).to_lowercase();
    let folds: [fn(&str) -> String; 3] = [str::to_owned, str::to_lowercase, unmarked];
    let folds = &folds[..if row.start == Start::Plain { 2 } else { 3 }];
    folds
        .iter()
        .map(|&fold| matching(fold))
        .find(|called| !called.is_empty())
        .unwrap_or_default()
}
