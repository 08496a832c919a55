//! Concurrent objects with atomic contracts. ../README.md states what is proved of each.
// portent: proofs

pub mod barrier;
pub mod counters;
pub mod locks;
pub mod ref_count;
pub mod rw_lock;
pub mod treiber_stack;
