#![cfg_attr(has_wide, no_implicit_prelude)] //~ unsupported

fn main() {} //~ unsupported
