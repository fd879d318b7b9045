//! Benchmarks of `indexedset` beside its peers.
