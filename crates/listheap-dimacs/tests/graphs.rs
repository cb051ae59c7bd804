//! Reading graph files: dialects, weights, faults and limits.

use listheap_dimacs::{
    AnyGraphFile, Edge, Error, ErrorKind, GraphFile, GraphFormat, GraphReader, Options, Remedy,
    Weight,
};

fn read(text: &str, options: Options) -> Result<GraphFile<i64>, Error> {
    GraphFile::read_with(text.as_bytes(), options)
}

fn strict(text: &str) -> GraphFile<i64> {
    read(text, Options::new()).unwrap()
}

fn triples<W: Weight>(file: &GraphFile<W>) -> Vec<(u32, u32, W)> {
    file.edges()
        .iter()
        .map(|edge| (edge.from, edge.to, edge.weight))
        .collect()
}

/// Reads `field` as a weight, where both the fast path and the general one get to see it.
fn weight<W: Weight>(field: &str) -> Option<W> {
    let [padded, bare] = ["\nc room to look ahead\n", ""].map(|tail| {
        let file = GraphFile::read(format!("p sp 1 1\na 1 1 {field}{tail}").as_bytes());
        file.ok().map(|file| file.edges()[0].weight)
    });
    assert_eq!(padded, bare, "{field}");
    bare
}

#[test]
fn keeps_parallel_arcs_loops_and_isolated_nodes() {
    let file = strict("c p sp 9 9\np sp 5 4\nc-----\na 1 2 7\na 1 2 7\na 3 3 0\na 2 1 -4\n");
    assert_eq!(file.ids().len(), 5);
    assert_eq!(
        triples(&file),
        [(1, 2, 7), (1, 2, 7), (3, 3, 0), (2, 1, -4)]
    );
    assert!(file.warnings().is_empty());
}

#[test]
fn reads_splib_lines() {
    let file = strict("t grid 2 by 1 \np sp 2 1\nn 2\na 1 2 3\n");
    assert_eq!((file.name(), file.source()), (Some("grid 2 by 1"), Some(2)));
}

#[test]
fn reads_undirected_dialects() {
    for problem in ["edge", "col"] {
        let file = strict(&format!(
            "p {problem} 3 2\nn 3 9\ne 1 2\ne 2 3 5\nc the end\n"
        ));
        assert_eq!(file.format(), GraphFormat::Edge);
        assert_eq!(triples(&file), [(1, 2, 1), (2, 3, 5)]);
        assert_eq!(file.node_weights(), [(3, 9)]);
    }
    for problem in ["tw", "td"] {
        let file = strict(&format!("p {problem} 3 2\n1 2\n2 3\nc the end\n"));
        assert_eq!(file.format(), GraphFormat::Pace);
        assert_eq!(triples(&file), [(1, 2, 1), (2, 3, 1)]);
    }
}

