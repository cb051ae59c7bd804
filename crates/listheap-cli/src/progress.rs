//! Progress bars. They draw on stderr, only when it is a terminal, and vanish when dropped.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar for reading `size` bytes, or a counter when the size is unknown.
pub(crate) fn bytes(size: Option<u64>) -> ProgressBar {
    match size {
        Some(size) => pass("reading", size),
        None => styled(ProgressBar::no_length(), "reading {bytes}"),
    }
}

/// A bar for a pass over `size` bytes, which `label` names.
pub(crate) fn pass(label: &'static str, size: u64) -> ProgressBar {
    let template = "{msg} {wide_bar} {bytes}/{total_bytes}";
    styled(ProgressBar::new(size), template).with_message(label)
}

/// A bar for `count` steps of the work that `label` names.
pub(crate) fn steps(label: &str, count: usize) -> ProgressBar {
    let template = "{msg} {wide_bar} {pos}/{len}";
    styled(ProgressBar::new(count as u64), template).with_message(label.to_owned())
}

/// A spinner for work on `count` values that has no steps to count.
pub(crate) fn spinner(label: &'static str, count: usize) -> ProgressBar {
    let template = "{msg} {human_len} values {spinner} {elapsed}";
    let bar = styled(ProgressBar::new(count as u64), template).with_message(label);
    if !bar.is_hidden() {
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
    }
    bar
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates above are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
