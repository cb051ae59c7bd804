//! `listheap sort`: the entries of several files as one timeline.
//!
//! 1. `input` detects each file's plan, and reads up to its first entry.
//! 2. `timeline` gives the files that lack a year or a date one, so that all times can be compared.
//! 3. Each file becomes a sorted stream. A stored file is read twice, by `survey` and then by `exact`.
//!    A pipe with `--delay` or `--window` is read once, by `live`. Any other pipe is first copied to a
//!    temporary file, and then counts as stored.
//! 4. The streams are merged, and `output` writes them.

mod entries;
mod exact;
mod input;
#[cfg(unix)]
mod interrupt;
mod live;
mod origin;
mod output;
mod piece;
mod survey;
mod timeline;

use std::cell::RefCell;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use console::Term;
use indicatif::ProgressBar;
use jiff::civil::Date;
use listheap_core::ArrayListHeap;

use crate::input::is_stdin;
use crate::memory::Room;
use crate::{progress, reader, terminal};
use exact::Exact;
use input::{Input, Source};
use live::{Delay, Live};
use output::Output;
pub(crate) use output::stdout;
use piece::{Piece, Spares};
use survey::Survey;

/// Merge logs or tables into one, in order of time
#[derive(Debug, clap::Args)]
#[command(mut_arg("text", |text| text.hide(true)))]
pub(crate) struct Args {
    /// Logs, tables or JSON Lines; may be compressed; - is standard input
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
    reading: reader::Flags,
}

/// Writes the entries of all the files to `out`.
pub(crate) fn run(args: &Args, out: Box<dyn Write>) -> Result<()> {
    let sources = open(args)?;
    #[cfg(unix)]
    if sources.iter().any(|source| source.origin.len().is_none()) {
        interrupt::catch()?;
    }
    let result = sort(&sources, args, out);
    #[cfg(unix)]
    if let Some(signal) = interrupt::caught() {
        if let Err(error) = &result {
            terminal::report_error(error);
        }
        interrupt::resume(signal)?;
    }
    result
}

fn sort(sources: &[Source], args: &Args, out: Box<dyn Write>) -> Result<()> {
    let output = RefCell::new(Output::new(out));
    let size = sources.iter().filter_map(|it| it.origin.len()).sum();
    let bar = |label, is_shown| match is_shown && size > 0 {
        true => progress::pass(label, size),
        false => ProgressBar::hidden(),
    };

    let inputs = Input::open_all(sources, &output);
    if args.reading.explain {
        return explain(inputs, &mut output.borrow_mut().out);
    }
    let mut inputs = Result::<Vec<_>>::from_iter(inputs)?;
    timeline::align(&mut inputs)?;
    let mut heads = Vec::from_iter(inputs.iter_mut().map(|it| std::mem::take(&mut it.head)));
    output::check_headers(&mut heads)?;
    let (reading, mut surveys) = (bar("reading", true), Vec::new());
    for input in &mut inputs {
        surveys.push(
            input
                .source
                .blame(first_pass(input, sources.len(), &reading))?,
        );
    }
    reading.finish_and_clear();
    inputs.iter().for_each(|it| it.source.warn(&it.remarks));

    // A bar would be drawn in among the lines.
    let writing = bar("sorting", !Term::stdout().is_term());
    let (spares, mut streams) = (Spares::default(), Vec::new());
    for (input, survey) in inputs.iter_mut().zip(surveys) {
        let (source, room) = (input.source, Room::shared_by(sources.len()));
        let entries = source.blame(input.entries(&writing))?;
        streams.push(match survey {
            Some(survey) => {
                Stream::Exact(Exact::new(&source.origin, entries, survey, room, &spares))
            }
            None => {
                let live = Live::new(source, entries, args.delay, args.window, room);
                Stream::Live(source.blame(live)?)
            }
        });
    }
    output.borrow_mut().begin(&heads, args.with_filename)?;
    let written = merge(sources, streams, &output, &spares);
    let ended = output.borrow_mut().end();
    let has_grown = |source: &&Source| source.origin.check_growth().unwrap_or(false);
    for source in sources.iter().filter(has_grown) {
        let note = "it grew while it was being sorted; the lines that were added are left out";
        terminal::report("note", format!("{}: {note}", source.name));
    }
    written.and(ended)
}

