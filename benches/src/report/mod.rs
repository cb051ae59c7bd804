//! Turning outcomes into text and charts.

use crate::race::Outcome;

/// Returns `outcome` on one line.
pub fn summary(outcome: &Outcome) -> String {
    let figures = outcome
        .figures
        .iter()
        .map(|figure| format!("{} {:.1}", figure.name, figure.value));
    let lead = outcome
        .lead()
        .map_or_else(String::new, |lead| format!("{lead:.2}x"));
    let target = outcome
        .row
        .target
        .map_or_else(String::new, |target| format!("of {target:.2}"));
    let figures = figures.collect::<Vec<_>>().join(", ");
    format!("{:44} {lead:>6} {target:7}  {figures}", outcome.row.id())
}
