// A struct and its only field have one address and one size, and as `dyn` values they differ.
use creusot_std::{ghost::perm::Perm, prelude::*};
use std::mem::size_of_val;

pub trait Shape {}

#[ensures(result ==> *a == *b)] //~ postcondition
pub fn objects(a: &dyn Shape, b: &dyn Shape) -> bool {
    let ((p, first), (q, second)) = (Perm::from_ref(a), Perm::from_ref(b));
    ghost!(first.disjoint_lemma_shared(*second));
    p.addr() == q.addr() && size_of_val(a) == 1 && size_of_val(b) == 1
}

#[ensures(result ==> *a == *b)] //~ postcondition
pub fn perhaps_objects<T: ?Sized>(a: &T, b: &T) -> bool {
    let ((p, first), (q, second)) = (Perm::from_ref(a), Perm::from_ref(b));
    ghost!(first.disjoint_lemma_shared(*second));
    p.addr() == q.addr() && size_of_val(a) == 1 && size_of_val(b) == 1
}

#[ensures(result ==> *a == *b)]
pub fn slices(a: &[u8], b: &[u8]) -> bool {
    let ((p, first), (q, second)) = (Perm::from_ref(a), Perm::from_ref(b));
    ghost!(first.disjoint_lemma_shared(*second));
    p.addr() == q.addr() && size_of_val(a) == 1 && size_of_val(b) == 1
}

#[ensures(result ==> *a == *b)]
pub fn bytes(a: &u8, b: &u8) -> bool {
    let ((p, first), (q, second)) = (Perm::from_ref(a), Perm::from_ref(b));
    ghost!(first.disjoint_lemma_shared(*second));
    p.addr() == q.addr()
}
