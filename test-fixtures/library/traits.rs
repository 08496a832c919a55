use creusot_std::invariant::{InhabitedInvariant, Subset};
use creusot_std::peano::PeanoInt;
use creusot_std::prelude::*;
use std::cmp::Reverse;
use std::mem::MaybeUninit;
use std::ops::{Bound, RangeBounds};

#[requires(a.deep_model() == b.deep_model())]
#[ensures(result == (a, b))]
pub fn ties_keep_their_order<T: Ord + Copy + DeepModel<DeepModelTy: OrdLogic>>(a: T, b: T) -> (T, T) {
    (a.min(b), a.max(b))
}

#[requires(a.deep_model() == b.deep_model())]
#[ensures(result == b)] //~ postcondition
pub fn minimum_of_a_tie_is_not_the_second<T: Ord + DeepModel<DeepModelTy: OrdLogic>>(a: T, b: T) -> T {
    a.min(b)
}

pub fn total_orders<T: Ord + DeepModel<DeepModelTy: OrdLogic>>(a: &T, b: &T) {
    assert!(a < b || a >= b);
    assert!((Reverse(a) < Reverse(b)) == (b < a));
}

pub fn partial_orders<T: PartialOrd + DeepModel<DeepModelTy: PartialOrdLogic>>(a: &T, b: &T) {
    assert!(a < b || a >= b); //~ assertion
}

pub fn equality_without_a_model<T: PartialEq>(a: &T) {
    assert!(a == a); //~ assertion
}

pub fn bounds(n: u8) {
    assert!((1..5).contains(&n) == (1 <= n && n < 5) && (..=5).contains(&n) == (n <= 5));
    assert!((n..).start_bound() == Bound::Included(&n) && (n..=n).into_inner() == (n, n));
}

pub fn an_excluded_end_is_outside() {
    assert!((Bound::Included(1), Bound::Excluded(5)).contains(&5)); //~ assertion
}

pub fn conversions_of_containers(s: &[u8]) {
    let (v, boxed) = (Vec::from(s), Box::<[u8]>::from([1, 2]));
    assert!(v.len() == s.len() && boxed.clone().into_vec()[1] == 2 && s.to_owned() == v);
    assert!(<[u8; 2]>::try_from(s).is_ok() == (s.len() == 2));
    assert!(<(u8, bool)>::default() == (0, false) && <[u8; 3]>::default()[2] == 0 && *Box::<u8>::default() == 0);
}

pub fn slice_may_not_fit_the_array(s: &[u8]) -> [u8; 2] {
    s.try_into().unwrap() //~ unwrap
}

pub fn building_arrays() {
    let doubles: [usize; 4] = std::array::from_fn(|i| i + i);
    assert!(doubles[3] == 6 && doubles.map(|n| n + 1)[1] == 3);
}

pub fn mapping_an_array_may_overflow(a: [u8; 2]) -> [u8; 2] {
    a.map(|n| n + 1) //~ overflow
}

pub fn initialised() {
    let mut slot = MaybeUninit::uninit();
    *slot.write(1) += 1;
    assert!(unsafe { slot.assume_init() } == 2);
}

pub fn uninitialised() -> u8 {
    unsafe { MaybeUninit::uninit().assume_init() } //~ precondition
}

pub fn hints(n: u8) {
    assert!(std::hint::black_box(n) == n);
    unsafe { std::hint::assert_unchecked(n > 0) } //~ assertion
}

pub struct Even(pub u8);

impl Invariant for Even {
    #[logic(open)]
    fn invariant(self) -> bool {
        pearlite! { self.0@ % 2 == 0 }
    }
}

impl InhabitedInvariant for Even {
    #[logic(open)]
    #[ensures(result.invariant())]
    fn inhabits() -> Self {
        Even(0u8)
    }
}

#[ensures(forall<s: Subset<Even>> s.inner().0@ != 1)]
#[ensures(borrow.resolve() && items.invariant() && result.inner() == Even(2u8))]
pub fn subsets(borrow: &mut u8, items: Vec<Even>) -> Subset<Even> {
    Subset::new(Even(2))
}

pub fn a_subset_has_no_odd_member() {
    proof_assert!(Subset::new_logic(Even(1u8)).inner().0@ == 1); //~ assertion
}

#[ensures(result.0@ == count.0@ + 1)]
pub fn counting_never_overflows(count: PeanoInt) -> PeanoInt {
    count.incr()
}

#[ensures(result == count)] //~ postcondition
pub fn counting_moves_on(count: PeanoInt) -> PeanoInt {
    count.incr()
}

#[ensures(result@.len() == v@.len() && forall<i> 0 <= i && i < v@.len() ==> result[i]@ == i)]
pub fn numbering(v: Vec<u8>) -> Vec<usize> {
    let mut count = 0;
    let numbered = v.into_iter().map_inv(|_, earlier| {
        proof_assert!(count@ == earlier.len());
        count += 1;
        count - 1
    });
    numbered.collect()
}

pub fn history_does_not_hold_the_item(v: Vec<u8>) {
    v.into_iter().map_inv(|_, earlier| proof_assert!(earlier.len() > 0)); //~ assertion
}

#[requires(forall<items, after> iter.produces(items, after) ==> forall<i> 0 <= i && i < items.len() ==> items[i]@ < 9)]
pub fn items_after_the_end_are_checked<I: IteratorSpec<Item = u8>>(iter: I) {
    iter.map(|n| n + 1); //~ overflow
}

pub fn removing_repeats() {
    let mut v = vec![1, 1, 2];
    v.dedup();
    assert!(v.contains(&2) && v.len() <= 3);
}

pub fn repeats_that_lie_apart_stay() {
    let mut v = vec![1, 2, 1];
    v.dedup();
    assert!(v.len() == 2); //~ assertion
}
