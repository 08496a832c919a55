//! The arguments and variables of the process.

use std::ffi::OsString;

std::iter::outside_iterators! {
    Args => String;
    ArgsOs => OsString;
    Vars => (String, String);
    VarsOs => (OsString, OsString);
}
