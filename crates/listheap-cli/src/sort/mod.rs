//! `listheap sort`: the entries of several files as one timeline.
//!
//! Each file becomes a sorted stream, and the streams are merged. A file that can be read twice is
//! put through `survey` and then `exact`; a pipe whose wait is bounded goes through `live`.

mod entries;
mod exact;
mod live;
mod origin;
mod output;
mod spares;
mod survey;
mod timeline;

use std::cell::RefCell;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use console::Term;
use indicatif::ProgressBar;
use jiff::civil::Date;
use listheap_algos::merge_by_key;

use crate::reader::{self, Level, Purpose, Request};
use crate::{input, progress, terminal};
use entries::{Entries, Head};
use exact::Exact;
use live::{Delay, Live};
use origin::Origin;
use output::Output;
use spares::Spares;
use survey::Survey;
use timeline::Placer;

/// Merge logs or tables into one, in order of time
#[derive(Debug, clap::Args)]
#[command(mut_arg("text", |text| text.hide(true)))]
pub(crate) struct Args {
    /// Logs, tables or JSON Lines; may be gzip or zstd; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// From a pipe: write an entry once another is this much newer, as in 5s, 250ms or 2m
    #[arg(long, value_name = "TIME")]
    delay: Option<Delay>,
    /// From a pipe: hold back this many entries at most
    #[arg(long, value_name = "ENTRIES")]
    window: Option<usize>,
    /// Start each line with the name of its file
    #[arg(short = 'H', long)]
    with_filename: bool,
    /// The year of the first entry of each file whose times have none
    #[arg(long, value_parser = clap::value_parser!(i16).range(1..=9999))]
    year: Option<i16>,
    /// The date of the first entry of each file that has only times of day: 2024-03-05
    #[arg(long)]
    date: Option<Date>,

    #[command(flatten)]
    reading: reader::Options,
}

/// An entry on its way out, or more lines of the one before.
struct Piece {
    key: i128,
    bytes: Vec<u8>,
}

impl Piece {
    /// The key of what must follow its file's last piece at once. No entry has it.
    const AT_ONCE: i128 = i128::MIN;
}

/// One file, as pieces in order.
enum Stream<'a> {
    Exact(Exact<'a>),
    Live(Live<'a>),
}

impl Stream<'_> {
    #[inline(always)]
    fn next(&mut self) -> Result<Option<Piece>> {
        match self {
            Self::Exact(exact) => exact.next(),
            Self::Live(live) => live.next(),
        }
    }
}

/// One of the files to sort.
struct Source<'a> {
    name: String,
    origin: Origin,
    request: Request<'a>,
}

impl Source<'_> {
    /// Tells the doubts so far. How the file was read is for `disorder` to say.
    fn warn(&self) {
        let remarks = self.request.take_remarks().into_iter();
        for (level, remark) in remarks.filter(|&(level, _)| level == Level::Warning) {
            terminal::report(level.label(), format_args!("{}: {remark}", self.name));
        }
    }

    #[inline(always)]
    fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.context(self.name.clone()))
    }
}

