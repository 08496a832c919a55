// What a loop keeps, what it forgets, and when it is unrolled.
// portent: no-infer
use creusot_std::prelude::*;

pub struct Even(pub u32);

impl Invariant for Even {
    #[logic(open)]
    fn invariant(self) -> bool {
        pearlite! { self.0@ % 2 == 0 }
    }
}

#[ensures((^pair).1 == pair.1)]
#[ensures((^pair).0 == pair.0)] //~ postcondition
pub fn keeps_only_the_sibling(pair: &mut (u32, u32), n: u32) {
    while pair.0 < n {
        pair.0 += 1;
    }
}

#[ensures((^items)@.len() == items@.len())]
#[ensures(^items == *items)] //~ postcondition
pub fn keeps_the_length_of_a_slice(items: &mut [u8]) {
    let mut i = 0;
    while i < items.len() {
        items[i] = 0;
        i += 1;
    }
}

#[ensures((^items)@.len() == items@.len())] //~ postcondition
pub fn forgets_the_length_of_a_vector(items: &mut Vec<u8>, n: usize) {
    while items.len() < n {
        items.push(0);
    }
}

#[ensures(^a == *a)] //~ postcondition
pub fn forgets_which_borrow_is_held<'a>(mut a: &'a mut u8, mut b: &'a mut u8, n: u8) {
    let mut i = 0;
    while i < n {
        std::mem::swap(&mut a, &mut b);
        i += 1;
    }
    *b = 1;
}

#[ensures(result@ == 0)] //~ postcondition
pub fn forgets_what_a_closure_writes(n: u8) -> u8 {
    let mut count = 0;
    let mut set = || count = 1;
    let mut i = 0;
    while i < n {
        set();
        i += 1;
    }
    count
}

pub fn halve(_even: &mut Even) {}

pub fn keeps_a_type_invariant(even: &mut Even, n: u8) {
    let mut i = 0;
    while i < n {
        halve(even);
        i += 1;
    }
}

pub fn may_break_one_meanwhile(even: &mut Even, n: u32) {
    while even.0 < n {
        even.0 += 1;
    }
    even.0 = 0;
}

pub fn does_not_assume_a_broken_one(mut even: Even, n: u32) -> Even {
    while even.0 < n {
        even.0 += 1;
    }
    even //~ type-invariant
}

#[ensures(result@ == 45)]
pub fn unrolls_a_range() -> u32 {
    let mut sum = 0;
    for i in 0..10 {
        sum += i;
    }
    sum
}

#[ensures(result@ == 44)] //~ postcondition
pub fn unrolls_every_round() -> u32 {
    let mut sum = 0;
    for i in 0..10 {
        sum += i;
    }
    sum
}

#[ensures(result@ <= 6)]
#[ensures(result@ == 6)] //~ postcondition
pub fn unrolls_nested_loops_with_exits(stop: u8) -> u8 {
    let mut count = 0;
    'rows: for _ in 0..2 {
        let mut column = 0;
        while column < 3 {
            if count == stop {
                break 'rows;
            }
            count += 1;
            column += 1;
        }
    }
    count
}

pub fn finds_an_overflow_in_a_late_round() -> u8 {
    let mut product: u8 = 1;
    for _ in 0..8 {
        product *= 2; //~ overflow
    }
    product
}

#[ensures(result@ == 100_000)] //~ postcondition
pub fn cuts_a_long_loop() -> u32 {
    let mut i = 0;
    while i < 100_000 {
        i += 1;
    }
    i
}

#[check(terminates)]
pub fn a_variant_must_fall_on_every_path(mut n: u32, skip: bool) {
    #[variant(n)] //~ variant
    while n > 0 {
        if skip {
            continue;
        }
        n -= 1;
    }
}

#[ensures(!fail)] //~ postcondition
pub fn an_overflow_check_bounds_only_its_own_branch(fail: bool, n: u8) -> Option<u8> {
    let next = if !fail && n < 255 { Some(n + 1) } else { None };
    proof_assert!(n@ < 255); //~ assertion
    next
}
