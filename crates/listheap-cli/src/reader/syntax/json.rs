//! The fields of one JSON object, checked and left as they are written, so that no number is rounded.
//!
//! Only one field of each line is wanted. With serde_json passing over the others, the whole command
//! takes about 1.6 times as long. A test holds the two to the same verdicts.

use std::borrow::Cow;

/// Each level takes a frame of the stack.
const MAX_DEPTH: usize = 1_000;

/// How many bytes of a line are valid JSON. If that is all of them, it stops short.
#[derive(Debug)]
pub(crate) struct Invalid(pub(crate) usize);

/// The text of a JSON string, or any other value as it is.
#[inline]
pub(crate) fn text(json: &[u8]) -> Cow<'_, [u8]> {
    match json {
        [b'"', inner @ .., b'"'] if memchr::memchr(b'\\', inner).is_some() => {
            serde_json::from_slice(json)
                .map_or(inner.into(), |text: String| text.into_bytes().into())
        }
        [b'"', inner @ .., b'"'] => inner.into(),
        _ => json.into(),
    }
}

/// Returns the JSON at `path`, in which a dot may lead into an object or be part of a name.
pub(crate) fn find<'a>(object: &'a [u8], path: &[u8]) -> Result<Option<&'a [u8]>, Invalid> {
    let (mut exact, mut nested) = (None, None);
    for_each_field(object, |name, json| {
        if name.first() != path.first() {
            return;
        }
        match path.strip_prefix(name) {
            Some([]) => exact = Some(json),
            Some([b'.', rest @ ..]) if json[0] == b'{' => {
                nested = find(json, rest).ok().flatten().or(nested)
            }
            _ => {}
        }
    })?;
    Ok(exact.or(nested))
}

/// Calls `visit` with each field's name and its JSON.
#[inline]
pub(crate) fn for_each_field<'a>(
    object: &'a [u8],
    visit: impl FnMut(&[u8], &'a [u8]),
) -> Result<(), Invalid> {
    let end = pass_object(object, pass_space(object, 0), 0, visit)?;
    match pass_space(object, end) {
        end if end == object.len() => Ok(()),
        more => Err(Invalid(more)),
    }
}

// Each of these takes where something starts in `json`, and returns where it ends.

#[inline(always)]
fn pass_object<'a>(
    json: &'a [u8],
    at: usize,
    depth: usize,
    mut visit: impl FnMut(&[u8], &'a [u8]),
) -> Result<usize, Invalid> {
    let mut at = pass_mark(json, at, b'{')?;
    while json.get(at) != Some(&b'}') {
        let (end, has_escapes) = pass_string(json, at)?;
        let start = pass_mark(json, end, b':')?;
        let value = &json[start..pass_value(json, start, depth)?];
        match has_escapes {
            true => visit(&text(&json[at..end]), value),
            false => visit(&json[at + 1..end - 1], value),
        }
        at = pass_comma(json, start + value.len(), b'}')?;
    }
    Ok(at + 1)
}

#[inline(always)]
fn pass_value(json: &[u8], at: usize, depth: usize) -> Result<usize, Invalid> {
    match json.get(at) {
        Some(b'"') => Ok(pass_string(json, at)?.0),
        Some(b'{' | b'[') if depth < MAX_DEPTH => pass_nested(json, at, depth + 1),
        Some(b't') => pass_word(json, at, b"true"),
        Some(b'f') => pass_word(json, at, b"false"),
        Some(b'n') => pass_word(json, at, b"null"),
        _ => pass_number(json, at),
    }
}

fn pass_nested(json: &[u8], at: usize, depth: usize) -> Result<usize, Invalid> {
    if json[at] == b'{' {
        return pass_object(json, at, depth, |_, _| {});
    }
    let mut at = pass_space(json, at + 1);
    while json.get(at) != Some(&b']') {
        at = pass_comma(json, pass_value(json, at, depth)?, b']')?;
    }
    Ok(at + 1)
}

