//! Reading `.co`, `.ss` and `.p2p` files.

use listheap_dimacs::{
    Coordinate, CoordinateFile, ErrorKind, GraphFile, Options, QueryFile, QueryReader, Remedy,
    Source, SourceFile,
};

#[test]
fn coordinates_take_either_header() {
    for header in ["p aux sp co 2", "p sp co 2"] {
        let file = CoordinateFile::read(format!("{header}\nv 2 -7 8\nv 1 0 1\n").as_bytes());
        let expected = [
            Coordinate { id: 2, x: -7, y: 8 },
            Coordinate { id: 1, x: 0, y: 1 },
        ];
        assert_eq!(file.unwrap().records(), expected);
    }
}

#[test]
fn every_node_needs_exactly_one_coordinate() {
    for (records, cause) in [
        ("v 1 0 0\nv 1 0 0", "line 3: node 1 already has coordinates"),
        ("v 1 0 0\nv 3 0 0", "line 3: found node id 3"),
        (
            "v 1 0 0",
            "line 1: the `p` line declares 2 nodes, but there are 1",
        ),
        ("v 1 0", "line 2: expected a y coordinate"),
    ] {
        let text = format!("p aux sp co 2\n{records}");
        let error = CoordinateFile::<i32>::read(text.as_bytes()).unwrap_err();
        assert!(error.to_string().starts_with(cause), "{error}");
    }
}

#[test]
fn each_remedy_reads_its_file() {
    let lenient = Options::new().lenient(true);
    for (text, remedy, options, id) in [
        ("s 4\n", Remedy::Lenient, lenient, 4),
        ("p aux sp ss 2\ns 4\n", Remedy::Lenient, lenient, 4),
        (
            "p aux sp ss 1\ns 0\n",
            Remedy::ZeroBased,
            Options::new().zero_based(true),
            0,
        ),
    ] {
        assert_eq!(
            SourceFile::read(text.as_bytes()).unwrap_err().remedy(),
            Some(remedy)
        );
        let file = SourceFile::read_with(text.as_bytes(), options).unwrap();
        assert_eq!(file.records(), [Source { id }]);
        assert_eq!(
            file.warnings().len(),
            usize::from(remedy == Remedy::Lenient)
        );
    }
}

#[test]
fn another_kind_of_file_is_named() {
    let error = QueryFile::read("p aux sp ss 1\ns 1\n".as_bytes()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1: this is a source file (.ss), not a query file (.p2p)"
    );
}

#[test]
fn a_node_outside_the_graph_is_never_forgiven() {
    let graph: GraphFile<u8> = GraphFile::read("p sp 3 0".as_bytes()).unwrap();
    let text = "p aux sp p2p 2\nq 1 3\nq 1 4\n".as_bytes();
    let reader = QueryReader::with_options(text, Options::new().lenient(true)).unwrap();
    let error = reader.for_graph(graph.ids()).into_file().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::NotInGraph { id: 4, .. }));
    assert_eq!((error.line(), error.remedy()), (Some(3), None));
}
