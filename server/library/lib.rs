//! What Portent knows of `std`, `creusot_std` and `portent_std`. All of it is trusted: a wrong contract proves false things.
//!
//! A function without a body is known only by its contract. A method that an impl omits, or declares with no clause,
//! has the contract of the trait. docs/library.md explains the attributes that only this crate may use.

pub mod creusot_contracts;
pub mod creusot_std;
mod macros;
pub mod portent_std;
pub mod std;
