//! Puts the times of all the files on one scale, by giving each file's plan its anchor.

use anyhow::{Context, Result, bail};
use jiff::civil::Date;

use super::input::Input;
use crate::reader::{Anchor, Clock, DAY, Moment, Value, YEAR};

/// Sets the anchor of each plan, going by the first entry of every file.
pub(super) fn align(inputs: &mut [Input]) -> Result<()> {
    let names = Vec::from_iter(inputs.iter().map(|input| &*input.source.name));
    let mut inputs = Vec::from_iter(inputs.iter_mut().filter(|input| input.first.is_some()));
    let Some(firsts) = Option::<Vec<_>>::from_iter(inputs.iter().map(|it| it.first_time())) else {
        let is_time = |input: &&&mut Input| matches!(input.first, Some(Value::Time(_)));
        let numbers = inputs.iter().find(|input| input.first_time().is_none());
        return match numbers.zip(inputs.iter().find(is_time)) {
            Some((a, b)) => bail!(
                "{} has numbers, and {} has times",
                a.source.name,
                b.source.name
            ),
            None => Ok(()),
        };
    };
    // A file whose year or date is given counts as dated, when that of another has to be guessed.
    let stated = inputs.iter().zip(&firsts).map(|(input, &first)| {
        stated_anchor(input, first)
            .and_then(|anchor| anchor.apply(first).ok())
            .unwrap_or(first)
    });
    let (stated, mut scales) = (Vec::from_iter(stated), Vec::new());
    for (input, &first) in inputs.iter_mut().zip(&firsts) {
        let source = input.source;
        input.plan.anchor = match stated_anchor(input, first) {
            Some(anchor) => anchor,
            None => source.blame(guess_anchor(input, first, &stated, &names))?,
        };
        let mut scale = source.blame(input.plan.anchor.apply(first))?.scale();
        scale.has_offset |= scale.clock == Clock::Dated && input.plan.zone.is_some();
        scales.push((source, scale));
    }
    if let Some(pair) = scales.windows(2).find(|pair| pair[0].1 != pair[1].1) {
        let [(source, scale), (other_source, other)] = [pair[0], pair[1]];
        let without_offset = pair[usize::from(scale.has_offset)].0;
        let advice = if scale.clock != other.clock {
            "--date gives the day on which a file of times of day starts"
        } else if without_offset.options.zone.is_some() {
            "a zone with summer time needs --year or --date too"
        } else {
            "--zone gives the zone of times that have no offset, as in --zone UTC or --zone Europe/Paris"
        };
        let (name, other_name) = (&source.name, &other_source.name);
        bail!("{name} starts with {scale}, and {other_name} with {other}; {advice}");
    }
    Ok(())
}

/// The anchor of a file whose first time is `own`, if the file or its options settle that.
fn stated_anchor(input: &Input, own: Moment) -> Option<Anchor> {
    let (year, date) = (input.source.options.year, input.source.options.date);
    match (input.first?, own.clock) {
        (Value::Number(number), _) => number.to_decimal().epoch_shift().map(Anchor::Epoch),
        (_, Clock::Dated) => Some(Anchor::None),
        (_, Clock::Yearless) => year.or(date.map(Date::year)).map(Anchor::Year),
        (_, Clock::TimeOfDay) => date.map(Anchor::Date),
    }
}

/// Guesses the anchor of a file whose first time is `own`, from the `firsts` and `names` of all the files.
fn guess_anchor(
    input: &mut Input,
    own: Moment,
    firsts: &[Moment],
    names: &[&str],
) -> Result<Anchor> {
    let (period, name, option) = match own.clock {
        Clock::Yearless => (YEAR, "year", "year"),
        _ => (DAY, "day", "date"),
    };
    let on = |clock| firsts.iter().filter(move |first| first.clock == clock);
    if let (Clock::Yearless, Some(dated)) = (own.clock, on(Clock::Dated).next()) {
        let about = (1970 + dated.nanoseconds / i128::from(365 * DAY)).clamp(3, 9_000) as i16;
        let distance = |year| {
            let time = Anchor::Year(year).apply(own).ok()?;
            Some((time.nanoseconds.abs_diff(dated.nanoseconds), year))
        };
        // The range reaches a leap year, in case the file starts on 29 February.
        let nearest = (about - 8..=about + 4).filter_map(distance).min();
        let (_, year) = nearest.context("no year fits")?;
        input.remarks.warn(format!(
            "its times have no year, and are taken to start in {year}, nearest to another file's start; --year says otherwise"
        ));
        return Ok(Anchor::Year(year));
    }
    // Files that start just either side of New Year, or of midnight, are taken to lie across it.
    let latest = on(own.clock).map(|first| first.nanoseconds).max();
    let behind = latest.unwrap_or(0) - own.nanoseconds;
    let (anchor, which) = match behind > i128::from(period / 4 * 3) {
        true => (Anchor::Later(period), format!("the {name} after")),
        false => (Anchor::None, format!("the same {name} as")),
    };
    // Logs that are rotated each day all start at about the same time of day.
    let own_name = &input.source.name;
    let is_rotated = |other: &&str| other.len() > own_name.len() && other.starts_with(own_name);
    if behind > i128::from(period / 12) || (period == DAY && names.iter().any(is_rotated)) {
        input.remarks.warn(format!(
            "it is taken to start in {which} another file, which is a guess; --for FILE {option}= gives each file's own, and --{option} one for all"
        ));
    }
    Ok(anchor)
}
