//! `listheap disorder`: files as people save them, read right or refused with the cause.

mod reading;

use reading::{gzip, reads, refuses, run, zstd};

#[test]
fn a_lone_column_or_row() {
    for file in [
        "30\n4\n200\n",
        "30\r\n4\r\n200",
        "30\r4\r200\r",
        "\n 30 \n\"4\"\n200\n\n\x1a",
        "30;\n4;\n200;\n",
        ",30\n,4\n,200",
        "30,4,200",
        "30; 4; 200\n",
        "30\t4\t200",
        "30  4 200",
        "size\n30,4,200",
        "Report, May\n\nsize\n30\n4\n200",
    ] {
        reads(file, "", &[2, 1, 3]);
    }
    let long: Vec<u32> = (0..100_000).map(|i| i % 777).collect();
    reads(
        long.iter()
            .map(u32::to_string)
            .collect::<Vec<_>>()
            .join(","),
        "",
        &long,
    );
}

#[test]
fn a_column_by_name_or_number() {
    for delimiter in [",", ";", "\t", "|"] {
        for title in [
            "",
            "Export\n\n",
            "Export,,\n,,\n",
            "Made,2024-01-31\n",
            "size\n",
        ] {
            let file = format!("{title}id,size,note\n1,30,\"a,\n\"\"b\"\"\"\n2,\"4\",\n3,200\n")
                .replace(',', delimiter);
            for args in ["-c size", "-c SIZE", "-c 2"] {
                reads(&file, args, &[2, 1, 3]);
            }
        }
    }
    reads("a,30\nb,4\nc,200\n", "-c 2", &[2, 1, 3]);
    reads("1 30\n2 4\n3 200\n", "-c 2 --delimiter space", &[2, 1, 3]);
    reads("id,2024\n1,30\n2,4\n", "-c 2024 --header", &[2, 1]);
    reads("5 5\n30\n4\n", "--skip 1", &[2, 1]);
}

#[test]
fn unclear_tables_are_refused() {
    refuses(
        "id,size\n1,2\n",
        "",
        "choose one with --column: 1 \"id\", 2 \"size\"",
    );
    refuses("a,1\nb,2\n", "", "1 (starts \"a\"), 2 (starts \"1\")");
    refuses(
        "id,size\n1,2\n",
        "-c weight",
        "no column \"weight\"; the columns are 1 \"id\"",
    );
    refuses("id,size\n1,2\n", "-c 0", "no column \"0\"");
    refuses("x,x\n1,2\n", "-c x", "several columns are called");
    refuses(
        "id,2024\n1,30\n2,4\n",
        "-c 2",
        "pass --header or --no-header",
    );
    refuses(
        "name,size\na,1\nb,2,3\nc,4\n",
        "-c size",
        "line 3: it has 3 cells where 2",
    );
    refuses(
        "size,name\n1,a\n2,\"b\n3,c\n",
        "-c size",
        "line 3: a quote is never closed",
    );
    refuses("1 234\n5 678\n", "", "--delimiter space");
    refuses(
        "1;\n".repeat(600) + "2;3\n",
        "",
        "line 601: column 2 has a value too",
    );
    refuses(" \n\n", "", "no values");
    refuses("id,size\n", "-c size", "no values under line 1");
}

#[test]
fn whatever_is_skipped_is_reported() {
    assert!(reads("a,b\nx,3\ny,1\nTotal,4", "-c b", &[2, 1, 3]).contains("looks like a total"));
    assert!(reads("a,b\n1,30\n2,4\n3", "-c b", &[2, 1]).contains("line 4, the last, has too few"));
    assert!(reads("a,b\n1,30\n2,\n3, \n4,4\n", "-c b", &[2, 1]).contains("skipped 2 empty cells"));
    assert!(reads("\n30\n\n4\n\n", "", &[2, 1]).contains("skipped 1 empty cell"));
    let notes = reads("oops\nsize\n30\n4\n", "", &[2, 1]);
    assert!(
        notes.contains("line 1, \"oops\"") && notes.contains("line 2, \"size\""),
        "{notes}"
    );
    assert_eq!(reads("a,b\n1,30\n2,4\n", "-c b", &[2, 1]), "");
}

#[test]
fn encodings_and_gzip() {
    let text = "n;größe\r\n1;30\r\n2;4\r\n3;200\r\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    for file in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
    ] {
        reads(&file, "-c größe", &[2, 1, 3]);
        reads(&file, "-c n", &[1, 2, 3]);
        reads(
            [gzip(&file[..9]), gzip(&file[9..])].concat(),
            "-c größe",
            &[2, 1, 3],
        );
    }
    reads(
        b"n;\xe2\xe5\xf1\n1;30\n2;4\n",
        "-c вес --encoding windows-1251",
        &[2, 1],
    );
    reads(b"\xfd\n\xe9\nz\n", "--text --encoding latin1", &[3, 2, 1]);
    refuses(
        b"a\n\xfd\n",
        "--text",
        "line 2: \"ý\" is not valid in the file's encoding",
    );
    refuses(&gzip(b"1\n2\n3\n")[..16], "", "gzip data is damaged");
    refuses(b"PK\x03\x04...", "", "save it as CSV");
}

