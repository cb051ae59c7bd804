//! Checks a file's node ids and its number of records against what its `p` line, the header, declares.

use crate::text::Fields;
use crate::{Error, ErrorKind, NodeIds, Options, Warning};

/// The counts that a `p` line declares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub(crate) line: u64,
    /// Source and query files declare no nodes.
    pub(crate) nodes: Option<u64>,
    pub(crate) records: u64,
}

/// The ids and records that a reader has seen. Strict and lenient reading differ only here.
#[derive(Debug)]
pub(crate) struct ReadCounts {
    /// The declared ids, and any greater ones that have been accepted since.
    pub(crate) ids: NodeIds,
    pub(crate) records: u64,
    pub(crate) warnings: Vec<Warning>,
    header: Option<Header>,
    options: Options,
}

impl ReadCounts {
    pub(crate) fn new(header: Option<Header>, options: Options) -> Result<Self, ErrorKind> {
        let warnings = match header {
            Some(_) => Vec::new(),
            None if options.lenient => vec![Warning::MissingHeader],
            None => return Err(ErrorKind::MissingHeader),
        };
        let nodes = header.and_then(|header| header.nodes).unwrap_or(0);
        let ids = NodeIds {
            first: if options.zero_based { 0 } else { 1 },
            count: within_limit(nodes, options)?,
        };
        Ok(Self {
            ids,
            records: 0,
            warnings,
            header,
            options,
        })
    }

    pub(crate) fn declared_records(&self) -> Option<u64> {
        self.header.map(|header| header.records)
    }

    fn declared_nodes(&self) -> Option<u64> {
        self.header?.nodes
    }

    /// Takes a node id from `fields`.
    #[inline]
    pub(crate) fn node(&mut self, fields: &mut Fields) -> Result<u32, ErrorKind> {
        let id = fields.unsigned("a node id")?;
        if !self.ids.contains(id) {
            self.add_undeclared_id(id)?;
        }
        Ok(id as u32)
    }

    fn add_undeclared_id(&mut self, id: u64) -> Result<(), ErrorKind> {
        let index = id.checked_sub(self.ids.first.into());
        let needed = index.ok_or(ErrorKind::ZeroId)?.saturating_add(1);
        if self.declared_nodes().is_some() && !self.options.lenient {
            return Err(ErrorKind::IdOutOfRange { id, ids: self.ids });
        }
        self.ids.count = within_limit(needed, self.options)?;
        Ok(())
    }

    /// Checks the counts at the end of the input. `records` names what was counted.
    pub(crate) fn close(&mut self, records: &'static str) -> Result<(), Error> {
        let Some(header) = self.header else {
            return Ok(());
        };
        let (declared, found) = (header.records, self.records);
        if declared != found {
            if !self.options.lenient {
                let kind = ErrorKind::WrongCount {
                    declared,
                    found,
                    records,
                };
                return Err(Error::at(header.line, kind));
            }
            self.warnings.push(Warning::WrongCount {
                declared,
                found,
                records,
            });
        }
        let found = self.ids.count;
        if let Some(declared) = header.nodes.filter(|&nodes| nodes < found.into()) {
            let declared = declared as u32;
            self.warnings.push(Warning::NodesAdded { declared, found });
        }
        Ok(())
    }
}

fn within_limit(found: u64, options: Options) -> Result<u32, ErrorKind> {
    let limit = options.max_nodes;
    match u32::try_from(found) {
        Ok(count) if count <= limit => Ok(count),
        _ => Err(ErrorKind::TooManyNodes { found, limit }),
    }
}

/// How many records a writer has declared, and how many it has written.
#[derive(Debug)]
pub(crate) struct WriteCount {
    declared: u64,
    written: u64,
    records: &'static str,
}

impl WriteCount {
    pub(crate) fn new(declared: u64, records: &'static str) -> Self {
        Self {
            declared,
            written: 0,
            records,
        }
    }

    /// Counts a record, unless it is one too many.
    pub(crate) fn take(&mut self) -> Result<(), ErrorKind> {
        if self.written == self.declared {
            return Err(self.wrong_count(self.written + 1));
        }
        self.written += 1;
        Ok(())
    }

    pub(crate) fn close(&self) -> Result<(), ErrorKind> {
        if self.written < self.declared {
            return Err(self.wrong_count(self.written));
        }
        Ok(())
    }

    fn wrong_count(&self, found: u64) -> ErrorKind {
        let Self {
            declared, records, ..
        } = *self;
        ErrorKind::WrongCount {
            declared,
            found,
            records,
        }
    }
}
