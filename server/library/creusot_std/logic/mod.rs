//! The types and functions of the logic.

mod id;
pub mod fmap;
mod fset;
mod int;
mod mapping;
mod natural;
pub mod ops;
pub mod ord;
pub mod ra;
pub mod real;
pub mod seq;
mod set;
mod well_founded;

pub use self::id::Id;
pub use self::real::Real;
pub use self::fmap::FMap;
pub use self::fset::FSet;
pub use self::int::Int;
pub use self::mapping::Mapping;
pub use self::natural::{Nat, Positive};
pub use self::ord::{OrdLogic, PartialOrdLogic};
pub use self::seq::Seq;
pub use self::set::Set;
pub use self::well_founded::WellFounded;

/// Some value that meets `predicate`.
#[logic]
#[requires(exists<x: T> predicate[x])]
#[ensures(predicate[result])]
pub fn such_that<T>(predicate: Mapping<T, bool>) -> T;

#[logic]
#[ensures(match result { Some(x) => predicate[x], None => forall<x: T> !predicate[x] })]
pub fn try_such_that<T>(predicate: Mapping<T, bool>) -> Option<T>;

/// A fixed value of which nothing is known.
#[logic]
pub fn any<T>() -> T;