#[test]
fn zstd_has_every_frame_read_and_checked() {
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    reads(
        [skippable, zstd(b"30\n4"), zstd(b"\n200\n")].concat(),
        "",
        &[2, 1, 3],
    );
    let mut frame = zstd(b"30\n4\n200\n");
    refuses(&frame[..frame.len() - 6], "", "zstd data is damaged");
    *frame.last_mut().unwrap() ^= 1;
    refuses(frame, "", "checksum");
}

#[test]
fn numbers_compare_exactly() {
    reads("1700000000000000001\n1700000000000000000\n", "", &[2, 1]);
    reads(
        "18446744073709551617\n18446744073709551616\n-1\n",
        "",
        &[3, 2, 1],
    );
    reads(
        "9007199254740993\n9007199254740992.5\n9007199254740992\n",
        "",
        &[3, 2, 1],
    );
    reads("1e3\n1000\n1000.0\n-inf\n.5\n", "", &[3, 3, 3, 1, 2]);
}

#[test]
fn the_decimal_mark_is_learnt_or_asked_for() {
    reads("a;b\nx;1,5\ny;1,25\nz;2\n", "-c b", &[2, 1, 3]);
    reads("1,5;2,5\n1,25;3,5\n", "-c 1", &[2, 1]);
    reads("size\n1,5\n1,25\n", "", &[2, 1]);
    reads("1,5\n2\n1,25\n", "", &[2, 3, 1]);
    reads("\"1,5\"\n\"1,25\"\n", "", &[2, 1]);
    reads("1,5\n1,25\n", "--decimal comma", &[2, 1]);
    reads("1,5\n2,4\n", "-c 2", &[2, 1]);
    reads("1.234\n5\n0.5\n", "", &[2, 3, 1]);
    reads("a;1.234\nb;5\nc;0,5\n", "-c 2", &[3, 2, 1]);
    reads("2.500\n1.234\n", "", &[2, 1]);
    reads("1.234\n5\n", "--decimal comma", &[2, 1]);
    refuses("1,5\n1,25\n", "", "line 1: \"1,5\" is ambiguous");
    refuses("5\n1.234\n", "", "line 2: \"1.234\" is ambiguous");
    refuses(
        "a;1.5\nb;2,5\n",
        "-c 2",
        "line 2: \"2,5\" needs a decimal comma, but line 1 needs",
    );
}

#[test]
fn times_compare_as_instants() {
    reads(
        "2024-01-01T12:00:00+02:00\n2024-01-01 11:00:00 UTC\n2024-01-01T10:00:00.000000001Z\n2024-01-01T05:00-0500\n",
        "",
        &[1, 3, 2, 1],
    );
    reads("9999-12-31\n2024/01/02 10:00\n2024-01-02\n", "", &[3, 2, 1]);
    reads("10:00:01\n10:00:00.5\n", "", &[2, 1]);
    reads(
        "01/02/2024\n02/01/2024\n",
        "--date-format %d/%m/%Y",
        &[2, 1],
    );
    refuses(
        "day\n01/02/2024\n",
        "",
        "line 2: \"01/02/2024\" is not an ISO 8601 date",
    );
    refuses(
        "01/02\n02/01\n",
        "--date-format %d/%m",
        "does not match --date-format",
    );
    refuses(
        "2024-01-01T10:00Z\n2024-01-01T11:00\n",
        "",
        "but line 1 has a time with an offset",
    );
    refuses("2024-01-01\n45292\n", "", "line 2: \"45292\" is a number");
    refuses(
        "2024-02-28\n2024-02-30\n",
        "",
        "line 2: \"2024-02-30\" is not a valid",
    );
    refuses("2016-12-31T23:59:60Z\n", "", "leap second");
}

#[test]
fn text_compares_by_code_point() {
    reads("30\n4\n200\n", "--text", &[2, 3, 1]);
    reads("b\na\n10\n", "--text", &[3, 2, 1]);
    reads("name\nb\na\n", "--text --header", &[2, 1]);
    reads("id,name\n1,b\n2,a\n", "--text -c 2", &[2, 1]);
}

#[test]
fn a_bad_value_gets_its_line_and_cause() {
    refuses("NaN\n1\n2\n", "", "line 1: \"NaN\" marks a missing value");
    refuses("1O\n1\n2\n", "", "line 1: \"1O\" is not a number");
    refuses(
        "1\r\n\r\n\r\n2\r\nabc",
        "",
        "line 5: \"abc\" is not a number",
    );
    refuses("a,b\n\"x\ny\",1\n\n\"z\nz\",?\n", "-c b", "line 5: \"?\"");
    refuses("x\n1\nabc\n", "--skip 1", "line 3:");
    refuses(
        "1\n1e9999\n",
        "",
        "line 2: \"1e9999\" cannot be compared exactly",
    );
}

#[test]
fn control_characters_are_escaped() {
    for file in [
        "1\n\x1b[2Jx\n",
        "\x1b[2J,b\n1,2\n",
        "\x1b[2J\n\u{9b}x\n1\n2\n",
    ] {
        let (_, stderr) = run(file.as_bytes(), "");
        assert!(
            stderr.contains("\\u{1b}[2J") && !stderr.contains(['\x1b', '\u{9b}']),
            "{stderr}"
        );
    }
}
