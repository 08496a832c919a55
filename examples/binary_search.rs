//! Binary search. Try `low = middle`, which never ends, or `high = middle - 1`, which misses keys.
use creusot_std::prelude::*;

#[check(terminates)]
#[requires(forall<i, j> 0 <= i && i < j && j < v@.len() ==> v@[i] <= v@[j])]
#[ensures(match result {
    Some(i) => i@ < v@.len() && v@[i@] == key,
    None => forall<i> 0 <= i && i < v@.len() ==> v@[i] != key,
})]
pub fn search(v: &[u32], key: u32) -> Option<usize> {
    let mut low = 0;
    let mut high = v.len();
    #[invariant(low <= high && high@ <= v@.len())]
    #[invariant(forall<i> 0 <= i && i < low@ ==> v@[i] < key)]
    #[invariant(forall<i> high@ <= i && i < v@.len() ==> key < v@[i])]
    #[variant(high@ - low@)]
    while low < high {
        let middle = low + (high - low) / 2;
        if v[middle] < key {
            low = middle + 1;
        } else if key < v[middle] {
            high = middle;
        } else {
            return Some(middle);
        }
    }
    None
}
