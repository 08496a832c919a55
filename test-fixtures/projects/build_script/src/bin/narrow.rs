// What may not be compiled spoils the lookups that it could change, and no others.
mod calm {
    pub fn step() {}
    pub trait Poke: Sized { fn poke(self) {} }
    impl Poke for super::Plain {}
}

mod wild {
    pub fn step() { std::process::exit(1) }
    pub fn drop<T>(_: T) {}
    pub fn only() {}
    pub const TOP: u8 = 9;
}

pub struct Plain;
impl Plain {
    fn poke(&self) {}
    fn sure(&self) {}
}

#[cfg(has_wide)] //~ unsupported
impl Plain {
    fn clone(&self) { panic!() }
}

#[cfg(has_wide)] //~ unsupported
impl Default for Plain {
    fn default() -> Self { panic!() } //~ unsupported
}

fn untouched() { Plain.sure(); let _: u8 = Default::default(); }
fn by_method() { (&Plain).clone(); } //~ unsupported
fn by_bound() { let _: Plain = Default::default(); } //~ unsupported

mod named {
    use crate::calm::*;
    #[cfg(has_wide)]
    use crate::wild::{TOP, drop, only, step};

    fn no_rival() { only() }
    fn over_a_glob() { step() } //~ unsupported
    fn over_the_prelude() { drop(1) } //~ unsupported
    fn in_a_pattern(x: u8) { match x { TOP => {} _ => panic!() } } //~ unsupported
}

mod globbed {
    #[cfg(has_wide)]
    use crate::wild::*;
    #[cfg(has_wide)]
    use crate::calm::Poke as _;

    fn over_the_prelude() { drop(1) } //~ unsupported
    fn by_trait() { crate::Plain.poke() } //~ unsupported
}

mod twins {
    #[cfg(has_wide)] //~ unsupported
    mod imp {}
    #[cfg(not(has_wide))] //~ unsupported
    mod imp {
        pub fn drop<T>(_: T) { panic!() }
    }
    use imp::*;

    fn over_the_prelude() { drop(1) } //~ unsupported
}

mod dropped {
    pub struct Lock;
    #[cfg(has_wide)] //~ unsupported
    mod inner {
        use super::Lock as Renamed;
        impl Drop for Renamed {
            fn drop(&mut self) { panic!() } //~ unsupported
        }
    }

    fn by_destructor() { let _lock = Lock; } //~ unsupported
}

mod primitives {
    #[cfg(has_wide)] //~ unsupported
    type u8 = u16;
    #[cfg(has_wide)]
    use std::primitive::i16 as i8;
    #[cfg(has_wide)]
    use std::u32;

    fn by_alias(x: u8) { assert!(x as u64 <= 255) } //~ unsupported
    fn by_import(x: i8) { assert!(x as i64 <= 127) } //~ unsupported
    fn beside_its_module(x: u32) -> u32 { x / 2 }
}

fn main() {}
