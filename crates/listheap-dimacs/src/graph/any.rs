//! Reading a graph without knowing the type of its weights.

use std::io::{self, Read, Write};

use super::{Edge, Extras, GraphFile, GraphReader};
use crate::weight::{Numeral, integer_digits, parse_integer};
use crate::{Error, ErrorKind, Options, Weight, memory};

/// A graph file in the weight type that its contents call for, found in one pass.
///
/// ```
/// use listheap_dimacs::AnyGraphFile;
///
/// let file = AnyGraphFile::read("p sp 2 2\na 1 2 7\na 2 1 0.5\n".as_bytes())?;
/// assert!(matches!(file, AnyGraphFile::Float(_)));
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum AnyGraphFile {
    /// Every weight is an integer, such as `7` or `7.0`.
    Integer(GraphFile<i64>),
    /// Some weight has a fraction or an exponent.
    Float(GraphFile<f64>),
}

impl AnyGraphFile {
    /// Reads a file with the default [`Options`], in linear time and memory.
    ///
    /// # Errors
    /// As for [`read_with`](Self::read_with).
    pub fn read(input: impl Read) -> Result<Self, Error> {
        Self::read_with(input, Options::new())
    }

    /// Reads a file in linear time and memory.
    ///
    /// # Errors
    /// As for [`GraphFile::read_with`]. An integer is never rounded: it is an error if it does not
    /// fit in `i64`, or stands among floats and has no exact `f64`.
    pub fn read_with(input: impl Read, options: Options) -> Result<Self, Error> {
        let mut reader = GraphReader::with_options(input, options)?;
        let mut integers = Vec::new();
        // The line of the first integer that has no exact `f64`. It is an error if a float follows.
        let mut inexact_line = None;
        let mut first_float = None;
        while let Some(edge) = reader.next() {
            let edge = edge?;
            let Number::Integer(weight) = edge.weight else {
                first_float = Some(edge);
                break;
            };
            if weight.unsigned_abs() > 1 << f64::MANTISSA_DIGITS
                && f64::from_integer(weight).is_none()
            {
                inexact_line.get_or_insert(reader.lines.number());
            }
            reader.store(&mut integers, edge.with_weight(weight))?;
        }
        if first_float.is_none()
            && reader
                .node_weights()
                .iter()
                .all(|(_, w)| w.integer().is_ok())
        {
            return retype(reader, integers, Number::integer).map(Self::Integer);
        }

        let mut floats = memory::with_capacity(integers.len())?;
        for edge in integers {
            let weight = Number::Integer(edge.weight).float();
            let weight =
                weight.map_err(|kind| Error::at(inexact_line.unwrap_or_default(), kind))?;
            floats.push(edge.with_weight(weight));
        }
        while let Some(edge) = first_float.take().map(Ok).or_else(|| reader.next()) {
            let edge = edge?;
            let weight = edge
                .weight
                .float()
                .map_err(|kind| reader.lines.error(kind))?;
            reader.store(&mut floats, edge.with_weight(weight))?;
        }
        retype(reader, floats, Number::float).map(Self::Float)
    }
}

/// Joins `edges` to the rest of what `reader` has read.
fn retype<W>(
    reader: GraphReader<impl Read, Number>,
    edges: Vec<Edge<W>>,
    convert: fn(Number) -> Result<W, ErrorKind>,
) -> Result<GraphFile<W>, Error> {
    let GraphFile {
        format,
        ids,
        extras,
        warnings,
        ..
    } = reader.into_file(Vec::new());
    let mut node_weights = memory::with_capacity(extras.node_weights.len())?;
    for (id, weight) in extras.node_weights {
        node_weights.push((id, convert(weight)?));
    }
    let extras = Extras {
        name: extras.name,
        source: extras.source,
        node_weights,
    };
    Ok(GraphFile {
        format,
        ids,
        edges,
        extras,
        warnings,
    })
}

impl<W> Edge<W> {
    fn with_weight<V>(self, weight: V) -> Edge<V> {
        Edge {
            from: self.from,
            to: self.to,
            weight,
        }
    }
}

/// A weight as the file writes it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    fn integer(self) -> Result<i64, ErrorKind> {
        match self {
            Self::Integer(value) => Ok(value),
            Self::Float(value) => Err(does_not_fit(value, "i64")),
        }
    }

    fn float(self) -> Result<f64, ErrorKind> {
        match self {
            Self::Integer(value) => f64::from_integer(value)
                .ok_or_else(|| does_not_fit(value, "f64, which other weights of the file need")),
            Self::Float(value) => Ok(value),
        }
    }
}

#[cold]
fn does_not_fit(value: impl std::fmt::Display, type_name: &'static str) -> ErrorKind {
    let found = format!("\"{value}\"");
    ErrorKind::DoesNotFit { found, type_name }
}

impl Weight for Number {}

impl Numeral for Number {
    const ONE: Self = Self::Integer(1);

    fn parse(field: &[u8]) -> Result<Self, ErrorKind> {
        match parse_integer(field) {
            Some(value) => Ok(Self::Integer(value)),
            None if integer_digits(field).is_some() => i64::parse(field).map(Self::Integer),
            None => f64::parse(field).map(Self::Float),
        }
    }

    #[inline]
    fn from_integer(value: i64) -> Option<Self> {
        Some(Self::Integer(value))
    }

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Integer(value) => value.write(out),
            Self::Float(value) => value.write(out),
        }
    }
}
