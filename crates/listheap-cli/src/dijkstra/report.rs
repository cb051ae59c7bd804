//! The answers, as JSON and as a person reads them.

use std::io::{self, Write};

use serde::Serialize;

use super::distance::Distance;
use crate::heaps::{self, Timing};

#[derive(Serialize)]
#[serde(bound = "")]
pub(super) struct Report<K: Distance> {
    pub(super) nodes: usize,
    pub(super) arcs: usize,
    pub(super) results: Vec<Answer<K>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) heaps: Option<Vec<Timing>>,
}

/// What one search found, in the file's ids.
#[derive(Serialize)]
#[serde(untagged, bound = "")]
pub(super) enum Answer<K: Distance> {
    ToAll {
        source: u32,
        reached: usize,
        checksum: K::Checksum,
    },
    ToTarget {
        source: u32,
        target: u32,
        distance: Option<K>,
        path: Option<Vec<u32>>,
    },
}

impl<K: Distance> Answer<K> {
    /// Paths are not compared: of two that are equally short, heaps may find either.
    pub(super) fn agree(&self, other: &Self) -> bool {
        self.summary() == other.summary()
    }

    /// Its line of the report, without any path.
    fn summary(&self) -> String {
        match self {
            Self::ToAll {
                source,
                reached,
                checksum,
            } => format!("source {source}: reached {reached}, checksum {checksum}"),
            Self::ToTarget {
                source,
                target,
                distance,
                ..
            } => match distance {
                Some(distance) => format!("{source} to {target}: distance {distance}, path"),
                None => format!("{source} to {target}: no path"),
            },
        }
    }
}

impl<K: Distance> Report<K> {
    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{} nodes, {} arcs", self.nodes, self.arcs)?;
        for answer in &self.results {
            write!(out, "{}", answer.summary())?;
            if let Answer::ToTarget { path, .. } = answer {
                path.iter()
                    .flatten()
                    .try_for_each(|node| write!(out, " {node}"))?;
            }
            writeln!(out)?;
        }
        let mut race = self.heaps.iter();
        race.try_for_each(|timings| heaps::write_timings(out, timings))
    }
}
