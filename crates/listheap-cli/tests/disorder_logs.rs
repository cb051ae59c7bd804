//! `listheap disorder` on logs as programs write them.

mod reading;

use reading::{reads, refuses, run};

const TRACE: &str =
    "java.io.IOException: lease ended 1999-01-01 00:00:00, \"retrying\n\tat a.B.c(B.java:7)\n";

/// Three entries in the order 2, 1, 3, with `@` in `line` standing for the digit that differs.
fn log(line: &str, between: &str) -> String {
    ["5", "3", "8"]
        .map(|digit| line.replace('@', digit) + "\r\n")
        .join(between)
}

#[track_caller]
fn max_lateness(file: &str) -> f64 {
    let (output, stderr) = run(file.as_bytes(), "");
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).expect(&stderr);
    json["max_lateness"].as_f64().unwrap()
}

#[test]
fn logs_need_no_option() {
    for (line, form) in [
        ("2021-07-04 15:06:07,@00 INFO [main] a, b, c", "log4j"),
        (
            "[2021-07-04 15:06:07,00@] WARN until 2030-01-01 00:00:00",
            "log4j",
        ),
        ("2021-07-04 15:06:0@, Info    CBS    Loaded", "log4j"),
        ("2021-07-04T15:06:07.@Z\tINFO\tmain.go:1\tup", "ISO 8601"),
        ("\x1b[2m2021-07-04 15:06:0@\x1b[0m | INFO | up", "ISO 8601"),
        ("<34>1 2021-07-04T15:06:0@+02:00 host su - - up", "ISO 8601"),
        (
            "api.log.2021-07-04_16:00:00 2021-07-04 15:06:0@.000 up",
            "ISO 8601",
        ),
        (
            "level=info time=\"2021-07-04T15:06:0@Z\" msg=up",
            "ISO 8601",
        ),
        (
            "::1 - - [04/Jul/2021:15:06:0@ -0700] \"GET /a,b HTTP/1.1\" 200 5",
            "common log",
        ),
        (
            "[Sun Jul 04 15:06:07.@00000 2021] [core:error] denied",
            "ctime",
        ),
        (
            "Jul  4 15:06:0@ host ftpd[7]: since Fri Jun 17 07:07:00 2005",
            "syslog",
        ),
        ("Jul\u{a0}4 15:06:0@ hôte su: up", "syslog"),
        ("E0704 15:06:07.00000@    1 node.go:9] down", "glog"),
        ("15:06:07.@00 [main] INFO a.B - up", "time-of-day"),
    ] {
        let notes = reads(log(line, TRACE), "", &[2, 1, 3]);
        assert!(
            notes.contains(form) && notes.contains("skipped 4 lines"),
            "{notes}"
        );
    }
    for line in ["2021-07-04 15:06:07,@00", "Sun Jul  4 15:06:0@ 2021"] {
        reads(log(line, ""), "", &[2, 1, 3]);
    }
}

#[test]
fn what_stands_before_the_time_may_vary() {
    let file = " INFO main 2021-07-04 15:06:05 a\nERROR [pool 1] 2021-07-04 15:06:03 b\n \
        INFO Flush Writer 2021-07-04 15:06:08 c\n";
    reads(file, "", &[2, 1, 3]);
    reads(
        "- 7 Jul 4 15:06:05 a\nFATAL 7 Jul 4 15:06:03 b\n",
        "",
        &[2, 1],
    );
}

#[test]
fn entries_may_print_numbers() {
    reads(
        log("2021-07-04 15:06:0@ rows:\n7\n7\n7", ""),
        "",
        &[2, 1, 3],
    );
}

#[test]
fn offsets_and_zone_names_count() {
    reads(
        "2021-10-31 02:59:00 CEST a\n2021-10-31 02:01:00 CET b\n",
        "",
        &[1, 2],
    );
    reads(
        "h - - [31/Oct/2021:02:59:00 +0200] a\nh - - [31/Oct/2021:02:01:00 +0100] b\n",
        "",
        &[1, 2],
    );
    refuses(
        "2021-07-04T15:06:07Z a\n2021-07-04T15:06:07 b\n",
        "",
        "but line 1 has a time with an offset",
    );
}

