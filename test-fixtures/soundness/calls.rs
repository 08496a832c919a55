// Attempts to prove something false by way of traits, closures, helpers and destructors.
use creusot_std::prelude::*;

trait Gauge {
    const LIMIT: u8 = 1;

    #[logic(open)]
    fn level(self) -> Int {
        1
    }

    #[ensures(result@ >= 1)]
    fn read(&self) -> u8 {
        1
    }
}

#[ensures(gauge.level() == 1)] //~ postcondition
fn a_default_may_be_replaced<G: Gauge>(gauge: G) {}

#[ensures(result@ == 1)] //~ postcondition
fn so_may_a_constant<G: Gauge>() -> u8 {
    G::LIMIT
}

impl Gauge for u8 {
    fn read(&self) -> u8 { //~ refinement
        0
    }
}

impl Gauge for u16 {
    #[requires(self@ > 0)]
    #[ensures(result@ >= 1)]
    fn read(&self) -> u8 { //~ refinement
        1
    }
}

#[ensures(result == *value)] //~ postcondition
pub fn a_clone_may_differ<T: Clone>(value: &T) -> T {
    value.clone()
}

pub struct Drifts(u8);

impl Clone for Drifts {
    fn clone(&self) -> Self {
        Drifts(0)
    }
}

#[ensures(result@ == items@)] //~ postcondition
pub fn so_may_the_clone_of_a_vector(items: &Vec<Drifts>) -> Vec<Drifts> {
    items.clone()
}

#[ensures(result == *maybe)] //~ postcondition
pub fn and_of_an_option(maybe: &Option<Drifts>) -> Option<Drifts> {
    maybe.clone()
}

#[ensures(result@[1] == item)] //~ postcondition
pub fn and_the_copies_in_a_vector(item: Drifts) -> Vec<Drifts> {
    vec![item; 3]
}

#[derive(Clone)]
pub struct Holds(Drifts);

#[ensures(result == *holds)] //~ postcondition
pub fn and_a_derived_clone(holds: &Holds) -> Holds {
    holds.clone()
}

pub struct Never;

impl PartialEq for Never {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

#[ensures(result)] //~ postcondition
pub fn equality_need_not_be_reflexive(value: Option<Never>) -> bool {
    value == value
}

#[requires(get.precondition(()))]
#[ensures(result.0 == result.1)] //~ postcondition
pub fn a_closure_need_not_be_a_function<F: Fn() -> u8>(get: F) -> (u8, u8) {
    (get(), get())
}

#[requires(step.precondition(()))]
pub fn a_call_may_spoil_the_precondition<F: FnMut()>(mut step: F) {
    step();
    step(); //~ precondition
}

pub fn a_closure_is_checked_where_it_is_called(byte: u8) -> u8 {
    let next = |n: u8| n + 1; //~ overflow
    next(byte)
}

pub fn also_in_an_adaptor(maybe: Option<u8>) -> Option<u8> {
    maybe.map(|n| n + 1) //~ overflow
}

#[requires(byte@ < 9)]
#[ensures(result == byte)]
pub fn small(byte: u8) -> u8 {
    byte
}

pub fn a_function_value_keeps_its_precondition(maybe: Option<u8>) -> Option<u8> {
    maybe.map(small) //~ precondition
}

pub fn a_closure_may_not_assume_its_first_state() {
    let mut count = 0u8;
    let mut step = #[ensures(count@ == 1)] || count = count / 2 + 1; //~ postcondition
    step();
}

pub fn a_closure_sees_no_fact_about_an_argument(byte: u8) {
    if byte < 9 {
        let _check = #[ensures(result@ < 9)] |byte: u8| byte; //~ postcondition
    }
}

pub struct Resets<'a>(&'a mut u8);

impl Drop for Resets<'_> {
    fn drop(&mut self) {
        *self.0 = 0;
    }
}

#[ensures((^level)@ == 5)] //~ postcondition
pub fn a_destructor_may_write(level: &mut u8) {
    *level = 5;
    let _guard = Resets(level);
}

#[ensures((^level)@ == 5)] //~ postcondition
pub fn also_inside_a_vector(level: &mut u8) {
    *level = 5;
    let _guards = vec![Some(Box::new(Resets(level)))];
}

#[ensures((^level)@ == 5)] //~ postcondition
pub fn also_in_generic_code(level: &mut u8) {
    *level = 5;
    drop(Resets(level));
}

#[ensures((^level)@ == 5)] //~ postcondition
pub fn also_in_a_closure(level: &mut u8) {
    *level = 5;
    let guard = Resets(level);
    let _holder = move || *guard.0;
}

pub struct Endless;

impl Drop for Endless {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

pub fn a_destructor_runs_last() {
    let _endless = Endless;
    panic!() //~ panic
}

pub fn a_forgotten_destructor_never_runs() {
    std::mem::forget(Endless);
    panic!() //~ panic
}

#[requires(!resolve(value))]
pub fn dropped_after_the_panic<T>(value: T) {
    panic!()
}

pub fn generic_code_cannot_foresee_a_destructor() {
    dropped_after_the_panic(Endless); //~ precondition
}

pub struct Marks<'a>(&'a mut u8);

impl Drop for Marks<'_> {
    #[ensures(^(^self).0 == ^(*self).0 && (*(^self).0)@ == 7)]
    fn drop(&mut self) {
        *self.0 = 7;
    }
}

#[ensures((^level)@ == 7)] //~ postcondition
pub fn nor_does_its_contract_hold(level: &mut u8) {
    std::mem::forget(Marks(level));
}

#[requires(items@.len() > 0)]
#[ensures(result@ == 0)] //~ postcondition
pub fn a_helper_is_seen_at_its_own_arguments(items: &[u8]) -> u8 {
    first(&[0]);
    first(items)
}

fn first(items: &[u8]) -> u8 {
    if items.is_empty() { 0 } else { items[0] }
}

#[logic]
#[requires(n > 0)]
#[ensures(n > 0)]
fn positive(n: Int) {}

pub fn a_lemma_needs_its_precondition(n: i32) {
    snapshot!(positive(n@));
    proof_assert!(n@ > 0); //~ assertion
}

#[logic]
#[ensures(n > 0)] //~ postcondition
fn a_lemma_holds_only_on_its_branch(n: Int) {
    if n > 0 {
        positive(n)
    }
}

pub fn a_lemma_under_a_quantifier() {
    proof_assert!(forall<n: Int> n > 0 ==> { positive(n); true });
    proof_assert!(false); //~ assertion
}
