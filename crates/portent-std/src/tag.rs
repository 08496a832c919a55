//! A flag in the lowest bit of a pointer.

use creusot_std::ghost::perm::Perm;

pub fn with_tag<T>(pointer: *mut T, tag: bool) -> *mut T {
    pointer.map_addr(|address| (address & !1) | usize::from(tag))
}

pub fn tag<T>(pointer: *mut T) -> bool {
    pointer.addr() % 2 == 1
}

pub fn is_untagged<T>(permission: &Perm<*const T>) {}