#[test]
fn times_without_a_year_or_a_date_turn_over() {
    let file = "Dec 31 23:59:58 a\nJan  1 00:00:01 b\nDec 31 23:59:59 c\nJan  1 00:00:02 d\n";
    assert!(reads(file, "", &[1, 3, 2, 4]).contains("1 new year, from line 2"));
    assert_eq!(max_lateness(file), 2.0);
    assert_eq!(max_lateness("Jan  1 00:00:01 a\nDec 31 23:59:59 b\n"), 2.0);
    assert_eq!(max_lateness("Mar  1 00:00:01 a\nFeb 28 23:59:59 b\n"), 2.0);
    assert_eq!(max_lateness("Mar  1 00:00:01 a\nFeb 29 23:59:59 b\n"), 2.0);
    reads("Jan 20 10:00:00 a\nDec  5 10:00:00 b\n", "", &[1, 2]);
    assert_eq!(max_lateness("23:59:58 a\n00:00:01 b\n23:59:59 c\n"), 2.0);
}

#[test]
fn a_doubtful_log_is_refused_with_an_option_that_reads_it() {
    for (line, option) in [
        (
            "21/07/04 15:06:0@ INFO token from 2020-01-01 00:00:00",
            "--date-format '%y/%m/%d~%H:%M:%S'",
        ),
        (
            "210704 15060@ 148 INFO dfs.DataNode: up",
            "--date-format '%y%m%d~%H%M%S'",
        ),
        (
            "1625411167.@00 9 TCP_MISS/200 GET",
            r"--pattern '^\W*([\d.]+)' --date-format '%s%.f'",
        ),
        (
            "[   12.@00000] usb 1-1: new device",
            r"--pattern '^\[~*([\d.]+)\]'",
        ),
        (
            "2021-07-04 15:06:07,@00,INFO,up",
            r"--pattern '\d{4}-[^,]*,\d{3}'",
        ),
    ] {
        refuses(log(line, ""), "", &option.replace('~', " "));
        reads(log(line, ""), &option.replace('\'', ""), &[2, 1, 3]);
    }
    let log4j = log("2021-07-04 15:06:07,@00 INFO up", "");
    refuses(&log4j, "-c 1", "seems to mark milliseconds");
    refuses(&log4j, "--date-format %F~%T", "the time seems to go on");
    refuses(log("2021-07-04 15:06:07:@ up", ""), "", "may be a fraction");
    let mixed = log("2021-07-04 15:06:0@ up", &"04.07. 15:06:07 up\n".repeat(2));
    refuses(mixed, "", "4 lines with a time in another place or form");
    let (_, advice) = run(b"day\nSun 4 July 2021\n", "-c day");
    assert!(
        advice.contains("--date-format") && !advice.contains("--text"),
        "{advice}"
    );
}

#[test]
fn a_table_with_timestamps_is_no_log() {
    reads("Exported 2021-07-04 15:06:07\nsize\n30\n4\n", "", &[2, 1]);
    reads("Sun Jul  4 15:06:07 2021\n30\n4\n", "", &[2, 1]);
    reads("2021-07-04T15:06:07Z 2021-07-04T15:06:01Z", "", &[2, 1]);
    for (header, line) in [
        ("", "2021-07-04 15:06:07,1@"),
        ("", "2021-07-04T15:06:07Z\t2021-07-04T15:06:0@Z\tup"),
        ("time,status\n", "2021-07-04 15:06:07,@00"),
        ("id,note\n", "@,due 2021-07-04 15:06:07"),
    ] {
        refuses(header.to_owned() + &log(line, ""), "", "--column");
    }
    reads(log("Jul  4 15:06:0@,up", ""), "-c 1", &[2, 1, 3]);
}

#[test]
fn a_pattern_takes_its_group_or_its_match() {
    let file = log("id=9 seq=@0 ok", "restarted\n");
    assert!(reads(&file, r"--pattern seq=(\d+)", &[2, 1, 3]).contains("skipped 2 lines"));
    reads(&file, r"--pattern \d\d", &[2, 1, 3]);
    reads(b"caf\xe9 5\ncafe 3\n", r"--pattern ^.{4}~(\d)", &[2, 1]);
    refuses(&file, "--pattern took", "no line matches");
}

