//! Recognises the kind of a DIMACS file from its first line, usually the `p` ("problem") line.

use crate::text::{Fields, Keyword};
use crate::{ErrorKind, GraphFormat};

/// A kind of file that goes by the name DIMACS.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Problem {
    Graph(GraphFormat),
    Coordinates,
    Sources,
    Queries,
    Trace,
    /// A kind that is recognised only to be refused by this name.
    Foreign(&'static str),
}

pub(crate) const MAX_QUEUE_TRACE: Problem = Problem::Foreign("a max-queue trace (`pqx`)");

impl Problem {
    /// Recognises a `p` line, and leaves `fields` at its counts; or recognises a line of a trace.
    pub(crate) fn announced(keyword: &Keyword, fields: &mut Fields) -> Option<Self> {
        match keyword.as_bytes() {
            b"p" => Self::from_p_line(fields),
            b"pqh" | b"ins" => Some(Self::Trace),
            b"pqx" => Some(MAX_QUEUE_TRACE),
            _ => None,
        }
    }

    fn from_p_line(fields: &mut Fields) -> Option<Self> {
        Some(match fields.keyword().as_bytes() {
            b"aux" if fields.keyword().as_bytes() == b"sp" => Self::auxiliary(fields)?,
            // The challenge's own sample leaves out `aux`.
            b"sp" => Self::auxiliary(fields).unwrap_or(Self::Graph(GraphFormat::ShortestPath)),
            b"edge" | b"edges" | b"col" => Self::Graph(GraphFormat::Edge),
            b"tw" | b"td" | b"ds" => Self::Graph(GraphFormat::Pace),
            b"max" => Self::Foreign("a maximum-flow problem (`p max`)"),
            b"min" => Self::Foreign("a minimum-cost flow problem (`p min`)"),
            b"asn" => Self::Foreign("an assignment problem (`p asn`)"),
            b"hs" => Self::Foreign("a hitting-set problem (`p hs`)"),
            b"cnf" => Self::Foreign("a CNF formula (`p cnf`)"),
            b"wcnf" => Self::Foreign("a weighted CNF formula (`p wcnf`)"),
            _ => return None,
        })
    }

    /// Takes the next field only if it names an auxiliary file.
    fn auxiliary(fields: &mut Fields) -> Option<Self> {
        let mut rest = fields.clone();
        let problem = match rest.keyword().as_bytes() {
            b"co" => Self::Coordinates,
            b"ss" => Self::Sources,
            b"p2p" => Self::Queries,
            _ => return None,
        };
        *fields = rest;
        Some(problem)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Graph(_) => "a graph",
            Self::Coordinates => "a coordinate file (.co)",
            Self::Sources => "a source file (.ss)",
            Self::Queries => "a query file (.p2p)",
            Self::Trace => "a priority-queue trace (`pqh`)",
            Self::Foreign(name) => name,
        }
    }

    pub(crate) fn instead_of(self, wanted: Self) -> ErrorKind {
        ErrorKind::WrongFormat {
            found: self.name(),
            expected: wanted.name(),
        }
    }
}

/// Whether a line of a 9th Challenge file is a comment. Real files have `c-----` too.
pub(crate) fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'c' | b'C', ..])
}
