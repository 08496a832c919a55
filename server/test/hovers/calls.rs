use creusot_std::prelude::*;

#[ensures((^n)@ % 2 == 0)]
pub fn make_even(n: &mut u32) {
    *n = 0;
}

pub fn in_turn(n: &mut u32) {
    make_even(n);
    make_even(n);
}

pub fn on_one_line(n: &mut u32) {
    make_even(n); make_even(n);
}

#[ensures(result@ <= 9)]
pub fn digit(n: &mut u32) -> u32 {
    0
}

pub fn overwritten(n: &mut u32) {
    *n = digit(n);
}

#[ensures(*result == pair.1 && ^result == (^pair).1 && (^pair).0 == pair.0)]
pub fn second(pair: &mut (u8, u8)) -> &mut u8 {
    &mut pair.1
}

pub fn through_result(pair: &mut (u8, u8)) {
    let part = second(pair);
    *part = 3;
}

#[ensures((^n)@ > 0)]
pub fn consume<T>(n: &mut u32, other: T) {
    *n = 1;
}

pub fn handed_over(a: &mut u32, b: &mut u32) {
    consume(a, b);
}

fn halve(n: &mut u32) {
    if *n > 10 {
        *n /= 2;
    }
}

pub fn by_helper(n: &mut u32) {
    halve(n);
}

pub fn shadowed(n: &mut u32) {
    let d = digit(n);
    let d = d + digit(n);
    *n = d;
}

pub fn scrambled(n: &mut u32) {
    *n ^= *n >> 3;
    *n ^= *n >> 5;
    *n ^= *n >> 7;
    *n ^= 1;
}

pub fn captured(n: &mut u32) {
    let mut set = |to: u32| {
        *n = to;
    };
    set(4);
}