#[test]
fn json_lines_by_field() {
    let line = r#"{"id":170000000000000000@,"a.b":1.00@,"a":{"t":"2021-07-04T15:06:0@Z"}}"#;
    for args in ["-c id", "-c a.b", "-c a.t", ""] {
        reads(log(line, ""), args, &[2, 1, 3]);
    }
    let gaps = log(line, "{\"id\":null}\npanic!\n") + "{\"id\":17";
    let notes = reads(gaps, "-c id", &[2, 1, 3]);
    for note in [
        "2 objects without",
        "2 lines of other text",
        "line 8, the last",
    ] {
        assert!(notes.contains(note), "{notes}");
    }
    refuses(
        log(line, "{\"id\":\n"),
        "-c id",
        "line 2: it is not valid JSON",
    );
    refuses(
        log(line, ""),
        "-c ts",
        r#"the fields are "a.b", "a.t", "id""#,
    );
    refuses(
        r#"{"a":"2021-07-04T15:06Z","b":"2021-07-04T15:07Z"}"#,
        "",
        "several timestamps",
    );
    refuses("[\n  {\"id\": 1}\n]\n", "-c id", "not one object a line");
}

/// A log with a line for each of `times`, which take the place of `@` in `line`.
fn log_of(line: &str, times: &[&str]) -> String {
    times
        .iter()
        .map(|time| line.replace('@', time) + "\n")
        .collect()
}

#[track_caller]
fn warns(file: impl AsRef<[u8]>, args: &str, ranks: &[u32], doubt: &str) {
    let notes = reads(file, args, ranks);
    let is_told = |line: &str| line.starts_with("warning") && line.contains(doubt);
    assert!(notes.lines().any(is_told), "{notes}");
}

/// Every form that has a time of day, with `@` for that and what follows it.
const FORMS: [&str; 9] = [
    "2021-07-04 @ up",
    "h - - [04/Jul/2021:@] up",
    "04-Jul-2021 @ up",
    "[Sun Jul  4 @ 2021] up",
    "Jul 4, 2021 @ up",
    "2021 Jul  4 @ up",
    "Jul  4 @ host up",
    "@ 2021-07-04 up",
    "@ up",
];

#[test]
fn every_form_reads_the_half_of_the_day_and_the_zone() {
    for line in FORMS {
        for times in [
            ["11:30:00 AM", "12:30:00 PM", "01:30:00 PM"],
            ["12:30:00 a.m.", "11:30:00 a.m.", "1:30:00 p.m."],
            ["11:30:00am", "12:30:00pm", "01:30:00pm"],
            ["01:45:00 PDT", "01:15:00 PST", "10:00:00 UTC"],
            ["09:45:00 UTC+5:30", "08:15:00 GMT+3", "03:00:00 GMT-3"],
            ["02:45:00+02:00", "02:15:00 +0100", "02:00:00Z"],
        ] {
            let notes = reads(log_of(line, &times), "", &[1, 2, 3]);
            assert!(!notes.contains("not read"), "{notes}");
        }
    }
}

#[test]
fn a_changing_word_that_may_be_part_of_the_time_is_told() {
    for line in FORMS.iter().filter(|line| !line.starts_with("@ 2021")) {
        for times in [
            ["02:45:00 ACDT", "02:15:00 ACST"],
            ["02:45:00 +2:00", "02:15:00 +1"],
            ["02:45:00 (Asia/Baku)", "02:15:00 (Asia/Aden)"],
        ] {
            warns(log_of(line, &times), "", &[2, 1], "may be a zone");
        }
    }
    let dates = ["02:45:00 04/07/2021", "02:15:00 05/07/2021"];
    warns(log_of("@ up", &dates), "", &[2, 1], "may be a date");
    let years = ["[2020] Jul  4 15:06:07", "[2021] Jul  4 15:06:05"];
    warns(log_of("@ up", &years), "", &[2, 1], "may be a year");
    let halves = log_of("at @ up", &["11:00:00 AM", "01:00:00 PM"]);
    warns(halves, r"--pattern ([\d:]{8})", &[2, 1], "may be AM or PM");
    let zones = log_of("04.07.21 @ up", &["02:45:00 CEST", "02:15:00 CET"]);
    warns(zones, "--date-format %d.%m.%y~%T", &[2, 1], "may be a zone");
    let verbs = log_of("2021-07-04 15:06:07 @ /", &["GET", "POST", "PUT"]);
    assert!(!reads(verbs, "", &[1, 1, 1]).contains("warning"));
}

