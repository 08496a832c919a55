// A macro keeps the edition of the crate that wrote it. Each marked assertion panics when it is compiled.
#[macro_use(items)]
extern crate older;

mod disabled;

older::define_alternatives!();

pub fn older_pattern_ends_at_a_bar() {
    assert!(alternatives!(0 | 1) == 2);
    assert!(alternatives!(0 | 1) == 1); //~ assertion
}

pub fn older_arrays_are_borrowed() {
    let array = [1u8];
    let _first: Option<&u8> = items!(array).next();
}

pub fn unlisted_macro_stays_out() {
    assert!(dbg!(5) == 5);
    assert!(dbg!(5) == 0); //~ assertion
}

pub fn older_message_is_not_formatted() {
    older::insist!(1 < 2);
    older::insist!(2 < 1); //~ assertion
}
