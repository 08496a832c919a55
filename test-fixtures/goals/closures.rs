// The contracts of closures and function items, written and inferred.
use creusot_std::prelude::*;

#[requires(f.precondition(()))]
#[requires(forall<next: F> f.postcondition_mut((), next, ()) ==> next.precondition(()))]
#[ensures(exists<next: F> f.postcondition_mut((), next, ()) && next.postcondition_once((), ()))]
pub fn twice<F: FnMut()>(mut f: F) {
    f();
    f();
}

#[ensures(result@ == 2)]
#[ensures(result@ == 1)] //~ postcondition
pub fn an_inferred_contract_counts_calls() -> u8 {
    let mut n = 0;
    twice(|| n += 1);
    n
}

pub fn an_inferred_precondition_is_checked_each_time() {
    let mut n: u8 = 254;
    twice(|| n += 1); //~ overflow
}

pub fn a_written_contract_is_proved() {
    let mut n: u8 = 0;
    let _ = #[requires(n@ < 9)]
    #[ensures(n@ == old(n)@ + 2)] //~ postcondition
    || n += 1;
}

#[ensures(result@ == 1)] //~ postcondition
pub fn a_written_contract_hides_the_body() -> u8 {
    (#[ensures(result@ > 0)]
    || 1u8)()
}

#[ensures(result == (5u8, 2u8))]
#[ensures(result.1@ == 5)] //~ postcondition
pub fn only_the_captured_field_changes() -> (u8, u8) {
    let mut pair = (1, 2);
    let mut set = #[ensures(pair.0@ == 5)]
    || pair.0 = 5;
    set();
    pair
}

#[ensures(result@ == 1)] //~ postcondition
pub fn a_moved_copy_is_another_variable() -> u8 {
    let mut n = 0;
    let mut set = move || n = 1;
    set();
    n
}

#[ensures(result@ == 1)] //~ postcondition
pub fn a_closure_that_is_never_called_does_nothing() -> u8 {
    let mut n = 0;
    let _unused = || n = 1;
    n
}

#[ensures(false)] //~ postcondition
pub fn one_that_never_returns_proves_nothing_until_called() {
    let _unused = #[ensures(false)]
    || loop {};
}

#[ensures(result@ <= n@)]
#[ensures(result@ == 0)] //~ postcondition
pub fn a_loop_within_is_summed_up_by_its_invariant(n: u8) -> u8 {
    let count = |limit: u8| {
        let mut i = 0;
        #[invariant(i <= limit)]
        while i < limit {
            i += 1;
        }
        i
    };
    count(n)
}

#[requires(n@ > 0)]
#[ensures(result@ == n@ - 1)]
pub fn previous(n: u8) -> u8 {
    n - 1
}

#[ensures(result == Some(2u8))]
pub fn a_function_item_has_its_contract() -> Option<u8> {
    Some(3).map(previous)
}

pub fn and_its_precondition() -> Option<u8> {
    Some(0).map(previous) //~ precondition
}

pub fn an_unknown_closure_may_not_be_called<F: Fn()>(f: F) {
    f() //~ precondition
}

pub fn nor_may_a_function_pointer(f: fn()) {
    f() //~ precondition
}