#[test]
fn a_message_is_not_taken_for_a_zone() {
    let readings = |values: [&str; 3]| log_of("2021-07-04 15:06:0@ volts", &values);
    reads(readings(["1 -03.25", "2 +01.5", "3 +02,5"]), "", &[1, 2, 3]);
    warns(
        readings(["1 -03", "2 +01", "3 +02"]),
        "",
        &[1, 2, 3],
        "part of the message",
    );
    warns(
        readings(["1 -03", "2 -02", "3 -02"]),
        "",
        &[3, 1, 2],
        "an offset in hours",
    );
    let words = log_of(
        "Jul  4 10:06:0@",
        &["1 up", "2 WEST gate", "3 pm restarted", "4 up", "5 up"],
    );
    warns(words, "", &[1, 2, 3, 4, 5], "2 times followed by");
}

#[test]
fn of_two_times_the_name_or_the_leading_place_decides() {
    // `@` runs 5, 3, 8 and `%` runs 1, 2, 3.
    let file = |line: &str| {
        [("5", "1"), ("3", "2"), ("8", "3")]
            .map(|(own, other)| line.replace('@', own).replace('%', other) + "\n")
            .concat()
    };
    for line in [
        r#"{"until":"2030-01-0%T00:00:00Z","timestamp":162541116@000000}"#,
        r#"{"sent":162541116%,"ts":"2021-07-04T15:06:0@Z"}"#,
        r#"{"orderId":162541116%,"at":"2021-07-04T15:06:0@Z"}"#,
        r#"{"date":"2021-07-0@","time":"15:06:0%"}"#,
        r#"until=2030-01-0%T00:00:00Z msg="was time=162541116%" time=162541116@.5"#,
        "at=2021-07-04T15:06:0@Z until=2030-01-0%T00:00:00Z",
        "162541116@123456789 lease until 2030-01-0% 00:00:00",
        "db_1 | [162541116@] lease until 2030-01-0% 00:00:00",
        "db_1 | 15:06:0@ lease until 2030-01-0% 00:00:00",
        "2021-07-04 15:06:0@ got ts=162541116%",
        "162541116@ 2021-07-04 15:06:0@ the same time twice",
    ] {
        reads(file(line), "", &[2, 1, 3]);
    }
    for line in [
        r#"{"made":162541116@000,"until":"2030-01-0%T00:00:00Z"}"#,
        r#"{"ts":162541116@,"time":162541116%}"#,
        "level=info made=162541116@ until=2030-01-0%T00:00:00Z",
        "INFO 162541116@ lease until 2030-01-0% 00:00:00",
        "162541116% 2021-07-04 15:06:0@ an id, perhaps",
    ] {
        refuses(file(line), "", "several timestamps");
    }
    let fields = file("level=info a=2021-07-04 15:06:0@ b=\"2030-01-0%\" note=\"n=%\" n=@");
    for (column, ranks) in [("a", [2, 1, 3]), ("b", [1, 2, 3]), ("n", [2, 1, 3])] {
        reads(&fields, &format!("-c {column}"), &ranks);
    }
}

