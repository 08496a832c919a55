use creusot_std::prelude::*;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub fn text() {
    let mut s = String::from("ab");
    s.push('c');
    s.push_str("é");
    assert!(!s.is_empty() && s.len() == 5 && s.pop() == Some('é'));
    assert!(s == "abc" && s.chars().next() == Some('a') && s.starts_with('a'));
}

pub fn length_counts_bytes(s: &str) {
    assert!(s.len() == s.chars().count()); //~ assertion
}

pub fn slice_of_ascii() {
    assert!(&"abc"[1..] == "bc");
}

#[requires(s@.len() > 2)]
pub fn slice_inside_a_character(s: &str) -> &str {
    &s[1..] //~ bounds
}

pub fn parsing_may_fail(s: &str) -> u8 {
    s.parse().unwrap() //~ unwrap
}

pub fn sharing() {
    let (one, other) = (Rc::new(1), Arc::new(2));
    let same = one.clone();
    assert!(*same == 1 && Rc::ptr_eq(&one, &same) && *other == 2 && one == Rc::new(1));
}

pub fn equal_contents_are_not_shared() {
    assert!(Rc::ptr_eq(&Rc::new(1), &Rc::new(1))); //~ assertion
}

pub fn a_cell_may_change(cell: &Cell<u8>) {
    let before = cell.get();
    cell.set(1);
    assert!(cell.get() == before); //~ assertion
}

pub fn durations() {
    let span = Duration::from_secs(1) + Duration::from_millis(1500);
    assert!(span.as_secs() == 2 && span.subsec_millis() == 500 && span > Duration::ZERO);
    assert!(span.checked_sub(span * 2).is_none() && Duration::MAX.checked_add(span).is_none());
    let start = Instant::now();
    assert!((start + span) - start == span);
}

pub fn negative_duration(a: Duration, b: Duration) -> Duration {
    a - b //~ overflow
}
