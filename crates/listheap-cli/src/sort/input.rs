//! One of the files to sort: where it comes from, its plan, and what stands above its entries.

use std::cell::RefCell;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use indicatif::ProgressBar;

use super::entries::Entries;
use super::origin::Origin;
use super::output::{FlushFirst, Head, Output};
use crate::reader::{self, Level, Lines, Mode, Options, Plan, Reader, Remarks, Value};
use crate::{input, memory, terminal};

/// What `sort` does with a line that has no time.
pub(super) const FATE: &str = "kept with the entry above:";

pub(super) struct Source {
    pub(super) name: String,
    pub(super) origin: Origin,
    pub(super) options: Options,
}

impl Source {
    /// See [`Origin::open`] for `is_bounded`.
    pub(super) fn open(path: &Path, options: Options, is_bounded: bool) -> Result<Self> {
        let (name, origin) = (input::name(path), Origin::open(path, is_bounded)?);
        Ok(Self {
            name,
            origin,
            options,
        })
    }

    /// Prints the warnings among `remarks`.
    pub(super) fn warn(&self, remarks: &Remarks) {
        for remark in remarks.0.iter().filter(|it| it.level != Level::Note) {
            terminal::report("warning", format!("{}: {}", self.name, remark.text(FATE)));
        }
    }

    /// Names this file in an error.
    #[inline]
    pub(super) fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.context(self.name.clone()))
    }
}

pub(super) struct Input<'a> {
    pub(super) source: &'a Source,
    pub(super) plan: Plan,
    pub(super) head: Head,
    /// The value of the first entry, as it is written.
    pub(super) first: Option<Value>,
    pub(super) remarks: Remarks,
    /// A pipe cannot be opened again, so its reader is kept.
    pipe: Option<Entries<'a>>,
}

impl<'a> Input<'a> {
    pub(super) fn open_all(
        sources: &'a [Source],
        output: &'a RefCell<Output>,
    ) -> Vec<Result<Self>> {
        Vec::from_iter(sources.iter().map(|it| it.blame(Self::open(it, output))))
    }

    /// Detects the plan, and reads up to the first entry.
    fn open(source: &'a Source, output: &'a RefCell<Output>) -> Result<Self> {
        let (mut file, is_live) = (source.origin.read()?, source.origin.len().is_none());
        if is_live {
            file = Box::new(FlushFirst { pipe: file, output });
        }
        let lines = Lines::open(
            file,
            &source.options,
            Mode {
                is_live,
                keeps_text: true,
            },
        )?;
        let mut remarks = Remarks::default();
        let entries = Entries::new(reader::open(lines, &source.options, &mut remarks)?)?;
        let (reader, first) = (&entries.reader, entries.first);
        let header = reader.header.span.clone();
        let head = Head {
            name: source.name.clone(),
            text: memory::copy(entries.text_above())?,
            header: header.map(|span| span.start as usize..span.end as usize),
            has_entries: first.is_some(),
            encoded: reader.lines.encoded,
            line_end: reader.plan().line_end,
        };
        Ok(Self {
            source,
            plan: reader.plan().clone(),
            head,
            first,
            remarks,
            pipe: is_live.then_some(entries),
        })
    }

    /// The entries from the first on, read by the plan as it stands. A pipe gives them only once.
    pub(super) fn entries(&mut self, bar: &ProgressBar) -> Result<Entries<'a>> {
        if let Some(mut entries) = self.pipe.take() {
            entries.set_anchor(self.plan.anchor)?;
            return Ok(entries);
        }
        Entries::new(self.reader(bar)?)
    }

    /// Reads a stored file anew.
    pub(super) fn reader(&self, bar: &ProgressBar) -> Result<Reader<'a>> {
        let Source {
            origin, options, ..
        } = self.source;
        origin.check_unchanged()?;
        let mode = Mode {
            is_live: false,
            keeps_text: true,
        };
        let lines = Lines::open(Box::new(bar.wrap_read(origin.read()?)), options, mode)?;
        Ok(Reader::new(lines, self.plan.clone()))
    }

    /// Describes a stored file's plan to `out`, and prints its warnings.
    pub(super) fn explain(mut self, out: &mut impl Write) -> Result<()> {
        let mut reader = self.reader(&ProgressBar::hidden())?;
        reader.lines.kept_from = u64::MAX;
        write!(out, "{}", reader::explain(&self.source.name, &mut reader)?)?;
        out.flush()?;
        let end = reader.finish(&mut self.remarks);
        self.source.warn(&self.remarks);
        end
    }
}
