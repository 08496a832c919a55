// Permissions for raw pointers and cells.
use creusot_std::cell::{PermCell, PredCell};
use creusot_std::ghost::perm::Perm;
use creusot_std::prelude::*;

#[ensures(result@ == 2)]
#[ensures(result@ == 1)] //~ postcondition
pub fn writes_through_a_pointer() -> u8 {
    let (pointer, mut perm) = Perm::new(1u8);
    unsafe {
        *Perm::as_mut(pointer, ghost!(&mut **perm)) = 2;
        *Perm::to_box(pointer, perm)
    }
}

#[ensures(result@ == 2)]
#[ensures(result@ == 1)] //~ postcondition
pub fn a_lender_sees_the_write() -> u8 {
    let mut n = 1;
    let (pointer, perm) = Perm::from_mut(&mut n);
    unsafe { *Perm::as_mut(pointer, perm) = 2 };
    n
}

pub fn needs_the_right_permission() {
    let (pointer, _mine) = Perm::new(1u8);
    let (_, other) = Perm::new(1u8);
    unsafe { Perm::as_ref(pointer, ghost!(&**other)) }; //~ precondition
}

pub fn cannot_use_a_freed_pointer() {
    let (pointer, perm) = Perm::new(1u8);
    unsafe { Perm::drop(pointer, perm) };
    unsafe { Perm::drop(pointer, perm) }; //~ E0382
}

pub fn cannot_keep_a_borrowed_permission(a: &mut Perm<*const u8>, b: &mut Perm<*const u8>) {
    std::mem::swap(a, b); //~ E0277
}

pub fn allocations_differ() {
    let (a, mut first) = Perm::new(1u8);
    let (b, second) = Perm::new(1u8);
    ghost!(first.disjoint_lemma(&second));
    proof_assert!(a != b && !a.is_null_logic());
}

pub fn unless_they_have_no_size() {
    let (a, mut first) = Perm::new(());
    let (b, second) = Perm::new(());
    ghost!(first.disjoint_lemma(&second));
    proof_assert!(a != b); //~ assertion
}

pub fn two_shared_permissions_may_be_one(n: &u8) {
    let (a, first) = Perm::from_ref(n);
    let (b, second) = Perm::from_ref(n);
    ghost!(first.disjoint_lemma_shared(*second));
    proof_assert!(a != b); //~ assertion
}

#[requires(items@.len() == 3)]
#[ensures((^items)@[1]@ == 9 && (^items)@[0] == items@[0])]
#[ensures((^items)@[2]@ == 9)] //~ postcondition
pub fn writes_one_element(items: &mut [u8]) {
    let (whole, mut perm) = Perm::from_mut(items);
    let second = unsafe { (whole as *mut u8).add_live(1, ghost!(perm.live())) };
    unsafe { *Perm::as_mut(second, ghost!(perm.index_mut(1int))) = 9 };
}

#[requires(items@.len() == 3)]
pub fn stays_within_the_allocation(items: &[u8]) {
    let (whole, perm) = Perm::from_ref(items);
    unsafe { (whole as *const u8).add_live(3, ghost!(perm.live())) };
    unsafe { (whole as *const u8).add_live(4, ghost!(perm.live())) }; //~ precondition
}

pub fn offsets_compose(pointer: *const u32) {
    proof_assert!(pointer.offset_logic(1).offset_logic(2) == pointer.offset_logic(3));
    proof_assert!(pointer.offset_logic(1) == pointer); //~ assertion
}

#[requires(perm.len() == 4)]
pub fn splits_a_slice(perm: Ghost<&Perm<*const [u8]>>) {
    ghost! {
        let (front, back) = perm.split_at(1int);
        proof_assert!(front.len() == 1 && back.val()@[0] == perm.val()@[1]);
        proof_assert!(back.ward().thin() == perm.ward().thin()); //~ assertion
    };
}

#[ensures(result == (1u8, 2u8))]
#[ensures(result.1@ == 1)] //~ postcondition
pub fn a_cell_is_shared_and_written() -> (u8, u8) {
    let (cell, mut perm) = PermCell::new(1u8);
    let (a, b) = (&cell, &cell);
    let old = unsafe { a.replace(ghost!(&mut *perm), 2) };
    (old, unsafe { b.get(ghost!(&*perm)) })
}

pub fn a_cell_needs_its_own_permission(cell: &PermCell<u8>, perm: Ghost<&Perm<PermCell<u8>>>) -> u8 {
    unsafe { cell.get(perm) } //~ precondition
}

#[ensures(result@ < 10)]
pub fn a_predicate_cell_keeps_its_predicate() -> u8 {
    let cell = PredCell::new(1u8, snapshot!(|n: u8| n@ < 10));
    cell.set(9);
    cell.set(10); //~ precondition
    cell.get()
}

#[ensures(result@ == 1)] //~ postcondition
pub fn and_nothing_more() -> u8 {
    PredCell::new(1u8, snapshot!(|n: u8| n@ < 10)).get()
}

#[requires(*perm.ward() == live)]
pub fn an_equal_address_is_not_the_same_pointer(live: *const u8, other: *const u8, perm: Ghost<&Perm<*const u8>>) {
    if live == other {
        proof_assert!(live.addr_logic() == other.addr_logic());
        unsafe { Perm::as_ref(other, perm) }; //~ precondition
    }
}
