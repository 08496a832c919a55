//! The interface of an allocator, so that a crate may declare one.

use std::clone::exact_clone;

#[opaque]
pub struct Layout;

impl Layout {
    pub const fn new<T>() -> Layout;
    pub const fn size(&self) -> usize;
    pub const fn align(&self) -> usize;
}

exact_clone!([] Layout);
impl Copy for Layout {}
impl std::fmt::Debug for Layout {}

/// Each method requires `false`, because the safety conditions of raw memory are not modelled.
pub unsafe trait GlobalAlloc {
    #[requires(false)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8;

    #[requires(false)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8;

    #[requires(false)]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8;

    #[requires(false)]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout);
}
