// Section 1 of "Prophecies in practice": borrows as a current and a final value.
use creusot_std::prelude::*;

#[requires(at@ < items@.len())]
#[ensures(*result == items@[at@] && ^result == (^items)@[at@])]
#[ensures((^items)@.len() == items@.len())]
#[ensures(forall<k: Int> 0 <= k && k < items@.len() && k != at@ ==> (^items)@[k] == items@[k])]
fn slot<T>(items: &mut Vec<T>, at: usize) -> &mut T {
    &mut items[at]
}

#[requires(items@.len() == 5)]
#[ensures((^items)@[1]@ == 7 && (^items)@[5]@ == 8 && (^items)@[0] == items@[0])]
fn push_once_the_borrow_has_ended(items: &mut Vec<i32>) {
    let second = slot(items, 1);
    *second = 7;
    items.push(8);
}

#[requires(items@.len() == 5)]
#[ensures((^items)@[1] == items@[1])] //~ postcondition
fn the_write_reaches_the_lender(items: &mut Vec<i32>) {
    let second = slot(items, 1);
    *second = 7;
}

#[requires(items@.len() == 5)]
fn push_while_frozen(items: &mut Vec<i32>) {
    let second = slot(items, 1);
    items.push(8); //~ E0499
    *second = 7;
}

fn resolution_tells_the_lender() {
    let mut level = 3;
    let handle = &mut level;
    *handle = 9;
    assert!(level == 9);
}

fn resolution_tells_nothing_else() {
    let mut level = 3;
    let handle = &mut level;
    *handle = 9;
    proof_assert!(level == 3i32); //~ assertion
}
