//! Fractional permissions, pointer tags, and the atomic operations that `portent_std` adds.
use creusot_std::{
    cell::PermCell,
    ghost::perm::Perm,
    logic::real::Real,
    prelude::*,
    std::sync::atomic_sc::AtomicU8,
};
use portent_std::{
    atomic::{AtomicExt, AtomicIntegerExt, Swap},
    share::Share,
    tag::{is_untagged, tag, with_tag},
};

#[logic]
fn half() -> Real {
    Real::from_int(1) / Real::from_int(2)
}

#[ensures(result == (5u8, 5u8, 6u8))]
#[ensures(false)] //~ postcondition
pub fn two_read_and_one_writes() -> (u8, u8, u8) {
    let (cell, permission) = PermCell::new(5u8);
    let mut left = ghost!(Share::new(permission.into_inner()));
    let right = ghost!(left.split_off(snapshot!(half())));
    let (a, b) = unsafe { (cell.get(ghost!(left.get())), cell.get(ghost!(right.get()))) };
    ghost!(left.join(right.into_inner()));
    unsafe {
        cell.set(ghost!(left.get_mut()), 6);
        (a, b, cell.get(ghost!(left.get())))
    }
}

#[check(ghost)]
pub fn a_half_writes(value: u8) {
    *Share::new(value).split_off(snapshot!(half())).get_mut() = 1; //~ precondition
}

#[check(ghost)]
pub fn nothing_is_left_to_read_with(value: u8) {
    Share::new(value).split_off(snapshot!(Real::from_int(1))); //~ precondition
}

#[check(ghost)]
pub fn a_share_of_nothing(value: u8) {
    Share::new(value).split_off(snapshot!(Real::from_int(0))); //~ precondition
}

#[check(ghost)]
pub fn shares_of_two_values() {
    Share::new(1u8).join(Share::new(2u8)); //~ precondition
}

#[check(ghost)]
pub fn two_values_agree() {
    Share::new(1u8).agrees_with(&Share::new(2u8)); //~ precondition
}

pub struct Node<T> {
    pub item: T,
    pub next: *mut Node<T>,
}

#[ensures(result)]
#[ensures(false)] //~ postcondition
pub fn a_tag_comes_off_again<T>(node: Node<T>) -> bool {
    let (pointer, permission) = Perm::new(node);
    ghost!(is_untagged(&permission));
    let marked = with_tag(pointer, true);
    unsafe { Perm::drop(with_tag(marked, false), permission) };
    tag(marked) && !tag(pointer) && marked != pointer
}

pub fn a_tagged_pointer_is_used(node: Node<u8>) {
    let (pointer, permission) = Perm::new(node);
    ghost!(is_untagged(&permission));
    unsafe { Perm::drop(with_tag(pointer, true), permission) }; //~ precondition
}

#[repr(packed)]
pub struct Packed(u8, u64);

pub fn no_bit_is_free(byte: Ghost<&Perm<*const u8>>, packed: Ghost<&Perm<*const Packed>>, choice: bool) {
    if choice {
        ghost!(is_untagged(*byte)); //~ precondition
    } else {
        ghost!(is_untagged(*packed)); //~ precondition
    }
}

#[ensures(result == (3u8, 0u8, 255u8))]
#[ensures(false)] //~ postcondition
pub fn swaps_and_subtracts() -> (u8, u8, u8) {
    let (atomic, mut permission) = AtomicU8::new(3);
    let first = atomic.swap(0, ghost!(|step: &mut Swap<u8>| {
        step.shoot_load(&permission);
        step.shoot_store(&mut permission);
    }));
    let second = atomic.fetch_sub(1, ghost!(|step: &mut Swap<u8>| {
        step.shoot_load(&permission);
        step.shoot_store(&mut permission);
    }));
    (first, second, atomic.into_inner(permission))
}

pub fn a_write_goes_unrecorded(atomic: &AtomicU8, choice: bool) {
    if choice {
        atomic.swap(0, ghost!(|_: &mut Swap<u8>| {})); //~ precondition
    } else {
        atomic.fetch_sub(1, ghost!(|_: &mut Swap<u8>| {})); //~ precondition
    }
}
