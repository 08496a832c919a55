// An impl counts wherever it stands. Each of these adds a method that wins over the trait's.
use creusot_std::prelude::*;

pub struct Probe;

pub trait Fallback {
    #[ensures(!result)]
    fn in_length(&self) -> bool { false }
    #[ensures(!result)]
    fn in_parameter(&self) -> bool { false }
    #[ensures(!result)]
    fn in_discriminant(&self) -> bool { false }
    #[ensures(!result)]
    fn in_type_macro(&self) -> bool { false }
    #[ensures(!result)]
    fn nowhere(&self) -> bool { false }
}

impl Fallback for Probe {}

macro_rules! method {
    ($name:ident) => {
        impl Probe {
            #[ensures(result)]
            fn $name(self) -> bool { true }
        }
    };
}

macro_rules! bytes {
    () => { [u8; { method!(in_type_macro); 1 }] };
}

pub struct Buffer(pub [u8; { method!(in_length); 2 }], pub bytes!());

pub fn take(_: [u8; { method!(in_parameter); 3 }]) {}

pub enum Level {
    Low = { method!(in_discriminant); 4 },
}

pub fn all_are_found() {
    assert!(Probe.in_length() && Probe.in_parameter() && Probe.in_discriminant() && Probe.in_type_macro());
    assert!(!Probe.nowhere());
    assert!(!Probe.in_discriminant()); //~ assertion
}
