//! Three small programs that a verifier of Rust must get right: a borrow that is chosen at run time, a loop that
//! breaks with a value, and a search in an array.
use creusot_std::prelude::*;

#[ensures(result == if first { (0i32, y) } else { (x, 0i32) })]
pub fn clear_one(first: bool, mut x: i32, mut y: i32) -> (i32, i32) {
    let chosen = if first { &mut x } else { &mut y };
    *chosen = 0;
    (x, y)
}

#[check(terminates)]
#[requires(a@ * b@ <= u64::MAX@)]
#[ensures(result@ == a@ * b@)]
pub fn product(a: u64, b: u64) -> u64 {
    let mut sum = 0u64;
    let mut left = b;
    #[invariant(sum@ + a@ * left@ == a@ * b@)]
    #[variant(left@)]
    loop {
        if left == 0 {
            break sum;
        }
        sum += a;
        left -= 1;
    }
}

/// The index of the first item that is at least `key`, or `N`.
#[requires(forall<i, j> 0 <= i && i < j && j < N@ ==> items@[i] <= items@[j])]
#[ensures(result <= N)]
#[ensures(forall<i> 0 <= i && i < N@ ==> (items@[i] < key) == (i < result@))]
pub fn lower_bound<const N: usize>(items: &[i64; N], key: i64) -> usize {
    let mut start = 0;
    let mut count = N;
    #[invariant(start@ + count@ <= N@)]
    #[invariant(forall<i> 0 <= i && i < start@ ==> items@[i] < key)]
    #[invariant(forall<i> start@ + count@ <= i && i < N@ ==> key <= items@[i])]
    while count > 0 {
        let half = count / 2;
        if items[start + half] < key {
            start += half + 1;
            count -= half + 1;
        } else {
            count = half;
        }
    }
    start
}
