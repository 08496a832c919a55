#![cfg_attr(has_wide, allow(unused))]

#[cfg(has_wide)] //~ unsupported
fn lanes() -> u8 { 0 }

pub fn never_printed() {
    assert!(!cfg!(any(has_gpu, test, windows, feature = "std")));
}

pub fn declared() {
    assert!(cfg!(all(has_clock, not(has_radio))));
}

#[cfg_attr(has_wide, inline, rustfmt::skip)]
pub fn either_way() {
    assert!(cfg!(any(has_wide, unix)) && !cfg!(all(has_wide, windows)));
}

#[cfg(has_wide)]
#[test]
fn a_test_either_way() {}

pub fn by_feature() {
    assert!(!cfg!(feature = "nightly")); //~ unsupported
}

pub fn by_statement() {
    #[cfg(has_wide)] //~ unsupported
    panic!();
}

pub fn by_destructor_of_a_dependency() { //~ unsupported
    let _guard = guard::Guard;
}
