//! Reading, replaying and recording traces.

mod common;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use listheap_core::{
    AddressableHeap, ArrayListHeap, EncListHeap, Heap, ListHeap, MaxOrder, RunsListHeap,
};
use listheap_dimacs::{Error, ErrorKind, Operation, RecordingHeap, ReplayReport, Trace};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

fn trace(text: &str) -> Trace {
    Trace::read(text.as_bytes()).unwrap()
}

fn written_and_read(trace: &Trace) -> Trace {
    let mut text = Vec::new();
    trace.write(&mut text).unwrap();
    Trace::read(text.as_slice()).unwrap()
}

/// Replays on all four heaps, which must agree. Returns the report, and for each deleted item its
/// priority and the index of its insertion.
fn replay(trace: &Trace) -> Result<(ReplayReport, Vec<(f64, usize)>), Error> {
    let mut answers = Vec::new();
    let report = trace.replay_with(&mut EncListHeap::new(), |_, item| answers.push(item));
    for other in [
        trace.replay(&mut RunsListHeap::new()),
        trace.replay_lazy(&mut ArrayListHeap::new()),
        trace.replay_lazy(&mut BinaryHeap::<Reverse<_>>::new()),
    ] {
        assert_eq!(format!("{other:?}"), format!("{report:?}"));
    }
    let deleted = answers
        .iter()
        .zip(trace.operations())
        .filter_map(|(item, operation)| item.filter(|_| *operation == Operation::DeleteMin))
        .map(|item| (item.priority(), item.inserted_at()));
    Ok((report?, deleted.collect()))
}

fn deleted_priorities(trace: &Trace) -> Vec<f64> {
    let (_, deleted) = replay(trace).unwrap();
    deleted.into_iter().map(|(priority, _)| priority).collect()
}

#[test]
fn every_operation_reads_and_writes() {
    let text = "pqh 7 2\nins 1.5 7\nins -inf\ndcr 1e-7 7\nfmn\nprv 7\ninv 7\nsiz\ndmn\nclr\n";
    let trace = trace(text);
    assert_eq!(
        trace.operations()[2],
        Operation::DecreaseKey {
            priority: 1e-7,
            name: 7
        }
    );
    let mut written = Vec::new();
    trace.write(&mut written).unwrap();
    assert_eq!(String::from_utf8(written).unwrap(), text);
}

#[test]
fn ties_go_to_the_first_inserted() {
    let trace = trace("ins 9 3\nins 0 2\nins -0\nins -2 0\ndcr 0 3\ndmn\ndmn\ndmn\ndmn\n");
    assert_eq!(
        replay(&trace).unwrap().1,
        [(-2.0, 3), (0.0, 0), (0.0, 1), (0.0, 2)]
    );
}

#[test]
fn a_raised_key_is_applied_and_counted() {
    let text = "ins 1 1\nins 2 2\ndcr 3 1\ndcr 2 2\ndmn\ndmn\ndmn\nfmn\nins 4 1\n";
    let (report, deleted) = replay(&trace(text)).unwrap();
    assert_eq!(deleted, [(2.0, 1), (3.0, 0)]);
    assert_eq!(
        (report.inserts, report.key_changes, report.raised_keys),
        (3, 2, 1)
    );
    assert_eq!((report.deletes, report.empty_queries), (2, 2));
    assert_eq!((report.peak_len, report.final_len), (2, 1));
}

