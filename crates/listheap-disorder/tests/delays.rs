//! `delays` against its definition, and `LatenessCounter` against exact percentiles.

use listheap_disorder::stream::LatenessCounter;
use listheap_disorder::{delays, late, max_lateness, max_lateness_by};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// Checks `counter`, which has seen each of `streams`, at every thousandth.
fn assert_percentiles(counter: &LatenessCounter<u128>, streams: &[&[u128]]) {
    let mut exact = Vec::from_iter(streams.iter().flat_map(|items| delays(items)));
    exact.sort_unstable();
    let late: usize = streams.iter().map(|items| late(items)).sum();
    assert_eq!(counter.count(), exact.len() as u64);
    assert_eq!(counter.late(), late as u64);
    assert_eq!(counter.max_lateness(), exact.last().copied().unwrap_or(0));
    assert_eq!(counter.delay_covering(1.0), counter.max_lateness());
    for thousandths in 0..=1000 {
        let needed = (exact.len() * thousandths).div_ceil(1000);
        let least = exact[..needed].last().copied().unwrap_or(0);
        let found = counter.delay_covering(thousandths as f64 / 1000.0);
        assert!(
            least <= found && found - least <= least / 32,
            "{found} for {least}, at {thousandths} thousandths"
        );
    }
}

/// Items that fall below `u128::MAX` by amounts of every magnitude, up to `bits` bits.
fn stream(rng: &mut Pcg64, len: usize, bits: u32) -> Vec<u128> {
    let item = |_| !(rng.random::<u128>() >> rng.random_range(128 - bits..128));
    (0..len).map(item).collect()
}

#[test]
fn a_delay_is_the_distance_to_the_greatest_earlier_item() {
    let items = stream(&mut Pcg64::seed_from_u64(1), 300, 9);
    let expected = (0..items.len()).map(|at| items[..=at].iter().max().unwrap() - items[at]);
    assert_eq!(delays(&items), Vec::from_iter(expected));
    assert_eq!(delays(&[i8::MAX, i8::MIN]), [0, u8::MAX]);
}

#[test]
fn percentiles_are_never_small_and_at_most_a_32nd_large() {
    let rng = &mut Pcg64::seed_from_u64(2);
    for len in [0, 1, 2, 100, 3000] {
        for bits in [1, 7, 20, 128] {
            let (first, second) = (stream(rng, len, bits), stream(rng, 200, 30));
            let mut counter = LatenessCounter::from_iter(first.iter().copied());
            assert_percentiles(&counter, &[&first]);
            counter.merge(&second.iter().copied().collect());
            assert_percentiles(&counter, &[&first, &second]);
        }
    }
}

#[test]
fn a_merge_does_not_make_later_items_late() {
    let mut counter = LatenessCounter::from_iter([10u32]);
    counter.merge(&LatenessCounter::from_iter([1000]));
    counter.extend([11, 8]);
    assert_eq!((counter.late(), counter.max_lateness()), (1, 3));
}

#[test]
#[should_panic = "a share lies between 0 and 1, but this one is 99"]
fn a_percentage_is_not_a_share() {
    LatenessCounter::<u8>::new().delay_covering(99.0);
}

#[test]
fn a_shortfall_that_cannot_be_compared_reaches_the_caller() {
    let most = |items: &[f64]| max_lateness_by(items, f64::total_cmp, |a, b| a - b);
    assert!(most(&[5.0, 2.0, f64::NAN, 100.0, 6.0]).is_nan());
    assert!(most(&[5.0, -f64::NAN, 2.0]).is_nan());
    assert!(most(&[5.0, 4.0, -f64::NAN, 2.0]).is_nan());
    assert_eq!(most(&[5.0, 4.0, 2.0, 3.0]), 3.0);
}

#[test]
#[cfg(feature = "std")]
fn stds_times_are_late_by_durations() {
    use std::time::{Duration, Instant, UNIX_EPOCH};

    let offsets = [10, 40, 20, 39].map(Duration::from_secs);
    let (now, before_epoch) = (Instant::now(), UNIX_EPOCH - Duration::from_secs(30));
    let instants = offsets.map(|offset| now + offset);
    let times = offsets.map(|offset| before_epoch + offset);
    let expected = [0, 0, 20, 1].map(Duration::from_secs);
    assert_eq!(delays(&instants), expected);
    assert_eq!(delays(&times), expected);
    let counter = LatenessCounter::from_iter(times);
    assert_eq!(counter.delay_covering(0.75), expected[3]);
}

#[test]
#[ignore = "reads the folder in LISTHEAP_DATA"]
fn real_sequences_match_the_exact_percentiles() {
    let folder = std::env::var("LISTHEAP_DATA").expect("LISTHEAP_DATA is set");
    for (file, most) in [
        ("ooo_umts_d1_ms.txt", 4544),
        ("zeek_dns_us.txt", 670_534_726),
    ] {
        let text = std::fs::read_to_string(format!("{folder}/sequences/{file}")).unwrap();
        let times = Vec::from_iter(text.lines().map(|line| line.parse::<u128>().unwrap()));
        let counter = LatenessCounter::from_iter(times.iter().copied());
        assert_eq!((counter.max_lateness(), max_lateness(&times)), (most, most));
        assert_percentiles(&counter, &[&times]);
    }
}