#[test]
fn faults_give_the_line_the_cause_and_the_remedy() {
    use Remedy::{Lenient, MaxNodes, ZeroBased};
    #[rustfmt::skip]
    let cases = [
        ("c\np sp 2 2\na 1 2 3", 2, "declares 2 arcs, but there are 1", Some(Lenient)),
        ("p sp 2 1\na 1 2 3\na 1 2 3\na 1 2 3", 1, "declares 1 arcs, but there are 3", Some(Lenient)),
        ("p sp 2 1\r\n\r\na 0 1 3", 3, "seem to start at 0", Some(ZeroBased)),
        ("p sp 2 1\r\ra 1 3 3", 3, "id 3, but the `p` line declares ids 1 to 2", Some(Lenient)),
        ("p sp 2 1\na 4294967297 1 3", 2, "id 4294967297", Some(Lenient)),
        ("p sp 2 0\nn 3", 2, "id 3", Some(Lenient)),
        ("c p sp 2 1\na 1 2 3", 2, "`p` line is missing", Some(Lenient)),
        ("p sp 4000000000 4000000000", 1, "limit of 250000000", Some(MaxNodes)),
        ("p sp 5000000000 0", 1, "5000000000 nodes", None),
        ("p sp 2", 1, "expected an arc count, found the end of the line", None),
        ("p sp 2 1\na 1 2", 2, "expected a weight", None),
        ("p sp 2 1\na 1 2 3 4", 2, "expected the end of the line, found \"4\"", None),
        ("p sp 2 1\na 1 -2 3", 2, "expected a node id, found \"-2\"", None),
        ("p sp 2 1\na 1.000 2 3", 2, "expected a node id", None),
        ("p sp 2 1\na 1 2 3,5", 2, "expected a number, found \"3,5\"", None),
        ("p sp 2 1\na 1 2 3.5", 2, "\"3.5\" does not fit in i64", None),
        ("p sp 2 1\na1 2 3", 2, "expected `a FROM TO WEIGHT`", None),
        ("p sp 2 1\ne 1 2", 2, "expected `a FROM TO WEIGHT`", None),
        ("p tw 2 1\n1 2 3", 2, "expected the end of the line", None),
        ("p sp 2 0\np sp 2 0", 2, "only one `p` line", None),
        ("p sp 2 0\nn 1\nn 2", 3, "only one `n SOURCE` line", None),
        ("p max 2 1\na 1 2 3", 1, "maximum-flow", None),
        ("p min 2 1", 1, "minimum-cost flow", None),
        ("p cnf 2 1", 1, "CNF", None),
        ("p aux sp ss 1", 1, "a source file (.ss), not a graph", None),
        ("com a trace\nins 1 1", 2, "priority-queue trace", None),
    ];
    for (text, line, cause, remedy) in cases {
        let error = read(&format!("{text}\nc room to look ahead\n"), Options::new()).unwrap_err();
        assert_eq!(
            (error.line(), error.remedy()),
            (Some(line), remedy),
            "{text}"
        );
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_message_names_the_option() {
    let error = read("a 1 2 3", Options::new()).unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().starts_with("line 1: "));
    assert!(
        boxed
            .to_string()
            .ends_with("`Options::lenient` accepts this")
    );
}

#[test]
fn lenient_reading_warns_of_what_it_forgave() {
    let lenient = Options::new().lenient(true);
    let file = read("p sp 2 1\na 1 2 3\na 2 5 4\n", lenient).unwrap();
    assert_eq!(file, strict("p sp 5 2\na 1 2 3\na 2 5 4\n"));
    let warnings: Vec<_> = file.warnings().iter().map(ToString::to_string).collect();
    assert_eq!(
        warnings,
        [
            "the `p` line declares 1 arcs, but there are 2",
            "the `p` line declares 2 nodes, but the ids call for 5",
        ]
    );

    let headless = read("e 1 3\n", lenient).unwrap();
    assert_eq!(headless, strict("p edge 3 1\ne 1 3\n"));
    assert_eq!(headless.warnings().len(), 1);
}

#[test]
fn lenient_reading_does_not_guess() {
    let lenient = Options::new().lenient(true).max_nodes(10);
    for text in [
        "",
        "c only\n",
        "a 0 1 2",
        "a 1 2",
        "a 1 11 2",
        "1 2",
        "a 1 2 3\np max 2 1",
    ] {
        assert!(read(text, lenient).is_err(), "{text}");
    }
}

#[test]
fn zero_based_ids_map_to_the_same_indices_and_are_written_from_one() {
    let options = Options::new().zero_based(true);
    let file = read("p sp 2 1\nn 0\na 0 1 3\n", options).unwrap();
    assert_eq!(
        [0, 1, 2].map(|id| file.ids().index(id)),
        [Some(0), Some(1), None]
    );
    let mut text = Vec::new();
    file.write(&mut text).unwrap();
    assert_eq!(text, b"p sp 2 1\nn 1\na 1 2 3\n");
    assert!(read("p sp 2 1\na 1 2 3\n", options).is_err());
}

#[test]
fn the_line_limit_is_exact_and_spares_comments() {
    let text = "c a comment that is far too long\np sp 2 1\na 1 2 3456\nc room to look ahead\n";
    assert!(read(text, Options::new().max_line_length(10)).is_ok());
    let error = read(text, Options::new().max_line_length(9)).unwrap_err();
    assert_eq!(
        (error.line(), error.remedy()),
        (Some(3), Some(Remedy::MaxLineLength))
    );
    let longer_than_the_buffer = format!("p sp 2 1\na 1 2{}3\n", " ".repeat(300_000));
    assert_eq!(triples(&strict(&longer_than_the_buffer)), [(1, 2, 3)]);
}

#[test]
fn a_stream_ends_after_its_first_error() {
    let reader = GraphReader::new("p sp 2 3\na 1 2 3\na 1 x 3\na 1 2 3\n".as_bytes()).unwrap();
    let results: Vec<Result<Edge<u8>, _>> = reader.collect();
    assert!(matches!(results[..], [Ok(_), Err(_)]));
}

#[test]
fn integers_of_every_length_are_exact() {
    let digits = "9182736450918273645091827";
    for length in 1..=digits.len() {
        for field in [
            digits[..length].to_owned(),
            format!("-{}", &digits[..length]),
        ] {
            assert_eq!(weight::<i128>(&field), field.parse().ok());
            assert_eq!(weight::<i64>(&field), field.parse().ok());
            assert_eq!(weight::<u32>(&field), field.parse().ok());
        }
    }
    for field in ["+7", "007", "7.0", "7."] {
        assert_eq!(weight(field), Some(7u8));
    }
    assert_eq!(weight("-0"), Some(0u8));
}

#[test]
fn floats_never_round_an_integer_or_lose_the_magnitude() {
    assert_eq!(weight("2.5e-1"), Some(0.25f32));
    assert_eq!(weight("16777218"), Some(16_777_218f32));
    assert_eq!(weight("18446744073709551616"), Some(2f64.powi(64)));
    for field in ["16777217", "1e39", "1e-60", "inf", "nan", "0x10", "."] {
        assert_eq!(weight::<f32>(field), None, "{field}");
    }
    assert_eq!(weight::<f64>("9007199254740993"), None);
}

#[test]
fn the_weight_type_is_picked_in_one_pass() {
    let any = |first: &str, second: &str| {
        AnyGraphFile::read(format!("p sp 2 2\na 1 2 {first}\na 2 1 {second}\n").as_bytes())
    };
    let Ok(AnyGraphFile::Integer(file)) = any("9223372036854775807", "2.0") else {
        panic!("expected integers");
    };
    assert_eq!(triples(&file), [(1, 2, i64::MAX), (2, 1, 2)]);
    let Ok(AnyGraphFile::Float(file)) = any("3", "0.5") else {
        panic!("expected floats");
    };
    assert_eq!(triples(&file), [(1, 2, 3.0), (2, 1, 0.5)]);

    for (first, second, line) in [
        ("1", "9223372036854775808", 3),
        ("9007199254740993", "0.5", 2),
        ("0.5", "9007199254740993", 3),
    ] {
        let error = any(first, second).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::DoesNotFit { .. }),
            "{error}"
        );
        assert_eq!(error.line(), Some(line));
    }
}

