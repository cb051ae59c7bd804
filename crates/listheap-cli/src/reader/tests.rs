//! Checks the plans that detection makes, and the times that reading by them gives.

use clap::Parser;

use super::plan::{ColumnReason, Format};
use super::syntax::log_line::{Finder, Place, Site};
use super::syntax::stamp::Form;
use super::*;

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    options: Options,
}

fn reader<'a>(text: &'a str, args: &str) -> Reader<'a> {
    let Command { options } = Command::parse_from([""].into_iter().chain(args.split_whitespace()));
    let lines = Lines::open(Box::new(text.as_bytes()), &options, Mode::Once).unwrap();
    open(lines, &options, &mut Remarks::default()).unwrap()
}

fn format(text: &str, args: &str) -> Format {
    reader(text, args).plan().format.clone()
}

#[test]
fn a_log_has_a_form_and_a_place() {
    for (text, form, place) in [
        ("2021-07-04 15:06:07 up", Form::Iso, Place::START),
        ("web-1 | Jul  4 15:06:07 up", Form::Syslog, Place::START),
        (
            "h [04/Jul/2021:15:06:07] up",
            Form::CommonLog,
            Place::Bracket,
        ),
        ("INFO 1625411167 up", Form::Epoch, Place::SECOND_WORD),
    ] {
        let Format::Log(log) = format(text, "") else {
            panic!("{text}")
        };
        assert_eq!(log.finder, Finder::Form(form), "{text}");
        assert!(matches!(log.site, Site::Place(at, _) if at == place));
        assert_eq!(log.has_containers, text.starts_with("web-1"));
    }
}

#[test]
fn json_lines_have_a_path() {
    for (text, args, path, date_path) in [
        (r#"{"a":{"at":1625411167}}"#, "", "a.at", None),
        (r#"{"t":"15:06:07","d":"2021-07-04"}"#, "", "t", Some("d")),
        (r#"{"ts":1625411167,"Seq":5}"#, "-c seq", "Seq", None),
        ("{\"ts\":1625411167}\n{\"time\":1625411169}", "", "ts", None),
    ] {
        let Format::JsonLines(json) = format(text, args) else {
            panic!("{text}")
        };
        assert_eq!((&*json.path, json.date_path.as_deref()), (path, date_path));
    }
}

#[test]
fn a_table_has_a_dialect_a_header_and_a_column() {
    // The comments take the header past the end of the sample.
    let far = "# a licence\n".repeat(25_000) + "n\n5\n3\n";
    for (text, delimiter, header, column) in [
        ("Export\nn;at\n1;2021-07-04\n", Some(b';'), 2, 1),
        ("#Fields: time ip\n15:06:07 a\n", Some(b' '), 1, 0),
        (&far, None, 25_001, 0),
    ] {
        let Format::Table(it) = format(text, "") else {
            panic!("{text}")
        };
        assert_eq!((it.dialect.delimiter, it.column), (delimiter, Some(column)));
        assert_eq!(it.header_line, Some(header));
        assert_eq!(it.reason == ColumnReason::HoldsTimes, it.width > 1);
    }
}

#[test]
fn times_are_read_in_their_unit_and_zone() {
    // Each is the options, the time of day at Greenwich on 4 July 2021, and the file.
    for case in [
        "|15:06:07.089|2021-07-04 15:06:07,089 up",
        "|15:06:07|h - - [04/Jul/2021:08:06:07 -0700] up",
        "|15:06:07|Jul 4, 2021 5:06:07 PM CEST up",
        "|15:06:07.5|level=info ts=1625411167500",
        "|15:06:07.25|{\"ts\":1625411167250000}",
        "|15:06:07.000000001|n,at\n1,1625411167000000001",
        "|15:06:07|date;time\n2021-07-04;15:06:07",
        "|15:06:07|#Date: 2021-07-04 00:00:00\n#Fields: time a\n15:06:07 x",
        "|15:06:07|- 1625411160 a\n- 1625411161 b\nFATAL 1625411167 c",
        "--date-format %d.%m.%y_%T|15:06:07|04.07.21_15:06:07 up",
        "--zone America/New_York|15:06:07|2021-07-04 11:06:07 up",
        "--zone UTC|15:06:07|2021-07-04 09:06:07 CST up",
        "--zone Asia/Shanghai|15:06:07|2021-07-04 23:06:07 CST up",
        "--zone Asia/Manila|15:06:07|2021-07-04 23:06:07 PST",
        "--zone Asia/Shanghai|15:06:07|2021-07-04 08:06:07 PDT up",
    ] {
        let [args, time, text] = Vec::from_iter(case.split('|'))[..] else {
            panic!("{case}")
        };
        assert_eq!(
            last_time(text, args),
            format!("2021-07-04T{time}Z"),
            "{case}"
        );
    }
}

#[test]
fn a_repeated_hour_goes_back_only_by_a_little() {
    for (second, utc) in [("02:45", "00:45"), ("02:18", "00:18"), ("02:00", "01:00")] {
        let text = format!("2021-10-31 02:20:00 a\n2021-10-31 {second}:00 b\n");
        let time = last_time(&text, "--zone Europe/Paris");
        assert_eq!(time, format!("2021-10-31T{utc}:00Z"));
    }
}

fn last_time(text: &str, args: &str) -> String {
    let mut reader = reader(text, args);
    let last =
        std::iter::from_fn(|| reader.next().unwrap().map(|_| reader.value().copied())).last();
    let Some(Value::Time(time)) = last.flatten() else {
        panic!("{text}")
    };
    let time = jiff::Timestamp::from_nanosecond(time.instant());
    time.unwrap().to_string()
}
