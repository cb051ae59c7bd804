//! Gives arbitrary bytes to every reader. The first byte picks the options.
#![no_main]

#[path = "../../tests/common/any_input.rs"]
mod any_input;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((&flags, input)) = data.split_first() {
        any_input::check(flags, input);
    }
});
