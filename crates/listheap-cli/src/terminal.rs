//! Text for a terminal: safe to show, and wrapped at its width.

use std::fmt::Display;
use std::io::{self, Write};

use console::Term;
use indicatif::HumanCount;
use textwrap::WordSplitter;

/// Wrapping any narrower would help nobody.
const MIN_WIDTH: usize = 20;

/// The columns of `stream`: what `COLUMNS` says, or else the terminal. A pipe has no limit.
pub(crate) fn width(stream: &Term) -> usize {
    let stated = std::env::var("COLUMNS")
        .ok()
        .and_then(|columns| columns.parse().ok());
    let measured = || Some(stream.size_checked()?.1.into());
    stated
        .or_else(measured)
        .map_or(usize::MAX, |width: usize| width.max(MIN_WIDTH))
}

/// Breaks `text` at spaces only, so that an option or a path can still be copied.
pub(crate) fn wrap(text: &str, width: usize) -> String {
    let options = textwrap::Options::new(width)
        .break_words(false)
        .word_splitter(WordSplitter::NoHyphenation);
    textwrap::fill(text, options)
}

/// As in `1 line`, `1,200 lines`, `2 keys` and `2 entries`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    let (stem, ending) = match noun.strip_suffix('y') {
        _ if count == 1 => (noun, ""),
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => (stem, "ies"),
        _ => (noun, "s"),
    };
    format!("{} {stem}{ending}", HumanCount(count))
}

/// Escapes the characters with which text from a file could drive or reorder a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Prints `label: message` on stderr: as one line, unless that is a terminal too narrow for it.
pub(crate) fn report(label: &str, message: impl Display) {
    let mut text = format!("{label}: {}", printable(&message.to_string()));
    let stderr = Term::stderr();
    if stderr.is_term() {
        text = wrap(&text, width(&stderr));
    }
    // With stderr closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints `error` with its causes, unless it only says that the output's reader has gone.
pub(crate) fn report_error(error: &anyhow::Error) {
    if !is_closed_pipe(error) {
        report("error", format_args!("{error:#}"));
    }
}

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|it| it.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
