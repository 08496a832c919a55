// Pledges, which section 6 of "Prophecies in practice" leaves to future work: a type with an invariant lends its field.
// portent: no-infer
use creusot_std::prelude::*;

pub struct Even {
    number: u32,
}

impl Invariant for Even {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.number@ % 2 == 0 }
    }
}

impl Even {
    #[cfg_attr(portent, pledge((^result)@ % 2 == 0))]
    #[ensures(*result == (*self).number && ^result == (^self).number)]
    pub fn ok_lend(&mut self) -> &mut u32 {
        &mut self.number
    }

    #[cfg_attr(portent, pledge((^result)@ < 100))]
    #[requires(self.number@ < 100)]
    pub fn bad_pledge_is_too_weak(&mut self) -> &mut u32 {
        &mut self.number //~ type-invariant
    }
}

#[ensures((^even).number == 4u32)]
pub fn ok_writes_four(even: &mut Even) {
    *even.ok_lend() = 4;
}

pub fn bad_writes_three(even: &mut Even) {
    *even.ok_lend() = 3; //~ pledge
}

pub fn bad_writes_three_to_a_local() {
    let mut even = Even { number: 0 };
    let lent = even.ok_lend();
    *lent = 3; //~ pledge
    assert!(even.number == 100);
}

pub fn ok_odd_in_between(even: &mut Even) {
    let lent = even.ok_lend();
    *lent = 3;
    *lent += 1;
}

#[ensures(^target == value)]
pub fn put(target: &mut u32, value: u32) {
    *target = value;
}

pub fn ok_lends_it_on(even: &mut Even) {
    put(even.ok_lend(), 8);
}

pub fn bad_lends_it_on(even: &mut Even) {
    put(even.ok_lend(), 9); //~ pledge
}

pub fn bad_in_a_closure(even: Option<&mut Even>) {
    even.map(|even| *even.ok_lend() = 1); //~ pledge
}

pub fn bad_in_a_loop(even: &mut Even, rounds: u32) {
    let lent = even.ok_lend();
    for round in 0..rounds { //~ pledge
        *lent = round;
    }
}

#[cfg_attr(portent, pledge((^result)@ % 2 == 0))]
pub fn ok_passes_the_pledge_on(even: &mut Even) -> &mut u32 {
    even.ok_lend()
}

pub fn bad_drops_the_pledge(even: &mut Even) -> &mut u32 {
    even.ok_lend() //~ pledge
}

#[cfg_attr(portent, pledge(false))]
#[ensures(false)]
pub fn bad_pledge_cannot_be_kept(number: &mut u32) -> &mut u32 {
    number //~ pledge
}

#[cfg_attr(portent, pledge(^result >= *result))]
#[ensures(*result == *number && ^number >= *number)]
pub fn ok_may_only_grow(number: &mut u32) -> &mut u32 {
    number
}

pub fn bad_shrinks(number: &mut u32) {
    *ok_may_only_grow(number) /= 2; //~ pledge
}

pub fn no_escape_in_a_value(even: &mut Even) {
    let lent = even.ok_lend();
    let held = Some(lent); //~ unsupported
    *held.unwrap() = 3;
}

pub fn no_escape_by_a_swap<'a>(even: &'a mut Even, mut other: &'a mut u32) {
    let mut lent = even.ok_lend();
    std::mem::swap(&mut lent, &mut other); //~ unsupported
}

pub fn no_function_value(even: Option<&mut Even>) {
    even.map(Even::ok_lend); //~ unsupported
}

#[cfg_attr(portent, pledge(^result == (^even).number))] //~ unsupported
pub fn no_other_future(even: &mut Even) -> &mut u32 {
    &mut even.number
}

pub trait Lends {
    #[cfg_attr(portent, pledge((^result)@ > 0))]
    fn no_pledge_in_a_trait(&mut self) -> &mut u32;
}

pub fn no_call_through_a_trait(lender: &mut impl Lends) {
    *lender.no_pledge_in_a_trait() = 0; //~ unsupported
}
