//! `Default`.

use std::num::Integer;

pub trait Default: Sized {
    fn default() -> Self;
}

impl<T: Integer> Default for T {
    #[check(ghost)]
    #[ensures(result@ == 0)]
    fn default() -> T;
}

impl Default for bool {
    #[check(ghost)]
    #[ensures(!result)]
    fn default() -> bool;
}
