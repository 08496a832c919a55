// Each proof here depends on which impl a call resolves to.
use creusot_std::prelude::*;

pub struct Thing;

pub trait Named {
    fn id(&self) -> u8;

    #[ensures(result@ >= 9)]
    fn fallback(&self) -> u8 {
        9
    }
}

pub trait Owned {
    fn pick(self) -> u8;
}

impl Thing {
    #[ensures(result@ == 1)]
    pub fn id(&self) -> u8 {
        1
    }

    #[ensures(result@ == 3)]
    pub fn pick(&self) -> u8 {
        3
    }
}

impl Named for Thing {
    #[ensures(result@ == 2)]
    fn id(&self) -> u8 {
        2
    }
}

impl Owned for Thing {
    #[ensures(result@ == 4)]
    fn pick(self) -> u8 {
        4
    }
}

pub fn inherent_before_trait() {
    assert!(Thing.id() == 1 && Thing::id(&Thing) == 1);
    assert!(Named::id(&Thing) == 2 && <Thing as Named>::id(&Thing) == 2);
    assert!(Thing.fallback() >= 9);
    assert!(Thing.id() == 2); //~ assertion
}

pub fn by_value_before_autoref() {
    assert!(Thing.pick() == 4);
    assert!((&Thing).pick() == 3);
    assert!(Thing.pick() == 3); //~ assertion
}

pub trait Width {
    const BITS: u8;
}

impl Width for i32 {
    const BITS: u8 = 32;
}

impl Width for u8 {
    const BITS: u8 = 8;
}

impl<T: Width> Width for Option<T> {
    const BITS: u8 = T::BITS;
}

#[ensures(result == T::BITS)]
fn width<T: Width>(_: T) -> u8 {
    T::BITS
}

pub fn literals_pick_an_impl() {
    assert!(width(0) == 32);
    assert!(width(Some(Some(0u8))) == 8);
    assert!(width(0) == 8); //~ assertion
}

pub trait Convert<T> {
    fn convert(&self) -> T;
}

impl Convert<u8> for Thing {
    #[ensures(result@ == 8)]
    fn convert(&self) -> u8 {
        8
    }
}

impl Convert<u16> for Thing {
    #[ensures(result@ == 16)]
    fn convert(&self) -> u16 {
        16
    }
}

pub fn the_result_picks_an_impl() {
    let x = Thing.convert();
    let y: u16 = x;
    assert!(y == 16);
    assert!(Convert::<u8>::convert(&Thing) == 16); //~ assertion
}

pub trait Container {
    type Item: Copy;

    #[logic]
    fn front(self) -> Self::Item;

    #[ensures(result == self.front())]
    fn first(&self) -> Self::Item;
}

pub trait Stack: Container {}

impl<T: Copy> Container for (T, T) {
    type Item = T;

    #[logic(open)]
    fn front(self) -> T {
        self.0
    }

    #[ensures(result == self.0)]
    fn first(&self) -> T {
        self.0
    }
}

impl<T: Copy> Stack for (T, T) {}

#[ensures(result == (s.front(), s.front()))]
fn doubled<S: Stack>(s: &S) -> (S::Item, S::Item) {
    let item = s.first();
    (item, item)
}

#[ensures(result == s.front().front())]
fn nested<S>(s: S) -> u8
where
    S: Stack<Item: Container<Item = u8>>,
{
    s.first().first()
}

pub fn associated_types() {
    assert!(doubled(&(1u8, 2u8)).1 == 1);
    assert!(nested(((1, 2), (3, 4))) == 2); //~ assertion
}

pub trait Lender {
    type Loan<'a>
    where
        Self: 'a;

    fn lend<'a>(&'a mut self) -> Self::Loan<'a>;
}

impl Lender for u8 {
    type Loan<'a> = &'a mut u8;

    #[ensures(*result == *self && ^result == ^self)]
    fn lend<'a>(&'a mut self) -> &'a mut u8 {
        self
    }
}

pub fn generic_associated_types() {
    let mut x = 1u8;
    *x.lend() = 2;
    assert!(x == 2);
}

pub fn associated_types_keep_their_lifetimes() {
    let mut x = 1u8;
    let loan = x.lend();
    x = 3; //~ E0506
    *loan = 2;
}

#[derive(Clone, Copy)]
pub struct Money(pub u8);

impl std::ops::Add<u8> for Money {
    type Output = u16;

    #[ensures(result@ == self.0@ + more@)]
    fn add(self, more: u8) -> u16 {
        self.0 as u16 + more as u16
    }
}

impl std::ops::Neg for Money {
    type Output = i16;

    #[ensures(result@ == -self.0@)]
    fn neg(self) -> i16 {
        -(self.0 as i16)
    }
}

pub fn operators() {
    assert!(Money(200) + 200 == 400);
    assert!(-Money(1) == 1); //~ assertion
}

#[requires(forall<x: u8> f.precondition((x,)))]
#[ensures(f.postcondition((7u8,), result))]
fn apply<R>(f: impl Fn(u8) -> R) -> R {
    f(7)
}

pub fn closures_take_their_signature_from_a_bound() {
    assert!(apply(|x| x.saturating_mul(100)) == 255);
    assert!(apply(|x| x / 2) == 4); //~ assertion
}

pub trait Rotate {
    #[ensures(result@ == 0)]
    fn select_nth_unstable(&self, at: usize) -> u8 {
        0
    }
}

impl Rotate for [u8] {}

// The real slice has a method of this name, which has no contract.
pub fn the_standard_library_comes_first(s: &mut [u8]) {
    s.select_nth_unstable(0); //~ panic
}
