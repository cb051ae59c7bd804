//! The `listheap` command: arguments, files and printing. The algorithms are in the libraries.

mod dijkstra;
mod dimacs_input;
mod disorder;
mod heaps;
mod input;
mod memory;
mod progress;
mod reader;
mod replay;
mod sort;
mod terminal;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Adaptive priority queues, on your own files.
#[derive(Parser)]
#[command(name = "listheap", version)]
enum Command {
    Disorder(disorder::Args),
    Sort(sort::Args),
    Dijkstra(dijkstra::Args),
    Replay(replay::Args),
}

fn main() -> ExitCode {
    match run(&Command::parse()) {
        Err(error) if !terminal::is_closed_pipe(&error) => {
            terminal::report_error(&error);
            ExitCode::from(if error.is::<input::Usage>() { 2 } else { 1 })
        }
        _ => ExitCode::SUCCESS,
    }
}

fn run(command: &Command) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match command {
        Command::Disorder(args) => disorder::run(args, &mut out)?,
        Command::Sort(args) => sort::run(args, sort::stdout())?,
        Command::Dijkstra(args) => dijkstra::run(args, &mut out)?,
        Command::Replay(args) => replay::run(args, &mut out)?,
    }
    Ok(out.flush()?)
}
