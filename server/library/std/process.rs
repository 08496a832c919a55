//! Ending the process on purpose, which is not a panic.

pub fn exit(code: i32) -> !;

pub fn abort() -> !;
