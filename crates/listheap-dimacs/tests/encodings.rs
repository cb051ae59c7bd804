//! Every reader gives the same result however the file was saved.

use std::io::{self, Read};

use listheap_dimacs::{AnyGraphFile, CoordinateFile, ErrorKind, QueryFile, SourceFile, Trace};

const GRAPH: &str = "c café\np sp 3 2\na 1 2 7\nc between\na 2 3 5\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[cfg(feature = "gzip")]
fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(bytes, flate2::Compression::fast());
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("aligned", text.replace(' ', "    ").into()),
        ("outer blanks", text.replace('\n', " \t\n  ").into()),
        ("blank lines", text.replace('\n', "\n\n \n").into()),
        ("no last newline", text.trim_end().into()),
        ("upper case", text.to_uppercase().into()),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("byte-order mark", marked.clone().into()),
        ("joined marks", marked.replace('\n', "\n\u{feff}").into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("unmarked UTF-16BE", utf16(text, u16::to_be_bytes)),
        #[cfg(feature = "gzip")]
        ("gzip", gzip(text.as_bytes())),
        #[cfg(feature = "gzip")]
        (
            "gzip members",
            text.as_bytes().chunks(7).flat_map(gzip).collect(),
        ),
        #[cfg(feature = "gzip")]
        ("gzipped UTF-16", gzip(&utf16(&marked, u16::to_le_bytes))),
    ]
}

fn assert_unaffected<T: PartialEq + std::fmt::Debug>(
    text: &str,
    read: fn(&[u8]) -> Result<T, listheap_dimacs::Error>,
) {
    let clean = read(text.as_bytes()).unwrap();
    for (name, bytes) in variants(text) {
        let file = read(&bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(file, clean, "{name}");
    }
}

#[test]
fn all_readers_take_all_variants() {
    for text in [
        GRAPH,
        "p edge 3 2\ne 1 2\ne 2 3 1.5e1\n",
        "p tw 3 2\n1 2\n2 3\nc the end\n",
    ] {
        assert_unaffected(text, |bytes| AnyGraphFile::read(bytes));
    }
    assert_unaffected("p aux sp co 1\nv 1 -2 3\n", |bytes| {
        CoordinateFile::<i32>::read(bytes)
    });
    assert_unaffected("p aux sp ss 1\nc café\ns 2\n", |bytes| {
        SourceFile::read(bytes)
    });
    assert_unaffected("p aux sp p2p 1\nq 1 2\n", |bytes| QueryFile::read(bytes));
    assert_unaffected("com café\npqh 1\nins inf 1\ndcr 2 1\nclr\n", |bytes| {
        Trace::read(bytes)
    });
}

#[test]
fn other_containers_are_named() {
    let cases: [(&[u8], _); 4] = [
        (b"PK\x03\x04", "zip"),
        (b"BZh9", "bzip2"),
        (b"\xff\xfe\0\0c\0\0\0", "UTF-32"),
        (b"\x1f\x8b\x08\0", "gzip"),
    ];
    for (start, name) in cases {
        let error = AnyGraphFile::read(start).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[cfg(feature = "gzip")]
#[test]
fn an_archive_cut_off_anywhere_is_an_error() {
    // A trace has no count that could give the loss away.
    let packed = gzip(b"ins 1 1\nins 2 2\ndmn\ndmn\n");
    for length in 2..packed.len() {
        let error = Trace::read(&packed[..length]).unwrap_err();
        assert!(error.to_string().contains("cut off"), "{length}: {error}");
    }
}

/// Fails once with this kind of error, and then ends.
struct Failure(Option<io::ErrorKind>);

impl Read for Failure {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), |kind| Err(kind.into()))
    }
}

#[test]
fn an_interrupted_read_is_retried_and_a_failed_one_reported() {
    let (start, end) = GRAPH.as_bytes().split_at(20);
    let read = |kind| AnyGraphFile::read(start.chain(Failure(Some(kind))).chain(end));
    assert!(read(io::ErrorKind::Interrupted).is_ok());
    let error = read(io::ErrorKind::TimedOut).unwrap_err();
    assert!(
        matches!(error.kind(), ErrorKind::Io(cause) if cause.kind() == io::ErrorKind::TimedOut)
    );
}
