// Small programs that the tests of the editors share.

export const BUMP = `#[requires(x@ < 100)]
#[ensures((^x)@ == x@ + 1)]
fn bump(x: &mut u32) {
    *x += 1;
}
`;

export const DEMO = `#[requires(n@ < 100)]
#[ensures(result@ == n@ + 1)]
fn demo(mut n: u32) -> u32 {
    let r = &mut n;
    *r += 1;
    n
}
`;

export const BROKEN_DEMO = DEMO.replace("+= 1", "+= 2");

/** It needs `i <= n` as an invariant. */
export const COUNT = `#[ensures(result == n)]
fn count(n: u32) -> u32 {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    i
}
`;

/** True, and far beyond a solver, which spends all the time that it is given. */
export const FERMAT = `#[requires(a@ > 0 && b@ > 0)]
#[ensures(a@ * a@ * a@ + b@ * b@ * b@ != c@ * c@ * c@)]
fn fermat(a: u64, b: u64, c: u64) {}
`;
