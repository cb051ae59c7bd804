//! Racing a program against its copy on listheap.

use crate::race::{Contender, Outcome, Row};

const ROUNDS: usize = 21;
const MS: f64 = 1e6;
const TARGET: f64 = 0.95;

/// Prints one row, if the arguments ask for it.
pub fn race<'a>(table: &str, name: &str, contenders: impl FnOnce() -> Vec<Contender<'a>>) {
    let row = Row::new(table, name).target(TARGET);
    let filters: Vec<String> = std::env::args().skip(1).collect();
    if filters.is_empty() || filters.iter().any(|filter| row.id().contains(filter)) {
        Outcome::measure(row, MS, contenders(), ROUNDS).print();
    }
}

/// Takes a table, the name of its peer, and its rows. Each calls a workload that the modules
/// `swapped` and `original` both have.
macro_rules! rows {
    ($table:literal, $peer:literal; $($name:literal => $workload:ident $arguments:tt;)*) => {$(
        $crate::rows::race($table, $name, || {
            use $crate::race::{Contender, Role};
            vec![
                Contender::new("listheap", Role::Subject, swapped::$workload $arguments),
                Contender::new($peer, Role::Peer, original::$workload $arguments),
            ]
        });
    )*};
}
pub(crate) use rows;
