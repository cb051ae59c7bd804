//! `listheap disorder` on records that have more than one thing like a time.

mod reading;

use reading::{reads, refuses};

/// Three records, with `@` running 5, 3, 8 and `%` running 1, 2, 3.
fn records(line: &str) -> String {
    [("5", "1"), ("3", "2"), ("8", "3")]
        .map(|(own, other)| line.replace('@', own).replace('%', other) + "\n")
        .concat()
}

#[test]
fn a_time_that_an_object_repeats_is_one_time() {
    for line in [
        r#"{"when":"2021-07-04T15:06:0@Z","unix":162541116@}"#,
        r#"{"timestamp":"2021-07-04 17:06:0@","ts":162541116@000}"#,
        r#"{"when":"2021-07-04T15:06:0@Z","time":"2021-07-04"}"#,
        // The finer of the two shows the order.
        r#"{"when":"2021-07-04T15:06:00.@Z","ts":1625411160}"#,
        r#"{"when":"2021-07-04T15:06:00Z","ts":1625411160.@}"#,
    ] {
        let notes = reads(records(line), "", &[2, 1, 3]);
        assert!(!notes.contains("warning"), "{notes}");
    }
}

#[test]
fn an_unlikely_time_gives_way_to_a_written_one_with_a_warning() {
    for other in ["1030000001", "1%30000001", "162551116%", r#""1980-01-0%""#] {
        let line = format!(r#"{{"when":"2021-07-04T15:06:0@Z","user":{other}}}"#);
        let notes = reads(records(&line), "", &[2, 1, 3]);
        assert!(notes.contains(r#""user" may hold one too"#), "{notes}");
        let notes = reads(records(&line.replace("when", "ts")), "", &[2, 1, 3]);
        assert!(!notes.contains("warning"), "{notes}");
    }
}

#[test]
fn a_likely_time_is_a_rival_and_a_conventional_name_decides() {
    for line in [
        r#"{"sent":162541116@,"due":"2021-08-0%T00:00:00Z"}"#,
        r#"{"sentAt":162541116@,"due":"2050-08-0%T00:00:00Z"}"#,
        r#"{"time":"2021-08-0%T00:00:00Z","ts":162541116@}"#,
    ] {
        refuses(records(line), "", "several timestamps");
    }
    for time in ["162541116@", r#""2021-07-0@""#] {
        let line = format!(r#"{{"due":"2050-08-0%T00:00:00Z","time":{time}}}"#);
        reads(records(&line), "", &[2, 1, 3]);
    }
}

#[test]
fn a_time_in_the_message_does_not_stand_in_for_one_that_is_not_read() {
    for line in [
        "<13>15:06:0@ host: good until 2030-01-0% 00:00:00",
        r#"ts="15:06:0@" good until 2030-01-0% 00:00:00"#,
        "order id 162541116% shipped",
    ] {
        refuses(records(line), "", "--pattern");
    }
    let seldom = records("at=162541116@ up") + "at=1625411169 expires 2030-01-01 00:00:00\n";
    assert!(reads(seldom, "", &[1]).contains("stands in a sentence"));
}

#[test]
fn am_or_pm_on_a_few_lines_is_read_only_if_it_fits() {
    for day in ["2021-07-04 ", "Jul  4 ", ""] {
        let log = |times: [&str; 3]| times.map(|time| format!("{day}{time} up\n")).concat();
        for times in [
            ["09:00:01", "09:00:02 PM:", "09:00:03"],
            ["09:00:01 PM:", "09:00:02", "09:00:03"],
        ] {
            let notes = reads(log(times), "", &[1, 2, 3]);
            assert!(notes.contains("part of the message"), "{notes}");
        }
        let notes = reads(log(["21:00:01", "09:00:02 PM", "21:00:03"]), "", &[1, 2, 3]);
        assert!(notes.contains("part of the time"), "{notes}");
    }
}