/// Also returns whether it has escapes.
#[inline(always)]
fn pass_string(json: &[u8], at: usize) -> Result<(usize, bool), Invalid> {
    let (mut at, mut has_escapes) = (pass_word(json, at, b"\"")?, false);
    loop {
        at = pass_plain_text(json, at);
        at += match json[at..] {
            [b'"', ..] => return Ok((at + 1, has_escapes)),
            [b'\\', escaped, ..] if b"\"\\/bfnrt".contains(&escaped) => 2,
            [b'\\', b'u', ref code @ ..] => {
                match pass_while(code, 0, |it| it.is_ascii_hexdigit()) {
                    4.. => 6,
                    digits => return Err(Invalid(at + 2 + digits)),
                }
            }
            [b'\\', ..] => return Err(Invalid(at + 1)),
            _ => return Err(Invalid(at)),
        };
        has_escapes = true;
    }
}

/// Stops at a quote, a backslash or a control character, and looks at eight bytes at once.
fn pass_plain_text(json: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    // The lowest bit that this sets is in the first byte below `limit`.
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word & (ONES << 7);
    while let Some(word) = json[at..].first_chunk().copied().map(u64::from_le_bytes) {
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let stops = equal(b'"') | equal(b'\\') | below(word, 0x20);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    pass_while(json, at, |byte| !matches!(byte, b'"' | b'\\' | ..0x20))
}

#[inline]
fn pass_number(json: &[u8], mut at: usize) -> Result<usize, Invalid> {
    let pass_digits = |at| match pass_while(json, at, |byte| byte.is_ascii_digit()) {
        end if end > at => Ok(end),
        _ => Err(Invalid(at)),
    };
    at += usize::from(json.get(at) == Some(&b'-'));
    at = match json.get(at) {
        Some(b'0') => at + 1,
        _ => pass_digits(at)?,
    };
    if json.get(at) == Some(&b'.') {
        at = pass_digits(at + 1)?;
    }
    match json[at..] {
        [b'e' | b'E', b'+' | b'-', ..] => pass_digits(at + 2),
        [b'e' | b'E', ..] => pass_digits(at + 1),
        _ => Ok(at),
    }
}

/// Passes to the next item, or to the `closer` of the list.
fn pass_comma(json: &[u8], at: usize, closer: u8) -> Result<usize, Invalid> {
    match pass_mark(json, at, b',') {
        Ok(next) if json.get(next) == Some(&closer) => Err(Invalid(next)),
        Err(Invalid(end)) if json.get(end) == Some(&closer) => Ok(end),
        next => next,
    }
}

/// Passes `mark`, and any space around it.
fn pass_mark(json: &[u8], at: usize, mark: u8) -> Result<usize, Invalid> {
    let end = pass_word(json, pass_space(json, at), &[mark])?;
    Ok(pass_space(json, end))
}

fn pass_word(json: &[u8], at: usize, word: &[u8]) -> Result<usize, Invalid> {
    let pairs = word.iter().zip(&json[at..]);
    let len = pairs.take_while(|(a, b)| a == b).count();
    (len == word.len())
        .then_some(at + len)
        .ok_or(Invalid(at + len))
}

fn pass_space(json: &[u8], at: usize) -> usize {
    pass_while(json, at, |byte| matches!(byte, b' ' | b'\t'))
}

fn pass_while(json: &[u8], mut at: usize, passes: impl Fn(u8) -> bool) -> usize {
    while json.get(at).is_some_and(|&byte| passes(byte)) {
        at += 1;
    }
    at
}

#[cfg(test)]
mod tests {
    use serde::de::IgnoredAny;

    use super::*;

    const OBJECT: &[u8] = br#"{ "a" : [1, -0.5e+3, {"b":null}, [], true ,false], "\u0074":"a long \"text\" \\", "c":{}}"#;

    #[test]
    fn any_edit_gets_the_verdict_of_serde_json() {
        for at in 1..OBJECT.len() {
            let Err(Invalid(valid)) = find(&OBJECT[..at], b"t") else {
                panic!("{at} bytes are no object");
            };
            assert_eq!(valid, at);
            for byte in b"{}[]\",:\\ \t\x0101-+.eux".chunks(1).chain([&[][..]]) {
                for kept in [at, at + 1] {
                    let edited = [&OBJECT[..at], byte, &OBJECT[kept..]].concat();
                    let is_valid = serde_json::from_slice::<IgnoredAny>(&edited).is_ok();
                    let text = edited.escape_ascii();
                    assert_eq!(find(&edited, b"t").is_ok(), is_valid, "{text}");
                }
            }
        }
    }

    #[test]
    fn names_and_strings_are_unescaped() {
        let json = find(OBJECT, b"t").unwrap().unwrap();
        assert_eq!(*text(json), *br#"a long "text" \"#);
    }
}
