//! `listheap disorder` on tables that are easy to misread, and on files past its limits.

mod reading;

use reading::{gzip, reads, refuses};

#[test]
fn a_stray_quote_swallows_no_rows() {
    for delimiter in [",", "\t"] {
        let file = "n,say\n5,\"hi\"\n3,\"bye\n8,\"ok\"\n".replace(',', delimiter);
        refuses(&file, "-c n", "line 3: a quote opens");
        reads(&file, "-c n --no-quotes", &[2, 1, 3]);
    }
    refuses(
        "a,b,n\n\"x\ny\",\"cut,3\n\"z\",w,8\n",
        "-c n",
        "line 3: a quote opens",
    );
    let notes = reads("n,say\n5,\"a\n3,b\n8,12\"\n9,c\n", "-c n", &[1, 2]);
    assert!(
        notes.contains("more rows in a quoted cell (line 2)"),
        "{notes}"
    );
}

#[test]
fn a_fields_line_names_the_columns() {
    let zeek = "#separator \\x09\n#fields\tts\tq\tlen\n#types\ttime\tstring\tcount\n5.5\t\"a\t1\n3.5\tb\t-\n#close\tnow\n";
    reads(zeek, "-c ts", &[2, 1]);
    refuses(zeek, "-c len", "--skip-missing");
    assert!(
        reads(zeek, "-c len --skip-missing", &[1]).contains("1 cell with a missing value (line 5)")
    );

    // Past midnight, and then restarted with other fields.
    let iis = "#Version: 1.0\n#Fields: date time len\n2021-07-04 23:59:59 9\n2021-07-05 00:00:02 8\n\
        #Fields: date time uri len\n2021-07-05 00:00:01 /a,b 7\n";
    reads(iis, "-c time", &[1, 3, 2]);
    reads(iis, "", &[1, 3, 2]);
    reads(iis, "-c len", &[3, 2, 1]);
    reads("#Fields: a b\n1\t5\n2\t3\n", "-c b", &[2, 1]);
}

#[test]
fn comments_are_skipped_and_may_hold_the_header() {
    for delimiter in [" ", ",", "\t"] {
        for header in ["# n_at_len", "#n_at_len", "# by \"hand\nn_at_len"] {
            let file =
                format!("# run 7\n{header}\n1_5_1\n# a pause\n2_3_2\n").replace('_', delimiter);
            reads(&file, "-c at", &[2, 1]);
            reads(&file, "-c n", &[1, 2]);
            reads(&file, "-c 2", &[2, 1]);
        }
    }
    let notes = reads("# licence\n".repeat(600) + "5\n#4\n3\n", "", &[2, 1]);
    assert!(notes.contains("601 comment lines"), "{notes}");
}

#[test]
fn a_hash_may_start_data() {
    assert_eq!(reads("order,at\n#12,5\n#13,3\n", "-c at", &[2, 1]), "");
    reads("#,at\n1,5\n2,3\n", "-c # ", &[1, 2]);
    reads("Orders\norder,at\n#12,5\n#13,3\n", "-c 2", &[2, 1]);
    reads("Orders\n# order,at\n12,5\n13,3\n", "-c at", &[2, 1]);
    reads("#f00\n#00f\n", "--text", &[2, 1]);
    refuses("5\n#DIV/0!\n", "", "line 2");
    assert!(reads("n,at\n1,5\n#2,3\n", "-c at", &[2, 1]).contains("starting with # (line 3)"));
}

#[test]
fn spaces_may_align_columns() {
    for args in ["--delimiter space -c 2", "-c 2"] {
        reads("  9  50 \"a b\"\n 10   3 c\n100 800  d\n", args, &[2, 1, 3]);
    }
    reads("a b c\n1  5\n2 7 3\n", "--delimiter space -c c", &[2, 1]);
}

#[test]
fn doubts_are_reported_with_their_line() {
    assert!(
        reads("n,at,v\n1,5,0\n3,0\n3,8,0\n", "-c at", &[2, 1, 3])
            .contains("too few cells (line 3)")
    );
    assert!(reads("23:59:59\n00:00:01\n", "", &[2, 1]).contains("a new day"));
}

#[test]
fn a_date_format_keeps_fractions_and_knows_leap_seconds() {
    reads(
        "7.5\n7.25\n-0.5\n-0.25\n0.1\n",
        "--date-format %s%.f",
        &[5, 4, 1, 2, 3],
    );
    let clock = "10:59:59:7\n10:59:59:601\n";
    assert!(reads(clock, "--date-format %T:%f", &[2, 1]).contains("%L"));
    reads(clock, "--date-format %T:%L", &[1, 2]);
    refuses("235960\n", "--date-format %H%M%S", "leap second");
}

#[test]
fn zeros_may_pad_a_gzip_file() {
    reads(
        [gzip(b"5\n"), gzip(b"3\n"), vec![0; 512]].concat(),
        "",
        &[2, 1],
    );
}

