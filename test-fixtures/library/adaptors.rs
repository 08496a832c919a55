// portent: slow
// portent: no-infer
use creusot_std::prelude::*;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};

pub fn known_items() {
    let kept: Vec<i32> = [1, 2, 5, 1].into_iter().take_while(|n| *n < 3).collect();
    assert!(kept == [1, 2]);
    let flat: Vec<u8> = [vec![1], vec![], vec![2, 3]].into_iter().flatten().collect();
    assert!(flat == [1, 2, 3]);
    assert!((0..3).map(|n| n * 2).rev().next() == Some(4));
    assert!(('\u{d7ff}'..='\u{e000}').count() == 2);
    assert!([3, 1, 1].iter().enumerate().min_by_key(|pair| *pair.1) == Some((1, &1)));
}

pub fn known_collections() {
    let mut heap = BinaryHeap::from([2, 9, 4]);
    assert!(heap.pop() == Some(9));
    let set = BTreeSet::from([5, 1, 3]);
    assert!(set.range(2..).next() == Some(&3));
    let mut queue = VecDeque::from([1, 2, 3]);
    queue.rotate_left(1);
    assert!(queue == [2, 3, 1]);
}

pub fn take_while_uses_up_an_item() {
    let mut numbers = [1, 5, 2].into_iter();
    let _: Vec<i32> = numbers.by_ref().take_while(|n| *n < 3).collect();
    assert!(numbers.next() == Some(5)); //~ assertion
}

pub fn a_heap_gives_its_greatest() {
    assert!(BinaryHeap::from([2, 9]).pop() == Some(2)); //~ assertion
}

pub fn after_a_peek(text: &str) -> char {
    let mut characters = text.chars().peekable();
    if characters.peek().is_some() { characters.next().unwrap() } else { ' ' }
}

pub fn twice_after_a_peek(text: &str) -> char {
    let mut characters = text.chars().peekable();
    if characters.peek().is_some() { characters.nth(1).unwrap() } else { ' ' } //~ unwrap
}

// From the front the closure never gets past 0.
pub fn from_the_back(bytes: [u8; 2]) -> Option<u8> {
    (0..4usize).map(|i| if i == 0 { std::process::exit(0) } else if i == 1 { loop {} } else { bytes[i] }).next_back() //~ bounds
}

pub fn with_state_from_the_back() -> Option<bool> {
    let mut seen = false;
    (0..4).map(|_| std::mem::replace(&mut seen, true)).next_back() //~ panic
}

pub struct Tally(pub &'static mut u8);

pub fn with_state_in_a_field(tally: Tally) -> Option<u8> {
    let note = move |n| {
        let _whole = &tally;
        std::mem::replace(tally.0, n)
    };
    (0..4).map(note).next_back() //~ panic
}

pub fn backward_range(set: &BTreeSet<u8>, from: u8) -> Option<&u8> {
    set.range(from..7).next() //~ panic
}

#[ensures(result.0@.len() + result.1@.len() == numbers@.len())]
#[ensures(forall<i> 0 <= i && i < result.0@.len() ==> result.0@[i]@ < 0)]
pub fn by_sign(numbers: Vec<i32>) -> (Vec<i32>, Vec<i32>) {
    numbers.into_iter().partition(|n| *n < 0)
}

#[ensures(result@.len() == numbers@.len())] //~ postcondition
pub fn present(numbers: Vec<Option<u8>>) -> Vec<u8> {
    numbers.into_iter().flatten().collect()
}
