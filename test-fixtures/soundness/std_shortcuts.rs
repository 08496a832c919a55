// Where std does not do what calls of `next` would, or panics where its documentation is brief.
use creusot_std::prelude::*;
use creusot_std::std::iter::has_last;
use std::iter::{once, repeat};
use std::ops::RangeInclusive;

pub fn sum_overflows_before_the_exit(n: u16) -> u16 {
    (0..=n).map(|i| if i == n { std::process::exit(0) } else { u16::MAX }).sum() //~ overflow
}

pub fn small_sum() -> u16 {
    (0..10u16).sum()
}

pub fn last_behind_fuse() -> Option<char> {
    repeat('a').fuse().last() //~ panic
}

pub fn last_behind_two(n: &u8) -> Option<u8> {
    once(n).chain(repeat(n)).copied().peekable().last() //~ panic
}

pub fn last_of_an_inner() -> Option<u8> {
    once(repeat(1)).flatten().last() //~ panic
}

pub fn last_of_anything<I: Iterator>(iter: I) -> Option<I::Item> {
    iter.last() //~ panic
}

#[requires(has_last::<I>())]
pub fn last_of_some<I: Iterator>(iter: I) -> Option<I::Item> {
    iter.skip(1).last()
}

pub fn lasts<T>(items: &[T], text: &str) {
    last_of_some(items.iter().chain(items));
    text.lines().peekable().last();
    assert!(repeat(7u8).take(2).last() == Some(7));
}

pub fn bypassed_by_zip(items: [u8; 2]) {
    let mut called = false;
    let marks = items.iter().map(|_| called = true);
    marks.enumerate().skip(2).zip(0..1u8).count();
    assert!(called); //~ assertion
}

pub fn not_bypassed() {
    let mut rest = 0..2u8;
    assert!(rest.by_ref().skip(5).next().is_none() && rest.start == 2);
}

pub fn length_past_the_end(items: Vec<u8>) {
    let length = items.len();
    assert!(items.into_iter().map(|n| n / 2).skip(1).next().is_some() || length <= 1);
}

pub fn precision_by_star(digits: usize) {
    println!("{} {:.*}", 1, digits, 0.5); //~ panic
}

pub fn width_by_position(width: usize) {
    println!(concat!("{:}<", "1$}"), 'x', width); //~ panic
}

pub fn width_by_name(width: usize) {
    println!("{{{0:+#0wide$x}}}", 1, wide = width); //~ panic
}

pub fn digits_of_an_exponent(digits: u16) {
    println!("{:.1$e}", 0.5, digits as usize); //~ panic
}

pub fn counts_that_fit(n: usize, width: u16) {
    let wide = width as usize;
    println!("{{:n$}} {n:wide$.wide$} {} {:.*} {2:.3e}", n, wide, 0.5);
}

#[requires(text@.len() == 1 && range.start_log()@ == 1 && range.end_log()@ == 1 && range.is_empty_log())]
#[requires(text@[0] == 'a')]
pub fn exhausted_range_of_text(text: &String, range: RangeInclusive<usize>) -> &str {
    &text[range] //~ bounds
}
