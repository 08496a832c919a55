// `impl Trait` in the result of a trait's method.
use creusot_std::prelude::*;

pub trait Source {
    fn items(&self) -> impl Iterator<Item = u8>;
    fn first(&self) -> Option<u8> { self.items().next() }
    fn tag(&self) -> impl Copy { 1u8 }
    #[ensures(result.1@ < 5)]
    fn pair(&self) -> (impl Clone, u8);
}

pub struct Stored(Vec<u8>);
impl Source for Stored {
    fn items(&self) -> impl Iterator<Item = u8> { self.0.iter().copied() }
    #[ensures(result.1@ < 4)]
    fn pair(&self) -> (u32, u8) { (1, 3) }
}

pub struct Counted;
impl Source for Counted {
    fn items(&self) -> std::ops::Range<u8> { 0..3 }
    fn tag(&self) -> impl Copy { true }
    #[ensures(result.1@ < 9)]
    fn pair(&self) -> (impl Clone, u8) { (1, 8) } //~ refinement
}

pub fn known(stored: &Stored, counted: Counted) -> u8 {
    let _tags = (stored.tag(), counted.tag());
    for _item in counted.items() {}
    stored.pair().1 + 252
}

pub fn generic<S: Source>(source: &S) -> u8 {
    source.pair().1 + 252 //~ overflow
}

pub trait Ending {
    #[check(terminates)]
    fn steps(&self) -> impl Iterator<Item = u8>; //~ unsupported
}

pub trait Readable {
    fn reader(secret: Ghost<u8>) -> impl std::ops::Deref<Target = u8>;
}

impl Readable for Counted {
    fn reader(secret: Ghost<u8>) -> Ghost<u8> { secret } //~ purity
}
