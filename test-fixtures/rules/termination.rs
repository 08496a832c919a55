// Logic and `#[check(terminates)]` code end: by a variant, on a part of an argument, or with no recursion at all.
// portent: no-infer
use creusot_std::prelude::*;

enum Chain {
    End,
    Link(u8, Box<Chain>),
}

#[logic]
#[ensures(result >= 0)]
fn length(chain: Chain) -> Int {
    match chain {
        Chain::End => 0,
        Chain::Link(_, rest) => 1 + length(*rest),
    }
}

#[logic]
fn same_length(a: &Chain, b: &Chain) -> bool {
    match (a, b) {
        (Chain::Link(_, x), Chain::Link(_, y)) => same_length(x, y),
        (Chain::End, Chain::End) => true,
        _ => false,
    }
}

#[logic]
fn on_the_whole(chain: Chain) -> Int {
    match chain {
        whole => 1 + on_the_whole(whole), //~ termination
    }
}

#[logic]
fn takes_turns(a: Chain, b: Chain) -> Int {
    match (a, b) {
        (Chain::Link(_, x), _) => 1 + takes_turns(*x, Chain::Link(0u8, Box::new(a))), //~ termination
        (_, Chain::Link(_, y)) => 1 + takes_turns(b, *y),
        _ => 0,
    }
}

#[logic]
fn smaller_in_one_alternative(chain: Box<Chain>, flag: bool) -> Int {
    match (*chain, chain, flag) {
        (Chain::Link(_, next), _, true) | (_, next, _) => 1 + smaller_in_one_alternative(next, flag), //~ termination
    }
}

struct Bottomless(Box<Bottomless>);

#[logic]
#[ensures(false)]
fn has_no_last_part(pit: Bottomless) {
    has_no_last_part(*pit.0) //~ termination
}

#[logic]
fn ping(n: Int) -> Int {
    pong(n) + 1 //~ termination
}

#[logic]
fn pong(n: Int) -> Int {
    ping(n) //~ termination
}

#[ensures(ping(0) == ping(0) + 1)]
fn rests_on_a_cycle() {} //~ dependency

#[logic]
#[ensures(vouches_back() && false)] //~ termination
fn vouches() -> bool {
    true
}

#[logic]
#[ensures(vouches() && false)] //~ termination
fn vouches_back() -> bool {
    true
}

#[logic]
#[variant(own_variant(n))] //~ termination
fn own_variant(n: Int) -> Int {
    n
}

#[logic]
#[ensures(own_contract() != result)] //~ postcondition
fn own_contract() -> Int {
    0
}

#[logic]
#[variant(n)]
fn under_a_quantifier(n: Int) -> bool {
    pearlite! { forall<m: Int> m == n ==> !under_a_quantifier(m) } //~ variant
}

#[logic]
#[variant(n)]
fn under_a_mapping(n: Int) -> bool {
    pearlite! { let next = |m: Int| !under_a_mapping(m); next.get(n) } //~ variant
}

#[logic]
#[variant(n)]
#[ensures(false)]
fn in_an_assertion(n: Int) {
    proof_assert! { in_an_assertion(n); false } //~ variant
}

#[logic(prophetic)]
fn denies() -> bool {
    pearlite! { !denied.precondition(()) } //~ termination
}

#[requires(denies())] //~ termination
fn denied() {}

const FIRST: u8 = SECOND; //~ termination
const SECOND: u8 = FIRST; //~ termination

#[check(terminates)]
#[variant(n@)]
fn counts_down(n: u8) {
    if n > 0 {
        counts_down(n - 1)
    }
}

#[check(terminates)]
fn lacks_a_variant(n: u8) {
    if n > 0 {
        lacks_a_variant(n - 1) //~ termination
    }
}

#[check(terminates)]
#[variant(n@)]
fn hides_in_a_closure(n: u8) {
    let again = || hides_in_a_closure(n); //~ termination
    again()
}

#[check(terminates)]
fn loops_without_a_variant(mut n: u8) {
    while n > 0 { //~ termination
        n -= 1;
    }
}

#[check(terminates)]
fn calls_what_may_not() {
    odd(3); //~ termination
}

#[ensures(result == (n@ % 2 == 1))]
fn odd(n: u8) -> bool {
    n != 0 && even(n - 1)
}

#[ensures(result == (n@ % 2 == 0))]
fn even(n: u8) -> bool {
    n == 0 || odd(n - 1)
}

#[check(terminates)]
#[ensures(result == (a.addr_logic() != b.addr_logic()))]
fn differ(a: *mut u8, b: *mut u8) -> bool {
    a != b
}

#[check(terminates)]
#[ensures(result == (a.addr_logic() != b.addr_logic()))] //~ postcondition
fn lengths_differ(a: *mut [u8], b: *mut [u8]) -> bool {
    a != b
}

struct Endless;

impl std::cmp::PartialEq for Endless {
    fn eq(&self, _: &Self) -> bool {
        loop {}
    }
}

#[check(terminates)]
fn never_differ(a: Endless, b: Endless) -> bool {
    a != b //~ termination
}

struct Circular;

impl std::cmp::PartialEq for Circular {
    #[check(terminates)]
    fn eq(&self, other: &Self) -> bool {
        !(*self != *other) //~ termination
    }
}
