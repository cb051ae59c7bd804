//! `listheap sort`: every line once, in order of time, from files and from pipes.

mod reading;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use reading::{gzip, zstd};
use tempfile::TempDir;

const LISTHEAP: &str = env!("CARGO_BIN_EXE_listheap");

/// A folder with `files` in it, called 0, 1 and so on, and the command that sorts them.
fn command(files: &[impl AsRef<[u8]>], args: &str) -> (TempDir, Command) {
    let (folder, mut command) = (TempDir::new().unwrap(), Command::new(LISTHEAP));
    command
        .arg("sort")
        .args(args.split_whitespace())
        .current_dir(&folder);
    for (name, file) in files.iter().enumerate() {
        fs::write(folder.path().join(name.to_string()), file).unwrap();
        command.arg(name.to_string());
    }
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    (folder, command)
}

fn run(files: &[impl AsRef<[u8]>], args: &str) -> Output {
    let (_folder, mut command) = command(files, args);
    command.output().unwrap()
}

fn spawn_on_a_pipe(args: &str) -> Child {
    let mut command = Command::new(LISTHEAP);
    command.args(["sort", "-"]).args(args.split_whitespace());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn piped(input: impl Into<Vec<u8>>, args: &str) -> Output {
    let mut command = assert_cmd::Command::new(LISTHEAP);
    command
        .arg("sort")
        .args(args.split_whitespace())
        .write_stdin(input)
        .output()
        .unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Checks what was written, and returns the warnings.
#[track_caller]
fn gives(output: Output, expected: impl AsRef<[u8]>) -> String {
    let stderr = text(&output.stderr);
    assert!(output.status.success(), "{stderr}");
    let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
    assert_eq!(shown(&output.stdout), shown(expected.as_ref()), "{stderr}");
    stderr
}

#[track_caller]
fn fails(output: Output, cause: &str) {
    let stderr = text(&output.stderr);
    assert!(
        output.status.code() == Some(1) && stderr.contains(cause),
        "{stderr}"
    );
}

/// Checks the order of the lines, each of which ends in a letter.
#[track_caller]
fn orders(output: Output, letters: &str) -> String {
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    assert!(output.status.success(), "{stderr}");
    let found: String = stdout
        .lines()
        .filter_map(|line| line.chars().last())
        .collect();
    assert_eq!(found, letters, "{stderr}");
    stderr
}

/// An entry so many seconds into a day.
fn entry(second: u32, message: impl std::fmt::Display) -> String {
    let (hour, minute) = (second / 3600, second / 60 % 60);
    format!(
        "2021-07-04 {hour:02}:{minute:02}:{:02} {message}\n",
        second % 60
    )
}

/// Ways to write the second `@` of one minute, with `%` for a name.
const FORMS: [&str; 6] = [
    "2021-07-04T15:06:@Z %",
    "\x1b[2m2021-07-04 17:06:@,000 +0200\x1b[0m café %",
    "h - - [04/Jul/2021:08:06:@ -0700] %",
    r#"{"msg":"%","ts":@}"#,
    "level=info ts=@000 msg=%",
    "web-1  | Jul  4 15:06:@ UTC host %",
];
const OTHER_LINES: [&[u8]; 6] = [
    b"",
    b"  ",
    b"\tat a.B.c",
    b" \xff\xfe caf\xe9",
    b" 10%\r 99%",
    b" cut\0\0\0\0\0short",
];

#[test]
fn every_line_comes_out_once_and_in_order() {
    let entries = prop::collection::vec(
        (0..60u32, prop::collection::vec(0..OTHER_LINES.len(), 0..3)),
        0..25,
    );
    let files = prop::collection::vec((0..FORMS.len(), 0..3u8, any::<[bool; 2]>(), entries), 1..4);
    let config = Config {
        cases: 60,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&files, |files| {
        let (mut all, mut stored) = (Vec::new(), Vec::new());
        for (file, (form, packing, [has_returns, is_unended], entries)) in
            files.into_iter().enumerate()
        {
            let end: &[u8] = if has_returns && entries.len() > 1 {
                b"\r\n"
            } else {
                b"\n"
            };
            let (mut plain, mut own) = (Vec::new(), Vec::new());
            for (index, (second, others)) in entries.into_iter().enumerate() {
                let written = if FORMS[form].contains("ts") {
                    format!("{}", 1_625_411_160 + second)
                } else {
                    format!("{second:02}")
                };
                let line = FORMS[form]
                    .replace('@', &written)
                    .replace('%', &format!("f{file}e{index}"));
                let others = others
                    .into_iter()
                    .map(|other| OTHER_LINES[other])
                    .filter(|line| index > 20 || !line.contains(&0));
                let bytes = [line.as_bytes()]
                    .into_iter()
                    .chain(others)
                    .flat_map(|line| [line, end].concat());
                own.push((second, Vec::from_iter(bytes)));
                plain.extend(&own[index].1);
            }
            if is_unended && !plain.ends_with(&end.repeat(2)) {
                plain.truncate(plain.len().saturating_sub(end.len()));
            }
            if file == 0 {
                own.sort_by_key(|&(second, _)| second);
                let expected = Vec::from_iter(own.iter().flat_map(|(_, bytes)| bytes.clone()));
                gives(piped(plain.clone(), "--delay 1m"), &expected);
                let hasty = piped(plain.clone(), "--window 2").stdout;
                let lines = |bytes: &[u8]| {
                    let mut lines =
                        Vec::from_iter(bytes.split(|&byte| byte == b'\n').map(<[u8]>::to_vec));
                    lines.sort();
                    lines
                };
                prop_assert_eq!(lines(&hasty), lines(&expected));
            }
            all.extend(own);
            stored.push([plain.clone(), gzip(&plain), zstd(&plain)][usize::from(packing)].clone());
        }
        all.sort_by_key(|&(second, _)| second);
        gives(
            run(&stored, ""),
            Vec::from_iter(all.into_iter().flat_map(|(_, bytes)| bytes)),
        );
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn what_stands_above_the_entries_stays_on_top_and_lines_can_be_marked() {
    let files = [
        format!("booting\n{} trace", entry(3, "c")),
        entry(2, "b") + &entry(1, "a"),
        String::new(),
    ];
    let (a, b, c) = (entry(1, "a"), entry(2, "b"), entry(3, "c"));
    assert_eq!(
        gives(run(&files, ""), format!("booting\n{a}{b}{c} trace\n")),
        ""
    );
    gives(
        run(&files, "-H"),
        format!("0: booting\n1: {a}1: {b}0: {c}0:  trace\n"),
    );
    gives(piped(files[1].clone(), ""), a + &b);
}

#[test]
fn a_table_keeps_one_header() {
    let first = "\u{feff}say,at\r\n\"two\r\nlines\",2021-07-06\r\nb,2021-07-04\r\n";
    let files = [first, "say,at\r\n", "# export\r\nsay,at\r\nc,2021-07-05"];
    let expected = "\u{feff}# export\r\nsay,at\r\nb,2021-07-04\r\nc,2021-07-05\r\n\"two\r\nlines\",2021-07-06\r\n";
    gives(run(&files, ""), expected);
    gives(
        run(&["k,n\na,10\nb,-2.5\n", "k,n\nc,9\n"], "-c n"),
        "k,n\nb,-2.5\nc,9\na,10\n",
    );
    fails(
        run(&[first, "at,say\n2021-07-05,c\n"], ""),
        "different headers",
    );
    let restarted = "#Fields: date time a\n2021-07-04 10:00:00 x\n#Fields: date time b\n2021-07-04 09:00:00 y\n";
    for args in ["", "-c time"] {
        fails(run(&[restarted], args), "line 3: the fields change");
        let iis = |name, hour| format!("#Fields: date time {name}\n2021-07-04 {hour}:00:00 x\n");
        let both = iis("a", 10) + "2021-07-04 11:00:00 x\n";
        gives(run(&[iis("a", 11), iis("a", 10)], args), both);
        fails(
            run(&[iis("a", 11), iis("b", 10)], args),
            "different headers",
        );
    }
    let dated = "#Date: 2021-07-04 00:00:00\n#Fields: time a\n10:00:00 x\n";
    assert!(gives(run(&[dated], ""), dated).contains("do not move with them"));
    let (up, down) = ("starting, please wait\n", "stopped, goodbye\n");
    let files = [up, up, down, &entry(1, "a")];
    gives(run(&files, ""), files.concat());

    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    gives(
        run(&[utf16("\u{feff}n\té\n5\ta\n3\tb\n")], "-c n"),
        utf16("\u{feff}n\té\n3\tb\n5\ta\n"),
    );
}

#[test]
fn files_share_a_scale_or_are_refused_with_the_option() {
    let (universal, local) = (
        "2021-07-04T10:00:00Z b\n",
        "2021-07-04 11:30:00 a\n2021-07-04 12:30:00 c\n",
    );
    fails(run(&[universal, local], ""), "--zone");
    fails(run(&[universal.to_owned() + local], ""), "--zone");
    orders(run(&[universal, local], "--zone +02:00"), "abc");
    orders(run(&[universal, local], "--zone -02:00"), "bac");

    let (dated, syslog) = (
        "2022-01-01 00:00:00 b\n",
        "Dec 31 23:00:00 h a\nJan  1 01:00:00 h c\n",
    );
    assert!(orders(run(&[dated, syslog], ""), "abc").contains("taken to start in 2021"));
    orders(run(&[dated, syslog], "--year 2022"), "bac");
    assert!(orders(run(&["Jan  1 00:30:00 h b\n", syslog], ""), "abc").contains("the year after"));
    fails(
        run(&[dated, "Feb 29 10:00:00 h a\n"], "--year 2022"),
        "no day of 2022",
    );
    orders(
        run(&["2022-03-01 11:00:00 b\n", "Mar  1 10:00:00 h a\n"], ""),
        "ab",
    );

    let clock = "23:00:00 a\n01:00:00 c\n";
    fails(run(&[dated, clock], ""), "--date");
    orders(run(&[dated, clock], "--date 2021-12-31"), "abc");
    orders(
        run(&["t=1625411167 b\n", "t=1625411166000 a\n"], "-c t"),
        "ab",
    );
    fails(
        run(&["t=5 b\n", "t=2021-07-04 a\n"], "-c t"),
        "0 has numbers, and 1 has times",
    );
}

#[test]
fn a_named_zone_follows_summer_time() {
    let local = "2021-10-31 01:59:00 a\n2021-10-31 02:50:00 b\n2021-10-31 02:10:00 d\n";
    let output = run(&[local, "2021-10-31T01:00:00Z c\n"], "--zone Europe/Paris");
    if jiff::tz::TimeZone::get("Europe/Paris").is_ok() {
        assert!(orders(output, "abcd").contains("an hour that --zone has twice"));
    } else {
        assert_eq!(output.status.code(), Some(2));
    }
}

#[test]
fn a_clock_that_was_reset_is_sorted_as_disorder_measures_it() {
    let file = "Aug  5 10:00:02 c\nJan  1 00:00:05 a\nAug  5 10:00:01 b\nAug  5 10:00:03 d\n";
    let warnings = orders(run(&[file], ""), "abcd");
    assert_eq!(warnings.lines().count(), 1, "{warnings}");
}

#[test]
fn entries_far_out_of_place_keep_their_order_among_equals() {
    // Long entries make short blocks, so that the late ones are taken out in the first pass.
    let padding = "x".repeat(1 << 15);
    let seconds = (0..360).map(|i| if i % 20 == 19 { i / 100 } else { i / 2 });
    let mut entries = Vec::from_iter(
        seconds
            .enumerate()
            .map(|(i, second)| (second, entry(second, format!("{i} {padding}")))),
    );
    let whole = |entries: &[(u32, String)]| {
        String::from_iter(entries.iter().map(|(_, entry)| entry.as_str()))
    };
    let output = run(&[whole(&entries)], "");
    entries.sort_by_key(|&(second, _)| second);
    assert!(
        output.stdout == whole(&entries).as_bytes(),
        "{}",
        text(&output.stderr)
    );
}

#[test]
fn a_pipe_flows_and_a_late_entry_is_written_at_once() {
    for (args, header, line) in [
        ("--delay 5s", "", "2021-07-04 10:00:@ up"),
        ("--window 1", "at,n\n", "2021-07-04T10:00:@Z,7"),
    ] {
        let mut child = spawn_on_a_pipe(args);
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(stdout)
                .lines()
                .try_for_each(|line| sender.send(line.unwrap()))
        });
        let at = |second: &str| line.replace('@', second);
        let next = || lines.recv_timeout(Duration::from_secs(60)).unwrap();
        writeln!(stdin, "{header}{}\n{}\n{}", at("12"), at("10"), at("30")).unwrap();
        header.lines().for_each(|header| assert_eq!(next(), header));
        assert_eq!([next(), next()], [at("10"), at("12")]);
        for second in ["01", "02"] {
            writeln!(stdin, "{}", at(second)).unwrap();
            assert_eq!(next(), at(second));
        }
        drop(stdin);
        assert_eq!(next(), at("30"));
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && text(&output.stderr).contains("2 late entries"),
            "{output:?}"
        );
    }
}

#[test]
fn on_a_pipe_a_wrong_clock_makes_no_other_entry_late() {
    let wild = "2099-01-01 00:00:00 z\n";
    for place in 0..3 {
        let mut entries = vec![
            entry(10, "b"),
            entry(9, "a"),
            entry(30, "d"),
            entry(29, "c"),
        ];
        entries.insert(place, wild.to_owned());
        assert_eq!(orders(piped(entries.concat(), "--delay 2"), "abcdz"), "");
    }
    let numbers = "n=5 b\nn=3.5 a\nn=9 d\nn=6 c\n";
    assert!(orders(piped(numbers, "-c n --delay 1.5"), "abcd").contains("1 late entry"));
    fails(piped(numbers, "-c n --delay 1s"), "plain number");
}

#[test]
fn a_fault_on_a_pipe_loses_nothing_that_was_held() {
    let output = piped(
        entry(2, "b") + &entry(1, "a") + "2021-13-04 00:00:03 c\n",
        "--window 9",
    );
    assert_eq!(text(&output.stdout), entry(1, "a") + &entry(2, "b"));
    fails(output, "line 3");
}

/// More than a pipe and the command's own buffers hold.
fn long_log() -> String {
    (0..1_000)
        .map(|second| entry(second, "x".repeat(1_000)))
        .collect()
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (_folder, mut command) = command(&[long_log()], "");
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(gives(child.wait_with_output().unwrap(), ""), "");
}

#[test]
fn a_file_that_changes_between_the_passes_is_an_error() {
    let log = long_log();
    let rewritten = log.replace("00:16:", "00:01:");
    for changed in [
        &log[..log.len() / 2],
        &(rewritten.clone() + &entry(0, "more")),
        &rewritten,
    ] {
        let (folder, mut command) = command(&[&log], "");
        let mut child = command.spawn().unwrap();
        // Output shows that the first pass is over, and the full pipe holds up the second.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        fs::write(folder.path().join("0"), changed).unwrap();
        fails(child.wait_with_output().unwrap(), "it changed while");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let (_folder, mut command) = command(&[entry(1, "a")], "");
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    fails(
        command.stdout(full).output().unwrap(),
        "cannot write the output",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn memory_follows_the_lateness_and_too_little_is_an_error() {
    let padding = "x".repeat(1 << 16);
    let capped = |time: fn(u32) -> u32| {
        let entries = String::from_iter((0..600).map(|i| entry(time(i), &padding)));
        let (folder, _) = command(&[entries], "");
        let script = "ulimit -v 64000 && exec \"$0\" sort 0 >/dev/null";
        Command::new("sh")
            .args(["-c", script, LISTHEAP])
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    let jitter_and_wild_times = |i| match i % 100 {
        0 => 86_000,
        99 => 0,
        _ => 1_000 + (i ^ 3),
    };
    gives(capped(jitter_and_wild_times), "");
    fails(capped(|i| 2_000 - i), "out of memory");
}
