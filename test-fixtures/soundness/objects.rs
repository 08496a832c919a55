// No impl stands behind `dyn Trait`, and rustc never sees the types in logic and in ghost blocks.
use creusot_std::{logic::such_that, prelude::*};
use std::marker::PhantomData;

trait Impossible {
    #[logic]
    #[ensures(false)]
    fn refute();
}

trait Below: Impossible {}

struct Holder<T: ?Sized>(PhantomData<T>);

impl<T: Impossible + ?Sized> Holder<T> {
    #[ensures(false)]
    const PROOF: () = {
        proof_assert!({ T::refute(); true });
    };
}

fn by_constant() {
    Holder::<dyn Below>::PROOF; //~ dyn
}

struct InField(Holder<dyn Impossible>); //~ dyn

trait Picks {
    type Choice: ?Sized;
}

impl Picks for u8 { //~ dyn
    type Choice = dyn Impossible;
}

trait Static {
    #[check(ghost)]
    #[ensures(false)]
    fn never();
}

fn without_receiver() {
    ghost! { <dyn Static>::never() }; //~ E0038
}

trait Remote {
    #[check(ghost)]
    #[ensures(false)]
    fn poke(self: Snapshot<Self>);
}

fn without_object(nobody: Snapshot<dyn Remote>) {
    ghost! { <dyn Remote>::poke(nobody) }; //~ E0038
}

enum Nothing {}

trait Constant {
    const VALUE: Nothing;
}

#[ensures(!inv(<dyn Constant>::VALUE))] //~ E0038
fn with_constant() {}

trait Carries {
    type Load: Impossible;
}

#[ensures(false)]
fn unload<T: Carries + ?Sized>() {
    proof_assert!({ T::Load::refute(); true });
}

fn wrong_load() {
    unload::<dyn Carries<Load = u8>>() //~ unsupported
}

fn no_load() {
    unload::<dyn Carries>() //~ unsupported
}

struct Loaded<T: Carries>(T::Load);

#[requires(forall<loaded: Loaded<u8>> inv(loaded))] //~ E0277
fn unmet_bound() {}

trait Shape {
    fn sides(&self) -> u8;

    fn new() -> Self
    where
        Self: Sized;

    fn scale<T>(&self, by: T)
    where
        Self: Sized;

    #[logic]
    fn dimensions() -> Int;
}

impl<T: Copy + Default> Shape for T {
    fn sides(&self) -> u8 {
        0
    }

    fn new() -> T {
        T::default()
    }

    fn scale<U>(&self, by: U) {}

    #[logic]
    fn dimensions() -> Int {
        2
    }
}

fn compatible(shape: &dyn Shape) -> u8 {
    shape.sides()
}

fn of_std(
    a: &mut dyn Iterator<Item = u8>,
    b: &dyn Fn(u8) -> u8,
    c: Box<dyn FnOnce() + Send>,
    d: &dyn std::error::Error,
    e: &dyn std::fmt::Debug,
    f: &mut dyn std::hash::Hasher,
    g: &dyn AsRef<str>,
    h: &dyn PartialEq<u8>,
    i: &dyn DoubleEndedIterator<Item = u8>,
    j: &dyn std::ops::Deref<Target = u8>,
    k: &dyn ToString,
) {
}

trait Named {
    fn name(&self) -> u8;
}

trait Anonymous {}

impl<T: Anonymous + ?Sized> Named for T {
    fn name(&self) -> u8 {
        0
    }
}

trait Person: Named {}

impl Anonymous for dyn Person {} //~ unsupported

fn one_impl(named: &dyn Named) -> u8 {
    named.name()
}

fn two_impls(person: &dyn Person) {} //~ unsupported

trait Measured {
    #[logic]
    fn has_size() -> bool;
}

impl<T> Measured for T {
    #[logic(open)]
    fn has_size() -> bool {
        true
    }
}

impl Measured for str {
    #[logic(open)]
    fn has_size() -> bool {
        false
    }
}

#[logic]
#[ensures(T::has_size())]
fn sized<T>() {}

fn unsized_argument() {
    proof_assert!({ sized::<str>(); false }); //~ E0277
}
