//! Printing, which is taken to succeed.

/// What `print!` and its kin call.
#[check(terminates)]
pub fn print(text: std::fmt::Arguments<'_>);

pub type Result<T> = std::result::Result<T, Error>;

#[opaque]
pub struct Error;

impl std::fmt::Debug for Error {}
impl std::fmt::Display for Error {}
impl std::error::Error for Error {}
