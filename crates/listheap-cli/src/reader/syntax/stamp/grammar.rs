//! Each form of timestamp, as the parts that it has in turn.
//!
//! The parts of the common forms are always inlined, so that the stamp stays in registers.

use super::{Form, Likeness, Stamp, Suffix, count_leading, is_word};

const MONTHS: [&[u8; 3]; 12] = [
    b"jan", b"feb", b"mar", b"apr", b"may", b"jun", b"jul", b"aug", b"sep", b"oct", b"nov", b"dec",
];
const WEEKDAYS: [&[u8; 3]; 7] = [b"mon", b"tue", b"wed", b"thu", b"fri", b"sat", b"sun"];

type Grammar = fn(&mut Parser) -> Option<()>;

/// Each form with its name and its grammar, in the order of [`Form`]. Of two that start at one place,
/// the earlier applies. None leaves its day and month in doubt.
pub(super) const FORMS: [(Form, &str, Grammar); 14] = [
    (Form::Iso, "ISO 8601 or log4j", |it| it.iso()),
    (Form::IsoBasic, "ISO 8601", |it| it.iso_basic()),
    (Form::Db2, "Db2", |it| it.db2()),
    (Form::CommonLog, "common log", |it| it.common_log()),
    (Form::DayMonthYear, "day-month-year", |it| {
        it.day_month_year()
    }),
    (Form::YearMonthDay, "year-month-day", |it| {
        it.year_month_day()
    }),
    (Form::Ctime, "ctime", |it| it.ctime()),
    (Form::MonthDayYear, "month-day-year", |it| {
        it.month_day_year()
    }),
    (Form::Syslog, "syslog", |it| it.syslog()),
    (Form::Glog, "glog", |it| it.glog()),
    (Form::Logcat, "logcat", |it| it.logcat()),
    (Form::TimeThenDate, "time-then-date", |it| {
        it.time_then_date()
    }),
    (Form::TimeOfDay, "time-of-day", |it| it.time_of_day()),
    (Form::Epoch, "epoch", |it| it.epoch()),
];

const _: () = {
    let mut index = 0;
    while index < FORMS.len() {
        assert!(FORMS[index].0 as usize == index);
        index += 1;
    }
};

/// A place in a line, and the parts read so far. A method that fails may leave both anywhere.
#[derive(Clone)]
pub(super) struct Parser<'a> {
    line: &'a [u8],
    pub(super) at: usize,
    pub(super) stamp: Stamp,
}

/// The commonest form by itself, so that a caller can have its parts in registers.
#[inline(always)]
pub(super) fn parse_iso(line: &[u8], start: usize) -> Option<Stamp> {
    let mut parser = Parser::new(line, start);
    parser.iso()?;
    parser.finish(Form::Iso, start)
}

pub(super) fn parse(form: Form, line: &[u8], start: usize) -> Option<Stamp> {
    let mut parser = Parser::new(line, start);
    FORMS[form as usize].2(&mut parser)?;
    parser.finish(form, start)
}

pub(super) fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

#[inline]
fn position(names: &[&[u8; 3]], text: &[u8]) -> Option<usize> {
    let start = text.first_chunk::<3>()?.map(|it| it.to_ascii_lowercase());
    names.iter().position(|&name| *name == start)
}

pub(crate) fn is_month(word: &[u8]) -> bool {
    word.len() == 3 && position(&MONTHS, word).is_some()
}

pub(crate) fn is_weekday(word: &[u8]) -> bool {
    word.len() == 3 && position(&WEEKDAYS, word).is_some()
}

