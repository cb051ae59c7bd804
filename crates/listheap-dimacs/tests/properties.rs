//! What is written reads back equal, and no input makes a reader panic.

#[path = "common/any_input.rs"]
mod any_input;
mod common;

use listheap_dimacs::{
    AuxFile, AuxRecord, Coordinate, Edge, GraphFile, GraphFormat, Query, Source, Weight,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// A valid file for each reader, in the order in which `any_input` numbers them.
const SAMPLES: [&str; 8] = [
    "t name\np sp 3 3\nn 1\na 1 2 7\r\na 2 3 -5\na 3 1 123456789012\nc the end\n",
    "p tw 3 2\n1 2\n2 3\nc the end\n",
    "p edge 3 2\nn 1 4\ne 1 2\ne 2 3 4.5\nc the end\n",
    "p sp 2 3\na 1 2 900719925474099\na 2 1 5\na 2 2 3\nc the end\n",
    "p aux sp co 2\nv 1 -3 4.5\nv 2 0 0\n",
    "p aux sp ss 2\ns 1\ns 9\n",
    "p aux sp p2p 1\nq 1 2\n",
    "pqh 3 3\nins 5 1\nins inf 2\nins 1.5\ndcr 3 2\nfmn\nprv 1\nsiz\ndmn\nclr\n",
];

#[rustfmt::skip]
const SPLINTERS: [&str; 16] = [
    "", " ", "\t", "\n", "\r", "0", "9", "-", ".", "e", "c", "\u{feff}", "\0", "4294967296",
    "18446744073709551615", "\na 1 1 1\n",
];

fn finite() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![
        POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO,
        any::<i64>().prop_map(|n| n as f64)
    ]
}

fn edges<W: Weight>(weight: impl Strategy<Value = W>) -> impl Strategy<Value = Vec<Edge<W>>> {
    let edge = (1..=900u32, 1..=900u32, weight);
    vec(
        edge.prop_map(|(from, to, weight)| Edge { from, to, weight }),
        0..20,
    )
}

fn assert_graph_reads_back<W: Weight>(format: GraphFormat, edges: Vec<Edge<W>>) {
    let file = GraphFile::new(format, 900, edges).unwrap();
    let mut text = Vec::new();
    file.write(&mut text).unwrap();
    assert_eq!(GraphFile::read(text.as_slice()).unwrap(), file);
}

fn assert_records_read_back<T: AuxRecord>(records: impl Iterator<Item = T>) {
    let file = AuxFile::new(records.collect());
    let mut text = Vec::new();
    file.write(&mut text).unwrap();
    assert_eq!(AuxFile::read(text.as_slice()).unwrap(), file);
}

proptest! {
    #![proptest_config(common::seeded(200))]

    #[test]
    fn graphs_read_back(
        format in select(&[GraphFormat::ShortestPath, GraphFormat::Edge]),
        integers in edges((any::<i64>(), 0..64).prop_map(|(bits, shift)| bits >> shift)),
        doubles in edges(finite()),
        singles in edges(any::<i64>().prop_map(|n| (n >> (n & 63)) as f32 / 8.0)),
        unweighted in edges(Just(1u8)),
    ) {
        assert_graph_reads_back(format, integers);
        assert_graph_reads_back(format, doubles);
        assert_graph_reads_back(format, singles);
        assert_graph_reads_back(GraphFormat::Pace, unweighted);
    }

    #[test]
    fn auxiliary_files_read_back(
        points in vec((finite(), finite()), 0..20),
        pairs in vec((1..1_000_000u32, 1..1_000_000u32), 0..20),
    ) {
        assert_records_read_back(points.iter().zip(1..).map(|(&(x, y), id)| Coordinate { id, x, y }));
        assert_records_read_back(pairs.iter().map(|&(id, _)| Source { id }));
        assert_records_read_back(pairs.iter().map(|&(source, target)| Query { source, target }));
    }
}

proptest! {
    #![proptest_config(common::seeded(5000))]

    #[test]
    fn random_bytes_are_safe(flags: u8, bytes in vec(any::<u8>(), 0..40)) {
        any_input::check(flags, &bytes);
    }

    #[test]
    fn damaged_files_are_safe(
        flags in 0..64u8,
        edits in vec((any::<Index>(), 0..3usize, select(&SPLINTERS)), 0..4),
    ) {
        let mut bytes = SAMPLES[usize::from(flags >> 3)].as_bytes().to_vec();
        for (place, removed, splinter) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), splinter.bytes());
        }
        any_input::check(flags, &bytes);
    }
}
