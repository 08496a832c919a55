// rustc never sees a ghost block, so a bound that holds of some lifetimes only must not be taken for all of them.
// Each function that fails here would keep a ghost borrow past its loan.
use creusot_std::prelude::*;
use std::marker::PhantomData;

pub trait Lend<'a> {
    #[check(ghost)]
    fn lend(&self) -> &'a u8;
}

impl<'a> Lend<'a> for &'a u8 {
    #[check(ghost)]
    fn lend(&self) -> &'a u8 {
        *self
    }
}

#[check(ghost)]
pub fn hidden<'a>(x: &'a u8) -> impl Lend<'a> {
    x
}

pub fn through_impl_trait<'a>(g: Ghost<&'a u8>) -> Ghost<&'a u8> {
    ghost! { hidden(g.into_inner()).lend() }
}

pub fn past_impl_trait<'a>(g: Ghost<&'a u8>) -> Ghost<&'static u8> {
    ghost! { hidden(g.into_inner()).lend() } //~ lifetime
}

pub fn through_an_object<'a>(g: Ghost<&'a u8>) -> Ghost<&'a u8> {
    ghost! { let object: &dyn Lend<'_> = &g.into_inner(); object.lend() }
}

pub fn past_an_object<'a>(g: Ghost<&dyn Lend<'a>>) -> Ghost<&'static u8> {
    ghost! { g.into_inner().lend() } //~ lifetime
}

pub fn past_a_coercion<'a>(g: Ghost<&'a u8>) -> Ghost<&'static u8> {
    ghost! { let object: &dyn Lend<'_> = &g.into_inner(); object.lend() } //~ unsupported
}

pub trait Source<'a> {
    type Lender: Lend<'a>;
}

pub fn past_an_associated_type<'a, S: Source<'a>>(g: Ghost<S::Lender>) -> Ghost<&'static u8> {
    ghost! { Lend::lend(&*g) } //~ lifetime
}

pub fn past_two_bounds<'a, 'b, T: Lend<'a> + Lend<'b>>(g: Ghost<T>) -> Ghost<&'static u8> {
    ghost! { Lend::lend(&*g) } //~ lifetime
}

#[check(ghost)]
pub fn for_ever<T: for<'x> Lend<'x>>(lender: &T) -> &'static u8 {
    lender.lend()
}

pub fn for_every_lifetime<T: for<'x> Lend<'x>>(g: Ghost<T>) -> Ghost<&'static u8> {
    ghost! { for_ever(&*g) }
}

pub fn for_one_lifetime<'a>(g: Ghost<&'a u8>) -> Ghost<&'static u8> {
    ghost! { for_ever::<&u8>(&*g) } //~ unsupported
}

pub struct Brand<'a>(PhantomData<&'a mut &'a ()>);

impl Clone for Brand<'static> {
    #[check(ghost)]
    fn clone(&self) -> Self {
        *self
    }
}

impl Copy for Brand<'static> {}

pub fn copies(g: Ghost<Brand<'static>>) {
    ghost! { let one = g.into_inner(); let _two = (one, one); };
}

pub fn copies_another<'a>(g: Ghost<(Brand<'a>, u8)>) {
    ghost! { let one = g.into_inner(); let _two = (one, one); }; //~ unsupported
}

pub fn clones_another<'a>(g: Ghost<&Brand<'a>>) {
    ghost! { Brand::clone(g.into_inner()); }; //~ unsupported
}

pub trait Shorten<'short, 'long> {
    #[check(ghost)]
    fn shorten(x: &'long u8) -> &'short u8;
}

// The header implies `'long: 'short`, which a call has to show although no value has this type.
impl<'short, 'long> Shorten<'short, 'long> for &'short &'long () {
    #[check(ghost)]
    fn shorten(x: &'long u8) -> &'short u8 {
        x
    }
}

pub fn shortens<'a>(g: Ghost<&'static u8>) -> Ghost<&'a u8> {
    ghost! { <&&() as Shorten>::shorten(g.into_inner()) }
}

pub fn lengthens<'a>(g: Ghost<&'a u8>) -> Ghost<&'static u8> {
    ghost! { <&&() as Shorten>::shorten(g.into_inner()) } //~ unsupported
}

pub struct Nested<'short, 'long: 'short>(PhantomData<(&'short (), &'long ())>);

impl<'short, 'long> Nested<'short, 'long> {
    #[check(ghost)]
    pub fn shorten(x: &'long u8) -> &'short u8 {
        x
    }
}

pub fn lengthens_by_a_type<'a>(g: Ghost<&'a u8>) -> Ghost<&'static u8> {
    ghost! { Nested::shorten(g.into_inner()) } //~ unsupported
}

pub fn hides<'a>(g: Ghost<&'a u8>) -> impl Iterator<Item = Ghost<&'a u8>> {
    let copy: Ghost<&u8> = ghost! { g.into_inner() };
    std::iter::once(copy)
}

pub fn hides_as_longer<'a>(g: Ghost<&'a u8>) -> impl Iterator<Item = Ghost<&'static u8>> {
    let copy: Ghost<&u8> = ghost! { g.into_inner() };
    std::iter::once(copy) //~ unsupported
}

#[check(ghost)]
pub fn lends_a_local<F: for<'x> FnOnce(&'x u8)>(_keeper: &F) {}

pub fn keeps_a_local<F: FnOnce(&'static u8)>(g: Ghost<F>) {
    ghost! { lends_a_local(&*g) }; //~ unsupported
}
