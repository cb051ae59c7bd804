//! Searches for patterns of use on which a heap takes much longer than its peer: std's heap, or the
//! crate `priority-queue` for the queues by key.
//!
//! A pattern is a random, periodic mix of pushes, pops and operations by handle, and follows from
//! its number. Every heap must pop what its peer does.

mod heaps;
#[cfg(feature = "keyed")]
mod keyed;
mod keys;
mod pattern;
mod search;
mod trace;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use heaps::SUBJECTS;
use pattern::Pattern;
use search::{Findings, SUSPECT, WrongAnswer};

const USAGE: &str = "\
usage: patterns [HEAP...] [OPTION...]
  HEAP             search the heaps whose names start so, such as lazy or array-ord [all]
  --seconds S      stop searching after this time [10, unless there is a --count]
  --count N        stop after so many patterns
  --from N         the number of the first pattern [0]
  --worst N        describe so many patterns for each heap [3]
  --replay N,N...  time just these patterns";

struct Options {
    heaps: Vec<Findings>,
    numbers: Box<dyn Iterator<Item = u64>>,
    time: Duration,
    worst: usize,
}

fn parse_options() -> Result<Options, lexopt::Error> {
    use lexopt::prelude::*;

    let (mut names, mut replays) = (Vec::new(), Vec::new());
    let (mut seconds, mut count, mut from, mut worst) = (None, None, 0, 3);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(name) => names.push(name.string()?),
            Long("seconds") => seconds = Some(parser.value()?.parse()?),
            Long("count") => count = Some(parser.value()?.parse()?),
            Long("from") => from = parser.value()?.parse()?,
            Long("worst") => worst = parser.value()?.parse()?,
            Long("replay") => replays.extend(parser.value()?.parse_with(|list| {
                (list.split(',').map(str::parse)).collect::<Result<Vec<u64>, _>>()
            })?),
            Short('h') | Long("help") => {
                println!("{USAGE}");
                std::process::exit(0);
            }
            _ => return Err(argument.unexpected()),
        }
    }
    let is_unknown = |name: &&String| !SUBJECTS.iter().any(|heap| heap.name.starts_with(*name));
    if let Some(name) = names.iter().find(is_unknown) {
        let known: Vec<&str> = SUBJECTS.iter().map(|heap| heap.name).collect();
        return Err(format!("no heap {name}; there are {}", known.join(", ")).into());
    }
    let heaps = (SUBJECTS.iter())
        .filter(|heap| names.is_empty() || names.iter().any(|name| heap.name.starts_with(name)))
        .map(|subject| Findings {
            subject,
            timings: Vec::new(),
        });
    let is_endless = count.is_none() && replays.is_empty();
    Ok(Options {
        heaps: heaps.collect(),
        time: (seconds.or(is_endless.then_some(10))).map_or(Duration::MAX, Duration::from_secs),
        worst: worst.max(replays.len()),
        numbers: match replays.is_empty() {
            true => Box::new((from..=u64::MAX).take(count.unwrap_or(usize::MAX))),
            false => Box::new(replays.into_iter()),
        },
    })
}

fn run(options: Options) -> Result<(), WrongAnswer> {
    let (mut heaps, start) = (options.heaps, Instant::now());
    for number in (options.numbers).take_while(|_| start.elapsed() < options.time) {
        search::try_pattern(number, &mut heaps)?;
    }
    heaps.retain(|heap| !heap.timings.is_empty());
    for heap in &mut heaps {
        heap.confirm_worst(options.worst.max(1))?;
        for timing in heap.timings.iter().take(options.worst) {
            println!(
                "{:.2}x  {} --replay {}  ({:.1} ns an operation, {} {:.1})\n      {}",
                timing.ratio(),
                heap.subject.name,
                timing.number,
                timing.heap,
                heap.subject.peer.name,
                timing.peer,
                Pattern::numbered(timing.number)
            );
        }
    }
    print_summary(&heaps);
    Ok(())
}

/// Prints each heap's times over its peer's as a Markdown table. The timings must be sorted.
fn print_summary(heaps: &[Findings]) {
    println!("\n| heap | patterns | median | over {SUSPECT}x | over 3x | worst | its number |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for Findings { subject, timings } in heaps {
        let over = |limit: f64| timings.partition_point(|timing| timing.ratio() > limit);
        println!(
            "| {} | {} | {:.2} | {} | {} | {:.2} | {} |",
            subject.name,
            timings.len(),
            timings[timings.len() / 2].ratio(),
            over(SUSPECT),
            over(3.0),
            timings[0].ratio(),
            timings[0].number
        );
    }
}

fn main() -> ExitCode {
    match parse_options().map(run) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(wrong)) => {
            eprintln!("{wrong}");
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("{error}\n{USAGE}");
            ExitCode::from(2)
        }
    }
}
