//! Printing, which is taken to succeed.

/// What `print!` and its kin call.
#[check(terminates)]
pub fn print(text: std::fmt::Arguments<'_>);
