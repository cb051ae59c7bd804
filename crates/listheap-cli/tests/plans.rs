//! `--explain` and `--for`, and files on which a guess or a fault could cost the order or a line.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Output, Stdio};

use tempfile::TempDir;

const LISTHEAP: &str = env!("CARGO_BIN_EXE_listheap");
const LOG: &str = "2021-07-04T10:00:01Z a\n2021-07-04T10:00:03Z c\n";

/// A folder with `files` in it, and the command to run there. In `args`, `~` is a space within one.
fn command(files: &[(&str, impl AsRef<[u8]>)], args: &str) -> (TempDir, Command) {
    let (folder, mut command) = (TempDir::new().unwrap(), Command::new(LISTHEAP));
    command.args(args.split(' ').map(|arg| arg.replace('~', " ")));
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        command.arg(name);
    }
    command.current_dir(&folder).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    (folder, command)
}

fn run(files: &[(&str, impl AsRef<[u8]>)], args: &str) -> Output {
    let (_folder, mut command) = command(files, args);
    command.output().unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Checks the last letter of each line of `sort`'s output, and returns its warnings.
#[track_caller]
fn orders(files: &[(&str, &str)], args: &str, letters: &str) -> String {
    let output = run(files, format!("sort {args}").trim());
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    assert!(output.status.success(), "{stderr}");
    let last = |line: &str| line.chars().rfind(char::is_ascii_alphabetic);
    assert_eq!(
        String::from_iter(stdout.lines().filter_map(last)),
        letters,
        "{stderr}"
    );
    stderr
}

#[track_caller]
fn fails(output: Output, status: i32, cause: &str) {
    let stderr = text(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{stderr}");
    assert!(stderr.contains(cause), "{stderr}");
}

#[test]
fn explain_shows_each_plan_and_the_times_as_understood() {
    let syslog = "Dec 31 23:00:00 h a\n  trace\nJan  1 01:00:00 h b\n";
    let files = [
        ("a", syslog),
        ("odd", "1/2/21 10:00:00 x\n"),
        ("b", "n;at\n1;1625411167500\n"),
    ];
    let output = run(&files, "sort --explain --year 2020 --zone Europe/Paris");
    let words =
        Vec::from_iter(text(&output.stdout).split_whitespace().map(str::to_owned)).join(" ");
    for part in [
        "a format log",
        "syntax syslog (--date-format) zone Europe/Paris",
        "starts in 2020 (--year) first 2020-12-31T23:00:00+01:00, on line 1",
        "last 2021-01-01T01:00:00+01:00, on line 3 lines 2 entries, and 1 line with no time",
        "b format table, split at ';', header on line 1",
        "in column 2, \"at\" (--column, --pattern) syntax epoch",
        "first 2021-07-04T15:06:07.5Z",
    ] {
        assert!(words.contains(part), "{part}: {words}");
    }
    fails(output, 1, "odd: line 1");
    let alone = text(&run(&files[..1], "disorder --explain").stdout);
    assert!(
        alone.contains("Jan 1 01:00:00 (year +1)") && !alone.contains("late"),
        "{alone}"
    );
}

#[test]
fn for_overrides_an_option_for_the_files_that_match() {
    let files = [
        ("x", "2021-07-04 10:00:01 a\n2021-07-04 10:00:03 c\n"),
        ("eu/p[1].log", "2021-07-04 12:00:02 b\n"),
    ];
    orders(&files, "--zone UTC", "acb");
    orders(&files, "--for *.log zone=Europe/Paris --zone UTC", "abc");
    orders(
        &files,
        "--for * zone=UTC --for eu/p[1].log zone=+02:00",
        "abc",
    );
    let files = [
        ("x", LOG),
        ("us", "07/04/2021 10:00:02 b\n"),
        ("j", r#"{"p":1625392809,"q":1625392800,"m":"d"}"#),
    ];
    orders(
        &files,
        "--for us date-format=%m/%d/%Y~%T --for j column=p --zone UTC",
        "abcd",
    );
    for (setting, cause) in [
        ("y zone=UTC", "matches none"),
        ("x zone=Mars", "expected UTC"),
        ("x zone", "OPTION=VALUE"),
        ("x delay=5", "the options are"),
    ] {
        fails(run(&files, &format!("sort --for {setting}")), 2, cause);
    }
}

#[test]
fn a_guessed_year_or_day_is_a_warning_that_for_settles() {
    let years = [
        ("old", "Oct  5 10:00:00 h a\n"),
        ("new", "Jun  5 10:00:00 h b\n"),
    ];
    assert!(orders(&years, "", "ba").contains("--for FILE year="));
    assert_eq!(orders(&years, "--year 2021 --for old year=2020", "ab"), "");
    let days = [("app.1", "00:00:09 a\n"), ("app", "00:00:04 b\n")];
    assert!(orders(&days, "", "ba").contains("--for FILE date="));
    assert_eq!(
        orders(&days, "--date 2021-07-05 --for *.1 date=2021-07-04", "ab"),
        ""
    );
}

#[test]
fn a_time_that_may_be_misread_is_a_warning() {
    for (file, doubt) in [
        (
            "Day,Time,m\n2,08:00:00,b\n1,09:00:00,a\n",
            "may give the date",
        ),
        (
            "date,hour,m\n2021-07-04,9,b\n2021-07-04,8,a\n",
            "may give the time of day",
        ),
        (
            r#"{"ts":{"tv_sec":1625411167,"tv_usec":5}}"#,
            "may give the fraction",
        ),
        (
            "time=2021-07-04T10:00:00 utc_offset=2 m=a\n",
            "may give the zone",
        ),
        (
            "Jul  4 10:00:01 000250 b\nJul  4 10:00:02 100000 a\n",
            "may be a fraction",
        ),
        ("wrote 2500000000 x\nwrote 1200000000 y\n", "leap by years"),
        (
            "{\"free\":2500000000}\n{\"free\":1200000000}\n",
            "leap by years",
        ),
        (
            "Job b\nat 2021-07-04 10:00:02\nJob a\nat 2021-07-04 10:00:01\n",
            "first line of its entry",
        ),
        (
            "2021-07-04 10:00:01.5 rows\n2021-05-01 00:00:00 x\n",
            "far from those before",
        ),
    ] {
        let stderr = text(&run(&[("x", file)], "sort").stderr);
        assert!(
            stderr.contains(doubt) && stderr.contains("--"),
            "{file}: {stderr}"
        );
    }
    for file in [
        "{\"ts\":1625411167,\"duration_ms\":5,\"offset\":3}\n",
        "2021-07-04 10:00:01 200 GET\n2021-07-04 10:00:02 404 GET\n",
        "Starting\n2021-07-04 10:00:01 up\n at x\n2021-07-04 10:00:02 up\n",
    ] {
        assert_eq!(text(&run(&[("x", file)], "sort").stderr), "", "{file}");
    }
}

#[test]
fn one_bad_part_stops_nothing() {
    for odd in ["nothing to log z\n", "4242\nz\n"] {
        assert!(orders(&[("x", LOG), ("odd", odd)], "", "zac").contains("odd: it has no time"));
    }
    fails(
        run(&[("x", LOG), ("odd", "at 1/2/2021 x\n")], "sort"),
        1,
        "odd: ",
    );
    fails(run(&[("odd", "nothing\nto log\n")], "sort"), 1, "odd: ");
    let json = "{\"ts\":1625411167,\"m\":\"c\"}\n{\"m\":\"d\n{\"x\":NaN,\"ts\":1625411165,\"m\":\"b\"}\n{\"ts\":1625411161,\"m\":\"a";
    assert!(orders(&[("x", json)], "", "abcd").contains("3 lines of broken JSON"));
    let rows = "2021-07-04 10:00:02;E;b\nTraceback c\n2021-07-04 10:00:01;I;a\n";
    assert!(orders(&[("x", rows)], "", "abc").contains("cannot be read (line 2)"));
}

#[test]
fn only_sort_takes_a_year_or_a_date() {
    for setting in ["year=2021", "date=2021-07-04"] {
        let args = format!("disorder --for a {setting}");
        fails(run(&[("a", LOG)], &args), 2, "options of sort alone");
    }
}

#[test]
fn late_entries_that_tie_keep_their_order_when_not_all_fit_in_memory() {
    // So many files leave each a small share of the memory for very late entries.
    let names = Vec::from_iter((0..200).map(|file| file.to_string()));
    let mut lines = Vec::from_iter((0..9000).map(|at| {
        let is_late = at > 2000 && at % 3 > 0;
        // The log stands still at the end, so that there the same time is always as late.
        let time = if is_late { at % 5 } else { 10 + at.min(4000) };
        let padding = "x".repeat(at * 37 % 200);
        format!("{} entry {at} {padding}\n", 1_625_411_000 + time)
    }));
    let mut files = Vec::from_iter(names.iter().map(|name| (&**name, String::new())));
    files[0].1 = lines.concat();
    lines.sort_by(|a, b| a[..10].cmp(&b[..10]));
    assert!(text(&run(&files, "sort").stdout) == lines.concat());
}

#[test]
fn disorder_reads_a_single_row_and_names_its_unit() {
    let json = |file: &str, args: &str| -> serde_json::Value {
        serde_json::from_slice(&run(&[("x", file)], args).stdout).unwrap()
    };
    assert_eq!(
        json("#Fields: time a b\n10:00:01 x 200\n", "disorder --json")["count"],
        1
    );
    for (args, lateness, unit) in [
        ("disorder --json", 2, "seconds"),
        ("disorder --json -c ts", 2000, "input"),
    ] {
        let found = json("{\"ts\":1625411167000}\n{\"ts\":1625411165000}\n", args);
        assert_eq!(
            (&found["max_lateness"], &found["unit"]),
            (&lateness.into(), &unit.into())
        );
    }
}

#[test]
fn a_legacy_encoding_keeps_its_bytes() {
    // A character that has two codes, one whose second byte is `|`, and a byte that is none.
    let (b, a) = (
        &b"2021-07-04 10:00:02 \x87\x90 \x83\x7c\n"[..],
        &b"2021-07-04 10:00:01 \xff\n"[..],
    );
    let files = [("é", [b, a].concat())];
    assert_eq!(
        run(&files, "sort --encoding shift_jis").stdout,
        [a, b].concat()
    );
    let label = "é: ".as_bytes();
    assert_eq!(
        run(&files, "sort -H --encoding shift_jis").stdout,
        [label, a, label, b].concat()
    );
    let mixed = run(
        &[("j", b), ("u", "2021-07-04 10:00:03 é\n".as_bytes())],
        "sort --for j encoding=shift_jis",
    );
    assert_eq!(
        text(&mixed.stdout),
        "2021-07-04 10:00:02 ≒ ポ\n2021-07-04 10:00:03 é\n"
    );
}

#[test]
fn xz_bzip2_and_a_long_zstd_window_are_read() {
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(b"5\n3\n").unwrap();
    let mut zstd = zstd::Encoder::new(Vec::new(), 1).unwrap();
    zstd.window_log(28).unwrap();
    zstd.write_all(b"5\n3\n").unwrap();
    for packed in [bzip2.finish().unwrap(), zstd.finish().unwrap(), XZ.to_vec()] {
        assert_eq!(
            text(&run(&[("x", packed.repeat(2))], "sort").stdout),
            "3\n3\n5\n5\n"
        );
        fails(
            run(&[("x", &packed[..packed.len() - 3])], "sort"),
            1,
            "damaged or cut short",
        );
    }
}

/// What `xz` makes of the lines `5` and `3`.
const XZ: &[u8] =
    b"\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x0c\x00\x00\x00\
    \x8f\x98\x41\x9c\x01\x00\x03\x35\x0a\x33\x0a\x00\x1b\xe0\x12\xe7\x2f\xea\xe3\xc0\
    \x00\x01\x1c\x04\x6f\x2c\x9c\xc1\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a";

#[test]
fn a_run_of_zeros_that_is_kept_has_the_limit_of_a_line() {
    let file = [("x", format!("{LOG}{}{LOG}", "\0".repeat(500)))];
    fails(
        run(&file, "sort --max-line-length 400"),
        1,
        "line 3: it is longer than the limit",
    );
    assert!(
        run(&file, "disorder --max-line-length 400")
            .status
            .success()
    );
}

#[test]
fn the_first_entry_keeps_the_start_of_its_line() {
    let (b, a) = ("cut\0\0\0\x0010:00:02 b\n", "10:00:01 a\n");
    assert_eq!(
        text(&run(&[("x", [b, a].concat())], "sort").stdout),
        [a, b].concat()
    );
}

#[test]
fn a_growing_file_is_sorted_as_it_was() {
    // It is longer than the pipe and the command's buffers, so the second pass is held up.
    let log = format!("2021-07-04T10:00:01Z {}\n", "x".repeat(1_000)).repeat(1_000);
    let (folder, mut command) = command(&[("x", &log)], "sort");
    let mut child = command.spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let file = fs::File::options()
        .append(true)
        .open(folder.path().join("x"));
    file.unwrap().write_all(LOG.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.stdout == log.as_bytes()[1..]);
    fails(output, 0, "it grew");
}

/// Sorts a pipe that has been given `input`, and stays open.
fn on_an_open_pipe(input: &[u8]) -> Child {
    let mut child = command(&[] as &[(&str, &str)], "sort --delay 1s")
        .1
        .current_dir(".")
        .spawn()
        .unwrap();
    child.stdin.as_mut().unwrap().write_all(input).unwrap();
    child
}

fn first_line(stream: impl Read + Send + 'static) -> String {
    let (sender, line) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(BufReader::new(stream).lines().next()));
    let line = line.recv_timeout(std::time::Duration::from_secs(60));
    line.unwrap().unwrap().unwrap()
}

#[test]
fn zstd_flows_and_a_closed_output_is_no_damage() {
    let mut packed = zstd::Encoder::new(Vec::new(), 1).unwrap();
    packed
        .write_all(LOG.as_bytes())
        .and_then(|()| packed.flush())
        .unwrap();
    let mut child = on_an_open_pipe(&std::mem::take(packed.get_mut()));
    assert!(first_line(child.stdout.take().unwrap()).ends_with(" a"));
    // The output may close only after some more lines, so the input goes on until the command has gone.
    for year in 2022.. {
        writeln!(packed, "{year}-07-04T10:00:00Z d").unwrap();
        packed.flush().unwrap();
        let more = std::mem::take(packed.get_mut());
        if child.stdin.as_mut().unwrap().write_all(&more).is_err() {
            break;
        }
        assert!(year < 9999, "the command does not end");
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[cfg(unix)]
#[test]
fn a_pipe_warns_at_once_and_a_signal_loses_no_line() {
    use rustix::process::{Pid, Signal, kill_process};
    use std::os::unix::process::ExitStatusExt;
    for signal in [Signal::INT, Signal::TERM] {
        let input = format!("{LOG}now at 10:00:04\n");
        let mut child = on_an_open_pipe(input.as_bytes());
        assert!(first_line(child.stderr.take().unwrap()).contains("another place or form"));
        let _open = child.stdin.take();
        kill_process(Pid::from_child(&child), signal).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (text(&output.stdout), output.status.signal()),
            (input, Some(signal.as_raw()))
        );
    }
}

#[cfg(unix)]
#[test]
fn the_soft_limit_on_open_files_is_raised() {
    let (folder, _) = command(&[("x", LOG)], "");
    let script = format!("ulimit -Sn 20 && exec \"$0\" sort {}", "x ".repeat(40));
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", &script, LISTHEAP])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!(output.stdout.len(), 40 * LOG.len(), "{output:?}");
}
