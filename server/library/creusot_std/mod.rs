//! The API of the `creusot-std` crate, version 0.13.

pub mod cell;
pub mod ghost;
pub mod invariant;
pub mod logic;
pub mod macros;
pub mod model;
pub mod older;
pub mod peano;
pub mod prelude;
pub mod resolve;
pub mod snapshot;
pub mod std;
pub mod sync;

pub use crate::{partial_ord_laws_impl, seq, vec};
