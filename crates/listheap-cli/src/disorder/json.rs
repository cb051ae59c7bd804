//! The findings as a program reads them.

use listheap_disorder::Profile;
use serde::Serialize;

use super::Findings;
use super::lateness::{Cover, Delay};
use super::race::Lap;
use super::sequence::Unit;

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    profile: &'a Profile,
    #[serde(flatten)]
    lateness: Lateness,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'static str>,
    covers: &'a [Cover; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    keys: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    worst_keys: Option<Vec<Key<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    race: Option<&'a [Lap]>,
}

#[derive(Serialize)]
struct Lateness {
    late: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_lateness: Option<Delay>,
    window: usize,
    latest_line: Option<u64>,
}

#[derive(Serialize)]
struct Key<'a> {
    key: &'a str,
    count: usize,
    #[serde(flatten)]
    lateness: Lateness,
}

pub(super) fn of<'a>(findings: &'a Findings) -> serde_json::Result<String> {
    let (lateness, by) = (&findings.lateness, findings.by.as_ref());
    let latest_lines = &findings.latest_lines;
    let key = |(index, key): (usize, &'a String)| {
        let group: &super::lateness::Group = &lateness.worst[index];
        Key {
            key,
            count: group.count,
            lateness: Lateness {
                late: group.late,
                max_lateness: group.delay,
                window: group.window,
                latest_line: Some(latest_lines[index]),
            },
        }
    };
    serde_json::to_string(&Json {
        profile: &findings.profile,
        lateness: Lateness {
            late: lateness.late,
            max_lateness: lateness.of_all().delay,
            window: lateness.of_all().window,
            latest_line: latest_lines.first().copied(),
        },
        unit: findings.unit.map(|unit| match unit {
            Unit::Nanoseconds => "seconds",
            Unit::Own | Unit::Thousandths => "input",
        }),
        covers: &lateness.covers,
        keys: by.map(|by| by.keys),
        worst_keys: by.map(|by| by.worst.iter().enumerate().map(key).collect()),
        race: findings.laps.as_deref(),
    })
}
