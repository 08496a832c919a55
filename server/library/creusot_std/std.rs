//! The paths under which `creusot-std` offers its additions to `std`. They are declared beside the types they describe.

pub use ::std::{clone, cmp, convert, default, fmt, hint, io, iter, mem, num, option, result, slice, string, vec};

pub use ::std::ptr;
pub use creusot_std::sync::{self, thread};

/// Only Portent has these.
pub mod cell {
    pub use ::std::cell::model::{borrows, content};
    pub use ::std::rc::{strong_count, weak_count};
}

pub mod ops {
    pub use ::std::ops::function::{FnExt, FnMutExt, FnOnceExt};
    pub use ::std::ops::range::{RangeBoundsSpec, RangeInclusiveExt, between, lower_bound, upper_bound};
}

pub use ::std::{char, collections, rc, time};
