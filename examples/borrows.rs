//! Mutable borrows. `*x` is the value of a borrow now, and `^x` is its value when the borrow ends.
use creusot_std::prelude::*;

/// Hover over `r`. Then change `+= 1` to `+= 2`.
#[requires(n@ < 100)]
#[ensures(result@ == n@ + 1)]
pub fn increment(mut n: u32) -> u32 {
    let r = &mut n;
    *r += 1;
    n
}

/// The result is one of the two borrows. The other one ends here, unchanged.
#[ensures(if *a >= *b {
    *result == *a && ^result == ^a && ^b == *b
} else {
    *result == *b && ^result == ^b && ^a == *a
})]
pub fn larger<'a>(a: &'a mut u32, b: &'a mut u32) -> &'a mut u32 {
    if *a >= *b { a } else { b }
}

/// The proof follows the write back to `x` or `y`, whichever was lent.
#[requires(x@ < 1000 && y@ < 1000)]
#[ensures(result.0@ + result.1@ == x@ + y@ + 1)]
#[ensures(result.0 != result.1)]
pub fn break_tie(mut x: u32, mut y: u32) -> (u32, u32) {
    let winner = larger(&mut x, &mut y);
    *winner += 1;
    (x, y)
}
