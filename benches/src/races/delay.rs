use crate::race::{Setup, Track};

pub(super) fn all(_: &Setup, _: &mut dyn Track) {}
