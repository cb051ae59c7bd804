//! Removes what a terminal or a container's runtime adds to a line: colours, and the container's name.

use std::borrow::Cow;

use crate::reader::text::{Sample, is_blank};

const ESCAPE: u8 = 0x1b;
const NO_BREAK_SPACE: [u8; 2] = [0xc2, 0xa0];

/// The lines of a sample, cleaned.
pub(crate) struct Cleaned<'a> {
    pub(crate) lines: Vec<Line<'a>>,
    pub(crate) has_containers: bool,
}

/// A line that is not blank.
pub(crate) struct Line<'a> {
    pub(crate) number: u64,
    pub(crate) text: Cow<'a, [u8]>,
}

pub(crate) fn clean_sample(sample: &Sample) -> Cleaned<'_> {
    let clean_all = |has_containers| {
        let mut cleaner = Cleaner::new(has_containers);
        let lines = sample.lines().filter_map(|(number, line)| {
            let text = match cleaner.clean(line).1 {
                text if is_blank(text) => return None,
                text if text.len() == line.len() => Cow::Borrowed(line),
                text => Cow::Owned(text.to_vec()),
            };
            Some(Line { number, text })
        });
        let lines = lines.collect();
        Cleaned {
            lines,
            has_containers,
        }
    };
    let plain = clean_all(false);
    let names = plain.lines.iter().map(|line| split_container(&line.text));
    let names = Vec::from_iter(names.flatten().map(|(name, _)| name));
    // A name that has no number and never comes again may be the first cell of a header.
    let has_containers = names.len() * 2 > plain.lines.len()
        && (names[0].last().is_some_and(u8::is_ascii_digit) || names[1..].contains(&names[0]));
    if has_containers {
        clean_all(true)
    } else {
        plain
    }
}

#[derive(Default)]
pub(crate) struct Cleaner {
    /// Whether lines start as `docker compose logs` writes them: `web-1  | `.
    has_containers: bool,
    plain: Vec<u8>,
}

impl Cleaner {
    /// What `--by` calls the container.
    pub(crate) const KEY: &str = "container";

    pub(crate) fn new(has_containers: bool) -> Self {
        let plain = Vec::new();
        Self {
            has_containers,
            plain,
        }
    }

    /// Returns the container's name, if there is one, and what the program wrote.
    #[inline(always)]
    pub(crate) fn clean<'a>(&'a mut self, mut line: &'a [u8]) -> (Option<&'a [u8]>, &'a [u8]) {
        if memchr::memchr2(ESCAPE, NO_BREAK_SPACE[0], line).is_some()
            && make_plain(line, &mut self.plain)
        {
            line = &self.plain;
        }
        match self.has_containers.then(|| split_container(line)).flatten() {
            Some((name, rest)) => (Some(name), rest),
            None => (None, line),
        }
    }
}

fn split_container(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_in_name =
        |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'.' | b'@');
    let (name, rest) = line.split_at(line.iter().take_while(is_in_name).count());
    let is_name = name.first()?.is_ascii_alphabetic();
    match rest.trim_ascii_start() {
        [b'|', b' ', rest @ ..] if is_name => Some((name, rest)),
        [b'|'] if is_name => Some((name, &[])),
        _ => None,
    }
}

/// Copies `line` without its escape sequences, and with plain spaces for no-break ones. Returns
/// `false` if there is no memory for that.
fn make_plain(mut line: &[u8], plain: &mut Vec<u8>) -> bool {
    plain.clear();
    if plain.try_reserve(line.len()).is_err() {
        return false;
    }
    while let Some(at) = memchr::memchr2(ESCAPE, NO_BREAK_SPACE[0], line) {
        plain.extend_from_slice(&line[..at]);
        line = &line[at..];
        let len = if line[0] == ESCAPE {
            line.iter()
                .position(u8::is_ascii_alphabetic)
                .map_or(line.len(), |last| last + 1)
        } else if line.starts_with(&NO_BREAK_SPACE) {
            plain.push(b' ');
            NO_BREAK_SPACE.len()
        } else {
            plain.push(line[0]);
            1
        };
        line = &line[len..];
    }
    plain.extend_from_slice(line);
    true
}
