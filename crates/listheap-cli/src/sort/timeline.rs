//! Putting the times of all the files on one scale.

use anyhow::{Context, Result, bail, ensure};
use jiff::civil::{Date, Time};

use super::entries::Head;
use super::{Args, Source};
use crate::reader::{Clock, DAY, Moment, Request, Value, YEAR, Zone};

/// The day of a leap year, from 0, that other years lack.
const LEAP_DAY: i64 = 59;

/// Turns one file's values into keys: nanoseconds, or else numbers packed in their order.
#[derive(Clone, Default)]
pub(super) struct Placer {
    /// The power of ten that makes its numbers nanoseconds since 1970, if they are times.
    pub(super) epoch_shift: Option<i64>,
    /// What to add to a time that lacks its year or its date.
    start: Start,
    zone: Option<Zone>,
}

#[derive(Clone, Copy, Default)]
enum Start {
    #[default]
    AsWritten,
    /// A year or a day after that of other files which lack it too.
    Later(i64),
    Year(i16),
    Midnight(i128),
}

impl Placer {
    #[inline(always)]
    pub(super) fn key(&mut self, value: Value) -> Result<i128> {
        match value {
            Value::Time(moment) if matches!(self.start, Start::AsWritten) => Ok(moment.instant()),
            Value::Number(number) if self.epoch_shift.is_none() => Ok(number.key()),
            _ => self.moment(value).map(Moment::instant),
        }
    }

    fn moment(&mut self, value: Value) -> Result<Moment> {
        let mut moment = match value {
            Value::Time(moment) => moment,
            Value::Number(number) => {
                let nanoseconds = self.epoch_shift.and_then(|shift| number.scaled(shift));
                Moment::since_1970(
                    nanoseconds.context("the number is too far from 1970 to be a time")?,
                )
            }
        };
        (moment.clock, moment.nanoseconds) = match self.start {
            Start::AsWritten => return Ok(moment),
            Start::Later(period) => (moment.clock, moment.nanoseconds + i128::from(period)),
            Start::Year(year) => (Clock::Dated, in_year(moment.nanoseconds as i64, year)?),
            Start::Midnight(midnight) => (Clock::Dated, midnight + moment.nanoseconds),
        };
        if let Some(zone) = &mut self.zone {
            zone.apply(&mut moment);
        }
        Ok(moment)
    }

    pub(super) fn remark(&self, request: &Request) {
        self.zone.iter().for_each(|zone| zone.remark(request));
    }
}

fn midnight(date: Date) -> i128 {
    Moment::dated(date, Time::MIN, None).nanoseconds
}

/// Dates `time`, which counts leap years from the start of `first_year`.
fn in_year(time: i64, first_year: i16) -> Result<i128> {
    let (year, time) = (
        first_year + time.div_euclid(YEAR) as i16,
        time.rem_euclid(YEAR),
    );
    let new_year = Date::new(year, 1, 1)?;
    let lacks_day = !new_year.in_leap_year();
    ensure!(
        !(lacks_day && time / DAY == LEAP_DAY),
        "29 February is no day of {year}; --year gives the year of the first entry"
    );
    Ok(midnight(new_year) + i128::from(time - i64::from(lacks_day && time / DAY > LEAP_DAY) * DAY))
}

/// Returns a placer for each file, judging by its first entry.
pub(super) fn align(sources: &[Source], heads: &[Head], args: &Args) -> Result<Vec<Placer>> {
    let zone = args.reading.zone.as_ref().map(Zone::new);
    let mut placers = vec![
        Placer {
            zone,
            ..Placer::default()
        };
        sources.len()
    ];
    let firsts = heads
        .iter()
        .enumerate()
        .filter_map(|(file, head)| Some((file, head.first?)));
    let firsts: Vec<(usize, Value)> = firsts.collect();

    let is_no_time = |(_, first): &&(usize, Value)| matches!(first, Value::Number(number) if number.epoch_shift().is_none());
    if let Some(&(numbers, _)) = firsts.iter().find(is_no_time) {
        if let Some(&(times, _)) = firsts
            .iter()
            .find(|(_, first)| matches!(first, Value::Time(_)))
        {
            bail!(
                "{} has numbers, and {} has times",
                sources[numbers].name,
                sources[times].name
            );
        }
        return Ok(placers);
    }
    let mut moments = Vec::new();
    for &(file, first) in &firsts {
        if let Value::Number(number) = first {
            placers[file].epoch_shift = number.epoch_shift();
        }
        moments.push((file, placers[file].moment(first)?));
    }
    let mut scales = Vec::new();
    for (&(file, moment), &(_, first)) in moments.iter().zip(&firsts) {
        let source = &sources[file];
        placers[file].start = source.blame(start(moment, &moments, source, args))?;
        scales.push((
            &source.name,
            source.blame(placers[file].clone().moment(first))?.scale(),
        ));
    }
    if let Some(pair) = scales.windows(2).find(|pair| pair[0].1 != pair[1].1) {
        let [(name, scale), (other_name, other)] = [pair[0], pair[1]];
        let advice = match args.reading.zone {
            _ if scale.clock != other.clock => {
                "--date gives the day on which a file of times of day starts"
            }
            Some(_) => "a zone with summer time needs --year or --date too",
            None => {
                "--zone gives the zone of times that have no offset, as in --zone UTC or --zone Europe/Paris"
            }
        };
        bail!("{name} starts with {scale}, and {other_name} with {other}; {advice}");
    }
    Ok(placers)
}

/// Where a file starts whose first time is `own`, beside the `firsts` of all.
fn start(own: Moment, firsts: &[(usize, Moment)], source: &Source, args: &Args) -> Result<Start> {
    let on = |clock| {
        firsts
            .iter()
            .filter(move |(_, first)| first.clock == clock)
            .map(|(_, first)| first.nanoseconds)
    };
    let (period, name, option) = match (
        own.clock,
        args.year.or(args.date.map(Date::year)),
        args.date,
    ) {
        (Clock::Dated, ..) => return Ok(Start::AsWritten),
        (Clock::Yearless, Some(year), _) => return Ok(Start::Year(year)),
        (Clock::TimeOfDay, _, Some(date)) => return Ok(Start::Midnight(midnight(date))),
        (Clock::Yearless, ..) => (YEAR, "year", "--year"),
        (Clock::TimeOfDay, ..) => (DAY, "day", "--date"),
    };
    if let (Clock::Yearless, Some(dated)) = (own.clock, on(Clock::Dated).next()) {
        let about = (1970 + dated / i128::from(YEAR / 366 * 365)).clamp(3, 9_000) as i16;
        let distance = |year| {
            Some((
                in_year(own.nanoseconds as i64, year).ok()?.abs_diff(dated),
                year,
            ))
        };
        let (_, year) = (about - 8..=about + 4)
            .filter_map(distance)
            .min()
            .context("no year fits")?;
        source.request.warn(format_args!(
            "its times have no year, and are taken to start in {year}, nearest to another file's start; --year says otherwise"
        ));
        return Ok(Start::Year(year));
    }
    // Starts that are close across the turn of a year or a day are taken to lie across it.
    let behind = on(own.clock).max().unwrap_or(0) - own.nanoseconds;
    let is_after_turn = behind > i128::from(period / 4 * 3);
    if behind > i128::from(period / 2) {
        let which = if is_after_turn {
            format!("the {name} after")
        } else {
            format!("the same {name} as")
        };
        source.request.warn(format_args!(
            "it is taken to start in {which} another file, which is a guess; {option} puts them in the same"
        ));
    }
    Ok(if is_after_turn {
        Start::Later(period)
    } else {
        Start::AsWritten
    })
}
