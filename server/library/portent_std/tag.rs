//! A flag in the lowest bit of a pointer, which is free when the pointer is aligned to two bytes or more.

use creusot_std::ghost::perm::Perm;
use std::mem::align_of_logic;

#[logic(open)]
pub fn tag_logic<T>(pointer: *mut T) -> bool {
    pearlite! { pointer.addr_logic()@ % 2 == 1 }
}

/// The pointer with that bit set to `tag`. It keeps its provenance, so clearing the bit gives the pointer back.
#[trusted]
#[logic(opaque)]
#[ensures(result.addr_logic()@ == pointer.addr_logic()@ - pointer.addr_logic()@ % 2 + if tag { 1 } else { 0 })]
#[ensures(tag == tag_logic(pointer) ==> result == pointer)]
#[ensures(cleared(result) == cleared(pointer) && (!tag ==> result == cleared(pointer)))]
pub fn with_tag_logic<T>(pointer: *mut T, tag: bool) -> *mut T {
    dead
}

#[logic(opaque)]
fn cleared<T>(pointer: *mut T) -> *mut T {
    dead
}

#[check(ghost)]
#[ensures(result == with_tag_logic(pointer, tag))]
pub fn with_tag<T>(pointer: *mut T, tag: bool) -> *mut T;

#[check(terminates)]
#[ensures(result == tag_logic(pointer))]
pub fn tag<T>(pointer: *mut T) -> bool {
    pointer.addr() % 2 == 1
}

/// A pointer to a value is aligned.
#[check(ghost)]
#[requires(align_of_logic::<T>() >= 2usize)]
#[ensures(!tag_logic(*permission.ward() as *mut T))]
pub fn is_untagged<T>(permission: &Perm<*const T>);
