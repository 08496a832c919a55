//! Loops. An invariant says what the rounds so far have achieved, and `produced` holds the items that they have had.
use creusot_std::prelude::*;

#[ensures((^v)@.len() == v@.len())]
#[ensures(forall<i> 0 <= i && i < v@.len() ==> (^v)@[i] == value)]
pub fn fill(v: &mut [u8], value: u8) {
    let before = snapshot!(v@);
    #[invariant(v@.len() == before.len())]
    #[invariant(forall<j> 0 <= j && j < produced.len() ==> v@[j] == value)]
    for i in 0..v.len() {
        v[i] = value;
    }
}

#[requires(v@.len() > 0)]
#[ensures(result@ < v@.len())]
#[ensures(forall<i> 0 <= i && i < v@.len() ==> v@[i] <= v@[result@])]
pub fn position_of_max(v: &[i32]) -> usize {
    let mut best = 0;
    let mut i = 1;
    #[invariant(best < i && i@ <= v@.len())]
    #[invariant(forall<j> 0 <= j && j < i@ ==> v@[j] <= v@[best@])]
    while i < v.len() {
        if v[i] > v[best] {
            best = i;
        }
        i += 1;
    }
    best
}
