// A final reborrow has the identity of its parent, and no other borrow does. Logic may not see a prophecy early.
use creusot_std::prelude::*;

pub struct Reset<'a>(pub &'a mut u8);

impl Drop for Reset<'_> {
    fn drop(&mut self) {
        *self.0 = 0;
    }
}

#[ensures(result == r)]
pub fn returned<T>(r: &mut T) -> &mut T {
    r
}

#[ensures(result == (&mut pair.0, &mut pair.1))]
pub fn each_field<A, B>(pair: &mut (A, B)) -> (&mut A, &mut B) {
    (&mut pair.0, &mut pair.1)
}

pub fn parent_is_only_read(r: &mut u8) -> u8 {
    let parent = snapshot!(r);
    let child = &mut *r;
    let seen = *r;
    proof_assert!(child == *parent);
    seen
}

pub fn parent_is_written(r: &mut u8) {
    let parent = snapshot!(r);
    let child = &mut *r;
    proof_assert!(child == *parent); //~ assertion
    *child = 1;
    *r = 2;
}

pub fn parent_is_written_on_one_path(r: &mut u8, c: bool) {
    let parent = snapshot!(r);
    let child = &mut *r;
    proof_assert!(child == *parent); //~ assertion
    if c {
        *r = 2;
    }
}

pub fn parent_is_replaced<'a>(mut r: &'a mut u8, other: &'a mut u8) {
    let parent = snapshot!(r);
    let child = &mut *r;
    proof_assert!(child == *parent);
    r = other;
    *r = 2;
}

pub fn caller_gets_the_parent_back(outer: &mut &mut u8) {
    let parent = snapshot!(*outer);
    let child = &mut **outer;
    proof_assert!(child == *parent); //~ assertion
}

pub fn destructor_writes_to_the_parent(reset: Reset<'_>) {
    let parent = snapshot!(reset.0);
    let child = &mut *reset.0;
    proof_assert!(child == *parent); //~ assertion
}

pub fn snapshot_of_a_frozen_field(mut pair: (u8, u8)) {
    let first = &mut pair.0;
    let _seen = snapshot!(pair); //~ frozen
    *first = 1;
}

pub fn snapshot_of_its_sibling(mut pair: (u8, u8)) {
    let first = &mut pair.0;
    let _seen = snapshot!(pair.1);
    *first = 1;
}

pub fn snapshot_of_a_reborrowed_parent(r: &mut u8) {
    let child = &mut *r;
    let _seen = snapshot!(*r); //~ frozen
    *child = 1;
}

pub fn snapshot_within_a_closure(mut n: u8) {
    let mut run = || {
        let r = &mut n;
        let _seen = snapshot!(n); //~ frozen
        *r = 1;
    };
    run();
}

pub fn snapshot_before_a_destructor(mut n: u8) {
    let _reset = Reset(&mut n);
    let _seen = snapshot!(n); //~ frozen
}

pub fn snapshot_after_the_borrow(mut n: u8) {
    let r = &mut n;
    *r = 1;
    let seen = snapshot!(n);
    proof_assert!(seen@ == 1);
}

pub fn assertion_sees_the_prophecy(mut n: u8) {
    let r = &mut n;
    proof_assert!(n == ^r);
    *r = 1;
}

pub fn assertion_before_any_value() {
    let n: u8;
    proof_assert!(n == n); //~ E0381
}
