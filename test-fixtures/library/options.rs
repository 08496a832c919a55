use creusot_std::prelude::*;
use std::mem;

pub fn queries(some: u8) {
    let none: Option<u8> = None;
    assert!(Some(some).is_some() && none.is_none() && none.is_none_or(|_| false));
    assert!(Some(some).unwrap_or(0) == some && none.unwrap_or_default() == 0 && none.unwrap_or_else(|| 4) == 4);
    assert!(none.or(Some(1)) == Some(1) && Some(1).xor(Some(2)).is_none() && Some(1).zip(Some(2)) == Some((1, 2)));
    assert!(Some(Some(some)).flatten() == Some(some) && true.then_some(some) == Some(some));
}

pub fn unwrap_may_fail(option: Option<u8>) -> u8 {
    option.expect("a value") //~ unwrap
}

pub fn closures_run_only_when_needed(n: u8) {
    assert!(Some(n).filter(|n| *n < 10).map(|n| n + 1).map_or(0, |n| n * 2) <= 20);
    assert!(Some(n).and_then(|n| n.checked_sub(1)).is_some_and(|m| m < n) == (n > 0));
    assert!(Some(n).ok_or_else(|| -> u8 { panic!() }) == Ok(n));
}

pub fn closure_may_overflow(option: Option<u8>) -> Option<u8> {
    option.map(|n| n + 1) //~ overflow
}

#[ensures(^option == match *option { Some(_) => Some(7u8), None => None })]
pub fn write_through(option: &mut Option<u8>) {
    if let Some(n) = option.as_mut() {
        *n = 7;
    }
}

#[ensures(^option == *option)] //~ postcondition
pub fn insertion_changes_it(option: &mut Option<u8>) {
    option.get_or_insert(1);
}

pub fn taking(mut option: Option<u8>) {
    let before = option;
    assert!(option.replace(3) == before && option.take() == Some(3) && option.is_none());
    *option.get_or_insert_with(|| 1) += 1;
    assert!(option.take_if(|n| *n == 2) == Some(2));
}

pub fn dropped_borrows_are_resolved() {
    let (mut a, mut b) = (1, 2);
    *Some(&mut a).unwrap_or(&mut b) = 5;
    assert!(a == 5 && b == 2);
    drop(&mut a);
    assert!(a == 5);
}

pub fn kept_borrows_are_not() {
    let (mut a, mut b) = (1, 2);
    *None.unwrap_or(&mut b) = 5;
    *Some(&mut a).unwrap() = 5;
    assert!(a == 1 || b == 2); //~ assertion
}

pub fn results(n: u8) {
    let (good, bad): (Result<u8, bool>, Result<u8, bool>) = (Ok(n), Err(true));
    assert!(good.is_ok() && bad.is_err() && good.ok() == Some(n) && bad.err() == Some(true));
    assert!(good.map(|n| n / 2) == Ok(n / 2) && bad.map_err(|e| !e) == Err(false) && bad.unwrap_or(3) == 3);
    assert!(good.and_then(|_| bad) == bad && bad.or_else(|_| good) == good && bad.unwrap_err());
}

pub fn result_may_be_an_error(outcome: Result<u8, bool>) -> u8 {
    outcome.unwrap() //~ unwrap
}

pub fn result_may_be_fine(outcome: Result<u8, bool>) -> bool {
    outcome.unwrap_err() //~ unwrap
}

pub fn moving(mut a: u8, mut b: u8) {
    let (x, y) = (a, b);
    mem::swap(&mut a, &mut b);
    assert!(mem::replace(&mut a, 1) == y && mem::take(&mut b) == x && a == 1 && b == 0);
    assert!(mem::size_of::<u32>() == 4);
}

pub struct Reset<'a>(pub &'a mut u8);

impl Drop for Reset<'_> {
    #[ensures((*(^self).0)@ == 0 && ^(^self).0 == ^(*self).0)]
    fn drop(&mut self) {
        *self.0 = 0;
    }
}

pub fn drop_runs_the_destructor() {
    let mut n = 5;
    drop(Reset(&mut n));
    assert!(n == 0);
}

pub fn forget_does_not() {
    let mut n = 5;
    mem::forget(Reset(&mut n));
    assert!(n == 0); //~ assertion
}

#[requires(n@ > 0)]
pub fn assertions(n: u8) {
    assert_ne!(n, 0, "got {n}");
    assert_eq!(n / n, 1);
    debug_assert!(matches!(n, 1..=255), "got {}", n);
    println!("{n} {}", format!("{n:?}"));
}

pub fn failing_macros(n: u8) {
    match n {
        0 => assert_eq!(n, 1), //~ assertion
        1 => debug_assert_ne!(n, 1), //~ assertion
        2 => panic!("{n}"), //~ panic
        3 => unreachable!(), //~ panic
        4 => todo!(), //~ panic
        _ => println!("{}", n + 1), //~ overflow
    }
}
