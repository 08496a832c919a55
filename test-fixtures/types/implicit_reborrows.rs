// Reborrows and defaults that rustc supplies without a word in the source.
use creusot_std::prelude::*;

pub trait Sink {
    fn put(&mut self, byte: u8);
}

fn put_one(sink: &mut dyn Sink) {
    sink.put(1);
}

pub fn a_dyn_borrow_is_lent_again_and_again(sink: &mut dyn Sink) {
    put_one(sink);
    put_one(&mut *sink);
    let again: &mut dyn Sink = sink;
    put_one(again);
    put_one(sink);
}

pub fn but_not_twice_at_once(sink: &mut dyn Sink) {
    let first: &mut dyn Sink = sink;
    put_one(sink); //~ E0499
    put_one(first);
}

pub fn nor_does_its_bound_grow<'a, 'b>(sink: &'a mut (dyn Sink + 'b)) -> &'a mut (dyn Sink + 'static) {
    sink //~ lifetime
}

#[ensures(result == *byte)]
fn read(byte: &u8) -> u8 {
    *byte
}

#[ensures(result@ == 3)]
pub fn a_closure_holds_what_a_shared_reference_points_to() -> u8 {
    let (three, four) = (3, 4);
    let mut chosen = &three;
    let later = || read(chosen);
    chosen = &four;
    assert!(read(chosen) == 4);
    later()
}

#[ensures(result@ == 4)] //~ postcondition
pub fn and_does_not_follow_the_variable() -> u8 {
    let (three, four) = (3, 4);
    let mut chosen = &three;
    let later = || read(chosen);
    chosen = &four;
    assert!(read(chosen) == 4);
    later()
}

pub fn so_it_may_outlive_the_variable(bytes: &[u8]) -> impl Fn() -> usize {
    || bytes.len()
}

pub fn its_contract_still_names_the_variable(byte: &u8) {
    let get = #[ensures(result == *byte)]
    || read(byte);
    assert!(get() == *byte);
}

pub fn a_copy_of_the_reference_borrows_the_variable() {
    let (three, four) = (3u8, 4u8);
    let mut chosen = &three;
    let later = || Some(chosen);
    chosen = &four; //~ E0506
    later();
}

#[requires(go ==> f.precondition(()))]
#[ensures(!go ==> result == None)]
fn call_if<T, F: FnOnce() -> T>(go: bool, f: F) -> Option<T> {
    if go { Some(f()) } else { None }
}

// Since edition 2024, a type that only a diverging expression decides is `!`.
pub fn never_is_the_default() {
    let nothing = call_if(false, || loop {});
    assert!(nothing.is_none());
}

pub fn and_proves_nothing_by_itself() {
    let nothing = call_if(false, || loop {});
    assert!(nothing.is_some()); //~ assertion
}

pub fn a_variable_of_that_type(stop: bool) {
    if stop {
        let _never = return;
    }
    assert!(!stop);
}

#[ensures(result == if stop { Err(7u32) } else { Ok(1u8) })]
pub fn a_question_mark_that_always_leaves(stop: bool) -> Result<u8, u32> {
    if stop {
        Err(7u32)?;
    }
    Ok(1)
}

#[ensures(result == None)] //~ postcondition
pub fn leaves_only_where_it_stands(stop: bool) -> Option<u8> {
    if stop {
        None?;
    }
    Some(1)
}
