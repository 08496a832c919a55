// The parts of the library that state little more than when they panic.
// portent: slow
use creusot_std::prelude::*;
use std::borrow::Cow;
use std::collections::{BinaryHeap, LinkedList};
use std::num::{NonZeroU8, Wrapping};

pub fn closures_that_cannot_fail(v: &Vec<u8>) {
    let _ = v.iter().take_while(|x| **x > 0).peekable().peek();
    let _ = v.iter().copied().reduce(|a, b| a.max(b));
    let _ = v.iter().min_by(|a, b| a.cmp(b));
    for x in v.iter().flat_map(|x| 0..*x) {}
}

pub fn adaptors_check_their_closure(v: &Vec<u8>) {
    let _ = v.iter().take_while(|x| **x + 1 > 0); //~ overflow
}

pub fn consumers_check_their_closure(v: &Vec<u8>) {
    let _ = v.iter().copied().reduce(|a, b| a + b); //~ overflow
}

pub fn sources_check_their_closure() {
    let _ = std::iter::successors(Some(1u8), |x| Some(*x * 2)); //~ overflow
}

pub fn nothing_is_known_of_the_items(text: &str) {
    assert!(text.lines().next().is_none()); //~ assertion
}

pub fn a_product_may_overflow(n: u8) -> u8 {
    (1..n).product() //~ overflow
}

pub fn an_empty_product() {
    assert!(std::iter::empty::<u8>().product::<u8>() == 1);
}

pub fn a_match_starts_at_a_character(text: &str) {
    if let Some(at) = text.find('x') {
        let _ = text.split_at(at);
        let _ = text.split_at(at / 2); //~ bounds
    }
}

pub fn prefixes(text: &str) {
    if let Some(rest) = text.strip_prefix('x') {
        proof_assert!(rest@.len() + 1 == text@.len());
        proof_assert!(rest@.len() > 0); //~ assertion
    }
}

pub fn editing_a_string(mut text: String) {
    text.insert(0, 'x');
    text.remove(0);
    text.remove(0); //~ bounds
}

pub fn radices(text: &str, radix: u32) {
    let _ = u8::from_str_radix(text, 16);
    let _ = char::from_digit(9, 10).unwrap();
    let _ = u8::from_str_radix(text, radix); //~ panic
}

pub fn chunks(v: &mut Vec<u8>, size: usize) {
    v.resize_with(4, || 0);
    let _ = v.chunks_mut(2);
    v[3] = 1;
    let _ = v.chunks_mut(size); //~ panic
}

pub fn retaining_may_shorten(v: &mut Vec<u8>) {
    v.resize_with(1, || 0);
    v.retain_mut(|x| *x > 0);
    v[0] = 1; //~ bounds
}

pub fn heaps() {
    let mut heap = BinaryHeap::new();
    heap.push(1);
    assert!(heap.pop().is_some());
    assert!(heap.pop().is_some()); //~ assertion
}

pub fn lists() {
    let mut list = LinkedList::new();
    list.push_back(1);
    list.push_front(2);
    assert!(*list.back().unwrap() == 1);
    assert!(*list.front().unwrap() == 1); //~ assertion
}

pub fn nonzero(n: NonZeroU8, m: u8) -> u8 {
    let _ = m / n.get();
    NonZeroU8::new(m).unwrap().get() //~ unwrap
}

pub fn wrapping() {
    let mut x = Wrapping(200u8) + Wrapping(100);
    assert!(x.0 == 44);
    x -= Wrapping(45);
    assert!(x.0 == 0); //~ assertion
}

pub fn borrowed_or_owned(owned: Cow<u8>) {
    assert!(*Cow::Borrowed(&1u8) == 1);
    assert!(*owned == 1); //~ assertion
}

pub fn floats() {
    assert!(std::f64::consts::PI > 3.0);
    assert!(f64::from(2u8).log2() == 2.0); //~ assertion
}