#[test]
fn faults_give_the_line() {
    for (text, message) in [
        (
            "ins 1 1\ndmn\ncom\ndcr 0 1",
            "line 4: item 1 has already been deleted",
        ),
        (
            "ins 1 1\nclr\nprv 1",
            "line 3: item 1 has already been deleted",
        ),
        ("ins 1 1\ninv 2", "line 2: item 2 has not been inserted"),
        ("ins 1 1\nins 2 1", "line 2: item 1 is already in the queue"),
        ("ins 1\ndcr 0 0", "line 2: expected the name of an item"),
        ("ins nan 1", "line 1: expected a number"),
        ("dmn 1", "line 1: expected the end of the line"),
        ("dmn\npqh 1", "line 2: expected only one `pqh` line"),
        ("pqx 5", "line 1: this is a max-queue trace"),
        ("ins 1 1\nicr 2 1", "line 2: this is a max-queue trace"),
        ("c roads\np sp 1 0", "line 2: this is a graph"),
        ("com nothing", "the input holds no header and no data"),
    ] {
        let error = Trace::read(text.as_bytes())
            .and_then(|trace| replay(&trace))
            .unwrap_err();
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn the_checksum_tells_a_wrong_order() {
    let trace = trace("ins 1\nins 2\ndmn\ndmn\n");
    let backwards = trace.replay(&mut ListHeap::with_order(MaxOrder)).unwrap();
    assert_ne!(backwards.checksum, replay(&trace).unwrap().0.checksum);
}

#[test]
fn a_recording_that_cannot_be_true_is_an_error() {
    let mut heap = RecordingHeap::new(ListHeap::with_order(MaxOrder), |&key: &u8| key.into());
    heap.push(1);
    heap.push(2);
    assert_eq!(heap.pop(), Some(2));
    assert!(matches!(
        heap.into_trace().unwrap_err().kind(),
        ErrorKind::HeapMismatch
    ));

    let mut heap = RecordingHeap::new(ListHeap::new(), |_: &u8| f64::NAN);
    heap.push(1);
    assert!(heap.into_trace().is_err());
}

#[test]
fn a_recorded_dijkstra_run_replays() {
    const NODES: usize = 500;
    // Few distinct weights, so that many distances tie.
    let arcs = |node: usize| {
        (1..5).map(move |k| ((node * k * 7 + k) % NODES, ((node + k * k) % 6) as u32))
    };

    let mut heap = RecordingHeap::new(ListHeap::new(), |item: &(u32, usize)| item.0.into());
    let mut labels = vec![None; NODES];
    labels[0] = Some((0, heap.insert((0, 0))));
    let (mut settled, mut decreases) = (Vec::new(), 0);
    while let Some((distance, node)) = heap.pop() {
        settled.push(f64::from(distance));
        for (next, weight) in arcs(node) {
            let item = (distance + weight, next);
            match labels[next] {
                None => labels[next] = Some((item.0, heap.insert(item))),
                Some((known, handle)) if item.0 < known => {
                    heap.decrease_key(handle, item).unwrap();
                    labels[next] = Some((item.0, handle));
                    decreases += 1;
                }
                Some(_) => {}
            }
        }
    }
    assert!(settled.len() > NODES / 2 && decreases > 20);

    let trace = written_and_read(&heap.into_trace().unwrap());
    let (report, _) = replay(&trace).unwrap();
    assert_eq!(
        (report.key_changes, report.raised_keys, report.final_len),
        (decreases, 0, 0)
    );
    assert_eq!(deleted_priorities(&trace), settled);
}

const PRIORITIES: [f64; 6] = [f64::NEG_INFINITY, f64::MIN, -1.5, 0.0, 2.0, f64::INFINITY];

proptest! {
    #![proptest_config(common::seeded(300))]

    /// The recorded heap breaks ties by the last inserted, the opposite of a replay.
    #[test]
    fn any_recording_replays_with_the_same_priorities(
        steps in vec((0..40u8, 0..PRIORITIES.len(), any::<Index>()), 0..120),
    ) {
        let priority = |item: &(usize, Reverse<usize>)| PRIORITIES[item.0];
        let mut heap = RecordingHeap::new(ListHeap::new(), priority);
        let mut handles = vec![heap.insert((0, Reverse(0)))];
        // A removal is recorded with a priority of its own, which `None` stands for.
        let mut deleted = Vec::new();
        for (time, (action, rank, pick)) in steps.into_iter().enumerate() {
            let (item, handle) = ((rank, Reverse(time)), *pick.get(&handles));
            match action {
                0..16 => handles.push(heap.insert(item)),
                16..23 => deleted.extend(heap.pop().map(|item| Some(priority(&item)))),
                23..28 => _ = heap.update(handle, item),
                28..32 => _ = heap.decrease_key(handle, item),
                32..36 => deleted.extend(heap.remove(handle).map(|_| None)),
                36..39 => _ = (heap.get(handle), heap.peek()),
                _ => heap.clear(),
            }
        }
        deleted.extend(std::iter::from_fn(|| heap.pop()).map(|item| Some(priority(&item))));

        let replayed = deleted_priorities(&written_and_read(&heap.into_trace().unwrap()));
        prop_assert_eq!(replayed.len(), deleted.len());
        for (replayed, deleted) in replayed.into_iter().zip(deleted) {
            prop_assert!(deleted.is_none_or(|priority| priority == replayed));
        }
    }

    #[test]
    fn replays_follow_a_plain_model(
        steps in vec((0..20u8, select(&PRIORITIES), 1..8u64), 0..100),
    ) {
        let mut queue: Vec<(f64, usize, u64)> = Vec::new();
        let (mut operations, mut deleted) = (Vec::new(), Vec::new());
        for (index, (action, priority, name)) in steps.into_iter().enumerate() {
            queue.sort_by(|a, b| b.partial_cmp(a).unwrap());
            operations.push(match (action, queue.iter().position(|item| item.2 == name)) {
                (0..12, None) => {
                    queue.push((priority, index, name));
                    Operation::Insert { priority, name }
                }
                (0..12, Some(place)) => {
                    queue[place].0 = priority;
                    Operation::DecreaseKey { priority, name }
                }
                (12..16, _) => {
                    deleted.extend(queue.pop().map(|item| (item.0, item.1)));
                    Operation::DeleteMin
                }
                (16, _) => {
                    queue.clear();
                    Operation::Clear
                }
                (17, Some(_)) => Operation::Priority { name },
                (18, _) => Operation::Size,
                _ => Operation::FindMin,
            });
        }
        let trace = Trace::new(operations).unwrap();
        prop_assert_eq!(&written_and_read(&trace), &trace);
        let (report, replayed) = replay(&trace).unwrap();
        prop_assert_eq!((replayed, report.final_len), (deleted, queue.len()));
    }
}
