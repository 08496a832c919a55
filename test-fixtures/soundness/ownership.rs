// Attempts to forge, copy or misuse ghost resources.
use creusot_std::{
    cell::PermCell,
    ghost::{Plain, invariant::Tokens, perm::Perm},
    peano::PeanoInt,
    prelude::*,
};

pub fn a_permission_cannot_be_used_twice() {
    let (pointer, perm) = Perm::new(1u8);
    unsafe { Perm::drop(pointer, perm) };
    unsafe { Perm::drop(pointer, perm) }; //~ E0382
}

pub fn nor_copied_in_ghost_code() {
    let (_pointer, perm) = Perm::new(1u8);
    let _first = ghost!(perm.into_inner());
    let _second = ghost!(perm.into_inner()); //~ E0382
}

pub fn nor_taken_from_a_snapshot() {
    let (_pointer, perm) = Perm::new(1u8);
    let seen = snapshot!(perm);
    let _copy = ghost!(seen.into_ghost()); //~ unsupported
}

pub fn nor_conjured() {
    let _perm: Ghost<Box<Perm<*const u8>>> = Ghost::conjure(); //~ precondition
}

pub fn lent_permissions_cannot_be_swapped(a: &mut u8, b: &mut u8) {
    let (_, first) = Perm::from_mut(a);
    let (_, second) = Perm::from_mut(b);
    ghost!(std::mem::swap(first.into_inner(), second.into_inner())); //~ E0277
}

pub fn nor_overwritten(a: &mut u8) {
    let (_, lent) = Perm::from_mut(a);
    let (_, owned) = Perm::new(1u8);
    ghost! { *lent.into_inner() = *owned.into_inner(); }; //~ E0277
}

pub fn ghost_code_cannot_write_memory() {
    let (pointer, mut perm) = Perm::new(1u8);
    ghost! { *unsafe { Perm::as_mut(pointer, Ghost::new(&mut **perm)) } = 2; }; //~ ghost
}

pub fn nor_a_cell() {
    let (cell, mut perm) = PermCell::new(1u8);
    ghost! { unsafe { cell.set(Ghost::new(&mut *perm), 2) } }; //~ ghost
}

pub fn a_read_ends_before_the_next_write() {
    let (pointer, mut perm) = Perm::new(1u8);
    let seen = unsafe { Perm::as_ref(pointer, ghost!(&**perm)) };
    unsafe { *Perm::as_mut(pointer, ghost!(&mut **perm)) = 2 }; //~ E0502
    assert!(*seen == 1);
}

pub fn a_reference_does_not_outlive_its_memory() -> u8 {
    let (pointer, perm) = Perm::new(1u8);
    let seen = unsafe { Perm::as_ref(pointer, ghost!(&**perm)) };
    unsafe { Perm::drop(pointer, perm) }; //~ E0505
    *seen
}

#[requires(items@.len() == 2)]
pub fn shared_permissions_may_overlap(items: &[u8]) {
    let (_, whole) = Perm::from_ref(items);
    ghost! {
        let (front, _) = whole.split_at(1int);
        whole.disjoint_lemma_shared(front);
        proof_assert!(whole.ward().addr_logic() != front.ward().addr_logic()); //~ assertion
    };
}

#[derive(Clone, Copy)]
pub struct Forged(u8);

impl Plain for Forged {
    #[check(ghost)]
    #[ensures(*result == *seen)]
    fn into_ghost(seen: Snapshot<Self>) -> Ghost<Self> {
        seen.into_ghost() //~ termination
    }
}

pub fn tokens_are_made_only_in_main() {
    let _tokens = Tokens::new(); //~ ghost
}

pub fn main() {
    let _first = Tokens::new();
    let _second = Tokens::new(); //~ ghost
}

pub fn runs_main_again() {
    main() //~ ghost
}

pub struct Stuck;

impl IntoIterator for Stuck {
    type Item = u8;
    type IntoIter = std::ops::Range<u8>;

    #[ensures(false)]
    fn into_iter(self) -> Self::IntoIter {
        loop {}
    }
}

pub fn the_library_runs_no_program_for_ghost_code() {
    ghost!((0..1u8).zip(Stuck)); //~ ghost
    panic!()
}

pub fn a_counter_cannot_jump_to_its_limit() {
    let mut counter = PeanoInt::new();
    counter.0 = u64::MAX; //~ unsupported
    counter.incr();
    panic!()
}

pub fn the_library_makes_no_value_of_any_type() -> bool {
    enum Void {}
    match std::rt::build_constant::<Void>() {} //~ E0277
}
