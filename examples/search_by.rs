//! Binary search over shrinking subslices, with a comparator that may change its own state. It is correct, it
//! terminates, and it takes at most log2(n) + 2 rounds.
use creusot_std::{logic::Mapping, prelude::*};
use std::cmp::Ordering;

/// The number of binary digits of `n`: log2(n) + 1, rounded down.
#[logic]
#[variant(n)]
#[ensures(result >= 0)]
pub fn digits(n: Int) -> Int {
    if n <= 0 { 0 } else { digits(n / 2) + 1 }
}

#[logic]
#[variant(n)]
#[requires(m <= n)]
#[ensures(digits(m) <= digits(n))]
fn digits_grow(m: Int, n: Int) {
    if m > 0 {
        digits_grow(m / 2, n / 2)
    }
}

/// In every state that it can reach, `compare` accepts any item and answers as `order` does.
#[logic(open, prophetic)]
pub fn follows<'a, T, F: FnMut(&'a T) -> Ordering>(compare: F, order: Mapping<T, Ordering>) -> bool {
    pearlite! {
        (forall<state: F, item: &'a T> compare.hist_inv(state) ==> state.precondition((item,)))
            && forall<state: F, item: &'a T, next: F, answer: Ordering>
                compare.hist_inv(state) && state.postcondition_mut((item,), next, answer) ==> answer == order[*item]
    }
}

/// The items that are too small come first, and those that are too great come last.
#[logic(open)]
pub fn partitioned<T>(items: Seq<T>, order: Mapping<T, Ordering>) -> bool {
    pearlite! {
        forall<i, j> 0 <= i && i < j && j < items.len() ==>
            (order[items[j]] == Ordering::Less ==> order[items[i]] == Ordering::Less)
                && (order[items[i]] == Ordering::Greater ==> order[items[j]] == Ordering::Greater)
    }
}

#[requires(follows(compare, *order) && partitioned(items@, *order))]
#[ensures(match result {
    Ok(at) => at@ < items@.len() && order[items@[at@]] == Ordering::Equal,
    Err(at) => at@ <= items@.len()
        && (forall<i> 0 <= i && i < at@ ==> order[items@[i]] == Ordering::Less)
        && (forall<i> at@ <= i && i < items@.len() ==> order[items@[i]] == Ordering::Greater),
})]
pub fn search_by<'a, T, F>(
    items: &'a [T],
    mut compare: F,
    order: Snapshot<Mapping<T, Ordering>>,
) -> Result<usize, usize>
where
    F: FnMut(&'a T) -> Ordering,
{
    let first = snapshot!(compare);
    let mut rounds = snapshot!(0);
    let mut skipped = 0;
    let mut rest = items;
    #[invariant((*first).hist_inv(compare))]
    #[invariant(skipped@ + rest@.len() <= items@.len())]
    #[invariant(rest@ == items@.subsequence(skipped@, skipped@ + rest@.len()))]
    #[invariant(forall<i> 0 <= i && i < skipped@ ==> order[items@[i]] == Ordering::Less)]
    #[invariant(forall<i> skipped@ + rest@.len() <= i && i < items@.len() ==> order[items@[i]] == Ordering::Greater)]
    #[invariant(*rounds + digits(rest@.len()) <= digits(items@.len()))]
    #[variant(rest@.len())]
    loop {
        rounds = snapshot!(*rounds + 1);
        proof_assert!(*rounds <= digits(items@.len()) + 1);
        if rest.is_empty() {
            return Err(skipped);
        }
        let (left, right) = rest.split_at(rest.len() / 2);
        match compare(&right[0]) {
            Ordering::Equal => return Ok(skipped + left.len()),
            Ordering::Greater => rest = left,
            Ordering::Less => {
                skipped += left.len() + 1;
                rest = &right[1..];
                snapshot!(digits_grow(rest@.len(), left@.len()));
            }
        }
    }
}

/// A caller whose comparator remembers that it ran.
#[requires(forall<i, j> 0 <= i && i < j && j < items@.len() ==> items@[i] <= items@[j])]
#[ensures(result == exists<i> 0 <= i && i < items@.len() && items@[i] == key)]
pub fn contains(items: &[u32], key: u32) -> bool {
    let mut compared = false;
    let compare = |item: &u32| {
        compared = true;
        item.cmp(&key)
    };
    let order = snapshot!(|item: u32| {
        if item < key {
            Ordering::Less
        } else if item == key {
            Ordering::Equal
        } else {
            Ordering::Greater
        }
    });
    search_by(items, compare, order).is_ok()
}
