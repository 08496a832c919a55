// rustc never sees a ghost block, so the bounds on how long a type parameter lives are checked here.
use creusot_std::prelude::*;

trait Witness {}

fn declared<'a, T: Witness + 'a>(value: Ghost<T>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { Box::new(value.into_inner()) as Box<dyn Witness> }
}

fn through_another<'a, 'b: 'a, T: Witness + 'b>(value: Ghost<T>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { Box::new(value.into_inner()) as Box<dyn Witness> }
}

fn implied<'a, T: Witness>(value: Ghost<T>, other: &'a T) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { Box::new(value.into_inner()) as Box<dyn Witness> }
}

fn for_a_moment<T: Witness>(value: Ghost<T>) {
    ghost! { let _: Box<dyn Witness + '_> = Box::new(value.into_inner()); };
}

fn named<'a, T: Witness>(value: Ghost<T>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { Box::new(value.into_inner()) as Box<dyn Witness> } //~ E0309
}

fn elided<T: Witness>(value: Ghost<T>, other: &u8) -> Ghost<Box<dyn Witness + '_>> {
    ghost! { Box::new(value.into_inner()) as Box<dyn Witness> } //~ E0311
}

fn for_ever<'a, T: Witness + 'a>(value: Ghost<T>) -> Ghost<Box<dyn Witness>> {
    ghost! { Box::new(value.into_inner()) as Box<dyn Witness> } //~ E0310
}

#[check(ghost)]
fn hide<'a, T: Witness + 'a>(value: T) -> Box<dyn Witness + 'a> {
    Box::new(value)
}

fn by_call<'a, T: Witness>(value: Ghost<T>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { hide(value.into_inner()) } //~ E0309
}

fn by_closure<'a, T: Witness>(value: Ghost<T>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { (|inner: T| hide(inner))(value.into_inner()) } //~ E0309
}

trait Source {
    type Item: Witness;
}

fn associated<'a, S: Source + 'a>(value: Ghost<S::Item>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { hide(value.into_inner()) }
}

fn unbounded<'a, S: Source>(value: Ghost<S::Item>) -> Ghost<Box<dyn Witness + 'a>> {
    ghost! { hide(value.into_inner()) } //~ unsupported
}

/// The closure needs `T` to outlive the scope, which only the call of `scope` can tell.
pub fn lends_to_a_scoped_thread<T: Sync>(value: &T) {
    let _ = ghost!(());
    creusot_std::std::thread::scope(|threads| {
        threads.spawn(move |_| drop(value));
    });
}

fn must_outlive<'a, T: 'a>(_: &mut &'a u8) {}

#[requires(forall<any: &mut &u8> action.precondition((any,)))]
fn at_any_lifetime<F: for<'a> FnOnce(&mut &'a u8)>(action: F) {}

pub fn a_closure_needs_every_lifetime<T>() {
    let _ = ghost!(());
    at_any_lifetime(|any| must_outlive::<T>(any)); //~ E0310
}

pub fn a_closure_needs_that_of_a_capture<'a, T>(mut captured: &'a u8) -> &'a u8 {
    let _ = ghost!(());
    let mut check = || must_outlive::<T>(&mut captured); //~ E0309
    check();
    captured
}