#[cfg(feature = "petgraph")]
mod conversions {
    use listheap_dimacs::petgraph::{EdgeType, Graph};

    use super::*;

    fn indexed<Ty: EdgeType>(graph: &Graph<(), i64, Ty>) -> Vec<(usize, usize, i64)> {
        let edges = graph.raw_edges().iter();
        edges
            .map(|edge| (edge.source().index(), edge.target().index(), edge.weight))
            .collect()
    }

    #[test]
    fn nodes_and_arcs_are_all_kept() {
        let file = strict("p sp 4 3\na 1 2 7\na 1 2 8\na 2 1 9\n");
        let (directed, undirected) = (file.to_directed().unwrap(), file.to_undirected().unwrap());
        assert_eq!((directed.node_count(), undirected.node_count()), (4, 4));
        assert_eq!(indexed(&directed), [(0, 1, 7), (0, 1, 8), (1, 0, 9)]);
        assert_eq!(indexed(&undirected), indexed(&directed));
        assert_eq!(GraphFile::from_graph(&directed).unwrap(), file);
    }

    #[test]
    fn an_undirected_edge_runs_both_ways() {
        let file = strict("p edge 2 2\ne 1 2 7\ne 2 2\n");
        assert_eq!(
            indexed(&file.to_directed().unwrap()),
            [(0, 1, 7), (1, 0, 7), (1, 1, 1)]
        );
        assert_eq!(
            GraphFile::from_graph(&file.to_undirected().unwrap()).unwrap(),
            file
        );
    }
}
