//! What the tests of both queues by key use to compare them with the crate that they stand in for.

pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// Makes a call on each of two queues, and asserts that the results are equal.
macro_rules! on_both {
    ($ours:ident, $peer:ident, |$queue:ident| $call:expr) => {
        assert_eq!(
            match &mut $ours {
                $queue => $call,
            },
            match &mut $peer {
                $queue => $call,
            }
        )
    };
}
pub(crate) use on_both;

/// Changes many items of both queues at once, in the way that `$bits` picks. Those that a removal
/// takes are one in `$share`, and new ones are near `$item`.
macro_rules! change_many {
    ($ours:ident, $peer:ident, $item:ident, $bits:ident, $priority:ident, $share:literal) => {{
        use $crate::peer::{on_both, sorted};
        let picks = |item: &u32| (item ^ $bits).is_multiple_of($share);
        let rework = |item: &mut u32, old: &mut _| {
            *old = $priority(item.wrapping_mul($bits | 1));
            picks(item)
        };
        let more = || ($item..$item + 20).map(|it| (it / 2, $priority(it.wrapping_mul($bits))));
        match ($bits >> 16) % 9 {
            0 => on_both!($ours, $peer, |it| it.retain(|item, _| !picks(item))),
            1 => on_both!($ours, $peer, |it| it.retain_mut(|a, b| !rework(a, b))),
            2 => on_both!($ours, $peer, |it| sorted(it.extract_if(rework))),
            3 => on_both!($ours, $peer, |it| for (item, old) in it.iter_mut() {
                rework(item, old);
            }),
            4 => on_both!($ours, $peer, |it| it.extend(more())),
            5 => on_both!($ours, $peer, |it| it.append(&mut more().collect())),
            6 => on_both!($ours, $peer, |it| it
                .append(&mut Vec::from_iter(more()).into())),
            7 => on_both!($ours, $peer, |it| *it = it.clone()),
            _ if $bits % 8 == 0 => on_both!($ours, $peer, |it| sorted(it.drain())),
            _ => {}
        }
    }};
}
pub(crate) use change_many;
