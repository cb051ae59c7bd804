//! What may follow the time of day in any form: AM or PM, and then a zone.

use super::grammar::{Parser, require};
use super::{Likeness, Suffix, count_leading, is_word};

/// The seconds east of Greenwich of the zone called `name`. The American names are RFC 2822's.
pub(crate) fn named_offset(name: &[u8]) -> Option<i32> {
    let hours = match name {
        b"UTC" | b"GMT" | b"WET" => 0,
        b"WEST" | b"BST" | b"CET" => 1,
        b"CEST" | b"EET" => 2,
        b"EEST" | b"MSK" => 3,
        b"JST" | b"KST" => 9,
        b"AEST" => 10,
        b"AEDT" => 11,
        b"NZST" => 12,
        b"NZDT" => 13,
        b"EDT" => -4,
        b"EST" | b"CDT" => -5,
        b"CST" | b"MDT" => -6,
        b"MST" | b"PDT" => -7,
        b"PST" | b"AKDT" => -8,
        b"AKST" => -9,
        b"HST" => -10,
        _ => return None,
    };
    Some(hours * 3600)
}

impl Parser<'_> {
    /// Reads those that are there. It never fails.
    #[inline(always)]
    pub(super) fn suffixes(&mut self) -> Option<()> {
        if let Some((len, half)) = half_of_day(self.rest()) {
            self.stamp.is_afternoon = Some(half);
            self.at += len;
        }
        if let Some((len, mut offset)) = zone(self.rest()) {
            // Few programs that leave out the year write an offset.
            let is_spaced = self.rest()[0] == b' ';
            if self.stamp.year.is_none() && is_spaced && offset.likeness == Likeness::Nothing {
                offset.likeness = Likeness::Word;
            }
            self.stamp.offset = Some(offset);
            self.at += len;
        }
        Some(())
    }
}

/// Whether a suffix ends where `rest` starts, and is not the start of a host's name or of a number.
fn ends_before(rest: &[u8]) -> bool {
    !matches!(rest, [b'.', next, ..] | [next, ..] if is_word(*next))
}

fn half_of_day(text: &[u8]) -> Option<(usize, Suffix<bool>)> {
    // Java writes a narrow no-break space.
    let ([b' ', word @ ..] | [0xe2, 0x80, 0xaf, word @ ..] | word) = text;
    let [letter @ (b'A' | b'P' | b'a' | b'p'), after @ ..] = word else {
        return None;
    };
    let (rest, likeness) = match after {
        [b'M', rest @ ..] => (rest, Likeness::Nothing),
        [b'm', rest @ ..] => (rest, Likeness::Word),
        [b'.', b'm' | b'M', b'.', rest @ ..]
        | [b'.', b' ', b'm' | b'M', b'.', rest @ ..]
        | [b'.', b'm' | b'M', rest @ ..] => (rest, Likeness::Nothing),
        _ => return None,
    };
    require(ends_before(rest) && !matches!(rest, [b'-', b'a'..=b'z', ..]))?;
    let value = letter.eq_ignore_ascii_case(&b'p');
    Some((text.len() - rest.len(), Suffix { value, likeness }))
}

#[inline(always)]
fn zone(text: &[u8]) -> Option<(usize, Suffix<i32>)> {
    let is_spaced = text.first() == Some(&b' ');
    let word = &text[usize::from(is_spaced)..];
    let (rest, value, likeness) = match word {
        [b'Z', rest @ ..] if is_spaced => (rest, 0, Likeness::Word),
        [b'Z' | b'z', rest @ ..] if !is_spaced => (rest, 0, Likeness::Nothing),
        [b'U', b'T', b'C', signed @ ..] | [b'G', b'M', b'T', signed @ ..]
            if matches!(signed, [b'+' | b'-', b'0'..=b'9', ..]) =>
        {
            let offset = offset(signed)?;
            (offset.rest, offset.seconds, Likeness::Nothing)
        }
        [b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..] => {
            let offset = offset(word)?;
            // After a space, only what is an offset somewhere counts as one.
            let is_in_use = offset.seconds.abs() < 15 * 3600
                && matches!(offset.seconds.abs() / 60 % 60, 0 | 30 | 45);
            require(offset.hour_digits == 2 && (is_in_use || !is_spaced))?;
            let is_bare = is_spaced && !offset.has_minutes;
            require(!(is_bare && matches!(offset.rest, [b',', b'0'..=b'9', ..])))?;
            let likeness = match is_bare {
                true => Likeness::Number,
                false => Likeness::Nothing,
            };
            (offset.rest, offset.seconds, likeness)
        }
        [b'A'..=b'Z', _, b'T' | b'C' | b'K', ..] | [b'A'..=b'Z', _, _, b'T', ..] => {
            let len = count_leading(word, u8::is_ascii_uppercase);
            (&word[len..], named_offset(&word[..len])?, Likeness::Word)
        }
        _ => return None,
    };
    require(ends_before(rest))?;
    Some((text.len() - rest.len(), Suffix { value, likeness }))
}

struct Offset<'a> {
    seconds: i32,
    hour_digits: usize,
    has_minutes: bool,
    rest: &'a [u8],
}

/// Reads a sign, hours, and perhaps minutes.
#[inline(always)]
fn offset(text: &[u8]) -> Option<Offset<'_>> {
    let (sign, text) = text.split_first()?;
    let len = count_leading(text, u8::is_ascii_digit);
    let (hours, minutes, rest): (_, &[u8], _) = match (len, &text[len..]) {
        // A range of times, as in `10:00:01-10:30:00`, has seconds.
        (1 | 2, [b':', _, _, b':', b'0'..=b'9', ..]) => return None,
        (1 | 2, [b':', b'0'..=b'5', b'0'..=b'9', rest @ ..]) => {
            (&text[..len], &text[len + 1..len + 3], rest)
        }
        (1 | 2, rest) => (&text[..len], &[], rest),
        (3 | 4, rest) => (&text[..len - 2], &text[len - 2..len], rest),
        _ => return None,
    };
    let number = |digits: &[u8]| digits.iter().fold(0, |n, it| n * 10 + i32::from(it - b'0'));
    require(number(hours) <= 25 && number(minutes) < 60)?;
    let seconds = number(hours) * 3600 + number(minutes) * 60;
    Some(Offset {
        seconds: if *sign == b'-' { -seconds } else { seconds },
        hour_digits: hours.len(),
        has_minutes: !minutes.is_empty(),
        rest,
    })
}
