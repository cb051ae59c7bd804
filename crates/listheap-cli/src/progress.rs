//! Progress bars. They draw on stderr, only when it is a terminal, and vanish when dropped.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar for reading `size` bytes, or a counter when the size is unknown.
pub(crate) fn bytes(size: Option<u64>) -> ProgressBar {
    match size {
        Some(size) => styled(
            ProgressBar::new(size),
            "reading {wide_bar} {bytes}/{total_bytes}",
        ),
        None => styled(ProgressBar::no_length(), "reading {bytes}"),
    }
}

/// A bar for a pass over `size` bytes, which `label` names.
pub(crate) fn pass(label: &'static str, size: u64) -> ProgressBar {
    styled(
        ProgressBar::new(size),
        "{msg} {wide_bar} {bytes}/{total_bytes}",
    )
    .with_message(label)
}

/// A bar for `count` steps of the work that `label` names.
pub(crate) fn steps(label: &str, count: usize) -> ProgressBar {
    styled(
        ProgressBar::new(count as u64),
        "{msg} {wide_bar} {pos}/{len}",
    )
    .with_message(label.to_owned())
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates above are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
