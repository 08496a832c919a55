// Constants, literals and layouts.
use creusot_std::prelude::*;
use std::mem::{size_of_logic, size_of_val_logic};

const WIDTH: usize = 4 * 8;
const TABLE: [u8; 3] = [7, 8, 9];

#[ensures(result@ == n@ / 2)]
pub const fn half(n: usize) -> usize {
    n / 2
}

const HALF: usize = half(WIDTH);

pub fn values() {
    proof_assert!(WIDTH@ == 32 && HALF@ == 16 && TABLE@[1]@ == 8);
    proof_assert!(HALF@ == 17); //~ assertion
}

const TOO_LARGE: u8 = 200 + 100; //~ overflow

pub trait Sizes {
    const LIMIT: u8 = 1;
}

impl Sizes for () {}

pub fn a_default_holds_only_where_it_is_kept<T: Sizes>() {
    proof_assert!(<() as Sizes>::LIMIT@ == 1);
    proof_assert!(T::LIMIT@ == 1); //~ assertion
}

pub fn parameters<const N: usize, const M: usize>(items: [u8; N]) {
    proof_assert!(items@.len() == N@);
    proof_assert!(N == M); //~ assertion
}

pub fn strings() {
    let (word, other) = ("né", "no");
    proof_assert!(word@.len() == 2 && word@[1] == 'é' && word != other);
    proof_assert!(word@[0] == 'm'); //~ assertion
}

pub fn repeats() {
    let zeros = [0u8; 5];
    proof_assert!(zeros@[4]@ == 0);
    proof_assert!(zeros@[5]@ == 0); //~ assertion
}

pub fn sizes<T>(items: &[u16]) {
    proof_assert!(size_of_val_logic(*items) == 2 * items@.len() && size_of_logic::<[T; 0]>() == 0);
    proof_assert!(size_of_logic::<T>() > 0); //~ assertion
}

pub struct Padded(u8, u32);

pub fn fields_do_not_overlap() {
    proof_assert!(size_of_logic::<Padded>() >= 5);
    proof_assert!(size_of_logic::<Padded>() == 5); //~ assertion
}

pub enum Either<T> {
    Small(u16),
    Large(u64, T),
}

pub fn a_variant_takes_room_if_it_can_be_built<T>() {
    proof_assert!(size_of_logic::<Either<T>>() >= 2);
    proof_assert!(size_of_logic::<Either<T>>() >= 8); //~ assertion
}

pub fn a_fat_pointer_is_larger<T: ?Sized>() {
    proof_assert!(size_of_logic::<&T>() == 8); //~ assertion
}
