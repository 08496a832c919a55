//! Types that earlier versions of `creusot-std` had, and that no type of today's can stand for. `names/dialects/era.ts` leads old
//! names here.

pub mod atomic;
pub mod invariant;
pub mod pointer;
