//! The names that contracts use without importing them.

pub use crate::{seq, vec};
pub use creusot_std::ghost::Ghost;
pub use creusot_std::invariant::{Invariant, inv};
pub use creusot_std::logic::ops::IndexLogic as _;
pub use creusot_std::logic::{Int, OrdLogic, PartialOrdLogic, Seq};
pub use creusot_std::macros::*;
pub use creusot_std::model::{DeepModel, View};
pub use creusot_std::resolve::{Resolve, resolve};
pub use creusot_std::snapshot::Snapshot;
pub use std::clone::Clone;
pub use std::cmp::PartialEq;
pub use std::default::Default;
pub use std::iter::{DoubleEndedIteratorSpec, IteratorSpec};
pub use std::num::NumExt as _;
pub use std::ops::function::{FnExt as _, FnMutExt as _, FnOnceExt as _};
pub use std::ops::range::RangeInclusiveExt as _;
pub use std::option::OptionExt as _;
pub use std::ptr::{PointerExt as _, PtrAddExt as _, SizedPointerExt as _, SlicePointerExt as _};
pub use std::slice::SliceExt as _;
