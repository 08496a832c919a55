// An item or an import of a block hides the variables, parameters and traits of its name that lie further out.
// Each marked assertion panics when it is compiled.
#![allow(non_upper_case_globals)]
use creusot_std::prelude::*;

mod limits {
    pub const depth: u8 = 8;
    const width: u8 = 9;
}

pub fn constant_over_variable() {
    let depth = 1u8;
    {
        const depth: u8 = 4;
        assert!(depth == 4);
        assert!(depth == 1); //~ assertion
    }
}

pub fn glob_over_variable() {
    let (depth, width) = (1u8, 2u8);
    {
        use limits::*;
        assert!(depth == 8 && width == 2);
        assert!(depth == 1); //~ assertion
    }
}

pub fn function_over_parameter(twice: bool) -> u8 {
    fn twice(n: u8) -> u8 { n / 2 * 2 }
    twice(7)
}

pub fn variable_over_function() {
    fn size() -> u8 { 1 }
    let size = || 2u8;
    assert!(size() == 2);
}

#[requires(N@ == 5)]
pub fn constant_over_generic<const N: usize>() {
    const N: usize = 3;
    assert!(N == 3);
    assert!(N == 5); //~ assertion
}

pub struct Lamp;

impl Lamp {
    fn watts(&self) -> u8 { 60 }
}

mod rating {
    use creusot_std::prelude::*;

    pub trait Rated: Sized {
        #[ensures(result@ == 5)]
        fn watts(self) -> u8 { 5 }
    }

    impl Rated for super::Lamp {}
}

mod shop {
    pub use super::rating::*;
    pub struct Rated;
}

pub fn trait_hidden_on_the_way() {
    use shop::*;
    assert!(Lamp.watts() == 60);
    assert!(Lamp.watts() == 5); //~ assertion
}

pub fn trait_in_scope() {
    use rating::*;
    assert!(Lamp.watts() == 5);
}

pub fn crate_in_a_block() {
    extern crate core as base;
    assert!(base::cmp::max(1u8, 2) == 2);
}

#[no_implicit_prelude]
pub mod bare {
    // Without the prelude, `None` is a variable.
    #[allow(bindings_with_variant_name)]
    pub fn variant_is_a_variable() {
        let first = match ::std::option::Option::Some(1u8) { None => true, _ => false };
        ::std::assert!(first);
        ::std::assert!(!first); //~ assertion
    }
}

// Creusot's prelude is not imported here, so its `View` is no rival.
pub mod own_view {
    pub trait Panel {
        fn view(&self) -> bool { true }
    }

    impl Panel for u8 {}

    pub fn call() -> bool { 1u8.view() }
}
