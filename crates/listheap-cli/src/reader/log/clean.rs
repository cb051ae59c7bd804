//! What a terminal or a container's runtime adds to a line: colours, and the container's name.

use crate::reader::lines::{Sample, is_blank};

const ESCAPE: u8 = 0x1b;
const NO_BREAK_SPACE: [u8; 2] = [0xc2, 0xa0];

/// A line of the sample, cleaned and not blank.
pub(in crate::reader) struct Line {
    pub(in crate::reader) number: u64,
    pub(in crate::reader) text: Vec<u8>,
}

#[derive(Default)]
pub(in crate::reader) struct Cleaner {
    /// Whether lines start as `docker compose logs` writes them: `web-1  | `.
    pub(in crate::reader) has_containers: bool,
    plain: Vec<u8>,
}

impl Cleaner {
    /// What `--by` calls the container.
    pub(in crate::reader) const KEY: &str = "container";

    /// Returns the cleaner for a file, and what it makes of the `sample`.
    pub(in crate::reader) fn of(sample: &Sample) -> (Self, Vec<Line>) {
        let mut cleaner = Self::default();
        let mut lines = cleaner.clean_all(sample);
        let names = Vec::from_iter(
            lines
                .iter()
                .filter_map(|line| Some(split_container(&line.text)?.0)),
        );
        // A name that has no number and never comes again may be the first cell of a header.
        cleaner.has_containers = names.len() * 2 > lines.len()
            && (names[0].last().is_some_and(u8::is_ascii_digit) || names[1..].contains(&names[0]));
        if cleaner.has_containers {
            lines = cleaner.clean_all(sample);
        }
        (cleaner, lines)
    }

    fn clean_all(&mut self, sample: &Sample) -> Vec<Line> {
        let clean = |(number, line)| {
            let text = self.clean(line).1;
            (!is_blank(text)).then(|| Line {
                number,
                text: text.to_vec(),
            })
        };
        sample.lines().filter_map(clean).collect()
    }

    /// Returns the container's name, if there is one, and what the program wrote.
    #[inline]
    pub(in crate::reader) fn clean<'a>(
        &'a mut self,
        mut line: &'a [u8],
    ) -> (Option<&'a [u8]>, &'a [u8]) {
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
