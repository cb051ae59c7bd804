//! Finds a column by its name or number, and lists the columns for a message.

use anyhow::{Result, bail};

use super::row::{Row, Start};
use crate::reader::text::quoted;

/// A message lists at most this many columns or fields.
pub(crate) const MAX_LISTED: usize = 50;

/// The columns of a table.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    /// The header, or if there is none, the first row of data.
    pub(crate) top: &'a Row,
    pub(crate) has_header: bool,
    pub(crate) width: usize,
}

impl Columns<'_> {
    /// A number in range is a position; anything else is a name.
    pub(crate) fn find(self, wanted: &str) -> Result<usize> {
        match (wanted.parse::<usize>(), &self.called(wanted)[..]) {
            (Ok(number), _) if (1..=self.width).contains(&number) => Ok(number - 1),
            (_, &[column]) => Ok(column),
            (_, called) => {
                let (name, all) = (quoted(wanted), self.list());
                match called {
                    [] => bail!("it has no column {name}; the columns are {all}"),
                    _ => bail!("several columns are called {name}, so give its number: {all}"),
                }
            }
        }
    }

    pub(crate) fn called(self, name: &str) -> Vec<usize> {
        match self.has_header {
            true => cells_called(self.top, name),
            false => Vec::new(),
        }
    }

    /// Each column's number, with its name or else its first cell.
    pub(crate) fn list(self) -> String {
        list((0..self.width).map(|column| {
            let (number, text) = (column + 1, quoted(&self.top.text(column)));
            match self.has_header {
                true => format!("{number} {text}"),
                false => format!("{number} (starts {text})"),
            }
        }))
    }

    /// The `date` field that completes `column`, if that is the `time` of a `#Fields` line.
    pub(crate) fn date_of(self, column: usize) -> Option<usize> {
        let is_time = self.top.text(column).eq_ignore_ascii_case("time");
        let date = self.called("date").first().copied();
        date.filter(|_| is_time && self.top.start == Start::Fields)
    }
}

/// Joins the first [`MAX_LISTED`] items with commas.
pub(crate) fn list(mut items: impl Iterator<Item = String>) -> String {
    let listed = Vec::from_iter(items.by_ref().take(MAX_LISTED));
    listed.join(", ") + items.next().map_or("", |_| ", ...")
}

/// The first cells that are `name` exactly, or failing that, but for case and a comment's `#`.
pub(crate) fn cells_called(row: &Row, name: &str) -> Vec<usize> {
    let matching = |fold: &fn(&str) -> String| -> Vec<usize> {
        let name = fold(name.trim());
        let called = (0..row.len()).filter(|&column| fold(&row.text(column)) == name);
        called.take(MAX_LISTED).collect()
    };
    let unmarked = |text: &str| text.trim_start_matches(['#', ' ']).to_lowercase();
    let folds: [fn(&str) -> String; 3] = [str::to_owned, str::to_lowercase, unmarked];
    let folds = &folds[..if row.start == Start::Plain { 2 } else { 3 }];
    let called = folds.iter().map(matching).find(|called| !called.is_empty());
    called.unwrap_or_default()
}
