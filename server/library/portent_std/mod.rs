//! What proofs of concurrent objects and of graphs need and `creusot-std` lacks. A function here with a body is verified by
//! `server/test/slow/portent-std.test.ts`. One without is trusted, and docs/soundness.md gives the argument for it.

pub mod atomic;
pub mod flow;
pub mod halves;
pub mod hindsight;
pub mod linearizable;
pub mod monotone;
pub mod offers;
pub mod prophecy;
pub mod share;
pub mod tag;
pub mod tickets;
pub mod update;
