// `PCell` with its identity, and a `PtrOwn` that has a size.
use creusot_contracts::{pcell::{PCell, PCellOwn}, ptr_own::{PtrOwn, RawPtr}, *};

#[requires(cell.id() == own.id())]
#[ensures((^own.inner_logic())@ == 2u8)]
pub fn store(cell: &PCell<u8>, own: Ghost<&mut PCellOwn<u8>>) { unsafe { cell.set(own, 2) } }

pub fn stranger(cell: &PCell<u8>, own: Ghost<&mut PCellOwn<u8>>) {
    unsafe { cell.set(own, 2) } //~ precondition
}

pub struct Owned { pointer: RawPtr<u8>, own: Ghost<PtrOwn<u8>> }

#[ensures(result == 5u8)]
pub fn through_a_pointer() -> u8 {
    let (pointer, own) = PtrOwn::new(4u8);
    let mut owned = Owned { pointer, own };
    unsafe {
        *PtrOwn::as_mut(owned.pointer, owned.own.borrow_mut()) += 1;
        *PtrOwn::to_box(owned.pointer, owned.own)
    }
}

pub fn mixed_up() {
    let ((pointer, _), (_, own)) = (PtrOwn::new(1u8), PtrOwn::new(2u8));
    unsafe { PtrOwn::drop(pointer, own) } //~ precondition
}

#[ensures(false)] //~ postcondition
pub fn consistent() {
    let ((_, mut a), (_, b)) = (PtrOwn::new(()), PtrOwn::from_box(Box::new(())));
    ghost! { PtrOwn::disjoint_lemma(&mut *a, &*b) };
}

pub fn of_a_slice(items: &mut [u8]) {
    let (_, own) = items.as_mut_ptr_perm();
    proof_assert!(own.val()@.len() == 0); //~ assertion
}
