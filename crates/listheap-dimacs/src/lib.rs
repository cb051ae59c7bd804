//! Readers and writers for DIMACS files.
