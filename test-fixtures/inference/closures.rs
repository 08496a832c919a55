// Closures that are the bodies of loops, and loops within closures.
use creusot_std::prelude::*;

#[logic]
#[variant(n)]
fn total(s: Seq<u8>, n: Int) -> Int {
    pearlite! { if n <= 0 { 0 } else { total(s, n - 1) + s[n - 1]@ } }
}

#[requires(v@.len() < 1000)]
#[ensures(result@ == total(v@, v@.len()))]
fn folded(v: &[u8]) -> u32 {
    v.iter().fold(0, |a, x| a + *x as u32)
}

#[ensures(result@ <= v@.len())]
fn counted(v: &[u8]) -> usize {
    let mut n = 0;
    v.iter().for_each(|x| {
        if *x == 0 {
            return;
        }
        n += 1;
    });
    n
}

#[ensures(result.0@.len() == v@.len() && result.1@ == v@.len())]
fn numbered(v: &[u8]) -> (Vec<usize>, usize) {
    let mut next = 0;
    let all = v.iter().map(|_| { next += 1; next }).collect();
    (all, next)
}

#[ensures(forall<i: Int> 0 <= i && i < v@.len() ==> v@[i] <= result)]
fn greatest(v: &[u8]) -> u8 {
    v.iter().fold(0, |best, &x| if x > best { x } else { best })
}

#[requires(v@.len() < 1000)]
#[ensures(result@ <= 255 * v@.len())]
fn written(v: &[u8]) -> u32 {
    v.iter().filter(|x| **x > 9).fold(0, #[cfg_attr(portent, invariant(a@ <= 255 * produced.len()))] |a, x| a + *x as u32)
}

#[ensures(result.1@ <= v@.len())]
fn stops_early(v: &[u8]) -> (bool, usize) {
    let mut seen = 0;
    let all = v.iter().all(|x| { seen += 1; *x > 0 });
    (all, seen)
}

#[ensures(result == n)]
fn within_a_closure(n: u8) -> u8 {
    let count = #[ensures(result == n)] || {
        let mut i = 0;
        while i < n {
            i += 1;
        }
        i
    };
    count()
}

fn within_a_bare_closure(v: &[u8], wanted: Option<u8>) -> Option<usize> {
    wanted.map(|x| {
        let mut count = 0usize;
        for y in v {
            if *y == x {
                count += 1;
            }
        }
        count
    })
}

#[ensures(result@ == v@.len())] //~ postcondition
fn counts_on_a_copy(v: &[u8]) -> usize {
    let mut n = 0usize;
    v.iter().for_each(move |_| n = n.wrapping_add(1));
    n
}

#[ensures(result@ == v@.len())] //~ postcondition
fn does_not_see_all(v: &[u8]) -> usize {
    let mut seen = 0usize;
    v.iter().any(|x| { seen = seen.wrapping_add(1); *x == 77 });
    seen
}

fn overflows_late(v: &[u8]) -> u16 {
    v.iter().fold(0, #[cfg_attr(portent, invariant(true))] |a, _| a + 1) //~ overflow
}

fn wrongly_written(v: &[u8]) -> u8 {
    v.iter().fold(0, #[cfg_attr(portent, invariant(a@ == 0))] |a, x| a | *x) //~ invariant-preserved
}

fn on_another_closure() {
    let _f = #[cfg_attr(portent, invariant(false))] || (); //~ unsupported
}

fn in_creusots_sight(v: &[u8]) {
    v.iter().for_each(#[invariant(true)] |_| ()); //~ attribute
}

fn an_unnamed_item_lives_through_the_round() {
    let cell = std::cell::RefCell::new(1u32);
    (0..1u32).map(|_| cell.try_borrow_mut()).for_each(|_| assert!(cell.try_borrow().is_ok())); //~ assertion
}

fn a_round_writes_a_cell(v: &[u8]) {
    let cell = std::cell::Cell::new(0u8);
    v.iter().for_each(|x| cell.set(*x));
    assert!(cell.get() == 0); //~ assertion
}
