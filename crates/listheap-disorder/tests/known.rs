//! Answers known from outside: the paper's example, cpp-sort's probes, and saved profiles.

use listheap_disorder::{Profile, partition, profile};

const PAPER: [u32; 16] = [3, 15, 14, 4, 9, 13, 5, 12, 10, 6, 1, 11, 8, 16, 2, 7];

fn row(p: &Profile) -> [u64; 11] {
    let (inversions, osc) = (p.inversions as usize, p.osc as usize);
    [
        p.count,
        p.ascending_runs,
        p.descending_runs,
        p.sus,
        p.enc,
        inversions,
        p.dis,
        p.max,
        p.ham,
        p.rem,
        osc,
    ]
    .map(|measure| measure as u64)
}

#[test]
fn the_papers_measures() {
    assert_eq!(
        row(&profile(&PAPER)),
        [16, 9, 8, 7, 5, 67, 14, 13, 15, 10, 83]
    );
}

#[test]
fn the_papers_partitions() {
    let runs: [&[u32]; 8] = [
        &[3],
        &[15, 14, 4],
        &[9],
        &[13, 5],
        &[12, 10, 6, 1],
        &[11, 8],
        &[16, 2],
        &[7],
    ];
    assert!(partition::descending_runs(&PAPER).eq(runs));
    let upsequences: [&[u32]; 7] = [
        &[3, 15, 16],
        &[14],
        &[4, 9, 13],
        &[5, 12],
        &[10, 11],
        &[6, 8],
        &[1, 2, 7],
    ];
    assert_eq!(partition::sus(PAPER), upsequences);
    let lists: [&[u32]; 5] = [
        &[1, 3, 15, 16],
        &[2, 4, 14],
        &[5, 9, 13],
        &[6, 10, 12],
        &[7, 8, 11],
    ];
    assert_eq!(partition::enc(PAPER), lists);
}

#[test]
#[ignore = "reads the folder in LISTHEAP_DATA"]
fn real_sequences_match_cpp_sort() {
    let folder =
        std::path::PathBuf::from(std::env::var_os("LISTHEAP_DATA").expect("LISTHEAP_DATA is set"));
    for (file, expected) in [
        (
            "ooo_umts_d1_ms.txt",
            [9600, 1462, 8136, 4, 4, 2221, 74, 73, 3225, 1472, 4272],
        ),
        (
            "zeek_dns_us.txt",
            [
                53615, 3216, 50397, 38, 33, 11818869, 27938, 27741, 53595, 12799, 2415841,
            ],
        ),
    ] {
        let text = std::fs::read_to_string(folder.join("sequences").join(file)).unwrap();
        let times: Vec<u64> = text.lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(row(&profile(&times)), expected, "{file}");
    }
}

/// These stand for profiles that users have saved. Add to them; never change them.
#[cfg(feature = "serde")]
#[test]
fn profiles_saved_by_version_0_1_open() {
    let json = include_str!("fixtures/profile-0.1.json");
    let bytes = [16, 9, 8, 7, 5, 67, 14, 13, 15, 10, 83];
    let profile = profile(&PAPER);
    assert_eq!(serde_json::from_str::<Profile>(json).unwrap(), profile);
    assert_eq!(postcard::from_bytes::<Profile>(&bytes).unwrap(), profile);
    assert_eq!(serde_json::to_string(&profile).unwrap(), json.trim_end());
}
