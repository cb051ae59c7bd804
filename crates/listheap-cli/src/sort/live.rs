//! A pipe, put in order as it comes, within a delay or a window.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::str::FromStr;

use anyhow::{Context, Result, bail};
use jiff::SignedDuration;
use listheap_algos::ReorderBuffer;

use super::entries::Entries;
use super::input::Source;
use super::piece::Piece;
use crate::memory::{self, Room};
use crate::reader::{Anchor, Decimal, HOUR, Remarks, Tally, Value};
use crate::terminal::{self, counted};

/// A time that leaps by an hour and so many delays may be a wrong clock's.
const DELAYS_IN_A_LEAP: i128 = 100;

#[derive(Clone, Copy, Debug)]
pub(super) enum Delay {
    /// As `disorder` gives it: in seconds for times, and for numbers in their own unit.
    Bare(Decimal),
    Time(SignedDuration),
}

impl FromStr for Delay {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let bare = Decimal::parse(text)
            .filter(|number| number.scaled(9).is_some())
            .map(Self::Bare);
        let delay = bare.or_else(|| text.parse().ok().map(Self::Time));
        delay
            .filter(|_| !text.starts_with('-') && !text.ends_with("ago"))
            .ok_or("expected a time such as 5s, 250ms or 2m, or a number")
    }
}

/// How far the watermark trails the newest key.
#[derive(Clone, Copy)]
enum Trail {
    Nanoseconds(i128),
    Number(Decimal),
}

/// The newest key that is believed.
struct Front {
    trail: Trail,
    newest: Option<i128>,
    /// A key that leapt ahead. Unless the next follows it, it only waits, and makes no other late.
    leap: Option<i128>,
}

impl Front {
    /// Returns the watermark once `key` has come.
    fn see(&mut self, key: i128) -> Option<i128> {
        let leap_len = match self.trail {
            Trail::Nanoseconds(delay) => delay.saturating_mul(DELAYS_IN_A_LEAP),
            Trail::Number(_) => i128::MAX,
        };
        let leap_len = leap_len.saturating_add(HOUR.into());
        let is_near = |ahead: i128, behind: i128| ahead.saturating_sub(behind) <= leap_len;
        let followed = self.leap.take().filter(|&leap| is_near(leap, key));
        self.newest = self.newest.max(followed);
        if self.newest.is_some_and(|newest| is_near(key, newest)) {
            self.newest = self.newest.max(Some(key));
        } else {
            self.leap = Some(key);
        }
        self.newest.map(|newest| match self.trail {
            Trail::Nanoseconds(delay) => newest.saturating_sub(delay),
            Trail::Number(delay) => Decimal::from_key(newest).above(delay).key(),
        })
    }
}

type Shared = RefCell<Piece>;

pub(super) struct Live<'a> {
    source: &'a Source,
    entries: Entries<'a>,
    held: ReorderBuffer<i128, Rc<Shared>>,
    front: Option<Front>,
    /// The entry that came last, while it is held and more of its lines may come.
    open: Weak<Shared>,
    /// An entry that came too late, and leaves right after those that are ready.
    overdue: Option<Rc<Shared>>,
    told: Remarks,
    late: Tally,
    room: Room,
    /// How the pipe ended. What is held is written even after a fault.
    end: Option<Result<()>>,
}

impl<'a> Live<'a> {
    pub(super) fn new(
        source: &'a Source,
        entries: Entries<'a>,
        delay: Option<Delay>,
        window: Option<usize>,
        room: Room,
    ) -> Result<Self> {
        let shift = match entries.reader.plan().anchor {
            Anchor::Epoch(shift) => shift,
            _ => 9,
        };
        let has_times = !matches!(entries.first, Some(Value::Number(_)));
        let trail = match (delay, has_times) {
            (None, _) => None,
            (Some(Delay::Time(delay)), true) => Some(Trail::Nanoseconds(delay.as_nanos())),
            (Some(Delay::Bare(delay)), true) => delay.scaled(shift).map(Trail::Nanoseconds),
            (Some(Delay::Bare(delay)), false) => Some(Trail::Number(delay)),
            (Some(Delay::Time(_)), false) => {
                bail!("its values are no times, so --delay takes a plain number")
            }
        };
        Ok(Self {
            source,
            entries,
            held: ReorderBuffer::with_max_held(window.unwrap_or(usize::MAX)),
            front: trail.map(|trail| Front {
                trail,
                newest: None,
                leap: None,
            }),
            open: Weak::new(),
            overdue: None,
            told: Remarks::default(),
            late: Tally::default(),
            room,
            end: None,
        })
    }

