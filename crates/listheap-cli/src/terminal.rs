//! Messages on stderr, made safe to show.

use std::fmt::Display;
use std::io::{self, Write};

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

/// Prints one line, `label: message`, on stderr.
pub(crate) fn report(label: &str, message: impl Display) {
    // With stderr closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(&message.to_string()));
}
