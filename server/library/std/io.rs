//! Printing, which is taken to succeed, and the iterators over a stream.

/// What `print!` and its kin call.
#[check(terminates)]
pub fn print(text: std::fmt::Arguments<'_>);

pub type Result<T> = std::result::Result<T, Error>;

#[opaque]
pub struct Error;

impl std::fmt::Debug for Error {}
impl std::fmt::Display for Error {}
impl std::error::Error for Error {}

std::iter::outside_iterators! {
    Lines<B: BufRead> => Result<String>;
    Split<B: BufRead> => Result<Vec<u8>>;
    Bytes<R: Read> => Result<u8>;
}