    pub(super) fn next(&mut self) -> Result<Option<Piece>> {
        loop {
            let ready = self.held.pop_ready().or_else(|| self.overdue.take());
            let ready = ready.or_else(|| self.end.as_ref().and_then(|_| self.held.flush().next()));
            if let Some(piece) = ready.and_then(Rc::into_inner).map(RefCell::into_inner) {
                self.room.give_back(piece.bytes.len() + size_of::<Shared>());
                return Ok(Some(piece));
            }
            if let Some(end) = &mut self.end {
                return std::mem::replace(end, Ok(())).map(|()| None);
            }
            match self.read() {
                Ok(None) => {}
                Ok(piece) => return Ok(piece),
                Err(error) => {
                    self.warn(false)?;
                    self.end(Err(error));
                }
            }
        }
    }

    /// Takes in the next lines. Returns them if they go on an entry that has just left.
    fn read(&mut self) -> Result<Option<Piece>> {
        // A stream may never end, so its warnings are printed before it is waited for.
        if self.entries.reader.lines.is_drained() {
            self.warn(false)?;
        }
        let Some((key, bytes)) = self.entries.next_lines()? else {
            let end = self.warn(true);
            self.end(end);
            return Ok(None);
        };
        let (open, held) = (self.open.upgrade(), self.held.len());
        if key.is_none() && open.is_none() {
            let (key, bytes) = (Piece::AT_ONCE, memory::copy(bytes)?);
            return Ok(Some(Piece { key, bytes }));
        }
        let cost = bytes.len() + key.map_or(0, |_| size_of::<Shared>());
        let room = self.room.take(cost, held * size_of::<(i128, Rc<Shared>)>());
        room.with_context(|| {
            format!("cannot hold more than {held} entries; a smaller --window bounds them")
        })?;
        let Some(key) = key else {
            if let Some(open) = open {
                memory::extend(&mut open.borrow_mut().bytes, bytes)?;
            }
            return Ok(None);
        };
        let bytes = memory::copy(bytes)?;
        let entry = Rc::new(RefCell::new(Piece { key, bytes }));
        self.open = Rc::downgrade(&entry);
        if let Some(watermark) = self.front.as_mut().and_then(|front| front.see(key)) {
            self.held.advance(watermark);
        }
        if let Err(late) = self.held.push(key, entry) {
            self.overdue = Some(late.0);
            self.late.add(self.entries.line);
            self.tell_late(false);
        }
        Ok(None)
    }

    /// Prints the warnings that are new. At the end, it also prints those whose counts have grown.
    fn warn(&mut self, is_end: bool) -> Result<()> {
        let mut remarks = Remarks::default();
        let checked = self.entries.reader.report(&mut remarks, is_end);
        remarks.remove_told(&self.told, is_end);
        self.source.warn(&remarks);
        self.told.append(remarks);
        checked
    }

    /// A stream may never end, so the count is told each time that it has grown tenfold, and at the end.
    fn tell_late(&self, is_end: bool) {
        let (count, line) = (self.late.count, self.late.first_line);
        let is_power_of_ten = || count == 10u64.pow(count.ilog10());
        if count > 0 && is_end != is_power_of_ten() {
            let (name, entries) = (&self.source.name, counted(count, "late entry"));
            let warning = format!(
                "{name}: {entries} written at once, out of order, from line {line}; a longer --delay or --window waits for such"
            );
            terminal::report("warning", warning);
        }
    }

    fn end(&mut self, end: Result<()>) {
        self.tell_late(true);
        self.end = Some(end);
    }
}
