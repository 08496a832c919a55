// Helpers that loop or recurse get the postconditions that their callers need, and never a false one.
use creusot_std::prelude::*;

#[trusted]
fn any<T>() -> T {
    unimplemented!()
}

fn drain(from: &mut u8, to: &mut u8) {
    if *from > 0 && *to < 255 && any() {
        *from -= 1;
        *to += 1;
        drain(from, to);
    }
}

#[ensures((^a)@ < a@)] //~ postcondition
pub fn keeps_the_total(a: &mut u8, b: &mut u8) {
    drain(a, b);
}

#[ensures((^a)@ + (^b)@ == a@ + b@)]
pub fn keeps_it_twice(a: &mut u8, b: &mut u8) {
    drain(a, b);
    drain(b, a);
}

fn even(n: u32) -> bool {
    if n == 0 { true } else { odd(n - 1) }
}

fn odd(n: u32) -> bool {
    if n == 0 { false } else { even(n - 1) }
}

pub fn mutual(n: u32) {
    assert!(even(n) != odd(n));
}

pub enum List {
    Nil,
    Cons(u8, Box<List>),
}

fn has(list: &List, x: u8) -> bool {
    match list {
        List::Nil => false,
        List::Cons(head, tail) => *head == x || has(tail, x),
    }
}

fn end(list: &mut List) -> &mut List {
    match list {
        List::Nil => list,
        List::Cons(_, tail) => end(tail),
    }
}

fn push(list: &mut List, x: u8) {
    match list {
        List::Nil => *list = List::Cons(x, Box::new(List::Nil)),
        List::Cons(_, tail) => push(tail, x),
    }
}

pub fn finds_what_it_pushed(list: &mut List, x: u8) {
    push(list, x);
    assert!(has(list, x));
}

pub fn finds_no_other(list: &mut List, x: u8) {
    *end(list) = List::Cons(x, Box::new(List::Nil));
    assert!(has(list, 200)); //~ assertion
}

fn count(flags: &[bool]) -> usize {
    let mut n = 0;
    for flag in flags {
        if *flag {
            n += 1;
        }
    }
    n
}

pub fn unset(flags: &[bool]) -> usize {
    flags.len() - count(flags)
}

pub fn exported(n: u8) -> u8 {
    if n == 0 { 0 } else { exported(n - 1) }
}

#[ensures(result@ == 0)] //~ postcondition
pub fn knows_only_the_contract_of_a_public_function(n: u8) -> u8 {
    exported(n)
}

#[ensures(result@ <= 1)]
fn promised(n: u8) -> u8 {
    if n == 0 { 0 } else { promised(n - 1) }
}

#[ensures(result@ == 0)] //~ postcondition
pub fn does_not_strengthen_a_written_contract(n: u8) -> u8 {
    promised(n)
}
