//! The names that are in scope in every module.

pub use crate::{
    assert, assert_eq, assert_ne, dbg, debug_assert, debug_assert_eq, debug_assert_ne, eprint, eprintln, format,
    matches, panic, print, println, todo, unimplemented, unreachable, vec, write, writeln,
};
pub use std::borrow::ToOwned;
pub use std::boxed::Box;
pub use std::clone::Clone;
pub use std::cmp::{Eq, Ord, PartialEq, PartialOrd};
pub use std::convert::{AsMut, AsRef, From, Into, TryFrom, TryInto};
pub use std::default::Default;
pub use std::future::{Future, IntoFuture};
pub use std::iter::{DoubleEndedIterator, ExactSizeIterator, Extend, FromIterator, IntoIterator, Iterator};
pub use std::marker::{Copy, Send, Sized, Sync, Unpin};
pub use std::mem::{align_of, align_of_val, drop, size_of, size_of_val};
pub use std::ops::{Drop, Fn, FnMut, FnOnce};
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::{self, Err, Ok};
pub use std::string::{String, ToString};
pub use std::vec::Vec;

pub mod v1 {
    pub use super::*;
}
