// Calls through `fn` pointers and `dyn Fn`.
use creusot_std::prelude::*;
use std::rc::Rc;

#[requires(x@ % 2 == 0)]
#[ensures(2 * result@ == x@)]
pub fn half(x: u32) -> u32 { x / 2 }

#[ensures(result@ < 3)]
pub fn digit(x: u32) -> u32 { x % 3 }

#[ensures(result@ == 4)]
pub fn known() -> u32 { let f: fn(u32) -> u32 = half; f(8) }

#[ensures(result@ == 5)] //~ postcondition
pub fn known_wrong() -> u32 { let f: fn(u32) -> u32 = half; f(8) }

pub fn odd() -> u32 {
    let f = half as fn(u32) -> u32;
    f(7) //~ precondition
}

#[ensures(result@ < 3)]
pub fn either(flag: bool) -> u32 { let f = if flag { half } else { digit }; f(4) }

#[ensures(result@ < 2)] //~ postcondition
pub fn either_wrong(flag: bool) -> u32 { let f = if flag { half } else { digit }; f(2) }

#[requires(f.precondition((x,)))]
#[ensures(f.postcondition((x,), result))]
pub fn apply(f: fn(u32) -> u32, x: u32) -> u32 { f(x) }

pub fn apply_any(f: fn(u32) -> u32) -> u32 {
    f(1) //~ precondition
}

#[ensures(result@ == 11)]
pub fn passed() -> u32 { apply(half, 20) + apply(|x| x + 1, 0) }

pub fn passed_overflow() -> u32 {
    apply(|x| x + 1, u32::MAX) //~ precondition
}

const TABLE: [fn(u32) -> u32; 2] = [half, digit];

#[requires(i@ < 2)]
#[ensures(result@ < 3)]
pub fn table(i: usize) -> u32 { TABLE[i](4) }

#[requires(i@ < 2)]
pub fn table_odd(i: usize) -> u32 {
    TABLE[i](5) //~ precondition
}

#[ensures(^x == 0u8)]
pub fn clear(x: &mut u8) { *x = 0 }

pub struct Handler { pub run: fn(&mut u8) }

#[ensures(result == 0u8)]
pub fn field() -> u8 { let h = Handler { run: clear }; let mut x = 3; (h.run)(&mut x); x }

#[ensures(result == Some(1u8))]
pub fn constructor() -> Option<u8> { let f: fn(u8) -> Option<u8> = Some; Some(1).and_then(f) }

#[requires(n@ < 100)]
#[ensures(forall<x: u8> x@ < 100 ==> result.precondition((x,)))]
#[ensures(forall<x: u8, y: u8> x@ < 100 && result.postcondition((x,), y) ==> y@ == x@ + n@)]
pub fn adder(n: u8) -> Box<dyn Fn(u8) -> u8> { Box::new(move |x| x + n) }

#[ensures(result@ == 7)]
pub fn boxed() -> u8 { adder(3)(4) }

pub fn boxed_overflow() -> u8 {
    adder(99)(200) //~ precondition
}

#[ensures(result@ == 6)]
pub fn shared() -> u8 { let k = 2; let f: Rc<dyn Fn(u8) -> u8> = Rc::new(move |x| x * k); f(3) }

#[ensures(result@ == 2)]
pub fn counted() -> u8 {
    let mut n = 0u8;
    let mut step = || n += 1;
    let f: &mut dyn FnMut() = &mut step;
    f();
    f();
    n
}

#[ensures(result@ == 1)] //~ postcondition
pub fn miscounted() -> u8 {
    let mut n = 0u8;
    let mut step = || n += 1;
    let f: &mut dyn FnMut() = &mut step;
    f();
    f();
    n
}

#[ensures(result@ == 9)]
pub fn once() -> u8 { let v = vec![9u8]; let f: Box<dyn FnOnce() -> u8> = Box::new(move || v[0]); f() }

#[check(terminates)]
#[requires(f.precondition(()))]
pub fn may_not_end(f: fn()) {
    f() //~ termination
}

#[requires(f.precondition(()))]
pub fn in_ghost(f: fn()) {
    ghost! { f() }; //~ ghost
}

#[check(terminates)]
#[requires(f.precondition((1u8,)))]
pub fn through_std(f: fn(u8) -> u8) -> Option<u8> {
    Some(1).map(f) //~ termination
}

pub struct Knot(pub fn(Knot));

#[requires(!k.0.precondition((k,)))]
pub fn liar(k: Knot) {}

#[ensures(false)] //~ postcondition
pub fn no_paradox() { let f: fn(Knot) = liar; f(Knot(f)) }

// A constant is older than the call that it is passed to, so its function could be told to fail exactly when it is safe.
pub const TIED: fn(Knot) = tied; //~ unsupported

#[requires(k.0 == TIED && !k.0.precondition((k,)))] //~ termination
pub fn tied(k: Knot) { panic!() }
