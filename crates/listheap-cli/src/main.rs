//! The `listheap` command: arguments, files and printing. The algorithms are in the libraries.

fn main() {}
