// `thread_local!`: each initialiser is checked, and nothing is known of the value that a key lends.
use creusot_std::prelude::*;

thread_local! {
    static DEPTH: u8 = 3;
    pub static LIMIT: u8 = const { 7 }
}

thread_local!(static FIRST: u8 = Vec::<u8>::new()[0]); //~ bounds

#[ensures(result@ < 128)]
pub fn halved() -> u8 { DEPTH.with(|depth| *depth / 2) }

pub fn raised() -> u8 {
    LIMIT.with(|limit| *limit + 255) //~ overflow
}

pub struct Noisy;
impl Drop for Noisy {
    fn drop(&mut self) { DEPTH.with(|_| ()) }
}

thread_local!(static LAST: Noisy = Noisy); //~ unsupported
