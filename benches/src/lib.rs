//! listheap beside its peers. `races` defines each row; criterion and the `compare` binary run them,
//! and `report` publishes what `compare` and `memory` print.

mod items;
#[cfg(not(lacks = "ranks"))]
mod keyed;
pub mod keys;
mod peers;
pub mod queues;
pub mod race;
pub mod races;
mod workload;

/// The manual's code is compiled here, in the one crate that depends on every library.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => {$(
            #[doc = include_str!(concat!("../../", $path))]
            struct $name;
        )*};
    }

    pages! {
        Readme: "README.md",
        Architecture: "docs/architecture.md",
        Benchmarks: "docs/benchmarks.md",
        Command: "docs/command.md",
        Formats: "docs/formats.md",
        Keyed: "docs/keyed.md",
        ListHeaps: "docs/list-heaps.md",
        Measures: "docs/measures.md",
        Migration: "docs/migration.md",
        Ranks: "docs/ranks.md",
        Reading: "docs/reading.md",
        Searches: "docs/searches.md",
        Sorting: "docs/sorting.md",
        Timers: "docs/timers.md",
    }
}