fn open(args: &Args) -> Result<Vec<Source>> {
    let mut options = args.reading.options.clone();
    (options.year, options.date) = (args.year, args.date);
    options.skips_unreadable = true;
    ensure!(
        !options.notation.text,
        "sort orders by time or by number, so it takes no --text"
    );
    let from_stdin = args.files.iter().filter(|path| is_stdin(path)).count();
    ensure!(from_stdin <= 1, "standard input can be read only once");
    let all = reader::per_file(&options, &args.reading.overrides, &args.files)?;
    let is_bounded = (args.delay.is_some() || args.window.is_some()) && !args.reading.explain;
    #[cfg(unix)]
    origin::allow_open_files(args.files.len());
    let open = |(path, options): (&PathBuf, _)| Source::open(path, options, is_bounded);
    args.files.iter().zip(all).map(open).collect()
}

/// Describes each file that can be read, and then reports every error.
fn explain(opened: Vec<Result<Input>>, out: &mut impl Write) -> Result<()> {
    let (mut inputs, mut errors) = (Vec::new(), Vec::new());
    for input in opened {
        errors.extend(input.map(|input| inputs.push(input)).err());
    }
    errors.extend(timeline::align(&mut inputs).err());
    for input in inputs {
        errors.extend(input.source.blame(input.explain(out)).err());
        out.flush()?;
    }
    let last = errors.pop();
    errors.iter().for_each(terminal::report_error);
    last.map_or(Ok(()), Err)
}

/// Makes the first pass over one of so many `files`, unless it is a pipe.
fn first_pass(input: &mut Input, files: usize, bar: &ProgressBar) -> Result<Option<Survey>> {
    let Some(len) = input.source.origin.len() else {
        return Ok(None);
    };
    loop {
        let mut entries = input.entries(bar)?;
        let survey = survey::survey(&mut entries, files);
        if input.source.origin.finish_last_line()? {
            continue;
        }
        let (survey, outliers) = (survey?, entries.reader.outliers());
        if outliers.is_empty() || !input.plan.outliers.is_empty() {
            entries.reader.report(&mut input.remarks, true)?;
            return Ok(Some(survey));
        }
        // Some times were put in the wrong year or day, as only later ones showed.
        input.plan.outliers = outliers;
        bar.inc_length(len);
    }
}

/// One file, as pieces in order.
enum Stream<'a> {
    Exact(Exact<'a>),
    Live(Live<'a>),
}

/// Writes the pieces of all the streams in order. Of equal keys, the earlier file's goes first.
fn merge(
    sources: &[Source],
    mut streams: Vec<Stream>,
    output: &RefCell<Output>,
    spares: &Spares,
) -> Result<()> {
    // The next piece of each file. Only its key and its file go in the heap, which is quicker to move.
    let (mut texts, mut waiting) = (vec![Vec::new(); streams.len()], ArrayListHeap::new());
    for (file, text) in texts.iter_mut().enumerate() {
        let key = sources[file].blame(read_into(text, &mut streams[file], spares))?;
        waiting.extend(key.map(|key| (key, file)));
    }
    let mut next = waiting.pop();
    while let Some((key, file)) = next {
        let (text, is_new) = (&mut texts[file], key != Piece::AT_ONCE);
        output.borrow_mut().write(file, text, is_new)?;
        next = match sources[file].blame(read_into(text, &mut streams[file], spares))? {
            Some(key) => Some(waiting.push_pop((key, file))),
            None => waiting.pop(),
        };
    }
    Ok(())
}

/// Replaces `text` with the stream's next piece, and returns that piece's key.
#[inline(always)]
fn read_into(text: &mut Vec<u8>, stream: &mut Stream, spares: &Spares) -> Result<Option<i128>> {
    let piece = match stream {
        Stream::Exact(exact) => exact.next()?,
        Stream::Live(live) => live.next()?,
    };
    Ok(piece.map(|Piece { key, bytes }| {
        spares.give_back(std::mem::replace(text, bytes));
        key
    }))
}