#[test]
fn a_record_past_the_limit_is_refused() {
    let limit = "--max-line-length 100";
    refuses(
        format!("1\n{}\n", "2".repeat(101)),
        limit,
        "line 2: it is longer than the limit of 100 bytes",
    );
    refuses(
        format!("1\n\"{}", "2\n".repeat(99)),
        limit,
        "line 2: a quote is not closed within the limit",
    );
    reads(
        format!("{}\n5\n3\n", "x".repeat(999)),
        &format!("{limit} --skip 1"),
        &[2, 1],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_memory_cap_blank_lines_are_free_and_too_much_is_an_error() {
    let capped = |file: Vec<u8>| {
        let script =
            "ulimit -v 100000 && exec \"$0\" disorder - --json --text --max-line-length 4000000000";
        let mut shell = assert_cmd::Command::new("sh");
        shell
            .args(["-c", script, env!("CARGO_BIN_EXE_listheap")])
            .write_stdin(file)
            .output()
            .unwrap()
    };
    let blanks = capped([&b"b\n"[..], &b" \n".repeat(1_000_000), b"a\n"].concat());
    assert!(blanks.stdout.starts_with(b"{\"count\":2,"), "{blanks:?}");
    let endless = capped(gzip(&[b'x'; 1 << 20]).repeat(100));
    assert_eq!(endless.status.code(), Some(1), "{endless:?}");
    assert!(String::from_utf8_lossy(&endless.stderr).contains("out of memory"));
}

#[test]
fn a_full_row_is_data_though_a_blank_follows_its_hash() {
    let notes = reads(
        "what,n\nreads,30\n# of writes,4\n# a pause, then\nfaults,200\n",
        "-c n",
        &[2, 1, 3],
    );
    assert!(notes.contains("starting with # (line 3)"), "{notes}");
    let many: Vec<u32> = (0..700).map(|i| i * 7 % 100).collect();
    let rows: String = many
        .iter()
        .enumerate()
        .map(|(id, n)| format!("# {id};{n}\n"))
        .collect();
    reads(format!("id;n\n{rows}"), "-c n", &many);
    let notes = reads("# made,2021\nid,n\n1,30\n# 2,99\n3,4\n", "-c n", &[2, 1]);
    assert!(
        notes.contains("1 row commented out with # (line 4)"),
        "{notes}"
    );
}

#[test]
fn a_title_may_look_like_json_or_like_a_fields_line() {
    reads("{\"run\":7}\n30\n4\n", "", &[2, 1]);
    reads("{\"n\":7}\nid,n\n1,30\n2,4\n", "-c n", &[2, 1]);
    for title in [
        "#Fields: see the manual",
        "#fields id,n",
        "#Fields: two, both numbers",
    ] {
        reads(format!("{title}\nid,n\n1,30\n2,4\n"), "-c n", &[2, 1]);
    }
    // Its words happen to be as many as a row's.
    let (title, rows) = ("#Fields: see below\n", "New York,30\nLe Mans,4\n");
    reads(format!("{title}{rows}"), "-c 2 --delimiter ,", &[2, 1]);
    reads(format!("{title}# city,n\n{rows}"), "-c n", &[2, 1]);
}

#[test]
fn a_first_row_that_is_commented_out_is_told() {
    let notes = reads("# 7,9,x\na,5,y\nb,3,z\n", "-c 2", &[2, 1]);
    assert!(notes.contains("1 row commented out"), "{notes}");
    let years = reads("# id,2020,x\na,5,y\nb,3,z\n", "-c 2020", &[2, 1]);
    assert!(!years.contains("warning"), "{years}");
}

#[test]
fn commas_in_a_spaced_table_may_be_part_of_its_numbers() {
    let file = "city rain\nOslo 9,25\nRome 3,75\n";
    reads(file, "-c rain", &[2, 1]);
    reads(file, "-c 2 --delimiter space", &[2, 1]);
    assert!(reads(file, "-c 2", &[1, 2]).contains("pass --delimiter space"));
    assert!(!reads("May 9,25\nJune 3,75\n", "-c 2", &[1, 2]).contains("warning"));
}

#[test]
fn the_only_time_or_the_conventional_one_needs_no_option() {
    for file in [
        "host,seen,n\na,2021-07-04 15:06:05,1\nb,2021-07-04 15:06:03,2\n",
        "user_id,at\n1000000001,1625411165000\n1000000002,1625411163000\n",
        "due;ts\n2030-01-01;1625411165.5\n2030-01-02;1625411163.5\n",
        "time,n,date\n01:00:00,1,2021-07-05\n23:00:00,2,2021-07-04\n",
    ] {
        reads(file, "", &[2, 1]);
    }
    refuses(
        "from,to\n2021-07-04,1625411165\n2021-07-05,1625411163\n",
        "",
        "choose one with --column",
    );
    refuses(
        "day,time\n04/07/2021,01:00:00\n05/07/2021,00:30:00\n",
        "",
        "--date-format",
    );
    let notes = reads(
        "date,time\n2021-07-05,01:00:00\n2021-07-04,02:00:00\n",
        "-c time",
        &[1, 2],
    );
    assert!(
        notes.contains("warning: line 2: \"2021-07-05\", before the time, may be a date"),
        "{notes}"
    );
}

#[test]
fn a_date_line_dates_the_times_below_it() {
    let day = |date: &str, rows: &str| format!("#Date: {date} 00:00:00\n#Fields: time uri\n{rows}");
    let file =
        day("2021-07-05", "23:59:00 /a\n00:01:00 /b\n") + &day("2021-07-04", "23:59:30 /c\n");
    reads(&file, "-c time", &[2, 3, 1]);
    reads(&file, "", &[2, 3, 1]);
}