/// Writes the entries of all the files to standard output.
pub(crate) fn run(args: &Args) -> Result<()> {
    ensure!(
        !args.reading.text,
        "sort orders by time or by number, so it takes no --text"
    );
    ensure!(
        args.files
            .iter()
            .filter(|path| input::is_stdin(path))
            .count()
            <= 1,
        "standard input can be read only once"
    );
    let is_bounded = args.delay.is_some() || args.window.is_some();
    let open = |path: &PathBuf| {
        Ok(Source {
            name: input::name(path),
            origin: Origin::open(path, is_bounded)?,
            request: Request::new(&args.reading, Purpose::Sort, None),
        })
    };
    let sources: Vec<Source> = args.files.iter().map(open).collect::<Result<_>>()?;
    let output = RefCell::new(Output::new(output::stdout()));
    let size = sources
        .iter()
        .filter_map(|source| source.origin.len())
        .sum();
    let bar = |label| {
        if size > 0 {
            progress::pass(label, size)
        } else {
            ProgressBar::hidden()
        }
    };

    let surveying = bar("reading");
    let open = |source| Entries::open(source, &surveying, &output);
    let opened: Vec<(Entries, Head)> = sources.iter().map(open).collect::<Result<_>>()?;
    let (all, mut heads): (Vec<_>, Vec<_>) = opened.into_iter().unzip();
    let placers = timeline::align(&sources, &heads, args)?;
    Output::settle_headers(&sources, &mut heads)?;
    let surveyed = all.into_iter().zip(&placers).map(|(entries, placer)| {
        entries.source.blame(Surveyed::new(
            entries,
            placer,
            sources.len(),
            &surveying,
            &output,
        ))
    });
    let surveyed: Vec<Surveyed> = surveyed.collect::<Result<_>>()?;
    surveying.finish_and_clear();
    sources.iter().for_each(Source::warn);

    // A bar would be drawn in among the lines.
    let writing = if Term::stdout().is_term() {
        ProgressBar::hidden()
    } else {
        bar("sorting")
    };
    let spares = Spares::default();
    let mut streams = Vec::new();
    for ((source, surveyed), placer) in sources.iter().zip(surveyed).zip(&placers) {
        streams.push(match surveyed {
            Surveyed::Live(entries) => {
                Stream::Live(source.blame(Live::new(*entries, args, sources.len()))?)
            }
            Surveyed::File(mut survey) => {
                source.blame(source.origin.check_unchanged())?;
                let strays = std::mem::take(&mut survey.strays);
                let entries = Entries::reopen(source, placer, strays, &writing, &output);
                Stream::Exact(Exact::new(
                    source.blame(entries)?,
                    survey,
                    sources.len(),
                    &spares,
                ))
            }
        });
    }
    output
        .borrow_mut()
        .begin(&sources, &heads, args.with_filename)?;
    let written = merge(&sources, streams, &output, &spares);
    let ended = output.borrow_mut().end();
    written.and(ended)
}

/// A file after the first pass, which a pipe does not have.
enum Surveyed<'a> {
    File(Survey),
    Live(Box<Entries<'a>>),
}

impl<'a> Surveyed<'a> {
    fn new(
        mut entries: Entries<'a>,
        placer: &Placer,
        files: usize,
        bar: &ProgressBar,
        output: &'a RefCell<Output>,
    ) -> Result<Self> {
        let source = entries.source;
        entries.start(placer)?;
        if source.origin.len().is_none() {
            return Ok(Self::Live(Box::new(entries)));
        }
        let mut survey = Survey::of(entries, files)?;
        if survey.strays.is_empty() {
            return Ok(Self::File(survey));
        }
        // Some times were put in the wrong year or day, as only later ones showed.
        source.request.take_remarks();
        bar.inc_length(source.origin.len().unwrap_or(0));
        let strays = std::mem::take(&mut survey.strays);
        drop(survey);
        let again = Entries::reopen(source, placer, strays, bar, output)?;
        Survey::of(again, files).map(Self::File)
    }
}

fn merge(
    sources: &[Source],
    mut streams: Vec<Stream>,
    output: &RefCell<Output>,
    spares: &Spares,
) -> Result<()> {
    let write = |file, key, bytes: &[u8]| {
        output
            .borrow_mut()
            .write(file, bytes, key != Piece::AT_ONCE)
    };
    if let [stream] = &mut streams[..] {
        while let Some(Piece { key, bytes }) = sources[0].blame(stream.next())? {
            write(0, key, &bytes)?;
            spares.give_back(bytes);
        }
        return Ok(());
    }
    let pieces = streams.into_iter().enumerate().map(|(file, mut stream)| {
        std::iter::from_fn(move || Some((file, stream.next().transpose()?)))
    });
    let key = |(_, piece): &(usize, Result<Piece>)| {
        piece.as_ref().map_or(Piece::AT_ONCE, |piece| piece.key)
    };
    for (file, piece) in merge_by_key(pieces, key) {
        let Piece { key, bytes } = sources[file].blame(piece)?;
        write(file, key, &bytes)?;
        spares.give_back(bytes);
    }
    Ok(())
}
