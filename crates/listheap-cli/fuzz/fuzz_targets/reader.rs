//! Gives arbitrary bytes to `sort`, as files and as a pipe. The first two bytes pick the options.
//!
//! Nothing may panic or hang, and a sort that succeeds has to write every line once.
#![no_main]
#![allow(dead_code, unused_imports, reason = "the other commands are left out")]

// The command is no library, so its modules are compiled in here.
#[path = "../../src"]
mod command {
    pub(crate) mod input;
    pub(crate) mod memory;
    pub(crate) mod progress;
    pub(crate) mod reader;
    pub(crate) mod sort;
    pub(crate) mod terminal;
}

use std::io::Write;
use std::os::fd::AsRawFd;

use clap::Parser;
use command::{input, memory, progress, reader, sort, terminal};
use tempfile::NamedTempFile;

const OPTIONS: [&str; 16] = [
    "",
    "--explain",
    "--column 2",
    "--column ts",
    "--zone Europe/Paris",
    "--zone Asia/Shanghai --year 2021",
    "--date 2021-07-04",
    "--date-format %d/%m/%Y",
    "--date-format %T:%L",
    "--pattern ([0-9.:]+)",
    "--delimiter space --column 1",
    "--decimal comma --skip-missing",
    "--encoding shift_jis",
    "--no-header --no-quotes",
    "--skip 1 --header",
    "--max-line-length 40",
];

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    args: sort::Args,
}

/// The lines in order of their bytes, without the empty ones and whatever ends them.
fn lines(text: &[u8]) -> Vec<&[u8]> {
    let lines = text.split(|byte| matches!(byte, b'\n' | b'\r' | 0));
    let mut lines = Vec::from_iter(lines.filter(|line| !line.is_empty()));
    lines.sort_unstable();
    lines
}

fn check(option: &str, way: u8, text: &[u8]) {
    let [mut file, mut other, output] = [(); 3].map(|()| NamedTempFile::new().unwrap());
    let (pipe, mut pipe_input) = std::io::pipe().unwrap();
    let path = |file: &NamedTempFile| file.path().display().to_string();
    // The second of two files is a log, so that there is no header for the output to leave out.
    let log: &[u8] = if way == 1 {
        b"2021-07-04 10:00:00 up\n"
    } else {
        b""
    };
    file.write_all(text).unwrap();
    other.write_all(log).unwrap();
    pipe_input.write_all(text).unwrap();
    drop(pipe_input);
    let files = match way {
        0 => path(&file),
        1 => format!("{} {}", path(&file), path(&other)),
        _ => format!("/dev/fd/{} --window 2 --delay 1", pipe.as_raw_fd()),
    };
    let line = format!("sort {option} {files}");
    let Command { args } = Command::parse_from(line.split_whitespace());
    let is_sorted = sort::run(&args, Box::new(output.reopen().unwrap())).is_ok();

    // Compressed text and UTF-16 are not written as they came.
    let starts = [
        &b"\x1f\x8b"[..],
        b"(\xb5/",
        b"\xfd7z",
        b"BZh",
        b"\xff\xfe",
        b"\xfe\xff",
        b"\xef\xbb\xbf",
    ];
    let is_decoded = starts.iter().any(|start| text.starts_with(start))
        || text.get(1..4) == Some(b"*M\x18")
        || text.iter().take(1024).filter(|&&byte| byte == 0).count() > text.len().min(1024) / 8;
    if is_sorted && !is_decoded && option != "--explain" {
        let (written, given) = (std::fs::read(output.path()).unwrap(), [log, text].concat());
        assert_eq!(lines(&written), lines(&given), "{line}");
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // A longer text would fill the pipe.
    if let [option, way, text @ ..] = data
        && text.len() <= 4096
    {
        check(OPTIONS[usize::from(*option) % OPTIONS.len()], way % 3, text);
    }
});
