//! Measures of how far a sequence is from sorted.
