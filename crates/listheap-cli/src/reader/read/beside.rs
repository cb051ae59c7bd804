//! Watches the words beside each time for a part of it that was not read, such as an unknown zone.

use crate::reader::syntax::stamp::{is_month, is_weekday, named_offset};
use crate::reader::syntax::time::{Clock, SECOND, Scale};
use crate::reader::{Level, Remarks, cell_text, quoted};

pub(super) const WHOLE_TIME_ADVICE: &str = "--date-format or --pattern says what the whole time is";
/// A part of a time is beside most times. A side that shows none by this many is watched no more.
const TRIAL: u64 = 1_000;
/// Before the end of the input, fewer times than this are too few to warn by.
const MIN_TIMES: u64 = 3;
/// Longer than any date or name of a zone.
const MAX_WORD: usize = 40;
/// Words of logs that are spelt as zones are.
const NOT_ZONES: &str = "GET PUT POST SET OUT CRIT INIT TEST EXIT START ALERT AUDIT";
const AREAS: &str = "Africa/ America/ Asia/ Atlantic/ Australia/ Europe/ Pacific/ US/";

#[derive(Default)]
pub(super) struct Beside {
    times: u64,
    before: Side,
    after: Side,
    digits: Digits,
}

/// Numbers of 3, 6 or 9 digits after times in whole seconds, which may be their fractions.
#[derive(Default)]
struct Digits {
    /// Whether a time had no such number, which rules that out.
    is_ruled_out: bool,
    latest: Option<(i128, Vec<u8>)>,
    /// The first that has a leading zero, or that would change the order if it were read.
    telling: Option<Word>,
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
        self.times < TRIAL
            || !self.digits.is_ruled_out
            || self.before.count.max(self.after.count) * 2 > TRIAL
    }

    /// Looks at the text `after` a log's time for a fraction that a space sets apart. A table has no `time`.
    pub(super) fn see_digits(&mut self, time: Option<i128>, after: &[u8], line: u64) {
        let digits = &mut self.digits;
        let text = after.split(|&byte| byte == b' ').nth(1).unwrap_or_default();
        let is_number = matches!(text.len(), 3 | 6 | 9) && text.iter().all(u8::is_ascii_digit);
        let is_whole = |time: &i128| time % i128::from(SECOND) == 0;
        let Some(time) = time.filter(|it| is_number && after[0] == b' ' && is_whole(it)) else {
            digits.is_ruled_out = true;
            return;
        };
        let previous = digits.latest.replace((time, text.to_vec()));
        if text[0] == b'0' || previous.is_some_and(|it| it.0 == time && *it.1 > *text) {
            let (text, part) = (text.to_vec(), "a fraction of a second");
            digits.telling.get_or_insert(Word { text, line, part });
        }
    }

    /// Looks at the text on both sides of a time on `scale`.
    pub(super) fn see(&mut self, (before, after): (&[u8], &[u8]), scale: Scale, line: u64) {
        let is_gap = |byte: &u8| b" \t[](),;|\"=".contains(byte);
        let before = &before[before.len().saturating_sub(MAX_WORD)..];
        let after = &after[..after.len().min(MAX_WORD)];
        self.times += 1;
        let is_word = |word: &&[u8]| !word.is_empty();
        self.before
            .see(before.rsplit(is_gap).find(is_word), scale, line);
        self.after
            .see(after.split(is_gap).find(is_word), scale, line);
    }

    pub(super) fn report(&self, remarks: &mut Remarks, is_end: bool) {
        if !is_end && self.times < MIN_TIMES {
            return;
        }
        let doubt = |word: &Word, place: &str| {
            let (line, text, part) = (word.line, quoted(&cell_text(&word.text)), word.part);
            format!("line {line}: {text}, {place} the time, may be {part}, and is not read")
        };
        if let (Some(word), false) = (&self.digits.telling, self.digits.is_ruled_out) {
            remarks.warn(format!("{}; {WHOLE_TIME_ADVICE}", doubt(word, "after")));
        }
        for (side, place) in [(&self.before, "before"), (&self.after, "after")] {
            let is_common = side.count * 2 > self.times.min(TRIAL);
            let Some(first) = side.first.as_ref().filter(|_| is_common) else {
                continue;
            };
            let doubt = doubt(first, place);
            if let Some(other) = &side.other {
                let change = format!(
                    "it changes to {} on line {}",
                    quoted(&cell_text(&other.text)),
                    other.line
                );
                remarks.warn(format!("{doubt}; {change}; {WHOLE_TIME_ADVICE}"));
            } else {
                remarks.note(format!("{doubt}; it never changes"));
                let warning = format!("{doubt}; {WHOLE_TIME_ADVICE}");
                remarks.add(Level::WarningIfMoved, warning);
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
    let undotted = word.iter().filter(|&&byte| byte != b'.');
    let letters = || undotted.clone().map(u8::to_ascii_lowercase);
    let is_half = letters().eq(*b"am") || letters().eq(*b"pm");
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
    let is_minutes = |digits: &[u8]| matches!(digits, [b'0' | b'3' | b'4', b'0' | b'5']);
    match word {
        [b'+' | b'-', b'0'..=b'9', .., b':', a, b]
        | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', a, b] => is_minutes(&[*a, *b]),
        [b'+', b'0'..=b'9'] | b"WIB" | b"WITA" => true,
        [b'U', b'T', b'C', b'+' | b'-', ..] | [b'G', b'M', b'T', b'+' | b'-', ..] => true,
        [.., b'T'] if matches!(word.len(), 3..=5) && word.iter().all(u8::is_ascii_uppercase) => {
            !NOT_ZONES.split(' ').any(|other| other.as_bytes() == word)
        }
        [_, _, _] | [_, _, _, _] => named_offset(&word.to_ascii_uppercase()).is_some(),
        _ => word.contains(&b'/') && AREAS.split(' ').any(|it| word.starts_with(it.as_bytes())),
    }
}