/// The forms.
impl Parser<'_> {
    #[inline(always)]
    fn iso(&mut self) -> Option<()> {
        self.numeric_date()?;
        require(
            self.eat(b"T") || self.eat(b" - ") || self.eat(b"  ") || self.one_of(b" \tt").is_some(),
        )?;
        self.hour_and_minute()?;
        if let [b':', b'0'..=b'9', b'0'..=b'9', ..] = self.rest() {
            self.second()?;
        }
        self.suffixes()
    }

    fn iso_basic(&mut self) -> Option<()> {
        self.recent_year()?;
        self.packed_month_and_day()?;
        self.one_of(b"Tt")?;
        self.stamp.hour = self.digits(2)? as i8;
        self.stamp.minute = self.digits(2)? as i8;
        self.stamp.second = self.digits(2)? as i8;
        self.fraction();
        self.suffixes()
    }

    fn db2(&mut self) -> Option<()> {
        self.numeric_date()?;
        self.one_of(b"-")?;
        self.stamp.hour = self.digits(2)? as i8;
        self.one_of(b".")?;
        self.stamp.minute = self.digits(2)? as i8;
        self.one_of(b".")?;
        self.stamp.second = self.digits(2)? as i8;
        self.fraction();
        Some(())
    }

    fn common_log(&mut self) -> Option<()> {
        self.day_and_month(b"/")?;
        self.year()?;
        self.one_of(b": ")?;
        self.clock()
    }

    fn day_month_year(&mut self) -> Option<()> {
        self.weekday();
        self.day_and_month(b"- ")?;
        self.year()?;
        self.one_of(b" ")?;
        self.clock()
    }

    fn year_month_day(&mut self) -> Option<()> {
        self.recent_year()?;
        self.one_of(b" -/")?;
        self.weekday();
        self.month_and_day(b" -/")?;
        self.one_of(b" ")?;
        self.clock()
    }

    fn ctime(&mut self) -> Option<()> {
        self.syslog()?;
        let capitals = count_leading(
            self.rest().get(1..).unwrap_or_default(),
            u8::is_ascii_uppercase,
        );
        if self.peek() == b' ' && matches!(capitals, 3..=5) {
            self.stamp.unread = self.at;
            self.at += 1 + capitals;
        }
        self.one_of(b" ")?;
        self.recent_year()?;
        // What follows the year tells it from a syslog host that starts with digits.
        require(match self.rest() {
            [] => true,
            [b':', next, ..] => next.is_ascii_whitespace(),
            [next, ..] => !is_word(*next) && !b":.-".contains(next),
        })
    }

    fn month_day_year(&mut self) -> Option<()> {
        self.weekday();
        self.month_and_day(b" ")?;
        self.eat(b",");
        self.one_of(b" ")?;
        self.year()?;
        self.eat(b",");
        self.one_of(b" ")?;
        self.clock()
    }

    fn syslog(&mut self) -> Option<()> {
        self.weekday();
        self.month_and_day(b" ")?;
        self.one_of(b" ")?;
        self.clock()
    }

    fn glog(&mut self) -> Option<()> {
        require(self.at == 0)?;
        self.one_of(b"IWEF")?;
        if self.rest().get(4).is_some_and(u8::is_ascii_digit) {
            self.year()?;
        }
        self.packed_month_and_day()?;
        self.one_of(b" ")?;
        self.clock()
    }

    /// Only the level that follows tells that the month comes first.
    fn logcat(&mut self) -> Option<()> {
        require(self.at == 0)?;
        let month = self.digits(2)? as i8;
        self.one_of(b"-")?;
        self.stamp.month_and_day = Some((month, self.digits(2)? as i8));
        self.one_of(b" ")?;
        self.clock()?;
        let is_number = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
        let words = self.rest().split(|&byte| byte == b' ');
        let mut words = words.filter(|word| !word.is_empty());
        let level = match words.next()? {
            [level, b'/', ..] => level,
            process if is_number(process) && is_number(words.next()?) => match words.next()? {
                [level] => level,
                _ => return None,
            },
            _ => return None,
        };
        require(b"VDIWEF".contains(level))
    }

    fn time_then_date(&mut self) -> Option<()> {
        self.clock()?;
        self.eat(b",");
        self.one_of(b" ")?;
        self.weekday();
        match self.rest() {
            [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => self.numeric_date()?,
            [b'0'..=b'9', ..] => self
                .day_and_month(b"-/ ")
                .and_then(|()| self.recent_year())?,
            _ => {
                self.month_and_day(b" ")?;
                self.eat(b",");
                self.one_of(b" ")?;
                self.recent_year()?;
            }
        }
        // A date that has a time of its own is another timestamp.
        let mut after = self.clone();
        require(after.one_of(b" T:").is_none() || after.hour_and_minute().is_none())
    }

    fn time_of_day(&mut self) -> Option<()> {
        require(matches!(self.line[..self.at], [] | [b'[']))?;
        self.clock()
    }

    /// Ten digits of seconds that start with 1 or 2 are a time from 2001 to 2065.
    fn epoch(&mut self) -> Option<()> {
        let before = self.line[..self.at].last();
        let is_apart = before.is_none_or(|byte| b" \t[(=\":,;|".contains(byte));
        require(is_apart && matches!(self.peek(), b'1' | b'2'))?;
        let len = count_leading(self.rest(), u8::is_ascii_digit);
        require(matches!(len, 10 | 13 | 16 | 19))?;
        let whole = self.digits(len)?;
        if self.peek() == b'.' {
            self.fraction();
        }
        let fraction = self.stamp.nanoseconds / 10i64.pow(len as u32 - 10);
        self.stamp.nanoseconds = whole * 10i64.pow(19 - len as u32) + fraction;
        let (value, likeness) = (0, Likeness::Nothing);
        self.stamp.offset = Some(Suffix { value, likeness });
        require(
            !matches!(self.rest(), [b'.' | b'-' | b'/', next, ..] | [next, ..] if is_word(*next)),
        )
    }
}

