//! The fields that a sample of objects has, and which of them is the time.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};

use super::object::{for_each_field, text};
use crate::reader::choice::{self, Candidate, Chosen, Kind, Standing};
use crate::reader::decode::{cell_text, quoted};
use crate::reader::log::Line;
use crate::reader::{Moment, Options, Request};

/// A message lists at most this many fields.
const MAX_LISTED: usize = 50;
/// How far down the fields of a sample are listed. `--column` reaches any depth.
const MAX_DEPTH: usize = 4;

pub(super) struct Fields {
    paths: BTreeSet<String>,
    times: Vec<Candidate<()>>,
    /// The fields that may hold a time, and gave way to a written one.
    unlikely: Vec<String>,
}

/// What a sample shows of one field.
#[derive(Default)]
struct Seen {
    /// How many fields came before it.
    place: usize,
    values: usize,
    times: usize,
    /// The kind of its first time, and the line of that.
    first: Option<(Kind, u64)>,
    /// Its times, by line.
    moments: BTreeMap<u64, Moment>,
}

impl Fields {
    pub(super) fn of(lines: &[Line], options: &Options) -> Self {
        let mut fields = BTreeMap::<String, Seen>::new();
        for line in lines {
            for_each_leaf(&line.text, "", 0, &mut |path, json| {
                let bytes = text(json);
                let text = cell_text(&bytes);
                let kind = Kind::of(&path, &text, options);
                let place = fields.len();
                let seen = fields.entry(path).or_insert_with(|| Seen {
                    place,
                    ..Seen::default()
                });
                let moment = kind.and_then(|_| choice::moment(&text, options));
                seen.moments
                    .extend(moment.map(|moment| (line.number, moment)));
                seen.values += usize::from(json != b"null");
                seen.times += usize::from(kind.is_some());
                seen.first = seen.first.or(kind.map(|kind| (kind, line.number)));
            });
        }
        // A time that only a few later objects have is no rival to the one that they all have.
        fields.values_mut().for_each(|seen| {
            seen.first
                .take_if(|(kind, _)| *kind == Kind::Epoch && seen.times * 2 <= seen.values);
        });
        let first_line = fields.values().filter_map(|seen| Some(seen.first?.1)).min();
        let most = fields.values().map(|seen| seen.times).max().unwrap_or(0);
        let candidate = |(path, seen): (&String, &Seen)| {
            let (kind, line) = seen.first?;
            let is_rival =
                Some(line) == first_line || seen.times * 2 > most || choice::is_conventional(path);
            is_rival.then(|| Candidate {
                place: (),
                name: path.clone(),
                kind,
            })
        };
        let all: Vec<_> = fields.iter().filter_map(candidate).collect();
        let written = Vec::from_iter(all.iter().filter(|time| time.kind == Kind::Stamp));
        let standing = |other: &Candidate<()>| {
            let beside = |written: &&Candidate<()>| {
                let (own, theirs) = (&fields[&other.name], &fields[&written.name]);
                let pairs = (own.moments.iter())
                    .filter_map(|(line, &own)| Some((own, *theirs.moments.get(line)?)));
                choice::standing(
                    other,
                    written,
                    &Vec::from_iter(pairs),
                    own.place < theirs.place,
                )
            };
            let is_lesser = matches!(other.kind, Kind::Epoch | Kind::Date);
            let least = written
                .iter()
                .take(MAX_LISTED)
                .filter(|_| is_lesser)
                .map(beside)
                .min();
            least.unwrap_or(Standing::Rival)
        };
        let standings = Vec::from_iter(all.iter().map(standing));
        let (mut times, mut unlikely) = (Vec::new(), Vec::new());
        for (time, standing) in all.into_iter().zip(standings) {
            match standing {
                Standing::Repeat => {}
                Standing::Unlikely => unlikely.push(time.name),
                Standing::Rival => times.push(time),
            }
        }
        Self {
            paths: fields.into_keys().collect(),
            times,
            unlikely,
        }
    }

    /// As with a table's columns, case counts only where it tells two apart.
    pub(super) fn spelling_of<'a>(&'a self, path: &'a str) -> &'a str {
        let mut alike = self
            .paths
            .iter()
            .filter(|field| field.eq_ignore_ascii_case(path));
        match (alike.next(), alike.next()) {
            (Some(only), None) => only,
            _ => path,
        }
    }

    pub(super) fn time(&self, request: &Request) -> Result<Chosen<'_, ()>> {
        match choice::choose(&self.times) {
            Some(chosen) => {
                if !self.unlikely.is_empty() && !choice::is_conventional(&chosen.time.name) {
                    request.warn(format_args!(
                        "the time is taken from {}, though {} may hold one too; --column chooses",
                        quoted(&chosen.time.name),
                        list(self.unlikely.iter())
                    ));
                }
                Ok(chosen)
            }
            None if self.times.is_empty() => bail!(
                "it is JSON Lines; choose a field with --column: {}",
                self.list()
            ),
            None => bail!(
                "it is JSON Lines with several timestamps; choose one with --column: {}",
                list(self.times.iter().map(|time| &time.name))
            ),
        }
    }

    pub(super) fn list(&self) -> String {
        list(self.paths.iter())
    }
}

fn for_each_leaf(object: &[u8], prefix: &str, depth: usize, visit: &mut dyn FnMut(String, &[u8])) {
    // A fault is reported when the line is read.
    let _ = for_each_field(object, |name, json| {
        let path = format!("{prefix}{}", cell_text(name));
        if json[0] == b'{' && depth < MAX_DEPTH {
            for_each_leaf(json, &(path + "."), depth + 1, visit);
        } else {
            visit(path, json);
        }
    });
}

fn list<'a>(paths: impl ExactSizeIterator<Item = &'a String>) -> String {
    let more = if paths.len() > MAX_LISTED {
        ", ..."
    } else {
        ""
    };
    let listed: Vec<_> = paths.take(MAX_LISTED).map(|path| quoted(path)).collect();
    listed.join(", ") + more
}
