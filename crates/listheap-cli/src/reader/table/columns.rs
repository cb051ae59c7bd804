//! Choosing a column by its name or number, and listing them for a message.

use anyhow::{Result, bail};

use super::row::{Row, Start};
use crate::reader::choice::{self, Candidate, Chosen, Kind};
use crate::reader::decode::quoted;
use crate::reader::value::is_missing;
use crate::reader::{Purpose, Request};

/// A message lists at most this many columns.
pub(super) const MAX_LISTED: usize = 50;

pub(super) struct Columns<'a> {
    pub(super) request: &'a Request<'a>,
    pub(super) header: Option<&'a Row>,
    pub(super) data: &'a [&'a Row],
    pub(super) width: usize,
}

pub(super) enum Choice {
    Only(usize),
    /// With the column of its day, if that stands apart.
    Time {
        column: usize,
        date: Option<usize>,
        is_epoch: bool,
    },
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
                    self.request.note(format_args!(
                        "{wanted} is taken as a position, not as the column of that name"
                    ));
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

    /// The column to read when none is named: the only one besides the `key`, or else the time.
    pub(super) fn choose(&self, key: Option<usize>) -> Result<Choice> {
        let rows = || self.header.iter().chain(self.data);
        let is_used =
            |&column: &usize| Some(column) != key && rows().any(|row| !row.text(column).is_empty());
        let mut used = (0..self.width).filter(is_used);
        let first = used.next().unwrap_or(0);
        if used.next().is_none() {
            return Ok(Choice::Only(first));
        }
        let columns = (0..self.width)
            .filter(|_| !self.request.text)
            .filter(is_used);
        let times = Vec::from_iter(columns.filter_map(|column| self.as_times(column)));
        // A time that never changes, such as that of an export, is not what there is to measure.
        let changes = |column: usize| {
            self.data
                .iter()
                .any(|row| row.cell(column) != self.data[0].cell(column))
        };
        let is_telling = |chosen: &Chosen<usize>| {
            let mut columns = [chosen.time].into_iter().chain(chosen.date);
            self.request.purpose == Purpose::Sort || columns.any(|column| changes(column.place))
        };
        let Some(Chosen { time, date }) = choice::choose(&times).filter(is_telling) else {
            bail!(
                "it has {} columns; choose one with --column: {}",
                self.width,
                self.list()
            );
        };
        let name = quoted(&time.name);
        self.request.note(format_args!(
            "read by the times in column {name}; --column chooses another"
        ));
        Ok(Choice::Time {
            column: time.place,
            date: date.map(|date| date.place),
            is_epoch: time.kind == Kind::Epoch,
        })
    }

    /// Describes `column`, if most of its values are times.
    fn as_times(&self, column: usize) -> Option<Candidate<usize>> {
        let name = self.header.map_or((column + 1).to_string(), |header| {
            header
                .text(column)
                .trim_start_matches(['#', ' '])
                .to_owned()
        });
        let texts = self.data.iter().map(|row| row.text(column));
        let values = texts.filter(|text| !text.is_empty() && !is_missing(text));
        let kinds = Vec::from_iter(values.map(|text| Kind::of(&name, &text, self.request)));
        let kind = kinds.iter().flatten().min().copied()?;
        (kinds.iter().flatten().count() * 2 > kinds.len()).then_some(Candidate {
            place: column,
            name,
            kind,
        })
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
