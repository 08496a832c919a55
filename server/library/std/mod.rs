//! The standard library. `core` and `alloc` are other names for it.

pub mod alloc;
pub mod array;
pub mod borrow;
pub mod boxed;
pub mod cell;
pub mod char;
pub mod clone;
pub mod cmp;
pub mod collections;
pub mod convert;
pub mod default;
pub mod env;
pub mod error;
pub mod fmt;
pub mod fs;
pub mod hash;
pub mod hint;
pub mod io;
pub mod iter;
pub mod marker;
pub mod mem;
pub mod num;
pub mod ops;
pub mod option;
pub mod path;
pub mod prelude;
pub mod process;
pub mod ptr;
pub mod rc;
pub mod result;
pub mod rt;
pub mod slice;
pub mod str;
pub mod string;
pub mod sync;
pub mod thread;
pub mod time;
mod tuple;
pub mod vec;

pub use self::num::analysis::{f32, f64};
pub use self::num::limits::modules::{i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize};
pub use crate::{
    assert, assert_eq, assert_ne, dbg, debug_assert, debug_assert_eq, debug_assert_ne, eprint, eprintln, format,
    is_x86_feature_detected, matches, panic, print, println, thread_local, todo, unimplemented, unreachable, vec, write, writeln,
};
