//! The answers, as JSON and as a person reads them.

use std::io::{self, Write};

use serde::Serialize;

use super::distance::Distance;
use super::search::Answer;
use crate::heaps::{self, Timing};

#[derive(Serialize)]
#[serde(bound = "")]
pub(super) struct Report<K: Distance> {
    pub(super) nodes: usize,
    pub(super) arcs: usize,
    pub(super) results: Vec<Answer<K>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) heaps: Vec<Timing>,
}

impl<K: Distance> Report<K> {
    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{} nodes, {} arcs", self.nodes, self.arcs)?;
        for answer in &self.results {
            match answer {
                Answer::ToAll {
                    source,
                    reached,
                    checksum,
                } => {
                    writeln!(
                        out,
                        "source {source}: reached {reached}, checksum {checksum}"
                    )?;
                }
                Answer::ToTarget {
                    source,
                    target,
                    distance: Some(distance),
                    path: Some(path),
                } => {
                    write!(out, "{source} to {target}: distance {distance}, path")?;
                    path.iter().try_for_each(|node| write!(out, " {node}"))?;
                    writeln!(out)?;
                }
                Answer::ToTarget { source, target, .. } => {
                    writeln!(out, "{source} to {target}: no path")?
                }
            }
        }
        if !self.heaps.is_empty() {
            heaps::write_timings(out, &self.heaps)?;
        }
        Ok(())
    }
}