#[test]
fn epochs_are_times_in_any_unit() {
    let times = [
        "1625411167",
        "1625411165500",
        "1625411166250000",
        "1625411168000000000",
    ];
    for line in [
        "@ up, at last",
        "\x1b[36mweb-1  |\x1b[0m {\"ts\":@}",
        "level=info ts=@",
    ] {
        reads(log_of(line, &times), "", &[3, 1, 2, 4]);
        assert_eq!(max_lateness(&log_of(line, &times)), 1.5);
    }
    reads(
        log_of(
            "@    95 192.0.2.1 TCP_MISS/200",
            &["1625411167.5", "1625411167.25"],
        ),
        "",
        &[2, 1],
    );
    reads(
        log_of("{\"ts\":@}", &["1625411167", "0", "1625411168"]),
        "",
        &[2, 1, 3],
    );
}

#[test]
fn a_log_may_change_its_form() {
    let file =
        "2021/07/04 15:06:05 a\n2021/07/04 15:06:08 b\n1234567890 rows\n04-Jul-2021 15:06:07 c\n";
    warns(file, "", &[1, 3, 2], "(line 3)");
    let file = "[2021-07-04 17:06:06] a\n[1625411165] b\n[1625411167] c\n";
    warns(file, "", &[3, 1, 2], "taken as UTC");
    reads(file, "--zone +02:00", &[2, 1, 3]);
}

#[test]
fn each_container_may_write_its_time_its_own_way() {
    let text = "web-1 | 2021-07-04T15:06:05Z up\n";
    let object = "api-1 | {\"msg\":\"up\",\"ts\":1625411163}\n";
    reads([text, object, text].concat(), "", &[2, 1, 2]);
    reads([object, text, object].concat(), "", &[1, 2, 1]);
    let bare = [text, object, text]
        .map(|line| &line["web-1 | ".len()..])
        .concat();
    warns(bare, "", &[1, 1], "another place or form (line 2)");
}

#[test]
fn a_stray_time_turns_over_no_year_and_no_day() {
    let days = |dates: &[&str]| log_of("@ 10:00:00 host up", dates);
    for (dates, ranks) in [
        (
            &["Sep  9", "Jan  1", "Jan  1", "Sep 10", "Sep 11"],
            [2, 1, 1, 3, 4],
        ),
        (
            &["Dec  1", "Dec  2", "Jan  1", "Dec  3", "Dec  4"],
            [2, 3, 1, 4, 5],
        ),
        (
            &["Feb  2", "Feb  3", "Oct 30", "Feb  4", "Feb  5"],
            [2, 3, 1, 4, 5],
        ),
    ] {
        warns(days(dates), "", &ranks, "taken as late (line");
    }
    warns(
        days(&["Sep  9", "Feb  1", "Jun  1", "Sep 10"]),
        "",
        &[1, 2, 3, 4],
        "1 new year",
    );
    let clock = |times: &[&str]| log_of("@ up", times);
    warns(
        clock(&["15:00:00", "00:00:03", "15:00:09"]),
        "",
        &[2, 1, 3],
        "taken as late",
    );
    warns(
        clock(&["18:00:00", "08:00:00"]),
        "",
        &[2, 1],
        "a new day would look the same",
    );
    warns(
        clock(&["05:00:00", "20:00:00"]),
        "",
        &[1, 2],
        "forward of over 12 hours",
    );
    warns(clock(&["23:00:00", "01:00:00"]), "", &[1, 2], "1 new day");
    assert!(!reads(clock(&["10:00:05", "10:00:03"]), "", &[2, 1]).contains("warning"));
}

#[test]
fn a_leap_second_stands_between_its_neighbours() {
    let times = [
        "06-30t23:59:60.5",
        "06-30t23:59:59.999999",
        "06-30t23:59:60.25",
        "07-01t00:00:00",
    ];
    reads(log_of("2015-@z up", &times), "", &[3, 1, 2, 4]);
    reads(log_of("2015-@z", &times[1..]), "", &[1, 2, 3]);
}

#[test]
fn zeros_left_by_a_crash_hide_no_entry() {
    for len in [8, 3_000, 300_000] {
        let zeros = "\0".repeat(len);
        let file = format!("{zeros}15:06:05 a\n{zeros}15:06:03 cut sh{zeros}15:06:08 c\n");
        assert!(reads(file, "", &[2, 1, 3]).contains("3 runs of zero bytes"));
    }
    refuses(
        b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0",
        "",
        "not a text file",
    );
}
