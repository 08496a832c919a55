//! `portent_std` as rustc sees it. The contracts are in Portent's library, `server/library/portent_std`, which Portent reads
//! in place of this crate. Here logic is left out, ghost types are empty, and ghost functions are never run.
#![allow(unused_variables)]

pub mod atomic;
pub mod flow;
mod ghost;
pub mod hindsight;
pub mod linearizable;
pub mod prophecy;
pub mod tag;

pub use ghost::{halves, monotone, offers, share, tickets, update};

/// Makes a ghost type generic. Whether it may cross threads is for Portent to check.
type Erased<T> = std::marker::PhantomData<fn() -> T>;

fn ghost_only() -> ! {
    unreachable!("a ghost function was called outside `ghost!`")
}
