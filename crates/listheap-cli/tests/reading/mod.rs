//! Running `listheap disorder` on a file, and checking what it read.
#![allow(dead_code, reason = "each test file uses some of these")]

use std::io::Write;
use std::process::Output;

use assert_cmd::cargo::cargo_bin_cmd;
use flate2::{Compression, write::GzEncoder};
use listheap_disorder::{Profile, profile};

/// Runs the command on `file`. Spaces separate `args`, and `~` is a space within one.
pub(crate) fn run(file: &[u8], args: &str) -> (Output, String) {
    let mut command = cargo_bin_cmd!("listheap");
    let output = command
        .args(["disorder", "-", "--json"])
        .args(args.split_whitespace().map(|arg| arg.replace('~', " ")))
        .write_stdin(file)
        .output()
        .unwrap();
    let stderr = String::from_utf8(output.stderr.clone()).unwrap();
    (output, stderr)
}

/// Checks that `file` holds values in the order of `ranks`, and returns what went to stderr.
#[track_caller]
pub(crate) fn reads(file: impl AsRef<[u8]>, args: &str, ranks: &[u32]) -> String {
    let (output, stderr) = run(file.as_ref(), args);
    assert!(output.status.success(), "{stderr}");
    assert_eq!(
        serde_json::from_slice::<Profile>(&output.stdout).unwrap(),
        profile(ranks),
        "{stderr}"
    );
    stderr
}

#[track_caller]
pub(crate) fn refuses(file: impl AsRef<[u8]>, args: &str, cause: &str) {
    let (output, stderr) = run(file.as_ref(), args);
    assert_eq!(
        (output.status.code(), output.stdout.len()),
        (Some(1), 0),
        "{stderr}"
    );
    assert!(stderr.contains(cause), "{stderr}");
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}
