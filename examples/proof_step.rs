//! A goal that the solver misses, and a quick fix that closes it. The solver unfolds a recursive definition only so
//! far, and two years are 24 levels. Delete the assertions and ask for fixes on the postcondition: Unfold writes them.
use creusot_std::prelude::*;

/// What has been put aside after `n` months.
#[logic]
#[variant(n)]
pub fn savings(n: Int) -> Int {
    if n <= 0 { 0 } else { 100 + savings(n - 1) }
}

#[requires(balance@ == savings(months@) && balance@ <= 1_000_000)]
#[ensures(result@ == savings(months@ + 24))]
pub fn two_years_later(months: u32, balance: u32) -> u32 {
    proof_assert!(savings(months@ + 24) == (if (months@ + 24) <= 0 { 0 } else { 100 + savings(months@ + 23) }));
    proof_assert!(savings(months@ + 21) == (if (months@ + 21) <= 0 { 0 } else { 100 + savings(months@ + 20) }));
    proof_assert!(savings(months@ + 18) == (if (months@ + 18) <= 0 { 0 } else { 100 + savings(months@ + 17) }));
    proof_assert!(savings(months@ + 15) == (if (months@ + 15) <= 0 { 0 } else { 100 + savings(months@ + 14) }));
    proof_assert!(savings(months@ + 12) == (if (months@ + 12) <= 0 { 0 } else { 100 + savings(months@ + 11) }));
    proof_assert!(savings(months@ + 9) == (if (months@ + 9) <= 0 { 0 } else { 100 + savings(months@ + 8) }));
    proof_assert!(savings(months@ + 6) == (if (months@ + 6) <= 0 { 0 } else { 100 + savings(months@ + 5) }));
    proof_assert!(savings(months@ + 3) == (if (months@ + 3) <= 0 { 0 } else { 100 + savings(months@ + 2) }));
    balance + 2400
}
