//! Concurrent objects with atomic contracts. ../README.md states what is proved of each.
// portent: proofs

pub mod barrier;
pub mod counters;
pub mod flat_combining;
pub mod folly_queue;
pub mod grow_stack;
pub mod locks;
pub mod michael_scott_queue;
pub mod rdcss;
pub mod ref_count;
pub mod rw_lock;
pub mod treiber_stack;
