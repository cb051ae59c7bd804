//! Algorithms on adaptive heaps.
