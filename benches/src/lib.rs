//! listheap beside its peers. `races` defines each row; criterion and the `compare` binary run them.

mod items;
mod keyed;
pub mod keys;
pub mod queues;
pub mod race;
pub mod races;
pub mod report;
mod workload;
