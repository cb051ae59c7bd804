//! What a command asks of the reader, and what the reader has to say in return.

use std::cell::RefCell;
use std::fmt::Display;
use std::ops::Deref;

use super::Options;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Every value is kept, and the text is not.
    Measure,
    /// Each entry is handed over with its text.
    Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// How the file was read.
    Note,
    /// A doubt that bears on the answer.
    Warning,
}

impl Level {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
        }
    }
}

/// The options for one file. It collects the remarks, since a file may be read more than once.
pub(crate) struct Request<'a> {
    options: &'a Options,
    pub(super) purpose: Purpose,
    /// The column, field or group that gives each value a key.
    pub(super) by: Option<&'a str>,
    remarks: RefCell<Vec<(Level, String)>>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(options: &'a Options, purpose: Purpose, by: Option<&'a str>) -> Self {
        Self {
            options,
            purpose,
            by,
            remarks: RefCell::default(),
        }
    }

    /// Takes the remarks that were made since the last call.
    pub(crate) fn take_remarks(&self) -> Vec<(Level, String)> {
        self.remarks.take()
    }

    pub(super) fn note(&self, text: impl Display) {
        self.remarks
            .borrow_mut()
            .push((Level::Note, text.to_string()));
    }

    pub(crate) fn warn(&self, text: impl Display) {
        self.remarks
            .borrow_mut()
            .push((Level::Warning, text.to_string()));
    }

    /// Says what became of `lines`, which have no value.
    pub(super) fn passed_over(&self, lines: impl Display) -> String {
        match self.purpose {
            Purpose::Measure => format!("skipped {lines}"),
            Purpose::Sort => format!("kept with the entry above: {lines}"),
        }
    }
}

impl Deref for Request<'_> {
    type Target = Options;

    fn deref(&self) -> &Options {
        self.options
    }
}
