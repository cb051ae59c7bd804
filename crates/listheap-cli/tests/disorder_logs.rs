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
