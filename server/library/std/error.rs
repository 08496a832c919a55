//! The `Error` trait.

use std::fmt::{Debug, Display};

pub trait Error: Debug + Display {
    fn description(&self) -> &str;
    fn source(&self) -> Option<&(dyn Error + 'static)>;
}

impl Error for std::fmt::Error {}
impl Error for std::num::ParseIntError {}
impl Error for std::num::TryFromIntError {}
