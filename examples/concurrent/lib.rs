//! Concurrent objects with atomic contracts. ../README.md states what is proved of each.
// portent: proofs

pub mod barrier;
pub mod counters;
pub mod flat_combining;
pub mod folly_queue;
pub mod give_up;
pub mod give_up_nodes;
pub mod grow_stack;
pub mod harris_list;
pub mod locks;
pub mod michael_scott_queue;
pub mod rdcss;
pub mod ref_count;
pub mod rw_lock;
pub mod set;
pub mod skiplist;
pub mod tree;
pub mod treiber_stack;
