//! Values that a line names: `ts=...` in logfmt, or `"ts":...` in JSON after other text.

use std::ops::Range;

use memchr::memmem;

/// A longer word is no name.
const MAX_NAME: usize = 64;

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b'@')
}

/// The name of the value that starts after `before`, if it has one. That may be empty, as in `=== `.
#[inline]
pub(crate) fn name_before(before: &[u8]) -> Option<&[u8]> {
    let unquoted = before.strip_suffix(b"\"").unwrap_or(before);
    let end = unquoted.iter().rposition(|&byte| byte != b' ')?;
    let ([name @ .., b'='] | [name @ .., b'"', b':']) = &unquoted[..=end] else {
        return None;
    };
    let word = name.iter().rev().take_while(|&&byte| is_in_name(byte));
    let len = word.take(MAX_NAME).count();
    Some(&name[name.len() - len..])
}

/// Finds the value with one name in a line.
#[derive(Clone, Debug)]
pub(crate) struct Field(Box<memmem::Finder<'static>>);

impl Field {
    pub(crate) fn new(name: &[u8]) -> Self {
        Self(Box::new(memmem::Finder::new(name).into_owned()))
    }

    pub(crate) fn name(&self) -> &[u8] {
        self.0.needle()
    }

    /// Where the text that follows each mention of the name starts, and whether that mention is a
    /// field of the line's own rather than part of a quoted message.
    fn mentions<'a>(&'a self, line: &'a [u8]) -> impl Iterator<Item = (usize, bool)> {
        let (mut counted, mut quotes) = (0, 0);
        self.0.find_iter(line).filter_map(move |at| {
            let end = at + self.0.needle().len();
            let (start, is_json) = match line[end..] {
                _ if line[..at].last().is_some_and(|&byte| is_in_name(byte)) => return None,
                [b'=', ..] => (end + 1, false),
                [b'"', b':', ..] => (end + 2, true),
                _ => return None,
            };
            quotes += (counted..at).filter(|&at| is_quote(line, at)).count();
            counted = at;
            Some((start, is_json || quotes % 2 == 0))
        })
    }

    /// The value, without its quotes.
    pub(crate) fn value(&self, line: &[u8]) -> Option<Range<usize>> {
        let (mut start, _) = self.mentions(line).find(|&(_, is_own)| is_own)?;
        let is_json = line[start - 1] == b':';
        start += usize::from(is_json && line[start..].starts_with(b" "));
        if line[start..].starts_with(b"\"") {
            let end = (start + 1..line.len()).find(|&at| is_quote(line, at));
            return Some(start + 1..end.unwrap_or(line.len()));
        }
        let is_end =
            |byte: &u8| byte.is_ascii_whitespace() || (is_json && matches!(byte, b',' | b'}'));
        let word = line[start..].split(is_end).next()?;
        Some(start..start + word.strip_suffix(b",").unwrap_or(word).len())
    }

    /// What `read` makes of the value's start. A mention in a message counts if there is no other.
    #[inline]
    pub(crate) fn read<T>(&self, line: &[u8], read: impl Fn(usize) -> Option<T>) -> Option<T> {
        let mut quoted = None;
        for (start, is_own) in self.mentions(line) {
            let value = line[start..].trim_ascii_start();
            match read(line.len() - value.strip_prefix(b"\"").unwrap_or(value).len()) {
                found @ Some(_) if is_own => return found,
                found => quoted = quoted.or(found),
            }
        }
        quoted
    }
}

#[inline]
fn is_quote(line: &[u8], at: usize) -> bool {
    let backslashes = line[..at].iter().rev().take_while(|&&byte| byte == b'\\');
    line[at] == b'"' && backslashes.count() % 2 == 0
}
