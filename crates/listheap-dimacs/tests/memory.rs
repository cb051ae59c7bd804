//! Readers under a memory cap. There is one test, because the cap holds for the whole process.

use std::alloc::System;
use std::io::{self, Read};

use cap::Cap;
use listheap_dimacs::{AnyGraphFile, Error, ErrorKind, GraphFile, GraphReader, Remedy, Trace};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Runs `work` with 256 KiB to spare.
fn capped<T>(work: impl FnOnce() -> T) -> T {
    ALLOCATOR
        .set_limit(ALLOCATOR.allocated() + 256 * 1024)
        .unwrap();
    let result = work();
    ALLOCATOR.set_limit(usize::MAX).unwrap();
    result
}

fn read(input: impl Read) -> Result<GraphFile<u64>, Error> {
    capped(|| GraphFile::read(input))
}

#[track_caller]
fn assert_out_of_memory<T>(result: Result<T, Error>) {
    let error = result.err().unwrap();
    assert!(matches!(error.kind(), ErrorKind::OutOfMemory(_)), "{error}");
}

#[test]
fn memory_follows_the_data_and_running_out_is_an_error() {
    let error = read("p sp 4000000000 4000000000\n".as_bytes()).unwrap_err();
    assert_eq!(error.remedy(), Some(Remedy::MaxNodes));

    let error = read("p sp 2 4000000000\na 1 2 3\n".as_bytes()).unwrap_err();
    assert!(matches!(
        error.kind(),
        ErrorKind::WrongCount { found: 1, .. }
    ));

    let long_comment = b"c ".chain(io::repeat(b'a').take(20_000_000));
    let file = read(long_comment.chain(&b" 1 2 3\np sp 200000000 0\n"[..])).unwrap();
    assert_eq!(file.ids().len(), 200_000_000);
    #[cfg(feature = "petgraph")]
    assert_out_of_memory(capped(|| file.to_directed()));

    let arcs = format!("p sp 2 100000\n{}", "a 1 2 3\n".repeat(100_000));
    let stream = || {
        GraphReader::<_, u64>::new(arcs.as_bytes())
            .unwrap()
            .flatten()
            .count()
    };
    assert_eq!(capped(stream), 100_000);
    assert_out_of_memory(read(arcs.as_bytes()));
    assert_out_of_memory(capped(|| AnyGraphFile::read(arcs.as_bytes())));

    let inserts: String = (1..100_000).map(|name| format!("ins 1 {name}\n")).collect();
    assert_out_of_memory(capped(|| Trace::read(inserts.as_bytes())));
}
