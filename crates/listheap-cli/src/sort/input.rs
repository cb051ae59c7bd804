//! One of the files to sort: where it comes from, its plan, and what stands above its entries.

use std::cell::RefCell;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use indicatif::ProgressBar;

use super::entries::Entries;
use super::origin::Origin;
use super::output::{FlushFirst, Head, Output};
use crate::reader::{
    self, Level, Lines, Mode, Moment, Options, Plan, Reader, Remark, Remarks, Value,
};
use crate::{input, memory, terminal};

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
        for Remark { level, text, .. } in &remarks.0 {
            let fate = match level {
                Level::Note => continue,
                Level::Warning | Level::WarningIfMoved => "",
                Level::NoValue => "kept with the entry above: ",
            };
            terminal::report("warning", format!("{}: {fate}{text}", self.name));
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
    /// Opens each source. Beside files with times, one that has none goes on top of the output.
    pub(super) fn open_all(
        sources: &'a [Source],
        output: &'a RefCell<Output>,
    ) -> Vec<Result<Self>> {
        if sources.len() > 1 {
            // Once glibc has freed a large block, it keeps the pages of one file's sample for the next.
            let _ = memory::check_room(0);
        }
        let all = Vec::from_iter(sources.iter().map(|source| Self::open(source, output)));
        let has_times = all.iter().flatten().any(|it| it.first_time().is_some());
        let retry = |(source, opened): (&'a Source, Result<Self>)| {
            let is_untimed = opened.as_ref().map_or(true, |input| match input.first {
                None => input.plan.expects_entries(),
                Some(_) => input.first_time().is_none() && !source.options.names_the_value(),
            });
            let may_retry = has_times && is_untimed && source.origin.len().is_some();
            let untimed = may_retry.then(|| Self::without_times(source).ok());
            source.blame(untimed.flatten().map_or(opened, Ok))
        };
        sources.iter().zip(all).map(retry).collect()
    }

    /// Detects the plan, and reads up to the first entry.
    fn open(source: &'a Source, output: &'a RefCell<Output>) -> Result<Self> {
        let (file, options) = (source.origin.read()?, &source.options);
        let lines = match source.origin.len() {
            Some(_) => Lines::open(file, options, Mode::Kept)?,
            None => Lines::open(Box::new(FlushFirst(file, output)), options, Mode::Live)?,
        };
        let mut remarks = Remarks::default();
        let reader = reader::open(lines, &source.options, &mut remarks)?;
        Self::new(source, reader, remarks)
    }

    /// Reads a stored file whole, as text above the entries. That fails if it seems to have a time.
    fn without_times(source: &'a Source) -> Result<Self> {
        let lines = Lines::open(source.origin.read()?, &source.options, Mode::Kept)?;
        let mut remarks = Remarks::default();
        remarks.warn("it has no time of a known form, so its lines go on top; if it has times, --for with pattern= or date-format= reads them");
        let reader = reader::open_without_times(lines, &source.options)?;
        Self::new(source, reader, remarks)
    }

    fn new(source: &'a Source, reader: Reader<'a>, remarks: Remarks) -> Result<Self> {
        let entries = Entries::new(reader)?;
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
            pipe: source.origin.len().is_none().then_some(entries),
        })
    }

    /// The time of the first entry. A number is one if it fits a time since 1970.
    pub(super) fn first_time(&self) -> Option<Moment> {
        match self.first? {
            Value::Time(moment) => Some(moment),
            Value::Number(number) => {
                let number = number.to_decimal();
                number.scaled(number.epoch_shift()?).map(Moment::since_1970)
            }
            _ => None,
        }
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
        let (origin, options) = (&self.source.origin, &self.source.options);
        origin.check_growth()?;
        let lines = Lines::open(Box::new(bar.wrap_read(origin.read()?)), options, Mode::Kept)?;
        Ok(Reader::new(lines, self.plan.clone()))
    }

    /// Describes a stored file's plan to `out`, and prints its warnings.
    pub(super) fn explain(mut self, out: &mut dyn Write) -> Result<()> {
        let mut reader = self.reader(&ProgressBar::hidden())?;
        reader.lines.kept_from = u64::MAX;
        write!(out, "{}", reader::explain(&self.source.name, &mut reader)?)?;
        out.flush()?;
        let end = reader.report(&mut self.remarks, true);
        self.source.warn(&self.remarks);
        end
    }
}