/// The parts that forms share.
impl<'a> Parser<'a> {
    fn new(line: &'a [u8], at: usize) -> Self {
        let stamp = Stamp::default();
        Self { line, at, stamp }
    }

    fn finish(mut self, form: Form, start: usize) -> Option<Stamp> {
        require(!self.peek().is_ascii_digit())?;
        (self.stamp.form, self.stamp.span) = (form, start..self.at);
        if self.stamp.unread == 0 {
            self.stamp.unread = self.at;
        }
        Some(self.stamp)
    }

    #[inline(always)]
    fn numeric_date(&mut self) -> Option<()> {
        self.year()?;
        self.one_of(b"-/.")?;
        let month = self.short_number()?;
        self.one_of(b"-/.")?;
        self.stamp.month_and_day = Some((month, self.short_number()?));
        Some(())
    }

    fn packed_month_and_day(&mut self) -> Option<()> {
        self.stamp.month_and_day = Some((self.digits(2)? as i8, self.digits(2)? as i8));
        Some(())
    }

    /// Reads `5 Mar `, with one of `marks` for each space.
    #[inline(always)]
    fn day_and_month(&mut self, marks: &[u8]) -> Option<()> {
        let day = self.short_number()?;
        self.one_of(marks)?;
        self.stamp.month_and_day = Some((self.month()?, day));
        self.one_of(marks).map(drop)
    }

    #[inline(always)]
    fn month_and_day(&mut self, marks: &[u8]) -> Option<()> {
        let month = self.month()?;
        self.one_of(marks)?;
        self.eat(b" ");
        self.stamp.month_and_day = Some((month, self.short_number()?));
        Some(())
    }

    fn month(&mut self) -> Option<i8> {
        let index = position(&MONTHS, self.rest())?;
        self.at += 3;
        Some(index as i8 + 1)
    }

    fn weekday(&mut self) {
        if position(&WEEKDAYS, self.rest()).is_some() {
            match self.rest()[3..] {
                [b',', b' ', ..] => self.at += 5,
                [b' ', ..] => self.at += 4,
                _ => {}
            }
        }
    }

    fn year(&mut self) -> Option<()> {
        self.stamp.year = Some(self.digits(4)? as i16);
        Some(())
    }

    /// A year in a place where another number may stand.
    fn recent_year(&mut self) -> Option<()> {
        require(matches!(self.rest(), [b'1', b'9', ..] | [b'2', b'0', ..]))?;
        self.year()
    }

    #[inline(always)]
    fn clock(&mut self) -> Option<()> {
        self.hour_and_minute()?;
        self.second()?;
        self.suffixes()
    }

    #[inline(always)]
    fn hour_and_minute(&mut self) -> Option<()> {
        self.stamp.hour = self.short_number()?;
        self.one_of(b":")?;
        self.stamp.minute = self.digits(2)? as i8;
        Some(())
    }

    #[inline(always)]
    fn second(&mut self) -> Option<()> {
        self.one_of(b":")?;
        self.stamp.second = self.digits(2)? as i8;
        self.fraction();
        Some(())
    }

    #[inline(always)]
    fn fraction(&mut self) {
        let [b'.' | b',' | b':', digits @ ..] = self.rest() else {
            return;
        };
        let (mut len, mut value) = (0, 0);
        for digit in digits.iter().take_while(|byte| byte.is_ascii_digit()) {
            if len < 9 {
                value = value * 10 + i64::from(digit - b'0');
            }
            len += 1;
        }
        if len > 0 {
            self.stamp.nanoseconds = value * 10i64.pow(9 - len.min(9) as u32);
            self.stamp.fraction = self.at..self.at + 1 + len;
            self.at += 1 + len;
        }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.line[self.at..]
    }

    /// The next byte, or zero at the end.
    fn peek(&self) -> u8 {
        self.line.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn eat<const LEN: usize>(&mut self, text: &[u8; LEN]) -> bool {
        let is_there = self.rest().first_chunk() == Some(text);
        self.at += if is_there { LEN } else { 0 };
        is_there
    }

    #[expect(
        clippy::manual_contains,
        reason = "this unrolls, where `contains` calls `memchr`"
    )]
    fn one_of(&mut self, bytes: &[u8]) -> Option<u8> {
        let next = self.peek();
        require(bytes.iter().any(|&byte| byte == next))?;
        self.at += 1;
        Some(next)
    }

    #[inline(always)]
    fn digits(&mut self, len: usize) -> Option<i64> {
        let mut value = 0;
        for digit in self.rest().get(..len)? {
            require(digit.is_ascii_digit())?;
            value = value * 10 + i64::from(digit - b'0');
        }
        self.at += len;
        Some(value)
    }

    /// One digit or two.
    #[inline(always)]
    fn short_number(&mut self) -> Option<i8> {
        Some(self.digits(2).or_else(|| self.digits(1))? as i8)
    }
}
