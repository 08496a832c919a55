// Variants that are inferred, and loops and recursions that have none.
use creusot_std::prelude::*;

#[logic]
fn sum_to(n: Int) -> Int {
    if n <= 0 { 0 } else { n + sum_to(n - 1) }
}

#[logic]
fn total(s: Seq<u8>, from: Int) -> Int {
    pearlite! { if from >= s.len() { 0 } else { s[from]@ + total(s, from + 1) } }
}

#[logic]
fn ackermann(m: Int, n: Int) -> Int {
    if m <= 0 { n + 1 } else if n <= 0 { ackermann(m - 1, 1) } else { ackermann(m - 1, ackermann(m, n - 1)) }
}

#[logic]
#[requires(0 <= n)]
#[ensures(2 * sum_to(n) == n * (n + 1))]
fn closed_form(n: Int) {
    if n > 0 { closed_form(n - 1) }
}

#[ensures(sum_to(2) == 3)]
fn uses_logic() {}

#[ensures(sum_to(2) == 4)] //~ postcondition
fn misuses_logic() {}

#[check(terminates)]
fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[check(terminates)]
#[ensures(result == n)]
fn up_to_exactly(n: u32) -> u32 {
    let mut i = 0;
    while i != n {
        i += 1;
    }
    i
}

#[check(terminates)]
fn nested(n: usize, v: &[u8]) {
    for i in 1..n {
        let mut j = i;
        while j > 0 {
            j /= 2;
        }
        for _ in v {}
    }
}

#[check(terminates)]
fn odometer(mut high: u8, mut low: u8) {
    while high > 0 || low > 0 {
        if low > 0 {
            low -= 1;
        } else {
            high -= 1;
            low = 200;
        }
    }
}

fn in_ghost_code(n: Ghost<Int>) {
    ghost! {
        let mut k = *n;
        while k > 0int {
            k = k - 1int;
        }
    };
}

#[check(terminates)]
#[ensures(result@ == 1)] //~ postcondition
fn ends_wrongly(mut n: u8) -> u8 {
    while n > 0 {
        n -= 1;
    }
    n
}

#[check(terminates)]
fn may_skip_the_end(n: u32) {
    let mut i = 0u32;
    while i != n { //~ termination
        i = i.wrapping_add(2);
    }
}

#[check(terminates)]
fn stalls_rarely(mut n: u32) {
    while n > 0 { //~ termination
        if n == 123_456 {
            continue;
        }
        n -= 1;
    }
}

#[logic]
fn has_no_floor(n: Int) -> Int {
    if n == 0 { 0 } else { has_no_floor(n - 1) + 1 } //~ termination
}

#[logic]
fn trades(a: Int, b: Int) -> Int {
    if a <= 0 || b <= 0 { 0 } else { trades(a - 1, b + 1) + trades(a + 1, b - 1) + 1 } //~ termination
}

#[logic]
#[ensures(false)]
fn assumes_itself(n: Int) {
    assumes_itself(n - 1) //~ termination
}

#[logic]
fn under_a_binder(n: Int) -> bool {
    pearlite! { n > 0 && !(forall<k: Int> k <= n ==> under_a_binder(k)) } //~ termination
}

fn rests_on_it() { //~ dependency
    proof_assert!(has_no_floor(0) == 0);
}

#[logic]
fn even(n: Int) -> bool {
    n <= 0 || odd(n - 1) //~ termination
}

#[logic]
fn odd(n: Int) -> bool {
    n > 0 && even(n - 1) //~ termination
}

#[trusted]
#[logic(open)]
fn has_no_goals(n: Int) -> Int {
    has_no_goals(n) + 1 //~ termination
}

#[check(terminates)]
fn hands_out_a_loop() -> impl Fn() {
    || loop {} //~ termination
}
