//! The record of each auxiliary file, and how it is spelt.

use std::fmt::Debug;
use std::io::{self, Write};

use crate::counts::ReadCounts;
use crate::problem::Problem;
use crate::text::Fields;
use crate::{ErrorKind, Weight};

/// A `v ID X Y` line of a `.co` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Coordinate<W> {
    /// The node's id.
    pub id: u32,
    /// In the challenge's road graphs, the longitude in millionths of a degree.
    pub x: W,
    /// In the challenge's road graphs, the latitude in millionths of a degree.
    pub y: W,
}

/// An `s SOURCE` line of a `.ss` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    /// The id of the node to search from.
    pub id: u32,
}

/// A `q SOURCE TARGET` line of a `.p2p` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    /// The id of the node to search from.
    pub source: u32,
    /// The id of the node to reach.
    pub target: u32,
}

/// The record of an auxiliary file: [`Coordinate`], [`Source`] or [`Query`]. This trait is sealed.
#[expect(private_bounds, reason = "seals the trait and hides its methods")]
pub trait AuxRecord: Copy + Debug + PartialEq + Spelling {}

impl<W: Weight> AuxRecord for Coordinate<W> {}
impl AuxRecord for Source {}
impl AuxRecord for Query {}

/// The words of one kind of auxiliary file.
pub(super) struct Syntax {
    pub(super) problem: Problem,
    /// The word after `p aux sp`.
    pub(super) word: &'static str,
    /// The first field of a record.
    pub(super) marker: &'static str,
    /// Whether there is exactly one record for each node.
    pub(super) is_per_node: bool,
    pub(super) plural: &'static str,
    pub(super) header_form: &'static str,
    pub(super) record_form: &'static str,
}

pub(super) trait Spelling: Sized {
    const SYNTAX: Syntax;

    /// Takes the fields after the marker.
    fn parse(fields: &mut Fields, counts: &mut ReadCounts) -> Result<Self, ErrorKind>;

    /// Writes the fields after the marker.
    fn write(self, out: &mut impl Write) -> io::Result<()>;

    fn check_writable(self) -> Result<(), ErrorKind> {
        Ok(())
    }

    fn ids_mut(&mut self) -> impl Iterator<Item = &mut u32>;
}

impl<W: Weight> Spelling for Coordinate<W> {
    const SYNTAX: Syntax = Syntax {
        problem: Problem::Coordinates,
        word: "co",
        marker: "v",
        is_per_node: true,
        plural: "nodes",
        header_form: "`p aux sp co NODES`",
        record_form: "`v ID X Y`",
    };

    fn parse(fields: &mut Fields, counts: &mut ReadCounts) -> Result<Self, ErrorKind> {
        Ok(Self {
            id: counts.node(fields)?,
            x: fields.number("an x coordinate")?,
            y: fields.number("a y coordinate")?,
        })
    }

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{} ", self.id)?;
        self.x.write(out)?;
        out.write_all(b" ")?;
        self.y.write(out)
    }

    fn check_writable(self) -> Result<(), ErrorKind> {
        self.x.check_writable()?;
        self.y.check_writable()
    }

    fn ids_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        [&mut self.id].into_iter()
    }
}

impl Spelling for Source {
    const SYNTAX: Syntax = Syntax {
        problem: Problem::Sources,
        word: "ss",
        marker: "s",
        is_per_node: false,
        plural: "sources",
        header_form: "`p aux sp ss COUNT`",
        record_form: "`s SOURCE`",
    };

    fn parse(fields: &mut Fields, counts: &mut ReadCounts) -> Result<Self, ErrorKind> {
        counts.node(fields).map(|id| Self { id })
    }

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{}", self.id)
    }

    fn ids_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        [&mut self.id].into_iter()
    }
}

impl Spelling for Query {
    const SYNTAX: Syntax = Syntax {
        problem: Problem::Queries,
        word: "p2p",
        marker: "q",
        is_per_node: false,
        plural: "queries",
        header_form: "`p aux sp p2p COUNT`",
        record_form: "`q SOURCE TARGET`",
    };

    fn parse(fields: &mut Fields, counts: &mut ReadCounts) -> Result<Self, ErrorKind> {
        Ok(Self {
            source: counts.node(fields)?,
            target: counts.node(fields)?,
        })
    }

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{} {}", self.source, self.target)
    }

    fn ids_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        [&mut self.source, &mut self.target].into_iter()
    }
}
