// Which kind a closure gets, and how much of a variable it captures.
use creusot_std::prelude::*;

/// What follows its destructor is never reached, so a proof shows where that is thought to run.
pub struct Stop(pub u8);

impl Drop for Stop {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

#[requires(false)]
pub fn unreached() {}

fn consumable<F: FnOnce() -> u32>(f: F) -> F {
    f
}

fn boxed<F: FnOnce() -> u32>([f]: [F; 1]) -> F {
    f
}

#[ensures(result@ == 6)]
#[ensures(result@ == 12)] //~ postcondition
pub fn a_bound_makes_each_call_copy() -> u32 {
    let mut n = 3;
    let double = consumable(move || { n *= 2; n });
    double();
    double()
}

#[ensures(result@ == 12)]
#[ensures(result@ == 6)] //~ postcondition
pub fn a_bound_does_not_reach_into_an_arm() -> u32 {
    let mut n = 3;
    let mut double = consumable(match () { () => move || { n *= 2; n } });
    double();
    double()
}

pub fn a_bound_that_may_not_reach() -> u32 {
    let mut n = 3;
    let mut double = boxed([move || { n *= 2; n }]);
    double() //~ unsupported
}

#[repr(C, packed(2))]
pub struct Tight {
    pub count: u8,
    pub stop: Stop,
}

pub fn a_field_is_captured_alone() {
    {
        let plain = (0u8, Stop(0));
        std::mem::forget(move || plain.0);
    }
    unreached()
}

pub fn a_packed_struct_is_captured_whole() {
    {
        let tight = (Tight { count: 0, stop: Stop(0) },);
        std::mem::forget(move || tight.0.count);
    }
    unreached() //~ precondition
}

pub enum Single {
    Both(String, Stop),
}

pub fn the_only_variant_is_taken_apart() {
    let single = Single::Both(String::new(), Stop(0));
    {
        let _take = || { let Single::Both(_text, _) = single; };
    }
    unreached() //~ precondition
}

#[cfg_attr(all(), non_exhaustive)]
pub enum Growing {
    Both(String, Stop),
}

pub fn unless_it_may_get_more() {
    {
        let growing = Growing::Both(String::new(), Stop(0));
        std::mem::forget(|| { let Growing::Both(_text, _) = growing; });
    }
    unreached() //~ precondition
}

#[ensures(result == n)]
pub fn same(n: u8) -> u8 {
    n
}

#[ensures(result@ == 1)]
pub fn a_function_is_read_before_its_arguments() -> u8 {
    let mut f = same;
    f({ f = same; 1 })
}
