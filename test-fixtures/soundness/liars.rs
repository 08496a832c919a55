// Definitions that come back to themselves only at one instance of generic code. Each would make `false` provable.
use creusot_std::{logic::Mapping, prelude::*};
use std::marker::PhantomData;

struct Void<T>(PhantomData<T>);

impl<T> Invariant for Void<T> {
    #[logic(open, prophetic)]
    fn invariant(self) -> bool {
        pearlite! { forall<value: T> inv(value) ==> false }
    }
}

struct Harmless(Void<u8>);

struct Barber(Option<Void<Barber>>); //~ unsupported

#[trusted]
struct Excused(Void<Excused>); //~ unsupported

fn shaves(barber: &Barber) {} //~ unsupported

pub struct All<T>(pub Box<T>);

impl<T> Invariant for All<T> {
    #[logic(open, prophetic)]
    fn invariant(self) -> bool {
        !!inv(*self.0)
    }
}

struct Chain(Option<All<Chain>>);

fn keeps(chain: Chain) -> Chain {
    chain
}

struct Shy<T>(PhantomData<T>);

#[logic(prophetic)]
fn never_resolved<T>() -> bool {
    pearlite! { !exists<value: T> resolve(value) }
}

impl<T> Resolve for Shy<T> {
    #[logic(prophetic)]
    fn resolve(self) -> bool {
        never_resolved::<T>()
    }

    #[trusted]
    #[logic(prophetic)]
    #[ensures(self.resolve())]
    fn resolve_coherence(self) {}
}

struct Growing<T>(Shy<Growing<(T,)>>); //~ unsupported

trait Points {
    type To;
}

struct Far<P: Points>(PhantomData<P>);

impl<P: Points> Invariant for Far<P> {
    #[logic(prophetic)]
    fn invariant(self) -> bool {
        pearlite! { forall<value: P::To> !inv(value) }
    }
}

impl Points for u8 {
    type To = u8;
}

impl Points for u16 {
    type To = Far<u16>; //~ unsupported
}

fn near(far: &Far<u8>) {}

fn around(far: &Far<u16>) {} //~ unsupported

struct Sometimes<T, U>(PhantomData<(T, U)>);

impl<T> Invariant for Sometimes<T, bool> {
    #[logic(prophetic)]
    fn invariant(self) -> bool {
        pearlite! { forall<value: T> !inv(value) }
    }
}

struct Unlucky<U>(Sometimes<Unlucky<U>, U>); //~ unsupported

struct Judge; //~ unsupported

fn sentence(judge: Judge) {} //~ unsupported

impl Invariant for Judge {
    #[logic(prophetic)]
    fn invariant(self) -> bool {
        !sentence.postcondition((self,), ()) //~ unsupported
    }
}

struct Spite<T>(PhantomData<T>);

impl<T: Default> Default for Spite<T> {
    #[ensures(forall<value: T> !T::default.postcondition((), value))]
    fn default() -> Self {
        loop {}
    }
}

#[derive(Default)] //~ unsupported
struct Spiteful(Spite<Spiteful>);

#[derive(Clone)]
enum List {
    Nil,
    Cons(Box<List>),
}

trait Container {
    type Of<T>;
}

struct Boxes;

impl Container for Boxes {
    type Of<T> = Option<Box<T>>;
}

struct Linked<C: Container>(C::Of<Linked<C>>);

trait Power {
    type Of<T>;
}

impl Power for Boxes {
    type Of<T> = Mapping<T, bool>;
}

struct Cantor<P: Power>(P::Of<Cantor<P>>); //~ unsupported

pub trait Says {
    #[logic]
    fn says() -> bool;
}

pub trait Echoes: Says {}

impl<T: Echoes> Says for T {
    #[logic(open)]
    fn says() -> bool {
        !T::says()
    }
}

impl Echoes for u8 {} //~ unsupported

pub trait Claims {
    #[logic]
    fn claim() -> bool;
}

pub trait Names {
    type Witness: Claims;
}

pub struct Denies<N>(PhantomData<N>);

impl<N: Names> Claims for Denies<N> {
    #[logic(open)]
    fn claim() -> bool {
        !N::Witness::claim()
    }
}

impl Names for u8 { //~ unsupported
    type Witness = Denies<u8>;
}

trait Applies { //~ unsupported
    type To<U: Applies>: Claims;
}

pub trait Contrarian { //~ unsupported
    fn asked<U: Contrarian>(); //~ unsupported
}

impl Contrarian for u8 {
    #[ensures(!U::asked::<U>.postcondition((), ()))]
    fn asked<U: Contrarian>() {} //~ unsupported
}

enum Nothing {}

enum Path {
    Dead(Nothing),
    Step(Box<Path>),
}

#[logic]
fn length(path: Path) -> Int {
    match path {
        Path::Dead(_) => 0,
        Path::Step(rest) => length(*rest) + 1,
    }
}

#[logic]
fn by_let(path: Path) -> Int {
    let Path::Step(rest) = path;
    by_let(*rest) + 1 //~ termination
}

#[logic]
fn by_parameter(Path::Step(rest): Path) -> Int {
    by_parameter(*rest) + 1 //~ termination
}

#[logic]
fn beside(list: List, other: Option<Nothing>) -> Int {
    match (list, other) {
        (List::Nil, None) => 0,
        (List::Cons(rest), None) => beside(*rest, other) + 1, //~ termination
    }
}
