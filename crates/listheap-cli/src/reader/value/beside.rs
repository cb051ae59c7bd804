//! The words beside a time that were not read, but could be part of it. One check serves every form.

use super::stamp::{is_month, is_weekday, named_offset};
use super::time::{Clock, Scale};
use crate::reader::decode::{cell_text, quoted};
use crate::reader::{Purpose, Request};

/// A part of a time is beside most times. A side that shows none by this many is watched no more.
const TRIAL: u64 = 1_000;
/// Longer than any date or name of a zone.
const MAX_WORD: usize = 40;
/// Words of logs that are spelt as zones are.
const NOT_ZONES: [&[u8]; 12] = [
    b"GET", b"PUT", b"POST", b"SET", b"OUT", b"CRIT", b"INIT", b"TEST", b"EXIT", b"START",
    b"ALERT", b"AUDIT",
];
const AREAS: [&[u8]; 8] = [
    b"Africa/",
    b"America/",
    b"Asia/",
    b"Atlantic/",
    b"Australia/",
    b"Europe/",
    b"Pacific/",
    b"US/",
];

#[derive(Default)]
pub(super) struct Beside {
    times: u64,
    before: Side,
    after: Side,
}

#[derive(Default)]
struct Side {
    /// How many times had a possible part here.
    count: u64,
    /// The first such word, and the first that differs from it.
    first: Option<Word>,
    other: Option<Word>,
}

struct Word {
    text: Vec<u8>,
    line: u64,
    part: &'static str,
}

impl Beside {
    #[inline]
    pub(super) fn is_watching(&self) -> bool {
        self.times < TRIAL || self.before.count.max(self.after.count) * 2 > TRIAL
    }

    /// Looks at the text on both sides of a time on `scale`.
    pub(super) fn see(&mut self, before: &[u8], after: &[u8], scale: Scale, line: u64) {
        let is_gap = |byte: &u8| b" \t[](),;|\"=".contains(byte);
        let before = &before[before.len().saturating_sub(MAX_WORD)..];
        let after = &after[..after.len().min(MAX_WORD)];
        self.times += 1;
        self.before.see(
            before.rsplit(is_gap).find(|word| !word.is_empty()),
            scale,
            line,
        );
        self.after.see(
            after.split(is_gap).find(|word| !word.is_empty()),
            scale,
            line,
        );
    }

    pub(super) fn report(&self, request: &Request) {
        let advice = "--date-format or --pattern says what the whole time is";
        for (side, place) in [(&self.before, "before"), (&self.after, "after")] {
            let Some(first) = side
                .first
                .as_ref()
                .filter(|_| side.count * 2 > self.times.min(TRIAL))
            else {
                continue;
            };
            let Word { line, part, .. } = first;
            let text = |word: &Word| quoted(&cell_text(&word.text));
            let doubt = format!(
                "line {line}: {}, {place} the time, may be {part}, and is not read",
                text(first)
            );
            match &side.other {
                Some(other) => request.warn(format_args!(
                    "{doubt}; it changes to {} on line {}; {advice}",
                    text(other),
                    other.line
                )),
                // It bears only on the order among files.
                None if request.purpose == Purpose::Sort => {
                    request.warn(format_args!("{doubt}; {advice}"))
                }
                None => request.note(format_args!("{doubt}; it never changes")),
            }
        }
    }
}

impl Side {
    fn see(&mut self, word: Option<&[u8]>, scale: Scale, line: u64) {
        let Some(text) = word.map(|word| word.strip_suffix(b":").unwrap_or(word)) else {
            return;
        };
        let Some(part) = possible_part(text, scale) else {
            return;
        };
        self.count += 1;
        let word = || Word {
            text: text.to_vec(),
            line,
            part,
        };
        if self.first.get_or_insert_with(word).text != text {
            self.other.get_or_insert_with(word);
        }
    }
}

/// Which of the parts that a time on `scale` lacks `word` could be.
fn possible_part(word: &[u8], scale: Scale) -> Option<&'static str> {
    let is_digits = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_digit);
    let letters = word
        .iter()
        .filter(|&&byte| byte != b'.')
        .map(u8::to_ascii_lowercase);
    let is_half = [b"am", b"pm"].iter().any(|half| letters.clone().eq(**half));
    let is_date = |mark: &u8| {
        let mut fields = word.split(|byte| byte == mark);
        let counts = if *mark == b'.' { 3..=3 } else { 2..=3 };
        counts.contains(&fields.clone().count())
            && fields.all(|field| is_month(field) || (is_digits(field) && field.len() <= 4))
    };
    let is_packed_date = matches!(word, [b'1', b'9', ..] | [b'2', b'0', ..]) && is_digits(word);
    if is_half {
        Some("AM or PM")
    } else if !scale.has_offset && is_zone(word) {
        Some("a zone")
    } else if scale.clock == Clock::Dated {
        None
    } else if is_packed_date && word.len() == 4 {
        Some("a year")
    } else if (is_packed_date && word.len() == 8) || b"-/.".iter().any(is_date) {
        Some("a date")
    } else {
        (scale.clock == Clock::TimeOfDay && (is_month(word) || is_weekday(word)))
            .then_some("a date")
    }
}

fn is_zone(word: &[u8]) -> bool {
    match word {
        [
            b'+' | b'-',
            b'0'..=b'9',
            ..,
            b':',
            b'0' | b'3' | b'4',
            b'0' | b'5',
        ]
        | [
            b'+' | b'-',
            b'0' | b'1',
            b'0'..=b'9',
            b'0' | b'3' | b'4',
            b'0' | b'5',
        ]
        | [b'+', b'0'..=b'9']
        | b"WIB"
        | b"WITA"
        | [b'U', b'T', b'C', b'+' | b'-', ..]
        | [b'G', b'M', b'T', b'+' | b'-', ..] => true,
        [.., b'T'] if matches!(word.len(), 3..=5) && word.iter().all(u8::is_ascii_uppercase) => {
            !NOT_ZONES.contains(&word)
        }
        [_, _, _] | [_, _, _, _] => named_offset(&word.to_ascii_uppercase()).is_some(),
        _ => AREAS.iter().any(|area| word.starts_with(area)),
    }
}
