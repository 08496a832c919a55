// The order in which Rust evaluates, matches and drops.
use creusot_std::prelude::*;

pub struct Halve<'a>(pub &'a mut u32);

impl Drop for Halve<'_> {
    #[ensures(^(^self).0 == ^(*self).0 && (*(^self).0)@ == (*(*self).0)@ / 2)]
    fn drop(&mut self) {
        *self.0 /= 2;
    }
}

#[ensures(resolve(value))]
pub fn take<T>(value: T) {}

#[ensures(result == (1u32, 2u32))]
pub fn operands_from_left_to_right() -> (u32, u32) {
    let mut n = 1;
    (n, { n = 2; n })
}

#[ensures(result == (2u32, 2u32))] //~ postcondition
pub fn operand_is_not_read_late() -> (u32, u32) {
    let mut n = 1;
    (n, { n = 2; n })
}

#[ensures(result@ == 12)]
pub fn right_side_before_the_target() -> u32 {
    let mut n = 1;
    n += { n = 10; 2 };
    n
}

#[ensures(result.0@ == 2 && result.1@ == 1)]
pub fn fields_as_written() -> (u32, u32) {
    struct Pair {
        a: u32,
        b: u32,
    }
    let mut n = 0;
    let pair = Pair { b: { n += 1; n }, a: { n += 1; n } };
    (pair.a, pair.b)
}

#[ensures(result@ == if c { 0 } else { 1 })]
pub fn short_circuit(c: bool) -> u32 {
    let mut n = 0;
    let _either = c || { n = 1; false };
    n
}

#[ensures(result@ == 2)]
pub fn guard_runs_for_each_alternative() -> u32 {
    let mut runs = 0;
    match (1, 2) {
        (_n, _) | (_, _n) if { runs += 1; false } => {}
        _ => {}
    }
    runs
}

#[ensures(result@ == match pair { (Some(a), _) => a@, (_, Some(b)) => b@, _ => 0 })]
pub fn first_alternative_binds(pair: (Option<u8>, Option<u8>)) -> u8 {
    match pair {
        (Some(n), _) | (_, Some(n)) => n,
        _ => 0,
    }
}

#[ensures(result == match (a, b) { (Some(x), Some(y)) => x@ > 0 && x == y, _ => false })]
pub fn let_chain(a: Option<u8>, b: Option<u8>) -> bool {
    if let Some(x) = a && x > 0 && let Some(y) = b { x == y } else { false }
}

#[ensures(result@ == if n@ < 10 { 1 } else if n@ == 10 || n@ == 20 { 2 } else { 3 })]
pub fn ranges_and_labels(n: u8) -> u8 {
    'found: {
        match n {
            ..10 => break 'found 1,
            10 | 20 => break 'found 2,
            _ => {}
        }
        3
    }
}

#[ensures(all@.len() >= 2 ==> (^all)@[0] == all@[all@.len() - 1])]
pub fn slice_pattern(all: &mut [u8]) {
    if let [first, .., last] = all {
        *first = *last;
    }
}

#[ensures(result@ == 5)]
pub fn dropped_after_the_last_use() -> u32 {
    let mut n = 8;
    {
        let halve = Halve(&mut n);
        *halve.0 += 2;
    }
    n
}

#[ensures(result@ == 6)] //~ postcondition
pub fn not_dropped_before_it() -> u32 {
    let mut n = 8;
    {
        let halve = Halve(&mut n);
        *halve.0 += 2;
    }
    n
}

#[ensures(result@ == 4)]
pub fn dropped_once_on_each_path(c: bool) -> u32 {
    let mut n = 8;
    {
        let halve = Halve(&mut n);
        if c {
            take(halve);
        }
    }
    n
}

#[ensures(result@ == 5)]
pub fn temporary_ends_with_its_statement() -> u32 {
    let mut n = 8;
    *Halve(&mut n).0 += 2;
    n
}

#[ensures(result == (4u32, 3u32))]
pub fn dropped_when_overwritten() -> (u32, u32) {
    let (mut p, mut q) = (8, 6);
    {
        let mut _halve = Halve(&mut p);
        _halve = Halve(&mut q);
    }
    (p, q)
}

#[ensures((^n)@ == n@ / 2)]
pub fn dropped_by_an_early_return(n: &mut u32, c: bool) {
    take((Halve(n), if c { return } else { 0 }));
}

pub struct Stall;

impl Drop for Stall {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

pub fn destructor_does_not_run_early(c: bool) {
    let stall = Stall;
    if c {
        std::mem::forget(stall);
    }
    assert!(c); //~ assertion
}

#[ensures(c)]
pub fn destructor_runs_in_the_end(c: bool) {
    let stall = Stall;
    if c {
        std::mem::forget(stall);
    }
}

#[ensures(result == (4u32, 1u32))]
pub fn borrow_beside_a_destructor() -> (u32, u32) {
    let (mut p, mut q) = (8, 0);
    {
        let _both = Some((Halve(&mut p), &mut q));
        q += 1;
    }
    (p, q)
}
