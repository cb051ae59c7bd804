//! The outcomes of all builds, joined by row.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use itertools::Itertools;
use listheap_bench::race::{Figure, Outcome, Role};

pub(crate) struct Results {
    pub(crate) setup: String,
    /// What the searches for slow patterns printed, for the heaps and for the sort.
    pub(crate) patterns: String,
    pub(crate) sort_patterns: String,
    default: Vec<Outcome>,
    native: Vec<Outcome>,
    portable: Vec<Outcome>,
    /// The tables that some selector has found a row of.
    shown: RefCell<HashSet<String>>,
}

/// One row, in each build that ran it.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(crate) name: &'a str,
    /// What the page calls the rows that it selected with this one, if anything.
    pub(crate) label: Option<&'a str>,
    pub(crate) outcome: &'a Outcome,
    pub(crate) native: Option<&'a Outcome>,
    pub(crate) portable: Option<&'a Outcome>,
}

/// A peer's cost over listheap's, both from one run.
#[derive(Clone, Copy)]
pub(crate) struct SpeedUp<'a> {
    pub(crate) peer: &'a str,
    pub(crate) ratio: f64,
}

impl Results {
    pub(crate) fn read(folder: &Path) -> Result<Self> {
        let build = |name: &str| -> Result<Vec<Outcome>> {
            let path = folder.join(format!("{name}.jsonl"));
            if !path.exists() {
                return Ok(Vec::new());
            }
            let text = fs::read_to_string(&path)?;
            let outcomes: Result<_, _> = text.lines().map(serde_json::from_str).collect();
            outcomes.with_context(|| path.display().to_string())
        };
        let text = |name: &'static str| fs::read_to_string(folder.join(name)).context(name);
        Ok(Self {
            setup: text("setup.md")?,
            patterns: text("patterns.txt")?,
            sort_patterns: text("sort_patterns.txt")?,
            default: build("default")?,
            native: build("native")?,
            portable: build("portable")?,
            shown: RefCell::default(),
        })
    }

    /// Finds the rows of `selectors`, which ` | ` separates, and warns of any that has none.
    ///
    /// A selector is a row's `table/name` or else the start of several, with ` => label` or without.
    pub(crate) fn select<'a>(&'a self, selectors: &'a str) -> Vec<Entry<'a>> {
        let find = |build: &'a [Outcome], id: &str| build.iter().find(|o| o.row.id() == id);
        let mut entries = Vec::new();
        for selector in selectors.split(" | ") {
            let (start, label) = match selector.split_once(" => ") {
                Some((start, label)) => (start, Some(label)),
                None => (selector, None),
            };
            let outcomes: Vec<_> = match find(&self.default, start) {
                Some(outcome) => vec![outcome],
                None => self
                    .default
                    .iter()
                    .filter(|o| o.row.id().starts_with(start))
                    .collect(),
            };
            if outcomes.is_empty() {
                eprintln!("no row was measured for `{start}`");
            }
            let tables = outcomes.iter().map(|outcome| outcome.row.table.clone());
            self.shown.borrow_mut().extend(tables);
            entries.extend(outcomes.into_iter().map(|outcome| Entry {
                name: &outcome.row.name,
                label,
                outcome,
                native: find(&self.native, &outcome.row.id()),
                portable: find(&self.portable, &outcome.row.id()),
            }));
        }
        entries
    }

    /// Returns the tables that were measured, and that nothing has selected from so far.
    pub(crate) fn unshown(&self) -> impl Iterator<Item = &String> {
        let tables = self.default.iter().map(|outcome| &outcome.row.table);
        (tables.unique()).filter(|table| !self.shown.borrow().contains(*table))
    }
}

/// The speed-up over each peer of `outcome`, in the order in which they were entered.
fn speed_ups(outcome: &Outcome) -> impl Iterator<Item = SpeedUp<'_>> {
    let peers = outcome
        .figures
        .iter()
        .filter(|figure| figure.role == Role::Peer);
    peers.filter_map(|Figure { name, value, .. }| {
        let ratio = value / outcome.best(Role::Subject)?.value;
        Some(SpeedUp { peer: name, ratio })
    })
}

impl<'a> Entry<'a> {
    /// The speed-up over what most programs use, which is the first peer of a race.
    pub(crate) fn usual(&self) -> Option<SpeedUp<'a>> {
        speed_ups(self.outcome).next()
    }

    /// The speed-up over each peer, those that only the native build has included.
    fn over_each_peer(&self) -> impl Iterator<Item = SpeedUp<'a>> + use<'a> {
        let native = self.native.into_iter().flat_map(speed_ups);
        (speed_ups(self.outcome).chain(native)).unique_by(|speed_up| speed_up.peer)
    }

    pub(crate) fn peers(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.over_each_peer().map(|speed_up| speed_up.peer)
    }

    /// The least speed-up over any peer.
    pub(crate) fn fastest(&self) -> Option<SpeedUp<'a>> {
        self.over_each_peer()
            .min_by(|a, b| a.ratio.total_cmp(&b.ratio))
    }
}
