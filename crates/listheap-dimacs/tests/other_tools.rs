//! Files as other tools write them: read, or refused by name.

use listheap_core::{ArrayListHeap, ListHeap};
use listheap_dimacs::{AnyGraphFile, ErrorKind, GraphFile, GraphFormat, Operation, Trace};

#[test]
fn a_dominating_set_instance_is_a_pace_graph() {
    let read = |text: &str| GraphFile::<u8>::read(text.as_bytes()).unwrap();
    let file = read("p ds 3 2\n1 2\n2 3\n");
    assert_eq!(file, read("p tw 3 2\n1 2\n2 3\n"));
    assert_eq!((file.format(), file.edges().len()), (GraphFormat::Pace, 2));
}

#[test]
fn other_graph_formats_are_named() {
    for (text, name) in [
        ("cairo,oslo,7\ncork,rome,2\n", "edge list"),
        ("c1 c2 7\nc2 c3 1", "edge list"),
        ("cairo,oslo,7\nlima,rome,2\n", "edge list"),
        ("from;to;km\n1;2;7\n", "edge list"),
        ("# Nodes: 2\n0\t1\n", "edge list"),
        ("0 1 2.5\n", "edge list"),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n",
            "Matrix Market",
        ),
        ("p hs 3 1\n1 2 3\n", "hitting-set"),
    ] {
        let error = AnyGraphFile::read(text.as_bytes()).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
    let error = AnyGraphFile::read("c roads, by length\n".as_bytes()).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Empty), "{error}");
}

#[cfg(feature = "gzip")]
#[test]
fn zeros_may_pad_a_gzip_file() {
    use std::io::Read;

    let gzip = |text: &[u8]| {
        let mut packed = Vec::new();
        let mut encoder = flate2::read::GzEncoder::new(text, flate2::Compression::fast());
        encoder.read_to_end(&mut packed).unwrap();
        packed
    };
    let mut file = [gzip(b"ins 1\n"), gzip(b"dmn\n"), vec![0; 70_000]].concat();
    assert_eq!(Trace::read(&file[..]).unwrap().operations().len(), 2);
    file.push(1);
    let error = Trace::read(&file[..]).unwrap_err();
    assert!(error.to_string().contains("damaged"), "{error}");
}

#[test]
fn integer_priorities_of_64_bits_compare_exactly() {
    let falling = "inf 18446744073709551616 18446744073709551615 18446744073709551614 \
        1600000000000000129 1600000000000000127 1600000000000000001 1.6e18 1599999999999999999 0.5 \
        -9223372036854775806 -9223372036854775807 -9223372036854775808";
    let count = falling.split(' ').count();
    let inserts = String::from_iter(falling.split(' ').map(|key| format!("ins {key}\n")));
    let trace = Trace::read((inserts + &"dmn\n".repeat(count)).as_bytes()).unwrap();
    let mut deleted = Vec::new();
    let report = trace.replay_with(&mut ListHeap::new(), |_, item| deleted.extend(item));
    assert!(
        deleted
            .iter()
            .map(|item| item.inserted_at())
            .eq((0..count).rev())
    );
    assert_eq!(
        report.unwrap(),
        trace.replay_lazy(&mut ArrayListHeap::new()).unwrap()
    );
}

#[test]
fn integer_priorities_are_changed_hashed_and_written_exactly() {
    let text = |last: u8| {
        format!("pqh 1 1\nins 1600000000000000002 1\ndcr 160000000000000000{last} 1\ndmn\n")
    };
    let trace = |last: u8| Trace::read(text(last).as_bytes()).unwrap();
    let [lowered, raised] = [1, 3].map(|last| trace(last).replay(&mut ListHeap::new()).unwrap());
    assert_eq!((lowered.raised_keys, raised.raised_keys), (0, 1));
    assert_ne!(lowered.checksum, raised.checksum);
    let mut written = Vec::new();
    trace(1).write(&mut written).unwrap();
    assert_eq!(written, text(1).as_bytes());

    let insert = |priority| Trace::new([Operation::InsertInteger { priority, name: 0 }]);
    assert_eq!(insert(5).unwrap(), Trace::read("ins 5".as_bytes()).unwrap());
    assert!(insert(i128::MAX).is_err());
    assert!(Trace::read("ins 18446744073709551617".as_bytes()).is_err());
}
