//! Writers refuse what would not read back.

use listheap_dimacs::{
    AuxWriter, Coordinate, Edge, ErrorKind, GraphFile, GraphFormat, GraphWriter, Operation, Source,
    SourceFile, TraceWriter,
};

fn edge<W>(from: u32, to: u32, weight: W) -> Edge<W> {
    Edge { from, to, weight }
}

#[test]
fn a_comment_with_line_breaks_stays_a_comment() {
    let mut writer = GraphWriter::new(Vec::new(), GraphFormat::ShortestPath, 2, 0);
    writer
        .comment("one\na 1 2 3\r\n\rp sp 1 1\u{2028}end")
        .unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        b"c one\nc a 1 2 3\nc\nc p sp 1 1\nc end\np sp 2 0\n"
    );

    let mut writer = TraceWriter::new(Vec::new(), 0, None);
    writer.comment("one\rclr").unwrap();
    assert_eq!(writer.finish().unwrap(), b"com one\ncom clr\npqh 0\n");
}

#[test]
fn a_refused_graph_record_writes_nothing() {
    let mut writer = GraphWriter::new(Vec::new(), GraphFormat::ShortestPath, 2, 1);
    assert_eq!(writer.edge(edge(0, 1, 1)).unwrap_err().remedy(), None);
    assert!(writer.edge(edge(1, 3, 1)).is_err());
    assert!(writer.edge(edge(1, 2, f64::NAN)).is_err());
    assert!(writer.name("two\nlines").is_err());
    assert!(writer.node_weight(1, 1).is_err());
    assert!(writer.source(3).is_err());
    writer.source(1).unwrap();
    assert!(writer.source(2).is_err());
    writer.edge(edge(1, 2, 5.0)).unwrap();
    let extra = writer.edge(edge(1, 2, 1)).unwrap_err();
    assert!(matches!(
        extra.kind(),
        ErrorKind::WrongCount {
            declared: 1,
            found: 2,
            ..
        }
    ));
    assert_eq!(writer.finish().unwrap(), b"p sp 2 1\nn 1\na 1 2 5\n");
}

#[test]
fn an_invalid_file_cannot_be_finished() {
    let error = GraphWriter::new(Vec::new(), GraphFormat::Edge, 2, 1)
        .finish()
        .unwrap_err();
    assert!(matches!(
        error.kind(),
        ErrorKind::WrongCount {
            declared: 1,
            found: 0,
            ..
        }
    ));
    assert!(GraphFile::new(GraphFormat::Edge, 2, vec![edge(1, 3, 1)]).is_err());
    let weighted = GraphFile::new(GraphFormat::Pace, 2, vec![edge(1, 2, 3)]).unwrap();
    assert!(weighted.write(Vec::new()).is_err());
    assert!(
        SourceFile::new(vec![Source { id: 0 }])
            .write(Vec::new())
            .is_err()
    );
}

#[test]
fn a_node_gets_one_coordinate() {
    let mut writer = AuxWriter::new(Vec::new(), 2);
    let at_origin = |id| Coordinate { id, x: 0, y: 0 };
    writer.record(at_origin(2)).unwrap();
    assert!(writer.record(at_origin(2)).is_err());
    assert!(writer.record(at_origin(3)).is_err());
    writer.record(at_origin(1)).unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        b"p aux sp co 2\nv 2 0 0\nv 1 0 0\n"
    );
}

#[test]
fn a_refused_operation_writes_nothing() {
    let mut writer = TraceWriter::new(Vec::new(), 1, Some(1));
    assert!(
        writer
            .operation(Operation::Insert {
                priority: f64::NAN,
                name: 1
            })
            .is_err()
    );
    assert!(
        writer
            .operation(Operation::Insert {
                priority: 1.0,
                name: 2
            })
            .is_err()
    );
    assert!(writer.operation(Operation::Priority { name: 0 }).is_err());
    assert_eq!(writer.finish().unwrap(), b"pqh 1 1\n");
}

#[test]
fn a_failure_at_the_last_flush_is_reported() {
    let file = GraphFile::new(GraphFormat::ShortestPath, 2, vec![edge(1, 2, 3)]).unwrap();
    let error = file.write([0; 10].as_mut_slice()).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Io(_)));
}
